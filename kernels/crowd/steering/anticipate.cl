/* The default steering: predictive dodging, personal space, and a speed limited by the free space
 * ahead. anticipate.h has its sources and constants. */
#include "kernels/crowd/steering/anticipate.h"

#include "kernels/crowd/steering/model.cl"

#define FAR_GAP ((floatn)10.0f) /* m: stands for nobody in sight */

typedef struct {
    vec2n at, direction, aim;
    vec2n preferred_direction;
    vec2n expected_velocity; /* used to predict collisions */
    floatn z, radius, leg;

    floatn boldness; /* from 1, growing with impatience */
    maskn stands;
    maskn pinned; /* against a wall, with no room to dodge */
} Self;

typedef struct {
    vec2n offset; /* from oneself */
    vec2n velocity, direction;
    floatn length_sq;
    floatn radii;
    floatn opposed; /* from 0, if it goes the same way, to 1 */
} Other;

typedef struct {
    sumn dodge, room, make_way;
    intn urgency;
    floatn space;   /* ahead */
    floatn nearest; /* the smallest gap to anyone ahead */
    floatn blocked; /* the gap to the first who stands in the way */
    floatn opposed; /* how directly and closely oncoming agents block it, from 0 to 1 */
    maskn deadlocked;
} Influences;

INLINE void predict_collision(private Influences *found, Self self, Other other)
{
    vec2n closing = sub2(self.expected_velocity, other.velocity);
    floatn inv_speed = fast_rsqrtn(dotn(closing, closing) + 0.01f);
    vec2n line = scale2(closing, inv_speed);
    floatn ahead = dotn(line, other.offset);
    floatn aside = crossn(line, other.offset);

    floatn soon = maxn(1.0f - ahead * inv_speed * (1 / DODGE_HORIZON), 0.0f);
    floatn sight = other.radii + AGENT_SIGHT;
    floatn seen = clampn((sight * sight - other.length_sq) * DODGE_FADE, 0.0f, 1.0f);
    floatn deficit = maxn(other.radii + DODGE_COMFORT - absn(aside), 0.0f);
    floatn urgency = soon * soon * seen * deficit;
    floatn before = dotn(self.direction, other.offset);
    maskn matters = (ahead > 0.0f) & (before > -BEHIND_MARGIN) & (before < self.leg + other.radii);
    urgency = matters ? urgency : (floatn)0.0f;

    /* Both see the same `aside`, so they choose sides that agree. */
    floatn side = clampn((aside + DODGE_RIGHT * other.opposed) * (-1 / DODGE_BLEND), -1.0f, 1.0f);
    found->dodge = sum_with(found->dodge, left_perp(line), side * urgency);
    found->urgency += to_intn(urgency * SUM_SCALE);
}

INLINE void keep_distance(private Influences *found, Self self, Other other, maskn near)
{
    floatn inverse = fast_rsqrtn(other.length_sq);
    vec2n towards = scale2(other.offset, inverse);
    floatn gap = other.length_sq * inverse - other.radii;
    floatn facing = dotn(towards, self.aim);
    floatn crowding = clampn(1.0f - gap * (1 / ROOM_GAP), 0.0f, 1.0f);
    found->room =
        sum_with(found->room, towards, crowding * crowding * (-1.0f - ROOM_AHEAD * facing));

    vec2n soon = mul_add2(other.offset, other.velocity, HEADWAY_CROSSING);
    floatn off_line = crossn(self.aim, soon) / other.radii;
    floatn beside = off_line * off_line;
    floatn abreast = (1.0f - facing) * (1.0f - facing);
    floatn lead = maxn(-dotn(towards, add2(self.direction, other.direction)), 0.0f);
    floatn slack =
        HEADWAY_BESIDE * beside * beside + HEADWAY_ABREAST * abreast + HEADWAY_PRIORITY * lead;
    maskn wedges = self.pinned & (dotn(self.direction, other.direction) < OPPOSED_COSINE) &
                   (absn(crossn(self.direction, other.offset)) < other.radii - PINNED_GAP);
    floatn space = gap + dotn(other.velocity, towards) * HEADWAY_FORESIGHT +
                   HEADWAY_BOLDNESS * minn(other.opposed * self.boldness, 1.0f) +
                   (wedges ? (floatn)0.0f : slack);
    floatn blocking = maxn(-dotn(self.direction, other.direction), 0.0f) *
                      dotn(self.direction, towards) *
                      clampn(1.0f - gap * (1 / HEADWAY_SIGHT), 0.0f, 1.0f);
    found->opposed = near ? maxn(found->opposed, blocking) : found->opposed;
    maskn ahead = near & (facing > 0.0f);
    found->space = ahead ? minn(found->space, space) : found->space;
    found->nearest = ahead ? minn(found->nearest, gap) : found->nearest;
}

