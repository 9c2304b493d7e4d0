#include "motion/match/steps.h"

#include "motion/match/polish.h"
#include "motion/match/runtime-clip.h"

/* Tuned by hand. */
#define LONGEST_PART 1.2f   /* seconds of a stance that is looked at */
#define LONGEST_SWING 3.0f  /* seconds */
#define CLEAN_SLIP 0.004f   /* of the leg's length */
#define SHORTEST_SWING 0.1f /* seconds */
#define SHORTEST_STEP 0.12f /* seconds */
#define MIN_CLEARANCE 0.02f /* of the leg's length, at mid-swing */

/* The peak acceleration of a swinging foot, in swing distance over swing time squared. */
#define WALK_SHARPNESS 5.0f
#define RUN_SHARPNESS 6.5f
#define MIN_KICK 1.06f      /* the furthest that the foot goes, in lengths of its swing */
#define KICK_SHARE 0.7f     /* that is kept; the whole would snap the knee */
#define KICK_EASE 0.5f      /* share of the swing at each end */
#define MAX_STANCE_PITCH 50 /* degrees */
#define MAX_CUT_STANCE_PITCH 15

typedef struct {
    ThrSpot spot; /* seen from the root */
    float pitch;
} FootFrame;

/* One foot through a clip. Frames of a loop may lie before and after it. */
typedef struct {
    const ThrClip *clip;
    const ThrLimbMetrics *limb;
    int side;
    FootFrame *frames;
} Foot;

/* The frames of one step. */
typedef struct {
    int flat_before, lift, land, flat_after, next_lift;
} StepEvents;

