#include "sim/tracks/files.h"
#include "tests/support/harness.h"

static ThrTracks *load(const char *text, ThrTracksHints hints, ThrReport *report, GError **error)
{
    g_autoptr(ThrScene) scene = test_scene("{}");
    g_autofree char *path = test_write("people.txt", text);
    return thr_tracks_load(path, scene, &hints, report, error);
}

static void tables_are_read_however_they_were_saved(void)
{
    const char *const forms[] = {
        "# framerate: 2 fps\n# id frame x/m y/m z/m\n9 1 0.5 2 1.7\n9 3 1.5 2 1.7\n",
        "Run 4, 2 fps\n\nFrame;ID;Y (cm);X (cm)\n3;9;200,0;150\n;;;\n1;9;200;50,0\n",
        "#fps=2\n\"id\",\"frame\",\"x_mm\",\"y_mm\",note\r\n9,1,500,2000,\"a, "
        "b\"\r\n9,3,1500,2000,\r\n",
        "# frame rate 2\n# unit: m\n9\t1\t0,5\t2\n9\t3\t1,5\t2\n9\t3\t1,5\t2\n\n",
        "fps: 2\nPersID Frame X [m] Y [m]\n  9.0   1  0,5  2\n  9.0   3  1,5  2",
        "fps 2, units m\n9, 1, 0.5, 2\n9, 3, 1.5, 2\n",
    };
    for (guint i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(ThrReport) report = thr_report_new();
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrTracks) tracks = load(forms[i], (ThrTracksHints){0}, report, &error);
        REQUIRE_NO_ERROR(error);
        g_auto(ThrTrack) track = {0};
        CU_ASSERT_FATAL(thr_tracks_read_agents(tracks, 0, 1, &track, NULL));
        CU_ASSERT_EQUAL(thr_report_count(report), 0);
        CU_ASSERT(thr_tracks_fps(tracks) == 2 && thr_tracks_agent(tracks, 0)->id == 9);
        CU_ASSERT_FATAL(track.first_frame == 1 && track.count == 3);
        for (guint at = 0; at < 3; at++) {
            CHECK_NEAR(track.samples[at].x, 0.5 + 0.5 * at, 1e-3);
            CHECK_NEAR(track.samples[at].y, 2, 1e-3);
            CU_ASSERT(track.samples[at].z == 0);
        }
    }
}

static void head_sway_is_smoothed_out_and_the_unit_is_told(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int frame = 0; frame < 250; frame++)
        g_string_append_printf(text, "1 %d %.2f %.2f 176\n", frame,
                               5 * sin(THR_TAU * 0.9 * frame / 25), -130.0 * frame / 25);
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(ThrTracks) tracks = load(text->str, (ThrTracksHints){.fps = 25}, report, NULL);
    CU_ASSERT_FATAL(tracks && thr_report_count(report) == 1);
    CHECK_CONTAINS(thr_report_get(report, 0)->message, "taken as cm");
    g_auto(ThrTrack) track = {0};
    CU_ASSERT_FATAL(thr_tracks_read_agents(tracks, 0, 1, &track, NULL));
    for (guint i = 0; i < track.count; i++) {
        gboolean inner = i > 25 && i < 225;
        CHECK_NEAR(track.samples[i].x, 0, inner ? 0.01 : 0.05);
        CHECK_NEAR(track.samples[i].y, -1.3 * i / 25, 0.002);
        CHECK_NEAR(glm_deg(track.samples[i].heading), -90, inner ? 2 : 6);
    }
}

static void bad_tables_name_the_line_and_the_cure(void)
{
    const char *const cases[][2] = {
        {"1 0 0 0\n1 1 1 0\n", "--tracks-fps"},
        {"# 1 fps\n1 0 0 0\n1 1 15 0\n", "--tracks-unit"},
        {"id,frame,x,y,z,heading\n0,0,far,0,0,0\n", "line 2: \"far\" will not do for x"},
        {"id,frame,x,y,z,heading\n0,0,0,0,0,0\n0,1,0\n", "line 3: has no y"},
        {"id,frame,x,y,z,heading\n0,0,0,0,0,0\n0,0,1,0,0,0\n", "line 3: id 0 is elsewhere"},
        {"id,frame,x,y,z,heading\n0,0,0,0,0,0\n0,2000000000,0,0,0,0\n", "check the frame column"},
        {"id,frame,x,y,z,heading\n0,0,0,0,0,0\n0,1,1e9,0,0,0\n", "line 3: lies more than"},
        {"id,when,x,y\n0,0.5,0,0\n", "line 1: has no column \"frame\""},
        {"id,frame,x,y,z,heading\n", "holds no tracks"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_FATAL(!load(cases[i][0], (ThrTracksHints){0}, NULL, &error));
        CHECK_CONTAINS(error->message, "people.txt: ");
        CHECK_CONTAINS(error->message, cases[i][1]);
    }
}

static void measured_crowds_come_in_metres(void)
{
    const struct {
        const char *name;
        double fps;
        guint people;
    } runs[] = {{"assets/trajectories/traj_UNI_CORR_500_01.txt", 0, 148},
                {"assets/trajectories/040_c_56_h-.txt", 0, 75},
                {"assets/trajectories/bi_corr_400_b_03.txt", 0, 480},
                {"assets/trajectories/uo-180-180-180.txt", 16, 220}};
    g_autoptr(ThrScene) scene = test_scene("{}");
    for (guint i = 0; i < G_N_ELEMENTS(runs); i++) {
        g_autofree char *path = test_shared(runs[i].name);
        if (!path)
            return;
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrTracks) tracks =
            thr_tracks_load(path, scene, &(ThrTracksHints){runs[i].fps}, NULL, &error);
        REQUIRE_NO_ERROR(error);
        CU_ASSERT_EQUAL(thr_tracks_agent_count(tracks), runs[i].people);
        g_auto(ThrTrack) track = {0};
        CU_ASSERT_FATAL(thr_tracks_read_agents(tracks, 0, 1, &track, NULL));
        const ThrTrackSample *last = &track.samples[track.count - 1];
        CHECK_BETWEEN(hypotf(last->x - track.samples->x, last->y - track.samples->y), 2, 16);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(tables_are_read_however_they_were_saved),
    TEST_CASE(head_sway_is_smoothed_out_and_the_unit_is_told),
    TEST_CASE(bad_tables_name_the_line_and_the_cure),
    TEST_CASE(measured_crowds_come_in_metres),
    {NULL},
};
