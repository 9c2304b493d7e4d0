#include "sim/streets/labels.h"

#include <math.h>

/* Metres. */
#define FLOOR_HEIGHT 3.2
#define PARAPET 0.5
#define HEADROOM 2.2
#define TALLEST 900
#define FOOT 0.3048

enum {
    DINING = 1,
    SHOPPING = 2,
    ENTERTAINMENT = 4,
    OTHER = 8
};

const char *const thr_street_tags[] = {"dining", "shopping", "entertainment", "other"};

/* The first row that fits a key decides. Values are parted by spaces, and NULL fits any. */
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

/* Whether any of a label's values, which semicolons part, is one of the words. */
static gboolean is_one_of(GHashTable *labels, const char *key, const char *words)
{
    const char *value = g_hash_table_lookup(labels, key);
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

guint thr_labels_tags(GHashTable *labels)
{
    guint tags = 0;
    const char *decided = "";
    for (guint i = 0; i < G_N_ELEMENTS(meanings); i++) {
        if (!g_str_equal(meanings[i].key, decided) &&
            is_one_of(labels, meanings[i].key, meanings[i].values)) {
            tags |= meanings[i].tag;
            decided = meanings[i].key;
        }
    }
    return tags;
}

/* Such as 12, "12,5 m", "40 ft" or 39'4". 0 where there is no number. */
static double measure(GHashTable *labels, const char *key)
{
    const char *value = g_hash_table_lookup(labels, key);
    g_autofree char *text = g_strdelimit(g_strdup(value ? value : ""), ",", '.');
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);
    unit += strspn(unit, " ");
    if (*unit == '\'')
        number += g_ascii_strtod(unit + 1, NULL) / 12;
    return !isfinite(number) ? 0 : *unit == '\'' || *unit == 'f' ? number * FOOT : number;
}

gboolean thr_labels_block_the_way(GHashTable *labels)
{
    gboolean below = is_one_of(labels, "location", "underground") ||
                     (measure(labels, "layer") < 0 && measure(labels, "building:levels") <= 0 &&
                      measure(labels, "height") <= 0);
    gboolean above =
        measure(labels, "min_height") >= HEADROOM || measure(labels, "building:min_level") >= 1;
    return is_one_of(labels, "building", NULL) && !below && !above &&
           !is_one_of(labels, "building", "no roof carport canopy bridge");
}

float thr_labels_height(GHashTable *labels, gboolean *guessed)
{
    double height = MAX(measure(labels, "height"), measure(labels, "building:height"));
    double floors = MAX(measure(labels, "building:levels"), measure(labels, "levels"));
    *guessed = height <= 0 && floors <= 0;
    if (*guessed) {
        floors = is_one_of(labels, "building", "garage garages shed hut kiosk service toilets") ? 1
                 : is_one_of(labels, "building", "house detached semidetached_house terrace retail")
                     ? 2
                     : 4;
    }
    return CLAMP(height > 0 ? height : floors * FLOOR_HEIGHT + PARAPET, 0.5, TALLEST);
}
