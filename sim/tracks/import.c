/* From a table to tracks: resolves its rate, unit, origin and groups, and fills its gaps. A table
 * with headings is a simulation's and is kept as it is; one without is measured, and is smoothed.
 */
#include "base/error.h"
#include "sim/scene/scene-limits.h"
#include "sim/tracks/formats.h"
#include "sim/tracks/smooth.h"
#include "sim/tracks/store.h"
#include "sim/tracks/table.h"

#define MAX_SAMPLES 200e6     /* once gaps are filled */
#define MAX_AGENT_FRAMES 2e10 /* present or not */
#define MAX_EMPTY_START 600.  /* seconds; a table that starts later is shifted to frame 0 */
#define SPEED_INTERVAL 0.5    /* seconds: about one step, over which tracker noise averages out */
#define MAX_HUMAN_SPEED 20    /* metres a second: twice a sprint, so the unit or rate is wrong */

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

static gboolean resolve_rate(Import *import, double hint)
{
    ThrTable *table = import->table;
    if (hint > 0)
        table->fps = hint;
    if (table->fps == 0 && table->has_heading) {
        table->fps = import->scene->fps;
        thr_report_add(import->report, THR_NOTE, NULL,
                       _("%s is played at the scene's %g fps; --tracks-fps sets another rate"),
                       import->path, table->fps);
    }
    table->fps = thr_exact_fps(table->fps);
    if (table->fps >= 1 && table->fps <= 1000)
        return TRUE;
    return thr_fail(
        import->error, THR_ERROR_INPUT,
        _("%s: its header gives no frame rate from 1 to 1000; give it with --tracks-fps"),
        import->path);
}

static int compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The 90th percentile of the table's speeds, in its own unit a second. */
static double high_speed(const Import *import)
{
    double fps = import->table->fps;
    g_autoptr(GArray) speeds = g_array_new(FALSE, FALSE, sizeof(double));
    const ThrTableRow *from = import->rows;
    const ThrTableRow *end = import->rows + import->row_count;
    for (const ThrTableRow *row = from + 1; row < end; row++) {
        double seconds = ((double)row->frame - from->frame) / fps;
        gboolean last = row + 1 == end || row[1].id != row->id;
        if (row->id == from->id && seconds < SPEED_INTERVAL && !last)
            continue;
        double speed = hypot(row->x - from->x, row->y - from->y) / seconds;
        if (row->id == from->id)
            g_array_append_val(speeds, speed);
        from = row;
    }
    g_array_sort(speeds, compare_doubles);
    return speeds->len ? g_array_index(speeds, double, speeds->len * 9 / 10) : 0;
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
    if (table->metres_per_unit == 0)
        return guess_unit(import, speed);
    if (speed * table->metres_per_unit > MAX_HUMAN_SPEED)
        thr_report_add(import->report, THR_WARNING, NULL,
                       _("people in %s move at %.0f m/s; check --tracks-unit and --tracks-fps"),
                       import->path, speed * table->metres_per_unit);
    return TRUE;
}

static gboolean resolve_frames(Import *import)
{
    gint64 first = G_MAXINT32;
    gint64 last = G_MININT32;
    double samples = 0;
    double agents = 0;
    for (const ThrTableRow *row = import->rows; row < import->rows + import->row_count; row++) {
        gboolean continues = row > import->rows && row[-1].id == row->id;
        samples += continues ? (double)row->frame - row[-1].frame : 1;
        agents += !continues;
        first = MIN(first, row->frame);
        last = MAX(last, row->frame);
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
        if (hypot(hypot(row->x * unit - x, row->y * unit - y), row->z * unit) > THR_MAX_EXTENT)
            return thr_fail(import->error, THR_ERROR_LIMIT,
                            _("%s: line %u: lies more than %d km from line %u; mend the row, or "
                              "check --tracks-unit"),
                            import->path, row->line, (int)(THR_MAX_EXTENT / 1000),
                            import->rows[0].line);
    }
    return TRUE;
}

static ThrTrackSample sample_between(const Import *import, const ThrTableRow *from,
                                     const ThrTableRow *to, gint64 frame)
{
    double unit = import->table->metres_per_unit;
    double fraction = from == to ? 0 : (double)(frame - from->frame) / (to->frame - from->frame);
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
    ThrTrack track = {first->frame - import->first_frame, last->frame - first->frame + 1};
    ThrTrackSample *sample = track.samples = g_new(ThrTrackSample, track.count);
    for (const ThrTableRow *row = first; row < last; row++) {
        for (gint64 frame = row->frame; frame < row[1].frame; frame++)
            *sample++ = sample_between(import, row, row + 1, frame);
    }
    *sample = sample_between(import, last, last, last->frame);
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

ThrTracks *thr_tracks_from_table(const ThrTracksSource *source, ThrTable *table, GError **error)
{
    Import import = {
        .path = source->path,
        .scene = source->scene,
        .report = source->report,
        .error = error,
        .table = table,
        .rows = (const ThrTableRow *)table->rows->data,
        .row_count = table->rows->len,
    };
    if (!resolve_rate(&import, source->hints.fps) ||
        !resolve_unit(&import, source->hints.metres_per_unit) || !resolve_frames(&import) ||
        !resolve_origin(&import))
        return NULL;
    return build_tracks(&import);
}
