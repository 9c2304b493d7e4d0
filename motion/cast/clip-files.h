/* The files that an entry of a character's clips stands for. */
#pragma once

#include "sim/scene/characters.h"

/* The one path that `file` names from `folder`, whether or not it exists; or for a folder or a
 * wildcard, the sorted paths that may hold takes. `are_matches`, which may be NULL, says which. */
GPtrArray *thr_clip_files(const char *folder, const char *file, gboolean *are_matches);

/* The files that a character's `model` stands for, as a scene would name them; one NULL for the
 * mannequin. Those of a folder or a wildcard leave out the character's files of clips. */
GPtrArray *thr_character_models(const ThrSceneCharacter *source, const char *folder);
