#include "app/editor/tools/layout.h"

#include "app/editor/tools/tool.h"
#include "sim/world/triangulation.h"

/* These constants are chosen by eye. */
#define ARROW_EVERY_PIXELS 70.0f
#define ARROW_PIXELS 9.0f
#define CAMERA_PIXELS 26
#define MIN_LABELLED_PIXELS 40
#define MAX_TRACKS_SHOWN 40
#define MAX_TRACK_POINTS 500
#define TRACK_SECONDS_PER_POINT 0.25

guint32 thr_event_colour(ThrEventKind kind)
{
    return kind == THR_EVENT_FLEE ? 0xc01c28ff : 0xb07c00ff;
}

static vec2s middle_of(ThrPoints points)
{
    ThrBox box = THR_BOX_EMPTY;
    for (guint i = 0; i < points.count; i++)
        thr_box_add(&box, thr_at_height(points.items[i], 0));
    return glms_vec2(glms_vec3_center(box.low, box.high));
}

static float scale_at(const ThrViewpoint *viewpoint, vec2s point)
{
    return thr_viewpoint_scale(viewpoint, thr_at_height(point, 0));
}

static void sketch_route(const ThrViewpoint *viewpoint, ThrPoints line, ThrPen pen,
                         ThrSketch *sketch)
{
    float scale = scale_at(viewpoint, glms_vec2(viewpoint->target));
    g_autoptr(GArray) few = thr_stroke_simplify(line, MIN(0.3f * scale, 0.03f));
    thr_sketch_polyline(sketch, thr_points_of(few), FALSE, 0, pen);
    float since = 0;
    for (guint i = 1; i < line.count; i++) {
        vec2s step = glms_vec2_sub(line.items[i], line.items[i - 1]);
        since += glms_vec2_norm(step);
        if (since > ARROW_EVERY_PIXELS * scale || i + 1 == line.count) {
            thr_sketch_arrowhead(sketch, line.items[i], step, MIN(ARROW_PIXELS * scale, 2), pen);
            since = 0;
        }
    }
}

static void sketch_area(ThrPiece *piece, guint32 colour, ThrSketch *sketch)
{
    if (!piece->fill) {
        ThrPoints outline = thr_points_of(piece->line);
        g_autoptr(ThrShape) shape = thr_shape_from_outline(&outline);
        piece->fill = thr_shape_triangles(shape);
    }
    thr_sketch_triangles(sketch, (const vec2s *)piece->fill->data, piece->fill->len, colour);
}

static void sketch_camera(const ThrViewpoint *viewpoint, const ThrPiece *piece, ThrPen pen,
                          ThrSketch *sketch)
{
    ThrPoints line = thr_points_of(piece->line);
    vec3s at = thr_at_height(line.items[0], piece->height);
    /* The one that is being looked through would fill the view. */
    if (glms_vec3_distance(at, thr_viewpoint_scene_camera(viewpoint).at) < 1)
        return;
    vec2s ahead = glms_vec2_scale_as(glms_vec2_sub(line.items[1], line.items[0]),
                                     CAMERA_PIXELS * thr_viewpoint_scale(viewpoint, at));
    vec2s corners[] = {line.items[0], glms_vec2_add(line.items[0], glms_vec2_rotate(ahead, 0.45f)),
                       glms_vec2_add(line.items[0], glms_vec2_rotate(ahead, -0.45f))};
    thr_sketch_polyline(sketch, (ThrPoints){corners, 3}, TRUE, piece->height, pen);
    thr_sketch_dot(sketch, at, (ThrPen){pen.colour, 8, pen.on_top});
}

