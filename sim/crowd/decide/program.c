/* A list is compiled from its last step to its first, so each step knows the row that follows. */
#include "sim/crowd/decide/program.h"

#include "base/error.h"
#include "kernels/world/journey.h"
#include "sim/crowd/decide/marks.h"
#include "sim/crowd/decide/places.h"
#include "sim/scene/actions.h"
#include "sim/scene/own-speeds.h"
#include "sim/tracks/action.h"

#define MAX_SPREADS 3 /* by which a drawn amount can exceed its mean */

typedef struct {
    ThrProgram *program;
    const ThrScene *scene;
    GPtrArray *actions;
    ThrActionTable *table; /* for its gazes, which are those of the tracks */
    gboolean in_cue;
    ThrReport *report;

    /* The current script. */
    guint first_leg, leg_count;
    gboolean all_do_it;   /* all who could do it will */
    gboolean all_at_once; /* and they set out together */

    /* The current step. */
    const ThrStep *step;
    const char *place;
} Compiler;

static int compile_list(Compiler *compiler, const ThrScript *script, const char *place, int next);

static gboolean has_own_script(const ThrGroup *group, guint index)
{
    return index < group->agents.count && group->agents.items[index].script.count > 0;
}

const ThrTargets *thr_group_targets(const ThrGroup *group, guint index)
{
    gboolean own = index < group->agents.count && group->agents.items[index].to.count > 0;
    return own || has_own_script(group, index) ? &group->agents.items[index].to : &group->to;
}

const ThrScript *thr_group_script(const ThrGroup *group, guint index)
{
    return has_own_script(group, index) ? &group->agents.items[index].script : &group->script;
}

static int listener_of(ThrProgram *program, int cue)
{
    if (program->listeners[cue] < 0)
        program->listeners[cue] = (int)program->listener_count++;
    return program->listeners[cue];
}

static Row plain_row(int op, int next)
{
    return (Row){.op = op, .next = next, .until = -1, .time = {FOR_EVER, 0}};
}

/* A row that ends as the current step says, and has its speed. */
static Row row_of_step(const Compiler *compiler, int op, int next)
{
    const ThrStep *step = compiler->step;
    Row row = plain_row(op, next);
    int cue = thr_step_awaited_cue(step);
    ThrAmount time = step->verb == THR_VERB_WAIT && cue < 0 ? step->wait.time : step->duration;
    if (!isnan(time.mean))
        row.time = (Amount){time.mean, time.spread};
    if (cue >= 0) {
        row.until = listener_of(compiler->program, cue);
        compiler->program->awaited[cue] = TRUE;
    }
    row.speed = (Amount){step->speed.mean, step->speed.spread};
    row.reach = step->within;
    return row;
}

static int find_lead(const ThrProgram *program, const Row *row)
{
    if (row->op != OP_OVERLAY && row->op != OP_BRANCH)
        return (int)program->rows->len;
    int next = thr_program_source(program, row->next)->leads_to;
    gboolean is_sure =
        row->op == OP_OVERLAY || thr_program_source(program, row->argument)->leads_to == next;
    return is_sure ? next : (int)program->rows->len;
}

static int add_row(const Compiler *compiler, Row row)
{
    ThrProgram *program = compiler->program;
    ThrRowSource source = {.place = g_strdup(compiler->place),
                           .step = compiler->step,
                           .leads_to = find_lead(program, &row)};
    g_array_append_val(program->rows, row);
    g_array_append_val(program->sources, source);
    program->ops |= 1U << row.op;
    program->top_speed = MAX(program->top_speed, row.speed.mean + MAX_SPREADS * row.speed.spread);
    return (int)program->rows->len - 1;
}

static gboolean is_endless(const Row *row)
{
    return row->time.mean == FOR_EVER && row->until < 0;
}

Subject thr_program_subject(ThrProgram *program, const ThrScene *scene, const ThrSubject *subject)
{
    ThrTarget place = {.index = subject->index};
    switch (subject->kind) {
    case THR_SUBJECT_NONE:
        return (Subject){.kind = SUBJECT_NONE};
    case THR_SUBJECT_GROUP:
        if (program->censuses[subject->index] < 0)
            program->censuses[subject->index] = (int)program->census_count++;
        return (Subject){.kind = SUBJECT_CENSUS, .index = program->censuses[subject->index]};
    case THR_SUBJECT_MOVER:
        program->watches_movers = TRUE;
        return (Subject){.kind = SUBJECT_MOVER, .index = (int)subject->index};
    case THR_SUBJECT_AREA:
    case THR_SUBJECT_BUILDING:
        place.kind = subject->kind == THR_SUBJECT_AREA ? THR_TARGET_AREA : THR_TARGET_BUILDING;
        return (Subject){.point = thr_target_centre(scene, &place), .kind = SUBJECT_POINT};
    default:
        return (Subject){.point = glms_vec2(subject->point), .kind = SUBJECT_POINT};
    }
}

