#include "sim/world/movers.h"

#include "sim/world/floor-picker.h"
#include "sim/world/spline.h"

/* Chosen by eye. */
#define KEY_ACCELERATION 2.5f /* m/s2, at which velocity changes round a key if there is time */
#define SHORTEST_EASE 0.8f    /* seconds */
#define BACKING_ANGLE 2.6f    /* radians of turn beyond which it backs up instead */
#define AXLE_SHARE 0.6f       /* of its half length, from its middle to where it meets the floor */
#define STILL 1e-3f           /* metres */

#define FLOOR_STEP 0.5f /* metres between knots on a modelled set */
#define MAX_FLOOR_STEPS 4096
#define SWEEP_STEP 0.1f   /* seconds, at least */
#define SWEEP_SPEED 10.0f /* m/s that a mover may gain within a sweep */

typedef struct {
    const ThrMover *source;
    const ThrTerrain *terrain;
    GArray *knots; /* its own. Until they are laid on the floor, z is a hint or NAN */
} Builder;

static MoverPose *last_knot(const Builder *builder)
{
    return &g_array_index(builder->knots, MoverPose, builder->knots->len - 1);
}

/* One that rounding leaves no later than the last is dropped. */
static void add_knot(Builder *builder, MoverPose knot)
{
    if (builder->knots->len == 0 || knot.time > last_knot(builder)->time)
        g_array_append_val(builder->knots, knot);
}

/* The heading nearest to `before` that lies along `way`; `before` itself if that is no way. */
static float heading_along(vec2s way, float before, gboolean may_back)
{
    if (glms_vec2_norm(way) < STILL)
        return before;
    float turn = remainderf(atan2f(way.y, way.x) - before, THR_TAU);
    return before +
           (may_back && fabsf(turn) > BACKING_ANGLE ? remainderf(turn, THR_TAU / 2) : turn);
}

static vec2s span_velocity(const ThrMoverKey *from)
{
    return glms_vec2_divs(plane_offset(glms_vec2(from[0].at), glms_vec2(from[1].at)),
                          from[1].time - from[0].time);
}

/* No faster than either span, and the slower the sharper the corner. */
static vec2s key_velocity(const ThrMover *mover, guint key)
{
    const ThrMoverKey *keys = mover->keys.items;
    vec2s before = span_velocity(&keys[key > 0 ? key - 1 : 0]);
    vec2s after = span_velocity(&keys[MIN(key, mover->keys.count - 2)]);
    vec2s both =
        glms_vec2_add(plane_direction(VEC2(0, 0), before), plane_direction(VEC2(0, 0), after));
    return glms_vec2_scale(both, MIN(glms_vec2_norm(before), glms_vec2_norm(after)) / 2);
}

static float ease_seconds(vec2s from, vec2s to, float span)
{
    return MIN(MAX(plane_distance(from, to) / KEY_ACCELERATION, SHORTEST_EASE), span / 2);
}

/* From the last knot to the next key: it eases to a steady velocity, and eases out of that. */
static void add_span(Builder *builder, guint key)
{
    const ThrMoverKey *to = &builder->source->keys.items[key];
    MoverPose first = *last_knot(builder);
    MoverPose last = {.at = glms_vec2(to->at),
                      .velocity = key_velocity(builder->source, key),
                      .time = to->time,
                      .z = to->at.z};
    float span = last.time - first.time;
    float early = ease_seconds(first.velocity, span_velocity(to - 1), span);
    float late = ease_seconds(last.velocity, span_velocity(to - 1), span);
    vec2s rest = plane_mul_add(plane_offset(first.at, last.at), first.velocity, -early / 2);
    vec2s steady =
        glms_vec2_divs(plane_mul_add(rest, last.velocity, -late / 2), span - (early + late) / 2);

    float heading = heading_along(steady, first.heading, TRUE);
    gboolean is_keyed = !isnan(to->heading);
    last.heading = is_keyed ? glm_rad(to->heading) : heading_along(last.velocity, heading, TRUE);
    if (is_keyed && isnan(to[-1].heading))
        last.heading = heading + remainderf(last.heading - heading, THR_TAU);
    else if (is_keyed)
        last.heading = first.heading + glm_rad(to->heading - to[-1].heading);
    gboolean turns_evenly = is_keyed && !isnan(to[-1].heading);
    vec2s ends[2] = {plane_mul_add(first.at, glms_vec2_add(first.velocity, steady), early / 2),
                     plane_mul_add(last.at, glms_vec2_add(last.velocity, steady), -late / 2)};
    for (int i = 0; i < (early + late < 0.99f * span ? 2 : 1); i++) {
        float share = i == 0 ? early / span : 1 - late / span;
        add_knot(builder,
                 (MoverPose){.at = ends[i],
                             .velocity = steady,
                             .time = first.time + share * span,
                             .z = glm_lerp(first.z, last.z, share),
                             .heading = turns_evenly ? glm_lerp(first.heading, last.heading, share)
                                                     : heading});
    }
    add_knot(builder, last);
}

static void follow_keys(Builder *builder)
{
    const ThrMover *mover = builder->source;
    const ThrMoverKey *keys = mover->keys.items;
    MoverPose first = {.at = glms_vec2(keys->at), .time = keys->time, .z = keys->at.z};
    for (guint i = mover->keys.count - 1; i-- > 0;)
        first.heading = heading_along(span_velocity(&keys[i]), first.heading, FALSE);
    first.heading = isnan(keys->heading) ? first.heading : glm_rad(keys->heading);
    first.velocity = mover->keys.count > 1 ? key_velocity(mover, 0) : VEC2(0, 0);
    add_knot(builder, first);
    for (guint i = 1; i < mover->keys.count; i++)
        add_span(builder, i);
}

