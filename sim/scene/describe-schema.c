#include "base/json.h"
#include "sim/scene/describe.h"
#include "sim/scene/records.h"

static cJSON *record_schema(const ThrRecord *record);

static cJSON *of_type(const char *type)
{
    cJSON *schema = cJSON_CreateObject();
    cJSON_AddStringToObject(schema, "type", type);
    return schema;
}

static cJSON *list_of(cJSON *item, int min_items)
{
    cJSON *schema = of_type("array");
    cJSON_AddItemToObject(schema, "items", item);
    if (min_items > 0)
        cJSON_AddNumberToObject(schema, "minItems", min_items);
    return schema;
}

static cJSON *either(cJSON *one, cJSON *other)
{
    cJSON *schema = cJSON_CreateObject();
    cJSON *choices = cJSON_AddArrayToObject(schema, "anyOf");
    cJSON_AddItemToArray(choices, one);
    cJSON_AddItemToArray(choices, other);
    return schema;
}

static cJSON *one_or_list(cJSON *item)
{
    return either(item, list_of(cJSON_Duplicate(item, TRUE), 0));
}

static cJSON *point(int min_size, int size)
{
    cJSON *schema = list_of(of_type("number"), min_size);
    cJSON_AddNumberToObject(schema, "maxItems", size);
    return schema;
}

static cJSON *number(const ThrField *field)
{
    cJSON *schema = of_type(field->type == THR_FIELD_INTEGER ? "integer" : "number");
    cJSON_AddNumberToObject(schema, "minimum", field->min);
    cJSON_AddNumberToObject(schema, "maximum", field->max);
    return schema;
}

static cJSON *map_of(cJSON *value)
{
    cJSON *schema = of_type("object");
    cJSON_AddItemToObject(schema, "additionalProperties", value);
    return schema;
}

static cJSON *list_schema(const ThrRecord *record)
{
    if (record == &thr_step_record) { /* steps hold steps */
        cJSON *step = cJSON_CreateObject();
        cJSON_AddStringToObject(step, "$ref", "#/definitions/step");
        return list_of(step, 0);
    }
    if (thr_record_flagged(record, THR_FIELD_SHORTHAND))
        return one_or_list(either(of_type("string"), record_schema(record)));
    return list_of(record_schema(record), 0);
}

static cJSON *value_schema(const ThrField *field)
{
    switch (field->type) {
    case THR_FIELD_BOOLEAN:
        return of_type("boolean");
    case THR_FIELD_INTEGER:
    case THR_FIELD_NUMBER:
    case THR_FIELD_DOUBLE:
        return number(field);
    case THR_FIELD_TEXT:
    case THR_FIELD_FILE:
    case THR_FIELD_CHOICE:
    case THR_FIELD_REFERENCE:
        return of_type("string");
    case THR_FIELD_POINT:
        return point(2, 3);
    case THR_FIELD_OFFSET:
        return point(2, 2);
    case THR_FIELD_POINT_3D:
    case THR_FIELD_SIZE:
        return point(3, 3);
    case THR_FIELD_LINE:
        return list_of(point(2, 3), 2);
    case THR_FIELD_OUTLINE:
        return list_of(point(2, 3), 3);
    case THR_FIELD_NAMES:
    case THR_FIELD_REFERENCES:
        return one_or_list(of_type("string"));
    case THR_FIELD_TARGETS:
        return one_or_list(either(of_type("string"), point(2, 3)));
    case THR_FIELD_WEIGHTS:
        return map_of(number(field));
    case THR_FIELD_PALETTE:
        return map_of(one_or_list(of_type("string")));
    case THR_FIELD_RANGE:
        return either(of_type("number"), point(2, 2));
    case THR_FIELD_SUBJECT:
        return field->flags & THR_FIELD_MAY_BE_POINT ? either(of_type("string"), point(2, 3))
                                                     : of_type("string");
    case THR_FIELD_SPANS:
        return list_of(point(2, 2), 0);
    case THR_FIELD_WAIT:
        return either(of_type("string"), either(number(field), record_schema(field->record)));
    case THR_FIELD_AMOUNT:
        return either(number(field), record_schema(field->record));
    case THR_FIELD_RECORD:
        return record_schema(field->record);
    case THR_FIELD_LIST:
        return list_schema(field->record);
    }
    g_assert_not_reached();
}

static cJSON *record_schema(const ThrRecord *record)
{
    cJSON *schema = of_type("object");
    cJSON *required = cJSON_AddArrayToObject(schema, "required");
    cJSON *properties = cJSON_AddObjectToObject(schema, "properties");
    for (guint i = 0; i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        cJSON *value = value_schema(field);
        cJSON_AddStringToObject(value, "description", field->help);
        if (field->type == THR_FIELD_CHOICE)
            cJSON_AddItemToObject(
                value, "enum",
                cJSON_CreateStringArray(field->choices, g_strv_length((char **)field->choices)));
        if (field->fallback)
            cJSON_AddItemToObject(value, "default", cJSON_Parse(field->fallback));
        if (field->flags & THR_FIELD_REQUIRED)
            cJSON_AddItemToArray(required, cJSON_CreateString(field->key));
        cJSON_AddItemToObject(properties, field->key, value);
    }
    return schema;
}

char *thr_describe_schema(void)
{
    g_autoptr(cJSON) schema = record_schema(&thr_scene_record);
    cJSON_AddItemToObject(cJSON_AddObjectToObject(schema, "definitions"), "step",
                          record_schema(&thr_step_record));
    cJSON_AddStringToObject(schema, "title", "Throng scene");
    cJSON_AddStringToObject(schema, "$schema", "http://json-schema.org/draft-07/schema#");
    return thr_json_print(schema);
}
