/* An area or a building has a field of its own. Points share one with all in their cell of a grid,
 * which is as fine as the number of fields allows: it leads to the nearest of them, and the roadmap
 * leads on from there. */
#include "sim/crowd/plan/fields.h"

#include "base/random.h"
#include "sim/crowd/plan/surface-costs.h"
#include "sim/scene/steering-models.h"

typedef struct {
    float finest;    /* metres */
    guint max_cells; /* of one field */
    guint max_work;  /* cells of all of them */
} Budget;

static const Budget solved_once = {0.25f, 250000, 3000000};
static const Budget renewed = {0.4f, 60000, 500000};
static const Budget for_jams = {0.5f, 40000, 200000};

#define MIN_FIELDS 8
#define MAX_FIELDS 128
#define FULL_LAYERS 3    /* more layers than this share the cells of as many */
#define MIN_MARGIN 15.0f /* metres round all that matters, for the ways round it */
#define MARGIN_SHARE 0.25f

#define CONTINUUM_ROUNDS 8 /* from one solution of its fields to the next */

/* `auto` solves its fields again while there is a jam: the less often the more cells they have in
 * all, and never if that would be too seldom to help. */
#define JAM_ROUNDS 8
#define MAX_JAM_ROUNDS 48
#define MAX_JAM_CELL 1.05f /* metres; a coarser field misses too many ways */
#define JAM_CLUSTER 12.0f  /* metres: the grid by which points share a field that is for jams */

#define FINEST_CLUSTER 3.0f
#define CLUSTER_GROWTH 1.5f

/* A stop that wants a field. */
typedef struct {
    guint stop;
    guint cost_set;
} FieldRequest;

typedef struct {
    ThrWorld *world;
    const ThrItineraries *itineraries;
    Raster raster;
    GArray *requests;
    GArray *cost_sets;    /* for each, a group that has those costs */
    gboolean is_for_jams; /* the roadmap leads, and these fields only go round jams */
} FieldLayout;

static guint find_cost_set(FieldLayout *layout, guint group)
{
    guint cost_set = 0;
    while (cost_set < layout->cost_sets->len &&
           !thr_costs_are_alike(layout->world, g_array_index(layout->cost_sets, guint, cost_set),
                                group))
        cost_set++;
    if (cost_set == layout->cost_sets->len)
        g_array_append_val(layout->cost_sets, group);
    return cost_set;
}

static const Stop *stop_of(const FieldLayout *layout, guint index)
{
    return &g_array_index(layout->itineraries->stops, Stop, index);
}

static const ThrZone *zone_of(const FieldLayout *layout, const Stop *stop)
{
    return layout->itineraries->places->zones->pdata[stop->route];
}

static void collect_requests(FieldLayout *layout, ThrPlannerKind planner, gboolean for_surfaces)
{
    const GArray *ranges = layout->itineraries->groups;
    for (guint i = 0, next = 0; i < ranges->len && planner != THR_PLANNER_ROADMAP; i++) {
        ThrItineraryGroup range = g_array_index(ranges, ThrItineraryGroup, i);
        gboolean wanted = planner != THR_PLANNER_AUTO || for_surfaces ||
                          thr_costs_are_shaped(thr_world_scene(layout->world), range.group);
        for (guint cost_set = G_MAXUINT; wanted && !range.lends_routes && next < range.end_stop;
             next++) {
            const Stop *stop = stop_of(layout, next);
            /* Fleeing agents, whose area has no outline, ignore guides and discomfort. */
            if (stop->kind == STOP_PATH || (stop->kind == STOP_AREA && stop->count == 0))
                continue;
            cost_set = cost_set == G_MAXUINT ? find_cost_set(layout, range.group) : cost_set;
            g_array_append_vals(layout->requests, &(FieldRequest){next, cost_set}, 1);
        }
        next = range.end_stop;
    }
}

static void widen_to_points(ThrSegment *box, const ThrPoints *points)
{
    for (guint i = 0; i < points->count; i++)
        thr_box_widen(box, points->items[i]);
}

/* Bounds of the agents, goals, guides and costly areas, so that a small shot on a wide ground keeps
 * fine cells. */
