/* The steering models of the literature against their equations in plain C, and at work. */
#include "sim/crowd/steering.h"
#include "tests/sim/crowd/reciprocal.h"
#include "tests/support/crowds.h"

#define UP ((vec2s){{0, 1}})

static vec2s limit_speed(const Agent *self, vec2s velocity)
{
    return limit_length(velocity, 1.15f * self->speed);
}

static gboolean is_near_wall(const Agent *self)
{
    return self->clearance < WALL_SIGHT;
}

static vec2s expected_orca(const State *state, const Agent *self)
{
    const Agent *nearest[NEAREST];
    Limit limits[NEAREST + 1];
    guint count = find_nearest(state, self, nearest);
    for (guint i = 0; i < count; i++)
        limits[i] =
            reciprocal_limit(self->velocity, offset_between(self, nearest[i]), nearest[i]->velocity,
                             self->radius + nearest[i]->radius, 5, 0.25f);
    if (is_near_wall(self))
        limits[count++] = (Limit){UP, -self->clearance / 0.3f, TRUE};
    vec2s preferred_velocity = glms_vec2_muladds(
        left_perp(self->preferred), -0.01f - 0.14f * self->impatience, self->preferred);
    return best_velocity(limits, count, preferred_velocity, 1.15f * self->speed);
}

static vec2s expected_pedsim(const State *state, const Agent *self)
{
    vec2s force = glms_vec2_scale(UP, is_near_wall(self) ? 2 * expf(-self->clearance / 0.2f) : 0);
    FOR_EACH_OTHER (other, state, self) {
        if (gap_between(self, other) >= state->recipe.sight)
            continue;
        vec2s offset = offset_between(self, other);
        vec2s interaction = glms_vec2_muladds(glms_vec2_sub(self->velocity, other->velocity), 2,
                                              glms_vec2_normalize(offset));
        vec2s line = glms_vec2_normalize(interaction);
        float b = 0.35f * glms_vec2_norm(interaction);
        float theta = angle_between(line, offset);
        float braking = expf(-glms_vec2_norm(offset) / b - glm_pow2(3 * b * theta));
        float turning = expf(-glms_vec2_norm(offset) / b - glm_pow2(2 * b * theta));
        force = glms_vec2_muladds(line, -2.1f * braking, force);
        force = glms_vec2_muladds(left_perp(line), -2.1f * copysignf(turning, theta), force);
    }
    return limit_speed(self, glms_vec2_muladds(force, 0.5f, self->preferred));
}

/* The distance from `other`, shrunk ahead of it and stretched behind. */
static double warped_distance(const Agent *other, double x, double y)
{
    vec2s forward = glms_vec2_normalize(other->velocity);
    double ahead = (x - other->at.x) * forward.x + (y - other->at.y) * forward.y;
    double aside = (y - other->at.y) * forward.x - (x - other->at.x) * forward.y;
    return hypot(aside, ahead / (ahead > 0 ? 1 + glms_vec2_norm(other->velocity) : 0.8));
}

static vec2s expected_helbing(const State *state, const Agent *self)
{
    const double nudge = 1e-5;
    vec2s force = {0};
    FOR_EACH_OTHER (other, state, self) {
        if (gap_between(self, other) >= state->recipe.sight)
            continue;
        double distance = warped_distance(other, self->at.x, self->at.y);
        vec2s gradient = {
            {(warped_distance(other, self->at.x + nudge, self->at.y) - distance) / nudge,
             (warped_distance(other, self->at.x, self->at.y + nudge) - distance) / nudge}};
        float slope = exp(-fmax(distance - self->radius - other->radius, 0) / 0.3) / 0.3;
        gboolean behind = glms_vec2_dot(offset_between(self, other), self->direction) < 0;
        force = glms_vec2_muladds(gradient, behind ? slope / 2 : slope, force);
    }
    force = glms_vec2_muladds(left_perp(force), 0.2f, force);
    force.y += is_near_wall(self) ? 2 * expf(-self->clearance / 0.2f) : 0;
    return limit_speed(self, glms_vec2_muladds(force, 0.5f, self->preferred));
}

static int colour_of(const Agent *agent)
{
    return ((int)floorf(agent->at.x / 4) & 1) + 2 * ((int)floorf(agent->at.y / 4) & 1);
}

/* The seconds until they are 0.1 m apart, and on which side the other then is. */
static float meeting_time(const Agent *self, const Agent *other, vec2s velocity, float *aside)
{
    vec2s closing = glms_vec2_sub(self->preferred, velocity);
    float speed = sqrtf(glms_vec2_norm2(closing) + 1e-4f);
    float ahead = glms_vec2_dot(closing, offset_between(self, other)) / speed;
    *aside = glms_vec2_cross(closing, offset_between(self, other)) / speed;
    float chord = glm_pow2(self->radius + other->radius + 0.1f) - glm_pow2(*aside);
    return ahead > 0 && chord > 0 ? fmaxf(ahead - sqrtf(chord), 0) / speed : INFINITY;
}

static vec2s choose_by_priority(const State *state, const Agent *self, const vec2s *chosen)
{
    float excess = -self->velocity.y - self->clearance;
    if (is_near_wall(self) && excess > 0.15f * self->speed)
        return limit_speed(self, glms_vec2_muladds(UP, excess, self->preferred));
    float soonest = 1;
    float side = 0;
    FOR_EACH_OTHER (other, state, self) {
        if (gap_between(self, other) >= state->recipe.sight ||
            glms_vec2_dot(offset_between(self, other), self->direction) <= 0)
            continue;
        float aside = 0;
        gboolean has_chosen = colour_of(other) < colour_of(self);
        float time =
            meeting_time(self, other, has_chosen ? chosen[other->id] : other->velocity, &aside);
        if (time < soonest || (time == soonest && aside >= -0.01f)) {
            soonest = time;
            side = aside < -0.01f ? 0.8f : -0.8f;
        }
    }
    return glms_vec2_scale_as(glms_vec2_muladds(left_perp(self->direction), side, self->direction),
                              self->speed * glm_clamp(soonest / 0.5f, 0.15f, 1));
}

