/* Decompression in memory. libarchive is not used, as it would load libxml2 and ICU at every
 * start of the program. */
#pragma once

#include <glib.h>

typedef enum {
    THR_CODEC_NONE,
    THR_CODEC_ZLIB, /* never detected */
    THR_CODEC_GZIP,
    THR_CODEC_BZIP2,
    THR_CODEC_XZ,
    THR_CODEC_ZSTD,
} ThrCodec;

/* By its first bytes. */
ThrCodec thr_codec_of(GBytes *bytes);

/* Streams may follow one another, as parallel compressors write them. A zero follows the result's
 * last byte. The error names no file. */
GBytes *thr_unpack(ThrCodec codec, const guint8 *data, gsize size, gsize max_size, GError **error);
