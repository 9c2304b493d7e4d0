/* The kernels of a step against their equations in plain C, which look at every pair of agents. */
#include "base/random.h"
#include "kernels/crowd/body.h"
#include "kernels/crowd/steering/anticipate.h"
#include "sim/crowd/roster.h"
#include "sim/world/perception.h"
#include "tests/support/devices.h"

#define SIDE 19
#define COUNT (SIDE * SIDE)
#define SPACING 0.7f
#define STEP (1 / 24.0f)

typedef struct {
    vec2s at, velocity, preferred, way, aim, target, push;
    float radius, impatience;
} Agent;

/* A crowd in a state drawn by chance, in a walled yard whose walls are out of reach. */
typedef struct {
    ThrDevice *device;
    ThrPerception *walls;
    ThrRoster *roster;
    ThrCrowd *crowd;
    Agent agents[COUNT]; /* by slot */
} Fixture;

static float draw(guint agent, guint purpose)
{
    return thr_random_unit(thr_hash(agent, purpose));
}

static vec2s polar(float length, float turns)
{
    return (vec2s){{length * cosf(THR_TAU * turns), length * sinf(THR_TAU * turns)}};
}

static void put(float *columns, gsize stride, guint column, guint slot, vec2s value)
{
    columns[column * stride + slot] = value.x;
    columns[(column + 1) * stride + slot] = value.y;
}

static vec2s get(const float *columns, gsize stride, guint column, guint slot)
{
    return (vec2s){{columns[column * stride + slot], columns[(column + 1) * stride + slot]}};
}

static void draw_states(Fixture *fixture)
{
    g_autofree float *columns = test_read_buffer(fixture->crowd->columns);
    gsize stride = fixture->crowd->shape.stride;
    for (guint slot = 0; slot < COUNT; slot++) {
        guint id = ((const ThrWord *)columns)[COLUMN_ID * stride + slot].whole;
        Agent *agent = &fixture->agents[slot];
        agent->at = get(columns, stride, COLUMN_X, slot);
        agent->radius = columns[COLUMN_RADIUS * stride + slot] = 0.15f + 0.15f * draw(id, 2);
        agent->impatience = columns[COLUMN_IMPATIENCE * stride + slot] = draw(id, 3);
        agent->way = polar(1, draw(id, 4));
        agent->aim = polar(1, draw(id, 4) + 0.1f * draw(id, 5));
        agent->preferred = glms_vec2_scale(agent->way, 0.8f + draw(id, 6));
        agent->velocity = polar(1.5f * draw(id, 7), draw(id, 4) - 0.1f * draw(id, 8));
        agent->target = polar(1.5f * draw(id, 9), draw(id, 10));
        agent->push = polar(draw(id, 11), draw(id, 12));
        put(columns, stride, COLUMN_WAY_X, slot, agent->way);
        put(columns, stride, COLUMN_AIM_X, slot, agent->aim);
        put(columns, stride, COLUMN_PREFERRED_X, slot, agent->preferred);
        put(columns, stride, COLUMN_VELOCITY_X, slot, agent->velocity);
        put(columns, stride, COLUMN_TARGET_X, slot, agent->target);
        put(columns, stride, COLUMN_PUSH_X, slot, agent->push);
        columns[COLUMN_SPEED * stride + slot] = glms_vec2_norm(agent->preferred);
        columns[COLUMN_LEG * stride + slot] = 100;
        columns[COLUMN_CLEARANCE * stride + slot] = WALL_SIGHT;
    }
    thr_buffer_write(fixture->crowd->columns, 0, thr_buffer_size(fixture->crowd->columns), columns);
}

/* On a ground of a large `extent`, the grid wraps round its table many times. */
static void set_up(Fixture *fixture, guint lane_width, float extent)
{
    g_autofree ThrEntrant *entrants = g_new0(ThrEntrant, COUNT);
    for (guint id = 0; id < COUNT; id++) {
        guint row = id / SIDE;
        entrants[id].columns[COLUMN_ID].whole = id;
        entrants[id].columns[COLUMN_X].real = SPACING * (id % SIDE + 0.6f * draw(id, 0)) - 7;
        entrants[id].columns[COLUMN_Y].real = SPACING * (row + 0.6f * draw(id, 1)) - 7;
    }
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'ground': {'outline': [[-9,-9], [9,-9], [9,9], [-9,9]]}}");
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    ThrRosterBounds bounds = {
        {{-extent, -extent}}, {{extent, extent}}, .largest_radius = 0.3f, .sight = AGENT_SIGHT};
    fixture->device = test_device_at(lane_width);
    fixture->walls = thr_perception_new(world, fixture->device, 1.1f);
    fixture->roster = thr_roster_new(fixture->device, entrants, COUNT, 0);
    thr_roster_set_bounds(fixture->roster, &bounds);
    fixture->crowd = thr_roster_crowd(fixture->roster);
    thr_roster_sort(fixture->roster);
    draw_states(fixture);
}

