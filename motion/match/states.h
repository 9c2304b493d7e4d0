/* The motion state machine: which kind of clip may follow which. States nest, and one inherits
 * the edges and flags of those that it is in; an edge to a state leads to all that are in it. */
#pragma once

#include "sim/scene/scene.h"

typedef struct ThrStates ThrStates;

/* The machine of data/states/states.json and the built-in actions (sim/scene/actions.h), with the
 * states of `scene` unless that is NULL. */
ThrStates *thr_states_new(const ThrScene *scene, GError **error);
void thr_states_free(ThrStates *states);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrStates, thr_states_free)

guint thr_states_count(const ThrStates *states);
/* The state of that name, or -1. */
int thr_states_find(const ThrStates *states, const char *name);
/* The state name with the smallest edit distance from `name`. */
const char *thr_states_nearest(const ThrStates *states, const char *name);
/* The state of that name. A new name becomes an action, like a crawl. */
guint thr_states_add(ThrStates *states, const char *name);

gboolean thr_states_allow(const ThrStates *states, guint from, guint to);
/* A state is in itself. */
gboolean thr_states_is_in(const ThrStates *states, guint state, guint group);

typedef struct {
    gboolean marked; /* it is played only where a track asks for it by name */
    gboolean idles, runs;
    float hurdle; /* the height in metres of one across the middle of its marks, or 0 */
} ThrStateTraits;

ThrStateTraits thr_states_traits(const ThrStates *states, guint state);
