#include "motion/mannequin/moves/idle.h"

#include "motion/mannequin/moves/gait.h"

#define FRAME_RATE 24
#define BREATH_SECONDS 4.0f

typedef enum {
    CUE_NONE,
    CUE_WEIGHT, /* on the left foot at 1, and on the right at -1 */
    CUE_LOOK,   /* degrees to the left */
    CUE_NOD,    /* degrees down */
    CUE_LEAN,   /* degrees forwards */
    CUE_ARM,    /* the left arm's share of the idle's gesture */
    CUE_OTHER_ARM,
} CueKind;

/* Eases to `value` over `seconds` from `time`, and holds it. */
typedef struct {
    CueKind kind;
    float time, seconds, value;
} Cue;

typedef struct {
    const char *name, *state;
    float seconds;
    ThrArmControl gesture;
    Cue cues[16]; /* those of a kind are in order, and end where they begin */
    /* A gesture may go to and fro between itself and another, as in clapping. */
    ThrArmControl stroke;
    float stroke_seconds;
} Idle;

/* A cue that is over before the loop begins. */
#define HELD(kind, value) \
    { \
        kind, -2, 1, value \
    }

/* clang-format off */
/* A gesture or stroke is swing, spread, inward, elbow, pronate, wrist.
 * A cue is kind, time, seconds, value. */
