/* The default steering. An agent dodges those with whom it is on course to collide, the harder the
 * sooner that would be; keeps a little room; and walks no faster than the space ahead allows. */
#include "kernels/crowd/steering/anticipate.h"

#include "kernels/crowd/steering/model.cl"

typedef struct {
    pairn at, way, aim;
    pairn wish;   /* the preferred direction */
    pairn course; /* the velocity by which it foresees collisions */
    floatn radius, leg;

    floatn nerve; /* the impatient are bold towards those whose ways differ only a little */
    maskn stands;
    maskn pinned; /* against a wall, with no room to dodge */
} Self;

typedef struct {
    pairn offset; /* from oneself */
    pairn velocity, way;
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
    pairn closing = minus(self.course, other.velocity);
    floatn slowness = rough_inverse_root(along(closing, closing) + 0.01f);
    pairn line = times(closing, slowness);
    floatn ahead = along(line, other.offset);
    floatn aside = across(line, other.offset);

    floatn soon = greater(1.0f - ahead * slowness * (1 / DODGE_HORIZON), 0.0f);
    floatn sight = other.touch + AGENT_SIGHT;
    floatn seen = between((sight * sight - other.square) * 0.25f, 0.0f, 1.0f);
    floatn lack = greater(other.touch + DODGE_COMFORT - magnitude(aside), 0.0f);
    floatn urgency = soon * soon * seen * lack;
    floatn before = along(self.way, other.offset);
    maskn matters = (ahead > 0.0f) & (before > -0.1f) & (before < self.leg + other.touch);
    urgency = matters ? urgency : (floatn)0.0f;

    /* Both see the same `aside`, so they choose sides that agree. */
    floatn side = between((aside + DODGE_RIGHT * other.opposed) * (-1 / DODGE_DOUBT), -1.0f, 1.0f);
    outlook->dodge = sum_with(outlook->dodge, left_of(line), side * urgency);
    outlook->urgency += to_intn(urgency * SUM_SCALE);
}

INLINE void mind_space(private Outlook *outlook, Self self, Other other, maskn near)
{
    floatn inverse = rough_inverse_root(other.square);
    pairn towards = times(other.offset, inverse);
    floatn gap = other.square * inverse - other.touch;
    floatn facing = along(towards, self.aim);
    floatn crowding = between(1.0f - gap * (1 / ROOM_GAP), 0.0f, 1.0f);
    outlook->room =
        sum_with(outlook->room, towards, crowding * crowding * (-1.0f - ROOM_AHEAD * facing));

    pairn soon = moved(other.offset, other.velocity, HEADWAY_CROSSING);
    floatn off_line = across(self.aim, soon) / other.touch;
    floatn beside = off_line * off_line;
    floatn abreast = (1.0f - facing) * (1.0f - facing);
    floatn lead = greater(-along(towards, plus(self.way, other.way)), 0.0f);
    floatn slack =
        HEADWAY_BESIDE * beside * beside + HEADWAY_ABREAST * abreast + HEADWAY_PRIORITY * lead;
    maskn wedges = self.pinned & (along(self.way, other.way) < -0.7f) &
                   (magnitude(across(self.way, other.offset)) < other.touch - PINNED_GAP);
    floatn space = gap + along(other.velocity, towards) * HEADWAY_FORESIGHT +
                   HEADWAY_BOLDNESS * lesser(other.opposed * self.nerve, 1.0f) +
                   (wedges ? (floatn)0.0f : slack);
    floatn barring = greater(-along(self.way, other.way), 0.0f) * along(self.way, towards) *
                     between(1.0f - gap * (1 / HEADWAY_SIGHT), 0.0f, 1.0f);
    outlook->opposed = near ? greater(outlook->opposed, barring) : outlook->opposed;
    maskn ahead = near & (facing > 0.0f);
    outlook->space = ahead ? lesser(outlook->space, space) : outlook->space;
    outlook->nearest = ahead ? lesser(outlook->nearest, gap) : outlook->nearest;
}

INLINE void mind_stander(private Outlook *outlook, Self self, Other other, maskn near)
{
    floatn ahead = along(self.way, other.offset);
    maskn blocks = near & (ahead > 0.0f) & (ahead < self.leg) &
                   (magnitude(across(self.way, other.offset)) < other.touch);
    outlook->blocked = blocks ? lesser(outlook->blocked, ahead - other.touch) : outlook->blocked;
}

/* One who stands steps out of the line of a walker who has found no way round. */
INLINE void make_way(private Outlook *outlook, Self self, Other other, float impatience)
{
    floatn ahead = -along(other.way, other.offset);
    floatn aside = -across(other.way, other.offset);
    floatn lack = between((other.touch + 0.1f - magnitude(aside)) * 5.0f, 0.0f, 1.0f);
    floatn asked = lack * (2 * impatience - 1);
    maskn in_line = self.stands & (ahead > -0.1f) & (ahead < other.touch + 0.3f);
    pairn away = moved(times(other.way, 0.5f), left_of(other.way),
                       aside < 0.0f ? (floatn)-1.0f : (floatn)1.0f);
    outlook->make_way = sum_with(outlook->make_way, away, in_line ? asked : (floatn)0.0f);
}

/* Of two who have long stood face to face, the one heading more to the west gives way. As that rule
 * is the same for all, a whole stream gives way together, and it passes back along a queue. */
