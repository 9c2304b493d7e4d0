/* New scenes, and those from files, examples, street maps and drafts. */
#include "app/editor/shell/window.h"

#include "app/editor/model/file-names.h"
#include "app/editor/store/preferences.h"
#include "app/editor/store/scene-file.h"
#include "app/editor/viewport/workspace.h"
#include "sim/streets/streets.h"

/* Agents added to an imported map: few enough to play at once. Chosen by eye. */
#define MAP_AGENTS 300

typedef enum {
    FROM_FILE,
    FROM_EXAMPLE, /* as a copy, so that the example stays as it is */
    FROM_MAP,
    FROM_DRAFT,
} Source;

typedef struct {
    Source source;
    char *path, *digest;
    cJSON *document;
    ThrReport *report;
    GPtrArray *drafts;
    ThrDraft *draft; /* among those: the one asked for, or one of the same file */
} Opening;

static void opening_free(gpointer data)
{
    Opening *opening = data;
    g_free(opening->path);
    g_free(opening->digest);
    cJSON_Delete(opening->document);
    g_clear_pointer(&opening->report, thr_report_free);
    g_clear_pointer(&opening->drafts, g_ptr_array_unref);
    g_free(opening);
}

static void find_draft(Opening *opening)
{
    opening->drafts = thr_drafts_find();
    for (guint i = 0; !opening->draft && i < opening->drafts->len; i++) {
        ThrDraft *draft = opening->drafts->pdata[i];
        if (g_strcmp0(opening->source == FROM_DRAFT ? draft->path : draft->file, opening->path) ==
            0)
            opening->draft = draft;
    }
}

static gboolean load(gpointer data, const ThrProgress *progress, GError **error)
{
    Opening *opening = data;
    if (opening->source == FROM_FILE || opening->source == FROM_DRAFT)
        find_draft(opening);
    if (opening->source == FROM_DRAFT)
        return opening->draft ||
               thr_fail(error, THR_ERROR_FILE, _("Another window has recovered or discarded it."));
    opening->document =
        opening->source == FROM_MAP
            ? thr_streets_import(opening->path, opening->report, error)
            : thr_scene_file_open(opening->path, &opening->digest, opening->report, error);
    if (!opening->document)
        return FALSE;
    if (opening->source == FROM_MAP)
        thr_streets_populate(opening->document, MAP_AGENTS);
    if (opening->source == FROM_EXAMPLE)
        thr_file_names_move(opening->document, opening->path, NULL);
    return thr_progress_update(progress, _("Loading"), 1, error);
}

static void show_draft(ThrWindow *window, ThrDraft *draft)
{
    ThrProject *project = thr_project_new(g_steal_pointer(&draft->document), draft->file);
    thr_project_mark_saved(project, NULL);
    thr_window_show_project(window, project, draft->digest, draft->path);
}

static void show_document(ThrWindow *window, Opening *opening)
{
    gboolean is_own = opening->source == FROM_FILE;
    ThrProject *project =
        thr_project_new(g_steal_pointer(&opening->document), is_own ? opening->path : NULL);
    if (is_own)
        thr_recent_files_add(opening->path);
    window = thr_window_show_project(window, project, is_own ? opening->digest : NULL, NULL);
    if (opening->source == FROM_EXAMPLE && thr_project_scene(project)->cameras.count > 0)
        thr_workspace_look_through(THR_WORKSPACE(window->workspace), 0);
    thr_playhead_set_playing(thr_live_playhead(window->live), !is_own);
    for (guint i = 0; opening->report && i < thr_report_count(opening->report); i++)
        thr_toast(GTK_WIDGET(window), "%s", thr_report_get(opening->report, i)->message);
}

static void on_recovery_answered(GObject *dialog, const char *answer, ThrWindow *window)
{
    Opening *opening = g_object_get_data(dialog, "opening");
    if (g_str_equal(answer, "discard"))
        thr_draft_discard(opening->draft->path);
    if (g_str_equal(answer, "recover"))
        show_draft(window, opening->draft);
    else if (g_str_equal(answer, "discard"))
        show_document(window, opening);
}

