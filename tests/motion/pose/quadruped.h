/* A dog of boxes with hand-keyed cycles: its legs swing as sines do, so its own feet slide. */
#pragma once

#include <glib.h>

typedef struct {
    gboolean loose_feet;  /* they hang from the root, as IK targets do */
    gboolean faces_aside; /* along -x, away from the origin, and with no joint named for a head */
    gboolean lacks_takes; /* or else it has Idle, Walk and Run, in place */
    float stretch;        /* of its trunk; 0 is 1 */
} TestQuadruped;

/* Its paws' joints: hind left, hind right, fore left, fore right. */
extern const char *const test_paws[4];
#define TEST_PAW_HEIGHT 0.04f /* of those joints, when it stands */

/* Returns the path of a new glTF file in the scratch folder. */
char *test_write_quadruped(const char *name, const TestQuadruped *build);
