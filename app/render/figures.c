#include "app/render/figures.h"

#include "app/render/capsules.h"
#include "base/parallel.h"

#define SEEN (1u << THR_MAX_CASCADES) /* by the camera; the lower bits are the cascades */
#define PASSES (THR_MAX_CASCADES + 1)
#define TEXELS_PER_JOINT 3
#define FIGURES_PER_JOB 64
/* The thresholds and budgets below are chosen by eye. Pixels are a figure's height on screen. */
#define CONTACT_MIN_PIXELS 12

/* The limits on detail at one quality. */
typedef struct {
    float splat_pixels; /* a figure that is shorter in the picture is splatted */
    float rough_pixels; /* one that is splatted and shorter than this has a rough pose */
    float few_pixels;   /* likewise, few capsules */
    float triangles_per_pixel;
    guint max_skinned;
    guint64 max_triangles;
} Budget;

static const Budget budgets[] = {
    [THR_QUALITY_FINE] = {.splat_pixels = 8,
                          .rough_pixels = 5,
                          .few_pixels = 3,
                          .triangles_per_pixel = 22,
                          .max_skinned = 30000,
                          .max_triangles = 12000000},
    [THR_QUALITY_DRAFT] = {.splat_pixels = 16,
                           .rough_pixels = INFINITY,
                           .few_pixels = 14,
                           .triangles_per_pixel = 12,
                           .max_skinned = 1600,
                           .max_triangles = 220000},
};

typedef struct {
    const ThrFigure *figure;
    guint passes;
    float pixels;        /* its height in the picture */
    gboolean is_skinned; /* else it is splatted */
    guint first_texel;   /* of its joints */
} Entry;

/* The body of a skinned figure, or one of its attachments. */
typedef struct {
    const Entry *entry;
    const ThrDrawableMesh *mesh;
    const ThrLodLevel *level;
} Piece;

/* The attributes `figure` and `tint` of shaders/surface.vert. */
typedef struct {
    gint32 first_texel, first_colour;
    guint8 tint[4];
} Instance;

struct ThrFigures {
    const ThrView *view;
    GArray *entries; /* the skinned come first */
    guint skinned_count;
    GArray *pieces; /* in runs of one level */
    GArray *joints, *instances;
    ThrTexels joint_texels, contact_texels;
    ThrSplatLayer *layers[PASSES];
    GLuint instance_buffer;
    GLuint empty_array;
    guint max_texels;
};

ThrFigures *thr_figures_new(void)
{
    ThrFigures *figures = g_new0(ThrFigures, 1);
    figures->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    figures->pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    figures->joints = g_array_new(FALSE, FALSE, sizeof(vec4s));
    figures->instances = g_array_new(FALSE, FALSE, sizeof(Instance));
    for (int i = 0; i < PASSES; i++)
        figures->layers[i] = thr_splat_layer_new();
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
    g_array_unref(figures->pieces);
    g_array_unref(figures->joints);
    g_array_unref(figures->instances);
    for (int i = 0; i < PASSES; i++)
        thr_splat_layer_free(figures->layers[i]);
    thr_texels_clear(&figures->joint_texels);
    thr_texels_clear(&figures->contact_texels);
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

static Piece *piece_at(const ThrFigures *figures, guint index)
{
    return &g_array_index(figures->pieces, Piece, index);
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
        radius += figure->outfit ? figure->size * figure->character->reach : 0;
        float height = figure_height(figure);
        vec3s centre = glms_vec3_muladds(GLMS_YUP, height / 2, figure->position);
        guint passes = thr_shadows_reached(shadows, centre, radius) |
                       (thr_frustum_sees(frustum, centre, radius) ? SEEN : 0);
        if (!passes)
            continue;
        float distance = frustum->orthographic ? 1 : glms_vec3_distance(centre, frustum->eye);
        float pixels = height * pixels_per_metre / MAX(distance, 0.1f);
        /* In a draft, a shadow alone is worth no detail. */
        if (!(passes & SEEN) && view->quality == THR_QUALITY_DRAFT)
            pixels = 0;
        *entry_at(figures, count++) = (Entry){.figure = figure, .passes = passes, .pixels = pixels};
    }
    g_array_set_size(figures->entries, count);
}

