/* The overlays that show what the crowd is doing. */
#include "app/editor/viewport/overlays.h"

#include "app/editor/tools/floors.h"
#include "base/random.h"
#include "motion/pose/inspect.h"
#include "sim/scene/actions.h"

#define MIN_BODY_PIXELS 11
#define MAX_DOTS 30000
#define TRAIL_SECONDS 3.0
#define MAX_TRAIL_STROKES 12000
#define DENSITY_CELL 0.4f     /* metres */
#define STOREY 2.5f           /* metres of height whose people count together */
#define MAX_DENSITY_CELLS 400 /* along a side */

static const guint32 group_palette[] = {0x1c71d8ff, 0x865e3cff, 0x26a269ff, 0xc01c28ff,
                                        0x9141acff, 0xe5a50aff, 0x00a6b8ff, 0xe0529cff};

static guint32 group_colour(const ThrResult *result, guint agent)
{
    return group_palette[thr_tracks_agent(result->tracks, agent)->group %
                         G_N_ELEMENTS(group_palette)];
}

void thr_figure_tint(ThrFigure *figure, guint32 colour)
{
    colour = GUINT32_TO_BE(colour);
    memcpy(figure->tint, &colour, sizeof figure->tint);
}

guint32 thr_name_colour(const char *name)
{
    static const struct {
        const char *name;
        guint32 colour;
    } known[] = {
        {"idle", 0x77767bff},         {"start", 0x26a269ff},     {"end", 0x986a44ff},
        {"walk_forward", 0x1c71d8ff}, {"walk_left", 0x00a6b8ff}, {"walk_right", 0x7a5af0ff},
        {"run_forward", 0xe01b24ff},  {"run_left", 0xff7800ff},  {"run_right", 0xe0529cff},
        {"dining", 0xd0403aff},       {"shopping", 0x1f9aa6ff},  {"entertainment", 0x9141acff},
        {"other", 0xe5a50aff},
    };
    if (thr_action_type(name)->colour)
        return thr_action_type(name)->colour;
    for (guint i = 0; i < G_N_ELEMENTS(known); i++) {
        if (g_str_equal(known[i].name, name))
            return known[i].colour;
    }
    return (thr_hash_text(0, name) & 0x9f9f9f00) + 0x303030ff;
}

void thr_draw_states(const ThrOverlayFrame *frame)
{
    const ThrResult *result = thr_live_result(frame->toolbox->live);
    double seconds = thr_live_shown_frame(frame->toolbox->live) / result->scene->fps;
    for (guint i = 0; i < frame->figures->len; i++) {
        ThrFigure *figure = &g_array_index(frame->figures, ThrFigure, i);
        if (figure->id >= result->performed || !result->performances[figure->id])
            continue;
        const char *state =
            thr_performance_clip(result->performances[figure->id], seconds).clip->state;
        thr_figure_tint(figure, thr_name_colour(state));
        thr_draw_list_legend(frame->draw_list, thr_name_colour(state), state);
    }
}

/* From high above a person is a speck, and so gets a dot: in its tint, or its group's colour. */
void thr_draw_dots(const ThrOverlayFrame *frame)
{
    const ThrViewpoint *viewpoint = &frame->toolbox->viewpoint;
    const ThrResult *result = thr_live_result(frame->toolbox->live);
    float body = 0.45f / thr_viewpoint_scale(viewpoint, viewpoint->target);
    if (!viewpoint->plan || body > MIN_BODY_PIXELS || frame->figures->len > MAX_DOTS)
        return;
    for (guint i = 0; i < frame->figures->len; i++) {
        const ThrFigure *figure = &g_array_index(frame->figures, ThrFigure, i);
        guint32 tint;
        memcpy(&tint, figure->tint, sizeof tint);
        guint32 colour = tint ? GUINT32_FROM_BE(tint) | 0xff : group_colour(result, figure->id);
        vec3s at = {{figure->position.x, -figure->position.z, 0}};
        frame->draw_list->floor = figure->position.y;
        if (thr_floor_is_covered(viewpoint->terrain, (vec3s){{at.x, at.y, figure->position.y}},
                                 viewpoint->cut))
            continue;
        thr_draw_list_line(frame->draw_list, at, at,
                           (ThrPen){colour, glm_clamp(body + 1, 2.5f, 7), TRUE});
    }
}

