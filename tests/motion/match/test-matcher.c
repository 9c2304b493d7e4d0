#include "motion/match/blend.h"
#include "motion/match/sequence.h"
#include "tests/motion/pose/stage.h"

static const char *state_at(const TestPerformers *performers, guint agent, float time)
{
    return thr_instance_at(performers->performances[agent], time)->segment->runtime->clip->state;
}

static void check_state(const TestPerformers *performers, float time, const char *part)
{
    for (guint agent = 0; agent < performers->count; agent++)
        CHECK_CONTAINS(state_at(performers, agent, time), part);
}

static void clips_suit_the_speed_and_the_turn(void)
{
    const TestScript script = {
        "", {{3}, {4, 1.3f}, {4, 1.2f, 0, 55}, {4, 1.2f, 0, -55}, {4, 3.2f}, {4, 3, 0, 60}, {5}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, 6, 24, NULL);
    const char *expected[] = {"idle",        "walk_forward", "walk_left", "walk_right",
                              "run_forward", "run_left",     "idle"};
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
        check_state(performers, 1.5f + 4 * i + (i == 6), expected[i]);
    for (guint agent = 0; agent < performers->count; agent++)
        CHECK_NEAR(thr_instance_at(performers->performances[agent], 5.5f)->segment->runtime->speed,
                   1.3, 0.35);
}

static void borrow_turns(ThrCharacter *character)
{
    for (guint i = 0; i < character->clips->len; i++) {
        ThrClip *clip = character->clips->pdata[i];
        clip->borrowed = g_str_has_suffix(clip->state, "_left");
    }
}

static void a_borrowed_clip_is_kept_for_when_it_is_needed(void)
{
    const TestScript script = {"", {{4, 1.2f, 0, 40}, {4, 1.2f, 0, -40}, {4, 0.8f, 0, 100}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, 4, 24, borrow_turns);
    check_state(performers, 2, "walk_forward");
    check_state(performers, 6, "walk_right");
    check_state(performers, 10, "walk_left");
}

static guint check_joins(const ThrPerformance *performance)
{
    guint changes = 0;
    for (guint i = 1; i < performance->instance_count; i++) {
        const ThrClipInstance *instance = &performance->instances[i];
        const ThrClipSegment *from = instance[-1].segment;
        const ThrClipSegment *to = instance->segment;
        CHECK_AT_MOST(instance[-1].start + instance[-1].fade, instance->start + 1e-5);
        if (from->step && to->step)
            CU_ASSERT_NOT_EQUAL(from->step->side, to->step->side);
        if (from->runtime == to->runtime)
            continue;
        CU_ASSERT(thr_states_allow(performance->database->states, from->runtime->state,
                                   to->runtime->state));
        changes++;
    }
    return changes;
}

static void sequences_keep_to_the_edges_and_in_phase(void)
{
    const TestScript slalom = {
        "", {{1, 1, 0, 90}, {1, 1, 0, -90}, {1, 1, 0, 90}, {1, 3, 0, -80}, {1, 3, 0, 80}, {3}}};
    const TestScript *scripts[] = {&slalom, test_script("stop-and-go"), test_script("nudged")};
    for (guint i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(TestPerformers) performers = test_stage(scripts[i], 8, 24, NULL);
        for (guint agent = 0; agent < performers->count; agent++)
            CHECK_AT_LEAST(check_joins(performers->performances[agent]), 4);
    }
}

static guint segment_in(const ThrMotionDatabase *database, const char *state, ThrPlayMode mode)
{
    guint i = 0;
    while (database->segments[i].mode != mode ||
           !g_str_equal(database->segments[i].runtime->clip->state, state))
        i++;
    return i;
}

/* The best segment for the first interval leads only to a poor one for the second. */
static void the_whole_sequence_is_chosen_not_each_interval(void)
{
    g_autoptr(ThrCharacter) character = thr_character_load(NULL, ".", "", NULL, NULL);
    g_autoptr(ThrMotionDatabase) database = thr_database_new(character, thr_states_new(NULL, NULL));
    guint columns = database->segment_count;
    g_autofree float *scores = g_new(float, 2 * columns);
    for (guint i = 0; i < 2 * columns; i++)
        scores[i] = 100;
    guint ahead = segment_in(database, "walk_forward", THR_PLAY_LEFT_STEP);
    guint right = segment_in(database, "walk_right", THR_PLAY_RIGHT_STEP);
    float *second = scores + columns - database->kind_starts[THR_PLAY_RIGHT_STEP];
    scores[segment_in(database, "walk_left", THR_PLAY_LEFT_STEP)] = 0;
    scores[ahead] = 1;
    second[right] = 0;
    second[segment_in(database, "walk_left", THR_PLAY_RIGHT_STEP)] = 2;

    g_autoptr(GArray) intervals = g_array_new(FALSE, TRUE, sizeof(ThrTrackInterval));
    g_array_set_size(intervals, 2);
    for (int i = 0; i < 2; i++)
        g_array_index(intervals, ThrTrackInterval, i) =
            (ThrTrackInterval){.mode = i, .state = -1, .row = i};
    thr_sequence_choose(&(ThrPerformance){database}, intervals, scores, columns);
    CU_ASSERT_PTR_EQUAL(g_array_index(intervals, ThrTrackInterval, 0).segment,
                        &database->segments[ahead]);
    CU_ASSERT_PTR_EQUAL(g_array_index(intervals, ThrTrackInterval, 1).segment,
                        &database->segments[right]);
}

/* The length of the mean of all agents' phases as unit vectors: 1 when they march. */
static float unison(const TestPerformers *performers, float time, int harmonic)
{
    vec2s sum = GLMS_VEC2_ZERO;
    for (guint agent = 0; agent < performers->count; agent++) {
        const ThrFootprint *print = performers->performances[agent]->prints[THR_LEFT];
        while (print[1].land <= time)
            print++;
        float phase = harmonic * THR_TAU * (time - print->land) / (print[1].land - print->land);
        sum = glms_vec2_add(sum, (vec2s){{cosf(phase), sinf(phase)}});
    }
    return glms_vec2_norm(sum) / performers->count;
}

static void neighbours_do_not_march(void)
{
    g_autoptr(TestPerformers) entering = test_stage(test_script("walk"), 100, 24, NULL);
    g_autoptr(TestPerformers) starting =
        test_stage(&(TestScript){"", {{2}, {8, 1.3f}}}, 100, 24, NULL);
    /* The second harmonic shows feet that fall together, be they left or right. */
    for (int harmonic = 1; harmonic <= 2; harmonic++) {
        CHECK_AT_MOST(unison(entering, 0.5f, harmonic), 0.25);
        CHECK_AT_MOST(unison(starting, 4.5f, harmonic), 0.35);
    }
    guint alike = 0;
    const ThrClipInstance *first = thr_instance_at(starting->performances[0], 0);
    for (guint agent = 1; agent < starting->count; agent++) {
        const ThrClipInstance *instance = thr_instance_at(starting->performances[agent], 0);
        alike += instance->segment == first->segment &&
                 fabsf(instance->clip_time - first->clip_time) < 0.3f;
    }
    CHECK_AT_MOST(alike, 6);
}

static void cadence_and_stride_both_grow_with_speed(void)
{
    const float speeds[] = {1.1f, 1.7f, 2.8f};
    const float steps_a_minute[] = {102, 124, 150}; /* of captured walks and runs */
    for (guint i = 0; i < G_N_ELEMENTS(speeds); i++) {
        g_autoptr(TestPerformers) performers =
            test_stage(&(TestScript){"", {{20, speeds[i]}}}, 20, 24, NULL);
        float sum = 0;
        for (guint agent = 0; agent < performers->count; agent++) {
            const ThrFootprint *prints = performers->performances[agent]->prints[THR_LEFT];
            sum += 60 * 20 / (prints[15].land - prints[5].land);
        }
        CHECK_NEAR(sum / performers->count, steps_a_minute[i], 0.1 * steps_a_minute[i]);
    }
}

static void an_agent_is_the_same_alone_or_among_others(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TestPerformers) performers = test_stage(test_script("stop-and-go"), 70, 24, NULL);
    g_autoptr(ThrScene) scene = test_stage_scene(70, 24);
    g_autoptr(ThrMatcher) matcher = thr_matcher_new(scene, performers->cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    ThrPerformance *few[3];
    thr_matcher_run(matcher, performers->tracks, 62, 3, few, &error);
    REQUIRE_NO_ERROR(error);
    g_clear_pointer(&matcher, thr_matcher_free);

    guint joint_count = thr_cast_model(performers->cast, 0)->skeleton.joint_count;
    for (guint agent = 62; agent < 65; agent++) {
        g_autofree ThrTransform *among = test_performers_place(performers, agent, 4.2);
        thr_performance_free(performers->performances[agent]);
        performers->performances[agent] = few[agent - 62];
        g_autofree ThrTransform *alone = test_performers_place(performers, agent, 4.2);
        for (guint i = 0; i < joint_count; i++)
            CHECK_AT_MOST(glms_vec3_distance(alone[i].translation, among[i].translation), 0);
    }
}

static void a_crowd_of_several_batches_is_matched_as_each_would_be_alone(void)
{
    enum {
        COUNT = 600
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(TestPerformers) performers =
        test_stage(&(TestScript){"", {{1, 0}, {2, 1.3f}}}, COUNT, 24, NULL);
    CHECK_AT_MOST(thr_matcher_batch_size(performers->tracks), COUNT - 1);
    g_autoptr(ThrScene) scene = test_stage_scene(COUNT, 24);
    g_autoptr(ThrMatcher) matcher = thr_matcher_new(scene, performers->cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    guint unlike = 0;
    for (guint agent = 0; agent < COUNT; agent++) {
        g_autoptr(ThrPerformance) alone = NULL;
        thr_matcher_run(matcher, performers->tracks, agent, 1, &alone, &error);
        REQUIRE_NO_ERROR(error);
        const ThrPerformance *among = performers->performances[agent];
        CU_ASSERT_EQUAL_FATAL(alone->instance_count, among->instance_count);
        for (guint i = 0; i < alone->instance_count; i++)
            unlike += alone->instances[i].segment - alone->database->segments !=
                      among->instances[i].segment - among->database->segments;
    }
    CHECK_AT_MOST(unlike, 0);
}

static void add_juggle(ThrCharacter *character)
{
    const ThrClip *idle = character->clips->pdata[0];
    ThrClip *juggle = thr_clip_new("rest", "juggle", 1, 2, idle->joint_count);
    for (guint frame = 0; frame < 2; frame++)
        memcpy(thr_clip_pose(juggle, frame), idle->poses, idle->joint_count * sizeof *idle->poses);
    g_ptr_array_add(character->clips, juggle);
}

static void a_named_action_plays_only_where_the_track_asks(void)
{
    const TestScript script = {"", {{2, 1}, {3}, {2, .action = "juggle"}, {3}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, 4, 24, add_juggle);
    check_state(performers, 4.6f, "idle");
    check_state(performers, 5.4f, "juggle");
    check_state(performers, 6.6f, "juggle");
    check_state(performers, 7.4f, "idle");
    g_autoptr(TestPerformers) untaught = test_stage(&script, 4, 24, NULL);
    check_state(untaught, 6, "idle");
}

static void make_beast(ThrCharacter *character)
{
    character->model->skeleton.is_humanoid = FALSE;
}

static void a_beast_plays_its_clips_by_the_ground_it_covers(void)
{
    const TestScript script = {"", {{6, 1.22f}, {4}}};
    g_autoptr(TestPerformers) performers = test_stage(&script, 4, 24, make_beast);
    check_state(performers, 9, "idle");
    for (guint agent = 0; agent < performers->count; agent++) {
        const ThrPerformance *performance = performers->performances[agent];
        const ThrClipInstance *instance = thr_instance_at(performance, 3);
        CHECK_NEAR(instance->clip_rate * instance->segment->runtime->speed * performance->size,
                   1.22, 0.01);
        CHECK_NEAR(instance->clip_rate, 1, 0.25);
        CHECK_AT_MOST(instance->ik_weight, 0);
    }
}

static void drop_clips(ThrCharacter *character)
{
    g_ptr_array_set_size(character->clips, 0);
}

static void without_clips_a_character_glides_at_rest(void)
{
    g_autoptr(TestPerformers) performers = test_stage(test_script("walk"), 1, 24, drop_clips);
    g_autofree ThrTransform *placed = test_performers_place(performers, 0, 2);
    CHECK_NEAR(placed[0].translation.x, 2.7, 0.05);
}

const TestCase test_cases[] = {
    TEST_CASE(clips_suit_the_speed_and_the_turn),
    TEST_CASE(a_borrowed_clip_is_kept_for_when_it_is_needed),
    TEST_CASE(sequences_keep_to_the_edges_and_in_phase),
    TEST_CASE(the_whole_sequence_is_chosen_not_each_interval),
    TEST_CASE(neighbours_do_not_march),
    TEST_CASE(cadence_and_stride_both_grow_with_speed),
    TEST_CASE(an_agent_is_the_same_alone_or_among_others),
    TEST_CASE(a_crowd_of_several_batches_is_matched_as_each_would_be_alone),
    TEST_CASE(a_named_action_plays_only_where_the_track_asks),
    TEST_CASE(a_beast_plays_its_clips_by_the_ground_it_covers),
    TEST_CASE(without_clips_a_character_glides_at_rest),
    {NULL},
};