static ThrSegment choose_box(const FieldLayout *layout, const ThrPopulation *population,
                             Budget budget)
{
    const ThrScene *scene = thr_world_scene(layout->world);
    ThrSegment box = THR_NO_BOX;
    const GArray *edges = layout->itineraries->places->edges;
    for (guint i = 0; i < edges->len; i++)
        thr_box_widen(&box, g_array_index(edges, LayerSegment, i).line.from);
    for (guint i = 0; i < layout->requests->len; i++)
        thr_box_widen(
            &box, stop_of(layout, g_array_index(layout->requests, FieldRequest, i).stop)->point);
    for (guint id = 0; id < population->count; id++) {
        const ThrWord *columns = population->entrants[id].columns;
        if (isfinite(population->entrants[id].start))
            thr_box_widen(&box, VEC2(columns[COLUMN_X].real, columns[COLUMN_Y].real));
    }
    for (guint i = 0; i < scene->guides.count; i++)
        widen_to_points(&box, &scene->guides.items[i].points);
    for (guint i = 0; i < scene->areas.count; i++) {
        if (scene->areas.items[i].cost > 0)
            widen_to_points(&box, &scene->areas.items[i].outline);
    }
    /* The ways round things may lie far out, so the margin is as wide as fine cells allow. */
    float size = plane_distance(box.from, box.to);
    float affordable = budget.finest * sqrtf(budget.max_cells) - size / 2;
    float margin = MAX(MAX(MIN_MARGIN, MARGIN_SHARE * size), affordable);
    ThrSegment ground = thr_world_bounds(layout->world);
    return (ThrSegment){glms_vec2_maxv(glms_vec2_subs(box.from, margin), ground.from),
                        glms_vec2_minv(glms_vec2_adds(box.to, margin), ground.to)};
}

/* The same for requests that share a field. Areas share too when there are far too many. */
static gpointer cluster_key(const FieldLayout *layout, FieldRequest request, float cell,
                            gboolean areas_apart)
{
    const Stop *stop = stop_of(layout, request.stop);
    guint32 key = thr_hash(thr_hash(1, (int)floorf((stop->point.x - layout->raster.low_x) / cell)),
                           (int)floorf((stop->point.y - layout->raster.low_y) / cell));
    if (areas_apart && stop->layer > 0)
        key = thr_hash(key, stop->layer);
    if (stop->kind == STOP_AREA && areas_apart)
        key = thr_hash(2, stop->route);
    else if (stop->count > 0 && layout->is_for_jams)
        key = thr_hash(3, stop->first);
    return GUINT_TO_POINTER(thr_hash(key, request.cost_set));
}

/* Numbers the requests' clusters, and returns the cost set of each cluster. */
static GArray *cluster_requests(const FieldLayout *layout, guint max_count, guint *clusters)
{
    GArray *cost_sets = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    float extent = layout->raster.cell * MAX(layout->raster.columns, layout->raster.rows);
    float cell = layout->is_for_jams ? JAM_CLUSTER : FINEST_CLUSTER;
    gboolean areas_apart = TRUE;
    for (guint i = 0; i < layout->requests->len;) {
        FieldRequest request = g_array_index(layout->requests, FieldRequest, i);
        gpointer key = cluster_key(layout, request, cell, areas_apart);
        if (!g_hash_table_contains(numbers, key)) {
            g_hash_table_insert(numbers, key, GUINT_TO_POINTER(cost_sets->len));
            g_array_append_val(cost_sets, request.cost_set);
        }
        clusters[i++] = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, key));
        if (cost_sets->len <= max_count || (cell > extent && !areas_apart))
            continue;
        areas_apart &= cell <= extent;
        cell = cell > extent ? FINEST_CLUSTER : cell * CLUSTER_GROWTH;
        g_hash_table_remove_all(numbers);
        g_array_set_size(cost_sets, 0);
        i = 0;
    }
    return cost_sets;
}

/* Packs the clusters of each cost set together, and says which field each has become. */
static GArray *pack_fields(const FieldLayout *layout, const GArray *cluster_cost_sets,
                           guint *numbers)
{
    GArray *fields = g_array_new(FALSE, FALSE, sizeof(Field));
    gsize cells = thr_raster_volume(layout->raster);
    for (guint cost_set = 0; cost_set < layout->cost_sets->len; cost_set++) {
        for (guint i = 0; i < cluster_cost_sets->len || fields->len % FIELD_PACK != 0; i++) {
            if (i < cluster_cost_sets->len &&
                g_array_index(cluster_cost_sets, guint, i) != cost_set)
                continue;
            if (i < cluster_cost_sets->len)
                numbers[i] = fields->len;
            guint lane = fields->len % FIELD_PACK;
            Field field = {(int)((fields->len - lane) * cells + lane),
                           (int)(cost_set * cells * DIRECTIONS), 0};
            g_array_append_val(fields, field);
        }
    }
    for (guint i = 0; i < fields->len && layout->is_for_jams; i++)
        g_array_index(fields, Field, i).to_bare = (int)(fields->len * cells);
    return fields;
}

