/* Which clips the mannequin has. */
#include "base/parallel.h"
#include "motion/mannequin/acting/act.h"
#include "motion/mannequin/mannequin.h"
#include "motion/mannequin/moves/idle.h"
#include "motion/mannequin/moves/march.h"
#include "motion/mannequin/moves/obstacles.h"
#include "motion/mannequin/moves/steps.h"

typedef struct {
    float speed;  /* metres a second */
    float radius; /* of the turn, made to both sides; 0 goes straight */
} Course;

/* clang-format off */
static const Course walks[] = {
    {0.2f}, {0.4f}, {0.6f}, {0.85f}, {1.1f}, {1.35f}, {1.6f}, {1.9f},
    {0.3f, 0.3f}, {0.6f, 0.5f}, {0.6f, 1.4f}, {1, 0.8f}, {1, 2}, {1.35f, 1.4f}, {1.35f, 3.5f},
    {1.7f, 2.5f},
};

static const Course runs[] = {
    {2.2f}, {2.8f}, {3.4f}, {4}, {5},
    {2.4f, 2}, {2.8f, 5}, {4, 6},
};
/* clang-format on */

/* The speeds that most people walk at come in more than one style. */
static const float styled_speeds[] = {0.85f, 1.1f, 1.35f, 1.6f};

typedef struct {
    GPtrArray *clips;
    const ThrSkeleton *skeleton;
} Maker;

/* It is named by its state, its speed in cm/s, and `detail` if there is any. */
static void add_loop(const Maker *maker, const char *state, const char *detail, ThrGaitStep step)
{
    g_autofree char *name = g_strdup_printf(
        "%s_%.0f%s%s", state, 100 * glms_vec2_norm(step.velocity), *detail ? "_" : "", detail);
    g_ptr_array_add(maker->clips, thr_steps_loop(maker->skeleton, name, state, step));
}

static void add_both_ways(const Maker *maker, const char *kind, const char *detail,
                          ThrGaitStep left)
{
    g_autofree char *left_state = g_strconcat(kind, "_left", NULL);
    g_autofree char *right_state = g_strconcat(kind, "_right", NULL);
    ThrGaitStep right = {left.gait, {{-left.velocity.x, left.velocity.y}}, -left.turn};
    add_loop(maker, left_state, detail, left);
    add_loop(maker, right_state, detail, right);
}

static void add_course(const Maker *maker, const char *kind, ThrGaitSpec gait, float radius)
{
    ThrGaitStep step = thr_gait_step_ahead(gait);
    if (radius == 0) {
        g_autofree char *state = g_strconcat(kind, "_forward", NULL);
        add_loop(maker, state, "", step);
        return;
    }
    g_autofree char *detail = g_strdup_printf("r%.0f", 100 * radius);
    step.turn = glm_deg(gait.speed / radius);
    /* Steps shorten in a turn, so that the outer one is no longer than a straight one. */
    step.gait.cycle /= 1 + 0.06f / radius;
    add_both_ways(maker, kind, detail, step);
}

static void add_styles(const Maker *maker, float speed)
{
    ThrGaitSpec easy = thr_gait_walk(speed), brisk = easy;
    easy.arms.swing_range *= 0.55f;
    easy.arms.elbow_range *= 0.5f;
    easy.arms.elbow -= 5;
    easy.arms.swing += 3;
    easy.posture.lean += 3;
    easy.posture.sway *= 1.3f;
    easy.stance.toe_out += 5;
    easy.stance.width += 0.012f;
    add_loop(maker, "walk_forward", "easy", thr_gait_step_ahead(easy));

    brisk.cycle *= 0.97f;
    brisk.arms.swing_range *= 1.25f;
    brisk.arms.elbow += 12;
    brisk.arms.swing -= 3;
    brisk.posture.lean -= 2;
    brisk.posture.counter *= 1.3f;
    brisk.stance.toe_out -= 3;
    add_loop(maker, "walk_forward", "brisk", thr_gait_step_ahead(brisk));
}

/* What people do where there is no room to walk. */
static void add_shuffles(const Maker *maker)
{
    ThrGaitSpec small = thr_gait_walk(0.25f);
    small.cycle = 1.15f;
    small.stance.share = 0.66f;
    small.stance.strike = 0;
    small.stance.ahead = -0.03f;
    small.stance.width = 0.105f;
    small.posture.sway = 0.025f;
    add_both_ways(maker, "walk", "spot", (ThrGaitStep){small, .turn = 55});

    ThrGaitSpec wide = small;
    wide.cycle = 1;
    wide.arms.spread += 3;
    wide.stance.width = 0.14f;
    add_both_ways(maker, "walk", "side", (ThrGaitStep){wide, {{0.27f, 0}}});
    wide.stance.width = 0.125f;
    add_both_ways(maker, "walk", "slant", (ThrGaitStep){wide, {{0.21f, 0.34f}}});

    /* Backwards, the toes land first and the heel leaves last. */
    ThrGaitSpec back = small;
    back.stance.strike = -14;
    back.stance.flat = 0.3f;
    back.stance.push = -5;
    back.swing = (ThrSwing){{0.11f, 0.135f}, {0, 0}, {4, 18}};
    back.posture.lean = 3;
    add_loop(maker, "walk_forward", "back", (ThrGaitStep){back, {{0, -0.35f}}});
}

