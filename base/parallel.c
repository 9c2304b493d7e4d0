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

/* A farm's task is given only some of its node's processors. */
static guint max_threads(void)
{
    const char *text = g_getenv("THRONG_THREADS");
    guint64 asked = text ? g_ascii_strtoull(text, NULL, 10) : 0;
    return asked > 0 ? (guint)MIN(asked, g_get_num_processors()) : g_get_num_processors();
}

/* Starting a thread costs tens of microseconds, far less than any loop given to us, and the library
 * then needs no global pool. A thread that fails to start only makes the loop slower. */
void thr_parallel_for(guint count, ThrParallelFunc function, gpointer data)
{
    Loop loop = {.function = function, .data = data, .count = count};
    guint threads = count > 1 ? MIN(count, max_threads()) : 1;
    g_autofree GThread **started = g_new0(GThread *, threads);
    for (guint i = 1; i < threads; i++)
        started[i] = g_thread_try_new("throng-worker", work, &loop, NULL);
    work(&loop);
    for (guint i = 1; i < threads; i++) {
        if (started[i])
            g_thread_join(started[i]);
    }
}
