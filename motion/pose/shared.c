#include "motion/pose/shared.h"

#include "motion/match/blend.h"
#include "motion/match/gaze.h"
#include "motion/match/gesture-clips.h"
#include "motion/match/seat.h"
#include "motion/pose/body.h"
#include "motion/pose/gesture.h"
#include "motion/pose/hold.h"
#include "motion/pose/seat.h"

#define SEAT_STEP 0.03f /* metres; hips are within half of this of their height */
#define LENGTH_STEP 0.02f
#define MAX_LENGTH_STEPS 127

static guint8 seat_steps(const ThrPerformance *performance, float time)
{
    float height = thr_seat_spell_near(performance, time)->height / performance->size;
    return (guint8)glm_clamp(height / SEAT_STEP + 0.5f, 1, G_MAXUINT8);
}

static gboolean keeps_gesture_time(ThrSharedClip clip)
{
    const ThrRuntimeClip *base = &clip.database->clips[clip.base];
    return clip.gesture && base->loops && base->speed == 0;
}

/* The gesture that shows, if any. */
static ThrGesturePlay chief_gesture(const ThrPerformance *performance, float time)
{
    ThrGesturePlay play = {NULL};
    if (performance->gesture_count > 0)
        play = thr_gesture_at(performance, time);
    return play.weight >= 0.5f ? play : (ThrGesturePlay){NULL};
}

static void note_outfit(ThrSharedClip *clip, const ThrOutfit *outfit)
{
    for (int side = 0; side < 2; side++) {
        const ThrHeld *held = &outfit->hands[side];
        clip->holds[side] = held->hold;
        /* Only these reach the ground. */
        if (held->hold == THR_HOLD_HANG || held->hold == THR_HOLD_PULL)
            clip->lengths[side] =
                (guint8)glm_clamp(held->length / LENGTH_STEP + 0.5f, 0, MAX_LENGTH_STEPS);
    }
    clip->has_phone = outfit->has_phone != FALSE;
}

static void pose_props(ThrSharedClip clip, float seconds, float base_seconds, ThrTransform *joints)
{
    ThrOutfit outfit = {.has_phone = clip.has_phone};
    for (int side = 0; side < 2; side++)
        outfit.hands[side] = (ThrHeld){clip.holds[side], clip.lengths[side] * LENGTH_STEP};
    if (!thr_outfit_is_posed(&outfit))
        return;
    const ThrMotionDatabase *database = clip.database;
    const ThrRuntimeClip *base = &database->clips[clip.base];
    ThrHoldMoment moment = {.size = 1,
                            .seconds = seconds,
                            .seated = clip.seat ? thr_seat_lowness(base, base_seconds) : 0};
    const ThrRuntimeClip *acted = clip.gesture ? &database->clips[clip.gesture - 1] : base;
    if (acted->index >= 0 && (clip.gesture || thr_hold_heeds(base->clip->state)))
        thr_hold_note_clip(&moment, database->character, (guint)acted->index, 1);
    thr_hold_pose(database->character, &outfit, &moment, joints);
}

ThrSharedPlay thr_shared_play(const ThrPerformance *performance, double seconds)
{
    const ThrMotionDatabase *database = performance->database;
    float time = thr_performance_time(performance, seconds);
    const ThrClipInstance *instance = thr_instance_leading(performance, time);
    const ThrRuntimeClip *base = instance->segment->runtime;
    ThrSharedPlay play = {{database, base - database->clips},
                          thr_source_seconds(base, thr_instance_time(instance, time))};
    if (base->seat.sits && performance->seat_count > 0)
        play.clip.seat = seat_steps(performance, time);
    if (performance->outfit)
        note_outfit(&play.clip, performance->outfit);
    ThrGesturePlay gesture = chief_gesture(performance, time);
    if (gesture.runtime)
        play.clip.gesture = gesture.runtime - database->clips + 1;
    if (keeps_gesture_time(play.clip))
        play.seconds = thr_source_seconds(gesture.runtime, gesture.seconds);
    return play;
}

