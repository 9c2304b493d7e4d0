#include "app/editor/panels/panels.h"

#include "app/editor/shell/job.h"
#include "app/editor/store/drafts.h"
#include "app/editor/store/preferences.h"
#include "app/program/program.h"
#include "sim/scene/document.h"

#define PICTURE_WIDTH 224 /* pixels */
#define PICTURE_HEIGHT 126
#define RECENT_SHOWN 5

#define THR_TYPE_START_PAGE (thr_start_page_get_type())
G_DECLARE_FINAL_TYPE(ThrStartPage, thr_start_page, THR, START_PAGE, AdwBin)

struct _ThrStartPage {
    AdwBin parent;
    GtkWidget *drafts, *recent, *examples;
    ThrJob *job;
};

G_DEFINE_FINAL_TYPE(ThrStartPage, thr_start_page, ADW_TYPE_BIN)

typedef struct {
    char *path, *name;
    GdkTexture *picture; /* or NULL */
} Example;

/* Filled in the background, since a recent file may be on a slow server. */
typedef struct {
    GPtrArray *drafts, *recent, *examples;
} DiskScan;

static void dispose(GObject *object)
{
    thr_job_drop(&THR_START_PAGE(object)->job);
    G_OBJECT_CLASS(thr_start_page_parent_class)->dispose(object);
}

static void thr_start_page_class_init(ThrStartPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void thr_start_page_init(ThrStartPage *page)
{
    gtk_widget_add_css_class(GTK_WIDGET(page), "start-page");
}

static void example_free(gpointer data)
{
    Example *example = data;
    g_free(example->path);
    g_free(example->name);
    g_clear_object(&example->picture);
    g_free(example);
}

static void scan_free(gpointer data)
{
    DiskScan *scan = data;
    g_ptr_array_unref(scan->drafts);
    g_ptr_array_unref(scan->recent);
    g_ptr_array_unref(scan->examples);
    g_free(scan);
}

static Example *read_example(const char *folder, const char *file)
{
    g_autofree char *stem = g_strndup(file, strlen(file) - strlen(".throng"));
    g_autofree char *picture = g_strconcat(folder, "/pictures/", stem, ".jpg", NULL);
    Example *example = g_new(Example, 1);
    example->path = g_canonicalize_filename(file, folder);
    g_autoptr(cJSON) document = thr_document_load(example->path, NULL, NULL);
    const char *name = cJSON_GetStringValue(thr_place_find(document, "name"));
    example->name = g_utf8_make_valid(name ? name : stem, -1);
    g_autoptr(GdkPixbuf) pixels = gdk_pixbuf_new_from_file(picture, NULL);
    example->picture = pixels ? gdk_texture_new_for_pixbuf(pixels) : NULL;
    return example;
}

static int compare_examples(gconstpointer one, gconstpointer other)
{
    return g_utf8_collate((*(Example *const *)one)->name, (*(Example *const *)other)->name);
}

static gboolean scan_disk(gpointer data, G_GNUC_UNUSED const ThrProgress *progress,
                          G_GNUC_UNUSED GError **error)
{
    DiskScan *scan = data;
    *scan = (DiskScan){thr_drafts_find(), g_ptr_array_new_with_free_func(g_free),
                       g_ptr_array_new_with_free_func(example_free)};
    g_auto(GStrv) recent = thr_recent_files();
    for (char **path = recent; *path && scan->recent->len < RECENT_SHOWN; path++) {
        if (g_file_test(*path, G_FILE_TEST_IS_REGULAR))
            g_ptr_array_add(scan->recent, g_strdup(*path));
    }
    g_autofree char *folder = thr_program_data("examples");
    g_autoptr(GDir) listing = folder ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *file; listing && (file = g_dir_read_name(listing));) {
        if (g_str_has_suffix(file, ".throng"))
            g_ptr_array_add(scan->examples, read_example(folder, file));
    }
    g_ptr_array_sort(scan->examples, compare_examples);
    return TRUE;
}

