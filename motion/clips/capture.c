#include "motion/clips/capture.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

#include <string.h>

#define RATE 60 /* frames a second */
#define SHORTEST_SECONDS 0.2f
#define LONGEST_SECONDS 900.0f /* the rest of a longer take is not read */
#define LONGEST_CYCLE 12.0f    /* seconds */
#define LONGEST_GLITCH 0.15f   /* seconds; a longer one breaks the take in two */
#define IMPOSSIBLE_SPEED 16.0f /* m/s: no hand or foot of a runner is so fast about the hips */
#define PROBES 8               /* joints by which poses are compared */

/* Glitch and loop detection, tuned by trial. */
#define USUAL_SPEED_QUANTILE 0.85f
#define JUMP_FACTOR 2.5f         /* times the usual speed */
#define END_SECONDS 0.1f         /* at each end of a take... */
#define END_JUMP_SPEED 3         /* ...where so many m/s are a jump */
#define REPEATED_KEY_GAP 0.003f  /* metres between ends that are the same pose... */
#define REPEATED_KEY_STEPS 0.25f /* ...plus so much of the change over one key */
#define MISSING_KEY_STEPS 1.4f   /* the same for a cycle that stops one key short */
#define MISSING_KEY_SECONDS 3    /* the longest such cycle */
#define MAX_MISSING_SECONDS 0.1f /* of a cycle that stops several keys short... */
#define ONE_STRIDE_SECONDS 1.6f  /* ...and is no longer than this */

static void free_capture(gpointer data)
{
    ThrCapture *capture = data;
    g_free(capture->rest);
    g_free(capture->poses);
    g_free(capture);
}

static ThrCapture *new_capture(const ThrSkeleton *skeleton, float rate, guint frame_count)
{
    ThrCapture *capture = g_new(ThrCapture, 1);
    *capture = (ThrCapture){
        .skeleton = skeleton,
        .rest = g_new(ThrTransform, skeleton->joint_count),
        .size = 1,
        .rate = rate,
        .frame_count = frame_count,
        .poses = g_new(ThrTransform, (gsize)frame_count * skeleton->joint_count),
        .last = frame_count - 1,
    };
    thr_skeleton_global_rest(skeleton, capture->rest);
    if (skeleton->is_humanoid)
        capture->size = thr_body_leg_length(&skeleton->humanoid, capture->rest) / THR_ADULT_LEG;
    return capture;
}

/* Where the body stands and faces. */
static ThrTransform root_transform(const ThrCapture *capture, guint frame)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    const ThrTransform *pose = thr_capture_pose(capture, frame);
    return (ThrTransform){thr_yaw_rotation(thr_body_yaw(body, pose)),
                          thr_reject(thr_body_waist(body, pose), THR_Y_AXIS)};
}

static int probe(const ThrHumanoid *body, int index)
{
    int side = index % 2;
    const int joints[] = {body->legs[side].shin, body->legs[side].foot, body->arms[side].lower,
                          body->arms[side].hand};
    return joints[index / 2];
}

float thr_capture_difference(const ThrCapture *capture, guint a, guint b)
{
    ThrTransform onto = thr_transform_mul(root_transform(capture, b),
                                          thr_transform_invert(root_transform(capture, a)));
    float sum = 0;
    for (int i = 0; i < PROBES; i++) {
        int joint = probe(&capture->skeleton->humanoid, i);
        sum += glms_vec3_distance2(
            thr_transform_point(onto, thr_capture_pose(capture, a)[joint].translation),
            thr_capture_pose(capture, b)[joint].translation);
    }
    return sqrtf(sum / PROBES) / capture->size;
}

void thr_capture_move(ThrCapture *capture, vec3s shift, vec3s velocity)
{
    for (guint frame = 0; frame < capture->frame_count; frame++) {
        vec3s by = glms_vec3_muladds(velocity, frame / capture->rate, shift);
        ThrTransform *pose = thr_capture_pose(capture, frame);
        for (guint i = 0; i < capture->skeleton->joint_count; i++)
            pose[i].translation = glms_vec3_add(pose[i].translation, by);
    }
}

