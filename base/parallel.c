#include "base/parallel.h"

typedef struct {
    ThrParallelFunc function;
    gpointer data;
    guint count;
    gint next;
} Loop;

static gpointer work(gpointer data)
{
    Loop *loop = data;
    for (;;) {
        guint index = (guint)g_atomic_int_add(&loop->next, 1);
        if (index >= loop->count)
            return NULL;
        loop->function(index, loop->data);
    }
}

/* Starting a thread costs tens of microseconds, far less than any loop given to us, and the library
 * then needs no global pool. A thread that fails to start only makes the loop slower. */
void thr_parallel_for(guint count, ThrParallelFunc function, gpointer data)
{
    Loop loop = {.function = function, .data = data, .count = count};
    guint threads = count > 1 ? MIN(count, g_get_num_processors()) : 1;
    g_autofree GThread **started = g_new0(GThread *, threads);
    for (guint i = 1; i < threads; i++)
        started[i] = g_thread_try_new("throng-worker", work, &loop, NULL);
    work(&loop);
    for (guint i = 1; i < threads; i++) {
        if (started[i])
            g_thread_join(started[i]);
    }
}
