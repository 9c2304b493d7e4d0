/* Reading the names that riggers and animators give to joints and takes. */
#pragma once

#include <glib.h>

typedef enum {
    THR_BODY_NONE,
    THR_BODY_HELPER, /* a control, a target, a twist bone or the mere end of a chain */
    THR_BODY_HIPS,
    THR_BODY_NECK,
    THR_BODY_HEAD,
    THR_BODY_THIGH,
    THR_BODY_SHIN,
    THR_BODY_FOOT,
    THR_BODY_TOE,
    THR_BODY_SHOULDER,
    THR_BODY_UPPER_ARM,
    THR_BODY_LOWER_ARM,
    THR_BODY_HAND,
} ThrBodyPart;

typedef struct {
    ThrBodyPart part;
    int side;      /* THR_LEFT, THR_RIGHT or -1 */
    int ambiguity; /* of two joints that are named for one part, the one with less is meant */
} ThrJointName;

ThrJointName thr_joint_name_read(const char *name);

/* The name without its namespace: what follows the last ':' or '|'. */
const char *thr_name_bare(const char *name);

/* The words of a bare name in lower case, without digits: "DEF-upperArm.L2" has def, upper, arm
 * and l. */
GStrv thr_name_words(const char *name);

/* Whether `word` is among the words of `list`, which has a space between each two. */
gboolean thr_word_is_in(const char *word, const char *list);
