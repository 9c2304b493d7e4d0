/* A performers of mannequins in one call. These end the test case if anything fails. */
#pragma once

#include "tests/motion/pose/performers.h"
#include "tests/support/devices.h"

/* A scene with one group of so many agents. */
ThrScene *test_stage_scene(guint count, double fps);

/* `alter`, unless it is NULL, changes the character before it is matched. */
TestPerformers *test_stage(const TestScript *script, guint count, double fps,
                           void (*alter)(ThrCharacter *character));

/* The same for the agents of any scene. */
TestPerformers *test_stage_in(ThrScene *scene, const TestScript *script,
                              void (*alter)(ThrCharacter *character));
