/* From the takes of one file to clips on a character's skeleton. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/rig/rig.h"

typedef struct {
    const ThrAsset *asset;
    const ThrSkeleton *skeleton; /* the character's */
    const ThrRig *own_rig;       /* if the character's model came from this asset; else NULL */
    const char *take;            /* the name of one take, or NULL for all */
    const char *state;           /* NULL: told from the motion */
} ThrHarvest;

/* The clips that a crowd can use, with their mirror images, in an array that owns them. It is
 * empty if no take is locomotion. Fails if the takes do not fit the skeleton. */
GPtrArray *thr_harvest_clips(const ThrHarvest *harvest, GError **error);

/* What a take is called: in a file of one take, whose own name is rarely chosen, the file's name.
 */
char *thr_take_name(const ThrAsset *asset, const ThrTake *take);

/* Whether `name` is either of a take's names, in any letter case. */
gboolean thr_take_is_called(const ThrAsset *asset, const ThrTake *take, const char *name);
