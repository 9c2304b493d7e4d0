#include "app/render/painter.h"

#include "app/render/programs.h"
#include "motion/rig/transform.h"

/* Lines are clipped at this distance from the eye, in metres. */
#define NEAR_CLIP 0.05f
/* Depth biases, chosen by eye: fractions of the distance to the eye, or metres if orthographic. */
#define GROUND_BIAS 0.002f
#define STROKE_BIAS 0.012f
#define ORTHO_BIAS 0.05f
#define TREAD_BIAS 0.3f /* metres more in a modelled set, whose levels ease stairs into ramps */
#define HIDDEN_OPACITY 0.22f

/* The attributes of shaders/overlay.vert. */
typedef struct {
    vec4s clip;
    vec4s shape;
    guint32 colour; /* big-endian */
} Vertex;

struct ThrPainter {
    ThrPrograms programs;
    GLuint vertex_array, buffer;
    GArray *vertices;
    GHashTable *textures; /* GdkPixbuf to its texture, for those of the last draw list */
};

static void delete_texture(gpointer name)
{
    glDeleteTextures(1, &(GLuint){GPOINTER_TO_UINT(name)});
}

static GHashTable *textures_new(void)
{
    return g_hash_table_new_full(NULL, NULL, g_object_unref, delete_texture);
}

ThrPainter *thr_painter_new(void)
{
    ThrPainter *painter = g_new0(ThrPainter, 1);
    painter->vertices = g_array_new(FALSE, FALSE, sizeof(Vertex));
    painter->textures = textures_new();
    glGenVertexArrays(1, &painter->vertex_array);
    glGenBuffers(1, &painter->buffer);
    glBindVertexArray(painter->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, painter->buffer);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, sizeof(Vertex), NULL);
    glVertexAttribPointer(1, 4, GL_FLOAT, GL_FALSE, sizeof(Vertex),
                          GSIZE_TO_POINTER(offsetof(Vertex, shape)));
    glVertexAttribPointer(2, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(Vertex),
                          GSIZE_TO_POINTER(offsetof(Vertex, colour)));
    for (GLuint location = 0; location < 3; location++)
        glEnableVertexAttribArray(location);
    glBindVertexArray(0);
    return painter;
}

void thr_painter_free(ThrPainter *painter)
{
    if (!painter)
        return;
    thr_programs_clear(&painter->programs);
    glDeleteVertexArrays(1, &painter->vertex_array);
    glDeleteBuffers(1, &painter->buffer);
    g_array_unref(painter->vertices);
    g_hash_table_unref(painter->textures);
    g_free(painter);
}

gboolean thr_draw_target_point(const ThrDrawTarget *target, vec3s point, float floor, vec3s *placed)
{
    float ground = thr_terrain_level(target->terrain, glms_vec2(point), floor);
    *placed = thr_from_scene(point.x, point.y, ground + point.z);
    return ground <= target->cut;
}

/* Moves the point towards the eye first, so that it does not z-fight with the ground. */
static vec4s project(const ThrDrawTarget *target, vec3s point, float bias)
{
    const ThrFrustum *frustum = &target->frustum;
    float metres = target->terrain ? TREAD_BIAS : 0;
    if (frustum->orthographic) {
        point = glms_vec3_muladds(frustum->forward, -ORTHO_BIAS - metres, point);
    } else {
        float distance = MAX(glms_vec3_distance(point, frustum->eye), 1);
        point = glms_vec3_lerp(point, frustum->eye, bias + metres / distance);
    }
    return glms_mat4_mulv(frustum->to_clip, glms_vec4(point, 1));
}

/* Corners are numbered like a decal's. */
static void add_quad(ThrPainter *painter, const Vertex corners[4])
{
    const Vertex triangles[] = {corners[0], corners[1], corners[2],
                                corners[2], corners[1], corners[3]};
    g_array_append_vals(painter->vertices, triangles, G_N_ELEMENTS(triangles));
}

