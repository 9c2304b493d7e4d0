#include "sim/crowd/populate/rows.h"

#include "base/random.h"

#define WIDEST_GAP 0.6f /* metres between neighbours in a row */
#define MIN_GAP 0.02f
#define ROW_GAP_SHARE 2.0f /* the gap between rows, to that within one */
#define SHRINK 0.9f
#define JITTER 0.15f        /* of the gap by which each stands off its mark */
#define SQUARE_COSINE 0.96f /* rows follow the area's edge if that is within about 16 degrees */

/* x runs along the rows and y from the front to the back. */
typedef struct {
    vec2s origin, back;
} Frame;

static vec2s into(Frame frame, vec2s point)
{
    vec2s offset = plane_offset(frame.origin, point);
    return VEC2(plane_cross(offset, frame.back), plane_dot(offset, frame.back));
}

static vec2s out_of(Frame frame, vec2s place)
{
    return plane_mul_add(plane_mul_add(frame.origin, frame.back, place.y),
                         plane_left_perp(frame.back), -place.x);
}

static Frame choose_frame(const ThrPatch *patch, vec2s focus)
{
    vec2s centre = thr_patch_centre(patch);
    Frame frame = {centre, plane_direction(focus, centre)};
    if (plane_distance(focus, centre) < 0.01f)
        frame.back = VEC2(0, -1);
    vec2s squared = frame.back;
    float best = SQUARE_COSINE;
    for (guint i = 0; i < 3 * MIN(patch->triangles.count, 16); i++) {
        const vec2s *points = patch->triangles.items[i / 3].points;
        vec2s normal = plane_left_perp(plane_direction(points[i % 3], points[(i + 1) % 3]));
        float cosine = plane_dot(normal, frame.back);
        gboolean is_level = MIN(fabsf(normal.x), fabsf(normal.y)) < 1e-3f;
        if (is_level && fabsf(cosine) > best) {
            best = fabsf(cosine);
            squared = glms_vec2_scale(normal, cosine > 0 ? 1 : -1);
        }
    }
    frame.back = squared;
    float front = 0;
    for (guint i = 0; i < 3 * patch->triangles.count; i++)
        front = MIN(front, into(frame, patch->triangles.items[i / 3].points[i % 3]).y);
    frame.origin = plane_mul_add(centre, frame.back, front + MIN_GAP);
    return frame;
}

static int front_and_middle_first(gconstpointer first, gconstpointer second)
{
    const vec2s *a = &((const ThrLayerPoint *)first)->at;
    const vec2s *b = &((const ThrLayerPoint *)second)->at;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (fabsf(a->x) > fabsf(b->x)) - (fabsf(a->x) < fabsf(b->x));
}

/* The free seats, in the frame. Each row stands in the gaps of the one before. */
static GArray *list_seats(const ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch,
                          Frame frame, float gap)
{
    vec2s spacing = VEC2(2 * occupant.radius + gap, 2 * occupant.radius + ROW_GAP_SHARE * gap);
    GArray *seats = g_array_new(FALSE, FALSE, sizeof(ThrLayerPoint));
    for (guint i = 0; i < patch->triangles.count; i++) {
        const ThrPatchTriangle *triangle = &patch->triangles.items[i];
        vec2s low = into(frame, triangle->points[0]);
        vec2s high = low;
        for (int j = 1; j < 3; j++) {
            low = glms_vec2_minv(low, into(frame, triangle->points[j]));
            high = glms_vec2_maxv(high, into(frame, triangle->points[j]));
        }
        for (int row = MAX(0, (int)(low.y / spacing.y)); row <= (int)(high.y / spacing.y); row++) {
            for (int seat = (int)(low.x / spacing.x) - 1; seat <= (int)(high.x / spacing.x);
                 seat++) {
                vec2s place = VEC2((seat + row % 2 * 0.5f + 1e-3f) * spacing.x, row * spacing.y);
                if (thr_patch_triangle_holds(triangle, out_of(frame, place)) &&
                    thr_spots_is_free(spots, occupant,
                                      (ThrLayerPoint){out_of(frame, place), triangle->layer}))
                    g_array_append_vals(seats, &(ThrLayerPoint){place, triangle->layer}, 1);
            }
        }
    }
    return seats;
}

guint thr_rows_spread(ThrSpots *spots, ThrOccupant occupant, const ThrPatch *patch, vec2s focus,
                      const guint32 *keys, guint count, ThrLayerPoint *points)
{
    if (patch->area <= 0)
        return 0;
    Frame frame = choose_frame(patch, focus);
    float gap = WIDEST_GAP;
    g_autoptr(GArray) seats = list_seats(spots, occupant, patch, frame, gap);
    while (seats->len < count && gap > MIN_GAP) {
        gap *= SHRINK;
        g_array_unref(seats);
        seats = list_seats(spots, occupant, patch, frame, gap);
    }
    g_array_sort(seats, front_and_middle_first);
    guint placed = 0;
    for (guint i = 0; i < seats->len && placed < count; i++) {
        ThrLayerPoint seat = g_array_index(seats, ThrLayerPoint, i);
        vec2s place = seat.at;
        seat.at = out_of(frame, place);
        place.x += JITTER * gap * (thr_random_unit(keys[placed]) - 0.5f);
        place.y += JITTER * gap * thr_random_unit(thr_hash(keys[placed], 1));
        if (!thr_spots_is_free(spots, occupant, seat))
            continue;
        ThrLayerPoint jittered = {out_of(frame, place), seat.layer};
        gboolean fits =
            thr_patch_holds(patch, jittered) && thr_spots_is_free(spots, occupant, jittered);
        points[placed] = fits ? jittered : seat;
        thr_spots_take(spots, occupant, points[placed++]);
    }
    return placed;
}
