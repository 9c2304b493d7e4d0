#include "app/render/splats.h"

#include "base/parallel.h"

#include <stdatomic.h>

#define MAX_SMOOTH_PIXELS (3840 * 2160) /* a larger layer has one sample to a pixel */
#define ROWS_PER_JOB 32
#define NORMAL_STEPS 15
#define BATCH 128 /* outlines or fragments */
#define LANES 4

typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef guint32 Words __attribute__((vector_size(LANES * sizeof(guint32))));

/* A sample, and a texel of shaders/splats.frag. It is 0 where there is nothing, and otherwise the
 * nearer the greater. From the top: 30 bits of the depth as a float, inverted; 2 for how many
 * quarters of a pixel are not covered; 4 each for the normal's y and x; 24 of colour. */
typedef guint64 Cell;

#define UNCOVERED_SHIFT 32
#define FARTHEST 0x7f000000u /* the bits of a huge float */
#define DEPTH_MASK (~(Cell)0 << 34)

/* The samples from `low` up to, but not including, `high`. */
typedef struct {
    int low[2], high[2];
} Region;

/* A capsule as the layer sees it. */
typedef struct {
    Region box;
    vec2s start, axis;                /* samples */
    float radius;                     /* likewise */
    float depth, depth_change, bulge; /* metres */
    guint32 colour;
} Outline;

/* Cells on their way to the samples. */
typedef struct {
    guint32 places[BATCH];
    Cell cells[BATCH];
    guint count;
} Fragments;

struct ThrSplatLayer {
    int width, height; /* pixels */
    int side;          /* samples along a pixel */
    mat4s to_samples;  /* gives x and y times w, the depth past the near plane, and w */
    float scale;       /* samples to a metre, where w is 1 */
    float near, far;
    _Atomic Cell *samples;
    atomic_int low[2], high[2]; /* of the samples that may be filled */
    Region region;              /* likewise in pixels, once all are added */
    gpointer pixels;            /* of that region: cells, or floats for depths alone */
    GLuint texture, empty_array;
    int texture_size[2];
};

ThrSplatLayer *thr_splat_layer_new(void)
{
    ThrSplatLayer *layer = g_new0(ThrSplatLayer, 1);
    glGenTextures(1, &layer->texture);
    glGenVertexArrays(1, &layer->empty_array);
    return layer;
}

void thr_splat_layer_free(ThrSplatLayer *layer)
{
    glDeleteTextures(1, &layer->texture);
    glDeleteVertexArrays(1, &layer->empty_array);
    g_free((gpointer)layer->samples);
    g_free(layer->pixels);
    g_free(layer);
}

static void empty_region(ThrSplatLayer *layer)
{
    for (int axis = 0; axis < 2; axis++) {
        layer->low[axis] = G_MAXINT;
        layer->high[axis] = 0;
    }
}

void thr_splat_layer_begin(ThrSplatLayer *layer, const ThrFrustum *frustum, int width, int height,
                           gboolean smooth)
{
    int side = smooth && (gint64)width * height <= MAX_SMOOTH_PIXELS ? 2 : 1;
    /* Drawing leaves the samples empty, and pages that are never touched take no memory. */
    if (width != layer->width || height != layer->height || side != layer->side ||
        layer->high[0] > 0) {
        g_free((gpointer)layer->samples);
        g_free(layer->pixels);
        layer->samples = g_malloc0_n((gsize)width * height, sizeof(Cell) * side * side);
        layer->pixels = g_new(Cell, (gsize)width * height);
    }
    layer->width = width;
    layer->height = height;
    layer->side = side;
    layer->near = frustum->near;
    layer->far = frustum->far;
    layer->scale = (float)(width * side) / (2 * frustum->half.x);
    empty_region(layer);

    mat4s rows = glms_mat4_transpose(frustum->to_clip);
    rows.col[0] = glms_vec4_scale(glms_vec4_add(rows.col[0], rows.col[3]), width * side / 2.0f);
    rows.col[1] = glms_vec4_scale(glms_vec4_add(rows.col[1], rows.col[3]), height * side / 2.0f);
    rows.col[2] =
        glms_vec4(frustum->forward, -glms_vec3_dot(frustum->forward, frustum->eye) - frustum->near);
    layer->to_samples = glms_mat4_transpose(rows);
}

