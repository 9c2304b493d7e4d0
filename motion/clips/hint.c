#include "motion/clips/hint.h"

#include "motion/rig/names.h"

#include <string.h>

static const char plain_words[] = "loop cycle fwd forward forwards rm root motion in place inplace "
                                  "take anim animation action clip layer base mixamo com armature "
                                  "normal neutral default left right turn still breathing "
                                  "fast slow brisk casual formal relaxed stand standing";

/* The first that a name has counts: "Crouch_Walk" is a squat, and "Walk_Stop" an end. */
static const struct {
    ThrMove move;
    const char *words;
} hints[] = {
    {THR_MOVE_CRAWL, "crawl crawling prone"},
    {THR_MOVE_SQUAT, "crouch crouching crouched squat squatting duck sneak sneaking"},
    {THR_MOVE_STRIDE_OVER, "over hurdle"},
    {THR_MOVE_START, "start"},
    {THR_MOVE_END, "stop end"},
    {THR_MOVE_RUN, "run running jog jogging sprint sprinting gallop"},
    {THR_MOVE_WALK, "walk walking stroll march trot"},
    {THR_MOVE_IDLE, "idle idling"},
};

static const char *const states[THR_MOVE_KINDS][3] = {
    [THR_MOVE_IDLE] = {"idle"},
    [THR_MOVE_WALK] = {"walk_forward", "walk_left", "walk_right"},
    [THR_MOVE_RUN] = {"run_forward", "run_left", "run_right"},
    [THR_MOVE_START] = {"start"},
    [THR_MOVE_END] = {"end"},
    [THR_MOVE_CRAWL] = {"crawl"},
    [THR_MOVE_SQUAT] = {"squat"},
    [THR_MOVE_STRIDE_OVER] = {"stride_over"},
};

ThrHint thr_hint_read(const char *name)
{
    g_auto(GStrv) words = thr_name_words(name);
    ThrHint hint = {THR_MOVE_UNKNOWN, 0};
    guint first = G_N_ELEMENTS(hints);
    for (GStrv word = words; *word; word++) {
        guint found = 0;
        while (found < G_N_ELEMENTS(hints) && !thr_word_is_in(*word, hints[found].words))
            found++;
        first = MIN(first, found);
        hint.other_words += found == G_N_ELEMENTS(hints) && strlen(*word) > 1 &&
                            !thr_word_is_in(*word, plain_words);
    }
    if (first < G_N_ELEMENTS(hints))
        hint.move = hints[first].move;
    return hint;
}

ThrMove thr_move_of_state(const char *state)
{
    for (int move = THR_MOVE_IDLE; move < THR_MOVE_KINDS; move++) {
        for (int i = 0; i < 3; i++) {
            if (g_strcmp0(states[move][i], state) == 0)
                return move;
        }
    }
    return THR_MOVE_UNKNOWN;
}

const char *thr_move_state(ThrMove move, float turn)
{
    const char *turning = states[move][turn > 0 ? 1 : 2];
    return turn != 0 && turning ? turning : states[move][0];
}
