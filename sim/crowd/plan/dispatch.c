/* Agents and goals that are given while a simulation runs. Each agent has one stop to itself.
 * Routes to areas are kept, and one to a point is used again once nobody is going there, so the
 * tables stop growing however many goals are given. */
#include "sim/crowd/plan/planner-private.h"

#include "base/error.h"
#include "base/random.h"
#include "sim/crowd/control.h"
#include "sim/crowd/plan/upload.h"

#define STAYING_SLACK 2.0f /* see Stop.slack */
/* A gathering's slack is this many radii times the root of its size: people leave wide gaps. */
#define GATHERING_SPREAD 3.0f
#define SLACK_GROWTH 1.25f

/* A route that was added for a point or a zone. */
typedef struct {
    const ThrRoadmap *roadmap;
    const ThrZone *zone;
    ThrLayerPoint point;
    int route;
    guint users;
} Destination;

/* Those who have been sent to stay at one point. */
typedef struct {
    ThrLayerPoint point;
    guint count;
    float slack; /* see Stop.slack */
} Gathering;

/* What an agent was last told. */
typedef struct {
    float speed;
    guint destination;    /* 0, or 1 more than its number */
    Gathering *gathering; /* or NULL */
} Order;

struct ThrDispatch {
    ThrRouteTable *routes;
    ThrPlaces *places;
    ThrArchetypes *archetypes;
    GArray *destinations;
    GHashTable *gatherings; /* a set of Gathering */
    Order *orders;          /* by id */
    guint id_count, first_stop;
    gsize sent[TABLE_COUNT]; /* bytes of each table that the device has */
};

static void list_tables(const ThrDispatch *dispatch, GArray *tables[TABLE_COUNT])
{
    const ThrRouteTable *routes = dispatch->routes;
    tables[EDGES] = dispatch->places->edges;
    tables[ROUTES] = routes->routes;
    tables[TRIANGLES] = routes->triangles;
    tables[VERTICES] = routes->vertices;
    tables[NODES] = routes->nodes;
    tables[STEPS] = routes->steps;
    tables[ENTRANCES] = routes->entrances;
}

static guint hash_gathering(gconstpointer key)
{
    const ThrLayerPoint *point = &((const Gathering *)key)->point;
    return thr_hash((guint32)lroundf(point->at.x), (guint32)lroundf(point->at.y));
}

/* Points within the same metre count as one. */
static gboolean is_same_gathering(gconstpointer left, gconstpointer right)
{
    const ThrLayerPoint *a = &((const Gathering *)left)->point;
    const ThrLayerPoint *b = &((const Gathering *)right)->point;
    return a->layer == b->layer && lroundf(a->at.x) == lroundf(b->at.x) &&
           lroundf(a->at.y) == lroundf(b->at.y);
}

ThrDispatch *thr_dispatch_new(const ThrPopulation *population, ThrRouteTable *routes)
{
    const ThrPlaces *earlier = population->itineraries->places;
    ThrDispatch *dispatch = g_new0(ThrDispatch, 1);
    dispatch->routes = routes;
    dispatch->archetypes = thr_archetypes_ref(population->archetypes);
    dispatch->places = thr_places_new(earlier->world);
    g_array_append_vals(dispatch->places->edges, earlier->edges->data, earlier->edges->len);
    dispatch->destinations = g_array_new(FALSE, FALSE, sizeof(Destination));
    dispatch->gatherings = g_hash_table_new_full(hash_gathering, is_same_gathering, g_free, NULL);
    dispatch->orders = g_new0(Order, population->capacity);
    for (guint id = 0; id < population->count; id++)
        dispatch->orders[id].speed = population->entrants[id].columns[COLUMN_SPEED].real;
    dispatch->id_count = population->capacity;
    dispatch->first_stop = routes->stops->len;
    g_array_set_size(routes->stops, routes->stops->len + population->capacity);
    GArray *tables[TABLE_COUNT] = {NULL};
    list_tables(dispatch, tables);
    for (int i = 0; i < TABLE_COUNT; i++)
        dispatch->sent[i] = tables[i] ? thr_array_bytes(tables[i]) : 0;
    return dispatch;
}

