#include "sim/crowd/formations/course.h"

#include "base/error.h"

#define CLOSEST_GAP 0.02f /* metres between bodies */
#define CORNER_BERTH 1.6f /* half widths from the corners of a route, so that ranks can wheel */
#define JOINING_LEAD 3.0f /* times its distance from a path: how far along that it joins */
#define INSIDE_BY 2       /* points within an area at which those who leave by it do so */
#define MAX_POINTS 40000  /* of a course that goes round and round */
#define MAX_LEGS 4096
#define SPARE_SECONDS 120   /* of marching that is laid out beyond the duration */
#define AREA_TOLERANCE 0.9f /* the share of a block's size that must fit its area */

/* One step of a script, or all of a group's `path` and `to`. */
typedef struct {
    int path; /* or -1 */
    const ThrTargets *targets;
    float speed;
    int flags;
} Order;

typedef struct {
    ThrCourse *course;
    ThrPlaces *places;
    const ThrScene *scene;
    ThrReport *report;
    ThrMidline line;
    float depth;  /* from the front rank to the last */
    guint wanted; /* points beyond which nobody can get within the shot */

} Builder;

static void warn(const Builder *builder, ThrSeverity severity, const char *message)
{
    g_autofree char *place = g_strdup_printf("groups[%u].formation", builder->course->number);
    thr_report_add(builder->report, severity, place, "%s", message);
}

static gboolean is_march(const ThrStep *step)
{
    return step->verb == THR_VERB_GO || step->verb == THR_VERB_FOLLOW;
}

/* Whether it leaves everybody where they were. */
static gboolean is_on_the_spot(const ThrStep *step)
{
    return step->verb == THR_VERB_WAIT || step->verb == THR_VERB_PLAY ||
           step->verb == THR_VERB_FACE || step->verb == THR_VERB_LOOK ||
           step->verb == THR_VERB_FIRE;
}

/* The first step from `index` on that takes time or ends the script; NULL if there is none. */
static const ThrStep *next_timed(const ThrScript *script, guint index)
{
    for (guint i = 0; i <= script->count && index < script->count; i++) {
        const ThrStep *step = &script->items[index];
        if (step->verb != THR_VERB_REPEAT && step->verb != THR_VERB_FIRE &&
            step->verb != THR_VERB_LOOK && !(step->verb == THR_VERB_PLAY && step->walking))
            return step;
        index = step->verb == THR_VERB_REPEAT ? 0 : index + 1;
    }
    return NULL;
}

static void list_steps(Builder *builder, GArray *orders)
{
    const ThrGroup *group = builder->course->group;
    const ThrScript *script = &group->script;
    const ThrStep *first = next_timed(script, 0);
    builder->course->starts_moving = first && is_march(first);
    for (guint i = 0; i < script->count && orders->len < MAX_LEGS; i++) {
        const ThrStep *step = &script->items[i];
        const ThrStep *next = next_timed(script, i + 1);
        if (is_march(step)) {
            Order order = {.path = step->verb == THR_VERB_FOLLOW ? step->follow.index : -1,
                           .targets = &step->go,
                           .speed = step->speed.mean > 0 ? step->speed.mean : group->speed.mean,
                           .flags = next && is_march(next)                 ? 0
                                    : next && next->verb == THR_VERB_LEAVE ? LEG_LEAVES
                                                                           : LEG_HALTS};
            g_array_append_val(orders, order);
        } else if (step->verb == THR_VERB_REPEAT && orders->len > 0) {
            i = G_MAXUINT;
        } else if (!is_on_the_spot(step)) {
            g_autofree char *message =
                g_strdup_printf(_("\"%s\" breaks ranks at its \"%s\" step, which each does alone"),
                                group->name, thr_verbs[step->verb].key);
            if (step->verb != THR_VERB_LEAVE && step->verb != THR_VERB_REPEAT)
                warn(builder, THR_NOTE, message);
            return;
        }
    }
}

static GArray *list_orders(Builder *builder)
{
    const ThrGroup *group = builder->course->group;
    GArray *orders = g_array_new(FALSE, FALSE, sizeof(Order));
    Order whole = {.path = group->path.index,
                   .targets = &group->to,
                   .speed = group->speed.mean,
                   .flags = group->on_arrival == THR_ARRIVAL_STAY ? LEG_HALTS : LEG_LEAVES};
    builder->course->starts_moving = whole.path >= 0 || whole.targets->count > 0;
    if (group->script.count > 0)
        list_steps(builder, orders);
    else if (builder->course->starts_moving)
        g_array_append_val(orders, whole);
    return orders;
}

