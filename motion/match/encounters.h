/* Whom each agent notices unasked, over one tick of the shot: a companion with whom it talks, or
 * someone or something that passes near. Places are in the space of motion/, with y up. */
#pragma once

#include "motion/cast/cast.h"
#include "sim/world/movers.h"

typedef enum {
    THR_ROLE_NONE,
    THR_ROLE_TALKS,
    THR_ROLE_LISTENS,
} ThrTalkRole;

typedef struct {
    guint agent;
    guint8 role;      /* the ThrTalkRole that it shows with a gesture */
    guint8 looks;     /* it turns its head */
    guint8 passes;    /* the other is no companion */
    vec3s offsets[2]; /* from it to the other, as the tick begins and ends */
} ThrEncounter;

/* How one agent takes part. */
typedef struct {
    guint8 party, rank; /* the number of those who walk together, and its place among them */
    guint8 is_aloof;    /* it notices nothing */
} ThrCompany;

/* The crowd at the two ends of a tick. */
typedef struct {
    const ThrCast *cast;
    const ThrCompany *company;        /* for each actor */
    const ThrTrackSample *samples[2]; /* likewise */
    const ThrMovers *movers;
    guint number;
    float start, seconds;
} ThrCrowdTick;

/* ThrEncounters in order of agent, with at most one for each. */
GArray *thr_encounters_find(const ThrCrowdTick *tick);
