#include "sim/streets/read/read.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/streets/read/unpack.h"

void thr_map_read_tags(const cJSON *object, GHashTable *osm_tags)
{
    for (const cJSON *item = cJSON_IsObject(object) ? object->child : NULL; item;
         item = item->next) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        const char *value = cJSON_GetStringValue(item);
        if (cJSON_IsNumber(item))
            value = g_ascii_formatd(number, sizeof number, "%.10g", item->valuedouble);
        if (cJSON_IsBool(item))
            value = cJSON_IsTrue(item) ? "yes" : "no";
        if (value && *value)
            g_hash_table_insert(osm_tags, g_ascii_strdown(item->string, -1), g_strdup(value));
    }
}

static GBytes *read_unpacked(const char *file, GError **error)
{
    g_autoptr(GBytes) bytes = thr_file_read(file, THR_MAX_MAP_BYTES, error);
    ThrCodec codec = bytes ? thr_codec_of(bytes) : THR_CODEC_NONE;
    if (codec == THR_CODEC_NONE)
        return g_steal_pointer(&bytes);
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    GBytes *unpacked = thr_unpack(codec, data, size, THR_MAX_MAP_BYTES, error);
    if (!unpacked)
        g_prefix_error(error, "%s: ", file);
    return unpacked;
}

static ThrStreetMap *read_json(const char *text, double unit, const char *file, ThrReport *report,
                               GError **error)
{
    g_autoptr(cJSON) root = thr_json_parse(text, file, error);
    if (!root)
        return NULL;
    return thr_map_member(root, "elements") ? thr_map_read_overpass(root, file, report, error)
                                            : thr_map_read_geojson(root, unit, file, report, error);
}

static ThrStreetMap *read_any(const char *file, double unit, ThrReport *report, GError **error)
{
    g_autoptr(GBytes) bytes = read_unpacked(file, error);
    if (!bytes)
        return NULL;
    if (thr_map_is_pbf(bytes))
        return thr_map_read_pbf(bytes, file, error);
    g_autofree char *text = thr_text_decode(g_steal_pointer(&bytes), file, report, NULL);
    const char *first = text ? text + strspn(text, " \t\n") : "";
    if (*first == '<')
        return thr_map_read_xml(text, file, error);
    if (*first == '{' || *first == '/')
        return read_json(text, unit, file, report, error);
    thr_fail(error, THR_ERROR_INPUT,
             thr_path_has_extension(file, ".zip")
                 ? _("%s: is an archive; unpack it, and name the map in it")
                 : _("%s: is no map; give OpenStreetMap XML or PBF, Overpass JSON or GeoJSON"),
             file);
    return NULL;
}

ThrStreetMap *thr_map_read(const char *file, double unit, ThrReport *report, GError **error)
{
    ThrStreetMap *map = read_any(file, unit, report, error);
    if (map && unit > 0 && !map->in_metres)
        thr_report_add(report, THR_WARNING, NULL, _("%s: is in degrees, so the unit is ignored"),
                       file);
    return map;
}
