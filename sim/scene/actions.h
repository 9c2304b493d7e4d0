/* The built-in actions: states that are played only where a track names them. The simulation, the
 * motion state machine, the set's obstacles and the editor's lists all follow from this table. */
#pragma once

#include <glib.h>

#define THR_MAX_ACTION_TYPES 48
#define THR_OWN_SPEED (-1.0f) /* as a speed: the agent keeps its own */

typedef struct {
    const char *name;     /* in scenes and tracks, and as the state of its clips */
    const char *label;    /* untranslated; NULL for no button in the editor's Mark Path tool */
    float speed;          /* m/s on its marks, or THR_OWN_SPEED; 0 is a stop */
    gboolean runs;        /* its gait is a run, so a character without a clip for it just runs */
    gboolean single_file; /* agents on its marks keep a body's length behind the next */
    float clearance;      /* metres to the underside of the bars over its marks; 0 for none */
    float hurdle;         /* metres to the top of a hurdle in the middle of its marks; 0 for none */
    gboolean gesture;     /* of the upper body alone, so it serves standing, seated or walking */
    float seconds;        /* that its clips last if they play once; 0 for loops */
    guint32 colour;       /* 0xRRGGBBAA in the editor; 0 derives one from the name */
} ThrActionType;

/* Ended by a row whose name is NULL, which holds the defaults for any other state. */
extern const ThrActionType thr_action_types[];

/* The row of that name, or else the row of defaults. */
const ThrActionType *thr_action_type(const char *name);

/* Whether the first word of a name is that one: "run_fast" and "running" are kinds of "run", and
 * "runway" is not. */
gboolean thr_action_is_kind_of(const char *name, const char *word);

/* The row of the longest name that `name` is a kind of: "crawl_fast" moves as "crawl" does. */
const ThrActionType *thr_action_type_by_prefix(const char *name);
