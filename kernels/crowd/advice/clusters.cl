/* Finds clusters in two passes, and steers agents round other clusters from afar (Haciomeroglu,
 * Barut, Ozcan and Sever, 2013). */
#include "kernels/crowd/advice/bins.cl"
#include "kernels/crowd/advice/clusters.h"
#include "kernels/crowd/half-planes.cl"
#include "kernels/crowd/nearest.cl"

/* Tuned on the reference scenes. The paper gives no threshold and has no sectors. */
#define CLUSTER_LIKENESS 1.6f  /* m of gap plus m/s of relative speed, below which agents link */
#define CLUSTER_SECTORS 16     /* of heading; without them a closing ring is one cluster */
#define SECTOR_OFFSET 0.37f    /* sectors: keeps their borders off the axes */
#define CLUSTER_SMALLEST 8     /* agents; smaller ones are left to the steering model */
#define CLUSTER_SIMILAR 0.5f   /* m/s: a cluster with a closer velocity is not avoided */
#define CLUSTER_WIDTH 0.333f   /* m of diameter for each member */
#define CLUSTER_WIDEST 20.0f   /* m */
#define CLUSTER_HORIZON 25.0f  /* s */
#define CLUSTER_ESCAPE 10.0f   /* s in which to leave a cluster's disc */
#define CLUSTER_ORCA_GAIN 1.0f /* each method's force, against a direction of length 1 */
#define CLUSTER_TURN 1.5f
#define CLUSTER_SOCIAL_GAIN 0.5f
#define CLUSTER_STRONGEST 1.9f /* the limit of that force */
#define CLUSTER_BIAS 0.3f      /* to the right, as a ratio, to break ties */

INLINE intn sector_of(vec2n direction)
{
    return floorn(atan2n(direction) * (CLUSTER_SECTORS / TAU) + SECTOR_OFFSET) &
           (CLUSTER_SECTORS - 1);
}

KERNEL void link_members(CROWD_PARAMETERS, GRID_PARAMETERS, global ClusterMember *members)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    intn sector = sector_of(BLOCK_VEC2(COLUMN_PREFERRED_X));
    intn link = BLOCK_INTS(COLUMN_ID);
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = OFFSET_TO(other, at, BLOCK_HEIGHTS);
        floatn likeness = CLUSTER_LIKENESS + radius + FLOATS(COLUMN_RADIUS)[other];
        int id = INTS(COLUMN_ID)[other];
        maskn near = (dotn(offset, offset) < likeness * likeness) & (id < link);
        if (!any_lane(near))
            continue;
        floatn metric =
            lengthn(offset) + lengthn(sub2(SLOT_VEC2(COLUMN_VELOCITY_X, other), velocity));
        maskn alike = near & (metric < likeness) &
                      (sector_of(SLOT_VEC2(COLUMN_PREFERRED_X, other)) == sector);
        link = alike ? (intn)id : link;
    }
    for (int lane = 0; lane < THR_LANES; lane++) {
        if (INTS(COLUMN_STATUS)[block + lane] != 0)
            members[INTS(COLUMN_ID)[block + lane]] = (ClusterMember){.link = LANE(int, link, lane),
                                                                     .x = LANE(float, at.x, lane),
                                                                     .y = LANE(float, at.y, lane)};
    }
}

/* Follows the links to the leader, and adds the agent to its sums. */
KERNEL void sum_members(CROWD_PARAMETERS, global ClusterMember *members, global int *leaders)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    int leader = INTS(COLUMN_ID)[slot];
    while (members[leader].link != leader)
        leader = members[leader].link;
    leaders[INTS(COLUMN_ID)[slot]] = leader;
    global ClusterMember *sums = &members[leader];
    atomic_inc(&sums->size);
    atomic_add(&sums->offsets_x, (int)((FLOATS(COLUMN_X)[slot] - sums->x) * CLUSTER_UNIT));
    atomic_add(&sums->offsets_y, (int)((FLOATS(COLUMN_Y)[slot] - sums->y) * CLUSTER_UNIT));
    atomic_add(&sums->velocities_x, (int)(FLOATS(COLUMN_VELOCITY_X)[slot] * CLUSTER_UNIT));
    atomic_add(&sums->velocities_y, (int)(FLOATS(COLUMN_VELOCITY_Y)[slot] * CLUSTER_UNIT));
}