/* The height in pixels from which figures can be skinned within the budget. */
static float min_skinned_pixels(const ThrFigures *figures, const Budget *budget)
{
    guint count = figures->entries->len;
    /* Splats take time too: the more there are, the fewer bodies. */
    guint max_skinned = budget->max_skinned - MIN(count / 5, budget->max_skinned * 4 / 5);
    float min_pixels = budget->splat_pixels;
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
    for (guint i = 0; i < figures->pieces->len; i++) {
        Piece *piece = piece_at(figures, i);
        const ThrDrawableMesh *mesh = piece->mesh;
        /* The coarsest level that has half of the triangles that its size calls for. */
        float wanted = piece->entry->pixels * triangles_per_pixel / 2;
        piece->level = &mesh->levels[mesh->level_count - 1];
        while (piece->level > mesh->levels && (float)piece->level->triangle_count < wanted)
            piece->level--;
        total += piece->level->triangle_count;
    }
    return total;
}

/* Within a run the nearest come first, so that the depth test saves shading the others. */
static int compare_pieces(const void *one, const void *other)
{
    const Piece *first = one;
    const Piece *second = other;
    if (first->level != second->level)
        return first->level->vertex_array < second->level->vertex_array ? -1 : 1;
    const Entry *a = first->entry;
    const Entry *b = second->entry;
    if (a->pixels != b->pixels)
        return a->pixels > b->pixels ? -1 : 1;
    return (a->figure > b->figure) - (a->figure < b->figure);
}

static void list_pieces(ThrFigures *figures)
{
    g_array_set_size(figures->pieces, 0);
    for (guint i = 0; i < figures->skinned_count; i++) {
        const ThrFigure *figure = entry_at(figures, i)->figure;
        const ThrActor actor = {.mesh = figure->mesh, .outfit = figure->outfit};
        for (guint j = 0; j < thr_actor_mesh_count(&actor); j++) {
            Piece piece = {entry_at(figures, i),
                           &figure->character->meshes[thr_actor_mesh(&actor, j)]};
            g_array_append_val(figures->pieces, piece);
        }
    }
}

static void choose_detail(ThrFigures *figures)
{
    const Budget *budget = &budgets[figures->view->quality];
    float min_pixels = min_skinned_pixels(figures, budget);
    figures->skinned_count = 0;
    for (guint i = 0; i < figures->entries->len; i++) {
        Entry entry = *entry_at(figures, i);
        if (entry.pixels >= min_pixels) {
            entry.is_skinned = TRUE;
            *entry_at(figures, i) = *entry_at(figures, figures->skinned_count);
            *entry_at(figures, figures->skinned_count++) = entry;
        }
    }
    list_pieces(figures);
    float density = budget->triangles_per_pixel;
    while (choose_levels(figures, density) > budget->max_triangles && density > 0.5f)
        density *= 0.8f;
    g_array_sort(figures->pieces, compare_pieces);
}

/* Writes for each joint the top three rows of the matrix that moves its vertices into place. */
static void write_joints(const ThrFigure *figure, const ThrTransform *joints, vec4s *texels)
{
    const ThrDrawable *character = figure->character;
    for (guint j = 0; j < character->joint_count; j++) {
        ThrTransform from_rest = character->from_rest[j];
        from_rest.translation = glms_vec3_scale(from_rest.translation, figure->size);
        mat4s matrix = thr_transform_matrix(thr_transform_mul(joints[j], from_rest));
        matrix = glms_mat4_transpose(glms_scale_uni(matrix, figure->size));
        memcpy(texels + j * TEXELS_PER_JOINT, &matrix, TEXELS_PER_JOINT * sizeof *texels);
    }
}

static void place_joints(const ThrDrawable *character, ThrTransform root, ThrTransform *joints)
{
    for (guint j = 0; j < character->joint_count; j++) {
        int parent = character->parents[j];
        joints[j] = thr_transform_mul(parent < 0 ? root : joints[parent], joints[j]);
    }
}

/* Poses it in the space of `root`, at size 1. `joints` is room for that. */
static const ThrTransform *pose_far(const ThrView *view, const Entry *entry, ThrTransform *root,
                                    ThrTransform *joints)
{
    const ThrFigure *figure = entry->figure;
    if (view->rough_pose && entry->pixels < budgets[view->quality].rough_pixels) {
        const ThrTransform *rough = view->rough_pose(figure, joints, view->pose_data);
        *root = (ThrTransform){thr_yaw_rotation(figure->yaw), figure->position};
        if (rough)
            return rough;
    }
    view->pose(figure, root, joints, view->pose_data);
    for (guint j = 0; j < figure->character->joint_count; j++)
        joints[j].translation = glms_vec3_scale(joints[j].translation, 1 / figure->size);
    place_joints(figure->character, THR_TRANSFORM_IDENTITY, joints);
    return joints;
}