static float ramp(float value)
{
    return glm_clamp_zo(value);
}

static vec2s no_longer_than(vec2s vector, float most)
{
    return glms_vec2_norm(vector) > most ? glms_vec2_scale_as(vector, most) : vector;
}

static float opposition(const Agent *self, const Agent *other)
{
    return ramp(1 - glms_vec2_dot(self->way, other->way));
}

/* Adds to `urgency`. */
static vec2s dodge_from(const Agent *self, const Agent *other, float *urgency)
{
    vec2s offset = glms_vec2_sub(other->at, self->at);
    vec2s closing = glms_vec2_sub(glms_vec2_lerp(self->preferred, self->velocity, DODGE_HABIT),
                                  other->velocity);
    float speed = sqrtf(glms_vec2_norm2(closing) + 0.01f);
    vec2s line = glms_vec2_divs(closing, speed);
    float time = glms_vec2_dot(line, offset) / speed;
    if (time <= 0 || glms_vec2_dot(self->way, offset) <= -0.1f)
        return glms_vec2_zero();

    float touch = self->radius + other->radius;
    float aside = glms_vec2_cross(line, offset);
    float seen = ramp((glm_pow2(touch + AGENT_SIGHT) - glms_vec2_norm2(offset)) / 4);
    float weight = glm_pow2(ramp(1 - time / DODGE_HORIZON)) * seen *
                   fmaxf(touch + DODGE_COMFORT - fabsf(aside), 0);
    *urgency += weight;
    return glms_vec2_scale(
        (vec2s){{line.y, -line.x}},
        weight * glm_clamp((aside + DODGE_RIGHT * opposition(self, other)) / DODGE_DOUBT, -1, 1));
}

static float space_to(const Agent *self, const Agent *other, vec2s towards, float gap)
{
    vec2s soon =
        glms_vec2_muladds(other->velocity, HEADWAY_CROSSING, glms_vec2_sub(other->at, self->at));
    float off_line = glms_vec2_cross(self->aim, soon) / (self->radius + other->radius);
    float lead = -glms_vec2_dot(towards, glms_vec2_add(self->way, other->way));
    return gap + HEADWAY_FORESIGHT * glms_vec2_dot(other->velocity, towards) +
           HEADWAY_BESIDE * powf(off_line, 4) +
           HEADWAY_ABREAST * glm_pow2(1 - glms_vec2_dot(towards, self->aim)) +
           HEADWAY_PRIORITY * fmaxf(lead, 0) +
           HEADWAY_BOLDNESS *
               ramp(opposition(self, other) * (1 + HEADWAY_NERVE * self->impatience));
}

static vec2s expected_target(const Agent *agents, const Agent *self)
{
    vec2s dodge = {0};
    vec2s room = {0};
    float urgency = 0;
    float space = 10;
    float nearest = 10;
    float barred = 0;
    for (const Agent *other = agents; other < agents + COUNT; other++) {
        if (other == self)
            continue;
        dodge = glms_vec2_add(dodge, dodge_from(self, other, &urgency));
        vec2s towards = glms_vec2_normalize(glms_vec2_sub(other->at, self->at));
        float gap = glms_vec2_distance(other->at, self->at) - self->radius - other->radius;
        float facing = glms_vec2_dot(towards, self->aim);
        room = glms_vec2_muladds(
            towards, -glm_pow2(ramp(1 - gap / ROOM_GAP)) * (1 + ROOM_AHEAD * facing), room);
        barred =
            fmaxf(barred, ramp(-glms_vec2_dot(self->way, other->way)) *
                              glms_vec2_dot(self->way, towards) * ramp(1 - gap / HEADWAY_SIGHT));
        if (facing > 0 && gap < HEADWAY_SIGHT) {
            space = fminf(space, space_to(self, other, towards, gap));
            nearest = fminf(nearest, gap);
        }
    }
    float speed = glms_vec2_norm(self->preferred);
    vec2s change = glms_vec2_muladds(
        dodge, DODGE_GAIN * (1 - DODGE_FATIGUE * self->impatience) / (1 + DODGE_SHARING * urgency),
        glms_vec2_scale(room, ROOM_GAIN));
    float slowed = fmaxf(1 - glms_vec2_dot(self->velocity, self->way) / speed, 0);
    change = glms_vec2_muladds((vec2s){{self->way.y, -self->way.x}},
                               SIDESTEP_GAIN * slowed * barred, change);
    float braking = fminf(glms_vec2_dot(change, self->way), 0);
    vec2s wanted = glms_vec2_muladds(self->way, 1 - (1 - DODGE_BRAKING) * braking, change);
    float allowed = fmaxf(space - HEADWAY_STANDSTILL, 0) / HEADWAY_TIME;
    return no_longer_than(glms_vec2_scale(wanted, speed),
                          fminf(allowed, 1.15f * speed) * ramp(2 + 2 * nearest / PRESSING_OVERLAP));
}