static vec2s spline_point(const ThrSpline *spline, int index)
{
    int last = (int)spline->count - 1;
    return spline->points[spline->closed ? (index % last + last) % last : CLAMP(index, 0, last)];
}

/* It lies along the line between its axles. Returns the seconds of a lap, or 0. */
static float follow_path(Builder *builder, const ThrPath *path)
{
    const ThrMover *mover = builder->source;
    g_autoptr(ThrSpline) spline = thr_spline_new(path);
    float axle = MIN(AXLE_SHARE * mover->size.x / 2, spline->length / 8);
    int reach = MAX((int)(axle / MAX(spline->spacing, STILL)), 1);
    float heading = 0;
    for (int i = 0; i < (int)spline->count; i++) {
        vec2s along =
            plane_offset(spline_point(spline, i - reach), spline_point(spline, i + reach));
        heading = heading_along(along, heading, FALSE);
        float z =
            i == 0 ? thr_floor_hint_height(THR_FLOOR_HINT(path, points), spline->points[0]) : NAN;
        add_knot(builder,
                 (MoverPose){.at = spline->points[i],
                             .velocity = glms_vec2_scale(spline->tangents[i], mover->speed),
                             .time = mover->start + i * spline->spacing / mover->speed,
                             .z = z,
                             .heading = heading});
    }
    return path->closed ? last_knot(builder)->time - mover->start : 0;
}

static void lay_knot(const Builder *builder, MoverPose knot, float *level, GArray *laid)
{
    *level = knot.z = thr_terrain_level(builder->terrain, knot.at, isnan(knot.z) ? *level : knot.z);
    float axle = AXLE_SHARE * builder->source->size.x / 2;
    float front = thr_terrain_level(builder->terrain,
                                    plane_mul_add(knot.at, mover_axis(&knot), axle), knot.z);
    float rear = thr_terrain_level(builder->terrain,
                                   plane_mul_add(knot.at, mover_axis(&knot), -axle), knot.z);
    knot.pitch = atan2f(front - rear, 2 * axle);
    g_array_append_val(laid, knot);
}

/* Appends its knots to `laid`, with as many more as it takes to follow the floor. */
static void lay_on_floor(const Builder *builder, GArray *laid)
{
    const MoverPose *knots = (const MoverPose *)builder->knots->data;
    Mover rough = {.knot_count = (int)builder->knots->len};
    float level = NAN;
    for (guint i = 0; i < builder->knots->len; i++) {
        float length = i > 0 && builder->terrain ? plane_distance(knots[i - 1].at, knots[i].at) : 0;
        int steps = (int)MIN(length / FLOOR_STEP, MAX_FLOOR_STEPS);
        for (int step = 1; step < steps; step++) {
            MoverPose between;
            mover_pose(&rough, knots,
                       glm_lerp(knots[i - 1].time, knots[i].time, (float)step / steps), &between);
            if (between.time > g_array_index(laid, MoverPose, laid->len - 1).time &&
                between.time < knots[i].time)
                lay_knot(builder, between, &level, laid);
        }
        lay_knot(builder, knots[i], &level, laid);
    }
}

ThrMovers *thr_movers_new(const ThrScene *scene, const ThrTerrain *terrain)
{
    ThrMovers *movers = g_new(ThrMovers, 1);
    *movers = (ThrMovers){g_new0(Mover, scene->movers.count), scene->movers.count,
                          g_array_new(FALSE, FALSE, sizeof(MoverPose))};
    for (guint i = 0; i < movers->count; i++) {
        const ThrMover *source = &scene->movers.items[i];
        g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(MoverPose));
        Builder builder = {source, terrain, knots};
        Mover *mover = &movers->items[i];
        mover->half_size = VEC2(source->size.x / 2, source->size.y / 2);
        mover->height = source->size.z;
        mover->first_knot = (int)movers->knots->len;
        if (source->keys.count > 0)
            follow_keys(&builder);
        else if (source->path.index >= 0)
            mover->period = follow_path(&builder, &scene->paths.items[source->path.index]);
        lay_on_floor(&builder, movers->knots);
        mover->knot_count = (int)movers->knots->len - mover->first_knot;
    }
    return movers;
}

void thr_movers_free(ThrMovers *movers)
{
    if (!movers)
        return;
    g_free(movers->items);
    g_array_unref(movers->knots);
    g_free(movers);
}

gboolean thr_movers_pose(const ThrMovers *movers, guint index, float time, MoverPose *pose)
{
    if (movers->items[index].knot_count == 0)
        return FALSE;
    mover_pose(&movers->items[index], (const MoverPose *)movers->knots->data, time, pose);
    return TRUE;
}

gboolean thr_movers_sweep(const ThrMovers *movers, vec3s point, float radius, float from, float to)
{
    for (guint i = 0; i < movers->count; i++) {
        const Mover *mover = &movers->items[i];
        MoverPose pose;
        for (float time = from; time <= to && thr_movers_pose(movers, i, time, &pose);) {
            float gap = mover_distance(mover, &pose, glms_vec2(point)) - radius;
            if (gap < 0 && mover_meets_floor(pose.z, mover->height, point.z))
                return TRUE;
            time += MAX(gap / (glms_vec2_norm(pose.velocity) + SWEEP_SPEED), SWEEP_STEP);
        }
    }
    return FALSE;
}
