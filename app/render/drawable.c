#include "app/render/drawable.h"

#include "app/render/capsules.h"
#include "base/error.h"
#include "motion/export/simplify.h"

#define MAX_TEXTURE_SIZE 2048 /* texels */

/* The targets of the reduced levels of detail: those that keep the textures, which only a heavy
 * mesh gets, and the coarse ones. Chosen by eye. */
#define HEAVY_TRIANGLES 16000
static const guint textured_triangles[] = {20000, 8000, 3500};
static const guint coarse_triangles[] = {1200, 450, 190, 90};
G_STATIC_ASSERT(THR_MAX_LEVELS ==
                1 + G_N_ELEMENTS(textured_triangles) + G_N_ELEMENTS(coarse_triangles));

static GdkPixbuf *decode_picture(const ThrMaterial *material, ThrReport *report)
{
    if (!material->texture)
        return NULL;
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(material->texture);
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkPixbuf) picture = gdk_pixbuf_new_from_stream(stream, NULL, &error);
    if (!picture) {
        thr_report_add(report, THR_WARNING, NULL,
                       _("The texture of the material \"%s\" cannot be drawn (%s). Save it again "
                         "as PNG or JPEG."),
                       material->name, error->message);
        return NULL;
    }
    int width = gdk_pixbuf_get_width(picture);
    int height = gdk_pixbuf_get_height(picture);
    if (MAX(width, height) > MAX_TEXTURE_SIZE) {
        g_autoptr(GdkPixbuf) large = g_steal_pointer(&picture);
        picture = gdk_pixbuf_scale_simple(large, MIN(width, MAX_TEXTURE_SIZE),
                                          MIN(height, MAX_TEXTURE_SIZE), GDK_INTERP_BILINEAR);
    }
    return picture ? gdk_pixbuf_add_alpha(picture, FALSE, 0, 0, 0) : NULL;
}

static void describe_attribute(GLuint location, int count, GLenum type, gsize offset)
{
    const void *start = GSIZE_TO_POINTER(offset);
    glEnableVertexAttribArray(location);
    if (type == GL_FLOAT)
        glVertexAttribPointer(location, count, type, GL_FALSE, sizeof(ThrDrawVertex), start);
    else
        glVertexAttribIPointer(location, count, type, sizeof(ThrDrawVertex), start);
}

static void add_level(ThrDrawableMesh *mesh, const ThrLodMesh *lod)
{
    ThrLodLevel *level = &mesh->levels[mesh->level_count++];
    level->batches = g_array_ref(lod->batches);
    level->triangle_count = lod->indices->len / 3;
    glGenVertexArrays(1, &level->vertex_array);
    glBindVertexArray(level->vertex_array);
    glGenBuffers(G_N_ELEMENTS(level->buffers), level->buffers);
    glBindBuffer(GL_ARRAY_BUFFER, level->buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(lod->vertices->len * sizeof(ThrDrawVertex)),
                 lod->vertices->data, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, level->buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(lod->indices->len * sizeof(guint32)),
                 lod->indices->data, GL_STATIC_DRAW);
    describe_attribute(THR_ATTRIBUTE_POSITION, 3, GL_FLOAT, offsetof(ThrVertex, position));
    describe_attribute(THR_ATTRIBUTE_NORMAL, 3, GL_FLOAT, offsetof(ThrVertex, normal));
    describe_attribute(THR_ATTRIBUTE_UV, 2, GL_FLOAT, offsetof(ThrVertex, uv));
    describe_attribute(THR_ATTRIBUTE_JOINTS, 4, GL_UNSIGNED_SHORT, offsetof(ThrVertex, joints));
    describe_attribute(THR_ATTRIBUTE_WEIGHTS, 4, GL_FLOAT, offsetof(ThrVertex, weights));
    describe_attribute(THR_ATTRIBUTE_SHADE, 4, GL_FLOAT, offsetof(ThrDrawVertex, shade));
    describe_attribute(THR_ATTRIBUTE_MATERIAL, 1, GL_INT, offsetof(ThrDrawVertex, material));
    glBindVertexArray(0);
}

static gboolean is_worth_adding(const ThrDrawableMesh *loaded, guint triangles)
{
    return triangles * 3 / 2 <= loaded->levels[loaded->level_count - 1].triangle_count;
}

