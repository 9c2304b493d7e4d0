#include "base/text.h"
#include "motion/export/usd/encoding.h"
#include "motion/export/usd/package.h"

const ThrUsdTypeInfo thr_usd_types[] = {
    [THR_USD_BOOL] = {.name = "bool", .parts = 1, .size = 1, .crate_id = 1},
    [THR_USD_INT] = {.name = "int", .parts = 1, .size = 4, .crate_id = 3},
    [THR_USD_FLOAT] = {.name = "float", .parts = 1, .size = 4, .crate_id = 8},
    [THR_USD_FLOAT2] = {.name = "float2", .parts = 2, .size = 8, .crate_id = 20},
    [THR_USD_FLOAT3] = {.name = "float3", .parts = 3, .size = 12, .crate_id = 24},
    [THR_USD_FLOAT4] = {.name = "float4", .parts = 4, .size = 16, .crate_id = 28},
    [THR_USD_HALF3] = {.name = "half3", .parts = 3, .size = 6, .crate_id = 25},
    [THR_USD_DOUBLE2] = {.name = "double2", .parts = 2, .size = 16, .crate_id = 19},
    [THR_USD_POINT] = {.name = "point3f", .parts = 3, .size = 12, .crate_id = 24},
    [THR_USD_NORMAL] = {.name = "normal3f", .parts = 3, .size = 12, .crate_id = 24},
    [THR_USD_COLOUR] = {.name = "color3f", .parts = 3, .size = 12, .crate_id = 24},
    [THR_USD_UV] = {.name = "texCoord2f", .parts = 2, .size = 8, .crate_id = 20},
    [THR_USD_QUATERNION] = {.name = "quatf", .parts = 4, .size = 16, .crate_id = 17},
    [THR_USD_MATRIX] = {.name = "matrix4d", .parts = 16, .size = 128, .crate_id = 15},
    [THR_USD_TOKEN] = {.name = "token", .parts = 1, .size = sizeof(char *), .crate_id = 11},
    [THR_USD_STRING] = {.name = "string", .parts = 1, .size = sizeof(char *), .crate_id = 10},
    [THR_USD_ASSET] = {.name = "asset", .parts = 1, .size = sizeof(char *), .crate_id = 12},
};

struct ThrUsdBranch {
    const ThrUsdEncoding *encoding;
    gpointer state;
    GString *path;
};

struct ThrUsdLayer {
    char *path;
    gboolean is_package;
    ThrUsdStage stage;
    ThrOutput *output; /* in a package, a scratch file */
    const ThrUsdEncoding *encoding;
    gpointer file;
    GPtrArray *branches;
    GPtrArray *pictures, *picture_names; /* of GBytes, and the asset path of each */
    ThrImageCache *images;
};

char *thr_usd_type_name(const ThrUsdAttribute *attribute)
{
    return g_strconcat(thr_usd_types[attribute->type].name, attribute->count ? "[]" : "", NULL);
}

static void free_branch(gpointer data)
{
    ThrUsdBranch *branch = data;
    g_string_free(branch->path, TRUE);
    g_free(branch);
}

ThrUsdLayer *thr_usd_layer_open(const char *path, ThrUsdStage stage, GError **error)
{
    ThrOutput *output = thr_output_open(path, error);
    if (!output)
        return NULL;
    ThrUsdLayer *layer = g_new(ThrUsdLayer, 1);
    *layer = (ThrUsdLayer){
        .path = g_strdup(path),
        .is_package = thr_path_has_extension(path, ".usdz"),
        .stage = stage,
        .output = output,
        .encoding = thr_path_has_extension(path, ".usda") ? &thr_usd_text : &thr_usd_crate,
        .branches = g_ptr_array_new_with_free_func(free_branch),
        .pictures = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
        .picture_names = g_ptr_array_new_with_free_func(g_free),
        .images = thr_image_cache_new(),
    };
    layer->file = layer->encoding->open(output, &layer->stage);
    return layer;
}

void thr_usd_layer_free(ThrUsdLayer *layer)
{
    layer->encoding->free(layer->file);
    thr_output_free(layer->output);
    g_ptr_array_unref(layer->branches);
    g_ptr_array_unref(layer->pictures);
    g_ptr_array_unref(layer->picture_names);
    thr_image_cache_free(layer->images);
    g_free(layer->path);
    g_free(layer);
}

ThrUsdBranch *thr_usd_layer_branch(ThrUsdLayer *layer, GError **error)
{
    gpointer state = layer->encoding->branch(layer->file, layer->path, error);
    if (!state)
        return NULL;
    ThrUsdBranch *branch = g_new(ThrUsdBranch, 1);
    *branch = (ThrUsdBranch){layer->encoding, state, g_string_new(NULL)};
    g_ptr_array_add(layer->branches, branch);
    return branch;
}

