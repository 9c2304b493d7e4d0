#include "motion/clips/gait.h"

#include "motion/clips/facing.h"
#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

/* Tuned by trial. Lengths and speeds are for an adult. */
#define JOINT_RADIUS 0.04f       /* metres from a knee, elbow or wrist to its skin */
#define FLOOR_QUANTILE 0.2f      /* of the supports' heights */
#define ON_FLOOR_HEIGHT 0.025f   /* metres, for a support that shows the floor's velocity */
#define RESTING_HEIGHT 0.03f     /* metres, for a sole that rests */
#define IN_PLACE_RATIO 3         /* of the floor's speed to the body's, in an in-place take */
#define SPEED_SMOOTHING 0.12f    /* seconds, sigma */
#define MAX_CONTACT_HEIGHT 0.1f  /* metres */
#define MIN_SWING_SECONDS 0.12f  /* shorter ones are noise */
#define MIN_STANCE_SECONDS 0.05f /* likewise */
#define MIN_CYCLE_DUTY 0.2f      /* below it, a cycle's contacts are sought again... */
#define LENIENCY_STEP 0.4f       /* ...with this much more slip allowed */
#define PRONE_BELOW 0.4f         /* uprightness */
#define MIN_TREADMILL_SPEED 0.1f /* m/s */
#define HIGH_STEP_AHEAD 0.1f     /* metres */
#define HIGH_STEP_LIFT 0.17f     /* metres, and so many more for each m/s: */
#define HIGH_STEP_LIFT_PER_SPEED 0.035f
#define MIN_MARCH_STEPS 3 /* high ones in a row; a hurdle takes two */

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

#define CONTACTS (2 * (THR_SOLE_POINTS + 3))

/* The points that may bear the body: of each side the sole, and then the knee, elbow and hand. */
static void place_contact_points(const ThrCapture *capture, guint frame, vec3s points[CONTACTS])
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    const ThrTransform *pose = thr_capture_pose(capture, frame);
    for (int side = 0; side < 2; side++) {
        vec3s *own = points + side * CONTACTS / 2;
        thr_sole_place(&body->legs[side], capture->rest, pose, own);
        const int joints[] = {body->legs[side].shin, body->arms[side].lower, body->arms[side].hand};
        for (int i = 0; i < 3; i++)
            own[THR_SOLE_POINTS + i] = glms_vec3_muladds(THR_Y_AXIS, -JOINT_RADIUS * capture->size,
                                                         pose[joints[i]].translation);
    }
}

/* A point of the body that pushes on the ground at some frame. */
typedef struct {
    float level;
    vec3s velocity;
} Support;

/* How a point moved about the waist since the frame before, with the body facing +z. */
static vec3s move_in_body(const ThrCapture *capture, guint frame, vec3s before, vec3s now)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    const ThrTransform *pose = thr_capture_pose(capture, frame);
    vec3s carried = glms_vec3_sub(thr_body_waist(body, pose),
                                  thr_body_waist(body, thr_capture_pose(capture, frame - 1)));
    vec3s move = thr_reject(glms_vec3_sub(glms_vec3_sub(now, before), carried), THR_Y_AXIS);
    return thr_rotate(thr_yaw_rotation(-thr_body_yaw(body, pose)), move);
}

/* Feet go the body's way while they are high, and the other way while they are low. */
static vec3s find_heading(const ThrCapture *capture)
{
    vec3s heading = {0};
    for (int side = 0; side < 2; side++) {
        int foot = capture->skeleton->humanoid.legs[side].foot;
        float mean = 0;
        for (guint i = 0; i < capture->frame_count; i++)
            mean += thr_capture_pose(capture, i)[foot].translation.y / capture->frame_count;
        for (guint i = 1; i < capture->frame_count; i++) {
            vec3s now = thr_capture_pose(capture, i)[foot].translation;
            vec3s move =
                move_in_body(capture, i, thr_capture_pose(capture, i - 1)[foot].translation, now);
            heading = glms_vec3_muladds(move, now.y - mean, heading);
        }
    }
    return heading;
}