static GtkWidget *with_path_action(GtkWidget *widget, const char *action, const char *path)
{
    gtk_actionable_set_action_target(GTK_ACTIONABLE(widget), "^ay", path);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(widget), action);
    return widget;
}

static GtkWidget *example_card(const Example *example)
{
    GtkWidget *picture = g_object_new(GTK_TYPE_PICTURE, "paintable", example->picture,
                                      "content-fit", GTK_CONTENT_FIT_COVER, NULL);
    /* An overlay is as large as its child, whatever size the picture has. */
    GtkWidget *placeholder =
        g_object_new(GTK_TYPE_IMAGE, "icon-name", "thr-item-group-symbolic", "pixel-size", 48,
                     "width-request", PICTURE_WIDTH, "height-request", PICTURE_HEIGHT, NULL);
    GtkWidget *frame =
        g_object_new(GTK_TYPE_OVERLAY, "child", thr_styled(placeholder, "dim-label"), NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(frame), picture);
    GtkWidget *name = thr_label_new(example->name, "heading");
    gtk_label_set_max_width_chars(GTK_LABEL(name), 1);
    GtkWidget *content = thr_box_new(GTK_ORIENTATION_VERTICAL, 0, frame, name, NULL);
    GtkWidget *card =
        g_object_new(GTK_TYPE_BUTTON, "child", content, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    thr_labelled(thr_styled(card, "card example"), example->name);
    return g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "focusable", FALSE, "child",
                        with_path_action(card, "win.open-example", example->path), NULL);
}

static void on_discard_answered(GtkWidget *row, const char *answer)
{
    if (!g_str_equal(answer, "discard"))
        return;
    thr_draft_discard(g_object_get_data(G_OBJECT(row), "path"));
    GtkWidget *list = gtk_widget_get_parent(row);
    gtk_list_box_remove(GTK_LIST_BOX(list), row);
    gtk_widget_set_visible(gtk_widget_get_parent(list), gtk_widget_get_first_child(list) != NULL);
}

static void on_discard(GtkWidget *row)
{
    AdwMessageDialog *dialog =
        thr_question_new(row, _("Discard Unsaved Work?"), _("It cannot be recovered afterwards."));
    adw_message_dialog_add_response(dialog, "discard", _("_Discard"));
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_discard_answered), row,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static GtkWidget *draft_row(const ThrDraft *draft, GtkWidget **recover)
{
    g_autofree char *name = draft->file ? g_filename_display_basename(draft->file) : NULL;
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(draft->time);
    g_autofree char *when = g_date_time_format(time, "%x %R");
    GtkWidget *row = thr_action_row_new(name ? name : _("Untitled"), when);
    GtkWidget *discard = thr_icon_button_new("user-trash-symbolic", _("Discard"));
    *recover = g_object_new(GTK_TYPE_BUTTON, "label", _("_Recover"), "use-underline", TRUE,
                            "valign", GTK_ALIGN_CENTER, NULL);
    with_path_action(thr_styled(*recover, "suggested-action"), "win.recover", draft->path);
    g_object_set_data_full(G_OBJECT(row), "path", g_strdup(draft->path), g_free);
    g_signal_connect_swapped(discard, "clicked", G_CALLBACK(on_discard), row);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), discard);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), *recover);
    return row;
}

static GtkWidget *recent_row(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *where = thr_path_for_display(folder);
    GtkWidget *row = thr_action_row_new(name, where);
    g_object_set(row, "activatable", TRUE, "subtitle-lines", 1, NULL);
    return with_path_action(row, "win.open-file", path);
}

