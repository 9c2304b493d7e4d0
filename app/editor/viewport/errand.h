/* Work that is done again in the background whenever its input changes. While it runs, only the
 * latest request waits. For the main thread. */
#pragma once

#include <gio/gio.h>

typedef struct {
    gpointer (*work)(gpointer input); /* on another thread */
    GDestroyNotify free_input, free_output;
} ThrErrandKind;

typedef struct ThrErrand ThrErrand;

/* `done` is called with `data` at each new output, and never after the errand has been freed. */
ThrErrand *thr_errand_new(const ThrErrandKind *kind, void (*done)(gpointer data), gpointer data);
void thr_errand_free(ThrErrand *errand);

/* Notes `key`, and says whether it differs from the last one: if not, no request is needed. */
gboolean thr_errand_is_stale(ThrErrand *errand, const char *key);
/* Takes `input`. */
void thr_errand_request(ThrErrand *errand, gpointer input);
/* The latest, or NULL. It lasts until `done` is next called. */
gpointer thr_errand_output(const ThrErrand *errand);
