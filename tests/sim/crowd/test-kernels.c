/* The kernels of a step against their equations in plain C, which look at every pair of agents. */
#include "kernels/crowd/body.h"
#include "kernels/crowd/steering/anticipate.h"
#include "tests/sim/crowd/states.h"

static float ramp(float value)
{
    return glm_clamp_zo(value);
}

static float opposition(const Agent *self, const Agent *other)
{
    return ramp(1 - glms_vec2_dot(self->direction, other->direction));
}

/* Adds to `urgency`. */
static vec2s dodge_from(const Agent *self, const Agent *other, float *urgency)
{
    vec2s offset = offset_between(self, other);
    vec2s closing = glms_vec2_sub(glms_vec2_lerp(self->preferred, self->velocity, DODGE_INERTIA),
                                  other->velocity);
    float speed = sqrtf(glms_vec2_norm2(closing) + 0.01f);
    vec2s line = glms_vec2_divs(closing, speed);
    float time = glms_vec2_dot(line, offset) / speed;
    if (time <= 0 || glms_vec2_dot(self->direction, offset) <= -0.1f)
        return glms_vec2_zero();

    float touch = self->radius + other->radius;
    float aside = glms_vec2_cross(line, offset);
    float seen = ramp((glm_pow2(touch + AGENT_SIGHT) - glms_vec2_norm2(offset)) / 4);
    float weight = glm_pow2(ramp(1 - time / DODGE_HORIZON)) * seen *
                   fmaxf(touch + DODGE_COMFORT - fabsf(aside), 0);
    *urgency += weight;
    return glms_vec2_scale(
        (vec2s){{line.y, -line.x}},
        weight * glm_clamp((aside + DODGE_RIGHT * opposition(self, other)) / DODGE_BLEND, -1, 1));
}

static float space_to(const Agent *self, const Agent *other, vec2s towards, float gap)
{
    vec2s soon = glms_vec2_muladds(other->velocity, HEADWAY_CROSSING, offset_between(self, other));
    float off_line = glms_vec2_cross(self->aim, soon) / (self->radius + other->radius);
    float lead = -glms_vec2_dot(towards, glms_vec2_add(self->direction, other->direction));
    return gap +
           HEADWAY_FORESIGHT * fminf(glms_vec2_dot(other->velocity, towards), HEADWAY_TRUSTED) +
           HEADWAY_BESIDE * powf(off_line, 4) +
           HEADWAY_ABREAST * glm_pow2(1 - glms_vec2_dot(towards, self->aim)) +
           HEADWAY_PRIORITY * fmaxf(lead, 0) +
           HEADWAY_BOLDNESS *
               ramp(opposition(self, other) * (1 + HEADWAY_IMPATIENCE * self->impatience));
}

/* Lowers `speed`, and returns the easing from the other. */
static vec2s wait_behind(const Agent *self, const Agent *other, vec2s towards, float gap,
                         float *speed)
{
    if (other->impatience <= WAITING_FROM || gap >= HEADWAY_SIGHT)
        return glms_vec2_zero();
    float waits = ramp(other->impatience * WAITING_ONSET);
    float before = glms_vec2_dot(towards, glms_vec2_lerp(self->direction, other->direction, 0.5f));
    float spare = gap - WAITING_GAP + WAITING_BESIDE * glm_pow2(1 - before) +
                  WAITING_CROSSING * opposition(self, other) + WAITING_SLACK * (1 - waits);
    if (before > 0)
        *speed = fminf(*speed, fmaxf(spare, 0) / WAITING_TIME +
                                   WAITING_FOLLOWING * glms_vec2_norm(other->velocity));
    return glms_vec2_scale(towards, -glm_pow2(ramp(1 - gap / EASING_GAP)) * waits *
                                        ramp(1 - EASING_ALIKE * opposition(self, other)));
}

static vec2s with_easing(const Agent *self, vec2s target, vec2s easing)
{
    float forward = fmaxf(glms_vec2_dot(easing, self->direction), 0);
    easing = glms_vec2_muladds(self->direction, (EASING_FORWARD - 1) * forward, easing);
    target =
        glms_vec2_muladds(easing, EASING_SPEED * ramp(self->impatience * WAITING_ONSET), target);
    float backward = -glms_vec2_dot(target, self->direction) - BACKSTEP_SPEED;
    float bracing = BRACING * fmaxf(-glms_vec2_dot(self->velocity, self->direction), 0);
    return glms_vec2_muladds(self->direction, fmaxf(backward, 0) + bracing, target);
}

