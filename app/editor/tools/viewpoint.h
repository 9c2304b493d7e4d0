/* The viewport's orbit camera, and projection between the scene (metres from its origin, z up) and
 * pixels (from the top left corner). */
#pragma once

#include "app/render/camera.h"
#include "sim/ground/terrain.h"

typedef struct {
    vec2s size;    /* pixels */
    gboolean plan; /* straight down and without perspective, with +y up */
    vec3s target;
    float distance; /* from the target; in the plan it sets the scale likewise */
    float azimuth;  /* radians anticlockwise from +x: the way from the target to the eye */
    float pitch;    /* radians above the horizon */
    float lens;     /* focal length, mm */
    const ThrTerrain *terrain; /* borrowed; NULL is level ground */
    float cut;                 /* the height above which the set is cut away, or INFINITY */
    ThrFrustum frustum;        /* derived; call thr_viewpoint_update() after changing the others */
} ThrViewpoint;

ThrViewpoint thr_viewpoint_new(void);
void thr_viewpoint_update(ThrViewpoint *viewpoint);

ThrCamera thr_viewpoint_camera(const ThrViewpoint *viewpoint);
/* The closest equivalent scene camera, unnamed. */
ThrSceneCamera thr_viewpoint_scene_camera(const ThrViewpoint *viewpoint);
void thr_viewpoint_look_through(ThrViewpoint *viewpoint, const ThrSceneCamera *camera);

/* Heights count from the ground. A point behind the eye is far outside the viewport. */
vec2s thr_viewpoint_to_pixel(const ThrViewpoint *viewpoint, vec3s point);
/* The same on a floor (floors.h). */
vec2s thr_viewpoint_to_pixel_on(const ThrViewpoint *viewpoint, vec3s point, float floor);
/* Where the line of sight through a pixel is at height `z`. In the sky it gives a far point. */
vec2s thr_viewpoint_hit_plane(const ThrViewpoint *viewpoint, vec2s pixel, float z);
/* The spot of the floor that is seen at a pixel, with its level as z. */
vec3s thr_viewpoint_hit_floor(const ThrViewpoint *viewpoint, vec2s pixel);
vec2s thr_viewpoint_hit_ground(const ThrViewpoint *viewpoint, vec2s pixel);
/* The same on a given floor, which is carried on past its edges and under others. */
vec3s thr_viewpoint_hit_on(const ThrViewpoint *viewpoint, vec2s pixel, float floor);
/* The point on that pixel's ray at the depth of the target. */
vec3s thr_viewpoint_unproject(const ThrViewpoint *viewpoint, vec2s pixel);
/* Metres to a pixel at a point. */
float thr_viewpoint_scale(const ThrViewpoint *viewpoint, vec3s point);
/* Metres between the lines of a grid that suits the scale: 1, 2 or 5 times a power of ten. */
float thr_viewpoint_grid(const ThrViewpoint *viewpoint);

/* Pans so that the ground under pixel `from` moves to pixel `to`. */
void thr_viewpoint_pan(ThrViewpoint *viewpoint, vec2s from, vec2s to);
/* By a drag of so many pixels. */
void thr_viewpoint_orbit(ThrViewpoint *viewpoint, vec2s drag);
/* Multiplies the distance; the ground under `pixel` stays there. */
void thr_viewpoint_zoom(ThrViewpoint *viewpoint, vec2s pixel, float factor);
/* Keeps the direction. `box` is in the scene's space. */
void thr_viewpoint_frame(ThrViewpoint *viewpoint, ThrBox box);