/* At each frame, the lowest of the points that move against the heading. The lowest of all will
 * not do: animators let a swinging foot dip through the floor, and a crawler drags its legs. */
static GArray *find_supports(const ThrCapture *capture, const vec3s *points)
{
    GArray *supports = g_array_new(FALSE, FALSE, sizeof(Support));
    vec3s heading = find_heading(capture);
    for (gsize frame = 1; frame < capture->frame_count; frame++) {
        const vec3s *now = points + frame * CONTACTS;
        const vec3s *before = now - CONTACTS;
        gboolean is_prone = uprightness(capture, frame) < PRONE_BELOW;
        Support support = {.level = INFINITY};
        for (int i = 0; i < CONTACTS; i++) {
            int kind = i % (CONTACTS / 2);
            if (now[i].y >= support.level ||
                (is_prone ? kind <= THR_SOLE_POINTS : kind >= THR_SOLE_POINTS))
                continue;
            vec3s move = move_in_body(capture, frame, before[i], now[i]);
            if (glms_vec3_dot(move, is_prone ? THR_Z_AXIS : heading) <= 0) {
                support.level = now[i].y;
                support.velocity = glms_vec3_scale(glms_vec3_sub(now[i], before[i]), capture->rate);
            }
        }
        if (isfinite(support.level))
            g_array_append_val(supports, support);
    }
    return supports;
}

/* Toes dip through the floor, and a runner is mostly above it, so neither the minimum nor the
 * median will do. */
static float find_floor(const GArray *supports)
{
    g_autofree float *levels = g_new(float, supports->len);
    for (guint i = 0; i < supports->len; i++)
        levels[i] = g_array_index(supports, Support, i).level;
    return thr_series_quantile(levels, supports->len, FLOOR_QUANTILE);
}

/* The velocity of the supports: that of the treadmill under an in-place take, otherwise 0. */
static vec3s find_treadmill_velocity(const GArray *supports, float highest, gboolean is_prone)
{
    vec3s treadmill = {0};
    g_autofree float *values = g_new(float, supports->len);
    for (int axis = 0; axis < 3; axis += 2) {
        guint count = 0;
        for (guint i = 0; i < supports->len; i++) {
            const Support *support = &g_array_index(supports, Support, i);
            if (support->level < highest)
                values[count++] = support->velocity.raw[axis];
        }
        /* A crawl goes in surges, which a median would miss. */
        treadmill.raw[axis] = is_prone ? 0 : thr_series_quantile(values, count, 0.5f);
        for (guint i = 0; is_prone && i < count; i++)
            treadmill.raw[axis] += values[i] / count;
    }
    return treadmill;
}

static vec3s *all_contact_points(const ThrCapture *capture)
{
    vec3s *points = g_new(vec3s, (gsize)capture->frame_count * CONTACTS);
    for (gsize i = 0; i < capture->frame_count; i++)
        place_contact_points(capture, i, points + i * CONTACTS);
    return points;
}

/* Whether a sole mostly rests on the floor, as in a lunge. Then the floor is no treadmill. */
static gboolean has_foothold(const ThrCapture *capture, const vec3s *points, float floor)
{
    guint count = 0;
    for (gsize frame = 1; frame < capture->frame_count; frame++) {
        const vec3s *now = points + frame * CONTACTS;
        gboolean rests = FALSE;
        for (int i = 0; i < CONTACTS && uprightness(capture, frame) >= PRONE_BELOW; i++) {
            rests |= i % (CONTACTS / 2) < THR_SOLE_POINTS &&
                     now[i].y < floor + RESTING_HEIGHT * capture->size &&
                     glms_vec3_distance(now[i], now[i - CONTACTS]) * capture->rate <
                         MIN_TREADMILL_SPEED * capture->size;
        }
        count += rests;
    }
    return 2 * count > capture->frame_count;
}