static void keep_nearer(_Atomic Cell *sample, Cell cell)
{
    Cell old = atomic_load_explicit(sample, memory_order_relaxed);
    while (cell > old && !atomic_compare_exchange_weak_explicit(
                             sample, &old, cell, memory_order_relaxed, memory_order_relaxed)) {
    }
}

/* The first sample whose middle is past `place`, within 0 to `count`. */
static int first_sample(float place, int count)
{
    int sample = (int)(place + 0.5f);
    return MIN(MAX(sample, 0), count);
}

/* Returns whether it may cover a sample. */
static gboolean project(const ThrSplatLayer *layer, const mat4s *matrix, float size,
                        const ThrSplat *splat, Outline *outline)
{
    vec4s from = glms_mat4_mulv(*matrix, splat->ends[0]);
    vec4s to = glms_mat4_mulv(*matrix, splat->ends[1]);
    float metres = splat->radius * size;
    if (!(MIN(from.z, to.z) > metres))
        return FALSE;
    float shrink[] = {1 / from.w, 1 / to.w};
    *outline = (Outline){.radius = metres * layer->scale * shrink[0],
                         .depth = from.z,
                         .depth_change = to.z - from.z,
                         .bulge = metres,
                         .colour = splat->colour};
    const int counts[] = {layer->width * layer->side, layer->height * layer->side};
    Region *box = &outline->box;
    for (int k = 0; k < 2; k++) {
        float a = from.raw[k] * shrink[0], b = to.raw[k] * shrink[1];
        box->low[k] = first_sample(MIN(a, b) - outline->radius, counts[k]);
        box->high[k] = first_sample(MAX(a, b) + outline->radius, counts[k]);
        outline->start.raw[k] = a - 0.5f;
        outline->axis.raw[k] = b - a;
    }
    return (box->low[0] < box->high[0]) & (box->low[1] < box->high[1]);
}

static void flush(const ThrSplatLayer *layer, Fragments *fragments)
{
    for (guint i = 0; i < fragments->count; i++)
        keep_nearer(&layer->samples[fragments->places[i]], fragments->cells[i]);
    fragments->count = 0;
}

static Floats clamp_to_unit(Floats value)
{
    Words positive = (Words)value & (Words)(value > 0);
    Words is_over = (Words)(value > 1);
    return (Floats)((positive & ~is_over) | ((Words)(Floats){1, 1, 1, 1} & is_over));
}

static Words normal_steps(Floats part)
{
    typedef gint32 Signed __attribute__((vector_size(sizeof(Words))));
    return (Words) __builtin_convertvector(part * (NORMAL_STEPS / 2.0f) + (NORMAL_STEPS + 1) / 2.0f,
                                           Signed);
}

