#include "sim/scene/characters.h"
#include "sim/scene/records.h"

static const ThrField clip_fields[] = {
    {"file", N_("File"), THR_FIELD_FILE, offsetof(ThrClipSource, file),
     THR_FIELD_REQUIRED | THR_FIELD_SHORTHAND,
     .help = N_("A glTF, FBX or BVH file, or a wildcard such as takes/*.bvh.")},
    {"name", N_("Take"), THR_FIELD_TEXT, offsetof(ThrClipSource, name),
     .help = N_("One take of the file; all of them when not given.")},
    {"state", N_("State"), THR_FIELD_TEXT, offsetof(ThrClipSource, state),
     .help = N_("What the take shows, such as idle or walk_left; told from its motion when not "
                "given.")},
    {"from", N_("Start"), THR_FIELD_NUMBER, offsetof(ThrClipSource, from), .unit = "s", .most = 1e5,
     .fallback = "0", .help = N_("Leaves out the take before this.")},
    {"to", N_("End"), THR_FIELD_NUMBER, offsetof(ThrClipSource, to), THR_FIELD_NAN_IF_ABSENT, "s",
     .most = 1e5, .help = N_("Leaves out the take after this.")},
    {"skip", N_("Skip"), THR_FIELD_BOOLEAN, offsetof(ThrClipSource, skip), .fallback = "false",
     .help = N_("Sets the take aside, though another entry names it.")},
};
static const ThrRecord clip_record = THR_RECORD(N_("Clip"), ThrClipSource, clip_fields);

#define BONE(key, label, member) \
    { \
        key, label, THR_FIELD_TEXT, offsetof(ThrBoneMap, member), \
            .help = N_("The name of that joint.") \
    }

static const ThrField bone_fields[] = {
    BONE("hips", N_("Hips"), hips),
    BONE("spine", N_("Spine"), spine),
    BONE("chest", N_("Chest"), chest),
    BONE("neck", N_("Neck"), neck),
    BONE("head", N_("Head"), head),
    BONE("left_thigh", N_("Left thigh"), thigh[0]),
    BONE("left_shin", N_("Left shin"), shin[0]),
    BONE("left_foot", N_("Left foot"), foot[0]),
    BONE("left_toe", N_("Left toe"), toe[0]),
    BONE("left_shoulder", N_("Left shoulder"), shoulder[0]),
    BONE("left_upper_arm", N_("Left upper arm"), upper_arm[0]),
    BONE("left_lower_arm", N_("Left lower arm"), lower_arm[0]),
    BONE("left_hand", N_("Left hand"), hand[0]),
    BONE("right_thigh", N_("Right thigh"), thigh[1]),
    BONE("right_shin", N_("Right shin"), shin[1]),
    BONE("right_foot", N_("Right foot"), foot[1]),
    BONE("right_toe", N_("Right toe"), toe[1]),
    BONE("right_shoulder", N_("Right shoulder"), shoulder[1]),
    BONE("right_upper_arm", N_("Right upper arm"), upper_arm[1]),
    BONE("right_lower_arm", N_("Right lower arm"), lower_arm[1]),
    BONE("right_hand", N_("Right hand"), hand[1]),
};
static const ThrRecord bone_record = THR_RECORD(N_("Bones"), ThrBoneMap, bone_fields);

static const ThrField character_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrSceneCharacter, name), THR_FIELD_UNIQUE,
     .help = N_("The name by which groups cast it.")},
    {"model", N_("Model"), THR_FIELD_FILE, offsetof(ThrSceneCharacter, model),
     .help = N_("A skinned glTF or FBX model; the mannequin when not given.")},
    {"height", N_("Height"), THR_FIELD_NUMBER, offsetof(ThrSceneCharacter, height), .unit = "m",
     .least = 0.02, .most = 50, .help = N_("Scales the model to this height.")},
    {"height_spread", N_("Height spread"), THR_FIELD_NUMBER,
     offsetof(ThrSceneCharacter, height_spread), THR_FIELD_NAN_IF_ABSENT, "m", .most = 5,
     .help = N_("How much its agents differ in height, as a standard deviation. When not given, "
                "the mannequin varies as adults do and other models do not vary.")},
    {"clips", N_("Clips"), THR_FIELD_LIST, offsetof(ThrSceneCharacter, clips),
     .record = &clip_record,
     .help = N_("The takes that it moves with: file names, or objects that say more. When not "
                "given, the model's own, else the built-in ones.")},
    {"hide", N_("Hide meshes"), THR_FIELD_NAMES, offsetof(ThrSceneCharacter, hide),
     .help = N_("Meshes of the model to leave out, such as spare props.")},
    {"bones", N_("Bones"), THR_FIELD_RECORD, offsetof(ThrSceneCharacter, bones),
     .record = &bone_record, .help = N_("Corrects the joints that were found in the rig.")},
};
const ThrRecord thr_character_record =
    THR_RECORD(N_("Character"), ThrSceneCharacter, character_fields);

static const ThrField state_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrSceneState, name), THR_FIELD_UNIQUE,
     .help = N_("The name by which clips and marks know it.")},
    {"in", N_("Within"), THR_FIELD_TEXT, offsetof(ThrSceneState, parent), .refers = "states",
     .help = N_("The state whose edges it inherits; action when not given.")},
    {"to", N_("Leads to"), THR_FIELD_NAMES, offsetof(ThrSceneState, to), .refers = "states",
     .help = N_("Further states that may follow it.")},
    {"speed", N_("Speed"), THR_FIELD_NUMBER, offsetof(ThrSceneState, speed), .unit = "m/s",
     .most = 15, .fallback = "0",
     .help = N_("How fast agents go on a mark with this action. At 0 they stop on it.")},
    {"duration", N_("Duration"), THR_FIELD_NUMBER, offsetof(ThrSceneState, duration), .unit = "s",
     .least = 0.1, .most = 1e5, .fallback = "4", .help = N_("For how long they stop.")},
};
const ThrRecord thr_state_record = THR_RECORD(N_("State"), ThrSceneState, state_fields);
