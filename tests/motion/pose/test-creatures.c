#include "motion/pose/inspect.h"
#include "motion/rig/rotation.h"
#include "tests/motion/pose/quadruped.h"
#include "tests/motion/pose/stage.h"
#include "tests/motion/rig/disguise.h"

#define AGENTS 3
#define FPS 24
#define DOWN 0.008f /* metres above its standing height, below which a paw counts as planted */
#define HILL_START 2.0f
#define TREADS 10

/* Along +x, from HILL_START on: stairs, or else a ramp. */
typedef struct {
    float tread, rise;
    gboolean has_risers;
} Hill;

/* Measured from the joints alone. */
typedef struct {
    double slide;  /* the mean speed of paws that are down, in metres a second */
    double down;   /* the share of the time for which a paw is */
    float sunken;  /* the deepest that one is in the ground */
    float stretch; /* the most that a girdle and the paw beneath it are apart */
} Paws;

static float hill_height(const Hill *hill, float x)
{
    float treads = hill ? (x - HILL_START) / hill->tread : 0;
    return hill ? hill->rise * glm_clamp(hill->has_risers ? ceilf(treads) : treads, 0, TREADS) : 0;
}

static void add_edge(GString *text, float x, float z)
{
    gboolean is_first = text->len == 0;
    g_string_append_printf(text, "v %1$lde-3 -2 %2$lde-3\nv %1$lde-3 6 %2$lde-3\n%3$s",
                           lroundf(x * 1000), lroundf(z * 1000), is_first ? "" : "f -4 -2 -1 -3\n");
}

static char *hill_ground(const Hill *hill)
{
    g_autoptr(GString) text = g_string_new("");
    add_edge(text, -3, 0);
    for (int i = 0; i <= TREADS; i++) {
        add_edge(text, HILL_START + i * hill->tread, i * hill->rise);
        if (hill->has_risers && i < TREADS)
            add_edge(text, HILL_START + i * hill->tread, (i + 1) * hill->rise);
    }
    add_edge(text, 15, TREADS * hill->rise);
    g_autofree char *path = test_write(hill->has_risers ? "stairs.obj" : "ramp.obj", text->str);
    return g_strdup_printf("'ground': {'mesh': '%s', 'up': 'z'},", path);
}

/* `keys` are more of the character's, each after a comma. `hill` may be NULL. */
static ThrScene *kennel(const char *model, const char *keys, const Hill *hill)
{
    g_autofree char *ground = hill ? hill_ground(hill) : g_strdup("");
    return test_scene(
        "{'throng': 1, %s 'characters': [{'name': 'dog', 'model': '%s', 'height_spread': 0 %s}],"
        " 'areas': [{'name': 'a', 'outline': [[-2, 0], [1, 0], [1, 5], [-2, 5]]}],"
        " 'groups': [{'name': 'g', 'count': %d, 'from': 'a', 'character': 'dog'}]}",
        ground, model, keys, AGENTS);
}

static TestPerformers *stage_dog(const TestQuadruped *build, const TestScript *script,
                                 const Hill *hill)
{
    g_autofree char *model = test_write_quadruped("dog.gltf", build);
    g_autoptr(ThrScene) scene = kennel(model, "", hill);
    return test_stage_in(scene, script, NULL);
}

static vec3s joint_at(const TestPerformers *performers, const ThrTransform *placed,
                      const char *name)
{
    int joint = thr_skeleton_find(&thr_cast_model(performers->cast, 0)->skeleton, name);
    CU_ASSERT_FATAL(joint >= 0);
    return placed[joint].translation;
}

