/* Who the mannequins of a group are: their ages, builds and clothes. */
#pragma once

#include "sim/scene/values.h"

typedef enum {
    THR_AGE_ADULT,
    THR_AGE_CHILD,
    THR_AGE_ELDERLY,
    THR_AGE_COUNT,
} ThrAge;

/* What a body is or wears. Sets of them are masks of THR_TRAIT(). */
typedef enum {
    THR_TRAIT_MALE,
    THR_TRAIT_FEMALE,

    THR_TRAIT_SLIM,
    THR_TRAIT_AVERAGE,
    THR_TRAIT_ATHLETIC,
    THR_TRAIT_STOUT,

    THR_TRAIT_T_SHIRT,
    THR_TRAIT_VEST,
    THR_TRAIT_JERSEY,
    THR_TRAIT_SHIRT,
    THR_TRAIT_SWEATER,
    THR_TRAIT_HOODIE,
    THR_TRAIT_JACKET,
    THR_TRAIT_BLAZER,
    THR_TRAIT_COAT,
    THR_TRAIT_DRESS,
    THR_TRAIT_SKIRT,
    THR_TRAIT_SHORTS,
    THR_TRAIT_TROUSERS,
    THR_TRAIT_HEADSCARF,
    THR_TRAIT_COUNT,
} ThrTrait;

#define THR_TRAIT(name) (1U << THR_TRAIT_##name)

/* By ThrTrait, and ended by NULL. */
extern const char *const thr_trait_names[];

typedef struct {
    float children, elderly; /* shares; NAN when not given */
    ThrNames only, without;  /* of traits */
} ThrPeople;

/* The mask of those names that are traits. */
guint thr_traits_named(const ThrNames *names);

/* Whether a body has none of `without`, and one of `only` for each of sex, build and clothes that
 * `only` speaks of. All three are masks. */
gboolean thr_traits_suit(guint traits, guint only, guint without);

/* Whether the scene asks for children or old people, and does not just get the usual few. */
static inline gboolean thr_people_ask_for_ages(const ThrPeople *people)
{
    return people->children > 0 || people->elderly > 0;
}

/* The age of the agent of that key. If no ages are asked for and the crowd `is_public`, a share
 * that is not given is the usual one. Those are found among the agents who draw the slowest speeds,
 * so that they change no track. */
ThrAge thr_people_age(const ThrPeople *people, gboolean is_public, guint32 key);

/* What the speed of that agent is drawn from in a group that names none, and would draw `usual`. */
ThrSpeed thr_people_speed(const ThrPeople *people, guint32 key, ThrSpeed usual);
