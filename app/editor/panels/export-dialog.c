#include "app/editor/panels/export.h"

#include "app/editor/shell/job.h"
#include "app/editor/shell/widgets.h"
#include "app/editor/store/preferences.h"
#include "base/text.h"
#include "motion/export/formats.h"

/* The pause after a change before the size is estimated again. */
#define DEBOUNCE_MILLISECONDS 250

#define THR_TYPE_EXPORT_DIALOG (thr_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(ThrExportDialog, thr_export_dialog, THR, EXPORT_DIALOG, AdwWindow)

struct _ThrExportDialog {
    AdwWindow parent;
    ThrProject *project;
    ThrLive *live;
    ThrExportStart start;
    char *folder;
    GtkWidget *name, *folder_row, *format, *first, *last, *groups_row, *groups, *with_set;
    GtkWidget *split, *start_frame, *key_error, *fbx_metres, *instanced, *camera, *within;
    GtkWidget *reduce, *triangles;
    GtkWidget *estimate, *confirm;
    GHashTable *excluded; /* names of groups */
    guint range[2];       /* the timeline's, as last seen */
    gboolean awaits_tracks;
    guint timer;
    ThrJob *job;
};

G_DEFINE_FINAL_TYPE(ThrExportDialog, thr_export_dialog, ADW_TYPE_WINDOW)

static void stop_estimating(ThrExportDialog *dialog)
{
    g_clear_handle_id(&dialog->timer, g_source_remove);
    thr_job_drop(&dialog->job);
    dialog->awaits_tracks = FALSE;
}

static void dispose(GObject *object)
{
    ThrExportDialog *dialog = THR_EXPORT_DIALOG(object);
    G_OBJECT_CLASS(thr_export_dialog_parent_class)->dispose(object);
    stop_estimating(dialog);
    g_clear_object(&dialog->project);
    g_clear_object(&dialog->live);
    g_clear_pointer(&dialog->folder, g_free);
    g_clear_pointer(&dialog->excluded, g_hash_table_unref);
}

static guint number_in(GtkWidget *spin)
{
    return gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(spin));
}

static gboolean is_on(GtkWidget *toggle)
{
    return gtk_widget_is_sensitive(toggle) && gtk_switch_get_active(GTK_SWITCH(toggle));
}

static const ThrExportFormat *format_of(ThrExportDialog *dialog)
{
    return &thr_export_formats[adw_combo_row_get_selected(ADW_COMBO_ROW(dialog->format))];
}

static char *path_of(ThrExportDialog *dialog)
{
    const char *name = gtk_editable_get_text(GTK_EDITABLE(dialog->name));
    const char *extension = format_of(dialog)->extension;
    g_autofree char *file =
        g_strconcat(name, thr_path_has_extension(name, extension) ? NULL : extension, NULL);
    return g_canonicalize_filename(file, dialog->folder);
}

/* NULL when that is all of them. */
static GStrv chosen_groups(ThrExportDialog *dialog)
{
    const ThrScene *scene = thr_project_scene(dialog->project);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < scene->groups.count; i++) {
        if (!g_hash_table_contains(dialog->excluded, scene->groups.items[i].name))
            g_strv_builder_add(builder, scene->groups.items[i].name);
    }
    g_auto(GStrv) names = g_strv_builder_end(builder);
    return g_strv_length(names) == scene->groups.count ? NULL : g_steal_pointer(&names);
}

static ThrExportRequest *make_request(ThrExportDialog *dialog)
{
    ThrExportRequest *request = thr_export_request_new(dialog->project, dialog->live);
    request->path = path_of(dialog);
    request->groups = chosen_groups(dialog);
    request->bake.first_frame = MIN(number_in(dialog->first), number_in(dialog->last));
    request->bake.last_frame = MAX(number_in(dialog->first), number_in(dialog->last));
    request->bake.options = (ThrExportOptions){
        .start_frame = number_in(dialog->start_frame),
        .key_error = (float)(gtk_spin_button_get_value(GTK_SPIN_BUTTON(dialog->key_error)) / 1000),
        .fbx_metres = is_on(dialog->fbx_metres),
        .instanced = is_on(dialog->instanced),
        .with_set = is_on(dialog->with_set),
        .split = is_on(dialog->split),
        .triangles = is_on(dialog->reduce) ? number_in(dialog->triangles) : 0,
    };
    guint camera = adw_combo_row_get_selected(ADW_COMBO_ROW(dialog->camera)) - 1;
    if (camera < request->scene->cameras.count) {
        request->near_camera = g_strdup(request->scene->cameras.items[camera].name);
        request->bake.near_metres = (float)number_in(dialog->within);
    }
    return request;
}

static void show_status(ThrExportDialog *dialog, const char *text, gboolean is_bad)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    gtk_label_set_text(GTK_LABEL(dialog->estimate), valid);
    (is_bad ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(dialog->estimate, "error");
}

