/* The timeline's lanes apart from any widget: where frames and events lie, and what a drag on them
 * does. Places are in pixels from the top left corner. */
#pragma once

#include "app/editor/live/live.h"

/* The lanes' tops, from the ruler down. */
enum {
    THR_LANE_RULER = 0,
    THR_LANE_PROGRESS = 22,
    THR_LANE_EVENTS = 30,
    THR_LANE_CLIPS = 48,
    THR_LANES_HEIGHT = 66,
};

typedef enum {
    THR_GRIP_PLAYHEAD,
    THR_GRIP_RANGE_START,
    THR_GRIP_RANGE_END,
    THR_GRIP_EVENT,
    THR_GRIP_EVENT_START,
    THR_GRIP_EVENT_END,
} ThrGripKind;

typedef struct {
    ThrGripKind kind;
    guint event; /* in the scene */
} ThrGrip;

typedef struct {
    ThrProject *project;
    ThrPlayhead *playhead;
    float width;

    ThrGrip grip; /* the rest is of the drag */
    float press;
    double start, end; /* of the event, in seconds */
    gboolean editing;
} ThrLanes;

typedef struct {
    float left, right, top, height;
} ThrBar;

float thr_lanes_x(const ThrLanes *lanes, double frame);
/* Frames between the ruler's numbers. */
guint thr_lanes_step(const ThrLanes *lanes);
/* Events that overlap in time share the lane's height. */
ThrBar thr_lanes_event(const ThrLanes *lanes, guint event);

ThrGrip thr_lanes_grip(const ThrLanes *lanes, float x, float y);
void thr_lanes_press(ThrLanes *lanes, float x, float y);
void thr_lanes_drag(ThrLanes *lanes, float x);
void thr_lanes_release(ThrLanes *lanes);
