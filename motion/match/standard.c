#include "motion/match/standard.h"

#include "motion/match/polish.h"

#define KNOTS 9

/* Chosen by eye. Times are shares of the step's, lengths of the leg's; angles are in degrees. */
typedef struct {
    float push, swing, settle;
    float length, ahead, behind;
} Stride;

typedef struct {
    const Stride *stride;
    float pitches[KNOTS]; /* through the swing */
    float clearances[KNOTS];
} Gait;

static const Stride rolling = {.push = 0.44f,
                               .swing = 0.84f,
                               .settle = 0.2f,
                               .length = 1.85f,
                               .ahead = 0.43f,
                               .behind = 0.62f};
static const Stride flat_footed = {.push = 0.44f,
                                   .swing = 0.84f,
                                   .settle = 0.16f,
                                   .length = 1.7f,
                                   .ahead = 0.42f,
                                   .behind = 0.55f};
static const Stride flying = {
    .push = 0.36f, .swing = 1.38f, .settle = 0.1f, .length = 2.7f, .ahead = 0.3f, .behind = 0.52f};

static const Gait walk = {
    .stride = &rolling,
    .pitches = {52, 71, 71, 58, 36, 11, -12, -26, -23},
    .clearances = {0, 0.045f, 0.08f, 0.092f, 0.078f, 0.055f, 0.035f, 0.015f, 0},
};

/* A foot that cannot roll stays flatter. */
static const Gait stiff_walk = {
    .stride = &flat_footed,
    .pitches = {30, 44, 46, 39, 27, 13, 2, -4, -4},
    .clearances = {0, 0.04f, 0.07f, 0.08f, 0.075f, 0.06f, 0.045f, 0.022f, 0},
};

/* A huge foot on a short leg steps flat and low, with a swing of only a few frames, which leaves no
 * time to ease in and out. */
#define SCUTTLE_EVENNESS 0.3f
static const Gait scuttle = {
    .stride = &flat_footed,
    .pitches = {16, 19, 18, 15, 11, 6, 1, -3, -3},
    .clearances = {0, 0.025f, 0.045f, 0.055f, 0.055f, 0.05f, 0.038f, 0.02f, 0},
};

static const Gait run = {
    .stride = &flying,
    .pitches = {46, 74, 84, 80, 64, 38, 10, -4, -2},
    .clearances = {0, 0.085f, 0.16f, 0.2f, 0.19f, 0.145f, 0.09f, 0.05f, 0},
};

/* A Catmull-Rom spline that runs straight on at its ends. */
static ThrStepCurve curve_through(const float knots[KNOTS], float scale)
{
    ThrStepCurve curve;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float place = (float)i * (KNOTS - 1) / THR_CURVE_SPANS;
        int k = MIN((int)place, KNOTS - 2);
        float rise = knots[k + 1] - knots[k];
        float leaving = k > 0 ? (knots[k + 1] - knots[k - 1]) / 2 : rise;
        float arriving = k < KNOTS - 2 ? (knots[k + 2] - knots[k]) / 2 : rise;
        curve.values[i] = scale * glm_hermite(place - k, knots[k], leaving, arriving, knots[k + 1]);
    }
    return curve;
}

ThrClipStep thr_standard_step(const ThrLimbMetrics *limb, gboolean flies)
{
    gboolean is_stub = limb->tip.y > 0.5f * limb->length;
    const Gait *gait = flies                  ? &run
                       : thr_limb_rolls(limb) ? &walk
                       : is_stub              ? &scuttle
                                              : &stiff_walk;
    const Stride *stride = gait->stride;
    float seconds = (flies ? 0.38f : 0.5f) * sqrtf(limb->length / 0.85f);
    ThrClipStep step = {
        .flies = flies,
        .land = seconds,
        .push_seconds = stride->push * seconds,
        .swing_seconds = stride->swing * seconds,
        .settle_seconds = stride->settle * seconds,
        .slap_share = 0.7f,
        .swing = curve_through(gait->pitches, glm_rad(1)),
        .clearance = curve_through(gait->clearances, (limb->length + limb->usual_length) / 2),
        .length = stride->length * limb->length,
        .ahead = stride->ahead * limb->length,
        .behind = stride->behind * limb->length,
        .move = {{{0, 0, stride->length * limb->length / 2}}},
    };
    if (flies && !thr_limb_rolls(limb)) {
        step.push_seconds /= 2;
        for (int i = 0; i <= THR_CURVE_SPANS; i++)
            step.swing.values[i] *= 0.55f;
    }
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        step.push.values[i] = step.swing.values[0] * powf(share, 2.2f);
        step.settle.values[i] =
            step.swing.values[THR_CURVE_SPANS] * (1 - share * share) * (1 - share);
        step.progress.values[i] = gait == &scuttle
                                      ? glm_lerp(glm_smooth(share), share, SCUTTLE_EVENNESS)
                                      : thr_step_progress(share);
    }
    thr_step_smooth_ankle(limb, &step.swing, &step.clearance, 16);
    thr_polish_flight(limb, &step);
    return step;
}
