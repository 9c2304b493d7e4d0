#include "sim/scene/characters.h"
#include "sim/scene/records.h"

static const ThrField clip_fields[] = {
    {THR_KEY("file", N_("File"), FILE, ThrClipSource, file),
     .flags = THR_FIELD_REQUIRED | THR_FIELD_SHORTHAND,
     .help = N_("A glTF, FBX or BVH file, or a wildcard such as takes/*.bvh.")},
    {THR_KEY("name", N_("Take"), TEXT, ThrClipSource, name),
     .help = N_("One take of the file; all of them when not given.")},
    {THR_KEY("state", N_("State"), TEXT, ThrClipSource, state),
     .help = N_("What the take shows, such as idle or walk_left; told from its motion when not "
                "given.")},
    {THR_KEY("layer", N_("Plays as"), CHOICE, ThrClipSource, layer), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "body", "gesture", "seated"),
     .choice_labels =
         THR_CHOICES(N_("Automatic"), N_("Whole body"), N_("Gesture"), N_("Seated loop")),
     .help = N_("Of an action: whether it moves the whole body, the upper body alone, or the "
                "whole of one who sits.")},
    {THR_KEY("from", N_("Start"), NUMBER, ThrClipSource, from), .unit = "s", .max = 1e5,
     .fallback = "0", .help = N_("Leaves out the take before this.")},
    {THR_KEY("to", N_("End"), NUMBER, ThrClipSource, to), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "s", .max = 1e5, .help = N_("Leaves out the take after this.")},
    {THR_KEY("skip", N_("Skip"), BOOLEAN, ThrClipSource, skip), .fallback = "false",
     .help = N_("Sets the take aside, though another entry names it.")},
};
static const ThrRecord clip_record = THR_RECORD(N_("Clip"), ThrClipSource, clip_fields);

#define BONE(key, label, member) \
    { \
        THR_KEY(key, label, TEXT, ThrBoneMap, member), .help = N_("The name of that joint.") \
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
    {THR_KEY("name", N_("Name"), TEXT, ThrSceneCharacter, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which groups cast it.")},
    {THR_KEY("model", N_("Model"), FILE, ThrSceneCharacter, model),
     .help = N_("A skinned glTF or FBX model, or a folder or wildcard of them, of which each agent "
                "gets one. The mannequin when not given.")},
    {THR_KEY("kind", N_("Kind"), CHOICE, ThrSceneCharacter, kind), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "humanoid", "creature"),
     .choice_labels = THR_CHOICES(N_("Automatic"), N_("Humanoid"), N_("Creature")),
     .help = N_("Overrides what the rig is taken for. A creature moves only with its own takes.")},
    {THR_KEY("height", N_("Height"), NUMBER, ThrSceneCharacter, height), .unit = "m", .min = 0.02,
     .max = 50, .help = N_("Scales the model to this height.")},
    {THR_KEY("height_spread", N_("Height spread"), NUMBER, ThrSceneCharacter, height_spread),
     .flags = THR_FIELD_NAN_IF_ABSENT, .unit = "m", .max = 5,
     .help = N_("How much its agents differ in height, as a standard deviation. When not given, "
                "the mannequin varies as adults do and other models do not vary.")},
    {THR_KEY("clips", N_("Clips"), LIST, ThrSceneCharacter, clips), .record = &clip_record,
     .help = N_("The takes that it moves with: file names, or objects that say more. When not "
                "given, the model's own, else the built-in ones.")},
    {THR_KEY("borrow", N_("Borrow clips"), CHOICE, ThrSceneCharacter, borrow),
     .fallback = "\"auto\"", .choices = THR_CHOICES("auto", "never"),
     .choice_labels = THR_CHOICES(N_("Where needed"), N_("Never")),
     .help = N_("Whether built-in clips may stand in for those that it lacks.")},
    {THR_KEY("hide", N_("Hide meshes"), NAMES, ThrSceneCharacter, hide),
     .help = N_("Meshes of the model to leave out, such as spare props.")},
    {THR_KEY("parts", N_("Optional parts"), LIST, ThrSceneCharacter, parts),
     .record = &thr_part_record, .help = N_("Meshes of the model that only some agents wear.")},
    {THR_KEY("vary", N_("Colour variation"), LIST, ThrSceneCharacter, vary),
     .record = &thr_variation_record,
     .help = N_("How the colours of its materials differ from agent to agent.")},
    {THR_KEY("bones", N_("Bones"), RECORD, ThrSceneCharacter, bones), .record = &bone_record,
     .help = N_("Corrects the joints that were found in the rig.")},
};
const ThrRecord thr_character_record =
    THR_RECORD(N_("Character"), ThrSceneCharacter, character_fields);

static const ThrField state_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrSceneState, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which clips and marks know it.")},
    {THR_KEY("in", N_("Within"), TEXT, ThrSceneState, parent), .refers = "states",
     .help = N_("The state whose edges it inherits; action when not given.")},
    {THR_KEY("to", N_("Leads to"), NAMES, ThrSceneState, to), .refers = "states",
     .help = N_("Further states that may follow it.")},
    {THR_KEY("speed", N_("Speed"), NUMBER, ThrSceneState, speed), .unit = "m/s", .max = 15,
     .fallback = "0",
     .help = N_("How fast agents go on a mark with this action. At 0 they stop on it.")},
    {THR_KEY("duration", N_("Duration"), NUMBER, ThrSceneState, duration), .unit = "s", .min = 0.1,
     .max = 1e5, .fallback = "4", .help = N_("For how long they stop.")},
};
const ThrRecord thr_state_record = THR_RECORD(N_("State"), ThrSceneState, state_fields);
