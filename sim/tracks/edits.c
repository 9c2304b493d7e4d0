/* Edits as a layer over tracks: they change what is read, never what is stored. */
#include "base/error.h"
#include "sim/tracks/store.h"

/* Metres a second below which an agent counts as standing; chosen by eye. */
#define STANDING_SPEED 0.1f

typedef struct {
    guint agent;
    gboolean hide;
    vec2s move;
    float turn; /* radians */
    int delay;  /* frames */
    /* The edited track, kept for reading by frames, and the length of the shot when it was made. */
    ThrTrack track;
    guint track_frames;
} Change;

static void change_clear(gpointer data)
{
    thr_track_clear(&((Change *)data)->track);
}

/* Edits of one agent add up. */
static void add_edit(ThrTracks *tracks, GHashTable *known, guint agent, const ThrEdit *edit)
{
    GArray *changes = tracks->changes;
    gpointer index = NULL;
    if (!g_hash_table_lookup_extended(known, GUINT_TO_POINTER(agent), NULL, &index)) {
        index = GUINT_TO_POINTER(changes->len);
        g_hash_table_insert(known, GUINT_TO_POINTER(agent), index);
        g_array_set_size(changes, changes->len + 1);
    }
    Change *change = &g_array_index(changes, Change, GPOINTER_TO_UINT(index));
    change->agent = agent;
    change->hide |= edit->hide;
    change->move = glms_vec2_add(change->move, edit->move);
    change->turn += glm_rad(edit->turn);
    change->delay = (int)CLAMP(change->delay + round(edit->delay * tracks->fps), -1e9, 1e9);
}

ThrTracks *thr_tracks_edit(ThrTracks *tracks, const ThrScene *scene, ThrReport *report)
{
    if (tracks->unedited)
        tracks = tracks->unedited;
    if (scene->edits.count == 0)
        return thr_tracks_ref(tracks);
    ThrTracks *edited = thr_store_new(tracks->fps, NULL);
    edited->unedited = thr_tracks_ref(tracks);
    edited->fingerprint = g_strdup(tracks->fingerprint);
    g_ptr_array_unref(edited->groups);
    edited->groups = g_ptr_array_ref(tracks->groups);
    thr_action_table_clear(&edited->actions);
    edited->actions = thr_action_table_copy(&tracks->actions);
    g_array_unref(edited->agents);
    edited->agents = g_array_ref(tracks->agents);
    edited->changes = g_array_new(FALSE, TRUE, sizeof(Change));
    g_array_set_clear_func(edited->changes, change_clear);

    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < scene->edits.count; i++) {
        const ThrEdit *edit = &scene->edits.items[i];
        int agent = thr_tracks_find(tracks, edit->group, edit->index);
        g_autofree char *place = g_strdup_printf("edits[%u]", i);
        if (agent >= 0)
            add_edit(edited, known, agent, edit);
        else
            thr_report_add(report, THR_WARNING, place,
                           _("there is no agent %s_%u, so this has no effect; remove it"),
                           edit->group, edit->index);
    }
    return edited;
}

static void place_track(ThrTrack *track, const Change *change)
{
    vec2s pivot = {{track->samples[0].x, track->samples[0].y}};
    for (ThrTrackSample *at = track->samples; at < track->samples + track->count; at++) {
        vec2s offset = glms_vec2_rotate((vec2s){{at->x - pivot.x, at->y - pivot.y}}, change->turn);
        at->x = pivot.x + offset.x + change->move.x;
        at->y = pivot.y + offset.y + change->move.y;
        at->heading = thr_wrap_angle(at->heading + change->turn);
    }
}

static gboolean is_standing(const ThrTrack *track, guint at, double fps)
{
    const ThrTrackSample *here = &track->samples[at];
    const ThrTrackSample *before = &track->samples[at > 0 ? at - 1 : MIN(1, track->count - 1)];
    return hypotf(here->x - before->x, here->y - before->y) * fps < STANDING_SPEED;
}

/* An agent that stands at either end of the shot is held there, so it does not pop in or out. */
static void delay_track(ThrTrack *track, int delay, guint frame_count, double fps)
{
    gint64 start = (gint64)track->first_frame + delay;
    gint64 first = track->first_frame == 0 && is_standing(track, 0, fps) ? 0 : MAX(start, 0);
    gint64 end = MIN(start + track->count, (gint64)frame_count);
    if (track->first_frame + track->count == frame_count &&
        is_standing(track, track->count - 1, fps))
        end = frame_count;

    ThrTrack delayed = {0};
    if (first < end)
        delayed = (ThrTrack){first, end - first, g_new(ThrTrackSample, end - first)};
    for (gint64 frame = first; frame < end; frame++)
        delayed.samples[frame - first] =
            track->samples[CLAMP(frame - start, 0, (gint64)track->count - 1)];
    thr_track_clear(track);
    *track = delayed;
}

static void apply(ThrTracks *tracks, const Change *change, ThrTrack *track)
{
    if (change->hide)
        thr_track_clear(track);
    if (track->count == 0)
        return;
    if (change->turn != 0 || change->move.x != 0 || change->move.y != 0)
        place_track(track, change);
    if (change->delay != 0)
        delay_track(track, change->delay, thr_tracks_frame_count(tracks), tracks->fps);
}

gboolean thr_edits_read_agents(ThrTracks *tracks, guint first, guint count, ThrTrack *out,
                               GError **error)
{
    if (!thr_tracks_read_agents(tracks->unedited, first, count, out, error))
        return FALSE;
    for (guint i = 0; i < tracks->changes->len; i++) {
        const Change *change = &g_array_index(tracks->changes, Change, i);
        if (change->agent - first < count)
            apply(tracks, change, &out[change->agent - first]);
    }
    return TRUE;
}

gboolean thr_edits_read_frame(ThrTracks *tracks, guint frame, ThrTrackSample *samples,
                              GError **error)
{
    if (!thr_tracks_read_frame(tracks->unedited, frame, samples, error))
        return FALSE;
    guint frame_count = thr_tracks_frame_count(tracks);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tracks->lock);
    for (guint i = 0; i < tracks->changes->len; i++) {
        Change *change = &g_array_index(tracks->changes, Change, i);
        if (!change->hide && change->track_frames != frame_count) {
            thr_track_clear(&change->track);
            if (!thr_tracks_read_agents(tracks->unedited, change->agent, 1, &change->track, error))
                return FALSE;
            apply(tracks, change, &change->track);
            change->track_frames = frame_count;
        }
        guint at = frame - change->track.first_frame;
        samples[change->agent] =
            at < change->track.count ? change->track.samples[at] : (ThrTrackSample){0};
    }
    return TRUE;
}
