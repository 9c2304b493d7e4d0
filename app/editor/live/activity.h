/* What an agent of a result is doing, in words. */
#pragma once

#include "app/editor/live/live.h"

/* The step that the agent at `place` is on at that frame, and why it waits. Each is for g_free(),
 * and NULL if there is nothing to tell. */
void thr_activity_describe(ThrProject *project, const ThrResult *result, const char *place,
                           guint frame, char **step, char **waiting);
