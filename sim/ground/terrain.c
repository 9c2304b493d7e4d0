#include "base/os/files.h"
#include "sim/ground/heightfield.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/ground/guess.h"
#include "sim/ground/scenery.h"
#include "sim/ground/stands.h"
#include "sim/scene/cache.h"

#include <glib/gstdio.h>

#define PLACE "ground.mesh"
/* A small set gets the finest cells, and a large one as many as it may. */
#define FINEST_CELL 0.04f /* metres */
#define USUAL_CELL 0.1f
#define USUAL_CELLS 1e6f
#define USUAL_SPANS 1.3e6f /* of all floors together */
#define MAX_CELLS 16e6f
#define COARSEST_CELL 0.5f
/* Stands on level ground have no small details to find. */
#define STAND_CELLS 1e5f
#define STAND_CELL 0.2f
#define SIDEWAYS_RATIO 3
#define MIN_AREA 1.0f /* square metres */

static void clear_surface(gpointer data)
{
    ThrSurface *surface = data;
    ThrTerrain *terrain = &surface->terrain;
    for (guint i = 0; i < terrain->rings.count; i++)
        g_free(terrain->rings.items[i].points.items);
    thr_scenery_clear(terrain);
    g_free(terrain->rings.items);

    g_free(terrain->seams.items);
    g_free(terrain->regions);
    g_free(terrain->stand_bases);
    thr_floors_clear(&terrain->floors);
    g_free(surface->default_levels);
    g_hash_table_unref(surface->breaks);
    g_mutex_clear(&surface->lock);
    g_free(surface->faces);
    g_free(surface->bin_firsts);
    g_free(surface->bin_faces);
    g_free(surface->key);
    thr_report_free(surface->notes);
}

ThrTerrain *thr_terrain_ref(ThrTerrain *terrain)
{
    return terrain ? g_atomic_rc_box_acquire(terrain) : NULL;
}

void thr_terrain_unref(ThrTerrain *terrain)
{
    if (terrain)
        g_atomic_rc_box_release_full(terrain, clear_surface);
}

/* Returns the area of the faces that look up, less that of those that look down, as a share. */
static double list_faces(ThrSurface *surface)
{
    ThrTerrain *terrain = &surface->terrain;
    g_free(surface->faces);
    surface->faces = thr_faces_from_mesh(&terrain->mesh, &terrain->low, &terrain->high);
    surface->face_count = terrain->mesh.index_count / 3;
    double upward = 0;
    double total = 0;
    for (guint i = 0; i < surface->face_count; i++) {
        float area = thr_face_plan_area(&surface->faces[i]);
        upward += surface->faces[i].looks_down ? -area : area;
        total += area;
    }
    return total > 0 ? upward / total : 0;
}

static void turn_inside_out(ThrMesh *mesh)
{
    for (guint i = 0; i < mesh->index_count; i += 3) {
        guint32 first = mesh->indices[i];
        mesh->indices[i] = mesh->indices[i + 2];
        mesh->indices[i + 2] = first;
    }
    for (guint i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i].normal = glms_vec3_negate(mesh->vertices[i].normal);
}

/* Of the faces that look up and whose middles are in a box. */
static float floor_area(const ThrSurface *surface, vec2s low, vec2s high)
{
    double area = 0;
    for (guint i = 0; i < surface->face_count; i++) {
        const vec3s *corners = surface->faces[i].corners;
        vec3s middle =
            glms_vec3_divs(glms_vec3_add(corners[0], glms_vec3_add(corners[1], corners[2])), 3);
        if (!surface->faces[i].looks_down && middle.x >= low.x && middle.x <= high.x &&
            middle.y >= low.y && middle.y <= high.y)
            area += thr_face_plan_area(&surface->faces[i]);
    }
    return (float)area;
}

