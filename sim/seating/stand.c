#include "sim/seating/stand.h"

#define ROUNDING 1e-3f   /* metres, or seats */
#define KNEE_REACH 0.45f /* metres ahead of a seat's middle */
#define KNEE_SHARE 0.75f /* of the spacing, that neighbours' knees keep on a tight curve */
#define NUDGE 0.05f      /* metres by which a seat is moved on until they do */
#define HEEL_ROOM 0.14f  /* metres from those who pass to the row in front */
#define WIDEST_LANE 0.75f

static void add_bay(ThrStand *stand, ThrStandCut from, ThrStandCut to, gboolean is_aisle)
{
    g_array_append_vals(stand->bays, &(ThrStandBay){from, to, is_aisle}, 1);
}

/* The depth of the row along which seats are counted between aisles. */
static float middle_depth(const ThrSeating *seating)
{
    guint row = (seating->rows - 1) / 2;
    return (float)row * seating->row_depth + SEAT_EDGE;
}

/* A ring shares its length out evenly. */
static void divide_ring(ThrStand *stand, float length, float pitch)
{
    const ThrSeating *seating = stand->written;
    float half = seating->aisle_width / 2;
    double end = thr_front_end(&stand->front);
    int count = seating->aisle_every > 0 ? MAX((int)lroundf(length / pitch), 1) : seating->rows > 1;
    if (count == 0)
        add_bay(stand, (ThrStandCut){0, 0}, (ThrStandCut){end, 0}, FALSE);
    double place = 0;
    for (int i = 1; i <= count; i++) {
        double next = i == count ? end
                                 : thr_front_advance(&stand->front, place, length / (float)count,
                                                     middle_depth(seating));
        add_bay(stand, (ThrStandCut){place, -half}, (ThrStandCut){place, half}, TRUE);
        add_bay(stand, (ThrStandCut){place, half}, (ThrStandCut){next, -half}, FALSE);
        place = next;
    }
}

/* The last block has what is left. */
static void divide_line(ThrStand *stand, float length, float pitch)
{
    const ThrSeating *seating = stand->written;
    float half = seating->aisle_width / 2;
    int count =
        seating->aisle_every > 0 ? (int)((length - seating->spacing + ROUNDING) / pitch) : 0;
    if (count == 0 && thr_seating_is_raked(seating)) {
        thr_front_clear(&stand->front);
        stand->front = thr_front_make(&seating->front, FALSE, seating->aisle_width);
        double end = thr_front_end(&stand->front);
        add_bay(stand, (ThrStandCut){0, 0}, (ThrStandCut){1, 0}, TRUE);
        add_bay(stand, (ThrStandCut){1, 0}, (ThrStandCut){end - 1, 0}, FALSE);
        add_bay(stand, (ThrStandCut){end - 1, 0}, (ThrStandCut){end, 0}, TRUE);
        return;
    }
    ThrStandCut from = {0, 0};
    for (int i = 0; i < count; i++) {
        double place = thr_front_advance(&stand->front, from.place, i == 0 ? pitch - half : pitch,
                                         middle_depth(seating));
        add_bay(stand, from, (ThrStandCut){place, -half}, FALSE);
        from = (ThrStandCut){place, half};
        add_bay(stand, (ThrStandCut){place, -half}, from, TRUE);
    }
    add_bay(stand, from, (ThrStandCut){thr_front_end(&stand->front), 0}, FALSE);
}

ThrStand thr_stand_make(const ThrSeating *seating, float base)
{
    ThrStand stand = {.written = seating,
                      .base = base,
                      .front = thr_front_make(&seating->front, seating->closed, 0),
                      .bays = g_array_new(FALSE, FALSE, sizeof(ThrStandBay))};
    float length =
        thr_front_length(&stand.front, 0, thr_front_end(&stand.front), middle_depth(seating));
    float pitch = (float)seating->aisle_every * seating->spacing + seating->aisle_width;
    if (seating->closed)
        divide_ring(&stand, length, pitch);
    else
        divide_line(&stand, length, pitch);
    return stand;
}

void thr_stand_clear(ThrStand *stand)
{
    thr_front_clear(&stand->front);
    g_clear_pointer(&stand->bays, g_array_unref);
}

vec3s thr_stand_anchor(const ThrSeating *seating)
{
    const ThrPoints *front = &seating->front;
    vec2s at = glms_vec2_lerp(front->items[0], front->items[1], 0.5f);
    float z = seating->z;
    for (guint i = front->count; front->heights && i-- > 0;)
        z = isnan(front->heights[i]) ? z : front->heights[i];
    return (vec3s){{at.x, at.y, z}};
}

double thr_stand_cut_at(const ThrStand *stand, ThrStandCut cut, float depth)
{
    return thr_front_advance(&stand->front, cut.place, cut.aside, depth);
}

static gboolean is_too_near(const Seat *a, const Seat *b, float spacing)
{
    return plane_distance(a->at, b->at) < KNEE_SHARE * spacing ||
           plane_distance(plane_mul_add(a->at, a->facing, KNEE_REACH),
                          plane_mul_add(b->at, b->facing, KNEE_REACH)) < KNEE_SHARE * spacing;
}

static void add_row(const ThrStand *stand, const ThrStandBay *bay, guint row, GArray *seats)
{
    const ThrSeating *seating = stand->written;
    float depth = (float)row * seating->row_depth + SEAT_EDGE;
    double place = thr_stand_cut_at(stand, bay->from, depth);
    float left =
        thr_front_length(&stand->front, place, thr_stand_cut_at(stand, bay->to, depth), depth);
    Seat seat = {.floor = stand->base + (float)row * seating->rise,
                 .height = seating->height,
                 .lane = row == 0 ? WIDEST_LANE
                                  : glm_clamp(seating->row_depth - SEAT_EDGE - HEEL_ROOM,
                                              SEAT_STANCE, WIDEST_LANE),
                 .entry = NO_ENTRY};
    guint first = seats->len;
    float stride = (left - (floorf(left / seating->spacing + ROUNDING) - 1) * seating->spacing) / 2;
    while (left - stride > seating->spacing * (0.5f - ROUNDING) &&
           (seats->len > first || left > seating->spacing * (1 - ROUNDING))) {
        place = thr_front_advance(&stand->front, place, stride, depth);
        left -= stride;
        seat.at = thr_front_point(&stand->front, place, depth);
        seat.facing = thr_front_facing(&stand->front, place);
        gboolean fits =
            seats->len == first ||
            !is_too_near(&seat, &g_array_index(seats, Seat, seats->len - 1), seating->spacing);
        stride = fits ? seating->spacing : NUDGE;
        if (fits)
            g_array_append_val(seats, seat);
    }
    for (guint i = first; i < seats->len; i++)
        g_array_index(seats, Seat, i).row_end = (int)seats->len;
}

void thr_stand_add_seats(const ThrStand *stand, GArray *seats)
{
    for (guint i = 0; i < stand->bays->len; i++) {
        const ThrStandBay *bay = &g_array_index(stand->bays, ThrStandBay, i);
        for (guint row = 0; row < stand->written->rows && !bay->is_aisle; row++)
            add_row(stand, bay, row, seats);
    }
}
