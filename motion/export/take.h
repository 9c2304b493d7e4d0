/* What a writer is given: plain numbers, with nothing of tracks or matching in them. */
#pragma once

#include "motion/cast/cast.h"
#include "motion/export/looks.h"

/* What all the agents of one file share. */
typedef struct {
    const char *name;
    double fps;
    guint first_frame, last_frame; /* inclusive; frame 0 is time 0 */
    double origin[2];              /* the point of the ground plan that the file has at zero */
    const char *credit;            /* or NULL */
    gboolean fbx_metres, instanced;
    /* The root node of each agent is at rest, and a format in which engines would take it for a
     * joint leaves it out. */
    gboolean joints_at_top;
    ThrImageCache *images; /* shared with other files, or NULL */
} ThrExportTake;

/* An agent's nodes are its root and then its joints. */
#define THR_ROOT_NODE 0

static inline guint thr_joint_node(int joint)
{
    return (guint)(joint + 1);
}

typedef enum {
    THR_NODE_TRANSLATION,
    THR_NODE_ROTATION,
    THR_NODE_CHANNEL_COUNT,
} ThrNodeChannel;

/* One agent at each frame of the take at which it is present. A moving part of the set is written
 * as an agent without joints. */
typedef struct {
    const char *name;
    guint number;      /* no other agent of the file has it */
    const char *group; /* this and its id are as in the tracks */
    guint id;
    const ThrCharacter *character;
    ThrActor actor;
    guint first_frame;
    guint frame_count;              /* at least 1 */
    const ThrTransform *transforms; /* all nodes at the first frame, then all at the next */
    /* For each of those a bit for each channel, set where it needs a key; between keys it is
     * linear. NULL when every frame needs one. */
    const guint8 *keys;
    const guint8 *hidden; /* for each frame, or NULL if it is seen at all of them */
} ThrAgentMotion;

static inline guint thr_node_count(const ThrModel *model)
{
    return model->skeleton.joint_count + 1;
}

/* `frame` counts from the agent's first. */
static inline ThrTransform thr_motion_at(const ThrAgentMotion *motion, guint frame, guint node)
{
    return motion->transforms[(gsize)frame * thr_node_count(motion->character->model) + node];
}

/* The angle between two rotations, in radians; slightly underestimated when it is large. */
static inline float thr_rotation_distance(versors a, versors b)
{
    float sign = glms_quat_dot(a, b) < 0 ? -1 : 1;
    float sum = 0;
    for (int i = 0; i < 4; i++)
        sum += (a.raw[i] - sign * b.raw[i]) * (a.raw[i] - sign * b.raw[i]);
    return 2 * sqrtf(sum);
}

static inline ThrTransform thr_transform_resize(ThrTransform transform, float size)
{
    return (ThrTransform){transform.rotation, glms_vec3_scale(transform.translation, size)};
}

/* Where a node is without its animation: a joint at rest, the root where the agent enters. */
static inline ThrTransform thr_motion_rest(const ThrAgentMotion *motion, guint node)
{
    if (node == THR_ROOT_NODE)
        return thr_motion_at(motion, 0, node);
    const ThrJoint *joint = &motion->character->model->skeleton.joints[node - 1];
    return thr_transform_resize(joint->rest, motion->actor.size);
}