/* Makes a goal of each cell round a point that it can see. */
static void seed_point(const ThrRoadmap *roadmap, Raster raster, ThrLayerPoint point,
                       float *potentials)
{
    vec2s place = raster_place(raster, point.at);
    int triangle = thr_roadmap_locate(roadmap, point);
    for (int i = 0; i < 4 && raster_holds(raster, place); i++) {
        int x = (int)place.x + i % 2;
        int y = (int)place.y + i / 2;
        int layer =
            road_reach(roadmap->triangles.items, triangle, point.at, raster_centre(raster, x, y));
        if (layer != NO_LAYER)
            potentials[FIELD_PACK * (gsize)raster_cell(raster, x, y, layer)] = 0;
    }
}

static void seed_zone(const ThrZone *zone, Raster raster, float *potentials)
{
    for (guint i = 0; i < zone->entrances->len; i++) {
        LayerSegment entrance = g_array_index(zone->entrances, LayerSegment, i);
        int steps = 1 + (int)(plane_distance(entrance.line.from, entrance.line.to) / raster.cell);
        for (int step = 0; step <= steps; step++) {
            vec2s at = glms_vec2_lerp(entrance.line.from, entrance.line.to, (float)step / steps);
            seed_point(zone->roadmap, raster, (ThrLayerPoint){at, entrance.layer}, potentials);
        }
    }
}

static float *seed_fields(const FieldLayout *layout, const GArray *fields, const GArray *stops)
{
    gsize size = fields->len * thr_raster_volume(layout->raster);
    float *seeds = g_new(float, size);
    for (gsize i = 0; i < size; i++)
        seeds[i] = UNREACHED;
    g_autoptr(GHashTable) seeded = g_hash_table_new(NULL, NULL);
    const ThrScene *scene = thr_world_scene(layout->world);
    for (guint i = 0; i < layout->requests->len; i++) {
        FieldRequest request = g_array_index(layout->requests, FieldRequest, i);
        const Stop *stop = stop_of(layout, request.stop);
        int field = g_array_index(stops, Stop, request.stop).field - 1;
        float *potentials = seeds + g_array_index(fields, Field, field).first_potential;
        float radius =
            scene->groups.items[g_array_index(layout->cost_sets, guint, request.cost_set)].radius;
        if (stop->kind == STOP_POINT)
            seed_point(thr_world_roadmap(layout->world, radius), layout->raster,
                       (ThrLayerPoint){stop->point, stop->layer}, potentials);
        else if (g_hash_table_add(seeded, GUINT_TO_POINTER(thr_hash(field, stop->route))))
            seed_zone(zone_of(layout, stop), layout->raster, potentials);
    }
    return seeds;
}

/* Finds the stops that want a field, and a raster for them. */
static void lay_out(FieldLayout *layout, const ThrPopulation *population, ThrPlannerKind planner,
                    Budget budget, gboolean for_surfaces)
{
    g_array_set_size(layout->requests, 0);
    g_array_set_size(layout->cost_sets, 0);
    layout->raster = (Raster){0};
    collect_requests(layout, planner, for_surfaces);
    guint max_cells = MIN(budget.max_cells, budget.max_work / MAX(layout->cost_sets->len, 1));
    guint layers = thr_world_floors(layout->world)->layer_count;
    max_cells = MIN(max_cells, FULL_LAYERS * max_cells / layers);
    if (layout->requests->len > 0)
        layout->raster = thr_raster_over(choose_box(layout, population, budget), layers,
                                         budget.finest, max_cells);
}

/* Only the default steering counts those who are crowded, and with no corner there is one way. */
static gboolean may_go_round_jams(ThrWorld *world)
{
    const ThrScene *scene = thr_world_scene(world);
    gboolean has_corners = FALSE;
    for (guint i = 0; i < scene->groups.count && !has_corners; i++)
        has_corners = thr_world_roadmap(world, scene->groups.items[i].radius)->nodes.count > 0;
    return has_corners && scene->agent_count >= THR_MIN_JAM &&
           thr_steering_models[scene->simulation.steering].veers_from_flow;
}

/* Drops the requests of all but the most wanted destinations. */
static void keep_most_wanted(FieldLayout *layout, guint max_count)
{
    GArray *requests = layout->requests;
    g_autofree guint *clusters = g_new(guint, requests->len);
    g_autoptr(GArray) all = cluster_requests(layout, G_MAXUINT, clusters);
    g_autofree guint *counts = g_new0(guint, all->len);
    for (guint i = 0; i < requests->len; i++)
        counts[clusters[i]]++;
    for (guint taken = 0; taken < MIN(max_count, all->len); taken++) {
        guint most = 0;
        for (guint i = 1; i < all->len; i++)
            most = counts[i] > counts[most] ? i : most;
        counts[most] = 0;
    }
    guint kept = 0;
    for (guint i = 0; i < requests->len; i++) {
        if (counts[clusters[i]] == 0)
            g_array_index(requests, FieldRequest, kept++) =
                g_array_index(requests, FieldRequest, i);
    }
    g_array_set_size(requests, kept);
}

