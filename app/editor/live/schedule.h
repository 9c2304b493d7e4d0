/* When the cues of a project fire and its gates are open, within the shot. Times are seconds. */
#pragma once

#include "app/editor/live/live.h"

/* Floats, in order. A cue with a time gives the clock's, and any other those simulated so far. */
GArray *thr_schedule_cue(ThrLive *live, const ThrScene *scene, guint cue);

typedef struct {
    float from, to;
    int span; /* in the gate's `open`, or -1 for a gate that cues work */
} ThrOpening;

/* False for one that is always open, such as a plain turnstile. */
gboolean thr_gate_is_timed(const ThrGate *gate);
/* An array of ThrOpening. */
GArray *thr_schedule_gate(ThrLive *live, const ThrScene *scene, guint gate);
gboolean thr_schedule_gate_is_open(ThrLive *live, const ThrScene *scene, guint gate, float time);
