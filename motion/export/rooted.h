/* Characters as game engines want them: one joint at the top, on the floor, that carries all the
 * travel. A skeleton that has such a joint keeps it; any other gets one called "root". */
#pragma once

#include "motion/export/take.h"

typedef struct ThrRooted ThrRooted;

/* `character` must outlive the result. */
ThrRooted *thr_rooted_new(const ThrCharacter *character);
void thr_rooted_free(ThrRooted *rooted);

const char *thr_rooted_joint_name(const ThrRooted *rooted);

typedef struct {
    ThrAgentMotion motion;
    ThrTransform *transforms;
    guint8 *keys;
} ThrRootedMotion;

/* The same motion with its root node at rest. */
ThrRootedMotion thr_rooted_motion(const ThrRooted *rooted, const ThrAgentMotion *motion);
void thr_rooted_motion_clear(ThrRootedMotion *rooted);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrRootedMotion, thr_rooted_motion_clear)
