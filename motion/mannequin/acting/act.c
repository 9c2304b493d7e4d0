#include "motion/mannequin/acting/act.h"

#include "motion/mannequin/acting/reach.h"
#include "motion/rig/rotation.h"

/* Frames a second. Acts are most of the mannequin's frames, so slow ones get few. */
#define SLOW_RATE 15
#define QUICK_RATE 30

/* From CMU take 14_31, for our legs: the hip joints' height, and the ankles ahead of them. */
#define SEATED_HIPS 0.54f
#define SEATED_FEET 0.38f
#define STANDING_HIPS 0.917f

/* Chosen by eye. */
#define SEATED_PELVIS (-10.0f)
#define BREATH_SECONDS 4.0f
#define CHEST_LAG 0.15f /* seconds behind the head */
#define WRIST_LAG 0.04f /* seconds behind the arm, as the fingers are too */
#define ARC 0.14f       /* of a hand's way between poses, by which it bows out from the body */
#define RUBATO 0.1f     /* beats by which a rhythm runs early and late */

const ThrHandPose thr_hand_hanging = {
    THR_WITH_SHOULDERS, {{0.235f, 0.815f, 0.02f}}, {{-1, 0, -0.3f}}, {0.25f, 0.25f}, 12};
const ThrHandPose thr_hand_on_thigh = {
    THR_WITH_THIGH, {{0.1f, 0.665f, 0.097f}}, {{-0.15f, 0, -1}}, {0.1f, 0.14f}, 12};

/* Four keys in a row, with a time between the middle two. */
typedef struct {
    int keys[4];
    float spans[3];
    float share;
} Span;

/* `period` is 0 for keys that do not repeat. */
static Span find_span(const float *times, int count, float period, float time)
{
    if (period > 0)
        time -= period * floorf((time - times[0]) / period);
    int before = 0;
    while (before + 1 < count && times[before + 1] <= time)
        before++;
    Span span;
    for (int i = 0; i < 4; i++) {
        int key = before + i - 1;
        span.keys[i] = period > 0 ? (key + count) % count : CLAMP(key, 0, count - 1);
    }
    for (int i = 0; i < 3; i++) {
        float seconds = times[span.keys[i + 1]] - times[span.keys[i]];
        span.spans[i] = seconds > 0 ? seconds : period > 0 ? seconds + period : 1;
    }
    span.share = glm_clamp_zo((time - times[before]) / span.spans[1]);
    return span;
}

static float interpolate(const Span *span, float a, float b, float c, float d)
{
    float rates[] = {(b - a) / span->spans[0], (c - b) / span->spans[1], (d - c) / span->spans[2]};
    return glm_hermite(span->share, b, span->spans[1] * thr_key_slope(rates[0], rates[1]),
                       span->spans[1] * thr_key_slope(rates[1], rates[2]), c);
}

static float beat_at(const ThrAct *act, float time)
{
    float share = time / act->seconds;
    return act->beats * share + RUBATO * sinf(THR_TAU * share);
}

static float curve_at(const ThrAct *act, const ThrActCurve *curve, float time)
{
    float times[24];
    const float(*keys)[2] = (const float(*)[2])curve->keys.keys;
    g_assert(curve->keys.count > 0 && curve->keys.count <= (int)G_N_ELEMENTS(times));
    for (int i = 0; i < curve->keys.count; i++)
        times[i] = keys[i][0];
    Span span = curve->beats > 0
                    ? find_span(times, curve->keys.count, curve->beats, beat_at(act, time))
                    : find_span(times, curve->keys.count, act->once ? 0 : act->seconds, time);
    return interpolate(&span, keys[span.keys[0]][1], keys[span.keys[1]][1], keys[span.keys[2]][1],
                       keys[span.keys[3]][1]);
}

