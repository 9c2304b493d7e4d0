/* Making, stepping and freeing a ThrSim, and what is said to the whole of it. */
#include "app/library/sim.h"

#include "app/check/check.h"
#include "app/library/setup.h"
#include "kernels/host/tuning.h"
#include "motion/cast/own-speeds.h"
#include "sim/scene/scene-limits.h"
#include "sim/tracks/roster.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSim, thr_sim_free)

static gboolean read_frame(ThrSim *sim, GError **error)
{
    ThrTrackSample *before = sim->samples;
    sim->samples = sim->samples_before;
    sim->samples_before = before;
    return thr_monitor_read(sim->monitor, sim->samples, error) &&
           (!sim->troupe || thr_live_crowd_append(sim->troupe->live, sim->samples, error));
}

/* Frees all that depends on the device. */
static void stop(ThrSim *sim)
{
    g_clear_pointer(&sim->troupe, thr_troupe_free);
    g_clear_pointer(&sim->monitor, thr_monitor_free);
    g_clear_pointer(&sim->simulation, thr_simulation_free);
    g_clear_pointer(&sim->roster, thr_tracks_unref);
}

/* Without `characters` it makes no poses. */
static gboolean start_on(ThrSim *sim, ThrDevice *device, const ThrCharacterLoader *characters,
                         ThrReport *report, GError **error)
{
    guint room = sim->id_count - sim->scene->agent_count;
    sim->simulation = thr_simulation_new_with_room(sim->scene, device, room, report, error);
    if (!sim->simulation)
        return FALSE;
    sim->monitor = thr_monitor_new(sim->simulation);
    const char *const *actions = thr_simulation_actions(sim->simulation);
    sim->roster = thr_tracks_new_with_spares(sim->scene, actions, room);
    if (characters) {
        sim->troupe = thr_troupe_new(sim->scene, room, *characters, report, error);
        if (!sim->troupe || !thr_troupe_start(sim->troupe, sim->scene, device, actions, error))
            return FALSE;
    }
    memset(sim->samples, 0, sim->id_count * sizeof *sim->samples);
    return read_frame(sim, error) && thr_device_flush(device, error);
}

static void hand_out_ids(ThrSim *sim)
{
    sim->holders = g_new0(ThrIdHolder, sim->id_count);
    for (guint id = 0; id < sim->scene->agent_count; id++)
        sim->holders[id] = (ThrIdHolder){1, thr_simulation_has_placed(sim->simulation, id),
                                         (int)thr_tracks_agent(sim->roster, id)->group};
}

/* A group without agents and a cue that nothing fires are mistakes in a shot, but are there for a
 * game to use. Reading a scene warns of nothing else at those places. */
static gboolean is_for_the_game(const ThrScene *scene, const char *place)
{
    char *end = NULL;
    guint64 index = g_ascii_strtoull(place + strcspn(place, "0123456789"), &end, 10);
    return g_str_equal(end, "]") &&
           (g_str_has_prefix(place, "cues[") || (g_str_has_prefix(place, "groups[") &&
                                                 thr_group_size(&scene->groups.items[index]) == 0));
}

/* The first `read` entries are from reading the scene. */
static void keep_warnings(ThrSim *sim, ThrReport *report, guint read)
{
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (entry->severity == THR_WARNING &&
            !(i < read && is_for_the_game(sim->scene, entry->place)))
            g_ptr_array_add(sim->warnings, thr_library_warning(entry));
    }
}

static gboolean start(ThrSim *sim, const ThrSimDef *def, ThrReport *report, GError **error)
{
    guint read = thr_report_count(report);
    guint max_room = THR_MAX_AGENTS - sim->scene->agent_count;
    if (def->room < 0 || (guint)def->room > max_room || sim->scene->agent_count + def->room == 0)
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("room for %d agents will not do; ask for 1 to %u"), def->room, max_room);
    g_autoptr(ThrDevice) device = thr_device_open_checked(def->device, report, error);
    if (!device)
        return FALSE;
    sim->id_count = sim->scene->agent_count + def->room;
    sim->samples = g_new0(ThrTrackSample, sim->id_count);
    sim->samples_before = g_new0(ThrTrackSample, sim->id_count);
    g_autoptr(ThrCharacterStore) store = thr_character_store_new();
    ThrCharacterLoader characters = thr_character_store_loader(store);
    g_autoptr(ThrScene) as_read = sim->scene;
    sim->scene = thr_scene_take_own_speeds(as_read, characters, report);
    while (!start_on(sim, device, def->poses ? &characters : NULL, report, error)) {
        stop(sim);
        g_autoptr(ThrDevice) failed = device;
        device = thr_device_fall_back(failed, *error, report);
        if (!device)
            return FALSE;
        g_clear_error(error);
    }
    hand_out_ids(sim);
    sim->routes = thr_route_finder_new(thr_simulation_world(sim->simulation));
    keep_warnings(sim, report, read);
    return TRUE;
}

ThrSimDef thr_default_sim_def(void)
{
    return (ThrSimDef){.reserved = THR_RESERVED};
}

