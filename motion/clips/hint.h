/* What the name of a take suggests about its motion. */
#pragma once

#include <glib.h>

/* States that differ only in which way they turn are of one kind. */
typedef enum {
    THR_MOVE_UNKNOWN,
    THR_MOVE_IDLE,
    THR_MOVE_WALK,
    THR_MOVE_RUN,
    THR_MOVE_START,
    THR_MOVE_END,
    THR_MOVE_CRAWL,
    THR_MOVE_SQUAT,
    THR_MOVE_STRIDE_OVER,
    THR_MOVE_KINDS,
} ThrMove;

typedef struct {
    ThrMove move;
    guint other_words;   /* that say it is something special: "Pistol_Idle_Loop" has one */
    gboolean goes_aside; /* it names a side, a strafe or going backward */
} ThrHint;

ThrHint thr_hint_read(const char *name);

/* THR_MOVE_UNKNOWN for a state of the scene's own. */
ThrMove thr_move_of_state(const char *state);

/* `turn` is above 0 for a turn to the left, below for one to the right. */
const char *thr_move_state(ThrMove move, float turn);

/* The state of a walk or a run that goes so many radians to the left of where it faces. */
const char *thr_move_state_aside(ThrMove move, float direction);

/* True for a strafe, and for going backward. */
gboolean thr_state_goes_aside(const char *state);

/* The same with left for right. */
const char *thr_state_mirrored(const char *state);
