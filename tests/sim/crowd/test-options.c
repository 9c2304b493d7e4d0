/* What may be added to any model: congestion, look-ahead, sidestep and Voronoi contact. */
#include "base/random.h"
#include "sim/crowd/advice/congestion.h"
#include "sim/crowd/advice/reflexes.h"
#include "tests/sim/crowd/states.h"
#include "tests/support/crowds.h"

static vec2s leaning(const Agent *self, float to_the_left)
{
    return glms_vec2_normalize(
        glms_vec2_muladds(left_perp(self->direction), to_the_left, self->direction));
}

static void run_reflexes(State *state)
{
    ThrReflexes *reflexes =
        thr_reflexes_new(state->device, state->scene, state->crowd, STATE_COUNT);
    thr_reflexes_advise(reflexes, state->crowd, state->grid);
    thr_reflexes_free(reflexes);
}

static vec2s expected_look_ahead(const State *state, const Agent *self)
{
    int count = 0;
    FOR_EACH_OTHER (other, state, self) {
        float bearing = angle_between(self->direction, offset_between(self, other));
        if (glms_vec2_distance(self->at, other->at) < 10 && fabsf(bearing) < 0.3f &&
            fabsf(angle_between(self->direction, other->velocity)) > 2.5f)
            count += bearing < 0 ? -1 : 1;
    }
    return leaning(self, -0.25f * CLAMP(count, -1, 1));
}

static void look_ahead_leans_from_the_oncoming_and_else_not_at_all(void)
{
    compare_with_reference(
        &(Comparison){.recipe = {.spacing = 1.4f, .sight = 3, .settings = "'lookahead': true"},
                      .run = run_reflexes,
                      .column = COLUMN_DIRECTION_X,
                      .expected = expected_look_ahead,
                      .tolerance = 1e-3f,
                      .outliers = 1});
}

static vec2s expected_sidestep(const State *state, const Agent *self)
{
    FOR_EACH_OTHER (other, state, self) {
        vec2s offset = offset_between(self, other);
        vec2s soon =
            glms_vec2_muladds(glms_vec2_sub(other->preferred, self->preferred), 0.6f, offset);
        float touch = self->radius + other->radius;
        if (gap_between(self, other) < state->recipe.sight &&
            glms_vec2_dot(self->direction, other->direction) < -0.9f &&
            glms_vec2_dot(self->direction, offset) > 0 &&
            glms_vec2_dot(self->direction, soon) < touch + 0.15f &&
            fabsf(glms_vec2_cross(self->direction, soon)) < touch)
            return leaning(self,
                           thr_hash(thr_hash(state->scene->seed, self->id), 0) & 1 ? 0.8f : -0.8f);
    }
    return self->direction;
}

static void those_who_meet_head_on_pick_a_side_by_chance(void)
{
    compare_with_reference(
        &(Comparison){.recipe = {.spacing = 0.8f, .sight = 3, .settings = "'sidestep': true"},
                      .run = run_reflexes,
                      .column = COLUMN_DIRECTION_X,
                      .expected = expected_sidestep,
                      .tolerance = 1e-3f});
}

static int count_in_cell(const State *state, const Agent *self, int right, int up)
{
    int count = 0;
    FOR_EACH_OTHER (other, state, NULL) {
        count += floorf(other->at.x / 4) == floorf(self->at.x / 4) + right &&
                 floorf(other->at.y / 4) == floorf(self->at.y / 4) + up;
    }
    return count;
}

static vec2s expected_congestion(const State *state, const Agent *self)
{
    int own = count_in_cell(state, self, 0, 0);
    gboolean disperses =
        state->scene->simulation.congestion == THR_CONGESTION_DISPERSE && own >= 26;
    vec2s force = {0};
    for (int up = -1; up <= 1; up++) {
        for (int right = -1; right <= 1; right++) {
            int count = count_in_cell(state, self, right, up);
            float pull = disperses * 0.02f * MAX(own - count, 0) - 0.03f * MAX(count - 20, 0);
            force = glms_vec2_muladds((vec2s){{right, up}}, pull, force);
        }
    }
    return glms_vec2_normalize(glms_vec2_add(self->direction, limit_length(force, 0.9f)));
}

static void run_limiter(State *state)
{
    ThrCongestionLimiter *limiter =
        thr_congestion_limiter_new(state->device, state->scene, state->crowd);
    thr_congestion_limiter_advise(limiter, state->crowd);
    thr_congestion_limiter_free(limiter);
}

static void crowded_cells_repel_and_emptier_ones_attract(void)
{
    const char *const settings[] = {"'congestion': 'avoid'", "'congestion': 'disperse'"};
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++)
        compare_with_reference(
            &(Comparison){.recipe = {.spacing = 0.78f, .sight = 3, .settings = settings[i]},
                          .run = run_limiter,
                          .column = COLUMN_DIRECTION_X,
                          .expected = expected_congestion,
                          .tolerance = 1e-3f});
}