static void show_estimate(gpointer owner, gpointer data, const GError *error)
{
    const ThrExportEstimate *estimate = &((ThrExportRequest *)data)->estimate;
    g_autofree char *size = g_format_size(estimate->bytes);
    g_autofree char *text =
        estimate->too_big ? g_strdup_printf(_("About %s, which is too much for this format"), size)
                          : g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u agent, about %s",
                                                        "%u agents, about %s", estimate->agents),
                                            estimate->agents, size);
    show_status(owner, error ? error->message : text, error || estimate->too_big);
}

static void start_estimating(gpointer data)
{
    static const ThrJobKind estimating = {thr_export_request_estimate, show_estimate,
                                          thr_export_request_free};
    ThrExportDialog *dialog = data;
    dialog->timer = 0;
    /* Simulating twice at once would only slow both. */
    dialog->awaits_tracks = !thr_live_finished_tracks(dialog->live) &&
                            thr_live_progress(dialog->live)->phase < THR_SIM_RUN_DONE;
    if (!dialog->awaits_tracks)
        thr_job_start(&dialog->job, &estimating, dialog, make_request(dialog));
}

static void on_live_changed(ThrExportDialog *dialog)
{
    if (dialog->awaits_tracks)
        start_estimating(dialog);
}

static gboolean check_complete(ThrExportDialog *dialog)
{
    g_auto(GStrv) groups = chosen_groups(dialog);
    gboolean named = gtk_entry_get_text_length(GTK_ENTRY(dialog->name)) > 0;
    gtk_widget_set_sensitive(dialog->confirm, named && (!groups || groups[0]));
    guint count = thr_project_scene(dialog->project)->groups.count;
    g_autofree char *some =
        g_strdup_printf(_("%u of %u"), groups ? g_strv_length(groups) : 0, count);
    adw_expander_row_set_subtitle(ADW_EXPANDER_ROW(dialog->groups_row), groups ? some : _("All"));
    return !groups || groups[0];
}

static GtkWidget *row_of(GtkWidget *widget)
{
    return gtk_widget_get_ancestor(widget, GTK_TYPE_LIST_BOX_ROW);
}

static void on_setting_changed(ThrExportDialog *dialog)
{
    if (!gtk_widget_get_visible(GTK_WIDGET(dialog)))
        return;
    const ThrExportFormat *format = format_of(dialog);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(dialog->format), _(format->purpose));
    gtk_widget_set_sensitive(row_of(dialog->fbx_metres), format->uses_fbx_unit);
    gtk_widget_set_sensitive(row_of(dialog->instanced), format->is_usd);
    gtk_widget_set_sensitive(row_of(dialog->triangles), is_on(dialog->reduce));
    gtk_widget_set_sensitive(row_of(dialog->split), format->writer != NULL);
    gtk_widget_set_sensitive(row_of(dialog->within),
                             adw_combo_row_get_selected(ADW_COMBO_ROW(dialog->camera)) > 0);
    stop_estimating(dialog);
    gboolean anyone = check_complete(dialog);
    show_status(dialog, anyone ? _("Estimating the size…") : _("Choose at least one group"),
                !anyone);
    if (anyone)
        dialog->timer = g_timeout_add_once(DEBOUNCE_MILLISECONDS, start_estimating, dialog);
}

static void on_name_changed(ThrExportDialog *dialog)
{
    const char *name = gtk_editable_get_text(GTK_EDITABLE(dialog->name));
    const ThrExportFormat *format = thr_export_format(name);
    if (format)
        adw_combo_row_set_selected(ADW_COMBO_ROW(dialog->format), format - thr_export_formats);
    check_complete(dialog);
}

static void on_group_toggled(GtkCheckButton *check, ThrExportDialog *dialog)
{
    const char *name = gtk_label_get_text(GTK_LABEL(gtk_check_button_get_child(check)));
    if (gtk_check_button_get_active(check))
        g_hash_table_remove(dialog->excluded, name);
    else
        g_hash_table_add(dialog->excluded, g_strdup(name));
    on_setting_changed(dialog);
}

static void set_folder(ThrExportDialog *dialog, const char *folder)
{
    g_free(dialog->folder);
    dialog->folder = g_strdup(folder);
    g_autofree char *shown = thr_path_for_display(folder);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(dialog->folder_row), shown);
}

static void on_folder_chosen(GtkWidget *dialog, char **paths)
{
    if (paths)
        set_folder(THR_EXPORT_DIALOG(dialog), paths[0]);
}

static void choose_folder(ThrExportDialog *dialog)
{
    ThrFileRequest chooser = {GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Export to Folder"),
                              .folder = dialog->folder};
    thr_choose_files(GTK_WIDGET(dialog), &chooser, on_folder_chosen);
}

/* The frames are the timeline's range, or what was typed here since that last changed. */
static void fit_frames(ThrExportDialog *dialog, guint frame_count)
{
    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(dialog->live));
    gtk_spin_button_set_range(GTK_SPIN_BUTTON(dialog->first), 0, frame_count - 1);
    gtk_spin_button_set_range(GTK_SPIN_BUTTON(dialog->last), 0, frame_count - 1);
    if (play->first == dialog->range[0] && play->last == dialog->range[1])
        return;
    dialog->range[0] = play->first;
    dialog->range[1] = play->last;
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(dialog->first), play->first);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(dialog->last), play->last);
}

