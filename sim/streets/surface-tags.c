#include "sim/streets/surface-tags.h"

#include "sim/streets/osm-tags.h"

/* Metres; typical sizes, not measured. */
#define LANE_WIDTH 3.2
#define MIN_WIDTH 1.2 /* so that two can pass */
#define MAX_WIDTH 200
#define ONE_WAY_SHARE 0.7f

/* The first row that fits decides. */
typedef struct {
    const char *key, *values;
    ThrStreetLayer layer;
    float width;
} Meaning;

static const Meaning areas[] = {
    {"natural", "water", THR_LAYER_WATER},
    {"waterway", "riverbank dock", THR_LAYER_WATER},
    {"landuse", "reservoir basin", THR_LAYER_WATER},
    {"leisure", "swimming_pool", THR_LAYER_WATER},
    {"amenity", "fountain", THR_LAYER_WATER},
    {"man_made", "bridge pier", THR_LAYER_DECK},
    {"place", "square", THR_LAYER_PAVEMENT},
    {"railway", "platform", THR_LAYER_PAVEMENT},
    {"area:highway", "footway pedestrian path", THR_LAYER_PAVEMENT},
    {"amenity", "parking", THR_LAYER_LANE},
    {"natural", "scrub shrubbery wetland", THR_LAYER_PLANTING},
    {"landuse", "flowerbed", THR_LAYER_PLANTING},
    {"natural", "wood grassland heath", THR_LAYER_GREEN},
    {"landuse",
     "grass meadow forest village_green recreation_ground cemetery allotments orchard "
     "vineyard farmland greenfield",
     THR_LAYER_GREEN},
    {"leisure", "park garden pitch common dog_park golf_course", THR_LAYER_GREEN},
    {"landcover", "grass trees", THR_LAYER_GREEN},
    {NULL},
};

static const Meaning lines[] = {
    {"highway", "motorway trunk primary", THR_LAYER_ROAD, 10},
    {"highway", "secondary", THR_LAYER_ROAD, 8},
    {"highway", "tertiary", THR_LAYER_ROAD, 7},
    {"highway",
     "residential unclassified road busway motorway_link trunk_link primary_link "
     "secondary_link tertiary_link",
     THR_LAYER_ROAD, 6},
    {"highway", "living_street", THR_LAYER_LANE, 5},
    {"highway", "service track", THR_LAYER_LANE, 3.5f},
    {"highway", "cycleway", THR_LAYER_LANE, 2},
    {"highway", "pedestrian", THR_LAYER_PAVEMENT, 5},
    {"highway", "footway path bridleway platform", THR_LAYER_PAVEMENT, 2.5f},
    {"highway", "steps", THR_LAYER_STEPS, 2.5f},
    {"railway", "platform", THR_LAYER_PAVEMENT, 3},
    {"man_made", "pier", THR_LAYER_DECK, 3},
    {"railway", "rail light_rail subway narrow_gauge", THR_LAYER_RAIL, 5},
    {"waterway", "river canal", THR_LAYER_STREAM, 8},
    {"waterway", "stream", THR_LAYER_STREAM, 2},
    {"waterway", "ditch drain", THR_LAYER_STREAM, 1},
    {NULL},
};

ThrSurfaceKind thr_layer_kind(ThrStreetLayer layer)
{
    static const ThrSurfaceKind kinds[THR_LAYER_OTHER_LEVEL + 1] = {
        [THR_LAYER_GREEN] = THR_GROUND_GREEN,       [THR_LAYER_PLANTING] = THR_GROUND_GREEN,
        [THR_LAYER_STREAM] = THR_GROUND_WATER,      [THR_LAYER_RAIL] = THR_GROUND_RAIL,
        [THR_LAYER_LANE] = THR_GROUND_LANE,         [THR_LAYER_PAVEMENT] = THR_GROUND_PAVEMENT,
        [THR_LAYER_STEPS] = THR_GROUND_STEPS,       [THR_LAYER_WATER] = THR_GROUND_WATER,
        [THR_LAYER_DECK] = THR_GROUND_BRIDGE,       [THR_LAYER_ROAD] = THR_GROUND_ROAD,
        [THR_LAYER_CROSSING] = THR_GROUND_CROSSING, [THR_LAYER_FOOTBRIDGE] = THR_GROUND_BRIDGE,
        [THR_LAYER_PASSAGE] = THR_GROUND_PASSAGE,
    };
    return kinds[layer];
}

static const Meaning *find_meaning(const Meaning *table, GHashTable *osm_tags)
{
    while (table->key && !thr_osm_is(osm_tags, table->key, table->values))
        table++;
    return table;
}

gboolean thr_osm_is_bridge(GHashTable *osm_tags)
{
    return thr_osm_has(osm_tags, "bridge") || thr_osm_has(osm_tags, "ford");
}

gboolean thr_osm_is_motorway(GHashTable *osm_tags)
{
    return thr_osm_is(osm_tags, "highway", "motorway motorway_link") ||
           thr_osm_has(osm_tags, "motorroad");
}

gboolean thr_osm_has_sidewalks(GHashTable *osm_tags)
{
    return !thr_osm_is_motorway(osm_tags) &&
           !thr_osm_is(osm_tags, "sidewalk", "no none separate") &&
           !thr_osm_is(osm_tags, "sidewalk:both", "no separate");
}

