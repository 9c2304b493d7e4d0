/* The compiler of behaviour: scripts, cues and a group's short forms (`path`, `to`, `on_arrival`
 * and `wander`) as the rows of kernels/world/script.h. */
#pragma once

#include "kernels/world/script.h"
#include "sim/scene/scene.h"

/* Where a row came from. */
typedef struct {
    char *place;         /* such as "groups[0].script[2]"; NULL for a row that all share */
    const ThrStep *step; /* NULL for a short form */
    guint ordinal;       /* of a GO within its script, from 1; 0 for a short form */
    gboolean stays;      /* a GO after which the agent stands */
    gboolean books;      /* and for which each is given a spot of its own beforehand */
    /* The row at which an agent is sure to be once it has taken up any gestures and looks, which
     * take no time. One who begins with those can so enter under way. */
    int leads_to;
} ThrRowSource;

typedef struct {
    int row;
    guint leg_count; /* those of all cues, and then its own */
} ThrScriptEntry;

typedef struct {
    GArray *rows, *sources;
    GArray *lists;            /* int */
    ThrScriptEntry **entries; /* for each group: one for each placed agent, and one for the rest */
    int *cue_rows;            /* for each cue, or NO_ROW */
    int *listeners;           /* for each cue: its Listener, or -1 */
    gboolean *awaited;        /* for each cue: whether a step waits for it */
    guint listener_count;
    int *censuses; /* for each group: its Census, or -1 */
    guint census_count;
    gboolean *walks_path; /* for each path */
    gboolean cues_move;   /* some cue takes people from where they stand */
    gboolean watches_movers;
    guint32 ops; /* a bit for each that is used */
    float top_speed;
    guint group_count;
} ThrProgram;

/* Adds the names that it uses to `actions`, and reports what cannot be done as written. */
ThrProgram *thr_program_new(const ThrScene *scene, GPtrArray *actions, ThrReport *report);
void thr_program_free(ThrProgram *program);

/* Where the agent at `index` in a group starts. */
ThrScriptEntry thr_program_entry(const ThrProgram *program, const ThrScene *scene, guint group,
                                 guint index);
Subject thr_program_subject(ThrProgram *program, const ThrScene *scene, const ThrSubject *subject);

static inline Row *thr_program_row(const ThrProgram *program, int row)
{
    return &g_array_index(program->rows, Row, row);
}

static inline ThrRowSource *thr_program_source(const ThrProgram *program, int row)
{
    return &g_array_index(program->sources, ThrRowSource, row);
}

static inline gboolean thr_program_uses(const ThrProgram *program, int op)
{
    return (program->ops >> op & 1) != 0;
}

/* The `to` of the agent at `index` in a group, which follows its path. */
const ThrTargets *thr_group_targets(const ThrGroup *group, guint index);
/* Its own script, or else its group's. */
const ThrScript *thr_group_script(const ThrGroup *group, guint index);
