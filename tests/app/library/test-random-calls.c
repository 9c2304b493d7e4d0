/* A seeded storm of calls through the public header, with stale handles and bad values among them.
 * A small model of the sim says what each must give. */
#include "app/library/throng.h"
#include "tests/support/harness.h"

#define CALLS 100000
#define OWN 2 /* the scene's agents */
#define ROOM 24
#define IDS (OWN + ROOM)
#define STALE_KEPT 64
#define SETTLING_SECONDS 120

/* A yard with a hut. Nobody can get past the wall at x = 16. */
static const char yard[] =
    "{'ground': {'outline': [[0, 0], [20, 0], [20, 12], [0, 12]]},"
    " 'walls': [{'points': [[16, -1], [16, 13]]}],"
    " 'buildings': [{'name': 'hut', 'outline': [[6, 5], [9, 5], [9, 7], [6, 7]]}],"
    " 'areas': [{'name': 'lawn', 'outline': [[0, 8], [6, 8], [6, 12], [0, 12]]},"
    "           {'name': 'pen', 'outline': [[17, 1], [19, 1], [19, 3], [17, 3]]}],"
    " 'gates': [{'name': 'door', 'points': [[17, 6], [20, 6]]}],"
    " 'cues': [{'name': 'bell'}, {'name': 'nod', 'groups': 'staff', 'do': [{'wait': 0.5}]}],"
    " 'groups': [{'name': 'own', 'agents': [{'at': [1, 1]}, {'at': [2, 1]}]},"
    "            {'name': 'staff', 'script': [{'wait': 1}]}]}";

typedef struct {
    ThrAgentHandle handle; /* nobody's once it is gone */
    gboolean has_entered, is_on_its_way, leaves;
} Life;

typedef struct {
    GRand *random;
    ThrSetup *setup;
    ThrSim *sim;
    Life lives[IDS];
    ThrAgentHandle stale[STALE_KEPT];
    guint gone, arrivals, outcomes[THR_PROBLEM_UNREACHABLE + 1];
    ThrProblem problem;
    unsigned allowed; /* a bit for each kind of fault that this call has been given */
} Storm;

static int draw(Storm *storm, int count)
{
    return g_rand_int_range(storm->random, 0, count);
}

/* True one time in `odds`, and the call may then fail in that way. */
static gboolean spoil(Storm *storm, int odds, ThrProblemKind kind)
{
    gboolean spoils = draw(storm, odds) == 0;
    storm->allowed |= spoils ? 1U << kind : 0;
    return spoils;
}

/* Returns `succeeded`. */
static gboolean judge(Storm *storm, gboolean succeeded)
{
    ThrProblemKind kind = thr_problem_kind(&storm->problem);
    gboolean is_right = storm->allowed
                            ? !succeeded && storm->allowed >> kind & 1 && *storm->problem.message
                            : succeeded && kind == THR_PROBLEM_NONE;
    if (!is_right)
        g_print("# kinds %#x were due, and %d came: %s\n", storm->allowed, kind,
                storm->problem.message);
    CU_ASSERT_FATAL(is_right);
    storm->outcomes[kind]++;
    return succeeded;
}

static ThrSim *some_sim(Storm *storm)
{
    return spoil(storm, 60, THR_PROBLEM_INPUT) ? NULL : storm->sim;
}

static double bad_number(Storm *storm)
{
    const double bad[] = {NAN, INFINITY, -INFINITY, 1e12, -1e30};
    return bad[draw(storm, G_N_ELEMENTS(bad))];
}

static ThrPosition some_position(Storm *storm)
{
    ThrPosition at = {g_rand_double_range(storm->random, -1, 15.5),
                      g_rand_double_range(storm->random, 0.5, 11.5), draw(storm, 2) ? NAN : 0};
    if (spoil(storm, 8, THR_PROBLEM_INPUT))
        *(draw(storm, 2) ? &at.x : &at.y) = bad_number(storm);
    if (spoil(storm, 40, THR_PROBLEM_INPUT))
        at.z = INFINITY;
    return at;
}

static ThrPosition some_goal(Storm *storm)
{
    return spoil(storm, 6, THR_PROBLEM_UNREACHABLE) ? (ThrPosition){18, 9, NAN}
                                                    : some_position(storm);
}

static float some_radius(Storm *storm)
{
    return spoil(storm, 12, THR_PROBLEM_INPUT) ? (float)bad_number(storm) : 0.2f;
}

static const char *some_name(Storm *storm, const char *good)
{
    const char *bad[] = {"", "moon", "\xff\xfe", "%s%n"};
    return spoil(storm, 8, THR_PROBLEM_INPUT) ? bad[draw(storm, G_N_ELEMENTS(bad))] : good;
}