KERNEL void bin_clusters(CROWD_PARAMETERS, CrowdGrid bins, global int *keys,
                         global const ClusterMember *members, global float *clusters)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots)
        return;
    keys[slot] = NO_KEY;
    ClusterMember sums = members[INTS(COLUMN_ID)[slot]];
    if (INTS(COLUMN_STATUS)[slot] == 0 || sums.size < CLUSTER_SMALLEST)
        return;
    float scale = 1 / (CLUSTER_UNIT * sums.size);
    global float *cluster = clusters + slot * CLUSTER_WORDS;
    cluster[CLUSTER_CENTRE_X] = sums.x + sums.offsets_x * scale;
    cluster[CLUSTER_CENTRE_Y] = sums.y + sums.offsets_y * scale;
    cluster[CLUSTER_VELOCITY_X] = sums.velocities_x * scale;
    cluster[CLUSTER_VELOCITY_Y] = sums.velocities_y * scale;
    cluster[CLUSTER_SIZE] = sums.size;
    cluster[CLUSTER_LEADER] = INTS(COLUMN_ID)[slot];
    intn cell = cell_keys(bins, vec2(cluster[CLUSTER_CENTRE_X], cluster[CLUSTER_CENTRE_Y]), 0);
    keys[slot] = LANE(int, cell, 0);
}

INLINE floatn reach_of(floatn size, floatn radius)
{
    return 0.5f * minn(size * CLUSTER_WIDTH, CLUSTER_WIDEST) + radius;
}

typedef struct {
    sumn push;       /* social */
    intn first;      /* reynolds: the time to the first collision, and in its last bit the side */
    Nearest nearest; /* orca */
} Survey;

INLINE void survey_cluster(private Survey *survey, global const float *cluster, int place,
                           maskn seen, vec2n offset, vec2n preferred, floatn radius)
{
    floatn length_sq = dotn(offset, offset);
    if (METHOD == CLUSTERS_ORCA) {
        offer_nearest(&survey->nearest, seen, length_sq, cluster[CLUSTER_LEADER], place);
    } else if (METHOD == CLUSTERS_REYNOLDS) {
        vec2n closing =
            sub2(preferred, vec2(cluster[CLUSTER_VELOCITY_X], cluster[CLUSTER_VELOCITY_Y]));
        floatn inv_speed = rsqrtn(dotn(closing, closing));
        floatn time = dotn(closing, offset) * inv_speed * inv_speed;
        floatn aside = crossn(closing, offset) * inv_speed;
        floatn reach = reach_of(cluster[CLUSTER_SIZE], radius);
        maskn collides = seen & (time > 0.0f) & (time < CLUSTER_HORIZON) & (absn(aside) < reach);
        intn threat = (as_intn(time) & ~1) | (aside < -CLUSTER_BIAS * reach ? (intn)1 : (intn)0);
        survey->first = collides ? MIN_OF(survey->first, threat) : survey->first;
    } else {
        floatn inverse = rsqrtn(maxn(length_sq, 1.0f));
        vec2n away = scale2(offset, -inverse);
        floatn push =
            absn(dotn(away, normalizen(preferred))) * sqrtn(cluster[CLUSTER_SIZE]) * inverse;
        survey->push = sum_with(survey->push, away, seen ? push : (floatn)0.0f);
    }
}

INLINE vec2n orca_force(private const Nearest *nearest, global const float *clusters, vec2n at,
                        vec2n preferred, floatn radius)
{
    LinearProgram program;
    program.count = NEAREST_COUNT;
    program.hard_count = 0;
    program.preferred = mul_add2(preferred, left_perp(preferred), -CLUSTER_BIAS);
    program.top_speed = lengthn(preferred);
    for (int i = 0; i < NEAREST_COUNT; i++) {
        intn words = place_of_nearest(nearest, i) * CLUSTER_WORDS;
        Obstacle other;
        other.offset = sub2(vec2(gather_floats(clusters + CLUSTER_CENTRE_X, words),
                                 gather_floats(clusters + CLUSTER_CENTRE_Y, words)),
                            at);
        other.velocity = vec2(gather_floats(clusters + CLUSTER_VELOCITY_X, words),
                              gather_floats(clusters + CLUSTER_VELOCITY_Y, words));
        other.radii = reach_of(gather_floats(clusters + CLUSTER_SIZE, words), radius);
        other.share = 0.5f;
        program.planes[i] =
            only_where(has_nearest(nearest, i),
                       orca_half_plane(other, program.preferred, CLUSTER_HORIZON, CLUSTER_ESCAPE));
    }
    return select2(has_nearest(nearest, 0), scale2(choose_velocity(&program), CLUSTER_ORCA_GAIN),
                   vec2(0.0f, 0.0f));
}

