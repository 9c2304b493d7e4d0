#include "app/editor/model/project.h"

#include "app/editor/model/file-names.h"
#include "app/editor/model/history.h"
#include "app/editor/model/repair.h"
#include "sim/scene/cache.h"

#define BARE_SCENE \
    "{\"throng\": 1, \"duration\": 20, " \
    "\"ground\": {\"outline\": [[-20, -14], [20, -14], [20, 14], [-20, 14]]}}"

struct _ThrProject {
    GObject parent;
    cJSON *document;
    char *file;
    char *saved_text;
    ThrHistory *history;
    GPtrArray *selection; /* places, ended by NULL */

    guint depth;         /* of open steps */
    ThrHistoryNote step; /* the open one */
    gboolean touched;    /* the document may differ from the history's text */
    gboolean unsignalled, selection_unsignalled;

    ThrScene *scene;       /* NULL when the document has changed since */
    ThrSceneCache *cache;  /* of every scene, so that an edit does not load the set again */
    ThrScene *stale_scene; /* kept alive for borrowers until "changed" is emitted */
    gboolean valid;
    ThrReport *own_problems, *found_problems, *problems;
};

G_DEFINE_FINAL_TYPE(ThrProject, thr_project, G_TYPE_OBJECT)

static void clear_step(ThrProject *project)
{
    g_free(project->step.label);
    g_free(project->step.merge_key);
    g_strfreev(project->step.selections[0]);
    project->step = (ThrHistoryNote){0};
}

static void finalize(GObject *object)
{
    ThrProject *project = THR_PROJECT(object);
    cJSON_Delete(project->document);
    g_free(project->file);
    g_free(project->saved_text);
    thr_history_free(project->history);
    g_ptr_array_unref(project->selection);
    clear_step(project);
    thr_scene_unref(project->scene);
    thr_scene_cache_unref(project->cache);
    thr_scene_unref(project->stale_scene);
    g_clear_pointer(&project->own_problems, thr_report_free);
    g_clear_pointer(&project->found_problems, thr_report_free);
    g_clear_pointer(&project->problems, thr_report_free);
    G_OBJECT_CLASS(thr_project_parent_class)->finalize(object);
}

