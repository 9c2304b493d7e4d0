#include "sim/crowd/decide/itineraries.h"

#include "base/error.h"
#include "base/random.h"
#include "sim/crowd/populate/seat-plan.h"

#define NOTICEABLE_MOVE 1.0f   /* metres that a goal may be moved without a warning */
#define NEAREST_FOCUS 0.15f    /* metres; one who stands on the point has no way to face it */
#define OWN_SPOT_SLACK 0.7f    /* see Stop.slack */
#define SHARED_SPOT_SLACK 2.5f /* where many may stand at one point */
#define MAX_LEG_STOPS 256      /* keeps the draws of one leg apart from those of the next */

/* Agents who cannot reach a goal, and why the first of them cannot. */
typedef struct {
    guint count;
    ThrBreak fault;
} CutOff;

/* What one GO asks of the current agent. */
typedef struct {
    int row;
    const ThrRowSource *source;
    int path; /* or -1 */
    const ThrTargets *targets;
    ThrAim aim;
} Order;

/* A stop at which an agent stands again on the spot that it has booked for another. */
typedef struct {
    guint stop, booked;
} Return;

typedef struct {
    ThrItineraries *result;
    ThrWorld *world;
    ThrReport *report;
    GPtrArray *gatherings;
    GHashTable *gatherings_by_place;
    GArray *returns;

    /* The current group. */
    const ThrGroup *group;
    guint group_number;
    vec2s focus;               /* what it faces */
    GHashTable *sampled_paths; /* by region and path */
    GHashTable *cut_off;       /* by row: see cut_off_of() */

    /* The current agent. */
    guint index;
    const ThrSpawn *spawn;
    guint first_leg;
    guint *visitors; /* for each row, 1 more than the id of the last agent who came to it */
    guint id;
    gboolean is_cut_off;
    ThrArchetype *archetype; /* NULL for one of the scene's */
    Order order;
} Builder;

static char *describe(const ThrScene *scene, const ThrTarget *target)
{
    if (target->name)
        return g_strdup_printf("\"%s\"", target->name);
    GString *text = g_string_new("[");
    for (int i = 0; i < (isnan(target->point.z) ? 2 : 3); i++) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        double value = target->point.raw[i] + (i < 2 ? scene->origin[i] : 0);
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               g_ascii_formatd(number, sizeof number, "%.2f", value));
    }
    return g_string_free(g_string_append_c(text, ']'), FALSE);
}

static Order order_of(const Builder *builder, int row, guint index)
{
    const ThrGroup *group = builder->group;
    Order order = {.row = row, .source = thr_program_source(builder->result->program, row)};
    const ThrStep *step = order.source->step;
    gboolean has_path = thr_group_script(group, index) == &group->script;
    order.path = step ? step->follow.index : has_path ? group->path.index : -1;
    order.targets = step ? &step->go : thr_group_targets(group, index);
    order.aim = step ? step->aim : group->aim;
    return order;
}

static gboolean is_own_goal(const Builder *builder)
{
    return !builder->order.source->step && builder->order.targets != &builder->group->to;
}

/* Where in the scene the targets of the current order are written. */
static char *targets_path(const Builder *builder)
{
    if (builder->order.source->step)
        return g_strconcat(builder->order.source->place, ".go", NULL);
    if (is_own_goal(builder))
        return g_strdup_printf("groups[%u].agents[%u].to", builder->group_number, builder->index);
    return g_strdup_printf("groups[%u].to", builder->group_number);
}