/* Each verb's function adds its rows, and returns the first. */

static int compile_go(Compiler *compiler, int next)
{
    const ThrStep *step = compiler->step;
    Row row = step ? row_of_step(compiler, OP_GO, next) : plain_row(OP_GO, next);
    row.argument = (int)(compiler->first_leg + compiler->leg_count++);
    if (step && step->verb == THR_VERB_FOLLOW)
        compiler->program->walks_path[step->follow.index] = TRUE;
    int index = add_row(compiler, row);
    thr_program_source(compiler->program, index)->ordinal = step ? compiler->leg_count : 0;
    return index;
}

static int compile_wait(Compiler *compiler, int next)
{
    return add_row(compiler, row_of_step(compiler, OP_PLAY, next));
}

static float play_seconds(const Compiler *compiler)
{
    const char *state = compiler->step->play;
    float seconds = thr_scene_clip_seconds(compiler->scene, state);
    if (seconds > 0)
        return seconds;
    seconds = thr_action_seconds(compiler->scene, state);
    thr_report_add(compiler->report, THR_NOTE, compiler->place,
                   _("has no \"for\" or \"until\", so \"%s\" is played for %g s"), state, seconds);
    return seconds;
}

/* The stadium wave rises from the seat by itself. */
static gboolean is_played_standing(const ThrStep *step)
{
    if (g_strv_contains((const char *[]){"dance", "march", "lie", "fall", NULL}, step->play))
        return TRUE;
    return step->standing && !thr_action_is_kind_of(step->play, "stadium_wave");
}

static int compile_play(Compiler *compiler, int next)
{
    const ThrStep *step = compiler->step;
    Row row = row_of_step(compiler, step->walking ? OP_OVERLAY : OP_PLAY, next);
    row.argument = thr_action_number(compiler->actions, step->play);
    row.count = OVERLAY_GESTURE;
    row.flags = is_played_standing(step) ? PLAY_STANDING : 0;
    if (is_endless(&row))
        row.time.mean = play_seconds(compiler);
    if (row.argument > (int)ACTION_MAX(GESTURE)) {
        thr_report_add(compiler->report, THR_WARNING, compiler->place,
                       _("\"%s\" is not played walking or seated, as tracks hold only %u such "
                         "states; use fewer"),
                       step->play, ACTION_MAX(GESTURE));
        row.argument = step->walking ? 0 : row.argument;
    }
    return add_row(compiler, row);
}

/* See seat-tables.c for its seats. */
static int compile_sit(Compiler *compiler, int next)
{
    return add_row(compiler, row_of_step(compiler, OP_SIT, next));
}

static int compile_queue(Compiler *compiler, int next)
{
    const ThrReferences *queues = &compiler->step->queue;
    Row row = plain_row(OP_QUEUE, next);
    row.argument = (int)compiler->program->lists->len;
    row.count = (int)queues->count;
    for (guint i = 0; i < queues->count; i++)
        g_array_append_val(compiler->program->lists, queues->items[i].index);
    return queues->count > 0 ? add_row(compiler, row) : next;
}

static int add_with_subject(Compiler *compiler, int op, const ThrSubject *subject, int next)
{
    Row row = row_of_step(compiler, op, next);
    row.subject = thr_program_subject(compiler->program, compiler->scene, subject);
    return add_row(compiler, row);
}

static int compile_face(Compiler *compiler, int next)
{
    return add_with_subject(compiler, OP_FACE, &compiler->step->face, next);
}

static int add_lasting_gaze(const Compiler *compiler, guint gaze, int next)
{
    Row row = plain_row(OP_OVERLAY, next);
    row.count = OVERLAY_LASTING_GAZE;
    row.argument = (int)ACTION_BITS(gaze, GAZE);
    return add_row(compiler, row);
}

