/* From a table to tracks: resolves its unit, origin and groups, and samples it at each frame. A
 * table with headings is a simulation's and is kept as it is; one without is measured, and is
 * smoothed.
 */
#include "base/error.h"
#include "sim/scene/scene-limits.h"
#include "sim/tracks/smooth.h"
#include "sim/tracks/store.h"
#include "sim/tracks/timing.h"

#define MAX_SAMPLES 200e6     /* once gaps are filled */
#define MAX_AGENT_FRAMES 2e10 /* present or not */
#define MAX_EMPTY_START 600.  /* seconds; a table that starts later is shifted to frame 0 */
#define SPEED_INTERVAL 0.5    /* seconds: about one step, over which tracker noise averages out */
#define MAX_HUMAN_SPEED 20    /* metres a second: twice a sprint, so the unit or rate is wrong */
#define MIN_HUMAN_SPEED 0.25  /* metres a second: a crowd that never reaches it is suspect */
#define MIN_JUMP 1.0          /* metres: a shorter leap or gap is not worth a warning */
#define LONG_GAP 2.0          /* seconds */
#define LONG_GAP_INTERVALS 5  /* and this many of the table's usual intervals */
#define FRAME_TOLERANCE 1e-3  /* frames: a time this near one is on it */

typedef struct {
    const char *path;
    const ThrScene *scene;
    ThrReport *report;
    GError **error;
    ThrTable *table;
    const ThrTableRow *rows;
    guint row_count;
    gint64 first_frame; /* the table's frame that becomes 0 */
    guint frame_count;
    double origin[2];
} Import;

/* The 90th percentile of the table's speeds, in its own unit a second. */
static double high_speed(const Import *import)
{
    double fps = import->table->fps;
    g_autoptr(GArray) speeds = g_array_new(FALSE, FALSE, sizeof(double));
    const ThrTableRow *from = import->rows;
    const ThrTableRow *end = import->rows + import->row_count;
    for (const ThrTableRow *row = from + 1; row < end; row++) {
        double seconds = (row->time - from->time) / fps;
        gboolean last = row + 1 == end || row[1].id != row->id;
        if (row->id == from->id && seconds < SPEED_INTERVAL && !last)
            continue;
        double speed = hypot(row->x - from->x, row->y - from->y) / seconds;
        if (row->id == from->id)
            g_array_append_val(speeds, speed);
        from = row;
    }
    return thr_quantile(speeds, 0.9);
}

/* Data sets that keep every tenth frame quote the rate of their rows, which is not the one needed.
 */
static void report_if_slow(const Import *import, double speed)
{
    const ThrTable *table = import->table;
    if (!table->has_heading && !table->has_times && table->interval > 1 && speed < MIN_HUMAN_SPEED)
        thr_report_add(import->report, THR_WARNING, NULL,
                       _("people in %s barely move at %g fps. Its frame numbers go up by %g: for "
                         "%g rows a second, give --tracks-fps %g"),
                       import->path, table->fps, table->interval, table->fps,
                       table->fps * table->interval);
}

/* Picks the unit in which the speed is plausible for people. The ranges do not overlap. */
static gboolean guess_unit(Import *import, double speed)
{
    static const struct {
        const char *name;
        double metres, slowest, fastest; /* the last two in metres a second */
    } units[] = {{"m", 1, 0.15, 9}, {"cm", 0.01, 0.25, 3}, {"mm", 0.001, 0.7, 9}};
    for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
        double real = speed * units[i].metres;
        if (real < units[i].slowest || real > units[i].fastest)
            continue;
        import->table->metres_per_unit = units[i].metres;
        thr_report_add(import->report, THR_WARNING, NULL,
                       _("%s names no unit; taken as %s, in which people move at up to %.1f m/s; "
                         "--tracks-unit says otherwise"),
                       import->path, units[i].name, real);
        return TRUE;
    }
    return thr_fail(import->error, THR_ERROR_INPUT,
                    _("%s: its header names no unit, and its speeds do not tell; give "
                      "--tracks-unit m, cm or mm"),
                    import->path);
}

static gboolean resolve_unit(Import *import, double hint)
{
    ThrTable *table = import->table;
    double speed = high_speed(import);
    if (hint > 0)
        table->metres_per_unit = hint;
    if (table->metres_per_unit == 0 && table->has_heading)
        table->metres_per_unit = 1;
    report_if_slow(import, speed * (table->metres_per_unit > 0 ? table->metres_per_unit : 1));
    if (table->metres_per_unit == 0)
        return guess_unit(import, speed);
    if (speed * table->metres_per_unit > MAX_HUMAN_SPEED)
        thr_report_add(import->report, THR_WARNING, NULL,
                       _("people in %s move at %.0f m/s; check --tracks-unit and --tracks-fps"),
                       import->path, speed * table->metres_per_unit);
    return TRUE;
}

