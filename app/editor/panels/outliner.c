#include "app/editor/panels/panels.h"

#include "app/editor/model/items.h"
#include "app/editor/model/recipes.h"

/* A list longer than this starts folded, so that a town's buildings do not bury the rest. */
#define MAX_UNFOLDED 40

#define THR_TYPE_OUTLINER (thr_outliner_get_type())
G_DECLARE_FINAL_TYPE(ThrOutliner, thr_outliner, THR, OUTLINER, GtkBox)

struct _ThrOutliner {
    GtkBox parent;
    ThrProject *project;
    GtkStringList *places; /* one for each line; that of a whole list is its heading */
    GtkSelectionModel *selection;
    GtkWidget *view, *search;
    GHashTable *folds; /* from a list's key to whether the artist has folded it */
    gboolean following;
    guint refresh;
};

G_DEFINE_FINAL_TYPE(ThrOutliner, thr_outliner, GTK_TYPE_BOX)

typedef struct {
    ThrOutliner *outliner;
    GtkListItem *item;
    GtkWidget *icon, *name, *count, *flags[2];
} Line;

static const char *const singles[] = {"", "ground", "editor.backdrop"};
/* The lists edited most often come first. */
static const char *const lists[] = {"groups",     "cues",   "paths",    "areas",      "buildings",
                                    "seating",    "walls",  "surfaces", "escalators", "gates",
                                    "queues",     "movers", "guides",   "events",     "cameras",
                                    "characters", "states", "edits"};

static void dispose(GObject *object)
{
    ThrOutliner *outliner = THR_OUTLINER(object);
    g_clear_handle_id(&outliner->refresh, g_source_remove);
    outliner->following = TRUE;
    G_OBJECT_CLASS(thr_outliner_parent_class)->dispose(object);
    g_clear_pointer(&outliner->folds, g_hash_table_unref);
    g_clear_object(&outliner->project);
}

static void thr_outliner_class_init(ThrOutlinerClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void thr_outliner_init(ThrOutliner *outliner)
{
    outliner->folds = g_hash_table_new(g_str_hash, g_str_equal);
}

static gboolean is_heading(const char *place)
{
    return !thr_place_record(place);
}

static gboolean is_folded(ThrOutliner *outliner, const char *list)
{
    gpointer folded = NULL;
    if (g_hash_table_lookup_extended(outliner->folds, list, NULL, &folded))
        return folded != NULL;
    return cJSON_GetArraySize(thr_project_get(outliner->project, list)) > MAX_UNFOLDED;
}

static char *title_of(ThrProject *project, const char *place)
{
    if (!*place)
        return g_strdup(_("Shot"));
    const cJSON *edit = thr_place_within(place, "edits") ? thr_project_get(project, place) : NULL;
    const char *group = cJSON_GetStringValue(thr_place_find(edit, "group"));
    double index = 0;
    if (group && thr_json_number(thr_place_find(edit, "index"), &index))
        return g_strdup_printf("%s_%.0f", group, index);
    return thr_items_title(project, place);
}

static void list_items(ThrOutliner *outliner, const char *list, GPtrArray *places)
{
    const char *query = gtk_editable_get_text(GTK_EDITABLE(outliner->search));
    const cJSON *items = thr_project_get(outliner->project, list);
    int count = cJSON_IsArray(items) ? cJSON_GetArraySize(items) : 0;
    if (count > 0 && !*query)
        g_ptr_array_add(places, g_strdup(list));
    for (int i = !*query && is_folded(outliner, list) ? count : 0; i < count; i++) {
        g_autofree char *place = thr_place_item(list, i);
        g_autofree char *title = *query ? title_of(outliner->project, place) : NULL;
        if (!*query || g_str_match_string(query, title, TRUE))
            g_ptr_array_add(places, g_steal_pointer(&place));
    }
}

static void follow_selection(ThrOutliner *outliner)
{
    guint count = g_list_model_get_n_items(G_LIST_MODEL(outliner->places));
    g_autoptr(GtkBitset) chosen = gtk_bitset_new_empty();
    g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, count);
    g_autoptr(GHashTable) selected = g_hash_table_new(g_str_hash, g_str_equal);
    const char *const *selection = thr_project_selection(outliner->project);
    for (const char *const *place = selection; *place; place++)
        g_hash_table_add(selected, (gpointer)*place);
    for (guint i = 0; i < count; i++) {
        const char *place = gtk_string_list_get_string(outliner->places, i);
        if (*place ? g_hash_table_contains(selected, place) : !selection[0])
            gtk_bitset_add(chosen, i);
    }
    outliner->following = TRUE;
    gtk_selection_model_set_selection(outliner->selection, chosen, all);
    outliner->following = FALSE;
    if (selection[0] && gtk_bitset_get_size(chosen) == 1)
        gtk_widget_activate_action(outliner->view, "list.scroll-to-item", "u",
                                   gtk_bitset_get_minimum(chosen));
}