/* A timed look ends a lasting one, except in a cue, after which the agent is as it was. */
static int compile_look(Compiler *compiler, int next)
{
    const ThrStep *step = compiler->step;
    guint gaze = thr_action_table_add_gaze(compiler->table, &step->look);
    if (gaze == 0)
        thr_report_add(compiler->report, THR_WARNING, compiler->place,
                       _("turns no heads, as tracks hold only %u things to look at; use fewer"),
                       ACTION_MAX(GAZE));
    Row row = row_of_step(compiler, step->walking ? OP_OVERLAY : OP_PLAY, next);
    if (is_endless(&row))
        return add_lasting_gaze(compiler, gaze, next);
    row.count = OVERLAY_GAZE;
    row.argument = (int)ACTION_BITS(gaze, GAZE);
    int first = add_row(compiler, row);
    return compiler->in_cue ? first : add_lasting_gaze(compiler, 0, first);
}

static int compile_chase(Compiler *compiler, int next)
{
    return add_with_subject(compiler, OP_CHASE, &compiler->step->chase, next);
}

static int compile_avoid(Compiler *compiler, int next)
{
    return add_with_subject(compiler, OP_AVOID, &compiler->step->avoid, next);
}

static int compile_fall(Compiler *compiler, int next)
{
    if (!compiler->step->fall)
        return next;
    Row row = plain_row(OP_FALL, ROW_STAND);
    row.argument = thr_action_number(compiler->actions, "fall");
    return add_row(compiler, row);
}

static int compile_fire(Compiler *compiler, int next)
{
    Row row = plain_row(OP_FIRE, next);
    row.argument = compiler->step->fire.index;
    return add_row(compiler, row);
}

/* A chain of branches, each taken by its share of the weight that is left. */
static int compile_choose(Compiler *compiler, int next)
{
    const ThrStep *step = compiler->step;
    const char *place = compiler->place;
    gboolean all_do_it = compiler->all_do_it;
    int rest = next;
    float weight = 0;
    for (guint i = step->choose.count; i-- > 0;) {
        const ThrBranch *branch = &step->choose.items[i];
        g_autofree char *inner = g_strdup_printf("%s.choose[%u].do", place, i);
        Row row = plain_row(OP_BRANCH, rest);
        compiler->all_do_it = FALSE;
        row.argument = compile_list(compiler, &branch->steps, inner, next);
        weight += branch->weight;
        row.chance = weight > 0 ? branch->weight / weight : 0;
        compiler->step = step;
        compiler->place = place;
        rest = add_row(compiler, row);
    }
    compiler->all_do_it = all_do_it;
    if (weight == 0)
        thr_report_add(compiler->report, THR_WARNING, place,
                       _("has no choice with any weight, so it is skipped; give one a weight"));
    return rest;
}

/* finish_script() points it at the start. */
static int compile_repeat(Compiler *compiler, int next)
{
    return compiler->step->repeat ? add_row(compiler, plain_row(OP_REPEAT, NO_ROW)) : next;
}

static int compile_leave(Compiler *compiler, int next)
{
    return compiler->step->leave ? add_row(compiler, plain_row(OP_LEAVE, ROW_STAND)) : next;
}

static int (*const verbs[THR_VERB_COUNT])(Compiler *compiler, int next) = {
    [THR_VERB_GO] = compile_go,         [THR_VERB_FOLLOW] = compile_go,
    [THR_VERB_WAIT] = compile_wait,     [THR_VERB_PLAY] = compile_play,
    [THR_VERB_SIT] = compile_sit,       [THR_VERB_QUEUE] = compile_queue,
    [THR_VERB_FACE] = compile_face,     [THR_VERB_LOOK] = compile_look,
    [THR_VERB_CHASE] = compile_chase,   [THR_VERB_AVOID] = compile_avoid,
    [THR_VERB_FALL] = compile_fall,     [THR_VERB_FIRE] = compile_fire,
    [THR_VERB_CHOOSE] = compile_choose, [THR_VERB_REPEAT] = compile_repeat,
    [THR_VERB_LEAVE] = compile_leave,
};

static int compile_list(Compiler *compiler, const ThrScript *script, const char *place, int next)
{
    for (guint i = script->count; i-- > 0;) {
        g_autofree char *own = g_strdup_printf("%s[%u]", place, i);
        guint first = compiler->program->rows->len;
        compiler->step = &script->items[i];
        compiler->place = own;
        next = verbs[compiler->step->verb](compiler, next);
        if (script->items[i].verb != THR_VERB_CHOOSE && compiler->program->rows->len > first)
            thr_program_source(compiler->program, next)->books = compiler->all_do_it;
    }
    compiler->step = NULL;
    compiler->place = NULL;
    return next;
}

