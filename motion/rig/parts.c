#include "motion/rig/humanoid.h"

#define PART(joint, mapped, above, name, key) \
    { \
        offsetof(ThrHumanoid, joint), offsetof(ThrBoneMap, mapped), above, name, key \
    }

static const struct {
    gsize in_humanoid, in_map;
    int above;
    const char *name, *key;
} table[THR_HUMANOID_PARTS] = {
    PART(hips, hips, -1, "Hips", "hips"),
    PART(spine, spine, 0, "Spine", "spine"),
    PART(chest, chest, 1, "Spine2", "chest"),
    PART(neck, neck, 2, "Neck", "neck"),
    PART(head, head, 3, "Head", "head"),
    PART(legs[THR_LEFT].thigh, thigh[THR_LEFT], 0, "LeftUpLeg", "left_thigh"),
    PART(legs[THR_LEFT].shin, shin[THR_LEFT], 5, "LeftLeg", "left_shin"),
    PART(legs[THR_LEFT].foot, foot[THR_LEFT], 6, "LeftFoot", "left_foot"),
    PART(legs[THR_LEFT].toe, toe[THR_LEFT], 7, "LeftToeBase", "left_toe"),
    PART(legs[THR_RIGHT].thigh, thigh[THR_RIGHT], 0, "RightUpLeg", "right_thigh"),
    PART(legs[THR_RIGHT].shin, shin[THR_RIGHT], 9, "RightLeg", "right_shin"),
    PART(legs[THR_RIGHT].foot, foot[THR_RIGHT], 10, "RightFoot", "right_foot"),
    PART(legs[THR_RIGHT].toe, toe[THR_RIGHT], 11, "RightToeBase", "right_toe"),
    PART(arms[THR_LEFT].shoulder, shoulder[THR_LEFT], 2, "LeftShoulder", "left_shoulder"),
    PART(arms[THR_LEFT].upper, upper_arm[THR_LEFT], 13, "LeftArm", "left_upper_arm"),
    PART(arms[THR_LEFT].lower, lower_arm[THR_LEFT], 14, "LeftForeArm", "left_lower_arm"),
    PART(arms[THR_LEFT].hand, hand[THR_LEFT], 15, "LeftHand", "left_hand"),
    PART(arms[THR_RIGHT].shoulder, shoulder[THR_RIGHT], 2, "RightShoulder", "right_shoulder"),
    PART(arms[THR_RIGHT].upper, upper_arm[THR_RIGHT], 17, "RightArm", "right_upper_arm"),
    PART(arms[THR_RIGHT].lower, lower_arm[THR_RIGHT], 18, "RightForeArm", "right_lower_arm"),
    PART(arms[THR_RIGHT].hand, hand[THR_RIGHT], 19, "RightHand", "right_hand"),
};

void thr_humanoid_list_parts(ThrHumanoid *humanoid, ThrHumanoidPart parts[THR_HUMANOID_PARTS])
{
    for (int i = 0; i < THR_HUMANOID_PARTS; i++)
        parts[i] = (ThrHumanoidPart){G_STRUCT_MEMBER_P(humanoid, table[i].in_humanoid),
                                     table[i].above, table[i].name};
}

const char *thr_humanoid_part_key(int part)
{
    return table[part].key;
}

const char *thr_bone_map_name(const ThrBoneMap *map, int part)
{
    return map ? G_STRUCT_MEMBER(const char *, map, table[part].in_map) : NULL;
}