/* Without a branch for each sample, as those of so small a shape cannot be predicted. */
static void rasterise(const ThrSplatLayer *layer, const Outline *outline, Fragments *fragments)
{
    const Region *box = &outline->box;
    vec2s axis = outline->axis;
    vec2s to_share = glms_vec2_scale(axis, 1 / (glms_vec2_norm2(axis) + 1e-6f));
    float per_radius = 1 / outline->radius;
    guint stride = layer->width * layer->side;
    for (int x = box->low[0]; x < box->high[0]; x += LANES) {
        Floats columns = (Floats){0, 1, 2, 3} + (float)x;
        Floats dx = columns - outline->start.x;
        for (int y = box->low[1]; y < box->high[1]; y++) {
            __builtin_prefetch((const Cell *)layer->samples + (gsize)y * stride + x, 1);
            float dy = (float)y - outline->start.y;
            Floats share = clamp_to_unit(dx * to_share.x + dy * to_share.y);
            Floats across = (dx - share * axis.x) * per_radius;
            Floats up = (dy - share * axis.y) * per_radius;
            Floats inside = 1 - across * across - up * up;
            Words covered = (Words)((inside > 0) & (columns < (float)box->high[0]));
            Floats depth = outline->depth + share * outline->depth_change - outline->bulge * inside;
            Words high = ~(Words)depth & (guint32)(DEPTH_MASK >> 32);
            Words low = normal_steps(up) << 28 | normal_steps(across) << 24 | outline->colour;
            guint count = fragments->count;
            for (int lane = 0; lane < LANES; lane++) {
                fragments->places[count] = y * stride + x + lane;
                fragments->cells[count] = (Cell)high[lane] << 32 | low[lane];
                count += covered[lane] & 1;
            }
            fragments->count = count;
            if (count > BATCH - LANES)
                flush(layer, fragments);
        }
    }
}

void thr_splat_layer_add(ThrSplatLayer *layer, mat4s place, float size, const ThrSplat *splats,
                         guint count)
{
    mat4s matrix = glms_mat4_mul(layer->to_samples, place);
    Region filled = {{G_MAXINT, G_MAXINT}, {0, 0}};
    Fragments fragments;
    fragments.count = 0;
    for (guint next = 0; next < count;) {
        Outline outlines[BATCH];
        guint shown = 0;
        for (; next < count && shown < BATCH; next++)
            shown += project(layer, &matrix, size, &splats[next], &outlines[shown]);
        for (guint i = 0; i < shown; i++) {
            rasterise(layer, &outlines[i], &fragments);
            for (int k = 0; k < 2; k++) {
                filled.low[k] = MIN(filled.low[k], outlines[i].box.low[k]);
                filled.high[k] = MAX(filled.high[k], outlines[i].box.high[k]);
            }
        }
    }
    flush(layer, &fragments);
    for (int k = 0; k < 2; k++) {
        int low = layer->low[k], high = layer->high[k];
        while (filled.low[k] < low &&
               !atomic_compare_exchange_weak(&layer->low[k], &low, filled.low[k])) {
        }
        while (filled.high[k] > high &&
               !atomic_compare_exchange_weak(&layer->high[k], &high, filled.high[k])) {
        }
    }
}

/* The nearest depth, and the means of the normals and colours, of those that are filled. */
static Cell mix_cells(const Cell cells[4])
{
    static const guint32 fields[] = {0xff, 0xff00, 0xff0000, 0xf000000, 0xf0000000};
    Cell nearest = MAX(MAX(cells[0], cells[1]), MAX(cells[2], cells[3]));
    if (nearest == 0)
        return 0;
    guint count = (cells[0] != 0) + (cells[1] != 0) + (cells[2] != 0) + (cells[3] != 0);
    Cell mixed = (nearest & DEPTH_MASK) | (Cell)(4 - count) << UNCOVERED_SHIFT;
    for (guint i = 0; i < G_N_ELEMENTS(fields); i++) {
        guint64 sum = (guint64)(fields[i] & -fields[i]) * count / 2;
        for (int k = 0; k < 4; k++)
            sum += cells[k] & fields[i];
        mixed |= sum / count & fields[i];
    }
    return mixed;
}

typedef struct {
    const ThrSplatLayer *layer;
    gboolean depths_alone;
} Resolving;

static void write_depths(const ThrSplatLayer *layer, const Cell *cells, gsize count, float *depths)
{
    float scale = 1 / (layer->far - layer->near);
    for (gsize x = 0; x < count; x++) {
        guint32 bits = cells[x] ? ~(guint32)(cells[x] >> 32) : FARTHEST;
        float depth;
        memcpy(&depth, &bits, sizeof depth);
        depths[x] = MIN(depth * scale, 1);
    }
}

