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
};
static const ThrRecord clip_record = THR_RECORD(N_("Clip"), ThrClipSource, clip_fields);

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
};
const ThrRecord thr_character_record =
    THR_RECORD(N_("Character"), ThrSceneCharacter, character_fields);
