#include "sim/asset/image.h"

#include <string.h>
#include <webp/decode.h>

/* For a lossy WebP, which as a PNG would be many times the size and no better. */
#define JPEG_QUALITY "95"
/* zlib's level. Higher ones take several times as long to save a tenth. */
#define PNG_COMPRESSION "2"
/* Alpha within this of 0 or 255 counts as clear or opaque, as lossy files are not exact. */
#define ALPHA_TOLERANCE 8
#define WEBP_LOSSY 1 /* of WebPBitstreamFeatures.format */

float thr_srgb_to_linear(float encoded)
{
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

float thr_linear_to_srgb(float linear)
{
    return linear <= 0.0031308f ? linear * 12.92f : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
}

static gboolean read_webp_features(GBytes *file, WebPBitstreamFeatures *features)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(file, &size);
    return size > 12 && memcmp(bytes, "RIFF", 4) == 0 &&
           WebPGetFeatures(bytes, size, features) == VP8_STATUS_OK;
}

static GdkPixbuf *decode_webp(GBytes *file, const WebPBitstreamFeatures *features)
{
    g_autoptr(GdkPixbuf) pixels =
        gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, features->width, features->height);
    if (!pixels ||
        !WebPDecodeRGBAInto(g_bytes_get_data(file, NULL), g_bytes_get_size(file),
                            gdk_pixbuf_get_pixels(pixels), gdk_pixbuf_get_byte_length(pixels),
                            gdk_pixbuf_get_rowstride(pixels)))
        return NULL;
    return g_steal_pointer(&pixels);
}

/* A size of 0 makes the loader give up before it allocates. */
static void refuse_huge(GdkPixbufLoader *loader, int width, int height, G_GNUC_UNUSED gpointer data)
{
    if (MAX(width, height) > THR_MAX_IMAGE_SIZE)
        gdk_pixbuf_loader_set_size(loader, 0, 0);
}

/* The loader's name. TGA has no signature, so only its kinds of image and of palette are tested. */
static const char *find_type(const guint8 *bytes, gsize size)
{
    enum {
        TGA_HEADER = 18,
        TGA_RUN_LENGTH = 8
    };
    static const char *const signatures[][2] = {{"\x89PNG", "png"},
                                                {"\xff\xd8\xff", "jpeg"},
                                                {"II*", "tiff"},
                                                {"MM", "tiff"},
                                                {"BM", "bmp"}};
    for (guint i = 0; size > 8 && i < G_N_ELEMENTS(signatures); i++) {
        if (memcmp(bytes, signatures[i][0], strlen(signatures[i][0])) == 0)
            return signatures[i][1];
    }
    int kind = size > TGA_HEADER && bytes[1] <= 1 ? bytes[2] & ~TGA_RUN_LENGTH : 0;
    return kind >= 1 && kind <= 3 ? "tga" : NULL;
}

/* 0 past the end of the file. */
static guint32 read_tiff_number(const GByteArray *tiff, gsize at, guint size)
{
    guint32 number = 0;
    for (guint i = 0; i < size && at + size <= tiff->len; i++)
        number = number << 8 | tiff->data[at + (tiff->data[0] == 'M' ? i : size - 1 - i)];
    return number;
}

/* libtiff multiplies colours by their alpha, unless the file says that this has been done. */
static GBytes *keep_tiff_colours(GBytes *file)
{
    enum {
        ENTRY_BYTES = 12,
        VALUE_OFFSET = 8,
        EXTRA_SAMPLES_TAG = 338,
        ASSOCIATED = 1,
        UNASSOCIATED = 2
    };
    GByteArray *tiff = g_bytes_unref_to_array(g_bytes_ref(file));
    gsize directory = read_tiff_number(tiff, 4, 4);
    for (gsize i = 0, count = read_tiff_number(tiff, directory, 2); i < count; i++) {
        gsize entry = directory + 2 + i * ENTRY_BYTES;
        if (read_tiff_number(tiff, entry, 2) == EXTRA_SAMPLES_TAG &&
            read_tiff_number(tiff, entry + VALUE_OFFSET, 2) == UNASSOCIATED)
            tiff->data[entry + VALUE_OFFSET + (tiff->data[0] == 'M')] = ASSOCIATED;
    }
    return g_byte_array_free_to_bytes(tiff);
}