/* Tracks have no holes, so whatever lies between two rows is walked in a straight line. */
static void report_gaps(const Import *import)
{
    const ThrTable *table = import->table;
    double long_gap = MAX(LONG_GAP * table->fps, LONG_GAP_INTERVALS * table->interval);
    guint count = 0;
    const ThrTableRow *worst = NULL;
    double worst_distance = 0;
    for (const ThrTableRow *row = import->rows + 1; row < import->rows + import->row_count; row++) {
        double frames = row->time - row[-1].time;
        double distance = hypot(row->x - row[-1].x, row->y - row[-1].y) * table->metres_per_unit;
        if (row->id != row[-1].id || distance < MIN_JUMP ||
            (frames <= long_gap && distance * table->fps <= MAX_HUMAN_SPEED * frames))
            continue;
        count++;
        if (distance > worst_distance) {
            worst = row;
            worst_distance = distance;
        }
    }
    if (!worst || table->has_heading)
        return;
    g_autofree char *place = thr_table_place(table, worst->line);
    thr_report_add(import->report, THR_WARNING, NULL,
                   _("%s: leaps and long gaps, %u in all, are crossed in straight lines; the "
                     "widest is %.1f m in %.2f s, at %s"),
                   import->path, count, worst_distance, (worst->time - worst[-1].time) / table->fps,
                   place);
}

static gint64 frame_at_or_after(double time)
{
    return (gint64)ceil(time - FRAME_TOLERANCE);
}

static gint64 frame_at_or_before(double time)
{
    return (gint64)floor(time + FRAME_TOLERANCE);
}

static gboolean resolve_frames(Import *import)
{
    gint64 first = G_MAXINT32;
    gint64 last = G_MININT32;
    double samples = 0;
    double agents = 0;
    for (const ThrTableRow *row = import->rows; row < import->rows + import->row_count; row++) {
        gboolean continues = row > import->rows && row[-1].id == row->id;
        samples += continues ? row->time - row[-1].time : 1;
        agents += !continues;
        first = MIN(first, frame_at_or_after(row->time));
        last = MAX(last, continues ? frame_at_or_before(row->time) : frame_at_or_after(row->time));
    }
    if (first < 0 || first > MAX_EMPTY_START * import->table->fps) {
        import->first_frame = first;
        thr_report_add(import->report, THR_NOTE, NULL, _("frame %d of %s has become frame 0"),
                       (int)first, import->path);
    }
    gint64 frames = last - import->first_frame + 1;
    if (frames > THR_MAX_FRAMES || frames > THR_MAX_SECONDS * import->table->fps ||
        agents > THR_MAX_AGENTS || samples > MAX_SAMPLES || agents * frames > MAX_AGENT_FRAMES)
        return thr_fail(import->error, THR_ERROR_LIMIT,
                        _("%s: %.0f agents over frames %d to %d are more than can be held; check "
                          "the frame column, or split the file"),
                        import->path, agents, (int)first, (int)last);
    import->frame_count = frames;
    return TRUE;
}

static gboolean resolve_origin(Import *import)
{
    double unit = import->table->metres_per_unit;
    double *origin = import->origin;
    memcpy(origin, import->scene->origin, sizeof import->origin);
    double x = import->rows[0].x * unit;
    double y = import->rows[0].y * unit;
    if (MAX(fabs(x - origin[0]), fabs(y - origin[1])) > THR_FAR_FROM_ZERO + THR_MAX_EXTENT) {
        origin[0] = 100 * round(x / 100);
        origin[1] = 100 * round(y / 100);
        thr_report_add(
            import->report, THR_NOTE, NULL,
            _("%s lies far from the scene; its point (%.0f, %.0f) has become the origin"),
            import->path, origin[0], origin[1]);
    }
    for (const ThrTableRow *row = import->rows; row < import->rows + import->row_count; row++) {
        if (hypot(hypot(row->x * unit - x, row->y * unit - y), row->z * unit) <= THR_MAX_EXTENT)
            continue;
        g_autofree char *place = thr_table_place(import->table, row->line);
        g_autofree char *first = thr_table_place(import->table, import->rows[0].line);
        return thr_fail(import->error, THR_ERROR_LIMIT,
                        _("%s: %s: lies more than %d km from %s; mend the row, or check "
                          "--tracks-unit"),
                        import->path, place, (int)(THR_MAX_EXTENT / 1000), first);
    }
    return TRUE;
}

