/* The files of kernels/ that are built into the program, named from that folder. */
#pragma once

#include <glib.h>

/* The file must be there. Its bytes are followed by a zero. */
GBytes *thr_embedded_file(const char *name);
/* A digest of them all. */
const char *thr_embedded_digest(void);