static gboolean area_holds(const ThrArea *area, vec2s point)
{
    gboolean inside = FALSE;
    for (guint i = 0; i < area->outline.count; i++)
        inside ^=
            plane_crosses_ray((ThrSegment){area->outline.items[i],
                                           area->outline.items[(i + 1) % area->outline.count]},
                              point);
    return inside;
}

/* The free point nearest to the middle of an area. */
static gboolean area_middle(const Builder *builder, guint index, ThrLayerPoint *point)
{
    const ThrArea *area = &builder->scene->areas.items[index];
    vec2s at = thr_target_centre(builder->scene, &(ThrTarget){THR_TARGET_AREA, .index = index});
    float z = thr_floor_hint_height(THR_FLOOR_HINT(area, outline), at);
    return thr_world_fit(builder->line.world, builder->line.radius, (vec3s){{at.x, at.y, z}},
                         point);
}

static gboolean go_to(Builder *builder, const ThrTarget *target, int flags)
{
    ThrMidline *line = &builder->line;
    ThrLayerPoint from = thr_midline_end(line);
    int region = thr_roadmap_region(line->roadmap, from);
    const ThrPlace *place = thr_places_find(builder->places, target, line->radius, region, from);
    if (!place->reachable || place->arrival_region != region)
        return FALSE;
    const ThrArea *area =
        target->kind == THR_TARGET_AREA ? &builder->scene->areas.items[target->index] : NULL;
    ThrLayerPoint goal;
    if (!area || !area_middle(builder, target->index, &goal) || !area_holds(area, goal.at) ||
        thr_roadmap_region(line->roadmap, goal) != region)
        goal = place->point;
    guint first = line->points->len;
    if (!thr_midline_route(line, goal))
        return FALSE;
    if (area && flags == LEG_LEAVES) {
        guint end = line->points->len;
        while (end > first && area_holds(area, thr_midline_at(line, end - 1)->point.at))
            end--;
        g_array_set_size(line->points, MIN(end + INSIDE_BY, line->points->len));
    }
    /* It halts with its middle in the middle of an area, as far as that is deep enough. */
    vec2s step = glms_vec2_scale(thr_midline_way(line, line->points->len - 1), THR_MIDLINE_STEP);
    for (int i = 1; area && flags == LEG_HALTS && i * THR_MIDLINE_STEP <= builder->depth / 2; i++) {
        vec2s next = glms_vec2_add(thr_midline_end(line).at, step);
        if (!area_holds(area, glms_vec2_add(next, step)) || !thr_midline_extend(line, next))
            break;
    }
    return TRUE;
}

static gboolean is_free(const ThrMidline *line, ThrLayerPoint point)
{
    return thr_roadmap_is_clear(line->roadmap, point, line->radius / 2);
}

/* The point of a path to make for: a little ahead if the line is on it, else its start. */
static guint choose_joint(const Builder *builder, guint path)
{
    const ThrMidline *line = &builder->line;
    const ThrSpline *spline = thr_world_path(line->world, path);
    vec3s from = thr_world_point(line->world, thr_midline_end(line));
    const float *levels = thr_world_path_levels(line->world, path);
    float nearest = builder->scene->paths.items[path].width / 2 + line->half_width;
    nearest = spline->closed ? INFINITY : nearest;
    guint best = G_MAXUINT;
    for (guint i = 0; i < spline->count; i++) {
        float apart = plane_distance(glms_vec2(from), spline->points[i]);
        if (apart < nearest && !(fabsf(levels[i] - from.z) > FLOOR_GAP)) {
            nearest = apart;
            best = i;
        } else if (best != G_MAXUINT && !spline->closed) {
            break;
        }
    }
    if (best == G_MAXUINT)
        return 0;
    best += 2 + (guint)(JOINING_LEAD * MIN(nearest, 2 * line->half_width) / spline->spacing);
    return spline->closed ? best : MIN(best, spline->count - 1);
}

