#include "sim/crowd/decide/sites.h"

#include "base/error.h"
#include "base/random.h"

#define FIRST_ROW 0.7f /* metres from a wall or a show to the bodies of its front row */
#define SPOT_GAP 0.35f /* between bodies, in a row and from row to row */
#define ROW_RANK 2.5f  /* see Spot.rank */
#define WINDOW_ROWS 2
#define DOOR_RANK 0.7f /* for each metre from a building's door */
#define MAX_RINGS 24
#define MAX_SPOTS 4096    /* of one site */
#define SMALL_SHOW 8.0f   /* metres across, up to which its middle is watched and not its edge */
#define ROAMING_ROOM 8.0f /* square metres to a spot, and metres of margin, for those who roam */
#define EVENT_TIMES 1e6f  /* as ThrOccupant.time, so that two events may use the same ground */

typedef struct {
    ThrSites *result;
    ThrWorld *world;
    const ThrScene *scene;
    GArray *edges;
    ThrSpots *taken;
    ThrOccupant occupant;
    ThrFloorHint hint; /* of the current site */
} Builder;

ThrTagged thr_tagged_place(const ThrScene *scene, guint index)
{
    if (index < scene->buildings.count) {
        const ThrBuilding *building = &scene->buildings.items[index];
        return (ThrTagged){.tags = &building->tags,
                           .outline = &building->outline,
                           .z = building->z,
                           .appeal = building->appeal,
                           .reach = building->reach};
    }
    const ThrArea *area = &scene->areas.items[index - scene->buildings.count];
    return (ThrTagged){.tags = &area->tags,
                       .outline = &area->outline,
                       .z = area->z,
                       .appeal = area->appeal,
                       .reach = area->reach};
}

gboolean thr_tags_include(const ThrNames *tags, const char *tag)
{
    for (guint i = 0; i < tags->count; i++) {
        if (g_ascii_strcasecmp(tags->items[i], tag) == 0)
            return TRUE;
    }
    return FALSE;
}

/* A wanderer with no interests likes every tag. */
static float weight_of(const ThrGroup *group, ThrTagged place)
{
    float interest = group->wander && group->interests.count == 0 && place.tags->count > 0;
    for (guint i = 0; i < group->interests.count; i++) {
        if (thr_tags_include(place.tags, group->interests.items[i].name))
            interest = MAX(interest, group->interests.items[i].weight);
    }
    return interest * place.appeal;
}

Site thr_site_outline(const ThrShape *shape, float reach, float range, GArray *edges)
{
    g_autoptr(GArray) own = thr_shape_edges(shape);
    ThrSegment box = thr_box_around(own);
    Site site = {.box = {glms_vec2_subs(box.from, range), glms_vec2_adds(box.to, range)},
                 .centre = glms_vec2_lerp(box.from, box.to, 0.5f),
                 .first_edge = edges->len,
                 .edge_count = own->len,
                 .reach = reach,
                 .lowest = -INFINITY,
                 .highest = INFINITY};
    for (guint i = 0; i < own->len; i++)
        g_array_append_vals(edges, &(LayerSegment){g_array_index(own, ThrSegment, i)}, 1);
    return site;
}

static int compare_by_hash(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer data)
{
    guint32 bits[2][2];
    memcpy(bits[0], &((const Spot *)a)->at, sizeof bits[0]);
    memcpy(bits[1], &((const Spot *)b)->at, sizeof bits[1]);
    guint32 first = thr_hash(bits[0][0], bits[0][1]);
    guint32 second = thr_hash(bits[1][0], bits[1][1]);
    return (first > second) - (first < second);
}

/* Adds a spot if it is free and has a view of the site. */
static void offer_spot(const Builder *builder, const Site *site, vec2s at, float rank)
{
    const ThrRoadmap *walls = thr_world_roadmap(builder->world, 0);
    vec2s gaze = site_nearest(site, (const LayerSegment *)builder->edges->data, at);
    ThrLayerPoint point =
        thr_floor_plan_find(thr_world_floors(builder->world),
                            (vec3s){{at.x, at.y, thr_floor_hint_height(builder->hint, at)}});
    if (!thr_roadmap_is_clear(walls, point, builder->occupant.radius + 0.1f) ||
        !thr_spots_is_free(builder->taken, builder->occupant, point) ||
        thr_roadmap_walk(walls, point,
                         plane_mul_add(gaze, plane_direction(gaze, at), FIRST_ROW / 2))
                .layer == NO_LAYER)
        return;
    if (site->kind == SITE_GATHER && plane_distance(gaze, site->centre) < SMALL_SHOW / 2)
        gaze = site->centre;
    else
        gaze = plane_mul_add(gaze, plane_direction(at, gaze), 1);
    thr_spots_take(builder->taken, builder->occupant, point);
    g_array_append_vals(builder->result->spots,
                        &(Spot){.at = at, .gaze = gaze, .rank = rank, .layer = point.layer}, 1);
}

