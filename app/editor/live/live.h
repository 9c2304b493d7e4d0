/* Keeps a project simulated: each finished edit starts a new run in the background, whose frames
 * can be played as they come. It has no widgets, and is for the main thread. It signals "changed"
 * when the result or the progress does, and gives the project the problems that it finds. */
#pragma once

#include "app/editor/live/playhead.h"
#include "app/editor/live/run.h"
#include "app/editor/model/project.h"

#define THR_TYPE_LIVE (thr_live_get_type())
G_DECLARE_FINAL_TYPE(ThrLive, thr_live, THR, LIVE, GObject)

ThrLive *thr_live_new(ThrProject *project);

/* `choice` is as for thr_device_open(). */
void thr_live_set_device(ThrLive *live, const char *choice);
const char *thr_live_device(ThrLive *live);

/* Builds the kernels and the mannequin in the background, if the scene has no agents yet. */
void thr_live_warm_up(ThrLive *live);

void thr_live_stop(ThrLive *live);
/* Simulates anew, and notices files of characters that have changed. */
void thr_live_restart(ThrLive *live);

ThrPlayhead *thr_live_playhead(ThrLive *live);

/* What to show. For a moment after an edit it is still the run before, so that the crowd does not
 * blink. Never NULL; it lasts until the next "changed". */
const ThrResult *thr_live_result(ThrLive *live);
/* The result of the newest run, even if it is not shown yet. */
const ThrResult *thr_live_progress(ThrLive *live);
/* The playhead's frame, or the last that the result has so far. */
guint thr_live_shown_frame(ThrLive *live);

/* The project's whole simulation, for thr_shot_set_tracks(), or NULL while there is none. */
ThrTracks *thr_live_finished_tracks(ThrLive *live);

/* The place of an agent of the result, for the selection, and the agent at a place or else -1. */
char *thr_result_place(const ThrResult *result, guint agent);
int thr_result_agent(const ThrResult *result, const char *place);

/* For each agent of the result, whether it or its group is selected. NULL without agents. */
gboolean *thr_result_selected(const ThrResult *result, ThrProject *project);

/* Stops the work of every ThrLive and waits for it. Call it before the program ends. */
void thr_live_shutdown(void);