static void sketch_piece(const ThrViewpoint *viewpoint, ThrPiece *piece, gboolean selected,
                         ThrSketch *sketch)
{
    guint32 own = thr_piece_styles[piece->kind].colour;
    ThrPen pen = {selected ? THR_SELECTED_COLOUR : own, selected ? 2.5f : 1.5f,
                  selected || viewpoint->plan};
    ThrPoints line = thr_points_of(piece->line);
    /* In perspective the layout is faded, so that the crowd stands out. */
    if (!selected && !viewpoint->plan)
        pen = (ThrPen){thr_with_alpha(own, 0.6f), 1.2f};
    switch (piece->kind) {
    case THR_PIECE_AREA:
        if (selected || viewpoint->plan)
            sketch_area(piece, thr_with_alpha(own, selected ? 0.2f : 0.07f), sketch);
        thr_sketch_polyline(sketch, line, TRUE, 0, pen);
        break;
    case THR_PIECE_GUIDE:
    case THR_PIECE_PATH:
        thr_sketch_band(sketch, line, piece->width, thr_with_alpha(own, selected ? 0.22f : 0.13f));
        pen.on_top = selected && viewpoint->plan;
        sketch_route(viewpoint, line, pen, sketch);
        break;
    case THR_PIECE_MARK:
        thr_sketch_band(sketch, line, piece->width, thr_with_alpha(pen.colour, 0.35f));
        break;
    case THR_PIECE_AGENT:
        thr_sketch_dot(sketch, thr_at_height(line.items[0], 0),
                       (ThrPen){pen.colour, selected ? 7 : 4, selected});
        break;
    case THR_PIECE_CAMERA:
        sketch_camera(viewpoint, piece, pen, sketch);
        break;
    default: /* the set's mesh already shows these */
        if (selected)
            thr_sketch_polyline(sketch, line, piece->closed, 0, pen);
        if (selected && piece->height > 0 && !viewpoint->plan)
            thr_sketch_polyline(sketch, line, piece->closed, piece->height, pen);
    }
}

static void label_piece(const ThrViewpoint *viewpoint, const ThrPiece *piece, gboolean named,
                        ThrSketch *sketch)
{
    const char *name = named ? piece->name : NULL;
    if (!name && !piece->detail)
        return;
    ThrPoints line = thr_points_of(piece->line);
    guint index = piece->kind == THR_PIECE_CAMERA ? 0 : line.count / 2;
    vec3s at = thr_at_height(piece->closed ? middle_of(line) : line.items[index], piece->height);
    /* No label for an item that is tiny on screen. */
    if (piece->kind != THR_PIECE_MARK &&
        thr_stroke_length(line) < MIN_LABELLED_PIXELS * thr_viewpoint_scale(viewpoint, at))
        return;
    thr_sketch_label(sketch, at, thr_with_alpha(thr_piece_styles[piece->kind].colour, 0.85f),
                     "%s%s%s", name ? name : "", name && piece->detail ? " · " : "",
                     piece->detail ? piece->detail : "");
}

static vec2s target_spot(const ThrScene *scene, const ThrTarget *target)
{
    if (target->kind == THR_TARGET_POINT)
        return target->point;
    return middle_of(target->kind == THR_TARGET_AREA
                         ? scene->areas.items[target->index].outline
                         : scene->buildings.items[target->index].outline);
}

/* Arrows from where a group enters through its stops. */
static void sketch_goals(const ThrToolbox *toolbox, const ThrScene *scene, const ThrGroup *group,
                         ThrSketch *sketch)
{
    const ThrPen pen = {THR_SELECTED_COLOUR, 2, TRUE};
    vec2s from = group->from.index >= 0 ? middle_of(scene->areas.items[group->from.index].outline)
                 : group->agents.count  ? group->agents.items[0].at
                                        : (vec2s){{NAN, NAN}};
    for (guint i = 0; i < group->to.count; i++) {
        vec2s to = target_spot(scene, &group->to.items[i]);
        if (!isnan(from.x)) {
            thr_sketch_line(sketch, thr_at_height(from, 0), thr_at_height(to, 0), pen);
            thr_sketch_arrowhead(sketch, to, glms_vec2_sub(to, from),
                                 14 * scale_at(&toolbox->viewpoint, to), pen);
        }
        thr_sketch_dot(sketch, thr_at_height(to, 0), (ThrPen){THR_SELECTED_COLOUR, 6, TRUE});
        from = to;
    }
}

