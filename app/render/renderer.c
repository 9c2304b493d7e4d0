#include "app/render/renderer.h"

#include "app/render/figures.h"
#include "app/render/set-shadow.h"
#include "base/error.h"

/* The bounds of a crowd are rounded out to this many metres, so that shadows do not shimmer. */
#define BOUNDS_STEP 4.0f
/* Metres above the set's lowest point. Anything lower is ground, and casts no shadow. */
#define MIN_CASTER_HEIGHT 0.2f
/* Chosen by eye: the haze's distance is a base in metres plus a multiple of the camera's. */
#define HAZE_BASE 250
#define HAZE_FACTOR 9
/* Shadow maps' sizes in texels. The large one is for fine pictures above SMALL_PICTURE pixels. */
#define SMALL_SHADOW_MAP 1024
#define LARGE_SHADOW_MAP 3072
#define SMALL_PICTURE 640
/* Triangles from which software OpenGL copies a shadow map sooner than it draws one. */
#define HEAVY_SET 15000

struct ThrRenderer {
    ThrPrograms programs;
    ThrShadows shadows;
    ThrFigures *figures;
    ThrSetPieces *set;
    ThrSetShadow *set_shadow;
    ThrFrustum frustum;
    GLuint block_buffer;
    GLuint empty_array;
};

ThrRenderer *thr_renderer_new(void)
{
    ThrRenderer *renderer = g_new0(ThrRenderer, 1);
    renderer->figures = thr_figures_new();
    renderer->set = thr_set_pieces_new();
    renderer->set_shadow = thr_set_shadow_new();
    glGenBuffers(1, &renderer->block_buffer);
    glGenVertexArrays(1, &renderer->empty_array);
    return renderer;
}

void thr_renderer_free(ThrRenderer *renderer)
{
    if (!renderer)
        return;
    thr_programs_clear(&renderer->programs);
    thr_shadows_clear(&renderer->shadows);
    thr_figures_free(renderer->figures);
    thr_set_pieces_free(renderer->set);
    thr_set_shadow_free(renderer->set_shadow);
    glDeleteBuffers(1, &renderer->block_buffer);
    glDeleteVertexArrays(1, &renderer->empty_array);
    g_free(renderer);
}

const ThrFrustum *thr_renderer_frustum(const ThrRenderer *renderer)
{
    return &renderer->frustum;
}

/* An afternoon sun: in the south-west of the plan, 42 degrees up. */
vec3s thr_sun_direction(void)
{
    return glms_vec3_normalize(thr_from_scene(-0.64f, -0.38f, 0.67f));
}

static float floor_height(const ThrView *view)
{
    return view->set ? view->set->bounds.low.y : 0;
}

static ThrBox content_bounds(const ThrView *view)
{
    ThrBox crowd = THR_BOX_EMPTY;
    for (guint i = 0; i < view->figure_count; i++) {
        const ThrFigure *figure = &view->figures[i];
        float height = figure->character->bounds.high.y * figure->size;
        thr_box_add(&crowd, glms_vec3_add(figure->position, (vec3s){{-height, 0, -height}}));
        thr_box_add(&crowd, glms_vec3_add(figure->position, (vec3s){{height, height, height}}));
    }
    if (view->figure_count == 0)
        crowd.low = crowd.high = view->set ? view->set->bounds.low : GLMS_VEC3_ZERO;
    for (int axis = 0; axis < 3; axis++) {
        crowd.low.raw[axis] = BOUNDS_STEP * floorf(crowd.low.raw[axis] / BOUNDS_STEP);
        crowd.high.raw[axis] = BOUNDS_STEP * (floorf(crowd.high.raw[axis] / BOUNDS_STEP) + 1);
    }
    crowd.low.y = floor_height(view) - 0.01f;
    if (view->set) {
        thr_box_add(&crowd, glms_vec3_subs(view->set->bounds.low, 0.01f));
        thr_box_add(&crowd, view->set->bounds.high);
    }
    return crowd;
}

static void use_block(const ThrRenderer *renderer, const ThrPassBlock *block)
{
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, renderer->block_buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof *block, block, GL_STREAM_DRAW);
}

static guint set_features(const ThrView *view)
{
    return view->camera.is_cut ? THR_SHADER_SECTIONED : 0;
}

static ThrPassBlock frustum_block(const ThrFrustum *frustum)
{
    return (ThrPassBlock){
        .to_clip = frustum->to_clip,
        .eye = glms_vec4(frustum->eye, frustum->orthographic ? 0 : 1),
        .right = glms_vec4(frustum->right, frustum->half.x),
        .up = glms_vec4(frustum->up, frustum->half.y),
        .forward = glms_vec4(frustum->forward, 0),
    };
}

static void draw_set_shadow(ThrRenderer *renderer, const ThrView *view, const ThrFrustum *sun)
{
    guint features = THR_SHADER_DEPTH_ONLY | set_features(view);
    float above = floor_height(view) + MIN_CASTER_HEIGHT;
    gboolean keeps = view->quality == THR_QUALITY_DRAFT && view->set &&
                     view->set->meshes[0].levels[0].triangle_count > HEAVY_SET;
    if (keeps) {
        ThrSetShadowKey key = {.to_clip = sun->to_clip,
                               .set_serial = view->set->serial,
                               .size = renderer->shadows.size,
                               .cut = thr_camera_cut(&view->camera),
                               .above = above};
        thr_set_shadow_draw(renderer->set_shadow, &key, renderer->set, &renderer->programs,
                            features);
    }
    thr_set_pieces_draw(renderer->set, keeps ? THR_SET_MOVING : THR_SET_WHOLE, &renderer->programs,
                        features, above);
}

