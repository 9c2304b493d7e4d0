/* Reads numbers, switches, texts and choices. */
#include "sim/scene/reader.h"

char *thr_value_text(const cJSON *json)
{
    if (cJSON_IsNumber(json))
        return thr_json_print_line(json);
    return cJSON_IsString(json) ? g_utf8_make_valid(json->valuestring, -1) : NULL;
}

gboolean thr_read_text(ThrReader *reader, const cJSON *json, char **out)
{
    *out = thr_value_text(json);
    if (!*out || !**out)
        return thr_reader_expected(reader, json, _("a text in double quotes that is not empty"));
    return TRUE;
}

static gboolean read_number(ThrReader *reader, const ThrField *field, const cJSON *json,
                            double *value)
{
    gboolean whole = field->type == THR_FIELD_INTEGER;
    if (thr_json_number(json, value) && *value >= field->min && *value <= field->max &&
        (!whole || *value == floor(*value)))
        return TRUE;

    char low[G_ASCII_DTOSTR_BUF_SIZE];
    char high[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(low, sizeof low, "%.10g", field->min);
    g_ascii_formatd(high, sizeof high, "%.10g", field->max);
    g_autofree char *top = g_strjoin(" ", high, field->unit, NULL);
    g_autofree char *expected = g_strdup_printf(
        whole ? _("a whole number from %s to %s") : _("a number from %s to %s"), low, top);
    return thr_reader_expected(reader, json, expected);
}

static gboolean read_boolean(ThrReader *reader, const cJSON *json, gboolean *out)
{
    const char *text = cJSON_IsString(json) ? json->valuestring : "";
    *out = cJSON_IsTrue(json) || g_ascii_strcasecmp(text, "true") == 0;
    if (*out || cJSON_IsFalse(json) || g_ascii_strcasecmp(text, "false") == 0)
        return TRUE;
    return thr_reader_expected(reader, json, _("true or false"));
}

static gboolean read_choice(ThrReader *reader, const ThrField *field, const cJSON *json, int *out)
{
    const char *text = cJSON_IsString(json) ? json->valuestring : cJSON_IsFalse(json) ? "off" : "";
    for (int i = 0; field->choices[i]; i++) {
        if (g_ascii_strcasecmp(text, field->choices[i]) == 0) {
            *out = i;
            return TRUE;
        }
    }
    g_autofree char *list = g_strjoinv(", ", (char **)field->choices);
    g_autofree char *expected = g_strdup_printf(_("one of: %s"), list);
    return thr_reader_expected(reader, json, expected);
}

gboolean thr_read_scalar(ThrReader *reader, const ThrField *field, const cJSON *json, void *out)
{
    if (field->type == THR_FIELD_BOOLEAN)
        return read_boolean(reader, json, out);
    if (field->type == THR_FIELD_CHOICE)
        return read_choice(reader, field, json, out);
    if (field->type == THR_FIELD_TEXT || field->type == THR_FIELD_FILE)
        return thr_read_text(reader, json, out);

    double value = 0;
    if (!read_number(reader, field, json, &value))
        return FALSE;
    if (field->type == THR_FIELD_INTEGER)
        *(guint *)out = (guint)value;
    else if (field->type == THR_FIELD_NUMBER)
        *(float *)out = (float)value;
    else
        *(double *)out = value;
    return TRUE;
}

gboolean thr_read_weights(ThrReader *reader, const ThrField *field, const cJSON *json,
                          ThrWeights *out)
{
    if (!cJSON_IsObject(json))
        return thr_reader_expected(reader, json, _("names and weights, as in {\"dining\": 0.5}"));
    out->items = g_new0(ThrWeight, cJSON_GetArraySize(json));
    for (const cJSON *item = json->child; item; item = item->next) {
        gsize length = thr_reader_enter(reader, item->string);
        double weight = 0;
        if (!read_number(reader, field, item, &weight))
            return FALSE;
        out->items[out->count++] = (ThrWeight){g_utf8_make_valid(item->string, -1), (float)weight};
        thr_reader_leave(reader, length);
    }
    return TRUE;
}

static gboolean read_numbers(ThrReader *reader, const ThrField *field, const cJSON *json,
                             const char *expected, int count, float *out)
{
    if (!cJSON_IsArray(json) || cJSON_GetArraySize(json) != count)
        return thr_reader_expected(reader, json, expected);
    for (const cJSON *item = json->child; item; item = item->next) {
        double value = 0;
        if (!read_number(reader, field, item, &value))
            return FALSE;
        *out++ = (float)value;
    }
    return TRUE;
}

gboolean thr_read_spans(ThrReader *reader, const ThrField *field, const cJSON *json,
                        ThrTimeSpans *out)
{
    if (!cJSON_IsArray(json) || cJSON_IsNumber(json->child))
        return thr_reader_expected(reader, json, _("a list of times as [[from, to], ...]"));
    out->items = g_new0(ThrTimeSpan, cJSON_GetArraySize(json));
    for (const cJSON *item = json->child; item; item = item->next) {
        gsize length = thr_reader_enter_item(reader, out->count);
        float times[2] = {0};
        if (!read_numbers(reader, field, item, _("two times as [from, to]"), 2, times))
            return FALSE;
        if (times[1] < times[0])
            return thr_reader_fail(reader, _("ends before it begins; give a later end"));
        out->items[out->count++] = (ThrTimeSpan){times[0], times[1]};
        thr_reader_leave(reader, length);
    }
    return TRUE;
}

gboolean thr_read_size(ThrReader *reader, const ThrField *field, const cJSON *json, vec3s *out)
{
    const char *expected =
        field->min < 0 ? _("three numbers as [x, y, z]") : _("a size as [length, width, height]");
    return read_numbers(reader, field, json, expected, 3, out->raw);
}

/* One number is so much either side of no change. */
gboolean thr_read_range(ThrReader *reader, const ThrField *field, const cJSON *json, vec2s *out)
{
    double reach = 0;
    if (thr_json_number(json, &reach)) {
        double middle = thr_range_middle(field);
        const ThrField either_way = {.max = middle - field->min, .unit = field->unit};
        gboolean is_read = read_number(reader, &either_way, json, &reach);
        *out = (vec2s){{(float)(middle - reach), (float)(middle + reach)}};
        return is_read;
    }
    if (!read_numbers(reader, field, json, _("a range as [low, high]"), 2, out->raw))
        return FALSE;
    *out = (vec2s){{fminf(out->x, out->y), fmaxf(out->x, out->y)}};
    return TRUE;
}

gboolean thr_read_colour(ThrReader *reader, const cJSON *json, char **out)
{
    *out = thr_value_text(json);
    return (*out && thr_colour_parse(*out, &(vec3s){0})) ||
           thr_reader_expected(reader, json, _("a colour as \"#rrggbb\", such as \"#c01c28\""));
}
