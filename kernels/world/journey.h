/* Where each agent is going, and the tables that route it there. C and OpenCL C.
 *
 * A route leads to one destination from anywhere, so an agent that is pushed aside, or given
 * another stop, finds its way with no help from the host. */
#pragma once

#include "kernels/world/roadmap.h"

/* A route's entry for one node. */
typedef struct {
    float distance; /* still to go; infinite where there is no way */
    int next;       /* a node, or the complement of the entrance that is in sight */
} RouteStep;

/* The destination is reached at any of its entrances: the open stretches of an area's edge, or one
 * segment of no length at a hub. Points near each other share a hub from which they are all seen.
 */
typedef struct {
    int first_triangle, first_vertex, first_node; /* its roadmap, whose own numbers start at 0 */
    int node_count;
    int first_step; /* one for each node, and then one for each escalator's exit */
    int first_entrance, entrance_count;
    int first_entry; /* the routes to the escalators' entries, on the same roadmap */
    int region;      /* of such an entry */
} Route;

/* A path as one size of body can walk it. Where the path is blocked there are no points. */
typedef struct {
    vec2s at;
    vec2s leftward;
    float room_left, room_right; /* for the body's centre */
    int next;                    /* itself at the end of an open path */
    int route;
    float along; /* metres from the path's start */
    int first_mark, end_mark;
    int layer;
} PathSample;

#define OWN_SPEED (-1.0f)

/* A stretch of a path with an action, or from the edge of a crossing to its middle. */
typedef struct {
    float from, to;
    float speed;    /* or OWN_SPEED; at 0 agents stop on it */
    float duration; /* of that stop */
    int action;
    int crossing;   /* its word, which differs in the last bit from the other path's; or -1 */
    int first_file; /* its words among the crossings', if bodies lie down on it; or -1 */
} Mark;

/* Crawlers keep in file from FILE_MARGIN metres before a mark to as many after. An occupancy grid
 * tracks them: a word for each FILE_STEP metres along the path, and a bit for each across it. */
#define FILE_MARGIN 2.0f
#define FILE_STEP 0.25f
#define FILE_LOOKS 7 /* steps ahead */

enum {
    STOP_POINT,
    STOP_AREA,
    STOP_PATH,
};

typedef struct {
    vec2s point;
    vec2s to_focus; /* from a spot to the point round which it is one of several; else 0 */
    short kind, layer;
    int route; /* a path's are in its points */
    /* The edges of the area, or of that in which the point was scattered. On a path: the point at
     * which the agent joins it, and how many it passes, or 0 to go round for ever. */
    int first, count;
    float slack;  /* metres from the point at which a blocked agent may settle */
    float lane;   /* across a path, from -1 on the right to 1 on the left */
    int field;    /* 0, or 1 more than the number of the field that leads to it */
    int district; /* of a spot (see kernels/world/behaviour.h) */
} Stop;

enum {
    /* Besides nodes and complemented entrances, Journey.waypoint may be one of these. */
    WAYPOINT_GOAL = -0x7ffffff0, /* its own point, which is in sight */
    WAYPOINT_UNKNOWN = WAYPOINT_GOAL - 1,
};

enum {
    JOURNEY_STAYS = 1,
    JOURNEY_ROUNDING = 2, /* it is close to a corner that bends its way */
    JOURNEY_HAS_PLACE = 4,
    JOURNEY_HAS_GAZE = 8,
    JOURNEY_ON_SUBGOAL = 16,
    JOURNEY_UNCOUNTED = 32,   /* reaching its last stop is not an arrival */
    JOURNEY_REACHED = 64,     /* it has reached its stop, and is settling on its spot */
    JOURNEY_PAST_FIELD = 128, /* the roadmap takes it the rest of the way to its stop */
    JOURNEY_NEW_GOAL = 256,   /* from the host */
    JOURNEY_IN_PASSAGE = 512,
    JOURNEY_HAS_CHOSEN = 1024,   /* between walking and the escalators */
    JOURNEY_TO_ESCALATOR = 2048, /* its waypoint is one of that escalator's route */
    JOURNEY_ROUND_JAM = 1 << 19, /* it has left its shortest way for the stop's field */
    JOURNEY_IN_RANK = 1 << 20,   /* its formation says when it has arrived */
    JOURNEY_DISMISSED = 1 << 21, /* and has now said so */
    JOURNEY_AT_THIS_STOP = JOURNEY_REACHED | JOURNEY_PAST_FIELD | JOURNEY_ROUNDING |
                           JOURNEY_HAS_CHOSEN | JOURNEY_ROUND_JAM,
};

/* One for each agent, by id. */
typedef struct {
    vec2s way;          /* the direction that it last chose */
    vec2s entrance;     /* the point of an area's edge that it is making for */
    vec2s gaze;         /* what it faces when it has nowhere to go */
    int stop, end_stop; /* equal when it has nowhere to go */
    int flags;
    int triangle; /* where it last was */
    int waypoint;
    int path_sample;
    float lane;                      /* as in Stop; on a path, pushing changes it */
    float place;                     /* across a passage, from 0 on the left to 1 on the right */
    float offset_left, offset_right; /* metres kept from corners, beyond COMFORT */
    float measured_at;               /* when it last measured them, in seconds */
    float nearest, nearest_at;       /* its closest approach to its final spot, and when */
    float line;                      /* the cross product of `way` and where it then was */
    float speed;                     /* where nothing slows it */
    int action;                      /* where no mark says otherwise */
    int held_by;                     /* the mark for which it last stopped, or -1 */
    float held_until;
} Journey;

#define POINT_REACH 0.5f /* metres within which a point is reached */
#define NEVER_DUE 0x7fffffff

#ifdef __OPENCL_VERSION__
#define JOURNEY_PARAMETERS \
    global Journey *journeys, global const Stop *stops, global const LayerSegment *edges, \
        global const PathSample *samples
#define JOURNEYS journeys, stops, edges, samples

/* Points a journey at a stop, which need not be the next. */
INLINE void begin_stop(global Journey *journey, global const Stop *stops, int stop)
{
    journey->stop = stop;
    journey->flags &= ~JOURNEY_AT_THIS_STOP;
    journey->waypoint = WAYPOINT_UNKNOWN;
    journey->path_sample = stops[stop].first;
    journey->lane = stops[stop].lane;
}
#endif
