/* The ThrSim functions of throng.h. They are public, so every argument is checked. */
#include "app/check/check.h"
#include "app/library/setup.h"
#include "base/error.h"
#include "kernels/host/tuning.h"
#include "motion/cast/own-speeds.h"
#include "motion/pose/live.h"
#include "sim/crowd/control.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"
#include "sim/tracks/roster.h"

struct ThrSim {
    ThrScene *scene;
    ThrSimulation *simulation;
    ThrTracks *roster; /* no frames: the agents and the names of actions */
    ThrTrackSample *samples;
    ThrCast *cast; /* NULL without poses, as is `live` */
    ThrLiveCrowd *live;
    GPtrArray *warnings;
    guint64 frame;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSim, thr_sim_free)

static gboolean read_frame(ThrSim *sim, GError **error)
{
    return thr_simulation_read(sim->simulation, sim->samples, error) &&
           (!sim->live || thr_live_crowd_append(sim->live, sim->samples, error));
}

static void keep_warnings(ThrSim *sim, ThrReport *report)
{
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (entry->severity == THR_WARNING)
            g_ptr_array_add(sim->warnings, g_strconcat(entry->place, *entry->place ? ": " : "",
                                                       entry->message, NULL));
    }
}

/* Frees all that depends on the device. */
static void stop(ThrSim *sim)
{
    g_clear_pointer(&sim->live, thr_live_crowd_free);
    g_clear_pointer(&sim->simulation, thr_simulation_free);
    g_clear_pointer(&sim->cast, thr_cast_unref);
    g_clear_pointer(&sim->roster, thr_tracks_unref);
    g_clear_pointer(&sim->samples, g_free);
}

/* Without `characters` it makes no poses. */
static gboolean start_on(ThrSim *sim, ThrDevice *device, int room,
                         const ThrCharacterLoader *characters, ThrReport *report, GError **error)
{
    sim->simulation = thr_simulation_new_with_room(sim->scene, device, room, report, error);
    if (!sim->simulation)
        return FALSE;
    const char *const *actions = thr_simulation_actions(sim->simulation);
    sim->roster = thr_tracks_new_with_spares(sim->scene, actions, room);
    sim->samples = g_new0(ThrTrackSample, thr_tracks_agent_count(sim->roster));
    if (characters) {
        sim->cast = thr_cast_new_with_loader(sim->scene, sim->roster, *characters, report, error);
        sim->live =
            sim->cast ? thr_live_crowd_new(sim->scene, sim->cast, device, actions, error) : NULL;
        if (!sim->live)
            return FALSE;
    }
    return read_frame(sim, error) && thr_device_flush(device, error);
}

static gboolean start(ThrSim *sim, const char *device_choice, int room, unsigned flags,
                      ThrReport *report, GError **error)
{
    guint max_room = THR_MAX_AGENTS - sim->scene->agent_count;
    if (room < 0 || (guint)room > max_room || sim->scene->agent_count + room == 0)
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("room for %d agents will not do; ask for 1 to %u"), room, max_room);
    g_autoptr(ThrDevice) device = thr_device_open_checked(device_choice, report, error);
    if (!device)
        return FALSE;
    g_autoptr(ThrCharacterStore) store = thr_character_store_new();
    ThrCharacterLoader characters = thr_character_store_loader(store);
    g_autoptr(ThrScene) as_read = sim->scene;
    sim->scene = thr_scene_take_own_speeds(as_read, characters, report);
    while (
        !start_on(sim, device, room, flags & THR_SIM_POSES ? &characters : NULL, report, error)) {
        stop(sim);
        g_autoptr(ThrDevice) failed = device;
        device = thr_device_fall_back(failed, *error, report);
        if (!device)
            return FALSE;
        g_clear_error(error);
    }
    keep_warnings(sim, report);
    return TRUE;
}

