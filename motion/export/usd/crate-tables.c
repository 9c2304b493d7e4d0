#include "motion/export/usd/crate-tables.h"

#include <lz4.h>

#define END_OF_SET G_MAXUINT32
#define LZ4_CHUNK LZ4_MAX_INPUT_SIZE

/* Where the next path in the table is, seen from one path. Or else the distance to its next
 * sibling, which follows its children. */
enum {
    JUMP_NOWHERE = -2,
    JUMP_TO_CHILD = -1,
    JUMP_TO_SIBLING = 0,
};

typedef struct {
    char magic[8];
    guint8 version[8];
    guint64 contents; /* the offset of the list of sections */
    guint64 reserved[8];
} Header;

typedef struct {
    char name[16];
    guint64 start, size;
} Section;

typedef struct {
    gint32 element;              /* its last name's token, negated for a property */
    guint32 child, next_sibling; /* or the root for none */
} Path;

struct ThrCrateTables {
    ThrOutput *output;
    GString *token_text; /* each token, and a null */
    GHashTable *token_indices, *string_indices, *path_indices;
    GArray *paths;
    GArray *field_values;
    /* Of guint32. */
    GArray *strings, *field_names, *field_sets, *spec_paths, *spec_sets, *spec_types;
};

static GArray *new_words(void)
{
    return g_array_new(FALSE, FALSE, sizeof(guint32));
}

static void add_word(GArray *words, guint32 word)
{
    g_array_append_val(words, word);
}

ThrCrateTables *thr_crate_tables_new(ThrOutput *output)
{
    ThrCrateTables *tables = g_new(ThrCrateTables, 1);
    *tables = (ThrCrateTables){
        .output = output,
        .token_text = g_string_new(NULL),
        .token_indices = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .string_indices = g_hash_table_new(NULL, NULL),
        .path_indices = g_hash_table_new(NULL, NULL),
        .paths = g_array_new(FALSE, TRUE, sizeof(Path)),
        .field_values = g_array_new(FALSE, FALSE, sizeof(ThrCrateValue)),
        .strings = new_words(),
        .field_names = new_words(),
        .field_sets = new_words(),
        .spec_paths = new_words(),
        .spec_sets = new_words(),
        .spec_types = new_words(),
    };
    g_array_set_size(tables->paths, 1);
    /* Token 0 cannot be negated, so no property may have it. */
    thr_crate_token(tables, "");
    thr_output_write(output, &(Header){.magic = "PXR-USDC", .version = {0, 8, 0}}, sizeof(Header));
    return tables;
}