static void offer_draft(ThrWindow *window, Opening *opening)
{
    g_autofree char *name = g_filename_display_basename(opening->path);
    g_autofree char *body =
        g_strdup_printf(_("Throng ended before the last changes to “%s” were saved."), name);
    AdwMessageDialog *dialog =
        thr_question_new(GTK_WIDGET(window), _("Recover Unsaved Work?"), body);
    adw_message_dialog_add_responses(dialog, "discard", _("_Discard"), "recover", _("_Recover"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "recover", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "recover");
    g_object_set_data_full(G_OBJECT(dialog), "opening", g_memdup2(opening, sizeof *opening),
                           opening_free);
    *opening = (Opening){0};
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_recovery_answered), window, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_loaded(gpointer owner, gpointer data, const GError *error)
{
    Opening *opening = data;
    if (g_error_matches(error, THR_ERROR, THR_ERROR_CANCELLED))
        return;
    if (error)
        thr_alert(owner, _("The File Cannot Be Opened"), error->message);
    else if (opening->source == FROM_DRAFT)
        show_draft(owner, opening->draft);
    else if (opening->draft)
        offer_draft(owner, opening);
    else
        show_document(owner, opening);
}

static void start(ThrWindow *window, Source source, const char *path)
{
    static const ThrJobKind loading = {load, on_loaded, opening_free};
    Opening *opening = g_new(Opening, 1);
    *opening = (Opening){
        .source = source, .path = g_canonicalize_filename(path, NULL), .report = thr_report_new()};
    thr_job_start(&window->loading, &loading, window, opening);
}

void thr_window_open(ThrWindow *window, const char *path)
{
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    for (GList *link = gtk_application_get_windows(application); link; link = link->next) {
        ThrProject *project = THR_IS_WINDOW(link->data) ? THR_WINDOW(link->data)->project : NULL;
        if (project && g_strcmp0(thr_project_file(project), path) == 0) {
            gtk_window_present(link->data);
            return;
        }
    }
    start(window, thr_streets_is_map(path) ? FROM_MAP : FROM_FILE, path);
}

static void open_example(ThrWindow *window, const char *path)
{
    start(window, FROM_EXAMPLE, path);
}

static void recover(ThrWindow *window, const char *path)
{
    start(window, FROM_DRAFT, path);
}

static void on_chosen(GtkWidget *window, char **paths)
{
    if (paths)
        thr_window_open(THR_WINDOW(window), paths[0]);
}

static void choose_scene(ThrWindow *window)
{
    g_auto(GStrv) recent = thr_recent_files();
    g_autofree char *folder = recent[0] ? g_path_get_dirname(recent[0]) : NULL;
    ThrFileRequest request = {.action = GTK_FILE_CHOOSER_ACTION_OPEN,
                              .title = _("Open Scene"),
                              .kind = _("Throng scenes"),
                              .suffixes = "throng",
                              .folder = folder};
    thr_choose_files(GTK_WIDGET(window), &request, on_chosen);
}

static void choose_map(ThrWindow *window)
{
    ThrFileRequest request = {.action = GTK_FILE_CHOOSER_ACTION_OPEN,
                              .title = _("Open Street Map"),
                              .kind = _("OpenStreetMap and GeoJSON files"),
                              .suffixes = "osm pbf geojson json xml gz bz2 xz zst"};
    thr_choose_files(GTK_WIDGET(window), &request, on_chosen);
}

static void new_scene(ThrWindow *window)
{
    thr_window_show_project(window, thr_project_new(NULL, NULL), NULL, NULL);
}

static void show_start_page(ThrWindow *window)
{
    gtk_window_present(GTK_WINDOW(thr_window_new(gtk_window_get_application(GTK_WINDOW(window)))));
}

void thr_window_add_opening(ThrWindow *window)
{
    thr_window_add_action(window, "new", new_scene);
    thr_window_add_action(window, "open", choose_scene);
    thr_window_add_action(window, "open-map", choose_map);
    thr_window_add_action(window, "start-page", show_start_page);
    thr_window_add_action_with(window, "open-file", "ay", thr_window_open);
    thr_window_add_action_with(window, "open-example", "ay", open_example);
    thr_window_add_action_with(window, "recover", "ay", recover);
}