void thr_draw_clusters(const ThrOverlayFrame *frame)
{
    const guint32 alone = 0xdedddaff;
    const ThrResult *result = thr_live_result(frame->toolbox->live);
    if (!result->clusters) {
        thr_draw_list_legend(frame->draw_list, alone,
                             result->scene->simulation.clusters == THR_CLUSTERS_OFF
                                 ? _("No clusters: switch them on under Simulation")
                                 : _("Simulate again to see the clusters"));
        return;
    }
    gsize row = thr_live_shown_frame(frame->toolbox->live) / result->cluster_step;
    const guint8 *clusters =
        (const guint8 *)g_bytes_get_data(result->clusters, NULL) + row * result->scene->agent_count;
    for (guint i = 0; i < frame->figures->len; i++) {
        ThrFigure *figure = &g_array_index(frame->figures, ThrFigure, i);
        guint cluster = clusters[figure->id];
        thr_figure_tint(figure,
                        cluster ? group_palette[thr_hash(0, cluster) % G_N_ELEMENTS(group_palette)]
                                : alone);
    }
    thr_draw_list_legend(frame->draw_list, alone, _("In no cluster"));
}

void thr_draw_trails(const ThrOverlayFrame *frame)
{
    const ThrResult *result = thr_live_result(frame->toolbox->live);
    guint count = frame->figures->len;
    if (count == 0)
        return;
    int steps = (int)CLAMP(MAX_TRAIL_STROKES / result->cast->actor_count, 2, 10);
    guint every = count * steps / (2 * MAX_TRAIL_STROKES) + 1;
    g_autofree ThrTrackSample *later = g_new0(ThrTrackSample, result->cast->actor_count);
    g_autofree ThrTrackSample *earlier = g_new(ThrTrackSample, result->cast->actor_count);
    for (int step = 0; step <= steps; step++) {
        double at = thr_live_shown_frame(frame->toolbox->live) -
                    TRAIL_SECONDS * result->scene->fps * step / steps;
        if (!thr_tracks_read_frame(result->tracks, (guint)MAX(at, 0), earlier, NULL))
            return;
        for (guint i = 0; i < count; i += every) {
            guint agent = g_array_index(frame->figures, ThrFigure, i).id;
            if (later[agent].action == THR_ACTION_ABSENT ||
                earlier[agent].action == THR_ACTION_ABSENT)
                continue;
            guint32 colour = group_colour(result, agent);
            thr_draw_list_link(
                frame->draw_list, (vec3s){{later[agent].x, later[agent].y, later[agent].z}},
                (vec3s){{earlier[agent].x, earlier[agent].y, earlier[agent].z}},
                (ThrPen){thr_with_alpha(colour, 1 - 0.8f * (float)step / (float)steps), 1.8f});
        }
        memcpy(later, earlier, result->cast->actor_count * sizeof *later);
    }
}

/* People to a square metre. */
static const struct {
    float density;
    guint32 colour;
} ramp[] = {{0, 0x3584e400}, {0.3f, 0x3584e478}, {1, 0x33d17aa0},
            {2, 0xf6d32dc0}, {3, 0xff7800d0},    {4, 0xc01c28e0}};

static void colour_density(float density, guint8 *pixel)
{
    guint upper = 1;
    while (upper + 1 < G_N_ELEMENTS(ramp) && ramp[upper].density < density)
        upper++;
    float share = glm_percentc(ramp[upper - 1].density, ramp[upper].density, density);
    for (int i = 0; i < 4; i++) {
        int shift = 24 - 8 * i;
        pixel[i] = (guint8)glm_lerp((float)(ramp[upper - 1].colour >> shift & 0xff),
                                    (float)(ramp[upper].colour >> shift & 0xff), share);
    }
}

