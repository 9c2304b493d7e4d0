#include "app/editor/tools/viewpoint.h"

#include "app/editor/tools/floors.h"
#include "app/render/draw-list.h"
#include "motion/rig/transform.h"

/* These constants are chosen by eye. */
#define LENS 35.0f             /* focal length, mm */
#define MIN_DISTANCE 1.0f      /* metres from the target */
#define MAX_DISTANCE 30000.0f  /* metres */
#define MAX_PAN_GAIN 6         /* of the pointer's motion at the target's depth */
#define HORIZON_DISTANCES 20   /* depth of a ray that misses, in distances to the target */
#define MIN_FRAMING_DISTANCE 7 /* metres */
#define RADIANS_PER_PIXEL 0.006f
#define MIN_GRID_PIXELS 14
/* The fraction of the viewport that framing fills. */
#define FRAMING_FILL 0.86f

static vec3s to_model(vec3s point)
{
    return thr_from_scene(point.x, point.y, point.z);
}

static vec3s to_scene(vec3s point)
{
    return (vec3s){{point.x, -point.z, point.y}};
}

ThrViewpoint thr_viewpoint_new(void)
{
    ThrViewpoint viewpoint = {.size = {{800, 600}},
                              .distance = 45,
                              .azimuth = glm_rad(-75),
                              .pitch = glm_rad(34),
                              .lens = LENS,
                              .cut = INFINITY};
    thr_viewpoint_update(&viewpoint);
    return viewpoint;
}

ThrSceneCamera thr_viewpoint_scene_camera(const ThrViewpoint *viewpoint)
{
    float level = cosf(viewpoint->pitch);
    vec3s away = {{cosf(viewpoint->azimuth) * level, sinf(viewpoint->azimuth) * level,
                   sinf(viewpoint->pitch)}};
    vec3s at = glms_vec3_muladds(viewpoint->plan ? GLMS_ZUP : away, viewpoint->distance,
                                 viewpoint->target);
    return (ThrSceneCamera){.at = at, .look_at = viewpoint->target, .lens = viewpoint->lens};
}

ThrCamera thr_viewpoint_camera(const ThrViewpoint *viewpoint)
{
    ThrSceneCamera own = thr_viewpoint_scene_camera(viewpoint);
    ThrCamera camera = thr_camera_from_scene(&own);
    if (viewpoint->plan)
        camera.ortho_width = viewpoint->distance * THR_FILM_WIDTH / viewpoint->lens;
    camera.is_cut = isfinite(viewpoint->cut);
    camera.cut = camera.is_cut ? viewpoint->cut : 0;
    return camera;
}

void thr_viewpoint_update(ThrViewpoint *viewpoint)
{
    viewpoint->distance = CLAMP(viewpoint->distance, MIN_DISTANCE, MAX_DISTANCE);
    viewpoint->size = glms_vec2_maxv(viewpoint->size, GLMS_VEC2_ONE);
    ThrCamera camera = thr_viewpoint_camera(viewpoint);
    viewpoint->frustum =
        thr_frustum_new(&camera, viewpoint->size.x / viewpoint->size.y, (ThrBox){0});
}

void thr_viewpoint_look_through(ThrViewpoint *viewpoint, const ThrSceneCamera *camera)
{
    vec3s away = glms_vec3_sub(camera->at, camera->look_at);
    viewpoint->plan = FALSE;
    viewpoint->target = camera->look_at;
    viewpoint->distance = glms_vec3_norm(away);
    viewpoint->azimuth = hypotf(away.x, away.y) > 1e-4f ? atan2f(away.y, away.x) : -THR_TAU / 4;
    viewpoint->pitch = atan2f(away.z, hypotf(away.x, away.y));
    viewpoint->lens = camera->lens;
    thr_viewpoint_update(viewpoint);
}

vec2s thr_viewpoint_to_pixel(const ThrViewpoint *viewpoint, vec3s point)
{
    return thr_viewpoint_to_pixel_on(viewpoint, point, NAN);
}

