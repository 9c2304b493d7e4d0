#include "sim/crowd/decide/places.h"

#include "base/random.h"
#include "kernels/world/journey.h"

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
           a->radius == b->radius && a->region == b->region;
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
    ThrPlaces *places = g_new(ThrPlaces, 1);
    places->world = world;
    places->zones = g_ptr_array_new_with_free_func(free_zone);
    places->edges = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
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
    g_free(places);
}

vec2s thr_target_centre(const ThrScene *scene, const ThrTarget *target)
{
    if (target->kind == THR_TARGET_POINT)
        return target->point;
    gboolean is_area = target->kind == THR_TARGET_AREA;
    if (!is_area && !isnan(scene->buildings.items[target->index].door.x))
        return scene->buildings.items[target->index].door;
    const ThrPoints *outline = is_area ? &scene->areas.items[target->index].outline
                                       : &scene->buildings.items[target->index].outline;
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < outline->count; i++)
        thr_box_widen(&box, outline->items[i]);
    return glms_vec2_lerp(box.from, box.to, 0.5f);
}

static ThrShape *zone_shape(ThrWorld *world, const ThrTarget *target, float radius)
{
    const ThrScene *scene = thr_world_scene(world);
    gboolean is_area = target->kind == THR_TARGET_AREA;
    const ThrBuilding *building = is_area ? NULL : &scene->buildings.items[target->index];
    vec2s door = building ? building->door : VEC2(NAN, NAN);
    if (!isnan(door.x) && thr_world_fit(world, radius, &door))
        return thr_shape_from_disc(door, DOOR_REACH);
    g_autoptr(ThrShape) outline =
        is_area ? thr_shape_from_outline(&scene->areas.items[target->index].outline)
                : thr_shape_from_building(building);
    if (is_area) {
        g_autoptr(ThrShape) room =
            thr_shape_intersect(outline, thr_world_standing_room(world, radius));
        if (thr_shape_area(room) > 0)
            return g_steal_pointer(&outline);
    }
    /* An area that nobody can stand in, such as a strip along a wall, is treated as a building. */
    return thr_shape_grow(outline, MAX(POINT_REACH, radius + MIN_REACH));
}

const ThrZone *thr_places_add_zone(ThrPlaces *places, ThrShape *shape, float radius)
{
    ThrZone *zone = g_new(ThrZone, 1);
    zone->shape = shape;
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    zone->first_edge = places->edges->len;
    zone->edge_count = edges->len;
    g_array_append_vals(places->edges, edges->data, edges->len);
    zone->entrances = thr_shape_edges_within(shape, thr_world_standing_room(places->world, radius));
    zone->roadmap = thr_world_roadmap(places->world, radius);
    zone->number = places->zones->len;
    g_ptr_array_add(places->zones, zone);
    return zone;
}

static const ThrZone *find_zone(ThrPlaces *places, const ThrPlace *place)
{
    ThrPlace key = {place->target, place->radius};
    const ThrZone *zone = g_hash_table_lookup(places->zones_by_target, &key);
    if (zone)
        return zone;
    zone = thr_places_add_zone(places, zone_shape(places->world, &place->target, place->radius),
                               place->radius);
    g_hash_table_insert(places->zones_by_target, g_memdup2(&key, sizeof key), (gpointer)zone);
    return zone;
}

static void resolve_zone(ThrPlaces *places, ThrPlace *place, vec2s from)
{
    const ThrZone *zone = place->zone = find_zone(places, place);
    place->point = from;
    /* A region with no entrance is wholly inside the zone or wholly outside. */
    place->reachable = zone->edge_count > 0 &&
                       plane_encloses(&g_array_index(places->edges, ThrSegment, zone->first_edge),
                                      zone->edge_count, from);
    for (guint i = 0; i < zone->entrances->len && !place->reachable; i++) {
        ThrSegment entrance = g_array_index(zone->entrances, ThrSegment, i);
        place->point = glms_vec2_lerp(entrance.from, entrance.to, 0.5f);
        place->reachable = thr_roadmap_region(zone->roadmap, place->point) == place->region;
    }
}

ThrPlace *thr_places_find(ThrPlaces *places, const ThrTarget *target, float radius, int region,
                          vec2s from)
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
    place->point = target->point;
    place->reachable =
        thr_world_fit(places->world, radius, &place->point) &&
        thr_roadmap_region(thr_world_roadmap(places->world, radius), place->point) == region;
    return place;
}

static gboolean is_own_region(int region, G_GNUC_UNUSED vec2s point, gpointer place)
{
    return region == ((const ThrPlace *)place)->region;
}

static ThrPatch *reachable_patch(ThrPlaces *places, const ThrPlace *place, const ThrShape *shape)
{
    g_autoptr(ThrPatch) whole = thr_patch_new(places->world, shape, place->radius);
    return thr_patch_filter(whole, is_own_region, (gpointer)place);
}

vec2s thr_places_scatter(ThrPlaces *places, ThrPlace *place, guint32 key)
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
                                                : thr_shape_from_disc(place->point, *depth);
        g_autoptr(ThrPatch) patch = reachable_patch(places, place, shape);
        if (place->target.kind == THR_TARGET_AREA || patch->area >= 0.9 * needed ||
            growths == MAX_GROWTHS)
            return g_steal_pointer(&patch);
        *depth = MAX(*depth * GATHERING_GROWTH, *depth + place->radius);
    }
}
