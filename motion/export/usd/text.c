/* A layer as .usda. The first branch goes straight to the file, and the others wait in scratch
 * files. */
#include "motion/export/usd/encoding.h"

typedef struct {
    ThrOutput *output, *scratch;
    GString *line;
    guint depth;
} Branch;

typedef struct {
    ThrOutput *output;
    GPtrArray *branches;
} File;

static void append_real(GString *text, const char *format, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, number));
}

static void append_quoted(GString *text, const char *words)
{
    g_string_append_c(text, '"');
    for (const char *at = words; *at; at++) {
        if (g_ascii_iscntrl(*at) || *at == '"' || *at == '\\')
            g_string_append_printf(text, "\\%03o", *at);
        else
            g_string_append_c(text, *at);
    }
    g_string_append_c(text, '"');
}

static void append_part(GString *text, ThrUsdType type, const void *value, guint part)
{
    switch (type) {
    case THR_USD_BOOL:
        g_string_append_c(text, *(const guint8 *)value ? '1' : '0');
        break;
    case THR_USD_INT:
        g_string_append_printf(text, "%d", *(const int *)value);
        break;
    case THR_USD_HALF3:
        g_string_append_c(text, '1');
        break;
    case THR_USD_DOUBLE2:
    case THR_USD_MATRIX:
        append_real(text, "%.15g", ((const double *)value)[part]);
        break;
    case THR_USD_TOKEN:
    case THR_USD_STRING:
        append_quoted(text, *(const char *const *)value);
        break;
    case THR_USD_ASSET:
        g_string_append_printf(text, "@%s@", *(const char *const *)value);
        break;
    default:
        /* Text has a quaternion's real part first. */
        append_real(text, "%.7g",
                    ((const float *)value)[type == THR_USD_QUATERNION ? (part + 3) % 4 : part]);
    }
}

static void append_value(GString *text, ThrUsdType type, const void *value)
{
    guint parts = thr_usd_types[type].parts;
    gboolean has_rows = type == THR_USD_MATRIX;
    g_string_append(text, has_rows ? "((" : parts > 1 ? "(" : "");
    for (guint part = 0; part < parts; part++) {
        g_string_append(text, part == 0 ? "" : has_rows && part % 4 == 0 ? "), (" : ", ");
        append_part(text, type, value, part);
    }
    g_string_append(text, has_rows ? "))" : parts > 1 ? ")" : "");
}

static void append_sample(GString *text, const ThrUsdAttribute *attribute, guint index)
{
    const char *values = thr_usd_sample(attribute, index);
    for (gsize i = 0; i < MAX(attribute->count, 1); i++) {
        g_string_append(text, i > 0 ? ", " : attribute->count > 0 ? "[" : "");
        append_value(text, attribute->type, values + i * thr_usd_types[attribute->type].size);
    }
    g_string_append(text, attribute->count > 0 ? "]" : "");
}

static GString *begin_line(Branch *branch)
{
    g_string_printf(branch->line, "%*s", 4 * (int)branch->depth, "");
    return branch->line;
}

static void end_line(Branch *branch, const char *ending)
{
    g_string_append_printf(branch->line, "%s\n", ending);
    thr_output_write(branch->output, branch->line->str, branch->line->len);
}

static void free_branch(gpointer data)
{
    Branch *branch = data;
    thr_output_free(branch->scratch);
    g_string_free(branch->line, TRUE);
    g_free(branch);
}

static gpointer open_file(ThrOutput *output, const ThrUsdStage *stage)
{
    g_autoptr(GString) text = g_string_new("#usda 1.0\n(\n    defaultPrim = ");
    append_quoted(text, stage->default_prim);
    if (stage->credit)
        append_quoted(g_string_append(text, "\n    doc = "), stage->credit);
    append_real(g_string_append(text, "\n    startTimeCode = "), "%.17g", stage->first_frame);
    append_real(g_string_append(text, "\n    endTimeCode = "), "%.17g", stage->last_frame);
    append_real(g_string_append(text, "\n    timeCodesPerSecond = "), "%.15g", stage->fps);
    append_real(g_string_append(text, "\n    framesPerSecond = "), "%.15g", stage->fps);
    g_string_append(text, "\n    metersPerUnit = 1\n    upAxis = \"Y\"\n)\n");
    thr_output_write(output, text->str, text->len);
    return g_memdup2(&(File){output, g_ptr_array_new_with_free_func(free_branch)}, sizeof(File));
}

