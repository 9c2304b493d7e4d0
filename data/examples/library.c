/* A guard goes round a hut, and is called back half-way. Build it against an installed Throng:
 *
 *     cc library.c $(pkg-config --cflags --libs throng) */
#include <stdio.h>
#include <throng.h>

static bool walk(ThrSim *sim, int guard, double until, ThrProblem *problem)
{
    while (thr_sim_seconds(sim) < until) {
        if (!thr_sim_step(sim, problem))
            return false;
    }
    ThrAgentState state;
    ThrJointPose joints[2];
    if (thr_sim_agent(sim, guard, &state) && thr_sim_pose(sim, guard, joints, 2) >= 2)
        printf("%.0f s: at %.1f %.1f, %s %.2f m up\n", until, state.x, state.y, joints[1].name,
               joints[1].translation[1]);
    return true;
}

static bool play(ThrSim *sim, ThrProblem *problem)
{
    int guard = thr_sim_add_agent(sim, 2, 5, 1.34f, 0.2f, problem);
    return guard >= 0 && thr_sim_send_to_point(sim, guard, 18, 5, problem) &&
           walk(sim, guard, 6, problem) && thr_sim_send_to_point(sim, guard, 2, 2, problem) &&
           walk(sim, guard, 20, problem) && thr_sim_remove_agent(sim, guard, problem);
}

int main(void)
{
    ThrProblem problem;
    ThrSetup *setup = thr_setup_new();
    ThrSim *sim = NULL;
    const char *ground = "[[0, 0], [20, 0], [20, 10], [0, 10]]";
    const char *hut = "{\"outline\": [[8, 3], [12, 3], [12, 8], [8, 8]]}";
    if (thr_setup_set(setup, "ground.outline", ground, &problem) &&
        thr_setup_add(setup, "buildings", hut, &problem))
        sim = thr_sim_new(setup, NULL, 10, THR_SIM_POSES, &problem);
    thr_setup_free(setup);

    bool done = sim && play(sim, &problem);
    if (!done)
        fprintf(stderr, "%s\n", problem.message);
    thr_sim_free(sim);
    return done ? 0 : 1;
}
