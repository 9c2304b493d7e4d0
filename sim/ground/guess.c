#include "sim/ground/guess.h"

#include "sim/ground/heightfield.h"
#include "sim/ground/scenery.h"

#define WIDEST_SET 2000      /* metres; a wider one is more likely in a smaller unit */
#define SCORING_CELLS 200.0f /* along the longer side of the plan */
#define Y_UP_BIAS 1.25       /* most formats prescribe y */

static ThrFace *gather_faces(const ThrAsset *asset, float scale, ThrUpAxis up, vec3s box[2],
                             guint *count)
{
    ThrTerrain set = {0};
    thr_scenery_gather(asset, &(ThrScene){.ground = {.scale = scale, .up = up}}, &set);
    ThrFace *faces = thr_faces_from_mesh(&set.mesh, &box[0], &box[1]);
    *count = set.mesh.index_count / 3;
    thr_scenery_clear(&set);
    return faces;
}

/* The largest connected floor counts. So does the net area that looks up: walls face each other and
 * cancel, as the tops and bottoms of solids do, and what is left is the ground. */
double thr_ground_score(const ThrAsset *asset, float scale, ThrUpAxis up)
{
    vec3s box[2];
    guint count;
    g_autofree ThrFace *faces = gather_faces(asset, scale, up, box, &count);
    float cell = MAX(box[1].x - box[0].x, box[1].y - box[0].y) / SCORING_CELLS;
    if (!isnormal(cell))
        return 0;
    double upward = 0;
    for (guint i = 0; i < count; i++)
        upward += (faces[i].looks_down ? -1 : 1) * thr_face_plan_area(&faces[i]);
    const ThrGround settings = {.slope = 40, .step = 0.3f, .headroom = 1.9f};
    ThrFloors floors =
        thr_spans_find(thr_heightfield_raster(glms_vec2(box[0]), glms_vec2(box[1]), cell), faces,
                       count, &settings, NULL);
    thr_spans_link(&floors, thr_max_rise(&settings, cell));
    g_autoptr(GArray) sizes = thr_regions_label(&floors);
    thr_floors_clear(&floors);
    guint largest = 0;
    for (guint i = 0; i < sizes->len; i++)
        largest = MAX(largest, g_array_index(sizes, guint, i));
    return largest * glm_pow2(cell) + fabs(upward);
}

gboolean thr_ground_guess(const char *path, float *scale, ThrUpAxis *up, GError **error)
{
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, error);
    if (!asset)
        return FALSE;
    vec3s box[2];
    guint count;
    g_free(gather_faces(asset, 1, THR_UP_Y, box, &count));
    float width = glms_vec3_max(glms_vec3_sub(box[1], box[0]));
    *scale = asset->unit;
    if (width * *scale > WIDEST_SET)
        *scale = width > 20 * WIDEST_SET ? 0.001f : 0.01f;
    gboolean is_z_up = thr_ground_score(asset, *scale, THR_UP_Z) >
                       Y_UP_BIAS * thr_ground_score(asset, *scale, THR_UP_Y);
    *up = is_z_up ? THR_UP_Z : THR_UP_Y;
    return TRUE;
}