/* One row round a shape, in no order, so that any few of its spots are all round it. */
static void add_row(const Builder *builder, const Site *site, const ThrShape *shape, int row)
{
    GArray *spots = builder->result->spots;
    float spacing = 2 * builder->occupant.radius + SPOT_GAP;
    g_autoptr(ThrShape) ring =
        thr_shape_surround(shape, FIRST_ROW + builder->occupant.radius + row * spacing);
    g_autoptr(GArray) edges = thr_shape_edges(ring);
    guint first = spots->len;
    float along = row % 2 * spacing / 2;
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        vec2s way = plane_direction(edge.from, edge.to);
        while (along < plane_distance(edge.from, edge.to)) {
            guint32 key = thr_hash(spots->len, i);
            vec2s at = plane_mul_add(plane_mul_add(edge.from, way, along), plane_left_perp(way),
                                     SPOT_GAP * (thr_random_unit(key) - 0.5f) * 0.7f);
            if (spots->len - site->first_spot < MAX_SPOTS)
                offer_spot(builder, site, at, row * ROW_RANK);
            along += spacing * (0.9f + 0.35f * thr_random_unit(key + 1));
        }
        along -= plane_distance(edge.from, edge.to);
    }
    if (spots->len > first)
        g_qsort_with_data(&g_array_index(spots, Spot, first), spots->len - first, sizeof(Spot),
                          compare_by_hash, NULL);
}

static void fill_area(const Builder *builder, const Site *site, const ThrShape *shape, float room)
{
    g_autoptr(ThrPatch) patch =
        thr_patch_new(builder->world, shape, builder->hint, builder->occupant.radius);
    guint count = CLAMP(patch->area / room, 1, MAX_SPOTS);
    g_autofree guint32 *keys = g_new(guint32, count);
    g_autofree ThrLayerPoint *points = g_new(ThrLayerPoint, count);
    for (guint i = 0; i < count; i++)
        keys[i] = thr_hash(builder->scene->seed, i);
    count = thr_spots_spread(builder->taken, builder->occupant, patch, keys, count, points);
    for (guint i = 0; i < count; i++)
        g_array_append_vals(
            builder->result->spots,
            &(Spot){.at = points[i].at, .gaze = site->centre, .layer = points[i].layer}, 1);
}

static void finish_site(const Builder *builder, Site site)
{
    site.spot_count = (int)builder->result->spots->len - site.first_spot;
    g_array_append_val(builder->result->sites, site);
}

/* Where floors are stacked, a site reaches only those on its own. */
static void limit_heights(const Builder *builder, Site *site, const ThrShape *shape, float range)
{
    if (!thr_world_is_stacked(builder->world))
        return;
    g_autoptr(ThrShape) reached = thr_shape_surround(shape, range);
    g_autoptr(ThrLayeredShape) laid =
        thr_floor_plan_lay(thr_world_floors(builder->world), reached, builder->hint);
    site->lowest = laid->low - FLOOR_GAP / 2;
    site->highest = laid->high + FLOOR_GAP / 2;
}

static void add_place(Builder *builder, guint index)
{
    ThrTagged place = thr_tagged_place(builder->scene, index);
    builder->hint = (ThrFloorHint){place.outline, place.z};
    g_autoptr(ThrShape) shape = thr_shape_from_outline(place.outline);
    Site site = thr_site_outline(shape, place.reach, PULL_RANGE * place.reach, builder->edges);
    GArray *spots = builder->result->spots;
    site.first_spot = spots->len;
    limit_heights(builder, &site, shape, PULL_RANGE * place.reach);
    site.kind = index < builder->scene->buildings.count ? SITE_BUILDING : SITE_AREA;
    if (site.kind == SITE_AREA)
        fill_area(builder, &site, shape, glm_pow2(2 * builder->occupant.radius + SPOT_GAP));
    for (int row = 0; row < WINDOW_ROWS && site.kind == SITE_BUILDING; row++)
        add_row(builder, &site, shape, row);
    vec2s door = site.kind == SITE_BUILDING ? glms_vec2(builder->scene->buildings.items[index].door)
                                            : VEC2(NAN, NAN);
    for (guint i = site.first_spot; i < spots->len && !isnan(door.x); i++)
        g_array_index(spots, Spot, i).rank +=
            DOOR_RANK * plane_distance(door, g_array_index(spots, Spot, i).at);
    finish_site(builder, site);
}

static void add_roaming_ground(Builder *builder, const ThrGroup *group)
{
    const ThrScene *scene = builder->scene;
    builder->hint = THR_FLOOR_NEAR(group->agents.count > 0 ? group->agents.items[0].at.z : NAN);
    if (group->from.index >= 0)
        builder->hint = THR_FLOOR_HINT(&scene->areas.items[group->from.index], outline);
    g_autoptr(ThrShape) area =
        group->from.index >= 0
            ? thr_shape_from_outline(&scene->areas.items[group->from.index].outline)
            : NULL;
    const ThrShape *home = area ? area : thr_world_ground(builder->world);
    g_autoptr(ThrShape) shape = thr_shape_grow(home, ROAMING_ROOM);
    Site site = thr_site_outline(shape, 1, 0, builder->edges);
    site.kind = SITE_GROUND;
    site.first_spot = builder->result->spots->len;
    double room = thr_shape_area(home) / thr_group_size(group) / 2;
    fill_area(builder, &site, shape, MIN(ROAMING_ROOM, MAX(room, 1)));
    finish_site(builder, site);
}

