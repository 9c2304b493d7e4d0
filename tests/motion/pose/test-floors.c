/* Feet on floors above floors, and on escalators. */
#include "motion/pose/inspect.h"
#include "tests/motion/pose/contact.h"
#include "tests/motion/pose/footwork.h"
#include "tests/support/crowds.h"

#define RISER (1.0f / 6)

/* A slab on four corners of the plan, 5 cm thick. */
static void add_slab(GString *obj, const vec2s corners[4], float top)
{
    for (int i = 0; i < 8; i++) {
        g_string_append_printf(obj, "v %de-3 %de-3 %de-3\n", (int)(1e3f * corners[i % 4].x),
                               (int)(1e3f * corners[i % 4].y),
                               (int)(1e3f * top) - (i < 4 ? 50 : 0));
    }
    g_string_append(obj, "f -4 -3 -2 -1\nf -5 -6 -7 -8\nf -8 -7 -3 -4\nf -7 -6 -2 -3\nf -6 -5 -1 "
                         "-2\nf -5 -8 -4 -1\n");
}

static void add_box(GString *obj, float x0, float y0, float x1, float y1, float top)
{
    add_slab(obj, (vec2s[]){{{x0, y0}}, {{x1, y0}}, {{x1, y1}}, {{x0, y1}}}, top);
}

/* The ground, and a deck 3 m over its east end. */
static GString *two_floors(void)
{
    GString *obj = g_string_new(NULL);
    add_box(obj, -7, -7, 14, 7, 0);
    add_box(obj, 5.4f, -3, 13, 3, 3);
    return obj;
}

static GString *open_stairs(void)
{
    GString *obj = two_floors();
    for (int i = 0; i < 18; i++)
        add_box(obj, 0.3f * i, -1, 0.3f * (i + 1), 1, RISER * (i + 1));
    return obj;
}

/* One and a quarter turns, from the ground to a deck that lies over its first steps. */
static GString *spiral_stairs(void)
{
    GString *obj = g_string_new(NULL);
    add_box(obj, -7, -7, 14, 7, 0);
    add_box(obj, 0, -3, 13, -0.5f, 30 * RISER);
    add_box(obj, 3, -0.5f, 13, 3, 30 * RISER);
    for (int i = 0; i < 30; i++) {
        float from = THR_TAU * (float)(i + 12) / 24, to = from + THR_TAU / 24;
        vec2s first = {{cosf(from), sinf(from)}}, last = {{cosf(to), sinf(to)}};
        vec2s corners[] = {glms_vec2_scale(first, 0.7f), glms_vec2_scale(first, 2.1f),
                           glms_vec2_scale(last, 2.1f), glms_vec2_scale(last, 0.7f)};
        add_slab(obj, corners, RISER * (i + 1));
    }
    return obj;
}

static void record(G_GNUC_UNUSED guint frame, const ThrTrackSample *samples,
                   G_GNUC_UNUSED guint count, gpointer tracks)
{
    thr_tracks_append(tracks, samples);
}

static void record_flat(G_GNUC_UNUSED guint frame, const ThrTrackSample *samples, guint count,
                        gpointer tracks)
{
    g_autofree ThrTrackSample *flat = g_memdup2(samples, count * sizeof *samples);
    for (guint i = 0; i < count; i++)
        flat[i].z = 0;
    thr_tracks_append(tracks, flat);
}

/* Takes `obj`. */
static ThrScene *scene_on(GString *obj, const char *more)
{
    g_autofree char *text = g_string_free(obj, FALSE);
    g_autofree char *name = g_strdup_printf("set-%x.obj", g_str_hash(text));
    g_autofree char *path = test_write(name, text);
    return test_scene(
        "{'throng': 1, 'duration': 32, 'ground': {'mesh': '%s', 'up': 'z'}, 'areas': ["
        "{'name': 'west', 'outline': [[-6, -2], [-3, -2], [-3, 2], [-6, 2]]},"
        "{'name': 'under', 'outline': [[9, -2], [12, -2], [12, 2], [9, 2]]},"
        "{'name': 'over', 'outline': [[9, -2], [12, -2], [12, 2], [9, 2]], 'z': 4}], %s}",
        path, more);
}

