/* Memory on a device. Sizes and offsets are in bytes. Calls without a GError leave their failures
 * with the device (see thr_device_flush()), so a run of them needs one check at its end. */
#pragma once

#include "kernels/host/device.h"

typedef struct ThrBuffer ThrBuffer;

/* A copy of `bytes`, or zeros if that is NULL. `size` may be 0. Never returns NULL. */
ThrBuffer *thr_buffer_new(ThrDevice *device, const void *bytes, gsize size);
/* So many 32-bit zeros. */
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

/* A read that does not hold up the queue. `bytes` must last until thr_reading_finish(), which waits
 * for it, frees it and says whether the bytes came. That takes NULL, for which none did. */
typedef struct ThrReading ThrReading;

ThrReading *thr_reading_start(const ThrBuffer *buffer, gsize offset, gsize size, void *bytes);
/* The same beside later work, which must leave the buffer alone until the reading is finished. */
ThrReading *thr_reading_start_aside(const ThrBuffer *buffer, void *bytes);
gboolean thr_reading_finish(ThrReading *reading);