static FootFrame *read_foot(const ThrClip *clip, const ThrSkeleton *skeleton,
                            const ThrLimbMetrics *limb)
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
    for (int left = (int)((planted ? LONGEST_PART : LONGEST_SWING) * clip->rate); left > 0;
         left--) {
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
    return thr_spot_world(thr_clip_root(foot->clip, frame),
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
    float min_cost = INFINITY;
    for (int frame = from; frame != to + direction; frame += direction) {
        float change = fabsf(pitch_of(foot, frame + 1) - pitch_of(foot, frame - 1)) / 2;
        float cost = fabsf(pitch_of(foot, frame)) + 0.15f * change * foot->clip->rate +
                     0.1f * abs(frame - from) / foot->clip->rate;
        if (cost < min_cost) {
            min_cost = cost;
            best = frame;
        }
    }
    return best;
}

/* A sprinter stays on the toes, but not as steeply as a crawler. A stance that the clip's edge cuts
 * short has to show that it came down. */
static gboolean lies_flat(const Foot *foot, int frame, gboolean whole_stance)
{
    return fabsf(pitch_of(foot, frame)) <
           glm_rad(whole_stance ? MAX_STANCE_PITCH : MAX_CUT_STANCE_PITCH);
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

/* Captured contacts last while the toes still trail. A foot pinned that long would leave with a
 * jerk, so it is released when a walker's weight is off it. */
static int timely_lift(const Foot *foot, const StepEvents *events)
{
    int earliest = 2 * events->lift - events->land;
    int start = other_landing(foot, events->land, earliest);
    if (start == earliest)
        return events->lift;
    int timely = (int)lroundf(glm_lerp(events->land, start, THR_MIN_SWING_SHARE));
    return MIN(events->lift, MAX(timely, (events->flat_before + events->lift + 1) / 2));
}

static gboolean find_events(const Foot *foot, int land, StepEvents *events)
{
    const ThrClip *clip = foot->clip;
    int lift = end_of_run(clip, foot->side, land - 1, -1) - 1;
    if (!has_frame(clip, lift) || !is_planted(clip, foot->side, lift) ||
        land - lift < SHORTEST_SWING * clip->rate)
        return FALSE;
    int last_land = end_of_run(clip, foot->side, lift, -1);
    int next_lift = end_of_run(clip, foot->side, land, 1);
    *events = (StepEvents){.flat_before = flattest_frame(foot, lift, last_land),
                           .lift = lift,
                           .land = land,
                           .flat_after = flattest_frame(foot, land, next_lift),
                           .next_lift = next_lift};
    events->lift = timely_lift(foot, events);
    events->next_lift -= has_frame(clip, next_lift + 1) ? lift - events->lift : 0;
    return lies_flat(foot, events->flat_before, has_frame(clip, last_land - 1)) &&
           lies_flat(foot, events->flat_after, has_frame(clip, next_lift + 1));
}

static void smooth_curve(ThrStepCurve *curve, int passes)
{
    for (; passes > 0; passes--) {
        ThrStepCurve rough = *curve;
        for (int i = 1; i < THR_CURVE_SPANS; i++)
            curve->values[i] =
                (rough.values[i - 1] + 2 * rough.values[i] + rough.values[i + 1]) / 4;
    }
}

/* Whatever pitch the foot has when it lies flat is taken out. */
static ThrStepCurve pitch_curve(const Foot *foot, const StepEvents *events, int from, int to)
{
    ThrStepCurve curve;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        float swung = (glm_lerp(from, to, share) - events->lift) / (events->land - events->lift);
        float flat = glm_lerp(pitch_of(foot, events->flat_before),
                              pitch_of(foot, events->flat_after), thr_ease(swung));
        curve.values[i] = foot_between(foot, from, to, share).pitch - flat;
    }
    smooth_curve(&curve, 4);
    return curve;
}

static float bend_at(const ThrStepCurve *curve, int i)
{
    return (curve->values[i - 1] - 2 * curve->values[i] + curve->values[i + 1]) * THR_CURVE_SPANS *
           THR_CURVE_SPANS;
}

/* How much of `change` a curve can take before its second derivative passes `sharpest`. */
static float gentle_share(const ThrStepCurve *curve, const ThrStepCurve *change, float sharpest)
{
    float share = 1;
    for (int i = 1; i < THR_CURVE_SPANS; i++) {
        float more = bend_at(change, i);
        if (fabsf(more) > 1e-3f)
            share = MIN(share, (copysignf(sharpest, more) - bend_at(curve, i)) / more);
    }
    return MAX(share, 0);
}

/* A clip's foot still moves at its labelled landing, and would stop with a jolt. So its progress is
 * fitted with a smooth curve that starts and ends at rest. */
static ThrStepCurve fit_progress(const Foot *foot, const StepEvents *events, gboolean flies)
{
    vec3s from = spot_of(foot, events->lift).at;
    vec3s travel = glms_vec3_sub(spot_of(foot, events->land).at, from);
    travel.y = 0;
    float squared = glms_vec3_norm2(travel) + 1e-9f;
    ThrStepCurve curve;
    ThrStepCurve bases[2];
    float dots[2] = {0};
    float norms[2] = {0};
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        curve.values[i] = thr_step_progress(share);
        bases[0].values[i] = thr_bump(share) * 4 * share * (1 - share);
        bases[1].values[i] = bases[0].values[i] * (share - 0.5f);
        vec3s at = foot_between(foot, events->lift, events->land, share).spot.at;
        float missing = glms_vec3_dot(glms_vec3_sub(at, from), travel) / squared - curve.values[i];
        for (int k = 0; k < 2; k++) {
            dots[k] += missing * bases[k].values[i];
            norms[k] += glm_pow2(bases[k].values[i]);
        }
    }
    ThrStepCurve change;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        change.values[i] = dots[0] / norms[0] * bases[0].values[i] +
                           MAX(dots[1] / norms[1], 0) * bases[1].values[i];
    }
    float share = gentle_share(&curve, &change, flies ? RUN_SHARPNESS : WALK_SHARPNESS);
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        curve.values[i] += share * change.values[i];
    return curve;
}

/* True if the planted foot does not slide, as in keyed animation and unlike in capture. */
static gboolean is_clean(const Foot *foot, const StepEvents *events)
{
    float slip =
        glms_vec3_distance(spot_of(foot, events->flat_before).at, spot_of(foot, events->lift).at) +
        glms_vec3_distance(spot_of(foot, events->land).at, spot_of(foot, events->flat_after).at);
    return slip < CLEAN_SLIP * foot->limb->length;
}

