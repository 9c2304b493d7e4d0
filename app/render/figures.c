#include "app/render/figures.h"

#include "base/parallel.h"

#define SEEN (1u << THR_MAX_CASCADES) /* by the camera; the lower bits are the cascades */
#define TEXELS_PER_JOINT 3
#define FIGURES_PER_JOB 16
/* The thresholds and budgets below are chosen by eye. Pixels are a figure's height on screen. */
#define CONTACT_MIN_PIXELS 12
/* In a draft of a large crowd, a marker that is shorter than this has no outline. */
#define OUTLINE_MIN_PIXELS 20
#define LARGE_CROWD 2500 /* figures */

/* The limits on detail at one quality. */
typedef struct {
    float marker_pixels; /* a figure that is shorter in the picture is a marker */
    float triangles_per_pixel;
    guint max_skinned;
    guint64 max_triangles;
} Budget;

static const Budget budgets[] = {
    [THR_QUALITY_FINE] = {.marker_pixels = 5,
                          .triangles_per_pixel = 22,
                          .max_skinned = 30000,
                          .max_triangles = 12000000},
    [THR_QUALITY_DRAFT] = {.marker_pixels = 9,
                           .triangles_per_pixel = 12,
                           .max_skinned = 1600,
                           .max_triangles = 220000},
};

typedef struct {
    const ThrFigure *figure;
    guint passes;
    float pixels;             /* its height in the picture */
    const ThrLodLevel *level; /* NULL for a marker */
    guint first_texel;        /* of its joints */
} Entry;

/* The attributes `figure` and `tint` of shaders/surface.vert. */
typedef struct {
    gint32 first_texel, first_colour;
    guint8 tint[4];
} Instance;

/* Two texels, for shaders/marker.vert and contact.vert. */
typedef struct {
    vec4s place;   /* position and height */
    vec4s colours; /* of the bands, eight bits a channel */
} Marker;

struct ThrFigures {
    const ThrView *view;
    GArray *entries; /* the skinned come first, in runs of one level */
    guint skinned_count;
    GArray *joints, *instances, *markers;
    ThrTexels joint_texels, marker_texels;
    GLuint instance_buffer;
    GLuint empty_array;
    guint max_texels;
};

ThrFigures *thr_figures_new(void)
{
    ThrFigures *figures = g_new0(ThrFigures, 1);
    figures->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    figures->joints = g_array_new(FALSE, FALSE, sizeof(vec4s));
    figures->instances = g_array_new(FALSE, FALSE, sizeof(Instance));
    figures->markers = g_array_new(FALSE, FALSE, sizeof(Marker));
    glGenBuffers(1, &figures->instance_buffer);
    glGenVertexArrays(1, &figures->empty_array);
    GLint max_texels;
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &max_texels);
    figures->max_texels = max_texels;
    return figures;
}

void thr_figures_free(ThrFigures *figures)
{
    g_array_unref(figures->entries);
    g_array_unref(figures->joints);
    g_array_unref(figures->instances);
    g_array_unref(figures->markers);
    thr_texels_clear(&figures->joint_texels);
    thr_texels_clear(&figures->marker_texels);
    glDeleteBuffers(1, &figures->instance_buffer);
    glDeleteVertexArrays(1, &figures->empty_array);
    g_free(figures);
}

static Entry *entry_at(const ThrFigures *figures, guint index)
{
    return &g_array_index(figures->entries, Entry, index);
}

static float figure_height(const ThrFigure *figure)
{
    return figure->character->bounds.high.y * figure->size;
}

static const ThrDrawableMesh *figure_mesh(const ThrFigure *figure)
{
    return &figure->character->meshes[figure->mesh];
}

static gboolean has_outline(const ThrFigures *figures, const Entry *entry)
{
    return figures->view->quality == THR_QUALITY_FINE || figures->entries->len < LARGE_CROWD ||
           entry->pixels >= OUTLINE_MIN_PIXELS;
}

