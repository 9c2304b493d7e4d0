/* What is compared between a stretch of track and a piece of a clip. Shared by C and OpenCL C. */
#pragma once

/* Where the root is at so many moments about the middle, as seen from there. They are even in
 * time, so their spacing tells the speed. */
#define THR_SHAPE_POINTS 8
#define THR_SHAPE_SECONDS 0.8f

/* What running costs where the stretch is walked, or the reverse. */
#define THR_WRONG_GAIT 0.5f

typedef struct {
    float x[THR_SHAPE_POINTS]; /* metres, at the character's own size */
    float z[THR_SHAPE_POINTS];
    float yaw[THR_SHAPE_POINTS];
    float running;     /* from 0 to 1 */
    float pace;        /* the logarithm of a step's seconds */
    float pace_weight; /* of a piece: the cost of being played e times too fast or slow */
    unsigned int kind; /* only like is matched with like */
    /* Of a stretch: the cost of a square metre and of a square radian of difference. */
    float place_weight;
    float yaw_weight;
} ThrShape;

/* Stretches are scored in files of so many, all of one kind. */
#define THR_SHAPE_FILE 8

/* Pieces lie on the device in blocks of one kind, with a column for each piece and a row for each
 * member of ThrShape before `kind`. */
#define THR_SHAPE_BLOCK 16
#define THR_SHAPE_ROW_X 0
#define THR_SHAPE_ROW_Z THR_SHAPE_POINTS
#define THR_SHAPE_ROW_YAW (2 * THR_SHAPE_POINTS)
#define THR_SHAPE_ROW_RUNNING (3 * THR_SHAPE_POINTS)
#define THR_SHAPE_ROW_PACE (THR_SHAPE_ROW_RUNNING + 1)
#define THR_SHAPE_ROW_PACE_WEIGHT (THR_SHAPE_ROW_RUNNING + 2)
#define THR_SHAPE_ROWS (THR_SHAPE_ROW_RUNNING + 3)
