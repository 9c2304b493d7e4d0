/* What all of the library's functions do with their arguments and results. They are public, so
 * every argument is checked. */
#pragma once

#include "app/library/throng.h"
#include "base/error.h"
#include "base/report.h"
#include "sim/tracks/tracks.h"

/* Frees `error`, having copied its kind and message to `problem`. True if `error` is NULL. */
bool thr_library_finish(GError *error, ThrProblem *problem);

/* Fails unless the pointers that a call needs are given. */
static inline gboolean thr_library_require(gboolean are_given, GError **error)
{
    if (!are_given)
        thr_fail(error, THR_ERROR_INPUT, _("an argument is NULL"));
    return are_given;
}

/* What a default function puts at the end of a definition. */
#define THR_RESERVED_MARK 0x7468726f6e673031U
#define THR_RESERVED ((ThrReserved){{THR_RESERVED_MARK}})

/* Fails unless the definition was started from the function called `maker`. */
gboolean thr_library_check_def(const ThrReserved *reserved, const char *maker, GError **error);
/* Fails for NAN too. */
gboolean thr_library_check_range(const char *name, double value, double min, double max,
                                 GError **error);

/* The text of a warning, for g_free(); NULL for any other entry. */
char *thr_library_warning(const ThrReportEntry *entry);

/* A frame's samples, and the arrays that a caller wants them in. Any of those may be NULL. */
typedef struct {
    const ThrTrackSample *samples;
    guint count;
    const double *origin;
    double *positions;
    float *headings;
} ThrFrameRows;

/* Fails if `rows` are too few for the samples. */
gboolean thr_library_check_rows(int rows, guint count, GError **error);
void thr_library_fill_rows(ThrFrameRows rows);

/* The index of the item with that name in one of a scene's lists, or -1. `wanted` may be NULL. */
#define THR_FIND_NAME(list, wanted) \
    thr_library_find_name((list).count ? &(list).items->name : NULL, sizeof *(list).items, \
                          (list).count, wanted)
int thr_library_find_name(char *const *first_name, gsize stride, guint count, const char *wanted);
