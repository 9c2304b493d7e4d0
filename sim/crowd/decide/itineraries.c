#include "sim/crowd/decide/itineraries.h"

#include "base/error.h"
#include "base/random.h"

#define NOTICEABLE_MOVE 1.0f /* metres that a goal may be moved without a warning */
#define OWN_SPOT_SLACK 0.7f  /* see Stop.slack */

/* Agents who cannot reach a goal, and why the first of them cannot. */
typedef struct {
    guint count;
    ThrBreak fault;
} CutOff;

typedef struct {
    ThrItineraries *result;
    ThrWorld *world;
    ThrReport *report;
    GPtrArray *gatherings;
    GHashTable *gatherings_by_place;

    /* The current group. */
    const ThrGroup *group;
    guint group_number;
    vec2s focus;               /* what it faces */
    GHashTable *sampled_paths; /* by region */
    CutOff *cut_off;           /* for each of its stops, and then its path */
} Builder;

const ThrTargets *thr_group_targets(const ThrGroup *group, guint index)
{
    gboolean own = index < group->agents.count && group->agents.items[index].to.count > 0;
    return own ? &group->agents.items[index].to : &group->to;
}

static char *describe(const ThrScene *scene, const ThrTarget *target)
{
    if (target->name)
        return g_strdup_printf("\"%s\"", target->name);
    char x[G_ASCII_DTOSTR_BUF_SIZE];
    char y[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup_printf(
        "[%s, %s]", g_ascii_formatd(x, sizeof x, "%.2f", target->point.x + scene->origin[0]),
        g_ascii_formatd(y, sizeof y, "%.2f", target->point.y + scene->origin[1]));
}

/* Where in the scene the targets of the agent at `index` are written. */
static char *targets_path(const Builder *builder, guint index)
{
    if (thr_group_targets(builder->group, index) == &builder->group->to)
        return g_strdup_printf("groups[%u].to", builder->group_number);
    return g_strdup_printf("groups[%u].agents[%u].to", builder->group_number, index);
}

static void report_cut_off(const Builder *builder, const char *path, const char *goal,
                           CutOff cut_off)
{
    g_autofree char *cause = thr_break_describe(thr_world_scene(builder->world), cut_off.fault);
    g_autofree char *message =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u agent of \"%s\" cannot reach %s: %s",
                                    "%u agents of \"%s\" cannot reach %s: %s", cut_off.count),
                        cut_off.count, builder->group->name, goal,
                        cause ? cause
                              : _("it is not on free ground that is joined to theirs; open a gap "
                                  "wider than a body, or move it"));
    thr_report_add_at(builder->report, THR_WARNING, path, cause ? cut_off.fault.at.raw : NULL,
                      message);
}

static void report_target(const Builder *builder, guint index, const ThrTarget *target,
                          CutOff cut_off)
{
    g_autofree char *path = targets_path(builder, index);
    g_autofree char *goal = describe(thr_world_scene(builder->world), target);
    report_cut_off(builder, path, goal, cut_off);
}

/* The cause is looked for only where it will be read. */
static void count_cut_off(const Builder *builder, CutOff *cut_off, const ThrPlace *place,
                          ThrLayerPoint from)
{
    if (cut_off->count++ == 0 && builder->report)
        cut_off->fault = thr_places_find_break(builder->result->places, place, from);
}

static void report_moved(const Builder *builder, guint index, const ThrTarget *target)
{
    g_autofree char *path = targets_path(builder, index);
    g_autofree char *goal = describe(thr_world_scene(builder->world), target);
    thr_report_add(builder->report, THR_WARNING, path,
                   _("the goal %s of \"%s\" is not on free ground, so the nearest free spot takes "
                     "its place; move it there"),
                   goal, builder->group->name);
}

static void free_gathering(gpointer data)
{
    ThrGathering *gathering = data;
    g_array_unref(gathering->members);
    g_free(gathering);
}

/* Books a spot at `place` for the stop that is about to be added. */
static void book_spot(Builder *builder, const ThrPlace *place, const ThrSpawn *spawn)
{
    ThrGathering *gathering = g_hash_table_lookup(builder->gatherings_by_place, place);
    if (!gathering) {
        gathering = g_new(ThrGathering, 1);
        *gathering = (ThrGathering){place, builder->group_number,
                                    g_array_new(FALSE, FALSE, sizeof(ThrGatheringMember))};
        g_ptr_array_add(builder->gatherings, gathering);
        g_hash_table_insert(builder->gatherings_by_place, (gpointer)place, gathering);
    }
    ThrGatheringMember member = {spawn, builder->result->stops->len};
    g_array_append_val(gathering->members, member);
}

static void aim_stop(Stop *stop, ThrLayerPoint point)
{
    stop->point = point.at;
    stop->layer = (short)point.layer;
}