/* Of the current order's target of that number. Its path's comes before the first. */
static CutOff *cut_off_of(const Builder *builder, int number)
{
    const ThrStep *step = builder->order.source->step;
    gpointer key = GINT_TO_POINTER(builder->order.row);
    CutOff *all = g_hash_table_lookup(builder->cut_off, key);
    if (!all) {
        all = g_new0(CutOff,
                     1 + (step ? step->go.count + step->queue.count : builder->group->to.count));
        g_hash_table_insert(builder->cut_off, key, all);
    }
    return &all[number + 1];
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

static void report_target(const Builder *builder, const ThrTarget *target, CutOff cut_off)
{
    g_autofree char *path = targets_path(builder);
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

static void report_moved(const Builder *builder, const ThrTarget *target)
{
    g_autofree char *path = targets_path(builder);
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
    g_free(gathering->written_at);
    g_free(gathering);
}

/* Books a spot at `place` for the stop that is about to be added. */
static void book_spot(Builder *builder, const ThrPlace *place, const ThrSpawn *spawn)
{
    ThrGathering *gathering = g_hash_table_lookup(builder->gatherings_by_place, place);
    if (!gathering) {
        gathering = g_new(ThrGathering, 1);
        *gathering = (ThrGathering){place, targets_path(builder),
                                    g_array_new(FALSE, FALSE, sizeof(ThrGatheringMember))};
        g_ptr_array_add(builder->gatherings, gathering);
        g_hash_table_insert(builder->gatherings_by_place, (gpointer)place, gathering);
    }
    ThrGatheringMember member = {spawn, builder->result->stops->len};
    const ThrGatheringMember *members = (const ThrGatheringMember *)gathering->members->data;
    guint count = gathering->members->len;
    if (count > 0 && members[count - 1].spawn == spawn)
        g_array_append_vals(builder->returns, &(Return){member.stop, members[count - 1].stop}, 1);
    else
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
    const Order *order = &builder->order;
    gboolean stays = later == 0 && order->source->stays;
    gboolean scatters = order->aim == THR_AIM_AUTO ? stays : order->aim == THR_AIM_SCATTER;
    gboolean books = order->source->books && !builder->archetype;
    Stop stop = {.point = place->point.at,
                 .kind = STOP_POINT,
                 .layer = (short)place->point.layer,
                 .slack = stays && !books ? SHARED_SPOT_SLACK : OWN_SPOT_SLACK};
    if (place->zone) {
        stop.kind = scatters ? STOP_POINT : STOP_AREA;
        stop.slack = place->target.kind == THR_TARGET_AREA ? 0 : stop.slack;
        stop.route = place->zone->number;
        stop.first = place->zone->first_edge;
        stop.count = place->zone->edge_count;
    }
    if (stays && books && stop.kind == STOP_POINT)
        book_spot(builder, place, spawn);
    else if (place->zone && scatters)
        aim_stop(&stop,
                 thr_places_scatter(builder->result->places, place,
                                    thr_hash(thr_hash_text(spawn[-spawn->rank].key, "goal"),
                                             later + MAX_LEG_STOPS * order->source->ordinal)));
    g_array_append_val(builder->result->stops, stop);
}

static const ThrSampledPath *find_sampled_path(Builder *builder, int region)
{
    const ThrScene *scene = thr_world_scene(builder->world);
    guint path = builder->order.path;
    gpointer key = GSIZE_TO_POINTER((gsize)region * scene->paths.count + path);
    ThrSampledPath *sampled = g_hash_table_lookup(builder->sampled_paths, key);
    if (sampled)
        return sampled;
    sampled = g_new(ThrSampledPath, 1);
    *sampled = thr_sampled_path_build(builder->world, path, builder->group->radius, region,
                                      builder->result->samples);
    for (guint i = sampled->first; i < sampled->first + sampled->count; i++)
        thr_marks_attach(builder->result->marks, path,
                         &g_array_index(builder->result->samples, PathSample, i));
    g_hash_table_insert(builder->sampled_paths, key, sampled);
    if (sampled->reachable && sampled->broken) {
        g_autofree char *place = g_strdup_printf("paths[%u]", path);
        thr_report_add(builder->report, THR_NOTE, place,
                       _("\"%s\" leaves the free ground, so agents find their own way past that "
                         "stretch"),
                       scene->paths.items[path].name);
    }
    return sampled;
}

/* Where an agent has got to, as its stops are added. */
typedef struct {
    ThrLayerPoint point; /* some point of `region` */
    int region;
    ThrLayerPoint near; /* about where it is, for joining a path */
} Progress;

static ThrPlace *find_point(const Builder *builder, vec3s point, Progress from)
{
    ThrTarget target = {.kind = THR_TARGET_POINT, .point = point};
    return thr_places_find(builder->result->places, &target, builder->group->radius, from.region,
                           from.point);
}

/* Returns whether the path can be reached. */
static gboolean add_path(Builder *builder, Progress *progress)
{
    ThrItineraries *result = builder->result;
    const Order *order = &builder->order;
    const ThrSpawn *spawn = builder->spawn;
    const ThrSampledPath *sampled = find_sampled_path(builder, progress->region);
    if (!sampled->reachable) {
        guint last = thr_world_path(builder->world, order->path)->count - 1;
        vec2s at = thr_world_path(builder->world, order->path)->points[last];
        vec3s end = {{at.x, at.y, thr_world_path_levels(builder->world, order->path)[last]}};
        count_cut_off(builder, cut_off_of(builder, -1), find_point(builder, end, *progress),
                      progress->point);
        return FALSE;
    }
    guint32 key = thr_hash_text(spawn[-spawn->rank].key, "lane");
    /* Those who take an archetype's stops start elsewhere, so they all walk the whole path. */
    if (builder->archetype && plane_distance(progress->near.at, spawn->point.at) == 0) {
        const PathSample *start = &g_array_index(result->samples, PathSample, sampled->first);
        progress->near = (ThrLayerPoint){start->at, start->layer};
    }
    Stop stop =
        thr_sampled_path_join(sampled, builder->world, result->samples, progress->near, key);
    g_array_append_val(result->stops, stop);
    const PathSample *last =
        &g_array_index(result->samples, PathSample, sampled->first + sampled->count - 1);
    progress->near = progress->point = (ThrLayerPoint){last->at, last->layer};
    progress->region = thr_roadmap_region(thr_world_roadmap(builder->world, builder->group->radius),
                                          progress->point);
    if (order->targets->count == 0 && !sampled->closed && order->source->stays)
        add_stop(builder,
                 find_point(builder, thr_world_point(builder->world, progress->point), *progress),
                 spawn, 0);
    return TRUE;
}

/* Returns whether it can be reached. */
static gboolean add_target(Builder *builder, guint number, Progress *progress)
{
    const ThrGroup *group = builder->group;
    const ThrTargets *targets = builder->order.targets;
    const ThrTarget *target = &targets->items[number];
    ThrPlace *place = thr_places_find(builder->result->places, target, group->radius,
                                      progress->region, progress->point);
    if (!place->reachable) {
        CutOff own = {0};
        count_cut_off(builder, is_own_goal(builder) ? &own : cut_off_of(builder, (int)number),
                      place, progress->point);
        if (own.count > 0)
            report_target(builder, target, own);
        return FALSE;
    }
    add_stop(builder, place, builder->spawn, targets->count - 1 - number);
    if (!place->zone && builder->index <= group->agents.count &&
        !thr_world_is_near(builder->world, place->point, target->point,
                           NOTICEABLE_MOVE + group->radius))
        report_moved(builder, target);
    if (place->arrival_region != progress->region)
        *progress = (Progress){place->point, place->arrival_region};
    progress->near = place->point;
    if (place->zone && thr_world_scene(builder->world)->paths.count > 0)
        progress->near.at = thr_target_centre(thr_world_scene(builder->world), target);
    return TRUE;
}

/* A stop that cannot be reached is left out. If it is the last, the whole leg is. */
static void add_leg(Builder *builder, Progress *progress)
{
    ThrItineraries *result = builder->result;
    Leg leg = {.stop = (int)result->stops->len};
    gboolean ends_well = builder->order.path < 0 || add_path(builder, progress);
    builder->is_cut_off |= !ends_well;
    for (guint i = 0; i < builder->order.targets->count; i++) {
        ends_well = add_target(builder, i, progress);
        builder->is_cut_off |= !ends_well;
    }
    if (!ends_well)
        g_array_set_size(result->stops, leg.stop);
    leg.end_stop = (int)result->stops->len;
    int number = thr_program_row(result->program, builder->order.row)->argument;
    g_array_index(result->legs, Leg, builder->first_leg + number) = leg;
}

static void check_queues(Builder *builder, Progress progress)
{
    const ThrReferences *queues = &builder->order.source->step->queue;
    for (guint i = 0; i < queues->count; i++) {
        const ThrQueue *queue =
            &thr_world_scene(builder->world)->queues.items[queues->items[i].index];
        const ThrPlace *head = find_point(builder, thr_queue_head(queue), progress);
        if (!head->reachable)
            count_cut_off(builder, cut_off_of(builder, (int)i), head, progress.point);
        builder->is_cut_off |= !head->reachable;
    }
}

static void check_seats(Builder *builder, Progress progress)
{
    const ThrSeatEntries *ways = &builder->result->places->seat_plan->ways;
    const ThrPlace *place = NULL;
    for (guint i = 0; i < ways->accesses->len && !(place && place->reachable); i++) {
        ThrSeatAccess access = g_array_index(ways->accesses, ThrSeatAccess, i);
        SeatEntry entry = g_array_index(ways->entries, SeatEntry, access.entry);
        if ((int)access.seating == builder->order.source->step->sit.index)
            place = find_point(builder, (vec3s){{entry.at.x, entry.at.y, entry.z}}, progress);
    }
    if (place && !place->reachable)
        count_cut_off(builder, cut_off_of(builder, -1), place, progress.point);
    builder->is_cut_off |= !place || !place->reachable;
}

/* Adds the current agent's leg for each GO that it can come to from a row. */
static void add_legs(Builder *builder, int index, Progress progress)
{
    while (index >= SHARED_ROWS && builder->visitors[index] != builder->id + 1) {
        const Row *row = thr_program_row(builder->result->program, index);
        builder->visitors[index] = builder->id + 1;
        builder->order = order_of(builder, index, builder->index);
        if (row->op == OP_GO)
            add_leg(builder, &progress);
        else if (row->op == OP_QUEUE)
            check_queues(builder, progress);
        else if (row->op == OP_SIT)
            check_seats(builder, progress);
        else if (row->op == OP_BRANCH)
            add_legs(builder, row->argument, progress);
        index = row->next;
    }
}

static Progress start_of(const Builder *builder)
{
    const ThrSpawn *spawn = builder->spawn;
    const ThrRoadmap *roadmap = thr_world_roadmap(builder->world, builder->group->radius);
    return (Progress){spawn->point,
                      roadmap->triangles.items[thr_roadmap_locate(roadmap, spawn->point)].region,
                      spawn->point};
}

/* If its first row is a GO, its journey starts as that leg, so a crowd that only goes somewhere
 * needs no interpreter. */
static void add_agent(Builder *builder, ThrScriptEntry entry, Journey *journey)
{
    ThrItineraries *result = builder->result;
    const ThrScene *scene = thr_world_scene(builder->world);
    const ThrSpawn *spawn = builder->spawn;
    const ThrRoadmap *roadmap = thr_world_roadmap(builder->world, builder->group->radius);
    journey->triangle = thr_roadmap_locate(roadmap, spawn->point);
    Progress start = {spawn->point, roadmap->triangles.items[journey->triangle].region,
                      spawn->point};
    builder->is_cut_off = FALSE;
    add_legs(builder, entry.row, start);
    for (guint i = 0; i < scene->cues.count; i++) {
        if (thr_cue_reaches(&scene->cues.items[i], builder->group_number))
            add_legs(builder, result->program->cue_rows[i], start);
    }
    result->unreachable += builder->is_cut_off && !builder->archetype;

    const Row *first =
        thr_program_row(result->program, thr_program_source(result->program, entry.row)->leads_to);
    Leg leg = first->op == OP_GO
                  ? g_array_index(result->legs, Leg, builder->first_leg + first->argument)
                  : (Leg){0};
    journey->stop = leg.stop;
    journey->end_stop = leg.end_stop;
    journey->flags = leg.stop < leg.end_stop ? first->flags : 0;
    /* One who stands needs a way back from whatever takes it away. */
    gboolean needs_home = leg.stop == leg.end_stop && !builder->group->wander &&
                          (scene->events.count > 0 || result->program->cues_move);
    if (builder->archetype) {
        builder->archetype->needs_home = needs_home;
    } else if (needs_home && !thr_seat_plan_seat(result->places->seat_plan, builder->id)) {
        g_array_append_vals(result->stops,
                            &(Stop){.point = spawn->point.at,
                                    .layer = (short)spawn->point.layer,
                                    .slack = OWN_SPOT_SLACK},
                            1);
        journey->stop = journey->end_stop = (int)result->stops->len;
        journey->flags = JOURNEY_STAYS;
    }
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
    builder->result->travellers +=
        !builder->archetype && (journey->stop < journey->end_stop || builder->group->wander ||
                                thr_script_moves(thr_group_script(builder->group, builder->index)));
    if (journey->stop == journey->end_stop)
        return;
    const Stop *first = &g_array_index(builder->result->stops, Stop, journey->stop);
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

static void report_row(Builder *builder, int row, const CutOff *cut_off)
{
    const ThrScene *scene = thr_world_scene(builder->world);
    builder->order = order_of(builder, row, G_MAXUINT);
    const Order *order = &builder->order;
    const ThrStep *step = order->source->step;
    for (guint i = 0; i < order->targets->count; i++) {
        if (cut_off[i + 1].count > 0)
            report_target(builder, &order->targets->items[i], cut_off[i + 1]);
    }
    for (guint i = 0; step && i < step->queue.count; i++) {
        g_autofree char *goal = g_strdup_printf("\"%s\"", step->queue.items[i].name);
        if (cut_off[i + 1].count > 0)
            report_cut_off(builder, order->source->place, goal, cut_off[i + 1]);
    }
    if (cut_off->count > 0) {
        g_autofree char *goal = g_strdup_printf(
            "\"%s\"", order->path >= 0 ? scene->paths.items[order->path].name : step->sit.name);
        report_cut_off(builder, order->source->place, goal, *cut_off);
    }
}

static void add_group(Builder *builder, const ThrSpawn *spawns, Journey *journeys)
{
    const ThrScene *scene = thr_world_scene(builder->world);
    const ThrGroup *group = builder->group;
    ThrItineraries *result = builder->result;
    g_autoptr(GHashTable) sampled_paths = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) cut_off = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    builder->sampled_paths = sampled_paths;
    builder->cut_off = cut_off;
    if (group->face.count > 0)
        builder->focus = thr_target_centre(scene, group->face.items);
    for (guint i = 0; i < thr_group_size(group); i++, builder->id++) {
        ThrScriptEntry entry = thr_program_entry(result->program, scene, builder->group_number, i);
        builder->index = i;
        builder->spawn = &spawns[i];
        builder->first_leg = result->legs->len;
        g_array_set_size(result->legs, result->legs->len + entry.leg_count);
        if (isfinite(spawns[i].start))
            add_agent(builder, entry, &journeys[i]);
        begin_journey(builder, &journeys[i], &spawns[i]);
    }
    if (result->riders)
        add_riders(builder, spawns, result->riders + (journeys - result->journeys));
    ThrItineraryGroup ends = {.group = builder->group_number,
                              .radius = group->radius,
                              .end_stop = result->stops->len,
                              .end_path_sample = result->samples->len};
    g_array_append_val(result->groups, ends);

    for (guint row = result->program->rows->len; g_hash_table_size(cut_off) > 0 && row-- > 0;) {
        if (g_hash_table_contains(cut_off, GUINT_TO_POINTER(row)))
            report_row(builder, (int)row, g_hash_table_lookup(cut_off, GUINT_TO_POINTER(row)));
    }
}

static void report_overfull(const Builder *builder, const ThrGathering *gathering, guint placed)
{
    g_autofree char *goal = describe(thr_world_scene(builder->world), &gathering->place->target);
    thr_report_add(builder->report, THR_WARNING, gathering->written_at,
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
        vec2s to_focus = plane_offset(member->spot.at, gathering->place->point.at);
        if (!gathering->place->zone && gathering->members->len > 1 &&
            glms_vec2_norm(to_focus) > NEAREST_FOCUS)
            stop->to_focus = to_focus;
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
    result->id_count = scene->agent_count;
    result->actions = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    result->program = thr_program_new(scene, result->actions, report);
    result->legs = g_array_new(FALSE, TRUE, sizeof(Leg));
    result->marks =
        thr_marks_new(places->world, result->program->walks_path, result->actions, report);
    result->journeys = g_new0(Journey, scene->agent_count);
    result->riders = scene->escalators.count > 0 ? g_new(Rider, scene->agent_count + 1) : NULL;
    result->stops = g_array_sized_new(FALSE, TRUE, sizeof(Stop), scene->agent_count);
    result->samples = g_array_new(FALSE, FALSE, sizeof(PathSample));
    result->groups = g_array_new(FALSE, FALSE, sizeof(ThrItineraryGroup));

    g_autoptr(GPtrArray) gatherings = g_ptr_array_new_with_free_func(free_gathering);
    g_autoptr(GHashTable) gatherings_by_place = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) returns = g_array_new(FALSE, FALSE, sizeof(Return));
    g_autofree guint *visitors = g_new0(guint, result->program->rows->len);
    Builder builder = {.result = result,
                       .world = places->world,
                       .report = report,
                       .gatherings = gatherings,
                       .gatherings_by_place = gatherings_by_place,
                       .returns = returns,
                       .visitors = visitors};
    for (guint first = 0; builder.group_number < scene->groups.count; builder.group_number++) {
        builder.group = &scene->groups.items[builder.group_number];
        add_group(&builder, spawns + first, result->journeys + first);
        first += thr_group_size(builder.group);
    }
    for (guint i = 0; i < gatherings->len; i++)
        share_out_spots(&builder, gatherings->pdata[i], spots);
    for (guint i = 0; i < returns->len; i++) {
        Return again = g_array_index(returns, Return, i);
        g_array_index(result->stops, Stop, again.stop) =
            g_array_index(result->stops, Stop, again.booked);
    }
    return result;
}

static ThrLegs add_archetype_legs(Builder *builder, int row)
{
    guint stops = builder->result->stops->len;
    builder->is_cut_off = FALSE;
    add_legs(builder, row, start_of(builder));
    return builder->is_cut_off                   ? THR_LEGS_CUT_OFF
           : builder->result->stops->len > stops ? THR_LEGS_OPEN
                                                 : THR_LEGS_NONE;
}

/* It has the legs of every cue, as any may be given to a newcomer as its script. */
static void add_archetype(Builder *builder, ThrScriptEntry entry, ThrArchetype *archetype)
{
    ThrItineraries *result = builder->result;
    guint cues = thr_world_scene(builder->world)->cues.count;
    builder->archetype = archetype;
    builder->spawn = &archetype->spawn;
    builder->first_leg = result->legs->len;
    archetype->first_leg = (int)builder->first_leg;
    archetype->cue_legs = g_new0(ThrLegs, cues);
    if (isinf(archetype->spawn.start))
        return;
    g_array_set_size(result->legs, result->legs->len + entry.leg_count);
    for (guint i = 0; i < cues; i++)
        archetype->cue_legs[i] = add_archetype_legs(builder, result->program->cue_rows[i]);
    archetype->own_legs = add_archetype_legs(builder, entry.row);
    add_agent(builder, entry, &archetype->journey);
    begin_journey(builder, &archetype->journey, &archetype->spawn);
}

void thr_itineraries_add_archetypes(ThrItineraries *itineraries, guint group,
                                    ThrArchetype *archetypes, guint count)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    g_autoptr(GHashTable) sampled_paths = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) cut_off = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autofree guint *visitors = g_new0(guint, itineraries->program->rows->len);
    Builder builder = {.result = itineraries,
                       .world = itineraries->places->world,
                       .group = &scene->groups.items[group],
                       .group_number = group,
                       .sampled_paths = sampled_paths,
                       .cut_off = cut_off,
                       .index = G_MAXUINT,
                       .visitors = visitors};
    if (builder.group->face.count > 0)
        builder.focus = thr_target_centre(scene, builder.group->face.items);
    for (; builder.id < count; builder.id++)
        add_archetype(&builder, thr_program_entry(itineraries->program, scene, group, G_MAXUINT),
                      &archetypes[builder.id]);
    /* Fields for them would change those of the scene's own agents. */
    ThrItineraryGroup ends = {.group = group,
                              .radius = builder.group->radius,
                              .end_stop = itineraries->stops->len,
                              .end_path_sample = itineraries->samples->len,
                              .lends_routes = TRUE};
    g_array_append_val(itineraries->groups, ends);
}

void thr_itineraries_free(ThrItineraries *itineraries)
{
    if (!itineraries)
        return;
    thr_places_free(itineraries->places);
    thr_program_free(itineraries->program);
    g_array_unref(itineraries->legs);
    thr_marks_free(itineraries->marks);
    g_ptr_array_unref(itineraries->actions);
    g_free(itineraries->journeys);
    g_free(itineraries->riders);
    g_array_unref(itineraries->stops);
    g_array_unref(itineraries->samples);
    g_array_unref(itineraries->groups);
    g_free(itineraries);
}