static void add_curves(const ThrAct *act, float time, float values[THR_ACT_CHANNELS])
{
    for (const ThrActCurve *curve = act->curves; curve->channel != THR_ACT_NONE; curve++) {
        values[curve->channel] += curve_at(act, curve, time);
        if (curve->channel == THR_ACT_LOOK && act->posture != THR_ACT_FALLS)
            values[THR_ACT_CHEST_YAW] += 0.22f * curve_at(act, curve, time - CHEST_LAG);
    }
    if (act->sequel_to)
        add_curves(act->sequel_to, act->sequel_to->seconds, values);
}

static ThrAttitude attitude_plus(ThrAttitude base, const float *values, float lean)
{
    return (ThrAttitude){base.yaw + values[0], base.pitch + values[1] + lean,
                         base.roll + values[2]};
}

/* `tumble` takes the body as it would be upright to where it is. */
static ThrFootControl place_foot(const float *values, int side, float ahead, ThrTransform tumble,
                                 gboolean *planted)
{
    ThrGaitStance stance = thr_gait_walk(0).stance;
    const float *foot = values + (side == THR_LEFT ? THR_ACT_LEFT_X : THR_ACT_RIGHT_X);
    float sign = thr_side_sign(side), pitch = foot[4], bearing = glm_clamp(pitch, -60, 70);
    vec2s at = {{sign * stance.width + foot[0], ahead + foot[2]}};
    ThrFootControl placed = thr_foot_rolled(at, sign * stance.toe_out + foot[3], bearing);
    placed.ankle.y += foot[1];
    placed.ankle = thr_transform_point(thr_transform_invert(tumble), placed.ankle);
    placed.pitch = pitch - values[THR_ACT_TUMBLE_PITCH];
    placed.toe_pitch = glm_lerp(placed.toe_pitch, pitch, glm_smoothstep(70, 120, pitch)) -
                       values[THR_ACT_TUMBLE_PITCH];
    *planted = foot[1] == 0 && pitch == bearing && values[THR_ACT_TUMBLE_ROLL] == 0 &&
               fabsf(values[THR_ACT_TUMBLE_PITCH]) < 10;
    return placed;
}

/* All but the acting of the hands, on the ground. */
static void pose_body(const ThrAct *act, const ThrSkeleton *skeleton, float time,
                      ThrTransform *pose, ThrClipFrame *frame)
{
    float values[THR_ACT_CHANNELS] = {0};
    add_curves(act, time, values);
    gboolean sits = act->posture == THR_ACT_SITS;
    float lean = values[THR_ACT_LEAN];
    float breaths = act->once ? 0 : ceilf(act->seconds / BREATH_SECONDS);
    float breath = sinf(THR_TAU * breaths * time / act->seconds);
    ThrGaitSpec standing = thr_gait_walk(0);
    ThrPuppet puppet = thr_gait_puppet(&standing, 0);
    puppet.pelvis = attitude_plus((ThrAttitude){.pitch = sits ? SEATED_PELVIS : 0},
                                  values + THR_ACT_PELVIS_YAW, 0.75f * lean);
    puppet.chest = attitude_plus((ThrAttitude){.pitch = sits ? 5 : 0}, values + THR_ACT_CHEST_YAW,
                                 1.1f * lean - 0.8f * breath);
    puppet.head = attitude_plus(puppet.head, values + THR_ACT_LOOK, 0.45f * lean - 0.3f * breath);
    puppet.shrug = values[THR_ACT_SHRUG] + 0.9f * breath;

    /* An arm that only hangs does not roll into the hip with the chest. */
    for (int side = 0; side < 2; side++)
        puppet.arms[side].spread += 1 + fmaxf(-1.4f * thr_side_sign(side) * puppet.chest.roll, 0);

    vec3s waist = {{values[THR_ACT_HIPS_X],
                    values[THR_ACT_HIPS_Y] + (sits ? SEATED_HIPS : STANDING_HIPS),
                    values[THR_ACT_HIPS_Z]}};
    ThrTransform tumble = {thr_attitude_rotation(
        (ThrAttitude){0, values[THR_ACT_TUMBLE_PITCH], values[THR_ACT_TUMBLE_ROLL]})};
    tumble.translation = glms_vec3_sub(waist, thr_rotate(tumble.rotation, waist));
    vec3s hips = thr_mannequin_joint_at(THR_JOINT_HIPS, THR_LEFT);
    vec3s above = {{0, hips.y - thr_mannequin_joint_at(THR_JOINT_THIGH, THR_LEFT).y, 0}};
    puppet.shift = glms_vec3_add(glms_vec3_sub(waist, hips),
                                 thr_rotate(thr_attitude_rotation(puppet.pelvis), above));
    for (int side = 0; side < 2; side++)
        puppet.feet[side] = place_foot(values, side, sits ? SEATED_FEET : standing.stance.ahead,
                                       tumble, &frame->planted[side]);
    thr_puppet_shift_weight(&puppet, values[THR_ACT_WEIGHT], values[THR_ACT_WEIGHT]);
    if (act->posture == THR_ACT_STANDS) {
        thr_puppet_settle(&puppet);
        puppet.shift.y += values[THR_ACT_HIPS_Y];
    }
    thr_puppet_pose(&puppet, skeleton, pose);
    pose[THR_JOINT_HIPS] = thr_transform_mul(tumble, pose[THR_JOINT_HIPS]);
    frame->travel.y = act->travels ? waist.z : 0;
}

