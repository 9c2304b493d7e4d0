/* Imports files into a scene: characters, takes, a modelled set or a floor plan. */
#pragma once

#include "app/editor/model/project.h"

typedef enum {
    THR_IMPORT_ANY, /* detect it from the file */
    THR_IMPORT_CHARACTER,
    THR_IMPORT_CLIPS,
    THR_IMPORT_SET,
    THR_IMPORT_PICTURE,
} ThrImportKind;

typedef struct {
    char *path;
    ThrImportKind kind;
    float scale; /* `scale` and `up` are for a set */
    ThrUpAxis up;
} ThrImportFile;

/* Detects the file's kind and scale. Safe on any thread. */
gboolean thr_import_file_examine(ThrImportFile *file, GError **error);

/* A character that lists takes plays no others. So before it lists its first, this lists its model.
 */
void thr_import_keep_own_takes(ThrProject *project, const char *character);

/* Adds examined files in one step, and selects what it has changed. Takes go to the last character
 * among the files, else to the one at `character`, and with NULL to a new mannequin.
 * New characters play the groups that have none. */
void thr_import_files_add(ThrProject *project, const ThrImportFile *files, guint count,
                          const char *character);
