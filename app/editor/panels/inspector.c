#include "app/editor/panels/panels.h"

#include "app/editor/form/form.h"
#include "app/editor/model/items.h"

#define THR_TYPE_INSPECTOR (thr_inspector_get_type())
G_DECLARE_FINAL_TYPE(ThrInspector, thr_inspector, THR, INSPECTOR, GtkBox)

struct _ThrInspector {
    GtkBox parent;
    ThrProject *project;
    ThrLive *live;
    GtkWidget *icon, *title, *buttons, *body, *form;
    char *shown;
    guint refresh;
};

G_DEFINE_FINAL_TYPE(ThrInspector, thr_inspector, GTK_TYPE_BOX)

static void dispose(GObject *object)
{
    ThrInspector *inspector = THR_INSPECTOR(object);
    g_clear_handle_id(&inspector->refresh, g_source_remove);
    g_clear_object(&inspector->project);
    g_clear_object(&inspector->live);
    g_clear_pointer(&inspector->shown, g_free);
    G_OBJECT_CLASS(thr_inspector_parent_class)->dispose(object);
}

static void thr_inspector_class_init(ThrInspectorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void thr_inspector_init(ThrInspector *inspector)
{
    gtk_widget_add_css_class(GTK_WIDGET(inspector), "inspector");
}

static const ThrRecord *kind_of(const char *place)
{
    return thr_place_is_agent(place, NULL, NULL) ? NULL : thr_place_record(place);
}

static gboolean are_of_one_kind(const char *const *places)
{
    for (guint i = 1; places[i]; i++) {
        if (kind_of(places[i]) != kind_of(places[0]))
            return FALSE;
    }
    return TRUE;
}

static GtkWidget *action_button_new(const char *label, const char *action, const char *classes)
{
    return thr_styled(g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, NULL),
                      classes);
}

static GtkWidget *first_steps_new(void)
{
    const char *steps[] = {
        _("Press P, and draw a path on the ground."),
        _("Add a crowd on it. Space plays and pauses."),
        _("Choose Export for a glTF or FBX file."),
    };
    GtkWidget *card = thr_box_new(GTK_ORIENTATION_VERTICAL, 8,
                                  thr_label_new(_("Your First Crowd"), "heading"), NULL);
    for (guint i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autofree char *number = g_strdup_printf("%u", i + 1);
        GtkWidget *badge = thr_styled(gtk_label_new(number), "badge");
        GtkWidget *words = thr_paragraph_new(steps[i], NULL);
        gtk_widget_set_valign(badge, GTK_ALIGN_START);
        gtk_widget_set_hexpand(words, TRUE);
        gtk_box_append(GTK_BOX(card),
                       thr_box_new(GTK_ORIENTATION_HORIZONTAL, 8, badge, words, NULL));
    }
    return thr_styled(card, "card padded");
}

/* A widget for the usual next action on the item, or NULL. */
static GtkWidget *offer_for(ThrInspector *inspector, const char *place)
{
    if (!*place)
        return thr_project_get(inspector->project, "groups") ? NULL : first_steps_new();
    if (thr_place_is_agent(place, NULL, NULL))
        return thr_agent_details_new(inspector->project, inspector->live, place);
    if (thr_place_field(place) == thr_place_field("groups[0].agents")) {
        g_autofree char *group = thr_place_top(place);
        g_autofree char *agent = thr_place_of_agent(thr_place_index(group), thr_place_index(place));
        return thr_agent_details_new(inspector->project, inspector->live, agent);
    }
    if (strchr(place, '.'))
        return NULL;
    if (thr_place_within(place, "paths") || thr_place_within(place, "areas"))
        return action_button_new(_("Add Crowd"), "win.add-crowd", NULL);
    if (thr_place_within(place, "seating")) {
        GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
        gtk_box_set_homogeneous(GTK_BOX(buttons), TRUE);
        gtk_box_append(GTK_BOX(buttons), action_button_new(_("Add Crowd"), "win.add-crowd", NULL));
        if (thr_place_find(thr_project_get(inspector->project, place), "front"))
            gtk_box_append(GTK_BOX(buttons), action_button_new(_("Reverse"), "win.reverse", NULL));
        return buttons;
    }
    if (thr_place_within(place, "escalators"))
        return action_button_new(_("Reverse"), "win.reverse", NULL);
    if (thr_place_within(place, "cameras"))
        return action_button_new(_("Look Through"), "win.visit", NULL);
    if (thr_place_within(place, "characters"))
        return action_button_new(_("Show Clips"), "win.visit", NULL);
    return NULL;
}

