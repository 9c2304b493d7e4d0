/* Marks and crossings on paths, doors, courtyards and slopes. */
#include "tests/sim/world/film.h"

#define COURSE(marks, states) \
    "{'throng': 1, 'duration': 60, 'paths': [{'name': 'p', 'points': [[0,0], [30,0]], 'marks': " \
    "[" marks "]}], 'states': [" states \
    "], 'groups': [{'name': 'g', 'path': 'p', 'speed': 1.3, 'agents': [{'at': [0, 0.3]}]}]}"

static void an_action_covers_exactly_its_stretch_at_its_speed(void)
{
    g_autoptr(Film) film =
        FILM(COURSE("{'from': 6, 'to': 10, 'action': 'crawl'}, {'from': 10, 'to': 13, 'action': "
                    "'squat'}, {'from': 18, 'to': 27, 'action': 'dash'}",
                    "{'name': 'dash', 'speed': 2.5}"));
    const struct {
        const char *action;
        float from, to, speed;
    } marks[] = {{"crawl", 6, 10, 0.5f}, {"squat", 10, 13, 0.7f}, {"dash", 18, 27, 2.5f}};
    for (guint i = 0; i < G_N_ELEMENTS(marks); i++) {
        float least = INFINITY;
        float most = 0;
        for (guint frame = 0; frame < film->frames; frame++) {
            if (!film_does(film, frame, 0, marks[i].action))
                continue;
            float x = film_place(film, frame, 0).x;
            least = MIN(least, x);
            most = MAX(most, x);
            if (i == 0 || x > (marks[i].from + marks[i].to) / 2)
                CHECK_NEAR(film_velocity(film, frame, 0).x, marks[i].speed, 0.1);
        }
        CHECK_NEAR(least, marks[i].from, 0.1 * MAX(marks[i].speed, 1));
        CHECK_NEAR(most, marks[i].to, 0.1 * MAX(marks[i].speed, 1));
    }
    CHECK_NEAR(film->crowd->stats.arrived, 1, 0);
}

static void a_standing_action_is_held_for_its_duration(void)
{
    g_autoptr(Film) film = FILM(
        COURSE("{'from': 10, 'to': 12, 'action': 'cheer'}", "{'name': 'cheer', 'duration': 5}"));
    guint frames = 0;
    for (guint frame = 0; frame < film->frames; frame++) {
        if (!film_does(film, frame, 0, "cheer"))
            continue;
        CHECK_BETWEEN(film_place(film, frame, 0).x, 10, 12);
        if (frames++ > film->fps)
            CHECK_AT_MOST(glms_vec2_norm(film_velocity(film, frame, 0)), 0.06);
    }
    CHECK_NEAR(frames / film->fps, 5, 0.15);
    CHECK_NEAR(film->crowd->stats.arrived, 1, 0);
}

