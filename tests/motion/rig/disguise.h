/* The mannequin and its clips, saved as other programs would save a character. Since the truth is
 * known, what is read back can be held against it. */
#pragma once

#include "motion/cast/character.h"

typedef enum {
    NAMES_HUMANIK,
    NAMES_MIXAMO,
    NAMES_UNREAL,
    NAMES_RIGIFY,
    NAMES_CREATOR,
    NAMES_BIPED, /* with spaces */
    NAMES_NUMBERS,
} TestNames;

typedef struct {
    TestNames names;
    float units_a_metre; /* 0 is 1 */
    gboolean z_up;
    gboolean faces_aside;
    gboolean odd_axes;   /* each joint has axes of its own, so a BVH's zero pose is a tangle */
    gboolean in_place;   /* the takes do not travel */
    gboolean loose_feet; /* glTF: the feet do not hang from the shins */
    /* BVH */
    float seconds;    /* of the loop, played on; 0 is one turn of it */
    float frame_rate; /* 0 is 60 */
    float noise;      /* radians */
    gboolean opens_with_rest_pose;
    guint glitch_frame; /* at which an arm flips, unless 0 */
} TestDisguise;

/* The mannequin, and its loop of a state that is nearest to a speed. Neither is to be freed. */
const ThrCharacter *test_mannequin(void);
const ThrClip *test_mannequin_loop(const char *state, float speed);

char *test_joint_name(TestNames names, int joint);

/* These return the path of a new scratch file. The glTF's nodes are posed in mid-stride, a
 * triangle hangs from its left hand as a prop, and its texture is "skin tone.png". */
char *test_write_bvh(const char *name, const TestDisguise *disguise, const ThrClip *loop);
char *test_write_gltf(const char *name, const TestDisguise *disguise, const ThrClip *loop);

/* A character of a model and one entry of clips, either of which may be NULL. */
ThrCharacter *test_character(const char *model, float height, const ThrClipSource *clips,
                             ThrReport *report, GError **error);

/* The first clip whose name starts so. Ends the case if there is none. */
const ThrClip *test_find_clip(const ThrCharacter *character, const char *name);

/* The farthest that a knee, ankle, elbow or wrist ever is from where the mannequin has it in
 * `truth`, in metres, once the two loops are in step. */
float test_loop_error(const ThrCharacter *character, const ThrClip *loop, const ThrClip *truth);
