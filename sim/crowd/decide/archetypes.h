/* Members of each group who never enter. Their stops and routes are made with everyone else's, and
 * a route leads from anywhere, so an agent who is added later can take one's script for its own. */
#pragma once

#include "sim/crowd/decide/behaviour-tables.h"

typedef struct ThrArchetypes ThrArchetypes;

/* Adds their stops to `itineraries`, before the behaviour tables do. `spawns` are the scene's. */
ThrArchetypes *thr_archetypes_new(ThrItineraries *itineraries, const ThrSpawn *spawns, guint room);
ThrArchetypes *thr_archetypes_ref(ThrArchetypes *archetypes);
void thr_archetypes_unref(ThrArchetypes *archetypes);

/* An agent that is added while the crowd runs. */
typedef struct {
    vec3s at; /* z may be NAN */
    float heading, speed, radius;
    guint32 key; /* for its random choices */
    int group;   /* of the scene, or -1 */
    int script;  /* with a group: the cue whose steps it does first, or -1 */
} ThrNewcomer;

typedef struct {
    Journey journey;
    BehaviourState behaviour;
    gboolean needs_home; /* it stands, and needs a stop to come back to */
} ThrRole;

/* For a newcomer with a group, who has that id and starts at `point`. Fails if it could not do its
 * script from there. */
gboolean thr_archetypes_cast(const ThrArchetypes *archetypes, const ThrNewcomer *newcomer, guint id,
                             ThrLayerPoint point, ThrRole *role, GError **error);
