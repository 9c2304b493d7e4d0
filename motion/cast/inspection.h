/* What was found in a character's files, for the artist to see and correct. The corrections are
 * the scene's `bones`, `hide` and `clips`. */
#pragma once

#include "motion/cast/character.h"

typedef struct {
    char *name; /* as `hide` takes it */
    guint triangle_count;
    gboolean is_prop; /* not skinned, but hung on a bone */
    gboolean hidden;
} ThrFoundMesh;

typedef struct {
    const char *key; /* in `bones`, such as "left_thigh" */
    int joint;       /* in the character's skeleton, or -1 */
} ThrFoundPart;

typedef struct {
    char *file; /* as an entry of `clips` would name it */
    char *name; /* likewise */
    float seconds;
    guint first_clip, clip_count; /* in the character's clips */
    char *reason;                 /* why it gave none, translated; else NULL */
} ThrFoundTake;

typedef struct {
    ThrCharacter *character;
    float file_height;             /* metres, by the unit that the model's file declares */
    THR_LIST(ThrFoundMesh) meshes; /* none for the mannequin */
    THR_LIST(ThrFoundPart) parts;  /* every key of `bones`; all -1 if it is no humanoid */
    THR_LIST(ThrFoundTake) takes;
} ThrInspection;

/* Loads a character as thr_character_load() does. */
ThrInspection *thr_character_inspect(const ThrSceneCharacter *source, const char *folder,
                                     const char *place, ThrReport *report, GError **error);
/* The same with one of thr_character_models(). */
ThrInspection *thr_character_inspect_model(const ThrSceneCharacter *source, guint model,
                                           const char *folder, const char *place, ThrReport *report,
                                           GError **error);
void thr_inspection_free(ThrInspection *inspection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrInspection, thr_inspection_free)
