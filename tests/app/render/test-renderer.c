/* Draws a sign of two panels, each on a joint of its own, and looks at the pixels. */
#include "app/render/canvas.h"
#include "app/render/renderer.h"
#include "base/error.h"
#include "base/os/gl-context.h"
#include "motion/mannequin/mannequin.h"
#include "motion/set/set.h"
#include "tests/support/harness.h"

#define SIDE 160

typedef struct {
    ThrGlContext *context;
    ThrCanvas *canvas;
    ThrRenderer *renderer;
    ThrDrawable *drawable;
    ThrModel *model;
    ThrFigure figure;
    ThrView view;
    float bend; /* of the second joint, about +z */
    gint posed;
    ThrDrawStats drawn;
    GdkPixbuf *picture;
} Studio;

/* A metre wide and two high, facing +z. The upper panel hinges at the middle of their join. */
static ThrModel *sign_model(void)
{
    static const ThrMeshPart parts[] = {{0, 6, 0}, {6, 6, 1}};
    static const guint32 indices[] = {0, 1, 3, 0, 3, 2, 4, 5, 7, 4, 7, 6};
    static const vec4s palettes[] = {
        {{0.6f, 0, 0, 1}}, {{0, 0, 0.6f, 1}}, {{0, 0.6f, 0, 1}}, {{0.6f, 0.6f, 0.6f, 1}}};
    ThrModel *model = g_new(ThrModel, 1);
    *model = (ThrModel){.skeleton = {g_new(ThrJoint, 2), 2},
                        .height = 2,
                        .meshes = g_new(ThrMesh, 1),
                        .mesh_count = 1,
                        .materials = g_new(ThrMaterial, 2),
                        .material_count = 2,
                        .palettes = g_memdup2(palettes, sizeof palettes),
                        .palette_count = 2};
    *model->meshes = (ThrMesh){g_new(ThrVertex, 8),
                               8,
                               g_memdup2(indices, sizeof indices),
                               12,
                               g_memdup2(parts, sizeof parts),
                               2};
    for (int i = 0; i < 2; i++) {
        ThrTransform rest = {GLMS_QUAT_IDENTITY, {{0, i, 0}}};
        model->skeleton.joints[i] = (ThrJoint){g_strdup_printf("Joint%d", i), i - 1, rest};
        model->materials[i] =
            (ThrMaterial){g_strdup("Panel"), .roughness = 1, .double_sided = TRUE};
    }
    for (int i = 0; i < 8; i++) {
        int x = i & 1, y = i >> 1 & 1, panel = i >> 2;
        model->meshes->vertices[i] =
            (ThrVertex){{{x - 0.5f, y + panel, 0}}, GLMS_ZUP, {{x, 1 - y}}, {panel}, {1}};
    }
    return model;
}

static void pose(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints, gpointer data)
{
    Studio *studio = data;
    g_atomic_int_inc(&studio->posed);
    *root = (ThrTransform){GLMS_QUAT_IDENTITY, figure->position};
    for (guint j = 0; j < studio->model->skeleton.joint_count; j++) {
        joints[j] = studio->model->skeleton.joints[j].rest;
        joints[j].translation = glms_vec3_scale(joints[j].translation, figure->size);
    }
    if (studio->bend != 0)
        joints[1].rotation = glms_quatv(studio->bend, GLMS_ZUP);
}

/* Takes `model`. */
static void studio_open(Studio *studio, ThrModel *model, ThrReport *report)
{
    g_autoptr(GError) error = NULL;
    *studio = (Studio){.context = thr_gl_context_new(&error), .model = model};
    REQUIRE_NO_ERROR(error);
    studio->canvas = thr_canvas_new(SIDE, SIDE, TRUE, &error);
    REQUIRE_NO_ERROR(error);
    studio->renderer = thr_renderer_new();
    studio->drawable = thr_drawable_new(model, report);
    studio->figure = (ThrFigure){.character = studio->drawable, .size = 1};
    studio->view = (ThrView){SIDE,
                             SIDE,
                             .camera = {{{0, 3, 6}}, {{0, 1, 0}}, 45},
                             .figures = &studio->figure,
                             .figure_count = 1,
                             .pose = pose,
                             .pose_data = studio};
}

static void studio_close(Studio *studio)
{
    g_clear_object(&studio->picture);
    thr_drawable_free(studio->drawable);
    thr_model_free(studio->model);
    thr_renderer_free(studio->renderer);
    thr_canvas_free(studio->canvas);
    thr_gl_context_free(studio->context);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Studio, studio_close)