static vec2s expected_priority(const State *state, const Agent *self)
{
    static vec2s chosen[STATE_COUNT];
    for (int colour = 0; colour < 4 && self == state->agents; colour++) {
        FOR_EACH_OTHER (agent, state, NULL) {
            if (colour_of(agent) == colour)
                chosen[agent->id] = choose_by_priority(state, agent, chosen);
        }
    }
    return chosen[self->id];
}

static vec2s marker_in(int column, int row, float cell)
{
    guint32 bits = (guint32)column * 0x9e3779b1U + (guint32)row * 0x85ebca77U;
    bits = (bits ^ (bits >> 15)) * 0xc2b2ae3dU;
    bits ^= bits >> 13;
    return (vec2s){
        {(column + (bits & 0xffff) / 65536.0f) * cell, (row + (bits >> 16) / 65536.0f) * cell}};
}

static vec2s expected_markers(const State *state, const Agent *self)
{
    const Agent *nearest[NEAREST];
    guint count = find_nearest(state, self, nearest);
    vec2s direction =
        glms_vec2_muladds(left_perp(self->direction), -0.5f * self->impatience, self->direction);
    float reach = self->radius + 1;
    vec2s pull = {0};
    float weights = 1e-6f;
    for (int i = 0; i < 13 * 13; i++) {
        int column = (int)(self->at.x / reach * 4) + i % 13 - 6;
        int row = (int)(self->at.y / reach * 4) + i / 13 - 6;
        vec2s marker = marker_in(column, row, reach / 4);
        float distance = glms_vec2_distance(marker, self->at);
        gboolean owned = distance < reach && (marker.y > STATE_WALL_Y || !is_near_wall(self));
        for (guint n = 0; n < count; n++)
            owned &= distance <= glms_vec2_distance(marker, nearest[n]->at);
        vec2s offset = glms_vec2_sub(marker, self->at);
        float weight = owned ? (1 + cosf(angle_between(direction, offset))) / (1 + distance) : 0;
        pull = glms_vec2_muladds(offset, weight, pull);
        weights += weight;
    }
    return limit_length(glms_vec2_scale(pull, fmaxf(self->speed, 1) / weights / 0.25f),
                        self->speed);
}

static void steer(State *state)
{
    const ThrSteeringModel *model = &thr_steering_models[state->scene->simulation.steering];
    g_autoptr(ThrKernel) kernel = thr_kernel_new(state->device, model->file, "steer", NULL);
    for (guint pass = 0; pass < model->passes; pass++)
        THR_RUN_ON_CROWD(kernel, state->crowd, THR_GRID(state->grid), THR_WALLS(state->walls),
                         THR_UINT(pass));
}

static void compare_model(const char *name, float spacing,
                          vec2s (*expected)(const State *, const Agent *), guint outliers)
{
    g_autofree char *setting = g_strdup_printf("'steering': '%s'", name);
    compare_with_reference(&(Comparison){
        .recipe = {.spacing = spacing, .sight = 3, .walled = TRUE, .settings = setting},
        .run = steer,
        .column = COLUMN_TARGET_X,
        .expected = expected,
        .tolerance = 0.03f,
        .outliers = outliers});
}

static void orca_follows_its_equations_with_and_without_a_free_velocity(void)
{
    compare_model("orca", 1.4f, expected_orca, 3);
    compare_model("orca", 0.6f, expected_orca, 3);
}

static void pedsim_follows_its_equations(void)
{
    compare_model("pedsim", 0.8f, expected_pedsim, 0);
}

static void helbing_follows_its_equations(void)
{
    compare_model("helbing", 0.8f, expected_helbing, 0);
}

static void priority_follows_its_rules_colour_by_colour(void)
{
    compare_model("priority", 1.2f, expected_priority, 1);
}

static void markers_follow_their_equations(void)
{
    compare_model("markers", 0.8f, expected_markers, 1);
}

static void every_model_gets_two_crowds_round_a_block(void)
{
    for (guint i = 0; thr_steering_names[i]; i++) {
        g_autofree TestCrowd *crowd = test_crowd(
            test_scene(
                "{'throng': 1, 'duration': 60, 'simulation': {'steering': '%s'}, 'buildings':"
                " [{'outline': [[-1,-1], [1,-1], [1,1], [-1,1]]}], 'areas': [{'name': 'w',"
                " 'outline': [[-9,-3], [-4,-3], [-4,3], [-9,3]]}, {'name': 'e', 'outline':"
                " [[4,-3], [9,-3], [9,3], [4,3]]}], 'groups': [{'name': 'a', 'count': 30,"
                " 'from': 'w', 'to': 'e'}, {'name': 'b', 'count': 30, 'from': 'e', 'to': 'w'}]}",
                thr_steering_names[i]),
            NULL);
        CHECK_AT_LEAST(crowd->arrived, 1);
        CHECK_AT_MOST(crowd->wall_max, 0.02);
        CHECK_AT_MOST(crowd->overlap_max, 0.10);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(orca_follows_its_equations_with_and_without_a_free_velocity),
    TEST_CASE(pedsim_follows_its_equations),
    TEST_CASE(helbing_follows_its_equations),
    TEST_CASE(priority_follows_its_rules_colour_by_colour),
    TEST_CASE(markers_follow_their_equations),
    TEST_CASE(every_model_gets_two_crowds_round_a_block),
    {NULL},
};
