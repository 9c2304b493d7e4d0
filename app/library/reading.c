/* Reading a sim's present frame: one agent, or all at once. Nothing here asks the device. */
#include "app/library/sim.h"

bool thr_sim_agent(const ThrSim *sim, int id, ThrAgentState *state)
{
    if (!sim || (guint)id >= sim->id_count || sim->samples[id].action == THR_ACTION_ABSENT)
        return false;
    const ThrTrackSample *sample = &sim->samples[id];
    if (state)
        *state = (ThrAgentState){
            .x = sample->x + sim->scene->origin[0],
            .y = sample->y + sim->scene->origin[1],
            .z = sample->z,
            .heading = glm_deg(thr_wrap_angle(sample->heading)),
            .action = thr_tracks_action_name(sim->roster, sample->action),
        };
    return true;
}

bool thr_sim_describe(const ThrSim *sim, ThrAgentHandle agent, ThrAgentInfo *info,
                      ThrProblem *problem)
{
    GError *error = NULL;
    if (!thr_library_check_handle(sim, agent, &error) || !thr_library_require(info != NULL, &error))
        return thr_library_finish(error, problem);
    int group = sim->holders[agent.id].group;
    *info = (ThrAgentInfo){.group = group < 0 ? NULL : sim->scene->groups.items[group].name};
    info->is_present = thr_sim_agent(sim, agent.id, &info->state);
    if (sim->troupe) {
        const ThrCast *cast = sim->troupe->cast;
        const ThrActor *actor = &cast->actors[agent.id];
        info->character = cast->characters[actor->character]->name;
        info->mesh = (int)actor->mesh;
        info->size = actor->size;
        info->joint_count = (int)thr_cast_model(cast, agent.id)->skeleton.joint_count;
    }
    return true;
}

static void fill_velocities(const ThrSim *sim, float *velocities)
{
    float fps = (float)sim->scene->fps;
    for (gsize id = 0; id < sim->id_count; id++) {
        const ThrTrackSample *now = &sim->samples[id];
        const ThrTrackSample *before = &sim->samples_before[id];
        before = before->action == THR_ACTION_ABSENT ? now : before;
        float rate = now->action == THR_ACTION_ABSENT ? NAN : fps;
        velocities[3 * id] = (now->x - before->x) * rate;
        velocities[3 * id + 1] = (now->y - before->y) * rate;
        velocities[3 * id + 2] = (now->z - before->z) * rate;
    }
}

bool thr_sim_read(const ThrSim *sim, int rows, double *positions, float *velocities,
                  float *headings, ThrProblem *problem)
{
    GError *error = NULL;
    if (!thr_library_require(sim != NULL, &error) ||
        !thr_library_check_rows(rows, sim->id_count, &error))
        return thr_library_finish(error, problem);
    thr_library_fill_rows((ThrFrameRows){.samples = sim->samples,
                                         .count = sim->id_count,
                                         .origin = sim->scene->origin,
                                         .positions = positions,
                                         .headings = headings});
    if (velocities)
        fill_velocities(sim, velocities);
    return true;
}

int thr_sim_pose(const ThrSim *sim, int id, ThrJointPose *joints, int room)
{
    if (!thr_sim_agent(sim, id, NULL) || !sim->troupe)
        return 0;
    const ThrSkeleton *skeleton = &thr_cast_model(sim->troupe->cast, id)->skeleton;
    int count = (int)skeleton->joint_count + 1;
    g_autofree ThrTransform *pose = g_new(ThrTransform, count);
    if (!thr_live_crowd_pose(sim->troupe->live, id, pose, pose + 1))
        return 0;
    for (int i = 0; joints && i < MIN(count, room); i++) {
        joints[i].name = i ? skeleton->joints[i - 1].name : "";
        joints[i].parent = i ? skeleton->joints[i - 1].parent + 1 : -1;
        memcpy(joints[i].translation, pose[i].translation.raw, sizeof joints[i].translation);
        memcpy(joints[i].rotation, pose[i].rotation.raw, sizeof joints[i].rotation);
    }
    return count;
}

int thr_sim_joint_limit(const ThrSim *sim)
{
    return sim && sim->troupe ? (int)sim->troupe->joint_limit : 0;
}

bool thr_sim_read_skinning(const ThrSim *sim, int rows, float *matrices, ThrProblem *problem)
{
    GError *error = NULL;
    if (!thr_library_require(sim && matrices, &error) ||
        !thr_library_check_rows(rows, sim->id_count, &error))
        return thr_library_finish(error, problem);
    if (sim->troupe)
        thr_troupe_skin(sim->troupe, sim->samples, matrices);
    else
        thr_fail(&error, THR_ERROR_INPUT, _("the sim was made without poses; ask for them then"));
    return thr_library_finish(error, problem);
}
