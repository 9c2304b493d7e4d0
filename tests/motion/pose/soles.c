#include "tests/motion/pose/soles.h"

#include "motion/match/blend.h"
#include "motion/match/feet.h"

#define FPS 48

void test_sole_place(const TestPerformers *performers, guint agent, int side,
                     const ThrTransform *placed, vec3s points[TEST_SOLE_POINTS])
{
    const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, agent)->skeleton;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    const ThrLeg *leg = &skeleton->humanoid.legs[side];
    const vec3s at_rest[] = {leg->heel, leg->ball, leg->tip};
    for (int i = 0; i < TEST_SOLE_POINTS; i++) {
        int joint = i > TEST_HEEL && leg->toe >= 0 ? leg->toe : leg->foot;
        vec3s local = thr_transform_point(thr_transform_invert(rest[joint]), at_rest[i]);
        points[i] = thr_transform_point(
            placed[joint], glms_vec3_scale(local, performers->cast->actors[agent].size));
    }
}

static void add_foot(TestSoles *soles, const TestPerformers *performers, const ThrTerrain *terrain,
                     guint agent, int side, double time)
{
    const ThrPerformance *performance = performers->performances[agent];
    g_autofree ThrTransform *placed = test_performers_place(performers, agent, time);
    vec3s points[TEST_SOLE_POINTS];
    test_sole_place(performers, agent, side, placed, points);
    float gap = INFINITY;
    float depth = 0;
    for (int i = 0; i < TEST_SOLE_POINTS; i++) {
        float above =
            points[i].y -
            thr_terrain_height(terrain, (vec2s){{points[i].x, -points[i].z}}, points[i].y, NULL);
        gap = MIN(gap, fabsf(above));
        depth = MAX(depth, -above);
    }
    soles->deepest = MAX(soles->deepest, depth);
    soles->sunken_share += depth > 0.02f;
    float own_time = thr_performance_time(performance, time);
    ThrBlend blend;
    thr_blend_at(performance, own_time, &blend);
    if (blend.ik_weight == 1 && own_time >= thr_footprint_at(performance, side, own_time)->land &&
        gap > soles->worst_gap) {
        soles->worst_gap = gap;
        soles->worst_agent = agent;
        soles->worst_time = time;
    }
}

TestSoles test_soles(const TestPerformers *performers, const ThrTerrain *terrain)
{
    TestSoles soles = {0};
    guint feet = 0;
    for (guint agent = 0; agent < performers->count; agent++) {
        const ThrPerformance *performance = performers->performances[agent];
        for (int frame = 0; performance && frame < FPS * performance->trajectory.seconds; frame++) {
            for (int side = 0; side < 2; side++, feet++)
                add_foot(&soles, performers, terrain, agent, side,
                         performance->first + (double)frame / FPS);
        }
    }
    soles.sunken_share /= feet;
    return soles;
}
