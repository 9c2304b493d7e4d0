/* Assimp trusts its files, and a damaged one can make it crash, loop or ask for terabytes. So it
 * runs in a child with limits on time and memory. */
#include "sim/asset/import.h"

#include "base/error.h"
#include "base/os/process.h"
#include "base/text.h"
#include "sim/asset/bvh.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

/* The child's limits are a base plus an allowance for the file's size, chosen to be generous. The
 * base is large because a small file may be compressed, or keep its data in other files. */
#define BASE_SECONDS 60
#define BYTES_PER_SECOND (1 << 20)
#define BASE_MEMORY (G_GUINT64_CONSTANT(4) << 30) /* bytes */
#define MEMORY_PER_BYTE 40

static void run_child(FILE *reply, gpointer source)
{
    ThrAsset asset = {0};
    ThrParsed parsed = {.asset = &asset};
    thr_import_parse(source, &parsed);
    thr_parsed_transfer(&parsed, reply, TRUE);
}

/* The child succeeded if its reply is complete. */
static gboolean parse_in_child(ThrImportSource *source, guint64 size, ThrParsed *parsed,
                               GError **error)
{
    FILE *reply = thr_os_run_sandboxed(run_child, source, BASE_SECONDS + size / BYTES_PER_SECOND,
                                       BASE_MEMORY + MEMORY_PER_BYTE * size);
    if (!reply) {
        int cause = errno;
        return thr_fail(
            error, THR_ERROR_LIMIT,
            _("%s cannot be read, as no process can be started (%s); close some programs"),
            source->path, g_strerror(cause));
    }
    gboolean is_complete = thr_parsed_transfer(parsed, reply, FALSE);
    (void)fclose(reply);
    return is_complete ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s is damaged or too large: the importer gave up on it; export it again"),
                    source->path);
}

static gboolean check_outcome(const ThrParsed *parsed, const ThrImportSource *source,
                              GError **error)
{
    const char *path = source->path;
    if (parsed->outcome == THR_PARSED)
        return TRUE;
    if (parsed->outcome == THR_PARSE_TOO_MANY_NODES)
        return thr_fail(error, THR_ERROR_LIMIT, _("%s has more than %d objects; merge some"), path,
                        THR_MAX_NODES);
    if (parsed->outcome == THR_PARSE_TOO_MANY_BONES)
        return thr_fail(error, THR_ERROR_LIMIT, _("%s has more than %d joints; export fewer"), path,
                        THR_MAX_BONES);
    if (parsed->outcome != THR_PARSE_REFUSED)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s is damaged: it holds numbers that are out of range; export it again"),
                        path);
    g_autofree char *cause = g_utf8_make_valid(parsed->cause, -1);
    for (char *at = cause; *at; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    if (source->gltf && source->gltf->has_draco)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s cannot be read (%s); export it without KHR_draco_mesh_compression"),
                        path, g_strchomp(cause));
    /* Assimp has a name of its own for text that it was handed in memory. */
    const char *plain = strstr(cause, "magic") ? strstr(cause, " - ") : NULL;
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s cannot be read (%s); export it again as glTF, FBX or BVH"), path,
                    plain ? plain + 3 : g_strchomp(cause));
}

