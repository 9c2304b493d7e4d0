/* Texture files: decoding those that artists have, and encoding the two kinds that every exported
 * format takes, PNG and JPEG. */
#pragma once

#include "base/maths.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

#define THR_MAX_IMAGE_SIZE 16384 /* texels along a side */

float thr_srgb_to_linear(float encoded);
float thr_linear_to_srgb(float linear);

/* 8-bit RGBA from a PNG, JPEG, WebP, TGA, TIFF or BMP file, or NULL. */
GdkPixbuf *thr_image_decode(GBytes *file);
/* A PNG of decoded pixels. It has no alpha if they are all opaque. */
GBytes *thr_image_encode(GdkPixbuf *pixels);
/* The same, but a JPEG if they are all opaque. */
GBytes *thr_image_encode_lossy(GdkPixbuf *pixels);

/* The file itself if it is a PNG or a JPEG, else a copy as one; NULL if it cannot be decoded. */
GBytes *thr_image_portable(GBytes *file);

/* Where one channel of a new picture comes from. */
typedef struct {
    GBytes *file;      /* NULL, or one that cannot be decoded, is white */
    int channel;       /* 0 to 3 */
    float factor;      /* multiplies it */
    gboolean is_srgb;  /* the factor is linear, and the channel is not */
    gboolean inverted; /* before the factor */
} ThrImageChannel;

/* Decoded pixels of four channels, at the size of the largest source; NULL if there is none. */
GdkPixbuf *thr_image_compose(const ThrImageChannel channels[4]);

/* Of all the texels. */
typedef struct {
    float clear, partial; /* the rest are opaque */
} ThrAlphaShares;

ThrAlphaShares thr_image_alpha(const GdkPixbuf *pixels);
