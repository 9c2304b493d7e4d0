#include "motion/match/steps.h"

#include "motion/match/polish.h"
#include "motion/match/reel.h"

#define LONGEST_PART 1.2f   /* seconds of a swing, or of a stance that is looked at */
#define CLEAN_SLIP 0.004f   /* of the leg's length */
#define SHORTEST_SWING 0.1f /* seconds */
#define SHORTEST_STEP 0.12f /* seconds */
#define MIN_CLEARANCE 0.02f /* of the leg's length, at mid-swing */

/* The most that a foot in the air gains speed by, in its way over its time squared. */
#define WALK_SHARPNESS 5.0f
#define RUN_SHARPNESS 6.5f

typedef struct {
    ThrSpot spot; /* seen from the root */
    float pitch;
} FootFrame;

/* One foot through a clip. Frames of a loop may lie before and after it. */
typedef struct {
    const ThrClip *clip;
    const ThrLimb *limb;
    int side;
    FootFrame *frames;
} Foot;

/* The frames of one step. */
typedef struct {
    int flat_before, lift, land, flat_after, next_lift;
} Moments;

static FootFrame *read_foot(const ThrClip *clip, const ThrSkeleton *skeleton, const ThrLimb *limb)
{
    FootFrame *frames = g_new(FootFrame, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform foot = thr_joint_place(skeleton, thr_clip_pose(clip, i), limb->joints.foot);
        frames[i].spot = thr_limb_read(limb, foot, &frames[i].pitch);
    }
    return frames;
}

static gboolean has_frame(const ThrClip *clip, int frame)
{
    return clip->loops || (frame >= 0 && frame < (int)clip->frame_count);
}

static int wrap_frame(const ThrClip *clip, int frame)
{
    int last = (int)clip->frame_count - 1;
    return clip->loops ? (frame % last + last) % last : CLAMP(frame, 0, last);
}

static gboolean is_planted(const ThrClip *clip, int side, int frame)
{
    return clip->frames[wrap_frame(clip, frame)].planted[side] != 0;
}

/* The furthest frame in `direction` up to which the foot stays as it is at `frame`. */
static int end_of_run(const ThrClip *clip, int side, int frame, int direction)
{
    gboolean planted = is_planted(clip, side, frame);
    for (int left = (int)(LONGEST_PART * clip->rate); left > 0; left--) {
        int next = frame + direction;
        if (!has_frame(clip, next) || is_planted(clip, side, next) != planted)
            break;
        frame = next;
    }
    return frame;
}

static float pitch_of(const Foot *foot, int frame)
{
    return foot->frames[wrap_frame(foot->clip, frame)].pitch;
}

static ThrSpot spot_of(const Foot *foot, int frame)
{
    return thr_spot_place(thr_clip_root(foot->clip, frame),
                          foot->frames[wrap_frame(foot->clip, frame)].spot);
}

static FootFrame foot_between(const Foot *foot, int from, int to, float share)
{
    float place = glm_lerp(from, to, share);
    int frame = (int)floorf(place);
    return (FootFrame){
        thr_spot_mix(spot_of(foot, frame), spot_of(foot, frame + 1), place - frame),
        glm_lerp(pitch_of(foot, frame), pitch_of(foot, frame + 1), place - frame),
    };
}

/* The frame at which the foot lies flattest and stillest; of equals, the one nearest `from`. */
static int flattest_frame(const Foot *foot, int from, int to)
{
    int direction = to < from ? -1 : 1;
    int best = from;
    float least = INFINITY;
    for (int frame = from; frame != to + direction; frame += direction) {
        float change = fabsf(pitch_of(foot, frame + 1) - pitch_of(foot, frame - 1)) / 2;
        float cost = fabsf(pitch_of(foot, frame)) + 0.15f * change * foot->clip->rate +
                     0.1f * abs(frame - from) / foot->clip->rate;
        if (cost < least) {
            least = cost;
            best = frame;
        }
    }
    return best;
}

/* A sprinter stays on the toes, but not as steeply as a crawler. A stance that the clip's edge cuts
 * short has to show that it came down. */