static Paws measure_paws(const TestPerformers *performers, const Hill *hill)
{
    Paws paws = {0};
    guint frames = thr_tracks_frame_count(performers->tracks);
    for (guint agent = 0; agent < AGENTS; agent++) {
        vec3s before[4] = {0};
        gboolean was_down[4] = {0};
        for (guint frame = 0; frame < frames; frame++) {
            g_autofree ThrTransform *placed =
                test_performers_place(performers, agent, (double)frame / FPS);
            for (int i = 0; i < 4; i++) {
                vec3s paw = joint_at(performers, placed, test_paws[i]);
                float clearance = paw.y - TEST_PAW_HEIGHT - hill_height(hill, paw.x);
                gboolean stays = clearance < DOWN && was_down[i];
                paws.slide += stays ? FPS * hypotf(paw.x - before[i].x, paw.z - before[i].z) : 0;
                paws.down += stays;
                paws.sunken = fmaxf(paws.sunken, -clearance);
                paws.stretch = fmaxf(paws.stretch,
                                     glms_vec3_distance(paw, joint_at(performers, placed,
                                                                      i < 2 ? "Hips" : "Chest")));
                before[i] = paw;
                was_down[i] = clearance < DOWN;
            }
        }
    }
    paws.slide /= paws.down;
    paws.down /= 4.0 * AGENTS * frames;
    return paws;
}

static void check_paws(const TestPerformers *performers, const Hill *hill, double min_down)
{
    Paws paws = measure_paws(performers, hill);
    CHECK_AT_MOST(paws.slide, 0.01);
    CHECK_AT_LEAST(paws.down, min_down);
    CHECK_AT_MOST(paws.sunken, 0.015);
    CHECK_AT_MOST(paws.stretch, 0.78);
}

static ThrCharacter *load(const char *model, const char *keys, GError **error)
{
    g_autoptr(ThrScene) scene = kennel(model, keys, NULL);
    return thr_character_load(scene->characters.items, ".", "characters[0]", NULL, error);
}

static void a_quadruped_is_no_humanoid_however_it_is_rigged(void)
{
    const TestQuadruped builds[] = {
        {0}, {.loose_feet = TRUE}, {.faces_aside = TRUE}, {.lacks_takes = TRUE}};
    for (guint i = 0; i < G_N_ELEMENTS(builds); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *model = test_write_quadruped("dog.gltf", &builds[i]);
        g_autoptr(ThrCharacter) dog = load(model, "", &error);
        REQUIRE_NO_ERROR(error);
        const ThrSkeleton *skeleton = &dog->model->skeleton;
        CU_ASSERT_FALSE(skeleton->is_humanoid);
        CU_ASSERT_FATAL(skeleton->creature.leg_count == 4);
        for (int j = 0; j < 4; j++) {
            const ThrCreatureLeg *found = &skeleton->creature.legs[j];
            int leg = 2 * (found->sole.z > 0) + (found->sole.x < 0);
            CU_ASSERT_STRING_EQUAL(skeleton->joints[found->end].name, test_paws[leg]);
            CHECK_NEAR(found->sole.x, leg % 2 ? -0.08 : 0.08, 0.005);
            CHECK_NEAR(found->sole.z, leg < 2 ? -0.315 : 0.315, 0.005);
        }
    }
}