/* `later` is the number of the agent's stops that follow this one. */
static void add_stop(Builder *builder, ThrPlace *place, const ThrSpawn *spawn, guint later)
{
    const ThrGroup *group = builder->group;
    gboolean stays = later == 0 && group->on_arrival == THR_ARRIVAL_STAY;
    gboolean scatters = group->aim == THR_AIM_AUTO ? stays : group->aim == THR_AIM_SCATTER;
    Stop stop = {.point = place->point.at,
                 .kind = STOP_POINT,
                 .layer = (short)place->point.layer,
                 .slack = OWN_SPOT_SLACK};
    if (place->zone) {
        stop.kind = scatters ? STOP_POINT : STOP_AREA;
        stop.slack = place->target.kind == THR_TARGET_AREA ? 0 : stop.slack;
        stop.route = place->zone->number;
        stop.first = place->zone->first_edge;
        stop.count = place->zone->edge_count;
    }
    if (stays && stop.kind == STOP_POINT)
        book_spot(builder, place, spawn);
    else if (place->zone && scatters)
        aim_stop(&stop, thr_places_scatter(
                            builder->result->places, place,
                            thr_hash(thr_hash_text(spawn[-spawn->rank].key, "goal"), later)));
    g_array_append_val(builder->result->stops, stop);
}

static const ThrSampledPath *find_sampled_path(Builder *builder, int region)
{
    ThrSampledPath *sampled = g_hash_table_lookup(builder->sampled_paths, GINT_TO_POINTER(region));
    if (sampled)
        return sampled;
    const ThrGroup *group = builder->group;
    sampled = g_new(ThrSampledPath, 1);
    *sampled = thr_sampled_path_build(builder->world, group->path.index, group->radius, region,
                                      builder->result->samples);
    for (guint i = sampled->first; i < sampled->first + sampled->count; i++)
        thr_marks_attach(builder->result->marks, group->path.index,
                         &g_array_index(builder->result->samples, PathSample, i));
    g_hash_table_insert(builder->sampled_paths, GINT_TO_POINTER(region), sampled);
    if (sampled->reachable && sampled->broken) {
        g_autofree char *path = g_strdup_printf("paths[%d]", group->path.index);
        thr_report_add(builder->report, THR_NOTE, path,
                       _("\"%s\" leaves the free ground, so agents find their own way past that "
                         "stretch"),
                       group->path.name);
    }
    return sampled;
}

/* Where an agent has got to, as its stops are added. */
typedef struct {
    ThrLayerPoint point;
    int region;
} Progress;

static ThrPlace *find_point(const Builder *builder, vec3s point, Progress from)
{
    ThrTarget target = {.kind = THR_TARGET_POINT, .point = point};
    return thr_places_find(builder->result->places, &target, builder->group->radius, from.region,
                           from.point);
}

/* Returns whether the path can be reached. */
static gboolean add_path(Builder *builder, const ThrSpawn *spawn, Progress *progress,
                         gboolean is_last)
{
    ThrItineraries *result = builder->result;
    const ThrSampledPath *sampled = find_sampled_path(builder, progress->region);
    if (!sampled->reachable) {
        guint path = builder->group->path.index;
        guint last = thr_world_path(builder->world, path)->count - 1;
        vec2s at = thr_world_path(builder->world, path)->points[last];
        vec3s end = {{at.x, at.y, thr_world_path_levels(builder->world, path)[last]}};
        count_cut_off(builder, &builder->cut_off[builder->group->to.count],
                      find_point(builder, end, *progress), progress->point);
        return FALSE;
    }
    guint32 key = thr_hash_text(spawn[-spawn->rank].key, "lane");
    Stop stop = thr_sampled_path_join(sampled, builder->world, result->samples, spawn->point, key);
    g_array_append_val(result->stops, stop);
    const PathSample *last =
        &g_array_index(result->samples, PathSample, sampled->first + sampled->count - 1);
    progress->point = (ThrLayerPoint){last->at, last->layer};
    progress->region = thr_roadmap_region(thr_world_roadmap(builder->world, builder->group->radius),
                                          progress->point);
    if (is_last && !sampled->closed && builder->group->on_arrival == THR_ARRIVAL_STAY)
        add_stop(builder,
                 find_point(builder, thr_world_point(builder->world, progress->point), *progress),
                 spawn, 0);
    return TRUE;
}

