/* Reading the names that riggers and animators give to joints and takes. */
#pragma once

#include <glib.h>

typedef enum {
    THR_PART_NONE,
    THR_PART_HELPER, /* a control, a target, a twist bone or the mere end of a chain */
    THR_PART_HIPS,
    THR_PART_NECK,
    THR_PART_HEAD,
    THR_PART_THIGH,
    THR_PART_SHIN,
    THR_PART_FOOT,
    THR_PART_TOE,
    THR_PART_SHOULDER,
    THR_PART_UPPER_ARM,
    THR_PART_LOWER_ARM,
    THR_PART_HAND,
} ThrPart;

typedef struct {
    ThrPart part;
    int side;  /* THR_LEFT, THR_RIGHT or -1 */
    int doubt; /* of two joints that are named for one part, the one with less is meant */
} ThrJointName;

ThrJointName thr_joint_name_read(const char *name);

/* The name without its namespace: what follows the last ':' or '|'. */
const char *thr_name_bare(const char *name);

/* The words of a bare name in lower case, without digits: "DEF-upperArm.L2" has def, upper, arm
 * and l. */
GStrv thr_name_words(const char *name);

/* Whether `word` is among the words of `list`, which has a space between each two. */
gboolean thr_word_is_in(const char *word, const char *list);
