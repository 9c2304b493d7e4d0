#include "sim/streets/read/unpack.h"

#include "base/error.h"

#include <bzlib.h>
#include <gio/gio.h>
#include <lzma.h>
#include <zstd.h>

#define BLOCK (32 << 10)
#define MAX_XZ_MEMORY (1U << 30)

typedef struct {
    const guint8 *data; /* what is left to read */
    gsize size;
    GString *result;
    gsize max_size;
} Stream;

/* Returns whether to go on: not after a step without progress, nor past the limit. */
static gboolean advance(Stream *stream, gsize read, const char *block, gsize written)
{
    stream->data += read;
    stream->size -= read;
    g_string_append_len(stream->result, block, (gssize)written);
    return read + written > 0 && stream->result->len <= stream->max_size;
}

/* Each of these reads one stream, and returns whether it came to a proper end. */

static gboolean read_deflate(Stream *stream, GZlibCompressorFormat format)
{
    g_autoptr(GZlibDecompressor) inflater = g_zlib_decompressor_new(format);
    char block[BLOCK];
    gsize read = 0, written = 0;
    GConverterResult status;
    do {
        status = g_converter_convert(G_CONVERTER(inflater), stream->data, stream->size, block,
                                     BLOCK, G_CONVERTER_INPUT_AT_END, &read, &written, NULL);
    } while (status != G_CONVERTER_ERROR && advance(stream, read, block, written) &&
             status != G_CONVERTER_FINISHED);
    return status == G_CONVERTER_FINISHED;
}

static gboolean read_zlib(Stream *stream)
{
    return read_deflate(stream, G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
}

static gboolean read_gzip(Stream *stream)
{
    return read_deflate(stream, G_ZLIB_COMPRESSOR_FORMAT_GZIP);
}

static gboolean read_bzip2(Stream *stream)
{
    bz_stream state = {.next_in = (char *)stream->data, .avail_in = stream->size};
    int status = BZ2_bzDecompressInit(&state, 0, 0);
    char block[BLOCK];
    while (status == BZ_OK) {
        state.next_out = block;
        state.avail_out = BLOCK;
        status = BZ2_bzDecompress(&state);
        if (!advance(stream, stream->size - state.avail_in, block, BLOCK - state.avail_out))
            break;
    }
    BZ2_bzDecompressEnd(&state);
    return status == BZ_STREAM_END;
}

static gboolean read_xz(Stream *stream)
{
    lzma_stream state = {.next_in = stream->data, .avail_in = stream->size};
    lzma_ret status = lzma_stream_decoder(&state, MAX_XZ_MEMORY, LZMA_CONCATENATED);
    char block[BLOCK];
    while (status == LZMA_OK) {
        state.next_out = (guint8 *)block;
        state.avail_out = BLOCK;
        status = lzma_code(&state, LZMA_FINISH);
        if (!advance(stream, stream->size - state.avail_in, block, BLOCK - state.avail_out))
            break;
    }
    lzma_end(&state);
    return status == LZMA_STREAM_END;
}

static gboolean read_zstd(Stream *stream)
{
    ZSTD_DStream *state = ZSTD_createDStream();
    char block[BLOCK];
    size_t status = 1;
    while (status != 0 && !ZSTD_isError(status)) {
        ZSTD_inBuffer in = {stream->data, stream->size, 0};
        ZSTD_outBuffer out = {block, BLOCK, 0};
        status = ZSTD_decompressStream(state, &out, &in);
        if (!advance(stream, in.pos, block, out.pos))
            break;
    }
    ZSTD_freeDStream(state);
    return status == 0;
}

static const struct {
    const char *magic;
    gboolean (*read)(Stream *stream);
} codecs[] = {
    [THR_CODEC_ZLIB] = {NULL, read_zlib},
    [THR_CODEC_GZIP] = {"\x1f\x8b", read_gzip},
    [THR_CODEC_BZIP2] = {"BZh", read_bzip2},
    [THR_CODEC_XZ] = {"\3757zXZ", read_xz},
    [THR_CODEC_ZSTD] = {"\x28\xb5\x2f\xfd", read_zstd},
};

ThrCodec thr_codec_of(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    for (ThrCodec codec = 0; codec < G_N_ELEMENTS(codecs); codec++) {
        const char *magic = codecs[codec].magic;
        if (magic && size >= strlen(magic) && memcmp(data, magic, strlen(magic)) == 0)
            return codec;
    }
    return THR_CODEC_NONE;
}

GBytes *thr_unpack(ThrCodec codec, const guint8 *data, gsize size, gsize max_size, GError **error)
{
    g_autoptr(GString) result = g_string_new(NULL);
    Stream stream = {.data = data, .size = size, .result = result, .max_size = max_size};
    gboolean whole = size > 0;
    while (whole && stream.size > 0 && result->len <= max_size)
        whole = codecs[codec].read(&stream);
    if (result->len > max_size) {
        g_autofree char *limit = g_format_size_full(max_size, G_FORMAT_SIZE_IEC_UNITS);
        thr_fail(error, THR_ERROR_LIMIT,
                 _("unpacks to more than the limit of %s; export a smaller area"), limit);
        return NULL;
    }
    if (!whole) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("the compressed data is broken or cut short; download the map again"));
        return NULL;
    }
    return g_string_free_to_bytes(g_steal_pointer(&result));
}