static ThrAgentHandle some_handle(Storm *storm)
{
    ThrAgentHandle alive = storm->lives[draw(storm, IDS)].handle;
    if (alive.generation == 0)
        storm->allowed |= 1U << THR_PROBLEM_STALE;
    if (spoil(storm, 4, THR_PROBLEM_STALE))
        return storm->stale[draw(storm, STALE_KEPT)];
    if (spoil(storm, 20, THR_PROBLEM_STALE))
        return (ThrAgentHandle){(int32_t)g_rand_int(storm->random), alive.generation};
    return alive;
}

static void bury(Storm *storm, int id)
{
    storm->stale[storm->gone++ % STALE_KEPT] = storm->lives[id].handle;
    storm->lives[id] = (Life){0};
}

static void spawn(Storm *storm)
{
    ThrAgentDef def = thr_default_agent_def();
    def.at = some_position(storm);
    def.radius = some_radius(storm);
    def.speed = spoil(storm, 12, THR_PROBLEM_INPUT) ? -1 : (float)draw(storm, 3);
    def.heading = spoil(storm, 30, THR_PROBLEM_INPUT) ? NAN : (float)draw(storm, 1000);
    def.group = draw(storm, 2) ? some_name(storm, "staff") : NULL;
    def.script = def.group && draw(storm, 2) ? some_name(storm, "nod") : NULL;
    def.character = spoil(storm, 30, THR_PROBLEM_INPUT) ? "nobody" : NULL;
    if (spoil(storm, 40, THR_PROBLEM_INPUT))
        def.reserved = (ThrReserved){0};
    int alive = 0;
    for (int id = OWN; id < IDS; id++)
        alive += storm->lives[id].handle.generation != 0;
    storm->allowed |= alive == ROOM ? 1U << THR_PROBLEM_LIMIT : 0;
    ThrAgentHandle added = thr_sim_spawn(some_sim(storm), &def, &storm->problem);
    if (!judge(storm, added.generation != 0))
        return;
    CU_ASSERT_FATAL(added.id >= OWN && added.id < IDS && !storm->lives[added.id].handle.generation);
    storm->lives[added.id].handle = added;
}

static void despawn(Storm *storm)
{
    ThrAgentHandle agent = some_handle(storm);
    if (judge(storm, thr_sim_despawn(some_sim(storm), agent, &storm->problem)))
        bury(storm, agent.id);
}

static void send(Storm *storm)
{
    ThrAgentHandle agent = some_handle(storm);
    ThrGoalDef goal = thr_default_goal_def();
    gboolean halts = draw(storm, 10) == 0;
    goal.leaves = draw(storm, 4) == 0;
    if (!halts && draw(storm, 3) == 0)
        goal.place = spoil(storm, 5, THR_PROBLEM_UNREACHABLE)
                         ? "pen"
                         : some_name(storm, draw(storm, 2) ? "lawn" : "hut");
    else if (!halts)
        goal.at = some_goal(storm);
    if (!judge(storm, thr_sim_send(some_sim(storm), agent, halts ? NULL : &goal, &storm->problem)))
        return;
    storm->lives[agent.id].is_on_its_way = !halts;
    storm->lives[agent.id].leaves = !halts && goal.leaves;
}

static void halt_by_id(Storm *storm)
{
    int id = spoil(storm, 4, THR_PROBLEM_INPUT) ? IDS + draw(storm, 9) : draw(storm, IDS);
    if (id < IDS && storm->lives[id].handle.generation == 0)
        storm->allowed |= 1U << THR_PROBLEM_STALE;
    if (judge(storm, thr_sim_halt(some_sim(storm), id, &storm->problem)))
        storm->lives[id].is_on_its_way = storm->lives[id].leaves = FALSE;
}

static void take_event(Storm *storm, ThrSimEvent event)
{
    if (event.kind == THR_SIM_CUE) {
        CU_ASSERT_FATAL(event.cue && event.agent.generation == 0);
        return;
    }
    Life *life = &storm->lives[event.agent.id];
    CU_ASSERT_FATAL(event.agent.generation && event.agent.generation == life->handle.generation);
    CU_ASSERT_FATAL(life->has_entered == (event.kind != THR_SIM_ENTERED));
    life->has_entered = TRUE;
    if (event.kind == THR_SIM_ARRIVED) {
        CU_ASSERT_FATAL(life->is_on_its_way);
        life->is_on_its_way = FALSE;
        storm->arrivals++;
    } else if (event.kind == THR_SIM_LEFT) {
        CU_ASSERT_FATAL(life->leaves && !life->is_on_its_way);
        bury(storm, event.agent.id);
    }
}

