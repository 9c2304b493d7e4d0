#include "sim/scene/describe.h"
#include "sim/scene/records.h"

static const char introduction[] =
    "# Scene reference\n"
    "\n"
    "Every key of a `.throng` file. [Scenes](scenes.md) explains how they go together.\n"
    "`throng schema --markdown` prints this page from the table of fields in `sim/scene/`.\n";

static const char *const kinds[] = {
    [THR_FIELD_BOOLEAN] = "true or false",
    [THR_FIELD_INTEGER] = "whole number",
    [THR_FIELD_NUMBER] = "number",
    [THR_FIELD_DOUBLE] = "number",
    [THR_FIELD_TEXT] = "text",
    [THR_FIELD_FILE] = "file",
    [THR_FIELD_POINT] = "`[x, y]` or `[x, y, z]`",
    [THR_FIELD_POINT_3D] = "`[x, y, z]`",
    [THR_FIELD_OFFSET] = "`[x, y]`",
    [THR_FIELD_WEIGHTS] = "`{name: number}`",
    [THR_FIELD_LINE] = "two or more points",
    [THR_FIELD_OUTLINE] = "three or more points",
    [THR_FIELD_NAMES] = "list of texts",
    [THR_FIELD_REFERENCE] = "name",
    [THR_FIELD_REFERENCES] = "name, or list of names",
    [THR_FIELD_TARGETS] = "name or point, or list of these",
    [THR_FIELD_AMOUNT] = "number or `{mean, spread}`",
    [THR_FIELD_WAIT] = "name, number or `{mean, spread}`",
    [THR_FIELD_SUBJECT] = "name",
    [THR_FIELD_SPANS] = "list of `[from, to]`",
    [THR_FIELD_SIZE] = "`[length, width, height]`",
    [THR_FIELD_RANGE] = "number or `[low, high]`",
    [THR_FIELD_PALETTE] = "`{material: colours}`",
    [THR_FIELD_RECORD] = "object, below",
    [THR_FIELD_LIST] = "list of objects, below",
};

static void append_number(GString *page, const char *before, double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(page, "%s%s", before,
                           g_ascii_formatd(text, sizeof text, "%.10g", number));
}

static void append_row(GString *page, const ThrField *field)
{
    g_string_append_printf(page, "| `%s` | ", field->key);
    if (field->record == &thr_step_record)
        g_string_append(page, "list of [steps](#step)");
    else if (field->type == THR_FIELD_SIZE && field->min < 0) /* signed, so no size */
        g_string_append(page, kinds[THR_FIELD_POINT_3D]);
    else if (field->type != THR_FIELD_CHOICE)
        g_string_append(page, kinds[field->type]);
    if (field->flags & THR_FIELD_MAY_BE_POINT)
        g_string_append(page, " or point");
    for (guint i = 0; field->type == THR_FIELD_CHOICE && field->choices[i]; i++)
        g_string_append_printf(page, "%s`%s`", i ? ", " : "", field->choices[i]);
    if (field->max > field->min) {
        append_number(page, ", ", field->min);
        append_number(page, " to ", field->max);
    }
    if (field->unit)
        g_string_append_printf(page, " (%s)", field->unit);
    if (field->fallback)
        g_string_append_printf(page, " | `%s`", field->fallback);
    else
        g_string_append(page, field->flags & THR_FIELD_REQUIRED ? " | required" : " |");
    g_string_append_printf(page, " | %s |\n", field->help);
}

static void append_record(GString *page, const ThrRecord *record, const char *path)
{
    g_string_append_printf(page, *path ? "\n## `%s`\n\n" : "\n## Top level%s\n\n", path);
    g_string_append(page, "| Key | Value | Default | Meaning |\n|---|---|---|---|\n");
    for (guint i = 0; i < record->field_count; i++)
        append_row(page, &record->fields[i]);
    for (guint i = 0; i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        if ((field->type != THR_FIELD_RECORD && field->type != THR_FIELD_LIST) ||
            field->record == &thr_step_record)
            continue;
        g_autofree char *inner = g_strconcat(path, *path ? "." : "", field->key,
                                             field->type == THR_FIELD_LIST ? "[]" : "", NULL);
        append_record(page, field->record, inner);
    }
}

char *thr_describe_reference(void)
{
    GString *page = g_string_new(introduction);
    append_record(page, &thr_scene_record, "");
    append_record(page, &thr_step_record, "step");
    return g_string_free(page, FALSE);
}