static void draw(Studio *studio)
{
    g_autoptr(GError) error = NULL;
    studio->posed = 0;
    thr_canvas_bind(studio->canvas);
    thr_renderer_draw(studio->renderer, &studio->view, &studio->drawn, &error);
    REQUIRE_NO_ERROR(error);
    g_clear_object(&studio->picture);
    studio->picture = thr_canvas_read(studio->canvas);
}

static const guint8 *pixel(const GdkPixbuf *picture, int x, int y)
{
    CU_ASSERT_FATAL(x >= 0 && x < SIDE && y >= 0 && y < SIDE);
    return gdk_pixbuf_read_pixels(picture) + y * gdk_pixbuf_get_rowstride(picture) + x * 3;
}

static const guint8 *pixel_at(const Studio *studio, float x, float y, float z)
{
    vec2s place = thr_frustum_project(thr_renderer_frustum(studio->renderer), (vec3s){{x, y, z}});
    return pixel(studio->picture, (int)((1 + place.x) * SIDE / 2), (int)((1 - place.y) * SIDE / 2));
}

/* 'r', 'g' or 'b' for a strong colour, else '-'. */
static char hue(const guint8 *rgb)
{
    for (int i = 0; i < 3; i++) {
        if (rgb[i] > 2 * MAX(rgb[(i + 1) % 3], rgb[(i + 2) % 3]))
            return "rgb"[i];
    }
    return '-';
}

static void joints_move_their_vertices(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    for (ThrQuality quality = THR_QUALITY_FINE; quality <= THR_QUALITY_DRAFT; quality++) {
        studio.view.quality = quality;
        studio.bend = 0;
        draw(&studio);
        CU_ASSERT(hue(pixel_at(&studio, 0, 0.3f, 0)) == 'r');
        CU_ASSERT(hue(pixel_at(&studio, 0, 1.8f, 0)) == 'b');
        CU_ASSERT(hue(pixel_at(&studio, -0.8f, 1.2f, 0)) == '-');
        studio.bend = THR_TAU / 4;
        draw(&studio);
        CU_ASSERT(hue(pixel_at(&studio, 0, 0.3f, 0)) == 'r');
        CU_ASSERT(hue(pixel_at(&studio, 0, 1.8f, 0)) == '-');
        CU_ASSERT(hue(pixel_at(&studio, -0.8f, 1.2f, 0)) == 'b');
    }
}

static void each_figure_has_its_own_size_palette_and_tint(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    const ThrFigure figures[] = {
        {studio.drawable, .size = 0.5f, .position = {{-1.5f, 0, 0}}},
        {studio.drawable, .size = 1, .palette = 1},
        {studio.drawable, .size = 1, .position = {{1.5f, 0, 0}}, .tint = {0, 0, 255, 255}},
    };
    studio.view.figures = figures;
    studio.view.figure_count = G_N_ELEMENTS(figures);
    draw(&studio);
    CU_ASSERT(hue(pixel_at(&studio, -1.5f, 0.42f, 0)) == 'r');
    CU_ASSERT(hue(pixel_at(&studio, -1.5f, 0.58f, 0)) == 'b');
    CU_ASSERT(hue(pixel_at(&studio, -1.5f, 1.1f, 0)) == '-');
    CU_ASSERT(hue(pixel_at(&studio, -1.85f, 0.3f, 0)) == '-');
    CU_ASSERT(hue(pixel_at(&studio, 0, 0.5f, 0)) == 'g');
    CU_ASSERT(hue(pixel_at(&studio, 1.5f, 0.5f, 0)) == 'b');
}

static void lens_and_width_set_the_field_of_view(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    /* Through 36 mm, 4 m are seen at 4 m. */
    const ThrCamera cameras[] = {{{{0, 0.5f, 4}}, {{0, 0.5f, 0}}, .lens = 36},
                                 {{{0, 0.5f, 40}}, {{0, 0.5f, 0}}, .ortho_width = 4}};
    for (guint i = 0; i < G_N_ELEMENTS(cameras); i++) {
        studio.view.camera = cameras[i];
        draw(&studio);
        int red = 0;
        for (int x = 0; x < SIDE; x++)
            red += hue(pixel(studio.picture, x, SIDE / 2)) == 'r';
        CHECK_NEAR(red, SIDE / 4.0, 1);
    }
}