static void splat_shadows(const ThrFigures *figures, const Entry *entry, mat4s place,
                          const ThrSplat *splats, guint count)
{
    for (int i = 0; i < THR_MAX_CASCADES; i++) {
        if (entry->passes >> i & 1)
            thr_splat_layer_add(figures->layers[i], place, entry->figure->size, splats, count);
    }
}

/* Not posed: a post between the heights of sitting and standing. */
static void splat_unseen(const ThrFigures *figures, const Entry *entry)
{
    const ThrFigure *figure = entry->figure;
    float height = figure->character->bounds.high.y;
    ThrSplat post = {.ends = {{{0, 0.1f * height, 0, 1}}, {{0, 0.8f * height, 0, 1}}},
                     .radius = 0.09f * height};
    splat_shadows(figures, entry,
                  glms_scale_uni(glms_translate_make(figure->position), figure->size), &post, 1);
}

static void splat(const ThrFigures *figures, const Entry *entry, ThrTransform *joints,
                  GArray *splats)
{
    const ThrFigure *figure = entry->figure;
    ThrQuality quality = figures->view->quality;
    if (quality == THR_QUALITY_DRAFT && !(entry->passes & SEEN)) {
        splat_unseen(figures, entry);
        return;
    }
    ThrTransform root;
    thr_capsules_pose(figure, entry->pixels < budgets[quality].few_pixels,
                      pose_far(figures->view, entry, &root, joints), splats);
    mat4s place = glms_scale_uni(thr_transform_matrix(root), figure->size);
    if (entry->passes & SEEN)
        thr_splat_layer_add(figures->layers[THR_MAX_CASCADES], place, figure->size,
                            (ThrSplat *)splats->data, splats->len);
    if (quality == THR_QUALITY_DRAFT)
        thr_capsules_merge(splats);
    splat_shadows(figures, entry, place, (ThrSplat *)splats->data, splats->len);
}

static void pose_job(guint job, gpointer data)
{
    ThrFigures *figures = data;
    const ThrView *view = figures->view;
    g_autoptr(GArray) pose = g_array_new(FALSE, FALSE, sizeof(ThrTransform));
    g_autoptr(GArray) splats = g_array_new(FALSE, FALSE, sizeof(ThrSplat));
    guint end = MIN((job + 1) * FIGURES_PER_JOB, figures->entries->len);
    for (guint i = job * FIGURES_PER_JOB; i < end; i++) {
        const Entry *entry = entry_at(figures, i);
        const ThrDrawable *character = entry->figure->character;
        ThrTransform *joints = (ThrTransform *)g_array_set_size(pose, character->joint_count)->data;
        if (!entry->is_skinned) {
            splat(figures, entry, joints, splats);
            continue;
        }
        ThrTransform root;
        view->pose(entry->figure, &root, joints, view->pose_data);
        place_joints(character, root, joints);
        write_joints(entry->figure, joints,
                     &g_array_index(figures->joints, vec4s, entry->first_texel));
    }
}

static void begin_layers(ThrFigures *figures, const ThrFrustum *frustum, const ThrShadows *shadows,
                         gboolean smooth)
{
    for (int i = 0; i < shadows->cascade_count; i++) {
        ThrFrustum sun = thr_shadows_frustum(shadows, i);
        thr_splat_layer_begin(figures->layers[i], &sun, shadows->size, shadows->size, FALSE);
    }
    thr_splat_layer_begin(figures->layers[THR_MAX_CASCADES], frustum, figures->view->width,
                          figures->view->height, smooth);
}

static void pose(ThrFigures *figures)
{
    guint texels = 0;
    for (guint i = 0; i < figures->skinned_count; i++) {
        entry_at(figures, i)->first_texel = texels;
        texels += entry_at(figures, i)->figure->character->joint_count * TEXELS_PER_JOINT;
    }
    g_array_set_size(figures->joints, texels);
    thr_parallel_for((figures->entries->len + FIGURES_PER_JOB - 1) / FIGURES_PER_JOB, pose_job,
                     figures);
    thr_texels_fill(&figures->joint_texels, figures->joints->data, texels);
}

