#include "sim/crowd/decide/places.h"

#include "base/random.h"
#include "kernels/world/journey.h"
#include "sim/crowd/populate/seat-plan.h"

#define MIN_REACH 0.15f /* metres beyond the body, for one too large for POINT_REACH */
#define DOOR_REACH 0.4f
#define GATHERING_GAP 0.2f /* metres between those who stay at one place */
#define HUDDLE_RADIUS 0.6f
#define HUDDLE_COVER 1.0f /* of that disc, by a square round each body */
#define GATHERING_GROWTH 1.25f
#define MAX_GROWTHS 24

static guint hash_place(gconstpointer key)
{
    const ThrPlace *place = key;
    guint32 bits[2];
    memcpy(bits, &place->target.point, sizeof bits);
    return thr_hash(thr_hash(bits[0] + place->region, bits[1]), place->target.index);
}

static gboolean same_place(gconstpointer first, gconstpointer second)
{
    const ThrPlace *a = first;
    const ThrPlace *b = second;
    return a->target.kind == b->target.kind && a->target.index == b->target.index &&
           a->target.point.x == b->target.point.x && a->target.point.y == b->target.point.y &&
           !islessgreater(a->target.point.z, b->target.point.z) &&
           !isnan(a->target.point.z) == !isnan(b->target.point.z) && a->radius == b->radius &&
           a->region == b->region;
}

static void free_place(gpointer data)
{
    ThrPlace *place = data;
    thr_patch_free(place->patch);
    g_free(place);
}

static void free_zone(gpointer data)
{
    ThrZone *zone = data;
    thr_shape_free(zone->shape);
    g_array_unref(zone->entrances);
    g_free(zone);
}

ThrPlaces *thr_places_new(ThrWorld *world)
{
    ThrPlaces *places = g_new0(ThrPlaces, 1);
    places->world = world;
    places->zones = g_ptr_array_new_with_free_func(free_zone);
    places->edges = g_array_new(FALSE, FALSE, sizeof(LayerSegment));
    places->places = g_hash_table_new_full(hash_place, same_place, free_place, NULL);
    places->zones_by_target = g_hash_table_new_full(hash_place, same_place, g_free, NULL);
    return places;
}

void thr_places_free(ThrPlaces *places)
{
    if (!places)
        return;
    g_hash_table_unref(places->places);
    g_hash_table_unref(places->zones_by_target);
    g_ptr_array_unref(places->zones);
    g_array_unref(places->edges);
    thr_seat_plan_free(places->seat_plan);
    g_free(places);
}

vec2s thr_target_centre(const ThrScene *scene, const ThrTarget *target)
{
    if (target->kind == THR_TARGET_POINT)
        return glms_vec2(target->point);
    gboolean is_area = target->kind == THR_TARGET_AREA;
    if (!is_area && !isnan(scene->buildings.items[target->index].door.x))
        return glms_vec2(scene->buildings.items[target->index].door);
    const ThrPoints *outline = is_area ? &scene->areas.items[target->index].outline
                                       : &scene->buildings.items[target->index].outline;
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < outline->count; i++)
        thr_box_widen(&box, outline->items[i]);
    return glms_vec2_lerp(box.from, box.to, 0.5f);
}

static const ThrZone *add_target_zone(ThrPlaces *places, const ThrTarget *target, float radius)
{
    ThrWorld *world = places->world;
    const ThrScene *scene = thr_world_scene(world);
    const ThrArea *area =
        target->kind == THR_TARGET_AREA ? &scene->areas.items[target->index] : NULL;
    const ThrBuilding *building = area ? NULL : &scene->buildings.items[target->index];
    ThrFloorHint hint = area ? THR_FLOOR_HINT(area, outline) : THR_FLOOR_HINT(building, outline);
    ThrLayerPoint door;
    if (building && !isnan(building->door.x)) {
        vec3s wanted = building->door;
        wanted.z = isnan(wanted.z) ? thr_floor_hint_height(hint, glms_vec2(wanted)) : wanted.z;
        if (thr_world_fit(world, radius, wanted, &door))
            return thr_places_add_zone(places, thr_shape_from_disc(door.at, DOOR_REACH),
                                       THR_FLOOR_NEAR(thr_world_point(world, door).z), radius);
    }
    g_autoptr(ThrShape) outline =
        area ? thr_shape_from_outline(&area->outline) : thr_shape_from_building(building);
    g_autoptr(ThrPatch) room = area ? thr_patch_new(world, outline, hint, radius) : NULL;
    if (room && room->area > 0)
        return thr_places_add_zone(places, g_steal_pointer(&outline), hint, radius);
    /* An area that nobody can stand in, such as a strip along a wall, is treated as a building. */
    return thr_places_add_zone(
        places, thr_shape_grow(outline, MAX(POINT_REACH, radius + MIN_REACH)), hint, radius);
}

