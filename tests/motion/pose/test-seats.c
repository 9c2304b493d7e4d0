#include "motion/pose/inspect.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/soles.h"
#include "tests/motion/pose/stage.h"

/* The tracks face +x in a row along y. The seats' middles are at x = 0, and their edge is ahead. */
#define FPS 24
#define STAND 0.38f
#define EDGE 0.2f
#define DOWN 1.5
#define UP 6.0
#define END 9.0
#define CHANGE 1.8

typedef struct {
    const char *character; /* its keys, as test_scene() takes them */
    float height;
    gboolean starts_seated;
    gboolean glides; /* else it stands on the seat's place throughout */
} Row;

static ThrTracks *row_tracks(const ThrScene *scene, Row row)
{
    ThrTracks *tracks = thr_tracks_new(scene, test_actions);
    guint count = thr_tracks_agent_count(tracks);
    guint sit = THR_ACTION_NAMED;
    while (!g_str_equal(test_actions[sit - THR_ACTION_NAMED], "sit"))
        sit++;
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    for (int frame = 0; frame < END * FPS; frame++) {
        double time = (double)frame / FPS;
        double down = row.starts_seated ? -CHANGE : DOWN;
        float on = (float)CLAMP(MIN(time - down, UP + CHANGE - time) / CHANGE, 0, 1);
        guint32 action = time >= down && time < UP
                             ? thr_action_pack((ThrAction){.state = sit, .seat_height = row.height})
                             : THR_ACTION_MOVE;
        for (guint i = 0; i < count; i++)
            samples[i] = (ThrTrackSample){
                .x = row.glides ? STAND * (1 - on) : 0, .y = 0.5f * i, .action = action};
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static TestPerformers *seat_row(Row row, gboolean live)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'fps': %d, 'characters': [{'name': 'c', %s}],"
                   " 'ground': {'outline': [[-50, -50], [50, -50], [50, 50], [-50, 50]]},"
                   " 'areas': [{'name': 'a', 'outline': [[0, 0], [40, 0], [40, 40], [0, 40]]}],"
                   " 'groups': [{'name': 'g', 'count': 6, 'from': 'a', 'character': 'c'}]}",
                   FPS, row.character);
    g_autoptr(GError) error = NULL;
    ThrTracks *tracks = row_tracks(scene, row);
    ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    TestPerformers *performers = test_performers_new(scene, tracks, cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    if (live)
        test_performers_go_live(performers, scene, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    return performers;
}

typedef struct {
    float min, max;
} Range;

#define NO_RANGE \
    { \
        INFINITY, -INFINITY \
    }
#define CHECK_RANGE(range, least, most) \
    (CHECK_AT_LEAST((range).min, least), CHECK_AT_MOST((range).max, most))

static void widen(Range *range, float value)
{
    *range = (Range){fminf(range->min, value), fmaxf(range->max, value)};
}

/* Metres and seconds, from the joints alone. */
typedef struct {
    Range hips;     /* over the seat */
    Range soles;    /* the lowest point of the lower foot, over the floor */
    Range shins;    /* ahead of the edge, where they are below the seat; at any time */
    Range elbows;   /* from the seat's middle */
    Range wrists;   /* the nearer one's distance from its thigh's bone */
    Range down, up; /* see change_seconds() */
} Figures;

static float distance_to_bone(vec3s point, vec3s from, vec3s to)
{
    vec3s bone = glms_vec3_sub(to, from);
    float share = glms_vec3_dot(glms_vec3_sub(point, from), bone) / glms_vec3_norm2(bone);
    return glms_vec3_distance(point, glms_vec3_lerp(from, to, glm_clamp_zo(share)));
}

static void measure_frame(const TestPerformers *performers, guint agent, double time, float height,
                          Figures *figures)
{
    const ThrHumanoid *body = &thr_cast_model(performers->cast, agent)->skeleton.humanoid;
    g_autofree ThrTransform *placed = test_performers_place(performers, agent, time);
    gboolean is_seated = time > DOWN + CHANGE + 0.7 && time < UP - 0.5;
    float sole = INFINITY;
    for (int side = 0; side < 2; side++) {
        const ThrLeg *leg = &body->legs[side];
        vec3s hip = placed[leg->thigh].translation;
        vec3s knee = placed[leg->shin].translation;
        for (int i = 0; i <= 4; i++) {
            vec3s point = glms_vec3_lerp(knee, placed[leg->foot].translation, i / 4.0f);
            if (point.y < height && time > DOWN && time < UP + CHANGE)
                widen(&figures->shins, point.x - EDGE);
        }
        if (!is_seated)
            continue;
        vec3s points[TEST_SOLE_POINTS];
        test_sole_place(performers, agent, side, placed, points);
        sole = fminf(sole, fminf(points[TEST_HEEL].y, points[TEST_TIP].y));
        widen(&figures->hips, hip.y - height);
        widen(&figures->elbows, fabsf(placed[body->arms[side].lower].translation.z + 0.5f * agent));
        widen(&figures->wrists,
              distance_to_bone(placed[body->arms[side].hand].translation, hip, knee));
    }
    if (is_seated)
        widen(&figures->soles, sole);
}

static float waist_height(const TestPerformers *performers, guint agent, double time)
{
    g_autofree ThrTransform *placed = test_performers_place(performers, agent, time);
    return thr_body_waist(&thr_cast_model(performers->cast, agent)->skeleton.humanoid, placed).y;
}

/* The time for which the hips are more than 1 cm from their heights at both of two moments. */
static float change_seconds(const TestPerformers *performers, guint agent, double from, double to)
{
    Range moving = NO_RANGE;
    float ends[2] = {waist_height(performers, agent, from), waist_height(performers, agent, to)};
    for (long frame = lround(from * FPS); frame < lround(to * FPS); frame++) {
        float now = waist_height(performers, agent, (double)frame / FPS);
        if (fminf(fabsf(now - ends[0]), fabsf(now - ends[1])) > 0.01f)
            widen(&moving, (float)frame / FPS);
    }
    return moving.max - moving.min;
}

static Figures measure(const TestPerformers *performers, Row row)
{
    Figures figures = {NO_RANGE, NO_RANGE, NO_RANGE, NO_RANGE, NO_RANGE, NO_RANGE, NO_RANGE};
    for (guint agent = 0; agent < performers->count; agent++) {
        for (int frame = 0; frame < END * FPS; frame += 2)
            measure_frame(performers, agent, (double)frame / FPS, row.height, &figures);
        widen(&figures.down, change_seconds(performers, agent, DOWN - 0.5, DOWN + CHANGE + 0.7));
        widen(&figures.up, change_seconds(performers, agent, UP - 0.5, UP + CHANGE + 0.7));
    }
    return figures;
}

static Figures check_row(Row row, gboolean reaches)
{
    g_autoptr(TestPerformers) performers = seat_row(row, FALSE);
    Figures figures = measure(performers, row);
    TestFootwork work = test_footwork(performers, FPS);
    printf("# %s on %.2f m: hips %.3f-%.3f, soles %.3f-%.3f, shins %.3f, elbows %.3f, wrists "
           "%.3f-%.3f, down %.2f-%.2f s, up %.2f-%.2f s, slide %.2f, pop %.0f\n",
           strrchr(row.character, '/') ? strrchr(row.character, '/') : row.character, row.height,
           figures.hips.min, figures.hips.max, figures.soles.min, figures.soles.max,
           figures.shins.min, figures.elbows.max, figures.wrists.min, figures.wrists.max,
           figures.down.min, figures.down.max, figures.up.min, figures.up.max, work.slide,
           work.pop);
    CHECK_RANGE(figures.hips, 0.06, 0.18);
    CHECK_AT_LEAST(figures.shins.min, 0.03);
    CHECK_AT_MOST(work.pop, 70);
    if (!reaches) {
        CHECK_AT_LEAST(figures.soles.min, 0.04);
        return figures;
    }
    CHECK_RANGE(figures.soles, -0.015, 0.03);
    CHECK_RANGE(figures.up, 1.3, 2.5);
    if (!row.starts_seated)
        CHECK_RANGE(figures.down, 1.3, 2.5);
    CHECK_AT_MOST(work.slide, 2);
    return figures;
}

static void adults_sit_on_seats_of_any_height(void)
{
    Figures usual = check_row((Row){"'height': 1.75", 0.45f, .glides = TRUE}, TRUE);
    CHECK_AT_MOST(usual.elbows.max, 0.25);
    CHECK_BETWEEN(usual.wrists.min, 0.06, 0.13);
    check_row((Row){"'height': 1.95", 0.3f, .glides = TRUE}, TRUE);
    check_row(
        (Row){"'height': 1.58, 'height_spread': 0", 0.45f, .starts_seated = TRUE, .glides = TRUE},
        TRUE);
}

static void feet_that_do_not_reach_dangle(void)
{
    check_row((Row){"'height': 1.1, 'height_spread': 0.03", 0.45f, .glides = TRUE}, FALSE);
    check_row((Row){"'height': 1.7", 0.8f, .glides = TRUE}, FALSE);
}

static void a_track_that_does_not_glide_steps_out_first(void)
{
    check_row((Row){"'height': 1.75", 0.45f}, TRUE);
}

static void a_live_crowd_sits_too(void)
{
    Row row = {"'height': 1.75", 0.4f, .glides = TRUE};
    g_autoptr(TestPerformers) performers = seat_row(row, TRUE);
    Figures figures = measure(performers, row);
    CHECK_RANGE(figures.hips, 0.06, 0.18);
    CHECK_RANGE(figures.soles, -0.015, 0.03);
    CHECK_RANGE(figures.down, 1.2, 2.5);
    CHECK_RANGE(figures.up, 1.2, 2.5);
    CHECK_AT_MOST(test_footwork(performers, FPS).pop, 70);
}

static void real_rigs_sit(void)
{
    static const struct {
        const char *model, *keys;
        gboolean reaches;
    } rigs[] = {
        {"quaternius-ual/AnimationLibrary_Godot_Standard.gltf", "", TRUE},
        {"proanimationbank/arnaud.fbx", "", TRUE},
        {"rocketbox/Female_Adult_01.fbx", "", TRUE},
        {"quaternius-male-casual/Male_Casual.fbx", "'height': 1.8, ", TRUE},
        {"kaykit-knight/Knight.glb", "'height': 1.6, ", FALSE},
    };
    g_autofree char *folder = test_shared("assets/characters");
    for (gsize i = 0; folder && i < G_N_ELEMENTS(rigs); i++) {
        g_autofree char *keys =
            g_strdup_printf("%s'model': '%s/%s'", rigs[i].keys, folder, rigs[i].model);
        check_row((Row){keys, 0.45f, .glides = TRUE}, rigs[i].reaches);
    }
}

static void captured_takes_are_played(void)
{
    static const char *const takes[] = {"14_31-sit-and-rise", "14_30-sit-legs-crossed",
                                        "14_27-sit-high-stool"};
    g_autofree char *folder = test_shared("assets/mocap-acting");
    for (gsize i = 0; folder && i < G_N_ELEMENTS(takes); i++) {
        g_autofree char *keys = g_strdup_printf("'clips': ['%s/%s.bvh']", folder, takes[i]);
        Row row = {keys, 0.45f, .glides = TRUE};
        check_row(row, TRUE);
        g_autoptr(TestPerformers) performers = seat_row(row, FALSE);
        const ThrClip *clip = thr_performance_clip(performers->performances[0], UP - 1).clip;
        CU_ASSERT_STRING_EQUAL(clip->state, "sit");
        CHECK_CONTAINS(clip->name, takes[i]);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(adults_sit_on_seats_of_any_height),
    TEST_CASE(feet_that_do_not_reach_dangle),
    TEST_CASE(a_track_that_does_not_glide_steps_out_first),
    TEST_CASE(a_live_crowd_sits_too),
    TEST_CASE(real_rigs_sit),
    TEST_CASE(captured_takes_are_played),
    {NULL},
};
