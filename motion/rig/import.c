#include "motion/rig/import.h"

#include "base/error.h"
#include "base/text.h"
#include "motion/rig/bvh.h"

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

/* Past this, sums of squares overflow a float. */
#define LARGEST_NUMBER 1e12f

static float checked(ThrImport *import, float number)
{
    if (fabsf(number) < LARGEST_NUMBER)
        return number;
    import->damaged = TRUE;
    return 0;
}

vec3s thr_import_vector(ThrImport *import, struct aiVector3D vector)
{
    return (vec3s){
        {checked(import, vector.x), checked(import, vector.y), checked(import, vector.z)}};
}

mat4s thr_import_matrix(ThrImport *import, const struct aiMatrix4x4 *matrix)
{
    float rows[4][4];
    memcpy(rows, matrix, sizeof rows);
    mat4s result = glms_mat4_identity();
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++)
            result.raw[column][row] = checked(import, rows[row][column]);
    }
    return result;
}

char *thr_import_name(const struct aiString *name)
{
    return g_strdelimit(g_utf8_make_valid(name->data, -1), (char[]){THR_BVH_SPACE, 0}, ' ');
}

int thr_import_find_node(const ThrImport *import, const struct aiString *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(import->numbers, name->data)) - 1;
}

/* Assimp's glTF reader calls what has no name by its place in the file: "nodes[13]". */
static gboolean is_made_up(const char *name)
{
    return g_str_has_prefix(name, "nodes[") && g_str_has_suffix(name, "]");
}

static gboolean import_nodes(ThrImport *import, const struct aiNode *node, int parent)
{
    ThrAsset *asset = import->asset;
    if (asset->node_count == THR_MOST_NODES)
        return FALSE;
    int number = (int)asset->node_count++;
    asset->nodes[number] = (ThrAssetNode){
        .name = is_made_up(node->mName.data) ? g_strdup("") : thr_import_name(&node->mName),
        .parent = parent,
        .local = thr_import_matrix(import, &node->mTransformation),
    };
    g_ptr_array_add(import->nodes, (gpointer)node);
    /* Where a mesh and a bone share a name, channels and skins mean the bone. */
    if (node->mNumMeshes == 0 || thr_import_find_node(import, &node->mName) < 0)
        g_hash_table_insert(import->numbers, (char *)node->mName.data, GINT_TO_POINTER(number + 1));
    for (guint i = 0; i < node->mNumChildren; i++) {
        if (!import_nodes(import, node->mChildren[i], number))
            return FALSE;
    }
    return TRUE;
}

static ThrCurve vector_curve(ThrImport *import, const struct aiVectorKey *keys, guint count,
                             double rate)
{
    ThrCurve curve = {g_new(ThrKey, count), count};
    for (guint i = 0; i < count; i++) {
        vec3s value = thr_import_vector(import, keys[i].mValue);
        curve.keys[i] =
            (ThrKey){checked(import, keys[i].mTime / rate), {value.x, value.y, value.z}};
    }
    return curve;
}

static ThrCurve rotation_curve(ThrImport *import, const struct aiQuatKey *keys, guint count,
                               double rate)
{
    ThrCurve curve = {g_new(ThrKey, count), count};
    for (guint i = 0; i < count; i++) {
        struct aiQuaternion value = keys[i].mValue;
        curve.keys[i] = (ThrKey){checked(import, keys[i].mTime / rate),
                                 {checked(import, value.x), checked(import, value.y),
                                  checked(import, value.z), checked(import, value.w)}};
    }
    return curve;
}

/* A curve without keys holds the node's own value. */
static ThrChannel import_channel(ThrImport *import, const struct aiNodeAnim *from, guint node,
                                 double rate)
{
    const struct aiNode *own = import->nodes->pdata[node];
    struct aiVectorKey translation = {0}, scale = {0};
    struct aiQuatKey rotation = {0};
    aiDecomposeMatrix(&own->mTransformation, &scale.mValue, &rotation.mValue, &translation.mValue);
    return (ThrChannel){
        node,
        vector_curve(import, from->mNumPositionKeys ? from->mPositionKeys : &translation,
                     MAX(from->mNumPositionKeys, 1), rate),
        rotation_curve(import, from->mNumRotationKeys ? from->mRotationKeys : &rotation,
                       MAX(from->mNumRotationKeys, 1), rate),
        vector_curve(import, from->mNumScalingKeys ? from->mScalingKeys : &scale,
                     MAX(from->mNumScalingKeys, 1), rate),
    };
}

/* The span comes from the keys, since the first need not be at 0. */
static void measure_take(ThrTake *take)
{
    guint most_keys = 1;
    for (guint i = 0; i < take->channel_count; i++) {
        const ThrCurve curves[] = {take->channels[i].translation, take->channels[i].rotation};
        for (guint j = 0; j < G_N_ELEMENTS(curves); j++) {
            if (curves[j].count < 2)
                continue;
            float first = curves[j].keys[0].time;
            float last = curves[j].keys[curves[j].count - 1].time;
            take->start = most_keys > 1 ? fminf(take->start, first) : first;
            take->end = most_keys > 1 ? fmaxf(take->end, last) : last;
            if (curves[j].count > most_keys) {
                most_keys = curves[j].count;
                take->key_step = (last - first) / (most_keys - 1);
            }
        }
    }
}

