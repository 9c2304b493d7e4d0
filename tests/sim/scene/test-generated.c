/* Properties of scenes made at random, from seeds. $THRONG_SEEDS tries more than the usual few. */
#include "sim/scene/document.h"
#include "sim/scene/records.h"
#include "sim/scene/scripts.h"
#include "tests/support/crowds.h"
#include "tests/support/harness.h"

static guint seed_count(guint usual)
{
    const char *text = g_getenv("THRONG_SEEDS");
    return text ? (guint)g_ascii_strtoull(text, NULL, 10) : usual;
}

static cJSON *point_at(double x, double y)
{
    return cJSON_CreateDoubleArray((double[]){x, y}, 2);
}

/* As a careless hand draws: crossing itself, with repeated points, and sometimes closed. */
static cJSON *scribble(GRand *random, double x, double y, double reach)
{
    cJSON *points = cJSON_CreateArray();
    for (int left = g_rand_int_range(random, 3, 7); left > 0; left--) {
        cJSON *point = point_at(x + g_rand_double_range(random, -reach, reach),
                                y + g_rand_double_range(random, -reach, reach));
        if (g_rand_int_range(random, 0, 6) == 0)
            cJSON_AddItemToArray(points, cJSON_Duplicate(point, TRUE));
        cJSON_AddItemToArray(points, point);
    }
    if (g_rand_boolean(random))
        cJSON_AddItemToArray(points, cJSON_Duplicate(points->child, TRUE));
    return points;
}

static cJSON *any_record(GRand *random, const ThrRecord *record, int index);

/* The first item of every list has this name, so that any reference to it holds. */
static cJSON *name_of(const char *list, int index)
{
    g_autofree char *name = g_strdup_printf("%s \"<%d>\\ 群\t$(ü)", list, index);
    return cJSON_CreateString(name);
}

static cJSON *any_value(GRand *random, const ThrField *field)
{
    double number = g_rand_double_range(random, field->min, MIN(field->max, field->min + 60));
    cJSON *json = NULL;
    switch (field->type) {
    case THR_FIELD_BOOLEAN:
        return cJSON_CreateBool(g_rand_boolean(random));
    case THR_FIELD_INTEGER:
        return cJSON_CreateNumber(floor(number));
    case THR_FIELD_NUMBER:
    case THR_FIELD_DOUBLE:
    case THR_FIELD_AMOUNT:
    case THR_FIELD_WAIT:
        return cJSON_CreateNumber(g_str_equal(field->key, "end") ? number + 60 : number);
    case THR_FIELD_CHOICE:
        return cJSON_CreateString(
            field->choices[g_rand_int_range(random, 0, g_strv_length((char **)field->choices))]);
    case THR_FIELD_POINT:
        json = point_at(g_rand_double(random) + (g_str_equal(field->key, "to") ? 3 : 0), -1e-7);
        if (g_rand_boolean(random))
            cJSON_AddItemToArray(json, cJSON_CreateNumber(g_rand_double(random)));
        return json;
    case THR_FIELD_SUBJECT:
        return name_of("Group", 0);
    case THR_FIELD_SPANS:
        return cJSON_Parse("[[0, 2.5], [4, 4]]");
    case THR_FIELD_RANGE:
        return point_at(field->min, number);
    case THR_FIELD_PALETTE:
        return cJSON_Parse("{\"top\": [\"#c01c28\", \"#FFFFFF\"], \"s*\": \"#000000\"}");
    case THR_FIELD_SIZE:
        return cJSON_CreateDoubleArray((double[]){number, 1, 2}, 3);
    case THR_FIELD_OFFSET:
        return point_at(g_rand_double(random), -1e-7);
    case THR_FIELD_POINT_3D:
        return cJSON_CreateDoubleArray((double[]){1, 1.0 / 3, g_rand_double(random)}, 3);
    case THR_FIELD_LINE:
    case THR_FIELD_OUTLINE:
        return scribble(random, 0, 0, 50);
    case THR_FIELD_TARGETS:
        return g_rand_boolean(random) ? point_at(1, 2) : name_of("Area", 0);
    case THR_FIELD_REFERENCE:
    case THR_FIELD_REFERENCES:
        return name_of(thr_record_field(&thr_scene_record, field->refers)->record->label, 0);
    case THR_FIELD_WEIGHTS:
        json = cJSON_CreateObject();
        cJSON_AddNumberToObject(json, "a \"tag\"", number);
        return json;
    case THR_FIELD_RECORD:
        return any_record(random, field->record, 0);
    case THR_FIELD_LIST:
        json = cJSON_CreateArray();
        for (int i = 0, count = g_rand_int_range(random, 1, 4); i < count; i++)
            cJSON_AddItemToArray(json, any_record(random, field->record, i));
        return json;
    default:
        if (g_str_equal(field->key, "without"))
            return cJSON_CreateString("stout");
        if (g_str_equal(field->key, "only"))
            return cJSON_CreateString("slim");
        if (field->flags & THR_FIELD_COLOURS)
            return cJSON_CreateString("#1c71d8");
        return field->suggestions ? cJSON_CreateString(field->suggestions[0])
                                  : name_of(field->key, 0);
    }
}

/* One verb with its options. */
static cJSON *any_step(GRand *random)
{
    const ThrVerbKeys *verb = &thr_verbs[g_rand_int_range(random, 0, THR_VERB_COUNT)];
    cJSON *json = cJSON_CreateObject();
    for (guint i = 0; i < thr_step_record.field_count; i++) {
        const ThrField *field = &thr_step_record.fields[i];
        if (g_str_equal(field->key, verb->key) || g_strv_contains(verb->options, field->key))
            cJSON_AddItemToObject(json, field->key, any_value(random, field));
    }
    return json;
}