static void cull(ThrFigures *figures, const ThrFrustum *frustum, const ThrShadows *shadows)
{
    const ThrView *view = figures->view;
    float pixels_per_metre = (float)view->width / (2 * frustum->half.x);
    g_array_set_size(figures->entries, view->figure_count);
    guint count = 0;
    for (const ThrFigure *figure = view->figures; figure < view->figures + view->figure_count;
         figure++) {
        if (figure->position.y > thr_camera_cut(&view->camera))
            continue;
        const ThrBox *rest = &figure->character->bounds;
        float radius = 0.7f * figure->size * glms_vec3_distance(rest->low, rest->high);
        float height = figure_height(figure);
        vec3s centre = glms_vec3_muladds(GLMS_YUP, height / 2, figure->position);
        guint passes = thr_shadows_reached(shadows, centre, radius) |
                       (thr_frustum_sees(frustum, centre, radius) ? SEEN : 0);
        if (!passes)
            continue;
        float distance = frustum->orthographic ? 1 : glms_vec3_distance(centre, frustum->eye);
        float pixels = height * pixels_per_metre / MAX(distance, 0.1f);
        *entry_at(figures, count++) = (Entry){.figure = figure, .passes = passes, .pixels = pixels};
    }
    g_array_set_size(figures->entries, count);
}

/* The height in pixels from which figures can be skinned within the budget. */
static float min_skinned_pixels(const ThrFigures *figures, const Budget *budget)
{
    guint count = figures->entries->len;
    /* Markers take time too: the more there are, the fewer bodies. */
    guint max_skinned = budget->max_skinned - MIN(count / 5, budget->max_skinned * 15 / 16);
    float min_pixels = budget->marker_pixels;
    for (;;) {
        guint skinned = 0;
        guint64 texels = 0;
        for (guint i = 0; i < count; i++) {
            const Entry *entry = entry_at(figures, i);
            if (entry->pixels >= min_pixels) {
                skinned++;
                texels += entry->figure->character->joint_count * TEXELS_PER_JOINT;
            }
        }
        if (skinned <= max_skinned && texels <= figures->max_texels)
            return min_pixels;
        min_pixels *= 1.1f;
    }
}

/* Returns the count of triangles. */
static guint64 choose_levels(ThrFigures *figures, float triangles_per_pixel)
{
    guint64 total = 0;
    for (guint i = 0; i < figures->skinned_count; i++) {
        Entry *entry = entry_at(figures, i);
        const ThrDrawableMesh *mesh = figure_mesh(entry->figure);
        /* The coarsest level that has half of the triangles that its size calls for. */
        float wanted = entry->pixels * triangles_per_pixel / 2;
        entry->level = &mesh->levels[mesh->level_count - 1];
        while (entry->level > mesh->levels && (float)entry->level->triangle_count < wanted)
            entry->level--;
        total += entry->level->triangle_count;
    }
    return total;
}

/* Within a run the nearest come first, so that the depth test saves shading the others. */
static int compare_entries(const void *one, const void *other)
{
    const Entry *a = one;
    const Entry *b = other;
    if (a->level != b->level)
        return a->level->vertex_array < b->level->vertex_array ? -1 : 1;
    if (a->pixels != b->pixels)
        return a->pixels > b->pixels ? -1 : 1;
    return (a->figure > b->figure) - (a->figure < b->figure);
}

static void choose_detail(ThrFigures *figures)
{
    const Budget *budget = &budgets[figures->view->quality];
    float min_pixels = figures->view->pose ? min_skinned_pixels(figures, budget) : INFINITY;
    figures->skinned_count = 0;
    for (guint i = 0; i < figures->entries->len; i++) {
        Entry entry = *entry_at(figures, i);
        if (entry.pixels >= min_pixels) {
            *entry_at(figures, i) = *entry_at(figures, figures->skinned_count);
            *entry_at(figures, figures->skinned_count++) = entry;
        }
    }
    float density = budget->triangles_per_pixel;
    while (choose_levels(figures, density) > budget->max_triangles && density > 0.5f)
        density *= 0.8f;
    if (figures->skinned_count > 0)
        qsort(figures->entries->data, figures->skinned_count, sizeof(Entry), compare_entries);
}

