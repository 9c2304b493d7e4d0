#include "motion/clips/gait.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

#define SLOWEST_BELT 0.1f /* m/s */

static float waist_height(const ThrCapture *capture, const ThrTransform *pose)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    float ankle = capture->rest[body->legs[0].foot].translation.y;
    return (thr_body_waist(body, pose).y - ankle) / (thr_body_waist(body, capture->rest).y - ankle);
}

static float uprightness(const ThrCapture *capture, guint frame)
{
    return thr_rotate(
               thr_body_trunk(&capture->skeleton->humanoid, thr_capture_pose(capture, frame)),
               THR_Y_AXIS)
        .y;
}

#define BEARERS (2 * (THR_SOLE_POINTS + 3))

/* The points that may bear the body: of each side the sole, and then the knee, elbow and hand. */
static void place_bearers(const ThrCapture *capture, guint frame, vec3s points[BEARERS])
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    const ThrTransform *pose = thr_capture_pose(capture, frame);
    for (int side = 0; side < 2; side++) {
        vec3s *own = points + side * BEARERS / 2;
        thr_sole_place(&body->legs[side], capture->rest, pose, own);
        const int joints[] = {body->legs[side].shin, body->arms[side].lower, body->arms[side].hand};
        for (int i = 0; i < 3; i++)
            own[THR_SOLE_POINTS + i] =
                glms_vec3_muladds(THR_Y_AXIS, -0.04f * capture->size, pose[joints[i]].translation);
    }
}

static int lowest_bearer(const vec3s points[BEARERS])
{
    int lowest = 0;
    for (int i = 1; i < BEARERS; i++)
        lowest = points[i].y < points[lowest].y ? i : lowest;
    return lowest;
}

/* Toes dip through the floor, and a runner is mostly above it, so neither the least nor the
 * median will do. */
static float find_floor(const ThrCapture *capture, const vec3s *bearers)
{
    g_autofree float *levels = g_new(float, capture->frame_count);
    for (gsize i = 0; i < capture->frame_count; i++)
        levels[i] = bearers[i * BEARERS + lowest_bearer(bearers + i * BEARERS)].y;
    return thr_series_quantile(levels, capture->frame_count, 0.2f);
}

/* The velocity of the floor as the body feels it: that of whatever bears on it. A crawling body
 * drags much of itself along, so there it is told from the limbs that push hardest. */
static vec3s find_belt(const ThrCapture *capture, const vec3s *bearers, float floor)
{
    g_autofree float *xs = g_new(float, (gsize)capture->frame_count *BEARERS);
    g_autofree float *zs = g_new(float, (gsize)capture->frame_count *BEARERS);
    guint count = 0;
    for (gsize frame = 1; frame < capture->frame_count; frame++) {
        const vec3s *now = bearers + frame * BEARERS;
        const vec3s *before = now - BEARERS;
        gboolean is_prone = uprightness(capture, frame) < 0.4f;
        int lowest = lowest_bearer(now);
        for (int i = 0; i < BEARERS; i++) {
            gboolean bears = is_prone ? i % (BEARERS / 2) >= THR_TIP : i == lowest;
            if (bears &&
                fmaxf(now[i].y, before[i].y) < floor + (is_prone ? 0.06f : 0.03f) * capture->size) {
                xs[count] = (now[i].x - before[i].x) * capture->rate;
                zs[count++] = (now[i].z - before[i].z) * capture->rate;
            }
        }
    }
    return (vec3s){{thr_series_quantile(xs, count, 0.5f), 0, thr_series_quantile(zs, count, 0.5f)}};
}

static vec3s *place_all_bearers(const ThrCapture *capture)
{
    vec3s *bearers = g_new(vec3s, (gsize)capture->frame_count * BEARERS);
    for (gsize i = 0; i < capture->frame_count; i++)
        place_bearers(capture, i, bearers + i * BEARERS);
    return bearers;
}

