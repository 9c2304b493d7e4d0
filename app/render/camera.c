#include "app/render/camera.h"

#include "motion/rig/transform.h"

#define MIN_NEAR 0.1f /* metres */
/* Far over near. Above this, clothes z-fight with the body in a 24-bit depth buffer. */
#define MAX_DEPTH_RATIO 20000.0f

ThrCamera thr_camera_from_scene(const ThrSceneCamera *camera)
{
    return (ThrCamera){
        .at = thr_from_scene(camera->at.x, camera->at.y, camera->at.z),
        .look_at = thr_from_scene(camera->look_at.x, camera->look_at.y, camera->look_at.z),
        .lens = camera->lens,
    };
}

static void aim(ThrFrustum *frustum, const ThrCamera *camera)
{
    vec3s forward = glms_vec3_sub(camera->look_at, camera->at);
    if (glms_vec3_norm(forward) < 1e-6f)
        forward = (vec3s){{0, 0, -1}};
    frustum->eye = camera->at;
    frustum->forward = glms_vec3_normalize(forward);
    vec3s right = {{-frustum->forward.z, 0, frustum->forward.x}};
    frustum->right = glms_vec3_norm(right) < 1e-5f ? GLMS_XUP : glms_vec3_normalize(right);
    frustum->up = glms_vec3_cross(frustum->right, frustum->forward);
}

static void fit_depths(ThrFrustum *frustum, ThrBox content)
{
    float near = INFINITY;
    float far = -INFINITY;
    for (int i = 0; i < 8; i++) {
        float depth = thr_frustum_depth(frustum, thr_box_corner(content, i));
        near = MIN(near, depth - 1);
        far = MAX(far, depth + 1);
    }
    if (!frustum->orthographic) {
        /* A camera over the content is further from it than the nearest corner's depth says. */
        vec3s nearest = glms_vec3_maxv(content.low, glms_vec3_minv(content.high, frustum->eye));
        float slant = sqrtf(1 + glms_vec2_norm2(frustum->half));
        near = MAX(near, 0.9f * glms_vec3_distance(nearest, frustum->eye) / slant);
        near = MAX(near, MAX(MIN_NEAR, far / MAX_DEPTH_RATIO));
    }
    frustum->near = near;
    frustum->far = MAX(far, near + 1);
}

ThrFrustum thr_frustum_new(const ThrCamera *camera, float aspect, ThrBox content)
{
    ThrFrustum frustum = {.orthographic = camera->ortho_width > 0};
    aim(&frustum, camera);
    float half = (frustum.orthographic ? camera->ortho_width : THR_FILM_WIDTH / camera->lens) / 2;
    frustum.half = (vec2s){{half, half / aspect}};
    fit_depths(&frustum, content);

    vec2s edge = glms_vec2_scale(frustum.half, frustum.orthographic ? 1 : frustum.near);
    mat4s projection =
        frustum.orthographic
            ? glms_ortho(-edge.x, edge.x, -edge.y, edge.y, frustum.near, frustum.far)
            : glms_frustum(-edge.x, edge.x, -edge.y, edge.y, frustum.near, frustum.far);
    frustum.to_clip =
        glms_mat4_mul(projection, glms_look(frustum.eye, frustum.forward, frustum.up));
    glms_frustum_planes(frustum.to_clip, frustum.planes);
    return frustum;
}

vec3s thr_frustum_unproject(const ThrFrustum *frustum, vec2s place, float depth)
{
    float scale = frustum->orthographic ? 1 : depth;
    vec3s point = glms_vec3_muladds(frustum->forward, depth, frustum->eye);
    point = glms_vec3_muladds(frustum->right, place.x * frustum->half.x * scale, point);
    return glms_vec3_muladds(frustum->up, place.y * frustum->half.y * scale, point);
}

vec2s thr_frustum_project(const ThrFrustum *frustum, vec3s point)
{
    vec3s offset = glms_vec3_sub(point, frustum->eye);
    float scale = frustum->orthographic ? 1 : glms_vec3_dot(offset, frustum->forward);
    return (vec2s){{glms_vec3_dot(offset, frustum->right) / (frustum->half.x * scale),
                    glms_vec3_dot(offset, frustum->up) / (frustum->half.y * scale)}};
}

static float plane_distance(vec4s plane, vec3s point)
{
    return plane.x * point.x + plane.y * point.y + plane.z * point.z + plane.w;
}

gboolean thr_frustum_sees(const ThrFrustum *frustum, vec3s centre, float radius)
{
    for (int i = 0; i < 6; i++) {
        if (plane_distance(frustum->planes[i], centre) < -radius)
            return FALSE;
    }
    return TRUE;
}

/* Clips a segment to six planes. Writes its two ends and returns 2, or 0 if nothing is left. */
static guint clip_line(vec3s from, vec3s to, const vec4s planes[6], vec3s *ends)
{
    float first = 0;
    float last = 1;
    for (int i = 0; i < 6; i++) {
        float at_from = plane_distance(planes[i], from);
        float at_to = plane_distance(planes[i], to);
        if (at_from < 0 && at_to < 0)
            return 0;
        if (at_from < 0)
            first = MAX(first, at_from / (at_from - at_to));
        else if (at_to < 0)
            last = MIN(last, at_from / (at_from - at_to));
    }
    if (first > last)
        return 0;
    ends[0] = glms_vec3_lerp(from, to, first);
    ends[1] = glms_vec3_lerp(from, to, last);
    return 2;
}

/* `corners` are numbered like a box's. */
static guint clip_edges(const vec3s corners[8], const vec4s planes[6], vec3s *ends)
{
    guint count = 0;
    for (int corner = 0; corner < 8; corner++) {
        for (int bit = 1; bit < 8; bit *= 2) {
            if (!(corner & bit))
                count += clip_line(corners[corner], corners[corner | bit], planes, ends + count);
        }
    }
    return count;
}

/* Every corner of the overlap of two convex solids lies on an edge of one of them. */
guint thr_frustum_overlap(const ThrFrustum *frustum, float near, float far, ThrBox box,
                          vec3s corners[THR_MAX_OVERLAP_CORNERS])
{
    vec3s of_box[8];
    vec3s of_slice[8];
    for (int i = 0; i < 8; i++) {
        vec2s place = {{i & 1 ? 1 : -1, i & 2 ? 1 : -1}};
        of_box[i] = thr_box_corner(box, i);
        of_slice[i] = thr_frustum_unproject(frustum, place, i & 4 ? far : near);
    }
    const vec4s box_planes[6] = {
        {{1, 0, 0, -box.low.x}},  {{0, 1, 0, -box.low.y}},  {{0, 0, 1, -box.low.z}},
        {{-1, 0, 0, box.high.x}}, {{0, -1, 0, box.high.y}}, {{0, 0, -1, box.high.z}},
    };
    vec4s slice_planes[6];
    memcpy(slice_planes, frustum->planes, sizeof slice_planes);
    float eye = glms_vec3_dot(frustum->eye, frustum->forward);
    slice_planes[GLM_NEAR] = glms_vec4(frustum->forward, -(eye + near));
    slice_planes[GLM_FAR] = glms_vec4(glms_vec3_negate(frustum->forward), eye + far);

    guint count = clip_edges(of_slice, box_planes, corners);
    return count + clip_edges(of_box, slice_planes, corners + count);
}
