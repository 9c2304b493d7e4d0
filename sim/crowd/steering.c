#include "sim/crowd/steering.h"

#include "kernels/crowd/flow.h"

#define PERCEPTION "crowd/perceive.cl"
#define FAR_LOOK_INTERVAL 0.48f /* seconds */

/* A model is a file with a kernel steer(CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS). */
typedef struct {
    const char *file;
    gboolean looks_far; /* and veers from oncoming crowds */
} Model;

static const Model models[] = {
    [THR_STEERING_ANTICIPATE] = {"crowd/anticipate.cl", .looks_far = TRUE},
};

struct ThrSteerer {
    const Model *model;
    const ThrPerception *walls;
    ThrKernel *measure_flow, *veer_from_flow, *perceive, *steer;
    ThrBuffer *flow;
    guint flow_side;
    float next_far_look;
};

ThrSteerer *thr_steerer_new(ThrDevice *device, const ThrScene *scene, const ThrPerception *walls)
{
    ThrSteerer *steerer = g_new0(ThrSteerer, 1);
    steerer->model = &models[scene->simulation.steering];
    steerer->walls = walls;
    steerer->measure_flow = thr_kernel_new(device, PERCEPTION, "measure_flow", NULL);
    steerer->veer_from_flow = thr_kernel_new(device, PERCEPTION, "veer_from_flow", NULL);
    steerer->perceive = thr_kernel_new(device, PERCEPTION, "perceive", NULL);
    steerer->steer = thr_kernel_new(device, steerer->model->file, "steer", NULL);

    float extent = MAX(scene->high.x - scene->low.x, scene->high.y - scene->low.y);
    guint side = MIN(1U << g_bit_storage(extent / FLOW_CELL + 16), FLOW_WIDEST_SIDE);
    steerer->flow_side = side;
    steerer->flow = thr_buffer_new(device, NULL, side * side * sizeof(gint32));
    return steerer;
}

void thr_steerer_free(ThrSteerer *steerer)
{
    if (!steerer)
        return;
    thr_kernel_free(steerer->measure_flow);
    thr_kernel_free(steerer->veer_from_flow);
    thr_kernel_free(steerer->perceive);
    thr_kernel_free(steerer->steer);
    thr_buffer_free(steerer->flow);
    g_free(steerer);
}

static void look_far(ThrSteerer *steerer, const ThrCrowd *crowd)
{
    thr_buffer_fill(steerer->flow, 0, thr_buffer_size(steerer->flow), 0);
    THR_RUN_ON_CROWD(steerer->measure_flow, crowd, THR_BUFFER(steerer->flow),
                     THR_UINT(steerer->flow_side));
    THR_RUN_ON_CROWD(steerer->veer_from_flow, crowd, THR_WALLS(steerer->walls),
                     THR_BUFFER(steerer->flow), THR_UINT(steerer->flow_side));
    steerer->next_far_look = crowd->shape.time + FAR_LOOK_INTERVAL;
}

void thr_steerer_perceive(ThrSteerer *steerer, const ThrCrowd *crowd)
{
    if (steerer->model->looks_far && crowd->shape.time >= steerer->next_far_look)
        look_far(steerer, crowd);
    THR_RUN_ON_CROWD(steerer->perceive, crowd, THR_WALLS(steerer->walls));
}

void thr_steerer_steer(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrCrowdGrid *grid)
{
    THR_RUN_ON_CROWD(steerer->steer, crowd, THR_GRID(grid), THR_WALLS(steerer->walls));
}