/* Keeps the unchanged rows at both ends, which preserves the scroll position. */
static void replace_lines(GtkStringList *lines, GPtrArray *places)
{
    guint old_end = g_list_model_get_n_items(G_LIST_MODEL(lines));
    guint start = 0;
    while (start < MIN(old_end, places->len) &&
           g_str_equal(gtk_string_list_get_string(lines, start), places->pdata[start]))
        start++;
    while (MIN(old_end, places->len) > start &&
           g_str_equal(gtk_string_list_get_string(lines, old_end - 1),
                       places->pdata[places->len - 1])) {
        g_ptr_array_remove_index(places, places->len - 1);
        old_end--;
    }
    g_ptr_array_add(places, NULL);
    gtk_string_list_splice(lines, start, old_end - start, (const char **)places->pdata + start);
}

static void refresh(gpointer data)
{
    ThrOutliner *outliner = data;
    g_autoptr(GPtrArray) places = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < G_N_ELEMENTS(singles); i++) {
        if (i < 2 || thr_project_get(outliner->project, singles[i]))
            g_ptr_array_add(places, g_strdup(singles[i]));
    }
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++)
        list_items(outliner, lists[i], places);
    outliner->following = TRUE;
    replace_lines(outliner->places, places);
    follow_selection(outliner);
}

static void refresh_soon(ThrOutliner *outliner)
{
    if (outliner->project && !thr_project_is_editing(outliner->project))
        thr_idle_once(&outliner->refresh, refresh, outliner);
}

static void on_lines_selected(ThrOutliner *outliner)
{
    if (outliner->following)
        return;
    g_autoptr(GtkBitset) chosen = gtk_selection_model_get_selection(outliner->selection);
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    GtkBitsetIter at;
    guint position = 0;
    for (gboolean more = gtk_bitset_iter_init_first(&at, chosen, &position); more;
         more = gtk_bitset_iter_next(&at, &position)) {
        const char *place = gtk_string_list_get_string(outliner->places, position);
        if (*place && !is_heading(place))
            g_ptr_array_add(places, (gpointer)place);
    }
    g_ptr_array_add(places, NULL);
    thr_project_select_all(outliner->project, (const char **)places->pdata, THR_SELECT_ONLY);
}

static const char *place_of(const Line *line)
{
    GtkStringObject *object = gtk_list_item_get_item(line->item);
    return object ? gtk_string_object_get_string(object) : NULL;
}