GdkPixbuf *thr_image_decode(GBytes *file)
{
    WebPBitstreamFeatures features;
    if (read_webp_features(file, &features))
        return decode_webp(file, &features);
    const char *type = find_type(g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    g_autoptr(GdkPixbufLoader) loader = type ? gdk_pixbuf_loader_new_with_type(type, NULL) : NULL;
    if (!loader)
        return NULL;
    g_signal_connect(loader, "size-prepared", G_CALLBACK(refuse_huge), NULL);
    g_autoptr(GBytes) fed = g_str_equal(type, "tiff") ? keep_tiff_colours(file) : g_bytes_ref(file);
    g_autoptr(GError) error = NULL;
    if (!gdk_pixbuf_loader_write_bytes(loader, fed, &error) ||
        !gdk_pixbuf_loader_close(loader, &error))
        return NULL;
    GdkPixbuf *pixels = gdk_pixbuf_loader_get_pixbuf(loader);
    return pixels ? gdk_pixbuf_add_alpha(pixels, FALSE, 0, 0, 0) : NULL;
}

/* Rows of RGBA are never padded, so the texels are one array. */
static gsize count_texels(const GdkPixbuf *pixels)
{
    return (gsize)gdk_pixbuf_get_width(pixels) * gdk_pixbuf_get_height(pixels);
}

ThrAlphaShares thr_image_alpha(const GdkPixbuf *pixels)
{
    const guint8 *texels = gdk_pixbuf_read_pixels(pixels);
    gsize count = count_texels(pixels), clear = 0, opaque = 0;
    for (gsize i = 0; i < count; i++) {
        clear += texels[4 * i + 3] < ALPHA_TOLERANCE;
        opaque += texels[4 * i + 3] > 255 - ALPHA_TOLERANCE;
    }
    return (ThrAlphaShares){(float)clear / count, (float)(count - clear - opaque) / count};
}

static GdkPixbuf *without_alpha(const GdkPixbuf *pixels)
{
    int width = gdk_pixbuf_get_width(pixels), height = gdk_pixbuf_get_height(pixels);
    GdkPixbuf *plain = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width, height);
    const guint8 *from = gdk_pixbuf_read_pixels(pixels);
    for (gsize y = 0; plain && y < (gsize)height; y++) {
        guint8 *row = gdk_pixbuf_get_pixels(plain) + y * gdk_pixbuf_get_rowstride(plain);
        for (gsize x = 0; x < (gsize)width; x++, from += 4)
            memcpy(row + 3 * x, from, 3);
    }
    return plain;
}

static GBytes *encode(GdkPixbuf *pixels, gboolean lossy)
{
    ThrAlphaShares alpha = thr_image_alpha(pixels);
    gboolean is_opaque = alpha.clear + alpha.partial == 0;
    g_autoptr(GdkPixbuf) saved = is_opaque ? without_alpha(pixels) : g_object_ref(pixels);
    char *bytes = NULL;
    gsize size = 0;
    if (saved && lossy && is_opaque)
        gdk_pixbuf_save_to_buffer(saved, &bytes, &size, "jpeg", NULL, "quality", JPEG_QUALITY,
                                  NULL);
    else if (saved)
        gdk_pixbuf_save_to_buffer(saved, &bytes, &size, "png", NULL, "compression", PNG_COMPRESSION,
                                  NULL);
    return bytes ? g_bytes_new_take(bytes, size) : NULL;
}

GBytes *thr_image_encode(GdkPixbuf *pixels)
{
    return pixels ? encode(pixels, FALSE) : NULL;
}

GBytes *thr_image_encode_lossy(GdkPixbuf *pixels)
{
    return encode(pixels, TRUE);
}

GBytes *thr_image_portable(GBytes *file)
{
    const char *type = find_type(g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    if (g_strcmp0(type, "png") == 0 || g_strcmp0(type, "jpeg") == 0)
        return g_bytes_ref(file);
    g_autoptr(GdkPixbuf) pixels = thr_image_decode(file);
    WebPBitstreamFeatures features;
    gboolean lossy = read_webp_features(file, &features) && features.format == WEBP_LOSSY;
    return pixels ? encode(pixels, lossy) : NULL;
}

static void fill_channel(GdkPixbuf *into, int index, const ThrImageChannel *channel,
                         GdkPixbuf *source)
{
    guint8 table[256];
    for (int i = 0; i < 256; i++) {
        float value = (float)(source && channel->inverted ? 255 - i : i) / 255;
        value = channel->is_srgb ? thr_linear_to_srgb(thr_srgb_to_linear(value) * channel->factor)
                                 : value * channel->factor;
        table[i] = (guint8)lroundf(255 * glm_clamp_zo(value));
    }
    int width = gdk_pixbuf_get_width(into), height = gdk_pixbuf_get_height(into);
    g_autoptr(GdkPixbuf) fitted =
        source ? gdk_pixbuf_scale_simple(source, width, height, GDK_INTERP_BILINEAR) : NULL;
    const guint8 *from = fitted ? gdk_pixbuf_read_pixels(fitted) + channel->channel : NULL;
    guint8 *to = gdk_pixbuf_get_pixels(into) + index;
    for (gsize i = 0, count = count_texels(into); i < count; i++)
        to[4 * i] = table[from ? from[4 * i] : 255];
}

GdkPixbuf *thr_image_compose(const ThrImageChannel channels[4])
{
    GdkPixbuf *sources[4] = {0};
    int width = 0, height = 0;
    for (int i = 0; i < 4; i++) {
        if (i > 0 && sources[i - 1] && channels[i].file == channels[i - 1].file)
            sources[i] = g_object_ref(sources[i - 1]);
        else if (channels[i].file)
            sources[i] = thr_image_decode(channels[i].file);
        if (sources[i]) {
            width = MAX(width, gdk_pixbuf_get_width(sources[i]));
            height = MAX(height, gdk_pixbuf_get_height(sources[i]));
        }
    }
    GdkPixbuf *result = width ? gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, width, height) : NULL;
    for (int i = 0; i < 4; i++) {
        if (result)
            fill_channel(result, i, &channels[i], sources[i]);
        g_clear_object(&sources[i]);
    }
    return result;
}
