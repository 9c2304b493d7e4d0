/* A crowd that only decides and plans: each agent takes its preferred velocity at once and passes
 * through the others. So what it does is the planner's doing alone. Also sets for it to cross. */
#pragma once

#include "sim/crowd/populate/population.h"
#include "tests/support/devices.h"

#define GHOST_INTERVAL (1 / 12.0f)

typedef struct {
    GArray *track; /* vec2s, one for each round in which it was present */
    float walked;
    float clearance; /* the least distance from its centre to a wall, up to 0.3 m */
    gboolean arrived, left;
} Ghost;

typedef struct {
    Ghost *ghosts;
    guint count, arrived;
    ThrReport *report;
} Ghosts;

/* At `seconds`, the first agent is put at `to`. */
typedef struct {
    float seconds;
    vec2s to;
} GhostShove;

/* Runs the scene for its duration. Takes `scene`. `shove` may be NULL. */
Ghosts *ghosts_run(ThrScene *scene, ThrDevice *device, const GhostShove *shove);
void ghosts_free(Ghosts *ghosts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ghosts, ghosts_free)

static inline vec2s ghost_end(const Ghost *ghost)
{
    return g_array_index(ghost->track, vec2s, ghost->track->len - 1);
}

/* By brute force. */
float distance_to_walls(const GArray *walls, vec2s point);

/* The keys of a set for test_scene(): `count` walls and buildings thrown on 30 m of square ground.
 */
char *jumbled_set(guint32 seed, guint count);

/* Every entry of a report as "place: message", a line each. */
char *report_text(ThrReport *report);