static void edges_are_antialiased(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    studio.bend = 0.3f;
    studio.view.camera =
        (ThrCamera){.at = {{0, 1.5f, 4}}, .look_at = {{0, 1.5f, 0}}, .ortho_width = 2};
    draw(&studio);
    int sky = pixel(studio.picture, 2, 2)[1];
    int between = 0;
    for (int i = 0; i < SIDE * SIDE / 2; i++) {
        int green = pixel(studio.picture, i % SIDE, i / SIDE)[1];
        between += green > 0.3 * sky && green < 0.85 * sky;
    }
    CHECK_BETWEEN(between, 40, 300);
}

/* Of the ground where the shadow of a point at that height over the origin falls. */
static int brightness_behind(const Studio *studio, float height)
{
    vec3s sun = thr_sun_direction();
    return pixel_at(studio, -sun.x * height / sun.y, 0, -sun.z * height / sun.y)[1];
}

static void figures_and_the_set_cast_shadows(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'walls': [{'points': [[-0.5, 0], [0.5, 0]], 'height': 2}]}");
    g_autoptr(ThrModel) model = thr_set_model(scene, NULL, 0);
    g_autoptr(ThrDrawable) set = thr_drawable_new(model, NULL);
    g_autoptr(ThrModel) bare = thr_set_model(&(ThrScene){0}, NULL, 0);
    g_autoptr(ThrDrawable) ground = thr_drawable_new(bare, NULL);
    studio.view.camera = (ThrCamera){.at = {{0, 12, 0}}, .look_at = {{0, 0, 0}}, .lens = 45};
    for (int i = 0; i < 4; i++) {
        studio.view.quality = i % 2 ? THR_QUALITY_DRAFT : THR_QUALITY_FINE;
        studio.view.set = i < 2 ? ground : set;
        studio.view.figure_count = i < 2;
        draw(&studio);
        int sunny = brightness_behind(&studio, -2);
        CHECK_BETWEEN(brightness_behind(&studio, 1.6f), 0.45 * sunny, 0.8 * sunny);
        CHECK_NEAR(brightness_behind(&studio, 2.6f), sunny, 0.1 * sunny);
    }
}

static void the_sky_is_blue_above_the_horizon(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    studio.view.figure_count = 0;
    studio.view.camera = (ThrCamera){.at = {{0, 2, 5}}, .look_at = {{0, 2, 0}}, .lens = 20};
    draw(&studio);
    const guint8 *sky = pixel(studio.picture, SIDE / 2, 0);
    const guint8 *land = pixel(studio.picture, SIDE / 2, SIDE - 1);
    CHECK_AT_LEAST(sky[2], sky[0] + 50);
    CHECK_AT_MOST(land[2], land[0]);
}

static void textures_are_the_right_way_up_and_cut_holes(void)
{
    static const guint32 quarters[] = {0xff0000ff, 0x00ff00ff, 0x0000ffff, 0xff000000};
    g_autoptr(GdkPixbuf) texture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, 32, 32);
    for (int i = 0; i < 4; i++) {
        g_autoptr(GdkPixbuf) quarter =
            gdk_pixbuf_new_subpixbuf(texture, i % 2 * 16, i / 2 * 16, 16, 16);
        gdk_pixbuf_fill(quarter, quarters[i]);
    }
    char *bytes;
    gsize size;
    CU_ASSERT_FATAL(gdk_pixbuf_save_to_buffer(texture, &bytes, &size, "png", NULL, NULL));
    ThrModel *model = sign_model();
    model->materials[0].texture = g_bytes_new_static("not a picture", 13);
    model->materials[1].texture = g_bytes_new_take(bytes, size);
    model->materials[1].cut_out = TRUE;

    g_autoptr(ThrReport) report = thr_report_new();
    g_auto(Studio) studio = {0};
    studio_open(&studio, model, report);
    studio.figure.palette = 1;
    draw(&studio);
    CU_ASSERT(hue(pixel_at(&studio, -0.25f, 1.75f, 0)) == 'r');
    CU_ASSERT(hue(pixel_at(&studio, 0.25f, 1.75f, 0)) == 'g');
    CU_ASSERT(hue(pixel_at(&studio, -0.25f, 1.25f, 0)) == 'b');
    CU_ASSERT(hue(pixel_at(&studio, 0.25f, 1.25f, 0)) == '-');
    CU_ASSERT(hue(pixel_at(&studio, 0, 0.5f, 0)) == 'g');
    CU_ASSERT_FATAL(thr_report_count(report) == 1);
    CHECK_CONTAINS(thr_report_get(report, 0)->message, "\"Panel\" cannot be drawn");
}

