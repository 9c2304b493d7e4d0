#include "motion/export/fbx/records.h"

#include <libdeflate.h>

/* Shorter arrays gain too little from deflating. */
#define MIN_DEFLATED 128

/* The head of a record. `end` counts from the start of the piece until that is written. */
typedef struct {
    guint64 end;
    guint64 value_count;
    guint64 value_bytes;
} Head;

static const struct {
    const char *record;
    const char *class;
} kinds[] = {
    [THR_FBX_MODEL] = {"Model", "Model"},
    [THR_FBX_ATTRIBUTE] = {"NodeAttribute", "NodeAttribute"},
    [THR_FBX_GEOMETRY] = {"Geometry", "Geometry"},
    [THR_FBX_DEFORMER] = {"Deformer", "Deformer"},
    [THR_FBX_POSE] = {"Pose", "Pose"},
    [THR_FBX_MATERIAL] = {"Material", "Material"},
    [THR_FBX_TEXTURE] = {"Texture", "Texture"},
    [THR_FBX_VIDEO] = {"Video", "Video"},
    [THR_FBX_STACK] = {"AnimationStack", "AnimStack"},
    [THR_FBX_LAYER] = {"AnimationLayer", "AnimLayer"},
    [THR_FBX_CURVE_NODE] = {"AnimationCurveNode", "AnimCurveNode"},
    [THR_FBX_CURVE] = {"AnimationCurve", "AnimCurve"},
};

const char *thr_fbx_kind_name(ThrFbxKind kind)
{
    return kinds[kind].record;
}

ThrFbxPiece *thr_fbx_piece_new(void)
{
    ThrFbxPiece *piece = g_new0(ThrFbxPiece, 1);
    piece->bytes = g_string_new(NULL);
    piece->starts = g_array_new(FALSE, FALSE, sizeof(gsize));
    piece->links = g_array_new(FALSE, FALSE, sizeof(ThrFbxLink));
    return piece;
}

void thr_fbx_piece_free(ThrFbxPiece *piece)
{
    if (!piece)
        return;
    libdeflate_free_compressor(piece->compressor);
    g_string_free(piece->bytes, TRUE);
    g_array_unref(piece->starts);
    g_array_unref(piece->links);
    g_free(piece);
}

void thr_fbx_piece_clear(ThrFbxPiece *piece)
{
    g_string_truncate(piece->bytes, 0);
    g_array_set_size(piece->starts, 0);
    g_array_set_size(piece->links, 0);
    memset(piece->objects, 0, sizeof piece->objects);
}

static void put(ThrFbxPiece *piece, const void *bytes, gsize size)
{
    g_string_append_len(piece->bytes, bytes, (gssize)size);
}

static Head get_head(const ThrFbxPiece *piece, gsize start)
{
    Head head;
    memcpy(&head, piece->bytes->str + start, sizeof head);
    return head;
}

static void set_head(ThrFbxPiece *piece, gsize start, Head head)
{
    memcpy(piece->bytes->str + start, &head, sizeof head);
}

static void move_end(ThrFbxPiece *piece, gsize start, guint64 distance)
{
    Head head = get_head(piece, start);
    head.end += distance;
    set_head(piece, start, head);
}

void thr_fbx_piece_append(ThrFbxPiece *piece, const ThrFbxPiece *other)
{
    gsize base = piece->bytes->len;
    put(piece, other->bytes->str, other->bytes->len);
    for (guint i = 0; i < other->starts->len; i++) {
        gsize start = base + g_array_index(other->starts, gsize, i);
        move_end(piece, start, base);
        g_array_append_val(piece->starts, start);
    }
    g_array_append_vals(piece->links, other->links->data, other->links->len);
    for (int kind = 0; kind < THR_FBX_KIND_COUNT; kind++)
        piece->objects[kind] += other->objects[kind];
}

void thr_fbx_piece_drain(ThrFbxPiece *piece, ThrOutput *output)
{
    g_assert(piece->depth == 0);
    guint64 base = thr_output_size(output);
    for (guint i = 0; i < piece->starts->len; i++)
        move_end(piece, g_array_index(piece->starts, gsize, i), base);
    thr_output_write(output, piece->bytes->str, piece->bytes->len);
    thr_fbx_piece_clear(piece);
}

static void put_sized(ThrFbxPiece *piece, const void *bytes, gsize size)
{
    put(piece, &(guint32){size}, 4);
    put(piece, bytes, size);
}

static void put_name(ThrFbxPiece *piece, const char *name, const char *class)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    put(piece, &(guint32){strlen(valid) + 2 + strlen(class)}, 4);
    put(piece, valid, strlen(valid));
    put(piece, "\0\1", 2);
    put(piece, class, strlen(class));
}

static void put_array(ThrFbxPiece *piece, const void *values, guint count, gsize value_size)
{
    gsize size = count * value_size;
    g_autofree void *deflated = NULL;
    gsize deflated_size = 0;
    if (size >= MIN_DEFLATED && !piece->compressor)
        piece->compressor = libdeflate_alloc_compressor(1);
    if (size >= MIN_DEFLATED && piece->compressor) {
        deflated = g_malloc(size);
        deflated_size = libdeflate_zlib_compress(piece->compressor, values, size, deflated, size);
    }
    put(piece, (guint32[]){count, deflated_size > 0}, 8);
    put_sized(piece, deflated_size ? deflated : values, deflated_size ? deflated_size : size);
}