/* Each comes twice: with one step more before it, the other foot leads. */
static void add_with_each_foot(const Maker *maker, const char *state, const char *detail,
                               const ThrGaitStep *steps, guint count)
{
    for (guint skipped = 0; skipped < 2; skipped++) {
        g_autofree char *name = g_strdup_printf("%s_%s_%u", state, detail, skipped + 1);
        g_ptr_array_add(maker->clips, thr_steps_clip(maker->skeleton, name, state, steps + skipped,
                                                     count - skipped));
    }
}

static ThrGaitStep walking(float speed, float cycle)
{
    ThrGaitStep step = thr_gait_step_ahead(thr_gait_walk(speed));
    step.gait.cycle = cycle;
    return step;
}

static void add_starts_and_stops(const Maker *maker)
{
    ThrGaitStep stand = walking(0, 1.1f), slow = walking(0.7f, 1.1f),
                nearly = walking(1.15f, 1.06f);
    ThrGaitStep walk = thr_gait_step_ahead(thr_gait_walk(1.35f)),
                run = thr_gait_step_ahead(thr_gait_run(2.8f));
    ThrGaitStep hurry = walking(1.1f, 0.84f), jog = thr_gait_step_ahead(thr_gait_run(2.1f));
    ThrGaitStep poised = walking(0, 0.9f);
    ThrGaitStep start[] = {stand, stand, stand, slow, nearly, walk};
    ThrGaitStep stop[] = {walk, walk, nearly, slow, stand, stand};
    ThrGaitStep dash[] = {poised, poised, poised, hurry, jog, run, run};
    ThrGaitStep pull_up[] = {run, run, jog, hurry, walking(0.6f, 0.9f), stand, stand};
    add_with_each_foot(maker, "start", "walk", start, G_N_ELEMENTS(start));
    add_with_each_foot(maker, "end", "walk", stop, G_N_ELEMENTS(stop));
    add_with_each_foot(maker, "start", "run", dash, G_N_ELEMENTS(dash));
    add_with_each_foot(maker, "end", "run", pull_up, G_N_ELEMENTS(pull_up));
}

typedef struct {
    const ThrSkeleton *skeleton;
    GPtrArray *acts;
    gpointer *clips; /* one for each */
} Acting;

static void play_act(guint index, gpointer data)
{
    const Acting *job = data;
    job->clips[index] = thr_act_clip(job->acts->pdata[index], job->skeleton);
}

static void add_acts(const Maker *maker)
{
    static const ThrAct *const lists[] = {thr_seated_acts,    thr_conversation_acts, thr_phone_acts,
                                          thr_spectator_acts, thr_signal_acts,       thr_dance_acts,
                                          thr_fall_acts};
    g_autoptr(GPtrArray) acts = g_ptr_array_new();
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (const ThrAct *act = lists[i]; act->name; act++)
            g_ptr_array_add(acts, (gpointer)act);
    }
    guint first = maker->clips->len;
    g_ptr_array_set_size(maker->clips, (int)(first + acts->len));
    thr_parallel_for(acts->len, play_act,
                     &(Acting){maker->skeleton, acts, maker->clips->pdata + first});
}

static gpointer make_clips(G_GNUC_UNUSED gpointer data)
{
    g_auto(ThrSkeleton) own = thr_mannequin_skeleton();
    const ThrSkeleton *skeleton = &own;
    Maker maker = {thr_clips_new(), skeleton};
    thr_mannequin_add_idles(maker.clips, skeleton);
    for (guint i = 0; i < G_N_ELEMENTS(walks); i++)
        add_course(&maker, "walk", thr_gait_walk(walks[i].speed), walks[i].radius);
    for (guint i = 0; i < G_N_ELEMENTS(runs); i++)
        add_course(&maker, "run", thr_gait_run(runs[i].speed), runs[i].radius);
    for (guint i = 0; i < G_N_ELEMENTS(styled_speeds); i++)
        add_styles(&maker, styled_speeds[i]);
    add_shuffles(&maker);
    add_starts_and_stops(&maker);
    thr_mannequin_add_obstacle_clips(maker.clips, skeleton);
    thr_mannequin_add_marches(maker.clips, skeleton);
    add_acts(&maker);
    return maker.clips;
}

/* Every character that borrows asks for them, so they are made once and copied. */
GPtrArray *thr_mannequin_clips(const ThrSkeleton *skeleton)
{
    static GOnce once = G_ONCE_INIT;
    g_assert(skeleton->joint_count == THR_MANNEQUIN_JOINTS);
    const GPtrArray *made = g_once(&once, make_clips, NULL);
    GPtrArray *clips = thr_clips_new();
    for (guint i = 0; i < made->len; i++)
        g_ptr_array_add(clips, thr_clip_copy(made->pdata[i]));
    return clips;
}
