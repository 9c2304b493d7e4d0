/* Gathers a character's clips. Only character.c uses it. */
#pragma once

#include "motion/cast/character.h"
#include "motion/rig/rig.h"

typedef struct {
    ThrCharacter *character; /* with its model */
    const ThrAsset *asset;   /* that the model came from, or NULL */
    const ThrRig *rig;       /* likewise */
    const char *folder;
    const char *place;
    ThrReport *report;
} ThrCasting;

/* Adds the clips that the scene names, or else the model's own. */
gboolean thr_casting_add_clips(const ThrCasting *casting, const ThrSceneCharacter *source,
                               GError **error);