static TestPerformers *perform(ThrScene *scene, gboolean with_heights)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTracks) simulated = thr_tracks_new(scene, NULL);
    TestCrowdOptions options = {.watch = with_heights ? record : record_flat, .data = simulated};
    g_free(test_crowd(thr_scene_ref(scene), &options));
    thr_tracks_finish(simulated);
    ThrTracks *tracks = thr_tracks_edit(simulated, scene, NULL);
    ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    TestPerformers *performers = test_performers_new(scene, tracks, cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    return performers;
}

static TestContact check_contact(const TestPerformers *performers, const ThrScene *scene,
                                 float highest)
{
    TestContact contact = test_contact(performers, scene);
    CHECK_AT_LEAST(contact.samples, 200);
    CHECK_AT_MOST(contact.worst_gap, 0.02);
    CHECK_AT_MOST(contact.skate_share, 0.02);
    CHECK_NEAR(contact.highest, highest, 0.1);
    return contact;
}

static float last_height(const TestPerformers *performers, guint agent)
{
    ThrTransform root;
    thr_pose(performers->performances[agent], 1e6, &root, NULL);
    return root.translation.y;
}

static void feet_are_on_open_stairs_and_on_the_floors_over_and_under(void)
{
    g_autoptr(ThrScene) scene = scene_on(
        open_stairs(), "'groups': [{'name': 'up', 'count': 3, 'from': 'west', 'to': 'over'},"
                       " {'name': 'along', 'count': 2, 'from': 'west', 'to': 'under'},"
                       " {'name': 'down', 'count': 2, 'from': 'over', 'to': 'west'}]");
    g_autoptr(TestPerformers) performers = perform(scene, TRUE);
    check_contact(performers, scene, 3);
    for (guint agent = 0; agent < 7; agent++)
        CHECK_NEAR(last_height(performers, agent), agent < 3 ? 3 : 0, 0.01);
}

static void feet_are_on_spiral_stairs(void)
{
    g_autoptr(ThrScene) scene = scene_on(
        spiral_stairs(), "'groups': [{'name': 'up', 'count': 3, 'from': 'west', 'to': 'over'},"
                         " {'name': 'down', 'count': 1, 'from': 'over', 'to': 'west'}]");
    g_autoptr(TestPerformers) performers = perform(scene, TRUE);
    check_contact(performers, scene, 5);
    CHECK_NEAR(last_height(performers, 0), 5, 0.01);
    CHECK_NEAR(last_height(performers, 3), 0, 0.01);
}

static void tracks_without_heights_follow_the_surface(void)
{
    g_autoptr(ThrScene) scene = scene_on(
        open_stairs(), "'groups': [{'name': 'up', 'count': 2, 'from': 'west', 'to': 'over'},"
                       " {'name': 'along', 'count': 2, 'from': 'west', 'to': 'under'}]");
    g_autoptr(TestPerformers) performers = perform(scene, FALSE);
    check_contact(performers, scene, 3);
    for (guint agent = 0; agent < 4; agent++)
        CHECK_NEAR(last_height(performers, agent), agent < 2 ? 3 : 0, 0.01);
}

/* The first passes beside the stairs, and the second meets them two metres sooner. */
static void a_moved_agent_is_on_the_floors_where_it_now_walks(void)
{
    g_autoptr(ThrScene) scene = scene_on(
        open_stairs(),
        "'groups': [{'name': 'g', 'count': 2, 'from': 'west', 'to': [9, 0, 3]}], 'edits': ["
        "{'group': 'g', 'index': 0, 'move': [0, 2.3]}, {'group': 'g', 'index': 1, 'move': [2, "
        "0]}]");
    g_autoptr(TestPerformers) performers = perform(scene, TRUE);
    check_contact(performers, scene, 3);
    CHECK_NEAR(last_height(performers, 0), 0, 0.01);
    CHECK_NEAR(last_height(performers, 1), 3, 0.01);
}

#define ESCALATORS \
    "'escalators': [{'name': 'up', 'from': [0, -1, 0], 'to': [5.4, -1, 3]}," \
    " {'name': 'down', 'from': [5.4, 1, 3], 'to': [0, 1, 0]}], 'groups': [" \
    "{'name': 'up', 'count': 6, 'from': 'west', 'to': 'over'}," \
    " {'name': 'down', 'count': 6, 'from': 'over', 'to': 'west'}]"

/* Of the agents, those whose feet keep still under them while they pass the middle of the incline.
 * The others must be walking. */
