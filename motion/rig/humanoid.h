/* Finds the parts of a human among joints: the limbs by their names or else by their shape, and
 * the rest from where the limbs meet. The joints need not be parented as ThrHumanoid requires. */
#pragma once

#include "motion/rig/skeleton.h"
#include "sim/scene/characters.h"

typedef struct {
    const ThrSkeleton *skeleton; /* only names and parents are read */
    const ThrTransform *global;  /* an upright pose, in any unit and orientation */
    const gboolean *eligible;    /* which joints may be parts */
    const float *weights;        /* how much skin each one carries; NULL without a mesh */
    /* For each ThrHumanoidPart the joint that the artist chose, or -1. May be NULL. */
    const int *given;
    gboolean is_declared; /* the artist says that it is a humanoid, however it stands */
} ThrHumanoidQuery;

/* Leaves the soles unset. */
gboolean thr_humanoid_find(const ThrHumanoidQuery *query, ThrHumanoid *humanoid);

/* Finds only the thighs, shins, feet, upper and lower arms and hands, without reading names. */
gboolean thr_humanoid_find_limbs(const ThrHumanoidQuery *query, ThrHumanoid *humanoid);

/* Every joint number of a humanoid, parents first, for treating them all alike. */
#define THR_HUMANOID_PARTS 21
typedef struct {
    int *joint;
    int above;        /* the part that it hangs from, or -1 */
    const char *name; /* as in HumanIK */
} ThrHumanoidPart;

void thr_humanoid_list_parts(ThrHumanoid *humanoid, ThrHumanoidPart parts[THR_HUMANOID_PARTS]);

/* A part's key in a scene's `bones`, and the name that a map gives for it, if any. */
const char *thr_humanoid_part_key(int part);
const char *thr_bone_map_name(const ThrBoneMap *map, int part);
