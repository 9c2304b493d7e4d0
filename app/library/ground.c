/* What a game does on the crowd's ground: it asks for spots and routes, and moves its players. */
#include "app/library/sim.h"

/* A player who moves faster has been put somewhere else, and is not expected to go on so. */
#define MAX_PLAYER_SPEED 20.0f /* m/s */

G_STATIC_ASSERT(THR_MAX_PLAYERS == THR_PLAYER_COUNT);

static gboolean fit(const ThrSim *sim, ThrPosition position, float radius, ThrLayerPoint *point,
                    GError **error)
{
    vec3s wanted;
    if (!thr_library_to_local(sim, position, &wanted, error) ||
        !thr_library_check_body("radius", radius, error))
        return FALSE;
    return thr_world_fit(thr_simulation_world(sim->simulation), radius, wanted, point) ||
           thr_control_fail(error, THR_CONTROL_UNREACHABLE,
                            _("%s: no ground is wide enough for a body of that radius; lower it"),
                            sim->scene->file);
}

/* The height of the floor that is nearest to a point. */
static float level_at(const ThrSim *sim, vec3s point)
{
    const ThrTerrain *terrain = thr_world_terrain(thr_simulation_world(sim->simulation));
    float level = terrain ? thr_terrain_level(terrain, glms_vec2(point), point.z) : 0;
    return isnan(level) ? 0 : level;
}

static ThrPosition to_position(const ThrSim *sim, vec3s point)
{
    return (ThrPosition){point.x + sim->scene->origin[0], point.y + sim->scene->origin[1],
                         level_at(sim, point)};
}

bool thr_sim_nearest_walkable(ThrSim *sim, ThrPosition *position, float radius, ThrProblem *problem)
{
    GError *error = NULL;
    ThrLayerPoint point = {0};
    if (thr_library_require(sim && position, &error) && fit(sim, *position, radius, &point, &error))
        *position = to_position(sim, thr_world_point(thr_simulation_world(sim->simulation), point));
    return thr_library_finish(error, problem);
}

static GArray *find_route(ThrSim *sim, ThrPosition from, ThrPosition to, float radius,
                          GError **error)
{
    ThrLayerPoint start = {0};
    ThrLayerPoint end = {0};
    if (!fit(sim, from, radius, &start, error) || !fit(sim, to, radius, &end, error))
        return NULL;
    GArray *route = thr_route_finder_find(sim->routes, radius, start, end);
    if (!route)
        thr_control_fail(error, THR_CONTROL_UNREACHABLE,
                         _("no way leads from (%g, %g) to (%g, %g) for a body of that radius"),
                         from.x, from.y, to.x, to.y);
    return route;
}

int thr_sim_route(ThrSim *sim, ThrPosition from, ThrPosition to, float radius, ThrPosition *points,
                  int room, ThrProblem *problem)
{
    GError *error = NULL;
    g_autoptr(GArray) route =
        thr_library_require(sim != NULL, &error) ? find_route(sim, from, to, radius, &error) : NULL;
    if (!route) {
        thr_library_finish(error, problem);
        return -1;
    }
    for (int i = 0; points && i < MIN((int)route->len, room); i++)
        points[i] = to_position(sim, g_array_index(route, vec3s, i));
    return (int)route->len;
}

static gboolean check_player(const ThrSim *sim, int player, GError **error)
{
    return thr_library_require(sim != NULL, error) &&
           thr_library_check_range("player", player, 0, THR_MAX_PLAYERS - 1, error);
}

bool thr_sim_set_player(ThrSim *sim, int player, ThrPosition at, float radius, ThrProblem *problem)
{
    GError *error = NULL;
    vec3s point;
    if (check_player(sim, player, &error) && thr_library_to_local(sim, at, &point, &error) &&
        thr_library_check_body("radius", radius, &error)) {
        point.z = level_at(sim, point);
        sim->players[player].is_set = TRUE;
        sim->players[player].at = point;
        sim->players[player].radius = radius;
    }
    return thr_library_finish(error, problem);
}

bool thr_sim_remove_player(ThrSim *sim, int player, ThrProblem *problem)
{
    GError *error = NULL;
    if (check_player(sim, player, &error))
        sim->players[player].is_set = FALSE;
    return thr_library_finish(error, problem);
}

static ThrPlayerMotion motion_of(const ThrSimPlayer *player, float fps)
{
    vec2s velocity =
        glms_vec2_scale(plane_offset(glms_vec2(player->was_at), glms_vec2(player->at)), fps);
    if (!player->was_set || glms_vec2_norm(velocity) > MAX_PLAYER_SPEED)
        return (ThrPlayerMotion){.at = player->at, .radius = player->radius};
    return (ThrPlayerMotion){
        {{player->was_at.x, player->was_at.y, player->at.z}}, velocity, player->radius};
}

void thr_library_move_players(ThrSim *sim)
{
    for (guint number = 0; number < THR_MAX_PLAYERS; number++) {
        ThrSimPlayer *player = &sim->players[number];
        if (!player->is_set && !player->was_set)
            continue;
        ThrPlayerMotion motion = motion_of(player, (float)sim->scene->fps);
        thr_simulation_place_player(sim->simulation, number, player->is_set ? &motion : NULL);
        player->was_set = player->is_set;
        player->was_at = player->at;
    }
}
