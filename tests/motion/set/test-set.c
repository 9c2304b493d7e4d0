#include "motion/set/set.h"
#include "sim/ground/escalator.h"
#include "sim/scene/actions.h"
#include "tests/support/harness.h"

typedef struct {
    double area;    /* of the triangles */
    double upwards; /* the same as seen from above; what faces down counts against it */
    double outflow; /* of the field (x, 0, z) through them: twice the volume that sides enclose */
    vec3s low, high;
} Measure;

/* Of the materials whose names begin with `prefix`. */
static Measure measure(const ThrModel *model, const char *prefix)
{
    const ThrMesh *mesh = model->meshes;
    Measure sum = {.low = glms_vec3_broadcast(INFINITY), .high = glms_vec3_broadcast(-INFINITY)};
    for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        if (!g_str_has_prefix(model->materials[part->material].name, prefix))
            continue;
        for (guint i = part->first_index; i < part->first_index + part->index_count; i += 3) {
            vec3s at[3];
            for (int k = 0; k < 3; k++) {
                at[k] = mesh->vertices[mesh->indices[i + k]].position;
                sum.low = glms_vec3_minv(sum.low, at[k]);
                sum.high = glms_vec3_maxv(sum.high, at[k]);
            }
            vec3s twice = glms_vec3_cross(glms_vec3_sub(at[1], at[0]), glms_vec3_sub(at[2], at[0]));
            vec3s normal = mesh->vertices[mesh->indices[i]].normal;
            CHECK_NEAR(glms_vec3_dot(glms_vec3_normalize(twice), normal), 1, 1e-3);
            sum.area += glms_vec3_norm(twice) / 2;
            sum.upwards += twice.y / 2;
            sum.outflow += (twice.x * at[0].x + twice.z * at[0].z) / 2;
        }
    }
    return sum;
}

static ThrModel *set_of(const char *keys)
{
    g_autoptr(ThrScene) scene = test_scene("{'throng': 1, %s}", keys);
    return thr_set_model(scene, NULL, 0);
}

static void concave_ground_is_covered_once_in_either_winding(void)
{
    const char *const grounds[] = {
        "'ground': {'outline': [[0, 0], [10, 0], [10, 4], [4, 4], [4, 8], [0, 8]]}",
        "'ground': {'outline': [[0, 8], [4, 8], [4, 4], [10, 4], [10, 0], [0, 0]]}",
    };
    for (guint i = 0; i < G_N_ELEMENTS(grounds); i++) {
        g_autoptr(ThrModel) model = set_of(grounds[i]);
        Measure paving = measure(model, "Paving");
        CHECK_NEAR(paving.area, 56, 1e-3);
        CHECK_NEAR(paving.upwards, 56, 1e-3);
        CHECK_NEAR(paving.low.z, -8, 1e-4);
        CHECK_NEAR(paving.high.y, 0, 0);
        CU_ASSERT(model->skeleton.joint_count == 0 && model->material_count == 2);
        CU_ASSERT(model->materials[0].texture != NULL);
    }
}

static void open_ground_lies_under_all_that_is_visited(void)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'throng': 1, 'walls': [{'points': [[-30, 0], [0, 0]]}]}");
    g_autoptr(ThrModel) model = thr_set_model(scene, &(vec2s){{100, 50}}, 1);
    Measure paving = measure(model, "Paving");
    CHECK_AT_MOST(paving.low.x, -31);
    CHECK_AT_LEAST(paving.high.x, 101);
    CHECK_AT_MOST(paving.low.z, -51);
}

static void a_wall_has_its_size_and_faces_outwards(void)
{
    g_autoptr(ThrModel) model =
        set_of("'walls': [{'points': [[1, 2], [7, 2]], 'thickness': 0.5, 'height': 3}]");
    Measure sides = measure(model, "Masonry");
    CHECK_NEAR(sides.high.y, 3, 1e-5);
    CHECK_NEAR(sides.low.x, 1, 1e-4);
    CHECK_NEAR(sides.high.z, -1.75, 1e-4);
    CHECK_NEAR(sides.outflow / 2, 6 * 0.5 * (sides.high.y - sides.low.y), 1e-3);
    CHECK_NEAR(measure(model, "Trim").upwards, 3, 1e-3);
}

