#include "sim/crowd/plan/floors.h"

#include "base/random.h"

#define PROGRAM "crowd/floors.cl"

#define FLOORS(follower) \
    THR_BUFFER((follower)->firsts), THR_BUFFER((follower)->cells), THR_VALUE((follower)->raster)

static ThrBuffer *send_riders(const ThrPopulation *population, ThrDevice *device)
{
    g_autofree Rider *riders = g_new(Rider, population->capacity);
    for (guint id = 0; id < population->capacity; id++)
        riders[id] = id < population->count ? population->itineraries->riders[id] : THR_NEW_RIDER;
    return thr_buffer_new(device, riders, population->capacity * sizeof *riders);
}

ThrFloorFollower *thr_floor_follower_new(const ThrPopulation *population, ThrDevice *device)
{
    const ThrWorld *world = population->itineraries->places->world;
    const ThrTerrain *terrain = thr_world_terrain(world);
    guint escalators = thr_world_scene(world)->escalators.count;
    const char *defines = thr_world_is_stacked(world) ? THR_STACKED_DEFINES : NULL;
    ThrFloorFollower *follower = g_new0(ThrFloorFollower, 1);
    follower->raster.cell = 1;
    if (!terrain && escalators == 0)
        return follower;
    follower->follow_floor = thr_kernel_new(device, PROGRAM, "follow_floor", defines);
    follower->climb = thr_kernel_new(device, PROGRAM, "climb", defines);
    guint words = escalators + (terrain ? terrain->floors.flight_count : 0);
    follower->traffic_shape = (TrafficShape){(int)escalators, (int)words};
    follower->traffic = thr_buffer_new(device, NULL, 2 * sizeof(gint32) * words);
    if (terrain) {
        FloorMap map = thr_world_floors(world)->map;
        follower->raster = map.raster;
        follower->firsts = thr_buffer_new(device, map.firsts,
                                          (thr_raster_size(map.raster) + 1) * sizeof *map.firsts);
        follower->cells = thr_buffer_new(
            device, map.cells, thr_floors_span_count(&terrain->floors) * sizeof *map.cells);
    }
    if (escalators > 0) {
        follower->ride = thr_kernel_new(device, PROGRAM, "ride", defines);
        follower->escalators =
            thr_buffer_new(device, thr_world_escalators(world), escalators * sizeof(Escalator));
        follower->riders = send_riders(population, device);
    }
    return follower;
}

void thr_floor_follower_free(ThrFloorFollower *follower)
{
    if (!follower)
        return;
    thr_kernel_free(follower->follow_floor);
    thr_kernel_free(follower->climb);
    thr_kernel_free(follower->ride);
    ThrBuffer *buffers[] = {follower->firsts, follower->cells, follower->escalators,
                            follower->riders, follower->traffic};
    for (guint i = 0; i < G_N_ELEMENTS(buffers); i++)
        thr_buffer_free(buffers[i]);
    g_free(follower);
}

void thr_floor_follower_climb(ThrFloorFollower *follower, const ThrCrowd *crowd,
                              const ThrCrowdGrid *grid, const ThrWallGrid *walls)
{
    gsize size = follower->traffic_shape.traffic_words * sizeof(gint32);
    if (size > 0)
        thr_buffer_fill(follower->traffic, crowd->shape.round % 2 * size, size, 0);
    if (follower->climb)
        THR_RUN(follower->climb, crowd->shape.slots, THR_CROWD(crowd), THR_GRID(grid),
                THR_WALLS(walls), FLOORS(follower), THR_RIDES(follower));
}

void thr_floor_follower_step(ThrFloorFollower *follower, const ThrCrowd *crowd,
                             const ThrCrowdGrid *grid, float step)
{
    if (follower->ride)
        THR_RUN(follower->ride, crowd->shape.slots, THR_CROWD(crowd), THR_GRID(grid),
                THR_RIDES(follower), THR_VALUE(step));
    if (follower->follow_floor)
        THR_RUN(follower->follow_floor, crowd->shape.slots, THR_CROWD(crowd), FLOORS(follower),
                THR_RIDES(follower));
}

void thr_floor_follower_admit(ThrFloorFollower *follower, guint id)
{
    Rider rider = THR_NEW_RIDER;
    rider.haste = thr_random_unit(thr_hash_text(id, "haste"));
    if (follower->riders)
        thr_buffer_write(follower->riders, id * sizeof rider, sizeof rider, &rider);
}
