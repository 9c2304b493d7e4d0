#include "app/editor/viewport/overlays.h"

#include "app/editor/model/items.h"
#include "app/editor/viewport/rebuild-task.h"

/* "layout" and "names" are drawn with the tools, by the viewport. */
const ThrOverlayKind thr_overlays[] = {
    {.name = "grid", .label = N_("Grid"), .on_at_first = TRUE, .draw = thr_draw_grid},
    {.name = "layout", .label = N_("Areas and Paths"), .on_at_first = TRUE},
    {.name = "names", .label = N_("Names")},
    {.name = "trails", .label = N_("Trails"), .draw = thr_draw_trails},
    {.name = "density", .label = N_("Density"), .draw = thr_draw_density},
    {.name = "walkable",
     .label = N_("Walkable and Cut Off"),
     .compute = thr_compute_walkable_overlay},
    {.name = "roadmap", .label = N_("Roadmap"), .compute = thr_compute_roadmap_overlay},
    {.name = "flow", .label = N_("Flow Field"), .compute = thr_compute_flow_overlay},
    {.name = "keep", .label = N_("Keep Right or Left"), .compute = thr_compute_keep_overlay},
    {.name = "tags", .label = N_("Pull of Tags"), .compute = thr_compute_tags_overlay},
    {.name = "states", .label = N_("Colour by Clip State"), .draw = thr_draw_states},
    {.name = "clusters", .label = N_("Colour by Cluster"), .draw = thr_draw_clusters},
    {NULL},
};

#define COUNT (G_N_ELEMENTS(thr_overlays) - 1)

struct ThrOverlays {
    gboolean on[COUNT];
    ThrRebuildTask *tasks[COUNT];
};

typedef struct {
    const ThrOverlayKind *overlay;
    ThrOverlayInput input;
} Request;

static gpointer compute_overlay(gpointer data)
{
    const Request *request = data;
    ThrDrawList *draw_list = thr_draw_list_new();
    request->overlay->compute(&request->input, draw_list);
    return draw_list;
}

static void request_free(gpointer data)
{
    Request *request = data;
    thr_scene_unref(request->input.scene);
    g_free(request->input.device);
    g_free(request);
}

static const ThrRebuildTaskKind overlay_task = {compute_overlay, request_free,
                                                (GDestroyNotify)thr_draw_list_free};

ThrOverlays *thr_overlays_new(void (*changed)(gpointer data), gpointer data)
{
    ThrOverlays *overlays = g_new(ThrOverlays, 1);
    for (guint i = 0; i < COUNT; i++) {
        overlays->on[i] = thr_overlays[i].on_at_first;
        overlays->tasks[i] = thr_rebuild_task_new(&overlay_task, changed, data);
    }
    return overlays;
}

void thr_overlays_free(ThrOverlays *overlays)
{
    for (guint i = 0; i < COUNT; i++)
        thr_rebuild_task_free(overlays->tasks[i]);
    g_free(overlays);
}

static guint find(const char *name)
{
    guint index = 0;
    while (!g_str_equal(thr_overlays[index].name, name))
        index++;
    return index;
}

void thr_overlays_switch(ThrOverlays *overlays, const char *name, gboolean on)
{
    overlays->on[find(name)] = on;
}

gboolean thr_overlays_is_on(const ThrOverlays *overlays, const char *name)
{
    return overlays->on[find(name)];
}

static guint selected_group(ThrProject *project)
{
    for (const char *const *place = thr_project_selection(project); *place; place++) {
        g_autofree char *top = thr_place_top(*place);
        if (g_str_has_prefix(top, "groups["))
            return thr_place_index(top);
    }
    return 0;
}

static void draw_computed(ThrRebuildTask *task, const ThrOverlayKind *overlay,
                          const ThrOverlayFrame *frame)
{
    ThrProject *project = frame->toolbox->project;
    guint group = selected_group(project);
    g_autofree char *key = g_strdup_printf("%u %u", group, g_str_hash(thr_project_text(project)));
    if (!thr_project_is_editing(project) && thr_rebuild_task_is_stale(task, key)) {
        Request request = {overlay,
                           {thr_scene_ref(thr_project_scene(project)), group,
                            g_strdup(thr_live_device(frame->toolbox->live))}};
        thr_rebuild_task_request(task, g_memdup2(&request, sizeof request));
    }
    if (thr_rebuild_task_output(task))
        thr_draw_list_append(frame->draw_list, thr_rebuild_task_output(task));
}

static void drop_hidden(const ThrOverlayFrame *frame, const ThrResult *result)
{
    g_autofree gboolean *hidden = g_new(gboolean, result->scene->groups.count);
    for (guint i = 0; i < result->scene->groups.count; i++) {
        g_autofree char *place = thr_place_item("groups", i);
        hidden[i] = thr_items_flag(frame->toolbox->project, place, THR_ITEM_HIDDEN);
    }
    ThrFigure *figures = &g_array_index(frame->figures, ThrFigure, 0);
    guint kept = 0;
    for (guint i = 0; i < frame->figures->len; i++) {
        if (!hidden[thr_tracks_agent(result->tracks, figures[i].id)->group] &&
            figures[i].position.y <= frame->toolbox->viewpoint.cut)
            figures[kept++] = figures[i];
    }
    g_array_set_size(frame->figures, kept);
}

/* A selected group gets rings instead of a tint, since it stays selected while it is tuned. */
static void show_selection(const ThrOverlayFrame *frame, const ThrResult *result)
{
    const guint max_rings = 1500;
    ThrProject *project = frame->toolbox->project;
    g_autofree gboolean *selected = thr_result_selected(result, project);
    const char *first = *thr_project_selection(project);
    gboolean singly = first && thr_place_is_agent(first, NULL, NULL);
    guint rings = 0;
    for (guint i = 0; first && i < frame->figures->len; i++) {
        ThrFigure *figure = &g_array_index(frame->figures, ThrFigure, i);
        if (!selected[figure->id])
            continue;
        vec3s feet = {{figure->position.x, -figure->position.z, 0}};
        frame->draw_list->floor = figure->position.y;
        float extent = 0.6f / thr_viewpoint_scale(&frame->toolbox->viewpoint, feet);
        if (singly || ++rings > max_rings)
            thr_figure_tint(figure, thr_with_alpha(THR_SELECTED_COLOUR, 0.65f));
        else if (extent > 6)
            thr_draw_list_ring(frame->draw_list, feet, 0.3f, 10,
                               (ThrPen){THR_SELECTED_COLOUR, 1.5f});
        else
            thr_draw_list_line(frame->draw_list, feet, feet, (ThrPen){THR_SELECTED_COLOUR, 5});
    }
}

void thr_overlays_draw(ThrOverlays *overlays, const ThrOverlayFrame *frame)
{
    const ThrResult *result = thr_live_result(frame->toolbox->live);
    if (frame->figures->len > 0)
        drop_hidden(frame, result);
    for (guint i = 0; i < COUNT; i++) {
        frame->draw_list->floor = NAN;
        if (overlays->on[i] && thr_overlays[i].draw)
            thr_overlays[i].draw(frame);
        if (overlays->on[i] && thr_overlays[i].compute)
            draw_computed(overlays->tasks[i], &thr_overlays[i], frame);
    }
    if (frame->figures->len > 0)
        show_selection(frame, result);
    thr_draw_dots(frame);
}
