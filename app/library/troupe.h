/* The characters and poses of a sim. Unlike a shot's cast, it changes as agents are added. */
#pragma once

#include "motion/cast/loader.h"
#include "motion/pose/live.h"

typedef struct {
    ThrCast *cast; /* an actor for each id */
    ThrLiveCrowd *live;
    guint joint_limit;
    ThrTransform **inverse_binds; /* for each of the cast's characters */
    /* Actors for those who are added: some for each group, some for each of the scene's characters,
     * and then one for each id of the room, for an agent that names neither. */
    ThrActor *reserve;
    guint group_count, character_count, first_spare;
} ThrTroupe;

ThrTroupe *thr_troupe_new(const ThrScene *scene, guint room, ThrCharacterLoader loader,
                          ThrReport *report, GError **error);
/* Makes `live`. */
gboolean thr_troupe_start(ThrTroupe *troupe, ThrScene *scene, ThrDevice *device,
                          const char *const *actions, GError **error);
void thr_troupe_free(ThrTroupe *troupe);

/* Casts a new agent of a spare id. `group` and `character` are the scene's, or -1. */
void thr_troupe_recast(ThrTroupe *troupe, guint id, int group, int character, guint32 key);

/* As thr_sim_read_skinning(), for those who are present in `samples`. */
void thr_troupe_skin(const ThrTroupe *troupe, const ThrTrackSample *samples, float *matrices);
