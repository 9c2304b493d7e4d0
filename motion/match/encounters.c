#include "motion/match/encounters.h"

#include "base/random.h"

/* All chosen by eye. Metres, and metres a second. */
#define SLOWEST_WALKER 0.4f
#define FASTEST_WALKER 2.2f
#define SLOWEST_PASSER 0.8f /* against the walker */
#define PASSER_REACH 2.5f
#define MOVER_REACH 6.0f /* from its outline */
#define SAME_FLOOR 1.5f
#define TALKING_REACH 1.8f

#define PASSER_CHANCE 0.45f /* in a tick, but never in two running */
#define MOVER_CHANCE 0.7f
#define TURN_TICKS 3       /* for which one of a party speaks */
#define SILENT_SHARE 0.3f  /* of the turns */
#define GESTURE_SHARE 0.7f /* of the others, in which the speaker uses its hands */
#define WALKING_LOOKS 0.4f /* share of the ticks in which a companion turns its head */
#define RESTING_LOOKS 0.75f

#define NOBODY G_MAXUINT

/* The agents by their places at the end of the tick, in hashed cells as wide as PASSER_REACH. */
typedef struct {
    guint mask;
    guint *heads, *next;
} Grid;

static gboolean is_present(const ThrCrowdTick *tick, guint agent)
{
    return tick->samples[0][agent].action != THR_ACTION_ABSENT &&
           tick->samples[1][agent].action != THR_ACTION_ABSENT;
}

static vec3s place_of(const ThrCrowdTick *tick, int end, guint agent)
{
    const ThrTrackSample *sample = &tick->samples[end][agent];
    return thr_from_scene(sample->x, sample->y, sample->z);
}

static vec3s velocity_of(const ThrCrowdTick *tick, guint agent)
{
    return glms_vec3_divs(glms_vec3_sub(place_of(tick, 1, agent), place_of(tick, 0, agent)),
                          tick->seconds);
}

static ThrEncounter encounter_with(const ThrCrowdTick *tick, guint agent, guint other)
{
    ThrEncounter encounter = {.agent = agent};
    for (int end = 0; end < 2; end++)
        encounter.offsets[end] =
            glms_vec3_sub(place_of(tick, end, other), place_of(tick, end, agent));
    return encounter;
}

static float draw(guint32 key, guint number)
{
    return thr_random_unit(thr_hash(key, number));
}

static gboolean find_companion(const ThrCrowdTick *tick, guint agent, float speed,
                               ThrEncounter *found)
{
    ThrCompany own = tick->company[agent];
    guint leader = agent - own.rank;
    guint32 party_key = thr_hash_text(tick->cast->actors[leader].key, "talk");
    guint32 turn = thr_hash(party_key, (tick->number + party_key % TURN_TICKS) / TURN_TICKS);
    if (draw(turn, 0) < SILENT_SHARE)
        return FALSE;
    guint32 key = thr_hash(thr_hash(turn, own.rank), tick->number);
    guint speaker = thr_hash(turn, 1) % own.party;
    gboolean speaks = speaker == own.rank;
    guint other = leader + (speaks ? (speaker + 1 + key % (own.party - 1)) % own.party : speaker);
    if (!is_present(tick, other))
        return FALSE;
    *found = encounter_with(tick, agent, other);
    gboolean walks = speed > SLOWEST_WALKER;
    found->looks = draw(key, 0) < (walks ? WALKING_LOOKS : RESTING_LOOKS);
    if (draw(turn, 2) < GESTURE_SHARE)
        found->role = speaks ? THR_ROLE_TALKS : walks ? THR_ROLE_NONE : THR_ROLE_LISTENS;
    return glms_vec3_norm(found->offsets[0]) < TALKING_REACH &&
           glms_vec3_norm(found->offsets[1]) < TALKING_REACH && (found->looks || found->role);
}

/* Whether it is on the walker's floor, still ahead, and going by. */
static gboolean goes_by(const ThrCrowdTick *tick, const ThrEncounter *encounter, vec3s velocity)
{
    const vec3s *offsets = encounter->offsets;
    return fabsf(offsets[1].y) < SAME_FLOOR && glms_vec3_dot(offsets[1], velocity) > 0 &&
           glms_vec3_distance(offsets[0], offsets[1]) > SLOWEST_PASSER * tick->seconds;
}

