#include "app/editor/panels/findings.h"

#include "app/editor/model/imports.h"
#include "app/editor/model/offers.h"
#include "app/editor/shell/widgets.h"
#include "motion/clips/cut.h"

/* What a button corrects: a take of a file, or a mesh. */
typedef struct {
    ThrProject *project;
    char *place, *file, *name;
    char *state; /* of a take's clip, or NULL */
} Subject;

static void subject_free(gpointer data)
{
    Subject *subject = data;
    g_object_unref(subject->project);
    g_free(subject->place);
    g_free(subject->file);
    g_free(subject->name);
    g_free(subject->state);
    g_free(subject);
}

static Subject *give_subject(GtkWidget *widget, ThrProject *project, const char *place,
                             const char *file, const char *name)
{
    Subject *subject = g_new(Subject, 1);
    *subject = (Subject){.project = g_object_ref(project),
                         .place = g_strdup(place),
                         .file = g_strdup(file),
                         .name = g_strdup(name)};
    g_object_set_data_full(G_OBJECT(widget), "subject", subject, subject_free);
    return subject;
}

static gboolean text_is(ThrProject *project, const char *place, const char *key, const char *text)
{
    g_autofree char *member = thr_place_member(place, key);
    return g_strcmp0(cJSON_GetStringValue(thr_project_get(project, member)), text) == 0;
}

/* The entry of `clips` that names the take alone, which is added if there is none. */
static char *entry_of(const Subject *take, gboolean to_skip)
{
    g_autofree char *list = thr_place_member(take->place, "clips");
    for (guint i = 0;; i++) {
        g_autofree char *entry = thr_place_item(list, i);
        if (!thr_project_get(take->project, entry))
            break;
        if (text_is(take->project, entry, "file", take->file) &&
            text_is(take->project, entry, "name", take->name))
            return g_steal_pointer(&entry);
    }
    if (!to_skip)
        thr_import_keep_own_takes(take->project, take->place);
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddStringToObject(entry, "file", take->file);
    cJSON_AddStringToObject(entry, "name", take->name);
    return thr_place_item(list, thr_project_insert(take->project, list, -1, entry));
}

static void set_text(ThrProject *project, const char *entry, const char *key, const char *text)
{
    g_autofree char *place = thr_place_member(entry, key);
    thr_project_set(project, place, *text ? cJSON_CreateString(text) : NULL);
}

/* The state that a take has if that is an action, or else one made of its name. */
static char *action_of(const Subject *take)
{
    if (take->state && thr_state_takes_layer(take->state))
        return g_strdup(take->state);
    g_autofree char *name = g_strdelimit(g_utf8_strdown(take->name, -1), " -", '_');
    return g_strconcat(name, thr_state_takes_layer(name) ? "" : "_action", NULL);
}

/* The action's name is the key that it sets. */
static void correct_take(GSimpleAction *action, GVariant *value, gpointer data)
{
    const Subject *take = data;
    const char *text = g_variant_get_string(value, NULL);
    gboolean skip = g_str_equal(g_action_get_name(G_ACTION(action)), "skip");
    gboolean is_layer = g_str_equal(g_action_get_name(G_ACTION(action)), "layer");
    thr_project_begin(take->project, _("Correct Take"));
    g_autofree char *entry = entry_of(take, skip);
    g_autofree char *skip_place = thr_place_member(entry, "skip");
    g_autofree char *state = is_layer ? action_of(take) : g_strdup(text);
    thr_project_set(take->project, skip_place, skip ? cJSON_CreateTrue() : NULL);
    set_text(take->project, entry, "state", state);
    set_text(take->project, entry, "layer", is_layer ? text : "");
    thr_project_end(take->project);
}

