/* Adds a group's props to a character's model, and chooses each actor's. */
#pragma once

#include "motion/cast/cast.h"

/* The props of one group on one character. */
typedef struct ThrGroupProps ThrGroupProps;

/* A character whose model is being added to. */
typedef struct {
    const ThrScene *scene;
    ThrCharacter *character;
    ThrReport *report;
    GHashTable *meshes, *materials; /* what groups share: from a description to a number */
} ThrFitting;

ThrFitting thr_fitting_begin(const ThrScene *scene, ThrCharacter *character, ThrReport *report);
void thr_fitting_clear(ThrFitting *fitting);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrFitting, thr_fitting_clear)

/* The colours that a prop's main material takes. They are the scene's, or constants. */
typedef struct {
    guint material;
    ThrNames colours;
} ThrPropColours;

/* `group` may be NULL. Joints may be added to the skeleton, but not to the clips. Appends
 * ThrPropColours to `colours`. */
ThrGroupProps *thr_fitting_add(ThrFitting *fitting, const ThrGroup *group, gboolean with_phone,
                               GArray *colours, GError **error);
void thr_group_props_free(ThrGroupProps *props);

/* Returns how many of those that it drew found no free place. */
guint thr_group_props_choose(const ThrGroupProps *props, const ThrActor *actor, ThrOutfit *outfit);
