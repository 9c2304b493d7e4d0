/* A simulated track's heights say which floor it is on. One from elsewhere may have none, and one
 * that was moved has those of another place. These follow the surface from where they start. */
#include "motion/match/floors.h"

/* Metres, chosen by eye. */
#define OVER_STEPS 0.6f  /* from the line of an escalator's steps */
#define HEIGHT_FIT 0.35f /* from a track's height to its floor's */
#define LONGEST_GAP 1.0f /* that is crossed without a floor, as in cutting a corner */
#define MAX_MISFITS 3    /* keys */

const Escalator *thr_escalator_under(const GArray *escalators, vec3s point)
{
    for (guint i = 0; i < escalators->len; i++) {
        const Escalator *escalator = &g_array_index(escalators, Escalator, i);
        vec2s place = escalator_place(escalator, thr_plan_point(point));
        if (place.x > -ESCALATOR_LANDING && place.x < escalator->length + ESCALATOR_LANDING &&
            fabsf(place.y) < (escalator->width + ESCALATOR_BALUSTRADE) / 2 &&
            fabsf(escalator_height(escalator, place.x) - point.y) < OVER_STEPS)
            return escalator;
    }
    return NULL;
}

/* The level under a key that is within `tolerance` of the height `near`, or NAN. */
static float level_near(const ThrWalkable *walkable, vec4s key, float near, float tolerance)
{
    vec2s at = thr_plan_point(glms_vec3(key));
    const Escalator *escalator =
        thr_escalator_under(walkable->escalators, (vec3s){{key.x, near, key.z}});
    if (escalator)
        return escalator_height(escalator, escalator_place(escalator, at).x);
    if (!walkable->terrain)
        return NAN;
    FloorMap map = thr_floors_map(&walkable->terrain->floors);
    int cell = floor_under(map, at, near, tolerance);
    return cell < 0 ? NAN : thr_terrain_level(walkable->terrain, at, map.cells[cell].level);
}

/* Those who sit or stand still need only be looked up once. */
static gboolean is_same_place(vec4s a, vec4s b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* Where the set has no floor at all, a height is not wrong. */
static gboolean heights_fit(const ThrWalkable *walkable, const vec4s *keys, guint count)
{
    guint misfits = 0;
    gboolean is_misfit = FALSE;
    for (const vec4s *key = keys; key < keys + count; key++) {
        if (key == keys || !is_same_place(key[0], key[-1]))
            is_misfit = isnan(level_near(walkable, *key, key->y, HEIGHT_FIT)) &&
                        !isnan(level_near(walkable, *key, key->y, INFINITY));
        misfits += is_misfit;
    }
    return misfits <= MIN(MAX_MISFITS, count / 4);
}

/* For a key that has nothing to go on from. */
static float first_level(const ThrWalkable *walkable, vec4s key, gboolean has_heights)
{
    float level = level_near(walkable, key, key.y, has_heights ? INFINITY : 0.01f);
    if (!isnan(level))
        return level;
    return walkable->terrain
               ? thr_terrain_level(walkable->terrain, thr_plan_point(glms_vec3(key)), NAN)
               : key.y;
}

static gboolean floor_returns(const ThrWalkable *walkable, const vec4s *key, const vec4s *end,
                              float level)
{
    for (const vec4s *next = key + 1; next < end; next++) {
        if (thr_ground_length(glms_vec3(glms_vec4_sub(*next, *key))) > LONGEST_GAP)
            return FALSE;
        if (!isnan(level_near(walkable, *next, level, FLOOR_GAP)))
            return TRUE;
    }
    return FALSE;
}

static void follow_surface(const ThrWalkable *walkable, vec4s *keys, guint count,
                           gboolean has_heights)
{
    keys[0].y = first_level(walkable, keys[0], has_heights);
    gboolean is_over_gap = FALSE;
    for (guint i = 1; i < count; i++) {
        float before = keys[i - 1].y, level = level_near(walkable, keys[i], before, FLOOR_GAP);
        is_over_gap = isnan(level) && (is_over_gap || !walkable->terrain ||
                                       floor_returns(walkable, keys + i, keys + count, before));
        if (is_over_gap)
            keys[i].y = before;
        else
            keys[i].y = isnan(level) ? first_level(walkable, keys[i], has_heights) : level;
    }
}

static void go_on_from(const ThrWalkable *walkable, vec4s *key, float near)
{
    float level = level_near(walkable, *key, near, FLOOR_GAP);
    key->y = isnan(level) ? near : level;
}

void thr_lay_on_floors(const ThrWalkable *walkable, vec4s *keys, guint count, guint margin,
                       gboolean has_heights)
{
    if (!walkable->terrain && walkable->escalators->len == 0)
        return;
    guint end = count - margin;
    if (has_heights && heights_fit(walkable, keys + margin, end - margin)) {
        vec4s given = {{NAN}};
        for (guint i = margin; i < end; i++) {
            gboolean rests = is_same_place(keys[i], given);
            given = keys[i];
            if (rests)
                keys[i].y = keys[i - 1].y;
            else
                go_on_from(walkable, &keys[i], keys[i].y);
        }
    } else {
        follow_surface(walkable, keys + margin, end - margin, has_heights);
    }
    for (guint i = 0; i < margin; i++) {
        go_on_from(walkable, &keys[margin - 1 - i], keys[margin - i].y);
        go_on_from(walkable, &keys[end + i], keys[end + i - 1].y);
    }
}