static void vertex_colours_show_and_alpha_blends(void)
{
    int blues[3];
    for (int i = 0; i < 3; i++) {
        ThrModel *model = sign_model();
        for (guint v = 0; v < model->meshes->vertex_count; v++)
            thr_vertex_set_colour(&model->meshes->vertices[v], (vec4s){{1, 1, 0, 1 - i / 2.0f}});
        model->materials[1].blended = TRUE;
        g_auto(Studio) studio = {0};
        studio_open(&studio, model, NULL);
        draw(&studio);
        blues[i] = pixel_at(&studio, 0, 1.8f, 0)[2];
    }
    /* Without its blue the panel is dark, and the sky behind it is bright. */
    CHECK_AT_LEAST(blues[2] - blues[0], 100);
    CHECK_NEAR(blues[1], (blues[0] + blues[2]) / 2.0, 30);
}

static void only_figures_that_show_are_posed(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    const ThrFigure figures[] = {
        {studio.drawable, .size = 1},
        {studio.drawable, .size = 1, .position = {{0, 0, 200}}},
        {studio.drawable, .size = 1, .position = {{20, 0, -200}}},
    };
    studio.view.figures = figures;
    studio.view.figure_count = G_N_ELEMENTS(figures);
    draw(&studio);
    CU_ASSERT(studio.posed == 2);
    CU_ASSERT(studio.drawn.skinned == 1 && studio.drawn.splatted == 1);
}

/* Adds so many taller figures, off to the right, that the studio's own is splatted. */
static ThrFigure *crowd_out(Studio *studio)
{
    enum {
        OTHERS = 1500
    };
    ThrFigure *figures = g_new(ThrFigure, 1 + OTHERS);
    figures[0] = studio->figure;
    for (guint i = 1; i <= OTHERS; i++)
        figures[i] = (ThrFigure){studio->drawable, .size = 1.01f, .position = {{2.9f, 0, 0}}};
    studio->view.figures = figures;
    studio->view.figure_count = 1 + OTHERS;
    return figures;
}

/* How many pixels are blue in one picture or both. */
static void compare_blue(const GdkPixbuf *a, const GdkPixbuf *b, int *either, int *both)
{
    *either = *both = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        int count =
            (hue(pixel(a, i % SIDE, i / SIDE)) == 'b') + (hue(pixel(b, i % SIDE, i / SIDE)) == 'b');
        *either += count > 0;
        *both += count > 1;
    }
}

static void a_splatted_figure_has_the_outline_pose_and_light_of_its_mesh(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, thr_mannequin_model(), NULL);
    memcpy(studio.figure.tint, (guint8[]){0, 0, 255, 255}, 4);
    studio.view.quality = THR_QUALITY_DRAFT;
    studio.view.camera = (ThrCamera){.at = {{0, 1, 4}}, .look_at = {{0, 1, 0}}, .ortho_width = 3};
    studio.bend = 0.6f;
    draw(&studio);
    g_autoptr(GdkPixbuf) skinned = g_object_ref(studio.picture);
    int blue = pixel_at(&studio, 0, 1, 0)[2];

    G_GNUC_UNUSED g_autofree ThrFigure *figures = crowd_out(&studio);
    draw(&studio);
    CU_ASSERT(studio.drawn.skinned == 0 && studio.drawn.splatted > 0);
    int either, both;
    compare_blue(skinned, studio.picture, &either, &both);
    CHECK_AT_LEAST((double)both / either, 0.65);
    CHECK_NEAR(pixel_at(&studio, 0, 1, 0)[2], blue, 25);
}

static void splats_have_their_colours_cast_shadows_and_hide_behind_the_set(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'walls': [{'points': [[-1, -1], [0, -1]], 'height': 1.5}]}");
    g_autoptr(ThrModel) model = thr_set_model(scene, NULL, 0);
    g_autoptr(ThrDrawable) set = thr_drawable_new(model, NULL);
    studio.view.set = set;
    studio.view.quality = THR_QUALITY_DRAFT;
    G_GNUC_UNUSED g_autofree ThrFigure *figures = crowd_out(&studio);
    studio.view.camera = (ThrCamera){.at = {{0, 1, 6}}, .look_at = {{0, 1, 0}}, .ortho_width = 4};
    draw(&studio);
    CU_ASSERT(studio.drawn.skinned == 0);
    CU_ASSERT(hue(pixel_at(&studio, 0.17f, 0.5f, 0)) == 'r');
    CU_ASSERT(hue(pixel_at(&studio, -0.17f, 0.5f, 0)) == '-');
    CU_ASSERT(hue(pixel_at(&studio, -0.1f, 1.6f, 0)) == 'b');

    studio.view.camera = (ThrCamera){.at = {{0, 9, 0}}, .look_at = {{0, 0, 0}}, .ortho_width = 7};
    draw(&studio);
    int sunny = brightness_behind(&studio, -2);
    CHECK_BETWEEN(brightness_behind(&studio, 1.3f), 0.45 * sunny, 0.8 * sunny);
}