static void repair_name(char **name)
{
    g_autofree char *raw = *name;
    *name = g_utf8_validate(raw, -1, NULL)
                ? g_strdup(raw)
                : g_convert(raw, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    if (!*name)
        *name = g_utf8_make_valid(raw, -1);
    g_strdelimit(*name, (char[]){THR_BVH_SPACE, 0}, ' ');
}

static void repair_names(ThrAsset *asset)
{
    for (guint i = 0; i < asset->node_count; i++)
        repair_name(&asset->nodes[i].name);
    for (guint i = 0; i < asset->mesh_count; i++)
        repair_name(&asset->meshes[i].name);
    for (guint i = 0; i < asset->material_count; i++)
        repair_name(&asset->materials[i].name);
    for (guint i = 0; i < asset->take_count; i++)
        repair_name(&asset->takes[i].name);
}

static gboolean measure_file(const char *path, guint64 *size, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return thr_fail(error, THR_ERROR_FILE, _("there is no file %s; check its name and folder"),
                        path);
    *size = status.st_size;
    if (*size <= THR_MAX_ASSET_BYTES)
        return TRUE;
    g_autofree char *limit = g_format_size_full(THR_MAX_ASSET_BYTES, G_FORMAT_SIZE_IEC_UNITS);
    return thr_fail(error, THR_ERROR_LIMIT, _("%s is larger than the limit of %s; export less"),
                    path, limit);
}

/* Rewrites what Assimp would refuse or misread. */
static gboolean prepare(ThrImportSource *source, ThrReport *report, GError **error)
{
    const char *path = source->path;
    if (thr_path_has_extension(path, ".bvh")) {
        GString *text = thr_bvh_read(path, report, error);
        source->bytes = text ? g_string_free_to_bytes(text) : NULL;
        source->format = "bvh";
        return text != NULL;
    }
    if (thr_path_has_extension(path, ".fbx")) {
        source->bytes = thr_fbx_read(path, &source->stacks, error);
        source->format = "fbx";
        return source->bytes != NULL;
    }
    if (!thr_gltf_file_open(path, &source->gltf, error))
        return FALSE;
    if (!source->gltf)
        return TRUE;
    source->bytes = thr_gltf_unpack(source->gltf, error);
    source->format = "glb";
    return source->bytes != NULL;
}

static void clear_source(ThrImportSource *source)
{
    g_bytes_unref(source->bytes);
    thr_gltf_file_free(source->gltf);
    g_clear_pointer(&source->stacks, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrImportSource, clear_source)

static void finish_looks(const ThrImportSource *source, ThrParsed *parsed, const char *place,
                         ThrReport *report)
{
    g_autoptr(ThrTextures) textures = thr_textures_new(source->path, place, report);
    if (source->gltf) {
        thr_gltf_read_maps(source->gltf, parsed->asset, textures);
        thr_gltf_report_losses(source->gltf, place, report);
    } else {
        thr_parsed_finish_materials(parsed, textures);
    }
    thr_parsed_report_losses(parsed, place, report);
}

static ThrAsset *import_file(const char *path, gboolean with_looks, const char *place,
                             ThrReport *report, GError **error)
{
    guint64 size = 0;
    g_auto(ThrImportSource) source = {.path = path};
    if (!measure_file(path, &size, error) || !prepare(&source, report, error))
        return NULL;
    if (source.bytes)
        size = g_bytes_get_size(source.bytes);
    g_autoptr(ThrAsset) asset = g_new0(ThrAsset, 1);
    asset->path = g_strdup(path);
    ThrParsed parsed = {.asset = asset};
    gboolean done =
        parse_in_child(&source, size, &parsed, error) && check_outcome(&parsed, &source, error);
    if (done) {
        if (source.gltf)
            thr_gltf_read_materials(source.gltf, asset);
        if (with_looks)
            finish_looks(&source, &parsed, place, report);
        if (source.stacks)
            thr_fbx_choose_ranges(source.stacks, asset, place, report);
        repair_names(asset);
    }
    for (guint i = 0; i < parsed.picture_count; i++) {
        g_free(parsed.pictures[i].name);
        g_free(parsed.pictures[i].bytes);
    }
    g_free(parsed.pictures);
    g_free(parsed.cause);
    return done ? g_steal_pointer(&asset) : NULL;
}

ThrAsset *thr_asset_import(const char *path, const char *place, ThrReport *report, GError **error)
{
    return import_file(path, TRUE, place, report, error);
}

ThrAsset *thr_asset_import_takes(const char *path, const char *place, ThrReport *report,
                                 GError **error)
{
    return import_file(path, FALSE, place, report, error);
}
