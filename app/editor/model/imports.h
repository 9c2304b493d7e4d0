/* Files that join a scene: characters, takes, a modelled set or a floor plan. */
#pragma once

#include "app/editor/model/project.h"

typedef enum {
    THR_IMPORT_ANY, /* to be told from the file */
    THR_IMPORT_CHARACTER,
    THR_IMPORT_CLIPS,
    THR_IMPORT_SET,
    THR_IMPORT_PICTURE,
} ThrImportKind;

typedef struct {
    char *path;
    ThrImportKind kind;
    float scale; /* of a set, as is the next */
    ThrUpAxis up;
} ThrImportFile;

/* Reads as much of the file as it takes to settle its kind and its scale. For any thread. */
gboolean thr_import_file_examine(ThrImportFile *file, GError **error);

/* Adds examined files in one step, and selects what it has changed. Takes go to the last character
 * among the files, else to the one at `character`, and with NULL to a new mannequin.
 * New characters play the groups that have none. */
void thr_import_files_add(ThrProject *project, const ThrImportFile *files, guint count,
                          const char *character);