const char *thr_usd_layer_add_picture(ThrUsdLayer *layer, GBytes *picture)
{
    guint index;
    if (g_ptr_array_find_with_equal_func(layer->pictures, picture, g_bytes_equal, &index))
        return layer->picture_names->pdata[index];
    /* The layer's extension is kept, so that other exports of that name keep their pictures. These
     * characters have meanings in an asset path. */
    g_autofree char *owner =
        layer->is_package ? g_strdup("crowd") : g_path_get_basename(layer->path);
    char *name = g_strdup_printf("./%s_texture_%u%s", g_strdelimit(owner, ".@[]<>`:\\\n\r", '_'),
                                 layer->pictures->len, thr_image_extension(picture));
    g_ptr_array_add(layer->pictures, g_bytes_ref(picture));
    g_ptr_array_add(layer->picture_names, name);
    return name;
}

ThrImageCache *thr_usd_layer_images(const ThrUsdLayer *layer)
{
    return layer->images;
}

guint64 thr_usd_layer_size(const ThrUsdLayer *layer)
{
    return thr_output_size(layer->output);
}

gboolean thr_usd_layer_check(const ThrUsdLayer *layer, GError **error)
{
    return thr_output_check(layer->output, error);
}

static const char *picture_file(const ThrUsdLayer *layer, guint index)
{
    return (const char *)layer->picture_names->pdata[index] + strlen("./");
}

static gboolean finish_package(ThrUsdLayer *layer, guint64 *bytes, GError **error)
{
    g_autoptr(ThrUsdPackage) package = thr_usd_package_open(layer->path, error);
    if (!package)
        return FALSE;
    thr_usd_package_add_output(package, "crowd.usdc", layer->output);
    for (guint i = 0; i < layer->pictures->len; i++)
        thr_usd_package_add_bytes(package, picture_file(layer, i), layer->pictures->pdata[i]);
    return thr_output_check(layer->output, error) && thr_usd_package_finish(package, bytes, error);
}

/* The layer takes its name last, so that whoever sees it finds all that it refers to. */
static gboolean finish_file_set(ThrUsdLayer *layer, guint64 *bytes, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(layer->path);
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)thr_output_free);
    *bytes = thr_output_size(layer->output);
    for (guint i = 0; i < layer->pictures->len; i++) {
        g_autofree char *path = g_build_filename(folder, picture_file(layer, i), NULL);
        ThrOutput *file = thr_output_open(path, error);
        if (!file)
            return FALSE;
        GBytes *picture = layer->pictures->pdata[i];
        thr_output_write(file, g_bytes_get_data(picture, NULL), g_bytes_get_size(picture));
        *bytes += g_bytes_get_size(picture);
        g_ptr_array_add(files, file);
    }
    g_ptr_array_add(files, g_steal_pointer(&layer->output));
    return thr_output_commit_all((ThrOutput *const *)files->pdata, files->len, error);
}

gboolean thr_usd_layer_finish(ThrUsdLayer *layer, guint64 *bytes, GError **error)
{
    if (!layer->encoding->close(layer->file, error) || !thr_output_check(layer->output, error))
        return FALSE;
    return layer->is_package ? finish_package(layer, bytes, error)
                             : finish_file_set(layer, bytes, error);
}

void thr_usd_begin(ThrUsdBranch *branch, ThrUsdPrim prim)
{
    g_string_append_printf(branch->path, "/%s", prim.name);
    branch->encoding->begin(branch->state, &prim);
}

void thr_usd_end(ThrUsdBranch *branch)
{
    g_string_truncate(branch->path, strrchr(branch->path->str, '/') - branch->path->str);
    branch->encoding->end(branch->state);
}

const char *thr_usd_path(const ThrUsdBranch *branch)
{
    return branch->path->str;
}

void thr_usd_attribute(ThrUsdBranch *branch, ThrUsdAttribute attribute)
{
    branch->encoding->attribute(branch->state, &attribute);
}

void thr_usd_relationship(ThrUsdBranch *branch, const char *name, const char *target)
{
    branch->encoding->relationship(branch->state, name, target);
}

void thr_usd_value(ThrUsdBranch *branch, const char *name, ThrUsdType type, const void *value)
{
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = name, .type = type, .values = value});
}

void thr_usd_uniform_token(ThrUsdBranch *branch, const char *name, const char *token)
{
    thr_usd_attribute(
        branch, (ThrUsdAttribute){
                    .name = name, .type = THR_USD_TOKEN, .values = &token, .is_uniform = TRUE});
}