/* Only what lies within the scene's outline is looked at. */
static gboolean lay_grid(ThrSurface *surface, const ThrGround *ground, const char *path,
                         GError **error)
{
    vec2s low = glms_vec2(surface->terrain.low);
    vec2s high = glms_vec2(surface->terrain.high);
    if (ground->outline.count > 0) {
        ThrSegment box = {ground->outline.items[0], ground->outline.items[0]};
        for (guint i = 1; i < ground->outline.count; i++) {
            box.from = glms_vec2_minv(box.from, ground->outline.items[i]);
            box.to = glms_vec2_maxv(box.to, ground->outline.items[i]);
        }
        low = glms_vec2_maxv(low, glms_vec2_subs(box.from, 1));
        high = glms_vec2_minv(high, glms_vec2_adds(box.to, 1));
    }
    vec2s size = glms_vec2_sub(high, low);
    if (size.x < 0 || size.y < 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s lies outside ground.outline; check ground.scale and ground.up"),
                        path);
    float area = (size.x + 1) * (size.y + 1);
    float cell = fmaxf(
        glm_clamp(sqrtf(MAX(area / USUAL_CELLS, floor_area(surface, low, high) / USUAL_SPANS)),
                  FINEST_CELL, USUAL_CELL),
        sqrtf(area / MAX_CELLS));
    if (!ground->mesh)
        cell = fmaxf(glm_clamp(sqrtf(area / STAND_CELLS), USUAL_CELL, STAND_CELL),
                     sqrtf(area / MAX_CELLS));
    if (!ground->mesh && cell > 2 * STAND_CELL) {
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("the ground is %.0f by %.0f m, and with a raked stand on it the limit is "
                          "2.5 km2; draw ground.outline round a part"),
                        size.x, size.y);
    }
    if (!(cell <= COARSEST_CELL) || !isfinite(surface->terrain.high.z - surface->terrain.low.z)) {
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s is %.0f by %.0f m, and the limit is 4 km2; set ground.scale (0.01 "
                          "for centimetres), or draw ground.outline round a part"),
                        path, size.x, size.y);
    }
    if (ground->mesh && cell > 2 * USUAL_CELL) {
        thr_report_add(surface->notes, THR_WARNING, PLACE,
                       _("the set is %.0f by %.0f m, so its edges are found only to %.2f m; check "
                         "ground.scale, or draw ground.outline round a part"),
                       size.x, size.y, cell);
    }
    surface->terrain.floors.raster = thr_heightfield_raster(low, high, cell);
    return TRUE;
}

/* Returns the area of the default regions that lies over another floor. */
static float measure_regions(ThrTerrain *terrain)
{
    ThrFloors *floors = &terrain->floors;
    g_array_unref(thr_regions_label(floors));
    terrain->regions = g_new0(ThrTerrainRegion, floors->region_count);
    g_autofree guint *sizes = g_new0(guint, floors->region_count);
    for (guint i = 0; i < thr_floors_span_count(floors); i++) {
        sizes[floors->spans[i].region]++;
        terrain->regions[floors->spans[i].region].is_default |=
            floors->spans[i].rank == THR_FLOOR_DEFAULT;
    }
    float cell_area = glm_pow2(floors->raster.cell);
    for (guint i = 0; i < floors->region_count; i++) {
        terrain->regions[i].area = cell_area * sizes[i];
        terrain->walkable_area += terrain->regions[i].is_default ? terrain->regions[i].area : 0;
    }
    guint stacked = 0;
    for (guint column = 0; column < thr_raster_size(floors->raster); column++) {
        guint count = 0;
        for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++)
            count += terrain->regions[floors->spans[i].region].is_default;
        stacked += MAX(count, 1) - 1;
    }
    return cell_area * stacked;
}

static gboolean find_floors(ThrSurface *surface, const char *path, GError **error)
{
    ThrTerrain *terrain = &surface->terrain;
    ThrFloors *floors = &terrain->floors;
    float rise = thr_max_rise(&surface->settings, floors->raster.cell);
    *floors = thr_spans_find(floors->raster, surface->faces, surface->face_count,
                             &surface->settings, NULL);
    thr_spans_link(floors, rise);
    if (terrain->mesh.index_count > 0)
        thr_ranks_assign(floors);
    thr_spans_trim(floors, rise);
    float stacked_area = measure_regions(terrain);
    if (terrain->walkable_area < MIN_AREA) {
        return thr_fail(
            error, THR_ERROR_INPUT,
            _("%s has no ground to walk on; check ground.up, ground.scale and ground.slope"), path);
    }
    thr_layers_assign(terrain);
    thr_contours_trace(terrain);
    thr_surface_index(surface);
    if (terrain->mesh.index_count == 0)
        return TRUE;
    guint cut_off = 0;
    for (guint i = 0; i < thr_floors_span_count(floors); i++)
        cut_off += !terrain->regions[floors->spans[i].region].is_default &&
                   !(floors->spans[i].flags & THR_SPAN_FLIPPED);
    thr_report_add(
        surface->notes, THR_NOTE, PLACE,
        _("%.0f m2 of the set are walkable; %.0f m2 more are level, but no way leads there"),
        terrain->walkable_area, cut_off * glm_pow2(floors->raster.cell));
    if (stacked_area >= MIN_AREA) {
        thr_report_add(
            surface->notes, THR_NOTE, PLACE,
            _("%.0f m2 lie over other floors; an area or a point is up there if its z says so"),
            stacked_area);
    }
    return TRUE;
}

/* A set that lies on its side may still have some floor, on which a crowd would walk unremarked. */
static void check_up_axis(const ThrSurface *surface, const ThrAsset *asset, const ThrGround *ground)
{
    vec3s size = glms_vec3_sub(surface->terrain.high, surface->terrain.low);
    ThrUpAxis other = ground->up == THR_UP_Y ? THR_UP_Z : THR_UP_Y;
    if (size.z > MIN(size.x, size.y) &&
        thr_ground_score(asset, ground->scale, other) >
            SIDEWAYS_RATIO * thr_ground_score(asset, ground->scale, ground->up)) {
        thr_report_add(surface->notes, THR_WARNING, "ground.up",
                       _("the set seems to lie on its side, as it has far more floor with %s up; "
                         "if so, write that"),
                       other == THR_UP_Z ? "z" : "y");
    }
}

