#include "motion/clips/hint.h"

#include "motion/rig/names.h"

#include <math.h>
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
    {THR_MOVE_RUN, "run running jog jogging sprint sprinting canter gallop galloping"},
    {THR_MOVE_WALK,
     "walk walking stroll march marching amble trot trotting limp limping shamble shambling"},
    {THR_MOVE_IDLE, "idle idling"},
};

static const char aside_words[] = "strafe strafing side sideways sidestep left right back backward "
                                  "backwards bwd";

#define BACKWARD_FROM (0.74 * G_PI) /* radians from straight ahead, so that a diagonal counts */

/* The ways in which a move can go. */
enum {
    AHEAD,
    TURN_LEFT,
    TURN_RIGHT,
    STRAFE_LEFT,
    STRAFE_RIGHT,
    BACKWARD,
    COURSES
};

static const char *const states[THR_MOVE_KINDS][COURSES] = {
    [THR_MOVE_IDLE] = {"idle"},
    [THR_MOVE_WALK] = {"walk_forward", "walk_left", "walk_right", "walk_strafe_left",
                       "walk_strafe_right", "walk_backward"},
    [THR_MOVE_RUN] = {"run_forward", "run_left", "run_right", "run_strafe_left", "run_strafe_right",
                      "run_backward"},
    [THR_MOVE_START] = {"start"},
    [THR_MOVE_END] = {"end"},
    [THR_MOVE_CRAWL] = {"crawl"},
    [THR_MOVE_SQUAT] = {"squat"},
    [THR_MOVE_STRIDE_OVER] = {"stride_over"},
};

ThrHint thr_hint_read(const char *name)
{
    g_auto(GStrv) words = thr_name_words(name);
    ThrHint hint = {.move = THR_MOVE_UNKNOWN};
    guint first = G_N_ELEMENTS(hints);
    for (GStrv word = words; *word; word++) {
        guint found = 0;
        while (found < G_N_ELEMENTS(hints) && !thr_word_is_in(*word, hints[found].words))
            found++;
        first = MIN(first, found);
        hint.goes_aside |= thr_word_is_in(*word, aside_words);
        hint.other_words += found == G_N_ELEMENTS(hints) && strlen(*word) > 1 &&
                            !thr_word_is_in(*word, plain_words);
    }
    if (first < G_N_ELEMENTS(hints))
        hint.move = hints[first].move;
    return hint;
}

static ThrMove find_state(const char *state, int *course)
{
    for (int move = THR_MOVE_IDLE; state && move < THR_MOVE_KINDS; move++) {
        for (*course = AHEAD; *course < COURSES; ++*course) {
            if (g_strcmp0(states[move][*course], state) == 0)
                return move;
        }
    }
    *course = AHEAD;
    return THR_MOVE_UNKNOWN;
}

ThrMove thr_move_of_state(const char *state)
{
    int course;
    return find_state(state, &course);
}

const char *thr_move_state(ThrMove move, float turn)
{
    const char *turning = states[move][turn > 0 ? TURN_LEFT : TURN_RIGHT];
    return turn != 0 && turning ? turning : states[move][AHEAD];
}

const char *thr_move_state_aside(ThrMove move, float direction)
{
    if (fabsf(direction) > BACKWARD_FROM)
        return states[move][BACKWARD];
    return states[move][direction > 0 ? STRAFE_LEFT : STRAFE_RIGHT];
}

gboolean thr_state_goes_aside(const char *state)
{
    int course;
    find_state(state, &course);
    return course >= STRAFE_LEFT;
}

const char *thr_state_mirrored(const char *state)
{
    static const int mirrored[COURSES] = {AHEAD,        TURN_RIGHT,  TURN_LEFT,
                                          STRAFE_RIGHT, STRAFE_LEFT, BACKWARD};
    int course;
    ThrMove move = find_state(state, &course);
    return move == THR_MOVE_UNKNOWN ? state : states[move][mirrored[course]];
}
