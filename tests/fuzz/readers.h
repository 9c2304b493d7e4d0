/* Our own readers, each as a function of any bytes, for libFuzzer and for replaying its finds. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;      /* also its folder under found/ */
    const char *extension; /* of the file that it is given */
    gboolean (*read)(const char *path, GError **error);
} FuzzReader;

/* Ended by {NULL}. */
extern const FuzzReader fuzz_readers[];
