/* Text tracks: any table is read, and CSV is written. The numbers written are those that a .tracks
 * file would hold, printed from integers, which is exact, quick and the same in every locale. */
#include "base/text.h"
#include "sim/tracks/store.h"
#include "sim/tracks/text-readers.h"

#define MAX_BYTES (2ULL << 30)

enum {
    POSITION_DECIMALS = 4,
    POSITION_SCALE = 10000,
    HEADING_DECIMALS = 2,
    HEADING_SCALE = 36000
};

static gboolean has_named_actions(const ThrTracks *tracks)
{
    return tracks->actions.names->len > THR_ACTION_NAMED;
}

static void write_header(ThrOutput *output, const ThrTracks *tracks)
{
    const char *header =
        has_named_actions(tracks) ? "id,frame,x,y,z,heading,action\n" : "id,frame,x,y,z,heading\n";
    thr_output_write(output, header, strlen(header));
}

/* Appends `scaled` with its last `decimals` digits after a point, and then a comma. */
static void append_fixed(GString *text, gint64 scaled, int decimals)
{
    char digits[32];
    char *at = digits + sizeof digits;
    *--at = ',';
    guint64 rest = ABS(scaled);
    for (int position = 0; rest > 0 || position <= decimals; position++, rest /= 10) {
        if (position == decimals && decimals > 0)
            *--at = '.';
        *--at = (char)('0' + rest % 10);
    }
    if (scaled < 0)
        *--at = '-';
    g_string_append_len(text, at, digits + sizeof digits - at);
}

static void append_text(GString *text, const char *value)
{
    if (!strpbrk(value, ",\"\r\n")) {
        g_string_append_c(g_string_append(text, value), ',');
        return;
    }
    g_autoptr(GString) quoted = g_string_new(value);
    g_string_replace(quoted, "\"", "\"\"", 0);
    g_string_append_printf(text, "\"%s\",", quoted->str);
}

static void write_frame(ThrOutput *output, ThrTracks *tracks, guint frame,
                        const ThrTrackSample *samples)
{
    gint64 origin[3] = {llround(tracks->origin[0] * POSITION_SCALE),
                        llround(tracks->origin[1] * POSITION_SCALE), 0};
    g_autoptr(GString) row = g_string_new(NULL);
    for (guint id = 0; id < tracks->agents->len; id++) {
        if (samples[id].action == THR_ACTION_ABSENT)
            continue;
        ThrStoredSample stored = thr_sample_store(&samples[id]);
        g_string_truncate(row, 0);
        append_fixed(row, id, 0);
        append_fixed(row, frame, 0);
        for (int axis = 0; axis < 3; axis++) {
            gint64 scaled = (gint64)stored.position[axis] * (POSITION_SCALE / THR_STEPS_PER_METRE);
            append_fixed(row, origin[axis] + scaled, POSITION_DECIMALS);
        }
        gint64 heading = stored.heading * (HEADING_SCALE / THR_STEPS_PER_TURN);
        append_fixed(row, heading - (heading > HEADING_SCALE / 2 ? HEADING_SCALE : 0),
                     HEADING_DECIMALS);
        if (has_named_actions(tracks))
            append_text(row, thr_tracks_action_name(tracks, stored.action));
        row->str[row->len - 1] = '\n';
        thr_output_write(output, row->str, row->len);
    }
}

static ThrTracks *read_tracks(const ThrTracksSource *source, GError **error)
{
    g_autofree char *text = thr_text_read(source->path, MAX_BYTES, source->report, error);
    if (!text)
        return NULL;
    g_auto(ThrTable) table = thr_table_new(source);
    gboolean read = thr_is_edinburgh(text) ? thr_read_edinburgh(&table, text, error)
                    : thr_is_trajnet(text) ? thr_read_trajnet(&table, text, error)
                                           : thr_read_delimited(&table, text, error);
    return read ? thr_tracks_from_table(&table, error) : NULL;
}

const ThrTracksFormat thr_tracks_text_format = {
    .extension = ".csv",
    .read = read_tracks,
    .write_header = write_header,
    .write_frame = write_frame,
};
