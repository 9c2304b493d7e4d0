/* Clusters, and the three ways round them, against plain C. */
#include "sim/crowd/advice/clusters.h"
#include "tests/sim/crowd/reciprocal.h"

typedef struct {
    guint size;
    vec2s centre, velocity;
} Cluster;

/* Both by id. */
static guint leaders[STATE_COUNT];
static Cluster clusters[STATE_COUNT];

static int sector_of(const Agent *agent)
{
    return (int)floorf(atan2f(agent->direction.y, agent->direction.x) * 16 / THR_TAU + 0.37f) & 15;
}

static void find_clusters(const State *state)
{
    FOR_EACH_OTHER (self, state, NULL) {
        leaders[self->id] = self->id;
        clusters[self->id] = (Cluster){0};
        FOR_EACH_OTHER (other, state, self) {
            float metric =
                gap_between(self, other) + glms_vec2_distance(self->velocity, other->velocity);
            if (metric < 1.6f && sector_of(self) == sector_of(other))
                leaders[self->id] = MIN(leaders[self->id], other->id);
        }
    }
    for (guint id = 0; id < STATE_COUNT; id++)
        leaders[id] = leaders[leaders[id]];
    FOR_EACH_OTHER (self, state, NULL) {
        Cluster *cluster = &clusters[leaders[self->id]];
        cluster->size++;
        cluster->centre = glms_vec2_lerp(cluster->centre, self->at, 1.0f / cluster->size);
        cluster->velocity = glms_vec2_lerp(cluster->velocity, self->velocity, 1.0f / cluster->size);
    }
}

static gboolean is_minded(const Agent *self, guint leader)
{
    const Cluster *cluster = &clusters[leader];
    return cluster->size >= 8 && leader != leaders[self->id] &&
           glms_vec2_distance(cluster->velocity, self->preferred) >= 0.5f &&
           glms_vec2_dot(glms_vec2_sub(cluster->centre, self->at), self->direction) > 0;
}

static float reach_of(const Cluster *cluster, const Agent *self)
{
    return fminf(cluster->size / 3.0f, 20) / 2 + self->radius;
}

static vec2s turned_by(const Agent *self, vec2s force)
{
    if (force.x == 0 && force.y == 0)
        return self->direction;
    vec2s onward = glms_vec2_add(self->direction, limit_length(self->velocity, 1));
    return glms_vec2_normalize(glms_vec2_add(onward, limit_length(force, 1.9f)));
}

static vec2s expected_social(const State *state G_GNUC_UNUSED, const Agent *self)
{
    vec2s force = {0};
    for (guint leader = 0; leader < STATE_COUNT; leader++) {
        if (!is_minded(self, leader))
            continue;
        vec2s away = glms_vec2_sub(self->at, clusters[leader].centre);
        float distance = fmaxf(glms_vec2_norm(away), 1);
        away = glms_vec2_divs(away, distance);
        float push =
            fabsf(glms_vec2_dot(away, self->direction)) * sqrtf(clusters[leader].size) / distance;
        force = glms_vec2_muladds(away, push / 2, force);
    }
    return turned_by(self, glms_vec2_muladds(left_perp(self->direction),
                                             0.3f * glms_vec2_dot(force, self->direction), force));
}

static vec2s expected_reynolds(const State *state G_GNUC_UNUSED, const Agent *self)
{
    float soonest = 25;
    float turn = 0;
    for (guint leader = 0; leader < STATE_COUNT; leader++) {
        const Cluster *cluster = &clusters[leader];
        vec2s offset = glms_vec2_sub(cluster->centre, self->at);
        vec2s closing = glms_vec2_sub(self->preferred, cluster->velocity);
        float time = glms_vec2_dot(closing, offset) / glms_vec2_norm2(closing);
        float aside =
            glms_vec2_cross(glms_vec2_normalize(closing), offset) / reach_of(cluster, self);
        if (is_minded(self, leader) && time > 0 && time < soonest && fabsf(aside) < 1) {
            soonest = time;
            turn = aside < -0.3f ? 1.5f : -1.5f;
        }
    }
    return turned_by(self, glms_vec2_scale(left_perp(self->direction), turn));
}

static vec2s expected_orca(const State *state G_GNUC_UNUSED, const Agent *self)
{
    vec2s preferred_velocity =
        glms_vec2_muladds(left_perp(self->preferred), -0.3f, self->preferred);
    Limit limits[NEAREST];
    guint count = 0;
    for (guint64 last = 0; count < NEAREST; count++) {
        guint64 least = G_MAXUINT64;
        for (guint leader = 0; leader < STATE_COUNT; leader++) {
            guint64 key = nearness(glms_vec2_sub(clusters[leader].centre, self->at), leader);
            least = is_minded(self, leader) && key > last ? MIN(least, key) : least;
        }
        if (least == G_MAXUINT64)
            break;
        last = least;
        const Cluster *cluster = &clusters[(guint32)least];
        limits[count] =
            reciprocal_limit(preferred_velocity, glms_vec2_sub(cluster->centre, self->at),
                             cluster->velocity, reach_of(cluster, self), 25, 10);
    }
    return count ? turned_by(self, best_velocity(limits, count, preferred_velocity, self->speed))
                 : self->direction;
}

static void advise(State *state)
{
    ThrClusterer *clusterer =
        thr_clusterer_new(state->device, state->scene, state->crowd, STATE_COUNT);
    thr_clusterer_advise(clusterer, state->crowd, state->grid);
    guint32 found[STATE_COUNT];
    CU_ASSERT_FATAL(thr_clusterer_read(clusterer, found, NULL));
    thr_clusterer_free(clusterer);

    find_clusters(state);
    guint wrong = 0;
    guint large = 0;
    for (guint id = 0; id < STATE_COUNT; id++) {
        wrong += found[id] != (clusters[leaders[id]].size > 1 ? leaders[id] : G_MAXUINT32);
        large += clusters[id].size >= 8;
    }
    CHECK_AT_MOST(wrong, 0);
    CHECK_AT_LEAST(large, 10);
}

/* The kernels hold a cluster's centre and velocity to a 64th, which moves some thresholds. */
static void compare_method(const char *setting, vec2s (*expected)(const State *, const Agent *),
                           guint outliers)
{
    compare_with_reference(&(Comparison){
        .recipe = {.spacing = 1.2f, .sight = 2.5f, .streams = TRUE, .settings = setting},
        .run = advise,
        .column = COLUMN_DIRECTION_X,
        .expected = expected,
        .tolerance = 0.05f,
        .outliers = outliers});
}

static void clusters_push_as_social_forces(void)
{
    compare_method("'clusters': 'social'", expected_social, 7);
}

static void the_first_cluster_in_the_way_is_turned_from(void)
{
    compare_method("'clusters': 'reynolds'", expected_reynolds, 7);
}

static void clusters_are_avoided_as_fat_agents(void)
{
    compare_method("'clusters': 'orca'", expected_orca, 7);
}

const TestCase test_cases[] = {
    TEST_CASE(clusters_push_as_social_forces),
    TEST_CASE(the_first_cluster_in_the_way_is_turned_from),
    TEST_CASE(clusters_are_avoided_as_fat_agents),
    {NULL},
};