static gboolean lies_flat(const Foot *foot, int frame, gboolean whole_stance)
{
    return fabsf(pitch_of(foot, frame)) < glm_rad(whole_stance ? 50 : 15);
}

/* When the other foot last landed, if that was after `earliest`; else `earliest`. */
static int other_landing(const Foot *foot, int land, int earliest)
{
    int frame = land - 1;
    while (frame > earliest && !(is_planted(foot->clip, !foot->side, frame) &&
                                 !is_planted(foot->clip, !foot->side, frame - 1)))
        frame--;
    return frame;
}

/* Capture counts a foot as planted while its toes still trail. Pinned for so long, it would have
 * to leave with a jerk, so it is let go where a walker's weight is off it. */
static int timely_lift(const Foot *foot, const Moments *moments)
{
    int earliest = 2 * moments->lift - moments->land;
    int start = other_landing(foot, moments->land, earliest);
    if (start == earliest)
        return moments->lift;
    int timely = (int)lroundf(glm_lerp(moments->land, start, THR_MIN_SWING_SHARE));
    return MIN(moments->lift, MAX(timely, (moments->flat_before + moments->lift + 1) / 2));
}

static gboolean find_moments(const Foot *foot, int land, Moments *moments)
{
    const ThrClip *clip = foot->clip;
    int lift = end_of_run(clip, foot->side, land - 1, -1) - 1;
    if (!has_frame(clip, lift) || !is_planted(clip, foot->side, lift) ||
        land - lift < SHORTEST_SWING * clip->rate)
        return FALSE;
    int last_land = end_of_run(clip, foot->side, lift, -1);
    int next_lift = end_of_run(clip, foot->side, land, 1);
    *moments = (Moments){flattest_frame(foot, lift, last_land), lift, land,
                         flattest_frame(foot, land, next_lift), next_lift};
    moments->lift = timely_lift(foot, moments);
    moments->next_lift -= has_frame(clip, next_lift + 1) ? lift - moments->lift : 0;
    return lies_flat(foot, moments->flat_before, has_frame(clip, last_land - 1)) &&
           lies_flat(foot, moments->flat_after, has_frame(clip, next_lift + 1));
}

static void smooth_curve(ThrCurve *curve, int passes)
{
    for (; passes > 0; passes--) {
        ThrCurve rough = *curve;
        for (int i = 1; i < THR_CURVE_SPANS; i++)
            curve->values[i] =
                (rough.values[i - 1] + 2 * rough.values[i] + rough.values[i + 1]) / 4;
    }
}

/* Whatever pitch the foot has when it lies flat is taken out. */
static ThrCurve pitch_curve(const Foot *foot, const Moments *moments, int from, int to)
{
    ThrCurve curve;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        float swung = (glm_lerp(from, to, share) - moments->lift) / (moments->land - moments->lift);
        float flat = glm_lerp(pitch_of(foot, moments->flat_before),
                              pitch_of(foot, moments->flat_after), thr_ease(swung));
        curve.values[i] = foot_between(foot, from, to, share).pitch - flat;
    }
    smooth_curve(&curve, 4);
    return curve;
}

static float bend_at(const ThrCurve *curve, int i)
{
    return (curve->values[i - 1] - 2 * curve->values[i] + curve->values[i + 1]) * THR_CURVE_SPANS *
           THR_CURVE_SPANS;
}

/* How much of `change` a curve can take before its second derivative passes `sharpest`. */
static float gentle_share(const ThrCurve *curve, const ThrCurve *change, float sharpest)
{
    float share = 1;
    for (int i = 1; i < THR_CURVE_SPANS; i++) {
        float more = bend_at(change, i);
        if (fabsf(more) > 1e-3f)
            share = MIN(share, (copysignf(sharpest, more) - bend_at(curve, i)) / more);
    }
    return MAX(share, 0);
}

/* A clip's foot is still moving where it is said to land, and would stop with a jolt. So its way
 * is fitted with a curve that starts and stops at rest, and does so gently. */
