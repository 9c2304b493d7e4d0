#include "motion/export/gltf/animation.h"

#include "motion/export/keys.h"

typedef struct {
    guint node; /* of the agent */
    const char *path;
    const char *interpolation; /* as a member of the sampler; "" for linear */
    guint width;
    guint count;
    guint times, values; /* where they start in the agent's numbers */
} Channel;

struct ThrGltfAnimation {
    GArray *channels;
    GArray *numbers; /* of float: the agent's buffer view */
};

static float *grow(GArray *numbers, guint count)
{
    g_array_set_size(numbers, numbers->len + count);
    return &g_array_index(numbers, float, numbers->len - count);
}

static void encode_presence(ThrGltfAnimation *animation, const ThrExportTake *take,
                            const ThrAgentMotion *motion)
{
    g_autoptr(GArray) presence = thr_keys_presence(take, motion);
    const ThrPresenceKey *keys = &g_array_index(presence, ThrPresenceKey, 0);
    guint count = presence->len;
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
static guint encode_times(ThrGltfAnimation *animation, const float *times, guint count)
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
static void encode_values(ThrGltfAnimation *animation, const ThrAgentMotion *motion,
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

static guint list_every_frame(const ThrAgentMotion *motion, guint *frames)
{
    for (guint frame = 0; frame < motion->frame_count; frame++)
        frames[frame] = frame;
    return motion->frame_count;
}

ThrGltfAnimation *thr_gltf_animation_new(const ThrExportTake *take, const ThrAgentMotion *motion)
{
    ThrGltfAnimation *animation = g_new(ThrGltfAnimation, 1);
    animation->channels = g_array_new(FALSE, FALSE, sizeof(Channel));
    animation->numbers = g_array_new(FALSE, FALSE, sizeof(float));
    encode_presence(animation, take, motion);

    g_autofree guint *frames = g_new(guint, motion->frame_count);
    g_autofree float *times = g_new(float, motion->frame_count);
    for (guint node = 0; node < thr_node_count(motion->character->model); node++) {
        for (ThrNodeChannel kind = 0; kind < THR_NODE_CHANNEL_COUNT; kind++) {
            gboolean turns = kind == THR_NODE_ROTATION;
            Channel channel = {
                .node = node,
                .path = turns ? "rotation" : "translation",
                .interpolation = "",
                .width = turns ? 4 : 3,
            };
            channel.count = thr_keys_choose(motion, node, kind, frames);
            if (channel.count == 0)
                continue;
            /* A channel with every frame shares its times, and may so be the smaller. */
            if (channel.count * (channel.width + 1) > motion->frame_count * channel.width)
                channel.count = list_every_frame(motion, frames);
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

void thr_gltf_animation_free(ThrGltfAnimation *animation)
{
    g_array_unref(animation->channels);
    g_array_unref(animation->numbers);
    g_free(animation);
}

void thr_gltf_animation_add(ThrGltf *gltf, const ThrGltfAnimation *animation, guint root)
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
        times.min = numbers + channel->times;
        times.max = times.min + channel->count - 1;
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