static void draw_shadows(ThrRenderer *renderer, const ThrView *view)
{
    for (int i = 0; i < renderer->shadows.cascade_count; i++) {
        thr_shadows_begin(&renderer->shadows, i);
        ThrFrustum frustum = thr_shadows_frustum(&renderer->shadows, i);
        ThrPassBlock block = frustum_block(&frustum);
        block.air.z = view->camera.cut;
        use_block(renderer, &block);
        thr_figures_draw_shadows(renderer->figures, &renderer->programs, &renderer->shadows, i);
        draw_set_shadow(renderer, view, &frustum);
    }
}

static ThrPassBlock camera_block(const ThrRenderer *renderer, const ThrView *view)
{
    const ThrFrustum *frustum = &renderer->frustum;
    /* The haze thins as the camera draws back, so that a set of any size has the same look. */
    float distance = glms_vec3_distance(view->camera.at, view->camera.look_at);
    float haze = frustum->orthographic ? 0 : 1 / (HAZE_BASE + HAZE_FACTOR * distance);
    ThrPassBlock block = frustum_block(frustum);
    block.sun = glms_vec4(thr_sun_direction(), 0);
    block.air = (vec4s){{haze, floor_height(view), view->camera.cut, 0}};
    thr_shadows_use(&renderer->shadows, &block);
    return block;
}

static gboolean sees_sky(const ThrFrustum *frustum)
{
    return frustum->forward.y + (frustum->orthographic ? 0 : frustum->up.y * frustum->half.y) >= 0;
}

/* From near to far, to reduce overdraw. */
static void draw_picture(ThrRenderer *renderer, const ThrView *view, gboolean smooth)
{
    guint features = view->quality == THR_QUALITY_FINE ? THR_SHADER_FINE : 0;
    ThrPassBlock block = camera_block(renderer, view);
    use_block(renderer, &block);
    glViewport(0, 0, view->width, view->height);
    glClear(GL_DEPTH_BUFFER_BIT);

    thr_figures_draw_near(renderer->figures, &renderer->programs, features);
    if (!smooth)
        thr_figures_draw_far(renderer->figures, &renderer->programs, features);
    thr_set_pieces_draw(renderer->set, THR_SET_WHOLE, &renderer->programs,
                        features | set_features(view), -INFINITY);
    glBindVertexArray(renderer->empty_array);
    if (view->quality == THR_QUALITY_DRAFT &&
        thr_programs_use(&renderer->programs, THR_PROGRAM_LAND, features))
        glDrawArrays(GL_TRIANGLES, 0, 6);
    if ((view->quality == THR_QUALITY_FINE || sees_sky(&renderer->frustum)) &&
        thr_programs_use(&renderer->programs, THR_PROGRAM_SKY, features))
        glDrawArrays(GL_TRIANGLES, 0, 3);
    if (view->quality == THR_QUALITY_FINE)
        thr_figures_draw_contacts(renderer->figures, &renderer->programs);
    if (smooth)
        thr_figures_draw_far(renderer->figures, &renderer->programs, features);
    glBindVertexArray(0);
}

static gboolean check(const ThrRenderer *renderer, GError **error)
{
    GLenum code = glGetError();
    if (renderer->programs.error) {
        g_propagate_error(error, g_error_copy(renderer->programs.error));
        return FALSE;
    }
    if (code != GL_NO_ERROR) {
        return thr_fail(error, THR_ERROR_DEVICE,
                        _("The graphics driver could not draw the picture (OpenGL error 0x%04x). "
                          "Try a smaller one, or set LIBGL_ALWAYS_SOFTWARE=1."),
                        code);
    }
    return TRUE;
}

gboolean thr_renderer_draw(ThrRenderer *renderer, const ThrView *view, ThrDrawStats *drawn,
                           GError **error)
{
    GLint framebuffer;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    GLint samples;
    glGetIntegerv(GL_SAMPLES, &samples);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glDepthMask(GL_TRUE);
    glDisable(GL_BLEND);

    ThrBox content = content_bounds(view);
    thr_set_pieces_place(renderer->set, view->set, view->seconds, &content);
    renderer->frustum =
        thr_frustum_new(&view->camera, (float)view->width / (float)view->height, content);
    if (view->quality == THR_QUALITY_FINE)
        thr_shadows_reserve(&renderer->shadows,
                            MAX(view->width, view->height) > SMALL_PICTURE ? LARGE_SHADOW_MAP
                                                                           : SMALL_SHADOW_MAP,
                            THR_MAX_CASCADES);
    else
        thr_shadows_reserve(&renderer->shadows, SMALL_SHADOW_MAP, 1);
    thr_shadows_fit(&renderer->shadows, &renderer->frustum, thr_sun_direction(), content);
    ThrDrawStats counts = thr_figures_prepare(renderer->figures, view, &renderer->frustum,
                                              &renderer->shadows, samples > 1);

    draw_shadows(renderer, view);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    draw_picture(renderer, view, samples > 1);
    if (drawn)
        *drawn = counts;
    return check(renderer, error);
}
