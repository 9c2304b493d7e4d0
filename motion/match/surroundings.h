/* What the agents of some tracks have to look at: the subjects of `look`, and each other. The crowd
 * is sampled in ticks of about 1.3 s. It depends on the scene and the tracks alone, so an agent's
 * performance is the same whoever else is matched. Times are the shot's, and y is up. */
#pragma once

#include "motion/match/encounters.h"

typedef struct ThrSurroundings ThrSurroundings;

/* With no ticks yet. `roster` names the groups of the cast's first actors, and gives the frame rate
 * and the gazes. `terrain` may be NULL. Only the cast is kept. */
ThrSurroundings *thr_surroundings_new(const ThrScene *scene, const ThrTerrain *terrain,
                                      const ThrTracks *roster, ThrCast *cast);
void thr_surroundings_free(ThrSurroundings *surroundings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSurroundings, thr_surroundings_free)

guint thr_surroundings_tick_frames(const ThrSurroundings *surroundings);
double thr_surroundings_tick_seconds(const ThrSurroundings *surroundings);

/* Adds the next tick, from a sample for each actor as it begins, and another `frames` later. */
void thr_surroundings_add(ThrSurroundings *surroundings, const ThrTrackSample *from,
                          const ThrTrackSample *to, guint frames);
/* Adds all the ticks of some tracks. */
gboolean thr_surroundings_read(ThrSurroundings *surroundings, ThrTracks *tracks, GError **error);
/* Drops all but the last `count` ticks. */
void thr_surroundings_forget(ThrSurroundings *surroundings, guint count);

/* An agent's encounter in a tick, or NULL. */
const ThrEncounter *thr_surroundings_encounter(const ThrSurroundings *surroundings, guint agent,
                                               int tick);

/* One who looks at something. It starts zeroed but for the first two. */
typedef struct {
    guint agent;
    vec3s eye;
    /* The member of a group that it last picked, and for which tick and gaze. */
    gconstpointer member;
    int tick;
    guint gaze;
} ThrOnlooker;

/* Where the subject of a `gaze` of the tracks is. FALSE if there is no such thing at that time. */
gboolean thr_surroundings_locate(const ThrSurroundings *surroundings, guint gaze, double time,
                                 ThrOnlooker *onlooker, vec3s *point);

/* Whether the scene, or for a group the tracks, has what a gaze of the tracks names. */
gboolean thr_gaze_subject_exists(const ThrScene *scene, const ThrTracks *tracks,
                                 const ThrSubject *gaze);
