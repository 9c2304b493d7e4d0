/* The room that an agent has among its neighbours and the walls, through time. It is the agent's
 * cell of a Voronoi diagram, so bodies that each keep to their own room never meet, though none
 * knows another's pose.
 *
 * A cell is stored as its closeness in each of a few directions: the body's half width over the
 * distance to the cell's edge. That is 0 on open ground, and over 1 where the shoulders do not fit.
 */
#pragma once

#include "motion/match/trajectory.h"

#define THR_ROOM_RATE 4 /* keys a second, on the shot's clock */
#define THR_ROOM_DIRECTIONS 16
#define THR_ROOM_UNIT 128.0f /* a stored closeness of 1 */
#define THR_ROOM_FREE 0.42f  /* a closeness below which nothing is near */

/* Direction i is that of a yaw of i sixteenths of a turn, in the world. */
typedef struct {
    guint8 closeness[THR_ROOM_DIRECTIONS];
} ThrRoomCell;

/* A cell while it is being found. */
typedef struct {
    float closeness[THR_ROOM_DIRECTIONS];
} ThrRoomEdges;

/* Adds an edge whose normal is (x, z), and whose closeness is that vector's length. */
static inline void thr_room_edges_add(ThrRoomEdges *edges, float x, float z)
{
    static const float sines[THR_ROOM_DIRECTIONS + THR_ROOM_DIRECTIONS / 4] = {
        0,          0.382683f,  0.707107f,  0.92388f,   1,         0.92388f, 0.707107f,
        0.382683f,  0,          -0.382683f, -0.707107f, -0.92388f, -1,       -0.92388f,
        -0.707107f, -0.382683f, 0,          0.382683f,  0.707107f, 0.92388f};
    for (int i = 0; i < THR_ROOM_DIRECTIONS; i++) {
        float closeness = x * sines[i] + z * sines[i + THR_ROOM_DIRECTIONS / 4];
        edges->closeness[i] = closeness > edges->closeness[i] ? closeness : edges->closeness[i];
    }
}

static inline void thr_room_cell_narrow(ThrRoomCell *cell, const ThrRoomEdges *edges)
{
    for (int i = 0; i < THR_ROOM_DIRECTIONS; i++) {
        int stored = (int)(edges->closeness[i] * THR_ROOM_UNIT);
        stored = stored < G_MAXUINT8 ? stored : G_MAXUINT8;
        cell->closeness[i] = stored > cell->closeness[i] ? stored : cell->closeness[i];
    }
}

/* For each key from `first` on, the least room until the next key. */
typedef struct {
    const ThrRoomCell *cells;
    guint first, count;
} ThrRoomTrack;

typedef struct ThrRoom ThrRoom;

/* For g_free(); NULL if nothing is ever near. `start` is the time of the shot at which the
 * performance begins, and `width` the body's half width. */
ThrRoom *thr_room_new(ThrRoomTrack track, double start, float width);

/* Chooses how the shoulders turn to fit. */
void thr_room_plan_twists(ThrRoom *room, const ThrTrajectory *trajectory);

/* The room at one moment. */
typedef struct {
    float closeness[THR_ROOM_DIRECTIONS];
    float width;
    float twist; /* of the shoulders, in radians to the left */
} ThrRoomNow;

/* Returns FALSE, at hardly any cost, if nothing is near at that time. `room` may be NULL. */
gboolean thr_room_at(const ThrRoom *room, float time, ThrRoomNow *now);

/* The closeness along a yaw. */
float thr_room_closeness(const ThrRoomNow *now, float yaw);

/* The level move that brings a ball back into the room, in the space of a root with that yaw. It
 * sets in gently, a little before the edge. */
vec3s thr_room_push(const ThrRoomNow *now, float yaw, vec3s centre, float radius);
