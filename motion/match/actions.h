/* Sorts a repertoire's reels into actions, and cuts them into pieces. */
#pragma once

#include "motion/match/repertoire.h"

/* Fills the actions, steps and pieces from the reels. */
void thr_actions_cut(ThrRepertoire *repertoire);

/* The action that is that part of a marked state, or -1. The state -1 is ordinary moving about. */
int thr_actions_find(const ThrRepertoire *repertoire, int state, ThrPart part);