/* Leaves each agent's cluster force in `forces`, by id. METHOD is defined when the file is built.
 */
KERNEL void weigh_clusters(CROWD_PARAMETERS, BIN_PARAMETERS, global const float *clusters,
                           global const int *leaders, global float2 *forces)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n preferred = BLOCK_VEC2(COLUMN_PREFERRED_X);
    vec2n direction = normalizen(preferred);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    floatn sight = minn(BLOCK_FLOATS(COLUMN_LEG), CLUSTER_SIGHT);
    floatn own = to_floatn(gather_ints(leaders, BLOCK_INTS(COLUMN_ID)));
    Survey survey;
    survey.push = empty_sum();
    survey.first = INT_MAX;
    clear_nearest(&survey.nearest);
    for (maskn left = dotn(direction, direction) > 0.0f; any_lane(left);) {
        Nearby nearby;
        maskn here = take_bin(BINS, cell_keys(bins, at, 0), &left, &nearby);
        FOR_EACH_PLACE (place, nearby) {
            global const float *cluster = clusters + (size_t)binned[place] * CLUSTER_WORDS;
            vec2n offset = sub2(vec2(cluster[CLUSTER_CENTRE_X], cluster[CLUSTER_CENTRE_Y]), at);
            /* A cluster is listed in its leader's slot. */
            offset = on_same_floor(offset, SLOT_HEIGHT(binned[place]) - BLOCK_HEIGHTS);
            vec2n unlike =
                sub2(vec2(cluster[CLUSTER_VELOCITY_X], cluster[CLUSTER_VELOCITY_Y]), preferred);
            maskn seen = here & (dotn(offset, offset) < sight * sight) &
                         (own != cluster[CLUSTER_LEADER]) &
                         (dotn(unlike, unlike) >= CLUSTER_SIMILAR * CLUSTER_SIMILAR) &
                         (dotn(offset, direction) > 0.0f);
            if (any_lane(seen))
                survey_cluster(&survey, cluster, binned[place], seen, offset, preferred, radius);
        }
    }

    vec2n force;
    if (METHOD == CLUSTERS_ORCA) {
        force = orca_force(&survey.nearest, clusters, at, preferred, radius);
    } else if (METHOD == CLUSTERS_REYNOLDS) {
        floatn turn = (survey.first & 1) != 0 ? (floatn)CLUSTER_TURN : (floatn)-CLUSTER_TURN;
        force = scale2(left_perp(direction), survey.first == INT_MAX ? (floatn)0.0f : turn);
    } else {
        force = scale2(total_of(survey.push), CLUSTER_SOCIAL_GAIN);
        force = mul_add2(force, left_perp(direction), CLUSTER_BIAS * dotn(force, direction));
    }
    force = limit_lengthn(force, CLUSTER_STRONGEST);
    for (int lane = 0; lane < THR_LANES; lane++) {
        if (INTS(COLUMN_STATUS)[block + lane] != 0)
            forces[INTS(COLUMN_ID)[block + lane]] = vec2_in_lane(force, lane);
    }
}

/* The new direction is the sum of the old, the present direction, and the cluster force. */
KERNEL void follow_clusters(CROWD_PARAMETERS, global const float *forces)
{
    TAKE_BLOCK_OR_RETURN(block);
    intn words = 2 * BLOCK_INTS(COLUMN_ID);
    vec2n force = vec2(gather_floats(forces, words), gather_floats(forces + 1, words));
    vec2n direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    vec2n going = limit_lengthn(BLOCK_VEC2(COLUMN_VELOCITY_X), 1.0f);
    set_direction(
        CROWD, block,
        select2(dotn(force, force) > 0.0f, add2(add2(direction, going), force), direction));
}
