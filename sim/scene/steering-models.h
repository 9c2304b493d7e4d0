/* The table of steering models. The choices of `simulation.steering`, the schema, the reference
 * page, the editor's list and the lists of the tests and benchmarks all follow from it. */
#pragma once

#include <glib.h>

typedef struct {
    const char *file;         /* its kernel: see kernels/crowd/steering/model.cl */
    float sight;              /* metres: the widest gap between bodies at which they interact */
    float response_gain;      /* scales the acceleration towards the target velocity */
    guint passes;             /* runs of the kernel in each round */
    gboolean veers_from_flow; /* keeps right of distant oncoming crowds */
} ThrSteeringModel;

/* All three are indexed by ThrSimulationSettings.steering. The default comes first. */
extern const ThrSteeringModel thr_steering_models[];
extern const char *const thr_steering_names[];  /* ended by NULL */
extern const char *const thr_steering_labels[]; /* untranslated */