void thr_dispatch_free(ThrDispatch *dispatch)
{
    if (!dispatch)
        return;
    thr_route_table_free(dispatch->routes);
    thr_places_free(dispatch->places);
    thr_archetypes_unref(dispatch->archetypes);
    g_hash_table_unref(dispatch->gatherings);
    g_array_unref(dispatch->destinations);
    g_free(dispatch->orders);
    g_free(dispatch);
}

static void send_items(ThrBuffer *buffer, GArray *table, guint first, guint count)
{
    gsize size = g_array_get_element_size(table);
    if (count > 0)
        thr_buffer_write(buffer, first * size, count * size, table->data + first * size);
}

/* Sends what has been appended to the tables. */
static void send_additions(ThrPlanner *planner)
{
    GArray *tables[TABLE_COUNT] = {NULL};
    list_tables(planner->dispatch, tables);
    for (int i = 0; i < TABLE_COUNT; i++) {
        gsize *sent = &planner->dispatch->sent[i];
        gsize size = tables[i] ? thr_array_bytes(tables[i]) : 0;
        if (size == *sent)
            continue;
        if (size > thr_buffer_size(planner->tables[i])) {
            thr_buffer_free(planner->tables[i]);
            planner->tables[i] = thr_buffer_new(planner->device, NULL, 2 * size);
            *sent = 0;
        }
        thr_buffer_write(planner->tables[i], *sent, size - *sent, tables[i]->data + *sent);
        *sent = size;
    }
}

/* The number of a destination like `wanted`, which is made if there is none. */
static guint find_destination(ThrPlanner *planner, Destination wanted)
{
    ThrRouteTable *routes = planner->dispatch->routes;
    GArray *all = planner->dispatch->destinations;
    guint idle = all->len;
    for (guint i = 0; i < all->len; i++) {
        const Destination *known = &g_array_index(all, Destination, i);
        if (known->roadmap != wanted.roadmap || known->zone != wanted.zone)
            continue;
        if (wanted.zone || wanted.roadmap->nodes.count == 0 ||
            (plane_distance(known->point.at, wanted.point.at) == 0 &&
             known->point.layer == wanted.point.layer))
            return i;
        idle = known->users == 0 ? i : idle;
    }
    if (idle < all->len) {
        Destination *reused = &g_array_index(all, Destination, idle);
        const Route *route = &g_array_index(routes->routes, Route, reused->route);
        thr_route_table_move_hub(routes, reused->route, reused->point = wanted.point);
        send_items(planner->tables[ENTRANCES], routes->entrances, route->first_entrance, 1);
        send_items(planner->tables[STEPS], routes->steps, route->first_step,
                   route->node_count + wanted.roadmap->rides.count);
        return idle;
    }
    LayerSegment hub = {{wanted.point.at, wanted.point.at}, wanted.point.layer};
    wanted.route = thr_route_table_add(
        routes, wanted.roadmap, wanted.zone ? (LayerSegment *)wanted.zone->entrances->data : &hub,
        wanted.zone ? wanted.zone->entrances->len : 1);
    g_array_append_val(all, wanted);
    send_additions(planner);
    return all->len - 1;
}

static void let_go(ThrDispatch *dispatch, guint id)
{
    Order *order = &dispatch->orders[id];
    if (order->destination > 0)
        g_array_index(dispatch->destinations, Destination, order->destination - 1).users--;
    if (order->gathering && --order->gathering->count == 0)
        g_hash_table_remove(dispatch->gatherings, order->gathering);
    *order = (Order){.speed = order->speed};
}

/* Those who came first stand in the way of the rest, so all may settle further out as more are
 * sent.
 */
static float join_gathering(ThrPlanner *planner, guint id, ThrLayerPoint point, float radius)
{
    ThrDispatch *dispatch = planner->dispatch;
    Gathering key = {.point = point, .slack = STAYING_SLACK};
    Gathering *gathering = g_hash_table_lookup(dispatch->gatherings, &key);
    if (!gathering) {
        g_hash_table_add(dispatch->gatherings, gathering = g_memdup2(&key, sizeof key));
    }
    dispatch->orders[id].gathering = gathering;
    float needed = GATHERING_SPREAD * radius * sqrtf((float)++gathering->count);
    if (needed <= gathering->slack)
        return gathering->slack;
    gathering->slack = SLACK_GROWTH * needed;
    for (guint other = 0; other < dispatch->id_count; other++) {
        if (dispatch->orders[other].gathering == gathering)
            thr_buffer_write(planner->tables[STOPS],
                             (dispatch->first_stop + other) * sizeof(Stop) + offsetof(Stop, slack),
                             sizeof(float), &gathering->slack);
    }
    return gathering->slack;
}

