/* The trials that are small scenes. kernels/trials.json holds them, and explains its keys. */
#include "app/check/trial.h"
#include "base/error.h"
#include "base/output.h"
#include "sim/crowd/control.h"
#include "sim/scene/document.h"

#include <glib/gstdio.h>
#include <math.h>

#define MAX_SPEED 6.0f       /* m/s: faster than anyone in a trial walks or is pushed */
#define MIN_DIFFERENCE 0.03f /* m, for a setting to have made one */

/* A scene, and what came of it. */
typedef struct {
    ThrScene *scene;
    guint agents;
    ThrTrackSample *samples; /* frame after frame */
    ThrSimulationStats stats;
} Take;

static void clear_take(Take *take)
{
    g_clear_pointer(&take->scene, thr_scene_unref);
    g_free(take->samples);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Take, clear_take)

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static double number_at(const cJSON *list, int index)
{
    return cJSON_GetArrayItem(list, index)->valuedouble;
}

static vec2s point_at(const cJSON *list, int index)
{
    return (vec2s){{number_at(list, index), number_at(list, index + 1)}};
}

static void apply_settings(cJSON *document, const cJSON *settings)
{
    const cJSON *setting = NULL;
    cJSON_ArrayForEach (setting, settings) {
        g_autoptr(GError) error = NULL;
        thr_document_set(document, setting->valuestring, &error);
        g_assert_no_error(error);
    }
}

static gboolean write_mesh(ThrTrial *trial, GError **error)
{
    const char *text = cJSON_GetStringValue(trial->is_stacked ? member(trial->file, "deck")
                                                              : member(trial->entry, "mesh"));
    if (!text)
        return TRUE;
    int descriptor = g_file_open_tmp("throng-trial-XXXXXX.obj", &trial->mesh_path, error);
    return descriptor >= 0 && g_close(descriptor, error) &&
           thr_output_save(trial->mesh_path, text, strlen(text), error);
}

static ThrScene *make_scene(const ThrTrial *trial, const cJSON *changes, GError **error)
{
    const char *name = member(trial->entry, "scene")->valuestring;
    g_autoptr(cJSON) document = cJSON_Duplicate(member(member(trial->file, "scenes"), name), TRUE);
    if (trial->mesh_path)
        cJSON_AddStringToObject(cJSON_AddObjectToObject(document, "ground"), "mesh",
                                trial->mesh_path);
    /* `auto` would bring the kernels of fields into trials that do not prove them. */
    thr_document_set(document, "simulation.planner=roadmap", NULL);
    apply_settings(document, member(trial->entry, "set"));
    apply_settings(document, changes);
    return thr_scene_new(document, name, NULL, error);
}

void thr_trial_clear(ThrTrial *trial)
{
    if (trial->mesh_path)
        g_unlink(trial->mesh_path);
    g_clear_pointer(&trial->mesh_path, g_free);
    g_clear_pointer(&trial->scene, thr_scene_unref);
}

static gboolean give_order(ThrSimulation *simulation, const cJSON *order, GError **error)
{
    guint id = member(order, "agent")->valueint;
    if (member(order, "add"))
        return thr_simulation_add_agent(simulation, point_at(member(order, "add"), 0), 1.3f, 0.2f,
                                        &id, error);
    if (!member(order, "send"))
        return thr_simulation_remove_agent(simulation, id, error);
    vec2s to = point_at(member(order, "send"), 0);
    ThrTarget goal = {.kind = THR_TARGET_POINT, .point = {{to.x, to.y, NAN}}};
    return thr_simulation_set_goal(simulation, id, &goal, THR_ARRIVAL_STAY, error);
}

static guint frame_of(const Take *take, const cJSON *timed)
{
    return lround(member(timed, "time")->valuedouble * take->scene->fps);
}

