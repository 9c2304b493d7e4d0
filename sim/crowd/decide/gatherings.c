#include "sim/crowd/decide/gatherings.h"

#include "base/random.h"

/* The share of the ground under bodies above which it is hard to pass between them. */
#define CROWDED_COVER 0.1f

/* Where a gathering comes from and goes to, on average. */
typedef struct {
    vec2s origin, centre;
} Approach;

static int compare(float a, float b)
{
    return (a > b) - (a < b);
}

static float arrival_time(const ThrGuest *guest, const Approach *approach)
{
    const ThrDeparture *departure = guest->departure;
    return departure->start + plane_distance(departure->at, approach->centre) / departure->speed;
}

static int earlier_first(gconstpointer a, gconstpointer b, gpointer approach)
{
    return compare(arrival_time(a, approach), arrival_time(b, approach));
}

static int further_first(gconstpointer a, gconstpointer b, gpointer data)
{
    const Approach *approach = data;
    return compare(plane_distance(*(const vec2s *)b, approach->origin),
                   plane_distance(*(const vec2s *)a, approach->origin));
}

static int in_order_of_stops(gconstpointer a, gconstpointer b)
{
    return (int)((const ThrGuest *)a)->stop - (int)((const ThrGuest *)b)->stop;
}

/* A crowd that comes from one side fills a place from the far side, or the first would bar the
 * rest.
 */
static void fill_from_the_back(GArray *guests, vec2s *points)
{
    Approach approach = {0};
    for (guint i = 0; i < guests->len; i++) {
        vec2s from = g_array_index(guests, ThrGuest, i).departure->at;
        approach.origin = glms_vec2_lerp(approach.origin, from, 1.0f / (i + 1));
        approach.centre = glms_vec2_lerp(approach.centre, points[i], 1.0f / (i + 1));
    }
    double scatter = 0;
    for (guint i = 0; i < guests->len; i++)
        scatter += plane_distance(points[i], approach.centre) / guests->len;
    if (plane_distance(approach.origin, approach.centre) < scatter)
        return;
    g_array_sort_with_data(guests, earlier_first, &approach);
    g_qsort_with_data(points, guests->len, sizeof *points, further_first, &approach);
}

guint thr_gathering_seat(ThrGathering *gathering, ThrPlaces *places, ThrSpots *spots)
{
    const ThrPlace *place = gathering->place;
    ThrGuest *guests = (ThrGuest *)gathering->guests->data;
    guint count = gathering->guests->len;
    ThrOccupant occupant = {place->radius, THR_AT_THE_END};
    if (count == 1 && !place->zone) {
        thr_spots_take(spots, occupant, guests->spot = place->point);
        return 1;
    }

    g_autoptr(ThrPatch) patch = thr_places_gathering(places, place, count, &gathering->depth);
    g_autofree guint32 *keys = g_new(guint32, count);
    g_autofree vec2s *points = g_new(vec2s, count);
    gboolean has_companions = FALSE;
    for (guint i = 0; i < count; i++) {
        keys[i] = thr_hash_text(guests[i].departure->key, "seat");
        has_companions |= guests[i].departure->rank > 0;
    }
    guint seated = thr_spots_spread(spots, occupant, patch, keys, count, points);
    for (guint i = seated; i < count; i++)
        points[i] = patch->area > 0 ? thr_patch_draw(patch, keys[i]) : place->point;
    if (count * G_PI * place->radius * place->radius > CROWDED_COVER * patch->area)
        fill_from_the_back(gathering->guests, points);
    for (guint i = 0; i < count; i++)
        guests[i].spot = points[i];
    if (has_companions)
        g_array_sort(gathering->guests, in_order_of_stops);
    for (guint i = 1; i < count; i++) {
        if (guests[i].departure->rank > 0 && guests[i].departure == guests[i - 1].departure + 1)
            thr_spots_take_beside(spots, occupant, patch, guests[i - 1].spot,
                                  guests[i].departure->key, &guests[i].spot);
    }
    return seated;
}