static void a_loop_has_its_marks_on_every_lap(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 75, 'paths': [{'name': 'p', 'closed': true, 'points': "
             "[[0,0], [6,0], [6,6], [0,6]], 'marks': [{'from': 0.5, 'to': 2, 'action': 'idle'}]}], "
             "'groups': [{'name': 'g', 'path': 'p', 'speed': 1.3, 'agents': [{'at': [0, 6]}]}]}");
    guint stops = 0;
    for (guint frame = 1; frame < film->frames; frame++)
        stops += film_does(film, frame, 0, "idle") && !film_does(film, frame - 1, 0, "idle");
    CHECK_BETWEEN(stops, 3, 4);
}

static void crawlers_keep_a_body_length_apart(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 120, 'paths': [{'name': 'p', 'points': [[0,0], [28,0]], "
             "'marks': [{'from': 15, 'to': 21, 'action': 'crawl'}]}], 'groups': [{'name': 'g', "
             "'path': 'p', 'count': 24}]}");
    float nearest = INFINITY;
    for (guint frame = 0; frame < film->frames; frame++) {
        for (guint id = 0; id < film->count; id++) {
            for (guint other = 0; other < id && film_does(film, frame, id, "crawl"); other++) {
                vec2s apart =
                    plane_offset(film_place(film, frame, id), film_place(film, frame, other));
                if (film_does(film, frame, other, "crawl") && fabsf(apart.y) < 0.4f)
                    nearest = MIN(nearest, fabsf(apart.x));
            }
        }
    }
    CHECK_BETWEEN(nearest, 1.2, 3);
    CHECK_NEAR(film->crowd->stats.arrived, 24, 0);
    test_check_manners(film->crowd);
}

static float least_speed(const Film *film, guint id)
{
    float least = INFINITY;
    for (guint frame = 0; film_shows(film, frame + 1, id); frame++)
        least = MIN(least, glms_vec2_norm(film_velocity(film, frame, id)));
    return least;
}

static void where_paths_cross_one_waits(void)
{
    const double leads[] = {0, 0.15, -0.15, 0.7, -0.7, 6};
    for (guint i = 0; i < G_N_ELEMENTS(leads); i++) {
        g_autoptr(Film) film =
            FILM("{'throng': 1, 'duration': 30, 'paths': [{'name': 'a', 'points': [[-12,0], "
                 "[9,0]]},{'name': 'b', 'points': [[0,-12], [0,9]]}], 'groups': [{'name': 'a', "
                 "'path': 'a', 'speed': 1.3, 'agents': [{'at': [-10, 0]}]}, {'name': 'b', 'path': "
                 "'b', 'speed': 1.3, 'agents': [{'at': [0, %f]}]}]}",
                 leads[i] - 10);
        float slower = MIN(least_speed(film, 0), least_speed(film, 1));
        CHECK_AT_LEAST(MAX(least_speed(film, 0), least_speed(film, 1)), 1.1);
        if (leads[i] < 3)
            CHECK_AT_MOST(slower, 0.05);
        else
            CHECK_AT_LEAST(slower, 1.2);
        CHECK_NEAR(film->crowd->stats.arrived, 2, 0);
    }
}

static void a_building_is_reached_at_its_door(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 30, 'buildings': [{'name': 'b', box(0,0,6,6), 'door': [6, "
             "2]}], 'groups': [{'name': 'g', 'to': 'b', 'agents': [{'at': [-3, 2]}]}]}");
    const ThrTrackSample *last = &film->crowd->walks[0].last;
    CHECK_AT_MOST(plane_distance(VEC2(last->x, last->y), VEC2(6, 2)), 0.75);
    CHECK_NEAR(film->crowd->stats.arrived, 1, 0);
}

static void a_courtyard_is_open_ground(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'buildings': [{box(0,0,12,12), 'courtyards': [{box(2,2,10,10)}]}], "
             "'groups': [{'name': 'g', 'agents': [{'at': [3, 3], 'to': [8, 8]}]}]}");
    CHECK_NEAR(film->crowd->walks[0].first.x, 3, 0);
    CHECK_NEAR(film->crowd->arrived, 1, 0);
}

/* A level floor, a ramp that rises by a half, and another floor, with a pit in the first. */
static void a_modelled_slope_slows_and_a_pit_is_walked_round(void)
{
    g_autofree char *mesh =
        test_write("ramp.obj", "v 0 0 0\nv 4 0 0\nv 6 0 0\nv 10 0 0\nv 16 0 3\nv 22 0 3\nv 0 6 "
                               "0\nv 4 6 0\nv 6 6 0\nv 10 6 0\nv 16 6 3\nv 22 6 3\nv 4 4 0\nv 6 4 "
                               "0\nf 1 2 8 7\nf 13 14 9 8\nf 3 4 10 9\nf 4 5 11 10\nf 5 6 12 11\n");
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 40, 'ground': {'mesh': '%s', 'up': 'z'}, 'groups': "
             "[{'name': 'g', 'speed': 1.3, 'agents': [{'at': [1, 1], 'to': [21, 3]}]}]}",
             mesh);
    CHECK_NEAR(film->crowd->stats.arrived, 1, 0);
    for (guint frame = 0; film_shows(film, frame + 1, 0); frame++) {
        vec2s at = film_place(film, frame, 0);
        float speed = glms_vec2_norm(film_velocity(film, frame, 0));
        if (fabsf(at.x - 5) < 0.9f)
            CHECK_AT_LEAST(at.y, 4);
        if (fabsf(at.x - 13.5f) < 1.5f)
            CHECK_BETWEEN(speed, 0.6, 0.95);
        if (fabsf(at.x - 19.5f) < 0.5f)
            CHECK_AT_LEAST(speed, 1.2);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(an_action_covers_exactly_its_stretch_at_its_speed),
    TEST_CASE(a_standing_action_is_held_for_its_duration),
    TEST_CASE(a_loop_has_its_marks_on_every_lap),
    TEST_CASE(crawlers_keep_a_body_length_apart),
    TEST_CASE(where_paths_cross_one_waits),
    TEST_CASE(a_building_is_reached_at_its_door),
    TEST_CASE(a_courtyard_is_open_ground),
    TEST_CASE(a_modelled_slope_slows_and_a_pit_is_walked_round),
    {NULL},
};