static void put_value(ThrFbxPiece *piece, char type, va_list *values)
{
    g_string_append_c(piece->bytes, type == 'N' ? 'S' : type);
    if (type == 'C' || type == 'I') {
        put(piece, &(gint32){va_arg(*values, int)}, type == 'C' ? 1 : 4);
    } else if (type == 'L') {
        gint64 whole = va_arg(*values, gint64);
        put(piece, &whole, sizeof whole);
    } else if (type == 'D') {
        double number = va_arg(*values, double);
        put(piece, &number, sizeof number);
    } else {
        const char *first = va_arg(*values, const void *);
        if (type == 'S')
            put_sized(piece, first, strlen(first));
        else if (type == 'N')
            put_name(piece, first, va_arg(*values, const char *));
        else if (type == 'R')
            put_sized(piece, first, va_arg(*values, gsize));
        else
            put_array(piece, first, va_arg(*values, guint), type == 'i' || type == 'f' ? 4 : 8);
    }
}

/* Adds values to the record that was begun last. */
static void put_values(ThrFbxPiece *piece, const char *types, va_list *values)
{
    gsize start = piece->open[piece->depth - 1];
    gsize before = piece->bytes->len;
    for (const char *type = types; *type; type++)
        put_value(piece, *type, values);
    Head head = get_head(piece, start);
    head.end = piece->bytes->len;
    head.value_count += strlen(types);
    head.value_bytes += piece->bytes->len - before;
    set_head(piece, start, head);
}

static void begin(ThrFbxPiece *piece, const char *name, const char *types, va_list *values)
{
    g_assert(piece->depth < G_N_ELEMENTS(piece->open));
    piece->open[piece->depth++] = piece->bytes->len;
    g_array_append_val(piece->starts, piece->bytes->len);
    put(piece, &(Head){0}, sizeof(Head));
    g_string_append_c(piece->bytes, (char)strlen(name));
    g_string_append(piece->bytes, name);
    put_values(piece, types, values);
}

void thr_fbx_begin(ThrFbxPiece *piece, const char *name, const char *types, ...)
{
    va_list values;
    va_start(values, types);
    begin(piece, name, types, &values);
    va_end(values);
}

void thr_fbx_end(ThrFbxPiece *piece)
{
    gsize start = piece->open[--piece->depth];
    put(piece, (char[THR_FBX_RECORD_HEAD]){0}, THR_FBX_RECORD_HEAD);
    Head head = get_head(piece, start);
    head.end = piece->bytes->len;
    set_head(piece, start, head);
}

void thr_fbx_leaf(ThrFbxPiece *piece, const char *name, const char *types, ...)
{
    va_list values;
    va_start(values, types);
    begin(piece, name, types, &values);
    va_end(values);
    piece->depth--;
}

void thr_fbx_begin_object(ThrFbxPiece *piece, ThrFbxKind kind, gint64 id, const char *name,
                          const char *subclass)
{
    const char *class = strcmp(subclass, "Cluster") == 0 ? "SubDeformer" : kinds[kind].class;
    thr_fbx_begin(piece, kinds[kind].record, "LNS", id, name, class, subclass);
    piece->objects[kind]++;
}

void thr_fbx_link(ThrFbxPiece *piece, gint64 child, gint64 parent, const char *property)
{
    ThrFbxLink link = {child, parent, property};
    g_array_append_val(piece->links, link);
}

void thr_fbx_property(ThrFbxPiece *piece, const char *name, ThrFbxProperty type, ...)
{
    static const struct {
        const char *type, *label, *flags, *values;
    } forms[] = {
        [THR_FBX_INTEGER] = {"int", "Integer", "", "I"},
        [THR_FBX_ENUM] = {"enum", "", "", "I"},
        [THR_FBX_BOOL] = {"bool", "", "", "I"},
        [THR_FBX_TIME] = {"KTime", "Time", "", "L"},
        [THR_FBX_DOUBLE] = {"double", "Number", "", "D"},
        [THR_FBX_NUMBER] = {"Number", "", "A", "D"},
        [THR_FBX_TEXT] = {"KString", "", "", "S"},
        [THR_FBX_PATH] = {"KString", "XRefUrl", "", "S"},
        [THR_FBX_COLOUR] = {"Color", "", "A", "DDD"},
        [THR_FBX_USER_VECTOR] = {"Vector3D", "Vector", "U", "DDD"},
        [THR_FBX_TRANSFORM] = {NULL, "", "A", "DDD"},
    };
    thr_fbx_begin(piece, "P", "SSSS", name, forms[type].type ? forms[type].type : name,
                  forms[type].label, forms[type].flags);
    va_list values;
    va_start(values, type);
    put_values(piece, forms[type].values, &values);
    va_end(values);
    piece->depth--;
}
