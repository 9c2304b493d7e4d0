#include "sim/scene/reader.h"

gboolean thr_reader_fail(ThrReader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strdelimit(message, "\n\r", ' ');
    thr_report_add(reader->report, THR_FAILURE, reader->place->str, "%s", message);
    return thr_fail(reader->error, THR_ERROR_INPUT, "%s: %s%s%s", reader->file, reader->place->str,
                    reader->place->len ? ": " : "", message);
}

void thr_reader_warn(ThrReader *reader, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    gsize length = key ? thr_reader_enter(reader, key) : reader->place->len;
    thr_report_add(reader->report, THR_WARNING, reader->place->str, "%s", message);
    thr_reader_leave(reader, length);
}

gboolean thr_reader_expected(ThrReader *reader, const cJSON *json, const char *expected)
{
    enum {
        SHOWN = 40
    };
    g_autofree char *text = thr_json_print_line(json);
    gboolean long_text = g_utf8_strlen(text, -1) > SHOWN;
    if (long_text)
        *g_utf8_offset_to_pointer(text, SHOWN) = '\0';
    if (cJSON_IsNumber(json) && !isfinite(json->valuedouble))
        return thr_reader_fail(reader, _("the number is too large; write %s"), expected);
    return thr_reader_fail(reader, _("%s%s will not do; write %s"), text, long_text ? "..." : "",
                           expected);
}

gsize thr_reader_enter(ThrReader *reader, const char *key)
{
    gsize length = reader->place->len;
    g_string_append(g_string_append(reader->place, length ? "." : ""), key);
    return length;
}

gsize thr_reader_enter_item(ThrReader *reader, guint index)
{
    gsize length = reader->place->len;
    g_string_append_printf(reader->place, "[%u]", index);
    return length;
}

void thr_reader_leave(ThrReader *reader, gsize length)
{
    g_string_truncate(reader->place, length);
}

static gsize item_size(const ThrField *field)
{
    switch (field->type) {
    case THR_FIELD_NAMES:
        return sizeof(char *);
    case THR_FIELD_REFERENCES:
        return sizeof(ThrReference);
    case THR_FIELD_TARGETS:
        return sizeof(ThrTarget);
    case THR_FIELD_WEIGHTS:
        return sizeof(ThrWeight);
    default:
        return field->record->size;
    }
}

static gboolean read_item(ThrReader *reader, const ThrField *field, const cJSON *json, void *out)
{
    switch (field->type) {
    case THR_FIELD_NAMES:
        return field->flags & THR_FIELD_COLOURS ? thr_read_colour(reader, json, out)
                                                : thr_read_text(reader, json, out);
    case THR_FIELD_REFERENCES:
        return thr_read_reference(reader, field, json, out);
    case THR_FIELD_TARGETS:
        return thr_read_target(reader, json, out);
    default:
        return thr_read_record(reader, field->record, json, out);
    }
}

/* Refuses a repeated name, and makes one up, such as "groups_2", for an item without. */
static gboolean settle_names(ThrReader *reader, const ThrField *field, ThrAnyList *list)
{
    const ThrField *unique = thr_record_flagged(field->record, THR_FIELD_UNIQUE);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; unique && i < list->count; i++) {
        char **name = (char **)(list->items + i * field->record->size + unique->offset);
        if (!*name)
            *name = g_strdup_printf("%s_%u", field->key, i);
        if (!g_hash_table_add(seen, *name)) {
            thr_reader_enter_item(reader, i);
            thr_reader_enter(reader, unique->key);
            return thr_reader_fail(reader, _("\"%s\" is used twice in %s; rename one"), *name,
                                   field->key);
        }
    }
    return TRUE;
}

/* Where a list of names, goals or files is wanted, one of them alone will do. */
static gboolean is_single_item(const ThrField *field, const cJSON *json)
{
    double number;
    if (cJSON_IsArray(json))
        return field->type == THR_FIELD_TARGETS && thr_json_number(json->child, &number);
    return field->type != THR_FIELD_LIST || thr_record_flagged(field->record, THR_FIELD_SHORTHAND);
}