static vec2s expected_push(const Agent *agents, const Agent *self)
{
    vec2s push = {0};
    for (const Agent *other = agents; other < agents + COUNT; other++) {
        float gap = glms_vec2_distance(other->at, self->at) - self->radius - other->radius;
        if (other == self || gap >= TOUCH_SIGHT)
            continue;
        vec2s towards = glms_vec2_normalize(glms_vec2_sub(other->at, self->at));
        float closing = glms_vec2_dot(towards, glms_vec2_sub(self->velocity, other->velocity));
        float depth =
            ramp(CONTACT_SKIN - gap + fmaxf(-gap - CONTACT_CORE, 0) + CONTACT_FORESIGHT * closing);
        float share =
            (1 + other->impatience - self->impatience) / 2 +
            CONTACT_COURTESY * glms_vec2_dot(towards, glms_vec2_add(self->way, other->way));
        share = glm_clamp(share, glm_clamp(CONTACT_LEVELLING * (-gap - CONTACT_CORE), 0, 0.5f), 1);
        push = glms_vec2_muladds(towards, -CONTACT_STIFFNESS * share * depth, push);
    }
    return push;
}

static vec2s expected_place(const Agent *agents G_GNUC_UNUSED, const Agent *self)
{
    float most = MOST_ACCELERATION * fmaxf(glms_vec2_norm(self->preferred) / BRISK_SPEED, 1);
    vec2s effort = glms_vec2_divs(glms_vec2_sub(self->target, self->velocity), REACTION_TIME);
    vec2s change = glms_vec2_add(no_longer_than(effort, most), self->push);
    return glms_vec2_muladds(glms_vec2_muladds(change, STEP, self->velocity), STEP, self->at);
}

static void run_steer(const Fixture *fixture)
{
    g_autoptr(ThrKernel) kernel =
        thr_kernel_new(fixture->device, "crowd/steering/anticipate.cl", "steer", NULL);
    THR_RUN_ON_CROWD(kernel, fixture->crowd, THR_GRID(thr_roster_grid(fixture->roster)),
                     THR_WALLS(fixture->walls), THR_UINT(0));
}

static void run_touch(const Fixture *fixture)
{
    g_autoptr(ThrKernel) kernel = thr_kernel_new(fixture->device, "crowd/move.cl", "touch", NULL);
    THR_RUN_ON_CROWD(kernel, fixture->crowd, THR_GRID(thr_roster_grid(fixture->roster)));
}

static void run_move(const Fixture *fixture)
{
    g_autoptr(ThrKernel) kernel = thr_kernel_new(fixture->device, "crowd/move.cl", "move", NULL);
    THR_RUN_ON_CROWD(kernel, fixture->crowd, THR_WALLS(fixture->walls), THR_FLOAT(STEP),
                     THR_FLOAT(3), THR_FLOAT(1), THR_BUFFER(fixture->crowd->tallies));
}

/* The tolerance is for the kernels' square roots, which are good to 0.2%. */
static void compare(void (*run)(const Fixture *), guint column,
                    vec2s (*expected)(const Agent *, const Agent *), float tolerance)
{
    for (guint trial = 0; trial < 2 * TEST_LANE_WIDTHS; trial++) {
        g_autofree Fixture *fixture = g_new0(Fixture, 1);
        set_up(fixture, test_lane_widths[trial / 2], trial % 2 ? 2500 : 7);
        run(fixture);
        g_autofree float *columns = test_read_buffer(fixture->crowd->columns);
        float mean_error = 0;
        for (guint slot = 0; slot < COUNT; slot++) {
            vec2s found = get(columns, fixture->crowd->shape.stride, column, slot);
            vec2s wanted = expected(fixture->agents, &fixture->agents[slot]);
            CHECK_AT_MOST(glms_vec2_distance(found, wanted), tolerance);
            mean_error += glms_vec2_distance(found, wanted) / COUNT;
        }
        CHECK_AT_MOST(mean_error, tolerance / 15);
        thr_roster_free(fixture->roster);
        thr_perception_free(fixture->walls);
    }
}

static void steering_follows_its_equations(void)
{
    compare(run_steer, COLUMN_TARGET_X, expected_target, 0.08f);
}

static void contact_follows_its_equations(void)
{
    compare(run_touch, COLUMN_PUSH_X, expected_push, 0.3f);
}

static void motion_follows_its_equations(void)
{
    compare(run_move, COLUMN_X, expected_place, 1e-5f);
}

const TestCase test_cases[] = {
    TEST_CASE(steering_follows_its_equations),
    TEST_CASE(contact_follows_its_equations),
    TEST_CASE(motion_follows_its_equations),
    {NULL},
};
