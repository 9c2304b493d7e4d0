/* Creation of tracks, and their accessors. */
#include "sim/tracks/roster.h"
#include "sim/tracks/store.h"

/* Long chunks compress better; short ones are sooner readable and take less memory to write. */
enum {
    CHUNK_FRAMES = 64,
    SHORT_CHUNK_FRAMES = 14,
    MANY_AGENTS = 200000
};

ThrTracks *thr_store_new(double fps, const char *const *actions)
{
    ThrTracks *tracks = g_atomic_rc_box_new0(ThrTracks);
    tracks->fps = fps;
    tracks->groups = g_ptr_array_new_with_free_func(g_free);
    tracks->actions = thr_action_table_make(NULL, actions);
    tracks->agents = g_array_new(FALSE, FALSE, sizeof(ThrTrackAgent));
    tracks->chunks = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    tracks->chunk_frames = CHUNK_FRAMES;
    g_mutex_init(&tracks->lock);
    return tracks;
}

void thr_store_add_group(ThrTracks *tracks, const char *name, guint count)
{
    for (guint i = 0; i < count; i++) {
        ThrTrackAgent agent = {tracks->agents->len, tracks->groups->len, i};
        g_array_append_val(tracks->agents, agent);
    }
    g_ptr_array_add(tracks->groups, g_strdup(name));
    if (tracks->agents->len > MANY_AGENTS)
        tracks->chunk_frames = SHORT_CHUNK_FRAMES;
}

void thr_store_add_chunk(ThrTracks *tracks, GBytes *chunk)
{
    g_mutex_lock(&tracks->lock);
    g_ptr_array_add(tracks->chunks, chunk);
    tracks->frame_count += thr_store_number(g_bytes_get_data(chunk, NULL), 0);
    g_mutex_unlock(&tracks->lock);
}

static void note_layer(ThrStep *step, G_GNUC_UNUSED const char *place, gpointer data)
{
    *(gboolean *)data |= step->verb == THR_VERB_LOOK || step->walking;
}

ThrTracks *thr_tracks_new(const ThrScene *scene, const char *const *actions)
{
    ThrTracks *tracks = thr_store_new(scene->fps, NULL);
    thr_action_table_clear(&tracks->actions);
    tracks->actions = thr_action_table_make(scene, actions);
    tracks->has_layers = actions && g_strv_contains(actions, "sit");
    thr_scene_walk_steps(scene, note_layer, &tracks->has_layers);
    memcpy(tracks->origin, scene->origin, sizeof tracks->origin);
    tracks->fingerprint = thr_scene_fingerprint(scene);
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        thr_store_add_group(tracks, group->name, thr_group_size(group));
    }
    return tracks;
}

ThrTracks *thr_tracks_new_with_spares(const ThrScene *scene, const char *const *actions,
                                      guint spare)
{
    ThrTracks *tracks = thr_tracks_new(scene, actions);
    /* No group of a scene has an empty name. */
    thr_store_add_group(tracks, "", spare);
    return tracks;
}

ThrTracks *thr_tracks_ref(ThrTracks *tracks)
{
    return g_atomic_rc_box_acquire(tracks);
}

static void tracks_clear(gpointer data)
{
    ThrTracks *tracks = data;
    thr_store_drop_encoders(tracks);
    g_ptr_array_unref(tracks->chunks);
    g_ptr_array_unref(tracks->groups);
    thr_action_table_clear(&tracks->actions);
    g_array_unref(tracks->agents);
    g_mutex_clear(&tracks->lock);
    g_free(tracks->file);
    g_free(tracks->fingerprint);
    g_clear_pointer(&tracks->changes, g_array_unref);
    thr_tracks_unref(tracks->unedited);
}

void thr_tracks_unref(ThrTracks *tracks)
{
    if (tracks)
        g_atomic_rc_box_release_full(tracks, tracks_clear);
}

double thr_tracks_fps(const ThrTracks *tracks)
{
    return tracks->fps;
}

const char *thr_tracks_fingerprint(const ThrTracks *tracks)
{
    return tracks->fingerprint;
}

guint thr_tracks_frame_count(ThrTracks *tracks)
{
    if (tracks->unedited)
        return thr_tracks_frame_count(tracks->unedited);
    g_mutex_lock(&tracks->lock);
    guint count = tracks->frame_count;
    g_mutex_unlock(&tracks->lock);
    return count;
}

guint thr_tracks_agent_count(const ThrTracks *tracks)
{
    return tracks->agents->len;
}

const ThrTrackAgent *thr_tracks_agent(const ThrTracks *tracks, guint agent)
{
    g_assert(agent < tracks->agents->len);
    return &g_array_index(tracks->agents, ThrTrackAgent, agent);
}

static int compare_agents(const void *a, const void *b)
{
    const ThrTrackAgent *one = a;
    const ThrTrackAgent *other = b;
    if (one->group != other->group)
        return one->group < other->group ? -1 : 1;
    return (one->index > other->index) - (one->index < other->index);
}

int thr_tracks_find(const ThrTracks *tracks, const char *group, guint index)
{
    ThrTrackAgent wanted = {.index = index};
    guint found = 0;
    if (g_ptr_array_find_with_equal_func(tracks->groups, group, g_str_equal, &wanted.group) &&
        g_array_binary_search(tracks->agents, &wanted, compare_agents, &found))
        return (int)found;
    return -1;
}

const char *thr_tracks_group_name(const ThrTracks *tracks, guint group)
{
    g_assert(group < tracks->groups->len);
    return g_ptr_array_index(tracks->groups, group);
}

const ThrActionTable *thr_tracks_actions(const ThrTracks *tracks)
{
    return &tracks->actions;
}

const char *thr_tracks_action_name(const ThrTracks *tracks, guint action)
{
    return thr_action_table_name(&tracks->actions, action);
}