static void import_takes(ThrImport *import)
{
    ThrAsset *asset = import->asset;
    asset->take_count = import->scene->mNumAnimations;
    asset->takes = g_new0(ThrTake, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++) {
        const struct aiAnimation *from = import->scene->mAnimations[i];
        double rate = from->mTicksPerSecond > 0 ? from->mTicksPerSecond : 25;
        ThrTake *take = &asset->takes[i];
        take->name = thr_import_name(&from->mName);
        take->channels = g_new0(ThrChannel, from->mNumChannels);
        for (guint j = 0; j < from->mNumChannels; j++) {
            int node = thr_import_find_node(import, &from->mChannels[j]->mNodeName);
            if (node >= 0) {
                take->channels[take->channel_count++] =
                    import_channel(import, from->mChannels[j], node, rate);
            }
        }
        measure_take(take);
    }
}

static double metadata_number(const struct aiMetadata *data, const char *key, double otherwise)
{
    for (guint i = 0; data && i < data->mNumProperties; i++) {
        if (!g_str_equal(data->mKeys[i].data, key))
            continue;
        const struct aiMetadataEntry *entry = &data->mValues[i];
        if (entry->mType == AI_INT32)
            return *(const gint32 *)entry->mData;
        if (entry->mType == AI_FLOAT)
            return *(const float *)entry->mData;
        if (entry->mType == AI_DOUBLE)
            return *(const double *)entry->mData;
    }
    return otherwise;
}

/* Only FBX declares these, and its unit counts in centimetres. */
static void import_space(const struct aiMetadata *data, ThrAsset *asset)
{
    double centimetres = metadata_number(data, "UnitScaleFactor", 100);
    asset->unit = centimetres > 1e-6 && centimetres < 1e6 ? centimetres / 100 : 1;
    double axis = metadata_number(data, "UpAxis", 1);
    asset->up.raw[axis == 0 || axis == 2 ? (int)axis : 1] =
        metadata_number(data, "UpAxisSign", 1) < 0 ? -1 : 1;
}

static const struct aiScene *read_scene(const char *path, const GString *bvh, GError **error)
{
    /* Assimp's C interface keeps its last error in a global. */
    static GMutex lock;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    /* With pivots kept as nodes of their own, a channel and its node's pivots both apply. */
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 0);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    const struct aiScene *scene =
        bvh ? aiImportFileFromMemoryWithProperties(bvh->str, bvh->len, 0, "bvh", settings)
            : aiImportFileExWithProperties(
                  path, aiProcess_Triangulate | aiProcess_GenSmoothNormals | aiProcess_FlipUVs,
                  NULL, settings);
    aiReleasePropertyStore(settings);
    if (scene && scene->mRootNode)
        return scene;
    g_autofree char *cause = g_utf8_make_valid(scene ? "" : aiGetErrorString(), -1);
    const char *after_name = bvh ? strstr(cause, ".bvh:") : NULL;
    g_strchomp(g_strdelimit(cause, "\r\n", ' '));
    thr_fail(error, THR_ERROR_INPUT,
             _("%s cannot be read (%s); export it again as glTF, FBX or BVH"), path,
             after_name && strstr(after_name, " - ") ? strstr(after_name, " - ") + 3 : cause);
    aiReleaseImport(scene);
    return NULL;
}

static gboolean import_scene(ThrImport *import, gboolean is_bvh, GError **error)
{
    ThrAsset *asset = import->asset;
    asset->nodes = g_new(ThrAssetNode, THR_MOST_NODES);
    if (!import_nodes(import, import->scene->mRootNode, -1)) {
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s has more than %d nodes; export the character alone"), asset->path,
                        THR_MOST_NODES);
    }
    asset->nodes = g_renew(ThrAssetNode, asset->nodes, asset->node_count);
    import_space(import->scene->mMetaData, asset);
    import_takes(import);
    if (!is_bvh) {
        thr_import_meshes(import);
        thr_import_materials(import);
    }
    if (import->damaged) {
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s is damaged: it holds numbers that are out of range; export it again"),
                        asset->path);
    }
    return TRUE;
}

ThrAsset *thr_asset_import(const char *path, const char *place, ThrReport *report, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        thr_fail(error, THR_ERROR_FILE, _("there is no file %s; check its name and folder"), path);
        return NULL;
    }
    g_autoptr(GString) bvh = NULL;
    if (thr_path_has_extension(path, ".bvh")) {
        bvh = thr_bvh_read(path, error);
        if (!bvh)
            return NULL;
    }
    const struct aiScene *scene = read_scene(path, bvh, error);
    if (!scene)
        return NULL;
    g_autoptr(ThrAsset) asset = g_new0(ThrAsset, 1);
    g_autoptr(GPtrArray) nodes = g_ptr_array_new();
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    asset->path = g_strdup(path);
    ThrImport import = {
        .scene = scene,
        .asset = asset,
        .nodes = nodes,
        .numbers = numbers,
        .is_gltf = thr_path_has_extension(path, ".gltf") || thr_path_has_extension(path, ".glb"),
        .place = place,
        .report = report,
    };
    gboolean done = import_scene(&import, bvh != NULL, error);
    aiReleaseImport(scene);
    return done ? g_steal_pointer(&asset) : NULL;
}
