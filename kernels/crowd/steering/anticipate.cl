/* The default steering. An agent dodges those with whom it is on course to collide, the harder the
 * sooner that would be; keeps a little room; and walks no faster than the space ahead allows. */
#include "kernels/crowd/steering/anticipate.h"

#include "kernels/crowd/steering/model.cl"

typedef struct {
    vec2n at, way, aim;
    vec2n wish;   /* the preferred direction */
    vec2n course; /* the velocity by which it foresees collisions */
    floatn radius, leg;

    floatn nerve; /* the impatient are bold towards those whose ways differ only a little */
    maskn stands;
    maskn pinned; /* against a wall, with no room to dodge */
} Self;

typedef struct {
    vec2n offset; /* from oneself */
    vec2n velocity, way;
    floatn square;  /* of the distance */
    floatn touch;   /* the distance at which the bodies touch */
    floatn opposed; /* from 0, if it goes the same way, to 1 */
} Other;

typedef struct {
    sumn dodge, room, make_way;
    intn urgency;
    floatn space;   /* ahead */
    floatn nearest; /* the least gap to anyone ahead */
    floatn blocked; /* the gap to the first who stands in the way */
    floatn opposed; /* how squarely and closely the oncoming bar its way, from 0 to 1 */
    maskn confronted;
} Outlook;

INLINE void foresee_collision(private Outlook *outlook, Self self, Other other)
{
    vec2n closing = sub2(self.course, other.velocity);
    floatn slowness = fast_rsqrtn(dotn(closing, closing) + 0.01f);
    vec2n line = scale2(closing, slowness);
    floatn ahead = dotn(line, other.offset);
    floatn aside = crossn(line, other.offset);

    floatn soon = maxn(1.0f - ahead * slowness * (1 / DODGE_HORIZON), 0.0f);
    floatn sight = other.touch + AGENT_SIGHT;
    floatn seen = clampn((sight * sight - other.square) * 0.25f, 0.0f, 1.0f);
    floatn lack = maxn(other.touch + DODGE_COMFORT - absn(aside), 0.0f);
    floatn urgency = soon * soon * seen * lack;
    floatn before = dotn(self.way, other.offset);
    maskn matters = (ahead > 0.0f) & (before > -0.1f) & (before < self.leg + other.touch);
    urgency = matters ? urgency : (floatn)0.0f;

    /* Both see the same `aside`, so they choose sides that agree. */
    floatn side = clampn((aside + DODGE_RIGHT * other.opposed) * (-1 / DODGE_DOUBT), -1.0f, 1.0f);
    outlook->dodge = sum_with(outlook->dodge, left_perp(line), side * urgency);
    outlook->urgency += to_intn(urgency * SUM_SCALE);
}

INLINE void mind_space(private Outlook *outlook, Self self, Other other, maskn near)
{
    floatn inverse = fast_rsqrtn(other.square);
    vec2n towards = scale2(other.offset, inverse);
    floatn gap = other.square * inverse - other.touch;
    floatn facing = dotn(towards, self.aim);
    floatn crowding = clampn(1.0f - gap * (1 / ROOM_GAP), 0.0f, 1.0f);
    outlook->room =
        sum_with(outlook->room, towards, crowding * crowding * (-1.0f - ROOM_AHEAD * facing));

    vec2n soon = mul_add2(other.offset, other.velocity, HEADWAY_CROSSING);
    floatn off_line = crossn(self.aim, soon) / other.touch;
    floatn beside = off_line * off_line;
    floatn abreast = (1.0f - facing) * (1.0f - facing);
    floatn lead = maxn(-dotn(towards, add2(self.way, other.way)), 0.0f);
    floatn slack =
        HEADWAY_BESIDE * beside * beside + HEADWAY_ABREAST * abreast + HEADWAY_PRIORITY * lead;
    maskn wedges = self.pinned & (dotn(self.way, other.way) < -0.7f) &
                   (absn(crossn(self.way, other.offset)) < other.touch - PINNED_GAP);
    floatn space = gap + dotn(other.velocity, towards) * HEADWAY_FORESIGHT +
                   HEADWAY_BOLDNESS * minn(other.opposed * self.nerve, 1.0f) +
                   (wedges ? (floatn)0.0f : slack);
    floatn barring = maxn(-dotn(self.way, other.way), 0.0f) * dotn(self.way, towards) *
                     clampn(1.0f - gap * (1 / HEADWAY_SIGHT), 0.0f, 1.0f);
    outlook->opposed = near ? maxn(outlook->opposed, barring) : outlook->opposed;
    maskn ahead = near & (facing > 0.0f);
    outlook->space = ahead ? minn(outlook->space, space) : outlook->space;
    outlook->nearest = ahead ? minn(outlook->nearest, gap) : outlook->nearest;
}

