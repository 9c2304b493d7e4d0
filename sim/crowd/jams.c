#include "sim/crowd/jams.h"

#include "base/error.h"

#define HELD_IMPATIENCE 0.9f /* nearly four seconds of being held up */
#define JAM_CELL 2.0f        /* metres; the held in cells that touch are one jam */
#define MIN_HELD 8
#define MAX_REPORTED 5
/* The length of the mean direction is 0.64 for a half circle round a door, and 0 head-on. */
#define ONE_WAY 0.4f

typedef struct {
    guint count;
    vec3s places; /* sums */
    vec2s directions;
} Jam;

typedef struct {
    gint64 key;
    int x, y, z;
    Jam held;
} Cell;

static gint64 key_of(int x, int y, int z)
{
    const gint64 side = 1 << 24;
    return (z * side + y) * side + x;
}

static ThrWord *read_column(const ThrCrowd *crowd, guint column, GError **error)
{
    g_autofree ThrWord *words = g_new(ThrWord, crowd->shape.slots);
    return thr_buffer_read(crowd->columns, (gsize)column * crowd->shape.stride * sizeof *words,
                           crowd->shape.slots * sizeof *words, words, error)
               ? g_steal_pointer(&words)
               : NULL;
}

static void add_to_jam(Jam *jam, Jam more)
{
    jam->count += more.count;
    jam->places = glms_vec3_add(jam->places, more.places);
    jam->directions = glms_vec2_add(jam->directions, more.directions);
}

static void add_agent(GHashTable *cells, vec3s place, vec2s preferred)
{
    Cell own = {.x = (int)floorf(place.x / JAM_CELL),
                .y = (int)floorf(place.y / JAM_CELL),
                .z = (int)lroundf(place.z)};
    own.key = key_of(own.x, own.y, own.z);
    Cell *cell = g_hash_table_lookup(cells, &own.key);
    if (!cell) {
        cell = g_memdup2(&own, sizeof *cell);
        g_hash_table_add(cells, cell);
    }
    add_to_jam(&cell->held, (Jam){1, place, glms_vec2_normalize(preferred)});
}

static gboolean find_held(const ThrCrowd *crowd, GHashTable *cells, GError **error)
{
    const guint wanted[] = {COLUMN_STATUS, COLUMN_IMPATIENCE,  COLUMN_X,          COLUMN_Y,
                            COLUMN_Z,      COLUMN_PREFERRED_X, COLUMN_PREFERRED_Y};
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    ThrWord *columns[COLUMN_COUNT] = {NULL};
    for (guint i = 0; i < G_N_ELEMENTS(wanted); i++) {
        columns[wanted[i]] = read_column(crowd, wanted[i], error);
        if (!columns[wanted[i]])
            return FALSE;
        g_ptr_array_add(owned, columns[wanted[i]]);
    }
    for (guint slot = 0; slot < crowd->shape.slots; slot++) {
        vec2s preferred = {
            {columns[COLUMN_PREFERRED_X][slot].real, columns[COLUMN_PREFERRED_Y][slot].real}};
        vec3s place = {{columns[COLUMN_X][slot].real, columns[COLUMN_Y][slot].real,
                        columns[COLUMN_Z][slot].real}};
        if (columns[COLUMN_STATUS][slot].whole != 0 && glms_vec2_norm2(preferred) > 0 &&
            columns[COLUMN_IMPATIENCE][slot].real > HELD_IMPATIENCE)
            add_agent(cells, place, preferred);
    }
    return TRUE;
}

/* Empties a cell and all that are joined to it. */
static Jam take_jam(GHashTable *cells, Cell *first)
{
    Jam jam = {0};
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    g_ptr_array_add(open, first);
    while (open->len > 0) {
        Cell *cell = g_ptr_array_steal_index(open, open->len - 1);
        if (cell->held.count == 0)
            continue;
        add_to_jam(&jam, cell->held);
        cell->held.count = 0;
        for (int i = 0; i < 27; i++) {
            gint64 key = key_of(cell->x + i % 3 - 1, cell->y + i / 3 % 3 - 1, cell->z + i / 9 - 1);
            Cell *beside = g_hash_table_lookup(cells, &key);
            if (beside)
                g_ptr_array_add(open, beside);
        }
    }
    return jam;
}

static int largest_first(gconstpointer left, gconstpointer right)
{
    const Jam *a = left;
    const Jam *b = right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return (a->places.x > b->places.x) - (a->places.x < b->places.x);
}

static void report_jam(const ThrScene *scene, Jam jam, ThrReport *report)
{
    vec3s at = glms_vec3_divs(jam.places, (float)jam.count);
    const char *cure =
        glms_vec2_norm(jam.directions) > ONE_WAY * (float)jam.count
            ? _("widen the way or add another, send fewer at once (count, rate), or lengthen the "
                "duration")
            : _("they are in each other's way: widen it, give it an area with keep, let the groups "
                "start at different times, or lengthen the duration");
    gboolean ignores_jams = scene->simulation.planner == THR_PLANNER_ROADMAP ||
                            scene->simulation.planner == THR_PLANNER_FIELD;
    g_autofree char *height = fabsf(at.z) >= 1 ? g_strdup_printf(", %.0f", at.z) : g_strdup("");
    g_autofree char *message = g_strdup_printf(
        _("%u agents are still jammed near (%ld, %ld%s) when the shot ends; %s%s"), jam.count,
        lround(at.x + scene->origin[0]), lround(at.y + scene->origin[1]), height, cure,
        ignores_jams ? _("; with simulation.planner auto they look for other ways") : "");
    thr_report_add_at(report, THR_WARNING, "duration", at.raw, message);
}

gboolean thr_jams_report(const ThrScene *scene, const ThrCrowd *crowd, ThrReport *report,
                         GError **error)
{
    if (crowd->shape.slots == 0)
        return TRUE;
    g_autoptr(GHashTable) cells = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    if (!find_held(crowd, cells, error))
        return FALSE;
    g_autoptr(GArray) jams = g_array_new(FALSE, FALSE, sizeof(Jam));
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, cells);
    for (gpointer cell; g_hash_table_iter_next(&iterator, &cell, NULL);) {
        Jam jam = take_jam(cells, cell);
        if (jam.count >= MIN_HELD)
            g_array_append_val(jams, jam);
    }
    g_array_sort(jams, largest_first);
    for (guint i = 0; i < MIN(jams->len, MAX_REPORTED); i++)
        report_jam(scene, g_array_index(jams, Jam, i), report);
    if (jams->len > MAX_REPORTED)
        thr_report_add(report, THR_WARNING, "duration", _("smaller jams at the end: %u more"),
                       jams->len - MAX_REPORTED);
    return TRUE;
}