INLINE void note_blocker(private Influences *found, Self self, Other other, maskn near)
{
    floatn ahead = dotn(self.direction, other.offset);
    maskn blocks = near & (ahead > 0.0f) & (ahead < self.leg) &
                   (absn(crossn(self.direction, other.offset)) < other.radii);
    found->blocked = blocks ? minn(found->blocked, ahead - other.radii) : found->blocked;
}

/* A standing agent steps out of the line of an impatient walker. */
INLINE void make_way(private Influences *found, Self self, Other other, float impatience)
{
    floatn ahead = -dotn(other.direction, other.offset);
    floatn aside = -crossn(other.direction, other.offset);
    floatn deficit =
        clampn((other.radii + MAKE_WAY_MARGIN - absn(aside)) * MAKE_WAY_GAIN, 0.0f, 1.0f);
    floatn asked = deficit * (2 * impatience - 1);
    maskn in_line = self.stands & (ahead > -BEHIND_MARGIN) & (ahead < other.radii + MAKE_WAY_REACH);
    vec2n away = mul_add2(scale2(other.direction, MAKE_WAY_FORWARD), left_perp(other.direction),
                          aside < 0.0f ? (floatn)-1.0f : (floatn)1.0f);
    found->make_way = sum_with(found->make_way, away, in_line ? asked : (floatn)0.0f);
}

/* Of two who have long stood face to face, the one heading more to the west gives way. As that rule
 * is the same for all, a whole stream gives way together, and it passes back along a queue. */
INLINE void detect_deadlock(private Influences *found, Self self, Other other)
{
    floatn reach = other.radii + RETREAT_GAP;
    found->deadlocked |=
        (other.length_sq < reach * reach) &
        (dotn(self.preferred_direction, other.direction) < OPPOSED_COSINE) &
        (dotn(self.preferred_direction, other.offset) > 0.5f * other.radii) &
        (dotn(sub2(self.preferred_direction, other.direction), RETREAT_AXIS) < 0.0f);
}

INLINE Other load_other(CROWD_PARAMETERS, Self self, size_t slot)
{
    Other other;
    other.offset = OFFSET_TO(slot, self.at, self.z);
    other.velocity = SLOT_VEC2(COLUMN_VELOCITY_X, slot);
    other.direction = SLOT_VEC2(COLUMN_DIRECTION_X, slot);
    other.length_sq = dotn(other.offset, other.offset);
    other.radii = self.radius + FLOATS(COLUMN_RADIUS)[slot];
    other.opposed = minn(1.0f - dotn(self.direction, other.direction), 1.0f);
    return other;
}

INLINE maskn is_near(Other other)
{
    return other.length_sq < (other.radii + HEADWAY_SIGHT) * (other.radii + HEADWAY_SIGHT);
}

INLINE void handle_stopped(CROWD_PARAMETERS, private Influences *found, Self self, size_t slot)
{
    float impatience = FLOATS(COLUMN_IMPATIENCE)[slot];
    bool stands = (FLOATS(COLUMN_DIRECTION_X)[slot] == 0) & (FLOATS(COLUMN_DIRECTION_Y)[slot] == 0);
    if (!(stands | (impatience > MAKE_WAY_IMPATIENCE)))
        return;
    Other other = load_other(CROWD, self, slot);
    if (stands)
        note_blocker(found, self, other, is_near(other));
    else
        make_way(found, self, other, impatience);
    if (impatience > RETREAT_IMPATIENCE)
        detect_deadlock(found, self, other);
}

INLINE Influences scan_neighbours(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, Self self)
{
    Influences found = {.space = FAR_GAP, .nearest = FAR_GAP, .blocked = FAR_GAP};
    Batch batch;
    start_batches(CROWD, GRID, block, grid.sight_columns, AGENT_SIGHT, &batch);
    while (next_batch(CROWD, &batch)) {
        for (int i = 0; i < batch.count; i++)
            predict_collision(&found, self, load_other(CROWD, self, batch.slots[i]));
        narrow_batch(CROWD, grid, HEADWAY_SIGHT, &batch);
        for (int i = 0; i < batch.count; i++) {
            Other other = load_other(CROWD, self, batch.slots[i]);
            keep_distance(&found, self, other, is_near(other));
        }
        for (int i = 0; i < batch.count; i++)
            handle_stopped(CROWD, &found, self, batch.slots[i]);
    }
    return found;
}

/* The detour widens while a standing agent blocks the way, and keeps its side, so that it follows a
 * row of people to its end. An impatient walker drops it and asks them to make way. */