static gboolean read_list(ThrReader *reader, const ThrField *field, const cJSON *json,
                          ThrAnyList *list)
{
    gsize size = item_size(field);
    if (is_single_item(field, json)) {
        *list = (ThrAnyList){g_malloc0(size), 1};
        return read_item(reader, field, json, list->items);
    }
    if (!cJSON_IsArray(json))
        return thr_reader_expected(reader, json, _("a list in square brackets"));
    list->items = g_malloc0_n(cJSON_GetArraySize(json), size);
    for (const cJSON *item = json->child; item; item = item->next) {
        gsize length = thr_reader_enter_item(reader, list->count);
        if (!read_item(reader, field, item, list->items + size * list->count++))
            return FALSE;
        thr_reader_leave(reader, length);
    }
    return settle_names(reader, field, list);
}

static gboolean read_palette(ThrReader *reader, const ThrField *field, const cJSON *json,
                             ThrVariations *out)
{
    if (!cJSON_IsObject(json))
        return thr_reader_expected(reader, json,
                                   _("materials and colours, as in {\"top\": [\"#c01c28\"]}"));
    const vec2s absent = {{NAN, NAN}};
    out->items = g_new(ThrVariation, cJSON_GetArraySize(json));
    for (const cJSON *item = json->child; item; item = item->next) {
        gsize length = thr_reader_enter(reader, item->string);
        ThrVariation *variation = &out->items[out->count++];
        *variation = (ThrVariation){.materials = {g_new(char *, 1), 1},
                                    .hue = absent,
                                    .saturation = absent,
                                    .brightness = absent};
        variation->materials.items[0] = g_utf8_make_valid(item->string, -1);
        if (!read_list(reader, thr_record_field(field->record, "colours"), item,
                       (ThrAnyList *)&variation->colours))
            return FALSE;
        thr_reader_leave(reader, length);
    }
    return TRUE;
}

static gboolean read_amount(ThrReader *reader, const ThrField *field, const cJSON *json,
                            ThrAmount *out)
{
    if (cJSON_IsObject(json))
        return thr_read_record(reader, field->record, json, out);
    return thr_read_scalar(reader, thr_record_field(field->record, "mean"), json, &out->mean);
}

static gboolean read_wait(ThrReader *reader, const ThrField *field, const cJSON *json, ThrWait *out)
{
    double number;
    out->cue.index = -1;
    if (cJSON_IsString(json) && !thr_json_number(json, &number))
        return thr_read_reference(reader, field, json, &out->cue);
    return read_amount(reader, field, json, &out->time);
}

static gboolean read_value(ThrReader *reader, const ThrField *field, const cJSON *json, void *out)
{
    switch (field->type) {
    case THR_FIELD_POINT:
        return thr_read_point(reader, json, out);
    case THR_FIELD_POINT_3D:
        return thr_read_point_3d(reader, json, out);
    case THR_FIELD_OFFSET:
        return thr_read_offset(reader, json, out);
    case THR_FIELD_WEIGHTS:
        return thr_read_weights(reader, field, json, out);
    case THR_FIELD_LINE:
    case THR_FIELD_OUTLINE:
        return thr_read_points(reader, field, json, out);
    case THR_FIELD_REFERENCE:
        return thr_read_reference(reader, field, json, out);
    case THR_FIELD_AMOUNT:
        return read_amount(reader, field, json, out);
    case THR_FIELD_WAIT:
        return read_wait(reader, field, json, out);
    case THR_FIELD_SUBJECT:
        return thr_read_subject(reader, field, json, out);
    case THR_FIELD_SPANS:
        return thr_read_spans(reader, field, json, out);
    case THR_FIELD_RANGE:
        return thr_read_range(reader, field, json, out);
    case THR_FIELD_PALETTE:
        return read_palette(reader, field, json, out);
    case THR_FIELD_SIZE:
        return thr_read_size(reader, field, json, out);
    case THR_FIELD_RECORD:
        return thr_read_record(reader, field->record, json, out);
    case THR_FIELD_NAMES:
    case THR_FIELD_REFERENCES:
    case THR_FIELD_TARGETS:
    case THR_FIELD_LIST:
        return read_list(reader, field, json, out);
    default:
        return thr_read_scalar(reader, field, json, out);
    }
}

static gboolean fail_missing(ThrReader *reader, const ThrRecord *record, const ThrField *field,
                             const cJSON *object)
{
    for (const cJSON *item = object ? object->child : NULL; item; item = item->next) {
        if (!thr_record_field(record, item->string) &&
            g_str_equal(thr_record_nearest_key(record, item->string), field->key))
            return thr_reader_fail(reader, _("is missing; did you mean it by \"%s\"?"),
                                   item->string);
    }
    return thr_reader_fail(reader, _("is missing; add \"%s\""), field->key);
}