vec2s thr_viewpoint_to_pixel_on(const ThrViewpoint *viewpoint, vec3s point, float floor)
{
    const ThrFrustum *frustum = &viewpoint->frustum;
    point.z += thr_terrain_level(viewpoint->terrain, glms_vec2(point), floor);
    if (!viewpoint->plan && thr_frustum_depth(frustum, to_model(point)) < 0.01f)
        return (vec2s){{-1e6f, 1e6f}};
    vec2s place = thr_frustum_project(frustum, to_model(point));
    return (vec2s){{(1 + place.x) * viewpoint->size.x / 2, (1 - place.y) * viewpoint->size.y / 2}};
}

/* The ray through a pixel: sets its origin, and returns its step for a metre of depth. */
static vec3s pixel_ray(const ThrViewpoint *viewpoint, vec2s pixel, vec3s *from)
{
    vec2s place = {{2 * pixel.x / viewpoint->size.x - 1, 1 - 2 * pixel.y / viewpoint->size.y}};
    const ThrFrustum *frustum = &viewpoint->frustum;
    *from = to_scene(thr_frustum_unproject(frustum, place, 0));
    vec3s further = to_scene(thr_frustum_unproject(frustum, place, viewpoint->distance));
    return glms_vec3_divs(glms_vec3_sub(further, *from), viewpoint->distance);
}

vec2s thr_viewpoint_hit_plane(const ThrViewpoint *viewpoint, vec2s pixel, float z)
{
    vec3s from;
    vec3s step = pixel_ray(viewpoint, pixel, &from);
    float depth = (z - from.z) / step.z;
    float far = HORIZON_DISTANCES * viewpoint->distance;
    if (!viewpoint->plan && !(depth > 0 && depth < far))
        depth = far;
    return (vec2s){{from.x + depth * step.x, from.y + depth * step.y}};
}

vec3s thr_viewpoint_hit_floor(const ThrViewpoint *viewpoint, vec2s pixel)
{
    const ThrTerrain *terrain = viewpoint->terrain;
    vec3s from;
    vec3s step = pixel_ray(viewpoint, pixel, &from);
    vec3s point;
    /* The plan shows what is above its eye too. */
    if (terrain && viewpoint->plan)
        from.z = terrain->high.z + 1;
    if (terrain && thr_terrain_pick(terrain, from, step, viewpoint->cut, &point))
        return thr_at_height(thr_viewpoint_hit_plane(viewpoint, pixel, point.z), point.z);
    vec2s beyond = thr_viewpoint_hit_plane(
        viewpoint, pixel, thr_terrain_level(terrain, glms_vec2(viewpoint->target), NAN));
    return thr_at_height(beyond, thr_terrain_level(terrain, beyond, NAN));
}

vec2s thr_viewpoint_hit_ground(const ThrViewpoint *viewpoint, vec2s pixel)
{
    return glms_vec2(thr_viewpoint_hit_floor(viewpoint, pixel));
}

vec3s thr_viewpoint_hit_on(const ThrViewpoint *viewpoint, vec2s pixel, float floor)
{
    const int refinements = 3; /* for a floor that slopes */
    vec3s spot = thr_viewpoint_hit_floor(viewpoint, pixel);
    float level = thr_terrain_level(viewpoint->terrain, glms_vec2(spot), floor);
    if (fabsf(level - spot.z) < THR_SAME_FLOOR)
        return spot;
    for (int i = 0; i < refinements; i++) {
        vec2s point = thr_viewpoint_hit_plane(viewpoint, pixel, level);
        level = thr_terrain_level(viewpoint->terrain, point, floor);
        spot = thr_at_height(point, level);
    }
    return spot;
}

vec3s thr_viewpoint_unproject(const ThrViewpoint *viewpoint, vec2s pixel)
{
    vec3s from;
    vec3s step = pixel_ray(viewpoint, pixel, &from);
    vec3s point = glms_vec3_muladds(step, viewpoint->distance, from);
    point.z -= thr_terrain_level(viewpoint->terrain, glms_vec2(point), NAN);
    return point;
}

