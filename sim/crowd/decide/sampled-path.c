#include "sim/crowd/decide/sampled-path.h"

#include "base/random.h"

#define EDGE_MARGIN 0.1f /* metres that bodies keep inside the path's edge and off walls */
#define BEND_SHARE 0.7f  /* of a bend's radius that lanes may cut inside it */
#define TAPER 0.4f       /* metres of width lost for each metre along, at most */
/* Joining an open path from off it, each metre of it that is skipped counts as this much further.
 */
#define SKIP_COST 0.25f
#define JOIN_STRIDE 4
#define CLIMB_COST 5.0f /* metres for each that it would have to climb */

static float room_towards(const ThrRoadmap *roadmap, ThrLayerPoint from, vec2s way,
                          float half_width, float radius)
{
    float open = half_width * road_cast(roadmap->triangles.items, thr_roadmap_locate(roadmap, from),
                                        from.at, plane_mul_add(from.at, way, half_width));
    return MAX(open - radius - EDGE_MARGIN, 0);
}

static PathSample sample_path(const ThrRoadmap *roadmap, const ThrSpline *spline, guint index,
                              ThrLayerPoint at, float half_width, float radius)
{
    PathSample point = {.at = at.at,
                        .leftward = plane_left_perp(spline->tangents[index]),
                        .layer = at.layer,
                        .along = index * spline->spacing};
    point.room_left = room_towards(roadmap, at, point.leftward, half_width, radius);
    point.room_right =
        room_towards(roadmap, at, glms_vec2_negate(point.leftward), half_width, radius);
    vec2s later = spline->tangents[MIN(index + 1, spline->count - 1)];
    float bend = plane_distance(spline->tangents[index], later) / spline->spacing;
    float *inner = plane_dot(point.leftward, later) > 0 ? &point.room_left : &point.room_right;
    if (*inner * bend > BEND_SHARE)
        *inner = BEND_SHARE / bend;
    return point;
}

static void taper(PathSample *points, guint count, gboolean closed)
{
    guint steps = closed ? 2 * count : count;
    for (guint i = 1; i < 2 * steps; i++) {
        /* There and back, so that it narrows on both sides of each narrow place. */
        guint from = i <= steps ? i - 1 : 2 * steps - i;
        guint to = i < steps ? i : 2 * steps - i - 1;
        const PathSample *narrow = &points[from % count];
        PathSample *point = &points[to % count];
        float gain = TAPER * plane_distance(narrow->at, point->at);
        point->room_left = MIN(point->room_left, narrow->room_left + gain);
        point->room_right = MIN(point->room_right, narrow->room_right + gain);
    }
}

ThrSampledPath thr_sampled_path_build(ThrWorld *world, guint path, float radius, int region,
                                      GArray *points)
{
    const ThrSpline *spline = thr_world_path(world, path);
    const ThrRoadmap *roadmap = thr_world_roadmap(world, radius);
    ThrSampledPath sampled = {points->len, 0, thr_world_scene(world)->paths.items[path].width / 2,
                              spline->closed};
    guint samples = spline->count - (spline->closed ? 1 : 0);
    for (guint i = 0; i < samples; i++) {
        ThrLayerPoint at = thr_world_path_point(world, path, i);
        vec3s wanted = {{at.at.x, at.at.y, thr_world_path_levels(world, path)[i]}};
        /* A point in a solid could move out to either side, so it is left out instead. */
        if (thr_roadmap_region(roadmap, at) == NO_REGION ||
            !thr_world_fit(world, radius, wanted, &at) ||
            !thr_world_is_near(world, at, wanted, 1.5f * radius))
            continue;
        gboolean in_region = thr_roadmap_leads_to(roadmap, region, thr_roadmap_region(roadmap, at));
        sampled.reachable = in_region || (sampled.closed && sampled.reachable);
        if (!in_region)
            continue;
        PathSample point = sample_path(roadmap, spline, i, at, sampled.half_width, radius);
        point.next = points->len + 1;
        g_array_append_val(points, point);
        sampled.count++;
    }
    sampled.broken = sampled.count < samples;
    if (sampled.count > 0) {
        PathSample *own = &g_array_index(points, PathSample, sampled.first);
        own[sampled.count - 1].next = sampled.first + (sampled.closed ? 0 : sampled.count - 1);
        taper(own, sampled.count, sampled.closed);
    }
    return sampled;
}

/* Another floor counts as a long way off. */
static float distance_to(const ThrWorld *world, vec3s from, const PathSample *sample)
{
    float rise =
        fabsf(thr_world_point(world, (ThrLayerPoint){sample->at, sample->layer}).z - from.z);
    return plane_distance(glms_vec2(from), sample->at) +
           (rise > FLOOR_GAP && thr_world_is_stacked(world) ? CLIMB_COST * rise : 0);
}

static guint choose_joint(const ThrSampledPath *sampled, const ThrWorld *world,
                          const PathSample *points, vec3s start)
{
    vec2s from = glms_vec2(start);
    guint best = 0;
    float min_cost = INFINITY;
    for (guint i = 0; i < sampled->count; i += JOIN_STRIDE) {
        float apart = distance_to(world, start, &points[i]);
        if (apart < sampled->half_width + JOIN_STRIDE * THR_SPLINE_SPACING / 2) {
            while (i + 1 < sampled->count &&
                   plane_distance(from, points[i + 1].at) < plane_distance(from, points[i].at))
                i++;
            return i;
        }
        float cost = apart + (sampled->closed ? 0 : SKIP_COST * THR_SPLINE_SPACING * i);
        best = cost < min_cost ? i : best;
        min_cost = MIN(cost, min_cost);
    }
    return best;
}

Stop thr_sampled_path_join(const ThrSampledPath *sampled, const ThrWorld *world,
                           const GArray *points, ThrLayerPoint start, guint32 key)
{
    vec2s from = start.at;
    const PathSample *own = &g_array_index(points, PathSample, sampled->first);
    guint joint = choose_joint(sampled, world, own, thr_world_point(world, start));
    float offset = plane_dot(own[joint].leftward, plane_offset(own[joint].at, from));
    float room = offset > 0 ? own[joint].room_left : own[joint].room_right;
    gboolean on_path = plane_distance(own[joint].at, from) < sampled->half_width && room > 0;
    return (Stop){
        .point = own[MIN(joint + JOIN_STRIDE, sampled->count - 1)].at,
        .kind = STOP_PATH,
        .first = sampled->first + joint,
        .count = sampled->closed ? 0 : sampled->count - joint,
        .lane = on_path ? CLAMP(offset / room, -1, 1) : 2 * thr_random_unit(key) - 1,
    };
}