/* A hand at a moment. All are floats, so that they can be mixed. */
typedef union {
    struct {
        ThrReach reach;
        ThrCurl curl;
    };
    float values[10];
} Hand;

/* From each anchor's space at rest to the chest's, for a left hand. */
typedef struct {
    ThrTransform from[THR_WITH_GROUND + 1];
} Anchors;

static Anchors find_anchors(const ThrTransform *global, int side)
{
    static const int joints[] = {THR_JOINT_CHEST, THR_JOINT_HEAD, THR_JOINT_THIGH};
    ThrTransform chest = global[THR_JOINT_CHEST];
    Anchors anchors = {.from[THR_WITH_GROUND] = THR_TRANSFORM_IDENTITY};
    for (int i = 0; i <= THR_WITH_THIGH; i++) {
        ThrTransform *from = &anchors.from[i];
        *from = global[thr_mannequin_sided(joints[i], side)];
        from->translation =
            thr_transform_point(*from, glms_vec3_negate(thr_mannequin_joint_at(joints[i], side)));
    }
    vec3s middle = thr_mannequin_joint_at(THR_JOINT_ARM, side);
    middle.x = 0;
    vec3s left = thr_rotate(chest.rotation, THR_X_AXIS);
    versors upright = thr_yaw_rotation(atan2f(-left.z, left.x));
    anchors.from[THR_WITH_SHOULDERS] =
        (ThrTransform){upright, glms_vec3_sub(thr_transform_point(anchors.from[0], middle),
                                              thr_rotate(upright, middle))};
    for (int i = 0; i <= THR_WITH_GROUND; i++) {
        ThrTransform *from = &anchors.from[i];
        *from = thr_transform_mul(thr_transform_invert(chest), *from);
        from->translation.x *= thr_side_sign(side);
        from->rotation.y *= thr_side_sign(side);
        from->rotation.z *= thr_side_sign(side);
    }
    return anchors;
}

static Hand anchored(const ThrHandPose *pose, const Anchors *anchors)
{
    ThrTransform from = anchors->from[pose->anchor];
    return (Hand){.reach = {.at = thr_transform_point(from, pose->at),
                            .facing = thr_rotate(from.rotation, glms_vec3_normalize(pose->facing)),
                            .flare = pose->flare,
                            .tilt = pose->tilt},
                  .curl = pose->curl};
}

/* 0 on the beat, where it dwells so that any frame rate shows it. No two strokes are of a size. */
static float stroke_at(const ThrAct *act, int side, float time)
{
    float beat = beat_at(act, time) - (side == THR_LEFT ? act->offbeat : 0);
    float open = fmaxf(0.46f - 0.54f * cosf(THR_TAU * beat), 0);
    float size = 0.87f + 0.13f * sinf(THR_TAU * 2 * time / act->seconds + 2 * side);
    return size * open * (open < 0.2f ? glm_smoothstep(-0.2f, 0.2f, open) : 1);
}

