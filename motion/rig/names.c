#include "motion/rig/names.h"

#include "motion/rig/skeleton.h"

#include <string.h>

static const char helpers[] = "ik fk pole target ctrl control ctl twist roll end nub leaf tip site "
                              "top mch org vis tweak share effector socket slot helper parent";

/* Longer spellings come before those that they end with. An ambiguous one means another part in
 * some rigs: a sided "hip" is the thigh only where nothing is called a thigh. */
static const struct {
    const char *spellings;
    ThrBodyPart part;
    int ambiguity;
} parts[] = {
    {"upleg upperleg legupper uprleg thigh thighbend femur", THR_BODY_THIGH, 0},
    {"lowerleg leglower lowleg loleg downleg shin calf tibia", THR_BODY_SHIN, 0},
    {"forearm forearmbend lowerarm armlower lowarm loarm radius", THR_BODY_LOWER_ARM, 0},
    {"upperarm armupper uparm shldr shldrbend humerus", THR_BODY_UPPER_ARM, 0},
    {"toebase toe toes ball", THR_BODY_TOE, 0},
    {"clavicle collar", THR_BODY_SHOULDER, 0},
    {"ankle", THR_BODY_FOOT, 0},
    {"wrist", THR_BODY_HAND, 0},
    {"hips pelvis", THR_BODY_HIPS, 0},
    {"neck", THR_BODY_NECK, 0},
    {"head", THR_BODY_HEAD, 0},
    {"foot", THR_BODY_FOOT, 1},
    {"hand", THR_BODY_HAND, 1},
    {"knee", THR_BODY_SHIN, 1},
    {"elbow", THR_BODY_LOWER_ARM, 1},
    {"arm", THR_BODY_UPPER_ARM, 1},
    {"shoulder", THR_BODY_SHOULDER, 1},
    {"palm", THR_BODY_HAND, 2},
    {"leg", THR_BODY_SHIN, 2},
    {"hip", THR_BODY_THIGH, 2},
};

const char *thr_name_bare(const char *name)
{
    const char *bare = name + strlen(name);
    while (bare > name && bare[-1] != ':' && bare[-1] != '|')
        bare--;
    return bare;
}

static gboolean is_letter(char character)
{
    return g_ascii_isalpha(character) || (guchar)character >= 0x80;
}

GStrv thr_name_words(const char *name)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (const char *at = thr_name_bare(name); *at;) {
        const char *start = at++;
        if (!is_letter(*start))
            continue;
        /* A capital begins a word after a small letter, or before one: "kneeIK", "LHip". */
        while (is_letter(*at) &&
               !(g_ascii_isupper(*at) && (g_ascii_islower(at[-1]) || g_ascii_islower(at[1]))))
            at++;
        g_autofree char *word = g_ascii_strdown(start, at - start);
        g_strv_builder_add(words, word);
    }
    return g_strv_builder_end(words);
}

gboolean thr_word_is_in(const char *word, const char *list)
{
    gsize length = strlen(word);
    for (const char *at = list; length && (at = strstr(at, word)); at++) {
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return TRUE;
    }
    return FALSE;
}

static gboolean find_part(const char *spelling, ThrJointName *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (thr_word_is_in(spelling, parts[i].spellings)) {
            name->part = parts[i].part;
            name->ambiguity = parts[i].ambiguity;
            return TRUE;
        }
    }
    return FALSE;
}

/* Takes the side off a word such as "l", "left", "lefthand" or "lfemur", and returns the rest. */
static const char *strip_side(const char *word, int *side)
{
    static const char *const sides[] = {[THR_LEFT] = "left", [THR_RIGHT] = "right"};
    ThrJointName unused;
    for (int i = 0; i < 2; i++) {
        gboolean is_spelled = g_str_has_prefix(word, sides[i]);
        if (is_spelled || (word[0] == sides[i][0] && (!word[1] || find_part(word + 1, &unused)))) {
            *side = i;
            return word + (is_spelled ? strlen(sides[i]) : 1);
        }
    }
    return word;
}

ThrJointName thr_joint_name_read(const char *name)
{
    ThrJointName read = {.side = -1};
    g_auto(GStrv) words = thr_name_words(name);
    g_autoptr(GString) joined = g_string_new(NULL);
    g_autofree gsize *starts = g_new(gsize, g_strv_length(words) + 1);
    guint count = 0;
    for (GStrv word = words; *word; word++) {
        if (thr_word_is_in(*word, helpers))
            return (ThrJointName){THR_BODY_HELPER, -1, 0};
        if (thr_word_is_in(*word, "thumb index middle ring pinky finger"))
            return (ThrJointName){THR_BODY_NONE, -1, 0};
        if (thr_word_is_in(*word, "j jnt joint bone bn bind def skin m"))
            continue;
        starts[count++] = joined->len;
        g_string_append(joined, strip_side(*word, &read.side));
    }
    /* Prefixes are the rigger's own, so the part is the longest ending that is known. */
    for (guint i = 0; i < count && !find_part(joined->str + starts[i], &read); i++)
        continue;
    if (read.part == THR_BODY_THIGH && read.side < 0)
        read.part = THR_BODY_HIPS;
    return read;
}
