/* Reads OpenStreetMap's PBF, through protobuf-c. Of the libraries for the format itself, ReadOSM
 * gives no bounds and goes by the file's name, and libosmium is C++. */
#include "base/error.h"
#include "sim/streets/read/elements.h"
#include "sim/streets/read/read.h"
#include "sim/streets/read/unpack.h"

#include <math.h>
#include <pbf.pb-c.h>

#define MAX_BLOB_BYTES (32U << 20) /* the format's own limit */
#define MAX_ELEMENTS \
    10000000 /* about a gigabyte; a PBF of a whole country is small enough to open */
#define NANO 1e9

/* Any unpacked message. */
typedef void Message;

static void free_message(Message *message)
{
    protobuf_c_message_free_unpacked(message, NULL);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Message, free_message)

typedef struct {
    ThrOsmElements *elements;
    const Pbf__Block *block;
    gboolean is_broken;
} Reader;

static char *string_at(Reader *reader, guint32 index)
{
    const Pbf__Strings *strings = reader->block->strings;
    reader->is_broken |= index >= strings->n_items;
    if (index >= strings->n_items || strings->items[index].len == 0)
        return g_strdup("");
    return g_utf8_make_valid((const char *)strings->items[index].data,
                             (gssize)strings->items[index].len);
}

static void add_tag(Reader *reader, ThrOsmElement *element, guint32 key, guint32 value)
{
    g_hash_table_insert(thr_osm_tags_of(element), string_at(reader, key), string_at(reader, value));
}

static void add_tags(Reader *reader, ThrOsmElement *element, const guint32 *keys, gsize key_count,
                     const guint32 *values, gsize value_count)
{
    reader->is_broken |= key_count != value_count;
    for (gsize i = 0; i < MIN(key_count, value_count); i++)
        add_tag(reader, element, keys[i], values[i]);
}

static ThrMapPoint checked_point(Reader *reader, double nano_x, double nano_y)
{
    ThrMapPoint point = {nano_x / NANO, nano_y / NANO};
    reader->is_broken |= fabs(point.x) > 180 || fabs(point.y) > 90;
    return point;
}

static ThrMapPoint position(Reader *reader, double x, double y)
{
    const Pbf__Block *block = reader->block;
    return checked_point(reader, (double)block->longitude_offset + block->granularity * x,
                         (double)block->latitude_offset + block->granularity * y);
}

/* Unsigned, so that a broken file wraps round. */
static gint64 next_id(gint64 id, gint64 difference)
{
    return (gint64)((guint64)id + (guint64)difference);
}

static void read_dense_nodes(Reader *reader, const Pbf__DenseNodes *nodes)
{
    reader->is_broken |= nodes->n_latitudes != nodes->n_ids || nodes->n_longitudes != nodes->n_ids;
    gint64 id = 0;
    double x = 0, y = 0;
    for (gsize i = 0, tag = 0; i < nodes->n_ids && !reader->is_broken; i++, tag++) {
        id = next_id(id, nodes->ids[i]);
        x += (double)nodes->longitudes[i];
        y += (double)nodes->latitudes[i];
        ThrOsmElement *node = thr_osm_add(reader->elements, THR_OSM_NODE, id);
        node->at = position(reader, x, y);
        for (; tag + 1 < nodes->n_tags && nodes->tags[tag] != 0; tag += 2)
            add_tag(reader, node, nodes->tags[tag], nodes->tags[tag + 1]);
    }
}

static void read_way(Reader *reader, const Pbf__Way *given)
{
    ThrOsmElement *way = thr_osm_add(reader->elements, THR_OSM_WAY, given->id);
    add_tags(reader, way, given->keys, given->n_keys, given->values, given->n_values);
    gboolean has_positions =
        given->n_latitudes == given->n_nodes && given->n_longitudes == given->n_nodes;
    gint64 id = 0;
    double x = 0, y = 0;
    for (gsize i = 0; i < given->n_nodes; i++) {
        ThrMapPoint at = {NAN, NAN};
        if (has_positions) {
            x += (double)given->longitudes[i];
            y += (double)given->latitudes[i];
            /* Osmium marks a missing node so. */
            at = x == G_MAXINT32 ? at : position(reader, x, y);
        }
        id = next_id(id, given->nodes[i]);
        thr_osm_add_node_of_way(reader->elements, way, id, at);
    }
}

static void read_relation(Reader *reader, const Pbf__Relation *given)
{
    ThrOsmElement *relation = thr_osm_add(reader->elements, THR_OSM_RELATION, given->id);
    add_tags(reader, relation, given->keys, given->n_keys, given->values, given->n_values);
    reader->is_broken |= given->n_roles != given->n_members || given->n_kinds != given->n_members;
    gint64 id = 0;
    for (gsize i = 0; i < given->n_members && !reader->is_broken; i++) {
        id = next_id(id, given->members[i]);
        g_autofree char *role = string_at(reader, given->roles[i]);
        if (given->kinds[i] == THR_OSM_WAY)
            thr_osm_add_way_of_relation(reader->elements, relation, id, role);
    }
}