static void add_correction(GMenu *menu, const char *label, const char *action, const char *state)
{
    /* In a menu, an underscore marks a mnemonic. */
    g_autoptr(GString) plain = g_string_new(label);
    g_string_replace(plain, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(plain->str, NULL);
    g_menu_item_set_action_and_target(item, action, "s", state);
    g_menu_append_item(menu, item);
}

static const ThrField *layer_field(void)
{
    return thr_place_field("characters[0].clips[0].layer");
}

static void create_corrections(GtkMenuButton *button, gpointer data)
{
    const Subject *take = data;
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) states = g_menu_new();
    g_auto(GStrv) names =
        thr_offers_names(take->project, thr_place_field("characters[0].clips[0].state"));
    add_correction(menu, _("Tell From Its Motion"), "take.state", "");
    add_correction(menu, _("Set Aside"), "take.skip", "");
    g_autoptr(GMenu) layers = g_menu_new();
    for (guint i = THR_LAYER_AUTO + 1; layer_field()->choices[i]; i++)
        add_correction(layers, _(layer_field()->choice_labels[i]), "take.layer",
                       layer_field()->choices[i]);
    g_menu_append_section(menu, _("Play As"), G_MENU_MODEL(layers));
    for (char **name = names; *name; name++)
        add_correction(states, *name, "take.state", *name);
    g_menu_append_section(menu, _("Use As"), G_MENU_MODEL(states));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GtkWidget *corrections_new(ThrProject *project, const char *place, const ThrFoundTake *take,
                                  const char *state)
{
    static const GActionEntry entries[] = {
        {"state", correct_take, "s"}, {"layer", correct_take, "s"}, {"skip", correct_take, "s"}};
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                     "valign", GTK_ALIGN_CENTER, NULL);
    Subject *subject = give_subject(button, project, place, take->file, take->name);
    subject->state = g_strdup(state);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), subject);
    gtk_widget_insert_action_group(button, "take", G_ACTION_GROUP(actions));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), create_corrections, subject,
                                          NULL);
    return thr_labelled(thr_styled(button, "flat"), _("Correct This Take"));
}

static void add_line(GtkListBox *list, const char *name, const char *detail, GtkWidget *button)
{
    g_autofree char *valid_name = g_utf8_make_valid(name, -1);
    g_autofree char *valid_detail = g_utf8_make_valid(detail, -1);
    GtkWidget *words = thr_box_new(GTK_ORIENTATION_VERTICAL, 0, thr_label_new(valid_name, NULL),
                                   thr_paragraph_new(valid_detail, "caption dim-label"), NULL);
    gtk_widget_set_hexpand(words, TRUE);
    gtk_list_box_append(list, thr_box_new(GTK_ORIENTATION_HORIZONTAL, 4, words, button, NULL));
}

void thr_findings_list_clips(GtkListBox *list, ThrProject *project, const char *place,
                             const ThrInspection *inspection)
{
    const GPtrArray *clips = inspection->character->clips;
    const ThrFoundTake *takes = inspection->takes.items;
    guint take_count = place ? inspection->takes.count : 0;
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        GtkWidget *button = NULL;
        for (guint k = 0; k < take_count && !button; k++) {
            if (takes[k].file && i - takes[k].first_clip < takes[k].clip_count)
                button = corrections_new(project, place, &takes[k], clip->state);
        }
        const char *remark = clip->borrowed ? _("built in")
                             : clip->layer != THR_LAYER_AUTO
                                 ? _(layer_field()->choice_labels[clip->layer])
                                 : "";
        g_autofree char *detail =
            g_strdup_printf("%s · %.1f s · %.1f m/s%s%s", clip->state, thr_clip_seconds(clip),
                            thr_clip_speed(clip), *remark ? " · " : "", remark);
        add_line(list, clip->name, detail, button);
    }
    for (guint k = 0; k < take_count; k++) {
        if (takes[k].clip_count > 0)
            continue;
        g_autofree char *detail =
            g_strdup_printf(_("Not used: %s"), takes[k].reason ? takes[k].reason : "");
        add_line(list, takes[k].name ? takes[k].name : takes[k].file, detail,
                 corrections_new(project, place, &takes[k], NULL));
    }
}