/* The scene may have changed since the dialog was last shown. */
static void on_show(ThrExportDialog *dialog)
{
    const ThrScene *scene = thr_project_scene(dialog->project);
    fit_frames(dialog, scene->frame_count);
    thr_box_empty(dialog->groups);
    for (guint i = 0; i < scene->groups.count; i++) {
        const char *name = scene->groups.items[i].name;
        GtkWidget *check =
            g_object_new(GTK_TYPE_CHECK_BUTTON, "child", thr_label_new(name, NULL), "active",
                         !g_hash_table_contains(dialog->excluded, name), NULL);
        g_signal_connect(check, "toggled", G_CALLBACK(on_group_toggled), dialog);
        gtk_box_append(GTK_BOX(dialog->groups), check);
    }
    guint camera = adw_combo_row_get_selected(ADW_COMBO_ROW(dialog->camera));
    g_autoptr(GtkStringList) cameras = gtk_string_list_new((const char *[]){_("None"), NULL});
    for (guint i = 0; i < scene->cameras.count; i++)
        gtk_string_list_append(cameras, scene->cameras.items[i].name);
    g_object_set(dialog->camera, "model", cameras, "selected",
                 camera <= scene->cameras.count ? camera : 0, NULL);
    on_setting_changed(dialog);
    gtk_widget_grab_focus(dialog->name);
}

static void export_now(ThrExportDialog *dialog)
{
    thr_preference_set("format", format_of(dialog)->extension);
    ThrExportRequest *request = make_request(dialog);
    gtk_widget_hide(GTK_WIDGET(dialog));
    dialog->start(gtk_window_get_transient_for(GTK_WINDOW(dialog)), request);
}

static void on_confirm(ThrExportDialog *dialog)
{
    /* A number that is still being typed counts once its entry has been left. */
    gtk_window_set_focus(GTK_WINDOW(dialog), NULL);
    g_autofree char *chosen = path_of(dialog);
    g_autofree char *path =
        thr_export_last_file(chosen, &(ThrExportOptions){.split = is_on(dialog->split)});
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        export_now(dialog);
        return;
    }
    AdwMessageDialog *question = thr_replace_question_new(GTK_WIDGET(dialog), path);
    g_signal_connect_object(question, "response::replace", G_CALLBACK(export_now), dialog,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gtk_window_present(GTK_WINDOW(question));
}

static void thr_export_dialog_class_init(ThrExportDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget, "/org/throng/Editor/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, name);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, folder_row);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, format);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, first);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, last);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, groups_row);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, groups);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, with_set);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, split);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, start_frame);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, key_error);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, fbx_metres);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, instanced);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, reduce);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, triangles);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, camera);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, within);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, estimate);
    gtk_widget_class_bind_template_child(widget, ThrExportDialog, confirm);
    gtk_widget_class_bind_template_callback(widget, on_show);
    gtk_widget_class_bind_template_callback(widget, on_confirm);
    gtk_widget_class_bind_template_callback(widget, on_name_changed);
    gtk_widget_class_bind_template_callback(widget, on_setting_changed);
    gtk_widget_class_bind_template_callback(widget, choose_folder);
    gtk_widget_class_bind_template_callback(widget, stop_estimating);
}

static void thr_export_dialog_init(ThrExportDialog *dialog)
{
    dialog->excluded = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    gtk_widget_init_template(GTK_WIDGET(dialog));
    g_autofree char *usual = thr_preference_get("format", "");
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    guint selected = 0;
    for (guint i = 0; i < thr_export_format_count; i++) {
        const ThrExportFormat *format = &thr_export_formats[i];
        gtk_string_list_take(labels, g_strdup_printf("%s (%s)", format->name, format->extension));
        selected = g_str_equal(usual, format->extension) ? i : selected;
    }
    g_object_set(dialog->format, "model", labels, "selected", selected, NULL);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(dialog->key_error),
                              round(THR_DEFAULT_KEY_ERROR * 1e6) / 1000);
}

GtkWindow *thr_export_dialog_new(GtkWindow *parent, ThrProject *project, ThrLive *live,
                                 ThrExportStart start)
{
    ThrExportDialog *dialog = g_object_new(THR_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    dialog->project = g_object_ref(project);
    dialog->live = g_object_ref(live);
    dialog->start = start;
    const ThrScene *scene = thr_project_scene(project);
    g_autofree char *name = thr_project_file(project)
                                ? g_filename_display_basename(scene->file)
                                : g_strdelimit(g_strdup(scene->name), "/", '-');
    if (thr_path_has_extension(name, ".throng"))
        *strrchr(name, '.') = '\0';
    gtk_editable_set_text(GTK_EDITABLE(dialog->name), name);
    set_folder(dialog, scene->folder);
    g_signal_connect_object(live, "changed", G_CALLBACK(on_live_changed), dialog,
                            G_CONNECT_SWAPPED);
    return GTK_WINDOW(dialog);
}
