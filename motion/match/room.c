#include "motion/match/room.h"

/* Tuned on doors and corridors. */
#define LINGER 0.72f     /* the share of a key's closeness that the keys beside it keep */
#define SOFT_EDGE 0.02f  /* metres */
#define CHEST_DEPTH 0.6f /* of the half width */
#define TWIST_STEPS 4    /* to each side */
#define TWIST_STEP (THR_TAU / 32)
#define TWIST_COST 0.0006f /* for each step squared, against the overlap in half widths squared */
#define CHANGE_COST 0.0012f
#define TWISTS (2 * TWIST_STEPS + 1)

typedef struct {
    ThrRoomCell cell;
    gint8 twist; /* in steps */
    guint8 is_near;
} Key;

struct ThrRoom {
    float start; /* the time of the first key */
    float width;
    guint count;
    Key keys[];
};

static float closest_of(const ThrRoomCell *cell)
{
    guint8 closest = 0;
    for (int i = 0; i < THR_ROOM_DIRECTIONS; i++)
        closest = MAX(closest, cell->closeness[i]);
    return closest / THR_ROOM_UNIT;
}

static gboolean is_near(const ThrRoomCell *cell)
{
    return closest_of(cell) > THR_ROOM_FREE;
}

static void keep_closer(ThrRoomCell *cell, ThrRoomCell other, float share)
{
    guint16 scale = (guint16)(256 * share);
    for (int i = 0; i < THR_ROOM_DIRECTIONS; i++) {
        guint8 kept = (guint16)(other.closeness[i] * scale) >> 8;
        cell->closeness[i] = MAX(cell->closeness[i], kept);
    }
}

ThrRoom *thr_room_new(ThrRoomTrack track, double start, float width)
{
    guint free = 0;
    while (free < track.count && !is_near(&track.cells[free]))
        free++;
    if (free == track.count)
        return NULL;
    ThrRoom *room = g_malloc0(sizeof *room + (track.count + 1) * sizeof *room->keys);
    room->start = (float)((double)track.first / THR_ROOM_RATE - start);
    room->width = width;
    room->count = track.count + 1;
    /* A key is as close as the spans on both sides of it. People make room early, and relax late.
     */
    Key *keys = room->keys;
    for (guint i = 0; i < track.count; i++) {
        keep_closer(&keys[i].cell, track.cells[i], 1);
        keys[i + 1].cell = track.cells[i];
        keep_closer(&keys[i + 1].cell, keys[i].cell, LINGER);
    }
    for (guint i = room->count; i-- > 0;) {
        if (i > 0)
            keep_closer(&keys[i - 1].cell, keys[i].cell, LINGER);
        keys[i].is_near = is_near(&keys[i].cell);
    }
    return room;
}

float thr_room_closeness(const ThrRoomNow *now, float yaw)
{
    float place = yaw * (THR_ROOM_DIRECTIONS / THR_TAU);
    int whole = (int)place - (place < 0);
    guint index = (guint)whole;
    return glm_lerp(now->closeness[index % THR_ROOM_DIRECTIONS],
                    now->closeness[(index + 1) % THR_ROOM_DIRECTIONS], place - whole);
}

/* How badly the shoulders fit at each twist. Returns FALSE if they fit as they are. */
static gboolean cost_twists(const Key *key, float yaw, float costs[TWISTS])
{
    ThrRoomNow now;
    float closest = closest_of(&key->cell);
    for (int i = 0; i < THR_ROOM_DIRECTIONS; i++)
        now.closeness[i] = key->cell.closeness[i] / THR_ROOM_UNIT;
    for (int i = 0; i < TWISTS; i++) {
        costs[i] = TWIST_COST * glm_pow2(i - TWIST_STEPS);
        for (int quarter = 0; quarter < 4 && closest > 1; quarter++) {
            float way = yaw + (i - TWIST_STEPS) * TWIST_STEP + quarter * THR_TAU / 4;
            float closeness = thr_room_closeness(&now, way) * (quarter % 2 ? 1 : CHEST_DEPTH);
            costs[i] += glm_pow2(MAX(closeness - 1, 0));
        }
    }
    return costs[TWIST_STEPS] > 0;
}

