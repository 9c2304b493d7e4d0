/* Gives a character's model a block of palettes for each group, from the character's `vary`, the
 * group's `colours` and its props. A palette's place in its block, modulo the number that the model
 * had before, says which of those it started from. */
#pragma once

#include "motion/cast/attachments.h"

typedef struct ThrColouring ThrColouring;

/* Resolves the names of materials in `source`, which may be NULL, and in the groups, of which some
 * may be NULL. This may split materials, so it comes before props are added. */
ThrColouring *thr_colouring_new(const ThrScene *scene, const ThrSceneCharacter *source,
                                const GPtrArray *groups, ThrCharacter *character,
                                ThrReport *report);
void thr_colouring_free(ThrColouring *colouring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrColouring, thr_colouring_free)

/* `props` has a GArray of ThrPropColours for each group. Returns the size of a block. */
guint thr_colouring_apply(ThrColouring *colouring, const GPtrArray *props);
