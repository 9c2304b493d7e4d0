#include "motion/match/standard.h"

#include "motion/match/polish.h"

#define KNOTS 9

/* Times are shares of the step's, lengths shares of the leg's, and angles in degrees. */
typedef struct {
    float push, swing, settle;
    float length, ahead, behind;
    float pitches[KNOTS]; /* through the swing */
    float clearances[KNOTS];
} Gait;

static const Gait walk = {
    0.44f,
    0.84f,
    0.2f,
    1.85f,
    0.43f,
    0.62f,
    {52, 71, 71, 58, 36, 11, -12, -26, -23},
    {0, 0.045f, 0.08f, 0.092f, 0.078f, 0.055f, 0.035f, 0.015f, 0},
};

/* A foot that cannot roll stays flatter. */
static const Gait stiff_walk = {
    0.44f,
    0.84f,
    0.16f,
    1.7f,
    0.42f,
    0.55f,
    {30, 44, 46, 39, 27, 13, 2, -4, -4},
    {0, 0.04f, 0.07f, 0.08f, 0.075f, 0.06f, 0.045f, 0.022f, 0},
};

/* A cartoon's boot on a stub of a leg scuttles: flat, low, and with a swing of only a few frames,
 * in which there is no time to ease in and out. */
#define SCUTTLE_EVENNESS 0.3f
static const Gait scuttle = {
    0.44f,
    0.84f,
    0.16f,
    1.7f,
    0.42f,
    0.55f,
    {16, 19, 18, 15, 11, 6, 1, -3, -3},
    {0, 0.025f, 0.045f, 0.055f, 0.055f, 0.05f, 0.038f, 0.02f, 0},
};

static const Gait run = {
    0.36f,
    1.38f,
    0.1f,
    2.7f,
    0.3f,
    0.52f,
    {46, 74, 84, 80, 64, 38, 10, -4, -2},
    {0, 0.085f, 0.16f, 0.2f, 0.19f, 0.145f, 0.09f, 0.05f, 0},
};

/* A Catmull-Rom spline that runs straight on at its ends. */
static ThrCurve curve_through(const float knots[KNOTS], float scale)
{
    ThrCurve curve;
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

ThrStep thr_standard_step(const ThrLimb *limb, gboolean flies)
{
    gboolean is_stub = limb->tip.y > 0.5f * limb->length;
    const Gait *gait = flies                  ? &run
                       : thr_limb_rolls(limb) ? &walk
                       : is_stub              ? &scuttle
                                              : &stiff_walk;
    float seconds = (flies ? 0.38f : 0.5f) * sqrtf(limb->length / 0.85f);
    ThrStep step = {
        .flies = flies,
        .land = seconds,
        .push_seconds = gait->push * seconds,
        .swing_seconds = gait->swing * seconds,
        .settle_seconds = gait->settle * seconds,
        .slap_share = 0.7f,
        .swing = curve_through(gait->pitches, glm_rad(1)),
        .clearance = curve_through(gait->clearances, (limb->length + limb->usual_length) / 2),
        .length = gait->length * limb->length,
        .ahead = gait->ahead * limb->length,
        .behind = gait->behind * limb->length,
        .move = {{{0, 0, gait->length * limb->length / 2}}},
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
