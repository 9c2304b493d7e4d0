#include "tests/motion/clips/acting.h"

#include "motion/mannequin/joints.h"
#include "motion/mannequin/moves/steps.h"
#include "motion/rig/anatomy.h"
#include "tests/motion/rig/disguise.h"

static const ThrSkeleton *skeleton(void)
{
    return &test_mannequin()->model->skeleton;
}

ThrClip *test_act_walk(ThrGaitSpec gait)
{
    return thr_steps_loop(skeleton(), "act", "walk_forward", thr_gait_step_ahead(gait));
}

ThrClip *test_act_march(void)
{
    ThrGaitSpec gait = thr_gait_walk(1);
    gait.swing.height[0] = gait.swing.height[1] = 0.5f;
    return test_act_walk(gait);
}

ThrClip *test_act_zombie(float speed)
{
    ThrClip *clip = test_act_walk(thr_gait_walk(speed));
    for (int side = 0; side < 2; side++)
        test_act_turn(clip, skeleton()->humanoid.arms[side].upper, (vec3s){{-80, 0, 0}});
    return clip;
}

ThrClip *test_act_limp(void)
{
    g_autoptr(ThrClip) even = test_act_walk(thr_gait_walk(0.6f));
    ThrClip *clip = thr_clip_copy(even);
    guint last = clip->frame_count - 1;
    for (guint i = 0; i < last; i++) {
        float share = (float)i / last;
        float at = last * (share + 0.07f * (1 - cosf(2 * (float)G_PI * share)));
        guint frame = (guint)at;
        clip->frames[i].travel = glms_vec2_scale(even->frames[last].travel, at / last);
        for (guint j = 0; j < clip->joint_count; j++)
            thr_clip_pose(clip, i)[j] = thr_transform_mix(
                thr_clip_pose(even, frame)[j], thr_clip_pose(even, frame + 1)[j], at - frame);
    }
    return clip;
}

ThrClip *test_act_strafe(void)
{
    ThrClip *clip = test_act_walk(thr_gait_walk(1.1f));
    int hips = skeleton()->humanoid.hips;
    for (guint i = 0; i < clip->frame_count; i++) {
        clip->frames[i].travel = (vec2s){{clip->frames[i].travel.y, 0}};
        ThrTransform *pose = &thr_clip_pose(clip, i)[hips];
        *pose = thr_transform_mul((ThrTransform){thr_yaw_rotation(G_PI_2)}, *pose);
    }
    return clip;
}

void test_act_turn(ThrClip *clip, int joint, vec3s degrees)
{
    versors turn = thr_rotation_from_vector(glms_vec3_scale(degrees, glm_rad(1)));
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform global[THR_MANNEQUIN_JOINTS];
        thr_skeleton_to_global(skeleton(), thr_clip_pose(clip, i), global);
        thr_pose_turn(skeleton(), global, joint, turn);
        thr_skeleton_to_local(skeleton(), global, thr_clip_pose(clip, i));
    }
}
