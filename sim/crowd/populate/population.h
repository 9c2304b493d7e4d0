/* Who is in a scene's crowd, where and when each enters, and where each is going. It needs no
 * device, so it is also how a scene is checked. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/decide/archetypes.h"

typedef struct {
    ThrEntrant *entrants; /* by id */
    guint count;
    guint capacity;          /* ids from `count` up to this are for agents who are added later */
    gboolean is_interactive; /* agents and goals may be given while it runs */
    guint unplaced;          /* for which there was no room; they never enter */
    guint unreachable;       /* with a stop that they cannot reach */
    float largest_radius;
    float top_speed;    /* the most that anyone will prefer */
    GPtrArray *courses; /* ThrCourse: see sim/crowd/formations/course.h */
    ThrItineraries *itineraries;
    ThrBehaviourTables *behaviours;
    ThrArchetypes *archetypes; /* NULL without spare ids */
} ThrPopulation;

/* Reports overfull areas and goals that cannot be reached. `world` must outlive the result. */
ThrPopulation *thr_population_new(ThrWorld *world, ThrReport *report, GError **error);
/* The same, but agents and goals may be given while it runs, and it has `spare` ids more. */
ThrPopulation *thr_population_new_with_room(ThrWorld *world, guint spare, ThrReport *report,
                                            GError **error);
/* Frees the itineraries and behaviours once a planner has them, to lower the peak of memory. */
void thr_population_drop_plans(ThrPopulation *population);
void thr_population_free(ThrPopulation *population);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPopulation, thr_population_free)

/* The speed of the agent at `index` in a group, which may be past its last. */
float thr_draw_speed(const ThrGroup *group, guint index, guint32 key);

/* One who enters at once, facing along x. */
ThrEntrant thr_entrant_of(const ThrWorld *world, guint id, ThrLayerPoint point, float radius,
                          float speed);
