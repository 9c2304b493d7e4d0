#include "sim/seating/seats.h"

#include "base/error.h"
#include "sim/seating/find.h"
#include "sim/seating/seat-grid.h"
#include "sim/seating/stand.h"

/* Metres. */
#define USUAL_LANE 0.5f
#define LOWEST_SEAT 0.1f
#define HIGHEST_SEAT 1.2f
#define MIN_APART 0.37f /* between seats whose floors are within SAME_DECK */
#define SAME_DECK 1.0f
#define ROW_TOLERANCE 0.2f /* ahead or up, between neighbours in a row */
#define ROW_COSINE 0.8f    /* and of the angle between them */

float thr_seating_base(const ThrScene *scene, guint seating, const ThrTerrain *terrain)
{
    const ThrSeating *written = &scene->seating.items[seating];
    if (!terrain)
        return 0;
    if (thr_seating_is_raked(written))
        return terrain->stand_bases[seating];
    vec3s anchor = thr_stand_anchor(written);
    return thr_terrain_height(terrain, glms_vec2(anchor), anchor.z, NULL);
}

Seat thr_seat_from_listed(const ThrSeating *seating, guint index, const ThrTerrain *terrain)
{
    const ThrListedSeat *listed = &seating->seats.items[index];
    Seat seat = {.at = glms_vec2(listed->at),
                 .facing = VEC2(cosf(glm_rad(listed->facing)), sinf(glm_rad(listed->facing))),
                 .height = seating->height};
    float usual = listed->at.z - seating->height;
    seat.floor =
        thr_terrain_height(terrain, plane_mul_add(seat.at, seat.facing, SEAT_STANCE), usual, NULL);
    float height = listed->at.z - seat.floor;
    if (height >= LOWEST_SEAT && height <= HIGHEST_SEAT)
        seat.height = height;
    else if (!isnan(usual))
        seat.floor = usual;
    return seat;
}

/* The nearest seat in its row to its left (`side` 1) or its right (-1), or NO_SEAT. */
static int find_neighbour(const GArray *loose, ThrSeatGrid *grid, guint index, float side)
{
    const Seat *seat = &g_array_index(loose, Seat, index);
    const GArray *near = thr_seat_grid_near(grid, seat->at);
    int best = NO_SEAT;
    float nearest = THR_SEAT_GRID_REACH;
    for (guint i = 0; i < near->len; i++) {
        const Seat *other = &g_array_index(loose, Seat, g_array_index(near, guint, i));
        vec2s offset = plane_offset(seat->at, other->at);
        float aside = side * plane_cross(seat->facing, offset);
        if (aside > 0 && aside < nearest && plane_dot(seat->facing, other->facing) > ROW_COSINE &&
            fabsf(plane_dot(seat->facing, offset)) < ROW_TOLERANCE &&
            fabsf(seat->floor - other->floor) < ROW_TOLERANCE) {
            nearest = aside;
            best = (int)g_array_index(near, guint, i);
        }
    }
    return best;
}

/* Appends seats that come in any order, row by row. */
static void add_in_rows(const GArray *loose, GArray *seats)
{
    g_autoptr(ThrSeatGrid) grid = thr_seat_grid_new();
    for (guint i = 0; i < loose->len; i++)
        thr_seat_grid_add(grid, g_array_index(loose, Seat, i).at, i);
    g_autofree int *next = g_new(int, loose->len);
    g_autofree guint8 *follows = g_new0(guint8, loose->len);
    g_autofree guint8 *is_added = g_new0(guint8, loose->len);
    for (guint i = 0; i < loose->len; i++) {
        next[i] = find_neighbour(loose, grid, i, 1);
        if (next[i] != NO_SEAT && find_neighbour(loose, grid, (guint)next[i], -1) != (int)i)
            next[i] = NO_SEAT;
        if (next[i] != NO_SEAT)
            follows[next[i]] = TRUE;
    }
    /* The second time round, only rings are left. */
    for (guint start = 0; start < 2 * loose->len; start++) {
        if (start < loose->len && follows[start])
            continue;
        guint first = seats->len;
        for (int i = (int)(start % loose->len); i != NO_SEAT && !is_added[i]; i = next[i]) {
            g_array_append_val(seats, g_array_index(loose, Seat, i));
            is_added[i] = TRUE;
        }
        for (guint i = first; i < seats->len; i++) {
            Seat *seat = &g_array_index(seats, Seat, i);
            seat->lane = USUAL_LANE;
            seat->entry = NO_ENTRY;
            seat->row_end = (int)seats->len;
        }
    }
}

