/* The marks and crossings of a scene's paths, and the names of the actions that agents take. */
#pragma once

#include "kernels/world/journey.h"
#include "sim/world/world.h"

typedef struct {
    GArray *marks; /* Mark: each path's in order of `from`; a closed path's for two laps */
    guint *firsts; /* where those of each path start, and where the last one's end */
    guint words;   /* of occupancy, for crossings and for crawlers in file */
    float top_speed;
} ThrMarks;

/* Of the paths that are `walked`. Adds the names that it uses to `actions`. */
ThrMarks *thr_marks_new(ThrWorld *world, const gboolean *walked, GPtrArray *actions,
                        ThrReport *report);
void thr_marks_free(ThrMarks *marks);

/* Points a sample of that path at the marks that may still concern one who is there. */
void thr_marks_attach(const ThrMarks *marks, guint path, PathSample *point);

/* The ROUTE_ACTION of a name, which is added to `actions` if it is new. */
int thr_action_number(GPtrArray *actions, const char *name);
/* For how long one who stands plays a state, unless told otherwise. */
float thr_action_seconds(const ThrScene *scene, const char *name);
