/* Dense crowds: lanes, turns at a gap, ways round jams, speed by density, and waiting. */
#include "tests/support/crowds.h"

#include <string.h>

#define MAX_AGENTS 500

/* A scene's axes: it is turned anticlockwise, after being mirrored if `hand` is -1. */
typedef struct {
    float degrees, hand;
} Axes;

static const Axes plain = {0, 1};
static const Axes askew = {130, -1};

/* The points as JSON, which lasts as long as the program. */
static const char *points(Axes axes, guint count, const float *values)
{
    g_autoptr(GString) text = g_string_new("[");
    for (guint i = 0; i < count; i += 2) {
        vec2s at = glms_vec2_rotate((vec2s){{values[i], axes.hand * values[i + 1]}},
                                    glm_rad(axes.degrees));
        g_string_append_printf(text, "%s[%f,%f]", i ? "," : "", at.x, at.y);
    }
    return g_intern_string(g_string_append_c(text, ']')->str);
}

#define POINTS(axes, ...) \
    points(axes, G_N_ELEMENTS(((float[]){__VA_ARGS__})), (float[]){__VA_ARGS__})

static const char *box(Axes axes, float left, float bottom, float right, float top)
{
    return POINTS(axes, left, bottom, right, bottom, right, top, left, top);
}

/* Two crowds of one size, the first going along x and the second against it. */
typedef struct {
    Axes axes;
    gboolean has_door; /* at the origin */
    float nearest[MAX_AGENTS];
    float retreat;
    guint last_frames[2];
} Meeting;

static void watch_meeting(guint frame, const ThrTrackSample *samples, guint count, gpointer data)
{
    Meeting *meeting = data;
    for (guint id = 0; id < count; id++) {
        if (samples[id].action == THR_ACTION_ABSENT)
            continue;
        guint side = id >= count / 2;
        vec2s at = glms_vec2_rotate((vec2s){{samples[id].x, samples[id].y}},
                                    -glm_rad(meeting->axes.degrees));
        float left = side ? at.x : -at.x;
        left = meeting->has_door && left > 0 ? glms_vec2_norm(at) : left;
        meeting->nearest[id] = frame == 0 ? left : fminf(meeting->nearest[id], left);
        meeting->retreat = fmaxf(meeting->retreat, left - meeting->nearest[id]);
        meeting->last_frames[side] = frame;
    }
}

static TestCrowd *run_to_the_end(ThrScene *scene, const TestCrowdOptions *options)
{
    TestCrowd *crowd = test_crowd(scene, options);
    test_check_manners(crowd);
    CHECK_AT_LEAST(crowd->arrived, 1);
    return crowd;
}

static void meet(Meeting *meeting, float half_width, float depth, int count, const char *walls)
{
    Axes axes = meeting->axes;
    g_free(run_to_the_end(
        test_scene("{'throng': 1, 'duration': 110, 'ground': {'outline': %s}, 'walls': [%s],"
                   " 'areas': [{'name': 'w', 'outline': %s}, {'name': 'e', 'outline': %s},"
                   " {'name': 'W', 'outline': %s}, {'name': 'E', 'outline': %s}],"
                   " 'groups': [{'name': 'a', 'count': %d, 'from': 'w', 'to': 'E'},"
                   " {'name': 'b', 'count': %d, 'from': 'e', 'to': 'W'}]}",
                   box(axes, -16, -half_width, 16, half_width), walls,
                   box(axes, -1 - depth, -2, -1, 2), box(axes, 1, -2, 1 + depth, 2),
                   box(axes, -16, -half_width, -15, half_width),
                   box(axes, 15, -half_width, 16, half_width), count, count),
        &(TestCrowdOptions){.watch = watch_meeting, .data = meeting}));
}

static void opposed_crowds_pass_in_a_corridor_and_neither_backs_out(void)
{
    Meeting meetings[] = {{.axes = plain}, {.axes = askew}};
    for (Meeting *meeting = meetings; meeting < meetings + G_N_ELEMENTS(meetings); meeting++) {
        meet(meeting, 2, 10, 80, "");
        CHECK_AT_MOST(meeting->retreat, 1.5);
        CHECK_BETWEEN((double)meeting->last_frames[0] / meeting->last_frames[1], 0.8, 1.25);
    }
}