INLINE void mind_deadlock(private Outlook *outlook, Self self, Other other)
{
    floatn reach = other.touch + RETREAT_GAP;
    outlook->confronted |= (other.square < reach * reach) & (along(self.wish, other.way) < -0.7f) &
                           (along(self.wish, other.offset) > 0.5f * other.touch) &
                           (along(minus(self.wish, other.way), pair(0.92f, 0.39f)) < 0.0f);
}

INLINE Other see(CROWD_PARAMETERS, Self self, size_t slot)
{
    Other other;
    other.offset = minus(SLOT_PAIR(COLUMN_X, slot), self.at);
    other.velocity = SLOT_PAIR(COLUMN_VELOCITY_X, slot);
    other.way = SLOT_PAIR(COLUMN_WAY_X, slot);
    other.square = along(other.offset, other.offset);
    other.touch = self.radius + FLOATS(COLUMN_RADIUS)[slot];
    other.opposed = lesser(1.0f - along(self.way, other.way), 1.0f);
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
    floatn blocked = between(1.0f - outlook.blocked / DETOUR_SIGHT, 0.0f, 1.0f);
    maskn widens = (blocked > 0.0f) & (impatience < 0.5f);
    floatn change = widens ? DETOUR_GROWTH * blocked : (floatn)-DETOUR_DECAY;
    floatn width = between(magnitude(detour) + change * elapsed, 0.0f, DETOUR_WIDEST);
    return (detour != 0.0f ? detour : leaning) > 0.0f ? width : -width;
}

INLINE pairn standing_velocity(pairn returning, Outlook outlook)
{
    pairn aside = no_longer_than(total_of(outlook.make_way), 1.0f);
    return moved(times(returning, 1.0f - size_of(aside)), aside, MAKE_WAY_SPEED);
}

INLINE floatn allowed_speed(Outlook outlook, floatn preferred)
{
    floatn ease = between(2.0f + outlook.nearest * (2 / PRESSING_OVERLAP), 0.0f, 1.0f);
    floatn free = greater(outlook.space - HEADWAY_STANDSTILL, 0.0f);
    return ease * lesser(free * (1 / HEADWAY_TIME), preferred * MOST_HURRY);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    floatn speed = size_of(BLOCK_PAIRS(COLUMN_PREFERRED_X));
    floatn retreat = BLOCK_FLOATS(COLUMN_RETREAT);
    speed = retreat > 0.0f ? lesser(speed, RETREAT_SPEED) : speed;
    Self self;
    self.wish = direction_of(BLOCK_PAIRS(COLUMN_PREFERRED_X));
    self.at = BLOCK_PAIRS(COLUMN_X);
    self.way = BLOCK_PAIRS(COLUMN_WAY_X);
    self.aim = BLOCK_PAIRS(COLUMN_AIM_X);
    self.course = moved(times(self.way, speed * (1 - DODGE_HABIT)), BLOCK_PAIRS(COLUMN_VELOCITY_X),
                        DODGE_HABIT);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);

    self.leg = BLOCK_FLOATS(COLUMN_LEG);
    self.nerve = 1.0f + HEADWAY_NERVE * BLOCK_FLOATS(COLUMN_IMPATIENCE);
    self.stands = speed == 0.0f;
    self.pinned = BLOCK_FLOATS(COLUMN_CLEARANCE) < PINNED_GAP;
    Outlook outlook = look_around(CROWD, GRID, block, self);

    floatn sharing = 1.0f + to_floatn(outlook.urgency) * (DODGE_SHARING / SUM_SCALE);
    pairn change =
        moved(times(total_of(outlook.room), ROOM_GAIN), total_of(outlook.dodge),
              DODGE_GAIN * (1.0f - DODGE_FATIGUE * BLOCK_FLOATS(COLUMN_IMPATIENCE)) / sharing);
    floatn slowed =
        greater(1.0f - along(BLOCK_PAIRS(COLUMN_VELOCITY_X), self.way) / (speed + 1e-3f), 0.0f);
    change = moved(change, left_of(self.way), -SIDESTEP_GAIN * slowed * outlook.opposed);
    floatn braking = lesser(along(change, self.way), 0.0f);
    pairn walking = times(moved(change, self.way, 1.0f - (1 - DODGE_BRAKING) * braking), speed);
    pairn standing = standing_velocity(back_to_spot(CROWD, block), outlook);
    pairn wanted =
        steer_lanes_along_walls(WALLS, self.at, self.radius, either(self.stands, standing, walking),
                                BLOCK_FLOATS(COLUMN_CLEARANCE) < WALL_SIGHT);
    floatn allowed = allowed_speed(outlook, self.stands ? (floatn)MAKE_WAY_SPEED : speed);

    maskn yields = outlook.confronted & (BLOCK_FLOATS(COLUMN_IMPATIENCE) > RETREAT_IMPATIENCE);
    SET_BLOCK_FLOATS(COLUMN_RETREAT,
                     yields ? (floatn)RETREAT_TIME : greater(retreat - shape.elapsed, 0.0f));
    SET_BLOCK_PAIRS(COLUMN_AIM_X, direction_of(wanted));
    SET_BLOCK_PAIRS(COLUMN_TARGET_X, no_longer_than(wanted, allowed));
    SET_BLOCK_FLOATS(COLUMN_DETOUR,
                     next_detour(BLOCK_FLOATS(COLUMN_DETOUR), outlook, across(self.way, change),
                                 BLOCK_FLOATS(COLUMN_IMPATIENCE), shape.elapsed));
}