static void a_building_has_floors_a_roof_and_awnings_to_walk_under(void)
{
    g_autoptr(ThrModel) model = set_of("'buildings': [{'height': 10, 'tags': ['dining'],"
                                       " 'outline': [[0, 0], [0, 6], [12, 6], [12, 0]]}]");
    Measure street = measure(model, "StreetFloor");
    Measure upper = measure(model, "UpperFloors");
    CHECK_NEAR(model->height, 10, 1e-5);
    CHECK_NEAR(street.high.y, upper.low.y, 1e-5);
    CHECK_NEAR((street.outflow + upper.outflow) / 2, 72 * (upper.high.y - street.low.y), 1e-2);
    CHECK_NEAR(measure(model, "Roof").upwards, 72, 1e-3);
    Measure awnings = measure(model, "Awning_dining");
    CHECK_AT_LEAST(awnings.upwards, 10);
    CHECK_AT_LEAST(awnings.low.y, 2.1);
    CHECK_AT_MOST(awnings.low.x, -0.5);
}

static void a_pillar_has_no_windows(void)
{
    g_autoptr(ThrModel) model =
        set_of("'buildings': [{'outline': [[0, 0], [1, 0], [1, 1], [0, 1]]}]");
    CHECK_NEAR(measure(model, "StreetFloor").area, 0, 0);
    CHECK_NEAR(measure(model, "Masonry").high.y, 6, 1e-5);
}

static void a_courtyard_is_open_to_the_sky_and_a_door_is_on_its_wall(void)
{
    g_autoptr(ThrModel) model =
        set_of("'buildings': [{'outline': [[0, 0], [20, 0], [20, 20], [0, 20]], 'door': [21, 5],"
               " 'courtyards': [{'outline': [[5, 5], [15, 5], [15, 15], [5, 15]]}]}]");
    Measure street = measure(model, "StreetFloor"), door = measure(model, "Timber");
    CHECK_NEAR(measure(model, "Roof").upwards, 300, 1e-2);
    CHECK_NEAR(street.outflow / 2, 300 * (street.high.y - street.low.y), 0.1);
    CHECK_NEAR(door.high.x, 20.05, 1e-3);
    CHECK_NEAR((door.low.z + door.high.z) / 2, -5, 1e-3);
}

static Measure rails_of(const char *mark)
{
    g_autofree char *keys = g_strdup_printf(
        "'paths': [{'name': 'p', 'points': [[0, 0], [20, 0]], 'width': 2, 'marks': [%s]}]", mark);
    g_autoptr(ThrModel) model = set_of(keys);
    return measure(model, "Warning");
}

static void marks_get_hurdles_and_bars(void)
{
    Measure hurdle = rails_of("{'from': 4, 'to': 6, 'action': 'stride_over'}");
    CHECK_NEAR(hurdle.high.y, thr_action_type("stride_over")->hurdle, 1e-5);
    CHECK_NEAR((hurdle.low.x + hurdle.high.x) / 2, 5, 1e-3);
    CHECK_AT_LEAST(hurdle.high.z, 1.3);
    Measure bars = rails_of("{'from': 8, 'to': 13, 'action': 'crawl'}");
    CHECK_NEAR(bars.low.y, thr_action_type("crawl")->clearance, 1e-5);
    CHECK_BETWEEN(bars.low.x, 8.5, 9);
    CHECK_BETWEEN(bars.high.x, 12.5, 13);
    Measure one = rails_of("{'from': 8, 'to': 8.3, 'action': 'squat'}");
    CHECK_BETWEEN(one.high.x - one.low.x, 0.01, 0.1);
    CHECK_NEAR(rails_of("{'from': 4, 'to': 6, 'action': 'cheer'}").area, 0, 0);
}

static void a_ground_mesh_takes_the_place_of_paving_and_walls_stand_on_it(void)
{
    g_autofree char *file =
        test_write("deck.obj", "v 0 2 0\nv 9 2 0\nv 9 2 -9\nv 0 2 -9\nf 1 2 3 4\n");
    g_autofree char *keys = g_strdup_printf(
        "'ground': {'mesh': '%s'}, 'walls': [{'points': [[2, 2], [6, 2]], 'height': 1}]", file);
    g_autoptr(ThrModel) model = set_of(keys);
    CHECK_NEAR(measure(model, "Paving").area, 0, 0);
    CHECK_NEAR(measure(model, "").upwards, 81 + 4 * 0.2, 1e-2);
    CHECK_NEAR(measure(model, "Masonry").high.y, 3, 1e-2);
}

