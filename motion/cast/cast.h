/* The cast: which character plays each agent of some tracks, and how it differs from the others
 * of its kind. It never changes, so threads may share it. */
#pragma once

#include "motion/cast/character.h"
#include "sim/tracks/tracks.h"

typedef struct {
    guint character; /* in the cast's characters */
    guint mesh;      /* in that character's model */
    guint palette;
    /* Multiplies the model's vertices and joint offsets; no node is scaled. It takes only a few
     * values, so that an export can share a mesh between all actors of one size. */
    float size;
    guint32 key; /* for random choices: see base/random.h */
                 /* The slowest and fastest that its formation marches in step; 0 if it does not. */
    float march_speeds[2];
} ThrActor;

typedef struct {
    ThrCharacter **characters;
    guint character_count;
    ThrActor *actors; /* one for each agent of the tracks */
    guint actor_count;
} ThrCast;

/* Loads the characters that the agents need. */
ThrCast *thr_cast_new(const ThrScene *scene, const ThrTracks *tracks, ThrReport *report,
                      GError **error);
ThrCast *thr_cast_ref(ThrCast *cast);
void thr_cast_unref(ThrCast *cast);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrCast, thr_cast_unref)

/* One of the scene's characters, or the mannequin for -1. Errors name the scene and the place. */
ThrCharacter *thr_cast_load_character(const ThrScene *scene, int index, ThrReport *report,
                                      GError **error);

static inline const ThrModel *thr_cast_model(const ThrCast *cast, guint agent)
{
    return cast->characters[cast->actors[agent].character]->model;
}