static vec2s expected_in_cell(const State *state, const Agent *self)
{
    vec2s velocity = self->velocity;
    float wave = fabsf(self->id * 5 % 8 / 2.0f - 2) - 1;
    float wanted = 0.04f * (1 + 0.9f * self->impatience * wave);
    FOR_EACH_OTHER (other, state, self) {
        vec2s towards = glms_vec2_normalize(offset_between(self, other));
        float room = gap_between(self, other) / 2;
        float excess =
            glms_vec2_dot(self->velocity, towards) - 0.8f * fmaxf(room - 0.025f, 0) / STATE_STEP;
        float easing = fmaxf(wanted - room, 0) * 120 * STATE_STEP;
        velocity = glms_vec2_muladds(towards, -fmaxf(excess, 0) - easing, velocity);
    }
    vec2s motion = glms_vec2_scale(limit_length(velocity, 2), STATE_STEP);
    float share = 1;
    FOR_EACH_OTHER (other, state, self) {
        float approach = glms_vec2_dot(motion, glms_vec2_normalize(offset_between(self, other)));
        if (approach > 0)
            share = fminf(share, fmaxf(gap_between(self, other) / 2, 0) / approach);
    }
    return glms_vec2_muladds(motion, share, self->at);
}

static void run_voronoi(State *state)
{
    g_autoptr(ThrKernel) kernel =
        thr_kernel_new(state->device, "crowd/voronoi.cl", "keep_in_cell", NULL);
    THR_RUN_ON_CROWD(kernel, state->crowd, THR_GRID(state->grid), THR_WALLS(state->walls),
                     THR_FLOAT(STATE_STEP), THR_FLOAT(2));
}

static void a_step_is_cut_to_the_voronoi_cell(void)
{
    compare_with_reference(&(Comparison){.recipe = {.spacing = 0.7f, .sight = 3},
                                         .run = run_voronoi,
                                         .column = COLUMN_X,
                                         .expected = expected_in_cell,
                                         .tolerance = 1e-4f});
}

static void note_fullest_cell(guint frame G_GNUC_UNUSED, const ThrTrackSample *samples, guint count,
                              gpointer fullest)
{
    guint cells[16][16] = {0};
    for (guint id = 0; id < count; id++) {
        guint *cell =
            &cells[(int)floorf(samples[id].y / 4) & 15][(int)floorf(samples[id].x / 4) & 15];
        *cell += samples[id].action != THR_ACTION_ABSENT;
        *(guint *)fullest = MAX(*(guint *)fullest, *cell);
    }
}

/* The room is large, so that no cell starts over its capacity. */
static TestCrowd *empty_room(const char *settings, guint *fullest)
{
    TestCrowd *crowd = test_crowd(
        test_scene(
            "{'throng': 1, 'duration': 120, 'simulation': {%s}, 'ground': {'outline':"
            " [[-18,-9], [6,-9], [6,9], [-18,9]]}, 'walls': [{'points': [[0,-9], [0,1.4]]},"
            " {'points': [[0,9], [0,2.6]]}], 'areas': [{'name': 'room', 'outline': [[-17,-8],"
            " [-1,-8], [-1,8], [-17,8]]}], 'groups': [{'name': 'a', 'count': 150,"
            " 'from': 'room', 'to': [4,2]}]}",
            settings),
        &(TestCrowdOptions){.watch = note_fullest_cell, .data = fullest});
    CHECK_AT_LEAST(crowd->arrived, 1);
    CHECK_AT_MOST(crowd->wall_max, 0.02);
    return crowd;
}

static void no_cell_takes_more_than_32_and_runs_repeat(void)
{
    guint without = 0;
    guint with = 0;
    g_free(empty_room("", &without));
    g_autofree TestCrowd *first = empty_room("'congestion': 'avoid'", &with);
    g_autofree TestCrowd *second = empty_room("'congestion': 'avoid'", &with);
    CHECK_AT_LEAST(without, 40);
    CHECK_NEAR(with, 32, 0);
    CU_ASSERT_EQUAL(first->hash, second->hash);
}

static void voronoi_contact_allows_no_overlap(void)
{
    guint fullest = 0;
    g_autofree TestCrowd *pushed = empty_room("'steering': 'pedsim'", &fullest);
    g_autofree TestCrowd *kept = empty_room("'steering': 'pedsim', 'contact': 'voronoi'", &fullest);
    CHECK_AT_LEAST(pushed->overlap_max, 0.02);
    CHECK_AT_MOST(kept->overlap_max, 0.001);
}

const TestCase test_cases[] = {
    TEST_CASE(look_ahead_leans_from_the_oncoming_and_else_not_at_all),
    TEST_CASE(those_who_meet_head_on_pick_a_side_by_chance),
    TEST_CASE(crowded_cells_repel_and_emptier_ones_attract),
    TEST_CASE(a_step_is_cut_to_the_voronoi_cell),
    TEST_CASE(no_cell_takes_more_than_32_and_runs_repeat),
    TEST_CASE(voronoi_contact_allows_no_overlap),
    {NULL},
};
