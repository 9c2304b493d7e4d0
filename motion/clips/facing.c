#include "motion/clips/facing.h"

#include "motion/rig/rotation.h"

/* Degrees, tuned on game libraries and captures. */
#define COMPASS_STEP 45 /* a set of cycles goes in directions so far apart... */
#define COMPASS_ERROR 5 /* ...to within this */
#define MAX_STRAFE_TWIST 105
#define MAX_WALK_TWIST 60
#define MIN_WALK_TWIST 12 /* less is the sway of a plain walk */
#define MAX_GLANCE 28     /* of the head from where it means to look */

#define MIN_TRAVEL 0.3f       /* metres, for an adult */
#define MIN_STRAIGHTNESS 0.9f /* net travel over ground covered */

/* The waist's travel, summed in three spaces. */
typedef struct {
    vec3s world, body, head;
    float covered; /* metres */
} Travel;

static float head_yaw(const ThrCapture *capture, guint frame)
{
    const ThrHumanoid *body = &capture->skeleton->humanoid;
    int head = body->head >= 0 ? body->head : body->chest;
    versors turn = thr_rotation_delta(capture->rest[head].rotation,
                                      thr_capture_pose(capture, frame)[head].rotation);
    vec3s left = thr_rotate(turn, THR_X_AXIS);
    return atan2f(-left.z, left.x);
}

static Travel sum_travel(const ThrGait *gait)
{
    const ThrCapture *capture = gait->capture;
    Travel travel = {0};
    for (guint i = capture->first + 1; i <= capture->last; i++) {
        const ThrGaitFrame *frame = &gait->frames[i];
        vec3s step = thr_reject(glms_vec3_sub(frame->waist, frame[-1].waist), THR_Y_AXIS);
        travel.world = glms_vec3_add(travel.world, step);
        travel.body = glms_vec3_add(travel.body, thr_rotate(thr_yaw_rotation(-frame->yaw), step));
        travel.head =
            glms_vec3_add(travel.head, thr_rotate(thr_yaw_rotation(-head_yaw(capture, i)), step));
        travel.covered += frame->speed * capture->size / capture->rate;
    }
    return travel;
}

static float direction_of(vec3s travel)
{
    return atan2f(travel.x, travel.z);
}

static gboolean is_within(float radians, float degrees)
{
    return fabsf(thr_wrap_angle(radians)) < glm_rad(degrees);
}

/* An animator makes a set of cycles for a character that faces +z, as its rest pose does. */
static gboolean faces_as_at_rest(const ThrGait *gait, const Travel *travel, ThrHint hint)
{
    float course = direction_of(travel->world);
    float body = course - direction_of(travel->body);
    float head = course - direction_of(travel->head);
    if (glms_vec3_norm(travel->world) < MIN_STRAIGHTNESS * travel->covered ||
        !is_within(remainderf(course, glm_rad(COMPASS_STEP)), COMPASS_ERROR))
        return FALSE;
    if (is_within(course, COMPASS_ERROR))
        return gait->capture->is_cyclic && !hint.goes_aside && is_within(body, MAX_WALK_TWIST);
    return is_within(body, MAX_STRAFE_TWIST) &&
           (hint.goes_aside || (gait->capture->is_cyclic && is_within(head, COMPASS_STEP)));
}

/* A rifleman stands as he walks: side on, and looking along +z. */
static float standing_twist(const ThrGait *gait)
{
    guint frame = gait->capture->first;
    float body = thr_wrap_angle(gait->frames[frame].yaw);
    gboolean is_side_on = is_within(body, MAX_WALK_TWIST) && !is_within(body, MAX_GLANCE);
    return is_side_on && is_within(head_yaw(gait->capture, frame), MAX_GLANCE) ? body : 0;
}

float thr_facing_twist(const ThrGait *gait, ThrHint hint)
{
    Travel travel = sum_travel(gait);
    if (hint.move == THR_MOVE_IDLE && gait->capture->is_cyclic &&
        glms_vec3_norm(travel.world) < MIN_TRAVEL * gait->capture->size)
        return standing_twist(gait);
    if (glms_vec3_norm(travel.body) <
        fmaxf(MIN_TRAVEL * gait->capture->size, MIN_STRAIGHTNESS * travel.covered))
        return 0;
    float drift = direction_of(travel.body);
    if (faces_as_at_rest(gait, &travel, hint))
        return thr_wrap_angle(direction_of(travel.world) - drift);
    gboolean looks_ahead = is_within(direction_of(travel.head), MAX_GLANCE);
    return looks_ahead && !hint.goes_aside && is_within(drift, MAX_WALK_TWIST) &&
                   !is_within(drift, MIN_WALK_TWIST)
               ? -drift
               : 0;
}
