/* Spreads independent items of host work over the processor's cores. */
#pragma once

#include <glib.h>

typedef void (*ThrParallelFunc)(guint index, gpointer data);

/* Calls `function` once for each index below `count`, in no fixed order, and returns when all
 * calls have ended. It may be used from several threads at once, and from inside itself. */
void thr_parallel_for(guint count, ThrParallelFunc function, gpointer data);
