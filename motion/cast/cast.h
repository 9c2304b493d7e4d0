/* The cast: which character plays each agent of some tracks, and how it differs from the others
 * of its kind. It never changes, so threads may share it. */
#pragma once

#include "motion/cast/character.h"
#include "sim/scene/people.h"
#include "sim/tracks/tracks.h"

#define THR_MAX_ATTACHMENTS 24 /* that one actor wears */

/* What is in one hand. */
typedef struct {
    ThrHold hold;      /* THR_HOLD_NONE for a free hand */
    gboolean is_phone; /* which has a joint of its own */
    float length;      /* metres at size 1, from the grip down to the prop's foot */
} ThrHeld;

/* The optional parts and props of an actor. Actors who wear the same share one. */
typedef struct {
    guint number;    /* in the cast's outfits */
    guint character; /* likewise */
    guint mesh_count;
    guint meshes[THR_MAX_ATTACHMENTS]; /* in the character's model, and drawn with the body */
    ThrHeld hands[2];                  /* left and right */
    gboolean has_phone;                /* in its pocket, unless a hand reads it */
} ThrOutfit;

typedef struct {
    guint character;         /* in the cast's characters */
    guint mesh;              /* its body, in that character's model */
    guint palette;           /* colours its outfit too */
    const ThrOutfit *outfit; /* the cast's; NULL if it has only its body */
    /* Multiplies the model's vertices and joint offsets; no node is scaled. It takes only a few
     * values, so that an export can share a mesh between all actors of one size. */
    float size;
    ThrAge age;  /* only mannequins are other than adults */
    guint32 key; /* for random choices: see base/random.h */
                 /* The slowest and fastest that its formation marches in step; 0 if it does not. */
    float march_speeds[2];
} ThrActor;

typedef struct {
    ThrCharacter **characters;
    guint character_count;
    ThrActor *actors; /* one for each agent of the tracks */
    guint actor_count;
    GPtrArray *outfits; /* of ThrOutfit; may be NULL */
} ThrCast;

/* Loads the characters that the agents need. If the tracks have frames, mannequins who come near
 * each other are made to differ: see lookalikes.h. */
ThrCast *thr_cast_new(const ThrScene *scene, const ThrTracks *tracks, ThrReport *report,
                      GError **error);
ThrCast *thr_cast_ref(ThrCast *cast);
void thr_cast_unref(ThrCast *cast);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrCast, thr_cast_unref)

/* One of the scene's characters, or the mannequin for -1, with one of thr_character_models().
 * Errors name the scene and the place. */
ThrCharacter *thr_cast_load_character(const ThrScene *scene, int index, guint model,
                                      ThrReport *report, GError **error);

/* The body counts as the first of the meshes that an actor shows. */
static inline guint thr_actor_mesh_count(const ThrActor *actor)
{
    return 1 + (actor->outfit ? actor->outfit->mesh_count : 0);
}

static inline guint thr_actor_mesh(const ThrActor *actor, guint index)
{
    return index == 0 ? actor->mesh : actor->outfit->meshes[index - 1];
}

/* Tells apart the shapes of actors who have one body: its whole part is of the outfit. */
static inline double thr_actor_variant(const ThrActor *actor)
{
    return (actor->outfit ? actor->outfit->number + 1 : 0) + actor->size / 16.0;
}

static inline const ThrModel *thr_cast_model(const ThrCast *cast, guint agent)
{
    return cast->characters[cast->actors[agent].character]->model;
}