void thr_shared_prefetch(const ThrPerformance *performance, gboolean lists)
{
    enum {
        LINE = 64 /* bytes */
    };
    if (!performance)
        return;
    if (!lists) {
        for (gsize offset = 0; offset < sizeof *performance; offset += LINE)
            __builtin_prefetch((const char *)performance + offset);
        return;
    }
    for (guint i = 0; i < MIN(performance->instance_count, 8); i += 2)
        __builtin_prefetch(&performance->instances[i]);
    const void *others[] = {performance->seats, performance->gestures, performance->outfit};
    for (guint i = 0; i < G_N_ELEMENTS(others); i++) {
        if (others[i])
            __builtin_prefetch(others[i]);
    }
}

vec3s thr_shared_gaze(const ThrPerformance *performance, double seconds)
{
    float time = thr_performance_time(performance, seconds);
    ThrGaze gaze = thr_gaze_at(performance, time);
    ThrGesturePlay gesture = chief_gesture(performance, time);
    float free = 1;
    if (gesture.runtime) {
        const vec3s *uses = thr_gesture_clip(performance->database, gesture.runtime)->uses;
        free -= uses[(guint)(gesture.seconds * gesture.runtime->clip->rate)].z;
    }
    return (vec3s){{free * gaze.yaw, free * gaze.pitch, free * gaze.weight}};
}

void thr_shared_pose(ThrSharedPlay play, ThrTransform *joints)
{
    const ThrMotionDatabase *database = play.clip.database;
    const ThrRuntimeClip *base = &database->clips[play.clip.base];
    guint joint_count = database->skeleton->joint_count;
    float seconds = MIN(play.seconds, thr_clip_seconds(thr_shared_clip_clock(play.clip)));
    float base_seconds = keeps_gesture_time(play.clip) ? 0 : seconds;
    float place = base_seconds * base->clip->rate;
    guint frame = MIN((guint)place, base->frame_count - 2);
    const ThrTransform *pose = base->poses + (gsize)frame * joint_count;
    ThrBlend blend = {.poses = {pose, pose + joint_count},
                      .weights = {1 - (place - frame), place - frame},
                      .count = 2};
    thr_body_mix(&blend, joint_count, 1, joints);
    if (play.clip.seat)
        thr_seat_pose_clip(database, base, base_seconds, 1, play.clip.seat * SEAT_STEP, joints);
    if (play.clip.gesture) {
        const ThrRuntimeClip *gesture = &database->clips[play.clip.gesture - 1];
        float own = keeps_gesture_time(play.clip) ? seconds : thr_clip_seconds(gesture->clip) / 2;
        thr_gesture_pose(database, (ThrGesturePlay){gesture, own, 1}, joints);
    }
    pose_props(play.clip, seconds, base_seconds, joints);
}

const ThrClip *thr_shared_clip_clock(ThrSharedClip clip)
{
    return clip.database->clips[keeps_gesture_time(clip) ? clip.gesture - 1 : clip.base].clip;
}

char *thr_shared_clip_name(ThrSharedClip clip)
{
    GString *name = g_string_new(clip.database->clips[clip.base].clip->name);
    if (clip.gesture)
        g_string_append_printf(name, " + %s", clip.database->clips[clip.gesture - 1].clip->name);
    if (clip.seat)
        g_string_append_printf(name, ", seat %ld", lroundf(100 * SEAT_STEP * clip.seat));
    for (int side = 0; side < 2; side++) {
        if (clip.holds[side])
            g_string_append_printf(name, ", %s hold %u-%u", side == THR_LEFT ? "left" : "right",
                                   clip.holds[side], clip.lengths[side]);
    }
    if (clip.has_phone)
        g_string_append(name, ", phone");
    return g_string_free(name, FALSE);
}

ThrClip *thr_shared_clip_bake(ThrSharedClip clip)
{
    const ThrClip *clock = thr_shared_clip_clock(clip);
    g_autofree char *name = thr_shared_clip_name(clip);
    ThrClip *baked = thr_clip_new(name, clip.database->clips[clip.base].clip->state, clock->rate,
                                  clock->frame_count, clock->joint_count);
    baked->loops = clock->loops;
    for (guint frame = 0; frame < baked->frame_count; frame++)
        thr_shared_pose((ThrSharedPlay){clip, frame / clock->rate}, thr_clip_pose(baked, frame));
    return baked;
}
