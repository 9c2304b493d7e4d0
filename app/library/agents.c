/* Adding, directing and removing single agents. The calls that take ids find a handle first. */
#include "app/library/sim.h"

#include "base/random.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"

/* An adult, for an agent of no group. */
#define USUAL_SPEED 1.34f /* m/s */
#define USUAL_RADIUS 0.2f /* metres */

gboolean thr_library_to_local(const ThrSim *sim, ThrPosition position, vec3s *point, GError **error)
{
    double x = position.x - sim->scene->origin[0];
    double y = position.y - sim->scene->origin[1];
    if (!(hypot(x, y) < 2 * THR_MAX_EXTENT))
        return thr_fail(error, THR_ERROR_INPUT, _("(%g, %g) is nowhere near the scene"), position.x,
                        position.y);
    if (!isnan(position.z) &&
        !thr_library_check_range("z", position.z, -THR_MAX_EXTENT, THR_MAX_EXTENT, error))
        return FALSE;
    *point = (vec3s){{(float)x, (float)y, (float)position.z}};
    return TRUE;
}

gboolean thr_library_check_body(const char *key, float value, GError **error)
{
    const ThrField *field = thr_record_field(&thr_group_record, key);
    return thr_library_check_range(key, value, (float)field->min, (float)field->max, error);
}

ThrAgentHandle thr_sim_handle(const ThrSim *sim, int id)
{
    gboolean is_alive = sim && (guint)id < sim->id_count && sim->holders[id].is_alive;
    return (ThrAgentHandle){id, is_alive ? sim->holders[id].generation : 0};
}

gboolean thr_library_check_handle(const ThrSim *sim, ThrAgentHandle agent, GError **error)
{
    if (!thr_library_require(sim != NULL, error))
        return FALSE;
    if (agent.generation != 0 && thr_sim_handle(sim, agent.id).generation == agent.generation)
        return TRUE;
    thr_control_fail(error, THR_CONTROL_GONE,
                     _("there is no agent %d of that handle; it may have left or been removed"),
                     agent.id);
    return FALSE;
}

static gboolean find_handle(const ThrSim *sim, int id, ThrAgentHandle *agent, GError **error)
{
    *agent = thr_sim_handle(sim, id);
    if (!thr_library_require(sim != NULL, error))
        return FALSE;
    if ((guint)id >= sim->id_count)
        return thr_fail(error, THR_ERROR_INPUT, _("there is no agent %d; ids are below %d"), id,
                        thr_sim_id_limit(sim));
    return agent->generation != 0 ||
           thr_control_fail(error, THR_CONTROL_GONE, _("there is no agent %u; it may have left"),
                            (guint)id);
}

static gboolean find_names(const ThrScene *scene, const ThrAgentDef *def, ThrNewcomer *newcomer,
                           int *character, GError **error)
{
    newcomer->group = THR_FIND_NAME(scene->groups, def->group);
    newcomer->script = THR_FIND_NAME(scene->cues, def->script);
    *character = THR_FIND_NAME(scene->characters, def->character);
    if (def->group && newcomer->group < 0)
        return thr_fail(error, THR_ERROR_INPUT, _("the scene has no group \"%s\""), def->group);
    if (def->character && *character < 0)
        return thr_fail(error, THR_ERROR_INPUT, _("the scene has no character \"%s\""),
                        def->character);
    if (!def->script)
        return TRUE;
    if (newcomer->script < 0 || scene->cues.items[newcomer->script].steps.count == 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("the scene has no cue \"%s\" with steps to do; add one as the script"),
                        def->script);
    return def->group ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("an agent with a script needs a group; one of count 0 will do"));
}

/* What the definition leaves open is drawn as for one more member of the group. */
static gboolean describe_body(const ThrSim *sim, const ThrAgentDef *def, ThrNewcomer *newcomer,
                              GError **error)
{
    const ThrGroup *group = newcomer->group < 0 ? NULL : &sim->scene->groups.items[newcomer->group];
    newcomer->key = thr_agent_key(sim->scene->seed, group ? group->name : "",
                                  (group ? thr_group_size(group) : 0) + sim->spawned);
    newcomer->heading = glm_rad(fmodf(def->heading, 360));
    newcomer->speed = def->speed != 0 ? def->speed
                      : group         ? thr_draw_speed(group, G_MAXUINT, newcomer->key)
                                      : USUAL_SPEED;
    newcomer->radius = def->radius != 0 ? def->radius : group ? group->radius : USUAL_RADIUS;
    if (def->speed == 0) {
        const ThrField *field = thr_record_field(&thr_group_record, "speed");
        newcomer->speed = CLAMP(newcomer->speed, (float)field->min, (float)field->max);
    }
    return thr_library_to_local(sim, def->at, &newcomer->at, error) &&
           thr_library_check_range("heading", def->heading, -G_MAXFLOAT, G_MAXFLOAT, error) &&
           thr_library_check_body("speed", newcomer->speed, error) &&
           thr_library_check_body("radius", newcomer->radius, error);
}

