#include "motion/export/keys.h"
#include "motion/export/looks.h"
#include "motion/export/reduce.h"
#include "tests/support/harness.h"

typedef struct {
    float anywhere; /* the furthest that a joint or a vertex was moved */
    float feet;
    guint keys;
} Outcome;

static void place(const ThrSkeleton *skeleton, const ThrTransform *nodes, ThrTransform *placed)
{
    thr_skeleton_to_global(skeleton, nodes + 1, placed);
    for (guint joint = 0; joint < skeleton->joint_count; joint++)
        placed[joint] = thr_transform_mul(nodes[THR_ROOT_NODE], placed[joint]);
}

static void compare(const ThrModel *model, const ThrTransform *before, const ThrTransform *after,
                    Outcome *outcome)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree ThrTransform *bound = thr_bind_pose(skeleton, 1);
    g_autofree ThrTransform *was = g_new(ThrTransform, skeleton->joint_count);
    g_autofree ThrTransform *is = g_new(ThrTransform, skeleton->joint_count);
    place(skeleton, before, was);
    place(skeleton, after, is);
    for (int joint = 0; joint < (int)skeleton->joint_count; joint++) {
        float moved = glms_vec3_distance(was[joint].translation, is[joint].translation);
        outcome->anywhere = fmaxf(outcome->anywhere, moved);
        if (joint == skeleton->humanoid.legs[THR_LEFT].toe)
            outcome->feet = fmaxf(outcome->feet, moved);
    }
    for (guint i = 0; i < model->meshes->vertex_count; i += 5) {
        const ThrVertex *vertex = &model->meshes->vertices[i];
        guint joint = vertex->joints[0];
        vec3s local = thr_transform_point(thr_transform_invert(bound[joint]), vertex->position);
        float moved = glms_vec3_distance(thr_transform_point(was[joint], local),
                                         thr_transform_point(is[joint], local));
        outcome->anywhere = fmaxf(outcome->anywhere, moved);
    }
}

/* What a reader makes of the keys alone. */
static guint play_keys(const ThrAgentMotion *motion, ThrTransform *played)
{
    guint nodes = thr_node_count(motion->character->model);
    g_autofree guint *frames = g_new(guint, motion->frame_count);
    guint total = 0;
    for (guint i = 0; i < nodes * THR_NODE_CHANNEL_COUNT; i++) {
        guint node = i / THR_NODE_CHANNEL_COUNT;
        ThrNodeChannel channel = i % THR_NODE_CHANNEL_COUNT;
        guint count = thr_keys_choose(motion, node, channel, frames);
        total += count;
        for (guint frame = 0, key = 0; frame < motion->frame_count; frame++) {
            ThrTransform value =
                count ? thr_motion_at(motion, 0, node) : thr_motion_rest(motion, node);
            if (count > 1) {
                key += frame > frames[key + 1];
                value = thr_transform_mix(thr_motion_at(motion, frames[key], node),
                                          thr_motion_at(motion, frames[key + 1], node),
                                          (float)(frame - frames[key]) /
                                              (float)(frames[key + 1] - frames[key]));
            }
            if (channel == THR_NODE_ROTATION)
                played[frame * nodes + node].rotation = value.rotation;
            else
                played[frame * nodes + node].translation = value.translation;
        }
    }
    return total;
}

static void reduce_clip(const ThrCharacter *character, const ThrClip *clip, float tolerance,
                        Outcome *outcome)
{
    gsize nodes = thr_node_count(character->model);
    gsize count = nodes * clip->frame_count;
    g_autofree ThrTransform *posed = g_new(ThrTransform, count);
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        ThrClipFrame root = clip->frames[frame];
        posed[frame * nodes] =
            (ThrTransform){thr_yaw_rotation(root.yaw), {{root.travel.x, 0, root.travel.y}}};
        memcpy(posed + frame * nodes + 1, thr_clip_pose(clip, frame), (nodes - 1) * sizeof *posed);
    }
    g_autofree ThrTransform *reduced = g_memdup2(posed, count * sizeof *posed);
    ThrAgentMotion motion = {.character = character,
                             .actor.size = 1,
                             .first_frame = 31,
                             .frame_count = clip->frame_count,
                             .transforms = reduced};
    g_autofree guint8 *keys = tolerance > 0 ? thr_reduce(&motion, reduced, tolerance) : NULL;
    motion.keys = keys;
    g_autofree ThrTransform *played = g_new(ThrTransform, count);
    outcome->keys += play_keys(&motion, played);
    for (gsize at = 0; at < count; at += nodes)
        compare(character->model, posed + at, played + at, outcome);
}

static Outcome reduce_all_clips(const ThrCharacter *character, float tolerance)
{
    Outcome outcome = {0};
    for (guint i = 0; i < character->clips->len; i++)
        reduce_clip(character, character->clips->pdata[i], tolerance, &outcome);
    return outcome;
}

static void keys_are_dropped_within_the_tolerance(void)
{
    g_autoptr(ThrCharacter) mannequin = thr_character_load(NULL, ".", "", NULL, NULL);
    Outcome exact = reduce_all_clips(mannequin, 0);
    CHECK_AT_MOST(exact.anywhere, 2e-5);
    guint max_keys = exact.keys;
    const float tolerances[] = {0.001f, 0.02f};
    for (guint i = 0; i < G_N_ELEMENTS(tolerances); i++) {
        Outcome outcome = reduce_all_clips(mannequin, tolerances[i]);
        CHECK_BETWEEN(outcome.anywhere, tolerances[i] / 4, tolerances[i]);
        CHECK_AT_MOST(outcome.feet, tolerances[i] / 10);
        CHECK_AT_MOST(outcome.keys, 0.8 * max_keys);
        max_keys = outcome.keys;
    }
}

const TestCase test_cases[] = {
    TEST_CASE(keys_are_dropped_within_the_tolerance),
    {NULL},
};
