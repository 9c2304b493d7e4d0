#include "app/render/framing.h"
#include "motion/rig/transform.h"
#include "tests/support/harness.h"

#define ASPECT (16.0f / 9)

/* `count` agents who stand in rows of ten, `step` apart, from frame `first` to `last` of 100. */
static ThrTracks *rows(const ThrScene *scene, vec2s corner, vec2s step, guint first, guint last)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, scene->agent_count);
    for (guint frame = 0; frame < 100; frame++) {
        for (guint i = 0; i < scene->agent_count; i++) {
            guint row = i / 10;
            samples[i] = (ThrTrackSample){corner.x + step.x * (i % 10), corner.y + step.y * row};
            samples[i].action = frame >= first && frame <= last;
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static ThrScene *scene_with(const char *more)
{
    return test_scene("{'throng': 1, 'areas': [{'name': 'a', 'outline': [[0, 0], [9, 0], [9, 9]]}],"
                      " 'groups': [{'name': 'g', 'count': 50, 'from': 'a'}] %s}",
                      more);
}

static ThrCrowdSurvey make_survey(const ThrScene *scene, ThrTracks *tracks)
{
    ThrCrowdSurvey survey;
    g_autoptr(GError) error = NULL;
    thr_survey_crowd(&survey, scene, tracks, &error);
    REQUIRE_NO_ERROR(error);
    return survey;
}

/* How far towards the picture's edge, at 1, the outermost head or foot is. */
static float outermost(const ThrCrowdSurvey *survey, const ThrCamera *camera, float aspect)
{
    ThrFrustum frustum = thr_frustum_new(camera, aspect, (ThrBox){0});
    float extent = 0;
    for (guint i = 0; i < 2 * survey->positions->len; i++) {
        vec3s point = g_array_index(survey->positions, vec3s, i / 2);
        point.y += i % 2 ? 1.8f : 0;
        CHECK_AT_LEAST(thr_frustum_depth(&frustum, point), 1);
        vec2s place = thr_frustum_project(&frustum, point);
        extent = fmaxf(extent, fmaxf(fabsf(place.x), fabsf(place.y)));
    }
    return extent;
}

static void the_crowd_fills_the_picture_wherever_it_is(void)
{
    g_autoptr(ThrScene) scene =
        scene_with(", 'ground': {'outline': [[-900, -900], [900, -900], [900, 900], [-900, 900]]}");
    g_autoptr(ThrTracks) tracks = rows(scene, (vec2s){{400, -300}}, (vec2s){{2, 3}}, 0, 99);
    g_auto(ThrCrowdSurvey) survey = make_survey(scene, tracks);
    const float aspects[] = {ASPECT, 1, 0.5f};
    for (guint i = 0; i < G_N_ELEMENTS(aspects); i++) {
        ThrCamera camera = thr_survey_camera(&survey, scene, aspects[i]);
        CHECK_BETWEEN(outermost(&survey, &camera, aspects[i]), 0.8, 1);
        CHECK_AT_LEAST(camera.at.y, 2);
    }
}

static void a_vast_crowd_is_shown_in_part(void)
{
    g_autoptr(ThrScene) scene = scene_with("");
    g_autoptr(ThrTracks) tracks = rows(scene, GLMS_VEC2_ZERO, (vec2s){{100, 20}}, 0, 99);
    g_auto(ThrCrowdSurvey) survey = make_survey(scene, tracks);
    ThrCamera camera = thr_survey_camera(&survey, scene, ASPECT);
    CHECK_AT_MOST(glms_vec3_distance(camera.at, camera.look_at), 200);
}

static void the_camera_avoids_a_tower(void)
{
    g_autoptr(ThrScene) open = scene_with("");
    g_autoptr(ThrTracks) tracks = rows(open, (vec2s){{-4.5f, -4}}, (vec2s){{1, 2}}, 0, 99);
    g_auto(ThrCrowdSurvey) survey = make_survey(open, tracks);
    for (int side = -1; side <= 1; side += 2) {
        g_autofree char *tower = g_strdup_printf(", 'buildings': [{'height': 60, 'outline': [[-40, "
                                                 "%d], [40, %d], [40, %d], [-40, %d]]}]",
                                                 5 * side, 5 * side, 40 * side, 40 * side);
        g_autoptr(ThrScene) scene = scene_with(tower);
        ThrCamera camera = thr_survey_camera(&survey, scene, ASPECT);
        CHECK_AT_MOST(-camera.at.z * side, 5.5);
    }
}

static void the_camera_goes_under_a_roof(void)
{
    g_autofree char *file = test_write(
        "hall.obj",
        "v -3 -3 0\nv 12 -3 0\nv 12 11 0\nv -3 11 0\nv -3 -3 4\nv 12 -3 4\nv 12 11 4\nv -3 11 4\n"
        "f 1 2 3 4\nf 8 7 6 5\nf 1 5 6 2\nf 2 6 7 3\nf 3 7 8 4\nf 4 8 5 1\n");
    g_autofree char *ground = g_strdup_printf(", 'ground': {'mesh': '%s', 'up': 'z'}", file);
    g_autoptr(ThrScene) scene = scene_with(ground);
    g_autoptr(ThrTracks) tracks = rows(scene, GLMS_VEC2_ZERO, (vec2s){{1, 2}}, 0, 99);
    g_auto(ThrCrowdSurvey) survey = make_survey(scene, tracks);
    ThrCamera camera = thr_survey_camera(&survey, scene, ASPECT);
    CHECK_BETWEEN(camera.at.x, -2.99, 11.99);
    CHECK_BETWEEN(-camera.at.z, -2.99, 10.99);
    CHECK_BETWEEN(camera.at.y, 2, 3.9);
    ThrFrustum frustum = thr_frustum_new(&camera, ASPECT, (ThrBox){0});
    guint seen = 0;
    for (guint i = 0; i < survey.positions->len; i++) {
        vec3s waist = glms_vec3_add(g_array_index(survey.positions, vec3s, i), GLMS_YUP);
        vec2s place = thr_frustum_project(&frustum, waist);
        seen += thr_frustum_depth(&frustum, waist) > 0 && fmaxf(fabsf(place.x), fabsf(place.y)) < 1;
    }
    CHECK_AT_LEAST(seen, 0.85 * survey.positions->len);
}

static void the_still_is_taken_while_people_are_there(void)
{
    g_autoptr(ThrScene) scene = scene_with("");
    g_autoptr(ThrTracks) tracks = rows(scene, GLMS_VEC2_ZERO, GLMS_VEC2_ONE, 5, 35);
    g_auto(ThrCrowdSurvey) survey = make_survey(scene, tracks);
    CHECK_BETWEEN(survey.busiest_seconds * scene->fps, 15, 25);
}

static void a_still_frames_its_own_moment(void)
{
    g_autoptr(ThrScene) scene = scene_with("");
    g_autoptr(ThrTracks) tracks = rows(scene, GLMS_VEC2_ZERO, GLMS_VEC2_ONE, 5, 35);
    g_auto(ThrCrowdSurvey) survey = make_survey(scene, tracks);
    CHECK_AT_LEAST(survey.positions->len, 300);
    CU_ASSERT(thr_survey_narrow(&survey, tracks, NULL));
    CU_ASSERT(survey.positions->len == 50);
}

static void without_a_crowd_the_set_is_shown(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'ground': {'outline': [[10, 10], [50, 10], [50, 30], [10, 30]]}}");
    g_auto(ThrCrowdSurvey) survey = make_survey(scene, NULL);
    ThrCamera camera = thr_survey_camera(&survey, scene, ASPECT);
    for (guint i = 0; i < 4; i++) {
        vec2s corner = scene->ground.outline.items[i];
        g_array_append_vals(survey.positions, (vec3s[]){thr_from_scene(corner.x, corner.y, 0)}, 1);
    }
    CHECK_BETWEEN(outermost(&survey, &camera, ASPECT), 0.8, 1);
}

const TestCase test_cases[] = {
    TEST_CASE(the_crowd_fills_the_picture_wherever_it_is),
    TEST_CASE(a_vast_crowd_is_shown_in_part),
    TEST_CASE(the_camera_avoids_a_tower),
    TEST_CASE(the_camera_goes_under_a_roof),
    TEST_CASE(the_still_is_taken_while_people_are_there),
    TEST_CASE(a_still_frames_its_own_moment),
    TEST_CASE(without_a_crowd_the_set_is_shown),
    {NULL},
};