static void add_seating(const ThrScene *scene, guint index, const ThrTerrain *terrain,
                        GArray *seats)
{
    const ThrSeating *seating = &scene->seating.items[index];
    if (seating->kind == THR_SEATING_BUILT) {
        g_auto(ThrStand) stand = thr_stand_make(seating, thr_seating_base(scene, index, terrain));
        thr_stand_add_seats(&stand, seats);
        return;
    }
    g_autoptr(GArray) loose = g_array_new(FALSE, FALSE, sizeof(Seat));
    if (seating->kind == THR_SEATING_FOUND && terrain)
        thr_seating_find_seats(terrain, seating, &scene->areas.items[seating->area.index], loose);
    for (guint i = 0; i < seating->seats.count; i++) {
        Seat seat = thr_seat_from_listed(seating, i, terrain);
        g_array_append_val(loose, seat);
    }
    add_in_rows(loose, seats);
}

guint thr_seating_count_seats(const ThrScene *scene, guint seating, const ThrTerrain *terrain)
{
    g_autoptr(GArray) seats = g_array_new(FALSE, FALSE, sizeof(Seat));
    add_seating(scene, seating, terrain, seats);
    return seats->len;
}

static gboolean is_taken(const GArray *seats, ThrSeatGrid *grid, const Seat *seat, float apart)
{
    const GArray *near = thr_seat_grid_near(grid, seat->at);
    for (guint i = 0; i < near->len; i++) {
        const Seat *other = &g_array_index(seats, Seat, g_array_index(near, guint, i));
        if (plane_distance(other->at, seat->at) < apart &&
            fabsf(other->floor - seat->floor) < SAME_DECK)
            return TRUE;
    }
    return FALSE;
}

/* Of the seats from `first` on, drops those that lie on earlier ones, and returns how many. */
static guint drop_overlaps(GArray *seats, guint first, ThrSeatGrid *grid, float spacing)
{
    guint count = seats->len;
    guint kept = first;
    for (guint i = first, row_start = first; i < count; i++) {
        Seat seat = g_array_index(seats, Seat, i);
        if (!is_taken(seats, grid, &seat, MIN(MIN_APART, 0.7f * spacing))) {
            thr_seat_grid_add(grid, seat.at, kept);
            g_array_index(seats, Seat, kept++) = seat;
        }
        for (; (int)i + 1 == seat.row_end && row_start < kept; row_start++)
            g_array_index(seats, Seat, row_start).row_end = (int)kept;
    }
    g_array_set_size(seats, kept);
    return count - kept;
}

static void report_seating(const ThrScene *scene, guint index, guint count, guint dropped,
                           ThrReport *report)
{
    const ThrSeating *seating = &scene->seating.items[index];
    g_autofree char *place = g_strdup_printf("seating[%u]", index);
    if (dropped > 0)
        thr_report_add(
            report, THR_WARNING, place,
            _("\"%s\" keeps %u of its %u seats, as the rest lie on other seats; move them apart"),
            seating->name, count, count + dropped);
    else if (count > 0)
        thr_report_add(
            report, THR_NOTE, place,
            g_dngettext(GETTEXT_PACKAGE, "\"%s\" has %u seat", "\"%s\" has %u seats", count),
            seating->name, count);
    else if (seating->kind == THR_SEATING_BUILT)
        thr_report_add(report, THR_WARNING, place,
                       _("\"%s\" has no room for a seat of %g m; lengthen its front"),
                       seating->name, seating->spacing);
    else if (seating->kind == THR_SEATING_FOUND && !scene->ground.mesh)
        thr_report_add(report, THR_WARNING, place,
                       _("no seats were found for \"%s\", as there is no modelled set; give "
                         "ground.mesh, or a \"front\" to build seats along"),
                       seating->name);
    else if (seating->kind == THR_SEATING_FOUND)
        thr_report_add(report, THR_WARNING, place,
                       _("no seats were found in \"%s\": nothing there is level, about %g m over "
                         "a floor and clear in front; check the area, \"height\", ground.scale and "
                         "ground.up, or list \"seats\""),
                       seating->area.name, seating->height);
}

ThrSeats *thr_seats_new(const ThrScene *scene, const ThrTerrain *terrain)
{
    ThrSeats *seats = g_new(ThrSeats, 1);
    *seats = (ThrSeats){.seats = g_array_new(FALSE, FALSE, sizeof(Seat)),
                        .firsts = g_new0(guint, scene->seating.count + 1),
                        .seating_count = scene->seating.count,
                        .notes = thr_report_new()};
    g_autoptr(ThrSeatGrid) grid = thr_seat_grid_new();
    for (guint i = 0; i < scene->seating.count; i++) {
        add_seating(scene, i, terrain, seats->seats);
        guint dropped =
            drop_overlaps(seats->seats, seats->firsts[i], grid, scene->seating.items[i].spacing);
        seats->firsts[i + 1] = seats->seats->len;
        report_seating(scene, i, thr_seats_count(seats, i), dropped, seats->notes);
    }
    return seats;
}

void thr_seats_free(ThrSeats *seats)
{
    if (!seats)
        return;
    g_array_unref(seats->seats);
    g_free(seats->firsts);
    thr_report_free(seats->notes);
    g_free(seats);
}
