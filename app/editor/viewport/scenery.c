#include "app/editor/viewport/scenery.h"

#include "app/editor/model/items.h"
#include "app/editor/viewport/rebuild-task.h"
#include "base/text.h"
#include "motion/set/set.h"

#define MAX_BACKDROP_SIZE 4096 /* pixels; a larger picture is scaled down */

struct ThrScenery {
    ThrProject *project;
    ThrRebuildTask *set, *backdrop;
    gulong handler;
};

/* A scene, and a shallow copy of it in which hidden walls, buildings and surfaces have no points.
 */
typedef struct {
    ThrScene *scene;
    ThrScene shown;
} SetInput;

typedef struct {
    ThrModel *model;
    ThrTerrain *terrain;
    ThrSeats *seats;
} SetOutput;

typedef struct {
    GdkPixbuf *picture;
    char *failure;
} Backdrop;

static gboolean is_hidden(ThrProject *project, const char *list, guint index)
{
    g_autofree char *place = thr_place_item(list, index);
    return thr_items_flag(project, place, THR_ITEM_HIDDEN);
}

static SetInput *set_input_new(ThrProject *project)
{
    ThrScene *scene = thr_project_scene(project);
    SetInput *input = g_new(SetInput, 1);
    *input = (SetInput){thr_scene_ref(scene), *scene};
    input->shown.walls.items = g_memdup2(scene->walls.items, scene->walls.count * sizeof(ThrWall));
    input->shown.buildings.items =
        g_memdup2(scene->buildings.items, scene->buildings.count * sizeof(ThrBuilding));
    for (guint i = 0; i < scene->walls.count; i++) {
        if (is_hidden(project, "walls", i))
            input->shown.walls.items[i].points.count = 0;
    }
    for (guint i = 0; i < scene->buildings.count; i++) {
        if (is_hidden(project, "buildings", i))
            input->shown.buildings.items[i] = (ThrBuilding){.door = {{NAN, NAN}}};
    }
    input->shown.seating.items =
        g_memdup2(scene->seating.items, scene->seating.count * sizeof(ThrSeating));
    for (guint i = 0; i < scene->seating.count; i++) {
        if (is_hidden(project, "seating", i))
            input->shown.seating.items[i].height = 0;
    }
    input->shown.surfaces.items =
        g_memdup2(scene->surfaces.items, scene->surfaces.count * sizeof(ThrSceneSurface));
    for (guint i = 0; i < scene->surfaces.count; i++) {
        if (is_hidden(project, "surfaces", i))
            input->shown.surfaces.items[i] =
                (ThrSceneSurface){.kind = scene->surfaces.items[i].kind};
    }
    return input;
}

static void set_input_free(gpointer data)
{
    SetInput *input = data;
    g_free(input->shown.walls.items);
    g_free(input->shown.buildings.items);
    g_free(input->shown.seating.items);
    g_free(input->shown.surfaces.items);
    thr_scene_unref(input->scene);
    g_free(input);
}

/* A mesh that cannot be read is among the problems that the simulation finds. */
static gpointer build_set(gpointer data)
{
    SetInput *input = data;
    SetOutput *built = g_new0(SetOutput, 1);
    if (!thr_terrain_open(input->scene, &built->terrain, NULL, NULL))
        input->shown.ground.mesh = NULL;
    built->model = thr_set_model(&input->shown, NULL, 0);
    built->seats = thr_seats_new(input->scene, built->terrain);
    return built;
}

static void built_free(gpointer data)
{
    SetOutput *built = data;
    thr_model_free(built->model);
    thr_seats_free(built->seats);
    g_clear_pointer(&built->terrain, thr_terrain_unref);
    g_free(built);
}

static gpointer load_backdrop(gpointer path)
{
    Backdrop *backdrop = g_new0(Backdrop, 1);
    int width = 0;
    int height = 0;
    gdk_pixbuf_get_file_info(path, &width, &height);
    int side = MAX(width, height) > MAX_BACKDROP_SIZE ? MAX_BACKDROP_SIZE : -1;
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkPixbuf) picture = gdk_pixbuf_new_from_file_at_size(path, side, side, &error);
    g_autoptr(GdkPixbuf) upright = picture ? gdk_pixbuf_apply_embedded_orientation(picture) : NULL;
    if (upright)
        backdrop->picture = gdk_pixbuf_add_alpha(upright, FALSE, 0, 0, 0);
    else
        backdrop->failure = g_strdup(_("The floor plan cannot be read; choose a PNG or JPEG file"));
    return backdrop;
}

static void backdrop_free(gpointer data)
{
    Backdrop *backdrop = data;
    g_clear_object(&backdrop->picture);
    g_free(backdrop->failure);
    g_free(backdrop);
}

static const ThrRebuildTaskKind set_task = {build_set, set_input_free, built_free};
static const ThrRebuildTaskKind backdrop_task = {load_backdrop, g_free, backdrop_free};