static gboolean find_mover(const ThrCrowdTick *tick, guint agent, ThrEncounter *found)
{
    float nearest = MOVER_REACH;
    const ThrTrackSample *own = &tick->samples[1][agent];
    for (guint i = 0; i < tick->movers->count; i++) {
        ThrEncounter encounter = {.agent = agent};
        MoverPose poses[2];
        if (!thr_movers_pose(tick->movers, i, tick->start + tick->seconds, &poses[1]))
            continue;
        float distance = mover_distance(&tick->movers->items[i], &poses[1], VEC2(own->x, own->y));
        thr_movers_pose(tick->movers, i, tick->start, &poses[0]);
        if (distance >= nearest ||
            glms_vec2_distance(poses[0].at, poses[1].at) < SLOWEST_PASSER * tick->seconds)
            continue;
        for (int end = 0; end < 2; end++)
            encounter.offsets[end] =
                glms_vec3_sub(thr_from_scene(poses[end].at.x, poses[end].at.y, poses[end].z),
                              place_of(tick, end, agent));
        if (goes_by(tick, &encounter, velocity_of(tick, agent))) {
            nearest = distance;
            *found = encounter;
        }
    }
    return nearest < MOVER_REACH;
}

static guint *cell_of(const Grid *grid, const ThrTrackSample *sample, int east, int north)
{
    guint column = (guint)((int)floorf(sample->x / PASSER_REACH) + east);
    guint row = (guint)((int)floorf(sample->y / PASSER_REACH) + north);
    return &grid->heads[(column + row * 7919U) & grid->mask];
}

static void fill_grid(const ThrCrowdTick *tick, Grid *grid)
{
    guint count = tick->cast->actor_count;
    grid->mask = (1U << g_bit_storage(MAX(count, 64))) - 1;
    grid->heads = memset(g_new(guint, grid->mask + 1), 0xff, (grid->mask + 1) * sizeof(guint));
    grid->next = g_new(guint, count);
    for (guint agent = 0; agent < count; agent++) {
        if (!is_present(tick, agent))
            continue;
        guint *head = cell_of(grid, &tick->samples[1][agent], 0, 0);
        grid->next[agent] = *head;
        *head = agent;
    }
}

static gboolean find_passer(const ThrCrowdTick *tick, Grid *grid, guint agent, ThrEncounter *found)
{
    if (!grid->heads)
        fill_grid(tick, grid);
    vec3s velocity = velocity_of(tick, agent);
    vec3s own = place_of(tick, 1, agent);
    float nearest = glm_pow2(PASSER_REACH);
    for (int cell = 0; cell < 9; cell++) {
        guint other = *cell_of(grid, &tick->samples[1][agent], cell % 3 - 1, cell / 3 - 1);
        for (; other != NOBODY; other = grid->next[other]) {
            float squared = glms_vec3_distance2(own, place_of(tick, 1, other));
            if (squared >= nearest)
                continue;
            ThrEncounter encounter = encounter_with(tick, agent, other);
            if (goes_by(tick, &encounter, velocity)) {
                nearest = squared;
                *found = encounter;
            }
        }
    }
    return nearest < glm_pow2(PASSER_REACH);
}

static gboolean find_encounter(const ThrCrowdTick *tick, Grid *grid, guint agent,
                               ThrEncounter *found)
{
    float speed = glms_vec3_norm(velocity_of(tick, agent));
    if (speed > FASTEST_WALKER)
        return FALSE;
    if (tick->company[agent].party > 1 && find_companion(tick, agent, speed, found))
        return TRUE;
    if (speed < SLOWEST_WALKER)
        return FALSE;
    guint32 key = thr_hash_text(tick->cast->actors[agent].key, "glance");
    float chance = draw(key, tick->number);
    gboolean notices = (chance < MOVER_CHANCE && find_mover(tick, agent, found)) ||
                       (chance < PASSER_CHANCE && draw(key, tick->number - 1) >= PASSER_CHANCE &&
                        find_passer(tick, grid, agent, found));
    found->looks = found->passes = TRUE;
    return notices;
}

GArray *thr_encounters_find(const ThrCrowdTick *tick)
{
    GArray *encounters = g_array_new(FALSE, FALSE, sizeof(ThrEncounter));
    Grid grid = {0};
    for (guint agent = 0; agent < tick->cast->actor_count; agent++) {
        ThrEncounter found;
        if (!tick->company[agent].is_aloof && is_present(tick, agent) &&
            find_encounter(tick, &grid, agent, &found))
            g_array_append_val(encounters, found);
    }
    g_free(grid.heads);
    g_free(grid.next);
    return encounters;
}
