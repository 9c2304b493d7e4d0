#include "sim/asset/import.h"

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

/* Past this, sums of squares overflow a float. */
#define MAX_MAGNITUDE 1e12f
/* Where a file has no normals, sharper edges than this are left sharp. Chosen by eye. */
#define CREASE_DEGREES 50
/* For a file that declares no rate. */
#define DEFAULT_TICKS_PER_SECOND 25

static float checked(ThrImport *import, float number)
{
    if (fabsf(number) < MAX_MAGNITUDE)
        return number;
    import->parsed->outcome = THR_PARSE_DAMAGED;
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

/* Where a mesh and a bone share a name, channels and skins mean the bone. */
int thr_import_find_node(const ThrImport *import, const struct aiString *name)
{
    int found = -1;
    for (guint i = 0; i < import->asset->node_count; i++) {
        const struct aiNode *node = import->nodes[i];
        if (node->mName.length != name->length || strcmp(node->mName.data, name->data) != 0)
            continue;
        found = (int)i;
        if (node->mNumMeshes == 0)
            break;
    }
    return found;
}

/* Assimp's glTF reader names an unnamed node by its index: "nodes[13]". */
static gboolean is_generated_name(const char *name)
{
    return g_str_has_prefix(name, "nodes[") && g_str_has_suffix(name, "]");
}

static gboolean import_nodes(ThrImport *import, const struct aiNode *node, int parent)
{
    ThrAsset *asset = import->asset;
    if (asset->node_count == THR_MAX_NODES)
        return FALSE;
    int number = (int)asset->node_count++;
    asset->nodes[number] = (ThrAssetNode){
        .name = g_strdup(is_generated_name(node->mName.data) ? "" : node->mName.data),
        .parent = parent,
        .local = thr_import_matrix(import, &node->mTransformation),
    };
    import->nodes[number] = node;
    for (guint i = 0; i < node->mNumChildren; i++) {
        if (!import_nodes(import, node->mChildren[i], number))
            return FALSE;
    }
    return TRUE;
}

/* From Assimp's ticks to a take's seconds. */
typedef struct {
    double rate;   /* ticks a second */
    double offset; /* seconds */
} Clock;

static float key_time(ThrImport *import, Clock clock, double ticks)
{
    return checked(import, ticks / clock.rate + clock.offset);
}

/* From 6.0.5, Assimp gives three keys for each of a cubic curve: a tangent, the value, a tangent.
 * Earlier ones give only the values. */
#ifdef THR_ASSIMP_6
#define KEY_STRIDE(keys, count) \
    ((count) % 3 == 0 && (keys)->mInterpolation == aiAnimInterpolation_Cubic_Spline && \
             (keys)[0].mTime == (keys)[2].mTime \
         ? 3 \
         : 1)
#else
#define KEY_STRIDE(keys, count) 1
#endif

static ThrAssetCurve vector_curve(ThrImport *import, const struct aiVectorKey *keys, guint count,
                                  Clock clock)
{
    guint stride = KEY_STRIDE(keys, count);
    ThrAssetCurve curve = {g_new(ThrAssetKey, count / stride), count / stride};
    for (guint i = 0; i < curve.count; i++) {
        const struct aiVectorKey *key = &keys[i * stride + stride / 2];
        vec3s value = thr_import_vector(import, key->mValue);
        curve.keys[i] =
            (ThrAssetKey){key_time(import, clock, key->mTime), {value.x, value.y, value.z}};
    }
    return curve;
}

static ThrAssetCurve rotation_curve(ThrImport *import, const struct aiQuatKey *keys, guint count,
                                    Clock clock)
{
    guint stride = KEY_STRIDE(keys, count);
    ThrAssetCurve curve = {g_new(ThrAssetKey, count / stride), count / stride};
    for (guint i = 0; i < curve.count; i++) {
        const struct aiQuatKey *key = &keys[i * stride + stride / 2];
        struct aiQuaternion value = key->mValue;
        curve.keys[i] = (ThrAssetKey){key_time(import, clock, key->mTime),
                                      {checked(import, value.x), checked(import, value.y),
                                       checked(import, value.z), checked(import, value.w)}};
    }
    return curve;
}

/* A curve without keys holds the node's own value. */
static ThrAssetChannel import_channel(ThrImport *import, const struct aiNodeAnim *from, guint node,
                                      Clock clock)
{
    const struct aiNode *own = import->nodes[node];
    struct aiVectorKey translation = {0}, scale = {0};
    struct aiQuatKey rotation = {0};
    aiDecomposeMatrix(&own->mTransformation, &scale.mValue, &rotation.mValue, &translation.mValue);
    return (ThrAssetChannel){
        .node = node,
        .translation =
            vector_curve(import, from->mNumPositionKeys ? from->mPositionKeys : &translation,
                         MAX(from->mNumPositionKeys, 1), clock),
        .rotation = rotation_curve(import, from->mNumRotationKeys ? from->mRotationKeys : &rotation,
                                   MAX(from->mNumRotationKeys, 1), clock),
        .scale = vector_curve(import, from->mNumScalingKeys ? from->mScalingKeys : &scale,
                              MAX(from->mNumScalingKeys, 1), clock),
    };
}

/* The span comes from the keys, since the first need not be at 0. */
static void measure_take(ThrAssetTake *take)
{
    guint max_keys = 1;
    for (guint i = 0; i < take->channel_count; i++) {
        const ThrAssetCurve curves[] = {take->channels[i].translation, take->channels[i].rotation};
        for (guint j = 0; j < G_N_ELEMENTS(curves); j++) {
            if (curves[j].count < 2)
                continue;
            float first = curves[j].keys[0].time;
            float last = curves[j].keys[curves[j].count - 1].time;
            take->start = max_keys > 1 ? fminf(take->start, first) : first;
            take->end = max_keys > 1 ? fmaxf(take->end, last) : last;
            if (curves[j].count > max_keys) {
                max_keys = curves[j].count;
                take->key_step = (last - first) / (max_keys - 1);
            }
        }
    }
}

static void import_takes(ThrImport *import)
{
    ThrAsset *asset = import->asset;
    asset->take_count = import->scene->mNumAnimations;
    asset->takes = g_new0(ThrAssetTake, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++) {
        const struct aiAnimation *from = import->scene->mAnimations[i];
        const ThrFbxStack *stack = thr_fbx_find_stack(import->source->stacks, from->mName.data);
        Clock clock = {from->mTicksPerSecond > 0 ? from->mTicksPerSecond : DEFAULT_TICKS_PER_SECOND,
                       stack ? stack->offset : 0};
        if (from->mNumMorphMeshChannels > 0)
            import->parsed->losses |= 1 << THR_LOSS_BLEND_SHAPE_KEYS;
        ThrAssetTake *take = &asset->takes[i];
        take->name = g_strdup(from->mName.data);
        take->channels = g_new0(ThrAssetChannel, from->mNumChannels);
        for (guint j = 0; j < from->mNumChannels; j++) {
            int node = thr_import_find_node(import, &from->mChannels[j]->mNodeName);
            if (node >= 0) {
                take->channels[take->channel_count++] =
                    import_channel(import, from->mChannels[j], node, clock);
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

static const struct aiScene *read_scene(const ThrImportSource *source)
{
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    /* With pivots kept as nodes of their own, a channel and its node's pivots both apply. */
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 0);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyFloat(settings, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, CREASE_DEGREES);
    guint steps = aiProcess_Triangulate | aiProcess_GenSmoothNormals;
    if (!source->bytes)
        return aiImportFileExWithProperties(source->path, steps, NULL, settings);
    gsize size;
    const char *bytes = g_bytes_get_data(source->bytes, &size);
    return aiImportFileFromMemoryWithProperties(bytes, size, steps, source->format, settings);
}

/* Nothing is freed, as the child ends when this is done. */
void thr_import_parse(const ThrImportSource *source, ThrParsed *parsed)
{
    ThrAsset *asset = parsed->asset;
    const struct aiScene *scene = read_scene(source);
    if (!scene || !scene->mRootNode) {
        parsed->outcome = THR_PARSE_REFUSED;
        parsed->cause = g_strdup(aiGetErrorString());
        return;
    }
    gboolean is_fbx = !isnan(metadata_number(scene->mMetaData, "UpAxis", NAN));
    /* From 5.4, Assimp puts an FBX file's axes and unit into the root, which is else the identity.
     * They are applied later, and only where the artist has not said otherwise. */
    if (is_fbx)
        aiIdentityMatrix4(&scene->mRootNode->mTransformation);
    ThrImport import = {.scene = scene,
                        .parsed = parsed,
                        .asset = asset,
                        .nodes = g_new(const struct aiNode *, THR_MAX_NODES),
                        .source = source,
                        .is_fbx = is_fbx};
    asset->nodes = g_new(ThrAssetNode, THR_MAX_NODES);
    if (!import_nodes(&import, scene->mRootNode, -1)) {
        parsed->outcome = THR_PARSE_TOO_MANY_NODES;
        return;
    }
    import_space(scene->mMetaData, asset);
    import_takes(&import);
    if (scene->mNumMeshes > 0) {
        thr_import_materials(&import);
        thr_import_meshes(&import);
    }
}