ThrDrawStats thr_figures_prepare(ThrFigures *figures, const ThrView *view,
                                 const ThrFrustum *frustum, const ThrShadows *shadows,
                                 gboolean smooth)
{
    figures->view = view;
    cull(figures, frustum, shadows);
    choose_detail(figures);
    begin_layers(figures, frustum, shadows, smooth);
    pose(figures);

    ThrDrawStats drawn = {0};
    for (guint i = 0; i < figures->entries->len; i++) {
        const Entry *entry = entry_at(figures, i);
        if (entry->passes & SEEN) {
            drawn.skinned += entry->is_skinned;
            drawn.splatted += !entry->is_skinned;
        }
    }
    for (guint i = 0; i < figures->pieces->len; i++) {
        const Piece *piece = piece_at(figures, i);
        drawn.triangles += piece->entry->passes & SEEN ? piece->level->triangle_count : 0;
    }
    return drawn;
}

/* Draws the instances that have been gathered, which all have the level of `piece`. */
static void draw_run(ThrFigures *figures, const Piece *piece, ThrPrograms *programs, guint features)
{
    const ThrDrawableMesh *mesh = piece->mesh;
    const ThrLodLevel *level = piece->level;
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
    thr_drawable_draw(piece->entry->figure->character, level, programs,
                      features | THR_SHADER_SKINNED, figures->instances->len, -INFINITY);
    g_array_set_size(figures->instances, 0);
}

static void draw_skinned(ThrFigures *figures, ThrPrograms *programs, guint features, guint pass)
{
    thr_texels_bind(&figures->joint_texels, THR_UNIT_RECORDS);
    const Piece *run = NULL;
    for (guint i = 0; i < figures->pieces->len; i++) {
        const Piece *piece = piece_at(figures, i);
        const Entry *entry = piece->entry;
        if (!(entry->passes & pass))
            continue;
        if (run && run->level != piece->level)
            draw_run(figures, run, programs, features);
        run = piece;
        const ThrFigure *figure = entry->figure;
        Instance instance = {(gint32)entry->first_texel,
                             (gint32)(figure->palette * figure->character->material_count)};
        memcpy(instance.tint, figure->tint, sizeof instance.tint);
        g_array_append_val(figures->instances, instance);
    }
    if (run)
        draw_run(figures, run, programs, features);
}

void thr_figures_draw_near(ThrFigures *figures, ThrPrograms *programs, guint features)
{
    draw_skinned(figures, programs, features, SEEN);
}

void thr_figures_draw_far(ThrFigures *figures, ThrPrograms *programs, guint features)
{
    thr_splat_layer_draw(figures->layers[THR_MAX_CASCADES], programs, features);
}

void thr_figures_draw_shadows(ThrFigures *figures, ThrPrograms *programs, const ThrShadows *shadows,
                              int cascade)
{
    thr_splat_layer_write_depths(figures->layers[cascade], shadows->texture, cascade);
    draw_skinned(figures, programs, THR_SHADER_DEPTH_ONLY, 1u << cascade);
}

/* The shader builds each square from gl_VertexID: software OpenGL takes longer to start an instance
 * than to draw one as small as these. */
void thr_figures_draw_contacts(ThrFigures *figures, ThrPrograms *programs)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(vec4s));
    for (guint i = 0; i < figures->skinned_count; i++) {
        const Entry *entry = entry_at(figures, i);
        vec4s place = glms_vec4(entry->figure->position, figure_height(entry->figure));
        if ((entry->passes & SEEN) && entry->pixels >= CONTACT_MIN_PIXELS)
            g_array_append_val(places, place);
    }
    if (places->len == 0 || !thr_programs_use(programs, THR_PROGRAM_CONTACT, 0))
        return;
    thr_texels_fill(&figures->contact_texels, places->data, places->len);
    thr_texels_bind(&figures->contact_texels, THR_UNIT_RECORDS);
    glBindVertexArray(figures->empty_array);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_SRC_COLOR);
    glDepthMask(GL_FALSE);
    glDrawArrays(GL_TRIANGLES, 0, 6 * (GLsizei)places->len);
    glDepthMask(GL_TRUE);
    glDisable(GL_BLEND);
}
