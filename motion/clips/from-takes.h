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
    const char *state;           /* NULL: classified from the motion */
    ThrClipLayer layer;          /* of that state */
    float from, to; /* seconds within each take; a `to` that is not above 0 is its end */
} ThrClipRequest;

/* The clips that were cut from one take. */
typedef struct {
    char *name;
    float seconds;
    GPtrArray *clips;         /* those that a crowd can use, with their mirror images */
    const char *reason;       /* why there are none, untranslated */
    gboolean has_mended_feet; /* see mend-feet.h */
} ThrTakeClips;

/* An empty array that owns ThrTakeClips, with room for `count`. */
GArray *thr_take_clips_array_new(guint count);

/* A ThrTakeClips for each take that is wanted. Fails if they do not fit the skeleton. */
GArray *thr_clips_from_takes(const ThrClipRequest *request, GError **error);

/* What a take is called: in a file of one take, whose own name is rarely chosen, the file's name.
 */
char *thr_take_name(const ThrAsset *asset, const ThrAssetTake *take);

/* Whether `name` is either of a take's names, in any letter case. */
gboolean thr_take_is_called(const ThrAsset *asset, const ThrAssetTake *take, const char *name);
