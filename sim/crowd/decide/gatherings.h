/* Shares out a spot each among the agents who are to stay at one place. */
#pragma once

#include "sim/crowd/decide/places.h"

/* How an agent sets out. */
typedef struct {
    ThrLayerPoint point;
    float start; /* seconds; INFINITY if it never does */
    float speed;
    guint32 key;       /* thr_agent_key() */
    guint8 companions; /* how many walk together, itself included; their ids follow each other */
    guint8 rank;       /* its place among them */
} ThrSpawn;

typedef struct {
    const ThrSpawn *spawn;
    guint stop;         /* the caller's */
    ThrLayerPoint spot; /* the result */
} ThrGatheringMember;

typedef struct {
    const ThrPlace *place;
    char *written_at; /* where the scene first names the place */
    GArray *members;  /* ThrGatheringMember */
    float depth;      /* the result: how far from a point or a building the spots reach */
} ThrGathering;

/* Fills in the results, perhaps reordering the members, and returns how many found room. The rest
 * are given spots that overlap. */
guint thr_gathering_assign(ThrGathering *gathering, ThrPlaces *places, ThrSpots *spots);
