/* What setup.c and sim.c share. */
#pragma once

#include "app/library/throng.h"
#include "base/json.h"
#include "base/report.h"

struct ThrSetup {
    cJSON *document;
    char *file;
    ThrReport *report; /* from reading the file */
};

/* Frees `error`, having copied its message to `problem`. True if `error` is NULL. */
bool thr_library_finish(GError *error, ThrProblem *problem);
