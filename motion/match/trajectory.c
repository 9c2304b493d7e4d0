#include "motion/match/trajectory.h"

/* m/s, chosen by eye. A faster agent is turned towards its direction of travel. */
#define FASTEST_SIDESTEP 0.55f
#define STRAFE_SLACK 1.25f /* times the speed of its own strafe, for one who has that */

/* The track in animation space (y up), with its yaw unwrapped. */
static vec4s *unwrap_track(const ThrTrack *track)
{
    vec4s *points = g_new(vec4s, track->count);
    float yaw = thr_yaw_from_heading(track->samples[0].heading);
    for (guint i = 0; i < track->count; i++) {
        const ThrTrackSample *sample = &track->samples[i];
        yaw += thr_wrap_angle(thr_yaw_from_heading(sample->heading) - yaw);
        points[i] = glms_vec4(thr_from_scene(sample->x, sample->y, sample->z), yaw);
    }
    return points;
}

static vec4s point_at(const vec4s *points, guint count, float frame)
{
    if (count == 1)
        return points[0];
    guint index = (guint)glm_clamp(frame, 0, count - 2);
    float share = frame - index;
    vec4s change = glms_vec4_sub(points[index + 1], points[index]);
    vec4s point = glms_vec4_muladds(change, share, points[index]);
    /* Past an end only the travel goes on, not the turn or the climb. */
    point.y = points[index].y + change.y * glm_clamp_zo(share);
    point.w = points[index].w + change.w * glm_clamp_zo(share);
    return point;
}

/* Each key is a mean over its own span, so that jitter in the track cannot alias into a sway. */
static void resample(ThrTrajectory *trajectory, const vec4s *points, guint count, float fps)
{
    float reach = fps / THR_TRAJECTORY_RATE / 3;
    for (guint i = 0; i < trajectory->count; i++) {
        float frame = (i / THR_TRAJECTORY_RATE - THR_TRAJECTORY_MARGIN) * fps;
        vec4s middle = point_at(points, count, frame);
        vec4s before = glms_vec4_sub(point_at(points, count, frame - reach), middle);
        vec4s after = glms_vec4_sub(point_at(points, count, frame + reach), middle);
        trajectory->keys[i] = glms_vec4_muladds(glms_vec4_add(before, after), 1.0f / 3, middle);
    }
}

static void smooth(ThrTrajectory *trajectory, vec4s strength)
{
    vec4s before = trajectory->keys[0];
    for (guint i = 1; i + 1 < trajectory->count; i++) {
        vec4s key = trajectory->keys[i];
        vec4s bend =
            glms_vec4_add(glms_vec4_sub(before, key), glms_vec4_sub(trajectory->keys[i + 1], key));
        trajectory->keys[i] = glms_vec4_muladd(bend, strength, key);
        before = key;
    }
}

static void face_fast_travel(ThrTrajectory *trajectory, float fastest)
{
    for (guint i = 1; i + 1 < trajectory->count; i++) {
        vec3s move = glms_vec3(glms_vec4_sub(trajectory->keys[i + 1], trajectory->keys[i - 1]));
        float speed = thr_ground_length(move) * THR_TRAJECTORY_RATE / 2;
        if (speed <= fastest)
            continue;
        vec3s seen = thr_turn(move, -trajectory->keys[i].w);
        if (fabsf(seen.x) * THR_TRAJECTORY_RATE / 2 <= fastest)
            continue;
        float off = fabsf(atan2f(seen.x, seen.z));
        float excess = MIN(off, THR_TAU / 4) - asinf(fastest / speed);
        float backing = thr_ease((off - glm_rad(100)) / glm_rad(40));
        trajectory->keys[i].w += copysignf(excess * (1 - backing), seen.x);
    }
}

static gboolean has_heights(const ThrTrack *track)
{
    for (guint i = 0; i < track->count; i++) {
        if (track->samples[i].z != 0)
            return TRUE;
    }
    return FALSE;
}

void thr_trajectory_init(ThrTrajectory *trajectory, const ThrTrack *track, double fps,
                         const ThrWalkable *walkable, float strafe_speed)
{
    trajectory->seconds = (float)((track->count - 1) / fps);
    trajectory->count =
        (guint)ceilf((trajectory->seconds + 2 * THR_TRAJECTORY_MARGIN) * THR_TRAJECTORY_RATE) + 1;
    trajectory->keys = g_new(vec4s, trajectory->count);

    g_autofree vec4s *points = unwrap_track(track);
    resample(trajectory, points, track->count, (float)fps);
    smooth(trajectory, glms_vec4_broadcast(0.25f));
    thr_lay_on_floors(walkable, trajectory->keys, trajectory->count,
                      (guint)(THR_TRAJECTORY_MARGIN * THR_TRAJECTORY_RATE), has_heights(track));
    face_fast_travel(trajectory, MAX(FASTEST_SIDESTEP, STRAFE_SLACK * strafe_speed));
    smooth(trajectory, (vec4s){{0.25f, 0.25f, 0.25f, 0.25f}});
    for (int pass = 0; pass < 3; pass++)
        smooth(trajectory, (vec4s){{0, 0.25f, 0, 0.25f}});
}

void thr_trajectory_clear(ThrTrajectory *trajectory)
{
    g_clear_pointer(&trajectory->keys, g_free);
}

ThrSpot thr_trajectory_move(const ThrTrajectory *trajectory, float from, float to)
{
    ThrSpot start = thr_trajectory_at(trajectory, from);
    ThrSpot end = thr_trajectory_at(trajectory, to);
    return (ThrSpot){thr_turn(glms_vec3_sub(end.at, start.at), -(start.yaw + end.yaw) / 2),
                     end.yaw - start.yaw};
}
