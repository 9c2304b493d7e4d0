/* What the two halves of the library share. */
#pragma once

#include "app/library/throng.h"
#include "base/json.h"
#include "base/report.h"

struct ThrSetup {
    cJSON *document;
    char *file;
    ThrReport *report; /* from reading the file */
};

/* Frees `error`, having copied its message to `problem`. Returns whether there was none. */
bool thr_library_settle(GError *error, ThrProblem *problem);
