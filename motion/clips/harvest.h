/* From the takes of one file to clips on a character's skeleton. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/rig/rig.h"

typedef struct {
    const ThrAsset *asset;
    const ThrSkeleton *skeleton; /* the character's */
    const ThrRig *own_rig;       /* if the character's model came from this asset; else NULL */
    const ThrBoneMap *bones;     /* may be NULL */
    const gboolean *wanted;      /* for each take */
    const char *state;           /* NULL: told from the motion */
    float from, to; /* seconds within each take; a `to` that is not above 0 is its end */
} ThrHarvest;

/* What became of one take. */
typedef struct {
    char *name;
    float seconds;
    GPtrArray *clips;   /* those that a crowd can use, with their mirror images */
    const char *reason; /* why there are none, untranslated */
} ThrYield;

/* An empty array that owns ThrYields, with room for `count`. */
GArray *thr_yields_new(guint count);

/* A ThrYield for each take that is wanted. Fails if they do not fit the skeleton. */
GArray *thr_harvest_clips(const ThrHarvest *harvest, GError **error);

/* What a take is called: in a file of one take, whose own name is rarely chosen, the file's name.
 */
char *thr_take_name(const ThrAsset *asset, const ThrTake *take);

/* Whether `name` is either of a take's names, in any letter case. */
gboolean thr_take_is_called(const ThrAsset *asset, const ThrTake *take, const char *name);