static ThrAsset *read_mesh(ThrSurface *surface, const ThrScene *scene, const char *path,
                           GError **error)
{
    ThrTerrain *terrain = &surface->terrain;
    g_autoptr(ThrAsset) asset = thr_asset_import(path, PLACE, surface->notes, error);
    if (!asset)
        return NULL;
    thr_scenery_gather(asset, scene, terrain);
    if (terrain->mesh.index_count == 0) {
        thr_fail(error, THR_ERROR_INPUT, _("%s holds no faces; export the set as meshes"), path);
        return NULL;
    }
    if (list_faces(surface) < -0.8) {
        turn_inside_out(&terrain->mesh);
        list_faces(surface);
        thr_report_add(surface->notes, THR_NOTE, PLACE,
                       _("the set's faces look down, so they were turned over"));
    }
    /* Only FBX declares a unit and an axis, and they are too often wrong to be obeyed. */
    if (asset->unit != 1 && scene->ground.scale == 1) {
        thr_report_add(surface->notes, THR_NOTE, PLACE,
                       _("%s says that its unit is %g m; if so, set ground.scale to that"), path,
                       asset->unit);
    }
    return g_steal_pointer(&asset);
}

/* `path` is NULL for stands alone. */
static ThrSurface *build(const ThrScene *scene, const char *path, GError **error)
{
    ThrSurface *surface = g_atomic_rc_box_new0(ThrSurface);
    g_autoptr(ThrTerrain) terrain = &surface->terrain;
    surface->notes = thr_report_new();
    surface->settings = (ThrGround){.slope = scene->ground.slope,
                                    .step = scene->ground.step,
                                    .headroom = scene->ground.headroom};
    surface->breaks = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
    g_mutex_init(&surface->lock);
    g_autoptr(ThrAsset) asset = path ? read_mesh(surface, scene, path, error) : NULL;
    if (path && !asset)
        return NULL;
    thr_stands_place(surface, scene);
    const char *name = path ? path : scene->file;
    if (!lay_grid(surface, &scene->ground, name, error))
        return NULL;
    thr_stands_add_floors(surface, scene);
    if (!find_floors(surface, name, error))
        return NULL;
    if (asset)
        check_up_axis(surface, asset, &scene->ground);
    return (ThrSurface *)g_steal_pointer(&terrain);
}

static char *make_key(const ThrScene *scene, const char *path)
{
    const ThrGround *ground = &scene->ground;
    GStatBuf status = {0};
    if (path)
        g_stat(path, &status);
    GString *key = g_string_new(path);
    g_string_append_printf(key, " %lld %lld.%ld %a %a %a %d %a %a %a", (long long)status.st_size,
                           (long long)status.st_mtime, thr_os_mtime_nanoseconds(&status),
                           scene->origin[0], scene->origin[1], ground->scale, ground->up,
                           ground->slope, ground->step, ground->headroom);
    if (!isnan(ground->at.x))
        g_string_append_printf(key, " at %a %a %a", ground->at.x, ground->at.y, ground->at.z);
    g_string_append_printf(key, " %a", ground->turn);
    for (guint i = 0; i < ground->outline.count; i++)
        g_string_append_printf(key, " %a %a", ground->outline.items[i].x,
                               ground->outline.items[i].y);
    thr_stands_describe(scene, key);
    return g_string_free(key, FALSE);
}

gboolean thr_terrain_open(const ThrScene *scene, ThrTerrain **terrain, ThrReport *report,
                          GError **error)
{
    ThrSceneCache *cache = scene->cache;
    *terrain = NULL;
    if (!scene->ground.mesh && !thr_scene_has_stands(scene))
        return TRUE;
    g_autofree char *path =
        scene->ground.mesh ? thr_path_resolve(scene->folder, scene->ground.mesh) : NULL;
    g_autofree char *key = make_key(scene, path);
    g_mutex_lock(&cache->lock);
    ThrSurface *surface = cache->data;
    if (!surface || !g_str_equal(surface->key, key)) {
        thr_terrain_unref(cache->data);
        cache->data = surface = build(scene, path, error);
        cache->free_data = (GDestroyNotify)thr_terrain_unref;
        if (surface)
            surface->key = g_steal_pointer(&key);
    }
    *terrain = thr_terrain_ref(cache->data);
    g_mutex_unlock(&cache->lock);
    if (!*terrain) {
        g_prefix_error(error, "%s: ", path ? PLACE : "ground");
        return FALSE;
    }
    thr_report_add_all(report, ((ThrSurface *)*terrain)->notes);
    return TRUE;
}
