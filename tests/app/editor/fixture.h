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
} Editor;

/* `keys` are those of the scene, with ' for ". */
Editor editor_open(const char *keys);
void editor_close(Editor *editor);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Editor, editor_close)

/* Runs the main loop until the newest run is over, and gives its result. */
const ThrResult *editor_wait(const Editor *editor);

ThrPointer editor_pointer(const Editor *editor, float x, float y);
void editor_click(const Editor *editor, float x, float y);
/* Through `count` points, in small steps. */
void editor_stroke(const Editor *editor, const vec2s *points, guint count);
void editor_drag(const Editor *editor, float x, float y, float to_x, float to_y);

/* The document holds this JSON, with ' for ", at the place; NULL says that it holds nothing. */
#define CHECK_HOLDS(editor, place, json) editor_check_holds(editor, place, json, __FILE__, __LINE__)
void editor_check_holds(const Editor *editor, const char *place, const char *json, const char *file,
                        int line);
/* `places` are joined by spaces. */
#define CHECK_SELECTED(editor, places) editor_check_selected(editor, places, __FILE__, __LINE__)
void editor_check_selected(const Editor *editor, const char *places, const char *file, int line);