static const Idle idles[] = {
    {.name = "idle_calm", .state = "idle", .seconds = 8, .cues = {
        {CUE_WEIGHT, 0.3f, 2.2f, 0.3f}, {CUE_WEIGHT, 3.2f, 2.4f, -0.25f}, {CUE_WEIGHT, 6, 1.6f, 0},
        {CUE_LOOK, 1.8f, 0.6f, -9}, {CUE_LOOK, 4.4f, 0.7f, 6}, {CUE_LOOK, 6.6f, 0.7f, 0}}},
    {.name = "idle_left_leg", .state = "idle", .seconds = 10, .cues = {
        {CUE_WEIGHT, 0.2f, 1.5f, 1}, {CUE_WEIGHT, 4, 2.5f, 0.8f}, {CUE_WEIGHT, 8, 1.6f, 0},
        {CUE_LOOK, 2.4f, 0.7f, -32}, {CUE_LOOK, 4.1f, 0.5f, -20}, {CUE_LOOK, 6.2f, 0.8f, 0},
        {CUE_NOD, 6, 0.9f, 9}, {CUE_NOD, 8.2f, 0.8f, 0}}},
    {.name = "idle_right_leg", .state = "idle", .seconds = 9, .cues = {
        {CUE_WEIGHT, 0.3f, 1.4f, -1}, {CUE_WEIGHT, 3, 2.5f, -0.85f}, {CUE_WEIGHT, 7, 1.6f, 0},
        {CUE_LOOK, 1.1f, 0.6f, 14}, {CUE_LOOK, 3.6f, 0.7f, 40}, {CUE_LOOK, 5.6f, 0.9f, 0},
        {CUE_NOD, 3.6f, 0.7f, -5}, {CUE_NOD, 5.5f, 0.9f, 0}}},
    {.name = "idle_look_round", .state = "idle", .seconds = 11, .cues = {
        {CUE_WEIGHT, 0.8f, 1.5f, 0.6f}, {CUE_WEIGHT, 4.2f, 2, -0.7f}, {CUE_WEIGHT, 8.8f, 1.7f, 0},
        {CUE_LOOK, 0.6f, 0.9f, 55}, {CUE_LOOK, 2.6f, 0.5f, 38}, {CUE_LOOK, 4, 1.2f, -35},
        {CUE_LOOK, 6.1f, 0.6f, -58}, {CUE_LOOK, 8.3f, 1, 0},
        {CUE_NOD, 3.9f, 0.6f, 5}, {CUE_NOD, 4.6f, 0.8f, -3}, {CUE_NOD, 8.3f, 1, 0}}},
    {.name = "idle_check_time", .state = "idle", .seconds = 12,
     .gesture = {26, 24, 58, 98, 50, -4}, .cues = {
        {CUE_WEIGHT, 0.4f, 1.8f, -0.7f}, {CUE_WEIGHT, 6.5f, 2, 0.4f}, {CUE_WEIGHT, 10, 1.6f, 0},
        {CUE_ARM, 3, 1, 1}, {CUE_ARM, 5.4f, 1.2f, 0},
        {CUE_NOD, 3.1f, 0.8f, 30}, {CUE_NOD, 5.2f, 0.8f, 0},
        {CUE_LOOK, 3.1f, 0.8f, 6}, {CUE_LOOK, 6.2f, 0.8f, -36}, {CUE_LOOK, 8.8f, 0.9f, 0}}},

    {.name = "browse_peer", .state = "browse", .seconds = 10,
     .gesture = {-24, 12, 80, 52, 30, 0}, .cues = {
        HELD(CUE_ARM, 1), HELD(CUE_OTHER_ARM, 1), HELD(CUE_LEAN, 4), HELD(CUE_NOD, 12),
        {CUE_LEAN, 1.5f, 1.5f, 19}, {CUE_LEAN, 6, 1.6f, 4},
        {CUE_LOOK, 0.6f, 0.7f, 22}, {CUE_LOOK, 2.6f, 0.6f, 4}, {CUE_LOOK, 4.2f, 0.7f, -24},
        {CUE_LOOK, 7.4f, 0.9f, 0}, {CUE_WEIGHT, 3.6f, 1.6f, -0.6f}, {CUE_WEIGHT, 7.6f, 1.8f, 0}}},
    {.name = "browse_ponder", .state = "browse", .seconds = 11,
     .gesture = {30, 3, 36, 134, -30, 0}, .cues = {
        HELD(CUE_NOD, 10), {CUE_OTHER_ARM, 1.6f, 1.2f, 1}, {CUE_OTHER_ARM, 7.4f, 1.4f, 0},
        {CUE_WEIGHT, 0.6f, 1.6f, 0.9f}, {CUE_WEIGHT, 8.6f, 1.8f, 0},
        {CUE_LOOK, 0.4f, 0.7f, -20}, {CUE_LOOK, 3.6f, 0.6f, -6}, {CUE_LOOK, 5.6f, 0.6f, 10},
        {CUE_LOOK, 8.2f, 0.7f, 26}, {CUE_LOOK, 9.8f, 0.8f, 0},
        {CUE_NOD, 5.4f, 0.8f, 20}, {CUE_NOD, 8.2f, 0.8f, 10}}},

    {.name = "watch_hands_behind", .state = "watch", .seconds = 9,
     .gesture = {-24, 12, 80, 52, 30, 0}, .cues = {
        HELD(CUE_ARM, 1), HELD(CUE_OTHER_ARM, 1), HELD(CUE_NOD, -4),
        {CUE_WEIGHT, 0.5f, 1.8f, 0.7f}, {CUE_WEIGHT, 4, 2, -0.5f}, {CUE_WEIGHT, 7, 1.6f, 0},
        {CUE_LOOK, 2, 1.4f, -7}, {CUE_LOOK, 5, 1.4f, 6}, {CUE_LOOK, 7.4f, 1.2f, 0}}},
    {.name = "watch_hands_on_hips", .state = "watch", .seconds = 8,
     .gesture = {-24, 45, 46, 88, 30, -10}, .cues = {
        HELD(CUE_ARM, 1), HELD(CUE_OTHER_ARM, 1), HELD(CUE_NOD, -3),
        {CUE_WEIGHT, 0.5f, 2, -0.4f}, {CUE_WEIGHT, 5.4f, 2, 0},
        {CUE_LOOK, 1.4f, 1.4f, 8}, {CUE_LOOK, 5, 1.4f, 0}}},
    {.name = "watch_applaud", .state = "watch", .seconds = 12,
     .gesture = {16, 10, 35, 92, 0, 0}, .cues = {
        HELD(CUE_NOD, -4), {CUE_WEIGHT, 0.4f, 1.8f, 0.8f}, {CUE_WEIGHT, 9.6f, 1.8f, 0},
        {CUE_ARM, 5, 0.8f, 1}, {CUE_ARM, 8.4f, 1, 0},
        {CUE_OTHER_ARM, 5, 0.8f, 1}, {CUE_OTHER_ARM, 8.4f, 1, 0},
        {CUE_LOOK, 1.6f, 1.4f, -8}, {CUE_LOOK, 3.8f, 1.2f, 0}},
        .stroke = {15, 11, 19, 92, 0, 0}, .stroke_seconds = 0.4f},

    {.name = "squat_wait", .state = "squat", .seconds = 4, .cues = {{CUE_LOOK, 0.6f, 0.8f, 14}, {CUE_LOOK, 2.4f, 0.8f, 0}}},
};
/* clang-format on */

static float cued(const Idle *idle, CueKind kind, float time)
{
    float value = 0;
    for (const Cue *cue = idle->cues; cue->kind != CUE_NONE; cue++) {
        if (cue->kind != kind)
            continue;
        float share = glm_percentc(cue->time, cue->time + cue->seconds, time);
        value = glm_lerp(value, cue->value, powf(share, 3) * (10 + share * (6 * share - 15)));
    }
    return value;
}

