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

static float arrival_time(const ThrGatheringMember *member, const Approach *approach)
{
    const ThrSpawn *spawn = member->spawn;
    return spawn->start + plane_distance(spawn->point.at, approach->centre) / spawn->speed;
}

static int earlier_first(gconstpointer a, gconstpointer b, gpointer approach)
{
    return compare(arrival_time(a, approach), arrival_time(b, approach));
}

static int further_first(gconstpointer a, gconstpointer b, gpointer data)
{
    const Approach *approach = data;
    return compare(plane_distance(((const ThrLayerPoint *)b)->at, approach->origin),
                   plane_distance(((const ThrLayerPoint *)a)->at, approach->origin));
}

static int in_order_of_stops(gconstpointer a, gconstpointer b)
{
    return (int)((const ThrGatheringMember *)a)->stop - (int)((const ThrGatheringMember *)b)->stop;
}

/* A crowd that comes from one side fills a place from the far side, or the first would bar the
 * rest.
 */
static void fill_from_the_back(GArray *members, ThrLayerPoint *points)
{
    Approach approach = {0};
    for (guint i = 0; i < members->len; i++) {
        vec2s from = g_array_index(members, ThrGatheringMember, i).spawn->point.at;
        approach.origin = glms_vec2_lerp(approach.origin, from, 1.0f / (i + 1));
        approach.centre = glms_vec2_lerp(approach.centre, points[i].at, 1.0f / (i + 1));
    }
    double scatter = 0;
    for (guint i = 0; i < members->len; i++)
        scatter += plane_distance(points[i].at, approach.centre) / members->len;
    if (plane_distance(approach.origin, approach.centre) < scatter)
        return;
    g_array_sort_with_data(members, earlier_first, &approach);
    g_qsort_with_data(points, members->len, sizeof *points, further_first, &approach);
}

guint thr_gathering_assign(ThrGathering *gathering, ThrPlaces *places, ThrSpots *spots)
{
    const ThrPlace *place = gathering->place;
    ThrGatheringMember *members = (ThrGatheringMember *)gathering->members->data;
    guint count = gathering->members->len;
    ThrOccupant occupant = {place->radius, THR_AT_THE_END};
    if (count == 1 && !place->zone) {
        thr_spots_take(spots, occupant, members->spot = place->point);
        return 1;
    }

    g_autoptr(ThrPatch) patch = thr_places_gathering(places, place, count, &gathering->depth);
    g_autofree guint32 *keys = g_new(guint32, count);
    g_autofree ThrLayerPoint *points = g_new(ThrLayerPoint, count);
    gboolean has_companions = FALSE;
    for (guint i = 0; i < count; i++) {
        keys[i] = thr_hash_text(members[i].spawn->key, "seat");
        has_companions |= members[i].spawn->rank > 0;
    }
    guint seated = thr_spots_spread(spots, occupant, patch, keys, count, points);
    for (guint i = seated; i < count; i++)
        points[i] = patch->area > 0 ? thr_patch_draw(patch, keys[i]) : place->point;
    if (count * G_PI * place->radius * place->radius > CROWDED_COVER * patch->area)
        fill_from_the_back(gathering->members, points);
    for (guint i = 0; i < count; i++)
        members[i].spot = points[i];
    if (has_companions)
        g_array_sort(gathering->members, in_order_of_stops);
    for (guint i = 1; i < count; i++) {
        if (members[i].spawn->rank > 0 && members[i].spawn == members[i - 1].spawn + 1)
            thr_spots_take_beside(spots, occupant, patch, members[i - 1].spot,
                                  members[i].spawn->key, &members[i].spot);
    }
    return seated;
}