static ThrTrackSample sample_between(const Import *import, const ThrTableRow *from,
                                     const ThrTableRow *to, gint64 frame)
{
    double unit = import->table->metres_per_unit;
    double fraction = from == to ? 0 : CLAMP((frame - from->time) / (to->time - from->time), 0, 1);
    double turn = remainder(to->heading - from->heading, 360);
    return (ThrTrackSample){
        .x = (float)((from->x + fraction * (to->x - from->x)) * unit - import->origin[0]),
        .y = (float)((from->y + fraction * (to->y - from->y)) * unit - import->origin[1]),
        .z = (float)((from->z + fraction * (to->z - from->z)) * unit),
        .heading = (float)((from->heading + fraction * turn) * G_PI / 180),
        .action = from->action,
    };
}

static ThrTrack track_of(const Import *import, const ThrTableRow *first, const ThrTableRow *last)
{
    gint64 start = frame_at_or_after(first->time);
    gint64 end = MAX(frame_at_or_before(last->time), start);
    ThrTrack track = {start - import->first_frame, end - start + 1};
    track.samples = g_new(ThrTrackSample, track.count);
    const ThrTableRow *row = first;
    for (gint64 frame = start; frame <= end; frame++) {
        while (row < last && frame_at_or_after(row[1].time) <= frame)
            row++;
        track.samples[frame - start] = sample_between(import, row, MIN(row + 1, last), frame);
    }
    if (!import->table->has_heading)
        thr_track_smooth_measured(&track, import->table->fps);
    return track;
}

/* The agents are the scene's where the ids fit it, and otherwise one group numbered as the file. */
static ThrTracks *empty_tracks(const Import *import, gboolean *of_scene)
{
    const ThrTable *table = import->table;
    const char *const *actions = (const char *const *)table->actions->pdata;
    guint highest = import->rows[import->row_count - 1].id;
    *of_scene = table->has_heading && highest < import->scene->agent_count;
    if (table->has_heading && !*of_scene && import->scene->agent_count > 0)
        thr_report_add(import->report, THR_WARNING, NULL,
                       _("%s has id %u, which the scene has not, so its agents are not put in the "
                         "scene's groups"),
                       import->path, highest);

    ThrTracks *tracks =
        *of_scene ? thr_tracks_new(import->scene, actions) : thr_store_new(table->fps, actions);
    if (!*of_scene)
        thr_store_add_group(tracks, table->has_heading ? "agent" : "person", 0);
    tracks->fps = table->fps;
    g_clear_pointer(&tracks->fingerprint, g_free);
    tracks->file = g_strdup(import->path);
    memcpy(tracks->origin, import->origin, sizeof tracks->origin);
    return tracks;
}

static ThrTracks *build_tracks(const Import *import)
{
    gboolean of_scene = FALSE;
    ThrTracks *tracks = empty_tracks(import, &of_scene);
    g_autoptr(GArray) all = g_array_new(FALSE, TRUE, sizeof(ThrTrack));
    g_array_set_clear_func(all, (GDestroyNotify)thr_track_clear);
    const ThrTableRow *end = import->rows + import->row_count;
    for (const ThrTableRow *first = import->rows, *last = first; first < end; first = ++last) {
        while (last + 1 < end && last[1].id == first->id)
            last++;
        ThrTrackAgent agent = {.id = first->id, .index = first->id};
        if (of_scene)
            g_array_set_size(all, first->id);
        else
            g_array_append_val(tracks->agents, agent);
        ThrTrack track = track_of(import, first, last);
        g_array_append_val(all, track);
    }

    g_autofree ThrTrackSample *samples = g_new0(ThrTrackSample, tracks->agents->len);
    for (guint frame = 0; frame < import->frame_count; frame++) {
        for (guint i = 0; i < all->len; i++) {
            const ThrTrack *track = &g_array_index(all, ThrTrack, i);
            guint at = frame - track->first_frame;
            samples[i] = at < track->count ? track->samples[at] : (ThrTrackSample){0};
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

ThrTracks *thr_tracks_from_table(ThrTable *table, GError **error)
{
    if (!thr_table_finish(table, error) || !thr_table_resolve_timing(table, error))
        return NULL;
    const ThrTracksSource *source = table->source;
    Import import = {
        .path = source->path,
        .scene = source->scene,
        .report = source->report,
        .error = error,
        .table = table,
        .rows = (const ThrTableRow *)table->rows->data,
        .row_count = table->rows->len,
    };
    if (!resolve_unit(&import, source->hints.metres_per_unit) || !resolve_frames(&import) ||
        !resolve_origin(&import))
        return NULL;
    report_gaps(&import);
    return build_tracks(&import);
}
