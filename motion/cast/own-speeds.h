/* Gives groups that name no speed that of their characters' own walks, those that name no radius
 * their characters' size, and a `play` that names no time the length of its clips. */
#pragma once

#include "motion/cast/loader.h"

/* The usual speed of a character's own walks in m/s, or 0 if it can walk at about `usual`. */
float thr_character_own_speed(const ThrCharacter *character, float usual);

/* The radius in metres that suits a model's bodies, or 0 if `usual` does. */
float thr_model_own_radius(const ThrModel *model, float usual);

/* A new reference to the scene that is to be simulated: see sim/scene/own-speeds.h. Only the
 * characters that matter to it are loaded. One that cannot be gets a warning, and no speed. */
ThrScene *thr_scene_take_own_speeds(ThrScene *scene, ThrCharacterLoader loader, ThrReport *report);
