/* Gives groups that name no speed that of their characters' own walks, and a `play` that names
 * no time the length of its clips. */
#pragma once

#include "motion/cast/loader.h"

/* The usual speed of a character's own walks in m/s, or 0 if it can walk at about `usual`. */
float thr_character_own_speed(const ThrCharacter *character, float usual);

/* A new reference to the scene that is to be simulated: see sim/scene/own-speeds.h. Only the
 * characters that matter to it are loaded. One that cannot be gets a warning, and no speed. */
ThrScene *thr_scene_take_own_speeds(ThrScene *scene, ThrCharacterLoader loader, ThrReport *report);