void thr_crate_tables_free(ThrCrateTables *tables)
{
    GArray *arrays[] = {tables->paths,       tables->field_values, tables->strings,
                        tables->field_names, tables->field_sets,   tables->spec_paths,
                        tables->spec_sets,   tables->spec_types};
    for (guint i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_unref(arrays[i]);
    g_hash_table_unref(tables->token_indices);
    g_hash_table_unref(tables->string_indices);
    g_hash_table_unref(tables->path_indices);
    g_string_free(tables->token_text, TRUE);
    g_free(tables);
}

guint32 thr_crate_token(ThrCrateTables *tables, const char *text)
{
    gpointer index;
    if (!g_hash_table_lookup_extended(tables->token_indices, text, NULL, &index)) {
        index = GUINT_TO_POINTER(g_hash_table_size(tables->token_indices));
        g_hash_table_insert(tables->token_indices, g_strdup(text), index);
        g_string_append_len(tables->token_text, text, (gssize)strlen(text) + 1);
    }
    return GPOINTER_TO_UINT(index);
}

guint32 thr_crate_string(ThrCrateTables *tables, const char *text)
{
    guint32 token = thr_crate_token(tables, text);
    gpointer index;
    if (!g_hash_table_lookup_extended(tables->string_indices, GUINT_TO_POINTER(token), NULL,
                                      &index)) {
        index = GUINT_TO_POINTER(tables->strings->len);
        g_hash_table_insert(tables->string_indices, GUINT_TO_POINTER(token), index);
        add_word(tables->strings, token);
    }
    return GPOINTER_TO_UINT(index);
}

guint32 thr_crate_child(ThrCrateTables *tables, guint32 parent, const char *name,
                        gboolean is_property)
{
    G_STATIC_ASSERT(sizeof(gpointer) == sizeof(guint64));
    gint32 element = (gint32)thr_crate_token(tables, name) * (is_property ? -1 : 1);
    /* A pointer is hashed by its low half, which must therefore depend on both. */
    gpointer key =
        GSIZE_TO_POINTER((gsize)parent << 32 | ((guint32)element + parent * 0x9e3779b1U));
    guint32 index = GPOINTER_TO_UINT(g_hash_table_lookup(tables->path_indices, key));
    if (index == THR_CRATE_ROOT) {
        index = tables->paths->len;
        Path *above = &g_array_index(tables->paths, Path, parent);
        Path path = {.element = element, .next_sibling = above->child};
        above->child = index;
        g_array_append_val(tables->paths, path);
        g_hash_table_insert(tables->path_indices, key, GUINT_TO_POINTER(index));
    }
    return index;
}

guint32 thr_crate_path(ThrCrateTables *tables, const char *path)
{
    guint32 index = THR_CRATE_ROOT;
    for (gsize length; *path; path += length + 1) {
        length = strcspn(path + 1, "/.");
        g_autofree char *name = g_strndup(path + 1, length);
        index = thr_crate_child(tables, index, name, *path == '.');
    }
    return index;
}

void thr_crate_add_spec(ThrCrateTables *tables, guint32 path, ThrCrateSpecType type,
                        const ThrCrateField *fields, guint count)
{
    add_word(tables->spec_paths, path);
    add_word(tables->spec_sets, tables->field_sets->len);
    add_word(tables->spec_types, type);
    for (guint i = 0; i < count; i++) {
        add_word(tables->field_sets, tables->field_names->len);
        add_word(tables->field_names, thr_crate_token(tables, fields[i].name));
        g_array_append_val(tables->field_values, fields[i].value);
    }
    add_word(tables->field_sets, END_OF_SET);
}

static void write_count(ThrOutput *output, guint64 count)
{
    thr_output_write(output, &count, sizeof count);
}

/* Its size, and then a count of chunks. That is 0 for one, which alone has no size before it. */
static void write_packed(ThrOutput *output, const char *bytes, gsize size)
{
    guint64 start = thr_output_size(output);
    guint8 chunks = size <= LZ4_CHUNK ? 0 : (size + LZ4_CHUNK - 1) / LZ4_CHUNK;
    int room = LZ4_compressBound((int)MIN(size, LZ4_CHUNK));
    g_autofree char *packed = g_malloc(room);
    write_count(output, 0);
    thr_output_write(output, &chunks, 1);
    for (gsize at = 0; at < size; at += LZ4_CHUNK) {
        gint32 length =
            LZ4_compress_default(bytes + at, packed, (int)MIN(size - at, LZ4_CHUNK), room);
        if (chunks > 0)
            thr_output_write(output, &length, sizeof length);
        thr_output_write(output, packed, length);
    }
    guint64 total = thr_output_size(output) - start - sizeof total;
    thr_output_patch(output, start, &total, sizeof total);
}

/* Each is coded as its difference from the last. First comes the usual difference, then two bits
 * for each number (the usual, or one of 1, 2 or 4 bytes), and then the unusual differences. */
static void write_words(ThrOutput *output, const GArray *words, gint32 usual)
{
    gsize size = sizeof usual + (words->len + 3) / 4;
    g_autofree char *coded = g_malloc0(size + words->len * sizeof(gint32));
    memcpy(coded, &usual, sizeof usual);
    for (guint32 i = 0, last = 0; i < words->len; last = g_array_index(words, guint32, i++)) {
        gint32 difference = (gint32)(g_array_index(words, guint32, i) - last);
        if (difference == usual)
            continue;
        int code = difference == (gint8)difference ? 1 : difference == (gint16)difference ? 2 : 3;
        ((guint8 *)coded)[sizeof usual + i / 4] |= code << i % 4 * 2;
        memcpy(coded + size, &difference, 1U << (code - 1));
        size += 1U << (code - 1);
    }
    write_packed(output, coded, size);
}

static void write_tokens(const ThrCrateTables *tables)
{
    write_count(tables->output, g_hash_table_size(tables->token_indices));
    write_count(tables->output, tables->token_text->len);
    write_packed(tables->output, tables->token_text->str, tables->token_text->len);
}

static void write_strings(const ThrCrateTables *tables)
{
    write_count(tables->output, tables->strings->len);
    if (tables->strings->len > 0)
        thr_output_write(tables->output, tables->strings->data,
                         tables->strings->len * sizeof(guint32));
}

static void write_fields(const ThrCrateTables *tables)
{
    write_count(tables->output, tables->field_names->len);
    write_words(tables->output, tables->field_names, 1);
    write_packed(tables->output, tables->field_values->data,
                 tables->field_values->len * sizeof(ThrCrateValue));
}

static void write_field_sets(const ThrCrateTables *tables)
{
    write_count(tables->output, tables->field_sets->len);
    write_words(tables->output, tables->field_sets, 1);
}

/* Lists a path and its later siblings, each followed by its children. */
static void list_paths(const GArray *paths, guint32 index, GArray *order, GArray *elements,
                       GArray *jumps)
{
    do {
        const Path *path = &g_array_index(paths, Path, index);
        guint place = order->len;
        add_word(order, index);
        add_word(elements, path->element);
        add_word(jumps, path->child          ? JUMP_TO_CHILD
                        : path->next_sibling ? JUMP_TO_SIBLING
                                             : JUMP_NOWHERE);
        if (path->child)
            list_paths(paths, path->child, order, elements, jumps);
        if (path->child && path->next_sibling)
            g_array_index(jumps, guint32, place) = order->len - place;
        index = path->next_sibling;
    } while (index != THR_CRATE_ROOT);
}

static void write_paths(const ThrCrateTables *tables)
{
    g_autoptr(GArray) order = new_words();
    g_autoptr(GArray) elements = new_words();
    g_autoptr(GArray) jumps = new_words();
    list_paths(tables->paths, THR_CRATE_ROOT, order, elements, jumps);
    write_count(tables->output, tables->paths->len);
    write_count(tables->output, order->len);
    write_words(tables->output, order, -1);
    write_words(tables->output, elements, 1);
    write_words(tables->output, jumps, 0);
}

static void write_specs(const ThrCrateTables *tables)
{
    write_count(tables->output, tables->spec_paths->len);
    write_words(tables->output, tables->spec_paths, 1);
    write_words(tables->output, tables->spec_sets, 3);
    write_words(tables->output, tables->spec_types, 0);
}

void thr_crate_tables_write(ThrCrateTables *tables)
{
    void (*const writers[])(const ThrCrateTables *) = {
        write_tokens, write_strings, write_fields, write_field_sets, write_paths, write_specs};
    Section sections[] = {{"TOKENS"}, {"STRINGS"}, {"FIELDS"}, {"FIELDSETS"}, {"PATHS"}, {"SPECS"}};
    for (guint i = 0; i < G_N_ELEMENTS(sections); i++) {
        sections[i].start = thr_output_size(tables->output);
        writers[i](tables);
        sections[i].size = thr_output_size(tables->output) - sections[i].start;
    }
    guint64 contents = thr_output_size(tables->output);
    write_count(tables->output, G_N_ELEMENTS(sections));
    thr_output_write(tables->output, sections, sizeof sections);
    thr_output_patch(tables->output, offsetof(Header, contents), &contents, sizeof contents);
}
