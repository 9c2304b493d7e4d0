/* A character that is ready to perform: a model, and clips on that model's skeleton. It never
 * changes, so threads may share it. */
#pragma once

#include "base/report.h"
#include "motion/clips/clip.h"
#include "motion/rig/model.h"
#include "sim/scene/characters.h"

/* Where a humanoid's hands hold props: see motion/props/grips.h. */
typedef struct ThrGrips ThrGrips;
/* Which meshes each of the scene's `parts` chooses from: see parts.h. */
typedef struct ThrPartChoices ThrPartChoices;

typedef struct ThrCharacter {
    char *name;
    ThrModel *model;
    GPtrArray *clips;          /* of ThrClip; a humanoid can at least stand, walk and run */
    ThrPartChoices *parts;     /* or NULL */
    ThrGrips *grips;           /* NULL unless some actor of it holds a prop */
    struct ThrCharacter *bare; /* that it was derived from, or NULL */
} ThrCharacter;

/* `source` NULL gives the mannequin, and a folder of models the first of them. Files are found from
 * `folder`. `place` says where the scene has it, such as "characters[1]": entries of the report
 * carry it, and errors begin with it. */
ThrCharacter *thr_character_load(const ThrSceneCharacter *source, const char *folder,
                                 const char *place, ThrReport *report, GError **error);
/* One with a model of its own, for the caller to add to before sharing it. It has a reference to
 * the clips, and borrows the rest. */
ThrCharacter *thr_character_derive(ThrCharacter *bare);
ThrCharacter *thr_character_ref(ThrCharacter *character);
void thr_character_unref(ThrCharacter *character);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrCharacter, thr_character_unref)
