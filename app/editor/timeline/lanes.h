/* Layout and dragging of the timeline's lanes, without GTK. Positions are in pixels from the top
 * left corner. */
#pragma once

#include "app/editor/timeline/bars.h"

/* The lanes' tops, from the ruler down. */
enum {
    THR_LANE_RULER = 0,
    THR_LANE_PROGRESS = 22,
    THR_LANE_EVENTS = 30,
    THR_LANE_CLIPS = 48,
    THR_LANE_ROWS = 66, /* of cues and gates */
};

typedef enum {
    THR_HANDLE_PLAYHEAD,
    THR_HANDLE_RANGE_START,
    THR_HANDLE_RANGE_END,
    THR_HANDLE_BAR, /* of an event, a cue or a gate */
    THR_HANDLE_BAR_START,
    THR_HANDLE_BAR_END,
} ThrLaneHandleKind;

typedef struct {
    ThrLaneHandleKind kind;
    char item[32];                   /* the place of the item whose bar it is on, or empty */
    char start_key[24], end_key[24]; /* within the item */
    double start, end;               /* seconds; `end` is NAN if it has none */
} ThrLaneHandle;

typedef struct {
    ThrProject *project;
    ThrLive *live;
    ThrPlayhead *playhead;
    float width;

    ThrLaneHandle handle; /* this and the members below describe the current drag */
    float press;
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
/* With the rows that the scene needs. */
float thr_lanes_height(const ThrLanes *lanes);
/* The part of a row, by its number in thr_time_rows_new(), between two times. */
ThrBar thr_lanes_row(const ThrLanes *lanes, guint row, float from, float to);

ThrLaneHandle thr_lanes_handle_at(const ThrLanes *lanes, float x, float y);
void thr_lanes_press(ThrLanes *lanes, float x, float y);
void thr_lanes_drag(ThrLanes *lanes, float x);
void thr_lanes_release(ThrLanes *lanes);