gboolean thr_osm_is_crossing(GHashTable *osm_tags)
{
    return !thr_osm_is(osm_tags, "crossing", "no") &&
           (thr_osm_is(osm_tags, "highway", "crossing") ||
            thr_osm_is(osm_tags, "footway", "crossing") ||
            thr_osm_is(osm_tags, "path", "crossing") ||
            (thr_osm_is(osm_tags, "highway", "traffic_signals footway path") &&
             thr_osm_has(osm_tags, "crossing")));
}

gboolean thr_osm_is_marked_crossing(GHashTable *osm_tags)
{
    return thr_osm_is_crossing(osm_tags) &&
           !thr_osm_is(osm_tags, "crossing", "unmarked informal") &&
           !thr_osm_is(osm_tags, "crossing:markings", "no");
}

static gboolean is_off_the_ground(GHashTable *osm_tags)
{
    return thr_osm_is(osm_tags, "location", "underground roof rooftop indoor") ||
           thr_osm_is(osm_tags, "parking", "underground rooftop multi-storey") ||
           thr_osm_has(osm_tags, "indoor") ||
           (thr_osm_number(osm_tags, "level") != 0 && !thr_osm_is(osm_tags, "level", "0") &&
            !thr_osm_is_bridge(osm_tags));
}

/* What a way on foot or a lane is, given where it runs. */
static ThrStreetLayer place_way(GHashTable *osm_tags, ThrStreetLayer layer)
{
    gboolean is_covered = thr_osm_has(osm_tags, "tunnel") || thr_osm_has(osm_tags, "covered");
    if (is_covered && thr_osm_number(osm_tags, "layer") == 0)
        return THR_LAYER_PASSAGE;
    /* An underpass is brought up to the ground, or the two sides of a railway would be cut off. */
    if (thr_osm_has(osm_tags, "tunnel") && layer != THR_LAYER_PAVEMENT)
        return THR_LAYER_OTHER_LEVEL;
    return thr_osm_is_bridge(osm_tags) ? THR_LAYER_FOOTBRIDGE : layer;
}

static ThrStreetLayer place_line(GHashTable *osm_tags, ThrStreetLayer layer)
{
    gboolean is_way = layer == THR_LAYER_ROAD || layer == THR_LAYER_LANE ||
                      layer == THR_LAYER_PAVEMENT || layer == THR_LAYER_STEPS;
    if (is_way && thr_osm_is(osm_tags, "tunnel", "building_passage") &&
        thr_osm_number(osm_tags, "level") == 0)
        return THR_LAYER_PASSAGE;
    if (is_off_the_ground(osm_tags))
        return THR_LAYER_OTHER_LEVEL;
    if (is_way && layer != THR_LAYER_ROAD)
        return place_way(osm_tags, layer);
    gboolean is_viaduct =
        thr_osm_is_bridge(osm_tags) && (layer == THR_LAYER_RAIL || thr_osm_is_motorway(osm_tags));
    return thr_osm_has(osm_tags, "tunnel") || is_viaduct ? THR_LAYER_OTHER_LEVEL : layer;
}

ThrStreetLayer thr_osm_line_layer(GHashTable *osm_tags, float *width)
{
    const Meaning *meaning = find_meaning(lines, osm_tags);
    if (!meaning->key)
        return THR_LAYER_NONE;
    double given = MAX(thr_osm_number(osm_tags, "width"), thr_osm_number(osm_tags, "est_width"));
    double lanes = meaning->layer == THR_LAYER_ROAD ? thr_osm_number(osm_tags, "lanes") : 0;
    gboolean is_one_way = meaning->layer == THR_LAYER_ROAD && thr_osm_has(osm_tags, "oneway");
    double usual = lanes >= 2 ? lanes * LANE_WIDTH
                              : meaning->width * (is_one_way || lanes > 0 ? ONE_WAY_SHARE : 1);
    *width = CLAMP(given > 0 ? given : usual, MIN_WIDTH, MAX_WIDTH);
    gboolean is_shared_path = thr_osm_is(osm_tags, "highway", "cycleway") &&
                              thr_osm_is(osm_tags, "foot", "yes designated");
    return place_line(osm_tags, is_shared_path ? THR_LAYER_PAVEMENT : meaning->layer);
}

ThrStreetLayer thr_osm_area_layer(GHashTable *osm_tags, gboolean has_line)
{
    if (thr_osm_is(osm_tags, "area", "no") || thr_osm_has(osm_tags, "building"))
        return THR_LAYER_NONE;
    ThrStreetLayer layer = find_meaning(areas, osm_tags)->layer;
    if (layer != THR_LAYER_NONE && !thr_osm_has(osm_tags, "highway"))
        return is_off_the_ground(osm_tags) || thr_osm_has(osm_tags, "tunnel")
                   ? THR_LAYER_OTHER_LEVEL
                   : layer;
    if (!thr_osm_has(osm_tags, "highway") || (has_line && !thr_osm_has(osm_tags, "area")))
        return THR_LAYER_NONE;
    float width = 0;
    layer = thr_osm_line_layer(osm_tags, &width);
    /* Crossings are laid over a centre line, which an area lacks. */
    return layer == THR_LAYER_ROAD ? THR_LAYER_LANE : layer;
}