static void walls_buildings_and_hurdles_stand_on_the_floor_that_they_name(void)
{
    g_autofree char *file =
        test_write("floors.obj", "v 0 0 0\nv 20 0 0\nv 20 0 -20\nv 0 0 -20\nf 1 2 3 4\n"
                                 "v 0 4 0\nv 9 4 0\nv 9 4 -9\nv 0 4 -9\nf 5 6 7 8\n");
    const struct {
        const char *keys, *material;
        float low, high;
    } cases[] = {
        {"'walls': [{'points': [[2, 2], [6, 2]], 'height': 1}]", "Masonry", -0.12f, 1},
        {"'walls': [{'points': [[2, 2], [12, 2]], 'height': 1, 'z': 4}]", "Masonry", 3.88f, 5},
        {"'walls': [{'points': [[2, 2, 4], [14, 2, 0]], 'height': 1}]", "Masonry", -0.12f, 5},
        {"'buildings': [{'outline': [[2, 2], [3, 2], [3, 3]], 'height': 2, 'z': 3}]", "Masonry",
         3.88f, 6},
        {"'paths': [{'name': 'p', 'points': [[1, 4, 4], [8, 4]], 'marks': [{'from': 2, 'to': 4, "
         "'action': 'stride_over'}]}]",
         "Timber", 3.88f, 4.07f + thr_action_type("stride_over")->hurdle},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *keys =
            g_strdup_printf("'ground': {'mesh': '%s', 'up': 'y'}, %s", file, cases[i].keys);
        g_autoptr(ThrModel) model = set_of(keys);
        CHECK_NEAR(measure(model, cases[i].material).low.y, cases[i].low, 0.01);
        CHECK_NEAR(measure(model, cases[i].material).high.y, cases[i].high, 0.01);
    }
}

static void steps_are_where_the_simulation_has_them(void)
{
    g_autoptr(ThrScene) scene = test_scene(
        "{'throng': 1, 'escalators': [{'name': 'e', 'from': [1, 2, 0], 'to': [5, 5, 3]}]}");
    g_autoptr(ThrModel) model = thr_set_model(scene, NULL, 0);
    g_autofree Escalator *escalator = thr_escalators_fit(scene, NULL);
    for (int frame = -10; frame < 400; frame += 7) {
        double seconds = frame / 12.0;
        guint seen = 0;
        for (guint i = 0; i < model->moving_parts->len; i++) {
            const ThrMovingPart *part = &g_array_index(model->moving_parts, ThrMovingPart, i);
            ThrTransform now, next;
            if (!part->place(part->data, seconds, &now))
                continue;
            vec2s at = escalator_place(escalator, (vec2s){{now.translation.x, -now.translation.z}});
            CHECK_NEAR(remainder(at.x - escalator->speed * seconds, ESCALATOR_TREAD), 0, 1e-4);
            CHECK_NEAR(at.y, 0, 1e-4);
            CHECK_NEAR(now.translation.y, escalator_height(escalator, at.x), 0.005);
            part->place(part->data, seconds + 1 / 12.0, &next);
            CHECK_AT_MOST(glms_vec3_distance(now.translation, next.translation), 0.501 / 12);
            seen++;
        }
        CHECK_BETWEEN(seen, 16, 17);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(walls_buildings_and_hurdles_stand_on_the_floor_that_they_name),
    TEST_CASE(steps_are_where_the_simulation_has_them),
    TEST_CASE(concave_ground_is_covered_once_in_either_winding),
    TEST_CASE(open_ground_lies_under_all_that_is_visited),
    TEST_CASE(a_wall_has_its_size_and_faces_outwards),
    TEST_CASE(a_building_has_floors_a_roof_and_awnings_to_walk_under),
    TEST_CASE(a_pillar_has_no_windows),
    TEST_CASE(a_courtyard_is_open_to_the_sky_and_a_door_is_on_its_wall),
    TEST_CASE(marks_get_hurdles_and_bars),
    TEST_CASE(a_ground_mesh_takes_the_place_of_paving_and_walls_stand_on_it),
    {NULL},
};
