/* An editor without a window, for the tests of its tools: a project, kept live, and a toolbox whose
 * plan view has 20 pixels to a metre. The pointer is given in metres. */
#pragma once

#include "app/editor/tools/toolbox.h"
#include "tests/support/harness.h"

typedef struct {
    ThrProject *project;
    ThrLive *live;
    ThrToolbox *toolbox;
    gboolean shift, control; /* held down */
} Desk;

/* `keys` are those of the scene, with ' for ". */
Desk desk_open(const char *keys);
void desk_close(Desk *desk);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Desk, desk_close)

/* Runs the main loop until the newest take is over, and gives its result. */
const ThrResult *desk_wait(const Desk *desk);

ThrPointer desk_pointer(const Desk *desk, float x, float y);
void desk_click(const Desk *desk, float x, float y);
/* Through `count` points, in small steps. */
void desk_stroke(const Desk *desk, const vec2s *points, guint count);
void desk_drag(const Desk *desk, float x, float y, float to_x, float to_y);

/* The document holds this JSON, with ' for ", at the place; NULL says that it holds nothing. */
#define CHECK_HOLDS(desk, place, json) desk_check_holds(desk, place, json, __FILE__, __LINE__)
void desk_check_holds(const Desk *desk, const char *place, const char *json, const char *file,
                      int line);
/* `places` are joined by spaces. */
#define CHECK_SELECTED(desk, places) desk_check_selected(desk, places, __FILE__, __LINE__)
void desk_check_selected(const Desk *desk, const char *places, const char *file, int line);