static void take_events(Storm *storm)
{
    int count = 0;
    const ThrSimEvent *events = thr_sim_events(storm->sim, &count);
    for (int i = 0; i < count; i++)
        take_event(storm, events[i]);
}

static void step(Storm *storm)
{
    if (judge(storm, thr_sim_step(some_sim(storm), &storm->problem)))
        take_events(storm);
}

static void describe(Storm *storm)
{
    ThrAgentHandle agent = some_handle(storm);
    ThrAgentInfo info;
    if (judge(storm, thr_sim_describe(some_sim(storm), agent, &info, &storm->problem)))
        CU_ASSERT_FATAL(info.is_present == storm->lives[agent.id].has_entered);
}

static void read_all(Storm *storm)
{
    double positions[3 * IDS];
    float velocities[3 * IDS];
    float headings[IDS];
    int rows = spoil(storm, 5, THR_PROBLEM_INPUT) ? IDS - 1 - draw(storm, 2 * IDS) : IDS;
    if (!judge(storm, thr_sim_read(some_sim(storm), rows, positions, velocities, headings,
                                   &storm->problem)))
        return;
    for (gsize id = 0; id < IDS; id++) {
        gboolean is_there = positions[3 * id] > 0 && positions[3 * id] < 16;
        CU_ASSERT_FATAL(is_there == storm->lives[id].has_entered &&
                        is_there == !isnan(velocities[3 * id] + headings[id]));
    }
}

static void find_spot(Storm *storm)
{
    ThrPosition at = some_position(storm);
    float radius = some_radius(storm);
    if (judge(storm, thr_sim_nearest_walkable(some_sim(storm), &at, radius, &storm->problem)))
        CU_ASSERT_FATAL(at.x > 0.19 && (fabs(at.x - 7.5) > 1.5 || fabs(at.y - 6) > 1));
}

static void find_route(Storm *storm)
{
    ThrPosition from = some_position(storm);
    ThrPosition to = some_goal(storm);
    float radius = some_radius(storm);
    int room = draw(storm, 6) - 1;
    g_autofree ThrPosition *points = g_new(ThrPosition, MAX(room, 0));
    judge(storm,
          thr_sim_route(some_sim(storm), from, to, radius, points, room, &storm->problem) >= 2);
}

static void move_player(Storm *storm)
{
    int player = spoil(storm, 6, THR_PROBLEM_INPUT) ? THR_MAX_PLAYERS - 9 * draw(storm, 2) : 0;
    if (draw(storm, 4) > 0) {
        judge(storm, thr_sim_remove_player(some_sim(storm), player, &storm->problem));
        return;
    }
    ThrPosition at = some_position(storm);
    float radius = some_radius(storm);
    judge(storm, thr_sim_set_player(some_sim(storm), player, at, radius, &storm->problem));
}

static void give_signal(Storm *storm)
{
    gboolean fires = draw(storm, 2);
    const char *name = some_name(storm, !fires ? "door" : draw(storm, 2) ? "bell" : "nod");
    ThrSim *sim = some_sim(storm);
    judge(storm, fires ? thr_sim_fire_cue(sim, name, &storm->problem)
                       : thr_sim_set_gate(sim, name, draw(storm, 2), &storm->problem));
}

static void use_key(Storm *storm)
{
    const char *bad[] = {"sed", "groups.own.sped", "groups[9].speed", "fps.x", "groups..", "[",
                         "."};
    const char *key = spoil(storm, 2, THR_PROBLEM_INPUT) ? bad[draw(storm, G_N_ELEMENTS(bad))]
                                                         : "groups.own.speed.mean";
    if (draw(storm, 2)) {
        judge(storm, thr_setup_get(storm->setup, key, &storm->problem) != NULL);
        return;
    }
    const char *json = spoil(storm, 4, THR_PROBLEM_INPUT) ? "[1," : "1.2";
    judge(storm, thr_setup_put(storm->setup, key, json, &storm->problem));
}

static void bake_wrongly(Storm *storm)
{
    ThrBakeDef bake = thr_default_bake_def();
    int *members[] = {&bake.first_frame, &bake.last_frame,  &bake.shard,
                      &bake.shard_count, &bake.start_frame, &bake.triangles};
    if (spoil(storm, 4, THR_PROBLEM_FILE) == FALSE) {
        storm->allowed |= 1U << THR_PROBLEM_INPUT;
        *members[draw(storm, G_N_ELEMENTS(members))] = -2 - draw(storm, 1000);
    }
    g_autofree char *path = test_scratch("no folder/a.glb");
    judge(storm, thr_setup_bake(storm->setup, NULL, path, &bake, NULL, &storm->problem));
}

