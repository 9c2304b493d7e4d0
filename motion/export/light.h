/* Characters as `--triangles` exports them: with simplified meshes, and without the joints that
 * move no vertex. Agents are posed on the whole skeleton first, so their motion does not change. */
#pragma once

#include "motion/export/take.h"

typedef struct {
    ThrCharacter character; /* without clips */
    guint *sources;         /* for each of its joints, the whole character's */
    ThrModel model;         /* of `character` */
} ThrLightCharacter;

/* `whole` must outlive the result, which borrows its names and materials. */
ThrLightCharacter *thr_light_character_new(const ThrCharacter *whole, guint triangles);
void thr_light_character_free(ThrLightCharacter *light);

/* Makes a motion of the whole character one of the light one. `transforms` and `keys` are the
 * arrays that the motion points into, and are overwritten; `keys` may be NULL. */
void thr_light_motion(const ThrLightCharacter *light, ThrAgentMotion *motion,
                      ThrTransform *transforms, guint8 *keys);