static gboolean follow(Builder *builder, guint path)
{
    ThrMidline *line = &builder->line;
    const ThrSpline *spline = thr_world_path(line->world, path);
    guint last = spline->count - 1;
    gboolean joined = FALSE;
    for (guint i = choose_joint(builder, path), missed = 0;
         (spline->closed || i <= last) && missed <= last && line->points->len < builder->wanted;
         i++) {
        ThrLayerPoint point =
            thr_world_path_point(line->world, path, spline->closed ? i % last : i);
        gboolean is_usable =
            is_free(line, point) && thr_roadmap_region(line->roadmap, point) ==
                                        thr_roadmap_region(line->roadmap, thr_midline_end(line));
        missed++;
        joined = is_usable;
        if (!is_usable ||
            (i < last && plane_distance(thr_midline_end(line).at, point.at) < THR_MIDLINE_STEP / 2))
            continue;
        if (!thr_midline_route(line, point))
            return FALSE;
        missed = 0;
    }
    return joined || !is_free(line, thr_world_path_point(line->world, path, last));
}

static gboolean obey(Builder *builder, const Order *order)
{
    if (order->path >= 0 && !follow(builder, order->path))
        return FALSE;
    for (guint i = 0; i < order->targets->count && builder->line.points->len < builder->wanted;
         i++) {
        if (!go_to(builder, &order->targets->items[i],
                   i + 1 == order->targets->count ? order->flags : 0))
            return FALSE;
    }
    return TRUE;
}

static void restart_line(Builder *builder, ThrLayerPoint point)
{
    g_array_set_size(builder->line.points, 0);
    g_array_append_vals(builder->line.points, &(ThrMidlinePoint){point, 0}, 1);
}

/* Starts the line as far behind `point` as the ground allows, up to `metres`. */
static void start_behind(Builder *builder, ThrLayerPoint point, vec2s way, float metres)
{
    ThrMidline *line = &builder->line;
    restart_line(builder, point);
    thr_midline_extend(line, plane_mul_add(point.at, way, -metres));
    while (line->points->len > 1 &&
           !thr_roadmap_is_clear(line->roadmap, thr_midline_end(line), line->radius))
        g_array_set_size(line->points, line->points->len - 1);
    restart_line(builder, thr_midline_end(line));
    thr_midline_extend(line, point.at);
}

/* The way that its first order leads from the middle of the block. */
static vec2s first_way(Builder *builder, ThrLayerPoint middle, const GArray *orders)
{
    const ThrGroup *group = builder->course->group;
    vec2s ahead =
        group->face.count > 0 ? thr_target_centre(builder->scene, group->face.items) : middle.at;
    restart_line(builder, middle);
    if (orders->len > 0 && obey(builder, (const Order *)orders->data)) {
        guint index =
            (guint)((builder->depth / 2 + builder->line.half_width) / THR_MIDLINE_STEP) + 2;
        ahead = thr_midline_at(&builder->line, MIN(index, builder->line.points->len - 1))->point.at;
    }
    return plane_distance(middle.at, ahead) > 0.01f ? plane_direction(middle.at, ahead)
                                                    : VEC2(0, 1);
}

/* Squares the block to a side of its area: one along which it fits, if that does not face away. */
static vec2s square_to(const Builder *builder, const ThrArea *area, vec2s middle, vec2s way)
{
    vec2s squared = way;
    float best = -INFINITY;
    for (guint i = 0; i < 2 * area->outline.count; i++) {
        vec2s side = plane_direction(area->outline.items[i / 2],
                                     area->outline.items[(i / 2 + 1) % area->outline.count]);
        side = i % 2 ? glms_vec2_negate(side) : side;
        gboolean fits = plane_dot(side, way) > 0.2f;
        for (int corner = 0; corner < 4; corner++) {
            float along = AREA_TOLERANCE * (corner & 1 ? 0.5f : -0.5f) * builder->depth;
            float across = AREA_TOLERANCE * (corner & 2 ? 1 : -1) * builder->line.half_width;
            fits &= area_holds(area, plane_mul_add(plane_mul_add(middle, side, along),
                                                   plane_left_perp(side), across));
        }
        float score = plane_dot(side, way) + (fits ? 2.0f : 0);
        squared = score > best ? side : squared;
        best = MAX(best, score);
    }
    return squared;
}

