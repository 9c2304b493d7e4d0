/* A layer as .usdc. Values go to the file as they come, and crate-tables.c says what they are. */
#include "motion/export/usd/crate-tables.h"
#include "motion/export/usd/encoding.h"

#define IS_ARRAY ((ThrCrateValue)1 << 63)
#define IS_INLINE ((ThrCrateValue)1 << 62)
#define TYPE_SHIFT 48
#define MAX_FIELDS 12 /* of one spec */

/* The types that only fields have. Those of attributes are in thr_usd_types. */
enum {
    TYPE_DOUBLE = 9,
    TYPE_TOKEN_EDITS = 32,
    TYPE_PATH_EDITS = 34,
    TYPE_REFERENCE_EDITS = 35,
    TYPE_TOKENS = 41,
    TYPE_SPECIFIER = 42,
    TYPE_VARIABILITY = 44,
    TYPE_TIME_SAMPLES = 46,
    TYPE_DOUBLES = 48,
};

enum {
    SPECIFIER_DEF = 0,
    SPECIFIER_CLASS = 2,
    VARIABILITY_UNIFORM = 1,
    EDITS_EXPLICIT = 0x03, /* the first byte of a list's edits */
    EDITS_PREPEND = 0x20,
};

typedef struct __attribute__((packed)) {
    guint32 asset, path;
    double time_offset, time_scale;
    guint64 custom_data_count;
} Reference;

typedef struct {
    ThrCrateField items[MAX_FIELDS];
    guint count;
} Fields;

/* A prim that has not been ended. */
typedef struct {
    guint32 path;
    Fields fields;
    GArray *children, *properties; /* of tokens */
} Prim;

typedef struct {
    ThrOutput *output;
    const ThrUsdStage *stage;
    ThrCrateTables *tables;
    GHashTable *shared; /* from a value's bytes to their offset */
    GByteArray *bytes;  /* of the value that is being made */
    Prim root;
    GPtrArray *branches;
} Crate;

typedef struct {
    Crate *crate;
    GArray *open; /* of Prim, outermost first */
} Branch;

static void add_field(Fields *fields, const char *name, ThrCrateValue value)
{
    g_assert(fields->count < MAX_FIELDS);
    fields->items[fields->count++] = (ThrCrateField){name, value};
}

static ThrCrateValue inlined(guint type, guint32 bits)
{
    return IS_INLINE | (ThrCrateValue)type << TYPE_SHIFT | bits;
}

/* A bool, an int or a float, or a text's index. */
static guint32 word_of(Crate *crate, ThrUsdType type, const void *value)
{
    guint32 word = 0;
    if (type == THR_USD_STRING)
        word = thr_crate_string(crate->tables, *(const char *const *)value);
    else if (type >= THR_USD_TOKEN)
        word = thr_crate_token(crate->tables, *(const char *const *)value);
    else
        memcpy(&word, value, thr_usd_types[type].size);
    return word;
}

static ThrCrateValue small_value(Crate *crate, ThrUsdType type, const void *value)
{
    return inlined(thr_usd_types[type].crate_id, word_of(crate, type, value));
}

static ThrCrateValue token_value(Crate *crate, const char *token)
{
    return small_value(crate, THR_USD_TOKEN, &token);
}

static void put(Crate *crate, const void *bytes, gsize size)
{
    g_byte_array_append(crate->bytes, bytes, size);
}

static void put_count(Crate *crate, guint64 count)
{
    put(crate, &count, sizeof count);
}

/* Writes what has been put. Readers map the file and use aligned arrays in place. */
static ThrCrateValue store(Crate *crate, guint type, gboolean recurs)
{
    g_autoptr(GBytes) key = recurs ? g_bytes_new(crate->bytes->data, crate->bytes->len) : NULL;
    guint64 offset = key ? GPOINTER_TO_SIZE(g_hash_table_lookup(crate->shared, key)) : 0;
    if (offset == 0) {
        thr_output_write(crate->output, &offset, -thr_output_size(crate->output) % sizeof offset);
        offset = thr_output_size(crate->output);
        thr_output_write(crate->output, crate->bytes->data, crate->bytes->len);
        if (key)
            g_hash_table_insert(crate->shared, g_steal_pointer(&key), GSIZE_TO_POINTER(offset));
    }
    g_byte_array_set_size(crate->bytes, 0);
    return (ThrCrateValue)type << TYPE_SHIFT | offset;
}

static ThrCrateValue double_value(Crate *crate, double number)
{
    put(crate, &number, sizeof number);
    return store(crate, TYPE_DOUBLE, FALSE);
}

