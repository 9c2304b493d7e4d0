#include "motion/export/fbx/records.h"

#include <libdeflate.h>

/* Shorter arrays gain too little from deflating. */
#define MIN_DEFLATED 128

/* The head of a record. `end` counts from the start of the buffer until that is written. */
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

ThrFbxBuffer *thr_fbx_buffer_new(void)
{
    ThrFbxBuffer *out = g_new0(ThrFbxBuffer, 1);
    out->bytes = g_string_new(NULL);
    out->starts = g_array_new(FALSE, FALSE, sizeof(gsize));
    out->links = g_array_new(FALSE, FALSE, sizeof(ThrFbxLink));
    return out;
}

void thr_fbx_buffer_free(ThrFbxBuffer *out)
{
    if (!out)
        return;
    libdeflate_free_compressor(out->compressor);
    g_string_free(out->bytes, TRUE);
    g_array_unref(out->starts);
    g_array_unref(out->links);
    g_free(out);
}

void thr_fbx_buffer_clear(ThrFbxBuffer *out)
{
    g_string_truncate(out->bytes, 0);
    g_array_set_size(out->starts, 0);
    g_array_set_size(out->links, 0);
    memset(out->objects, 0, sizeof out->objects);
}

static void put(ThrFbxBuffer *out, const void *bytes, gsize size)
{
    g_string_append_len(out->bytes, bytes, (gssize)size);
}

static Head get_head(const ThrFbxBuffer *out, gsize start)
{
    Head head;
    memcpy(&head, out->bytes->str + start, sizeof head);
    return head;
}

static void set_head(ThrFbxBuffer *out, gsize start, Head head)
{
    memcpy(out->bytes->str + start, &head, sizeof head);
}

static void move_end(ThrFbxBuffer *out, gsize start, guint64 distance)
{
    Head head = get_head(out, start);
    head.end += distance;
    set_head(out, start, head);
}

void thr_fbx_buffer_append(ThrFbxBuffer *out, const ThrFbxBuffer *other)
{
    gsize base = out->bytes->len;
    put(out, other->bytes->str, other->bytes->len);
    for (guint i = 0; i < other->starts->len; i++) {
        gsize start = base + g_array_index(other->starts, gsize, i);
        move_end(out, start, base);
        g_array_append_val(out->starts, start);
    }
    g_array_append_vals(out->links, other->links->data, other->links->len);
    for (int kind = 0; kind < THR_FBX_KIND_COUNT; kind++)
        out->objects[kind] += other->objects[kind];
}

void thr_fbx_buffer_drain(ThrFbxBuffer *out, ThrOutput *output)
{
    g_assert(out->depth == 0);
    guint64 base = thr_output_size(output);
    for (guint i = 0; i < out->starts->len; i++)
        move_end(out, g_array_index(out->starts, gsize, i), base);
    thr_output_write(output, out->bytes->str, out->bytes->len);
    thr_fbx_buffer_clear(out);
}

static void put_sized(ThrFbxBuffer *out, const void *bytes, gsize size)
{
    put(out, &(guint32){size}, 4);
    put(out, bytes, size);
}

static void put_name(ThrFbxBuffer *out, const char *name, const char *class)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    put(out, &(guint32){strlen(valid) + 2 + strlen(class)}, 4);
    put(out, valid, strlen(valid));
    put(out, "\0\1", 2);
    put(out, class, strlen(class));
}

static void put_array(ThrFbxBuffer *out, const void *values, guint count, gsize value_size)
{
    gsize size = count * value_size;
    g_autofree void *deflated = NULL;
    gsize deflated_size = 0;
    if (size >= MIN_DEFLATED && !out->compressor)
        out->compressor = libdeflate_alloc_compressor(1);
    if (size >= MIN_DEFLATED && out->compressor) {
        deflated = g_malloc(size);
        deflated_size = libdeflate_zlib_compress(out->compressor, values, size, deflated, size);
    }
    put(out, (guint32[]){count, deflated_size > 0}, 8);
    put_sized(out, deflated_size ? deflated : values, deflated_size ? deflated_size : size);
}

