/* Which of its character's bodies and palettes an agent gets, and its height. */
#pragma once

#include "motion/cast/cast.h"

/* The choices that one character offers to one group. */
typedef struct {
    const ThrGroup *group; /* may be NULL */
    ThrPeople people;      /* the group's, whose names it does not own */
    guint32 key;           /* the group's */
    gboolean is_mannequin, is_public;
    float spread; /* of heights: a deviation over the mean */
    guint palette_count;
    GArray *meshes[THR_AGE_COUNT]; /* of guint, shuffled; only adults' for other characters */
} ThrBodyChoice;

/* `source` is NULL for the plain mannequin, and `group` for agents of no group in the scene. Fails
 * if the group's `people` leave no body. */
ThrBodyChoice *thr_body_choice_new(const ThrScene *scene, const ThrGroup *group,
                                   const ThrSceneCharacter *source, const ThrModel *model,
                                   ThrReport *report, GError **error);
void thr_body_choice_free(ThrBodyChoice *bodies);

/* Sets the age, the mesh, the palette among the model's own, and the size of an actor who has its
 * key. `index` is its place in the group. */
void thr_body_choice_pick(const ThrBodyChoice *bodies, guint index, ThrActor *actor);

/* Gives it another of the meshes for its age, and the size that goes with that. */
void thr_body_choice_give(const ThrBodyChoice *bodies, guint mesh, ThrActor *actor);
