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

/* The steps lie halfway between frames: there no rounding of times moves them past a frame, and
 * no shutter is open to blur them. */
guint thr_keys_presence(const ThrExportTake *take, const ThrAgentMotion *motion,
                        ThrPresenceKey keys[THR_PRESENCE_KEYS])
{
    guint last = motion->first_frame + motion->frame_count - 1;
    gboolean enters = motion->first_frame > take->first_frame;
    gboolean leaves = last < take->last_frame;
    guint count = 0;
    keys[count++] = (ThrPresenceKey){take->first_frame, enters ? ABSENT_SCALE : 1};
    if (enters)
        keys[count++] = (ThrPresenceKey){motion->first_frame - 0.5, 1};
    if (leaves)
        keys[count++] = (ThrPresenceKey){last + 0.5, ABSENT_SCALE};
    if (take->last_frame > take->first_frame)
        keys[count++] = (ThrPresenceKey){take->last_frame, leaves ? ABSENT_SCALE : 1};
    return count;
}