static void a_draft_of_a_great_crowd_shows_everyone(void)
{
    enum {
        ROW = 60
    };
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    g_autofree ThrFigure *figures = g_new(ThrFigure, ROW * ROW);
    for (int x = 0; x < ROW; x++) {
        for (int z = 0; z < ROW; z++) {
            figures[x * ROW + z] =
                (ThrFigure){studio.drawable, .size = 1, .position = {{0.3f * x, 0, -0.3f * z}},
                            .tint = {0, 0, 255, 255}};
        }
    }
    studio.view = (ThrView){SIDE,   SIDE,    THR_QUALITY_DRAFT, {{{9, 8, 30}}, {{9, 0, -9}}, 30},
                            NULL,   figures, ROW * ROW,         pose,
                            &studio};
    draw(&studio);
    CU_ASSERT(studio.drawn.splatted == ROW * ROW);
    CU_ASSERT(hue(pixel_at(&studio, 9, 1, -9)) == 'b');
    const guint8 *sky = pixel(studio.picture, 2, 2);
    const guint8 *land = pixel_at(&studio, 9, 0, 6);
    CHECK_AT_LEAST(sky[2], sky[0] + 30);
    CHECK_BETWEEN(land[1], land[2] + 5, 200);
}

static int count_blue(const Studio *studio)
{
    int count = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        count += hue(pixel(studio->picture, i % SIDE, i / SIDE)) == 'b';
    return count;
}

static void coarser_levels_keep_the_outline(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, thr_mannequin_model(), NULL);
    memcpy(studio.figure.tint, (guint8[]){0, 0, 255, 255}, 4);
    studio.view.camera = (ThrCamera){.at = {{0, 1, 4}}, .look_at = {{0, 1, 0}}, .ortho_width = 2};
    draw(&studio);
    int whole = count_blue(&studio);

    ThrDrawableMesh *mesh = &studio.drawable->meshes[0];
    const ThrDrawableMesh all = *mesh;
    CHECK_AT_LEAST(all.level_count, 3);
    CHECK_AT_MOST(all.levels[all.level_count - 1].triangle_count, 200);
    mesh->level_count = 1;
    for (guint i = 1; i < all.level_count; i++) {
        mesh->levels[0] = all.levels[i];
        draw(&studio);
        CHECK_BETWEEN(count_blue(&studio), (i == 1 ? 0.9 : 0.55) * whole, 1.1 * whole);
    }
    *mesh = all;

    studio.view.camera.ortho_width = 25;
    draw(&studio);
    CU_ASSERT(studio.drawn.skinned == 1);
    CHECK_AT_MOST(studio.drawn.triangles, all.levels[0].triangle_count / 3.0);
}

static void a_picture_too_large_is_refused(void)
{
    g_auto(Studio) studio = {0};
    studio_open(&studio, sign_model(), NULL);
    g_autoptr(GError) error = NULL;
    CU_ASSERT(thr_canvas_new(1000000, 10, TRUE, &error) == NULL);
    CU_ASSERT(g_error_matches(error, THR_ERROR, THR_ERROR_LIMIT));
}

const TestCase test_cases[] = {
    TEST_CASE(joints_move_their_vertices),
    TEST_CASE(each_figure_has_its_own_size_palette_and_tint),
    TEST_CASE(lens_and_width_set_the_field_of_view),
    TEST_CASE(edges_are_antialiased),
    TEST_CASE(figures_and_the_set_cast_shadows),
    TEST_CASE(the_sky_is_blue_above_the_horizon),
    TEST_CASE(textures_are_the_right_way_up_and_cut_holes),
    TEST_CASE(vertex_colours_show_and_alpha_blends),
    TEST_CASE(only_figures_that_show_are_posed),
    TEST_CASE(a_splatted_figure_has_the_outline_pose_and_light_of_its_mesh),
    TEST_CASE(splats_have_their_colours_cast_shadows_and_hide_behind_the_set),
    TEST_CASE(a_draft_of_a_great_crowd_shows_everyone),
    TEST_CASE(coarser_levels_keep_the_outline),
    TEST_CASE(a_picture_too_large_is_refused),
    {NULL},
};