/* Returns whether it can be reached. */
static gboolean add_target(Builder *builder, guint index, guint number, const ThrSpawn *spawn,
                           Progress *progress)
{
    const ThrGroup *group = builder->group;
    const ThrTargets *targets = thr_group_targets(group, index);
    const ThrTarget *target = &targets->items[number];
    ThrPlace *place = thr_places_find(builder->result->places, target, group->radius,
                                      progress->region, progress->point);
    if (!place->reachable) {
        CutOff own = {0};
        count_cut_off(builder, targets == &group->to ? &builder->cut_off[number] : &own, place,
                      progress->point);
        if (own.count > 0)
            report_target(builder, index, target, own);
        return FALSE;
    }
    add_stop(builder, place, spawn, targets->count - 1 - number);
    if (!place->zone && index <= group->agents.count &&
        !thr_world_is_near(builder->world, place->point, target->point,
                           NOTICEABLE_MOVE + group->radius))
        report_moved(builder, index, target);
    if (place->arrival_region != progress->region)
        *progress = (Progress){place->point, place->arrival_region};
    return TRUE;
}

/* A stop that cannot be reached is left out. If it is the last, the agent stands where it is. */
static void add_agent(Builder *builder, guint index, const ThrSpawn *spawn, Journey *journey)
{
    ThrItineraries *result = builder->result;
    const ThrGroup *group = builder->group;
    const ThrTargets *targets = thr_group_targets(group, index);
    const ThrRoadmap *roadmap = thr_world_roadmap(builder->world, group->radius);
    journey->triangle = thr_roadmap_locate(roadmap, spawn->point);
    Progress progress = {spawn->point, roadmap->triangles.items[journey->triangle].region};
    journey->stop = result->stops->len;
    gboolean ends_well =
        group->path.index < 0 || add_path(builder, spawn, &progress, targets->count == 0);
    gboolean all_well = ends_well;
    for (guint i = 0; i < targets->count; i++) {
        ends_well = add_target(builder, index, i, spawn, &progress);
        all_well &= ends_well;
    }
    if (!ends_well)
        g_array_set_size(result->stops, journey->stop);
    /* One who stands needs a way back from any event. */
    if (journey->stop == (int)result->stops->len && !group->wander &&
        thr_world_scene(builder->world)->events.count > 0) {
        g_array_append_vals(result->stops,
                            &(Stop){.point = spawn->point.at,
                                    .layer = (short)spawn->point.layer,
                                    .slack = OWN_SPOT_SLACK},
                            1);
        journey->stop++;
        journey->flags = JOURNEY_STAYS;
    }
    journey->end_stop = result->stops->len;
    result->unreachable += !all_well;
}

static void begin_journey(Builder *builder, Journey *journey, const ThrSpawn *spawn)
{
    guint32 key = spawn[-spawn->rank].key;
    journey->speed = spawn->speed;
    journey->held_by = -1;
    journey->place = thr_random_unit(thr_hash_text(key, "place"));
    if (builder->group->face.count > 0) {
        journey->flags |= JOURNEY_HAS_GAZE;
        journey->gaze = builder->focus;
    }
    builder->result->travellers += journey->stop < journey->end_stop || builder->group->wander;
    if (journey->stop == journey->end_stop)
        return;
    const Stop *first = &g_array_index(builder->result->stops, Stop, journey->stop);
    journey->flags |= builder->group->on_arrival == THR_ARRIVAL_STAY ? JOURNEY_STAYS : 0;
    journey->waypoint = WAYPOINT_UNKNOWN;
    journey->path_sample = first->first;
    journey->lane = first->lane;
    journey->nearest = G_MAXFLOAT;
}

/* Gives the group a stop at each escalator's entry, for the fields that lead there. */
static void add_riders(Builder *builder, const ThrSpawn *spawns, Rider *riders)
{
    const ThrRoadmap *roadmap = thr_world_roadmap(builder->world, builder->group->radius);
    for (guint i = 0; i < thr_group_size(builder->group); i++) {
        riders[i] = THR_NEW_RIDER;
        riders[i].haste = thr_random_unit(thr_hash_text(spawns[i - spawns[i].rank].key, "haste"));
        riders[i].entry_stops = (int)builder->result->stops->len;
    }
    for (guint i = 0; i < roadmap->rides.count; i++) {
        ThrLayerPoint entry = roadmap->rides.items[i].ends[0];
        Stop stop = {.point = entry.at, .kind = STOP_POINT, .layer = (short)MAX(entry.layer, 0)};
        g_array_append_val(builder->result->stops, stop);
    }
}