/* Lays out the fields that the planner needs, and returns how many there may be. */
static guint choose_fields(FieldLayout *layout, const ThrPopulation *population,
                           ThrPlannerKind planner)
{
    Budget budget = planner == THR_PLANNER_CONTINUUM ? renewed : solved_once;
    gboolean for_surfaces = thr_surface_costs_exist(thr_world_scene(layout->world));
    lay_out(layout, population, planner, budget, for_surfaces);
    if (for_surfaces && layout->raster.cell > THR_MAX_SURFACE_CELL)
        lay_out(layout, population, planner, budget, FALSE);
    if (layout->requests->len > 0 || planner != THR_PLANNER_AUTO || for_surfaces ||
        !may_go_round_jams(layout->world))
        return CLAMP(budget.max_work / MAX(thr_raster_volume(layout->raster), 1), MIN_FIELDS,
                     MAX_FIELDS);

    layout->is_for_jams = TRUE;
    lay_out(layout, population, THR_PLANNER_CONTINUUM, for_jams, FALSE);
    if (layout->raster.cell > MAX_JAM_CELL)
        lay_out(layout, population, THR_PLANNER_ROADMAP, for_jams, FALSE);
    keep_most_wanted(layout, MIN_FIELDS);
    return MIN_FIELDS;
}

static void choose_renewal(ThrEikonalProblem *problem, const FieldLayout *layout,
                           ThrPlannerKind planner)
{
    gsize work = problem->fields->len * thr_raster_volume(layout->raster);
    gsize rounds = JAM_ROUNDS * (1 + work / for_jams.max_work);
    problem->renewal_rounds = planner == THR_PLANNER_CONTINUUM ? CONTINUUM_ROUNDS : rounds;
    if (planner == THR_PLANNER_CONTINUUM)
        problem->renewal = THR_RENEW_ALWAYS;
    else if (layout->is_for_jams || (planner == THR_PLANNER_AUTO && rounds <= MAX_JAM_ROUNDS &&
                                     may_go_round_jams(layout->world)))
        problem->renewal = THR_RENEW_IN_JAMS;
}

ThrEikonal *thr_fields_solve(const ThrPopulation *population, ThrPlannerKind planner, GArray *stops,
                             ThrDevice *device, Raster *raster, GError **error)
{
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(FieldRequest));
    g_autoptr(GArray) cost_sets = g_array_new(FALSE, FALSE, sizeof(guint));
    FieldLayout layout = {.world = population->itineraries->places->world,
                          .itineraries = population->itineraries,
                          .requests = requests,
                          .cost_sets = cost_sets};
    guint max_count = choose_fields(&layout, population, planner);
    *raster = layout.raster;

    gsize cells = thr_raster_volume(layout.raster);
    g_autofree guint *clusters = g_new(guint, requests->len);
    g_autoptr(GArray) cluster_cost_sets =
        cluster_requests(&layout, MAX(max_count, 2 * cost_sets->len), clusters);
    g_autofree guint *numbers = g_new(guint, cluster_cost_sets->len);
    g_autoptr(GArray) fields = pack_fields(&layout, cluster_cost_sets, numbers);
    for (guint i = 0; i < requests->len; i++)
        g_array_index(stops, Stop, g_array_index(requests, FieldRequest, i).stop).field =
            1 + (int)numbers[clusters[i]];

    g_autofree float *seeds = seed_fields(&layout, fields, stops);
    g_autofree float *costs = g_new(float, cells *DIRECTIONS * cost_sets->len);
    for (guint i = 0; i < cost_sets->len; i++)
        thr_costs_fill(layout.world, g_array_index(cost_sets, guint, i), layout.raster,
                       costs + cells * DIRECTIONS * i);
    g_autofree gint16 *links = thr_costs_link(layout.world, layout.raster);
    ThrEikonalProblem problem = {.links = links,
                                 .raster = layout.raster,
                                 .fields = fields,
                                 .seeds = seeds,
                                 .costs = costs,
                                 .cost_sets = cost_sets->len};
    choose_renewal(&problem, &layout, planner);
    return thr_eikonal_new(device, &problem, error);
}