static gboolean run_frames(Take *take, ThrSimulation *simulation, const cJSON *orders,
                           GError **error)
{
    take->samples = g_new0(ThrTrackSample, (gsize)take->agents * take->scene->frame_count);
    for (guint frame = 0; frame < take->scene->frame_count; frame++) {
        const cJSON *order = NULL;
        cJSON_ArrayForEach (order, orders) {
            /* An order is refused only if the device has lost track of the agent. */
            g_autoptr(GError) refusal = NULL;
            if (frame_of(take, order) == frame && !give_order(simulation, order, &refusal))
                return thr_fail(error,
                                refusal->domain == THR_CONTROL_ERROR ||
                                        refusal->code == THR_ERROR_INPUT
                                    ? THR_ERROR_DEVICE
                                    : refusal->code,
                                "%s", refusal->message);
        }
        if (!thr_simulation_read_and_advance(simulation,
                                             take->samples + (gsize)frame * take->agents, error))
            return FALSE;
    }
    return thr_simulation_stats(simulation, &take->stats, error);
}

static gboolean make_take(Take *take, const ThrTrial *trial, ThrDevice *device, ThrTrialPass pass,
                          GError **error)
{
    const cJSON *orders = member(trial->entry, "orders");
    guint spare = cJSON_GetArraySize(orders);
    take->agents = take->scene->agent_count + spare;
    g_autoptr(ThrSimulation) simulation =
        orders ? thr_simulation_new_with_room(take->scene, device, spare, NULL, error)
               : thr_simulation_new(take->scene, device, NULL, error);
    return simulation &&
           (pass == THR_TRIAL_REHEARSE || run_frames(take, simulation, orders, error));
}

/* NULL while the agent is absent. */
static const ThrTrackSample *sample_of(const Take *take, guint frame, guint agent)
{
    const ThrTrackSample *sample = &take->samples[(gsize)frame * take->agents + agent];
    return sample->action == THR_ACTION_ABSENT ? NULL : sample;
}

static float distance(const ThrTrackSample *a, const ThrTrackSample *b)
{
    return hypotf(a->x - b->x, a->y - b->y);
}

static gboolean is_within(const ThrTrackSample *sample, const cJSON *box)
{
    return sample && sample->x >= number_at(box, 0) && sample->y >= number_at(box, 1) &&
           sample->x <= number_at(box, 2) && sample->y <= number_at(box, 3);
}

static gboolean judge_sample(const Take *take, const cJSON *entry, guint frame, guint agent,
                             GError **error)
{
    const ThrTrackSample *sample = sample_of(take, frame, agent);
    const ThrTrackSample *before = frame > 0 ? sample_of(take, frame - 1, agent) : NULL;
    if (!sample)
        return TRUE;
    if (!isfinite(sample->x + sample->y + sample->z + sample->heading) ||
        (before && distance(sample, before) * take->scene->fps > MAX_SPEED))
        return thr_fail(error, THR_ERROR_DEVICE, _("agent %u jumps at frame %u"), agent, frame);
    if (member(entry, "never") && is_within(sample, member(entry, "never")))
        return thr_fail(error, THR_ERROR_DEVICE, _("agent %u is out of bounds at frame %u"), agent,
                        frame);
    const cJSON *apart = member(entry, "apart");
    for (guint other = 0; apart && other < agent; other++) {
        const ThrTrackSample *near = sample_of(take, frame, other);
        if (near && distance(sample, near) < apart->valuedouble)
            return thr_fail(error, THR_ERROR_DEVICE, _("agents %u and %u collide at frame %u"),
                            other, agent, frame);
    }
    return TRUE;
}

static gboolean judge_place(const Take *take, const cJSON *place, GError **error)
{
    guint agent = member(place, "agent")->valueint;
    guint frame = frame_of(take, place);
    const ThrTrackSample *sample = sample_of(take, frame, agent);
    const cJSON *box = member(place, "in");
    const cJSON *above = member(place, "above");
    if (box ? is_within(sample, box) && (!above || sample->z > above->valuedouble) : !sample)
        return TRUE;
    if (!sample)
        return thr_fail(error, THR_ERROR_DEVICE, _("agent %u is missing at frame %u"), agent,
                        frame);
    return thr_fail(error, THR_ERROR_DEVICE,
                    _("agent %u should not be at (%.2f, %.2f, %.2f) at frame %u"), agent, sample->x,
                    sample->y, sample->z, frame);
}