static void add_group(Builder *builder, const ThrSpawn *spawns, Journey *journeys)
{
    const ThrGroup *group = builder->group;
    g_autoptr(GHashTable) sampled_paths = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autofree CutOff *cut_off = g_new0(CutOff, group->to.count + 1);
    builder->sampled_paths = sampled_paths;
    builder->cut_off = cut_off;
    if (group->face.count > 0)
        builder->focus = thr_target_centre(thr_world_scene(builder->world), group->face.items);
    for (guint i = 0; i < thr_group_size(group); i++) {
        if (isfinite(spawns[i].start))
            add_agent(builder, i, &spawns[i], &journeys[i]);
        begin_journey(builder, &journeys[i], &spawns[i]);
    }
    if (builder->result->riders)
        add_riders(builder, spawns,
                   builder->result->riders + (journeys - builder->result->journeys));
    ThrItineraryGroup ends = {.group = builder->group_number,
                              .radius = group->radius,
                              .end_stop = builder->result->stops->len,
                              .end_path_sample = builder->result->samples->len};
    g_array_append_val(builder->result->groups, ends);

    for (guint i = 0; i < group->to.count; i++) {
        if (cut_off[i].count > 0)
            report_target(builder, G_MAXUINT, &group->to.items[i], cut_off[i]);
    }
    if (cut_off[group->to.count].count > 0) {
        g_autofree char *path = g_strdup_printf("groups[%u].path", builder->group_number);
        g_autofree char *goal = g_strdup_printf("\"%s\"", group->path.name);
        report_cut_off(builder, path, goal, cut_off[group->to.count]);
    }
}

static void report_overfull(const Builder *builder, const ThrGathering *gathering, guint placed)
{
    g_autofree char *path = g_strdup_printf("groups[%u].to", gathering->group);
    g_autofree char *goal = describe(thr_world_scene(builder->world), &gathering->place->target);
    thr_report_add(builder->report, THR_WARNING, path,
                   _("%s has room for %u of the %u who are to stay there; enlarge it, or send "
                     "fewer"),
                   goal, placed, gathering->members->len);
}

static gboolean ends_near(const Builder *builder, const Stop *path, const ThrPlace *place)
{
    if (path->kind != STOP_PATH || path->count == 0 || place->zone)
        return FALSE;
    vec2s end =
        g_array_index(builder->result->samples, PathSample, path->first + path->count - 1).at;
    return plane_distance(end, place->point.at) < POINT_REACH;
}

static void share_out_spots(Builder *builder, ThrGathering *gathering, ThrSpots *spots)
{
    guint seated = thr_gathering_assign(gathering, builder->result->places, spots);
    if (seated < gathering->members->len && gathering->place->target.kind == THR_TARGET_AREA)
        report_overfull(builder, gathering, seated);
    for (guint i = 0; i < gathering->members->len; i++) {
        const ThrGatheringMember *member =
            &g_array_index(gathering->members, ThrGatheringMember, i);
        Stop *stop = &g_array_index(builder->result->stops, Stop, member->stop);
        aim_stop(stop, member->spot);
        stop->slack += 2 * gathering->depth;
        /* Those who stand at the end of a path would keep the rest from finishing it. */
        if (member->stop > 0 && ends_near(builder, &stop[-1], gathering->place))
            stop[-1].count =
                MAX(1, stop[-1].count - (int)((gathering->depth + 1) / THR_SPLINE_SPACING));
    }
}

ThrItineraries *thr_itineraries_new(ThrPlaces *places, const ThrSpawn *spawns, ThrSpots *spots,
                                    ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(places->world);
    ThrItineraries *result = g_new0(ThrItineraries, 1);
    result->places = places;
    result->actions = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    result->marks = thr_marks_new(places->world, result->actions, report);
    result->journeys = g_new0(Journey, scene->agent_count);
    result->riders = scene->escalators.count > 0 ? g_new(Rider, scene->agent_count + 1) : NULL;
    result->stops = g_array_sized_new(FALSE, TRUE, sizeof(Stop), scene->agent_count);
    result->samples = g_array_new(FALSE, FALSE, sizeof(PathSample));
    result->groups = g_array_new(FALSE, FALSE, sizeof(ThrItineraryGroup));

    g_autoptr(GPtrArray) gatherings = g_ptr_array_new_with_free_func(free_gathering);
    g_autoptr(GHashTable) gatherings_by_place = g_hash_table_new(NULL, NULL);
    Builder builder = {.result = result,
                       .world = places->world,
                       .report = report,
                       .gatherings = gatherings,
                       .gatherings_by_place = gatherings_by_place};
    for (guint first = 0; builder.group_number < scene->groups.count; builder.group_number++) {
        builder.group = &scene->groups.items[builder.group_number];
        add_group(&builder, spawns + first, result->journeys + first);
        first += thr_group_size(builder.group);
    }
    for (guint i = 0; i < gatherings->len; i++)
        share_out_spots(&builder, gatherings->pdata[i], spots);
    return result;
}

void thr_itineraries_free(ThrItineraries *itineraries)
{
    if (!itineraries)
        return;
    thr_places_free(itineraries->places);
    thr_marks_free(itineraries->marks);
    g_ptr_array_unref(itineraries->actions);
    g_free(itineraries->journeys);
    g_free(itineraries->riders);
    g_array_unref(itineraries->stops);
    g_array_unref(itineraries->samples);
    g_array_unref(itineraries->groups);
    g_free(itineraries);
}