INLINE void mind_stander(private Outlook *outlook, Self self, Other other, maskn near)
{
    floatn ahead = dotn(self.way, other.offset);
    maskn blocks = near & (ahead > 0.0f) & (ahead < self.leg) &
                   (absn(crossn(self.way, other.offset)) < other.touch);
    outlook->blocked = blocks ? minn(outlook->blocked, ahead - other.touch) : outlook->blocked;
}

/* One who stands steps out of the line of a walker who has found no way round. */
INLINE void make_way(private Outlook *outlook, Self self, Other other, float impatience)
{
    floatn ahead = -dotn(other.way, other.offset);
    floatn aside = -crossn(other.way, other.offset);
    floatn lack = clampn((other.touch + 0.1f - absn(aside)) * 5.0f, 0.0f, 1.0f);
    floatn asked = lack * (2 * impatience - 1);
    maskn in_line = self.stands & (ahead > -0.1f) & (ahead < other.touch + 0.3f);
    vec2n away = mul_add2(scale2(other.way, 0.5f), left_perp(other.way),
                          aside < 0.0f ? (floatn)-1.0f : (floatn)1.0f);
    outlook->make_way = sum_with(outlook->make_way, away, in_line ? asked : (floatn)0.0f);
}

/* Of two who have long stood face to face, the one heading more to the west gives way. As that rule
 * is the same for all, a whole stream gives way together, and it passes back along a queue. */
INLINE void mind_deadlock(private Outlook *outlook, Self self, Other other)
{
    floatn reach = other.touch + RETREAT_GAP;
    outlook->confronted |= (other.square < reach * reach) & (dotn(self.wish, other.way) < -0.7f) &
                           (dotn(self.wish, other.offset) > 0.5f * other.touch) &
                           (dotn(sub2(self.wish, other.way), vec2(0.92f, 0.39f)) < 0.0f);
}

INLINE Other see(CROWD_PARAMETERS, Self self, size_t slot)
{
    Other other;
    other.offset = sub2(SLOT_VEC2(COLUMN_X, slot), self.at);
    other.velocity = SLOT_VEC2(COLUMN_VELOCITY_X, slot);
    other.way = SLOT_VEC2(COLUMN_WAY_X, slot);
    other.square = dotn(other.offset, other.offset);
    other.touch = self.radius + FLOATS(COLUMN_RADIUS)[slot];
    other.opposed = minn(1.0f - dotn(self.way, other.way), 1.0f);
    return other;
}

INLINE maskn is_near(Other other)
{
    return other.square < (other.touch + HEADWAY_SIGHT) * (other.touch + HEADWAY_SIGHT);
}

INLINE void mind_the_halted(CROWD_PARAMETERS, private Outlook *outlook, Self self, size_t slot)
{
    float impatience = FLOATS(COLUMN_IMPATIENCE)[slot];
    bool stands = (FLOATS(COLUMN_WAY_X)[slot] == 0) & (FLOATS(COLUMN_WAY_Y)[slot] == 0);
    if (!(stands | (impatience > 0.5f)))
        return;
    Other other = see(CROWD, self, slot);
    if (stands)
        mind_stander(outlook, self, other, is_near(other));
    else
        make_way(outlook, self, other, impatience);
    if (impatience > RETREAT_IMPATIENCE)
        mind_deadlock(outlook, self, other);
}

INLINE Outlook look_around(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, Self self)
{
    Outlook outlook = {empty_sum(),   empty_sum(),   empty_sum(),  (intn)0, (floatn)10.0f,
                       (floatn)10.0f, (floatn)10.0f, (floatn)0.0f, (maskn)0};
    Batch batch;
    start_batches(CROWD, GRID, block, grid.sight_columns, AGENT_SIGHT, &batch);
    while (next_batch(CROWD, &batch)) {
        for (int i = 0; i < batch.count; i++)
            foresee_collision(&outlook, self, see(CROWD, self, batch.slots[i]));
        narrow_batch(CROWD, grid, HEADWAY_SIGHT, &batch);
        for (int i = 0; i < batch.count; i++) {
            Other other = see(CROWD, self, batch.slots[i]);
            mind_space(&outlook, self, other, is_near(other));
        }
        for (int i = 0; i < batch.count; i++)
            mind_the_halted(CROWD, &outlook, self, batch.slots[i]);
    }
    return outlook;
}

/* Widens while someone stands in the way, and keeps to its side, so that it follows a row of people
 * to its end. An impatient walker gives that up and asks them to make way. */