ThrSim *thr_sim_new(const ThrSetup *setup, const char *device, int room, unsigned flags,
                    ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrSim) sim = g_new0(ThrSim, 1);
    sim->warnings = g_ptr_array_new_with_free_func(g_free);
    if (setup) {
        keep_warnings(sim, setup->report);
        sim->scene = thr_scene_new(setup->document, setup->file, report, &error);
    } else {
        thr_fail(&error, THR_ERROR_INPUT, _("an argument is NULL"));
    }
    if (sim->scene)
        start(sim, device, room, flags, report, &error);
    return thr_library_finish(error, problem) ? g_steal_pointer(&sim) : NULL;
}

void thr_sim_free(ThrSim *sim)
{
    if (!sim)
        return;
    stop(sim);
    thr_scene_unref(sim->scene);
    g_ptr_array_unref(sim->warnings);
    g_free(sim);
}

const char *thr_sim_warning(const ThrSim *sim, int index)
{
    return sim && (guint)index < sim->warnings->len ? g_ptr_array_index(sim->warnings, index)
                                                    : NULL;
}

static gboolean check_sim(const ThrSim *sim, GError **error)
{
    return sim || thr_fail(error, THR_ERROR_INPUT, _("an argument is NULL"));
}

bool thr_sim_step(ThrSim *sim, ThrProblem *problem)
{
    GError *error = NULL;
    if (check_sim(sim, &error) && thr_simulation_advance(sim->simulation, &error) &&
        read_frame(sim, &error))
        sim->frame++;
    return thr_library_finish(error, problem);
}

double thr_sim_seconds(const ThrSim *sim)
{
    return sim ? (double)sim->frame / sim->scene->fps : 0;
}

int thr_sim_id_limit(const ThrSim *sim)
{
    return sim ? (int)thr_tracks_agent_count(sim->roster) : 0;
}

static gboolean check_id(const ThrSim *sim, int id, GError **error)
{
    return check_sim(sim, error) &&
           ((id >= 0 && id < thr_sim_id_limit(sim)) ||
            thr_fail(error, THR_ERROR_INPUT, _("there is no agent %d; ids are below %d"), id,
                     thr_sim_id_limit(sim)));
}

static gboolean to_local_point(const ThrSim *sim, double x, double y, vec2s *point, GError **error)
{
    *point = (vec2s){{x - sim->scene->origin[0], y - sim->scene->origin[1]}};
    return glms_vec2_distance(*point, sim->scene->low) <= 2 * THR_MAX_EXTENT ||
           thr_fail(error, THR_ERROR_INPUT, _("(%g, %g) is nowhere near the scene"), x, y);
}

/* The range is that of the same key in a group. */
static gboolean check_range(const char *key, float value, GError **error)
{
    const ThrField *field = thr_record_field(&thr_group_record, key);
    return (value >= (float)field->min && value <= (float)field->max) ||
           thr_fail(error, THR_ERROR_INPUT, _("%s: %g will not do; give %g to %g %s"), key, value,
                    field->min, field->max, field->unit);
}

int thr_sim_add_agent(ThrSim *sim, double x, double y, float speed, float radius,
                      ThrProblem *problem)
{
    GError *error = NULL;
    vec2s at;
    guint id = 0;
    if (check_sim(sim, &error) && to_local_point(sim, x, y, &at, &error) &&
        check_range("speed", speed, &error) && check_range("radius", radius, &error))
        thr_simulation_add_agent(sim->simulation, at, speed, radius, &id, &error);
    return thr_library_finish(error, problem) ? (int)id : -1;
}

bool thr_sim_remove_agent(ThrSim *sim, int id, ThrProblem *problem)
{
    GError *error = NULL;
    if (check_id(sim, id, &error) && thr_simulation_remove_agent(sim->simulation, id, &error))
        sim->samples[id].action = THR_ACTION_ABSENT;
    return thr_library_finish(error, problem);
}

bool thr_sim_send_to_point(ThrSim *sim, int id, double x, double y, ThrProblem *problem)
{
    GError *error = NULL;
    vec2s at;
    if (check_id(sim, id, &error) && to_local_point(sim, x, y, &at, &error)) {
        ThrTarget goal = {.kind = THR_TARGET_POINT, .point = {{at.x, at.y, NAN}}};
        thr_simulation_set_goal(sim->simulation, id, &goal, THR_ARRIVAL_STAY, &error);
    }
    return thr_library_finish(error, problem);
}