static ThrCrateValue sample_value(Crate *crate, const ThrUsdAttribute *attribute, guint index)
{
    const ThrUsdTypeInfo *type = &thr_usd_types[attribute->type];
    const char *values = thr_usd_sample(attribute, index);
    if (attribute->count == 0 && type->parts == 1)
        return small_value(crate, attribute->type, values);
    if (attribute->count > 0)
        put_count(crate, attribute->count);
    if (attribute->type < THR_USD_TOKEN)
        put(crate, values, (gsize)type->size * MAX(attribute->count, 1));
    for (gsize i = 0; attribute->type >= THR_USD_TOKEN && i < attribute->count; i++)
        put(crate, &(guint32){word_of(crate, attribute->type, values + i * type->size)},
            sizeof(guint32));
    return store(crate, type->crate_id, attribute->recurs) | (attribute->count > 0 ? IS_ARRAY : 0);
}

/* Each of its two parts follows a number of bytes to skip, which includes that number's own. */
static ThrCrateValue time_samples(Crate *crate, const ThrUsdAttribute *attribute)
{
    guint count = attribute->time_count;
    g_autofree ThrCrateValue *values = g_new(ThrCrateValue, count);
    for (guint i = 0; i < count; i++)
        values[i] = sample_value(crate, attribute, i);
    put_count(crate, count);
    put(crate, attribute->times, count * sizeof(double));
    /* Those who enter and leave each have times of their own, which are not worth remembering. */
    gboolean spans_stage = attribute->times[0] == crate->stage->first_frame &&
                           count == crate->stage->last_frame - crate->stage->first_frame + 1;
    ThrCrateValue times = store(crate, TYPE_DOUBLES, spans_stage);
    const guint64 head[] = {sizeof(guint64), times, sizeof(guint64), count};
    put(crate, head, sizeof head);
    put(crate, values, count * sizeof *values);
    return store(crate, TYPE_TIME_SAMPLES, FALSE);
}

static ThrCrateValue path_edits(Crate *crate, const char *path)
{
    put(crate, &(guint8){EDITS_EXPLICIT}, 1);
    put_count(crate, 1);
    put(crate, &(guint32){thr_crate_path(crate->tables, path)}, sizeof(guint32));
    return store(crate, TYPE_PATH_EDITS, FALSE);
}

static ThrCrateValue prepended(Crate *crate, guint type, const char *const *items)
{
    put(crate, &(guint8){EDITS_PREPEND}, 1);
    put_count(crate, g_strv_length((char **)items));
    for (; *items; items++) {
        if (type == TYPE_TOKEN_EDITS) {
            put(crate, &(guint32){thr_crate_token(crate->tables, *items)}, sizeof(guint32));
        } else {
            Reference reference = {.asset = thr_crate_string(crate->tables, ""),
                                   .path = thr_crate_path(crate->tables, *items),
                                   .time_scale = 1};
            put(crate, &reference, sizeof reference);
        }
    }
    return store(crate, type, type == TYPE_TOKEN_EDITS);
}

static Prim new_prim(guint32 path)
{
    return (Prim){.path = path,
                  .children = g_array_new(FALSE, FALSE, sizeof(guint32)),
                  .properties = g_array_new(FALSE, FALSE, sizeof(guint32))};
}

static void clear_prim(gpointer data)
{
    Prim *prim = data;
    g_array_unref(prim->children);
    g_array_unref(prim->properties);
}

static void add_names(Crate *crate, Prim *prim, const char *field, const GArray *tokens)
{
    if (tokens->len == 0)
        return;
    put_count(crate, tokens->len);
    put(crate, tokens->data, tokens->len * sizeof(guint32));
    add_field(&prim->fields, field, store(crate, TYPE_TOKENS, tokens == prim->properties));
}

static void add_prim(Crate *crate, Prim *prim, ThrCrateSpecType type)
{
    add_names(crate, prim, "primChildren", prim->children);
    add_names(crate, prim, "properties", prim->properties);
    thr_crate_add_spec(crate->tables, prim->path, type, prim->fields.items, prim->fields.count);
}

static Prim *open_prim(const Branch *branch)
{
    return branch->open->len > 0 ? &g_array_index(branch->open, Prim, branch->open->len - 1)
                                 : &branch->crate->root;
}

/* Lists it in the open prim, and returns its path. */
static guint32 add_child(const Branch *branch, const char *name, gboolean is_property)
{
    Prim *prim = open_prim(branch);
    guint32 token = thr_crate_token(branch->crate->tables, name);
    g_array_append_val(is_property ? prim->properties : prim->children, token);
    return thr_crate_child(branch->crate->tables, prim->path, name, is_property);
}

static void begin_prim(gpointer data, const ThrUsdPrim *written)
{
    Branch *branch = data;
    Crate *crate = branch->crate;
    Prim prim = new_prim(add_child(branch, written->name, FALSE));
    Fields *fields = &prim.fields;
    add_field(fields, "specifier",
              inlined(TYPE_SPECIFIER, written->is_class ? SPECIFIER_CLASS : SPECIFIER_DEF));
    if (written->type)
        add_field(fields, "typeName", token_value(crate, written->type));
    if (written->schemas)
        add_field(fields, "apiSchemas", prepended(crate, TYPE_TOKEN_EDITS, written->schemas));
    if (written->references)
        add_field(fields, "references",
                  prepended(crate, TYPE_REFERENCE_EDITS, written->references));
    if (written->is_instance)
        add_field(fields, "instanceable", small_value(crate, THR_USD_BOOL, &(guint8){TRUE}));
    g_array_append_val(branch->open, prim);
}