static ThrStepCurve own_progress(const Foot *foot, const StepEvents *events)
{
    vec3s from = spot_of(foot, events->lift).at;
    vec3s travel = glms_vec3_sub(spot_of(foot, events->land).at, from);
    travel.y = 0;
    ThrStepCurve curve;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        vec3s at =
            foot_between(foot, events->lift, events->land, (float)i / THR_CURVE_SPANS).spot.at;
        curve.values[i] = glms_vec3_dot(glms_vec3_sub(at, from), travel) / glms_vec3_norm2(travel);
    }
    smooth_curve(&curve, 1);
    return curve;
}

/* A marcher's foot kicks out beyond its footprint and draws back, which no fitted curve follows.
 * Such a swing is mostly kept, but its ends come to rest. */
static void keep_kick(const Foot *foot, const StepEvents *events, ThrStepCurve *progress)
{
    ThrStepCurve own = own_progress(foot, events);
    float furthest = 0;
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        furthest = MAX(furthest, own.values[i]);
    if (furthest < MIN_KICK)
        return;
    smooth_curve(&own, 12);
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        float from_end = (float)MIN(i, THR_CURVE_SPANS - i) / THR_CURVE_SPANS;
        progress->values[i] = glm_lerp(progress->values[i], own.values[i],
                                       KICK_SHARE * thr_ease(from_end / KICK_EASE));
    }
}

static float rolled_height(const ThrLimbMetrics *limb, float pitch)
{
    return thr_limb_roll(limb, sinf(pitch), cosf(pitch)).x;
}

void thr_step_smooth_ankle(const ThrLimbMetrics *limb, const ThrStepCurve *pitches,
                           ThrStepCurve *clearance, int passes)
{
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        clearance->values[i] += rolled_height(limb, pitches->values[i]);
    smooth_curve(clearance, passes);
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        clearance->values[i] -= rolled_height(limb, pitches->values[i]);
}

/* Keeps the ankle's own height, unless the toes would then scrape the ground. */
static ThrStepCurve clearance_curve(const Foot *foot, const StepEvents *events,
                                    const ThrStepCurve *pitches)
{
    const ThrLimbMetrics *limb = foot->limb;
    ThrStepCurve raw;
    for (int i = 0; i <= THR_CURVE_SPANS; i++) {
        FootFrame frame =
            foot_between(foot, events->lift, events->land, (float)i / THR_CURVE_SPANS);
        raw.values[i] = frame.spot.at.y + rolled_height(limb, frame.pitch) -
                        rolled_height(limb, pitches->values[i]);
    }
    ThrStepCurve clearance = {0};
    for (int i = 1; i < THR_CURVE_SPANS; i++) {
        float share = (float)i / THR_CURVE_SPANS;
        float pitch = pitches->values[i];
        float droop = MAX(pitch, 0) * (1 - thr_step_toe_bend(share));
        float minimum = (limb->tip.y - limb->pivot.y) * sinf(droop) +
                        MIN_CLEARANCE * limb->length * 4 * share * (1 - share);
        float own = raw.values[i] - glm_lerp(raw.values[0], raw.values[THR_CURVE_SPANS], share);
        clearance.values[i] = MAX(own, minimum);
    }
    thr_step_smooth_ankle(limb, pitches, &clearance, 6);
    return clearance;
}

/* When the other foot last landed; from standing, a little before this one lifts. */
static int start_frame(const Foot *foot, const StepEvents *events)
{
    int earliest = events->lift - (events->land - events->lift) * 2 / 3;
    /* A shamble stands on both feet for longer than either swings. */
    if (thr_clip_is_own_cycle(foot->clip))
        earliest = events->land - (int)foot->clip->frame_count;
    int landing = other_landing(foot, events->land, earliest);
    if (landing > earliest)
        return landing;
    int start = events->lift - (events->land - events->lift) / 3;
    return has_frame(foot->clip, start) ? start : 0;
}