/* Writes the agent's own stop. `scattered` is the place in which its point was drawn, or NULL. */
static void send_stop(ThrPlanner *planner, guint id, Destination wanted, const ThrPlace *scattered,
                      float radius)
{
    ThrDispatch *dispatch = planner->dispatch;
    guint number = find_destination(planner, wanted);
    dispatch->orders[id].destination = 1 + number;
    Destination *found = &g_array_index(dispatch->destinations, Destination, number);
    found->users++;
    const ThrZone *zone = scattered ? scattered->zone : wanted.zone;
    Stop stop = {.point = wanted.point.at,
                 .layer = (short)wanted.point.layer,
                 .kind = wanted.zone ? STOP_AREA : STOP_POINT,
                 .route = found->route,
                 .first = zone ? (int)zone->first_edge : 0,
                 .count = zone ? (int)zone->edge_count : 0,
                 .slack = STAYING_SLACK};
    if (!wanted.zone)
        stop.slack =
            join_gathering(planner, id, scattered ? scattered->point : wanted.point, radius);
    thr_buffer_write(planner->tables[STOPS], (dispatch->first_stop + id) * sizeof stop, sizeof stop,
                     &stop);
}

static void send_journey(ThrPlanner *planner, guint id, int triangle, int flags, int stops)
{
    int stop = (int)(planner->dispatch->first_stop + id);
    Journey journey = {.stop = stop,
                       .end_stop = stop + stops,
                       .flags = flags,
                       .triangle = triangle,
                       .waypoint = WAYPOINT_UNKNOWN,
                       .place = thr_random_unit(id),
                       .nearest = G_MAXFLOAT,
                       .speed = planner->dispatch->orders[id].speed,
                       .held_by = -1};
    thr_buffer_write(planner->tables[JOURNEYS], id * sizeof journey, sizeof journey, &journey);
    thr_director_release(planner->director, id);
}

static void send_role(ThrPlanner *planner, guint id, ThrRole *role, ThrLayerPoint point,
                      float radius)
{
    ThrDispatch *dispatch = planner->dispatch;
    Journey *journey = &role->journey;
    if (role->needs_home) {
        const ThrRoadmap *roadmap = thr_world_roadmap(dispatch->places->world, radius);
        send_stop(planner, id, (Destination){.roadmap = roadmap, .point = point}, NULL, radius);
        journey->stop = journey->end_stop = (int)(dispatch->first_stop + id + 1);
        journey->flags |= JOURNEY_STAYS;
    }
    thr_buffer_write(planner->tables[JOURNEYS], id * sizeof *journey, sizeof *journey, journey);
    thr_director_enrol(planner->director, id, &role->behaviour);
}

gboolean thr_planner_admit(ThrPlanner *planner, guint id, const ThrNewcomer *newcomer,
                           ThrEntrant *entrant, GError **error)
{
    ThrDispatch *dispatch = planner->dispatch;
    ThrWorld *world = dispatch->places->world;
    ThrLayerPoint point;
    if (!thr_world_fit(world, newcomer->radius, newcomer->at, &point))
        return thr_control_fail(
            error, THR_CONTROL_UNREACHABLE,
            _("%s: no ground is wide enough for a body of that radius; lower it"),
            thr_world_scene(world)->file);
    ThrRole role;
    gboolean has_role = newcomer->group >= 0;
    if ((has_role &&
         !thr_archetypes_cast(dispatch->archetypes, newcomer, id, point, &role, error)) ||
        !thr_director_unseat(planner->director, id, error))
        return FALSE;
    let_go(dispatch, id);
    dispatch->orders[id].speed = newcomer->speed;
    if (has_role)
        send_role(planner, id, &role, point, newcomer->radius);
    else
        send_journey(planner, id, 0, 0, 0);
    thr_floor_follower_admit(planner->floors, id);
    *entrant = thr_entrant_of(world, id, point, newcomer->radius, newcomer->speed);
    entrant->columns[COLUMN_HEADING].real = newcomer->heading;
    return TRUE;
}

