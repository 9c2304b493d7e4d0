/* What keeps a body from a goal, for the artist to mend. */
#pragma once

#include "sim/ground/breaks.h"
#include "sim/world/world.h"

/* Where and why the way between two points breaks. Its kind is THR_BREAK_NONE if that is not known.
 */
ThrBreak thr_world_find_break(ThrWorld *world, float radius, ThrLayerPoint from, ThrLayerPoint to);

/* A translated clause that says so, with the cure, or NULL for THR_BREAK_NONE. */
char *thr_break_describe(const ThrScene *scene, ThrBreak fault);

/* Reports what the set's floors are, escalators that nobody can ride, and heights that are far from
 * any floor. */
void thr_world_report(ThrWorld *world, ThrReport *report);