/* Each person is spread over a tent 2.4 m wide, or two cells where those are larger. */
static void splat(float *densities, int columns, vec2s cell_place, float cell)
{
    float reach = MAX(1.2f / cell, 1);
    for (int y = (int)ceilf(cell_place.y - reach); y < cell_place.y + reach; y++) {
        for (int x = (int)ceilf(cell_place.x - reach); x < cell_place.x + reach; x++) {
            float weight =
                (1 - fabsf(x - cell_place.x) / reach) * (1 - fabsf(y - cell_place.y) / reach);
            densities[y * columns + x] += weight / (reach * reach * cell * cell);
        }
    }
}

/* `positions` are vec3s, y up. */
static void sketch_density(const GArray *positions, gboolean is_default_floor,
                           ThrDrawList *draw_list)
{
    const int margin = 4;
    ThrBox box = THR_BOX_EMPTY;
    for (guint i = 0; i < positions->len; i++)
        thr_box_add(&box, g_array_index(positions, vec3s, i));
    draw_list->floor = is_default_floor ? NAN : box.high.y;
    /* The figures' z runs down the plan, as the rows of a picture do. */
    float cell =
        MAX(DENSITY_CELL, MAX(box.high.x - box.low.x, box.high.z - box.low.z) / MAX_DENSITY_CELLS);
    vec2s low = {{floorf(box.low.x / cell) - margin, floorf(box.low.z / cell) - margin}};
    int columns = (int)(box.high.x / cell - low.x) + margin + 1;
    int rows = (int)(box.high.z / cell - low.y) + margin + 1;
    g_autofree float *densities = g_new0(float, columns *rows);
    for (guint i = 0; i < positions->len; i++) {
        vec3s at = g_array_index(positions, vec3s, i);
        splat(densities, columns, (vec2s){{at.x / cell - low.x, at.z / cell - low.y}}, cell);
    }
    g_autoptr(GdkPixbuf) picture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, columns, rows);
    for (int i = 0; i < columns * rows; i++)
        colour_density(densities[i], gdk_pixbuf_get_pixels(picture) + 4 * i);
    ThrDecal decal = {picture, .opacity = 1};
    for (int i = 0; i < 4; i++)
        decal.corners[i] = (vec2s){{cell * (low.x - 0.5f + (i & 1 ? columns : 0)),
                                    -cell * (low.y - 0.5f + (i & 2 ? rows : 0))}};
    thr_draw_list_decal(draw_list, decal);
}

/* People on different floors do not crowd each other, so each storey has a picture of its own. */
void thr_draw_density(const ThrOverlayFrame *frame)
{
    for (guint i = 1; i < G_N_ELEMENTS(ramp); i++) {
        g_autofree char *text = g_strdup_printf(_("%g per m²"), ramp[i].density);
        thr_draw_list_legend(frame->draw_list, ramp[i].colour | 0xff, text);
    }
    const ThrTerrain *terrain = frame->toolbox->viewpoint.terrain;
    g_autoptr(GPtrArray) storeys = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < frame->figures->len; i++) {
        vec3s at = g_array_index(frame->figures, ThrFigure, i).position;
        float floor = thr_floor_of_spot(terrain, (vec3s){{at.x, -at.z, at.y}});
        guint storey = isnan(floor) ? 0 : 1 + (guint)MAX((floor - terrain->low.z) / STOREY, 0);
        while (storeys->len <= storey)
            g_ptr_array_add(storeys, g_array_new(FALSE, FALSE, sizeof(vec3s)));
        g_array_append_val(storeys->pdata[storey], at);
    }
    for (guint i = 0; i < storeys->len; i++) {
        if (((GArray *)storeys->pdata[i])->len > 0)
            sketch_density(storeys->pdata[i], i == 0, frame->draw_list);
    }
}
