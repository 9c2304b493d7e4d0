#include "app/editor/viewport/errand.h"

struct ThrErrand {
    const ThrErrandKind *kind;
    void (*done)(gpointer data); /* NULL once it has been freed while running */
    gpointer data;
    char *key;
    gpointer running, waiting; /* inputs */
    gpointer output;
};

ThrErrand *thr_errand_new(const ThrErrandKind *kind, void (*done)(gpointer data), gpointer data)
{
    ThrErrand *errand = g_new(ThrErrand, 1);
    *errand = (ThrErrand){kind, done, data};
    return errand;
}

void thr_errand_free(ThrErrand *errand)
{
    errand->done = NULL;
    if (errand->running)
        return;
    g_clear_pointer(&errand->waiting, errand->kind->free_input);
    g_clear_pointer(&errand->output, errand->kind->free_output);
    g_free(errand->key);
    g_free(errand);
}

gboolean thr_errand_is_stale(ThrErrand *errand, const char *key)
{
    if (g_strcmp0(errand->key, key) == 0)
        return FALSE;
    g_free(errand->key);
    errand->key = g_strdup(key);
    return TRUE;
}

static void work(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable)
{
    const ThrErrand *errand = data;
    g_task_return_pointer(task, errand->kind->work(errand->running), NULL);
}

static void finish(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
    ThrErrand *errand = data;
    g_clear_pointer(&errand->running, errand->kind->free_input);
    g_clear_pointer(&errand->output, errand->kind->free_output);
    errand->output = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!errand->done) {
        thr_errand_free(errand);
        return;
    }
    if (errand->waiting)
        thr_errand_request(errand, g_steal_pointer(&errand->waiting));
    errand->done(errand->data);
}

void thr_errand_request(ThrErrand *errand, gpointer input)
{
    if (errand->running) {
        g_clear_pointer(&errand->waiting, errand->kind->free_input);
        errand->waiting = input;
        return;
    }
    errand->running = input;
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, errand);
    g_task_set_task_data(task, errand, NULL);
    g_task_run_in_thread(task, work);
}

gpointer thr_errand_output(const ThrErrand *errand)
{
    return errand->output;
}
