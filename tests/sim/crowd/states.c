#include "tests/sim/crowd/states.h"

#include "base/random.h"

#define CORNER (-7.0f)

static float draw(guint agent, guint purpose)
{
    return thr_random_unit(thr_hash(agent, purpose));
}

static vec2s polar(float length, float turns)
{
    return (vec2s){{length * cosf(THR_TAU * turns), length * sinf(THR_TAU * turns)}};
}

static void put(float *slot, gsize stride, guint column, vec2s value)
{
    slot[column * stride] = value.x;
    slot[(column + 1) * stride] = value.y;
}

static vec2s get(const float *slot, gsize stride, guint column)
{
    return (vec2s){{slot[column * stride], slot[(column + 1) * stride]}};
}

static Agent draw_agent(const StateRecipe *recipe, guint id, vec2s at)
{
    guint patch = id % STATE_SIDE / 5 + id / STATE_SIDE / 5 * STATE_SIDE;
    /* Streams keep clear of the borders between the sectors by which clusters are told apart. */
    float stream = floorf(16 * draw(patch, 4)) / 16;
    float course = recipe->streams ? stream + 0.01f * draw(id, 4) : draw(id, 4);
    Agent agent = {
        .id = id,
        .at = at,
        .radius = 0.15f + 0.15f * draw(id, 2),
        .impatience = draw(id, 3),
        .direction = polar(1, course),
        .aim = polar(1, course + 0.1f * draw(id, 5)),
        .speed = 0.8f + draw(id, 6),
        .velocity = recipe->streams ? polar(1 + 0.2f * draw(id, 7), course)
                                    : polar(1.5f * draw(id, 7), course - 0.1f * draw(id, 8)),
        .target = polar(1.5f * draw(id, 9), draw(id, 10)),
        .push = polar(draw(id, 11), draw(id, 12)),
    };
    agent.preferred = glms_vec2_scale(agent.direction, agent.speed);
    agent.clearance = fminf(recipe->walled ? at.y - STATE_WALL_Y - agent.radius : 1, WALL_SIGHT);
    return agent;
}

static void draw_agents(State *state)
{
    ThrBuffer *buffer = state->crowd->columns;
    g_autofree float *columns = test_read_buffer(buffer);
    gsize stride = state->crowd->shape.stride;
    for (guint i = 0; i < STATE_COUNT; i++) {
        float *slot = columns + i;
        guint id = ((const ThrWord *)slot)[COLUMN_ID * stride].whole;
        Agent agent = state->agents[i] =
            draw_agent(&state->recipe, id, get(slot, stride, COLUMN_X));
        put(slot, stride, COLUMN_BEFORE_X, agent.at);
        put(slot, stride, COLUMN_DIRECTION_X, agent.direction);
        put(slot, stride, COLUMN_AIM_X, agent.aim);
        put(slot, stride, COLUMN_PREFERRED_X, agent.preferred);
        put(slot, stride, COLUMN_VELOCITY_X, agent.velocity);
        put(slot, stride, COLUMN_TARGET_X, agent.target);
        put(slot, stride, COLUMN_PUSH_X, agent.push);
        slot[COLUMN_RADIUS * stride] = agent.radius;
        slot[COLUMN_IMPATIENCE * stride] = agent.impatience;
        slot[COLUMN_SPEED * stride] = agent.speed;
        slot[COLUMN_CLEARANCE * stride] = agent.clearance;
        slot[COLUMN_LEG * stride] = 100;
    }
    thr_buffer_write(buffer, 0, thr_buffer_size(buffer), columns);
}

static void set_up(State *state, guint lane_width, float extent)
{
    const StateRecipe *recipe = &state->recipe;
    g_autofree ThrEntrant *entrants = g_new0(ThrEntrant, STATE_COUNT);
    for (guint id = 0; id < STATE_COUNT; id++) {
        guint row = id / STATE_SIDE;
        ThrWord *columns = entrants[id].columns;
        columns[COLUMN_ID].whole = id;
        columns[COLUMN_X].real = CORNER + recipe->spacing * (id % STATE_SIDE + 0.6f * draw(id, 0));
        columns[COLUMN_Y].real = CORNER + recipe->spacing * (row + 0.6f * draw(id, 1));
    }
    state->scene = test_scene("{'throng': 1, 'ground': {'outline': [[-9,%1$f], [%2$f,%1$f],"
                              " [%2$f,%2$f], [-9,%2$f]]}, 'simulation': {%3$s}}",
                              STATE_WALL_Y, extent, recipe->settings ? recipe->settings : "");
    g_autoptr(ThrWorld) world = thr_world_new(state->scene, NULL);
    state->device = test_device();
    state->walls = thr_wall_grid_new(world, state->device, 1.1f);
    state->pool = thr_agent_pool_new(state->device, entrants, STATE_COUNT, 0, (ThrBands){0});
    state->crowd = thr_agent_pool_crowd(state->pool);
    state->grid = thr_agent_pool_grid(state->pool);
    thr_agent_pool_set_bounds(
        state->pool, &(ThrAgentPoolBounds){state->scene->low, state->scene->high,
                                           .largest_radius = 0.3f, .sight = recipe->sight});
    thr_agent_pool_sort(state->pool);
    draw_agents(state);
    /* Only the kernels under test need be built at this width. */
    test_device_at(lane_width);
}

static void check(const Comparison *comparison, const State *state)
{
    g_autofree float *columns = test_read_buffer(state->crowd->columns);
    guint outliers = 0;
    float mean_error = 0;
    for (guint slot = 0; slot < STATE_COUNT; slot++) {
        vec2s found = get(columns + slot, state->crowd->shape.stride, comparison->column);
        float error = glms_vec2_distance(found, comparison->expected(state, &state->agents[slot]));
        outliers += error > comparison->tolerance;
        mean_error += MIN(comparison->tolerance, error) / STATE_COUNT;
    }
    CHECK_AT_MOST(outliers, comparison->outliers);
    CHECK_AT_MOST(mean_error, comparison->tolerance / 10);
}

void compare_with_reference(const Comparison *comparison)
{
    for (guint trial = 0; trial < 2 * TEST_LANE_WIDTHS; trial++) {
        g_autofree State *state = g_new0(State, 1);
        state->recipe = comparison->recipe;
        set_up(state, test_lane_widths[trial / 2], trial % 2 ? 2500 : 25);
        comparison->run(state);
        check(comparison, state);
        thr_agent_pool_free(state->pool);
        thr_wall_grid_free(state->walls);
        thr_scene_unref(state->scene);
    }
}
