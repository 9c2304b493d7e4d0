/* Tags, wanderers, events, companions and audiences, each beside the same scene without them. */
#include "sim/crowd/plan/overlay.h"
#include "tests/sim/world/film.h"

#define STREET(more) \
    "{'throng': 1, 'duration': 200, 'ground': {box(0,2,60,10)}, 'buildings': [{box(14,6,22,10), " \
    "'tags': ['dining']}, {box(38,6,46,10), 'tags': ['shopping']}], 'areas': [{'name': 'w', " \
    "box(0,2,2,6)}, {'name': 'e', box(58,2,60,6)}], 'groups': [{'name': 'g', 'count': 30, " \
    "'rate': 0.6, 'from': 'w', 'to': 'e'" more "}]}"

/* Agent-frames within 4 m of the front of the building that starts at `left`. */
static double time_near(const Film *film, float left)
{
    double frames = 0;
    for (guint frame = 0; frame < film->frames; frame++) {
        for (guint id = 0; id < film->count; id++) {
            vec2s at = film_place(film, frame, id);
            frames += film_shows(film, frame, id) &&
                      hypotf(MAX(fabsf(at.x - left - 4) - 4, 0), MAX(6 - at.y, 0)) < 4;
        }
    }
    return frames;
}

static void diners_stop_at_the_restaurant_and_go_on(void)
{
    g_autoptr(Film) film = FILM(STREET(", 'interests': {'dining': 1}"));
    CHECK_AT_LEAST(time_near(film, 14) / time_near(film, 38), 3);
    CHECK_NEAR(film->crowd->arrived, 1, 0);
    test_check_manners(film->crowd);
    guint browsers = 0; /* each once for each spot that it stands on */
    for (guint frame = 2 * film->fps; frame < film->frames; frame++) {
        for (guint id = 0; id < film->count; id++) {
            if (!film_does(film, frame, id, "browse") || film_does(film, frame + 1, id, "browse"))
                continue;
            vec2s at = film_place(film, frame, id);
            browsers++;
            CHECK_AT_LEAST(film_facing(film, frame, id, VEC2(CLAMP(at.x, 15, 21), 8)), 0.6);
        }
    }
    CHECK_AT_LEAST(browsers, 50);

    g_autoptr(Film) indifferent = FILM(STREET(""));
    CHECK_NEAR(time_near(indifferent, 14) / time_near(indifferent, 38), 1, 0.3);
}

static void the_overlay_of_a_tag_decays_from_its_outlines(void)
{
    g_autoptr(ThrScene) scene = film_scene(STREET(""));
    g_autoptr(ThrOverlay) overlay = thr_overlay_tag(scene, "dining");
    for (int y = 0; raster_centre(overlay->raster, 0, y).y < 6; y++) {
        int x = (int)raster_place(overlay->raster, VEC2(18, 0)).x;
        float reaches = (6 - raster_centre(overlay->raster, x, y).y) / 4;
        float value = overlay->values[y * overlay->raster.columns + x];
        CHECK_NEAR(isnan(value) ? 0 : value, reaches < 1.5 ? exp2f(-reaches * reaches) : 0, 1e-4);
    }
}

static void a_painted_letter_fills_with_people(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 40, 'ground': {box(0,0,20,20)}, 'areas': [{'name': 'all', "
             "box(0,0,20,20)}, {'name': 'L', 'tags': ['art'], 'outline': [[5,5], [15,5], [15,7], "
             "[7,7], [7,16], [5,16]]}], 'groups': [{'name': 'g', 'count': 40, 'from': 'all', "
             "'wander': true, 'linger': 1000}]}");
    guint stem = 0;
    guint foot = 0;
    for (guint id = 0; id < film->count; id++) {
        vec2s at = film_place(film, film->frames - 1, id);
        stem += fabsf(at.x - 6) < 1.3f && at.y > 7.3f && at.y < 16.3f;
        foot += fabsf(at.y - 6) < 1.3f && at.x > 4.7f && at.x < 15.3f;
    }
    CHECK_AT_LEAST(stem + foot, 36);
    CHECK_AT_LEAST(MIN(stem, foot), 12);
}

/* Kiosks at the corners of a square, in order round it. */
static int kiosk_at(vec2s at)
{
    return at.y < 0 ? at.x > 0 : 2 + (at.x < 0);
}

static void wanderers_choose_by_their_weights(void)
{
    g_autoptr(Film) film = FILM(
        "{'throng': 1, 'fps': 6, 'duration': 400, 'ground': {box(-16,-16,16,16)}, 'buildings': "
        "[{box(-10,-10,-7,-7), 'tags': ['a']}, {box(7,-10,10,-7), 'tags': ['b']}, {box(7,7,10,10), "
        "'tags': ['a']}, {box(-10,7,-7,10), 'tags': ['c']}], 'areas': [{'name': 'middle', "
        "box(-5,-5,5,5)}], 'groups': [{'name': 'g', 'count': 40, 'from': 'middle', 'wander': true, "
        "'linger': 2, 'interests': {'a': 0.5, 'b': 1, 'c': 0.25}}]}");
    double moves[4][4] = {0};
    double total = 0;
    double repeats = 0;
    for (guint id = 0; id < film->count; id++) {
        int last = -1;
        for (guint frame = 1; frame < film->frames; frame++) {
            if (!film_does(film, frame, id, "browse") || film_does(film, frame - 1, id, "browse"))
                continue;
            int kiosk = kiosk_at(film_place(film, frame, id));
            if (last >= 0)
                moves[last][kiosk]++;
            repeats += last == kiosk;
            total++;
            last = kiosk;
        }
    }
    CHECK_AT_LEAST(total, 600);
    CHECK_AT_MOST(repeats / total, 0.05);
    /* From either "a", the other two are as far and as well seen. "b" has four times the interest,
     * but is also more often the one just visited. */
    CHECK_BETWEEN((moves[0][1] + moves[2][1]) / (moves[0][3] + moves[2][3]), 1.8, 4.5);
    /* From "b", both of "a" are alike. */
    CHECK_NEAR(moves[1][0] / (moves[1][0] + moves[1][2]), 0.5, 0.1);
    test_check_manners(film->crowd);
}

static void wanderers_with_no_places_roam(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 30, 'areas': [{'name': 'a', box(0,0,10,10)}], 'groups': "
             "[{'name': 'g', 'count': 10, 'from': 'a', 'wander': true}]}");
    for (guint id = 0; id < film->count; id++)
        CHECK_AT_LEAST(film->crowd->walks[id].walked, 12);
}

