#include "sim/streets/osm-tags.h"

#include <math.h>

/* Metres; typical sizes, not measured. */
#define FLOOR_HEIGHT 3.2
#define PARAPET 0.5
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

static gboolean has_word(const char *words, const char *word, gsize length)
{
    for (; *words; words += strspn(words, " ")) {
        gsize own = strcspn(words, " ");
        if (own == length && g_ascii_strncasecmp(words, word, length) == 0)
            return TRUE;
        words += own;
    }
    return FALSE;
}

gboolean thr_osm_is(GHashTable *osm_tags, const char *key, const char *words)
{
    const char *value = g_hash_table_lookup(osm_tags, key);
    if (!value || !words)
        return value != NULL;
    for (; *value; value += strcspn(value, ";")) {
        value += strspn(value, "; ");
        if (has_word(words, value, strcspn(value, "; ")))
            return TRUE;
    }
    return FALSE;
}

gboolean thr_osm_has(GHashTable *osm_tags, const char *key)
{
    return thr_osm_is(osm_tags, key, NULL) && !thr_osm_is(osm_tags, key, "no");
}

guint thr_osm_scene_tags(GHashTable *osm_tags)
{
    guint tags = 0;
    const char *decided = "";
    for (guint i = 0; i < G_N_ELEMENTS(meanings); i++) {
        if (!g_str_equal(meanings[i].key, decided) &&
            thr_osm_is(osm_tags, meanings[i].key, meanings[i].values)) {
            tags |= meanings[i].tag;
            decided = meanings[i].key;
        }
    }
    return tags;
}

double thr_osm_number(GHashTable *osm_tags, const char *key)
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

static gboolean has_walls(GHashTable *osm_tags, const char *key)
{
    gboolean below = thr_osm_is(osm_tags, "location", "underground") ||
                     (thr_osm_number(osm_tags, "layer") < 0 &&
                      thr_osm_number(osm_tags, "building:levels") <= 0 &&
                      thr_osm_number(osm_tags, "height") <= 0);
    return thr_osm_has(osm_tags, key) && !below &&
           (thr_osm_min_height(osm_tags) > 0 ||
            !thr_osm_is(osm_tags, key, "roof carport canopy bridge balcony steps stairs"));
}

gboolean thr_osm_is_building(GHashTable *osm_tags)
{
    return has_walls(osm_tags, "building");
}

gboolean thr_osm_is_building_part(GHashTable *osm_tags)
{
    return has_walls(osm_tags, "building:part");
}

float thr_osm_min_height(GHashTable *osm_tags)
{
    double height = MAX(thr_osm_number(osm_tags, "min_height"),
                        thr_osm_number(osm_tags, "building:min_height"));
    return CLAMP(height > 0 ? height
                            : thr_osm_number(osm_tags, "building:min_level") * FLOOR_HEIGHT,
                 0, MAX_HEIGHT);
}

float thr_osm_height(GHashTable *osm_tags, gboolean *guessed)
{
    double height =
        MAX(thr_osm_number(osm_tags, "height"), thr_osm_number(osm_tags, "building:height"));
    double floors =
        MAX(thr_osm_number(osm_tags, "building:levels"), thr_osm_number(osm_tags, "levels"));
    *guessed = height <= 0 && floors <= 0;
    if (*guessed) {
        floors =
            thr_osm_is(osm_tags, "building", "garage garages shed hut kiosk service toilets") ? 1
            : thr_osm_is(osm_tags, "building", "house detached semidetached_house terrace retail")
                ? 2
                : 4;
    }
    return CLAMP(height > 0 ? height : floors * FLOOR_HEIGHT + PARAPET, 0.5, MAX_HEIGHT);
}