/* The speed between two frames of the hips, or of a limb about them, whichever is greatest. */
static float max_joint_speed(const ThrCapture *capture, guint a, guint b)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    const ThrTransform *from = thr_capture_pose(capture, a);
    const ThrTransform *to = thr_capture_pose(capture, b);
    float max_move = glms_vec3_distance(from[body->hips].translation, to[body->hips].translation);
    for (int i = 0; i < PROBES; i++) {
        int joint = probe(body, i);
        max_move = fmaxf(max_move, glms_vec3_distance(thr_span(from, body->hips, joint),
                                                      thr_span(to, body->hips, joint)));
    }
    return max_move * capture->rate / (b - a) / capture->size;
}

/* Marks each frame that the body cannot have reached from the one before. The ends are held to a
 * stricter limit, since that is where T-poses are added and where solvers have yet to settle. */
static gboolean *find_jumps(const ThrCapture *whole)
{
    guint count = whole->frame_count;
    g_autofree float *speeds = g_new0(float, count);
    for (guint i = 1; i < count; i++)
        speeds[i] = max_joint_speed(whole, i - 1, i);
    g_autofree float *sorted = g_memdup2(speeds, count * sizeof *speeds);
    float usual = thr_series_quantile(sorted, count, USUAL_SPEED_QUANTILE);
    guint margin = thr_capture_frames(whole, END_SECONDS);
    gboolean *jumps = g_new0(gboolean, count);
    for (guint i = 1; i < count; i++) {
        gboolean is_at_end = i <= margin || i + margin >= count;
        jumps[i] =
            speeds[i] > fmaxf(is_at_end ? END_JUMP_SPEED : IMPOSSIBLE_SPEED, JUMP_FACTOR * usual);
    }
    return jumps;
}

static void fill_between(const ThrCapture *capture, guint a, guint b)
{
    for (guint frame = a + 1; frame < b; frame++) {
        for (guint i = 0; i < capture->skeleton->joint_count; i++) {
            thr_capture_pose(capture, frame)[i] =
                thr_transform_mix(thr_capture_pose(capture, a)[i], thr_capture_pose(capture, b)[i],
                                  (float)(frame - a) / (b - a));
        }
    }
}

/* A glitch is a jump away and, soon after, a jump back. */
static void repair_glitches(const ThrCapture *whole, gboolean *jumps)
{
    guint longest = thr_capture_frames(whole, LONGEST_GLITCH);
    for (guint away = 2; away < whole->frame_count; away++) {
        if (!jumps[away] || jumps[away - 1])
            continue;
        guint back = MIN(away + longest, whole->frame_count - 1);
        while (!jumps[back])
            back--;
        if (away <= longest || back == away || back + 1 == whole->frame_count ||
            max_joint_speed(whole, away - 2, back + 1) >
                1.5f * max_joint_speed(whole, away - 2, away - 1) + 1)
            continue;
        fill_between(whole, away - 2, back + 1);
        memset(jumps + away, 0, (back + 1 - away) * sizeof *jumps);
    }
}

/* How many frames after the last the first would come again, or -1 if the take does not loop.
 * Some tools repeat the first key at the end, and others stop a key or two short of it. */
static int frames_to_close(const ThrCapture *capture, float key_step)
{
    guint last = capture->last;
    guint key = CLAMP(thr_capture_frames(capture, key_step), 1, MIN(last / 4, 4));
    float gap = thr_capture_difference(capture, 0, last);
    float step = fmaxf(thr_capture_difference(capture, last - key, last),
                       thr_capture_difference(capture, 0, key));
    if (last > thr_capture_frames(capture, LONGEST_CYCLE))
        return -1;
    if (gap < REPEATED_KEY_GAP + REPEATED_KEY_STEPS * step)
        return 0;
    guint missing = key;
    if (gap >= MISSING_KEY_STEPS * step) {
        float seconds = gap / step * key / capture->rate;
        if (!(seconds <= MAX_MISSING_SECONDS) ||
            last > thr_capture_frames(capture, ONE_STRIDE_SECONDS))
            return -1;
        missing = thr_capture_frames(capture, seconds);
    }
    gboolean goes_on = thr_capture_difference(capture, last - missing, missing) > 1.5f * gap;
    /* A long capture may return to its first pose by chance, so only short takes qualify. */
    gboolean is_short =
        last < thr_capture_frames(capture, MISSING_KEY_SECONDS) &&
        fabsf(glms_quat_dot(root_transform(capture, 0).rotation,
                            root_transform(capture, last).rotation)) > cosf(glm_rad(5));
    return goes_on && is_short ? (int)missing : -1;
}