static void read_block(Reader *reader, const guint8 *data, gsize size)
{
    g_autoptr(Message) message = pbf__block__unpack(NULL, size, data);
    reader->block = message;
    reader->is_broken |= !message;
    for (gsize i = 0; message && i < reader->block->n_groups; i++) {
        const Pbf__Group *group = reader->block->groups[i];
        for (gsize k = 0; k < group->n_nodes; k++) {
            const Pbf__Node *given = group->nodes[k];
            ThrOsmElement *node = thr_osm_add(reader->elements, THR_OSM_NODE, given->id);
            node->at = position(reader, (double)given->longitude, (double)given->latitude);
            add_tags(reader, node, given->keys, given->n_keys, given->values, given->n_values);
        }
        if (group->dense)
            read_dense_nodes(reader, group->dense);
        for (gsize k = 0; k < group->n_ways; k++)
            read_way(reader, group->ways[k]);
        for (gsize k = 0; k < group->n_relations; k++)
            read_relation(reader, group->relations[k]);
    }
}

static gboolean read_header(Reader *reader, const guint8 *data, gsize size, GError **error)
{
    static const char *const known[] = {"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays", NULL};
    g_autoptr(Message) message = pbf__header__unpack(NULL, size, data);
    const Pbf__Header *header = message;
    reader->is_broken |= !header;
    for (gsize i = 0; header && i < header->n_needs; i++) {
        g_autofree char *need = g_strescape(header->needs[i], NULL);
        if (!g_strv_contains(known, need))
            return thr_fail(error, THR_ERROR_INPUT,
                            _("uses \"%.40s\", which is not read; export the map as it is today"),
                            need);
    }
    const Pbf__Box *box = header ? header->box : NULL;
    if (box) {
        ThrStreetMap *map = reader->elements->map;
        thr_map_widen(map, checked_point(reader, (double)box->west, (double)box->south));
        thr_map_widen(map, checked_point(reader, (double)box->east, (double)box->north));
    }
    return TRUE;
}

static GBytes *blob_contents(const Pbf__Blob *blob, GError **error)
{
    if (blob->has_raw)
        return g_bytes_new(blob->raw.data, blob->raw.len);
    if (blob->has_zlib)
        return thr_unpack(THR_CODEC_ZLIB, blob->zlib.data, blob->zlib.len, MAX_BLOB_BYTES, error);
    if (blob->has_zstd)
        return thr_unpack(THR_CODEC_ZSTD, blob->zstd.data, blob->zstd.len, MAX_BLOB_BYTES, error);
    thr_fail(error, THR_ERROR_INPUT,
             _("is compressed with neither zlib nor zstd; write it again with \"osmium cat\""));
    return NULL;
}

/* A file is a run of these: a length of four bytes, a header that long, and its blob. Returns the
 * bytes that it took, or 0 with either `error` or `is_broken` set. */
static gsize read_blob(Reader *reader, const guint8 *data, gsize left, GError **error)
{
    guint32 length = 0;
    memcpy(&length, data, MIN(left, sizeof length));
    gsize start = sizeof length + (gsize)GUINT32_FROM_BE(length);
    g_autoptr(Message) first =
        start <= left ? pbf__blob_header__unpack(NULL, start - sizeof length, data + sizeof length)
                      : NULL;
    const Pbf__BlobHeader *header = first;
    g_autoptr(Message) blob = header && (gsize)header->size <= left - start
                                  ? pbf__blob__unpack(NULL, header->size, data + start)
                                  : NULL;
    reader->is_broken |= !blob;
    g_autoptr(GBytes) contents = blob ? blob_contents(blob, error) : NULL;
    if (!contents)
        return 0;
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(contents, &size);
    if (g_str_equal(header->type, "OSMData"))
        read_block(reader, bytes, size);
    else if (g_str_equal(header->type, "OSMHeader") && !read_header(reader, bytes, size, error))
        return 0;
    if (reader->elements->all->len > MAX_ELEMENTS)
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("is past the limit of %u elements; cut an area out of the map with "
                          "\"osmium extract\""),
                        MAX_ELEMENTS);
    return reader->is_broken ? 0 : start + header->size;
}

gboolean thr_map_is_pbf(GBytes *bytes)
{
    static const char start[] = "\x0a\x09OSMHeader";
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    return size >= 4 + strlen(start) && memcmp(data + 4, start, strlen(start)) == 0;
}

ThrStreetMap *thr_map_read_pbf(GBytes *bytes, const char *file, GError **error)
{
    g_autoptr(ThrOsmElements) elements = thr_osm_elements_new();
    Reader reader = {.elements = elements};
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    for (gsize offset = 0; offset < size;) {
        g_autoptr(GError) cause = NULL;
        gsize taken = read_blob(&reader, data + offset, size - offset, &cause);
        if (taken == 0) {
            thr_fail(error, cause ? cause->code : THR_ERROR_INPUT, _("%s: block at byte %zu: %s"),
                     file, offset,
                     cause ? cause->message : _("is broken or cut short; download the map again"));
            return NULL;
        }
        offset += taken;
    }
    return thr_osm_assemble(elements);
}
