#include "tests/sim/crowd/reciprocal.h"

#define SLACK 1e-4f

Limit reciprocal_limit(vec2s velocity, vec2s offset, vec2s other_velocity, float touch,
                       float horizon, float escape)
{
    float distance = glms_vec2_norm(offset);
    float time = distance > touch ? horizon : escape;
    vec2s closing = glms_vec2_sub(velocity, other_velocity);
    vec2s from_cap = glms_vec2_muladds(offset, -1 / time, closing);
    vec2s normal = glms_vec2_normalize(from_cap);
    float change = touch / time - glms_vec2_norm(from_cap);

    float leg_angle = G_PI_2 + asinf(fminf(touch / distance, 1));
    float angle = angle_between(offset, from_cap);
    if (distance > touch && fabsf(angle) < leg_angle) {
        normal = glms_vec2_rotate(glms_vec2_normalize(offset), copysignf(leg_angle, angle));
        change = -glms_vec2_dot(normal, closing);
    }
    return (Limit){normal, glms_vec2_dot(normal, velocity) + change / 2};
}

typedef struct {
    Limit limits[NEAREST + 2];
    guint count;
    vec2s preferred_velocity, best;
    float top_speed, error;
} Search;

static void try_velocity(Search *search, vec2s velocity)
{
    gboolean allowed = glms_vec2_norm(velocity) <= search->top_speed + SLACK;
    for (guint i = 0; i < search->count; i++)
        allowed &=
            glms_vec2_dot(search->limits[i].normal, velocity) >= search->limits[i].bound - SLACK;
    if (allowed && glms_vec2_distance(velocity, search->preferred_velocity) < search->error) {
        search->error = glms_vec2_distance(velocity, search->preferred_velocity);
        search->best = velocity;
    }
}

static gboolean search_eased(Search *search, const Limit *limits, float easing)
{
    for (guint i = 0; i < search->count; i++)
        search->limits[i] = (Limit){limits[i].normal, limits[i].bound - easing * !limits[i].hard};
    search->error = INFINITY;
    try_velocity(search, limit_length(search->preferred_velocity, search->top_speed));
    for (const Limit *a = search->limits; a < search->limits + search->count; a++) {
        vec2s foot = glms_vec2_scale(a->normal, a->bound);
        vec2s edge = left_perp(a->normal);
        float chord = sqrtf(glm_pow2(search->top_speed) - glm_pow2(a->bound));
        try_velocity(
            search, glms_vec2_muladds(edge, glms_vec2_dot(edge, search->preferred_velocity), foot));
        try_velocity(search, glms_vec2_muladds(edge, chord, foot));
        try_velocity(search, glms_vec2_muladds(edge, -chord, foot));
        for (const Limit *b = search->limits; b < a; b++) {
            float direction =
                (b->bound - glms_vec2_dot(b->normal, foot)) / glms_vec2_dot(b->normal, edge);
            try_velocity(search, glms_vec2_muladds(edge, direction, foot));
        }
    }
    return search->error < INFINITY;
}

vec2s best_velocity(const Limit *limits, guint count, vec2s preferred_velocity, float top_speed)
{
    Search search = {
        .count = count, .preferred_velocity = preferred_velocity, .top_speed = top_speed};
    if (search_eased(&search, limits, 0))
        return search.best;
    float too_little = 0;
    float enough = 0;
    for (guint i = 0; i < count; i++)
        enough = fmaxf(enough, limits[i].bound);
    for (int halving = 0; halving < 7; halving++) {
        float easing = (too_little + enough) / 2;
        *(search_eased(&search, limits, easing) ? &enough : &too_little) = easing;
    }
    return search.best;
}

guint64 nearness(vec2s offset, guint id)
{
    ThrWord square = {.real = glms_vec2_norm2(offset)};
    return (guint64)(square.whole >> 16) << 32 | id;
}

guint find_nearest(const State *state, const Agent *self, const Agent **nearest)
{
    guint64 last = 0;
    for (guint count = 0; count < NEAREST; count++) {
        guint64 bound = G_MAXUINT64;
        FOR_EACH_OTHER (other, state, self) {
            guint64 key = nearness(offset_between(self, other), other->id);
            if (key > last && key < bound && gap_between(self, other) < state->recipe.sight) {
                bound = key;
                nearest[count] = other;
            }
        }
        if (bound == G_MAXUINT64)
            return count;
        last = bound;
    }
    return NEAREST;
}