ThrSim *thr_sim_create(const ThrSetup *setup, const ThrSimDef *def, ThrProblem *problem)
{
    GError *error = NULL;
    ThrSimDef chosen = def ? *def : thr_default_sim_def();
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrSim) sim = g_new0(ThrSim, 1);
    sim->warnings = g_ptr_array_new_with_free_func(g_free);
    sim->events = g_array_new(FALSE, FALSE, sizeof(ThrSimEvent));
    if (thr_library_check_def(&chosen.reserved, "thr_default_sim_def", &error))
        sim->scene = thr_library_read_scene(setup, report, &error);
    if (sim->scene)
        start(sim, &chosen, report, &error);
    return thr_library_finish(error, problem) ? g_steal_pointer(&sim) : NULL;
}

ThrSim *thr_sim_new(const ThrSetup *setup, const char *device, int room, unsigned flags,
                    ThrProblem *problem)
{
    ThrSimDef def = thr_default_sim_def();
    def.device = device;
    def.room = room;
    def.poses = (flags & THR_SIM_POSES) != 0;
    return thr_sim_create(setup, &def, problem);
}

void thr_sim_free(ThrSim *sim)
{
    if (!sim)
        return;
    thr_route_finder_free(sim->routes);
    stop(sim);
    thr_scene_unref(sim->scene);
    g_free(sim->samples);
    g_free(sim->samples_before);
    g_free(sim->holders);
    g_array_unref(sim->events);
    g_ptr_array_unref(sim->warnings);
    g_free(sim);
}

const char *thr_sim_warning(const ThrSim *sim, int index)
{
    return sim && (guint)index < sim->warnings->len ? g_ptr_array_index(sim->warnings, index)
                                                    : NULL;
}

static gboolean collect_events(ThrSim *sim, GError **error)
{
    static const ThrSimEventKind kinds[] = {[THR_NOTICE_ENTERED] = THR_SIM_ENTERED,
                                            [THR_NOTICE_ARRIVED] = THR_SIM_ARRIVED,
                                            [THR_NOTICE_LEFT] = THR_SIM_LEFT,
                                            [THR_NOTICE_STUCK] = THR_SIM_STUCK,
                                            [THR_NOTICE_CUE] = THR_SIM_CUE};
    g_autoptr(GArray) notices = g_array_new(FALSE, FALSE, sizeof(ThrNotice));
    if (!thr_monitor_take(sim->monitor, notices, error))
        return FALSE;
    for (guint i = 0; i < notices->len; i++) {
        ThrNotice notice = g_array_index(notices, ThrNotice, i);
        ThrSimEvent event = {.kind = kinds[notice.kind]};
        if (notice.kind == THR_NOTICE_CUE)
            event.cue = sim->scene->cues.items[notice.subject].name;
        else
            event.agent = thr_sim_handle(sim, (int)notice.subject);
        if (notice.kind == THR_NOTICE_LEFT)
            sim->holders[notice.subject].is_alive = FALSE;
        g_array_append_val(sim->events, event);
    }
    return TRUE;
}

static gboolean step(ThrSim *sim, GError **error)
{
    g_array_set_size(sim->events, 0);
    thr_library_move_players(sim);
    if (!thr_simulation_advance(sim->simulation, error) || !read_frame(sim, error))
        return FALSE;
    sim->frame++;
    return collect_events(sim, error);
}

bool thr_sim_step(ThrSim *sim, ThrProblem *problem)
{
    GError *error = NULL;
    if (thr_library_require(sim != NULL, &error))
        step(sim, &error);
    return thr_library_finish(error, problem);
}

const ThrSimEvent *thr_sim_events(const ThrSim *sim, int *count)
{
    if (count)
        *count = sim ? (int)sim->events->len : 0;
    return sim ? (const ThrSimEvent *)sim->events->data : NULL;
}

double thr_sim_seconds(const ThrSim *sim)
{
    return sim ? (double)sim->frame / sim->scene->fps : 0;
}

int thr_sim_id_limit(const ThrSim *sim)
{
    return sim ? (int)sim->id_count : 0;
}

bool thr_sim_fire_cue(ThrSim *sim, const char *name, ThrProblem *problem)
{
    GError *error = NULL;
    if (!thr_library_require(sim != NULL, &error))
        return thr_library_finish(error, problem);
    int cue = THR_FIND_NAME(sim->scene->cues, name);
    if (cue >= 0)
        thr_simulation_fire_cue(sim->simulation, cue);
    else
        thr_fail(&error, THR_ERROR_INPUT, _("the scene has no cue \"%s\""), name ? name : "");
    return thr_library_finish(error, problem);
}

bool thr_sim_set_gate(ThrSim *sim, const char *name, bool open, ThrProblem *problem)
{
    GError *error = NULL;
    if (!thr_library_require(sim != NULL, &error))
        return thr_library_finish(error, problem);
    int gate = THR_FIND_NAME(sim->scene->gates, name);
    if (gate >= 0)
        thr_simulation_set_gate(sim->simulation, gate, open);
    else
        thr_fail(&error, THR_ERROR_INPUT, _("the scene has no gate \"%s\""), name ? name : "");
    return thr_library_finish(error, problem);
}
