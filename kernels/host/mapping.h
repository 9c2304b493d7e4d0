/* Shares memory with a device. On a CPU device nothing is copied, which matters for scores and
 * samples: they are many, and cheaper to work out than to move. */
#pragma once

#include "kernels/host/buffer.h"

/* Waits for all that is queued, and gives the first `size` bytes, or NULL on any failure of the
 * device. No kernel may use the buffer until it is unmapped. */
const void *thr_buffer_map(const ThrBuffer *buffer, gsize size, GError **error);
void thr_buffer_unmap(const ThrBuffer *buffer, const void *bytes);

/* For kernels to read the caller's memory, which must outlast the buffer and the work that uses it.
 */
ThrBuffer *thr_buffer_borrow(ThrDevice *device, const void *bytes, gsize size);
/* For kernels to write it, on a CPU device; a read of the buffer into the same bytes then costs
 * nothing. A GPU does better with a buffer of its own. */
ThrBuffer *thr_buffer_share(ThrDevice *device, void *bytes, gsize size);
