/* The page of characters: the cast, the clips of the chosen one playing, and its settings. */
#include "app/editor/panels/panels.h"

#include "app/editor/form/form.h"
#include "app/editor/model/items.h"
#include "app/editor/panels/findings.h"
#include "app/editor/shell/job.h"
#include "app/editor/viewport/clip-preview.h"

#define MANNEQUIN (-1)

#define THR_TYPE_CHARACTERS_PAGE (thr_characters_page_get_type())
G_DECLARE_FINAL_TYPE(ThrCharactersPage, thr_characters_page, THR, CHARACTERS_PAGE, GtkBox)

struct _ThrCharactersPage {
    GtkBox parent;
    ThrProject *project;
    int current; /* in the scene's characters */
    GtkWidget *cast, *clips, *stage, *preview, *error_page, *settings, *findings;
    char *listed, *inspected; /* what the cast and the inspection were made from */
    int form_of;
    ThrCharacter *character;
    int clip;
    ThrJob *job;
    gboolean filling;
    guint refresh;
};

G_DEFINE_FINAL_TYPE(ThrCharactersPage, thr_characters_page, GTK_TYPE_BOX)

typedef struct {
    ThrScene *scene;
    char *place;
    ThrReport *report;
    ThrInspection *inspection;
} InspectionJob;

static void dispose(GObject *object)
{
    ThrCharactersPage *page = THR_CHARACTERS_PAGE(object);
    page->filling = TRUE;
    g_clear_handle_id(&page->refresh, g_source_remove);
    thr_job_drop(&page->job);
    G_OBJECT_CLASS(thr_characters_page_parent_class)->dispose(object);
    g_clear_object(&page->project);
    g_clear_pointer(&page->listed, g_free);
    g_clear_pointer(&page->inspected, g_free);
    g_clear_pointer(&page->character, thr_character_unref);
}

static void thr_characters_page_class_init(ThrCharactersPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void thr_characters_page_init(ThrCharactersPage *page)
{
    page->form_of = G_MININT;
}

char *thr_characters_page_current(GtkWidget *widget)
{
    ThrCharactersPage *page = THR_CHARACTERS_PAGE(widget);
    gboolean is_own = (guint)page->current < thr_project_scene(page->project)->characters.count;
    return is_own ? thr_place_item("characters", page->current) : NULL;
}

static gboolean inspect(gpointer data, G_GNUC_UNUSED const ThrProgress *progress, GError **error)
{
    InspectionJob *work = data;
    const ThrSceneCharacter *source =
        work->place ? &work->scene->characters.items[thr_place_index(work->place)] : NULL;
    work->inspection = thr_character_inspect(source, work->scene->folder,
                                             work->place ? work->place : "", work->report, error);
    return work->inspection != NULL;
}

static void inspecting_free(gpointer data)
{
    InspectionJob *work = data;
    thr_scene_unref(work->scene);
    g_free(work->place);
    thr_report_free(work->report);
    g_clear_pointer(&work->inspection, thr_inspection_free);
    g_free(work);
}

static void offer_names(ThrCharactersPage *page, const ThrInspection *inspection)
{
    const ThrSkeleton *skeleton = &inspection->character->model->skeleton;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint i = 0; i < skeleton->joint_count; i++)
        g_strv_builder_add(names, skeleton->joints[i].name);
    g_auto(GStrv) joints = g_strv_builder_end(names);
    const ThrRecord *bones = thr_place_record("characters[0].bones");
    for (guint i = 0; i < bones->field_count; i++) {
        g_autofree char *place = thr_place_member("characters[0].bones", bones->fields[i].key);
        thr_form_offer(page->settings, place, g_strdupv(joints));
    }
    for (guint i = 0; i < inspection->meshes.count; i++)
        g_strv_builder_add(names, inspection->meshes.items[i].name);
    GStrv meshes = g_strv_builder_end(names);
    thr_form_offer(page->settings, "characters[0].parts[0].meshes", g_strdupv(meshes));
    thr_form_offer(page->settings, "characters[0].hide", meshes);
    const ThrModel *model = inspection->character->model;
    const char *materials = "characters[0].vary[0].materials";
    for (guint i = 0; i < model->material_count; i++) {
        if (model->materials[i].name)
            g_strv_builder_add(names, model->materials[i].name);
    }
    if (skeleton->is_humanoid)
        g_strv_builder_addv(names, (const char **)thr_place_field(materials)->suggestions);
    thr_form_offer(page->settings, materials, g_strv_builder_end(names));
}

