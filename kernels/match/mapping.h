/* Looks at a buffer in place. On a CPU device nothing is copied, which matters for scores: they are
 * many, and cheaper to work out than to move. */
#pragma once

#include "kernels/host/buffer.h"

/* Waits for all that is queued, and gives the first `size` bytes, or NULL on any failure of the
 * device. No kernel may use the buffer until it is unmapped. */
const void *thr_buffer_map(const ThrBuffer *buffer, gsize size, GError **error);
void thr_buffer_unmap(const ThrBuffer *buffer, const void *bytes);
