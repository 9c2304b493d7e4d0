/* The versions of a shot that `--vary` asks for. */
#pragma once

#include <glib.h>

#define THR_MAX_VERSIONS 100

typedef struct {
    char **settings; /* as for --set */
    char *label;     /* those in one line */
    char *name;      /* a part of a file's name that no other version has, such as "seed-3" */
} ThrSweepVersion;

/* A ThrSweepVersion for each combination of values. Each of `variations` is PATH=VALUES, and those
 * are values and ranges such as 1..8, parted by commas. Anything else is bad usage. */
GPtrArray *thr_sweep_parse(const char *const *variations, GError **error);
