/* Cameras, in the animation's space: metres, y up (motion/rig/transform.h). */
#pragma once

#include "sim/scene/set.h"

#define THR_FILM_WIDTH 36.0f /* millimetres */

typedef struct {
    vec3s at;
    vec3s look_at;     /* looking straight down, the plan's +y is up in the picture */
    float lens;        /* millimetres */
    float ortho_width; /* if above 0, the camera is orthographic and sees this many metres */
    gboolean is_cut;
    float cut; /* if so, the height above which it sees no set, nor anyone who stands there */
} ThrCamera;

static inline float thr_camera_cut(const ThrCamera *camera)
{
    return camera->is_cut ? camera->cut : INFINITY;
}

ThrCamera thr_camera_from_scene(const ThrSceneCamera *camera);

typedef struct {
    vec3s low, high;
} ThrBox;

#define THR_BOX_EMPTY \
    ((ThrBox){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}})

static inline void thr_box_add(ThrBox *box, vec3s point)
{
    box->low = glms_vec3_minv(box->low, point);
    box->high = glms_vec3_maxv(box->high, point);
}

/* Bits 0, 1 and 2 of `corner` choose the high side in x, y and z. */
static inline vec3s thr_box_corner(ThrBox box, int corner)
{
    return (vec3s){{corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y,
                    corner & 4 ? box.high.z : box.low.z}};
}

/* A camera's view volume at one aspect ratio. */
typedef struct {
    gboolean orthographic;
    vec3s eye, right, up, forward;
    vec2s half; /* of the picture's width and height, in metres at a depth of 1 m */
    float near, far;
    mat4s to_clip;
    vec4s planes[6]; /* facing inwards */
} ThrFrustum;

/* `aspect` is width over height. The range of depths is fitted round `content`. */
ThrFrustum thr_frustum_new(const ThrCamera *camera, float aspect, ThrBox content);

static inline float thr_frustum_depth(const ThrFrustum *frustum, vec3s point)
{
    return glms_vec3_dot(glms_vec3_sub(point, frustum->eye), frustum->forward);
}

/* Unproject and project. `place` is in normalised device coordinates: -1 to 1, y up. */
vec3s thr_frustum_unproject(const ThrFrustum *frustum, vec2s place, float depth);
vec2s thr_frustum_project(const ThrFrustum *frustum, vec3s point);

gboolean thr_frustum_sees(const ThrFrustum *frustum, vec3s centre, float radius);

#define THR_MAX_OVERLAP_CORNERS 48

/* The corners of the part of `box` that is seen between two depths. Returns their count. */
guint thr_frustum_overlap(const ThrFrustum *frustum, float near, float far, ThrBox box,
                          vec3s corners[THR_MAX_OVERLAP_CORNERS]);