static gboolean spawn(ThrSim *sim, const ThrAgentDef *def, guint *id, GError **error)
{
    ThrNewcomer newcomer = {0};
    int character = -1;
    if (!thr_library_require(sim && def, error) ||
        !thr_library_check_def(&def->reserved, "thr_default_agent_def", error) ||
        !find_names(sim->scene, def, &newcomer, &character, error) ||
        !describe_body(sim, def, &newcomer, error) ||
        !thr_simulation_admit(sim->simulation, &newcomer, id, error))
        return FALSE;
    guint32 last = sim->holders[*id].generation;
    sim->holders[*id] = (ThrIdHolder){last == G_MAXUINT32 ? 1 : last + 1, TRUE, newcomer.group};
    sim->spawned++;
    if (sim->troupe)
        thr_troupe_recast(sim->troupe, *id, newcomer.group, character, newcomer.key);
    return TRUE;
}

ThrAgentDef thr_default_agent_def(void)
{
    return (ThrAgentDef){.at.z = NAN, .reserved = THR_RESERVED};
}

ThrAgentHandle thr_sim_spawn(ThrSim *sim, const ThrAgentDef *def, ThrProblem *problem)
{
    GError *error = NULL;
    guint id = 0;
    spawn(sim, def, &id, &error);
    return thr_sim_handle(sim, thr_library_finish(error, problem) ? (int)id : -1);
}

int thr_sim_add_agent(ThrSim *sim, double x, double y, float speed, float radius,
                      ThrProblem *problem)
{
    GError *error = NULL;
    ThrAgentDef def = thr_default_agent_def();
    def.at = (ThrPosition){x, y, NAN};
    def.speed = speed;
    def.radius = radius;
    guint id = 0;
    if (thr_library_check_body("speed", speed, &error) &&
        thr_library_check_body("radius", radius, &error))
        spawn(sim, &def, &id, &error);
    return thr_library_finish(error, problem) ? (int)id : -1;
}

bool thr_sim_despawn(ThrSim *sim, ThrAgentHandle agent, ThrProblem *problem)
{
    GError *error = NULL;
    if (thr_library_check_handle(sim, agent, &error) &&
        thr_simulation_remove_agent(sim->simulation, agent.id, &error)) {
        thr_monitor_note_removal(sim->monitor, agent.id);
        sim->samples[agent.id].action = THR_ACTION_ABSENT;
        sim->holders[agent.id].is_alive = FALSE;
    }
    return thr_library_finish(error, problem);
}

bool thr_sim_remove_agent(ThrSim *sim, int id, ThrProblem *problem)
{
    GError *error = NULL;
    ThrAgentHandle agent;
    return find_handle(sim, id, &agent, &error) ? thr_sim_despawn(sim, agent, problem)
                                                : thr_library_finish(error, problem);
}

static gboolean find_target(const ThrSim *sim, const ThrGoalDef *goal, ThrTarget *target,
                            GError **error)
{
    const ThrScene *scene = sim->scene;
    if (!thr_library_check_def(&goal->reserved, "thr_default_goal_def", error))
        return FALSE;
    *target = (ThrTarget){.kind = THR_TARGET_POINT};
    if (!goal->place)
        return thr_library_to_local(sim, goal->at, &target->point, error);
    int area = THR_FIND_NAME(scene->areas, goal->place);
    int building = THR_FIND_NAME(scene->buildings, goal->place);
    if (area < 0 && building < 0)
        return thr_fail(error, THR_ERROR_INPUT, _("the scene has no area or building \"%s\""),
                        goal->place);
    *target = area >= 0 ? (ThrTarget){.kind = THR_TARGET_AREA, .index = area}
                        : (ThrTarget){.kind = THR_TARGET_BUILDING, .index = building};
    return TRUE;
}

ThrGoalDef thr_default_goal_def(void)
{
    return (ThrGoalDef){.at.z = NAN, .reserved = THR_RESERVED};
}

bool thr_sim_send(ThrSim *sim, ThrAgentHandle agent, const ThrGoalDef *goal, ThrProblem *problem)
{
    GError *error = NULL;
    ThrTarget target;
    ThrArrival arrival = goal && goal->leaves ? THR_ARRIVAL_LEAVE : THR_ARRIVAL_STAY;
    if (thr_library_check_handle(sim, agent, &error) &&
        (!goal || find_target(sim, goal, &target, &error)) &&
        thr_simulation_set_goal(sim->simulation, agent.id, goal ? &target : NULL, arrival, &error))
        thr_monitor_note_goal(sim->monitor, agent.id);
    return thr_library_finish(error, problem);
}

static bool send_by_id(ThrSim *sim, int id, const ThrGoalDef *goal, ThrProblem *problem)
{
    GError *error = NULL;
    ThrAgentHandle agent;
    return find_handle(sim, id, &agent, &error) ? thr_sim_send(sim, agent, goal, problem)
                                                : thr_library_finish(error, problem);
}

bool thr_sim_send_to_point(ThrSim *sim, int id, double x, double y, ThrProblem *problem)
{
    ThrGoalDef goal = thr_default_goal_def();
    goal.at = (ThrPosition){x, y, NAN};
    return send_by_id(sim, id, &goal, problem);
}

bool thr_sim_send_to_place(ThrSim *sim, int id, const char *name, ThrProblem *problem)
{
    ThrGoalDef goal = thr_default_goal_def();
    goal.place = name ? name : "";
    return send_by_id(sim, id, &goal, problem);
}

bool thr_sim_halt(ThrSim *sim, int id, ThrProblem *problem)
{
    return send_by_id(sim, id, NULL, problem);
}
