/* A character's optional parts: meshes of its file that are made attachments. */
#pragma once

#include "motion/cast/cast.h"
#include "motion/cast/casting.h"

/* Whether one of the scene's `parts` names that mesh of the file. */
gboolean thr_parts_include(const ThrSceneCharacter *source, const char *mesh);

/* Takes the parts out of the body, once all that is measured on the whole mesh is known. */
gboolean thr_casting_split_parts(const ThrCasting *casting, GError **error);
void thr_part_choices_free(ThrPartChoices *choices);

/* Adds the parts that an actor wears to its outfit. `choices` may be NULL. */
void thr_parts_choose(const ThrPartChoices *choices, guint32 key, ThrOutfit *outfit);
