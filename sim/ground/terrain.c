#include "base/os/files.h"
#include "sim/ground/heightfield.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/ground/scenery.h"
#include "sim/scene/cache.h"

#include <glib/gstdio.h>

#define PLACE "ground.mesh"
/* A small set gets the finest cells, and a large one as many as it may. */
#define FINEST_CELL 0.04f /* metres */
#define USUAL_CELL 0.1f
#define USUAL_CELLS 1e6f
#define MAX_CELLS 16e6f
#define COARSEST_CELL 0.5f
#define MIN_AREA 1.0f /* square metres */

static void clear_surface(gpointer data)
{
    ThrSurface *surface = data;
    ThrTerrain *terrain = &surface->terrain;
    for (guint i = 0; i < terrain->rings.count; i++)
        g_free(terrain->rings.items[i].points.items);
    thr_scenery_clear(terrain);
    g_free(terrain->rings.items);

    g_free(terrain->grid.levels);
    g_free(surface->tops);
    g_free(surface->walkable);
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
    const ThrMesh *mesh = &terrain->mesh;
    surface->face_count = mesh->index_count / 3;
    surface->faces = g_renew(ThrFace, surface->faces, surface->face_count);
    terrain->low = glms_vec3_fill(INFINITY);
    terrain->high = glms_vec3_fill(-INFINITY);
    double upward = 0;
    double total = 0;
    for (guint i = 0; i < surface->face_count; i++) {
        vec3s *corners = surface->faces[i].corners;
        for (guint j = 0; j < 3; j++) {
            vec3s position = mesh->vertices[mesh->indices[3 * i + j]].position;
            corners[j] = (vec3s){{position.x, -position.z, position.y}};
            terrain->low = glms_vec3_minv(terrain->low, corners[j]);
            terrain->high = glms_vec3_maxv(terrain->high, corners[j]);
        }
        vec3s area = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                     glms_vec3_sub(corners[2], corners[0]));
        surface->faces[i].normal = glms_vec3_normalize(area);
        upward += area.z;
        total += fabsf(area.z);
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

/* Only what lies within the scene's outline is looked at. */
static gboolean lay_grid(ThrSurface *surface, const ThrGround *ground, const char *path,
                         GError **error)
{
    vec2s low = glms_vec2(surface->terrain.low);
    vec2s high = glms_vec2(surface->terrain.high);
    if (ground->outline.count > 0) {
        vec2s least = ground->outline.items[0];
        vec2s most = least;
        for (guint i = 1; i < ground->outline.count; i++) {
            least = glms_vec2_minv(least, ground->outline.items[i]);
            most = glms_vec2_maxv(most, ground->outline.items[i]);
        }
        low = glms_vec2_maxv(low, glms_vec2_subs(least, 1));
        high = glms_vec2_minv(high, glms_vec2_adds(most, 1));
    }
    vec2s size = glms_vec2_sub(high, low);
    if (size.x < 0 || size.y < 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s lies outside ground.outline; check ground.scale and ground.up"),
                        path);
    float area = (size.x + 1) * (size.y + 1);
    float cell = fmaxf(glm_clamp(sqrtf(area / USUAL_CELLS), FINEST_CELL, USUAL_CELL),
                       sqrtf(area / MAX_CELLS));
    if (!(cell <= COARSEST_CELL) || !isfinite(surface->terrain.high.z - surface->terrain.low.z)) {
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s is %.0f by %.0f m, and the limit is 4 km2; set ground.scale (0.01 "
                          "for centimetres), or draw ground.outline round a part"),
                        path, size.x, size.y);
    }
    if (cell > 2 * USUAL_CELL) {
        thr_report_add(surface->notes, THR_WARNING, PLACE,
                       _("the set is %.0f by %.0f m, so its edges are found only to %.2f m; check "
                         "ground.scale, or draw ground.outline round a part"),
                       size.x, size.y, cell);
    }
    /* Sets are modelled on round numbers, which should not fall on the lines between cells. */
    surface->lattice = (ThrCellGrid){glms_vec2_subs(low, 1.37f * cell), cell,
                                     (int)(size.x / cell) + 4, (int)(size.y / cell) + 4};
    return TRUE;
}

static gboolean find_ground(ThrSurface *surface, const ThrGround *ground, const char *path,
                            GError **error)
{
    ThrFloors floors =
        thr_floors_find(&surface->lattice, surface->faces, surface->face_count, ground);
    ThrLevels chosen = thr_levels_choose(&surface->lattice, &floors, ground);
    g_free(floors.floors);
    g_free(floors.firsts);
    if (chosen.area < MIN_AREA ||
        !thr_rings_trace(&surface->lattice, chosen.levels, &surface->terrain)) {
        g_free(chosen.levels);
        return thr_fail(
            error, THR_ERROR_INPUT,
            _("%s has no ground to walk on; check ground.up, ground.scale and ground.slope"), path);
    }
    surface->terrain.walkable_area = chosen.area;
    surface->step = ground->step;
    thr_surface_index(surface, chosen.levels);
    if (chosen.covered_area >= MIN_AREA) {
        thr_report_add(surface->notes, THR_NOTE, PLACE,
                       _("the set has more than one level over some spots, and only the lowest is "
                         "walked on: %.0f m2 are left out"),
                       chosen.covered_area);
    }
    thr_report_add(
        surface->notes, THR_NOTE, PLACE,
        _("%.0f m2 of the set are walkable; %.0f m2 more are level, but no way leads there"),
        chosen.area, chosen.cut_off_area);
    return TRUE;
}

static ThrSurface *build(const ThrScene *scene, const char *path, GError **error)
{
    ThrSurface *surface = g_atomic_rc_box_new0(ThrSurface);
    g_autoptr(ThrTerrain) terrain = &surface->terrain;
    surface->notes = thr_report_new();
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
    if (!lay_grid(surface, &scene->ground, path, error) ||
        !find_ground(surface, &scene->ground, path, error))
        return NULL;
    return (ThrSurface *)g_steal_pointer(&terrain);
}

static char *make_key(const ThrScene *scene, const char *path)
{
    const ThrGround *ground = &scene->ground;
    GStatBuf status = {0};
    g_stat(path, &status);
    GString *key = g_string_new(path);
    g_string_append_printf(key, " %lld %lld.%ld %a %a %a %d %a %a %a", (long long)status.st_size,
                           (long long)status.st_mtime, thr_os_mtime_nanoseconds(&status),
                           scene->origin[0], scene->origin[1], ground->scale, ground->up,
                           ground->slope, ground->step, ground->headroom);
    for (guint i = 0; i < ground->outline.count; i++)
        g_string_append_printf(key, " %a %a", ground->outline.items[i].x,
                               ground->outline.items[i].y);
    return g_string_free(key, FALSE);
}

gboolean thr_terrain_open(const ThrScene *scene, ThrTerrain **terrain, ThrReport *report,
                          GError **error)
{
    ThrSceneCache *cache = scene->cache;
    *terrain = NULL;
    if (!scene->ground.mesh)
        return TRUE;
    g_autofree char *path = thr_path_resolve(scene->folder, scene->ground.mesh);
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
        g_prefix_error(error, PLACE ": ");
        return FALSE;
    }
    thr_report_add_all(report, ((ThrSurface *)*terrain)->notes);
    return TRUE;
}
