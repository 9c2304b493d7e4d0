/* Which of a shot's agents a bake takes, and which of those get a skeleton. */
#pragma once

#include "app/shot/bake.h"

/* Whether the bake names only groups and a camera that the shot has. It needs no tracks. */
gboolean thr_bake_check_names(const ThrShot *shot, const ThrBake *bake, GError **error);

/* Adds agents of the tracks to two arrays of guint. `instances` is NULL where there can be none. */
gboolean thr_bake_choose(const ThrShot *shot, const ThrBake *bake, GArray *skeletons,
                         GArray *instances, GError **error);
