/* The steps of loading a character. Only the files character*.c use them. */
#pragma once

#include "motion/cast/inspection.h"
#include "motion/rig/rig.h"

typedef struct {
    const ThrSceneCharacter *source;
    const char *folder;
    const char *place;
    ThrReport *report;
    ThrInspection *found;
    ThrCharacter *character; /* of `found` */
    ThrAsset *asset;         /* that the model came from, or NULL */
    ThrRig *rig;             /* likewise */
} ThrCasting;

/* Loads the model that the scene names, at the size that its file declares. */
gboolean thr_casting_load_model(ThrCasting *casting, GError **error);

/* Adds the clips that the scene names, or else the model's own. */
gboolean thr_casting_add_clips(const ThrCasting *casting, GError **error);

/* Adds what the character needs and still lacks. */
void thr_casting_borrow_clips(const ThrCasting *casting);
