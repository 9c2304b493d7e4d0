/* One walk over an asset serves to write it and to read it, so the two cannot drift apart. Both
 * ends are the same program, so records go as they lie in memory. Every pointer in a record that
 * was read is stale, and is replaced by the walk. */
#include "sim/asset/import.h"

#include <string.h>

typedef struct {
    FILE *file;
    gboolean writes;
    gboolean failed;
} Wire;

static void pass_bytes(Wire *wire, void *bytes, gsize size)
{
    if (size > 0 && !wire->failed)
        wire->failed = (wire->writes ? fwrite(bytes, size, 1, wire->file)
                                     : fread(bytes, size, 1, wire->file)) != 1;
}

/* Returns the items. After a failure there are none. */
static void *pass_array(Wire *wire, void *items, guint *count, gsize size)
{
    pass_bytes(wire, count, sizeof *count);
    if (!wire->writes) {
        items = wire->failed ? NULL : g_try_malloc_n(*count, size);
        wire->failed |= !items && *count > 0;
    }
    pass_bytes(wire, items, *count * size);
    if (wire->failed && !wire->writes) {
        *count = 0;
        g_clear_pointer(&items, g_free);
    }
    return items;
}

#define PASS_ARRAY(wire, items, count) \
    ((items) = pass_array(wire, items, &(count), sizeof *(items)))

/* NULL is read as an empty text. */
static void pass_text(Wire *wire, char **text)
{
    guint length = wire->writes && *text ? strlen(*text) : 0;
    char *bytes = pass_array(wire, *text, &length, 1);
    if (!wire->writes) {
        *text = g_strndup(length ? bytes : "", length);
        g_free(bytes);
    }
}

static void pass_meshes(Wire *wire, ThrAsset *asset)
{
    PASS_ARRAY(wire, asset->meshes, asset->mesh_count);
    for (guint i = 0; i < asset->mesh_count; i++) {
        ThrAssetMesh *mesh = &asset->meshes[i];
        pass_text(wire, &mesh->name);
        PASS_ARRAY(wire, mesh->vertices, mesh->vertex_count);
        PASS_ARRAY(wire, mesh->indices, mesh->index_count);
        PASS_ARRAY(wire, mesh->bones, mesh->bone_count);
    }
}

static void pass_takes(Wire *wire, ThrAsset *asset)
{
    PASS_ARRAY(wire, asset->takes, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++) {
        ThrTake *take = &asset->takes[i];
        pass_text(wire, &take->name);
        PASS_ARRAY(wire, take->channels, take->channel_count);
        for (guint j = 0; j < take->channel_count; j++) {
            ThrChannel *channel = &take->channels[j];
            PASS_ARRAY(wire, channel->translation.keys, channel->translation.count);
            PASS_ARRAY(wire, channel->rotation.keys, channel->rotation.count);
            PASS_ARRAY(wire, channel->scale.keys, channel->scale.count);
        }
    }
}

gboolean thr_parsed_transfer(ThrParsed *parsed, FILE *file, gboolean writes)
{
    Wire wire = {file, writes, FALSE};
    ThrAsset *asset = parsed->asset;
    pass_bytes(&wire, &parsed->outcome, sizeof parsed->outcome);
    pass_text(&wire, &parsed->cause);
    if (parsed->outcome != THR_PARSED)
        return !wire.failed;
    pass_bytes(&wire, &asset->unit, sizeof asset->unit);
    pass_bytes(&wire, &asset->up, sizeof asset->up);
    PASS_ARRAY(&wire, asset->nodes, asset->node_count);
    for (guint i = 0; i < asset->node_count; i++)
        pass_text(&wire, &asset->nodes[i].name);
    pass_meshes(&wire, asset);
    pass_takes(&wire, asset);
    PASS_ARRAY(&wire, asset->materials, asset->material_count);
    for (guint i = 0; i < asset->material_count; i++)
        pass_text(&wire, &asset->materials[i].name);
    PASS_ARRAY(&wire, parsed->pictures, parsed->picture_count);
    for (guint i = 0; i < parsed->picture_count; i++) {
        pass_text(&wire, &parsed->pictures[i].name);
        PASS_ARRAY(&wire, parsed->pictures[i].bytes, parsed->pictures[i].size);
    }
    return !wire.failed;
}