static gboolean read_absent(ThrReader *reader, const ThrField *field, void *out)
{
    if (field->fallback) {
        g_autoptr(cJSON) fallback = cJSON_Parse(field->fallback);
        g_assert(fallback);
        return read_value(reader, field, fallback, out);
    }
    if (field->type == THR_FIELD_RECORD)
        return thr_read_record(reader, field->record, NULL, out);
    if (field->type == THR_FIELD_REFERENCE)
        ((ThrReference *)out)->index = -1;
    if (field->flags & THR_FIELD_NAN_IF_ABSENT)
        *(float *)out = NAN;
    return TRUE;
}

static void warn_of_keys(ThrReader *reader, const ThrRecord *record, const cJSON *object)
{
    for (const cJSON *item = object->child; item; item = item->next) {
        gsize length = thr_reader_enter(reader, item->string);
        if (thr_record_field(record, item->string)) {
            if (cJSON_GetObjectItemCaseSensitive(object, item->string) != item)
                thr_report_add(reader->report, THR_WARNING, reader->place->str,
                               _("is given twice, and the first counts; remove one"));
        } else if (!g_str_equal(item->string, "$schema")) {
            thr_report_add(reader->report, THR_WARNING, reader->place->str,
                           _("unknown key, which has no effect; the nearest known one is \"%s\""),
                           thr_record_nearest_key(record, item->string));
        }
        thr_reader_leave(reader, length);
    }
}

gboolean thr_read_record(ThrReader *reader, const ThrRecord *record, const cJSON *json, void *out)
{
    const ThrField *shorthand =
        cJSON_IsString(json) ? thr_record_flagged(record, THR_FIELD_SHORTHAND) : NULL;
    if (json && !shorthand && !cJSON_IsObject(json))
        return thr_reader_expected(reader, json, _("keys and values in braces"));
    if (cJSON_IsObject(json))
        warn_of_keys(reader, record, json);

    for (guint i = 0; i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        const cJSON *value =
            field == shorthand ? json : cJSON_GetObjectItemCaseSensitive(json, field->key);
        gboolean given = value && !cJSON_IsNull(value);
        void *member = (char *)out + field->offset;
        gsize length = thr_reader_enter(reader, field->key);
        if (!given && (field->flags & THR_FIELD_REQUIRED))
            return fail_missing(reader, record, field, json);
        if (given ? !read_value(reader, field, value, member) : !read_absent(reader, field, member))
            return FALSE;
        thr_reader_leave(reader, length);
    }
    return !record->check || record->check(reader, json, out);
}

static void clear_list(const ThrField *field, ThrAnyList *list)
{
    for (guint i = 0; i < list->count; i++) {
        void *item = list->items + i * item_size(field);
        if (field->type == THR_FIELD_NAMES)
            g_free(*(char **)item);
        else if (field->type == THR_FIELD_REFERENCES)
            g_free(((ThrReference *)item)->name);
        else if (field->type == THR_FIELD_TARGETS)
            g_free(((ThrTarget *)item)->name);
        else if (field->type == THR_FIELD_WEIGHTS)
            g_free(((ThrWeight *)item)->name);
        else
            thr_record_clear(field->record, item);
    }
    g_free(list->items);
}

void thr_record_clear(const ThrRecord *record, void *value)
{
    for (guint i = 0; i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        void *member = (char *)value + field->offset;
        switch (field->type) {
        case THR_FIELD_TEXT:
        case THR_FIELD_FILE:
            g_free(*(char **)member);
            break;
        case THR_FIELD_LINE:
        case THR_FIELD_OUTLINE:
            g_free(((ThrPoints *)member)->items);
            g_free(((ThrPoints *)member)->heights);
            break;
        case THR_FIELD_REFERENCE:
            g_free(((ThrReference *)member)->name);
            break;
        case THR_FIELD_WAIT:
            g_free(((ThrWait *)member)->cue.name);
            break;
        case THR_FIELD_SUBJECT:
            g_free(((ThrSubject *)member)->name);
            break;
        case THR_FIELD_SPANS:
            g_free(((ThrTimeSpans *)member)->items);
            break;
        case THR_FIELD_RECORD:
            thr_record_clear(field->record, member);
            break;
        case THR_FIELD_NAMES:
        case THR_FIELD_REFERENCES:
        case THR_FIELD_TARGETS:
        case THR_FIELD_WEIGHTS:
        case THR_FIELD_PALETTE:
        case THR_FIELD_LIST:
            clear_list(field, member);
            break;
        default:
            break;
        }
    }
}
