/* Text tracks from trackers and other simulators. Most cases write one walk in several ways. */
#include "sim/tracks/files.h"
#include "tests/support/harness.h"

/* Person i enters at (0, 1.5 i) after 0.4 i seconds, and walks along x for 4 s. */
#define PEOPLE 5
#define SPEED 1.25
#define STEP 0.4
#define STEPS 10

typedef struct {
    ThrTracks *tracks;
    char *said; /* the error and the report, with "warning: " before each warning */
} Loaded;

static void loaded_clear(Loaded *loaded)
{
    g_clear_pointer(&loaded->tracks, thr_tracks_unref);
    g_free(loaded->said);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Loaded, loaded_clear)

static Loaded load_file(const char *path, ThrTracksHints hints)
{
    g_autoptr(ThrScene) scene = test_scene("{'fps': 25}");
    g_autoptr(ThrReport) report = thr_report_new();
    g_autoptr(GError) error = NULL;
    ThrTracks *tracks = thr_tracks_load(path, scene, &hints, report, &error);
    GString *said = g_string_new(error ? error->message : "");
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        g_string_append_printf(said, "\n%s%s", entry->severity == THR_WARNING ? "warning: " : "",
                               entry->message);
    }
    return (Loaded){tracks, g_string_free(said, FALSE)};
}

static Loaded load(const char *text, ThrTracksHints hints)
{
    g_autofree char *path = test_write("people.txt", text);
    return load_file(path, hints);
}

static void append_row(GString *text, const char *pattern, int person, double time)
{
    double x = SPEED * (time - STEP * person);
    const struct {
        const char *name;
        double value;
    } fields[] = {
        {"$id", person + 1},
        {"$frame", round(time * 25)},
        {"$time", time},
        {"$ms", round(time * 1000)},
        {"$unix", 1351065600 + time},
        {"$UNIX", 1351065600000 + round(time * 1000)},
        {"$x", x},
        {"$y", 1.5 * person},
        {"$X", round(1000 * x)},
        {"$Y", 1500 * person},
        {"$endtime", time + STEP},
        {"$endx", x + SPEED * STEP},
    };
    g_autoptr(GString) row = g_string_new(pattern);
    for (guint i = 0; i < G_N_ELEMENTS(fields); i++) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(number, sizeof number, "%.14g", fields[i].value);
        g_string_replace(row, fields[i].name, number, 0);
    }
    g_string_append_printf(text, "%s\n", row->str);
}

/* In the order of time. `jitter` moves the inner samples by up to so many seconds. */
static char *write_walk(const char *header, const char *pattern, double jitter)
{
    GString *text = g_string_new(header);
    int last = strstr(pattern, "$end") ? STEPS - 1 : STEPS;
    for (int tick = 0; tick < PEOPLE + STEPS; tick++) {
        for (int person = MAX(tick - last, 0); person <= MIN(tick, PEOPLE - 1); person++) {
            gboolean inner = tick > person && tick < person + STEPS;
            append_row(text, pattern, person,
                       STEP * tick + inner * jitter * sin(7 * tick + person));
        }
    }
    return g_string_free(text, FALSE);
}

static void check_walk(const Loaded *loaded)
{
    if (!loaded->tracks)
        CHECK_CONTAINS(loaded->said, "(no error)");
    CU_ASSERT_FATAL(loaded->tracks && thr_tracks_agent_count(loaded->tracks) == PEOPLE);
    CHECK_NEAR(thr_tracks_fps(loaded->tracks), 25, 1e-9);
    for (guint person = 0; person < PEOPLE; person++) {
        g_auto(ThrTrack) track = {0};
        CU_ASSERT_FATAL(thr_tracks_read_agents(loaded->tracks, person, 1, &track, NULL));
        CU_ASSERT_EQUAL(thr_tracks_agent(loaded->tracks, person)->id, person + 1);
        CU_ASSERT_FATAL(track.first_frame == 10 * person && track.count == 101);
        for (guint i = 0; i < track.count; i++) {
            CHECK_NEAR(track.samples[i].x, SPEED * i / 25, 0.002);
            CHECK_NEAR(track.samples[i].y, 1.5 * person, 0.002);
            CHECK_NEAR(track.samples[i].heading, 0, 0.01);
        }
    }
}

typedef struct {
    const char *header, *row, *said;
    ThrTracksHints hints;
} Form;

static void check_forms(const Form *forms, guint count, double jitter)
{
    for (const Form *form = forms; form < forms + count; form++) {
        g_autofree char *text = write_walk(form->header, form->row, jitter);
        g_auto(Loaded) loaded = load(text, form->hints);
        check_walk(&loaded);
        if (form->said)
            CHECK_CONTAINS(loaded.said, form->said);
        else
            CU_ASSERT(!strstr(loaded.said, "warning"));
    }
}

