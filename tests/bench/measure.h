/* What the benchmarks share. */
#pragma once

#include <glib.h>
#include <stdio.h>
#include <stdlib.h>

static inline void exit_on_error(const GError *error)
{
    if (!error)
        return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

static inline double seconds_since(gint64 start)
{
    return (g_get_monotonic_time() - start) / 1e6;
}

static inline int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Leaves the numbers sorted. */
static inline double median(double *numbers, gsize count)
{
    qsort(numbers, count, sizeof *numbers, compare_numbers);
    return numbers[count / 2];
}
