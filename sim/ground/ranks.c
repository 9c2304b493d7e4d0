/* Chooses the default floor over each spot, which is where a place without a height lies. Stored
 * scenes depend on this choice.
 *
 * Regions that are small beside the largest are the tops of walls and tables, and the insides of
 * solid things. The rest claim their columns in turn. */
#include "sim/ground/heightfield.h"

#define STOREY 1.0f        /* metres */
#define MIN_REGION 0.3f    /* of the largest */
#define RIVAL_REGION 0.5f  /* of the largest: of such regions the lowest wins, as over its roof */
#define MIN_PIECE_SHARE 10 /* a piece under this part of the largest region claims nothing */

typedef struct {
    ThrSpanPlace lowest;
    guint size;
    float storey; /* the level of its lowest span, roughly */
    gboolean is_rival;
} Region;

typedef enum {
    UNSEEN,
    IN_REGION,
    SETTLED,
} Progress;

typedef struct {
    ThrFloors *floors;
    guint8 *progress; /* for each span */
    guint8 *claimed;  /* for each column */
} Claims;

static int compare_regions(gconstpointer first, gconstpointer second)
{
    const Region *a = first;
    const Region *b = second;
    if (a->is_rival != b->is_rival)
        return b->is_rival - a->is_rival;
    if (a->is_rival && a->storey != b->storey)
        return a->storey < b->storey ? -1 : 1;
    return (b->size > a->size) - (b->size < a->size);
}

/* The regions in the order in which they claim. */
static GArray *order_regions(ThrFloors *floors, guint *largest)
{
    g_autoptr(GArray) sizes = thr_regions_label(floors);
    GArray *regions = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Region)), sizes->len);
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
            Region *region = &g_array_index(regions, Region, floors->spans[i].region);
            if (region->size++ == 0 ||
                floors->spans[i].top < floors->spans[region->lowest.span].top)
                region->lowest = (ThrSpanPlace){i, column};
        }
    }
    /* A floor that looks down is mostly the underside of something, unless there is no other. */
    *largest = 0;
    for (guint i = 0; i < sizes->len; i++)
        *largest = MAX(*largest, g_array_index(sizes, guint, i));
    gboolean all_flipped = *largest == 0;
    for (guint i = 0; i < regions->len; i++) {
        Region *region = &g_array_index(regions, Region, i);
        region->size = all_flipped ? region->size : g_array_index(sizes, guint, i);
        *largest = MAX(*largest, region->size);
    }
    for (guint i = 0; i < regions->len; i++) {
        Region *region = &g_array_index(regions, Region, i);
        region->storey = roundf(floors->spans[region->lowest.span].top / STOREY);
        region->is_rival = region->size >= RIVAL_REGION * *largest;
    }
    g_array_sort(regions, compare_regions);
    return regions;
}

static gboolean enter_region(ThrSpanPlace place, gpointer data)
{
    const Claims *claims = data;
    if (claims->progress[place.span] != UNSEEN)
        return FALSE;
    claims->progress[place.span] = IN_REGION;
    claims->floors->spans[place.span].rank = THR_FLOOR_LARGE;
    return TRUE;
}

static gboolean claim_column(ThrSpanPlace place, gpointer data)
{
    const Claims *claims = data;
    if (claims->progress[place.span] != IN_REGION || claims->claimed[place.column])
        return FALSE;
    claims->progress[place.span] = SETTLED;
    claims->claimed[place.column] = TRUE;
    return TRUE;
}

/* Where a region lies over itself, as at a bridge, the lower floor has the column. What is left may
 * fall apart, so each piece that is large enough is flooded from a start of its own. */
static void claim_region(Claims *claims, ThrSpanPlace lowest, guint min_size)
{
    ThrFloors *floors = claims->floors;
    g_autoptr(GArray) region = g_array_new(FALSE, FALSE, sizeof(ThrSpanPlace));
    g_autoptr(GArray) piece = g_array_new(FALSE, FALSE, sizeof(ThrSpanPlace));
    enter_region(lowest, claims);
    g_array_append_val(region, lowest);
    thr_floors_flood(floors, region, enter_region, claims);
    const ThrSpanPlace *places = (const ThrSpanPlace *)region->data;
    for (guint i = 0; i < region->len; i++) {
        for (guint below = floors->firsts[places[i].column]; below < places[i].span; below++) {
            if (floors->spans[below].region == floors->spans[places[i].span].region)
                claims->progress[places[i].span] = SETTLED;
        }
    }
    for (guint i = 0; i < region->len; i++) {
        if (!claim_column(places[i], claims))
            continue;
        g_array_append_val(g_array_set_size(piece, 0), places[i]);
        thr_floors_flood(floors, piece, claim_column, claims);
        for (guint j = 0; j < piece->len; j++) {
            ThrSpanPlace place = g_array_index(piece, ThrSpanPlace, j);
            if (piece->len >= min_size)
                floors->spans[place.span].rank = THR_FLOOR_DEFAULT;
            else
                claims->claimed[place.column] = FALSE;
        }
    }
}

void thr_ranks_assign(ThrFloors *floors)
{
    guint count = thr_floors_span_count(floors);
    for (guint i = 0; i < count; i++)
        floors->spans[i].rank =
            floors->spans[i].flags & THR_SPAN_INSIDE ? THR_FLOOR_INSIDE : THR_FLOOR_SMALL;
    guint largest;
    g_autoptr(GArray) regions = order_regions(floors, &largest);
    g_autofree guint8 *progress = g_new0(guint8, count);
    g_autofree guint8 *claimed = g_new0(guint8, thr_raster_size(floors->raster));
    Claims claims = {floors, progress, claimed};
    /* In a tower of many storeys, even the lowest is a small part of its region. */
    guint columns = 0;
    for (guint column = 0; column < thr_raster_size(floors->raster); column++)
        columns += floors->firsts[column + 1] > floors->firsts[column];
    for (guint i = 0; i < regions->len; i++) {
        const Region *region = &g_array_index(regions, Region, i);
        if (region->size >= MIN_REGION * largest)
            claim_region(&claims, region->lowest, MIN(largest, columns) / MIN_PIECE_SHARE);
    }
}
