/* Agents in glTF: for each a tree of nodes, a skin, and its channels of the one animation. */
#include "motion/export/writer.h"

#include "motion/export/gltf/body.h"
#include "motion/export/keys.h"

typedef struct {
    ThrGltf *gltf;
    ThrMemo *memo;
} Writer;

typedef struct {
    guint node; /* of the agent */
    const char *path;
    const char *interpolation; /* as a member of the sampler; "" for linear */
    guint width;
    guint count;
    guint times, values; /* where they start in the agent's numbers */
} Channel;

typedef struct {
    GArray *channels;
    GArray *numbers; /* of float: the agent's buffer view */
} Animation;

static float *grow(GArray *numbers, guint count)
{
    g_array_set_size(numbers, numbers->len + count);
    return &g_array_index(numbers, float, numbers->len - count);
}

static void encode_presence(Animation *animation, const ThrTake *take, const ThrAgentMotion *motion)
{
    ThrPresenceKey keys[THR_PRESENCE_KEYS];
    guint count = thr_keys_presence(take, motion, keys);
    guint start = animation->numbers->len;
    Channel channel = {THR_ROOT_NODE, "scale",      ",\"interpolation\":\"STEP\"", 3, count,
                       start,         start + count};
    float *times = grow(animation->numbers, 4 * count);
    vec3s *scales = (vec3s *)(times + count);
    for (guint i = 0; i < count; i++) {
        times[i] = (float)(keys[i].frame / take->fps);
        scales[i] = glms_vec3_broadcast(keys[i].scale);
    }
    g_array_append_val(animation->channels, channel);
}

/* Where these times start in the agent's numbers. Most channels have those of an earlier one. */
static guint encode_times(Animation *animation, const float *times, guint count)
{
    for (guint i = 0; i < animation->channels->len; i++) {
        const Channel *earlier = &g_array_index(animation->channels, Channel, i);
        const void *its_times = &g_array_index(animation->numbers, float, earlier->times);
        if (earlier->count == count && memcmp(its_times, times, count * sizeof *times) == 0)
            return earlier->times;
    }
    g_array_append_vals(animation->numbers, times, count);
    return animation->numbers->len - count;
}

/* Each rotation has the sign nearer to the last, for readers that blend components blindly. */
static void encode_values(Animation *animation, const ThrAgentMotion *motion,
                          const Channel *channel, const guint *frames)
{
    float *values = grow(animation->numbers, channel->width * channel->count);
    versors last = thr_motion_rest(motion, channel->node).rotation;
    for (guint i = 0; i < channel->count; i++, values += channel->width) {
        ThrTransform key = thr_motion_at(motion, frames[i], channel->node);
        if (channel->width == 3) {
            memcpy(values, key.translation.raw, sizeof(vec3));
            continue;
        }
        float length = glms_quat_norm(key.rotation);
        float factor = (glms_quat_dot(last, key.rotation) < 0 ? -1 : 1) / length;
        for (int part = 0; part < 4; part++)
            values[part] = last.raw[part] = key.rotation.raw[part] * factor;
    }
}

static gpointer encode(const ThrTake *take, const ThrAgentMotion *motion)
{
    Animation *animation = g_new(Animation, 1);
    animation->channels = g_array_new(FALSE, FALSE, sizeof(Channel));
    animation->numbers = g_array_new(FALSE, FALSE, sizeof(float));
    encode_presence(animation, take, motion);

    g_autofree guint *frames = g_new(guint, motion->frame_count);
    g_autofree float *times = g_new(float, motion->frame_count);
    for (guint node = 0; node < thr_node_count(motion->character->model); node++) {
        for (ThrChannel kind = 0; kind < THR_CHANNEL_COUNT; kind++) {
            gboolean turns = kind == THR_CHANNEL_ROTATION;
            Channel channel = {node, turns ? "rotation" : "translation", "", turns ? 4 : 3};
            channel.count = thr_keys_choose(motion, node, kind, frames);
            if (channel.count == 0)
                continue;
            for (guint i = 0; i < channel.count; i++)
                times[i] = (float)((motion->first_frame + frames[i]) / take->fps);
            channel.times = encode_times(animation, times, channel.count);
            channel.values = animation->numbers->len;
            encode_values(animation, motion, &channel, frames);
            g_array_append_val(animation->channels, channel);
        }
    }
    return animation;
}

static void free_encoded(gpointer data)
{
    Animation *animation = data;
    g_array_unref(animation->channels);
    g_array_unref(animation->numbers);
    g_free(animation);
}

