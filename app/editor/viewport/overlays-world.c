/* The overlays that show the ground as agents find it. */
#include "app/editor/viewport/overlays.h"

#include "sim/world/world.h"

#define GRID_LINES 60 /* to each side of the view's middle */
#define DEFAULT_RADIUS 0.2f

/* In perspective it is a disc that fades towards its rim. */
void thr_draw_grid(const ThrOverlayFrame *frame)
{
    const ThrViewpoint *viewpoint = &frame->toolbox->viewpoint;
    float step = thr_viewpoint_grid(viewpoint);
    float across = glms_vec2_max(viewpoint->size) * thr_viewpoint_scale(viewpoint, viewpoint->target);
    float radius = MIN(0.75f * across, 2 * GRID_LINES * step);
    if (viewpoint->terrain && !viewpoint->plan)
        return;
    for (int axis = 0; axis < 2; axis++) {
        float middle = viewpoint->target.raw[axis];
        for (long line = lroundf((middle - radius) / step) + 1; (float)line * step < middle + radius; line++) {
            float aside = (float)line * step - middle;
            float half = sqrtf(MAX(radius * radius - aside * aside, 0));
            float strength = (line % 10 == 0 ? 0.34f : 0.13f) * (viewpoint->plan ? 1 : 0.8f * half / radius);
            vec3s ends[2] = {0};
            for (int end = 0; end < 2; end++) {
                ends[end].raw[axis] = (float)line * step;
                ends[end].raw[1 - axis] = viewpoint->target.raw[1 - axis] + (end ? half : -half);
            }
            thr_sketch_line(frame->sketch, ends[0], ends[1], (ThrPen){thr_with_alpha(0x241f31ff, strength), 1});
        }
    }
}

void thr_survey_roadmap(const ThrSurveyed *surveyed, ThrSketch *sketch)
{
    const guint32 roomy = 0x00838fff, narrow = 0xe66100ff;
    const ThrScene *scene = surveyed->scene;
    g_autoptr(ThrWorld) world = thr_world_new(scene, NULL);
    if (!world)
        return;
    float radius = surveyed->group < scene->groups.count ? scene->groups.items[surveyed->group].radius : DEFAULT_RADIUS;
    g_autoptr(GArray) edges = thr_roadmap_edges(thr_world_roadmap(world, radius));
    for (guint i = 0; i < edges->len; i++) {
        const ThrRoadmapEdge *edge = &g_array_index(edges, ThrRoadmapEdge, i);
        thr_sketch_line(sketch, thr_at_height(edge->line.from, 0), thr_at_height(edge->line.to, 0),
                        (ThrPen){edge->clearance < 3 * radius ? narrow : roomy, 2});
    }
    thr_sketch_legend(sketch, roomy, _("Way through"));
    thr_sketch_legend(sketch, narrow, _("Narrower than three abreast"));
}