static Hand hand_at(const ThrAct *act, int side, const Anchors *anchors, float time)
{
    const ThrHandPoseKey *keys = side == THR_LEFT ? act->left : act->right;
    if (!keys->pose)
        return hand_at(act->sequel_to, side, anchors, act->sequel_to->seconds);
    float times[G_N_ELEMENTS(act->left)];
    int count = 0;
    for (; count < (int)G_N_ELEMENTS(times) && keys[count].pose; count++)
        times[count] = keys[count].time;
    Span span = find_span(times, count, act->once ? 0 : act->seconds, time);
    float stroke = act->beats > 0 ? stroke_at(act, side, time) : 0;
    Hand near[4], hand;
    for (int i = 0; i < 4; i++) {
        const ThrHandPoseKey *key = &keys[span.keys[i]];
        near[i] = anchored(key->pose, anchors);
        Hand away = key->stroke ? anchored(key->stroke, anchors) : near[i];
        for (guint j = 0; j < G_N_ELEMENTS(hand.values); j++)
            near[i].values[j] += stroke * (away.values[j] - near[i].values[j]);
    }
    for (guint j = 0; j < G_N_ELEMENTS(hand.values); j++)
        hand.values[j] = interpolate(&span, near[0].values[j], near[1].values[j], near[2].values[j],
                                     near[3].values[j]);
    if (act->posture != THR_ACT_FALLS)
        hand.reach.at.z += ARC * glms_vec3_distance(near[1].reach.at, near[2].reach.at) *
                           glm_pow2(4 * span.share * (1 - span.share));
    return hand;
}

/* The wrist and the fingers trail the arm, but only from the act's first frame to its last. */
static void act_hand(const ThrAct *act, const ThrSkeleton *skeleton, int side,
                     const ThrFingers *fingers, float time, ThrTransform *pose)
{
    ThrTransform global[THR_MANNEQUIN_JOINTS];
    thr_skeleton_to_global(skeleton, pose, global);
    Anchors anchors = find_anchors(global, side);
    float lag = WRIST_LAG * (act->once ? glm_clamp_zo(4 * (act->seconds - time)) : 1);
    Hand hand = hand_at(act, side, &anchors, time);
    Hand late = hand_at(act, side, &anchors, time - lag);
    hand.reach.facing = late.reach.facing;
    hand.reach.tilt = late.reach.tilt;
    thr_reach(&hand.reach, side, pose);
    thr_fingers_curl(fingers, skeleton, late.curl, pose);
}

ThrClip *thr_act_clip(const ThrAct *act, const ThrSkeleton *skeleton)
{
    guint last = (guint)ceilf(act->seconds * (act->once || act->beats ? QUICK_RATE : SLOW_RATE));
    ThrClip *clip =
        thr_clip_new(act->name, act->state, last / act->seconds, last + 1, skeleton->joint_count);
    clip->loops = !act->once;
    ThrFingers fingers[] = {thr_fingers_find(skeleton, THR_LEFT),
                            thr_fingers_find(skeleton, THR_RIGHT)};
    for (guint i = 0; i <= last; i++) {
        ThrTransform *pose = thr_clip_pose(clip, i);
        pose_body(act, skeleton, i / clip->rate, pose, &clip->frames[i]);
        for (int side = 0; side < 2; side++) {
            if (act->sequel_to || (side == THR_LEFT ? act->left : act->right)->pose)
                act_hand(act, skeleton, side, &fingers[side], i / clip->rate, pose);
        }
        pose[THR_JOINT_HIPS].translation.z -= clip->frames[i].travel.y;
    }
    for (guint i = last + 1; i-- > 0;)
        clip->frames[i].travel.y -= clip->frames[0].travel.y;
    return clip;
}