static void on_clip_selected(ThrCharactersPage *page, GtkListBoxRow *line)
{
    if (page->filling || !line || !page->character)
        return;
    page->clip = gtk_list_box_row_get_index(line);
    if (page->clip < (int)page->character->clips->len)
        thr_clip_preview_show(THR_CLIP_PREVIEW(page->preview), page->character, page->clip);
}

static int first_walk(const ThrCharacter *character)
{
    for (guint i = 0; i < character->clips->len; i++) {
        if (g_str_equal(((const ThrClip *)character->clips->pdata[i])->state, "walk_forward"))
            return (int)i;
    }
    return 0;
}

/* Waits for layout, before which a row has no position. */
static gboolean scroll_to_selected(GtkWidget *list, G_GNUC_UNUSED GdkFrameClock *clock,
                                   G_GNUC_UNUSED gpointer data)
{
    GtkListBoxRow *line = gtk_list_box_get_selected_row(GTK_LIST_BOX(list));
    GtkAllocation box = {0};
    if (!line)
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_height(GTK_WIDGET(line)) == 0)
        return G_SOURCE_CONTINUE;
    gtk_widget_get_allocation(GTK_WIDGET(line), &box);
    gtk_adjustment_clamp_page(gtk_list_box_get_adjustment(GTK_LIST_BOX(list)), box.y,
                              box.y + 3 * box.height);
    return G_SOURCE_REMOVE;
}

static void show_inspection(gpointer owner, gpointer data, const GError *error)
{
    ThrCharactersPage *page = owner;
    const InspectionJob *work = data;
    g_clear_pointer(&page->character, thr_character_unref);
    thr_box_empty(page->clips);
    thr_box_empty(page->findings);
    gtk_widget_set_sensitive(page->clips, TRUE);
    gtk_stack_set_visible_child_name(GTK_STACK(page->stage), error ? "error_page" : "preview");
    if (error) {
        g_autofree char *valid = g_utf8_make_valid(error->message, -1);
        g_autofree char *markup = g_markup_escape_text(valid, -1);
        adw_status_page_set_description(ADW_STATUS_PAGE(page->error_page), markup);
        return;
    }
    page->character = thr_character_ref(work->inspection->character);
    offer_names(page, work->inspection);
    gtk_box_append(GTK_BOX(page->findings),
                   thr_findings_of_model(page->project, work->place, work->inspection));
    for (guint i = 0; i < thr_report_count(work->report); i++)
        gtk_box_append(GTK_BOX(page->findings),
                       thr_problem_line_new(page->project, thr_report_get(work->report, i)));
    GtkListBox *clips = GTK_LIST_BOX(page->clips);
    thr_findings_list_clips(clips, page->project, work->place, work->inspection);
    if ((guint)page->clip >= page->character->clips->len)
        page->clip = first_walk(page->character);
    if (page->character->clips->len == 0)
        thr_clip_preview_show(THR_CLIP_PREVIEW(page->preview), page->character, -1);
    gtk_list_box_select_row(clips, gtk_list_box_get_row_at_index(clips, page->clip));
    gtk_widget_add_tick_callback(page->clips, scroll_to_selected, NULL, NULL);
}

static void inspect_if_changed(ThrCharactersPage *page, const char *place)
{
    static const ThrJobKind inspecting = {inspect, show_inspection, inspecting_free};
    g_autofree char *settings =
        place ? thr_json_print_line(thr_project_get(page->project, place)) : NULL;
    g_autofree char *wanted = g_strconcat("", place, settings, NULL);
    if (g_strcmp0(wanted, page->inspected) == 0)
        return;
    g_free(page->inspected);
    page->inspected = g_steal_pointer(&wanted);
    InspectionJob *work = g_new(InspectionJob, 1);
    *work = (InspectionJob){.scene = thr_scene_ref(thr_project_scene(page->project)),
                            .place = g_strdup(place),
                            .report = thr_report_new()};
    gtk_stack_set_visible_child_name(GTK_STACK(page->stage), "loading");
    gtk_widget_set_sensitive(page->clips, FALSE);
    thr_job_start(&page->job, &inspecting, page, work);
}