/* Returns whether the goal can be reached. `place` is for an area or a building. */
static gboolean describe_goal(ThrPlaces *places, const ThrTarget *goal, float radius,
                              ThrLayerPoint from, Destination *destination, ThrPlace **place)
{
    int region = thr_roadmap_region(destination->roadmap, from);
    if (goal->kind != THR_TARGET_POINT) {
        ThrTarget target = {goal->kind, .index = goal->index};
        *place = thr_places_find(places, &target, radius, region, from);
        destination->zone = (*place)->zone;
        return (*place)->reachable;
    }
    return thr_world_fit(places->world, radius, goal->point, &destination->point) &&
           thr_roadmap_leads_to(destination->roadmap, region,
                                thr_roadmap_region(destination->roadmap, destination->point));
}

/* Where an agent is, or will be once it is off its escalator. */
static ThrLayerPoint find_start(ThrWorld *world, const ThrRoadmap *roadmap, vec3s at)
{
    for (guint i = 0; i < roadmap->rides.count; i++) {
        const Escalator *escalator = &thr_world_escalators(world)[i];
        vec2s place = escalator_place(escalator, glms_vec2(at));
        if (place.x > -ESCALATOR_LANDING && place.x < escalator->length + ESCALATOR_LANDING &&
            fabsf(place.y) < escalator->width / 2 &&
            fabsf(at.z - escalator_height(escalator, place.x)) < FLOOR_GAP &&
            roadmap->rides.items[i].regions[1] != NO_REGION)
            return roadmap->rides.items[i].ends[1];
    }
    ThrLayerPoint point = thr_floor_plan_find(thr_world_floors(world), at);
    point.layer = MAX(point.layer, 0);
    return point;
}

gboolean thr_planner_set_goal(ThrPlanner *planner, guint id, vec3s at, float radius,
                              const ThrTarget *goal, ThrArrival arrival, GError **error)
{
    ThrDispatch *dispatch = planner->dispatch;
    ThrWorld *world = dispatch->places->world;
    Destination wanted = {thr_world_roadmap(world, radius)};
    ThrLayerPoint start = find_start(world, wanted.roadmap, at);
    ThrPlace *place = NULL;
    if (goal && !describe_goal(dispatch->places, goal, radius, start, &wanted, &place))
        return thr_control_fail(
            error, THR_CONTROL_UNREACHABLE,
            _("%s: agent %u cannot reach that goal; open a gap wider than its body, or "
              "choose another"),
            thr_world_scene(world)->file, id);
    let_go(dispatch, id);
    /* Those who stopped at its edge would keep the rest out. */
    gboolean scatters = place && arrival == THR_ARRIVAL_STAY;
    if (scatters) {
        wanted.zone = NULL;
        wanted.point = thr_places_scatter(dispatch->places, place, thr_hash_text(id, "goal"));
    }
    if (goal)
        send_stop(planner, id, wanted, scatters ? place : NULL, radius);
    send_journey(planner, id, thr_roadmap_locate(wanted.roadmap, start),
                 JOURNEY_NEW_GOAL | (arrival == THR_ARRIVAL_STAY ? JOURNEY_STAYS : 0),
                 goal != NULL);
    if (planner->drill)
        thr_drill_dismiss(planner->drill, id);
    planner->has_new_goals = TRUE;
    return TRUE;
}

void thr_planner_place_player(ThrPlanner *planner, guint player, float time,
                              const ThrPlayerMotion *motion)
{
    const ThrDispatch *dispatch = planner->dispatch;
    if (!planner->avoidance)
        planner->avoidance = thr_avoidance_new(planner->device, dispatch->places->world,
                                               dispatch->id_count, THR_PLAYER_COUNT, 0);
    thr_avoidance_place_player(planner->avoidance, player, time, motion);
}