static gboolean find_middle(const Builder *builder, ThrLayerPoint *middle)
{
    const ThrGroup *group = builder->course->group;
    if (group->from.index >= 0 || group->agents.count == 0)
        return group->from.index >= 0 && area_middle(builder, group->from.index, middle);
    vec3s sum = {0};
    for (guint i = 0; i < group->agents.count; i++)
        sum = glms_vec3_add(sum, group->agents.items[i].at);
    return thr_world_fit(builder->line.world, builder->line.radius,
                         glms_vec3_divs(sum, group->agents.count), middle);
}

/* It forms up in the middle of its area or its agents, or else along the start of its path. */
static gboolean form_up(Builder *builder, const GArray *orders)
{
    ThrMidline *line = &builder->line;
    const ThrGroup *group = builder->course->group;
    ThrLayerPoint middle;
    if (find_middle(builder, &middle)) {
        vec2s way = first_way(builder, middle, orders);
        if (group->from.index >= 0)
            way =
                square_to(builder, &builder->scene->areas.items[group->from.index], middle.at, way);
        start_behind(builder, middle, way, builder->depth / 2);
        float length = MAX(builder->depth, THR_MIDLINE_STEP);
        if (thr_midline_extend(line, plane_mul_add(thr_midline_at(line, 0)->point.at, way, length)))
            line->fixed = line->points->len;
        return line->points->len > 1;
    }
    if (group->path.index < 0)
        return FALSE;
    const ThrSpline *spline = thr_world_path(line->world, group->path.index);
    for (guint i = 0; i < spline->count; i++) {
        ThrLayerPoint point = thr_world_path_point(line->world, group->path.index, i);
        if (!is_free(line, point))
            continue;
        start_behind(builder, point, spline->tangents[i],
                     spline->closed ? 0 : MAX(builder->depth - spline->length / 2, 0));
        return TRUE;
    }
    return FALSE;
}

static void relax(Builder *builder, gboolean is_on_paths)
{
    ThrMidline *line = &builder->line;
    thr_midline_relax(line, line->half_width * (is_on_paths ? 1 : CORNER_BERTH));
}

static void lay_legs(Builder *builder, const GArray *orders)
{
    ThrMidline *line = &builder->line;
    gboolean is_on_paths = TRUE;
    for (guint i = 0; i < orders->len && line->points->len < builder->wanted; i++) {
        const Order *order = &g_array_index(orders, Order, i);
        guint count = line->points->len;
        line->leg = i;
        if (!obey(builder, order)) {
            g_array_set_size(line->points, count);
            g_autofree char *message = g_strdup_printf(
                _("\"%s\" breaks ranks where its way on cannot be marched, as by an "
                  "escalator; give it a way on foot"),
                builder->course->group->name);
            warn(builder, THR_WARNING, message);
            break;
        }
        FormationLeg leg = {.speed = order->speed, .flags = order->flags};
        g_array_append_val(builder->course->legs, leg);
        is_on_paths &= order->targets->count == 0;
        if (order->flags != 0) {
            relax(builder, is_on_paths);
            is_on_paths = TRUE;
        }
    }
    relax(builder, is_on_paths);
    GArray *legs = builder->course->legs;
    if (legs->len > 0 && (g_array_index(legs, FormationLeg, legs->len - 1).flags == 0 ||
                          line->points->len >= builder->wanted))
        g_array_index(legs, FormationLeg, legs->len - 1).flags = LEG_HALTS;
}

static void measure_legs(const Builder *builder)
{
    ThrCourse *course = builder->course;
    course->head = builder->depth;
    for (guint i = 0, point = 0; i < course->legs->len; i++) {
        while (point + 1 < builder->line.points->len &&
               thr_midline_at(&builder->line, point + 1)->leg <= i)
            point++;
        g_array_index(course->legs, FormationLeg, i).end =
            MAX(course->lanes.point_progress[point], course->head);
    }
    course->starts_moving &= course->legs->len > 0 && course->group->agents.count == 0;
}

static void fit_formation(Builder *builder)
{
    ThrCourse *course = builder->course;
    const ThrGroup *group = course->group;
    float closest = 2 * group->radius + CLOSEST_GAP;
    course->formation = (ThrFormation){.files = MIN(group->formation.files, thr_group_size(group)),
                                       .file_gap = MAX(group->formation.file_gap, closest),
                                       .rank_gap = MAX(group->formation.rank_gap, closest)};
    if (MIN(group->formation.file_gap, group->formation.rank_gap) < 2 * group->radius)
        warn(builder, THR_WARNING,
             _("its gaps are narrower than a body, so they are widened; raise them, or lower the "
               "radius"));
    if (group->rate > 0)
        warn(builder, THR_WARNING, _("a formation enters all at once; remove the group's rate"));
    course->ranks = (thr_group_size(group) + course->formation.files - 1) / course->formation.files;
    builder->depth = (course->ranks - 1) * course->formation.rank_gap;
    builder->line.half_width = (course->formation.files - 1) * course->formation.file_gap / 2;
}

