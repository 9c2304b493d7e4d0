/* The members of ThrSetup. */
#pragma once

#include "app/library/throng.h"
#include "base/json.h"
#include "sim/scene/scene.h"

struct ThrSetup {
    cJSON *document;
    char *file;
    ThrReport *report; /* from reading the file */
    char *answer;      /* of the last thr_setup_get() */
};

/* `report` also gets what reading the file gave. `setup` may be NULL, which is an error. */
ThrScene *thr_library_read_scene(const ThrSetup *setup, ThrReport *report, GError **error);