static guint count_standing(const TestPerformers *performers, double fps)
{
    guint standing = 0;
    for (guint agent = 0; agent < performers->count; agent++) {
        const ThrPerformance *performance = performers->performances[agent];
        const ThrLeg *leg = thr_cast_model(performers->cast, agent)->skeleton.humanoid.legs;
        double first, last, passes = 0;
        thr_performance_span(performance, &first, &last);
        float low = INFINITY, high = -INFINITY;
        for (int frame = (int)ceil(first * fps); frame < last * fps; frame++) {
            ThrTransform root;
            thr_pose(performance, frame / fps, &root, NULL);
            if (fabsf(root.translation.x - 2.5f) > 1)
                continue;
            g_autofree ThrTransform *placed = test_performers_place(performers, agent, frame / fps);
            low = fminf(low, placed[leg->foot].translation.x - root.translation.x);
            high = fmaxf(high, placed[leg->foot].translation.x - root.translation.x);
            passes = frame / fps;
        }
        gboolean stands = high - low < 0.03f;
        CU_ASSERT(passes > 0 && (stands || high - low > 0.2f));
        if (stands)
            CU_ASSERT_STRING_EQUAL(thr_performance_clip(performance, passes).clip->state, "idle");
        standing += stands;
    }
    return standing;
}

static void riders_stand_or_walk_on_the_moving_steps(void)
{
    g_autoptr(ThrScene) scene = scene_on(two_floors(), ESCALATORS);
    g_autoptr(TestPerformers) performers = perform(scene, TRUE);
    TestContact contact = check_contact(performers, scene, 3);
    CHECK_AT_LEAST(contact.carried, 0.3 * contact.samples);
    CHECK_AT_MOST(contact.carried_slide, 0.01);
    CHECK_AT_MOST(contact.slide, 0.01);
    CHECK_AT_MOST(test_footwork(performers, scene->fps).pop, 70);
    guint standing = count_standing(performers, scene->fps);
    CHECK_BETWEEN(standing, 4, 11);
    for (guint agent = 0; agent < performers->count; agent++) {
        ThrFootSlide slide =
            thr_performance_slide(performers->performances[agent], scene->fps, 0, G_MAXUINT);
        CHECK_AT_MOST(slide.sum / slide.samples, 0.005);
    }

    g_autoptr(GError) error = NULL;
    test_performers_go_live(performers, scene, test_device(), &error);
    REQUIRE_NO_ERROR(error);

    CHECK_NEAR(count_standing(performers, scene->fps), standing, 1);
    CHECK_AT_MOST(test_footwork(performers, scene->fps).pop, 100);
}

static void riders_without_heights_are_found(void)
{
    g_autoptr(ThrScene) scene = scene_on(
        two_floors(), "'escalators': [{'name': 'up', 'from': [0, -1, 0], 'to': [5.4, -1, 3]}],"
                      " 'groups': [{'name': 'up', 'count': 2, 'from': 'west', 'to': 'over'}]");
    g_autoptr(TestPerformers) performers = perform(scene, FALSE);
    CHECK_AT_LEAST(check_contact(performers, scene, 3).carried, 300);
}

static void a_walkway_carries_feet_on_ground_without_a_mesh(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'duration': 25, 'ground': {'outline': [[-8, -0.7], [14, -0.7], [14, 0.7], "
        "[-8, 0.7]]},"
        " 'areas': [{'name': 'west', 'outline': [[-7, -0.6], [-2, -0.6], [-2, 0.6], [-7, 0.6]]}],"
        " 'escalators': [{'name': 'belt', 'from': [0, 0, 0], 'to': [6, 0, 0], 'speed': 0.7}],"
        " 'groups': [{'name': 'g', 'count': 4, 'from': 'west', 'to': [11, 0]}]}");
    g_autoptr(TestPerformers) performers = perform(scene, TRUE);
    TestContact contact = check_contact(performers, scene, 0.05f);
    CHECK_AT_LEAST(contact.carried, 400);
    CHECK_AT_MOST(contact.carried_slide, 0.015);
}

const TestCase test_cases[] = {
    TEST_CASE(feet_are_on_open_stairs_and_on_the_floors_over_and_under),
    TEST_CASE(feet_are_on_spiral_stairs),
    TEST_CASE(tracks_without_heights_follow_the_surface),
    TEST_CASE(a_moved_agent_is_on_the_floors_where_it_now_walks),
    TEST_CASE(riders_stand_or_walk_on_the_moving_steps),
    TEST_CASE(riders_without_heights_are_found),
    TEST_CASE(a_walkway_carries_feet_on_ground_without_a_mesh),
    {NULL},
};
