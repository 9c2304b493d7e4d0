#include "app/editor/panels/panels.h"

#include "app/editor/model/items.h"

#define MAX_LISTED 50

#define THR_TYPE_PROBLEMS (thr_problems_get_type())
G_DECLARE_FINAL_TYPE(ThrProblems, thr_problems, THR, PROBLEMS, GtkBox)

struct _ThrProblems {
    GtkBox parent;
    ThrProject *project;
    GtkWidget *title, *list;
    char *shown;
    guint refresh;
};

G_DEFINE_FINAL_TYPE(ThrProblems, thr_problems, GTK_TYPE_BOX)

static void dispose(GObject *object)
{
    ThrProblems *problems = THR_PROBLEMS(object);
    g_clear_handle_id(&problems->refresh, g_source_remove);
    g_clear_object(&problems->project);
    g_clear_pointer(&problems->shown, g_free);
    G_OBJECT_CLASS(thr_problems_parent_class)->dispose(object);
}

static void thr_problems_class_init(ThrProblemsClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void thr_problems_init(ThrProblems *problems)
{
    gtk_widget_add_css_class(GTK_WIDGET(problems), "problems");
}

/* The item to select for a problem, or NULL when it lies in the shot's own settings. */
static char *failing_item_of(const char *place)
{
    if (thr_place_within(place, "editor.backdrop"))
        return g_strdup("editor.backdrop");
    g_autofree char *top = thr_place_top(place);
    gboolean is_item = thr_place_index(top) >= 0 || g_str_equal(top, "ground");
    return is_item && thr_place_record(top) ? g_steal_pointer(&top) : NULL;
}

/* Such as "Crowd 1 › From". */
static char *place_in_words(ThrProject *project, const char *place)
{
    g_autofree char *failing_item = failing_item_of(place);
    g_autofree char *item =
        failing_item ? thr_items_title(project, failing_item) : g_strdup(_("Shot"));
    if (!*place || g_strcmp0(place, failing_item) == 0)
        return g_steal_pointer(&item);
    const ThrField *field = thr_place_field(place);
    const char *dot = strrchr(place, '.');
    return g_strconcat(item, " › ", field ? _(field->label) : dot ? dot + 1 : place, NULL);
}

/* Shortens paths to fit the column; the tooltip has the full message. */
static char *without_folders(const char *message)
{
    g_autoptr(GRegex) folders = g_regex_new("(?<![^\\s\"])/(?:[^\\s/]+/)+", 0, 0, NULL);
    return g_regex_replace_literal(folders, message, -1, 0, "…/", 0, NULL);
}

GtkWidget *thr_problem_line_new(ThrProject *project, const ThrReportEntry *entry)
{
    static const char *const styles[][2] = {
        [THR_NOTE] = {"dialog-information-symbolic", "dim-label"},
        [THR_WARNING] = {"dialog-warning-symbolic", "warning"},
        [THR_FAILURE] = {"dialog-error-symbolic", "error"},
    };
    GtkWidget *icon = gtk_image_new_from_icon_name(styles[entry->severity][0]);
    gtk_widget_set_valign(thr_styled(icon, styles[entry->severity][1]), GTK_ALIGN_START);
    g_autofree char *raw_where = place_in_words(project, entry->place);
    g_autofree char *where = g_utf8_make_valid(raw_where, -1);
    g_autofree char *message = g_utf8_make_valid(entry->message, -1);
    g_autofree char *brief = without_folders(message);
    GtkWidget *words =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 1, thr_label_new(where, "caption-heading"),
                    thr_paragraph_new(brief, "caption"), NULL);
    g_object_set(words, "hexpand", TRUE, "tooltip-text", message, NULL);
    return thr_box_new(GTK_ORIENTATION_HORIZONTAL, 8, icon, words, NULL);
}

static void list_severity(ThrProblems *problems, ThrSeverity severity, guint *listed)
{
    ThrReport *report = thr_project_problems(problems->project);
    for (guint i = 0; i < thr_report_count(report) && *listed < MAX_LISTED; i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (entry->severity != severity)
            continue;
        GtkWidget *line = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                                       thr_problem_line_new(problems->project, entry), NULL);
        g_object_set_data_full(G_OBJECT(line), "failing_item", failing_item_of(entry->place),
                               g_free);
        g_object_set_data_full(G_OBJECT(line), "number", g_strdup_printf("%u", i), g_free);
        gtk_list_box_append(GTK_LIST_BOX(problems->list), line);
        ++*listed;
    }
}

static void refresh(gpointer data)
{
    ThrProblems *problems = data;
    ThrReport *report = thr_project_problems(problems->project);
    g_autoptr(GString) all = g_string_new(NULL);
    guint count = 0;
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        g_autofree char *where =
            i < MAX_LISTED ? place_in_words(problems->project, entry->place) : NULL;
        g_string_append_printf(all, "%s %s %s\n", entry->place, where ? where : "", entry->message);
        count += entry->severity != THR_NOTE;
    }
    if (g_strcmp0(all->str, problems->shown) == 0)
        return;
    g_free(problems->shown);
    problems->shown = g_strdup(all->str);
    thr_box_empty(problems->list);
    guint listed = 0;
    for (int severity = THR_FAILURE; severity >= THR_NOTE; severity--)
        list_severity(problems, severity, &listed);
    g_autofree char *title =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u Problem", "%u Problems", count), count);
    gtk_label_set_text(GTK_LABEL(problems->title), count > 0 ? title : _("Notes"));
    gtk_widget_set_visible(GTK_WIDGET(problems), listed > 0);
}

static void refresh_soon(ThrProblems *problems)
{
    thr_idle_once(&problems->refresh, refresh, problems);
}

static void on_activated(ThrProblems *problems, GtkListBoxRow *line)
{
    const char *failing_item = g_object_get_data(G_OBJECT(line), "failing_item");
    thr_project_select(problems->project, failing_item, THR_SELECT_ONLY);
    gtk_widget_activate_action(GTK_WIDGET(problems), "win.visit-problem", "s",
                               g_object_get_data(G_OBJECT(line), "number"));
}

GtkWidget *thr_problems_new(ThrProject *project)
{
    ThrProblems *problems = g_object_new(THR_TYPE_PROBLEMS, "orientation", GTK_ORIENTATION_VERTICAL,
                                         "vexpand", FALSE, NULL);
    problems->project = g_object_ref(project);
    problems->title = thr_label_new("", "heading");
    problems->list = thr_styled(gtk_list_box_new(), "navigation-sidebar");
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(problems->list), GTK_SELECTION_NONE);
    GtkWidget *scroller = thr_scroller_new(problems->list);
    g_object_set(scroller, "min-content-height", 150, NULL);
    GtkWidget *expander = g_object_new(GTK_TYPE_EXPANDER, "label-widget", problems->title, "child",
                                       scroller, "expanded", TRUE, NULL);
    gtk_box_append(GTK_BOX(problems), expander);
    g_signal_connect_swapped(problems->list, "row-activated", G_CALLBACK(on_activated), problems);
    g_signal_connect_object(project, "problems-changed", G_CALLBACK(refresh_soon), problems,
                            G_CONNECT_SWAPPED);
    refresh(problems);
    return GTK_WIDGET(problems);
}
