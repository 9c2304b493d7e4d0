/* The features by which track intervals and clip segments are matched. For C and OpenCL C. */
#pragma once

/* The root is sampled at even times over this window, in its local frame at the middle. The
 * samples' spacing thus encodes the speed. */
#define THR_FEATURE_POINTS 8
#define THR_FEATURE_SECONDS 0.8f

/* The cost of a running segment for a walked interval, or the reverse. Tuned by hand. */
#define THR_WRONG_GAIT 0.5f

typedef struct {
    float x[THR_FEATURE_POINTS]; /* metres, at the character's own size */
    float z[THR_FEATURE_POINTS];
    float yaw[THR_FEATURE_POINTS];
    float running;     /* from 0 to 1 */
    float pace;        /* the logarithm of a step's seconds */
    float pace_weight; /* of a segment: the cost of being played e times too fast or slow */
    unsigned int kind; /* only equal kinds are compared */
    /* Of an interval: the cost of a square metre and of a square radian of difference. */
    float place_weight;
    float yaw_weight;
} ThrMatchFeatures;

/* Queries are scored in groups of this many, all of one kind. */
#define THR_QUERY_GROUP 8

/* Segments lie on the device in blocks of one kind, with a column for each segment and a row for
 * each member of ThrMatchFeatures before `kind`. */
#define THR_FEATURE_BLOCK 16
#define THR_FEATURE_ROW_X 0
#define THR_FEATURE_ROW_Z THR_FEATURE_POINTS
#define THR_FEATURE_ROW_YAW (2 * THR_FEATURE_POINTS)
#define THR_FEATURE_ROW_RUNNING (3 * THR_FEATURE_POINTS)
#define THR_FEATURE_ROW_PACE (THR_FEATURE_ROW_RUNNING + 1)
#define THR_FEATURE_ROW_PACE_WEIGHT (THR_FEATURE_ROW_RUNNING + 2)
#define THR_FEATURE_ROWS (THR_FEATURE_ROW_RUNNING + 3)
