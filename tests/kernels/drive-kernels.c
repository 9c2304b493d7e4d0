/* Runs, on a simulated GPU, the kernels that no small scene reaches from the command line: those of
 * a crowd that takes orders, and the probe by which a device is timed. For test-oclgrind.py. */
#include "kernels/host/kernel.h"
#include "sim/crowd/control.h"

#include <stdio.h>
#include <stdlib.h>

#define PROBE_ITEMS 100
#define PROBE_REACH 4

static gboolean probe(ThrDevice *device, GError **error)
{
    g_autoptr(ThrKernel) kernel = thr_kernel_new(device, "common/probe.cl", "probe", NULL);
    g_autoptr(ThrBuffer) places = thr_buffer_new_words(device, PROBE_ITEMS + PROBE_REACH);
    g_autoptr(ThrBuffer) sums = thr_buffer_new_words(device, PROBE_ITEMS);
    THR_RUN(kernel, PROBE_ITEMS, THR_BUFFER(places), THR_UINT(PROBE_ITEMS), THR_UINT(PROBE_REACH),
            THR_BUFFER(sums));
    return thr_device_finish(device, error);
}

static gboolean advance(ThrSimulation *simulation, GError **error)
{
    for (int frame = 0; frame < 3; frame++) {
        if (!thr_simulation_advance(simulation, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean give_orders(ThrDevice *device, const char *path, GError **error)
{
    g_autoptr(ThrScene) scene = thr_scene_load(path, NULL, error);
    g_autoptr(ThrSimulation) simulation =
        scene ? thr_simulation_new_with_room(scene, device, 1, NULL, error) : NULL;
    ThrTarget goal = {.point = {{2, 0}}};
    guint added = 0;
    return simulation &&
           thr_simulation_add_agent(simulation, (vec2s){{-2, 0}}, 1.3f, 0.2f, &added, error) &&
           advance(simulation, error) &&
           thr_simulation_set_goal(simulation, added, &goal, THR_ARRIVAL_STAY, error) &&
           thr_simulation_remove_agent(simulation, 0, error) && advance(simulation, error) &&
           thr_device_finish(device, error);
}

int main(int argc, char **argv)
{
    g_assert(argc == 2);
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open("Oclgrind", NULL, &error);
    if (device && probe(device, &error) && give_orders(device, argv[1], &error))
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", error->message);
    return EXIT_FAILURE;
}
