#include "sim/ground/stands.h"

#include "sim/seating/stand.h"
#include "sim/world/shape.h"

#define SLIVER 1e-6f /* square metres */

gboolean thr_scene_has_stands(const ThrScene *scene)
{
    for (guint i = 0; i < scene->seating.count; i++) {
        if (thr_seating_is_raked(&scene->seating.items[i]))
            return TRUE;
    }
    return FALSE;
}

static ThrSegment level_ground(const ThrScene *scene)
{
    g_autoptr(ThrShape) ground = thr_shape_from_ground(scene);
    g_autoptr(GArray) edges = thr_shape_edges(ground);
    ThrSegment box = thr_box_around(edges);
    return (ThrSegment){glms_vec2_subs(box.from, 1), glms_vec2_adds(box.to, 1)};
}

void thr_stands_describe(const ThrScene *scene, GString *text)
{
    if (!scene->ground.mesh) {
        ThrSegment box = level_ground(scene);
        g_string_append_printf(text, " %a %a %a %a", box.from.x, box.from.y, box.to.x, box.to.y);
    }
    for (guint i = 0; i < scene->seating.count; i++) {
        const ThrSeating *seating = &scene->seating.items[i];
        if (!thr_seating_is_raked(seating))
            continue;
        g_string_append_printf(text, " stand %u %d %u %u %a %a %a %a %a", i, seating->closed,
                               seating->rows, seating->aisle_every, seating->spacing,
                               seating->row_depth, seating->rise, seating->aisle_width,
                               thr_stand_anchor(seating).z);
        for (guint j = 0; j < seating->front.count; j++)
            g_string_append_printf(text, " %a %a", seating->front.items[j].x,
                                   seating->front.items[j].y);
    }
}

/* The surface under a point that is nearest to its height, or else the lowest. */
static float find_base(const ThrSurface *surface, vec3s anchor)
{
    float best = NAN;
    for (guint i = 0; i < surface->face_count; i++) {
        const ThrFace *face = &surface->faces[i];
        float height = face->looks_down || face->normal.z < 0.5f
                           ? NAN
                           : thr_face_height(face, glms_vec2(anchor));
        if (isnan(best) ||
            (isnan(anchor.z) ? height < best : fabsf(height - anchor.z) < fabsf(best - anchor.z)))
            best = height;
    }
    return !isnan(best) ? best : isnan(anchor.z) ? 0 : anchor.z;
}

typedef struct {
    GArray *faces;
    float base;
} Gatherer;

static void add_quad(ThrStandPart part, const vec3s corners[4], gpointer data)
{
    const Gatherer *gatherer = data;
    for (int i = 1; i < 3; i++) {
        ThrFace face = {.corners = {corners[0], corners[i], corners[i + 1]},
                        .normal = {{0, 0, 1}},
                        .is_barred = part == THR_STAND_TIER,
                        .depth = corners[0].z - gatherer->base};
        if (thr_face_plan_area(&face) > SLIVER)
            g_array_append_val(gatherer->faces, face);
    }
}

/* Takes `faces`. */
static void append_faces(ThrSurface *surface, GArray *faces)
{
    surface->faces = g_renew(ThrFace, surface->faces, surface->face_count + faces->len);
    for (guint i = 0; i < faces->len; i++)
        surface->faces[surface->face_count++] = g_array_index(faces, ThrFace, i);
    g_array_unref(faces);
}

static GArray *gather_floors(const ThrTerrain *terrain, const ThrScene *scene, float margin)
{
    Gatherer gatherer = {g_array_new(FALSE, FALSE, sizeof(ThrFace))};
    for (guint i = 0; i < scene->seating.count; i++) {
        if (!thr_seating_is_raked(&scene->seating.items[i]))
            continue;
        gatherer.base = terrain->stand_bases[i];
        g_auto(ThrStand) stand = thr_stand_make(&scene->seating.items[i], gatherer.base);
        thr_stand_plan(&stand, margin, add_quad, &gatherer);
    }
    return gatherer.faces;
}

void thr_stands_place(ThrSurface *surface, const ThrScene *scene)
{
    ThrTerrain *terrain = &surface->terrain;
    if (!scene->ground.mesh) {
        ThrSegment box = level_ground(scene);
        terrain->low = (vec3s){{box.from.x, box.from.y, 0}};
        terrain->high = (vec3s){{box.to.x, box.to.y, 0}};
        Gatherer ground = {g_array_new(FALSE, FALSE, sizeof(ThrFace))};
        const vec3s corners[] = {
            terrain->low, {{box.to.x, box.from.y, 0}}, terrain->high, {{box.from.x, box.to.y, 0}}};
        add_quad(THR_STAND_STEP, corners, &ground);
        append_faces(surface, ground.faces);
    }
    terrain->stand_bases = g_new0(float, scene->seating.count + 1);
    for (guint i = 0; i < scene->seating.count; i++) {
        if (thr_seating_is_raked(&scene->seating.items[i]))
            terrain->stand_bases[i] =
                find_base(surface, thr_stand_anchor(&scene->seating.items[i]));
    }
    g_autoptr(GArray) floors = gather_floors(terrain, scene, 0);
    for (guint i = 0; i < 3 * floors->len; i++) {
        vec3s corner = g_array_index(floors, ThrFace, i / 3).corners[i % 3];
        terrain->low = glms_vec3_minv(terrain->low, corner);
        terrain->high = glms_vec3_maxv(terrain->high, corner);
    }
}

/* A cell that a tier touches is barred, so tiers stop half a cell short of the aisles. */
void thr_stands_add_floors(ThrSurface *surface, const ThrScene *scene)
{
    append_faces(surface,
                 gather_floors(&surface->terrain, scene, surface->terrain.floors.raster.cell / 2));
}
