#include "tests/bench/detour-crowd.h"

#include <recastnavigation/DetourCrowd.h>
#include <recastnavigation/DetourNavMeshBuilder.h>

#include <cmath>
#include <memory>

struct DetourField {
    dtNavMesh mesh;
    dtCrowd crowd;
    int count;
};

namespace
{

constexpr float CELL = 0.1f;
constexpr float MARGIN = 2;

bool build_square(dtNavMesh &mesh, float side, float radius)
{
    const auto far = static_cast<unsigned short>((side + 2 * MARGIN) / CELL);
    const unsigned short corners[] = {0, 0, 0, 0, 0, far, far, 0, far, far, 0, 0};
    const unsigned short border = 0x800f;
    const unsigned short polygon[] = {0, 1, 2, 3, border, border, border, border};
    const unsigned short flags = 1;
    const unsigned char area = 0;

    dtNavMeshCreateParams params = {};
    params.verts = corners;
    params.vertCount = 4;
    params.polys = polygon;
    params.polyFlags = &flags;
    params.polyAreas = &area;
    params.polyCount = 1;
    params.nvp = 4;
    params.bmin[0] = params.bmin[2] = -MARGIN;
    params.bmax[0] = params.bmax[2] = side + MARGIN;
    params.bmax[1] = 1;
    params.walkableHeight = 2;
    params.walkableRadius = radius;
    params.walkableClimb = 0.5f;
    params.cs = params.ch = CELL;

    unsigned char *data = nullptr;
    int size = 0;
    return dtCreateNavMeshData(&params, &data, &size) &&
           dtStatusSucceed(mesh.init(data, size, DT_TILE_FREE_DATA));
}

void choose_lowest_quality(dtCrowd &crowd)
{
    dtObstacleAvoidanceParams avoidance = *crowd.getObstacleAvoidanceParams(0);
    avoidance.velBias = 0.5f;
    avoidance.adaptiveDivs = 5;
    avoidance.adaptiveRings = 2;
    avoidance.adaptiveDepth = 1;
    crowd.setObstacleAvoidanceParams(0, &avoidance);
}

} // namespace

DetourField *detour_field_new(const float *trips, int count, float side, float radius, float speed)
{
    auto field = std::make_unique<DetourField>();
    field->count = count;
    if (!build_square(field->mesh, side, radius) || !field->crowd.init(count, radius, &field->mesh))
        return nullptr;
    choose_lowest_quality(field->crowd);

    dtCrowdAgentParams params = {};
    params.radius = radius;
    params.height = 2;
    params.maxAcceleration = 8;
    params.maxSpeed = speed;
    params.collisionQueryRange = 12 * radius;
    params.pathOptimizationRange = 30 * radius;
    params.updateFlags = DT_CROWD_OBSTACLE_AVOIDANCE;
    const dtNavMesh &mesh = field->mesh;
    const dtPolyRef polygon = mesh.getPolyRefBase(mesh.getTile(0));
    for (const float *trip = trips; trip < trips + 4 * count; trip += 4) {
        const float start[] = {trip[0], 0, trip[1]};
        const float goal[] = {trip[2], 0, trip[3]};
        if (!field->crowd.requestMoveTarget(field->crowd.addAgent(start, &params), polygon, goal))
            return nullptr;
    }
    return field.release();
}

void detour_field_free(DetourField *field)
{
    delete field;
}

void detour_field_step(DetourField *field, float seconds)
{
    field->crowd.update(seconds, nullptr);
}

float detour_field_mean_speed(DetourField *field)
{
    float sum = 0;
    for (int i = 0; i < field->count; i++) {
        const float *velocity = field->crowd.getAgent(i)->vel;
        sum += std::hypot(velocity[0], velocity[2]);
    }
    return sum / field->count;
}
