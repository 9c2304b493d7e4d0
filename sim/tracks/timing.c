#include "sim/tracks/timing.h"

#include "base/error.h"
#include "sim/scene/scene-limits.h"

/* Whole times this far apart are likelier to be milliseconds or frames than seconds. */
#define DOUBTFUL_INTERVAL 5
/* In the year 5138. A larger time since 1970 is in thousandths, millionths or billionths. */
#define MAX_UNIX_SECONDS 1e11

static int compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double thr_quantile(GArray *values, double fraction)
{
    g_array_sort(values, compare_doubles);
    return values->len ? g_array_index(values, double, (guint)(values->len * fraction)) : 0;
}

static double median_interval(const ThrTable *table)
{
    const ThrTableRow *rows = (const ThrTableRow *)table->rows->data;
    g_autoptr(GArray) intervals = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 1; i < table->rows->len; i++) {
        double interval = rows[i].time - rows[i - 1].time;
        if (rows[i].id == rows[i - 1].id)
            g_array_append_val(intervals, interval);
    }
    return thr_quantile(intervals, 0.5);
}

static gboolean resolve_rate(ThrTable *table, GError **error)
{
    const ThrTracksSource *source = table->source;
    if (table->rows_per_second > 0)
        table->fps = table->rows_per_second * table->interval;
    if (source->hints.fps > 0)
        table->fps = source->hints.fps;
    if (table->fps == 0 && table->has_heading) {
        table->fps = source->scene->fps;
        thr_report_add(source->report, THR_NOTE, NULL,
                       _("%s is played at the scene's %g fps; --tracks-fps sets another rate"),
                       source->path, table->fps);
    }
    table->fps = thr_exact_fps(table->fps);
    return (table->fps >= 1 && table->fps <= 1000) ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: its header gives no frame rate from 1 to 1000; give it with "
                      "--tracks-fps"),
                    source->path);
}

typedef struct {
    double first, last;
    gboolean whole; /* no time has a fraction */
} Span;

static Span span_of(const ThrTable *table)
{
    Span span = {INFINITY, -INFINITY, TRUE};
    for (guint i = 0; i < table->rows->len; i++) {
        double time = g_array_index(table->rows, ThrTableRow, i).time;
        span.first = MIN(span.first, time);
        span.last = MAX(span.last, time);
        span.whole &= time == floor(time);
    }
    return span;
}

/* The seconds in one unit of the table's time, or 0 where that cannot be told. */
static double time_unit(const ThrTable *table, Span span)
{
    double named = table->columns.seconds_per_unit;
    /* ATC calls its column milliseconds, and holds seconds since 1970 with three decimals. */
    if (span.first >= THR_MIN_UNIX_TIME && (named == 0 || !span.whole)) {
        double unit = 1;
        while (span.first * unit > MAX_UNIX_SECONDS)
            unit /= 1000;
        if (table->interval * unit < DOUBTFUL_INTERVAL || !span.whole)
            return unit;
    }
    if (named > 0)
        return named;
    return table->interval < DOUBTFUL_INTERVAL ? 1 : 0;
}

/* Our own tables have degrees and frames. One with times is foreign, and may well have radians. */
static void drop_doubtful_headings(ThrTable *table)
{
    ThrTableRow *rows = (ThrTableRow *)table->rows->data;
    float largest = 0;
    for (guint i = 0; i < table->rows->len; i++)
        largest = fmaxf(largest, fabsf(rows[i].heading));
    if (!table->has_heading || largest > 7) /* a full turn in radians, and a margin */
        return;
    table->has_heading = FALSE;
    for (guint i = 0; i < table->rows->len; i++)
        rows[i].z = 0;
    thr_report_add(table->source->report, THR_WARNING, NULL,
                   _("the headings of %s may be radians, so they and z are not used; people face "
                     "the way they go"),
                   table->source->path);
}

static gboolean resolve_times(ThrTable *table, GError **error)
{
    const ThrTracksSource *source = table->source;
    Span span = span_of(table);
    double unit = time_unit(table, span);
    if (unit == 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: its times go up by %g: are they seconds, milliseconds or frames? "
                          "Call that column time_s, time_ms or frame in --tracks-columns"),
                        source->path, table->interval);
    if ((span.last - span.first) * unit > THR_MAX_SECONDS)
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s: its times run from %.15g to %.15g, which is more than a day; check "
                          "that column, or split the file"),
                        source->path, span.first, span.last);
    if (source->hints.fps > 0 || (table->fps > 0 && span.whole))
        thr_report_add(source->report, THR_WARNING, NULL,
                       _("%s has times, so no frame rate is used; if they count frames, call that "
                         "column frame in --tracks-columns"),
                       source->path);
    if (span.first != 0)
        thr_report_add(source->report, THR_NOTE, NULL, _("time %.15g of %s has become frame 0"),
                       span.first, source->path);
    table->fps = source->scene->fps;
    table->interval *= unit * table->fps;
    for (guint i = 0; i < table->rows->len; i++) {
        double *time = &g_array_index(table->rows, ThrTableRow, i).time;
        *time = (*time - span.first) * unit * table->fps;
    }
    drop_doubtful_headings(table);
    return TRUE;
}

gboolean thr_table_resolve_timing(ThrTable *table, GError **error)
{
    table->interval = median_interval(table);
    return table->has_times ? resolve_times(table, error) : resolve_rate(table, error);
}
