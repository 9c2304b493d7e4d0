/* The scenes of the simulation benchmark, as JSON with ' for ". */
#pragma once

#include <glib.h>

#define BENCH_RADIUS 0.25f

/* One agent to the square metre, each with a goal of its own anywhere on the field. `settings` is
 * the inside of the scene's `simulation`. */
char *bench_field(guint count, const char *settings);

/* The same field with a script and two cues. In the first two seconds, one ripples through all of
 * them, and the other is tested for each. */
char *bench_scripted_field(guint count);

/* So many agents with a goal each: among 500 buildings, the same but drawn to them as shops,
 * thinly over 5 km, and in a maze. */
char *bench_town(guint count);
char *bench_shoppers(guint count);
char *bench_plain(guint count);
char *bench_maze(guint count);

/* Five floors, each with one agent to the square metre, who all make for spots on the next by four
 * stairs. The set is written to `mesh`. */
char *bench_building(guint count, const char *mesh);