/* Writes for each joint the top three rows of the matrix that moves its vertices into place. */
static void write_joints(const ThrFigure *figure, ThrTransform root, ThrTransform *joints,
                         vec4s *texels)
{
    const ThrDrawable *character = figure->character;
    for (guint j = 0; j < character->joint_count; j++) {
        int parent = character->parents[j];
        joints[j] = thr_transform_mul(parent < 0 ? root : joints[parent], joints[j]);
        ThrTransform from_rest = character->from_rest[j];
        from_rest.translation = glms_vec3_scale(from_rest.translation, figure->size);
        mat4s matrix = thr_transform_matrix(thr_transform_mul(joints[j], from_rest));
        matrix = glms_mat4_transpose(glms_scale_uni(matrix, figure->size));
        memcpy(texels + j * TEXELS_PER_JOINT, &matrix, TEXELS_PER_JOINT * sizeof *texels);
    }
}

static void pose_job(guint job, gpointer data)
{
    ThrFigures *figures = data;
    const ThrView *view = figures->view;
    guint end = MIN((job + 1) * FIGURES_PER_JOB, figures->skinned_count);
    for (guint i = job * FIGURES_PER_JOB; i < end; i++) {
        Entry *entry = entry_at(figures, i);
        g_autofree ThrTransform *joints =
            g_new(ThrTransform, entry->figure->character->joint_count);
        ThrTransform root;
        if (view->pose(entry->figure, &root, joints, view->pose_data)) {
            write_joints(entry->figure, root, joints,
                         &g_array_index(figures->joints, vec4s, entry->first_texel));
        } else {
            entry->level = NULL;
        }
    }
}

static void pose(ThrFigures *figures)
{
    guint texels = 0;
    for (guint i = 0; i < figures->skinned_count; i++) {
        entry_at(figures, i)->first_texel = texels;
        texels += entry_at(figures, i)->figure->character->joint_count * TEXELS_PER_JOINT;
    }
    g_array_set_size(figures->joints, texels);
    thr_parallel_for((figures->skinned_count + FIGURES_PER_JOB - 1) / FIGURES_PER_JOB, pose_job,
                     figures);
    thr_texels_fill(&figures->joint_texels, figures->joints->data, texels);
}

ThrDrawStats thr_figures_prepare(ThrFigures *figures, const ThrView *view,
                                 const ThrFrustum *frustum, const ThrShadows *shadows)
{
    figures->view = view;
    cull(figures, frustum, shadows);
    choose_detail(figures);
    pose(figures);

    ThrDrawStats drawn = {0};
    for (guint i = 0; i < figures->entries->len; i++) {
        const Entry *entry = entry_at(figures, i);
        if (entry->passes & SEEN) {
            drawn.skinned += entry->level != NULL;
            drawn.markers += entry->level == NULL;
            drawn.triangles +=
                entry->level ? entry->level->triangle_count : 1u + has_outline(figures, entry);
        }
    }
    return drawn;
}

/* Draws the instances that have been gathered, which all have the level of `entry`. */
static void draw_run(ThrFigures *figures, const Entry *entry, ThrPrograms *programs, guint features)
{
    const ThrDrawableMesh *mesh = figure_mesh(entry->figure);
    const ThrLodLevel *level = entry->level;
    if (level->is_coarse)
        features |= THR_SHADER_TWO_JOINTS;
    if ((features & THR_SHADER_DEPTH_ONLY) && figures->view->quality == THR_QUALITY_DRAFT)
        level = MIN(level + 2, &mesh->levels[mesh->level_count - 1]);

    glBindVertexArray(level->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, figures->instance_buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(figures->instances->len * sizeof(Instance)),
                 figures->instances->data, GL_STREAM_DRAW);
    glVertexAttribIPointer(THR_ATTRIBUTE_FIGURE, 2, GL_INT, sizeof(Instance), NULL);
    glVertexAttribPointer(THR_ATTRIBUTE_TINT, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(Instance),
                          GSIZE_TO_POINTER(offsetof(Instance, tint)));
    for (GLuint location = THR_ATTRIBUTE_FIGURE; location <= THR_ATTRIBUTE_TINT; location++) {
        glEnableVertexAttribArray(location);
        glVertexAttribDivisor(location, 1);
    }
    thr_drawable_draw(entry->figure->character, level, programs, features | THR_SHADER_SKINNED,
                      figures->instances->len, -INFINITY);
    g_array_set_size(figures->instances, 0);
}