static void cast_everywhere(ThrCharactersPage *page)
{
    const ThrScene *scene = thr_project_scene(page->project);
    g_autofree char *name =
        g_strdup(page->current < 0 ? NULL : scene->characters.items[page->current].name);
    guint count = scene->groups.count;
    thr_project_begin(page->project, _("Cast Character"));
    for (guint i = 0; i < count; i++) {
        g_autofree char *place = g_strdup_printf("groups[%u].character", i);
        thr_project_set(page->project, place, name ? cJSON_CreateString(name) : NULL);
    }
    thr_project_end(page->project);
    thr_toast(GTK_WIDGET(page),
              g_dngettext(GETTEXT_PACKAGE, "Cast in %u group", "Cast in %u groups", count), count);
}

static void remove_current(ThrCharactersPage *page)
{
    g_autofree char *place = thr_characters_page_current(GTK_WIDGET(page));
    thr_items_delete(page->project, (const char *const[]){place, NULL});
}

static void show_settings(ThrCharactersPage *page, const char *place)
{
    page->form_of = page->current;
    page->clip = -1;
    thr_box_empty(page->clips);
    thr_box_empty(page->settings);
    thr_box_empty(page->findings);
    GtkWidget *cast =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Cast in Every Group"), "hexpand", TRUE, NULL);
    GtkWidget *remove = thr_icon_button_new("user-trash-symbolic", _("Remove Character"));
    gtk_widget_set_visible(remove, place != NULL);
    g_signal_connect_swapped(cast, "clicked", G_CALLBACK(cast_everywhere), page);
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(remove_current), page);
    gtk_box_append(GTK_BOX(page->settings),
                   thr_box_new(GTK_ORIENTATION_HORIZONTAL, 4, cast, remove, NULL));
    gtk_box_append(
        GTK_BOX(page->settings),
        place ? thr_form_new(page->project, (const char *const[]){place, NULL})
              : thr_paragraph_new(_("The mannequin plays every group that has no character of its "
                                    "own. To add yours, drop a skinned glTF or FBX model on this "
                                    "window, and then any takes for it."),
                                  "dim-label"));
}

static void list_cast(ThrCharactersPage *page)
{
    const ThrScene *scene = thr_project_scene(page->project);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < scene->characters.count; i++)
        g_string_append_printf(names, "%s\n", scene->characters.items[i].name);
    page->filling = TRUE;
    GtkListBox *list = GTK_LIST_BOX(page->cast);
    if (g_strcmp0(names->str, page->listed) != 0) {
        g_free(page->listed);
        page->listed = g_strdup(names->str);
        thr_box_empty(page->cast);
        for (int i = MANNEQUIN; i < (int)scene->characters.count; i++) {
            const char *name = i == MANNEQUIN ? _("Mannequin") : scene->characters.items[i].name;
            GtkWidget *icon = gtk_image_new_from_icon_name(thr_icon_of_place("characters"));
            gtk_list_box_append(list, thr_box_new(GTK_ORIENTATION_HORIZONTAL, 8, icon,
                                                  thr_label_new(name, NULL), NULL));
        }
    }
    page->current = MIN(page->current, (int)scene->characters.count - 1);
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, page->current + 1));
    page->filling = FALSE;
}

static void refresh(gpointer data)
{
    ThrCharactersPage *page = data;
    if (!gtk_widget_get_mapped(GTK_WIDGET(page)) || thr_project_is_editing(page->project))
        return;
    list_cast(page);
    g_autofree char *place = thr_characters_page_current(GTK_WIDGET(page));
    if (page->form_of != page->current)
        show_settings(page, place);
    inspect_if_changed(page, place);
}

static void refresh_soon(ThrCharactersPage *page)
{
    thr_idle_once(&page->refresh, refresh, page);
}

static void on_character_selected(ThrCharactersPage *page, GtkListBoxRow *line)
{
    if (page->filling || !line)
        return;
    page->current = gtk_list_box_row_get_index(line) - 1;
    refresh_soon(page);
}