static void the_order_of_columns_is_told_from_the_numbers(void)
{
    const Form forms[] = {
        {"", "$id $frame $x $y", NULL, {25, 1}},
        {"", "$frame.0\t$id.0\t$x\t$y", "taken as frame,id,x,y;", {25}},
        {"", " $frame $id $x 0 $y 1.25 0 0", "taken as frame,id,x,skip,y;", {25}},
        {"", "$time $id $x $y", "taken as time,id,x,y;"},
        {"", "$unix,$id,$X,$Y,1700,1250,0,0", "taken as mm"},
        {"", "$id,$UNIX,$x,$y", "taken as id,time,x,y;"},
    };
    check_forms(forms, G_N_ELEMENTS(forms), 0);
}

static void times_may_be_uneven_and_in_any_unit(void)
{
    const Form forms[] = {
        {"t,id,x/m,y/m\n", "$time,$id,$x,$y"},
        {"ID Time (ms) X (mm) Y (mm)\n", "$id $ms $X $Y"},
        {"track_id,frame_id,timestamp_ms,x,y\n", "P$id,$frame,$ms,$x,$y", "numbered from 1"},
        {"timestamp;person;x_m;y_m\n", "$unix;$id;$x;$y", "time 1351065600 of"},
        {"timestamp,id,x_m,y_m\n", "$UNIX,$id,$x,$y"},
        {"time [ms],person id,position x [mm],position y [mm]\n", "$unix,$id,$X,$Y"},
        {"time,id,x_m,y_m\n", "2024-02-29T23:59:0$time+01:00,$id,$x,$y"},
        {"t,id,x,y,z,heading\n", "$time,$id,$x,$y,1.7,3.1", "may be radians"},
        {"t,id,x,y\n", "$time,$id,$x,$y", "no frame rate is used", {10, 1}},
        {"", "$time $id $x $y", "taken as time,id,x,y;"},
    };
    check_forms(forms, G_N_ELEMENTS(forms), 0.15);
}

static void the_hint_names_the_columns(void)
{
    const Form forms[] = {
        {"", "$y $x 7 $frame $id", NULL, {25, 1, "y,x,skip,frame,id"}},
        {"id,frame,x,y\n", "$frame,$id,$X,$Y", NULL, {25, 0, "frame, id, x_mm, y_mm"}},
        {"wer;wann;a;b\n", "p$id;$ms;$x;$y", NULL, {0, 1, "id,time_ms,x,y"}},
    };
    check_forms(forms, G_N_ELEMENTS(forms), 0);
}

static void vadere_and_trajnet_are_read(void)
{
    const Form forms[] = {
        {"#IDXCOL=2,DATACOL=6,SEP=' '\npedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 "
         "endX-PID1 endY-PID1 targetId-PID2\n",
         "$id $time $endtime $x $y $endx $y 8"},
        {"timeStep pedestrianId x-PID1 y-PID1\n", "$frame $id $x $y", NULL, {25}},
        {"{\"scene\": {\"id\": 0, \"p\": 1, \"s\": 0, \"e\": 100, \"fps\": 2.5}}\n",
         "{\"track\": {\"f\": $frame, \"p\": $id, \"x\": $x, \"y\": $y}}"},
    };
    check_forms(forms, G_N_ELEMENTS(forms), 0);
}

static void a_walker_waits_between_footsteps(void)
{
    g_auto(Loaded) loaded = load("pedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 "
                                 "endX-PID1 endY-PID1\n1 2 3 0 0 1.2 0\n1 9 10 1.2 0 2.4 0\n",
                                 (ThrTracksHints){0});
    g_auto(ThrTrack) track = {0};
    CU_ASSERT_FATAL(loaded.tracks && thr_tracks_read_agents(loaded.tracks, 0, 1, &track, NULL));
    CU_ASSERT_FATAL(track.first_frame == 0 && track.count == 201);
    for (guint i = 65; i < 135; i++)
        CHECK_NEAR(track.samples[i].x, 1.2, 0.002);
    CU_ASSERT(!strstr(loaded.said, "warning"));
}

static void edinburgh_comes_in_metres_with_y_up(void)
{
    g_auto(Loaded) loaded = load("% Total number of trajectories in file are  1\n\n"
                                 "Properties.R3=[3 9 18 1.5];\n"
                                 " TRACK.R3=[[100 480 9];[101 480 9];[100 430 18]];\n",
                                 (ThrTracksHints){0});
    g_auto(ThrTrack) track = {0};
    CU_ASSERT_FATAL(loaded.tracks && thr_tracks_read_agents(loaded.tracks, 0, 1, &track, NULL));
    CU_ASSERT_FATAL(thr_tracks_fps(loaded.tracks) == 9 && track.count == 10);
    CHECK_NEAR(track.samples[9].x, 2.47, 0.001);
    CHECK_NEAR(track.samples[9].y, 1.235, 0.001);
    CHECK_CONTAINS(loaded.said, "left out, 1 in all");
}

