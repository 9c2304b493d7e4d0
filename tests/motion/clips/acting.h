/* Styled loops for tests, made on the mannequin's skeleton. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/mannequin/moves/gait.h"

/* A straight walk in that gait. */
ThrClip *test_act_walk(ThrGaitSpec gait);

/* With the knees high at every step. */
ThrClip *test_act_march(void);

/* At that speed, with both arms held out in front. */
ThrClip *test_act_zombie(float speed);

/* One step takes about twice as long as the other. */
ThrClip *test_act_limp(void);

/* As in games: the whole body turns to the left and walks there, while the root faces ahead. */
ThrClip *test_act_strafe(void);

/* Turns a joint in every frame, with all that hangs from it, by a rotation vector in degrees. */
void test_act_turn(ThrClip *clip, int joint, vec3s degrees);