static void show_scan(gpointer owner, gpointer data, G_GNUC_UNUSED const GError *error)
{
    ThrStartPage *page = owner;
    const DiskScan *scan = data;
    gtk_widget_set_visible(gtk_widget_get_parent(page->drafts), scan->drafts->len > 0);
    gtk_widget_set_visible(gtk_widget_get_parent(page->recent), scan->recent->len > 0);
    gtk_widget_set_visible(gtk_widget_get_parent(page->examples), scan->examples->len > 0);
    for (guint i = 0; i < scan->drafts->len; i++) {
        GtkWidget *recover = NULL;
        gtk_list_box_append(GTK_LIST_BOX(page->drafts),
                            draft_row(scan->drafts->pdata[i], &recover));
        if (i == 0 && gtk_widget_get_mapped(GTK_WIDGET(page)))
            gtk_widget_grab_focus(recover);
    }
    for (guint i = 0; i < scan->recent->len; i++)
        gtk_list_box_append(GTK_LIST_BOX(page->recent), recent_row(scan->recent->pdata[i]));
    for (guint i = 0; i < scan->examples->len; i++)
        gtk_flow_box_append(GTK_FLOW_BOX(page->examples), example_card(scan->examples->pdata[i]));
}

static GtkWidget *section_new(const char *title, GtkWidget *content)
{
    GtkWidget *section =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 10, thr_label_new(title, "heading"), content, NULL);
    gtk_widget_hide(section);
    return section;
}

static GtkWidget *list_new(void)
{
    return thr_styled(g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL),
                      "boxed-list");
}

static GtkWidget *big_button_new(const char *label, const char *action, const char *classes)
{
    return thr_styled(g_object_new(GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE,
                                   "action-name", action, NULL),
                      classes);
}

static GtkWidget *welcome_new(ThrStartPage *page)
{
    GtkWidget *logo =
        g_object_new(GTK_TYPE_IMAGE, "icon-name", "org.throng.Editor", "pixel-size", 72, NULL);
    GtkWidget *words =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 0, thr_label_new("Throng", "title-1"),
                    thr_paragraph_new(_("Draw a path, and a crowd walks it"), "dim-label"), NULL);
    g_object_set(words, "valign", GTK_ALIGN_CENTER, "hexpand", TRUE, NULL);
    GtkWidget *buttons =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 8,
                    big_button_new(_("_New Scene"), "win.new", "pill suggested-action"),
                    big_button_new(_("_Open…"), "win.open", "pill"),
                    big_button_new(_("From a Street _Map…"), "win.open-map", "pill"), NULL);
    GtkWidget *column = thr_box_new(GTK_ORIENTATION_VERTICAL, 22,
                                    thr_box_new(GTK_ORIENTATION_HORIZONTAL, 14, logo, words, NULL),
                                    section_new(_("Unsaved Work"), page->drafts), buttons,
                                    section_new(_("Recent"), page->recent), NULL);
    g_object_set(column, "width-request", 330, "hexpand", FALSE, NULL);
    return column;
}

GtkWidget *thr_start_page_new(void)
{
    static const ThrJobKind scanning = {scan_disk, show_scan, scan_free};
    ThrStartPage *page = g_object_new(THR_TYPE_START_PAGE, NULL);
    page->drafts = list_new();
    page->recent = list_new();
    page->examples =
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                     "max-children-per-line", 3, "row-spacing", 14, "column-spacing", 14, NULL);
    GtkWidget *examples = section_new(_("Examples"), page->examples);
    gtk_widget_set_hexpand(examples, TRUE);
    GtkWidget *columns =
        thr_box_new(GTK_ORIENTATION_HORIZONTAL, 48, welcome_new(page), examples, NULL);
    GtkWidget *clamp =
        g_object_new(ADW_TYPE_CLAMP, "maximum-size", 1150, "tightening-threshold", 1150, "valign",
                     GTK_ALIGN_CENTER, "child", thr_styled(columns, "columns"), NULL);
    adw_bin_set_child(ADW_BIN(page), thr_scroller_new(clamp));
    thr_job_start(&page->job, &scanning, page, g_new0(DiskScan, 1));
    return GTK_WIDGET(page);
}
