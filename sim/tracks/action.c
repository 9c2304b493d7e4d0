#include "sim/tracks/action.h"

static void clear_gaze(gpointer data)
{
    g_free(((ThrSubject *)data)->name);
}

static ThrActionTable empty_table(void)
{
    ThrActionTable table = {g_ptr_array_new_with_free_func(g_free),
                            g_array_new(FALSE, FALSE, sizeof(ThrSubject))};
    g_array_set_clear_func(table.gazes, clear_gaze);
    return table;
}

static void add_look(ThrStep *step, G_GNUC_UNUSED const char *place, gpointer table)
{
    if (step->verb == THR_VERB_LOOK)
        thr_action_table_add_gaze(table, &step->look);
}

ThrActionTable thr_action_table_make(const ThrScene *scene, const char *const *names)
{
    ThrActionTable table = empty_table();
    g_ptr_array_add(table.names, g_strdup("absent"));
    g_ptr_array_add(table.names, g_strdup("move"));
    for (; names && *names; names++)
        g_ptr_array_add(table.names, g_strdup(*names));
    if (scene)
        thr_scene_walk_steps(scene, add_look, &table);
    return table;
}

static void append_gaze(ThrActionTable *table, const ThrSubject *subject)
{
    ThrSubject copy = {
        .name = g_strdup(subject->name), .kind = subject->kind, .point = subject->point};
    g_array_append_val(table->gazes, copy);
}

ThrActionTable thr_action_table_copy(const ThrActionTable *table)
{
    ThrActionTable copy = empty_table();
    for (guint i = 0; i < table->names->len; i++)
        g_ptr_array_add(copy.names, g_strdup(table->names->pdata[i]));
    for (guint i = 0; i < table->gazes->len; i++)
        append_gaze(&copy, &g_array_index(table->gazes, ThrSubject, i));
    return copy;
}

void thr_action_table_clear(ThrActionTable *table)
{
    g_clear_pointer(&table->names, g_ptr_array_unref);
    g_clear_pointer(&table->gazes, g_array_unref);
}

static gboolean is_same_subject(const ThrSubject *one, const ThrSubject *other)
{
    if (one->kind != other->kind || one->kind != THR_SUBJECT_POINT)
        return one->kind == other->kind && g_strcmp0(one->name, other->name) == 0;
    return one->point.x == other->point.x && one->point.y == other->point.y &&
           (one->point.z == other->point.z || (isnan(one->point.z) && isnan(other->point.z)));
}

guint thr_action_table_add_gaze(ThrActionTable *table, const ThrSubject *subject)
{
    for (guint i = 0; i < table->gazes->len; i++) {
        if (is_same_subject(&g_array_index(table->gazes, ThrSubject, i), subject))
            return i + 1;
    }
    if (table->gazes->len == ACTION_MAX(GAZE))
        return 0;
    append_gaze(table, subject);
    return table->gazes->len;
}

gboolean thr_action_table_holds(const ThrActionTable *table, guint32 number)
{
    ThrAction action = thr_action_unpack(number);
    return action.state < table->names->len && action.gesture < table->names->len &&
           action.gaze <= table->gazes->len && (action.state != THR_ACTION_ABSENT || number == 0);
}

const char *thr_action_table_name(const ThrActionTable *table, guint32 number)
{
    g_assert(thr_action_table_holds(table, number));
    ThrAction action = thr_action_unpack(number);
    return table->names->pdata[action.gesture ? action.gesture : action.state];
}