INLINE floatn next_detour(floatn detour, Influences found, floatn bias, floatn impatience,
                          float elapsed)
{
    floatn blocked = clampn(1.0f - found.blocked / DETOUR_SIGHT, 0.0f, 1.0f);
    maskn widens = (blocked > 0.0f) & (impatience < MAKE_WAY_IMPATIENCE);
    floatn change = widens ? DETOUR_GROWTH * blocked : (floatn)-DETOUR_DECAY;
    floatn width = clampn(absn(detour) + change * elapsed, 0.0f, DETOUR_WIDEST);
    return (detour != 0.0f ? detour : bias) > 0.0f ? width : -width;
}

INLINE vec2n standing_velocity(vec2n returning, Influences found)
{
    vec2n aside = limit_lengthn(total_of(found.make_way), 1.0f);
    return mul_add2(scale2(returning, 1.0f - lengthn(aside)), aside, MAKE_WAY_SPEED);
}

INLINE floatn allowed_speed(Influences found, floatn preferred)
{
    floatn ease = clampn(2.0f + found.nearest * (2 / PRESSING_OVERLAP), 0.0f, 1.0f);
    floatn free = maxn(found.space - HEADWAY_STANDSTILL, 0.0f);
    return ease * minn(free * (1 / HEADWAY_TIME), preferred * MAX_HURRY);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    floatn speed = lengthn(BLOCK_VEC2(COLUMN_PREFERRED_X));
    floatn retreat = BLOCK_FLOATS(COLUMN_RETREAT);
    speed = retreat > 0.0f ? minn(speed, RETREAT_SPEED) : speed;
    Self self;
    self.preferred_direction = normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X));
    self.at = BLOCK_VEC2(COLUMN_X);
    self.z = BLOCK_HEIGHTS;
    self.direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    self.aim = BLOCK_VEC2(COLUMN_AIM_X);
    self.expected_velocity = mul_add2(scale2(self.direction, speed * (1 - DODGE_INERTIA)),
                                      BLOCK_VEC2(COLUMN_VELOCITY_X), DODGE_INERTIA);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);

    self.leg = BLOCK_FLOATS(COLUMN_LEG);
    self.boldness = 1.0f + HEADWAY_IMPATIENCE * BLOCK_FLOATS(COLUMN_IMPATIENCE);
    self.stands = speed == 0.0f;
    self.pinned = BLOCK_FLOATS(COLUMN_CLEARANCE) < PINNED_GAP;
    Influences found = scan_neighbours(CROWD, GRID, block, self);

    floatn sharing = 1.0f + to_floatn(found.urgency) * (DODGE_SHARING / SUM_SCALE);
    vec2n change =
        mul_add2(scale2(total_of(found.room), ROOM_GAIN), total_of(found.dodge),
                 DODGE_GAIN * (1.0f - DODGE_FATIGUE * BLOCK_FLOATS(COLUMN_IMPATIENCE)) / sharing);
    floatn slowed =
        maxn(1.0f - dotn(BLOCK_VEC2(COLUMN_VELOCITY_X), self.direction) / (speed + 1e-3f), 0.0f);
    change = mul_add2(change, left_perp(self.direction), -SIDESTEP_GAIN * slowed * found.opposed);
    floatn braking = minn(dotn(change, self.direction), 0.0f);
    vec2n walking =
        scale2(mul_add2(change, self.direction, 1.0f - (1 - DODGE_BRAKING) * braking), speed);
    vec2n standing = standing_velocity(back_to_spot(CROWD, block), found);
    vec2n wanted = steer_lanes_along_walls(WALLS, self.at, self.z, self.radius,
                                           select2(self.stands, standing, walking),
                                           BLOCK_FLOATS(COLUMN_CLEARANCE) < WALL_SIGHT);
    floatn allowed = allowed_speed(found, self.stands ? (floatn)MAKE_WAY_SPEED : speed);

    maskn yields = found.deadlocked & (BLOCK_FLOATS(COLUMN_IMPATIENCE) > RETREAT_IMPATIENCE);
    SET_BLOCK_FLOATS(COLUMN_RETREAT,
                     yields ? (floatn)RETREAT_TIME : maxn(retreat - shape.elapsed, 0.0f));
    SET_BLOCK_VEC2(COLUMN_AIM_X, normalizen(wanted));
    SET_BLOCK_VEC2(COLUMN_TARGET_X, limit_lengthn(wanted, allowed));
    SET_BLOCK_FLOATS(COLUMN_DETOUR,
                     next_detour(BLOCK_FLOATS(COLUMN_DETOUR), found, crossn(self.direction, change),
                                 BLOCK_FLOATS(COLUMN_IMPATIENCE), shape.elapsed));
}