/* Takes `lines`. */
static void append_on_layer(GArray *segments, GArray *lines, guint layer)
{
    for (guint i = 0; i < lines->len; i++)
        g_array_append_vals(segments,
                            &(LayerSegment){g_array_index(lines, ThrSegment, i), (int)layer}, 1);
    g_array_unref(lines);
}

static gboolean zone_holds(const ThrPlaces *places, const ThrZone *zone, ThrLayerPoint point)
{
    return zone->edge_count > 0 &&
           layer_encloses(&g_array_index(places->edges, LayerSegment, zone->first_edge),
                          (int)zone->edge_count, point.at, point.layer);
}

const ThrZone *thr_places_add_zone(ThrPlaces *places, ThrShape *shape, ThrFloorHint hint,
                                   float radius)
{
    ThrZone *zone = g_new(ThrZone, 1);
    *zone = (ThrZone){.shape = shape,
                      .hint = hint,
                      .first_edge = places->edges->len,
                      .entrances = g_array_new(FALSE, FALSE, sizeof(LayerSegment)),
                      .roadmap = thr_world_roadmap(places->world, radius),
                      .number = places->zones->len};
    g_autoptr(ThrLayeredShape) laid =
        thr_floor_plan_lay(thr_world_floors(places->world), shape, hint);
    for (guint layer = 0; layer < laid->count; layer++) {
        if (!laid->layers[layer])
            continue;
        append_on_layer(places->edges, thr_shape_edges(laid->layers[layer]), layer);
        append_on_layer(
            zone->entrances,
            thr_shape_edges_within(laid->layers[layer],
                                   thr_world_standing_room(places->world, radius, layer)),
            layer);
    }
    zone->edge_count = places->edges->len - zone->first_edge;
    /* It may also be entered off an escalator. */
    for (guint i = 0; i < zone->roadmap->rides.count; i++) {
        ThrLayerPoint exit = zone->roadmap->rides.items[i].ends[1];
        if (exit.layer != NO_LAYER && zone_holds(places, zone, exit))
            g_array_append_vals(zone->entrances, &(LayerSegment){{exit.at, exit.at}, exit.layer},
                                1);
    }
    g_ptr_array_add(places->zones, zone);
    return zone;
}

static const ThrZone *find_zone(ThrPlaces *places, const ThrPlace *place)
{
    ThrPlace key = {place->target, place->radius};
    const ThrZone *zone = g_hash_table_lookup(places->zones_by_target, &key);
    if (zone)
        return zone;
    zone = add_target_zone(places, &place->target, place->radius);
    g_hash_table_insert(places->zones_by_target, g_memdup2(&key, sizeof key), (gpointer)zone);
    return zone;
}

static ThrLayerPoint entrance_middle(const ThrZone *zone, guint index)
{
    LayerSegment entrance = g_array_index(zone->entrances, LayerSegment, index);
    return (ThrLayerPoint){glms_vec2_lerp(entrance.line.from, entrance.line.to, 0.5f),
                           entrance.layer};
}