/* A slow wave that fits a whole number of times into the loop. */
static float drift(const Idle *idle, float period, float time)
{
    return sinf(THR_TAU * rintf(idle->seconds / period) * time / idle->seconds);
}

static void shift_weight(ThrPuppet *puppet, const Idle *idle, float time)
{
    thr_puppet_shift_weight(puppet, cued(idle, CUE_WEIGHT, time),
                            cued(idle, CUE_WEIGHT, time - 0.2f));
    puppet->shift.x += 0.002f * drift(idle, 3.1f, time);
    puppet->shift.z += 0.004f * drift(idle, 5, time);
}

static void breathe(ThrPuppet *puppet, const Idle *idle, float time)
{
    float breath = drift(idle, BREATH_SECONDS, time);
    puppet->chest.pitch -= 0.8f * breath;
    puppet->head.pitch -= 0.3f * breath;
    puppet->shrug += 0.9f * breath;
    for (int side = 0; side < 2; side++) {
        puppet->arms[side].swing += 0.8f * drift(idle, 3.4f + 1.7f * side, time);
        puppet->arms[side].elbow += 1.2f * breath;
    }
}

/* The chest follows the head, later and less far. */
static void look(ThrPuppet *puppet, const Idle *idle, float time)
{
    float late = cued(idle, CUE_LOOK, time - 0.18f);
    puppet->head.yaw += cued(idle, CUE_LOOK, time);
    puppet->head.pitch += cued(idle, CUE_NOD, time);
    puppet->chest.yaw += 0.22f * late;
    puppet->chest.pitch += 0.12f * cued(idle, CUE_NOD, time - 0.1f);
    puppet->pelvis.yaw += 0.07f * late;

    float lean = cued(idle, CUE_LEAN, time);
    puppet->chest.pitch += lean;
    puppet->pelvis.pitch += 0.6f * lean;
    puppet->shift.z -= 0.002f * lean;
    for (int side = 0; side < 2; side++)
        puppet->arms[side].swing -= 0.8f * lean;
}

/* The forearm leads on the way up, so that the hand goes round the body. */
static void gesture(ThrArmControl *arm, const ThrArmControl *to, float share)
{
    arm->swing = glm_lerp(arm->swing, to->swing, share);
    arm->spread = glm_lerp(arm->spread, to->spread, share);
    arm->inward = glm_lerp(arm->inward, to->inward, share * share);
    arm->elbow = glm_lerp(arm->elbow, to->elbow, share);
    arm->pronate = glm_lerp(arm->pronate, to->pronate, share);
    arm->wrist = glm_lerp(arm->wrist, to->wrist, share);
}

static ThrPuppet puppet_at(const Idle *idle, float time)
{
    gboolean squats = g_str_equal(idle->state, "squat");
    ThrGaitSpec standing = squats ? thr_gait_squat(0) : thr_gait_walk(0);
    ThrArmControl arm = idle->gesture;
    if (idle->stroke_seconds > 0)
        gesture(&arm, &idle->stroke, (1 + drift(idle, idle->stroke_seconds, time)) / 2);
    ThrPuppet puppet = thr_gait_puppet(&standing, 0);
    for (int side = 0; side < 2; side++) {
        float sign = thr_side_sign(side);
        vec2s at = {{sign * standing.stance.width, standing.stance.ahead}};
        puppet.feet[side] = thr_foot_rolled(at, sign * standing.stance.toe_out, 0);
        gesture(&puppet.arms[side], &arm, cued(idle, CUE_ARM + side, time));
    }
    shift_weight(&puppet, idle, time);
    breathe(&puppet, idle, time);
    look(&puppet, idle, time);
    if (!squats)
        thr_puppet_settle(&puppet);
    return puppet;
}

void thr_mannequin_add_idles(GPtrArray *clips, const ThrSkeleton *skeleton)
{
    for (const Idle *idle = idles; idle < idles + G_N_ELEMENTS(idles); idle++) {
        guint count = (guint)(idle->seconds * FRAME_RATE) + 1;
        ThrClip *clip =
            thr_clip_new(idle->name, idle->state, FRAME_RATE, count, skeleton->joint_count);
        clip->loops = TRUE;
        for (guint i = 0; i < count; i++) {
            ThrPuppet puppet = puppet_at(idle, (float)i / FRAME_RATE);
            thr_puppet_pose(&puppet, skeleton, thr_clip_pose(clip, i));
            clip->frames[i] = (ThrClipFrame){.planted = {TRUE, TRUE}};
        }
        g_ptr_array_add(clips, clip);
    }
}