static void ground(ThrCapture *capture)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    g_autofree vec3s *bearers = place_all_bearers(capture);
    float floor = find_floor(capture, bearers);
    vec3s belt = find_belt(capture, bearers, floor);
    vec3s travel = glms_vec3_sub(thr_body_waist(body, thr_capture_pose(capture, capture->last)),
                                 thr_body_waist(body, thr_capture_pose(capture, capture->first)));
    float speed = glms_vec3_norm(travel) * capture->rate / (capture->last - capture->first);
    gboolean is_in_place = glms_vec3_norm(belt) > fmaxf(SLOWEST_BELT * capture->size, 3 * speed);
    thr_capture_move(capture, (vec3s){{0, -floor, 0}}, glms_vec3_scale(belt, is_in_place ? -1 : 0));
}

static void measure_body(const ThrGait *gait)
{
    const ThrCapture *capture = gait->capture;
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    guint count = capture->frame_count;
    g_autofree float *xs = g_new(float, count);
    g_autofree float *zs = g_new(float, count);
    for (guint i = 0; i < count; i++) {
        const ThrTransform *pose = thr_capture_pose(capture, i);
        ThrGaitFrame *frame = &gait->frames[i];
        float before = i > 0 ? frame[-1].yaw : 0;
        frame->yaw = before + thr_wrap_angle(thr_body_yaw(body, pose) - before);
        frame->waist = thr_body_waist(body, pose);
        frame->height = waist_height(capture, pose);
        frame->upright = uprightness(capture, i);
        xs[i] = frame->waist.x;
        zs[i] = frame->waist.z;
    }
    thr_series_smooth(xs, count, 0.12f * capture->rate, FALSE);
    thr_series_smooth(zs, count, 0.12f * capture->rate, FALSE);
    for (guint i = 0; i < count; i++) {
        guint at = MAX(i, 1);
        gait->frames[i].speed =
            hypotf(xs[at] - xs[at - 1], zs[at] - zs[at - 1]) * capture->rate / capture->size;
    }
}

/* Turns over each run of `value` between two others that is shorter than `seconds`. */
static void drop_flickers(const ThrGait *gait, int side, gboolean value, float seconds)
{
    guint shortest = thr_capture_frames(gait->capture, seconds);
    for (guint first = 0, i = 1; i < gait->capture->frame_count; i++) {
        if (gait->frames[i].planted[side] == gait->frames[i - 1].planted[side])
            continue;
        gboolean flickers =
            first > 0 && gait->frames[first].planted[side] == value && i - first < shortest;
        for (guint j = first; flickers && j < i; j++)
            gait->frames[j].planted[side] = !value;
        first = i;
    }
}

/* A foot is planted while some point of its sole is both low and slow. A swinging foot moves at
 * twice the body's speed or more, so the faster the body, the more slip can be forgiven. */
static void find_contacts(const ThrGait *gait)
{
    const ThrCapture *capture = gait->capture;
    g_autofree vec3s *bearers = place_all_bearers(capture);
    for (int side = 0; side < 2; side++) {
        const vec3s *sole = bearers + side * BEARERS / 2;
        for (gsize i = 0; i < capture->frame_count; i++) {
            ThrGaitFrame *frame = &gait->frames[i];
            gsize before = i > 0 ? i - 1 : 0;
            gsize after = MIN(i + 1, capture->frame_count - 1);
            frame->lift[side] = INFINITY;
            for (int j = 0; j < THR_SOLE_POINTS; j++) {
                vec3s move = glms_vec3_sub(sole[after * BEARERS + j], sole[before * BEARERS + j]);
                float speed =
                    hypotf(move.x, move.z) * capture->rate / (after - before) / capture->size;
                float height = sole[i * BEARERS + j].y / capture->size;
                frame->lift[side] = fminf(frame->lift[side], height);
                frame->planted[side] |=
                    hypotf(speed / (0.25f + 0.45f * frame->speed), fmaxf(height, 0) / 0.065f) < 1;
            }
        }
        drop_flickers(gait, side, FALSE, 0.12f);
        drop_flickers(gait, side, TRUE, 0.05f);
    }
}

ThrGait thr_gait_analyse(ThrCapture *capture)
{
    ThrGait gait = {capture, g_new0(ThrGaitFrame, capture->frame_count)};
    ground(capture);
    measure_body(&gait);
    find_contacts(&gait);
    return gait;
}

void thr_gait_clear(ThrGait *gait)
{
    g_clear_pointer(&gait->frames, g_free);
}
