#include "app/editor/viewport/rebuild-task.h"

struct ThrRebuildTask {
    const ThrRebuildTaskKind *kind;
    void (*done)(gpointer data); /* NULL once it has been freed while running */
    gpointer data;
    char *key;
    gpointer running, waiting; /* inputs */
    gpointer output;
};

ThrRebuildTask *thr_rebuild_task_new(const ThrRebuildTaskKind *kind, void (*done)(gpointer data),
                                     gpointer data)
{
    ThrRebuildTask *task = g_new(ThrRebuildTask, 1);
    *task = (ThrRebuildTask){.kind = kind, .done = done, .data = data};
    return task;
}

void thr_rebuild_task_free(ThrRebuildTask *task)
{
    task->done = NULL;
    if (task->running)
        return;
    g_clear_pointer(&task->waiting, task->kind->free_input);
    g_clear_pointer(&task->output, task->kind->free_output);
    g_free(task->key);
    g_free(task);
}

gboolean thr_rebuild_task_is_stale(ThrRebuildTask *task, const char *key)
{
    if (g_strcmp0(task->key, key) == 0)
        return FALSE;
    g_free(task->key);
    task->key = g_strdup(key);
    return TRUE;
}

static void work(GTask *thread, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable)
{
    const ThrRebuildTask *task = data;
    g_task_return_pointer(thread, task->kind->work(task->running), NULL);
}

static void finish(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
    ThrRebuildTask *task = data;
    g_clear_pointer(&task->running, task->kind->free_input);
    g_clear_pointer(&task->output, task->kind->free_output);
    task->output = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!task->done) {
        thr_rebuild_task_free(task);
        return;
    }
    if (task->waiting)
        thr_rebuild_task_request(task, g_steal_pointer(&task->waiting));
    task->done(task->data);
}

void thr_rebuild_task_request(ThrRebuildTask *task, gpointer input)
{
    if (task->running) {
        g_clear_pointer(&task->waiting, task->kind->free_input);
        task->waiting = input;
        return;
    }
    task->running = input;
    g_autoptr(GTask) thread = g_task_new(NULL, NULL, finish, task);
    g_task_set_task_data(thread, task, NULL);
    g_task_run_in_thread(thread, work);
}

gpointer thr_rebuild_task_output(const ThrRebuildTask *task)
{
    return task->output;
}
