/* The first two columns are an id and a clock, in either order, and the position follows. The rows
 * are joined into tracks both ways. The right way follows people, whose steps are short; the wrong
 * way hops from one person to the next. */
#include "sim/tracks/guess-columns.h"

#include "base/error.h"
#include "sim/tracks/table-header.h"
#include "sim/tracks/timing.h"

#include <string.h>

enum {
    MAX_ROWS = 100000, /* enough to tell, and quick */
    KEPT_CELLS = 5
};

/* In the units of evidence_for(). People who walk in ranks look much the same both ways, so the
 * usual order, id first, is taken on weak evidence too, with a warning. */
#define FIRM_EVIDENCE 1.0
#define WEAK_EVIDENCE 0.3
/* Rows. Tracks shorter than this are likelier to be the people of one frame. */
#define SHORT_TRACK 8
/* The share of steps that equal the one before, above which a column ticks like a clock. */
#define STEADY_SHARE 0.9
/* A column that spans less than this share of x is a height, not y. */
#define MIN_GROUND_SPAN 0.1

typedef struct {
    double cells[KEPT_CELLS];
    guint order; /* in the file */
} Row;

/* The rows, joined into tracks with one of the first two columns as the id. */
typedef struct {
    int id, clock, y;     /* columns */
    gboolean possible;    /* the ids are whole, and some track has two rows */
    gboolean has_times;   /* the clock does not count frames */
    gboolean in_order;    /* each track's rows come in the order of the clock */
    gboolean clock_skips; /* it never goes up by less than 2 */
    guint tracks, steps;
    double step_length;       /* the root of the mean square */
    guint steady[KEPT_CELLS]; /* steps in which the column changes as in the step before */
    gboolean fractional[KEPT_CELLS];
} Reading;

static GArray *read_rows(const char *text, char separator)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));
    while (*text && rows->len < MAX_ROWS) {
        gsize length = strcspn(text, "\n");
        g_autofree char *line = g_strndup(text, length);
        text += length + (text[length] != '\0');
        char *cells[THR_MAX_COLUMNS];
        guint count = thr_table_split(line, separator, cells);
        Row row = {.order = rows->len};
        gboolean complete = count >= 4;
        for (guint i = 0; complete && i < MIN(count, KEPT_CELLS); i++) {
            if (thr_cell_number(cells[i], &row.cells[i]) && isfinite(row.cells[i]))
                continue;
            row.cells[i] = NAN;
            complete = i >= 4;
        }
        if (complete)
            g_array_append_val(rows, row);
    }
    return rows;
}

static double column_span(const GArray *rows, int column)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (guint i = 0; i < rows->len; i++) {
        low = fmin(low, g_array_index(rows, Row, i).cells[column]);
        high = fmax(high, g_array_index(rows, Row, i).cells[column]);
    }
    return high - low;
}

/* ETH's obsmat, and tables from programs whose y is up, have a constant height between x and y. */
static int find_y(const GArray *rows)
{
    gboolean height_first =
        column_span(rows, 3) == 0 && column_span(rows, 4) > MIN_GROUND_SPAN * column_span(rows, 2);
    return height_first ? 4 : 3;
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data)
{
    const Reading *reading = data;
    const double *one = ((const Row *)a)->cells;
    const double *other = ((const Row *)b)->cells;
    int column = one[reading->id] != other[reading->id] ? reading->id : reading->clock;
    return (one[column] > other[column]) - (one[column] < other[column]);
}

static void count_steady_columns(Reading *reading, const Row *row)
{
    for (int column = 0; column < KEPT_CELLS; column++) {
        double change = row->cells[column] - row[-1].cells[column];
        double before = row[-1].cells[column] - row[-2].cells[column];
        reading->steady[column] += change > 0 && fabs(change - before) < 1e-3 * change;
    }
}

static Reading join_rows(GArray *rows, int id, int y)
{
    Reading reading = {
        .id = id, .clock = 1 - id, .y = y, .possible = TRUE, .in_order = TRUE, .clock_skips = TRUE};
    g_array_sort_with_data(rows, compare_rows, &reading);
    double squares = 0;
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        double time = row->cells[reading.clock];
        reading.possible &= row->cells[id] >= 0 && row->cells[id] == floor(row->cells[id]);
        reading.has_times |= time != floor(time) || time >= THR_MIN_UNIX_TIME;
        for (int column = 0; column < KEPT_CELLS; column++)
            reading.fractional[column] |= row->cells[column] != floor(row->cells[column]);
        if (i == 0 || row[-1].cells[id] != row->cells[id]) {
            reading.tracks++;
            continue;
        }
        if (time == row[-1].cells[reading.clock])
            continue;
        reading.steps++;
        reading.in_order &= row->order > row[-1].order;
        reading.clock_skips &= time - row[-1].cells[reading.clock] >= 2;
        double length = hypot(row->cells[2] - row[-1].cells[2], row->cells[y] - row[-1].cells[y]);
        squares += isfinite(length) ? length * length : 0;
        if (i >= 2 && row[-2].cells[id] == row->cells[id])
            count_steady_columns(&reading, row);
    }
    reading.possible &= reading.steps > 0;
    reading.step_length = sqrt(squares / MAX(reading.steps, 1));
    return reading;
}