static void show_flags(const Line *line, const char *place)
{
    static const char *const icons[2][2] = {{"view-reveal-symbolic", "view-conceal-symbolic"},
                                            {"changes-allow-symbolic", "changes-prevent-symbolic"}};
    const char *labels[2][2] = {{_("Hide"), _("Show")}, {_("Lock"), _("Unlock")}};
    gboolean in_viewport = *place && !is_heading(place) && !thr_place_within(place, "states") &&
                           !thr_place_within(place, "cues") &&
                           !thr_place_within(place, "characters") &&
                           !thr_place_within(place, "edits") && !thr_place_within(place, "editor");
    for (int flag = 0; flag < 2; flag++) {
        gboolean on = in_viewport && thr_items_flag(line->outliner->project, place, flag);
        gtk_widget_set_visible(line->flags[flag], in_viewport);
        gtk_button_set_icon_name(GTK_BUTTON(line->flags[flag]), icons[flag][on]);
        thr_labelled(line->flags[flag], labels[flag][on]);
        (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(line->flags[flag], "on");
    }
}

static void show_line(GtkWidget *box)
{
    const Line *line = g_object_get_data(G_OBJECT(box), "line");
    const char *place = line->item ? place_of(line) : NULL;
    ThrProject *project = line->outliner->project;
    if (!place || thr_project_is_editing(project))
        return;
    gboolean heading = is_heading(place);
    const ThrScene *scene = thr_project_scene(project);
    guint index = thr_place_index(place);
    g_autofree char *title = title_of(project, place);
    g_autofree char *count = NULL;
    if (heading)
        count = g_strdup_printf("%d", cJSON_GetArraySize(thr_project_get(project, place)));
    else if (thr_place_within(place, "groups") && index < scene->groups.count)
        count = g_strdup_printf("%u", thr_group_size(&scene->groups.items[index]));
    const char *arrow =
        heading && is_folded(line->outliner, place) ? "pan-end-symbolic" : "pan-down-symbolic";
    gtk_image_set_from_icon_name(GTK_IMAGE(line->icon), heading ? arrow : thr_icon_of_place(place));
    gtk_label_set_text(GTK_LABEL(line->name), title);
    gtk_label_set_text(GTK_LABEL(line->count), count ? count : "");
    (heading ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(box, "list-heading");
    gtk_list_item_set_selectable(line->item, !heading);
    show_flags(line, place);
}

static void toggle_fold(ThrOutliner *outliner, const char *list)
{
    g_hash_table_insert(outliner->folds, (gpointer)g_intern_string(list),
                        GINT_TO_POINTER(!is_folded(outliner, list)));
    refresh_soon(outliner);
}

static void on_line_clicked(GtkWidget *box, int presses)
{
    const Line *line = g_object_get_data(G_OBJECT(box), "line");
    if (presses == 1 && place_of(line) && is_heading(place_of(line))) {
        toggle_fold(line->outliner, place_of(line));
        show_line(box);
    }
}

static void on_flag_clicked(GtkWidget *button, const Line *line)
{
    ThrItemFlag flag = button == line->flags[THR_ITEM_HIDDEN] ? THR_ITEM_HIDDEN : THR_ITEM_LOCKED;
    ThrProject *project = line->outliner->project;
    g_autofree char *place = g_strdup(place_of(line));
    thr_items_set_flag(project, place, flag, !thr_items_flag(project, place, flag));
}

static void set_up_line(ThrOutliner *outliner, GtkListItem *item)
{
    Line *line = g_new(Line, 1);
    *line = (Line){.outliner = outliner,
                   .item = item,
                   .icon = gtk_image_new(),
                   .name = thr_label_new("", NULL),
                   .count = thr_styled(gtk_label_new(""), "dim-label numeric caption")};
    gtk_widget_set_hexpand(line->name, TRUE);
    GtkWidget *box =
        thr_box_new(GTK_ORIENTATION_HORIZONTAL, 0, line->icon, line->name, line->count, NULL);
    for (int flag = 0; flag < 2; flag++) {
        line->flags[flag] =
            thr_styled(thr_icon_button_new("view-reveal-symbolic", ""), "small flag");
        g_signal_connect(line->flags[flag], "clicked", G_CALLBACK(on_flag_clicked), line);
        gtk_box_append(GTK_BOX(box), line->flags[flag]);
    }
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_line_clicked), box);
    gtk_widget_add_controller(box, GTK_EVENT_CONTROLLER(click));
    g_object_set_data_full(G_OBJECT(box), "line", line, g_free);
    g_signal_connect_object(outliner->project, "changed", G_CALLBACK(show_line), box,
                            G_CONNECT_SWAPPED);
    gtk_list_item_set_child(item, box);
}

