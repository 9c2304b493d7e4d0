/* A scene's formations on the device: see kernels/crowd/formation.cl. */
#pragma once

#include "sim/crowd/crowd.h"

typedef struct ThrDrill ThrDrill;

/* `courses` are ThrCourse, in the order of their groups. Their forecasts start at `first_box`. */
ThrDrill *thr_drill_new(ThrDevice *device, const GPtrArray *courses, guint id_count,
                        guint first_box);
void thr_drill_free(ThrDrill *drill);

/* How many forecasts it fills. */
guint thr_drill_box_count(const ThrDrill *drill);

/* These are queued: after the plan phase, and after steering. */
void thr_drill_march(ThrDrill *drill, const ThrCrowd *crowd, ThrBuffer *journeys,
                     ThrBuffer *forecasts);
void thr_drill_dress(ThrDrill *drill, const ThrCrowd *crowd);

/* Takes an agent out of its formation for good, if it is in one. */
void thr_drill_dismiss(ThrDrill *drill, guint id);
