/* The steps of loading a character. Only the files character*.c use them. */
#pragma once

#include "motion/cast/inspection.h"
#include "motion/clips/style.h"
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

/* FALSE for a makeshift clip that would stand out among `all` those of the character. */
gboolean thr_casting_wants_clip(const ThrCasting *casting, const ThrClip *clip, gboolean is_match,
                                const GPtrArray *all);

/* Sets the `style` of a humanoid's own clips. Returns the ThrStyles, of which style 1 is the first.
 */
GArray *thr_casting_find_styles(const ThrCasting *casting);

/* Adds what the character needs and still lacks. */
void thr_casting_borrow_clips(const ThrCasting *casting);
