#include "app/render/programs.h"

#include "app/render/shader-resources.h"
#include "base/error.h"

#define GL_PREAMBLE "#version 330 core\n"
#define ES_PREAMBLE \
    "#version 320 es\n" \
    "precision highp float; precision highp int; precision highp sampler2D;\n" \
    "precision highp samplerBuffer; precision highp sampler2DArrayShadow;\n"

static const char *const program_names[THR_PROGRAM_COUNT] = {
    "surface", "splats", "contact", "land", "sky", "overlay", "depths"};
static const char *const feature_names[] = {"FINE",       "DEPTH_ONLY", "SKINNED",
                                            "TWO_JOINTS", "TEXTURED",   "CUT_OUT",
                                            "BLENDED",    "SECTIONED",  "RECOLOURED"};
static const char *const sampler_names[] = {
    [THR_UNIT_PICTURE] = "picture",
    [THR_UNIT_PALETTES] = "palettes",
    [THR_UNIT_RECORDS] = "records",
    [THR_UNIT_SHADOWS] = "shadows",
};

static void append_source(GString *text, const char *name, const char *extension)
{
    g_autofree char *path = g_strconcat("/throng/shaders/", name, extension, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(thr_shaders_get_resource(), path, 0, NULL);
    g_assert(bytes);
    g_string_append(text, g_bytes_get_data(bytes, NULL));
}

static void attach_stage(GLuint program, GLenum stage, const char *name, guint features,
                         GString *log)
{
    g_autoptr(GString) text = g_string_new(epoxy_is_desktop_gl() ? GL_PREAMBLE : ES_PREAMBLE);
    for (guint i = 0; i < G_N_ELEMENTS(feature_names); i++)
        g_string_append_printf(text, "#define %s %u\n", feature_names[i], features >> i & 1);
    append_source(text, "common", ".glsl");
    append_source(text, "light", ".glsl");
    append_source(text, name, stage == GL_FRAGMENT_SHADER ? ".frag" : ".vert");

    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, (const char *const *)&text->str, NULL);
    glCompileShader(shader);
    char message[512] = "";
    glGetShaderInfoLog(shader, sizeof message, NULL, message);
    g_string_append(log, message);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static GLuint build(const char *name, guint features, GError **error)
{
    g_autoptr(GString) log = g_string_new(NULL);
    GLuint program = glCreateProgram();
    attach_stage(program, GL_VERTEX_SHADER, name, features, log);
    attach_stage(program, GL_FRAGMENT_SHADER, name, features, log);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char message[512] = "";
        glGetProgramInfoLog(program, sizeof message, NULL, message);
        g_string_append(log, message);
        thr_fail(error, THR_ERROR_DEVICE,
                 _("The graphics driver refused the shader \"%s\" (%s). Update the driver, or "
                   "set LIBGL_ALWAYS_SOFTWARE=1 to draw without it."),
                 name, g_strdelimit(log->str, "\n", ' '));
        glDeleteProgram(program);
        return 0;
    }
    glUseProgram(program);
    for (guint unit = 0; unit < G_N_ELEMENTS(sampler_names); unit++)
        glUniform1i(glGetUniformLocation(program, sampler_names[unit]), (GLint)unit);
    return program;
}

gboolean thr_programs_use(ThrPrograms *programs, ThrProgramKind kind, guint features)
{
    GLuint *program = &programs->programs[kind][features];
    if (!*program && !programs->error)
        *program = build(program_names[kind], features, &programs->error);
    glUseProgram(*program);
    return *program != 0;
}

void thr_programs_clear(ThrPrograms *programs)
{
    for (int kind = 0; kind < THR_PROGRAM_COUNT; kind++) {
        for (int features = 0; features < THR_SHADER_VARIANTS; features++)
            glDeleteProgram(programs->programs[kind][features]);
    }
    g_clear_error(&programs->error);
}

GLuint thr_texture_new(const GdkPixbuf *picture)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, gdk_pixbuf_get_width(picture),
                 gdk_pixbuf_get_height(picture), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 gdk_pixbuf_read_pixels(picture));
    glGenerateMipmap(GL_TEXTURE_2D);

    return texture;
}

void thr_texels_fill(ThrTexels *texels, const void *values, gsize count)
{
    if (count == 0)
        return;
    if (!texels->buffer) {
        glGenBuffers(1, &texels->buffer);
        glGenTextures(1, &texels->texture);
    }
    glBindBuffer(GL_TEXTURE_BUFFER, texels->buffer);
    glBufferData(GL_TEXTURE_BUFFER, (GLsizeiptr)(count * sizeof(vec4s)), values, GL_STREAM_DRAW);
    glBindTexture(GL_TEXTURE_BUFFER, texels->texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, texels->buffer);
}

void thr_texels_bind(const ThrTexels *texels, int unit)
{
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_BUFFER, texels->texture);
    glActiveTexture(GL_TEXTURE0);
}

void thr_texels_clear(ThrTexels *texels)
{
    glDeleteTextures(1, &texels->texture);
    glDeleteBuffers(1, &texels->buffer);
    *texels = (ThrTexels){0};
}