static ThrCurve fit_progress(const Foot *foot, const Moments *moments, gboolean flies)
{
    vec3s from = spot_of(foot, moments->lift).at;
    vec3s way = glms_vec3_sub(spot_of(foot, moments->land).at, from);
    way.y = 0;
    float squared = glms_vec3_norm2(way) + 1e-9f;
    ThrCurve curve;
    ThrCurve shapes[2];
    float along[2] = {0};
    float norms[2] = {0};
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        curve.values[i] = thr_step_progress(share);
        shapes[0].values[i] = thr_bump(share) * 4 * share * (1 - share);
        shapes[1].values[i] = shapes[0].values[i] * (share - 0.5f);
        vec3s at = foot_between(foot, moments->lift, moments->land, share).spot.at;
        float missing = glms_vec3_dot(glms_vec3_sub(at, from), way) / squared - curve.values[i];
        for (int k = 0; k < 2; k++) {
            along[k] += missing * shapes[k].values[i];
            norms[k] += glm_pow2(shapes[k].values[i]);
        }
    }
    ThrCurve change;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        change.values[i] = along[0] / norms[0] * shapes[0].values[i] +
                           MAX(along[1] / norms[1], 0) * shapes[1].values[i];
    }
    float share = gentle_share(&curve, &change, flies ? RUN_SHARPNESS : WALK_SHARPNESS);
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        curve.values[i] += share * change.values[i];
    return curve;
}

/* Whether the foot holds its footprints, as an animator's does and a captured one does not. */
static gboolean is_clean(const Foot *foot, const Moments *moments)
{
    float slip =
        glms_vec3_distance(spot_of(foot, moments->flat_before).at,
                           spot_of(foot, moments->lift).at) +
        glms_vec3_distance(spot_of(foot, moments->land).at, spot_of(foot, moments->flat_after).at);
    return slip < CLEAN_SLIP * foot->limb->length;
}

static ThrCurve own_progress(const Foot *foot, const Moments *moments)
{
    vec3s from = spot_of(foot, moments->lift).at;
    vec3s way = glms_vec3_sub(spot_of(foot, moments->land).at, from);
    way.y = 0;
    ThrCurve curve;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        vec3s at =
            foot_between(foot, moments->lift, moments->land, (float)i / THR_CURVE_SPANS).spot.at;
        curve.values[i] = glms_vec3_dot(glms_vec3_sub(at, from), way) / glms_vec3_norm2(way);
    }
    smooth_curve(&curve, 1);
    return curve;
}

static float rolled_height(const ThrLimb *limb, float pitch)
{
    return thr_limb_roll(limb, sinf(pitch), cosf(pitch)).x;
}

void thr_step_smooth_ankle(const ThrLimb *limb, const ThrCurve *pitches, ThrCurve *clearance,
                           int passes)
{
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        clearance->values[i] += rolled_height(limb, pitches->values[i]);
    smooth_curve(clearance, passes);
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        clearance->values[i] -= rolled_height(limb, pitches->values[i]);
}

/* Keeps the ankle's own height, unless the toes would then scrape the ground. */
static ThrCurve clearance_curve(const Foot *foot, const Moments *moments, const ThrCurve *pitches)
{
    const ThrLimb *limb = foot->limb;
    ThrCurve raw;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        FootFrame frame =
            foot_between(foot, moments->lift, moments->land, (float)i / THR_CURVE_SPANS);
        raw.values[i] = frame.spot.at.y + rolled_height(limb, frame.pitch) -
                        rolled_height(limb, pitches->values[i]);
    }
    ThrCurve clearance = {0};
    for (int i = 1; i < THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        float pitch = pitches->values[i];
        float droop = MAX(pitch, 0) * (1 - thr_step_toe_bend(share));
        float least = (limb->tip.y - limb->pivot.y) * sinf(droop) +
                      MIN_CLEARANCE * limb->length * 4 * share * (1 - share);
        float own = raw.values[i] - glm_lerp(raw.values[0], raw.values[THR_CURVE_SPANS], share);
        clearance.values[i] = MAX(own, least);
    }
    thr_step_smooth_ankle(limb, pitches, &clearance, 6);
    return clearance;
}