static void end_prim(gpointer data)
{
    Branch *branch = data;
    add_prim(branch->crate, open_prim(branch), THR_SPEC_PRIM);
    g_array_set_size(branch->open, branch->open->len - 1);
}

static void write_attribute(gpointer data, const ThrUsdAttribute *attribute)
{
    Crate *crate = ((Branch *)data)->crate;
    g_autofree char *type = thr_usd_type_name(attribute);
    Fields fields = {0};
    add_field(&fields, "typeName", token_value(crate, type));
    if (attribute->is_custom)
        add_field(&fields, "custom", small_value(crate, THR_USD_BOOL, &(guint8){TRUE}));
    if (attribute->is_uniform)
        add_field(&fields, "variability", inlined(TYPE_VARIABILITY, VARIABILITY_UNIFORM));
    if (attribute->time_count > 0)
        add_field(&fields, "timeSamples", time_samples(crate, attribute));
    else if (attribute->connection)
        add_field(&fields, "connectionPaths", path_edits(crate, attribute->connection));
    else if (attribute->values)
        add_field(&fields, "default", sample_value(crate, attribute, 0));
    if (attribute->interpolation)
        add_field(&fields, "interpolation", token_value(crate, attribute->interpolation));
    if (attribute->element_size > 0)
        add_field(&fields, "elementSize",
                  small_value(crate, THR_USD_INT, &attribute->element_size));
    thr_crate_add_spec(crate->tables, add_child(data, attribute->name, TRUE), THR_SPEC_ATTRIBUTE,
                       fields.items, fields.count);
}

static void write_relationship(gpointer data, const char *name, const char *target)
{
    Crate *crate = ((Branch *)data)->crate;
    const ThrCrateField fields[] = {{"variability", inlined(TYPE_VARIABILITY, VARIABILITY_UNIFORM)},
                                    {"targetPaths", path_edits(crate, target)}};
    thr_crate_add_spec(crate->tables, add_child(data, name, TRUE), THR_SPEC_RELATIONSHIP, fields,
                       G_N_ELEMENTS(fields));
}

static void free_branch(gpointer data)
{
    g_array_unref(((Branch *)data)->open);
    g_free(data);
}

static gpointer open_branch(gpointer data, G_GNUC_UNUSED const char *path,
                            G_GNUC_UNUSED GError **error)
{
    Crate *crate = data;
    Branch *branch =
        g_memdup2(&(Branch){crate, g_array_new(FALSE, FALSE, sizeof(Prim))}, sizeof(Branch));
    g_array_set_clear_func(branch->open, clear_prim);
    g_ptr_array_add(crate->branches, branch);
    return branch;
}

static gpointer open_file(ThrOutput *output, const ThrUsdStage *stage)
{
    Crate *crate = g_new(Crate, 1);
    *crate = (Crate){
        .output = output,
        .stage = stage,
        .tables = thr_crate_tables_new(output),
        .shared =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
        .bytes = g_byte_array_new(),
        .root = new_prim(THR_CRATE_ROOT),
        .branches = g_ptr_array_new_with_free_func(free_branch),
    };
    Fields *fields = &crate->root.fields;
    add_field(fields, "defaultPrim", token_value(crate, stage->default_prim));
    if (stage->credit)
        add_field(fields, "documentation", small_value(crate, THR_USD_STRING, &stage->credit));
    add_field(fields, "startTimeCode", double_value(crate, stage->first_frame));
    add_field(fields, "endTimeCode", double_value(crate, stage->last_frame));
    add_field(fields, "timeCodesPerSecond", double_value(crate, stage->fps));
    add_field(fields, "framesPerSecond", double_value(crate, stage->fps));
    add_field(fields, "metersPerUnit", double_value(crate, 1));
    add_field(fields, "upAxis", token_value(crate, "Y"));
    return crate;
}

static gboolean close_file(gpointer data, G_GNUC_UNUSED GError **error)
{
    Crate *crate = data;
    add_prim(crate, &crate->root, THR_SPEC_ROOT);
    thr_crate_tables_write(crate->tables);
    return TRUE;
}

static void free_file(gpointer data)
{
    Crate *crate = data;
    thr_crate_tables_free(crate->tables);
    g_hash_table_unref(crate->shared);
    g_byte_array_unref(crate->bytes);
    clear_prim(&crate->root);
    g_ptr_array_unref(crate->branches);
    g_free(crate);
}

const ThrUsdEncoding thr_usd_crate = {
    .open = open_file,
    .branch = open_branch,
    .begin = begin_prim,
    .end = end_prim,
    .attribute = write_attribute,
    .relationship = write_relationship,
    .close = close_file,
    .free = free_file,
};