/* Moves some rows from the samples to the pixels. */
static void resolve_rows(guint job, gpointer data)
{
    const Resolving *resolving = data;
    const ThrSplatLayer *layer = resolving->layer;
    const Region *region = &layer->region;
    gsize count = region->high[0] - region->low[0];
    gsize side = layer->side;
    gsize stride = layer->width * side;
    int first = region->low[1] + (int)job * ROWS_PER_JOB;
    for (int y = first; y < MIN(first + ROWS_PER_JOB, region->high[1]); y++) {
        gsize start = (y - region->low[1]) * count;
        Cell *out = (Cell *)layer->pixels + start;
        Cell *in = (Cell *)layer->samples + (y * stride + region->low[0]) * side;
        if (resolving->depths_alone)
            write_depths(layer, in, count, (float *)layer->pixels + start);
        else if (side == 1)
            memcpy(out, in, count * sizeof *out);
        for (gsize x = 0; side == 2 && x < 2 * count; x += 2)
            out[x / 2] = mix_cells((Cell[]){in[x], in[x + 1], in[stride + x], in[stride + x + 1]});
        for (gsize row = 0; row < side; row++)
            memset(in + row * stride, 0, count * side * sizeof *in);
    }
}

/* Returns whether there is anything to show. */
static gboolean resolve(ThrSplatLayer *layer, gboolean depths_alone)
{
    if (layer->high[0] == 0)
        return FALSE;
    Region *region = &layer->region;
    for (int k = 0; k < 2; k++) {
        region->low[k] = layer->low[k] / layer->side;
        region->high[k] = (layer->high[k] + layer->side - 1) / layer->side;
    }
    thr_parallel_for((region->high[1] - region->low[1] + ROWS_PER_JOB - 1) / ROWS_PER_JOB,
                     resolve_rows, &(Resolving){layer, depths_alone});
    empty_region(layer);
    return TRUE;
}

void thr_splat_layer_write_depths(ThrSplatLayer *layer, GLuint texture, int index)
{
    g_assert(layer->side == 1);
    if (!resolve(layer, TRUE))
        return;
    const Region *region = &layer->region;
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, region->low[0], region->low[1], index,
                    region->high[0] - region->low[0], region->high[1] - region->low[1], 1,
                    GL_DEPTH_COMPONENT, GL_FLOAT, layer->pixels);
    glBindTexture(GL_TEXTURE_2D_ARRAY, 0);
}

static void upload(ThrSplatLayer *layer)
{
    const Region *region = &layer->region;
    glBindTexture(GL_TEXTURE_2D, layer->texture);
    if (layer->texture_size[0] != layer->width || layer->texture_size[1] != layer->height) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RG32UI, layer->width, layer->height, 0, GL_RG_INTEGER,
                     GL_UNSIGNED_INT, NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        layer->texture_size[0] = layer->width;
        layer->texture_size[1] = layer->height;
    }
    glTexSubImage2D(GL_TEXTURE_2D, 0, region->low[0], region->low[1],
                    region->high[0] - region->low[0], region->high[1] - region->low[1],
                    GL_RG_INTEGER, GL_UNSIGNED_INT, layer->pixels);
}

void thr_splat_layer_draw(ThrSplatLayer *layer, ThrPrograms *programs, guint features)
{
    if (!resolve(layer, FALSE) || !thr_programs_use(programs, THR_PROGRAM_SPLATS, features))
        return;
    const Region *region = &layer->region;
    upload(layer);

    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glUniform4f(glGetUniformLocation(program, "region"), (float)region->low[0] / layer->width,
                (float)region->low[1] / layer->height, (float)region->high[0] / layer->width,
                (float)region->high[1] / layer->height);
    glUniform1f(glGetUniformLocation(program, "near"), layer->near);
    if (layer->side > 1)
        glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glBindVertexArray(layer->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    glDisable(GL_BLEND);
}