static void load_mesh(ThrDrawableMesh *loaded, const ThrModel *model, const ThrMesh *mesh,
                      GdkPixbuf *const *pictures)
{
    g_auto(ThrLodMesh) whole = thr_lod_whole(model, mesh, pictures);
    add_level(loaded, &whole);
    if (model->skeleton.joint_count == 0)
        return;
    gboolean is_heavy = mesh->index_count / 3 > HEAVY_TRIANGLES;
    for (guint i = 0; is_heavy && i < G_N_ELEMENTS(textured_triangles); i++) {
        if (!is_worth_adding(loaded, textured_triangles[i]))
            continue;
        ThrMesh lighter = thr_mesh_simplify(model, mesh, textured_triangles[i]);
        g_auto(ThrLodMesh) level = thr_lod_whole(model, &lighter, pictures);
        thr_mesh_clear(&lighter);
        add_level(loaded, &level);
    }
    g_auto(ThrLodMesh) welded = thr_lod_welded(model, mesh, pictures);
    for (int few = 0; few < 2; few++)
        loaded->capsules[few] = thr_capsules_fit(model, &welded, few);
    for (guint i = 0; i < G_N_ELEMENTS(coarse_triangles); i++) {
        if (!is_worth_adding(loaded, coarse_triangles[i]))
            continue;
        g_auto(ThrLodMesh) reduced = thr_lod_reduce(&welded, &model->skeleton, coarse_triangles[i]);
        add_level(loaded, &reduced);
        loaded->levels[loaded->level_count - 1].is_coarse = TRUE;
    }
}

static GLuint load_texture(const ThrMaterial *material, const GdkPixbuf *picture)
{
    static const GLint wraps[] = {[THR_WRAP_REPEAT] = GL_REPEAT,
                                  [THR_WRAP_CLAMP] = GL_CLAMP_TO_EDGE,
                                  [THR_WRAP_MIRROR] = GL_MIRRORED_REPEAT};
    GLuint texture = thr_texture_new(picture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[material->wrap[0]]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[material->wrap[1]]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                    material->pixelated ? GL_NEAREST : GL_LINEAR);
    return texture;
}

/* A palette's colours have the roughness where the alpha was. */
static void load_palettes(ThrDrawable *drawable, const ThrModel *model)
{
    guint count = MAX(model->palette_count, 1) * model->material_count;
    vec4s *colours = drawable->colours = g_new(vec4s, 2 * count);
    for (guint i = 0; i < count; i++) {
        guint material = i % model->material_count;
        colours[i] = thr_model_colour(model, i / model->material_count, material);
        colours[i].w = model->materials[material].roughness;
        ThrRecolour change = thr_model_recolour(model, i / model->material_count, material);
        colours[count + i] = (vec4s){{change.hue, change.saturation, change.brightness}};
    }
    drawable->recolours = model->recolours ? colours + count : NULL;
    thr_texels_fill(&drawable->palettes, colours, model->recolours ? 2 * count : count);
}

static void load_skeleton(ThrDrawable *drawable, const ThrSkeleton *skeleton)
{
    drawable->joint_count = skeleton->joint_count;
    drawable->parents = g_new(int, skeleton->joint_count);
    drawable->from_rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, drawable->from_rest);
    for (guint j = 0; j < skeleton->joint_count; j++) {
        drawable->parents[j] = skeleton->joints[j].parent;
        drawable->from_rest[j] = thr_transform_invert(drawable->from_rest[j]);
    }
}

/* The regions of an atlas are materials with one texture. */
static guint first_with_texture(const ThrModel *model, guint material)
{
    const ThrMaterial *own = &model->materials[material];
    const ThrMaterial *other = model->materials;
    while (other->texture != own->texture || other->pixelated != own->pixelated ||
           memcmp(other->wrap, own->wrap, sizeof own->wrap) != 0)
        other++;
    return (guint)(other - model->materials);
}

ThrDrawable *thr_drawable_new(const ThrModel *model, ThrReport *report)
{
    ThrDrawable *drawable = g_new0(ThrDrawable, 1);
    static gint made;
    drawable->serial = (guint)g_atomic_int_add(&made, 1) + 1;
    drawable->material_count = model->material_count;
    drawable->textures = g_new0(GLuint, model->material_count);
    g_autofree GdkPixbuf **pictures = g_new(GdkPixbuf *, model->material_count);
    for (guint i = 0; i < model->material_count; i++) {
        guint first = first_with_texture(model, i);
        pictures[i] = first < i ? pictures[first] : decode_picture(&model->materials[i], report);
        if (pictures[i] && first < i)
            g_object_ref(pictures[i]);
        if (pictures[i])
            drawable->textures[i] = first < i ? drawable->textures[first]
                                              : load_texture(&model->materials[i], pictures[i]);
    }
    drawable->mesh_count = model->mesh_count;
    drawable->meshes = g_new0(ThrDrawableMesh, model->mesh_count);
    drawable->bounds = THR_BOX_EMPTY;
    for (guint i = 0; i < model->mesh_count; i++) {
        const ThrMesh *mesh = &model->meshes[i];
        load_mesh(&drawable->meshes[i], model, mesh, pictures);
        drawable->meshes[i].bounds = THR_BOX_EMPTY;
        for (guint v = 0; v < mesh->vertex_count; v++) {
            thr_box_add(&drawable->meshes[i].bounds, mesh->vertices[v].position);
            if (i == 0 || (model->skeleton.joint_count > 0 && i < thr_model_body_count(model)))
                thr_box_add(&drawable->bounds, mesh->vertices[v].position);
        }
        const ThrBox *box = &drawable->meshes[i].bounds;
        if (i >= thr_model_body_count(model))
            drawable->reach = fmaxf(drawable->reach, glms_vec3_distance(box->low, box->high));
    }
    drawable->moving_parts = model->moving_parts ? g_array_ref(model->moving_parts) : NULL;
    if (drawable->bounds.low.x > drawable->bounds.high.x)
        drawable->bounds = (ThrBox){0};
    for (guint i = 0; i < model->material_count; i++)
        g_clear_object(&pictures[i]);
    load_palettes(drawable, model);
    load_skeleton(drawable, &model->skeleton);
    return drawable;
}