static gboolean find_place(const ThrScene *scene, const char *name, ThrTarget *goal, GError **error)
{
    for (guint i = 0; name && i < scene->areas.count; i++) {
        *goal = (ThrTarget){THR_TARGET_AREA, scene->areas.items[i].name, i};
        if (g_str_equal(goal->name, name))
            return TRUE;
    }
    for (guint i = 0; name && i < scene->buildings.count; i++) {
        *goal = (ThrTarget){THR_TARGET_BUILDING, scene->buildings.items[i].name, i};
        if (g_strcmp0(goal->name, name) == 0)
            return TRUE;
    }
    return thr_fail(error, THR_ERROR_INPUT, _("the scene has no area or building \"%s\""),
                    name ? name : "");
}

bool thr_sim_send_to_place(ThrSim *sim, int id, const char *name, ThrProblem *problem)
{
    GError *error = NULL;
    ThrTarget goal;
    if (check_id(sim, id, &error) && find_place(sim->scene, name, &goal, &error))
        thr_simulation_set_goal(sim->simulation, id, &goal, THR_ARRIVAL_STAY, &error);
    return thr_library_finish(error, problem);
}

bool thr_sim_halt(ThrSim *sim, int id, ThrProblem *problem)
{
    GError *error = NULL;
    if (check_id(sim, id, &error))
        thr_simulation_set_goal(sim->simulation, id, NULL, THR_ARRIVAL_STAY, &error);
    return thr_library_finish(error, problem);
}

bool thr_sim_fire_cue(ThrSim *sim, const char *name, ThrProblem *problem)
{
    GError *error = NULL;
    if (!check_sim(sim, &error))
        return thr_library_finish(error, problem);
    for (guint i = 0; i < sim->scene->cues.count; i++) {
        if (g_strcmp0(sim->scene->cues.items[i].name, name) != 0)
            continue;
        thr_simulation_fire_cue(sim->simulation, i);
        return thr_library_finish(NULL, problem);
    }
    thr_fail(&error, THR_ERROR_INPUT, _("the scene has no cue \"%s\""), name ? name : "");
    return thr_library_finish(error, problem);
}

bool thr_sim_set_gate(ThrSim *sim, const char *name, bool open, ThrProblem *problem)
{
    GError *error = NULL;
    if (!check_sim(sim, &error))
        return thr_library_finish(error, problem);
    for (guint i = 0; i < sim->scene->gates.count; i++) {
        if (g_strcmp0(sim->scene->gates.items[i].name, name) != 0)
            continue;
        thr_simulation_set_gate(sim->simulation, i, open);
        return thr_library_finish(NULL, problem);
    }
    thr_fail(&error, THR_ERROR_INPUT, _("the scene has no gate \"%s\""), name ? name : "");
    return thr_library_finish(error, problem);
}

bool thr_sim_agent(const ThrSim *sim, int id, ThrAgentState *state)
{
    if (!check_id(sim, id, NULL) || sim->samples[id].action == THR_ACTION_ABSENT)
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

int thr_sim_pose(const ThrSim *sim, int id, ThrJointPose *joints, int room)
{
    if (!thr_sim_agent(sim, id, NULL) || !sim->live)
        return 0;
    const ThrSkeleton *skeleton = &thr_cast_model(sim->cast, id)->skeleton;
    int count = (int)skeleton->joint_count + 1;
    g_autofree ThrTransform *pose = g_new(ThrTransform, count);
    thr_live_crowd_pose(sim->live, id, pose, pose + 1);
    for (int i = 0; joints && i < MIN(count, room); i++) {
        joints[i].name = i ? skeleton->joints[i - 1].name : "";
        joints[i].parent = i ? skeleton->joints[i - 1].parent + 1 : -1;
        memcpy(joints[i].translation, pose[i].translation.raw, sizeof joints[i].translation);
        memcpy(joints[i].rotation, pose[i].rotation.raw, sizeof joints[i].rotation);
    }
    return count;
}
