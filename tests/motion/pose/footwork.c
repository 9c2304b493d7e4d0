#include "tests/motion/pose/footwork.h"

#define DOWN 0.03f

typedef struct {
    TestFootwork result;
    double fps;
    guint frames;
    GArray *slides, *pops, *knees;
} Tally;

/* One agent's joints at each frame at which it is present. */
typedef struct {
    guint agent;
    const ThrSkeleton *skeleton;
    double first;
    ThrTransform **poses;
    guint count;
} Take;

static int compare_floats(gconstpointer a, gconstpointer b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float percentile(GArray *values, float share)
{
    g_array_sort(values, compare_floats);
    return values->len ? g_array_index(values, float, lroundf(share * (values->len - 1))) : NAN;
}

static gboolean is_below(const ThrSkeleton *skeleton, int joint, int top)
{
    while (joint > top)
        joint = skeleton->joints[joint].parent;
    return joint == top;
}

float test_knee_bend(const ThrLeg *leg, const ThrTransform *placed)
{
    vec3s knee = placed[leg->shin].translation;
    return glm_deg(glms_vec3_angle(glms_vec3_sub(knee, placed[leg->thigh].translation),
                                   glms_vec3_sub(placed[leg->foot].translation, knee)));
}

static void follow_foot_joint(Tally *tally, const Take *take, guint joint, float *stillest)
{
    g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(float));
    for (guint i = 0; i < take->count; i++)
        g_array_append_val(heights, take->poses[i][joint].translation.y);
    float down = percentile(heights, 0.05f) + DOWN;
    tally->result.lowest = MIN(tally->result.lowest, percentile(heights, 0));
    for (guint i = 1; i < take->count; i++) {
        vec3s from = take->poses[i - 1][joint].translation;
        vec3s to = take->poses[i][joint].translation;
        if (from.y < down && to.y < down)
            stillest[i] = fminf(stillest[i], hypotf(to.x - from.x, to.z - from.z) * tally->fps);
    }
}

static void tally_feet(Tally *tally, const Take *take)
{
    const ThrLeg *legs = take->skeleton->humanoid.legs;
    g_autofree float *stillest = g_new(float, take->count);
    for (guint i = 0; i < take->count; i++)
        stillest[i] = INFINITY;
    for (guint joint = 0; joint < take->skeleton->joint_count; joint++) {
        if (is_below(take->skeleton, joint, legs[0].foot) ||
            is_below(take->skeleton, joint, legs[1].foot))
            follow_foot_joint(tally, take, joint, stillest);
    }
    for (guint i = 1; i < take->count; i++) {
        const ThrTransform *pose = take->poses[i];
        float knee = fminf(test_knee_bend(&legs[0], pose), test_knee_bend(&legs[1], pose));
        g_array_append_val(tally->knees, knee);
        float gap =
            glms_vec3_distance(pose[legs[0].foot].translation, pose[legs[1].foot].translation);
        tally->result.ankle_gap = MIN(tally->result.ankle_gap, gap);
        tally->frames++;
        if (isfinite(stillest[i]))
            g_array_append_val(tally->slides, stillest[i]);
    }
}

static float joint_pop(const Take *take, guint frame, guint joint)
{
    vec3s sum = GLMS_VEC3_ZERO;
    for (int i = -1; i <= 1; i++) {
        const ThrTransform *pose = take->poses[frame + i];
        vec3s offset =
            glms_vec3_sub(pose[joint].translation, pose[take->skeleton->humanoid.hips].translation);
        sum = glms_vec3_muladds(offset, i ? 1 : -2, sum);
    }
    float pop = glms_vec3_norm(sum);
    return isnan(pop) ? INFINITY : pop;
}

static void tally_pops(Tally *tally, const Take *take)
{
    TestFootwork *result = &tally->result;
    for (guint frame = 1; frame + 1 < take->count; frame++) {
        float sharpest = 0;
        for (guint joint = 0; joint < take->skeleton->joint_count; joint++) {
            if (!is_below(take->skeleton, joint, take->skeleton->humanoid.hips))
                continue;
            float pop = joint_pop(take, frame, joint) * tally->fps * tally->fps;
            sharpest = MAX(sharpest, pop);
            if (pop > result->worst_pop) {
                result->worst_pop = pop;
                result->worst_agent = take->agent;
                result->worst_joint = joint;
                result->worst_time = take->first + frame / tally->fps;
            }
        }
        g_array_append_val(tally->pops, sharpest);
    }
}

static void tally_stray(Tally *tally, const TestPerformers *performers, const Take *take)
{
    g_auto(ThrTrack) track = {0};
    g_assert_true(thr_tracks_read_agents(performers->tracks, take->agent, 1, &track, NULL));
    for (guint i = 0; i < track.count; i += 2) {
        double time = (track.first_frame + i) / thr_tracks_fps(performers->tracks);
        g_autofree ThrTransform *pose = test_performers_place(performers, take->agent, time);
        vec3s hips = pose[take->skeleton->humanoid.hips].translation;
        float stray = hypotf(hips.x - track.samples[i].x, hips.z + track.samples[i].y);
        tally->result.stray = MAX(tally->result.stray, stray);
    }
}

static void tally_agent(Tally *tally, const TestPerformers *performers, guint agent)
{
    Take take = {agent, &thr_cast_model(performers->cast, agent)->skeleton};
    double last;
    thr_performance_span(performers->performances[agent], &take.first, &last);
    /* Nothing tells a live crowd an agent's speed before its second frame. */
    take.first += performers->recording ? 1 / thr_tracks_fps(performers->tracks) : 0;
    take.count = (guint)((last - take.first) * tally->fps) + 1;
    if (take.count < tally->fps || !take.skeleton->is_humanoid)
        return;
    g_autoptr(GPtrArray) poses = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < take.count; i++)
        g_ptr_array_add(poses,
                        test_performers_place(performers, agent, take.first + i / tally->fps));
    take.poses = (ThrTransform **)poses->pdata;
    tally_feet(tally, &take);
    tally_pops(tally, &take);
    tally_stray(tally, performers, &take);
}

TestFootwork test_footwork(const TestPerformers *performers, double fps)
{
    g_autoptr(GArray) slides = g_array_new(FALSE, FALSE, sizeof(float));
    g_autoptr(GArray) pops = g_array_new(FALSE, FALSE, sizeof(float));
    g_autoptr(GArray) knees = g_array_new(FALSE, FALSE, sizeof(float));
    Tally tally = {{.lowest = INFINITY, .ankle_gap = INFINITY}, fps, 0, slides, pops, knees};
    for (guint agent = 0; agent < performers->count; agent++) {
        if (performers->performances[agent])
            tally_agent(&tally, performers, agent);
    }
    double sum = 0;
    double skating = 0;
    for (guint i = 0; i < slides->len; i++) {
        sum += g_array_index(slides, float, i);
        skating += g_array_index(slides, float, i) > 0.25f;
    }
    tally.result.support = (float)slides->len / tally.frames;
    tally.result.slide = (float)(100 * sum / slides->len);
    tally.result.skate_share = (float)(skating / slides->len);
    tally.result.pop = percentile(pops, 0.999f);
    tally.result.knee = percentile(knees, 0.5f);
    return tally.result;
}