/* Repeats a cycle three times, so that filters and contacts need not wrap. */
static ThrCapture *repeat(const ThrCapture *once, guint missing)
{
    guint period = once->last + missing;
    ThrCapture *thrice = new_capture(once->skeleton, once->rate, 3 * period + 1);
    ThrTransform start = root_transform(once, 0);
    ThrTransform end = root_transform(once, once->last);
    end.translation =
        glms_vec3_lerp(start.translation, end.translation, (float)period / once->last);
    if (missing)
        end.rotation = start.rotation;
    ThrTransform cycle = thr_transform_mul(end, thr_transform_invert(start));
    guint joints = once->skeleton->joint_count;
    memcpy(thrice->poses, once->poses, (gsize)once->frame_count * joints * sizeof *once->poses);
    for (guint frame = period; frame < thrice->frame_count; frame++) {
        for (guint i = 0; i < joints; i++)
            thr_capture_pose(thrice, frame)[i] =
                thr_transform_mul(cycle, thr_capture_pose(thrice, frame - period)[i]);
        if (frame == period)
            fill_between(thrice, once->last, period);
    }
    thrice->first = period;
    thrice->last = 2 * period;
    thrice->is_cyclic = TRUE;
    return thrice;
}

static void add_run(GPtrArray *captures, const ThrCapture *whole, guint first, guint end,
                    float key_step)
{
    if (end - first <= thr_capture_frames(whole, SHORTEST_SECONDS))
        return;
    ThrCapture *run = new_capture(whole->skeleton, whole->rate, end - first);
    memcpy(run->poses, thr_capture_pose(whole, first),
           (gsize)run->frame_count * run->skeleton->joint_count * sizeof *run->poses);
    int missing = frames_to_close(run, key_step);
    g_ptr_array_add(captures, missing < 0 ? run : repeat(run, missing));
    if (missing >= 0)
        free_capture(run);
}

GPtrArray *thr_captures_from_take(const ThrRig *rig, const ThrAsset *asset,
                                  const ThrAssetTake *take)
{
    GPtrArray *captures = g_ptr_array_new_with_free_func(free_capture);
    float seconds = fminf(take->end - take->start, LONGEST_SECONDS);
    if (seconds < SHORTEST_SECONDS)
        return captures;
    /* The rate is adjusted slightly, so that a cycle's last frame falls on its last key. */
    guint steps = (guint)lroundf(seconds * RATE);
    ThrCapture *whole = new_capture(&rig->skeleton, steps / seconds, steps + 1);
    g_autofree mat4s *scratch = g_new(mat4s, asset->node_count);
    for (guint i = 0; i <= steps; i++)
        thr_rig_sample(rig, asset, take, take->start + i / whole->rate, scratch,
                       thr_capture_pose(whole, i));
    if (!rig->skeleton.is_humanoid) {
        g_ptr_array_add(captures, whole);
        return captures;
    }
    g_autofree gboolean *jumps = find_jumps(whole);
    repair_glitches(whole, jumps);
    for (guint first = 0, end = 1; end <= whole->frame_count; end++) {
        if (end == whole->frame_count || jumps[end]) {
            /* The frame after a jump may be only part of the way there. */
            add_run(captures, whole, first + (first > 0), end, take->key_step);
            first = end;
        }
    }
    free_capture(whole);
    return captures;
}