/* The share of its settling in which the sole all but reaches the ground. */
static float slap_share(const ThrStepCurve *settle)
{
    int last = THR_CURVE_SPANS;
    while (last > 1 && fabsf(settle->values[last - 1]) < glm_rad(3))
        last--;
    return (float)last / THR_CURVE_SPANS;
}

static ThrClipStep measure_step(const Foot *foot, const StepEvents *events)
{
    const ThrClip *clip = foot->clip;
    int start = start_frame(foot, events);
    ThrClipStep step = {
        .side = foot->side,
        .start = start / clip->rate,
        .land = events->land / clip->rate,
        .push_seconds = (events->lift - events->flat_before) / clip->rate,
        .swing_seconds = (events->land - events->lift) / clip->rate,
        .settle_seconds = (events->flat_after - events->land) / clip->rate,
        .push = pitch_curve(foot, events, events->flat_before, events->lift),
        .swing = pitch_curve(foot, events, events->lift, events->land),
        .settle = pitch_curve(foot, events, events->land, events->flat_after),
        .flat_pitch = pitch_of(foot, events->flat_after),
        .flies = !is_planted(clip, !foot->side, events->land - 1),
    };

    ThrSpot print = spot_of(foot, events->flat_after);
    step.length = thr_ground_length(glms_vec3_sub(print.at, spot_of(foot, events->flat_before).at));
    float stance = (events->next_lift - events->land) / clip->rate;
    if (!has_frame(clip, events->next_lift + 1))
        stance = MAX(stance, 2 * (step.land - step.start) - step.swing_seconds);
    float middle = events->land + thr_step_mid_stance(stance) * clip->rate;
    step.print = thr_spot_local(thr_clip_root(clip, middle), print);
    step.print.at.y = 0;
    step.print.yaw = thr_wrap_angle(step.print.yaw);

    step.behind =
        -thr_spot_local(thr_clip_root(clip, events->lift), spot_of(foot, events->flat_before)).at.z;
    step.ahead = thr_spot_local(thr_clip_root(clip, events->land), print).at.z;

    ThrSpot from = thr_clip_root(clip, start);
    step.move = thr_spot_local(from, thr_clip_root(clip, events->land));
    step.move.at = thr_turn(step.move.at, -step.move.yaw / 2);

    gboolean clean = is_clean(foot, events) && step.length > 0.5f * foot->limb->length;
    step.progress = clean ? own_progress(foot, events) : fit_progress(foot, events, step.flies);
    if (!clean && !step.flies && thr_clip_is_own_cycle(clip) &&
        step.length > 0.5f * foot->limb->length)
        keep_kick(foot, events, &step.progress);
    if (!clean)
        thr_polish_roll(foot->limb, &step);
    step.clearance = clearance_curve(foot, events, &step.swing);

    thr_polish_flight(foot->limb, &step);
    step.slap_share = slap_share(&step.settle);
    return step;
}

GArray *thr_steps_find(const ThrClip *clip, const ThrSkeleton *skeleton,
                       const ThrLimbMetrics limbs[2])
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(ThrClipStep));
    Foot feet[2];
    for (int side = 0; side < 2; side++)
        feet[side] = (Foot){.clip = clip,
                            .limb = &limbs[side],
                            .side = side,
                            .frames = read_foot(clip, skeleton, &limbs[side])};

    for (int frame = 1; frame < (int)clip->frame_count; frame++) {
        for (int side = 0; side < 2; side++) {
            StepEvents events;
            if (!is_planted(clip, side, frame) || is_planted(clip, side, frame - 1) ||
                !find_events(&feet[side], frame, &events))
                continue;
            ThrClipStep step = measure_step(&feet[side], &events);
            if (step.land - step.start >= SHORTEST_STEP)
                g_array_append_val(steps, step);
        }
    }
    thr_polish_prints(&limbs[THR_LEFT], clip, steps);
    g_free(feet[0].frames);
    g_free(feet[1].frames);
    return steps;
}
