#include "motion/export/keys.h"

/* Smaller changes, in metres or radians, are rounding noise. */
#define NOISE 4e-6f

/* Readers take a rotation back out of a node's matrix, which a scale of zero would destroy. */
#define ABSENT_SCALE 1e-4f

static gboolean is_same(ThrTransform a, ThrTransform b, ThrNodeChannel channel)
{
    if (channel == THR_NODE_TRANSLATION)
        return glms_vec3_distance2(a.translation, b.translation) <= NOISE * NOISE;
    return thr_rotation_distance(a.rotation, b.rotation) <= NOISE;
}

static gboolean stays_at(const ThrAgentMotion *motion, guint node, ThrNodeChannel channel,
                         ThrTransform value)
{
    for (guint frame = 0; frame < motion->frame_count; frame++) {
        if (!is_same(thr_motion_at(motion, frame, node), value, channel))
            return FALSE;
    }
    return TRUE;
}

guint thr_keys_choose(const ThrAgentMotion *motion, guint node, ThrNodeChannel channel,
                      guint *frames)
{
    if (stays_at(motion, node, channel, thr_motion_rest(motion, node)))
        return 0;
    guint count = 1;
    frames[0] = 0;
    if (stays_at(motion, node, channel, thr_motion_at(motion, 0, node)))
        return count;
    gsize nodes = thr_node_count(motion->character->model);
    for (guint frame = 1; frame < motion->frame_count; frame++) {
        if (!motion->keys || motion->keys[frame * nodes + node] & 1 << channel ||
            frame + 1 == motion->frame_count)
            frames[count++] = frame;
    }
    return count;
}

static float presence(const ThrAgentMotion *motion, guint frame)
{
    gboolean is_seen = frame >= motion->first_frame &&
                       frame < motion->first_frame + motion->frame_count &&
                       !(motion->hidden && motion->hidden[frame - motion->first_frame]);
    return is_seen ? 1 : ABSENT_SCALE;
}

/* The steps lie halfway between frames: there no rounding of times moves them past a frame, and
 * no shutter is open to blur them. */
GArray *thr_keys_presence(const ThrExportTake *take, const ThrAgentMotion *motion)
{
    GArray *keys = g_array_new(FALSE, FALSE, sizeof(ThrPresenceKey));
    ThrPresenceKey key = {take->first_frame, presence(motion, take->first_frame)};
    g_array_append_val(keys, key);
    guint last = MIN(motion->first_frame + motion->frame_count, take->last_frame);
    for (guint frame = motion->first_frame; frame <= last; frame++) {
        if (presence(motion, frame) == key.scale)
            continue;
        key = (ThrPresenceKey){frame - 0.5, presence(motion, frame)};
        g_array_append_val(keys, key);
    }
    key.frame = take->last_frame;
    return take->last_frame > take->first_frame ? g_array_append_val(keys, key) : keys;
}
