#include "sim/streets/read/elements.h"

#include <math.h>

#define CREDIT "© OpenStreetMap contributors, under the Open Database License"

const char *const thr_osm_kinds[] = {"node", "way", "relation"};

/* A way's node or a relation's way. */
typedef struct {
    gint64 id;
    ThrMapPoint at;
    gboolean is_inner;
} Member;

static void free_element(gpointer data)
{
    ThrOsmElement *element = data;
    g_clear_pointer(&element->members, g_array_unref);
    g_clear_pointer(&element->osm_tags, g_hash_table_unref);
    g_free(element);
}

ThrOsmElements *thr_osm_elements_new(void)
{
    ThrOsmElements *elements = g_new(ThrOsmElements, 1);
    elements->map = thr_map_new();
    elements->all = g_ptr_array_new_with_free_func(free_element);
    for (ThrOsmKind kind = 0; kind < THR_OSM_KINDS; kind++)
        elements->by_id[kind] = g_hash_table_new(g_int64_hash, g_int64_equal);
    return elements;
}

void thr_osm_elements_free(ThrOsmElements *elements)
{
    for (ThrOsmKind kind = 0; kind < THR_OSM_KINDS; kind++)
        g_hash_table_unref(elements->by_id[kind]);
    g_ptr_array_unref(elements->all);
    thr_map_free(elements->map);
    g_free(elements);
}

static ThrOsmElement *add_unlisted(ThrOsmElements *elements, ThrOsmKind kind, gint64 id)
{
    ThrOsmElement *element = g_new(ThrOsmElement, 1);
    *element = (ThrOsmElement){.id = id, .kind = kind, .at = {NAN, NAN}};
    if (kind != THR_OSM_NODE)
        element->members = g_array_new(FALSE, FALSE, sizeof(Member));
    g_ptr_array_add(elements->all, element);
    return element;
}

ThrOsmElement *thr_osm_add(ThrOsmElements *elements, ThrOsmKind kind, gint64 id)
{
    ThrOsmElement *element = add_unlisted(elements, kind, id);
    g_hash_table_replace(elements->by_id[kind], &element->id, element);
    return element;
}

GHashTable *thr_osm_tags_of(ThrOsmElement *element)
{
    if (!element->osm_tags)
        element->osm_tags = thr_map_tags_new();
    return element->osm_tags;
}

void thr_osm_add_node_of_way(ThrOsmElements *elements, ThrOsmElement *way, gint64 id,
                             ThrMapPoint at)
{
    g_array_append_vals(way->members, &(Member){.id = id, .at = at}, 1);
    if (way->members->len == 1 && !g_hash_table_contains(elements->by_id[THR_OSM_WAY], &way->id))
        g_hash_table_insert(elements->by_id[THR_OSM_WAY], &way->id, way);
}

ThrOsmElement *thr_osm_add_way_of_relation(ThrOsmElements *elements, ThrOsmElement *relation,
                                           gint64 id, const char *role)
{
    Member way = {.id = id, .is_inner = g_str_equal(role, "inner")};
    if (!way.is_inner && *role && !g_str_equal(role, "outer"))
        return NULL;
    g_array_append_val(relation->members, way);
    return add_unlisted(elements, THR_OSM_WAY, id);
}

/* Adds to `runs` each stretch of the way whose nodes the file has. Returns whether that is all. */
static gboolean collect_runs(const ThrOsmElements *elements, const ThrOsmElement *way,
                             GPtrArray *runs)
{
    guint count = way ? way->members->len : 0;
    gboolean whole = count >= 2;
    g_autoptr(GArray) run = g_array_new(FALSE, FALSE, sizeof(ThrMapPoint));
    for (guint i = 0; i < count; i++) {
        const Member *member = &g_array_index(way->members, Member, i);
        const ThrOsmElement *node = g_hash_table_lookup(elements->by_id[THR_OSM_NODE], &member->id);
        ThrMapPoint at = isnan(member->at.x) && node ? node->at : member->at;
        whole &= !isnan(at.x);
        if (!isnan(at.x))
            g_array_append_val(run, at);
        if (!isnan(at.x) && i + 1 < count)
            continue;
        if (run->len >= 2)
            g_ptr_array_add(runs, g_array_copy(run));
        g_array_set_size(run, 0);
    }
    return whole;
}