static char *title_of(ThrProject *project, const char *const *places)
{
    guint count = g_strv_length((char **)places);
    if (count > 1)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u Item", "%u Items", count), count);
    if (!kind_of(places[0]))
        return thr_items_title(project, places[0]);
    return g_strdup(*places[0] ? _(kind_of(places[0])->label) : _("Shot"));
}

static void build(ThrInspector *inspector, const char *const *places)
{
    GtkBox *body = GTK_BOX(inspector->body);
    gboolean uniform = are_of_one_kind(places);
    gtk_image_set_from_icon_name(GTK_IMAGE(inspector->icon), uniform ? thr_icon_of_place(places[0])
                                                                     : "edit-select-all-symbolic");
    gtk_widget_set_visible(inspector->buttons, *places[0] != '\0');
    thr_box_empty(inspector->body);
    GtkWidget *offer = places[1] ? NULL : offer_for(inspector, places[0]);
    if (offer)
        gtk_box_append(body, offer);
    if (thr_place_is_agent(places[0], NULL, NULL) && uniform)
        gtk_box_append(body, thr_label_new(_("Edits"), "heading"));
    inspector->form = uniform ? thr_form_new(inspector->project, places)
                              : thr_paragraph_new(_("Select items of one kind to change them "
                                                    "together."),
                                                  "dim-label");
    gtk_box_append(body, inspector->form);
}

static void refresh(gpointer data)
{
    static const char *const shot[] = {"", NULL};
    ThrInspector *inspector = data;
    const char *const *selection = thr_project_selection(inspector->project);
    const char *const *places = selection[0] ? selection : shot;
    g_autofree char *title = title_of(inspector->project, places);
    gtk_label_set_text(GTK_LABEL(inspector->title), title);
    gboolean is_bare = !selection[0] && !thr_project_get(inspector->project, "groups");
    g_autofree char *wanted = is_bare ? g_strdup("bare") : g_strjoinv(" ", (char **)places);
    if (g_strcmp0(wanted, inspector->shown) == 0)
        return;
    g_free(inspector->shown);
    inspector->shown = g_steal_pointer(&wanted);
    /* Dropping the focus commits typed text, which may change the selection. */
    g_auto(GStrv) own = g_strdupv((char **)places);
    if (gtk_widget_get_focus_child(inspector->body))
        gtk_root_set_focus(gtk_widget_get_root(inspector->body), NULL);
    build(inspector, (const char *const *)own);
}

static void refresh_soon(ThrInspector *inspector)
{
    thr_idle_once(&inspector->refresh, refresh, inspector);
}

void thr_inspector_rename(GtkWidget *widget)
{
    ThrInspector *inspector = THR_INSPECTOR(widget);
    refresh(inspector);
    thr_form_focus(inspector->form);
}

static GtkWidget *bar_new(ThrInspector *inspector)
{
    static const char *const buttons[][3] = {
        {"edit-copy-symbolic", N_("Duplicate"), "win.duplicate"},
        {"user-trash-symbolic", N_("Delete"), "win.delete"},
    };
    inspector->icon = gtk_image_new();
    inspector->title = thr_label_new("", "heading");
    inspector->buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_hexpand(inspector->title, TRUE);
    for (guint i = 0; i < G_N_ELEMENTS(buttons); i++) {
        GtkWidget *button = thr_icon_button_new(buttons[i][0], _(buttons[i][1]));
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), buttons[i][2]);
        gtk_box_append(GTK_BOX(inspector->buttons), button);
    }
    return thr_styled(thr_box_new(GTK_ORIENTATION_HORIZONTAL, 8, inspector->icon, inspector->title,
                                  inspector->buttons, NULL),
                      "panel-bar");
}

GtkWidget *thr_inspector_new(ThrProject *project, ThrLive *live)
{
    ThrInspector *inspector = g_object_new(THR_TYPE_INSPECTOR, "orientation",
                                           GTK_ORIENTATION_VERTICAL, "hexpand", FALSE, NULL);
    inspector->project = g_object_ref(project);
    inspector->live = g_object_ref(live);
    inspector->body = thr_styled(gtk_box_new(GTK_ORIENTATION_VERTICAL, 10), "panel-body");
    gtk_box_append(GTK_BOX(inspector), bar_new(inspector));
    gtk_box_append(GTK_BOX(inspector), thr_scroller_new(inspector->body));
    g_signal_connect_object(project, "changed", G_CALLBACK(refresh_soon), inspector,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(project, "selection-changed", G_CALLBACK(refresh_soon), inspector,
                            G_CONNECT_SWAPPED);
    refresh(inspector);
    return GTK_WIDGET(inspector);
}