#define SQUARE(kind) \
    "{'throng': 1, 'duration': 95, 'ground': {box(-40,-30,40,30)}, 'areas': [{'name': 'stage', " \
    "box(-1,-1,1,1)}, {'name': 'near', box(-14,-9,-3,9)}, {'name': 'beside', box(3,-9,9,9)}, " \
    "{'name': 'east', box(38,-30,40,30)}], 'events': [{'area': 'stage', 'kind': '" kind \
    "', 'start': 2, 'end': 30, 'reach': 14, 'chance': %f}], 'groups': [{'name': 'walkers', " \
    "'count': 40, 'speed': 1.3, 'from': 'near', 'to': 'east'}, {'name': 'idlers', 'count': 20, " \
    "'from': 'beside'}]}"

static guint count_watchers(const Film *film, float seconds, guint quarters[4])
{
    guint frame = seconds * film->fps;
    guint count = 0;
    for (guint id = 0; id < film->count; id++) {
        vec2s at = film_place(film, frame, id);
        gboolean watches = film_does(film, frame, id, "watch") &&
                           film_facing(film, frame, id, VEC2(0, 0)) > 0.9f &&
                           glms_vec2_norm(at) > 1.3f && glms_vec2_norm(at) < 6;
        count += watches;
        quarters[kiosk_at(at)] += watches;
    }
    return count;
}

/* The walkers have arrived, and the idlers are back where they stood. */
static void check_resumed(const Film *film)
{
    CHECK_NEAR(film->crowd->stats.arrived, 40, 0);
    for (guint id = 40; id < 60; id++)
        CHECK_AT_MOST(
            plane_distance(film_place(film, 0, id), film_place(film, film->frames - 1, id)), 0.8);
    test_check_manners(film->crowd);
}

static void a_gathering_forms_faces_the_show_and_disperses(void)
{
    g_autoptr(Film) film = FILM(SQUARE("gather"), 1.0);
    guint quarters[4] = {0};
    CHECK_AT_LEAST(count_watchers(film, 29, quarters), 55);
    CHECK_AT_LEAST(MIN(MIN(quarters[0], quarters[1]), MIN(quarters[2], quarters[3])), 7);
    CHECK_AT_MOST(count_watchers(film, 36, quarters), 0);
    check_resumed(film);
    g_autoptr(Film) half = FILM(SQUARE("gather"), 0.5);
    CHECK_BETWEEN(count_watchers(half, 29, quarters), 20, 40);
}

/* Of those who are in reach when it starts, the share who are running away 3 s later. */
static double share_running(const Film *film)
{
    double in_reach = 0;
    double running = 0;
    for (guint id = 0; id < film->count; id++) {
        if (glms_vec2_norm(film_place(film, 2 * film->fps, id)) > 14)
            continue;
        guint frame = 5 * film->fps;
        vec2s away = plane_direction(VEC2(0, 0), film_place(film, frame, id));
        vec2s velocity = film_velocity(film, frame, id);
        in_reach++;
        running += film_does(film, frame, id, "flee") && glms_vec2_norm(velocity) > 2.2f &&
                   plane_dot(velocity, away) > 1;
    }
    return running / in_reach;
}

static void those_in_reach_of_a_flight_run_away(void)
{
    g_autoptr(Film) film = FILM(SQUARE("flee"), 1.0);
    CHECK_AT_LEAST(share_running(film), 0.9);
    for (guint id = 0; id < film->count; id++) {
        if (film_shows(film, 29 * film->fps, id))
            CHECK_AT_LEAST(glms_vec2_norm(film_place(film, 29 * film->fps, id)), 14);
    }
    check_resumed(film);
    g_autoptr(Film) calm = FILM(SQUARE("flee"), 0.0);
    CHECK_AT_MOST(share_running(calm), 0);
}

