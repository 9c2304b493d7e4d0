#include "app/editor/live/live.h"

#define POLL_MILLISECONDS 25
/* After an edit the old crowd stays on screen this long, to avoid flicker. Chosen by eye. */
#define SWAP_DELAY (300 * G_TIME_SPAN_MILLISECOND)

struct _ThrLive {
    GObject parent;
    ThrProject *project;
    ThrPlayhead *playhead;
    char *device;
    char *signature; /* checksum of the parts of the document that affect a run */
    ThrSimRun *newest, *shown;
    ThrSimRun *reusable; /* the last that had finished tracks */
    ThrSimRun *warm_up;  /* may be NULL */
    ThrResult progress, result;
    gint64 started;
    guint poll;
};

G_DEFINE_FINAL_TYPE(ThrLive, thr_live, G_TYPE_OBJECT)

static GList *all_lives;

static void set_run(ThrSimRun **slot, ThrSimRun *run)
{
    ThrSimRun *old = *slot;
    *slot = thr_sim_run_ref(run);
    thr_sim_run_unref(old);
}

static gboolean is_over(const ThrResult *result)
{
    return result->phase >= THR_SIM_RUN_DONE;
}

static gboolean poll_run(gpointer data)
{
    ThrLive *live = data;
    ThrResult before = live->progress;
    ThrResult now = live->progress = thr_sim_run_result(live->newest);
    gboolean overdue = g_get_monotonic_time() - live->started > SWAP_DELAY || !live->result.tracks;
    gboolean swaps = live->shown != live->newest && (is_over(&now) || (overdue && now.frames > 0));
    /* Keep the old run alive until the viewport has released it, during the signal. */
    ThrSimRun *old = thr_sim_run_ref(live->shown);
    if (swaps)
        set_run(&live->shown, live->newest);
    if (live->shown == live->newest)
        live->result = now;
    if (now.finished)
        set_run(&live->reusable, live->newest);
    if (is_over(&now))
        live->poll = 0;
    gboolean found_all = now.phase == THR_SIM_RUN_SIMULATING || is_over(&now);
    if (now.phase != before.phase && found_all && now.phase != THR_SIM_RUN_STOPPED)
        thr_project_set_found_problems(live->project, thr_sim_run_report(live->newest));
    if (swaps || now.phase != before.phase || now.frames != before.frames ||
        now.performed != before.performed)
        g_signal_emit_by_name(live, "changed");
    thr_sim_run_unref(old);
    return is_over(&now) ? G_SOURCE_REMOVE : G_SOURCE_CONTINUE;
}

static void append_json(GString *text, const cJSON *json)
{
    g_autofree char *line = json ? thr_json_print_line(json) : NULL;
    g_string_append_printf(text, "%s\n", line ? line : "");
}

static char **describe_characters(ThrProject *project)
{
    guint count = thr_project_scene(project)->characters.count;
    char **settings = g_new0(char *, count + 1);
    for (guint i = 0; i < count; i++) {
        g_autofree char *place = thr_place_item("characters", i);
        GString *text = g_string_new(NULL);
        append_json(text, thr_project_get(project, place));
        append_json(text, thr_project_get(project, "states"));
        settings[i] = g_string_free(text, FALSE);
    }
    return settings;
}

static void start_run(ThrLive *live, gboolean force)
{
    if (live->newest)
        thr_sim_run_stop(live->newest);
    thr_sim_run_unref(live->newest);
    g_auto(GStrv) characters = describe_characters(live->project);
    ThrSimRunRequest request = {.scene = thr_project_scene(live->project),
                                .device = live->device,
                                .characters = (const char *const *)characters,
                                .force = force};
    live->newest = thr_sim_run_start(&request, live->reusable);
    live->progress = (ThrResult){.scene = request.scene};
    live->started = g_get_monotonic_time();
    if (!live->shown) {
        live->shown = thr_sim_run_ref(live->newest);
        live->result = live->progress;
    }
    if (!live->poll)
        live->poll = g_timeout_add(POLL_MILLISECONDS, poll_run, live);
    g_signal_emit_by_name(live, "changed");
}

void thr_live_restart(ThrLive *live)
{
    start_run(live, TRUE);
}

static char *compute_signature(ThrProject *project)
{
    static const char *const ignored_keys[] = {"name", "credit", "cameras", "editor", NULL};
    g_autoptr(GString) text = g_string_new(thr_project_scene(project)->folder);
    const cJSON *member;
    cJSON_ArrayForEach (member, thr_project_get(project, "")) {
        if (!g_strv_contains(ignored_keys, member->string))
            append_json(g_string_append(text, member->string), member);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_MD5, text->str, (gssize)text->len);
}

