/* The default steering: predictive dodging, personal space, and a speed limited by the free space
 * and the density ahead. anticipate.h has its sources and constants. */
#include "kernels/crowd/steering/anticipate.h"

#include "kernels/crowd/density.cl"
#include "kernels/crowd/steering/model.cl"
#include "kernels/crowd/steering/right-of-way.cl"
#include "kernels/crowd/steering/waiting.cl"

#define FAR_GAP ((floatn)10.0f) /* m: stands for nobody in sight */

typedef struct {
    vec2n at, direction, aim;
    vec2n preferred_direction;
    vec2n expected_velocity; /* used to predict collisions */
    floatn z, radius, leg;

    floatn boldness; /* from 1, growing with impatience */
    floatn impatience, pushing, clearance, density;
    intn rank;
    maskn stands, backs;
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
    Contest contest;
    Waiting waiting;
} Influences;

INLINE maskn is_near(Other other)
{
    return other.length_sq < (other.radii + HEADWAY_SIGHT) * (other.radii + HEADWAY_SIGHT);
}

INLINE maskn is_in_view(Self self, Other other)
{
    floatn sight = other.radii + AGENT_SIGHT;
    return (other.length_sq < sight * sight) &
           (dotn(self.direction, other.offset) > -BEHIND_MARGIN);
}

INLINE maskn is_noticed(Self self, Other other)
{
    return is_near(other) | is_in_view(self, other);
}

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
    floatn space = gap + minn(dotn(other.velocity, towards), HEADWAY_TRUSTED) * HEADWAY_FORESIGHT +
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

/* For a neighbour who stands, waits or has a right of way. In a loose crowd there are few. */
INLINE void handle_stopped(CROWD_PARAMETERS, private Influences *found, Self self, size_t slot)
{
    float impatience = FLOATS(COLUMN_IMPATIENCE)[slot];
    bool stands = (FLOATS(COLUMN_DIRECTION_X)[slot] == 0) & (FLOATS(COLUMN_DIRECTION_Y)[slot] == 0);
    int rank = INTS(COLUMN_RANK)[slot];
    if (!(stands | (impatience > WAITING_FROM) | (rank != 0)))
        return;
    Other other = load_other(CROWD, self, slot);
    maskn near = is_near(other);
    if (stands) {
        note_blocker(found, self, other, near);
        return;
    }
    floatn inverse = fast_rsqrtn(other.length_sq);
    floatn gap = other.length_sq * inverse - other.radii;
    if (impatience > WAITING_FROM)
        wait_behind(&found->waiting, self.direction, self.pushing, scale2(other.offset, inverse),
                    near ? gap : FAR_GAP, other.direction, other.velocity, impatience);
    if (impatience > MAKE_WAY_IMPATIENCE)
        make_way(found, self, other, impatience);
    if ((impatience > CONTEST_IMPATIENCE) | (rank != 0))
        contend(&found->contest, self.preferred_direction, self.rank, other.offset, other.radii,
                gap, other.direction, rank, near);
}