static void append_value(GString *key, ThrProject *project, const char *place)
{
    const cJSON *value = thr_project_get(project, place);
    g_autofree char *text = value ? cJSON_PrintUnformatted(value) : NULL;
    g_string_append_printf(key, "%s\n", text ? text : "");
}

static void follow_project(ThrScenery *scenery)
{
    static const char *const places[] = {"ground",     "surfaces", "walls",   "buildings",
                                         "escalators", "movers",   "seating", "editor.hidden"};
    const ThrScene *scene = thr_project_scene(scenery->project);
    g_autoptr(GString) key = g_string_new(scene->folder);
    g_string_append_printf(key, " %.0f %.0f ", scene->origin[0], scene->origin[1]);
    for (guint i = 0; i < G_N_ELEMENTS(places); i++)
        append_value(key, scenery->project, places[i]);
    /* Marks bring hurdles and bars, movers follow paths, and open ground follows all that stands on
     * it. */
    for (guint i = 0; i < scene->paths.count; i++) {
        g_autofree char *place = thr_place_item("paths", i);
        if (scene->paths.items[i].marks.count > 0 || scene->movers.count > 0)
            append_value(key, scenery->project, place);
    }
    for (guint i = 0; i < scene->seating.count; i++) {
        if (scene->seating.items[i].kind != THR_SEATING_FOUND)
            continue;
        g_autofree char *place = thr_place_item("areas", scene->seating.items[i].area.index);
        append_value(key, scenery->project, place);
    }
    if (scene->ground.outline.count == 0)
        g_string_append_printf(key, "%.0f %.0f %.0f %.0f", scene->low.x, scene->low.y,
                               scene->high.x, scene->high.y);
    if (thr_rebuild_task_is_stale(scenery->set, key->str))
        thr_rebuild_task_request(scenery->set, set_input_new(scenery->project));

    const char *file = scene->editor.backdrop.file;
    g_autofree char *path = file ? thr_path_resolve(scene->folder, file) : NULL;
    if (thr_rebuild_task_is_stale(scenery->backdrop, path) && path)
        thr_rebuild_task_request(scenery->backdrop, g_steal_pointer(&path));
}

ThrScenery *thr_scenery_new(ThrProject *project, void (*changed)(gpointer data), gpointer data)
{
    ThrScenery *scenery = g_new(ThrScenery, 1);
    *scenery = (ThrScenery){.project = g_object_ref(project),
                            .set = thr_rebuild_task_new(&set_task, changed, data),
                            .backdrop = thr_rebuild_task_new(&backdrop_task, changed, data)};
    scenery->handler =
        g_signal_connect_swapped(project, "changed", G_CALLBACK(follow_project), scenery);
    follow_project(scenery);
    return scenery;
}

void thr_scenery_free(ThrScenery *scenery)
{
    g_signal_handler_disconnect(scenery->project, scenery->handler);
    thr_rebuild_task_free(scenery->set);
    thr_rebuild_task_free(scenery->backdrop);
    g_object_unref(scenery->project);
    g_free(scenery);
}

const ThrModel *thr_scenery_set(const ThrScenery *scenery)
{
    const SetOutput *built = thr_rebuild_task_output(scenery->set);
    return built ? built->model : NULL;
}

const ThrTerrain *thr_scenery_terrain(const ThrScenery *scenery)
{
    const SetOutput *built = thr_rebuild_task_output(scenery->set);
    return built ? built->terrain : NULL;
}

const ThrSeats *thr_scenery_seats(const ThrScenery *scenery)
{
    const SetOutput *built = thr_rebuild_task_output(scenery->set);
    return built ? built->seats : NULL;
}

void thr_scenery_sketch_backdrop(const ThrScenery *scenery, ThrDrawList *draw_list)
{
    const ThrBackdrop *wanted = &thr_project_scene(scenery->project)->editor.backdrop;
    const Backdrop *loaded = thr_rebuild_task_output(scenery->backdrop);
    if (!wanted->file || !loaded)
        return;
    if (!loaded->picture) {
        thr_draw_list_legend(draw_list, 0xc01c28ff, loaded->failure);
        return;
    }
    float tall = (float)gdk_pixbuf_get_height(loaded->picture) /
                 (float)gdk_pixbuf_get_width(loaded->picture);
    ThrDecal decal = {loaded->picture, .opacity = wanted->opacity};
    for (int i = 0; i < 4; i++) {
        vec2s corner = {{i & 1 ? 0.5f : -0.5f, i & 2 ? -tall / 2 : tall / 2}};
        decal.corners[i] = glms_vec2_muladds(glms_vec2_rotate(corner, glm_rad(wanted->turn)),
                                             wanted->width, glms_vec2(wanted->at));
    }
    thr_draw_list_decal(draw_list, decal);
}
