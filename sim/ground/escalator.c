#include "sim/ground/escalator.h"

#define LANE_WIDTH 0.45f /* metres */
#define MAX_LANES 6

/* The height of the floor that the level steps at one end lie on, or else the height as written. */
static float landing_height(const ThrTerrain *terrain, vec2s point, float written)
{
    if (!terrain)
        return isnan(written) || fabsf(written) < FLOOR_GAP ? 0 : written;
    return thr_terrain_height(terrain, point, written, NULL);
}

Escalator *thr_escalators_fit(const ThrScene *scene, const ThrTerrain *terrain)
{
    Escalator *escalators = g_new(Escalator, scene->escalators.count);
    for (guint i = 0; i < scene->escalators.count; i++) {
        const ThrEscalator *written = &scene->escalators.items[i];
        Escalator *fitted = &escalators[i];
        *fitted = (Escalator){
            .origin = glms_vec2(written->from),
            .axis = plane_direction(glms_vec2(written->from), glms_vec2(written->to)),
            .length = plane_distance(glms_vec2(written->from), glms_vec2(written->to)),
            .width = written->width,
            .lanes = CLAMP((int)(written->width / LANE_WIDTH + 1e-3f), 1, MAX_LANES),
        };
        fitted->base = landing_height(terrain, escalator_point(fitted, -ESCALATOR_LANDING, 0),
                                      written->from.z);
        fitted->rise =
            landing_height(terrain, escalator_point(fitted, fitted->length + ESCALATOR_LANDING, 0),
                           written->to.z) -
            fitted->base;
        fitted->speed = written->speed / hypotf(1, escalator_slope(fitted));
    }
    return escalators;
}
