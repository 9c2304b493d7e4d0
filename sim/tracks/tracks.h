/* Tracks: every agent's position, heading and action at every frame, in compressed tiles, so that
 * one frame or one agent is read without the rest. One thread may add frames while others read. */
#pragma once

#include "sim/tracks/action.h"

/* Stored to 0.2 mm and 0.05 degrees. */
typedef struct {
    float x, y, z;  /* metres from the origin; z is up */
    float heading;  /* radians, anticlockwise from +x */
    guint32 action; /* see thr_action_unpack() */
} ThrTrackSample;

typedef struct {
    guint id;    /* its index in the list, except in tracks from elsewhere */
    guint group; /* see thr_tracks_group_name() */
    guint index; /* in the group */
} ThrTrackAgent;

/* One agent from the first frame at which it is present to the last, without gaps. */
typedef struct {
    guint first_frame;
    guint count; /* 0 when it never appears */
    ThrTrackSample *samples;
} ThrTrack;

/* Agents are stored in blocks of this many. Reading whole blocks is cheapest. */
#define THR_TRACKS_BLOCK 64

typedef struct ThrTracks ThrTracks;

/* Empty tracks in memory for the agents of a scene. `actions` are the names for
 * thr_action_table_make(). */
ThrTracks *thr_tracks_new(const ThrScene *scene, const char *const *actions);
ThrTracks *thr_tracks_ref(ThrTracks *tracks);
void thr_tracks_unref(ThrTracks *tracks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTracks, thr_tracks_unref)

/* Adds the next frame, a sample for each agent. Frames become readable some dozens at a time, and
 * all of them with thr_tracks_finish(), after which none may be added. */
void thr_tracks_append(ThrTracks *tracks, const ThrTrackSample *samples);
void thr_tracks_finish(ThrTracks *tracks);

/* The same tracks with the scene's `edits` laid over them as they are read: hidden agents never
 * appear, and others are moved, turned and delayed. It shares their frames, also those still to
 * come. An edit of an agent that is not there is reported. */
ThrTracks *thr_tracks_edit(ThrTracks *tracks, const ThrScene *scene, ThrReport *report);
/* The agent of that group and index, or -1. */
int thr_tracks_find(const ThrTracks *tracks, const char *group, guint index);

double thr_tracks_fps(const ThrTracks *tracks);
/* That of the scene that they were simulated from, or NULL when it is not known. */
const char *thr_tracks_fingerprint(const ThrTracks *tracks);
guint thr_tracks_frame_count(ThrTracks *tracks); /* readable so far */
guint thr_tracks_agent_count(const ThrTracks *tracks);
const ThrTrackAgent *thr_tracks_agent(const ThrTracks *tracks, guint agent);
const char *thr_tracks_group_name(const ThrTracks *tracks, guint group);
const ThrActionTable *thr_tracks_actions(const ThrTracks *tracks);
/* As thr_action_table_name(). */
const char *thr_tracks_action_name(const ThrTracks *tracks, guint action);

/* Fills a sample for each agent. Reading fails only on a damaged file. */
gboolean thr_tracks_read_frame(ThrTracks *tracks, guint frame, ThrTrackSample *samples,
                               GError **error);
/* Fills `count` tracks from agent `first` on. Release each with thr_track_clear(). */
gboolean thr_tracks_read_agents(ThrTracks *tracks, guint first, guint count, ThrTrack *out,
                                GError **error);
void thr_track_clear(ThrTrack *track);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrTrack, thr_track_clear)
