/* The lanes of a formation's files along its line. Where the ground narrows the files close up, and
 * if that is not enough, neighbours fall in behind one another and the column is drawn out. */
#pragma once

#include "kernels/crowd/formation.h"
#include "sim/crowd/formations/midline.h"

typedef struct {
    GArray *samples;       /* CourseSample, at least two */
    GArray *lanes;         /* vec2s: for each sample, one for each file from the left */
    GArray *middles;       /* ThrLayerPoint: for each sample, the line's point before it */
    float *point_progress; /* of each of the line's points */
} ThrFormationLanes;

/* The line has at least two points. */
void thr_lanes_init(ThrFormationLanes *lanes, const ThrMidline *line,
                    const ThrFormation *formation);
void thr_lanes_clear(ThrFormationLanes *lanes);
