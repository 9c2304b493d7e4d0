#include "sim/scene/people.h"

#include "base/random.h"

/* Shares of a public crowd. Chosen by eye. */
#define USUAL_CHILDREN 0.08f
#define USUAL_ELDERLY 0.12f
/* How closely the usual ages follow the speeds that were drawn: a correlation. */
#define AGE_BY_SPEED 0.9f

const char *const thr_trait_names[] = {
    [THR_TRAIT_MALE] = "male",         [THR_TRAIT_FEMALE] = "female",
    [THR_TRAIT_SLIM] = "slim",         [THR_TRAIT_AVERAGE] = "average",
    [THR_TRAIT_ATHLETIC] = "athletic", [THR_TRAIT_STOUT] = "stout",
    [THR_TRAIT_T_SHIRT] = "t_shirt",   [THR_TRAIT_VEST] = "vest",
    [THR_TRAIT_JERSEY] = "jersey",     [THR_TRAIT_SHIRT] = "shirt",
    [THR_TRAIT_SWEATER] = "sweater",   [THR_TRAIT_HOODIE] = "hoodie",
    [THR_TRAIT_JACKET] = "jacket",     [THR_TRAIT_BLAZER] = "blazer",
    [THR_TRAIT_COAT] = "coat",         [THR_TRAIT_DRESS] = "dress",
    [THR_TRAIT_SKIRT] = "skirt",       [THR_TRAIT_SHORTS] = "shorts",
    [THR_TRAIT_TROUSERS] = "trousers", [THR_TRAIT_HEADSCARF] = "headscarf",
    [THR_TRAIT_COUNT] = NULL,
};

guint thr_traits_named(const ThrNames *names)
{
    guint traits = 0;
    for (guint i = 0; i < names->count; i++) {
        for (ThrTrait trait = 0; trait < THR_TRAIT_COUNT; trait++)
            traits |= (guint)g_str_equal(names->items[i], thr_trait_names[trait]) << trait;
    }
    return traits;
}

gboolean thr_traits_suit(guint traits, guint only, guint without)
{
    static const guint kinds[] = {THR_TRAIT(SLIM) - THR_TRAIT(MALE),
                                  THR_TRAIT(T_SHIRT) - THR_TRAIT(SLIM),
                                  THR_TRAIT(COUNT) - THR_TRAIT(T_SHIRT)};
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if ((only & kinds[i]) && !(only & kinds[i] & traits))
            return FALSE;
    }
    return !(traits & without);
}

ThrAge thr_people_age(const ThrPeople *people, gboolean is_public, guint32 key)
{
    float rank = thr_random_unit(thr_hash_text(key, "age"));
    gboolean is_usual = is_public && !thr_people_ask_for_ages(people);
    if (is_usual) {
        float pace =
            AGE_BY_SPEED * thr_random_normal(thr_hash_text(key, "speed")) +
            sqrtf(1 - AGE_BY_SPEED * AGE_BY_SPEED) * thr_random_normal(thr_hash_text(key, "age"));
        rank = erfcf(-pace / (float)G_SQRT2) / 2;
    }
    float elderly = isnan(people->elderly) ? (is_usual ? USUAL_ELDERLY : 0) : people->elderly;
    float children = isnan(people->children) ? (is_usual ? USUAL_CHILDREN : 0) : people->children;
    return rank < elderly              ? THR_AGE_ELDERLY
           : rank < elderly + children ? THR_AGE_CHILD
                                       : THR_AGE_ADULT;
}

/* Chosen by eye, within what the mannequin's walks of that size play well. */
ThrSpeed thr_people_speed(const ThrPeople *people, guint32 key, ThrSpeed usual)
{
    const ThrSpeed speeds[] = {[THR_AGE_ADULT] = usual,
                               [THR_AGE_CHILD] = {1.12f, 0.15f},
                               [THR_AGE_ELDERLY] = {0.95f, 0.15f}};
    return speeds[thr_people_age(people, FALSE, key)];
}
