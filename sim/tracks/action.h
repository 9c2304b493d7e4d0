/* What an agent does at a frame, in layers. A sample holds it as one number, whose fields (see
 * kernels/world/columns.h) pick from the tracks' table of actions. */
#pragma once

#include "kernels/world/columns.h"
#include "sim/scene/scene.h"

enum {
    THR_ACTION_ABSENT, /* not yet entered, or gone */
    THR_ACTION_MOVE,   /* standing, walking or running, as the speed says */
    THR_ACTION_NAMED,  /* this and above: a state that the table names */
};

typedef struct {
    guint state;       /* the base: one of the above */
    guint gesture;     /* a state from THR_ACTION_NAMED on that is played over the base, or 0 */
    guint gaze;        /* 1 more than its place in the table's gazes, or 0 */
    float seat_height; /* metres over the floor, to a centimetre; 0 when not seated, or not known */
} ThrAction;

static inline ThrAction thr_action_unpack(guint32 number)
{
    guint gesture = ACTION_FIELD(number, GESTURE);
    return (ThrAction){.state = ACTION_FIELD(number, STATE),
                       .gesture = gesture ? gesture + THR_ACTION_MOVE : 0,
                       .gaze = ACTION_FIELD(number, GAZE),
                       .seat_height = ACTION_FIELD(number, SEAT) / ACTION_SEAT_STEPS};
}

/* Each member must fit its field. With a state alone, the number is that state. */
static inline guint32 thr_action_pack(ThrAction action)
{
    return action.state |
           ACTION_BITS(action.gesture ? action.gesture - THR_ACTION_MOVE : 0, GESTURE) |
           ACTION_BITS(action.gaze, GAZE) | ACTION_SEAT(action.seat_height);
}

typedef struct {
    GPtrArray *names; /* of the states, from THR_ACTION_ABSENT on */
    GArray *gazes;    /* ThrSubject; names are owned, and each `index` is 0 */
} ThrActionTable;

/* `names` are those from THR_ACTION_NAMED on, and end in NULL. The gazes are those of the scene's
 * `look` steps, as many as a sample can tell apart. Either may be NULL. */
ThrActionTable thr_action_table_make(const ThrScene *scene, const char *const *names);
ThrActionTable thr_action_table_copy(const ThrActionTable *table);
void thr_action_table_clear(ThrActionTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrActionTable, thr_action_table_clear)

/* The `gaze` for a subject, which is added if it is new. It is 0 if the table is full. */
guint thr_action_table_add_gaze(ThrActionTable *table, const ThrSubject *subject);

/* Whether all the fields of a number pick something that the table has. */
gboolean thr_action_table_holds(const ThrActionTable *table, guint32 number);

/* The name of a number's gesture if it has one, else of its base: "absent", "move", "sit"... */
const char *thr_action_table_name(const ThrActionTable *table, guint32 number);
