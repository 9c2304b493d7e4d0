/* A contact sheet: rows of pictures, each under a label. */
#pragma once

#include <glib.h>

typedef struct {
    const char *label;
    const char *folder; /* its .png files are the row, in the order of their names */
} ThrSheetRow;

/* Every picture is shown at the size of the first. */
gboolean thr_sheet_save(const ThrSheetRow *rows, guint count, const char *path, guint64 *bytes,
                        GError **error);
