/* The speeds of characters' own walks, at which the groups that name no `speed` go, their
 * sizes, and the lengths of their clips. They are known only once the characters are loaded, which
 * is done above sim/, so a scene as read has none. */
#pragma once

#include "sim/scene/scene.h"

/* A scene that shares all else with `scene`. For each character `speeds` has one in m/s and `radii`
 * one in metres, or 0 for the default. `clip_seconds` is copied, but not its names, which are those
 * of the scene's steps. */
ThrScene *thr_scene_with_own_speeds(ThrScene *scene, const float *speeds, const float *radii,
                                    ThrWeights clip_seconds);

/* Gives a group that names no `radius` the largest of its characters'. */
void thr_group_take_radius(ThrGroup *group, const float *radii);

/* For how long a `play` of that state lasts when it names no time, or 0 if no clip tells. */
float thr_scene_clip_seconds(const ThrScene *scene, const char *state);

/* The own speed that a group takes from one entry of its `characters`, or 0. */
float thr_group_own_speed(const ThrGroup *group, guint entry);

/* The entry of a group's `characters` that plays the agent of that key; 0 if there are none. */
guint thr_group_cast_entry(const ThrGroup *group, guint32 key);

/* What the speed of that agent is drawn from, unless it has one of its own. */
ThrSpeed thr_group_speed(const ThrGroup *group, guint32 key);

/* Adds a note for each speed and radius that a group takes. */
void thr_scene_report_own_speeds(const ThrScene *scene, ThrReport *report);