/* Writes every hidden mesh, since `hide` replaces the default of hiding spare props. */
static void on_mesh_toggled(GtkWidget *check, const Subject *mesh)
{
    g_autoptr(cJSON) hidden = cJSON_CreateArray();
    for (GtkWidget *each = gtk_widget_get_first_child(gtk_widget_get_parent(check)); each;
         each = gtk_widget_get_next_sibling(each)) {
        const Subject *subject = g_object_get_data(G_OBJECT(each), "subject");
        if (!gtk_check_button_get_active(GTK_CHECK_BUTTON(each)))
            cJSON_AddItemToArray(hidden, cJSON_CreateString(subject->name));
    }
    g_autofree char *list = thr_place_member(mesh->place, "hide");
    thr_project_set(mesh->project, list, hidden->child ? g_steal_pointer(&hidden) : NULL);
}

static GtkWidget *meshes_new(ThrProject *project, const char *place,
                             const ThrInspection *inspection)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    for (guint i = 0; i < inspection->meshes.count; i++) {
        const ThrFoundMesh *mesh = &inspection->meshes.items[i];
        g_autofree char *name = g_utf8_make_valid(mesh->name, -1);
        g_autofree char *size = g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%u triangle", "%u triangles", mesh->triangle_count),
            mesh->triangle_count);
        GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "active", !mesh->hidden, "child",
                                        thr_label_new(name, NULL), "tooltip-text", size, NULL);
        g_signal_connect(check, "toggled", G_CALLBACK(on_mesh_toggled),
                         give_subject(check, project, place, NULL, mesh->name));
        gtk_box_append(GTK_BOX(box), check);
    }
    return box;
}

static GtkWidget *parts_new(const ThrInspection *inspection)
{
    const ThrRecord *bones = thr_place_record("characters[0].bones");
    const ThrJoint *joints = inspection->character->model->skeleton.joints;
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 12, NULL);
    for (int i = 0; i < (int)inspection->parts.count; i++) {
        const ThrFoundPart *part = &inspection->parts.items[i];
        const ThrField *field = thr_record_field(bones, part->key);
        g_autofree char *joint =
            g_utf8_make_valid(part->joint < 0 ? "–" : joints[part->joint].name, -1);
        gtk_grid_attach(GTK_GRID(grid), thr_label_new(_(field->label), "dim-label"), 0, i, 1, 1);
        gtk_grid_attach(GTK_GRID(grid), thr_label_new(joint, NULL), 1, i, 1, 1);
    }
    return grid;
}

static GtkWidget *section_new(const char *title, GtkWidget *content, gboolean open)
{
    return thr_styled(g_object_new(GTK_TYPE_EXPANDER, "label-widget",
                                   thr_label_new(title, "heading"), "child", content, "expanded",
                                   open, NULL),
                      "section");
}

static GtkWidget *creature_new(const ThrSkeleton *skeleton)
{
    g_autoptr(GString) text =
        g_string_new(_("This is a creature, so it moves with its own takes alone. If it is a "
                       "humanoid, set its Kind, or name its joints under Bones."));
    for (guint i = 0; i < skeleton->creature.leg_count; i++) {
        const ThrCreatureLeg *leg = &skeleton->creature.legs[i];
        g_string_append_c(text, '\n');
        g_string_append_printf(text, _("A leg from %s to %s"), skeleton->joints[leg->top].name,
                               skeleton->joints[leg->end].name);
    }
    return thr_paragraph_new(text->str, "dim-label");
}

GtkWidget *thr_findings_of_model(ThrProject *project, const char *place,
                                 const ThrInspection *inspection)
{
    const ThrSkeleton *skeleton = &inspection->character->model->skeleton;
    GtkWidget *box = thr_styled(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4), "form");
    if (place && inspection->meshes.count > 1)
        gtk_box_append(GTK_BOX(box),
                       section_new(_("Meshes"), meshes_new(project, place, inspection), TRUE));
    GtkWidget *parts = skeleton->is_humanoid ? parts_new(inspection) : creature_new(skeleton);
    gtk_box_append(GTK_BOX(box),
                   section_new(_("Joints Found"), parts, !place || !skeleton->is_humanoid));
    return box;
}