static void lost_samples_are_gaps(void)
{
    const char *const lost[] = {"NaN,NaN", ",", "?,?", "NA,3", "inf,-inf", "null,null"};
    for (guint i = 0; i < G_N_ELEMENTS(lost); i++) {
        g_autofree char *header =
            g_strdup_printf("id,frame,x,y\n3,0,%s\n1,5,%s\n2,999\n", lost[i], lost[i]);
        Form form = {header, "$id,$frame,$x,$y", "line 2: a lost sample", {25, 1}};
        check_forms(&form, 1, 0);
    }
}

static void doubtful_tracks_get_a_warning(void)
{
    const char *const cases[][2] = {
        {"1 0 0 0\n1 1 .1 0\n1 2 .2 0\n1 3 .3 0\n1 200 9.3 0\n", "9.0 m in 19.70 s, at line 5"},
        {"1 0 0 0\n1 1 .1 0\n1 2 5.1 0\n", "5.0 m in 0.10 s, at line 3"},
        {"1 0 0 0\n1 10 .1 0\n1 20 .2 0\n", "give --tracks-fps 100"},
        {"0 0 0 0\n0 1 .1 0\n1 0 0 .15\n1 1 .1 .15\n", "taken as id,frame,x,y"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Loaded) loaded = load(cases[i][0], (ThrTracksHints){10, 1});
        CU_ASSERT(loaded.tracks && strstr(loaded.said, "warning"));
        CHECK_CONTAINS(loaded.said, cases[i][1]);
    }
}

static void what_cannot_be_told_is_asked(void)
{
    g_autofree char *clock_last = write_walk("", "$id $x $y $frame", 0);
    const char *const cases[][2] = {
        {"0 0 0 0\n0 1 1 0\n1 0 0 1\n1 1 1 1\n", "--tracks-columns frame,id,x,y"},
        {"1 0 0 0\n2 0 1 0\n3 0 2 0\n",
         "the id, which makes 3 tracks, or the frame, which makes 1?"},
        {"0.5 0.25 0 1\n0.7 0.35 1 1\n", "which of its columns"},
        {"1 0.5 2 0\n1 1.1 2 1\n1 1.5 2 2\n1 2.2 2 3\n", "which of its columns"},
        {"id,time,x,y\n1,0,0,0\n1,40,0.05,0\n", "seconds, milliseconds or frames?"},
        {"id,time,x,y\n1,0,0,0\n1,1,1,0\n2,1e9,0,0\n", "more than a day"},
        {"id,frame,x,y\n1,0,nan,nan\n", "every row lacks"},
        {"TRACK.R1=[[1 2 3];[4 5\n", "line 1: is not a list"},
        {"{\"track\": {\"f\": 1,\n", "line 1: is neither"},
        {clock_last, "which of its columns"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Loaded) loaded = load(cases[i][0], (ThrTracksHints){25, 1});
        CU_ASSERT(!loaded.tracks);
        CHECK_CONTAINS(loaded.said, cases[i][1]);
    }
}

static void shared_cases_have_their_people_and_length(void)
{
    const struct {
        const char *name;
        double fps, people, seconds;
    } cases[] = {
        {"cases/frame-first.txt", 25, 12, 11.2}, {"cases/obsmat.txt", 25, 12, 11.2},
        {"cases/time-column.csv", 0, 2, 5.5},    {"cases/footsteps.traj", 0, 2, 5.5},
        {"cases/tracks-db.sqlite", 0, 2, 3},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = test_shared(cases[i].name);
        if (!path)
            return;
        g_auto(Loaded) loaded = load_file(path, (ThrTracksHints){cases[i].fps});
        CU_ASSERT_FATAL(loaded.tracks != NULL);
        CHECK_NEAR(thr_tracks_agent_count(loaded.tracks), cases[i].people, 0);
        CHECK_NEAR((thr_tracks_frame_count(loaded.tracks) - 1) / thr_tracks_fps(loaded.tracks),
                   cases[i].seconds, 0.11);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(the_order_of_columns_is_told_from_the_numbers),
    TEST_CASE(times_may_be_uneven_and_in_any_unit),
    TEST_CASE(the_hint_names_the_columns),
    TEST_CASE(vadere_and_trajnet_are_read),
    TEST_CASE(a_walker_waits_between_footsteps),
    TEST_CASE(edinburgh_comes_in_metres_with_y_up),
    TEST_CASE(lost_samples_are_gaps),
    TEST_CASE(doubtful_tracks_get_a_warning),
    TEST_CASE(what_cannot_be_told_is_asked),
    TEST_CASE(shared_cases_have_their_people_and_length),
    {NULL},
};