static void align_to_ground(ThrCapture *capture)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    g_autofree vec3s *points = all_contact_points(capture);
    g_autoptr(GArray) supports = find_supports(capture, points);
    float floor = find_floor(supports);
    vec3s treadmill = find_treadmill_velocity(supports, floor + ON_FLOOR_HEIGHT * capture->size,
                                              uprightness(capture, capture->first) < PRONE_BELOW);
    vec3s travel = glms_vec3_sub(thr_body_waist(body, thr_capture_pose(capture, capture->last)),
                                 thr_body_waist(body, thr_capture_pose(capture, capture->first)));
    float speed = glms_vec3_norm(travel) * capture->rate / (capture->last - capture->first);
    gboolean is_in_place = glms_vec3_norm(treadmill) >
                               fmaxf(MIN_TREADMILL_SPEED * capture->size, IN_PLACE_RATIO * speed) &&
                           !has_foothold(capture, points, floor);
    thr_capture_move(capture, (vec3s){{0, -floor, 0}},
                     glms_vec3_scale(treadmill, is_in_place ? -1 : 0));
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
        int head = body->head >= 0 ? body->head : body->chest;
        versors nod = thr_rotation_delta(capture->rest[head].rotation, pose[head].rotation);
        frame->head_tilt = glms_vec3_angle(thr_rotate(nod, THR_Y_AXIS), THR_Y_AXIS);
        xs[i] = frame->waist.x;
        zs[i] = frame->waist.z;
    }
    thr_series_smooth(xs, count, SPEED_SMOOTHING * capture->rate, FALSE);
    thr_series_smooth(zs, count, SPEED_SMOOTHING * capture->rate, FALSE);
    for (guint i = 0; i < count; i++) {
        guint at = MAX(i, 1);
        gait->frames[i].speed =
            hypotf(xs[at] - xs[at - 1], zs[at] - zs[at - 1]) * capture->rate / capture->size;
    }
}

static void face_and_place_ankles(const ThrGait *gait, float twist)
{
    const ThrCapture *capture = gait->capture;
    for (guint i = 0; i < capture->frame_count; i++) {
        ThrGaitFrame *frame = &gait->frames[i];
        frame->yaw -= twist;
        for (int side = 0; side < 2; side++) {
            int foot = capture->skeleton->humanoid.legs[side].foot;
            vec3s seen = thr_rotate(
                thr_yaw_rotation(-frame->yaw),
                glms_vec3_sub(thr_capture_pose(capture, i)[foot].translation, frame->waist));
            frame->ankles[side] = glms_vec2_divs((vec2s){{seen.x, seen.z}}, capture->size);
        }
    }
}

/* Inverts each run of `value` between two others that is shorter than `seconds`. */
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

/* A foot that swings overtakes the hips. One that stays low and does not has only slipped. */
static void drop_slips(const ThrGait *gait, int side)
{
    const ThrCapture *capture = gait->capture;
    int foot = capture->skeleton->humanoid.legs[side].foot;
    ThrGaitFrame *frames = gait->frames;
    float highest = 0;
    for (guint lifted = 0, i = 1; i < capture->frame_count; i++) {
        if (frames[i - 1].planted[side]) {
            lifted = i;
            highest = 0;
        }
        highest = fmaxf(highest, frames[i].lift[side]);
        if (lifted == 0 || !frames[i].planted[side] || highest > MAX_CONTACT_HEIGHT)
            continue;
        float moved = glms_vec3_distance(thr_capture_pose(capture, lifted - 1)[foot].translation,
                                         thr_capture_pose(capture, i)[foot].translation);
        if (moved < glms_vec3_distance(frames[lifted - 1].waist, frames[i].waist)) {
            for (guint j = lifted; j < i; j++)
                frames[j].planted[side] = TRUE;
        }
    }
}

/* The fastest that a planted sole may move, in m/s. A swinging foot moves at twice the body's
 * speed or more, so the faster the body, the more slip is allowed. */
