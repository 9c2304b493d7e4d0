/* Layout and dragging of the timeline's lanes, without GTK. Positions are in pixels from the top
 * left corner. */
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
    THR_HANDLE_PLAYHEAD,
    THR_HANDLE_RANGE_START,
    THR_HANDLE_RANGE_END,
    THR_HANDLE_EVENT,
    THR_HANDLE_EVENT_START,
    THR_HANDLE_EVENT_END,
} ThrLaneHandleKind;

typedef struct {
    ThrLaneHandleKind kind;
    guint event; /* in the scene */
} ThrLaneHandle;

typedef struct {
    ThrProject *project;
    ThrPlayhead *playhead;
    float width;

    ThrLaneHandle handle; /* this and the members below describe the current drag */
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

ThrLaneHandle thr_lanes_handle_at(const ThrLanes *lanes, float x, float y);
void thr_lanes_press(ThrLanes *lanes, float x, float y);
void thr_lanes_drag(ThrLanes *lanes, float x);
void thr_lanes_release(ThrLanes *lanes);
