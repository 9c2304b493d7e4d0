/* Memory on a device. Sizes and offsets are in bytes. Calls without a GError leave their failures
 * with the device (see thr_device_flush()), so a run of them needs one check at its end. */
#pragma once

#include "kernels/host/device.h"

typedef struct ThrBuffer ThrBuffer;

/* A copy of `bytes`, or zeros if that is NULL. `size` may be 0. Never returns NULL. */
ThrBuffer *thr_buffer_new(ThrDevice *device, const void *bytes, gsize size);
/* A buffer of `count` 32-bit zeros. */
ThrBuffer *thr_buffer_new_words(ThrDevice *device, gsize count);
/* Work that is already queued may still use it. */
void thr_buffer_free(ThrBuffer *buffer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrBuffer, thr_buffer_free)

gsize thr_buffer_size(const ThrBuffer *buffer);

/* These are queued. A fill repeats one 32-bit word. */
void thr_buffer_fill(ThrBuffer *buffer, gsize offset, gsize size, guint32 word);
void thr_buffer_copy(ThrBuffer *to, gsize to_offset, const ThrBuffer *from, gsize from_offset,
                     gsize size);

/* These wait for all that is queued. A read also reports the device's earlier failures. */
void thr_buffer_write(ThrBuffer *buffer, gsize offset, gsize size, const void *bytes);
gboolean thr_buffer_read(const ThrBuffer *buffer, gsize offset, gsize size, void *bytes,
                         GError **error);

/* An asynchronous read. `bytes` must last until thr_readback_finish(), which waits for it, frees it
 * and returns whether it succeeded. That accepts NULL, and returns FALSE. */
typedef struct ThrReadback ThrReadback;

ThrReadback *thr_readback_start(const ThrBuffer *buffer, gsize offset, gsize size, void *bytes);
/* The same on a second queue. Later work must not write the buffer until it is finished. */
ThrReadback *thr_readback_start_aside(const ThrBuffer *buffer, void *bytes);
gboolean thr_readback_finish(ThrReadback *readback);
