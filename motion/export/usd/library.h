/* What agents share, under the class /Library: each skeleton, mesh and material once. Each of them
 * is a fragment of an agent, and an agent's prim refers to the fragments that make it up. */
#pragma once

#include "motion/export/take.h"
#include "motion/export/usd/layer.h"

typedef struct ThrUsdLibrary ThrUsdLibrary;

ThrUsdLibrary *thr_usd_library_new(ThrUsdLayer *layer, GError **error);
void thr_usd_library_free(ThrUsdLibrary *library);

/* The paths of an actor's fragments, which are added if they are new. The list ends in NULL, and
 * lasts until the next call. A character without a name is the set. */
const char *const *thr_usd_library_fragments(ThrUsdLibrary *library, const ThrCharacter *character,
                                             const ThrActor *actor);

/* The `joints` attribute of a character whose fragments have been asked for. */
ThrUsdAttribute thr_usd_library_joints(const ThrUsdLibrary *library, const ThrCharacter *character);

void thr_usd_library_finish(ThrUsdLibrary *library);