INLINE Influences scan_neighbours(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, Self self)
{
    Influences found = {
        .space = FAR_GAP, .waiting.speed = FAR_GAP, .nearest = FAR_GAP, .blocked = FAR_GAP};
    Batch batch;
    start_batches(CROWD, GRID, block, grid.sight_columns, AGENT_SIGHT, &batch);
    while (next_batch(CROWD, &batch)) {
        SIFT_BATCH(batch, slot, is_noticed(self, load_other(CROWD, self, slot)));
        for (int i = 0; i < batch.count; i++)
            predict_collision(&found, self, load_other(CROWD, self, batch.slots[i]));
        SIFT_BATCH(batch, slot, is_near(load_other(CROWD, self, slot)));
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

INLINE floatn allowed_speed(Self self, Influences found, floatn preferred)
{
    floatn ease = clampn(2.0f + found.nearest * (2 / PRESSING_OVERLAP), 0.0f, 1.0f);
    floatn free = maxn(found.space - HEADWAY_STANDSTILL + PUSHING_CLOSER * self.pushing, 0.0f);
    floatn by_wall =
        clampn(1.0f - self.clearance * (1 / HEADWAY_WALL_GAP), 0.0f, HEADWAY_WALL_SHARE);
    floatn opens = clampn(HEADWAY_WALL_DENSITY - self.density, 0.0f, 1.0f);
    floatn time_gap = HEADWAY_TIME + HEADWAY_WALL_TIME * by_wall * opens * self.impatience;
    floatn speed = minn(minn(free / time_gap, found.waiting.speed), preferred * MAX_HURRY);
    return ease * maxn(speed, YIELD_CREEP * found.contest.yielding);
}

INLINE Self load_self(CROWD_PARAMETERS, size_t block, floatn speed)
{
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
    self.impatience = BLOCK_FLOATS(COLUMN_IMPATIENCE);
    self.pushing = BLOCK_FLOATS(COLUMN_PUSHING);
    self.density = BLOCK_FLOATS(COLUMN_DENSITY);
    self.clearance = BLOCK_FLOATS(COLUMN_CLEARANCE);
    self.boldness = 1.0f + HEADWAY_IMPATIENCE * self.impatience;
    self.rank = BLOCK_INTS(COLUMN_RANK);
    self.stands = speed == 0.0f;
    self.backs = BLOCK_FLOATS(COLUMN_RETREAT) > 0.0f;
    self.pinned = self.clearance < PINNED_GAP;
    return self;
}

/* The change to its direction, as a share of its speed. */
INLINE vec2n swerve(Self self, Influences found, floatn slowed)
{
    floatn sharing = 1.0f + to_floatn(found.urgency) * (DODGE_SHARING / SUM_SCALE);
    vec2n change = mul_add2(scale2(total_of(found.room), ROOM_GAIN), total_of(found.dodge),
                            DODGE_GAIN * (1.0f - DODGE_FATIGUE * self.impatience) / sharing);
    return mul_add2(change, left_perp(self.direction), -SIDESTEP_GAIN * slowed * found.opposed);
}

/* Only one who clears a gap or goes round people who stand gives up ground. The rest brace against
 * a push. */
INLINE vec2n without_retreat(Self self, Influences found, vec2n target, vec2n velocity,
                             floatn detour)
{
    floatn backward = maxn(-dotn(target, self.preferred_direction) - BACKSTEP_SPEED, 0.0f);
    backward += BRACING * maxn(-dotn(velocity, self.preferred_direction), 0.0f);
    maskn may_retreat = self.backs | found.contest.near_gap | (detour != 0.0f);
    return mul_add2(target, self.preferred_direction, may_retreat ? (floatn)0.0f : backward);
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    if (!any_lane(is_off_seat(CROWD, block))) {
        SET_BLOCK_VEC2(COLUMN_TARGET_X, vec2(0.0f, 0.0f));
        return;
    }
    floatn heeded = 1.0f - (1 - PUSHING_DENSITY) * BLOCK_FLOATS(COLUMN_PUSHING);
    floatn speed = speed_in_crowd(lengthn(BLOCK_VEC2(COLUMN_PREFERRED_X)),
                                  BLOCK_FLOATS(COLUMN_DENSITY) * heeded);
    floatn retreat = BLOCK_FLOATS(COLUMN_RETREAT);
    speed = retreat > 0.0f ? minn(speed, BACKING_SPEED) : speed;
    Self self = load_self(CROWD, block, speed);
    Influences found = scan_neighbours(CROWD, GRID, block, self);

    floatn slowed =
        maxn(1.0f - dotn(BLOCK_VEC2(COLUMN_VELOCITY_X), self.direction) / (speed + 1e-3f), 0.0f);
    vec2n change = swerve(self, found, slowed);
    floatn braking = minn(dotn(change, self.direction), 0.0f);
    vec2n walking =
        scale2(mul_add2(change, self.direction, 1.0f - (1 - DODGE_BRAKING) * braking), speed);
    walking = select2(self.backs, walking, giving_way(found.contest, self.rank, walking));
    vec2n standing = standing_velocity(back_to_spot(CROWD, block), found);
    vec2n wanted = steer_lanes_along_walls(WALLS, self.at, self.z, self.radius,
                                           select2(self.stands, standing, walking),
                                           self.clearance < WALL_SIGHT);
    floatn allowed = allowed_speed(self, found, self.stands ? (floatn)MAKE_WAY_SPEED : speed);

    /* Where opposed crowds contend for the room, nobody can keep any for itself. */
    floatn relaxed = self.stands | (found.contest.rival != 0) ? (floatn)0.0f : 1.0f - self.pushing;
    vec2n target =
        mul_add2(limit_lengthn(wanted, allowed),
                 easing_velocity(found.waiting, self.direction, self.impatience), relaxed);
    floatn detour = BLOCK_FLOATS(COLUMN_DETOUR);
    SET_BLOCK_VEC2(COLUMN_TARGET_X,
                   without_retreat(self, found, target, BLOCK_VEC2(COLUMN_VELOCITY_X), detour));
    SET_BLOCK_VEC2(COLUMN_AIM_X, normalizen(wanted));
    SET_BLOCK_FLOATS(COLUMN_DETOUR, next_detour(detour, found, crossn(self.direction, change),
                                                self.impatience, shape.elapsed));
    store_ints(INTS(COLUMN_CLAIM) + block,
               next_claim(found.contest, BLOCK_INTS(COLUMN_CLAIM), self.rank, self.impatience,
                          BLOCK_INTS(COLUMN_ID), shape));
    SET_BLOCK_FLOATS(COLUMN_RETREAT, found.contest.must_back ? (floatn)BACKING_TIME
                                                             : maxn(retreat - shape.elapsed, 0.0f));
}
