/* Files that are chosen for the scene, or dropped on the window. */
#include "app/editor/shell/window.h"

#include "app/editor/model/imports.h"
#include "app/editor/panels/panels.h"
#include "base/text.h"
#include "sim/streets/streets.h"

static const struct {
    const char *key, *title, *kind, *suffixes;
} requests[] = {
    [THR_IMPORT_CHARACTER] = {.key = "character",
                              .title = N_("Add Character"),
                              .kind = N_("Skinned models"),
                              .suffixes = "glb gltf vrm fbx"},
    [THR_IMPORT_CLIPS] = {.key = "clips",
                          .title = N_("Add Takes"),
                          .kind = N_("Animations"),
                          .suffixes = "bvh glb gltf fbx"},
    [THR_IMPORT_SET] = {.key = "set",
                        .title = N_("Choose Set"),
                        .kind = N_("Models"),
                        .suffixes = "obj glb gltf fbx ply stl dae"},
    [THR_IMPORT_PICTURE] = {.key = "picture",
                            .title = N_("Choose Floor Plan"),
                            .kind = N_("Pictures"),
                            .suffixes = "png jpg jpeg"},
};

static void clear_file(gpointer data)
{
    g_free(((ThrImportFile *)data)->path);
}

static gboolean examine(gpointer data, const ThrProgress *progress, GError **error)
{
    GArray *files = data;
    for (guint i = 0; i < files->len; i++) {
        if (!thr_import_file_examine(&g_array_index(files, ThrImportFile, i), error) ||
            !thr_progress_update(progress, _("Loading"), (i + 1.0) / files->len, error))
            return FALSE;
    }
    return TRUE;
}

static void on_examined(gpointer owner, gpointer data, const GError *error)
{
    ThrWindow *window = owner;
    const GArray *files = data;
    if (error) {
        if (!g_error_matches(error, THR_ERROR, THR_ERROR_CANCELLED))
            thr_alert(owner, _("The File Cannot Be Added"), error->message);
        return;
    }
    g_autofree char *character = thr_characters_page_current(window->characters);
    thr_import_files_add(window->project, (ThrImportFile *)files->data, files->len, character);
    const char *added = thr_project_selection(window->project)[0];
    adw_view_stack_set_visible_child_name(
        ADW_VIEW_STACK(window->pages),
        added && thr_place_within(added, "characters") ? "characters" : "shot");
}

static void import_files(ThrWindow *window, char **paths, ThrImportKind kind)
{
    static const ThrJobKind examining = {examine, on_examined, (GDestroyNotify)g_array_unref};
    GArray *files = g_array_new(FALSE, FALSE, sizeof(ThrImportFile));
    g_array_set_clear_func(files, clear_file);
    for (; *paths; paths++)
        g_array_append_vals(files, &(ThrImportFile){.path = g_strdup(*paths), .kind = kind}, 1);
    thr_job_start(&window->loading, &examining, window, files);
}

static void on_chosen(GtkWidget *window, char **paths)
{
    if (paths)
        import_files(THR_WINDOW(window), paths,
                     GPOINTER_TO_INT(g_object_get_data(G_OBJECT(window), "import-kind")));
}

static void choose(ThrWindow *window, const char *key)
{
    for (guint kind = THR_IMPORT_CHARACTER; kind < G_N_ELEMENTS(requests); kind++) {
        if (!g_str_equal(requests[kind].key, key))
            continue;
        ThrFileRequest request = {.action = GTK_FILE_CHOOSER_ACTION_OPEN,
                                  .title = _(requests[kind].title),
                                  .kind = _(requests[kind].kind),
                                  .suffixes = requests[kind].suffixes,
                                  .several = kind <= THR_IMPORT_CLIPS};
        g_object_set_data(G_OBJECT(window), "import-kind", GINT_TO_POINTER(kind));
        thr_choose_files(GTK_WIDGET(window), &request, on_chosen);
    }
}

static void on_dropped(GtkWidget *widget, char **paths)
{
    ThrWindow *window = THR_WINDOW(widget);
    if (thr_path_has_extension(paths[0], ".throng") || thr_streets_is_map(paths[0])) {
        thr_window_open(window, paths[0]);
        return;
    }
    if (!window->project)
        thr_window_show_project(window, thr_project_new(NULL, NULL), NULL, NULL);
    import_files(window, paths, THR_IMPORT_ANY);
}

void thr_window_add_importing(ThrWindow *window)
{
    thr_window_add_action_with(window, "import", "s", choose);
    thr_accept_files(GTK_WIDGET(window), on_dropped);
}