static void the_sides_wait_near_a_gap_for_one_and_take_turns(void)
{
    Meeting meeting = {.axes = askew, .has_door = TRUE};
    g_autofree char *walls =
        g_strdup_printf("{'points': %s}, {'points': %s}", POINTS(askew, 0, -8, 0, -0.375f),
                        POINTS(askew, 0, 0.375f, 0, 8));
    meet(&meeting, 8, 5, 30, walls);
    CHECK_AT_MOST(meeting.retreat, 3);
    /* If one side waited for all of the other, it would take nearly twice as long. */
    CHECK_BETWEEN((double)meeting.last_frames[0] / meeting.last_frames[1], 0.67, 1.5);
}

/* A room with a door of 1 m ahead of the crowd, and perhaps another 7 m to the side. */
static ThrScene *room(gboolean has_side_door, double duration, const char *space,
                      const char *planner)
{
    return test_scene("{'throng': 1, 'duration': %g, 'simulation': {'planner': '%s'},"
                      " 'ground': {'outline': %s}, 'walls': [{'points': [[0,-6], [0,-0.5]]},"
                      " {'points': [[0,0.5], [0,6.5]]}, {'points': [[0,%g], [0,10]]}],"
                      " 'areas': [{'name': 'in', 'outline': %s}, {'name': 'out', 'outline': %s}],"
                      " 'groups': [{'name': 'all', 'count': 100, 'from': 'in', 'to': 'out',"
                      " 'space': '%s'}]}",
                      duration, planner, box(plain, -12, -6, 8, 10), has_side_door ? 7.5 : 6.4,
                      box(plain, -11, -4, -2, 3), box(plain, 7, -6, 8, 10), space);
}

static void a_jam_sends_people_to_another_door(void)
{
    g_autofree TestCrowd *seeing = run_to_the_end(room(TRUE, 90, "relaxed", "auto"), NULL);
    g_autofree TestCrowd *blind = run_to_the_end(room(TRUE, 90, "relaxed", "roadmap"), NULL);
    CHECK_AT_MOST(seeing->travel, 0.9 * blind->travel);
}

static void a_crowd_uses_the_width_of_a_corner(void)
{
    g_autofree TestCrowd *crowd = run_to_the_end(
        test_scene("{'throng': 1, 'duration': 140, 'fps': 12, 'ground': {'outline': %s},"
                   " 'areas': [{'name': 'a', 'outline': %s}, {'name': 'b', 'outline': %s}],"
                   " 'groups': [{'name': 'all', 'count': 400, 'from': 'a', 'to': 'b'}]}",
                   POINTS(askew, 0, 0, 18, 0, 18, 25, 45, 25, 45, 43, 0, 43),
                   box(askew, 0, 0, 18, 7), box(askew, 44, 25, 45, 43)),
        NULL);
    /* One alone along the outer wall would need 63 s. */
    CHECK_AT_MOST(crowd->travel, 57);
}

/* The mean distance from each who waits in the room to its nearest neighbour, after 15 s. */
static void measure_spacing(guint frame, const ThrTrackSample *samples, guint count, gpointer data)
{
    double sum = 0;
    guint waiting = 0;
    for (guint i = 0; i < count && frame == 15 * 24; i++) {
        if (samples[i].action == THR_ACTION_ABSENT || samples[i].x > 0)
            continue;
        float nearest = INFINITY;
        for (guint j = 0; j < count; j++) {
            if (j != i && samples[j].action != THR_ACTION_ABSENT)
                nearest = fminf(nearest,
                                hypotf(samples[j].x - samples[i].x, samples[j].y - samples[i].y));
        }
        sum += nearest;
        *(double *)data = sum / ++waiting;
    }
}

static double spacing_at_a_door(const char *space)
{
    double spacing = 0;
    g_autofree TestCrowd *crowd =
        test_crowd(room(FALSE, 16, space, "auto"),
                   &(TestCrowdOptions){.watch = measure_spacing, .data = &spacing});
    test_check_manners(crowd);
    return spacing;
}

static void the_relaxed_keep_their_distance_and_the_pushing_do_not(void)
{
    CHECK_AT_LEAST(spacing_at_a_door("relaxed"), 0.52);
    CHECK_BETWEEN(spacing_at_a_door("pushing"), 0.36, 0.47);
}

