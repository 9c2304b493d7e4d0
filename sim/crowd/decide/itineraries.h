/* Every agent's stops in order, on the host: all of kernels/world/journey.h but the routes. */
#pragma once

#include "kernels/world/rider.h"
#include "sim/crowd/decide/gatherings.h"
#include "sim/crowd/decide/marks.h"
#include "sim/crowd/decide/sampled-path.h"

/* The stops and path samples of a group run from the ends of the group before to its own. */
typedef struct {
    guint group;
    float radius;
    guint end_stop, end_path_sample;
} ThrItineraryGroup;

typedef struct {
    ThrPlaces *places;
    ThrMarks *marks;
    GPtrArray *actions; /* their names, ended by NULL */
    Journey *journeys;  /* by id */
    Rider *riders;      /* by id; NULL without escalators */
    GArray *stops;      /* Stop. That of an area has the number of its zone for a route */
    GArray *samples;    /* PathSample */
    GArray *groups;     /* ThrItineraryGroup */
    guint travellers;   /* agents with somewhere to go */
    guint unreachable;  /* agents with a stop that they cannot reach */
} ThrItineraries;

/* Takes `places`. `spawns` are by id. Spots at which agents will stay are taken in `spots`. */
ThrItineraries *thr_itineraries_new(ThrPlaces *places, const ThrSpawn *spawns, ThrSpots *spots,
                                    ThrReport *report);
void thr_itineraries_free(ThrItineraries *itineraries);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrItineraries, thr_itineraries_free)

/* The stops of the agent at `index` in a group, which follow its path. */
const ThrTargets *thr_group_targets(const ThrGroup *group, guint index);
