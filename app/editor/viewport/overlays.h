/* Overlays: what can be switched on over the viewport. A new one is a function and a row in
 * overlays.c. They need no widgets and no OpenGL. */
#pragma once

#include "app/editor/tools/toolbox.h"
#include "app/render/view.h"

/* One frame, as it is about to be drawn. */
typedef struct {
    ThrToolbox *toolbox;
    GArray *figures; /* of ThrFigure, which an overlay may tint */
    ThrDrawList *draw_list;
} ThrOverlayFrame;

/* The input of an overlay that is computed in the background. */
typedef struct {
    ThrScene *scene;
    guint group; /* the one selected, or else the first */
    char *device;
} ThrOverlayInput;

typedef struct {
    const char *name;
    const char *label; /* untranslated */
    gboolean on_at_first;
    void (*draw)(const ThrOverlayFrame *frame);
    /* For a slow overlay that does not depend on the frame. It runs in the background. */
    void (*compute)(const ThrOverlayInput *input, ThrDrawList *draw_list);
} ThrOverlayKind;

/* Ended by a NULL name. */
extern const ThrOverlayKind thr_overlays[];

typedef struct ThrOverlays ThrOverlays;

/* `changed` is called when a background overlay is ready. */
ThrOverlays *thr_overlays_new(void (*changed)(gpointer data), gpointer data);
void thr_overlays_free(ThrOverlays *overlays);

void thr_overlays_switch(ThrOverlays *overlays, const char *name, gboolean on);
gboolean thr_overlays_is_on(const ThrOverlays *overlays, const char *name);

/* Takes out hidden agents, draws those that are on, and tints the selection. */
void thr_overlays_draw(ThrOverlays *overlays, const ThrOverlayFrame *frame);

/* The colour for the name of a state or a tag, as 0xRRGGBBAA. */
guint32 thr_name_colour(const char *name);

/* overlays-crowd.c */
void thr_draw_dots(const ThrOverlayFrame *frame);
void thr_draw_trails(const ThrOverlayFrame *frame);
void thr_draw_density(const ThrOverlayFrame *frame);
void thr_draw_states(const ThrOverlayFrame *frame);
void thr_draw_clusters(const ThrOverlayFrame *frame);
void thr_figure_tint(ThrFigure *figure, guint32 colour);

/* overlays-floors.c */
void thr_compute_walkable_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list);

/* overlays-world.c */
void thr_draw_grid(const ThrOverlayFrame *frame);
void thr_compute_roadmap_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list);
void thr_compute_flow_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list);
void thr_compute_keep_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list);
void thr_compute_tags_overlay(const ThrOverlayInput *input, ThrDrawList *draw_list);