static void add_animation(ThrGltf *gltf, const Animation *animation, guint root)
{
    const float *numbers = &g_array_index(animation->numbers, float, 0);
    guint view = thr_gltf_add_view(gltf, numbers, animation->numbers->len * sizeof *numbers,
                                   THR_GLTF_NO_TARGET);
    const Channel *channels = &g_array_index(animation->channels, Channel, 0);
    g_autofree guint *inputs = g_new(guint, animation->channels->len);
    for (guint i = 0; i < animation->channels->len; i++) {
        const Channel *channel = &channels[i];
        ThrGltfAccessor values = {view, channel->values * sizeof *numbers, THR_GLTF_FLOAT,
                                  channel->width, channel->count};
        ThrGltfAccessor times = {view, channel->times * sizeof *numbers, THR_GLTF_FLOAT, 1,
                                 channel->count};
        times.least = numbers + channel->times;
        times.most = times.least + channel->count - 1;
        guint first_user = 0;
        while (channels[first_user].times != channel->times)
            first_user++;
        inputs[i] = first_user < i ? inputs[first_user] : thr_gltf_add_accessor(gltf, times);

        guint output = thr_gltf_add_accessor(gltf, values);
        guint sampler = thr_gltf_add(gltf, THR_GLTF_SAMPLERS, "{\"input\":%u,\"output\":%u%s}",
                                     inputs[i], output, channel->interpolation);
        thr_gltf_add(gltf, THR_GLTF_CHANNELS,
                     "{\"sampler\":%u,\"target\":{\"node\":%u,\"path\":\"%s\"}}", sampler,
                     root + channel->node, channel->path);
    }
}

static void add_node(ThrGltf *gltf, const ThrAgentMotion *motion, guint node, guint root)
{
    const ThrSkeleton *skeleton = &motion->character->model->skeleton;
    ThrTransform rest = thr_motion_rest(motion, node);
    rest.rotation = glms_quat_normalize(rest.rotation);
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json,
                        node == THR_ROOT_NODE ? motion->name : skeleton->joints[node - 1].name);
    thr_gltf_numbers(json, "translation", rest.translation.raw, 3);
    if (rest.rotation.x != 0 || rest.rotation.y != 0 || rest.rotation.z != 0)
        thr_gltf_numbers(json, "rotation", rest.rotation.raw, 4);
    guint children = 0;
    for (guint joint = node; joint < skeleton->joint_count; joint++) {
        if (thr_joint_node(skeleton->joints[joint].parent) == node)
            g_string_append_printf(json, "%s%u", children++ ? "," : ",\"children\":[",
                                   root + thr_joint_node((int)joint));
    }
    thr_gltf_add(gltf, THR_GLTF_NODES, "%s%s}", json->str, children ? "]" : "");
}

/* A skinned mesh follows its joints alone, so glTF wants its node at the top of the scene. */
static guint add_skinned_mesh(Writer *writer, const ThrAgentMotion *motion, guint root)
{
    const ThrSkeleton *skeleton = &motion->character->model->skeleton;
    guint mesh = thr_gltf_mesh(writer->gltf, writer->memo, motion->character, motion->actor);
    guint binds = thr_gltf_inverse_binds(writer->gltf, writer->memo, skeleton, motion->actor.size);
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, motion->name);
    for (guint joint = 0; joint < skeleton->joint_count; joint++)
        g_string_append_printf(json, "%s%u", joint ? "," : ",\"joints\":[",
                               root + thr_joint_node((int)joint));
    guint skin = thr_gltf_add(writer->gltf, THR_GLTF_SKINS, "%s],\"inverseBindMatrices\":%u}",
                              json->str, binds);

    g_autofree char *name = g_strconcat(motion->name, "_mesh", NULL);
    thr_gltf_open_named(g_string_truncate(json, 0), name);
    return thr_gltf_add(writer->gltf, THR_GLTF_NODES, "%s,\"mesh\":%u,\"skin\":%u}", json->str,
                        mesh, skin);
}

static gboolean add(gpointer data, const ThrAgentMotion *motion, gconstpointer encoded,
                    GError **error)
{
    Writer *writer = data;
    guint root = thr_gltf_count(writer->gltf, THR_GLTF_NODES);
    for (guint node = 0; node < thr_node_count(motion->character->model); node++)
        add_node(writer->gltf, motion, node, root);
    guint mesh = add_skinned_mesh(writer, motion, root);
    thr_gltf_add(writer->gltf, THR_GLTF_TOP_NODES, "%u,%u", root, mesh);
    add_animation(writer->gltf, encoded, root);
    return thr_gltf_check(writer->gltf, error);
}

static gpointer open_writer(const char *path, const ThrTake *take, GError **error)
{
    ThrGltf *gltf = thr_gltf_open(path, take, error);
    return gltf ? g_memdup2(&(Writer){gltf, thr_memo_new()}, sizeof(Writer)) : NULL;
}

static gboolean finish(gpointer data, guint64 *bytes, GError **error)
{
    Writer *writer = data;
    return thr_gltf_finish(writer->gltf, bytes, error);
}

static void free_writer(gpointer data)
{
    Writer *writer = data;
    thr_gltf_free(writer->gltf);
    thr_memo_free(writer->memo);
    g_free(writer);
}

const ThrWriterFormat thr_gltf_format = {
    .open = open_writer,
    .encode = encode,
    .add = add,
    .finish = finish,
    .free_encoded = free_encoded,
    .free = free_writer,
};
