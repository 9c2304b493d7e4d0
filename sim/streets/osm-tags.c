#include "sim/streets/osm-tags.h"

#include <math.h>

/* Metres; typical sizes, not measured. */
#define FLOOR_HEIGHT 3.2
#define PARAPET 0.5
#define HEADROOM 2.2
#define MAX_HEIGHT 900

#define METRES_PER_FOOT 0.3048

enum {
    DINING = 1,
    SHOPPING = 2,
    ENTERTAINMENT = 4,
    OTHER = 8
};

const char *const thr_street_tags[] = {"dining", "shopping", "entertainment", "other"};

/* The first row that fits a key decides. Values are separated by spaces, and NULL fits any. */
static const struct {
    const char *key, *values;
    guint tag;
} meanings[] = {
    {"amenity", "restaurant cafe fast_food bar pub biergarten food_court ice_cream canteen",
     DINING},
    {"amenity", "marketplace pharmacy", SHOPPING},
    {"amenity", "cinema theatre nightclub arts_centre casino events_venue music_venue planetarium",
     ENTERTAINMENT},
    {"amenity",
     "no parking parking_entrance parking_space bicycle_parking motorcycle_parking bench recycling "
     "waste_basket waste_disposal vending_machine post_box telephone shelter charging_station "
     "clock",
     0},
    {"amenity", NULL, OTHER},
    {"shop", "no vacant", 0},
    {"shop", NULL, SHOPPING},
    {"tourism", "museum gallery attraction zoo aquarium theme_park artwork viewpoint",
     ENTERTAINMENT},
    {"tourism", "no", 0},
    {"tourism", NULL, OTHER},
    {"leisure", "no picnic_table", 0},
    {"leisure", "outdoor_seating", DINING},
    {"leisure", NULL, ENTERTAINMENT},
};

/* True if any of the key's semicolon-separated values is one of `words`. */
static gboolean is_one_of(GHashTable *osm_tags, const char *key, const char *words)
{
    const char *value = g_hash_table_lookup(osm_tags, key);
    if (!value || !words)
        return value != NULL;
    g_autofree char *lower = g_ascii_strdown(value, -1);
    g_auto(GStrv) values = g_strsplit(lower, ";", -1);
    g_auto(GStrv) wanted = g_strsplit(words, " ", -1);
    for (char **each = values; *each; each++) {
        if (g_strv_contains((const char *const *)wanted, g_strstrip(*each)))
            return TRUE;
    }
    return FALSE;
}

guint thr_osm_scene_tags(GHashTable *osm_tags)
{
    guint tags = 0;
    const char *decided = "";
    for (guint i = 0; i < G_N_ELEMENTS(meanings); i++) {
        if (!g_str_equal(meanings[i].key, decided) &&
            is_one_of(osm_tags, meanings[i].key, meanings[i].values)) {
            tags |= meanings[i].tag;
            decided = meanings[i].key;
        }
    }
    return tags;
}

/* Reads a value such as 12, "12,5 m", "40 ft" or 39'4". 0 where there is no number. */
static double parse_number(GHashTable *osm_tags, const char *key)
{
    const char *value = g_hash_table_lookup(osm_tags, key);
    g_autofree char *text = g_strdelimit(g_strdup(value ? value : ""), ",", '.');
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);
    unit += strspn(unit, " ");
    if (*unit == '\'')
        number += g_ascii_strtod(unit + 1, NULL) / 12;
    return !isfinite(number)               ? 0
           : *unit == '\'' || *unit == 'f' ? number * METRES_PER_FOOT
                                           : number;
}

gboolean thr_osm_is_solid_building(GHashTable *osm_tags)
{
    gboolean below =
        is_one_of(osm_tags, "location", "underground") ||
        (parse_number(osm_tags, "layer") < 0 && parse_number(osm_tags, "building:levels") <= 0 &&
         parse_number(osm_tags, "height") <= 0);
    gboolean above = parse_number(osm_tags, "min_height") >= HEADROOM ||
                     parse_number(osm_tags, "building:min_level") >= 1;
    return is_one_of(osm_tags, "building", NULL) && !below && !above &&
           !is_one_of(osm_tags, "building", "no roof carport canopy bridge");
}

float thr_osm_height(GHashTable *osm_tags, gboolean *guessed)
{
    double height =
        MAX(parse_number(osm_tags, "height"), parse_number(osm_tags, "building:height"));
    double floors =
        MAX(parse_number(osm_tags, "building:levels"), parse_number(osm_tags, "levels"));
    *guessed = height <= 0 && floors <= 0;
    if (*guessed) {
        floors =
            is_one_of(osm_tags, "building", "garage garages shed hut kiosk service toilets") ? 1
            : is_one_of(osm_tags, "building", "house detached semidetached_house terrace retail")
                ? 2
                : 4;
    }
    return CLAMP(height > 0 ? height : floors * FLOOR_HEIGHT + PARAPET, 0.5, MAX_HEIGHT);
}