void thr_drawable_free(ThrDrawable *drawable)
{
    if (!drawable)
        return;
    for (guint i = 0; i < drawable->mesh_count; i++) {
        ThrDrawableMesh *mesh = &drawable->meshes[i];
        for (ThrLodLevel *level = mesh->levels; level < mesh->levels + mesh->level_count; level++) {
            glDeleteVertexArrays(1, &level->vertex_array);
            glDeleteBuffers(G_N_ELEMENTS(level->buffers), level->buffers);
            g_array_unref(level->batches);
        }
        for (int few = 0; few < 2; few++)
            g_clear_pointer(&mesh->capsules[few], g_array_unref);
    }
    glDeleteTextures((GLsizei)drawable->material_count, drawable->textures);
    thr_texels_clear(&drawable->palettes);
    g_clear_pointer(&drawable->moving_parts, g_array_unref);
    g_free(drawable->colours);
    g_free(drawable->meshes);
    g_free(drawable->textures);
    g_free(drawable->parents);
    g_free(drawable->from_rest);
    g_free(drawable);
}

/* Alpha chooses the share of a pixel's samples that are drawn, so nothing needs sorting. The
 * picture's own alpha stays 1. */
static void set_translucency(gboolean on)
{
    (on ? glEnable : glDisable)(GL_SAMPLE_ALPHA_TO_COVERAGE);
    (on ? glEnable : glDisable)(GL_SAMPLE_ALPHA_TO_ONE);
}

void thr_drawable_draw(const ThrDrawable *drawable, const ThrLodLevel *level, ThrPrograms *programs,
                       guint features, guint count, float above)
{
    thr_texels_bind(&drawable->palettes, THR_UNIT_PALETTES);
    if (drawable->recolours && !(features & THR_SHADER_DEPTH_ONLY))
        features |= THR_SHADER_RECOLOURED;
    for (guint i = 0; i < level->batches->len; i++) {
        const ThrBatch *batch = &g_array_index(level->batches, ThrBatch, i);
        guint own =
            (batch->cut_out ? THR_SHADER_CUT_OUT : 0) | (batch->blended ? THR_SHADER_BLENDED : 0);
        if (batch->texture >= 0 && (batch->cut_out || !(features & THR_SHADER_DEPTH_ONLY))) {
            own |= THR_SHADER_TEXTURED;
            glBindTexture(GL_TEXTURE_2D, drawable->textures[batch->texture]);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                            features & THR_SHADER_FINE ? GL_LINEAR_MIPMAP_LINEAR
                                                       : GL_LINEAR_MIPMAP_NEAREST);
        }
        if (batch->top < above || !thr_programs_use(programs, THR_PROGRAM_SURFACE, features | own))
            continue;
        /* Sets come with faces that are turned inside out or mirrored, so none is culled. */
        if (batch->double_sided || drawable->joint_count == 0)
            glDisable(GL_CULL_FACE);
        else
            glEnable(GL_CULL_FACE);
        gboolean is_translucent =
            batch->blended && (features & THR_SHADER_FINE) && !(features & THR_SHADER_DEPTH_ONLY);
        if (is_translucent)
            set_translucency(TRUE);
        glDrawElementsInstanced(GL_TRIANGLES, (GLsizei)batch->index_count, GL_UNSIGNED_INT,
                                GSIZE_TO_POINTER(batch->first_index * sizeof(guint32)),
                                (GLsizei)count);
        if (is_translucent)
            set_translucency(FALSE);
    }
    glDisable(GL_CULL_FACE);
}
