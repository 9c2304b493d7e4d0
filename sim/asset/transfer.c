/* Serialises an asset. One traversal both writes and reads it, so the two cannot drift apart. Both
 * ends are the same program, so structs are copied as they are in memory. Every pointer in a record
 * that was read is stale, and is replaced by the traversal. */
#include "sim/asset/import.h"

#include <string.h>

typedef struct {
    FILE *file;
    gboolean writes;
    gboolean failed;
} Archive;

static void transfer_bytes(Archive *archive, void *bytes, gsize size)
{
    if (size > 0 && !archive->failed)
        archive->failed = (archive->writes ? fwrite(bytes, size, 1, archive->file)
                                           : fread(bytes, size, 1, archive->file)) != 1;
}

/* Returns the items. After a failure there are none. */
static void *transfer_array(Archive *archive, void *items, guint *count, gsize size)
{
    transfer_bytes(archive, count, sizeof *count);
    if (!archive->writes) {
        items = archive->failed ? NULL : g_try_malloc_n(*count, size);
        archive->failed |= !items && *count > 0;
    }
    transfer_bytes(archive, items, *count * size);
    if (archive->failed && !archive->writes) {
        *count = 0;
        g_clear_pointer(&items, g_free);
    }
    return items;
}

#define TRANSFER_ARRAY(archive, items, count) \
    ((items) = transfer_array(archive, items, &(count), sizeof *(items)))

/* NULL is read as an empty text. */
static void transfer_text(Archive *archive, char **text)
{
    guint length = archive->writes && *text ? strlen(*text) : 0;
    char *bytes = transfer_array(archive, *text, &length, 1);
    if (!archive->writes) {
        *text = g_strndup(length ? bytes : "", length);
        g_free(bytes);
    }
}

static void transfer_meshes(Archive *archive, ThrAsset *asset)
{
    TRANSFER_ARRAY(archive, asset->meshes, asset->mesh_count);
    for (guint i = 0; i < asset->mesh_count; i++) {
        ThrAssetMesh *mesh = &asset->meshes[i];
        transfer_text(archive, &mesh->name);
        TRANSFER_ARRAY(archive, mesh->vertices, mesh->vertex_count);
        TRANSFER_ARRAY(archive, mesh->indices, mesh->index_count);
        TRANSFER_ARRAY(archive, mesh->bones, mesh->bone_count);
    }
}

static void transfer_takes(Archive *archive, ThrAsset *asset)
{
    TRANSFER_ARRAY(archive, asset->takes, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++) {
        ThrAssetTake *take = &asset->takes[i];
        transfer_text(archive, &take->name);
        TRANSFER_ARRAY(archive, take->channels, take->channel_count);
        for (guint j = 0; j < take->channel_count; j++) {
            ThrAssetChannel *channel = &take->channels[j];
            TRANSFER_ARRAY(archive, channel->translation.keys, channel->translation.count);
            TRANSFER_ARRAY(archive, channel->rotation.keys, channel->rotation.count);
            TRANSFER_ARRAY(archive, channel->scale.keys, channel->scale.count);
        }
    }
}

gboolean thr_parsed_transfer(ThrParsed *parsed, FILE *file, gboolean writes)
{
    Archive archive = {file, writes, FALSE};
    ThrAsset *asset = parsed->asset;
    transfer_bytes(&archive, &parsed->outcome, sizeof parsed->outcome);
    transfer_text(&archive, &parsed->cause);
    if (parsed->outcome != THR_PARSED)
        return !archive.failed;
    transfer_bytes(&archive, &asset->unit, sizeof asset->unit);
    transfer_bytes(&archive, &asset->up, sizeof asset->up);
    transfer_bytes(&archive, &parsed->losses, sizeof parsed->losses);
    TRANSFER_ARRAY(&archive, asset->nodes, asset->node_count);
    for (guint i = 0; i < asset->node_count; i++)
        transfer_text(&archive, &asset->nodes[i].name);
    transfer_meshes(&archive, asset);
    transfer_takes(&archive, asset);
    TRANSFER_ARRAY(&archive, asset->materials, asset->material_count);
    for (guint i = 0; i < asset->material_count; i++)
        transfer_text(&archive, &asset->materials[i].name);
    TRANSFER_ARRAY(&archive, parsed->pictures, parsed->picture_count);
    for (guint i = 0; i < parsed->picture_count; i++) {
        transfer_text(&archive, &parsed->pictures[i].name);
        TRANSFER_ARRAY(&archive, parsed->pictures[i].bytes, parsed->pictures[i].size);
    }
    return !archive.failed;
}
