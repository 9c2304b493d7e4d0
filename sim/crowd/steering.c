#include "sim/crowd/steering.h"

#include "kernels/crowd/flow.h"

#define PERCEPTION "crowd/perceive.cl"
#define SURVEY "crowd/survey.cl"

struct ThrSteerer {
    const ThrSteeringModel *model;
    ThrKernel *measure_flow, *survey, *perceive, *steer;
    ThrBuffer *flow;
    guint flow_side;
    float next_survey;
};

ThrSteerer *thr_steerer_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd)
{
    ThrSteerer *steerer = g_new0(ThrSteerer, 1);
    steerer->model = &thr_steering_models[scene->simulation.steering];

    steerer->measure_flow = thr_kernel_new(device, SURVEY, "measure_flow", crowd->defines);
    steerer->survey = thr_kernel_new(device, SURVEY, "survey", crowd->defines);
    steerer->perceive = thr_kernel_new(device, PERCEPTION, "perceive", crowd->defines);
    steerer->steer = thr_kernel_new(device, steerer->model->file, "steer", crowd->defines);

    float extent = MAX(scene->high.x - scene->low.x, scene->high.y - scene->low.y);
    guint side = flow_side(extent, crowd->defines != NULL);
    steerer->flow_side = side;
    steerer->flow = thr_buffer_new_words(device, side * side);
    return steerer;
}

void thr_steerer_free(ThrSteerer *steerer)
{
    if (!steerer)
        return;
    thr_kernel_free(steerer->measure_flow);
    thr_kernel_free(steerer->survey);
    thr_kernel_free(steerer->perceive);
    thr_kernel_free(steerer->steer);
    thr_buffer_free(steerer->flow);
    g_free(steerer);
}

static void survey(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                   const ThrWallGrid *walls)
{
    thr_buffer_fill(steerer->flow, 0, thr_buffer_size(steerer->flow), 0);
    THR_RUN_ON_CROWD(steerer->measure_flow, crowd, THR_BUFFER(steerer->flow),
                     THR_UINT(steerer->flow_side));
    THR_RUN_ON_CROWD(steerer->survey, crowd, THR_GRID(grid), THR_WALLS(walls),
                     THR_BUFFER(steerer->flow), THR_UINT(steerer->flow_side),
                     THR_BUFFER(crowd->counters));
    steerer->next_survey = crowd->shape.time + SURVEY_INTERVAL;
}

void thr_steerer_perceive(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrWallGrid *walls)
{
    THR_RUN_ON_CROWD(steerer->perceive, crowd, THR_WALLS(walls));
}

void thr_steerer_steer(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                       const ThrWallGrid *walls)
{
    if (steerer->model->veers_from_flow && crowd->shape.time >= steerer->next_survey)
        survey(steerer, crowd, grid, walls);
    for (guint pass = 0; pass < steerer->model->passes; pass++)
        THR_RUN_ON_CROWD(steerer->steer, crowd, THR_GRID(grid), THR_WALLS(walls), THR_UINT(pass));
}