static void put_value(ThrFbxBuffer *out, char type, va_list *values)
{
    g_string_append_c(out->bytes, type == 'N' ? 'S' : type);
    if (type == 'C' || type == 'I') {
        put(out, &(gint32){va_arg(*values, int)}, type == 'C' ? 1 : 4);
    } else if (type == 'L') {
        gint64 whole = va_arg(*values, gint64);
        put(out, &whole, sizeof whole);
    } else if (type == 'D') {
        double number = va_arg(*values, double);
        put(out, &number, sizeof number);
    } else {
        const char *first = va_arg(*values, const void *);
        if (type == 'S')
            put_sized(out, first, strlen(first));
        else if (type == 'N')
            put_name(out, first, va_arg(*values, const char *));
        else if (type == 'R')
            put_sized(out, first, va_arg(*values, gsize));
        else
            put_array(out, first, va_arg(*values, guint), type == 'i' || type == 'f' ? 4 : 8);
    }
}

/* Adds values to the record that was begun last. */
static void put_values(ThrFbxBuffer *out, const char *types, va_list *values)
{
    gsize start = out->open[out->depth - 1];
    gsize before = out->bytes->len;
    for (const char *type = types; *type; type++)
        put_value(out, *type, values);
    Head head = get_head(out, start);
    head.end = out->bytes->len;
    head.value_count += strlen(types);
    head.value_bytes += out->bytes->len - before;
    set_head(out, start, head);
}

static void begin(ThrFbxBuffer *out, const char *name, const char *types, va_list *values)
{
    g_assert(out->depth < G_N_ELEMENTS(out->open));
    out->open[out->depth++] = out->bytes->len;
    g_array_append_val(out->starts, out->bytes->len);
    put(out, &(Head){0}, sizeof(Head));
    g_string_append_c(out->bytes, (char)strlen(name));
    g_string_append(out->bytes, name);
    put_values(out, types, values);
}

void thr_fbx_begin(ThrFbxBuffer *out, const char *name, const char *types, ...)
{
    va_list values;
    va_start(values, types);
    begin(out, name, types, &values);
    va_end(values);
}

void thr_fbx_end(ThrFbxBuffer *out)
{
    gsize start = out->open[--out->depth];
    put(out, (char[THR_FBX_RECORD_HEAD]){0}, THR_FBX_RECORD_HEAD);
    Head head = get_head(out, start);
    head.end = out->bytes->len;
    set_head(out, start, head);
}

void thr_fbx_leaf(ThrFbxBuffer *out, const char *name, const char *types, ...)
{
    va_list values;
    va_start(values, types);
    begin(out, name, types, &values);
    va_end(values);
    out->depth--;
}

void thr_fbx_begin_object(ThrFbxBuffer *out, ThrFbxKind kind, gint64 id, const char *name,
                          const char *subclass)
{
    const char *class = strcmp(subclass, "Cluster") == 0 ? "SubDeformer" : kinds[kind].class;
    thr_fbx_begin(out, kinds[kind].record, "LNS", id, name, class, subclass);
    out->objects[kind]++;
}

void thr_fbx_link(ThrFbxBuffer *out, gint64 child, gint64 parent, const char *property)
{
    ThrFbxLink link = {child, parent, property};
    g_array_append_val(out->links, link);
}

void thr_fbx_property(ThrFbxBuffer *out, const char *name, ThrFbxProperty type, ...)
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
    thr_fbx_begin(out, "P", "SSSS", name, forms[type].type ? forms[type].type : name,
                  forms[type].label, forms[type].flags);
    va_list values;
    va_start(values, type);
    put_values(out, forms[type].values, &values);
    va_end(values);
    out->depth--;
}
