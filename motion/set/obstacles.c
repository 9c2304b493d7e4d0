#include "motion/set/obstacles.h"

#include "sim/scene/actions.h"
#include "sim/world/floor-plan.h"
#include "sim/world/spline.h"

/* Metres, chosen by eye. */
#define TIMBER 0.07f
#define STRIPE 0.4f
#define BAR_SPACING 0.9f
/* Beyond the path's edge, so that a walker at the edge misses the posts. */
#define OVERHANG 0.45f
/* The head leads the root into a mark, and the back starts to rise at its end. */
#define FIRST_BAR 0.7f
#define LAST_BAR 0.3f

/* The line across the path, `distance` metres along it. */
static ThrSegment cross_line(const ThrPath *path, const ThrSpline *spline, float distance)
{
    float place = glm_clamp(distance / spline->spacing, 0, spline->count - 1);
    guint index = MIN((guint)place, spline->count - 2);
    vec2s middle = glms_vec2_lerp(spline->points[index], spline->points[index + 1], place - index);
    vec2s tangent =
        glms_vec2_lerp(spline->tangents[index], spline->tangents[index + 1], place - index);
    vec2s left = glms_vec2_scale_as((vec2s){{-tangent.y, tangent.x}}, path->width / 2 + OVERHANG);
    return (ThrSegment){glms_vec2_sub(middle, left), glms_vec2_add(middle, left)};
}

/* A path, and the levels of the floor that it follows at each point of its spline. */
typedef struct {
    const ThrPath *path;
    const ThrSpline *spline;
    const float *levels;
} Course;

/* A striped rail on two posts. */
static void add_rail(ThrSetBuilder *builder, const Course *course, float distance, float underside,
                     float thickness)
{
    const ThrSpline *spline = course->spline;
    ThrSegment line = cross_line(course->path, spline, distance);
    float level =
        course->levels[lroundf(glm_clamp(distance / spline->spacing, 0, spline->count - 1))];
    builder->floor =
        thr_terrain_height(builder->terrain, glms_vec2_lerp(line.from, line.to, 0.5f), level, NULL);
    int stripes = MIN((int)(glms_vec2_distance(line.from, line.to) / STRIPE), 100) | 1;
    for (int i = 0; i < stripes; i++) {
        ThrSegment stripe = {glms_vec2_lerp(line.from, line.to, (float)i / stripes),
                             glms_vec2_lerp(line.from, line.to, (float)(i + 1) / stripes)};
        thr_set_beam(builder, i % 2 ? THR_SURFACE_TRIM : THR_SURFACE_WARNING, stripe, thickness,
                     underside, underside + TIMBER);
    }
    vec2s out = glms_vec2_scale_as(glms_vec2_sub(line.to, line.from), TIMBER);
    ThrSegment posts[] = {{glms_vec2_sub(line.from, out), line.from},
                          {line.to, glms_vec2_add(line.to, out)}};
    for (int i = 0; i < 2; i++) {
        float ground =
            thr_terrain_height(builder->terrain, posts[i].to, level, NULL) - builder->floor;
        thr_set_beam(builder, THR_SURFACE_DOOR, posts[i], TIMBER,
                     fminf(ground, 0) - THR_KERB_HEIGHT, underside + 2 * TIMBER);
    }
}

static void add_marks(ThrSetBuilder *builder, const ThrFloorPlan *plan, const ThrPath *path)
{
    g_autoptr(ThrSpline) spline = thr_spline_new(path);
    g_autofree float *levels =
        thr_floor_plan_drape(plan, spline->points, spline->count, THR_FLOOR_HINT(path, points));
    Course course = {path, spline, levels};
    for (guint i = 0; i < path->marks.count; i++) {
        const ThrMark *mark = &path->marks.items[i];
        float to = fminf(mark->to, spline->length), middle = (mark->from + to) / 2;
        if (mark->from >= to)
            continue;
        const ThrActionType *type = thr_action_type(mark->action);
        if (type->hurdle > 0)
            add_rail(builder, &course, middle, type->hurdle - TIMBER, TIMBER / 2);
        float first = mark->from + FIRST_BAR, last = to - LAST_BAR;
        int gaps = (int)fmaxf((last - first) / BAR_SPACING + 0.5f, 0);
        for (int bar = 0; bar <= gaps && type->clearance > 0; bar++) {
            float distance =
                gaps ? glm_lerp(first, last, (float)bar / gaps) : fminf((first + last) / 2, to);
            add_rail(builder, &course, distance, type->clearance, TIMBER);
        }
    }
}

void thr_set_obstacles(ThrSetBuilder *builder, const ThrScene *scene)
{
    g_autoptr(ThrFloorPlan) plan = NULL;
    for (guint i = 0; i < scene->paths.count; i++) {
        if (scene->paths.items[i].marks.count == 0)
            continue;
        plan = plan ? plan : thr_floor_plan_new(scene, builder->terrain);
        add_marks(builder, plan, &scene->paths.items[i]);
    }
}