static cJSON *any_record(GRand *random, const ThrRecord *record, int index)
{
    if (record == &thr_step_record)
        return any_step(random);
    cJSON *json = cJSON_CreateObject();
    if (g_rand_boolean(random))
        cJSON_AddItemToObject(json, "unknown", scribble(random, 1e9, 0, 1));
    for (guint i = record->field_count; i-- > 0;) {
        const ThrField *field = &record->fields[i];
        if (g_str_equal(field->key, "name"))
            cJSON_AddItemToObject(json, "name", name_of(record->label, index));
        else if (g_str_equal(field->key, "time"))
            cJSON_AddNumberToObject(json, "time", index);
        else if (field->flags & THR_FIELD_REQUIRED || field->refers ||
                 field->type == THR_FIELD_LIST || g_rand_boolean(random))
            cJSON_AddItemToObject(json, field->key, any_value(random, field));
    }
    /* A seating has only one of these. */
    static const char *const kinds[] = {"front", "area", "seats"};
    for (int i = 1; record == &thr_seating_record && i < 3; i++)
        cJSON_DeleteItemFromObject(json, kinds[(index + i) % 3]);
    return json;
}

static void any_scene_saves_and_loads_unchanged(void)
{
    g_autofree char *path = test_scratch("any.throng");
    for (guint seed = 0; seed < seed_count(40); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(cJSON) made = any_record(random, &thr_scene_record, 0);
        g_autoptr(GError) error = NULL;
        g_autoptr(ThrScene) before = thr_scene_new(made, path, NULL, &error);
        REQUIRE_NO_ERROR(error);
        CU_ASSERT_FATAL(thr_document_save(made, path, NULL));
        g_autoptr(cJSON) loaded = thr_document_load(path, NULL, NULL);
        g_autoptr(ThrScene) after = thr_scene_load(path, NULL, &error);
        REQUIRE_NO_ERROR(error);
        CU_ASSERT(cJSON_Compare(made, loaded, TRUE));

        g_autofree char *was = thr_scene_fingerprint(before);
        g_autofree char *is = thr_scene_fingerprint(after);
        CU_ASSERT_STRING_EQUAL(was, is);
        g_autofree char *first = thr_document_print(made);
        g_autofree char *second = thr_document_print(loaded);
        CU_ASSERT_STRING_EQUAL(first, second);
    }
}

static cJSON *add_shape(cJSON *list, GRand *random, const char *key, double offset, double reach)
{
    cJSON *item = cJSON_CreateObject();
    cJSON_AddItemToObject(item, key,
                          scribble(random, offset + g_rand_double_range(random, 0, 24),
                                   g_rand_double_range(random, 0, 24), reach));
    cJSON_AddItemToArray(list, item);
    return item;
}

/* Buildings overlap each other and the ground's edge; some scenes lie 500 km from zero. */
static ThrScene *messy_scene(guint seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    int x = seed % 3 ? 0 : 500000;
    g_autofree char *text = g_strdup_printf(
        "{'seed': %u, 'duration': 12, 'ground': {'outline': [[%d, 0], [%d, 0], [%d, 24], [%d, "
        "24]]},"
        " 'areas': [{'name': 'all', 'outline': [[%d, -3], [%d, 9], [%d, 30]]}],"
        " 'groups': [{'count': 30, 'from': 'all', 'to': 'all', 'aim': 'scatter', 'speed': 2.5},"
        "            {'count': 10, 'from': 'all', 'to': [%d, 12], 'radius': 0.35},"
        "            {'to': [%d, 1], 'agents': [{'at': [%d, 9]}, {'at': [%d, 9]}, {'at': [%d, "
        "9]}]}]}",
        seed, x, x + 24, x + 24, x, x - 3, x + 30, x, x + 12, x + 1, x + 9, x + 9, x + 9);
    g_autoptr(cJSON) document = cJSON_Parse(g_strdelimit(text, "'", '"'));
    cJSON *buildings = cJSON_AddArrayToObject(document, "buildings");
    cJSON *walls = cJSON_AddArrayToObject(document, "walls");
    for (int i = 0; i < 4; i++) {
        add_shape(buildings, random, "outline", x, 4);
        cJSON *wall = add_shape(walls, random, "points", x, 3);
        cJSON_AddNumberToObject(wall, "thickness", g_rand_double_range(random, 0.02, 0.5));
    }
    g_autoptr(GError) error = NULL;
    ThrScene *scene = thr_scene_new(document, "messy", NULL, &error);
    REQUIRE_NO_ERROR(error);
    return scene;
}

static void any_scene_keeps_agents_out_of_walls(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    for (guint seed = 0; seed < seed_count(8); seed++) {
        g_autoptr(ThrScene) scene = messy_scene(seed);
        g_autofree TestCrowd *crowd = test_crowd_run(scene, device, NULL, &error);
        REQUIRE_NO_ERROR(error);
        if (crowd->wall_max > 0.02 || crowd->overlap_max > 0.1)
            printf("# seed %u\n", seed);
        CHECK_AT_LEAST(crowd->stats.entered, 30);
        CHECK_AT_MOST(crowd->wall_max, 0.02);
        CHECK_AT_MOST(crowd->overlap_max, 0.1);
        CU_ASSERT_EQUAL(crowd->not_finite, 0);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(any_scene_saves_and_loads_unchanged),
    TEST_CASE(any_scene_keeps_agents_out_of_walls),
    {NULL},
};