static void draw_skinned(ThrFigures *figures, ThrPrograms *programs, guint features, guint pass)
{
    thr_texels_bind(&figures->joint_texels, THR_UNIT_RECORDS);
    const Entry *run = NULL;
    for (guint i = 0; i < figures->skinned_count; i++) {
        const Entry *entry = entry_at(figures, i);
        if (!entry->level || !(entry->passes & pass))
            continue;
        if (run && run->level != entry->level)
            draw_run(figures, run, programs, features);
        run = entry;
        const ThrFigure *figure = entry->figure;
        Instance instance = {(gint32)entry->first_texel,
                             (gint32)(figure->palette * figure->character->material_count)};
        memcpy(instance.tint, figure->tint, sizeof instance.tint);
        g_array_append_val(figures->instances, instance);
    }
    if (run)
        draw_run(figures, run, programs, features);
}

/* Packs the channels' square roots into a 24-bit integer, which a float holds exactly. */
static float pack_colour(vec3s colour, const guint8 tint[4])
{
    guint packed = 0;
    for (int i = 0; i < 3; i++) {
        float own = 255 * sqrtf(glm_clamp_zo(colour.raw[i]));
        packed |= (guint)glm_lerp(own, tint[i], tint[3] / 255.0f) << (8 * i);
    }
    return (float)packed;
}

static void add_marker(ThrFigures *figures, const ThrFigure *figure, gboolean coloured)
{
    Marker marker = {.place = glms_vec4(figure->position, figure_height(figure))};
    const vec3s *bands = figure_mesh(figure)->bands + figure->palette * THR_BAND_COUNT;
    for (int band = 0; band < THR_BAND_COUNT && coloured; band++)
        marker.colours.raw[band] = pack_colour(bands[band], figure->tint);
    g_array_append_val(figures->markers, marker);
}

/* Each is one triangle, or two when CUT_OUT, which the shader builds from gl_VertexID: software
 * OpenGL takes longer to start an instance than to draw one as small as these. */
static void draw_gathered(ThrFigures *figures, ThrPrograms *programs, ThrProgramKind kind,
                          guint features)
{
    const guint texels = sizeof(Marker) / sizeof(vec4s);
    guint count = figures->markers->len;
    glBindVertexArray(figures->empty_array);
    for (guint first = 0; first < count && thr_programs_use(programs, kind, features);) {
        guint now = MIN(count - first, figures->max_texels / texels);
        thr_texels_fill(&figures->marker_texels, &g_array_index(figures->markers, Marker, first),
                        now * texels);
        thr_texels_bind(&figures->marker_texels, THR_UNIT_RECORDS);
        glDrawArrays(GL_TRIANGLES, 0, (GLsizei)now * (features & THR_SHADER_CUT_OUT ? 6 : 3));
        first += now;
    }
    g_array_set_size(figures->markers, 0);
}

static void draw_pass(ThrFigures *figures, ThrPrograms *programs, guint features, guint pass)
{
    draw_skinned(figures, programs, features, pass);
    for (int outlined = 1; outlined >= 0; outlined--) {
        for (guint i = 0; i < figures->entries->len; i++) {
            const Entry *entry = entry_at(figures, i);
            if (!entry->level && (entry->passes & pass) && has_outline(figures, entry) == outlined)
                add_marker(figures, entry->figure, pass == SEEN);
        }
        draw_gathered(figures, programs, THR_PROGRAM_MARKER,
                      features | (outlined ? THR_SHADER_CUT_OUT : 0));
    }
}

void thr_figures_draw(ThrFigures *figures, ThrPrograms *programs, guint features)
{
    draw_pass(figures, programs, features, SEEN);
}

void thr_figures_draw_shadows(ThrFigures *figures, ThrPrograms *programs, int cascade)
{
    draw_pass(figures, programs, THR_SHADER_DEPTH_ONLY, 1u << cascade);
}

void thr_figures_draw_contacts(ThrFigures *figures, ThrPrograms *programs)
{
    for (guint i = 0; i < figures->entries->len; i++) {
        const Entry *entry = entry_at(figures, i);
        if ((entry->passes & SEEN) && entry->pixels >= CONTACT_MIN_PIXELS)
            add_marker(figures, entry->figure, FALSE);
    }
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_SRC_COLOR);
    glDepthMask(GL_FALSE);
    draw_gathered(figures, programs, THR_PROGRAM_CONTACT, THR_SHADER_CUT_OUT);
    glDepthMask(GL_TRUE);
    glDisable(GL_BLEND);
}
