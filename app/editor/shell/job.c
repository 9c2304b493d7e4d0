#include "app/editor/shell/job.h"

#define PROGRESS_STEPS 10000 /* progress is an integer, so that it can be atomic */

struct ThrJob {
    ThrJob **slot; /* NULL once dropped */
    const ThrJobKind *kind;
    gpointer owner, data;
    ThrProgress progress;
    GError *error;
    const char *task; /* interned; the worker writes this and the next atomically */
    int steps_done;
};

static void note_progress(const char *task, double fraction, gpointer data)
{
    ThrJob *job = data;
    g_atomic_pointer_set(&job->task, g_intern_string(task));
    g_atomic_int_set(&job->steps_done, (int)(fraction * PROGRESS_STEPS));
}

static gboolean finish(gpointer data)
{
    ThrJob *job = data;
    if (job->slot) {
        *job->slot = NULL;
        job->kind->done(job->owner, job->data, job->error);
    }
    job->kind->free(job->data);
    g_clear_error(&job->error);
    g_object_unref(job->progress.cancellable);
    g_free(job);
    g_application_release(g_application_get_default());
    return G_SOURCE_REMOVE;
}

static gpointer run(gpointer data)
{
    ThrJob *job = data;
    job->kind->work(job->data, &job->progress, &job->error);
    /* A higher priority than drawing, which would starve it while a heavy shot plays. */
    g_idle_add_full(G_PRIORITY_DEFAULT, finish, job, NULL);
    return NULL;
}

void thr_job_start(ThrJob **slot, const ThrJobKind *kind, gpointer owner, gpointer data)
{
    thr_job_drop(slot);
    ThrJob *job = g_new(ThrJob, 1);
    *job = (ThrJob){.slot = slot,
                    .kind = kind,
                    .owner = owner,
                    .data = data,
                    .progress = {note_progress, job, g_cancellable_new()}};
    *slot = job;
    g_application_hold(g_application_get_default());
    g_thread_unref(g_thread_new("job", run, job));
}

void thr_job_cancel(ThrJob *job)
{
    g_cancellable_cancel(job->progress.cancellable);
}

void thr_job_drop(ThrJob **slot)
{
    ThrJob *job = g_steal_pointer(slot);
    if (job) {
        job->slot = NULL;
        thr_job_cancel(job);
    }
}

const char *thr_job_progress(ThrJob *job, double *fraction)
{
    *fraction = (double)g_atomic_int_get(&job->steps_done) / PROGRESS_STEPS;
    return g_atomic_pointer_get(&job->task);
}
