/* A few made-up agents that are as awkward for a writer as can be: names that need quoting, a
 * skeleton with two tops and turned rest poses, joints that tumble through gimbal lock, and one
 * agent that comes late, one that leaves early and one that is there for a single frame. */
#pragma once

#include "motion/export/formats.h"

#define TEST_ACROBAT_COUNT 4

typedef struct {
    ThrCharacter character;
    ThrAgentMotion motions[TEST_ACROBAT_COUNT];
} TestAcrobats;

/* The take has at least 20 frames. `picture`, which may be NULL, is worn on the upper half with
 * its top at the top. */
TestAcrobats *test_acrobats_new(const ThrExportTake *take, GBytes *picture);
void test_acrobats_free(TestAcrobats *acrobats);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestAcrobats, test_acrobats_free)

/* Writes the first `count` of them. */
gboolean test_acrobats_write(const TestAcrobats *acrobats, guint count, const ThrExportTake *take,
                             const char *path, GError **error);
