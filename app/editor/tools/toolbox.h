/* The tools of the viewport, apart from any widget: they take a pointer and a few keys, edit the
 * project, and say what to draw. A new tool is a ThrTool and a row in toolbox.c. */
#pragma once

#include "app/editor/live/live.h"
#include "app/editor/tools/proxies.h"
#include "sim/seating/seats.h"
#include "sim/world/movers.h"

#define THR_SELECTED_COLOUR 0xff8a00ff

typedef struct ThrToolbox ThrToolbox;

typedef struct {
    vec2s pixel;
    gboolean shift, control;

} ThrPointer;

typedef struct {
    const char *value;
    const char *label; /* untranslated */
} ThrToolChoice;

/* What becomes of a gesture's floor as the pointer moves. */
typedef enum {
    THR_FOOTING_HOLDS,   /* it stays the one on which the gesture began */
    THR_FOOTING_FOLLOWS, /* a drag keeps to it as a walker would, and a click picks anew */
    THR_FOOTING_JUMPS,   /* it is always the one under the pointer */
} ThrFooting;

/* Any of the functions may be NULL. They read the pointer from the toolbox's gesture. */
typedef struct {
    const char *name;         /* also of its icon, "tool-NAME-symbolic" */
    const char *label, *hint; /* untranslated */
    const char *key;
    const ThrToolChoice *choices; /* ended by a NULL value */
    gboolean open_choice;         /* the artist may also type another */
    const void *variant;          /* for functions that several tools share */
    ThrFooting footing;
    void (*press)(ThrToolbox *toolbox);
    void (*drag)(ThrToolbox *toolbox);
    void (*release)(ThrToolbox *toolbox);
    gboolean (*finish)(ThrToolbox *toolbox); /* these two return true if they did anything */
    gboolean (*erase)(ThrToolbox *toolbox);
    void (*draw_list)(ThrToolbox *toolbox, ThrDrawList *draw_list);
} ThrTool;

/* In the order of the tool bar, ended by NULL. */
extern const ThrTool *const thr_tools[];

/* The state of the gesture in progress. */
typedef struct {
    gboolean hovering; /* the pointer is over the viewport */
    gboolean pressed, dragged;
    gboolean editing; /* it has a step of the project open */
    ThrPointer start, now;
    vec2s from;     /* on the ground, where the press was */
    GArray *points; /* of vec2s: what has been drawn */
    char *subject;  /* the place of what it works on, or NULL */
    int index;      /* of a point of the subject, or -1 */
    vec2s anchor;
    gboolean inserts; /* the point is a new one */
    ThrFooting footing;
    float floor, level; /* at the pointer; see floors.h */
    GArray *trail;      /* of vec3s: the spots that it has pressed on, with their levels */
} ThrGesture;

struct ThrToolbox {
    ThrProject *project;
    ThrLive *live;
    ThrViewpoint viewpoint;
    const ThrTool *tool;
    gboolean snaps;
    char *offer; /* the place of a path, area or seating that a crowd is offered for, or NULL */
    ThrGesture gesture;

    const ThrSeats *seats; /* borrowed, and may be NULL or of the scene a few edits ago */

    GHashTable *chosen; /* for each tool, its choice */
    GArray *proxies;    /* see thr_toolbox_proxies() */
    ThrMovers *movers;  /* see thr_toolbox_movers() */
    double origin[2];   /* of the scene, as the viewpoint knows it */
    gulong handler;
};

ThrToolbox *thr_toolbox_new(ThrProject *project, ThrLive *live);
void thr_toolbox_free(ThrToolbox *toolbox);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrToolbox, thr_toolbox_free)

/* Finishes what the last tool was drawing. An unknown name is ignored. */
void thr_toolbox_set_tool(ThrToolbox *toolbox, const char *name);
/* Of the current tool; NULL when it has none. */
const char *thr_toolbox_choice(const ThrToolbox *toolbox);
void thr_toolbox_choose(ThrToolbox *toolbox, const char *value);

/* The primary button. */
void thr_toolbox_press(ThrToolbox *toolbox, ThrPointer pointer);
void thr_toolbox_motion(ThrToolbox *toolbox, ThrPointer pointer);
void thr_toolbox_release(ThrToolbox *toolbox, ThrPointer pointer);

/* Enter, Delete and Escape. Each returns true if it handled the key. */
gboolean thr_toolbox_finish(ThrToolbox *toolbox);
gboolean thr_toolbox_erase(ThrToolbox *toolbox);
gboolean thr_toolbox_escape(ThrToolbox *toolbox);

void thr_toolbox_accept_offer(ThrToolbox *toolbox);
/* Makes the next click set a key such as "groups[0].script[1].go". Any edit cancels that. */
void thr_toolbox_pick_place(ThrToolbox *toolbox, const char *place);
/* Adds a recipe (recipes.h) in the middle of the view. */
void thr_toolbox_add_recipe(ThrToolbox *toolbox, const char *name);

/* Frames what is selected, or else the whole scene. */
void thr_toolbox_frame(ThrToolbox *toolbox, gboolean selection);
/* Frames a spot of the set, and moves the cut if that is needed to see it. */
void thr_toolbox_visit(ThrToolbox *toolbox, vec3s spot);
/* The terrain is borrowed, and may be NULL. The first opens with its roof cut away. */
void thr_toolbox_set_terrain(ThrToolbox *toolbox, const ThrTerrain *terrain);
/* Adds the view to the scene's cameras. */
void thr_toolbox_save_camera(ThrToolbox *toolbox);

/* An array of ThrProxy, owned by the toolbox and valid until the project next changes. */
GArray *thr_toolbox_proxies(ThrToolbox *toolbox);
/* The motion of the project's movers, likewise. */
const ThrMovers *thr_toolbox_movers(ThrToolbox *toolbox);

/* A ThrTrackSample for each agent of the result at the frame shown; NULL when there is none. Those
 * of hidden groups are absent, and with `pickable` those of locked ones. */
ThrTrackSample *thr_toolbox_read_crowd(const ThrToolbox *toolbox, gboolean pickable);