static void resolve_zone(ThrPlaces *places, ThrPlace *place, ThrLayerPoint from)
{
    const ThrZone *zone = place->zone = find_zone(places, place);
    place->point = from;
    place->arrival_region = place->region;
    /* A region with no entrance is wholly inside the zone or wholly outside. */
    place->reachable = zone_holds(places, zone, from);
    for (int rides = 0; rides < 2; rides++) {
        for (guint i = 0; i < zone->entrances->len && !place->reachable; i++) {
            place->point = entrance_middle(zone, i);
            place->arrival_region = thr_roadmap_region(zone->roadmap, place->point);
            place->reachable =
                rides ? thr_roadmap_leads_to(zone->roadmap, place->region, place->arrival_region)
                      : place->arrival_region == place->region;
        }
    }
}

ThrPlace *thr_places_find(ThrPlaces *places, const ThrTarget *target, float radius, int region,
                          ThrLayerPoint from)
{
    ThrPlace key = {*target, radius, region};
    ThrPlace *place = g_hash_table_lookup(places->places, &key);
    if (place)
        return place;
    place = g_memdup2(&key, sizeof key);
    g_hash_table_add(places->places, place);
    if (target->kind != THR_TARGET_POINT) {
        resolve_zone(places, place, from);
        return place;
    }
    const ThrRoadmap *roadmap = thr_world_roadmap(places->world, radius);
    if (!thr_world_fit(places->world, radius, target->point, &place->point))
        place->point.layer = NO_LAYER;
    place->arrival_region = thr_roadmap_region(roadmap, place->point);
    place->reachable = place->point.layer != NO_LAYER &&
                       thr_roadmap_leads_to(roadmap, region, place->arrival_region);
    return place;
}

ThrBreak thr_places_find_break(ThrPlaces *places, const ThrPlace *place, ThrLayerPoint from)
{
    ThrLayerPoint goal = place->point;
    if (place->zone && place->zone->entrances->len == 0) {
        g_autoptr(ThrPatch) patch =
            thr_patch_new(places->world, place->zone->shape, place->zone->hint, 0);
        if (patch->area == 0)
            return (ThrBreak){THR_BREAK_NONE};
        goal = thr_patch_draw(patch, 0);
    }
    return thr_world_find_break(places->world, place->radius, from, goal);
}

static gboolean is_reached(int region, G_GNUC_UNUSED ThrLayerPoint point, gpointer place)
{
    return region == ((const ThrPlace *)place)->arrival_region;
}

static ThrPatch *reachable_patch(ThrPlaces *places, const ThrPlace *place, const ThrShape *shape)
{
    ThrFloorHint hint = place->zone
                            ? place->zone->hint
                            : THR_FLOOR_NEAR(thr_world_point(places->world, place->point).z);
    g_autoptr(ThrPatch) whole = thr_patch_new(places->world, shape, hint, place->radius);
    return thr_patch_filter(whole, is_reached, (gpointer)place);
}

ThrLayerPoint thr_places_scatter(ThrPlaces *places, ThrPlace *place, guint32 key)
{
    if (!place->patch)
        place->patch = reachable_patch(places, place, place->zone->shape);
    return place->patch->area > 0 ? thr_patch_draw(place->patch, key) : place->point;
}

ThrPatch *thr_places_gathering(ThrPlaces *places, const ThrPlace *place, guint count, float *depth)
{
    double needed = count * glm_pow2(2 * place->radius + GATHERING_GAP);
    /* A few huddle, so that all of them are at their point. */
    if (!place->zone &&
        count * glm_pow2(2 * place->radius) <= HUDDLE_COVER * G_PI * glm_pow2(HUDDLE_RADIUS))
        needed = MIN(needed, G_PI * glm_pow2(HUDDLE_RADIUS));
    *depth = place->zone ? 0 : sqrt(needed / G_PI);
    for (int growths = 0;; growths++) {
        g_autoptr(ThrShape) shape = place->zone ? thr_shape_grow(place->zone->shape, *depth)
                                                : thr_shape_from_disc(place->point.at, *depth);
        g_autoptr(ThrPatch) patch = reachable_patch(places, place, shape);
        if (place->target.kind == THR_TARGET_AREA || patch->area >= 0.9 * needed ||
            growths == MAX_GROWTHS)
            return g_steal_pointer(&patch);
        *depth = MAX(*depth * GATHERING_GROWTH, *depth + place->radius);
    }
}