static void add_event(Builder builder, guint index)
{
    const ThrEvent *event = &builder.scene->events.items[index];
    g_autoptr(ThrShape) shape =
        thr_shape_from_outline(&builder.scene->areas.items[event->area.index].outline);
    Site site = thr_site_outline(shape, event->reach, event->reach, builder.edges);
    GArray *spots = builder.result->spots;
    builder.hint = THR_FLOOR_HINT(&builder.scene->areas.items[event->area.index], outline);
    limit_heights(&builder, &site, shape, event->reach + SAFE_MARGIN);
    site.kind = event->kind == THR_EVENT_FLEE ? SITE_FLEE : SITE_GATHER;
    site.first_spot = spots->len;
    site.start = event->start;
    site.end = isnan(event->end) ? INFINITY : event->end;
    site.chance = event->chance;
    builder.occupant.time = EVENT_TIMES + index;
    if (site.kind == SITE_FLEE)
        g_array_append_vals(spots, &(Spot){site.centre, site.centre}, 1);
    for (int row = 0; row < MAX_RINGS && site.kind == SITE_GATHER &&
                      spots->len - site.first_spot < 2 * builder.scene->agent_count;
         row++)
        add_row(&builder, &site, shape, row);
    finish_site(&builder, site);
}

static void report_unknown_tags(const ThrScene *scene, guint group, ThrReport *report)
{
    const ThrWeights *interests = &scene->groups.items[group].interests;
    for (guint i = 0; i < interests->count; i++) {
        gboolean known = interests->items[i].weight == 0;
        for (guint j = 0; j < scene->buildings.count + scene->areas.count && !known; j++)
            known = thr_tags_include(thr_tagged_place(scene, j).tags, interests->items[i].name);
        g_autofree char *place = g_strdup_printf("groups[%u].interests", group);
        if (!known)
            thr_report_add(report, THR_NOTE, place,
                           _("nothing is tagged \"%s\"; tag a building or an area with it"),
                           interests->items[i].name);
    }
}

/* Appends to `weights` those of each group for each place that it adds. */
static void add_places(Builder *builder, GArray *weights, ThrReport *report)
{
    const ThrScene *scene = builder->scene;
    guint groups = scene->groups.count;
    g_autofree float *row = g_new(float, groups);
    g_autofree gboolean *served = g_new0(gboolean, groups);
    for (guint i = 0; i < scene->buildings.count + scene->areas.count; i++) {
        gboolean wanted = FALSE;
        for (guint group = 0; group < groups; group++) {
            row[group] = weight_of(&scene->groups.items[group], thr_tagged_place(scene, i));
            served[group] |= row[group] > 0;
            wanted |= row[group] > 0;
        }
        if (wanted) {
            add_place(builder, i);
            g_array_append_vals(weights, row, groups);
        }
    }
    for (guint group = 0; group < groups; group++) {
        report_unknown_tags(scene, group, report);
        if (served[group] || !scene->groups.items[group].wander)
            continue;
        add_roaming_ground(builder, &scene->groups.items[group]);
        for (guint i = 0; i < groups; i++)
            row[i] = i == group;
        g_array_append_vals(weights, row, groups);
    }
}

float thr_usual_radius(const ThrScene *scene)
{
    const ThrGroup *largest = NULL;
    for (guint i = 0; i < scene->groups.count; i++) {
        if (!largest || thr_group_size(&scene->groups.items[i]) > thr_group_size(largest))
            largest = &scene->groups.items[i];
    }
    return largest ? largest->radius : 0.2f;
}

ThrSites *thr_sites_new(ThrPlaces *places, ThrSpots *taken, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(places->world);
    ThrSites *sites = g_new(ThrSites, 1);
    *sites =
        (ThrSites){g_array_new(FALSE, FALSE, sizeof(Site)), g_array_new(FALSE, FALSE, sizeof(Spot)),
                   g_array_new(FALSE, FALSE, sizeof(float))};
    Builder builder = {.result = sites,
                       .world = places->world,
                       .scene = scene,
                       .edges = places->edges,
                       .taken = taken,
                       .occupant = {thr_usual_radius(scene), THR_AT_THE_END}};
    g_autoptr(GArray) by_place = g_array_new(FALSE, FALSE, sizeof(float));
    add_places(&builder, by_place, report);
    sites->place_count = sites->sites->len;
    for (guint i = 0; i < by_place->len; i++) {
        guint index = i % sites->place_count * scene->groups.count + i / sites->place_count;
        g_array_append_val(sites->weights, g_array_index(by_place, float, index));
    }
    for (guint i = 0; i < scene->events.count; i++)
        add_event(builder, i);
    return sites;
}

void thr_sites_free(ThrSites *sites)
{
    if (!sites)
        return;
    g_array_unref(sites->sites);
    g_array_unref(sites->spots);
    g_array_unref(sites->weights);
    g_free(sites);
}