static void kind_overrides_the_guess(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *dog = test_write_quadruped("dog.gltf", &(TestQuadruped){0});
    g_autoptr(ThrCharacter) reared = load(dog, ", 'kind': 'humanoid'", &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_TRUE(reared->model->skeleton.is_humanoid);

    g_free(test_write("skin tone.png", "\x89PNG and so on"));
    g_autofree char *man =
        test_write_gltf("man.gltf", &(TestDisguise){0}, test_mannequin_loop("walk_forward", 1.35f));
    g_autoptr(ThrCharacter) beast = load(man, ", 'kind': 'creature'", &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT_FALSE(beast->model->skeleton.is_humanoid);
    CU_ASSERT_EQUAL(beast->model->skeleton.creature.leg_count, 2);

    g_autofree char *slab = test_write("slab.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    CU_ASSERT_PTR_NULL_FATAL(load(slab, ", 'kind': 'humanoid'", &error));
    CHECK_CONTAINS(error->message, "characters[0].kind: ");
}

static void paws_hold_through_all_that_a_crowd_does(void)
{
    const char *scripts[] = {"walk",         "stop-and-go", "creep",   "nudged",
                             "turn-on-spot", "corners",     "speed-up"};
    for (guint i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(TestPerformers) dogs =
            stage_dog(&(TestQuadruped){.loose_feet = i % 2, .faces_aside = i % 3 == 2},
                      test_script(scripts[i]), NULL);
        check_paws(dogs, NULL, 0.3);
        CHECK_AT_LEAST(thr_performance_slide(dogs->performances[0], FPS, 0, G_MAXUINT).samples,
                       100);
    }
}

static void speed_chooses_among_its_own_gaits(void)
{
    const TestScript script = {"", {{3, 0.9f}, {4, 3}, {4}}};
    g_autoptr(TestPerformers) dogs = stage_dog(&(TestQuadruped){0}, &script, NULL);
    CU_ASSERT_STRING_EQUAL(thr_performance_clip(dogs->performances[0], 2).clip->name, "Walk");
    CU_ASSERT_STRING_EQUAL(thr_performance_clip(dogs->performances[0], 6).clip->name, "Run");
    CU_ASSERT_STRING_EQUAL(thr_performance_clip(dogs->performances[0], 10.5).clip->name, "Idle");
}

static void one_that_stands_takes_no_steps(void)
{
    g_autoptr(TestPerformers) dogs = stage_dog(&(TestQuadruped){0}, test_script("stand"), NULL);
    check_paws(dogs, NULL, 0.99);
}

static void without_takes_it_walks_all_the_same(void)
{
    g_autoptr(TestPerformers) dogs =
        stage_dog(&(TestQuadruped){.lacks_takes = TRUE}, test_script("speed-up"), NULL);
    check_paws(dogs, NULL, 0.3);
}

static void with_the_takes_of_another_it_keeps_its_build(void)
{
    g_autofree char *takes = test_write_quadruped("short.gltf", &(TestQuadruped){0});
    g_autofree char *model =
        test_write_quadruped("long.gltf", &(TestQuadruped){.lacks_takes = TRUE, .stretch = 1.5f});
    g_autofree char *keys = g_strdup_printf(", 'clips': ['%s']", takes);
    g_autoptr(ThrScene) scene = kennel(model, keys, NULL);
    g_autoptr(TestPerformers) dogs = test_stage_in(scene, test_script("stroll"), NULL);
    check_paws(dogs, NULL, 0.4);
    CU_ASSERT_STRING_EQUAL(thr_performance_clip(dogs->performances[0], 2).clip->name, "Walk");
    g_autofree ThrTransform *placed = test_performers_place(dogs, 0, 2);
    CHECK_NEAR(glms_vec3_distance(joint_at(dogs, placed, "Spine"), joint_at(dogs, placed, "Chest")),
               0.55, 0.005);
}

/* Degrees to the left by which the neck points off the loins. */
static float bend_at(const TestPerformers *dogs, double seconds)
{
    g_autofree ThrTransform *placed = test_performers_place(dogs, 0, seconds);
    vec3s loins = glms_vec3_sub(joint_at(dogs, placed, "Spine"), joint_at(dogs, placed, "Hips"));
    vec3s neck = glms_vec3_sub(joint_at(dogs, placed, "Head"), joint_at(dogs, placed, "Neck"));
    return glm_deg(thr_wrap_angle(atan2f(neck.x, neck.z) - atan2f(loins.x, loins.z)));
}

static void the_spine_bends_into_a_turn(void)
{
    const TestScript script = {"", {{3, 1}, {3, 1, 0, 50}, {3, 1, 0, -50}}};
    g_autoptr(TestPerformers) dogs = stage_dog(&(TestQuadruped){0}, &script, NULL);
    CHECK_NEAR(bend_at(dogs, 1), 0, 1);
    /* They are 0.6 m apart on a circle of 1.15 m. */
    CHECK_NEAR(bend_at(dogs, 4.5), 30, 8);
    CHECK_NEAR(bend_at(dogs, 7.5), -30, 8);
}

static float pitch_at(const TestPerformers *dogs, double seconds)
{
    g_autofree ThrTransform *placed = test_performers_place(dogs, 0, seconds);
    vec3s back = glms_vec3_sub(joint_at(dogs, placed, "Chest"), joint_at(dogs, placed, "Hips"));
    return glm_deg(asinf(glms_vec3_normalize(back).y));
}

static void check_hill(const Hill *hill)
{
    const TestScript script = {"", {{11, 0.7f}, {2, 0, 0, 90}, {11, 0.7f}}};
    g_autoptr(TestPerformers) dogs = stage_dog(&(TestQuadruped){0}, &script, hill);
    check_paws(dogs, hill, 0.35);
    float slope = glm_deg(atan2f(hill->rise, hill->tread));
    CHECK_NEAR(pitch_at(dogs, 5) - pitch_at(dogs, 1), slope, 8);
    CHECK_NEAR(pitch_at(dogs, 19.3) - pitch_at(dogs, 1), -slope, 8);
}

static void it_pitches_on_a_ramp(void)
{
    check_hill(&(Hill){.tread = 0.3f, .rise = 0.09f});
}

static void it_pitches_on_stairs_and_finds_their_treads(void)
{
    check_hill(&(Hill){.tread = 0.3f, .rise = 0.15f, .has_risers = TRUE});
}

static void paws_hold_without_a_future(void)
{
    const char *scripts[] = {"walk", "stop-and-go", "turn-on-spot", "corners"};
    g_autofree char *model = test_write_quadruped("dog.gltf", &(TestQuadruped){0});
    g_autoptr(ThrScene) scene = kennel(model, "", NULL);
    for (guint i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(TestPerformers) dogs = test_stage_in(scene, test_script(scripts[i]), NULL);
        test_performers_go_live(dogs, scene, test_device(), &error);
        REQUIRE_NO_ERROR(error);
        Paws paws = measure_paws(dogs, NULL);
        CHECK_AT_MOST(paws.slide, 0.04);
        CHECK_AT_LEAST(paws.down, 0.3);
        CHECK_AT_MOST(paws.stretch, 0.85);
    }
}

static void real_animals_stand_on_four_legs(void)
{
    const char *files[] = {"fox/Fox.glb", "mesh2motion-animals/fox-animations.glb",
                           "mesh2motion-animals/fox-dog.glb",
                           "mesh2motion-animals/horse-animations.glb"};
    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *name = g_build_filename("assets", "characters", files[i], NULL);
        g_autofree char *model = test_shared(name);
        if (!model)
            return;
        g_autoptr(ThrScene) scene = kennel(model, "", NULL);
        g_autoptr(TestPerformers) animals = test_stage_in(scene, test_script("corners"), NULL);
        CU_ASSERT_EQUAL(thr_cast_model(animals->cast, 0)->skeleton.creature.leg_count, 4);
        ThrFootSlide slide = thr_performance_slide(animals->performances[0], FPS, 0, G_MAXUINT);
        CHECK_AT_MOST(slide.sum / slide.samples, 0.01);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(a_quadruped_is_no_humanoid_however_it_is_rigged),
    TEST_CASE(kind_overrides_the_guess),
    TEST_CASE(paws_hold_through_all_that_a_crowd_does),
    TEST_CASE(speed_chooses_among_its_own_gaits),
    TEST_CASE(one_that_stands_takes_no_steps),
    TEST_CASE(without_takes_it_walks_all_the_same),
    TEST_CASE(with_the_takes_of_another_it_keeps_its_build),
    TEST_CASE(the_spine_bends_into_a_turn),
    TEST_CASE(it_pitches_on_a_ramp),
    TEST_CASE(it_pitches_on_stairs_and_finds_their_treads),
    TEST_CASE(paws_hold_without_a_future),
    TEST_CASE(real_animals_stand_on_four_legs),
    {NULL},
};
