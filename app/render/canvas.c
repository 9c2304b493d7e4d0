#include "app/render/canvas.h"

#include "base/error.h"

#include <epoxy/gl.h>
#include <string.h>

#define MAX_SAMPLES 8

typedef struct {
    GLuint framebuffer;
    GLuint buffers[2];
} Target;

struct ThrCanvas {
    int width, height;
    Target drawn;
    Target resolved; /* only when `drawn` has several samples to a pixel */
};

static GLuint attach(const ThrCanvas *canvas, int samples, GLenum format, GLenum attachment)
{
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, canvas->width,
                                     canvas->height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
    return buffer;
}

static gboolean make_target(const ThrCanvas *canvas, Target *target, int samples, gboolean depth)
{
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    target->buffers[0] = attach(canvas, samples, GL_RGBA8, GL_COLOR_ATTACHMENT0);
    if (depth)
        target->buffers[1] = attach(canvas, samples, GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE &&
           glGetError() == GL_NO_ERROR;
}

static void clear_target(Target *target)
{
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteRenderbuffers(G_N_ELEMENTS(target->buffers), target->buffers);
}

ThrCanvas *thr_canvas_new(int width, int height, gboolean smooth, GError **error)
{
    GLint longest, samples;
    glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &longest);
    glGetIntegerv(GL_MAX_SAMPLES, &samples);
    samples = smooth && samples > 1 ? MIN(samples, MAX_SAMPLES) : 0;

    g_autoptr(ThrCanvas) canvas = g_new0(ThrCanvas, 1);
    canvas->width = width;
    canvas->height = height;
    if (MAX(width, height) > longest ||
        (samples > 0 && !make_target(canvas, &canvas->resolved, 0, FALSE)) ||
        !make_target(canvas, &canvas->drawn, samples, TRUE)) {
        thr_fail(error, THR_ERROR_LIMIT,
                 _("The graphics driver has no room for a picture of %d by %d pixels. Ask for a "
                   "smaller one."),
                 width, height);
        return NULL;
    }
    return g_steal_pointer(&canvas);
}

void thr_canvas_free(ThrCanvas *canvas)
{
    if (!canvas)
        return;
    clear_target(&canvas->drawn);
    clear_target(&canvas->resolved);
    g_free(canvas);
}

void thr_canvas_bind(const ThrCanvas *canvas)
{
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->drawn.framebuffer);
}

void thr_canvas_copy(const ThrCanvas *canvas, guint framebuffer)
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, canvas->drawn.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    glBlitFramebuffer(0, 0, canvas->width, canvas->height, 0, 0, canvas->width, canvas->height,
                      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

GdkPixbuf *thr_canvas_read(const ThrCanvas *canvas)
{
    if (canvas->resolved.framebuffer)
        thr_canvas_copy(canvas, canvas->resolved.framebuffer);
    else
        thr_canvas_bind(canvas);
    /* OpenGL ES reads only RGBA. Its rows start from the bottom. */
    g_autofree guchar *pixels = g_malloc((gsize)4 * canvas->width * canvas->height);
    glReadPixels(0, 0, canvas->width, canvas->height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    GdkPixbuf *picture =
        gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, canvas->width, canvas->height);
    const guchar *from = pixels;
    for (int row = canvas->height - 1; row >= 0; row--) {
        guchar *to =
            gdk_pixbuf_get_pixels(picture) + (gsize)row * gdk_pixbuf_get_rowstride(picture);
        for (int column = 0; column < canvas->width; column++, from += 4, to += 3)
            memcpy(to, from, 3);
    }
    return picture;
}

GBytes *thr_picture_encode(GdkPixbuf *picture, GError **error)
{
    char *bytes = NULL;
    gsize size = 0;
    if (!gdk_pixbuf_save_to_buffer(picture, &bytes, &size, "png", error, "compression", "3", NULL))
        return NULL;
    return g_bytes_new_take(bytes, size);
}