/* A Viterbi search, so that the shoulders keep to one side through a squeeze. */
void thr_room_plan_twists(ThrRoom *room, const ThrTrajectory *trajectory)
{
    guint roomy = 0;
    while (room && roomy < room->count && closest_of(&room->keys[roomy].cell) <= 1)
        roomy++;
    if (!room || roomy == room->count)
        return;
    g_autofree guint8(*came_from)[TWISTS] = g_malloc0_n(room->count, TWISTS);
    float paths[TWISTS] = {0};
    int best = TWIST_STEPS;
    guint calm = G_MAXINT; /* keys since the shoulders did not fit */
    for (guint k = 0; k < room->count; k++) {
        float costs[TWISTS];
        float yaw = thr_trajectory_at(trajectory, room->start + (float)k / THR_ROOM_RATE).yaw;
        calm = cost_twists(&room->keys[k], yaw, costs) ? 0 : calm + 1;
        /* Long after a squeeze the search has settled, and each key would repeat the last. */
        if (calm > 2 * THR_ROOM_RATE && k > 2 * THR_ROOM_RATE) {
            memcpy(came_from[k], came_from[k - 1], TWISTS);
            continue;
        }
        for (int to = 0; to < TWISTS; to++) {
            float least = INFINITY;
            for (int from = MAX(to - 2, 0); from <= MIN(to + 2, TWISTS - 1); from++) {
                float cost = paths[from] - paths[best] + CHANGE_COST * glm_pow2(to - from);
                if (cost < least)
                    came_from[k][to] = from;
                least = MIN(least, cost);
            }
            costs[to] += least;
        }
        memcpy(paths, costs, sizeof paths);
        for (int i = 0; i < TWISTS; i++)
            best = paths[i] < paths[best] ? i : best;
    }
    for (guint k = room->count; k-- > 0; best = came_from[k][best]) {
        room->keys[k].twist = (gint8)(best - TWIST_STEPS);
        room->keys[k].is_near |= best != TWIST_STEPS;
    }
}

gboolean thr_room_at(const ThrRoom *room, float time, ThrRoomNow *now)
{
    if (!room)
        return FALSE;
    float place = glm_clamp((time - room->start) * THR_ROOM_RATE, 0, room->count - 1);
    guint index = (guint)(place + 0.5f);
    const Key *keys[] = {&room->keys[index - (index > 0)], &room->keys[index],
                         &room->keys[MIN(index + 1, room->count - 1)]};
    if (!keys[0]->is_near && !keys[1]->is_near && !keys[2]->is_near)
        return FALSE;
    /* A quadratic B-spline, to which a key with nothing near adds nothing. */
    float t = place - index + 0.5f;
    float weights[] = {(1 - t) * (1 - t) / 2, 0.5f + t * (1 - t), t * t / 2};
    *now = (ThrRoomNow){.width = room->width};
    for (int k = 0; k < 3; k++) {
        float weight = weights[k] * keys[k]->is_near / THR_ROOM_UNIT;
        for (int i = 0; i < THR_ROOM_DIRECTIONS; i++)
            now->closeness[i] += weight * keys[k]->cell.closeness[i];
        now->twist += weights[k] * keys[k]->twist * TWIST_STEP;
    }
    return TRUE;
}

/* As atan2f(x, z), to a quarter of a degree and several times as fast. */
static float yaw_of(float x, float z)
{
    float tangent = MIN(fabsf(x), fabsf(z)) / (MAX(fabsf(x), fabsf(z)) + 1e-9f);
    float angle = tangent * (THR_TAU / 8 + 0.273f * (1 - tangent));
    angle = fabsf(x) > fabsf(z) ? THR_TAU / 4 - angle : angle;
    return copysignf(z < 0 ? THR_TAU / 2 - angle : angle, x);
}

vec3s thr_room_push(const ThrRoomNow *now, float yaw, vec3s centre, float radius)
{
    float distance = thr_ground_length(centre) + 1e-6f;
    float closeness = thr_room_closeness(now, yaw + yaw_of(centre.x, centre.z));
    float over = distance + radius - now->width / (closeness + 1e-6f);
    if (over < -SOFT_EDGE)
        return GLMS_VEC3_ZERO;
    over = over < SOFT_EDGE ? glm_pow2(over + SOFT_EDGE) / (4 * SOFT_EDGE) : over;
    float share = -MIN(over / distance, 1);
    return (vec3s){{centre.x * share, 0, centre.z * share}};
}