static void flush(ThrPainter *painter, guint features)
{
    GArray *vertices = painter->vertices;
    if (vertices->len > 0 && thr_programs_use(&painter->programs, THR_PROGRAM_OVERLAY, features)) {
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(vertices->len * sizeof(Vertex)), vertices->data,
                     GL_STREAM_DRAW);
        glDrawArrays(GL_TRIANGLES, 0, (GLsizei)vertices->len);
    }
    g_array_set_size(vertices, 0);
}

/* Moves the picture's texture into `painter->textures` from `old`, or else makes it. */
static void bind_picture(ThrPainter *painter, GHashTable *old, GdkPixbuf *picture)
{
    gpointer name = g_hash_table_lookup(painter->textures, picture);
    if (!name && g_hash_table_steal_extended(old, picture, NULL, &name))
        g_hash_table_insert(painter->textures, picture, name);
    if (name) {
        glBindTexture(GL_TEXTURE_2D, GPOINTER_TO_UINT(name));
        return;
    }
    GLuint texture = thr_texture_new(picture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    g_hash_table_insert(painter->textures, g_object_ref(picture), GUINT_TO_POINTER(texture));
}

/* False if the floor is cut away there. */
static gboolean project_ground(const ThrDrawTarget *target, vec2s point, float floor, vec4s *clip)
{
    vec3s placed;
    gboolean is_shown = thr_draw_target_point(target, thr_at_height(point, 0), floor, &placed);
    /* A corner that overhangs a ledge must not drop to the floor beside it. */
    if (target->terrain && fabsf(placed.y - floor) > TREAD_BIAS) {
        placed.y = floor;
        is_shown = floor <= target->cut;
    }
    *clip = project(target, placed, GROUND_BIAS);
    return is_shown;
}

static void draw_decals(ThrPainter *painter, const GArray *decals, const ThrDrawTarget *target)
{
    g_autoptr(GHashTable) old = painter->textures;
    painter->textures = textures_new();
    for (guint i = 0; i < decals->len; i++) {
        const ThrDecal *decal = &g_array_index(decals, ThrDecal, i);
        Vertex corners[4];
        for (int k = 0; k < 4; k++) {
            corners[k] =
                (Vertex){.shape = {{k & 1, k >> 1}},
                         .colour = GUINT32_TO_BE(thr_with_alpha(0xffffffff, decal->opacity))};
            project_ground(target, decal->corners[k], decal->floor, &corners[k].clip);
        }
        /* A decal is flat, and the default floor may be a hill. */
        glDepthFunc(target->terrain && isnan(decal->floor) ? GL_ALWAYS : GL_LEQUAL);
        bind_picture(painter, old, decal->picture);
        add_quad(painter, corners);
        flush(painter, THR_SHADER_TEXTURED);
    }
}

static void add_fill(ThrPainter *painter, const ThrFill *fill, const ThrDrawTarget *target)
{
    Vertex corners[3];
    for (int k = 0; k < 3; k++) {
        corners[k] = (Vertex){.shape = {{0, 0, 0, 1}}, .colour = GUINT32_TO_BE(fill->colour)};
        if (!project_ground(target, glms_vec2(fill->corners[k]), fill->corners[k].z,
                            &corners[k].clip))
            return;
    }
    g_array_append_vals(painter->vertices, corners, G_N_ELEMENTS(corners));
}

/* Clips a line to the picture and a margin round it. Returns FALSE when nothing is left. */
static gboolean clip_line(vec4s ends[2])
{
    static const vec4s sides[] = {{{1, 0, 0, 1.1f}},
                                  {{-1, 0, 0, 1.1f}},
                                  {{0, 1, 0, 1.1f}},
                                  {{0, -1, 0, 1.1f}},
                                  {{0, 0, 0, 1}}};
    for (guint i = 0; i < G_N_ELEMENTS(sides); i++) {
        float margin = i + 1 == G_N_ELEMENTS(sides) ? NEAR_CLIP : 0;
        float first = glms_vec4_dot(sides[i], ends[0]) - margin;
        float second = glms_vec4_dot(sides[i], ends[1]) - margin;
        if (first < 0 && second < 0)
            return FALSE;
        if (first < 0 || second < 0)
            ends[second < 0] = glms_vec4_lerp(ends[0], ends[1], first / (first - second));
    }
    return TRUE;
}

/* A rectangle in the picture round the line, in which the shader measures the distance to it. */
static void add_stroke(ThrPainter *painter, const ThrStroke *stroke, float opacity,
                       const ThrDrawTarget *target)
{
    vec3s from, to;
    gboolean shows_from = thr_draw_target_point(target, stroke->from, stroke->floors[0], &from);
    gboolean shows_to = thr_draw_target_point(target, stroke->to, stroke->floors[1], &to);
    if (!shows_from && !shows_to)
        return;
    if (shows_from != shows_to)
        *(shows_to ? &from : &to) =
            glms_vec3_lerp(from, to, glm_percentc(from.y, to.y, target->cut));
    vec4s ends[] = {project(target, from, STROKE_BIAS), project(target, to, STROKE_BIAS)};
    guint32 colour =
        thr_with_alpha(stroke->pen.colour, opacity * (stroke->pen.colour & 0xff) / 255);
    if (!clip_line(ends))
        return;
    vec2s half = {{(float)target->width / 2, (float)target->height / 2}};
    vec2s at[2];
    for (int k = 0; k < 2; k++) {
        ends[k] = glms_vec4_divs(ends[k], ends[k].w);
        at[k] = (vec2s){{ends[k].x * half.x, ends[k].y * half.y}};
    }
    float length = glms_vec2_distance(at[0], at[1]);
    vec2s direction =
        length > 1e-3f ? glms_vec2_divs(glms_vec2_sub(at[1], at[0]), length) : (vec2s){{1, 0}};
    float radius = stroke->pen.pixels * target->scale / 2;
    float reach = radius + 0.5f;
    Vertex corners[4];
    for (int k = 0; k < 4; k++) {
        int end = k & 1;
        vec2s out = {{end ? reach : -reach, k & 2 ? reach : -reach}};
        float x = at[end].x + out.x * direction.x - out.y * direction.y;
        float y = at[end].y + out.x * direction.y + out.y * direction.x;
        corners[k] = (Vertex){{{x / half.x, y / half.y, stroke->pen.on_top ? -1 : ends[end].z, 1}},
                              {{out.x + (float)end * length, out.y, length, radius}},
                              GUINT32_TO_BE(colour)};
    }
    add_quad(painter, corners);
}

void thr_painter_draw(ThrPainter *painter, const ThrDrawList *draw_list,
                      const ThrDrawTarget *target)
{
    glViewport(0, 0, target->width, target->height);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    /* The depths were fitted to the set and the crowd, and a draw list may reach past them. */
    gboolean can_clamp = epoxy_is_desktop_gl() || epoxy_has_gl_extension("GL_EXT_depth_clamp");
    if (can_clamp)
        glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glBindVertexArray(painter->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, painter->buffer);

    draw_decals(painter, draw_list->decals, target);
    glDepthFunc(GL_GREATER);
    for (guint i = 0; target->terrain && i < draw_list->strokes->len; i++)
        add_stroke(painter, &g_array_index(draw_list->strokes, ThrStroke, i), HIDDEN_OPACITY,
                   target);
    flush(painter, 0);
    glDepthFunc(GL_LEQUAL);
    for (guint i = 0; i < draw_list->fills->len; i++)
        add_fill(painter, &g_array_index(draw_list->fills, ThrFill, i), target);
    for (guint i = 0; i < draw_list->strokes->len; i++)
        add_stroke(painter, &g_array_index(draw_list->strokes, ThrStroke, i), 1, target);
    flush(painter, 0);

    glBindVertexArray(0);
    glDisable(GL_BLEND);
    if (can_clamp)
        glDisable(GL_DEPTH_CLAMP);
    glDepthMask(GL_TRUE);
}