static gboolean judge_abreast(const Take *take, const cJSON *limit, GError **error)
{
    const ThrTrackSample *last =
        &take->samples[(gsize)(take->scene->frame_count - 1) * take->agents];
    return !limit || fabsf(last[0].x - last[1].x) <= limit->valuedouble ||
           thr_fail(error, THR_ERROR_DEVICE, _("agents 0 and 1 are not abreast"));
}

static gboolean judge_count(const cJSON *entry, const char *key, guint count, GError **error)
{
    const cJSON *wanted = member(entry, key);
    return !wanted || count == (guint)wanted->valueint ||
           thr_fail(error, THR_ERROR_DEVICE, _("\"%s\" is %u and should be %d"), key, count,
                    wanted->valueint);
}

static gboolean judge(const Take *take, const ThrTrial *trial, GError **error)
{
    const cJSON *entry = trial->entry;
    for (guint i = 0; i < take->scene->frame_count * take->agents; i++) {
        if (!judge_sample(take, entry, i / take->agents, i % take->agents, error))
            return FALSE;
    }
    const cJSON *place = NULL;
    cJSON_ArrayForEach (place, member(entry, "places")) {
        if ((trial->is_stacked || !member(place, "stacked")) && !judge_place(take, place, error))
            return FALSE;
    }
    return judge_abreast(take, member(entry, "abreast"), error) &&
           judge_count(entry, "entered", take->stats.entered, error) &&
           judge_count(entry, "arrived", take->stats.arrived, error);
}

static gboolean judge_difference(const Take *take, const ThrTrial *trial, ThrDevice *device,
                                 GError **error)
{
    const cJSON *changes = member(trial->entry, "unlike");
    if (!changes)
        return TRUE;
    g_auto(Take) control = {.scene = make_scene(trial, changes, error)};
    if (!control.scene || !make_take(&control, trial, device, THR_TRIAL_REPEAT, error))
        return FALSE;
    for (guint i = 0; i < take->scene->frame_count * take->agents; i++) {
        const ThrTrackSample *own = sample_of(take, i / take->agents, i % take->agents);
        const ThrTrackSample *other = sample_of(&control, i / take->agents, i % take->agents);
        if (own && other && distance(own, other) > MIN_DIFFERENCE)
            return TRUE;
    }
    return thr_fail(error, THR_ERROR_DEVICE, _("%s makes no difference"),
                    changes->child->valuestring);
}

static gboolean try_scene(ThrTrial *trial, ThrDevice *device, ThrTrialPass pass,
                          GByteArray *results, GError **error)
{
    if (!trial->scene && write_mesh(trial, error))
        trial->scene = make_scene(trial, NULL, error);
    if (!trial->scene)
        return FALSE;
    g_auto(Take) take = {.scene = thr_scene_ref(trial->scene)};
    if (!make_take(&take, trial, device, pass, error))
        return FALSE;
    if (pass == THR_TRIAL_REHEARSE)
        return TRUE;
    for (guint i = 0; i < take.scene->frame_count * take.agents; i++) {
        const ThrTrackSample *sample = sample_of(&take, i / take.agents, i % take.agents);
        if (sample)
            g_byte_array_append(results, (const guint8 *)sample, sizeof *sample);
    }
    return pass == THR_TRIAL_REPEAT ||
           (judge(&take, trial, error) && judge_difference(&take, trial, device, error));
}

void thr_trials_add_scenes(GArray *trials, const cJSON *file)
{
    const cJSON *entry = NULL;
    cJSON_ArrayForEach (entry, member(file, "trials")) {
        ThrTrial trial = {.name = entry->string, .run = try_scene, .file = file, .entry = entry};
        g_array_append_val(trials, trial);
    }
    cJSON_ArrayForEach (entry, member(file, "trials")) {
        g_autofree char *name = g_strconcat(entry->string, ", stacked", NULL);
        ThrTrial trial = {.name = g_intern_string(name),
                          .run = try_scene,
                          .file = file,
                          .entry = entry,
                          .is_stacked = TRUE};
        if (!member(entry, "mesh"))
            g_array_append_val(trials, trial);
    }
}