static vec2s expected_target(const State *state, const Agent *self)
{
    vec2s dodge = {0};
    vec2s room = {0};
    vec2s easing = {0};
    float waiting = 10;
    float urgency = 0;
    float space = 10;
    float nearest = 10;
    float barred = 0;
    FOR_EACH_OTHER (other, state, self) {
        dodge = glms_vec2_add(dodge, dodge_from(self, other, &urgency));
        vec2s towards = glms_vec2_normalize(offset_between(self, other));
        float gap = gap_between(self, other);
        float facing = glms_vec2_dot(towards, self->aim);
        room = glms_vec2_muladds(
            towards, -glm_pow2(ramp(1 - gap / ROOM_GAP)) * (1 + ROOM_AHEAD * facing), room);
        easing = glms_vec2_add(easing, wait_behind(self, other, towards, gap, &waiting));
        barred = fmaxf(barred, ramp(-glms_vec2_dot(self->direction, other->direction)) *
                                   glms_vec2_dot(self->direction, towards) *
                                   ramp(1 - gap / HEADWAY_SIGHT));
        if (facing > 0 && gap < HEADWAY_SIGHT) {
            space = fminf(space, space_to(self, other, towards, gap));
            nearest = fminf(nearest, gap);
        }
    }
    float speed = glms_vec2_norm(self->preferred);
    vec2s change = glms_vec2_muladds(
        dodge, DODGE_GAIN * (1 - DODGE_FATIGUE * self->impatience) / (1 + DODGE_SHARING * urgency),
        glms_vec2_scale(room, ROOM_GAIN));
    float slowed = fmaxf(1 - glms_vec2_dot(self->velocity, self->direction) / speed, 0);
    change = glms_vec2_muladds((vec2s){{self->direction.y, -self->direction.x}},
                               SIDESTEP_GAIN * slowed * barred, change);
    float braking = fminf(glms_vec2_dot(change, self->direction), 0);
    vec2s wanted = glms_vec2_muladds(self->direction, 1 - (1 - DODGE_BRAKING) * braking, change);
    float allowed = fminf(fmaxf(space - HEADWAY_STANDSTILL, 0) / HEADWAY_TIME, waiting);
    vec2s target =
        limit_length(glms_vec2_scale(wanted, speed),
                     fminf(allowed, 1.15f * speed) * ramp(2 + 2 * nearest / PRESSING_OVERLAP));
    return with_easing(self, target, easing);
}

static vec2s expected_push(const State *state, const Agent *self)
{
    vec2s push = {0};
    FOR_EACH_OTHER (other, state, self) {
        float gap = gap_between(self, other);
        vec2s towards = glms_vec2_normalize(offset_between(self, other));
        float closing = glms_vec2_dot(towards, glms_vec2_sub(self->velocity, other->velocity));
        float distance = glms_vec2_distance(other->at, self->at);
        float generous = 1.01f * (self->radius + other->radius) + CONTACT_SKIN;
        if (gap >= TOUCH_SIGHT ||
            distance * (distance - 2 * CONTACT_DAMPING * closing) >= glm_pow2(generous))
            continue;
        float depth =
            ramp(CONTACT_SKIN - gap + fmaxf(-gap - CONTACT_CORE, 0) + CONTACT_DAMPING * closing);
        float share = (1 + other->impatience - self->impatience) / 2 +
                      CONTACT_REAR_SHARE *
                          glms_vec2_dot(towards, glms_vec2_add(self->direction, other->direction));
        share = glm_clamp(share, glm_clamp(CONTACT_MIN_SHARE * (-gap - CONTACT_CORE), 0, 0.5f), 1);
        push = glms_vec2_muladds(towards, -CONTACT_STIFFNESS * share * depth, push);
    }
    return push;
}

static vec2s expected_place(const State *state G_GNUC_UNUSED, const Agent *self)
{
    float most = MAX_ACCELERATION * fmaxf(glms_vec2_norm(self->preferred) / REFERENCE_SPEED, 1);
    vec2s effort = glms_vec2_divs(glms_vec2_sub(self->target, self->velocity), REACTION_TIME);
    vec2s change = glms_vec2_add(limit_length(effort, most), self->push);
    return glms_vec2_muladds(glms_vec2_muladds(change, STATE_STEP, self->velocity), STATE_STEP,
                             self->at);
}

static void run_steer(State *state)
{
    g_autoptr(ThrKernel) kernel =
        thr_kernel_new(state->device, "crowd/steering/anticipate.cl", "steer", NULL);
    THR_RUN_ON_CROWD(kernel, state->crowd, THR_GRID(state->grid), THR_WALLS(state->walls),
                     THR_UINT(0));
}

static void run_touch(State *state)
{
    g_autoptr(ThrKernel) kernel = thr_kernel_new(state->device, "crowd/move.cl", "touch", NULL);
    THR_RUN_ON_CROWD(kernel, state->crowd, THR_GRID(state->grid));
}

static void run_move(State *state)
{
    g_autoptr(ThrKernel) kernel = thr_kernel_new(state->device, "crowd/move.cl", "move", NULL);
    THR_RUN_ON_CROWD(kernel, state->crowd, THR_WALLS(state->walls), THR_FLOAT(STATE_STEP),
                     THR_FLOAT(3), THR_FLOAT(1), THR_BUFFER(state->crowd->counters));
}

/* The tolerances are for the kernels' rough square roots, which are good to 0.2%. */
static const StateRecipe recipe = {.spacing = 0.7f, .sight = AGENT_SIGHT};

static void steering_follows_its_equations(void)
{
    compare_with_reference(&(Comparison){.recipe = recipe,
                                         .run = run_steer,
                                         .column = COLUMN_TARGET_X,
                                         .expected = expected_target,
                                         .tolerance = 0.08f});
}

static void contact_follows_its_equations(void)
{
    compare_with_reference(&(Comparison){.recipe = recipe,
                                         .run = run_touch,
                                         .column = COLUMN_PUSH_X,
                                         .expected = expected_push,
                                         .tolerance = 0.3f});
}

static void motion_follows_its_equations(void)
{
    compare_with_reference(&(Comparison){.recipe = recipe,
                                         .run = run_move,
                                         .column = COLUMN_X,
                                         .expected = expected_place,
                                         .tolerance = 1e-5f});
}

const TestCase test_cases[] = {
    TEST_CASE(steering_follows_its_equations),
    TEST_CASE(contact_follows_its_equations),
    TEST_CASE(motion_follows_its_equations),
    {NULL},
};