static void sketch_events(const ThrToolbox *toolbox, const ThrScene *scene, ThrSketch *sketch)
{
    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(toolbox->live));
    double now = play->frame / play->fps;
    for (guint i = 0; i < scene->events.count; i++) {
        const ThrEvent *event = &scene->events.items[i];
        g_autofree char *place = thr_place_item("events", i);
        gboolean selected = thr_project_is_selected(toolbox->project, place);
        if (event->area.index < 0 || (!selected && (now < event->start || now > event->end)) ||
            thr_items_flag(toolbox->project, place, THR_ITEM_HIDDEN))
            continue;
        ThrPoints outline = scene->areas.items[event->area.index].outline;
        ThrPen pen = {thr_event_colour(event->kind), 3, toolbox->viewpoint.plan};
        thr_sketch_polyline(sketch, outline, TRUE, 0, pen);
        vec2s middle = middle_of(outline);
        pen.pixels = 1.5f;
        if (selected)
            thr_sketch_circle(sketch, thr_at_height(middle, 0),
                              event->reach + thr_stroke_nearest(outline, TRUE, middle).distance,
                              pen);
    }
}

static void sketch_track(const ThrResult *result, guint agent, ThrSketch *sketch)
{
    g_auto(ThrTrack) track = {0};
    if (!thr_tracks_read_agents(result->tracks, agent, 1, &track, NULL))
        return;
    guint step = MAX((guint)(TRACK_SECONDS_PER_POINT * result->scene->fps),
                     track.count / MAX_TRACK_POINTS + 1);
    for (guint i = 0; i + 1 < track.count; i += step) {
        const ThrTrackSample *from = &track.samples[i];
        const ThrTrackSample *to = &track.samples[MIN(i + step, track.count - 1)];
        thr_sketch_line(sketch, (vec3s){{from->x, from->y, 0}}, (vec3s){{to->x, to->y, 0}},
                        (ThrPen){THR_SELECTED_COLOUR, 2});
    }
}

static void sketch_selected_crowd(const ThrToolbox *toolbox, const ThrScene *scene,
                                  ThrSketch *sketch)
{
    const ThrResult *result = thr_live_result(toolbox->live);
    const char *const *selection = thr_project_selection(toolbox->project);
    for (guint i = 0; selection[i] && i < MAX_TRACKS_SHOWN; i++) {
        int agent = thr_result_agent(result, selection[i]);
        guint index = thr_place_index(selection[i]);
        if (agent >= 0)
            sketch_track(result, agent, sketch);
        else if (g_str_has_prefix(selection[i], "groups[") && !strchr(selection[i], '.') &&
                 index < scene->groups.count)
            sketch_goals(toolbox, scene, &scene->groups.items[index], sketch);
    }
}

void thr_layout_sketch(ThrToolbox *toolbox, gboolean all, gboolean names, ThrSketch *sketch)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    g_autoptr(GHashTable) selected = g_hash_table_new(g_str_hash, g_str_equal);
    for (const char *const *place = thr_project_selection(toolbox->project); *place; place++)
        g_hash_table_add(selected, (gpointer)*place);
    GArray *pieces = thr_toolbox_pieces(toolbox);
    for (guint i = 0; i < pieces->len; i++) {
        ThrPiece *piece = &g_array_index(pieces, ThrPiece, i);
        gboolean is_selected = g_hash_table_contains(selected, piece->place);
        if (all || is_selected)
            sketch_piece(&toolbox->viewpoint, piece, is_selected, sketch);
        if (names || is_selected || (toolbox->tool->choices && piece->detail))
            label_piece(&toolbox->viewpoint, piece, names || is_selected, sketch);
    }
    sketch_events(toolbox, scene, sketch);
    sketch_selected_crowd(toolbox, scene, sketch);
    if (toolbox->tool->sketch)
        toolbox->tool->sketch(toolbox, sketch);
}
