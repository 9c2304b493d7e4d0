#include "sim/ground/guess.h"

#include "sim/ground/scenery.h"

#define WIDEST_SET 2000 /* metres; a wider one is more likely in a smaller unit */

/* Walls face each other and cancel, as the tops and bottoms of solids do. What is left is the
 * ground, which faces up. */
gboolean thr_ground_guess(const char *path, float *scale, ThrUpAxis *up, GError **error)
{
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, error);
    if (!asset)
        return FALSE;
    ThrTerrain set = {0};
    thr_scenery_gather(asset, &(ThrScene){.ground.scale = 1}, &set);
    vec3s facing = {0}, area = {0};
    vec3s low = glms_vec3_fill(INFINITY), high = glms_vec3_fill(-INFINITY);
    for (guint i = 0; i < set.mesh.index_count; i += 3) {
        vec3s corners[3];
        for (guint j = 0; j < 3; j++) {
            corners[j] = set.mesh.vertices[set.mesh.indices[i + j]].position;
            low = glms_vec3_minv(low, corners[j]);
            high = glms_vec3_maxv(high, corners[j]);
        }
        vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                       glms_vec3_sub(corners[2], corners[0]));
        facing = glms_vec3_add(facing, normal);
        area = glms_vec3_add(area, glms_vec3_abs(normal));
    }
    *up = fabsf(facing.z) + 0.25f * area.z > fabsf(facing.y) + 0.25f * area.y ? THR_UP_Z : THR_UP_Y;
    float width = glms_vec3_max(glms_vec3_sub(high, low));
    *scale = asset->unit;
    if (width * *scale > WIDEST_SET)
        *scale = width > 20 * WIDEST_SET ? 0.001f : 0.01f;
    thr_scenery_clear(&set);
    return TRUE;
}
