/* Who is in a scene's crowd, where and when each enters, and where each is going. It needs no
 * device, so it is also how a scene is checked. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/decide/minds.h"

typedef struct {
    ThrEntrant *entrants; /* by id */
    guint count;
    guint unplaced;    /* for which there was no room; they never enter */
    guint unreachable; /* with a stop that they cannot reach */
    float largest_radius;
    float top_speed; /* the most that anyone will prefer */
    ThrItineraries *itineraries;
    ThrMinds *minds;
} ThrPopulation;

/* Reports overfull areas and goals that cannot be reached. `world` must outlive the result. */
ThrPopulation *thr_population_new(ThrWorld *world, ThrReport *report, GError **error);
void thr_population_free(ThrPopulation *population);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPopulation, thr_population_free)
