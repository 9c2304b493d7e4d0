/* A trial: work for some kernels, and the answer that any sound device gives. No answer is a stored
 * number, so none changes when a kernel is tuned. */
#pragma once

#include "base/json.h"
#include "kernels/host/device.h"
#include "sim/scene/scene.h"

typedef struct ThrTrial ThrTrial;

typedef enum {
    THR_TRIAL_REHEARSE, /* it may stop once it has made its kernels */
    THR_TRIAL_JUDGE,
    THR_TRIAL_REPEAT, /* only its results are wanted */
} ThrTrialPass;

struct ThrTrial {
    const char *name;
    /* Appends to `results` what must repeat. A wrong answer is a THR_ERROR_DEVICE. */
    gboolean (*run)(ThrTrial *trial, ThrDevice *device, ThrTrialPass pass, GByteArray *results,
                    GError **error);
    const cJSON *file, *entry; /* for a scene: kernels/trials.json, and its part of that */
    gboolean is_stacked;       /* the scene is laid under the deck */
    /* Kept from pass to pass, because finding the ground in a mesh is slow. */
    ThrScene *scene;
    char *mesh_path;
};

void thr_trial_clear(ThrTrial *trial);

/* These append ThrTrials: of kernels that plain C can match, and of the scenes in `file`. */
void thr_trials_add_primitives(GArray *trials);
void thr_trials_add_scenes(GArray *trials, const cJSON *file);
