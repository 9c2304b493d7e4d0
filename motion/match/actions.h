/* Groups a motion database's clips by action, and cuts them into clip segments. */
#pragma once

#include "motion/match/database.h"

/* Fills the actions, steps and segments from the runtime clips. */
void thr_actions_cut(ThrMotionDatabase *database);

/* The index of the action for that part of a marked state, or -1. State -1 is locomotion. */
int thr_actions_find(const ThrMotionDatabase *database, int state, ThrActionPart part);