INLINE floatn next_detour(floatn detour, Outlook outlook, floatn leaning, floatn impatience,
                          float elapsed)
{
    floatn blocked = clampn(1.0f - outlook.blocked / DETOUR_SIGHT, 0.0f, 1.0f);
    maskn widens = (blocked > 0.0f) & (impatience < 0.5f);
    floatn change = widens ? DETOUR_GROWTH * blocked : (floatn)-DETOUR_DECAY;
    floatn width = clampn(absn(detour) + change * elapsed, 0.0f, DETOUR_WIDEST);
    return (detour != 0.0f ? detour : leaning) > 0.0f ? width : -width;
}

INLINE vec2n standing_velocity(vec2n returning, Outlook outlook)
{
    vec2n aside = limit_lengthn(total_of(outlook.make_way), 1.0f);
    return mul_add2(scale2(returning, 1.0f - lengthn(aside)), aside, MAKE_WAY_SPEED);
}

INLINE floatn allowed_speed(Outlook outlook, floatn preferred)
{
    floatn ease = clampn(2.0f + outlook.nearest * (2 / PRESSING_OVERLAP), 0.0f, 1.0f);
    floatn free = maxn(outlook.space - HEADWAY_STANDSTILL, 0.0f);
    return ease * minn(free * (1 / HEADWAY_TIME), preferred * MAX_HURRY);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    floatn speed = lengthn(BLOCK_VEC2(COLUMN_PREFERRED_X));
    floatn retreat = BLOCK_FLOATS(COLUMN_RETREAT);
    speed = retreat > 0.0f ? minn(speed, RETREAT_SPEED) : speed;
    Self self;
    self.wish = normalizen(BLOCK_VEC2(COLUMN_PREFERRED_X));
    self.at = BLOCK_VEC2(COLUMN_X);
    self.way = BLOCK_VEC2(COLUMN_WAY_X);
    self.aim = BLOCK_VEC2(COLUMN_AIM_X);
    self.course = mul_add2(scale2(self.way, speed * (1 - DODGE_HABIT)),
                           BLOCK_VEC2(COLUMN_VELOCITY_X), DODGE_HABIT);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);

    self.leg = BLOCK_FLOATS(COLUMN_LEG);
    self.nerve = 1.0f + HEADWAY_NERVE * BLOCK_FLOATS(COLUMN_IMPATIENCE);
    self.stands = speed == 0.0f;
    self.pinned = BLOCK_FLOATS(COLUMN_CLEARANCE) < PINNED_GAP;
    Outlook outlook = look_around(CROWD, GRID, block, self);

    floatn sharing = 1.0f + to_floatn(outlook.urgency) * (DODGE_SHARING / SUM_SCALE);
    vec2n change =
        mul_add2(scale2(total_of(outlook.room), ROOM_GAIN), total_of(outlook.dodge),
                 DODGE_GAIN * (1.0f - DODGE_FATIGUE * BLOCK_FLOATS(COLUMN_IMPATIENCE)) / sharing);
    floatn slowed =
        maxn(1.0f - dotn(BLOCK_VEC2(COLUMN_VELOCITY_X), self.way) / (speed + 1e-3f), 0.0f);
    change = mul_add2(change, left_perp(self.way), -SIDESTEP_GAIN * slowed * outlook.opposed);
    floatn braking = minn(dotn(change, self.way), 0.0f);
    vec2n walking = scale2(mul_add2(change, self.way, 1.0f - (1 - DODGE_BRAKING) * braking), speed);
    vec2n standing = standing_velocity(back_to_spot(CROWD, block), outlook);
    vec2n wanted = steer_lanes_along_walls(WALLS, self.at, self.radius,
                                           select2(self.stands, standing, walking),
                                           BLOCK_FLOATS(COLUMN_CLEARANCE) < WALL_SIGHT);
    floatn allowed = allowed_speed(outlook, self.stands ? (floatn)MAKE_WAY_SPEED : speed);

    maskn yields = outlook.confronted & (BLOCK_FLOATS(COLUMN_IMPATIENCE) > RETREAT_IMPATIENCE);
    SET_BLOCK_FLOATS(COLUMN_RETREAT,
                     yields ? (floatn)RETREAT_TIME : maxn(retreat - shape.elapsed, 0.0f));
    SET_BLOCK_PAIRS(COLUMN_AIM_X, normalizen(wanted));
    SET_BLOCK_PAIRS(COLUMN_TARGET_X, limit_lengthn(wanted, allowed));
    SET_BLOCK_FLOATS(COLUMN_DETOUR,
                     next_detour(BLOCK_FLOATS(COLUMN_DETOUR), outlook, crossn(self.way, change),
                                 BLOCK_FLOATS(COLUMN_IMPATIENCE), shape.elapsed));
}