static gboolean ends_at(const GArray *line, const GArray *other, guint index)
{
    ThrMapPoint end = g_array_index(line, ThrMapPoint, line->len - 1);
    ThrMapPoint point = g_array_index(other, ThrMapPoint, index);
    return end.x == point.x && end.y == point.y;
}

/* Appends to `line` a way that starts or ends at its end, and removes that from `ways`. */
static gboolean extend_line(GArray *line, GPtrArray *ways)
{
    for (guint i = 0; i < ways->len; i++) {
        const GArray *way = ways->pdata[i];
        gboolean forwards = ends_at(line, way, 0);
        if (!forwards && !ends_at(line, way, way->len - 1))
            continue;
        for (guint k = 1; k < way->len; k++)
            g_array_append_val(line,
                               g_array_index(way, ThrMapPoint, forwards ? k : way->len - 1 - k));
        g_ptr_array_remove_index(ways, i);
        return TRUE;
    }
    return FALSE;
}

/* Some mappers repeat a relation's tags on its outer way, which would fill the holes. */
static void drop_repeated_tags(const ThrOsmElement *relation, ThrOsmElement *way)
{
    static const char *const keys[] = {"building", "building:part", "natural", "landuse"};
    for (guint i = 0; i < G_N_ELEMENTS(keys) && way && way->osm_tags; i++) {
        const char *value = g_hash_table_lookup(relation->osm_tags, keys[i]);
        if (value && (g_str_has_prefix(keys[i], "building") ||
                      g_strcmp0(value, g_hash_table_lookup(way->osm_tags, keys[i])) == 0))
            g_hash_table_remove(way->osm_tags, keys[i]);
    }
}

/* A relation's rings may each be made of several ways. */
static void join_rings(const ThrOsmElements *elements, const ThrOsmElement *relation,
                       gboolean inner, ThrMapFeature *feature)
{
    g_autoptr(GPtrArray) ways = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    gboolean whole = TRUE;
    for (guint i = 0; i < relation->members->len; i++) {
        const Member *member = &g_array_index(relation->members, Member, i);
        if (member->is_inner != inner)
            continue;
        ThrOsmElement *way = g_hash_table_lookup(elements->by_id[THR_OSM_WAY], &member->id);
        whole &= collect_runs(elements, way, ways);
        if (!inner)
            drop_repeated_tags(relation, way);
    }
    while (ways->len > 0) {
        g_autoptr(GArray) line = g_ptr_array_steal_index(ways, 0);
        while (!ends_at(line, line, 0) && extend_line(line, ways)) {
        }
        whole &= ends_at(line, line, 0);
        if (ends_at(line, line, 0))
            thr_map_add_ring(feature, line, inner);
        else
            thr_map_add_line(feature, line);
    }
    feature->is_partial |= !whole && !inner;
}

static void add_relation(const ThrOsmElements *elements, const ThrOsmElement *relation)
{
    if (g_strcmp0(g_hash_table_lookup(relation->osm_tags, "type"), "multipolygon") != 0)
        return;
    ThrMapFeature *feature = thr_map_add_feature(elements->map, relation->osm_tags);
    join_rings(elements, relation, FALSE, feature);
    join_rings(elements, relation, TRUE, feature);
}

static void add_way(const ThrOsmElements *elements, const ThrOsmElement *way)
{
    ThrMapFeature *feature = thr_map_add_feature(elements->map, way->osm_tags);
    feature->is_partial = !collect_runs(elements, way, feature->lines);
    const GArray *line = feature->is_partial ? NULL : feature->lines->pdata[0];
    if (line && ends_at(line, line, 0))
        thr_map_add_ring(feature, line, FALSE);
}

ThrStreetMap *thr_osm_assemble(ThrOsmElements *elements)
{
    for (int kind = THR_OSM_RELATION; kind >= THR_OSM_NODE; kind--) {
        for (guint i = 0; i < elements->all->len; i++) {
            const ThrOsmElement *element = elements->all->pdata[i];
            if ((int)element->kind != kind || !element->osm_tags)
                continue;
            if (kind == THR_OSM_RELATION)
                add_relation(elements, element);
            else if (kind == THR_OSM_WAY)
                add_way(elements, element);
            if (!isnan(element->at.x))
                thr_map_add_point(elements->map, element->osm_tags, element->at);
        }
    }
    if (!elements->map->credit)
        elements->map->credit = g_strdup(CREDIT);
    return g_steal_pointer(&elements->map);
}