static double rows_per_track(const Reading *reading)
{
    return fmin(1 + (double)reading->steps / reading->tracks, SHORT_TRACK);
}

/* Positive for `one` and negative for `other`. Halving the steps counts 1. So does a clock that
 * skips where the ids do not, and so do long tracks against tracks of two rows. */
static double evidence_for(const Reading *one, const Reading *other)
{
    double steps = log2((other->step_length + 1e-9) / (one->step_length + 1e-9));
    double skips = one->clock_skips - other->clock_skips;
    double tracks = log2(rows_per_track(one) / rows_per_track(other)) / 2;
    return steps + skips + CLAMP(tracks, -1, 1);
}

/* As evidence_for(), where one of the orders may be impossible. */
static double weigh_orders(const Reading *id_first, const Reading *id_second)
{
    if (!id_second->possible)
        return INFINITY;
    if (id_first->possible)
        return evidence_for(id_first, id_second);
    /* One person's frames look like one frame's people. */
    return id_second->tracks == 1 && !id_second->clock_skips && !id_second->has_times ? 0
                                                                                      : -INFINITY;
}

/* A column with fractions may as well be x, in a table whose clock comes after the position. */
static gboolean clock_is_credible(const Reading *reading, const GArray *rows)
{
    if (!reading->has_times ||
        g_array_index(rows, Row, 0).cells[reading->clock] >= THR_MIN_UNIX_TIME)
        return TRUE;
    double steady = STEADY_SHARE * MAX((double)reading->steps - reading->tracks, 1);
    gboolean ticks = reading->steady[reading->clock] >= steady;
    const int position[] = {2, reading->y};
    for (guint i = 0; i < G_N_ELEMENTS(position); i++) {
        if (reading->steady[position[i]] >= steady && (!ticks || !reading->fractional[position[i]]))
            return FALSE;
    }
    return ticks || reading->in_order;
}

static char *list_of(const Reading *reading)
{
    const char *clock = reading->has_times ? "time" : "frame";
    return g_strdup_printf("%s,%s,x,%sy", reading->id == 0 ? "id" : clock,
                           reading->id == 0 ? clock : "id", reading->y == 3 ? "" : "skip,");
}

gboolean thr_guess_columns(const ThrTracksSource *source, const char *rows, char separator,
                           ThrColumns *columns, GError **error)
{
    g_autoptr(GArray) numbers = read_rows(rows, separator);
    int y = find_y(numbers);
    Reading id_first = join_rows(numbers, 0, y);
    Reading id_second = join_rows(numbers, 1, y);
    double evidence = weigh_orders(&id_first, &id_second);
    gboolean firm = fabs(evidence) >= FIRM_EVIDENCE;
    if (!firm && !(evidence >= WEAK_EVIDENCE)) {
        g_autofree char *one = list_of(&id_first);
        g_autofree char *other = list_of(&id_second);
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: is its first column the id, which makes %u tracks, or the frame, "
                          "which makes %u? "
                          "Give --tracks-columns %s or --tracks-columns %s"),
                        source->path, id_first.tracks, id_second.tracks, one, other);
    }
    const Reading *chosen = evidence > 0 ? &id_first : &id_second;
    /* Rows that make no track are read as the usual columns, which finds what is wrong with them.
     */
    gboolean has_tracks = id_first.steps > 0 || id_second.steps > 0;
    if (has_tracks ? !chosen->possible || !clock_is_credible(chosen, numbers) : chosen->has_times)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: which of its columns are id, frame or time, x and y? Name them in "
                          "order, as in --tracks-columns x,y,skip,frame,id"),
                        source->path);
    g_autofree char *list = list_of(chosen);
    *columns = thr_columns_from_list(list);
    if (!firm || chosen != &id_first || chosen->has_times || y != 3)
        thr_report_add(source->report, THR_WARNING, NULL,
                       _("%s names no columns; taken as %s; --tracks-columns says otherwise"),
                       source->path, list);
    return TRUE;
}
