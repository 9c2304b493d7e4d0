#include "sim/crowd/bodies.h"

#include "kernels/host/mapping.h"

#define PROGRAM "crowd/move.cl"

/* The kernel `sample` writes these. */
G_STATIC_ASSERT(sizeof(ThrTrackSample) == 5 * sizeof(ThrWord) && THR_ACTION_ABSENT == 0);

struct ThrBodies {
    ThrDevice *device;
    guint id_count;
    ThrKernel *launch, *move, *sample;
    ThrKernel *touch, *keep_in_cell; /* at most one, by the kind of contact */
    ThrBuffer *samples;              /* NULL if the device writes straight to the host's */
};

ThrBodies *thr_bodies_new(ThrDevice *device, const ThrCrowd *crowd, ThrContact contact,
                          guint id_count)
{
    ThrBodies *bodies = g_new0(ThrBodies, 1);
    bodies->device = device;
    bodies->id_count = id_count;
    bodies->launch = thr_kernel_new(device, PROGRAM, "launch", crowd->defines);
    bodies->move = thr_kernel_new(device, PROGRAM, "move", crowd->defines);
    bodies->sample = thr_kernel_new(device, PROGRAM, "sample", crowd->defines);
    if (contact == THR_CONTACT_PUSH)
        bodies->touch = thr_kernel_new(device, PROGRAM, "touch", crowd->defines);
    if (contact == THR_CONTACT_VORONOI)
        bodies->keep_in_cell =
            thr_kernel_new(device, "crowd/voronoi.cl", "keep_in_cell", crowd->defines);
    if (thr_device_info(device)->is_gpu)
        bodies->samples = thr_buffer_new(device, NULL, id_count * sizeof(ThrTrackSample));
    return bodies;
}

void thr_bodies_free(ThrBodies *bodies)
{
    if (!bodies)
        return;
    thr_kernel_free(bodies->launch);
    thr_kernel_free(bodies->move);
    thr_kernel_free(bodies->sample);
    thr_kernel_free(bodies->touch);
    thr_kernel_free(bodies->keep_in_cell);
    thr_buffer_free(bodies->samples);
    g_free(bodies);
}

void thr_bodies_launch(ThrBodies *bodies, const ThrCrowd *crowd, guint column)
{
    THR_RUN_ON_CROWD(bodies->launch, crowd, THR_UINT(column));
}

void thr_bodies_touch(ThrBodies *bodies, const ThrCrowd *crowd, const ThrCrowdGrid *grid)
{
    if (bodies->touch)
        THR_RUN_ON_CROWD(bodies->touch, crowd, THR_GRID(grid));
}

void thr_bodies_move(ThrBodies *bodies, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                     const ThrWallGrid *walls, const ThrStepSettings *stepping)
{
    THR_RUN_ON_CROWD(bodies->move, crowd, THR_WALLS(walls), THR_VALUE(stepping->step),
                     THR_VALUE(stepping->top_speed), THR_VALUE(stepping->response_gain),
                     THR_BUFFER(crowd->counters));
    if (bodies->keep_in_cell)
        THR_RUN_ON_CROWD(bodies->keep_in_cell, crowd, THR_GRID(grid), THR_WALLS(walls),
                         THR_VALUE(stepping->step), THR_VALUE(stepping->top_speed));
}

ThrReadback *thr_bodies_start_readback(ThrBodies *bodies, const ThrCrowd *crowd,
                                       ThrTrackSample *samples)
{
    gsize size = bodies->id_count * sizeof *samples;
    if (size == 0)
        return NULL;
    g_autoptr(ThrBuffer) shared =
        bodies->samples ? NULL : thr_buffer_share(bodies->device, samples, size);
    ThrBuffer *buffer = shared ? shared : bodies->samples;
    thr_buffer_fill(buffer, 0, size, 0);
    THR_RUN(bodies->sample, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(buffer),
            THR_UINT(THR_ACTION_MOVE));
    ThrReadback *readback = thr_readback_start_aside(buffer, samples);
    /* With no reading to wait for, the kernels must not outlive the caller's memory. */
    if (!readback)
        thr_device_wait(bodies->device);
    return readback;
}
