#include "base/os/gl-context.h"

#include "base/error.h"

#include <epoxy/egl.h>

#define MAX_DEVICES 16

struct ThrGlContext {
    EGLDisplay display;
    EGLContext context;
    char *name;
};

typedef struct {
    EGLenum api;
    EGLint renderable;
    EGLint version[7];
} Dialect;

static const Dialect desktop_gl = {
    .api = EGL_OPENGL_API,
    .renderable = EGL_OPENGL_BIT,
    .version = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE},
};
static const Dialect gl_es = {
    .api = EGL_OPENGL_ES_API,
    .renderable = EGL_OPENGL_ES3_BIT,
    .version = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2, EGL_NONE},
};

static EGLContext make_current_context(EGLDisplay display, const Dialect *dialect)
{
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                             dialect->renderable, EGL_NONE};
    EGLConfig config;
    EGLint count = 0;
    if (!eglBindAPI(dialect->api) || !eglChooseConfig(display, wanted, &config, 1, &count) ||
        count == 0)
        return EGL_NO_CONTEXT;
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, dialect->version);
    if (context && !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        eglDestroyContext(display, context);
        return EGL_NO_CONTEXT;
    }
    return context;
}

static ThrGlContext *open_platform(EGLenum platform, void *native)
{
    EGLDisplay display = eglGetPlatformDisplayEXT(platform, native, NULL);
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return NULL;
    EGLContext made = make_current_context(display, &desktop_gl);
    gboolean is_es = made == EGL_NO_CONTEXT;
    if (is_es)
        made = make_current_context(display, &gl_es);
    if (made == EGL_NO_CONTEXT) {
        eglTerminate(display);
        return NULL;
    }
    ThrGlContext *context = g_new(ThrGlContext, 1);
    *context = (ThrGlContext){
        display, made,
        g_strconcat((const char *)glGetString(GL_RENDERER), is_es ? ", OpenGL ES" : NULL, NULL)};
    return context;
}

/* NVIDIA's driver offers its cards as devices, ahead of Mesa's. */
static ThrGlContext *open_device(void)
{
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    if (!eglQueryDevicesEXT(MAX_DEVICES, devices, &count))
        return NULL;
    ThrGlContext *context = NULL;
    for (int i = 0; i < count && !context; i++)
        context = open_platform(EGL_PLATFORM_DEVICE_EXT, devices[i]);
    return context;
}

/* libepoxy aborts on a call that the driver lacks, so each extension is checked first. */
static ThrGlContext *open_any(void)
{
    if (!epoxy_has_egl())
        return NULL;
    const char *offered = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    if (!offered || !strstr(offered, "EGL_EXT_platform_base"))
        return NULL;
    ThrGlContext *context = NULL;
    if (strstr(offered, "EGL_EXT_device_enumeration") && strstr(offered, "EGL_EXT_platform_device"))
        context = open_device();
    if (!context && strstr(offered, "EGL_MESA_platform_surfaceless"))
        context = open_platform(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY);
    return context;
}

ThrGlContext *thr_gl_context_new(GError **error)
{
    ThrGlContext *context = open_any();
    if (!context) {
        thr_fail(error, THR_ERROR_DEVICE,
                 _("Drawing needs OpenGL 3.3 or OpenGL ES 3.2 through EGL, and no driver offers "
                   "it. Install your "
                   "graphics card's driver, or to draw without a card the packages libegl1, "
                   "libegl-mesa0 and libgl1-mesa-dri."));
    }
    return context;
}

void thr_gl_context_free(ThrGlContext *context)
{
    if (!context)
        return;
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(context->display, context->context);
    eglTerminate(context->display);
    g_free(context->name);
    g_free(context);
}

const char *thr_gl_context_name(const ThrGlContext *context)
{
    return context->name;
}