static gboolean moves(const Row *row)
{
    return row->op == OP_GO || row->op == OP_SIT || row->op == OP_QUEUE || row->op == OP_CHASE ||
           row->op == OP_AVOID;
}

/* What follows a GO, up to the next row that takes the agent away. */
typedef struct {
    gboolean stands, stands_long, is_last;
} Sequel;

static Sequel find_sequel(const ThrProgram *program, int index)
{
    Sequel sequel = {0};
    gboolean is_certain = TRUE;
    for (guint left = program->rows->len; left > 0; left--) {
        const Row *row = thr_program_row(program, index);
        if (moves(row) || row->op == OP_LEAVE || row->op == OP_RESUME)
            break;
        if (row->op == OP_STAND || row->op == OP_WANDER || row->op == OP_FALL ||
            (row->op == OP_PLAY && is_endless(row)))
            return (Sequel){TRUE, TRUE, is_certain};
        gboolean stands = row->op == OP_PLAY || row->op == OP_FACE;
        sequel.stands |= stands;
        sequel.stands_long |= stands && row->until >= 0;
        is_certain &= row->op != OP_BRANCH;
        /* The last branch of a chain is always taken. */
        index = row->op == OP_BRANCH && row->chance == 1 ? row->argument : row->next;
    }
    return sequel;
}

/* Decides how a GO ends. One that a LEAVE follows is finished by the decide phase alone. */
static void finish_go(Compiler *compiler, int index)
{
    ThrProgram *program = compiler->program;
    Row *row = thr_program_row(program, index);
    ThrRowSource *source = thr_program_source(program, index);
    Sequel sequel = find_sequel(program, row->next);
    gboolean leaves = thr_program_row(program, row->next)->op == OP_LEAVE;
    row->flags =
        (sequel.stands ? JOURNEY_STAYS : 0) | (leaves || sequel.is_last ? 0 : JOURNEY_UNCOUNTED);
    source->stays = sequel.stands;
    source->books &= sequel.stands && (sequel.stands_long || compiler->all_at_once);
}

/* Its rows are those from `first` on. A `repeat` goes back to `start`. */
static void finish_script(Compiler *compiler, guint first, int start)
{
    ThrProgram *program = compiler->program;
    guint end = program->rows->len;
    for (guint i = first; i < end; i++) {
        if (thr_program_row(program, (int)i)->op == OP_REPEAT)
            thr_program_row(program, (int)i)->next = start;
    }
    for (guint i = first; i < end; i++) {
        if (thr_program_row(program, (int)i)->op == OP_GO)
            finish_go(compiler, (int)i);
    }
}

static void compile_cues(Compiler *compiler)
{
    ThrProgram *program = compiler->program;
    compiler->in_cue = TRUE;
    for (guint i = 0; i < compiler->scene->cues.count; i++) {
        const ThrCue *cue = &compiler->scene->cues.items[i];
        g_autofree char *place = g_strdup_printf("cues[%u].do", i);
        guint first = program->rows->len;
        gboolean has_trigger = cue->enter.name || cue->near.name;
        compiler->all_do_it = cue->chance == 1 && !cue->area.name && !has_trigger;
        compiler->all_at_once = TRUE;
        int row = compile_list(compiler, &cue->steps, place, cue->resume ? ROW_RESUME : ROW_STAND);
        finish_script(compiler, first, row);
        program->cue_rows[i] = cue->steps.count > 0 ? row : NO_ROW;
        if (cue->steps.count > 0 || has_trigger)
            listener_of(program, (int)i);
        for (guint j = first; j < program->rows->len; j++)
            program->cues_move |= moves(thr_program_row(program, (int)j));
    }
    compiler->first_leg = compiler->leg_count;
    compiler->in_cue = FALSE;
}