static ThrReport *report_after(double seconds)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = room(FALSE, seconds, "relaxed", "auto");
    ThrReport *report = thr_report_new();
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, test_device(), report, &error);
    for (guint frame = 0; !error && frame < scene->frame_count; frame++)
        thr_simulation_advance(simulation, &error);
    REQUIRE_NO_ERROR(error);
    CU_ASSERT(thr_simulation_report(simulation, report, NULL));
    return report;
}

static void a_jam_at_the_end_is_reported_where_it_is(void)
{
    g_autoptr(ThrReport) walking = report_after(2);
    CU_ASSERT_EQUAL(thr_report_count(walking), 0);
    g_autoptr(ThrReport) jammed = report_after(20);
    CU_ASSERT_EQUAL_FATAL(thr_report_count(jammed), 1);
    const ThrReportEntry *entry = thr_report_get(jammed, 0);
    CU_ASSERT(strstr(entry->message, "still jammed") && strstr(entry->message, "widen the way"));
    CHECK_AT_MOST(hypotf(entry->location[0], entry->location[1]), 3);
}

typedef struct {
    ThrTrackSample before[MAX_AGENTS];
    double walked, seen; /* metres, and agent-seconds */
} Corridor;

/* In 15 m of a corridor 3 m wide, for 6 s. */
static void watch_corridor(guint frame, const ThrTrackSample *samples, guint count, gpointer data)
{
    Corridor *corridor = data;
    if (frame % 24 != 0)
        return;
    for (guint id = 0; id < count && frame > 8 * 24; id++) {
        if (samples[id].x < 20 || samples[id].x > 35)
            continue;
        corridor->walked += samples[id].x - corridor->before[id].x;
        corridor->seen++;
    }
    memcpy(corridor->before, samples, count * sizeof *samples);
}

static void speed_follows_the_measured_table(void)
{
    const double table[][2] = {{1.3, 1.13}, {1.8, 0.87}, {2.6, 0.44}, {3.2, 0.36}};
    for (guint i = 0; i < G_N_ELEMENTS(table); i++) {
        g_autofree Corridor *corridor = g_new0(Corridor, 1);
        g_free(test_crowd(
            test_scene("{'throng': 1, 'duration': 14.1, 'ground': {'outline': %s},"
                       " 'areas': [{'name': 'a', 'outline': %s}, {'name': 'b', 'outline': %s}],"
                       " 'groups': [{'name': 'all', 'count': %ld, 'from': 'a', 'to': 'b'}]}",
                       box(plain, 0, 0, 80, 3), box(plain, 0, 0, 52, 3), box(plain, 79, 0, 80, 3),
                       lround(table[i][0] * 52 * 3)),
            &(TestCrowdOptions){.watch = watch_corridor, .data = corridor}));
        CHECK_NEAR(corridor->walked / corridor->seen, table[i][1], 0.2 * table[i][1]);
    }
}

static void those_who_gather_at_a_point_face_it(void)
{
    g_autofree TestCrowd *crowd = test_crowd(
        test_scene("{'throng': 1, 'duration': 30, 'areas': [{'name': 'a', 'outline': %s}],"
                   " 'groups': [{'name': 'all', 'count': 20, 'from': 'a', 'to': [0, 0],"
                   " 'on_arrival': 'stay'}]}",
                   box(plain, -12, -3, -7, 3)),
        NULL);
    for (guint id = 0; id < crowd->count; id++) {
        ThrTrackSample last = crowd->walks[id].last;
        if (hypotf(last.x, last.y) > 0.6f)
            CHECK_AT_LEAST(cosf(last.heading - atan2f(-last.y, -last.x)), 0.85);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(opposed_crowds_pass_in_a_corridor_and_neither_backs_out),
    TEST_CASE(the_sides_wait_near_a_gap_for_one_and_take_turns),
    TEST_CASE(a_jam_sends_people_to_another_door),
    TEST_CASE(a_crowd_uses_the_width_of_a_corner),
    TEST_CASE(the_relaxed_keep_their_distance_and_the_pushing_do_not),
    TEST_CASE(a_jam_at_the_end_is_reported_where_it_is),
    TEST_CASE(speed_follows_the_measured_table),
    TEST_CASE(those_who_gather_at_a_point_face_it),
    {NULL},
};