/* When the other foot last landed; from standing, a little before this one lifts. */
static int start_frame(const Foot *foot, const Moments *moments)
{
    int earliest = moments->lift - (moments->land - moments->lift) * 2 / 3;
    int landing = other_landing(foot, moments->land, earliest);
    if (landing > earliest)
        return landing;
    int start = moments->lift - (moments->land - moments->lift) / 3;
    return has_frame(foot->clip, start) ? start : 0;
}

/* The share of its settling in which the sole all but reaches the ground. */
static float slap_share(const ThrCurve *settle)
{
    int last = THR_CURVE_SPANS;
    while (last > 1 && fabsf(settle->values[last - 1]) < glm_rad(3))
        last--;
    return (float)last / THR_CURVE_SPANS;
}

static ThrStep measure_step(const Foot *foot, const Moments *moments)
{
    const ThrClip *clip = foot->clip;
    int start = start_frame(foot, moments);
    ThrStep step = {
        .side = foot->side,
        .start = start / clip->rate,
        .land = moments->land / clip->rate,
        .push_seconds = (moments->lift - moments->flat_before) / clip->rate,
        .swing_seconds = (moments->land - moments->lift) / clip->rate,
        .settle_seconds = (moments->flat_after - moments->land) / clip->rate,
        .push = pitch_curve(foot, moments, moments->flat_before, moments->lift),
        .swing = pitch_curve(foot, moments, moments->lift, moments->land),
        .settle = pitch_curve(foot, moments, moments->land, moments->flat_after),
        .flat_pitch = pitch_of(foot, moments->flat_after),
        .flies = !is_planted(clip, !foot->side, moments->land - 1),
    };

    ThrSpot print = spot_of(foot, moments->flat_after);
    step.length =
        thr_ground_length(glms_vec3_sub(print.at, spot_of(foot, moments->flat_before).at));
    float stance = (moments->next_lift - moments->land) / clip->rate;
    if (!has_frame(clip, moments->next_lift + 1))
        stance = MAX(stance, 2 * (step.land - step.start) - step.swing_seconds);
    float middle = moments->land + thr_step_mid_stance(stance) * clip->rate;
    step.print = thr_spot_seen(thr_clip_root(clip, middle), print);
    step.print.at.y = 0;
    step.print.yaw = thr_wrap_angle(step.print.yaw);

    step.behind =
        -thr_spot_seen(thr_clip_root(clip, moments->lift), spot_of(foot, moments->flat_before))
             .at.z;
    step.ahead = thr_spot_seen(thr_clip_root(clip, moments->land), print).at.z;

    ThrSpot from = thr_clip_root(clip, start);
    step.move = thr_spot_seen(from, thr_clip_root(clip, moments->land));
    step.move.at = thr_turn(step.move.at, -step.move.yaw / 2);

    gboolean clean = is_clean(foot, moments) && step.length > 0.5f * foot->limb->length;
    step.progress = clean ? own_progress(foot, moments) : fit_progress(foot, moments, step.flies);
    if (!clean)
        thr_polish_roll(foot->limb, &step);
    step.clearance = clearance_curve(foot, moments, &step.swing);

    thr_polish_flight(foot->limb, &step);
    step.slap_share = slap_share(&step.settle);
    return step;
}

GArray *thr_steps_find(const ThrClip *clip, const ThrSkeleton *skeleton, const ThrLimb limbs[2])
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(ThrStep));
    Foot feet[2];
    for (int side = 0; side < 2; side++)
        feet[side] = (Foot){clip, &limbs[side], side, read_foot(clip, skeleton, &limbs[side])};

    for (int frame = 1; frame < (int)clip->frame_count; frame++) {
        for (int side = 0; side < 2; side++) {
            Moments moments;
            if (!is_planted(clip, side, frame) || is_planted(clip, side, frame - 1) ||
                !find_moments(&feet[side], frame, &moments))
                continue;
            ThrStep step = measure_step(&feet[side], &moments);
            if (step.land - step.start >= SHORTEST_STEP)
                g_array_append_val(steps, step);
        }
    }
    thr_polish_prints(&limbs[THR_LEFT], steps, clip->loops);
    g_free(feet[0].frames);
    g_free(feet[1].frames);
    return steps;
}