/* The short forms come first, as one GO. Without a script, `on_arrival` says what follows that. */
static ThrScriptEntry compile_agent(Compiler *compiler, guint number, guint index)
{
    const ThrGroup *group = &compiler->scene->groups.items[number];
    const ThrScript *script = thr_group_script(group, index);
    gboolean is_own = has_own_script(group, index);
    g_autofree char *owner = is_own ? g_strdup_printf("groups[%u].agents[%u]", number, index)
                                    : g_strdup_printf("groups[%u]", number);
    g_autofree char *place = g_strconcat(owner, ".script", NULL);
    guint first = compiler->program->rows->len;
    compiler->leg_count = 0;
    compiler->all_do_it = TRUE;
    compiler->all_at_once = group->rate == 0;
    int start = compile_list(compiler, script, place, group->wander ? ROW_WANDER : ROW_STAND);
    int row = start;
    gboolean has_path = group->path.index >= 0 && !is_own;
    if (has_path || thr_group_targets(group, index)->count > 0) {
        g_autofree char *short_form = g_strconcat(owner, has_path ? ".path" : ".to", NULL);
        compiler->place = short_form;
        if (script->count == 0 && group->on_arrival == THR_ARRIVAL_LEAVE)
            row = add_row(compiler, plain_row(OP_LEAVE, ROW_STAND));
        row = compile_go(compiler, row);
        thr_program_source(compiler->program, row)->books = TRUE;
    }
    if (has_path)
        compiler->program->walks_path[group->path.index] = TRUE;
    finish_script(compiler, first, start);
    return (ThrScriptEntry){row, compiler->first_leg + compiler->leg_count};
}

/* Placed agents without scripts of their own share their group's rows, whatever their `to`. */
static ThrScriptEntry *compile_group(Compiler *compiler, guint number)
{
    const ThrGroup *group = &compiler->scene->groups.items[number];
    ThrScriptEntry *entries = g_new(ThrScriptEntry, group->agents.count + 1);
    ThrScriptEntry shared[2] = {{NO_ROW}, {NO_ROW}}; /* without a `to`, and with one */
    for (guint i = group->agents.count + 1; i-- > 0;) {
        ThrScriptEntry *alike = &shared[thr_group_targets(group, i)->count > 0];
        if (!has_own_script(group, i) && alike->row == NO_ROW)
            *alike = compile_agent(compiler, number, i);
        entries[i] = has_own_script(group, i) ? compile_agent(compiler, number, i) : *alike;
    }
    return entries;
}

static int *new_indexes(guint count)
{
    int *indexes = g_new(int, count + 1);
    for (guint i = 0; i < count; i++)
        indexes[i] = -1;
    return indexes;
}

ThrProgram *thr_program_new(const ThrScene *scene, GPtrArray *actions, ThrReport *report)
{
    ThrProgram *program = g_new(ThrProgram, 1);
    *program = (ThrProgram){.rows = g_array_new(FALSE, FALSE, sizeof(Row)),
                            .sources = g_array_new(FALSE, FALSE, sizeof(ThrRowSource)),
                            .lists = g_array_new(FALSE, FALSE, sizeof(int)),
                            .entries = g_new(ThrScriptEntry *, scene->groups.count),
                            .cue_rows = new_indexes(scene->cues.count),
                            .listeners = new_indexes(scene->cues.count),
                            .awaited = g_new0(gboolean, scene->cues.count),
                            .censuses = new_indexes(scene->groups.count),
                            .walks_path = g_new0(gboolean, scene->paths.count),
                            .group_count = scene->groups.count};
    g_auto(ThrActionTable) table = thr_action_table_make(scene, NULL);
    Compiler compiler = {
        .program = program, .scene = scene, .actions = actions, .table = &table, .report = report};
    for (int op = 0; op < SHARED_ROWS; op++)
        add_row(&compiler, plain_row(op, ROW_STAND));
    compile_cues(&compiler);
    for (guint i = 0; i < scene->groups.count; i++)
        program->entries[i] = compile_group(&compiler, i);
    return program;
}

void thr_program_free(ThrProgram *program)
{
    if (!program)
        return;
    for (guint i = 0; i < program->sources->len; i++)
        g_free(thr_program_source(program, (int)i)->place);
    for (guint i = 0; i < program->group_count; i++)
        g_free(program->entries[i]);
    g_array_unref(program->rows);
    g_array_unref(program->sources);
    g_array_unref(program->lists);
    g_free(program->entries);
    g_free(program->cue_rows);
    g_free(program->listeners);
    g_free(program->awaited);
    g_free(program->censuses);
    g_free(program->walks_path);
    g_free(program);
}

ThrScriptEntry thr_program_entry(const ThrProgram *program, const ThrScene *scene, guint group,
                                 guint index)
{
    return program->entries[group][MIN(index, scene->groups.items[group].agents.count)];
}
