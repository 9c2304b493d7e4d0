/* What the tools share. Private to tools/. */
#pragma once

#include "app/editor/model/items.h"
#include "app/editor/tools/floors.h"
#include "app/editor/tools/strokes.h"
#include "app/editor/tools/toolbox.h"

#define THR_READOUT_COLOUR 0x241f31e0
#define THR_HANDLE_PIXELS 9.0f

extern const ThrTool thr_select_tool, thr_move_tool, thr_rotate_tool, thr_points_tool;
extern const ThrTool thr_ground_tool, thr_wall_tool, thr_building_tool, thr_area_tool;
extern const ThrTool thr_path_tool, thr_guide_tool, thr_event_tool, thr_paint_tool;
extern const ThrTool thr_surface_tool;
extern const ThrTool thr_tag_tool, thr_mark_tool, thr_agents_tool, thr_goal_tool;
extern const ThrTool thr_seating_tool;
extern const ThrTool thr_escalator_tool, thr_gate_tool, thr_queue_tool, thr_mover_tool;
/* It is not in the tool bar: see thr_toolbox_pick_place(). */
extern const ThrTool thr_pick_tool;

extern const ThrToolChoice thr_tag_choices[];

/* The point under the pointer, on the gesture's floor. */
vec2s thr_tool_ground(const ThrToolbox *toolbox);
/* Metres to a pixel there. */
float thr_tool_scale(const ThrToolbox *toolbox);
float thr_tool_pixels_to(const ThrToolbox *toolbox, vec2s point);
/* Ctrl turns snapping off, or on. */
gboolean thr_tool_snaps(const ThrToolbox *toolbox);
vec2s thr_tool_snap_to_grid(const ThrToolbox *toolbox, vec2s point);
/* The ground point under the pointer, snapped to a nearby corner of any item but the gesture's
 * subject, or else to the grid. */
vec2s thr_tool_snapped(ThrToolbox *toolbox);

const ThrProxy *thr_tool_pick(ThrToolbox *toolbox, guint kinds);
/* The place of the nearest agent under the pointer, or NULL. */
char *thr_tool_pick_agent(const ThrToolbox *toolbox);
void thr_tool_set_subject(ThrToolbox *toolbox, const char *place);

/* Call on each motion of a drag: opens its undo step, or reverts the previous motion. */
void thr_tool_redo_drag(ThrToolbox *toolbox, const char *label);

/* Convert between points relative to the scene's origin and the document's absolute ones. */
cJSON *thr_tool_point_json(const ThrToolbox *toolbox, vec2s point);
cJSON *thr_tool_points_json(const ThrToolbox *toolbox, ThrPoints points);
GArray *thr_tool_read_points(const ThrToolbox *toolbox, const char *place);

/* footing.c */

/* Call when the pointer has moved, and before a press. */
void thr_tool_update_floor(ThrToolbox *toolbox);
/* [x, y], or [x, y, z] where `floor` is not the default one. */
cJSON *thr_tool_spot_json(const ThrToolbox *toolbox, vec2s point, float floor);
/* The levels at which the gesture drew those points, for g_free(). */
float *thr_tool_levels(const ThrToolbox *toolbox, ThrPoints points);
/* Gives an item the points that the gesture drew, and the heights that put it on their floors. */
void thr_tool_put_points(const ThrToolbox *toolbox, cJSON *item, const char *key, ThrPoints points);