static void a_flight_with_no_way_out_of_reach_uses_the_exit(void)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 12, 'ground': {box(0,0,24,10)}, 'areas': [{'name': 'fire', "
             "box(8,4,10,6)}, {'name': 'hall', box(1,1,7,9)}, {'name': 'exit', box(22,0,24,10)}], "
             "'events': [{'area': 'fire', 'kind': 'flee', 'reach': 50}], 'groups': [{'name': 'g', "
             "'count': 15, 'from': 'hall', 'to': 'exit'}]}");
    CHECK_NEAR(film->crowd->arrived, 1, 0);
}

/* The share who are within 1 m of the next or the last in id, well into the walk. */
static double share_in_company(double companions)
{
    g_autoptr(Film) film =
        FILM("{'throng': 1, 'duration': 25, 'ground': {box(0,0,80,40)}, 'buildings': "
             "[{box(30,14,34,24)}], 'areas': [{'name': 'a', box(0,0,24,40)}, {'name': 'b', "
             "box(70,0,80,40)}], 'groups': [{'name': 'g', 'count': 120, 'from': 'a', 'to': 'b', "
             "'aim': 'scatter', 'companions': %f}]}",
             companions);
    guint frame = film->frames - 1;
    double together = 0;
    for (guint id = 0; id < film->count; id++) {
        gboolean near = FALSE;
        for (guint other = MAX(id, 2) - 2; other < MIN(id + 3, film->count); other++)
            near |= other != id &&
                    plane_distance(film_place(film, frame, id), film_place(film, frame, other)) < 1;
        together += near;
    }
    test_check_manners(film->crowd);
    return together / film->count;
}

static void companions_keep_together(void)
{
    CHECK_AT_LEAST(share_in_company(1), 0.9);
    CHECK_NEAR(share_in_company(0.5), 0.5, 0.15);
    CHECK_AT_MOST(share_in_company(0), 0.05);
}

static void an_audience_stands_in_rows_and_faces_its_point(void)
{
    const char *layouts[] = {"rows", "scatter"};
    for (guint i = 0; i < G_N_ELEMENTS(layouts); i++) {
        g_autoptr(Film) film =
            FILM("{'throng': 1, 'duration': 2, 'areas': [{'name': 'a', box(0,0,10,8)}], 'groups': "
                 "[{'name': 'g', 'count': 44, 'from': 'a', 'layout': '%s', 'face': [5, 14]}]}",
                 layouts[i]);
        g_autoptr(GHashTable) rows = g_hash_table_new(NULL, NULL);
        for (guint id = 0; id < film->count; id++) {
            CHECK_AT_LEAST(film_facing(film, film->frames - 1, id, VEC2(5, 14)), 0.999);
            g_hash_table_add(rows, GINT_TO_POINTER((int)((8 - film_place(film, 0, id).y) / 0.2f)));
        }
        CU_ASSERT_EQUAL(g_hash_table_size(rows) <= 10, i == 0);
    }
}

static void errands_repeat_at_any_lane_width(void)
{
    guint32 hashes[TEST_LANE_WIDTHS];
    for (int i = 0; i < TEST_LANE_WIDTHS; i++) {
        g_autoptr(ThrScene) scene =
            film_scene("{'throng': 1, 'duration': 12, 'ground': {box(0,0,20,20)}, 'buildings': "
                       "[{box(8,8,11,11), 'tags': ['a']}], 'areas': [{'name': 'all', "
                       "box(0,0,20,20)}, {'name': 's', box(3,3,4,4)}], 'events': [{'area': 's', "
                       "'end': 6}, {'area': 's', 'kind': 'flee', 'start': 8, 'reach': 5}], "
                       "'groups': [{'name': 'g', 'count': 150, 'from': 'all', 'wander': true, "
                       "'companions': 0.4}], 'simulation': {'planner': 'continuum'}}");
        g_autofree TestCrowd *crowd =
            test_crowd_run(scene, test_device_at(test_lane_widths[i]), NULL, NULL);
        hashes[i] = crowd->hash;
        CU_ASSERT_EQUAL(hashes[i], hashes[0]);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(diners_stop_at_the_restaurant_and_go_on),
    TEST_CASE(the_overlay_of_a_tag_decays_from_its_outlines),
    TEST_CASE(a_painted_letter_fills_with_people),
    TEST_CASE(wanderers_choose_by_their_weights),
    TEST_CASE(wanderers_with_no_places_roam),
    TEST_CASE(a_gathering_forms_faces_the_show_and_disperses),
    TEST_CASE(those_in_reach_of_a_flight_run_away),
    TEST_CASE(a_flight_with_no_way_out_of_reach_uses_the_exit),
    TEST_CASE(companions_keep_together),
    TEST_CASE(an_audience_stands_in_rows_and_faces_its_point),
    TEST_CASE(errands_repeat_at_any_lane_width),
    {NULL},
};