static const struct {
    void (*call)(Storm *storm);
    int weight;
} calls[] = {
    {step, 100},       {spawn, 30},     {despawn, 3},      {send, 30},       {halt_by_id, 2},
    {describe, 400},   {read_all, 200}, {find_spot, 80},   {find_route, 50}, {move_player, 10},
    {give_signal, 10}, {use_key, 80},   {bake_wrongly, 5},
};

static void make_a_call(Storm *storm)
{
    int total = 0;
    for (guint i = 0; i < G_N_ELEMENTS(calls); i++)
        total += calls[i].weight;
    guint chosen = 0;
    for (int lot = draw(storm, total); lot >= calls[chosen].weight; chosen++)
        lot -= calls[chosen].weight;
    storm->allowed = 0;
    storm->problem = (ThrProblem){""};
    calls[chosen].call(storm);
}

/* One whose spot is taken for good never enters, and so is not waited for. */
static int count_on_their_way(const Storm *storm)
{
    int count = 0;
    for (int id = 0; id < IDS; id++)
        count += storm->lives[id].is_on_its_way && storm->lives[id].has_entered;
    return count;
}

static void each_call_succeeds_or_fails_with_the_right_kind(void)
{
    g_autofree char *text = g_strdelimit(g_strdup(yard), "'", '"');
    const char *seed = g_getenv("THRONG_TEST_SEED");
    g_autoptr(GRand) random = g_rand_new_with_seed(seed ? g_ascii_strtoull(seed, NULL, 10) : 22);
    Storm storm = {.random = random};
    storm.setup = thr_setup_parse(text, NULL, &storm.problem);
    ThrSimDef def = thr_default_sim_def();
    def.room = ROOM;
    storm.sim = storm.setup ? thr_sim_create(storm.setup, &def, &storm.problem) : NULL;
    CU_ASSERT_STRING_EQUAL_FATAL(storm.problem.message, "");
    for (int id = 0; id < OWN; id++)
        storm.lives[id].handle = thr_sim_handle(storm.sim, id);
    CU_ASSERT_FATAL(thr_sim_step(storm.sim, NULL));
    take_events(&storm);

    for (int i = 0; i < CALLS; i++)
        make_a_call(&storm);

    thr_sim_remove_player(storm.sim, 0, NULL);
    double end = thr_sim_seconds(storm.sim) + SETTLING_SECONDS;
    while (count_on_their_way(&storm) > 0 && thr_sim_seconds(storm.sim) < end) {
        CU_ASSERT_FATAL(thr_sim_step(storm.sim, NULL));
        take_events(&storm);
    }
    CHECK_AT_MOST(count_on_their_way(&storm), 0);
    g_print("# %u arrivals, %u gone; outcomes by kind:", storm.arrivals, storm.gone);
    for (guint kind = 0; kind < G_N_ELEMENTS(storm.outcomes); kind++) {
        g_print(" %u", storm.outcomes[kind]);
        if (kind != THR_PROBLEM_DEVICE && kind != THR_PROBLEM_CANCELLED)
            CHECK_AT_LEAST(storm.outcomes[kind], 50);
    }
    g_print("\n");
    CHECK_AT_LEAST(storm.arrivals, 200);
    thr_sim_free(storm.sim);
    thr_setup_free(storm.setup);
}

static bool count_down(G_GNUC_UNUSED const char *task, G_GNUC_UNUSED double fraction, void *left)
{
    return (*(int *)left)-- > 0;
}

static void a_job_that_is_cancelled_at_any_point_leaves_no_file(void)
{
    ThrSetup *setup = thr_setup_parse(
        "{\"duration\": 0.2, \"groups\": [{\"agents\": [{\"at\": [0, 0], \"to\": [5, 0]}]}]}", NULL,
        NULL);
    g_autofree char *path = test_scratch("cancelled.glb");
    int left = 0;
    ThrJobDef job = thr_default_job_def();
    job.progress = count_down;
    job.data = &left;
    ThrProblem problem;
    int refusals = 0;
    for (; !thr_setup_bake(setup, NULL, path, NULL, &job, &problem); left = refusals += 3) {
        CU_ASSERT_FATAL(thr_problem_kind(&problem) == THR_PROBLEM_CANCELLED);
        CU_ASSERT_FALSE(g_file_test(path, G_FILE_TEST_EXISTS));
    }
    CU_ASSERT(refusals >= 6 && g_file_test(path, G_FILE_TEST_EXISTS));
    thr_setup_free(setup);
}

const TestCase test_cases[] = {
    TEST_CASE(each_call_succeeds_or_fails_with_the_right_kind),
    TEST_CASE(a_job_that_is_cancelled_at_any_point_leaves_no_file),
    {NULL},
};
