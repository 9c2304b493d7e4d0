#include "app/editor/model/history.h"

#include <string.h>

typedef struct {
    ThrHistoryNote note;
    gsize offset;
    char *parts[2]; /* the text at `offset` before and after the step */
} Step;

struct ThrHistory {
    char *text;
    GPtrArray *steps;
    guint done;
};

static void step_free(gpointer data)
{
    Step *step = data;
    g_free(step->note.label);
    g_free(step->note.merge_key);
    for (int side = 0; side < 2; side++) {
        g_strfreev(step->note.selections[side]);
        g_free(step->parts[side]);
    }
    g_free(step);
}

static void step_compare(Step *step, const char *before, const char *after)
{
    gsize start = 0;
    while (before[start] && before[start] == after[start])
        start++;
    gsize ends[] = {strlen(before), strlen(after)};
    while (MIN(ends[0], ends[1]) > start && before[ends[0] - 1] == after[ends[1] - 1]) {
        ends[0]--;
        ends[1]--;
    }
    g_free(step->parts[0]);
    g_free(step->parts[1]);
    step->offset = start;
    step->parts[0] = g_strndup(before + start, ends[0] - start);
    step->parts[1] = g_strndup(after + start, ends[1] - start);
}

ThrHistory *thr_history_new(char *text)
{
    ThrHistory *history = g_new0(ThrHistory, 1);
    history->text = text;
    history->steps = g_ptr_array_new_with_free_func(step_free);
    return history;
}

void thr_history_free(ThrHistory *history)
{
    g_free(history->text);
    g_ptr_array_unref(history->steps);
    g_free(history);
}

const char *thr_history_text(const ThrHistory *history)
{
    return history->text;
}

const ThrHistoryNote *thr_history_peek(const ThrHistory *history, gboolean ahead)
{
    if (history->done == (ahead ? history->steps->len : 0))
        return NULL;
    return history->steps->pdata[history->done - !ahead];
}

const ThrHistoryNote *thr_history_go(ThrHistory *history, gboolean ahead)
{
    const Step *step = (const Step *)thr_history_peek(history, ahead);
    if (!step)
        return NULL;
    GString *text = g_string_new_len(history->text, (gssize)step->offset);
    g_string_append(text, step->parts[ahead]);
    g_string_append(text, history->text + step->offset + strlen(step->parts[!ahead]));
    g_free(history->text);
    history->text = g_string_free(text, FALSE);
    history->done += ahead ? 1 : -1;
    return &step->note;
}

void thr_history_add(ThrHistory *history, char *text, const ThrHistoryNote *note)
{
    if (g_str_equal(text, history->text)) {
        g_free(text);
        return;
    }
    const ThrHistoryNote *last = thr_history_peek(history, FALSE);
    gboolean merges = last && note->merge_key && !g_strcmp0(last->merge_key, note->merge_key) &&
                      !thr_history_peek(history, TRUE);
    if (merges)
        thr_history_go(history, FALSE);
    Step *step = g_new0(Step, 1);
    step->note = (ThrHistoryNote){
        g_strdup(note->label),
        g_strdup(note->merge_key),
        {g_strdupv((merges ? last : note)->selections[0]), g_strdupv(note->selections[1])},
    };
    step_compare(step, history->text, text);
    g_ptr_array_set_size(history->steps, (int)history->done);
    if (*step->parts[0] || *step->parts[1])
        g_ptr_array_add(history->steps, step);
    else
        step_free(step);
    history->done = history->steps->len;
    g_free(history->text);
    history->text = text;
}

void thr_history_rewrite(ThrHistory *history, char *(*rewrite)(const char *text, gpointer data),
                         gpointer data)
{
    guint done = history->done;
    while (thr_history_go(history, TRUE))
        ;
    char *after = rewrite(history->text, data);
    while (thr_history_go(history, FALSE)) {
        char *before = rewrite(history->text, data);
        step_compare(history->steps->pdata[history->done], before, after);
        g_free(after);
        after = before;
    }
    g_free(history->text);
    history->text = after;
    while (history->done < done)
        thr_history_go(history, TRUE);
}
