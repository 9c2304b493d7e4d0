#include "sim/crowd/control.h"

#include "base/error.h"
#include "sim/crowd/simulation-private.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"

GQuark thr_control_error_quark(void)
{
    return g_quark_from_static_string("thr-control-error");
}

gboolean thr_control_fail(GError **error, ThrControlRefusal refusal, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(THR_CONTROL_ERROR, refusal, format, arguments));
    va_end(arguments);
    return FALSE;
}

ThrWorld *thr_simulation_world(const ThrSimulation *simulation)
{
    return simulation->world;
}

gboolean thr_simulation_has_placed(const ThrSimulation *simulation, guint id)
{
    return thr_agent_pool_was_queued(simulation->pool, id);
}

ThrSimulation *thr_simulation_new_with_room(ThrScene *scene, ThrDevice *device, guint spare,
                                            ThrReport *report, GError **error)
{
    if (spare <= THR_MAX_AGENTS - scene->agent_count)
        return thr_simulation_assemble(scene, device, TRUE, spare, report, error);
    thr_fail(error, THR_ERROR_LIMIT, _("a crowd can have at most %u agents; ask for less room"),
             THR_MAX_AGENTS);
    return NULL;
}

/* Agents who leave on arrival do so on the device, so their ids are looked for only when needed. */
static gboolean reclaim_ids(ThrSimulation *simulation, GError **error)
{
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, simulation->id_count);
    if (!thr_simulation_read(simulation, samples, error))
        return FALSE;
    for (guint id = simulation->id_count; id-- > simulation->scene->agent_count;) {
        ThrPresence presence = THR_AGENT_PRESENT;
        ThrWord columns[KEPT_COLUMNS];
        if (samples[id].action == THR_ACTION_ABSENT &&
            !thr_agent_pool_find(simulation->pool, id, &presence, columns, error))
            return FALSE;
        if (presence == THR_AGENT_GONE)
            g_array_append_val(simulation->free_ids, id);
    }
    return simulation->free_ids->len > 0 ||
           thr_fail(error, THR_ERROR_LIMIT,
                    _("there is no room for another agent; remove one, or start with more room"));
}

/* Holds an added agent to the limits of a scene's own. */
static gboolean check_setting(const char *key, float value, GError **error)
{
    const ThrField *field = thr_record_field(&thr_group_record, key);
    if (value >= (float)field->min && value <= (float)field->max)
        return TRUE;
    return thr_fail(error, THR_ERROR_INPUT, _("an agent's %s must be from %g to %g"), key,
                    field->min, field->max);
}

static gboolean check_point(vec2s point, GError **error)
{
    return glms_vec2_norm(point) <= 2 * THR_MAX_EXTENT ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("the point is far outside the scene; give one on its ground"));
}

gboolean thr_simulation_admit(ThrSimulation *simulation, const ThrNewcomer *newcomer, guint *id,
                              GError **error)
{
    GArray *free_ids = simulation->free_ids;
    if (!check_point(glms_vec2(newcomer->at), error) ||
        !check_setting("speed", newcomer->speed, error) ||
        !check_setting("radius", newcomer->radius, error) ||
        (free_ids->len == 0 && !reclaim_ids(simulation, error)))
        return FALSE;
    guint next = g_array_index(free_ids, guint, free_ids->len - 1);
    ThrEntrant entrant;
    if (!thr_planner_admit(simulation->planner, next, newcomer, &entrant, error))
        return FALSE;
    g_array_set_size(free_ids, free_ids->len - 1);
    thr_simulation_allow_for(simulation, newcomer->radius, newcomer->speed);
    thr_agent_pool_add(simulation->pool, &entrant);
    *id = next;
    return thr_device_flush(simulation->device, error);
}

gboolean thr_simulation_add_agent(ThrSimulation *simulation, vec2s at, float speed, float radius,
                                  guint *id, GError **error)
{
    ThrNewcomer newcomer = {
        .at = {{at.x, at.y, NAN}}, .speed = speed, .radius = radius, .group = -1, .script = -1};
    return thr_simulation_admit(simulation, &newcomer, id, error);
}

static gboolean find_agent(ThrSimulation *simulation, guint id, ThrPresence *presence,
                           ThrWord *columns, GError **error)
{
    *presence = THR_AGENT_GONE;
    if (id < simulation->id_count &&
        !thr_agent_pool_find(simulation->pool, id, presence, columns, error))
        return FALSE;
    return *presence != THR_AGENT_GONE ||
           thr_control_fail(error, THR_CONTROL_GONE, _("there is no agent %u; it may have left"),
                            id);
}

gboolean thr_simulation_remove_agent(ThrSimulation *simulation, guint id, GError **error)
{
    ThrWord columns[KEPT_COLUMNS];
    ThrPresence presence;
    if (!find_agent(simulation, id, &presence, columns, error))
        return FALSE;
    thr_agent_pool_remove(simulation->pool, id, presence);
    if (id >= simulation->scene->agent_count)
        g_array_append_val(simulation->free_ids, id);
    return thr_director_unseat(thr_planner_director(simulation->planner), id, error);
}

gboolean thr_simulation_set_goal(ThrSimulation *simulation, guint id, const ThrTarget *goal,
                                 ThrArrival arrival, GError **error)
{
    ThrWord columns[KEPT_COLUMNS] = {0};
    ThrPresence presence;
    if ((goal && goal->kind == THR_TARGET_POINT && !check_point(glms_vec2(goal->point), error)) ||
        !find_agent(simulation, id, &presence, columns, error))
        return FALSE;
    vec3s at = {{columns[COLUMN_X].real, columns[COLUMN_Y].real, columns[COLUMN_Z].real}};
    return thr_director_find_way_out(thr_planner_director(simulation->planner), id, &at, error) &&
           thr_planner_set_goal(simulation->planner, id, at, columns[COLUMN_RADIUS].real, goal,
                                arrival, error);
}

void thr_simulation_fire_cue(ThrSimulation *simulation, guint cue)
{
    g_assert(cue < simulation->scene->cues.count);
    thr_director_fire(thr_planner_director(simulation->planner), cue);
}

void thr_simulation_set_gate(ThrSimulation *simulation, guint gate, gboolean open)
{
    g_assert(gate < simulation->scene->gates.count);
    thr_director_set_gate(thr_planner_director(simulation->planner), gate, open);
}

void thr_simulation_place_player(ThrSimulation *simulation, guint player,
                                 const ThrPlayerMotion *motion)
{
    g_assert(player < THR_PLAYER_COUNT);
    thr_planner_place_player(simulation->planner, player,
                             thr_agent_pool_crowd(simulation->pool)->shape.time, motion);
}