static void bind_line(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
    show_line(gtk_list_item_get_child(item));
}

static void on_line_activated(ThrOutliner *outliner, guint position)
{
    const char *place = gtk_string_list_get_string(outliner->places, position);
    if (!is_heading(place))
        gtk_widget_activate_action(GTK_WIDGET(outliner), "win.visit", NULL);
}

static GtkWidget *add_button_new(void)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) items = g_menu_new();
    g_autoptr(GMenu) recipes = g_menu_new();
    for (const ThrRecipe *recipe = thr_recipes; recipe->name; recipe++) {
        g_autofree char *action = g_strconcat("win.add-recipe::", recipe->name, NULL);
        g_menu_append(recipes, _(recipe->label), action);
    }
    g_menu_append_submenu(items, _("Group From a Recipe"), G_MENU_MODEL(recipes));
    /* These have a page of their own, so that the menu fits a small screen. */
    static const char *const apart[] = {"seating", "gates", "queues", "movers", NULL};
    g_autoptr(GMenu) furniture = g_menu_new();
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_autofree char *action = g_strconcat("win.add::", lists[i], NULL);
        if (!g_str_equal(lists[i], "edits") && !g_str_equal(lists[i], "characters"))
            g_menu_append(g_strv_contains(apart, lists[i]) ? furniture : items,
                          _(thr_place_field(lists[i])->record->label), action);
    }
    g_menu_append_submenu(items, _("Seating, Gate, Queue or Mover"), G_MENU_MODEL(furniture));
    g_autoptr(GMenu) files = g_menu_new();
    g_menu_append(files, _("Character…"), "win.import::character");
    g_menu_append(files, _("Modelled Set…"), "win.import::set");
    g_menu_append(files, _("Floor Plan Picture…"), "win.import::picture");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(items));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(files));
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "list-add-symbolic",
                                     "menu-model", menu, NULL);
    return thr_labelled(thr_styled(button, "flat"), _("Add to the Scene"));
}

GtkWidget *thr_outliner_new(ThrProject *project)
{
    ThrOutliner *outliner =
        g_object_new(THR_TYPE_OUTLINER, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    outliner->project = g_object_ref(project);
    outliner->places = gtk_string_list_new(NULL);
    outliner->selection =
        GTK_SELECTION_MODEL(gtk_multi_selection_new(G_LIST_MODEL(outliner->places)));
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_line), outliner);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_line), NULL);
    outliner->view =
        thr_styled(gtk_list_view_new(outliner->selection, factory), "navigation-sidebar outliner");
    gtk_accessible_update_property(GTK_ACCESSIBLE(outliner->view), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Outliner"), -1);
    outliner->search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", _("Search"),
                                    "hexpand", TRUE, "width-chars", 4, NULL);
    thr_labelled(outliner->search, _("Find Items by Name"));
    GtkWidget *bar =
        thr_box_new(GTK_ORIENTATION_HORIZONTAL, 4, outliner->search, add_button_new(), NULL);
    gtk_box_append(GTK_BOX(outliner), thr_styled(bar, "panel-bar"));
    gtk_box_append(GTK_BOX(outliner), thr_scroller_new(outliner->view));

    g_signal_connect_swapped(outliner->view, "activate", G_CALLBACK(on_line_activated), outliner);
    g_signal_connect_swapped(outliner->search, "search-changed", G_CALLBACK(refresh_soon),
                             outliner);
    g_signal_connect_object(outliner->selection, "selection-changed", G_CALLBACK(on_lines_selected),
                            outliner, G_CONNECT_SWAPPED);
    g_signal_connect_object(project, "changed", G_CALLBACK(refresh_soon), outliner,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(project, "selection-changed", G_CALLBACK(refresh_soon), outliner,
                            G_CONNECT_SWAPPED);
    refresh(outliner);
    return GTK_WIDGET(outliner);
}