static void follow_selection(ThrCharactersPage *page)
{
    const char *place = thr_project_selection(page->project)[0];
    if (place && thr_place_within(place, "characters")) {
        page->current = thr_place_index(place);
        refresh_soon(page);
    }
}

static GtkWidget *list_panel_new(const char *title, GtkWidget *list, const char *import,
                                 const char *label)
{
    GtkWidget *heading = thr_label_new(title, "heading");
    GtkWidget *content = g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", "list-add-symbolic",
                                      "label", label, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", content, NULL);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), import);
    gtk_widget_set_hexpand(heading, TRUE);
    GtkWidget *bar =
        thr_box_new(GTK_ORIENTATION_HORIZONTAL, 4, heading, thr_styled(button, "flat"), NULL);
    return thr_box_new(GTK_ORIENTATION_VERTICAL, 0, thr_styled(bar, "panel-bar titled"),
                       thr_scroller_new(thr_styled(list, "navigation-sidebar")), NULL);
}

static GtkWidget *lists_new(ThrCharactersPage *page)
{
    page->cast = gtk_list_box_new();
    page->clips = thr_styled(gtk_list_box_new(), "clips");
    g_signal_connect_swapped(page->cast, "row-selected", G_CALLBACK(on_character_selected), page);
    g_signal_connect_swapped(page->clips, "row-selected", G_CALLBACK(on_clip_selected), page);
    GtkWidget *cast =
        list_panel_new(_("Cast"), page->cast, "win.import::character", _("Add Model…"));
    GtkWidget *clips =
        list_panel_new(_("Clips"), page->clips, "win.import::clips", _("Add Takes…"));
    return g_object_new(GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "start-child",
                        cast, "end-child", clips, "position", 190, "resize-start-child", FALSE,
                        "shrink-start-child", FALSE, "shrink-end-child", FALSE, "width-request",
                        290, "hexpand", FALSE, NULL);
}

static GtkWidget *stage_new(ThrCharactersPage *page)
{
    page->preview = thr_clip_preview_new();
    page->error_page = g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "dialog-error-symbolic",
                                    "title", _("This Character Cannot Be Loaded"), NULL);
    GtkWidget *spinner =
        g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, "halign", GTK_ALIGN_CENTER, "valign",
                     GTK_ALIGN_CENTER, "width-request", 32, "height-request", 32, NULL);
    GtkWidget *words = thr_styled(
        gtk_label_new(_("Reading the rig and cutting its takes into clips…")), "dim-label");
    GtkWidget *loading = thr_box_new(GTK_ORIENTATION_VERTICAL, 12, spinner, words, NULL);
    gtk_widget_set_valign(loading, GTK_ALIGN_CENTER);
    page->stage = g_object_new(GTK_TYPE_STACK, "hexpand", TRUE, NULL);
    gtk_stack_add_named(GTK_STACK(page->stage), loading, "loading");
    gtk_stack_add_named(GTK_STACK(page->stage), page->preview, "preview");
    gtk_stack_add_named(GTK_STACK(page->stage), page->error_page, "error_page");
    return page->stage;
}

GtkWidget *thr_characters_page_new(ThrProject *project)
{
    ThrCharactersPage *page = g_object_new(THR_TYPE_CHARACTERS_PAGE, NULL);
    page->project = g_object_ref(project);
    page->settings = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    page->findings = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    GtkWidget *body =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 4, page->settings, page->findings, NULL);
    GtkWidget *side = thr_scroller_new(thr_styled(body, "panel-body topmost"));
    g_object_set(side, "width-request", 320, "hexpand", FALSE, NULL);
    GtkWidget *parts[] = {lists_new(page), gtk_separator_new(GTK_ORIENTATION_VERTICAL),
                          stage_new(page), gtk_separator_new(GTK_ORIENTATION_VERTICAL), side};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        gtk_box_append(GTK_BOX(page), parts[i]);
    g_signal_connect(page, "map", G_CALLBACK(refresh_soon), NULL);
    g_signal_connect_object(project, "changed", G_CALLBACK(refresh_soon), page, G_CONNECT_SWAPPED);
    g_signal_connect_object(project, "selection-changed", G_CALLBACK(follow_selection), page,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(page);
}
