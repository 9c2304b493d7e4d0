/* A crowd on the device in a state drawn by chance, against which kernels are held to plain C. */
#pragma once

#include "sim/crowd/agent-pool.h"
#include "sim/world/wall-grid.h"
#include "tests/support/devices.h"

#define STATE_SIDE 19
#define STATE_COUNT (STATE_SIDE * STATE_SIDE)
#define STATE_STEP (1 / 24.0f)
#define STATE_WALL_Y (-7.35f) /* the one wall in reach; the crowd is above it */

typedef struct {
    guint id;
    vec2s at, velocity, preferred, direction, aim, target, push;
    float radius, speed, impatience;
    float clearance; /* up to WALL_SIGHT */
} Agent;

typedef struct {
    float spacing;        /* metres, on average */
    float sight;          /* of the grid */
    gboolean walled;      /* whether agents notice the wall */
    gboolean streams;     /* patches of agents go the same way, instead of each its own */
    const char *settings; /* inside the scene's `simulation`, or NULL */
} StateRecipe;

typedef struct {
    StateRecipe recipe;
    ThrScene *scene;
    ThrDevice *device;
    ThrWallGrid *walls;
    ThrAgentPool *pool;
    ThrCrowd *crowd;
    const ThrCrowdGrid *grid;
    Agent agents[STATE_COUNT]; /* by slot */
} State;

/* NOLINTBEGIN(bugprone-macro-parentheses): `other` is declared here. */
#define FOR_EACH_OTHER(other, state, self) \
    for (const Agent *other = (state)->agents; other < (state)->agents + STATE_COUNT; other++) \
        if (other != (self))
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    StateRecipe recipe;
    void (*run)(State *state);
    guint column; /* and the next */
    vec2s (*expected)(const State *state, const Agent *self);
    float tolerance;
    guint outliers; /* agents who may fall on the other side of a threshold, by rounding */
} Comparison;

/* At every lane width, with a grid that covers the ground and with one that wraps round. */
void compare_with_reference(const Comparison *comparison);

static inline vec2s offset_between(const Agent *self, const Agent *other)
{
    return glms_vec2_sub(other->at, self->at);
}

static inline float gap_between(const Agent *self, const Agent *other)
{
    return glms_vec2_distance(other->at, self->at) - self->radius - other->radius;
}

static inline vec2s left_perp(vec2s vector)
{
    return (vec2s){{-vector.y, vector.x}};
}

static inline vec2s limit_length(vec2s vector, float limit)
{
    return glms_vec2_norm(vector) > limit ? glms_vec2_scale_as(vector, limit) : vector;
}

/* Signed, anticlockwise. */
static inline float angle_between(vec2s from, vec2s to)
{
    return atan2f(glms_vec2_cross(from, to), glms_vec2_dot(from, to));
}
