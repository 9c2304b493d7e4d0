/* Every agent's stops in order, on the host: all of kernels/world/journey.h but the routes. */
#pragma once

#include "kernels/world/rider.h"
#include "sim/crowd/decide/gatherings.h"
#include "sim/crowd/decide/marks.h"
#include "sim/crowd/decide/program.h"
#include "sim/crowd/decide/sampled-path.h"

/* The stops and path samples of a group run from the ends of the group before to its own. */
typedef struct {
    guint group;
    float radius;
    guint end_stop, end_path_sample;
    gboolean lends_routes; /* nobody goes to these stops themselves, so they need no fields */
} ThrItineraryGroup;

typedef struct {
    ThrPlaces *places;
    ThrProgram *program;
    ThrMarks *marks;
    GPtrArray *actions; /* their names, ended by NULL */
    Journey *journeys;  /* by id */
    Rider *riders;      /* by id; NULL without escalators */
    GArray *stops;      /* Stop. That of an area has the number of its zone for a route */
    GArray *legs;       /* Leg: for each agent in turn, as many as its ThrScriptEntry says */
    GArray *samples;    /* PathSample */
    GArray *groups;     /* ThrItineraryGroup */
    guint id_count;     /* the scene's agents, and the room for more */
    guint travellers;   /* agents with somewhere to go */
    guint unreachable;  /* agents with a stop that they cannot reach */
} ThrItineraries;

/* Takes `places`. `spawns` are by id. Spots at which agents will stay are taken in `spots`. */
ThrItineraries *thr_itineraries_new(ThrPlaces *places, const ThrSpawn *spawns, ThrSpots *spots,
                                    ThrReport *report);
void thr_itineraries_free(ThrItineraries *itineraries);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrItineraries, thr_itineraries_free)

/* Whether some steps take an agent anywhere. Each counts for more than the one before. */
typedef enum {
    THR_LEGS_NONE,
    THR_LEGS_OPEN,
    THR_LEGS_CUT_OFF,
} ThrLegs;

/* One more member of a group, who books no spot and has no id: see archetypes.h. */
typedef struct {
    ThrSpawn spawn; /* the rest follows from it */
    Journey journey;
    int first_leg;
    gboolean needs_home;
    ThrLegs own_legs;
    ThrLegs *cue_legs; /* for each cue; the caller frees it */
} ThrArchetype;

void thr_itineraries_add_archetypes(ThrItineraries *itineraries, guint group,
                                    ThrArchetype *archetypes, guint count);