static void free_course(gpointer data)
{
    ThrCourse *course = data;
    thr_lanes_clear(&course->lanes);
    g_array_unref(course->legs);
    g_free(course);
}

static ThrCourse *make_course(ThrPlaces *places, guint group, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(places->world);
    ThrCourse *course = g_new(ThrCourse, 1);
    *course = (ThrCourse){.group = &scene->groups.items[group],
                          .number = group,
                          .legs = g_array_new(FALSE, FALSE, sizeof(FormationLeg))};
    for (guint i = 0; i < group; i++)
        course->first_id += thr_group_size(&scene->groups.items[i]);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(ThrMidlinePoint));
    Builder builder = {.course = course,
                       .places = places,
                       .scene = scene,
                       .report = report,
                       .line = {.world = places->world,
                                .roadmap = thr_world_roadmap(places->world, course->group->radius),
                                .radius = course->group->radius,
                                .points = points}};
    fit_formation(&builder);
    g_autoptr(GArray) orders = list_orders(&builder);
    float fastest = 0;
    for (guint i = 0; i < orders->len; i++)
        fastest = MAX(fastest, g_array_index(orders, Order, i).speed);
    /* A path's points are closer together than the line's, until it is relaxed. */
    double reach = fastest * (scene->duration + SPARE_SECONDS) + builder.depth;
    builder.wanted = (guint)MIN(reach / THR_SPLINE_SPACING + 16, MAX_POINTS);
    if (form_up(&builder, orders))
        lay_legs(&builder, orders);
    if (points->len < 2) {
        warn(&builder, THR_WARNING,
             _("there is no ground to form up on, so the group keeps no formation; give it an area "
               "or a path"));
        free_course(course);
        return NULL;
    }
    thr_lanes_init(&course->lanes, &builder.line, &course->formation);
    measure_legs(&builder);
    return course;
}

GPtrArray *thr_courses_new(ThrPlaces *places, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(places->world);
    GPtrArray *courses = g_ptr_array_new_with_free_func(free_course);
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        ThrCourse *course = group->formation.files > 0 && thr_group_size(group) > 0
                                ? make_course(places, i, report)
                                : NULL;
        if (course)
            g_ptr_array_add(courses, course);
    }
    return courses;
}

const ThrCourse *thr_course_of(const GPtrArray *courses, guint group)
{
    for (guint i = 0; i < courses->len; i++) {
        if (((const ThrCourse *)courses->pdata[i])->number == group)
            return courses->pdata[i];
    }
    return NULL;
}

static float starting_progress(const ThrCourse *course, guint index)
{
    guint rank = index / course->formation.files;
    return course->head - rank * course->formation.rank_gap;
}

static int starting_sample(const ThrCourse *course, guint index)
{
    float share;
    return lane_sample((int)course->lanes.samples->len, starting_progress(course, index), &share);
}

gboolean thr_course_start(const ThrCourse *course, ThrWorld *world, guint index,
                          ThrLayerPoint *point)
{
    const ThrFormationLanes *lanes = &course->lanes;
    int files = (int)course->formation.files;
    vec2s at = lane_place((const vec2s *)lanes->lanes->data, files, (int)lanes->samples->len,
                          (int)index % files, starting_progress(course, index));
    *point = thr_roadmap_walk(
        thr_world_roadmap(world, course->group->radius),
        g_array_index(lanes->middles, ThrLayerPoint, starting_sample(course, index)), at);
    return point->layer != NO_LAYER;
}

float thr_course_heading(const ThrCourse *course, guint index)
{
    vec2s way =
        g_array_index(course->lanes.samples, CourseSample, starting_sample(course, index)).way;
    return atan2f(way.y, way.x);
}

float thr_course_top_speed(const ThrCourse *course)
{
    float speed = 0;
    for (guint i = 0; i < course->legs->len; i++)
        speed = MAX(speed, g_array_index(course->legs, FormationLeg, i).speed);
    return CATCHING_UP * speed;
}
