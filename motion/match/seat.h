/* The spells for which an agent is on a seat. A track glides onto the seat as the body lowers, but
 * the feet stay in front of it. So steps are planned for a track that is held there, and the glide
 * is put back afterwards. */
#pragma once

#include "motion/match/past.h"
#include "motion/match/seat-fit.h"

/* Seconds by which a clip leads the track, and by which sitting down trails it. */
#define THR_SEAT_SETTLE 0.25f

struct ThrSeatSpell {
    /* It starts to sit down, is seated, starts to rise, and stands. */
    float down, seated, up, risen;
    float first, last; /* the times between which the track says that it is seated */
    ThrSpot seat;      /* on the floor beneath the seat's middle */
    float height;
    vec3s stand; /* where it stands before and after */
    ThrSeatFit fit;
};

/* Finds the performance's spells. Returns the track's samples as they are to be planned for, for
 * g_free(), or NULL if there are no spells. */
ThrTrackSample *thr_seat_spells_find(ThrPerformance *performance, const ThrTrack *track, double fps,
                                     const ThrActionTable *actions, const ThrPast *past);

/* Times an instance that sits down, rises or acts on a seat. It is to be the next. */
void thr_seats_time_instance(const ThrPerformance *performance, ThrClipInstance *instance);

/* Once all else is planned: fits the body to each seat, and puts the glides into the trajectory. */
void thr_seat_spells_finish(ThrPerformance *performance);

/* The spell that last began, or else the first; NULL if there is none. */
static inline const ThrSeatSpell *thr_seat_spell_near(const ThrPerformance *performance, float time)
{
    const ThrSeatSpell *spell = performance->seats;
    THR_SEEK(spell, performance->seat_count, down, time);
    /* A clip may fade in a little before its spell. */
    gboolean has_next = spell && spell + 1 < performance->seats + performance->seat_count;
    return has_next && spell[1].down - time < time - spell->risen ? spell + 1 : spell;
}

/* The first spell in which the agent is seated between those times, or NULL. */
const ThrSeatSpell *thr_seat_spell_during(const ThrPerformance *performance, float from, float to);

/* What the clips that are blended at one time make of sitting. */
typedef struct {
    float weight; /* of those that sit, sit down or rise */
    float share;  /* how far the body is down on the seat, from 0 to `weight` */
    vec3s waist;  /* where they have it when seated, at the character's own size */
} ThrSeatMix;

ThrSeatMix thr_seat_mix(const ThrPerformance *performance, float time);

/* 0 standing, and 1 on the seat. */
static inline float thr_seat_share(const ThrPerformance *performance, float time)
{
    return performance->seat_count > 0 ? thr_seat_mix(performance, time).share : 0;
}