static void follow_project(ThrLive *live)
{
    const ThrScene *scene = thr_project_scene(live->project);
    thr_playhead_set_shot(live->playhead, scene->frame_count, scene->fps);
    if (live->newest && thr_project_is_editing(live->project))
        return;
    g_autofree char *old = live->signature;
    live->signature = compute_signature(live->project);
    if (g_strcmp0(old, live->signature) != 0)
        start_run(live, FALSE);
}

static void finalize(GObject *object)
{
    ThrLive *live = THR_LIVE(object);
    all_lives = g_list_remove(all_lives, live);
    g_clear_handle_id(&live->poll, g_source_remove);
    thr_live_stop(live);
    thr_sim_run_unref(live->warm_up);
    thr_sim_run_unref(live->newest);
    thr_sim_run_unref(live->shown);
    thr_sim_run_unref(live->reusable);
    g_object_unref(live->playhead);
    g_object_unref(live->project);
    g_free(live->device);
    g_free(live->signature);
    G_OBJECT_CLASS(thr_live_parent_class)->finalize(object);
}

static void thr_live_class_init(ThrLiveClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void thr_live_init(ThrLive *live)
{
    live->playhead = thr_playhead_new();
    all_lives = g_list_prepend(all_lives, live);
}

ThrLive *thr_live_new(ThrProject *project)
{
    ThrLive *live = g_object_new(THR_TYPE_LIVE, NULL);
    live->project = g_object_ref(project);
    g_signal_connect_object(project, "changed", G_CALLBACK(follow_project), live,
                            G_CONNECT_SWAPPED);
    follow_project(live);
    return live;
}

void thr_live_set_device(ThrLive *live, const char *choice)
{
    if (g_strcmp0(live->device, choice) == 0)
        return;
    g_free(live->device);
    live->device = g_strdup(choice);
    start_run(live, FALSE);
}

const char *thr_live_device(ThrLive *live)
{
    return live->device;
}

void thr_live_warm_up(ThrLive *live)
{
    static const char text[] = "{\"duration\": 1, \"paths\": [{\"name\": \"way\", "
                               "\"points\": [[0, 0], [9, 0]]}], "
                               "\"groups\": [{\"count\": 2, \"path\": \"way\"}]}";
    if (live->warm_up || live->progress.scene->agent_count > 0)
        return;
    g_autoptr(ThrScene) scene = thr_scene_parse(text, "warm_up", NULL, NULL);
    ThrSimRunRequest request = {.scene = scene,
                                .device = live->device,
                                .characters = (const char *const[]){NULL},
                                .force = TRUE};
    live->warm_up = thr_sim_run_start(&request, NULL);
}

void thr_live_stop(ThrLive *live)
{
    if (live->warm_up)
        thr_sim_run_stop(live->warm_up);
    thr_sim_run_stop(live->newest);
}

ThrPlayhead *thr_live_playhead(ThrLive *live)
{
    return live->playhead;
}

const ThrResult *thr_live_result(ThrLive *live)
{
    return &live->result;
}

const ThrResult *thr_live_progress(ThrLive *live)
{
    return &live->progress;
}

guint thr_live_shown_frame(ThrLive *live)
{
    return MIN(thr_playhead_state(live->playhead)->frame, MAX(live->result.frames, 1) - 1);
}

ThrTracks *thr_live_finished_tracks(ThrLive *live)
{
    return thr_project_is_editing(live->project) ? NULL : live->progress.finished;
}

char *thr_result_place(const ThrResult *result, guint agent)
{
    const ThrTrackAgent *who = thr_tracks_agent(result->tracks, agent);
    return thr_place_of_agent(who->group, who->index);
}

int thr_result_agent(const ThrResult *result, const char *place)
{
    guint group, index;
    if (!result->tracks || !thr_place_is_agent(place, &group, &index) ||
        group >= result->scene->groups.count)
        return -1;
    return thr_tracks_find(result->tracks, result->scene->groups.items[group].name, index);
}

gboolean *thr_result_selected(const ThrResult *result, ThrProject *project)
{
    if (!result->tracks)
        return NULL;
    gboolean *selected = g_new0(gboolean, result->cast->actor_count);
    for (const char *const *place = thr_project_selection(project); *place; place++) {
        int agent = thr_result_agent(result, *place);
        if (agent >= 0)
            selected[agent] = TRUE;
    }
    for (guint group = 0, agent = 0; group < result->scene->groups.count; group++) {
        g_autofree char *place = thr_place_item("groups", group);
        gboolean whole = thr_project_is_selected(project, place);
        for (guint i = 0; i < thr_group_size(&result->scene->groups.items[group]); i++)
            selected[agent++] |= whole;
    }
    return selected;
}

void thr_live_shutdown(void)
{
    for (GList *link = all_lives; link; link = link->next)
        thr_live_stop(link->data);
    thr_sim_runs_finish();
}