static gpointer open_branch(gpointer data, const char *path, GError **error)
{
    File *file = data;
    ThrOutput *scratch = NULL;
    if (file->branches->len > 0 && !(scratch = thr_output_open(path, error)))
        return NULL;
    Branch *branch = g_new(Branch, 1);
    *branch = (Branch){
        .output = scratch ? scratch : file->output, .scratch = scratch, .line = g_string_new(NULL)};
    g_ptr_array_add(file->branches, branch);
    return branch;
}

static void write_list(Branch *branch, const char *key, const char *format,
                       const char *const *items)
{
    if (!items)
        return;
    g_string_append_printf(begin_line(branch), "    prepend %s = [", key);
    for (const char *const *item = items; *item; item++)
        g_string_append_printf(g_string_append(branch->line, item > items ? ", " : ""), format,
                               *item);
    end_line(branch, "]");
}

static void begin_prim(gpointer data, const ThrUsdPrim *prim)
{
    Branch *branch = data;
    gboolean has_metadata = prim->schemas || prim->references;
    g_string_append_printf(begin_line(branch), "%s%s%s \"%s\"", prim->is_class ? "class" : "def",
                           prim->type ? " " : "", prim->type ? prim->type : "", prim->name);
    end_line(branch, has_metadata ? " (" : " {");
    if (has_metadata) {
        write_list(branch, "apiSchemas", "\"%s\"", prim->schemas);
        write_list(branch, "references", "<%s>", prim->references);
        if (prim->is_instance) {
            begin_line(branch);
            end_line(branch, "    instanceable = true");
        }
        begin_line(branch);
        end_line(branch, ") {");
    }
    branch->depth++;
}

static void end_prim(gpointer data)
{
    Branch *branch = data;
    branch->depth--;
    begin_line(branch);
    end_line(branch, "}");
}

static void write_samples(Branch *branch, const ThrUsdAttribute *attribute)
{
    end_line(branch, ".timeSamples = {");
    for (guint i = 0; i < attribute->time_count; i++) {
        append_real(g_string_append(begin_line(branch), "    "), "%.17g", attribute->times[i]);
        append_sample(g_string_append(branch->line, ": "), attribute, i);
        end_line(branch, ",");
    }
    begin_line(branch);
    end_line(branch, "}");
}

static void write_attribute(gpointer data, const ThrUsdAttribute *attribute)
{
    Branch *branch = data;
    g_autofree char *type = thr_usd_type_name(attribute);
    GString *line = begin_line(branch);
    g_string_append_printf(line, "%s%s%s %s", attribute->is_custom ? "custom " : "",
                           attribute->is_uniform ? "uniform " : "", type, attribute->name);
    if (attribute->time_count > 0) {
        write_samples(branch, attribute);
        return;
    }
    if (attribute->connection)
        g_string_append_printf(line, ".connect = <%s>", attribute->connection);
    else if (attribute->values)
        append_sample(g_string_append(line, " = "), attribute, 0);
    if (attribute->interpolation) {
        g_string_append_printf(line, " (interpolation = \"%s\"", attribute->interpolation);
        if (attribute->element_size > 0)
            g_string_append_printf(line, "; elementSize = %u", attribute->element_size);
    }
    end_line(branch, attribute->interpolation ? ")" : "");
}

static void write_relationship(gpointer data, const char *name, const char *target)
{
    g_string_append_printf(begin_line(data), "rel %s = <%s>", name, target);
    end_line(data, "");
}

static gboolean close_file(gpointer data, GError **error)
{
    File *file = data;
    for (guint i = 1; i < file->branches->len; i++) {
        Branch *branch = file->branches->pdata[i];
        thr_output_append(file->output, branch->scratch);
        if (!thr_output_check(branch->scratch, error))
            return FALSE;
    }
    return TRUE;
}

static void free_file(gpointer data)
{
    File *file = data;
    g_ptr_array_unref(file->branches);
    g_free(file);
}

const ThrUsdEncoding thr_usd_text = {
    .open = open_file,
    .branch = open_branch,
    .begin = begin_prim,
    .end = end_prim,
    .attribute = write_attribute,
    .relationship = write_relationship,
    .close = close_file,
    .free = free_file,
};