float thr_viewpoint_scale(const ThrViewpoint *viewpoint, vec3s point)
{
    float depth = viewpoint->plan ? 1 : thr_frustum_depth(&viewpoint->frustum, to_model(point));
    return 2 * viewpoint->frustum.half.x * MAX(depth, 0.01f) / viewpoint->size.x;
}

float thr_viewpoint_grid(const ThrViewpoint *viewpoint)
{
    float min_step = MIN_GRID_PIXELS * thr_viewpoint_scale(viewpoint, viewpoint->target);
    float power = powf(10, ceilf(log10f(min_step)));
    return power / 5 >= min_step ? power / 5 : power / 2 >= min_step ? power / 2 : power;
}

void thr_viewpoint_pan(ThrViewpoint *viewpoint, vec2s from, vec2s to)
{
    float level = thr_viewpoint_hit_floor(viewpoint, from).z;
    vec2s shift = glms_vec2_sub(thr_viewpoint_hit_plane(viewpoint, from, level),
                                thr_viewpoint_hit_plane(viewpoint, to, level));
    /* Limit the pan, since near the horizon a pixel spans an unbounded distance. */
    float max_shift = MAX_PAN_GAIN * glms_vec2_distance(from, to) *
                      thr_viewpoint_scale(viewpoint, viewpoint->target);
    if (glms_vec2_norm(shift) > max_shift)
        shift = glms_vec2_scale_as(shift, max_shift);
    viewpoint->target = glms_vec3_add(viewpoint->target, (vec3s){{shift.x, shift.y, 0}});
    thr_viewpoint_update(viewpoint);
}

void thr_viewpoint_orbit(ThrViewpoint *viewpoint, vec2s drag)
{
    float lowest = MIN(viewpoint->pitch, glm_rad(2));
    viewpoint->azimuth = thr_wrap_angle(viewpoint->azimuth - drag.x * RADIANS_PER_PIXEL);
    viewpoint->pitch =
        glm_clamp(viewpoint->pitch + drag.y * RADIANS_PER_PIXEL, lowest, glm_rad(89));
    thr_viewpoint_update(viewpoint);
}

void thr_viewpoint_zoom(ThrViewpoint *viewpoint, vec2s pixel, float factor)
{
    factor = CLAMP(viewpoint->distance * factor, MIN_DISTANCE, MAX_DISTANCE) / viewpoint->distance;
    vec3s anchor = thr_viewpoint_hit_floor(viewpoint, pixel);
    if (!viewpoint->plan && glms_vec3_distance(anchor, viewpoint->target) > 3 * viewpoint->distance)
        anchor = viewpoint->target;
    viewpoint->target = glms_vec3_muladds(glms_vec3_sub(viewpoint->target, anchor), factor, anchor);
    viewpoint->distance *= factor;
    thr_viewpoint_update(viewpoint);
}

void thr_viewpoint_frame(ThrViewpoint *viewpoint, ThrBox box)
{
    viewpoint->target = glms_vec3_center(box.low, box.high);
    viewpoint->target.z = box.low.z + MIN(1, (box.high.z - box.low.z) / 2);
    viewpoint->lens = LENS;
    thr_viewpoint_update(viewpoint);
    const ThrFrustum *frustum = &viewpoint->frustum;
    float slope = FRAMING_FILL * THR_FILM_WIDTH / (2 * LENS);
    viewpoint->distance = MIN_FRAMING_DISTANCE;
    for (int i = 0; i < 8; i++) {
        vec3s offset = to_model(glms_vec3_sub(thr_box_corner(box, i), viewpoint->target));
        float wide = fabsf(glms_vec3_dot(offset, frustum->right));
        float tall =
            fabsf(glms_vec3_dot(offset, frustum->up)) * viewpoint->size.x / viewpoint->size.y;
        float beyond = viewpoint->plan ? 0 : glms_vec3_dot(offset, frustum->forward);
        viewpoint->distance = MAX(viewpoint->distance, MAX(wide, tall) / slope - beyond);
    }
    thr_viewpoint_update(viewpoint);
}