static void thr_project_class_init(ThrProjectClass *class)
{
    static const char *const signals[] = {"changed", "selection-changed", "problems-changed",
                                          "saved"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], THR_TYPE_PROJECT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void thr_project_init(ThrProject *project)
{
    project->selection = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    project->found_problems = thr_report_new();
}

ThrProject *thr_project_new(cJSON *document, const char *file)
{
    ThrProject *project = g_object_new(THR_TYPE_PROJECT, NULL);
    project->document = document ? document : cJSON_Parse(BARE_SCENE);
    project->file = g_strdup(file);
    project->saved_text = thr_json_print_line(project->document);
    project->history = thr_history_new(g_strdup(project->saved_text));
    return project;
}

const cJSON *thr_project_get(ThrProject *project, const char *place)
{
    return thr_place_find(project->document, place);
}

ThrScene *thr_project_scene(ThrProject *project)
{
    if (project->scene)
        return project->scene;
    g_autofree char *untitled = g_build_filename(g_get_home_dir(), _("Untitled"), NULL);
    g_clear_pointer(&project->own_problems, thr_report_free);
    project->own_problems = thr_report_new();
    project->scene =
        thr_scene_new_repaired(project->document, project->file ? project->file : untitled,
                               project->own_problems, &project->valid);
    if (!project->cache)
        project->cache = thr_scene_cache_new();
    if (project->scene)
        thr_scene_use_cache(project->scene, project->cache);
    return project->scene;
}

gboolean thr_project_is_valid(ThrProject *project)
{
    thr_project_scene(project);
    return project->valid;
}

static void note_change(ThrProject *project)
{
    if (!project->stale_scene)
        project->stale_scene = g_steal_pointer(&project->scene);
    g_clear_pointer(&project->scene, thr_scene_unref);
    project->unsignalled = TRUE;
}

ThrReport *thr_project_problems(ThrProject *project)
{
    if (!project->problems) {
        thr_project_scene(project);
        project->problems = thr_report_new();
        thr_report_add_all(project->problems, project->own_problems);
        thr_report_add_all(project->problems, project->found_problems);
    }
    return project->problems;
}

static void signal_problems(ThrProject *project)
{
    g_clear_pointer(&project->problems, thr_report_free);
    g_signal_emit_by_name(project, "problems-changed");
}

void thr_project_set_found_problems(ThrProject *project, ThrReport *found)
{
    thr_report_free(project->found_problems);
    project->found_problems = thr_report_new();
    thr_report_add_all(project->found_problems, found);
    signal_problems(project);
}

static gboolean can_be_selected(ThrProject *project, const char *place)
{
    guint group = 0;
    guint index = 0;
    if (!thr_place_is_agent(place, &group, &index))
        return thr_project_get(project, place) || !strchr(place, '[');
    const ThrScene *scene = thr_project_scene(project);
    return group < scene->groups.count && index < thr_group_size(&scene->groups.items[group]);
}

void thr_project_notify(ThrProject *project)
{
    for (guint i = project->unsignalled ? project->selection->len : 0; i-- > 0;) {
        if (!can_be_selected(project, project->selection->pdata[i])) {
            g_ptr_array_remove_index(project->selection, i);
            project->selection_unsignalled = TRUE;
        }
    }
    if (project->unsignalled) {
        g_autoptr(ThrScene) stale = g_steal_pointer(&project->stale_scene);
        project->unsignalled = FALSE;
        g_signal_emit_by_name(project, "changed");
        signal_problems(project);
    }
    if (project->selection_unsignalled) {
        project->selection_unsignalled = FALSE;
        g_signal_emit_by_name(project, "selection-changed");
    }
}

void thr_project_begin(ThrProject *project, const char *label)
{
    if (project->depth++ > 0)
        return;
    project->step.label = g_strdup(label);
    project->step.selections[0] = g_strdupv((char **)thr_project_selection(project));
}

void thr_project_merge(ThrProject *project, const char *key)
{
    g_assert(project->depth > 0);
    g_free(project->step.merge_key);
    project->step.merge_key = g_strdup(key);
}

void thr_project_end(ThrProject *project)
{
    g_assert(project->depth > 0);
    if (--project->depth > 0)
        return;
    if (project->touched) {
        project->step.selections[1] = (char **)thr_project_selection(project);
        thr_history_add(project->history, thr_json_print_line(project->document), &project->step);
        project->touched = FALSE;
        project->unsignalled = TRUE;
    }
    clear_step(project);
    thr_project_notify(project);
}

gboolean thr_project_is_editing(ThrProject *project)
{
    return project->depth > 0;
}

static void restore_document(ThrProject *project)
{
    cJSON_Delete(project->document);
    project->document = cJSON_Parse(thr_history_text(project->history));
    g_assert(project->document);
    note_change(project);
}

void thr_project_rewind(ThrProject *project)
{
    g_assert(project->depth > 0);
    if (project->touched)
        restore_document(project);
}

cJSON *thr_project_edit(ThrProject *project)
{
    g_assert(project->depth > 0);
    project->touched = TRUE;
    note_change(project);
    return project->document;
}

static void begin_for_place(ThrProject *project, const char *place)
{
    const ThrField *field = thr_place_field(place);
    g_autofree char *label = g_strdup_printf(_("Change %s"), field ? _(field->label) : place);
    thr_project_begin(project, label);
}

void thr_project_set(ThrProject *project, const char *place, cJSON *value)
{
    begin_for_place(project, place);
    thr_place_set(thr_project_edit(project), place, value);
    thr_project_end(project);
}

guint thr_project_insert(ThrProject *project, const char *place, int index, cJSON *value)
{
    begin_for_place(project, place);
    guint position = thr_place_insert(thr_project_edit(project), place, index, value);
    thr_project_end(project);
    return position;
}

static const char *label_of(ThrProject *project, gboolean ahead)
{
    const ThrHistoryNote *note = thr_history_peek(project->history, ahead);
    return note && project->depth == 0 ? note->label : NULL;
}

const char *thr_project_undo_label(ThrProject *project)
{
    return label_of(project, FALSE);
}

const char *thr_project_redo_label(ThrProject *project)
{
    return label_of(project, TRUE);
}

static void change_selection(ThrProject *project, const char *const *places, ThrSelectMode mode)
{
    /* The places may be the selection's own. */
    g_auto(GStrv) wanted = g_strdupv((char **)places);
    g_auto(GStrv) before = g_strdupv((char **)thr_project_selection(project));
    g_autoptr(GHashTable) held = g_hash_table_new(g_str_hash, g_str_equal);
    if (mode == THR_SELECT_ONLY)
        g_ptr_array_set_size(project->selection, 0);
    for (guint i = 0; i < project->selection->len; i++)
        g_hash_table_add(held, before[i]);
    for (char **place = wanted; *place; place++) {
        guint at = 0;
        if (g_hash_table_add(held, *place))
            g_ptr_array_add(project->selection, g_strdup(*place));
        else if (mode == THR_SELECT_TOGGLE &&
                 g_ptr_array_find_with_equal_func(project->selection, *place, g_str_equal, &at))
            g_ptr_array_remove_index(project->selection, at);
    }
    project->selection_unsignalled |=
        !g_strv_equal((const char *const *)before, thr_project_selection(project));
}

static void undo_or_redo(ThrProject *project, gboolean ahead)
{
    if (!label_of(project, ahead))
        return;
    const ThrHistoryNote *note = thr_history_go(project->history, ahead);
    restore_document(project);
    change_selection(project, (const char *const *)note->selections[ahead], THR_SELECT_ONLY);
    thr_project_notify(project);
}

void thr_project_undo(ThrProject *project)
{
    undo_or_redo(project, FALSE);
}

void thr_project_redo(ThrProject *project)
{
    undo_or_redo(project, TRUE);
}

void thr_project_select_all(ThrProject *project, const char *const *places, ThrSelectMode mode)
{
    change_selection(project, places, mode);
    if (project->depth == 0)
        thr_project_notify(project);
}

void thr_project_select(ThrProject *project, const char *place, ThrSelectMode mode)
{
    thr_project_select_all(project, (const char *const[]){place, NULL}, mode);
}

const char *const *thr_project_selection(ThrProject *project)
{
    static const char *const nothing[] = {NULL};
    return project->selection->len ? (const char *const *)project->selection->pdata : nothing;
}

gboolean thr_project_is_selected(ThrProject *project, const char *place)
{
    return g_strv_contains(thr_project_selection(project), place);
}

const char *thr_project_file(ThrProject *project)
{
    return project->file;
}

const char *thr_project_text(ThrProject *project)
{
    return thr_history_text(project->history);
}

gboolean thr_project_is_modified(ThrProject *project)
{
    return g_strcmp0(project->saved_text, thr_project_text(project)) != 0;
}

void thr_project_mark_saved(ThrProject *project, const char *text)
{
    g_autofree char *before = project->saved_text;
    project->saved_text = g_strdup(text);
    g_signal_emit_by_name(project, "saved");
}

static char *move_version(const char *text, gpointer data)
{
    const char **files = data;
    g_autoptr(cJSON) document = cJSON_Parse(text);
    thr_file_names_move(document, files[0], files[1]);
    return thr_json_print_line(document);
}

void thr_project_move(ThrProject *project, const char *file)
{
    g_autofree char *before = project->file;
    project->file = g_strdup(file);
    const char *files[] = {before, file};
    thr_history_rewrite(project->history, move_version, files);
    thr_file_names_move(project->document, before, file);
    note_change(project);
    thr_project_notify(project);
    g_signal_emit_by_name(project, "saved");
}