static float max_slip(float body_speed)
{
    return fminf(0.25f + 0.42f * body_speed, 0.65f + 0.19f * body_speed);
}

/* A foot is planted while some point of its sole is both low and slow. */
static void find_contacts(const ThrGait *gait, float leniency)
{
    const ThrCapture *capture = gait->capture;
    g_autofree vec3s *points = all_contact_points(capture);
    for (int side = 0; side < 2; side++) {
        const vec3s *sole = points + side * CONTACTS / 2;
        for (gsize i = 0; i < capture->frame_count; i++) {
            ThrGaitFrame *frame = &gait->frames[i];
            gsize before = i > 0 ? i - 1 : 0;
            gsize after = MIN(i + 1, capture->frame_count - 1);
            float slip = leniency * max_slip(frame->speed);
            frame->lift[side] = INFINITY;
            for (int j = 0; j < THR_SOLE_POINTS; j++) {
                vec3s move = glms_vec3_sub(sole[after * CONTACTS + j], sole[before * CONTACTS + j]);
                float speed =
                    glms_vec3_norm(move) * capture->rate / (after - before) / capture->size;
                float height = sole[i * CONTACTS + j].y / capture->size;
                frame->lift[side] = fminf(frame->lift[side], height);
                frame->planted[side] |=
                    frame->height > THR_CRAWLS_BELOW / 2 &&
                    hypotf(speed / slip, fmaxf(height, 0) / MAX_CONTACT_HEIGHT) < 1;
            }
        }
        drop_flickers(gait, side, FALSE, MIN_SWING_SECONDS);
        drop_flickers(gait, side, TRUE, MIN_STANCE_SECONDS);
        drop_slips(gait, side);
    }
}

static float planted_share(const ThrGait *gait)
{
    float share = 0;
    for (guint i = 0; i < gait->capture->frame_count; i++)
        share += gait->frames[i].planted[0] + gait->frames[i].planted[1];
    return share / 2 / gait->capture->frame_count;
}

static gboolean is_high(const ThrGaitFrame *frame, int side)
{
    return frame->ankles[side].y > HIGH_STEP_AHEAD &&
           frame->lift[side] > HIGH_STEP_LIFT + HIGH_STEP_LIFT_PER_SPEED * frame->speed;
}

static void find_high_steps(const ThrGait *gait, ThrMove hint)
{
    gboolean was_high[2] = {0};
    guint in_a_row = 0;
    gboolean marches = FALSE;
    for (guint i = 0; i < gait->capture->frame_count; i++) {
        for (int side = 0; side < 2; side++) {
            was_high[side] |= is_high(&gait->frames[i], side);
            if (!thr_gait_lands(gait, i, side))
                continue;
            in_a_row = was_high[side] ? in_a_row + 1 : 0;
            was_high[side] = FALSE;
            marches |= in_a_row >= MIN_MARCH_STEPS && hint != THR_MOVE_STRIDE_OVER;
        }
    }
    for (guint i = 0; !marches && i < gait->capture->frame_count; i++) {
        ThrGaitFrame *frame = &gait->frames[i];
        frame->steps_high = is_high(frame, THR_LEFT) || is_high(frame, THR_RIGHT);
    }
}

ThrGait thr_gait_analyse(ThrCapture *capture, ThrHint hint)
{
    ThrGait gait = {capture, g_new0(ThrGaitFrame, capture->frame_count)};
    align_to_ground(capture);
    measure_body(&gait);
    face_and_place_ankles(&gait, thr_facing_twist(&gait, hint));
    find_contacts(&gait, 1);
    /* In a hand-keyed cycle the speed of planted feet often varies. */
    for (int i = 1; capture->is_cyclic && i <= 3 && planted_share(&gait) < MIN_CYCLE_DUTY; i++)
        find_contacts(&gait, 1 + LENIENCY_STEP * i);
    find_high_steps(&gait, hint.move);
    return gait;
}

void thr_gait_clear(ThrGait *gait)
{
    g_clear_pointer(&gait->frames, g_free);
}
