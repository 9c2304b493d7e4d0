#include "motion/cast/casting.h"

#include "base/error.h"
#include "base/parallel.h"
#include "motion/clips/hint.h"
#include "motion/clips/retarget.h"
#include "motion/mannequin/joints.h"
#include "motion/mannequin/mannequin.h"
#include "motion/rig/rotation.h"

#include <string.h>

#define GLIDING_SPEED 1.3f /* m/s */
/* A stride can be made so many times faster or slower before it looks wrong. */
#define MAX_SPEED_RATIO 1.6f

/* By thr_style_distance() from the built-in walk. Chosen by eye. */
#define STYLED_FROM 0.1f /* the style is carried over to walking and standing */
#define HELD_FROM 0.2f   /* and to running too, as with a rifle or a zombie's reach */
#define RUNS_FROM 2.05f  /* m/s, of a built-in clip */
#define STAND_SECONDS 5  /* of the loop that is made for one who has no idle */
#define STAND_RATE 6     /* frames a second */

/* The character's own clips that suit one style. */
typedef struct {
    const GPtrArray *clips;
    guint count;
    guint style;
} OwnClips;

static const ThrClip *own_clip(const OwnClips *own, guint index)
{
    const ThrClip *clip = own->clips->pdata[index];
    return own->style == 0 || clip->style == 0 || clip->style == own->style ? clip : NULL;
}

/* A state that lasts needs a loop. Starts, ends and turns are over by themselves. */
static gboolean has_state(const OwnClips *own, const char *state)
{
    ThrMove move = thr_move_of_state(state);
    gboolean lasts = move != THR_MOVE_UNKNOWN && move != THR_MOVE_START && move != THR_MOVE_END &&
                     move != THR_MOVE_STRIDE_OVER && g_strcmp0(state, thr_move_state(move, 0)) == 0;
    for (guint i = 0; i < own->count; i++) {
        const ThrClip *clip = own_clip(own, i);
        if (clip && g_str_equal(clip->state, state) && (clip->loops || !lasts))
            return TRUE;
    }
    return FALSE;
}

/* An action's enter and leave clips fit only the loop that they were made with. */
static gboolean lacks_state(const OwnClips *own, const char *state)
{
    gboolean is_transition = g_str_has_suffix(state, "_enter") || g_str_has_suffix(state, "_leave");
    g_autofree char *action =
        g_strndup(state, strlen(state) - (is_transition ? strlen("_enter") : 0));
    return !has_state(own, action) && !has_state(own, state);
}

/* Whether no walk or run of the character's own comes near a loop in speed and direction, as with
 * a shuffle, a side-step, or a jog for one who can only sprint. */
static gboolean fills_gap(const OwnClips *own, const ThrClip *loop, float speed)
{
    ThrMove move = thr_move_of_state(loop->state);
    if (!loop->loops || (move != THR_MOVE_WALK && move != THR_MOVE_RUN))
        return FALSE;
    gboolean goes_ahead = fabsf(thr_clip_direction(loop)) < G_PI_4;
    for (guint i = 0; i < own->count; i++) {
        const ThrClip *clip = own_clip(own, i);
        if (!clip || !clip->loops || thr_move_of_state(clip->state) != move)
            continue;
        float ratio = thr_clip_speed(clip) / speed;
        float off = thr_wrap_angle(thr_clip_direction(clip) - thr_clip_direction(loop));
        gboolean goes_alike =
            thr_state_goes_aside(clip->state) ? fabsf(off) < G_PI_4 / 2 : goes_ahead;
        if (goes_alike && ratio < MAX_SPEED_RATIO && ratio > 1 / MAX_SPEED_RATIO)
            return FALSE;
    }
    return TRUE;
}

typedef struct {
    const ThrCasting *casting;
    const ThrSkeleton *from, *to;
    float speed_ratio;
    GPtrArray *built_in;  /* on the mannequin's skeleton */
    ThrClip **retargeted; /* for each of those that is wanted */
    gboolean *wanted;     /* likewise */
    guint own;            /* how many clips the character had */
    GPtrArray *states;    /* that it lacked */
    guint gaps;           /* clips that were added to a state that it had */
} Borrowing;

static gboolean is_wanted(const Borrowing *job, guint style, const ThrClip *clip)
{
    OwnClips own = {job->casting->character->clips, job->own, style};
    return lacks_state(&own, clip->state) ||
           fills_gap(&own, clip, job->speed_ratio * thr_clip_speed(clip));
}

static void retarget_clip(guint index, gpointer data)
{
    const Borrowing *job = data;
    if (job->wanted[index])
        job->retargeted[index] = thr_retarget(job->built_in->pdata[index], job->from, job->to, 0);
}

/* Actions have postures of their own. */
static gboolean takes_style(const ThrClip *clip)
{
    ThrMove move = thr_move_of_state(clip->state);
    return move != THR_MOVE_UNKNOWN && move != THR_MOVE_CRAWL && move != THR_MOVE_SQUAT;
}

static gboolean needs_its_arms(const ThrClip *clip)
{
    gboolean runs = FALSE;
    for (guint i = 1; i < clip->frame_count; i++)
        runs |=
            glms_vec2_distance(clip->frames[i].travel, clip->frames[i - 1].travel) * clip->rate >
            RUNS_FROM;
    return runs || thr_move_of_state(clip->state) == THR_MOVE_STRIDE_OVER;
}

static ThrClip *add_borrowed(Borrowing *job, guint index, guint style)
{
    ThrClip *clip = thr_clip_copy(job->retargeted[index]);
    clip->borrowed = TRUE;
    clip->style = style;
    OwnClips own = {job->casting->character->clips, job->own, style};
    if (!lacks_state(&own, clip->state))
        job->gaps++;
    else if (!g_ptr_array_find_with_equal_func(job->states, clip->state, g_str_equal, NULL))
        g_ptr_array_add(job->states, clip->state);
    g_ptr_array_add(job->casting->character->clips, clip);
    return clip;
}

/* The built-in walk whose speed is nearest to that of one of the character's own. */
static ThrClip *plain_walk(const Borrowing *job, const ThrClip *walk)
{
    const ThrClip *best = NULL;
    float min_error = INFINITY;
    for (guint i = 0; i < job->built_in->len; i++) {
        const ThrClip *clip = job->built_in->pdata[i];
        float error = fabsf(job->speed_ratio * thr_clip_speed(clip) - thr_clip_speed(walk));
        if (g_str_equal(clip->state, "walk_forward") && clip->frames[1].travel.y > 0 &&
            error < min_error) {
            min_error = error;
            best = clip;
        }
    }
    return thr_retarget(best, job->from, job->to, 0);
}

/* An actor drops out of character before the first step of a take and after the last. That fits an
 * idle of their own, but not one that is made from their walk. */
static void restyle_own_transitions(const OwnClips *own, const ThrStyle *style)
{
    if (has_state(own, "idle"))
        return;
    for (guint i = 0; i < own->count; i++) {
        ThrClip *clip = own->clips->pdata[i];
        ThrMove move = thr_move_of_state(clip->state);
        if (clip->style == own->style && (move == THR_MOVE_START || move == THR_MOVE_END))
            thr_style_apply(style, style, clip);
    }
}

static void borrow_in_style(Borrowing *job, const ThrStyle *style, guint number)
{
    g_autoptr(ThrClip) walk = plain_walk(job, style->walk);
    g_auto(ThrStyle) plain = thr_style_read(walk, job->to);
    float distance = thr_style_distance(style, &plain);
    if (distance > STYLED_FROM)
        restyle_own_transitions(&(OwnClips){job->casting->character->clips, job->own, number},
                                style);
    for (guint i = 0; i < job->built_in->len; i++) {
        const ThrClip *source = job->built_in->pdata[i];
        if (!takes_style(source) || !is_wanted(job, number, source))
            continue;
        ThrClip *clip = add_borrowed(job, i, number);
        if (distance > (needs_its_arms(source) ? HELD_FROM : STYLED_FROM))
            thr_style_apply(style, &plain, clip);
    }
}

static void report_borrowed(const ThrCasting *casting, guint own, GPtrArray *states, guint gaps)
{
    const char *name = casting->character->name;
    g_autofree char *list = states->len ? g_strjoinv(", ", (char **)states->pdata) : NULL;
    if (own == 0)
        thr_report_add(casting->report, THR_NOTE, casting->place,
                       _("\"%s\" has no clips of its own, and uses the built-in ones"), name);
    else if (list)
        thr_report_add(casting->report, THR_NOTE, casting->place,
                       _("\"%s\" uses built-in clips for the states that its own lack: %s"), name,
                       list);
    if (gaps > 0)
        thr_report_add(
            casting->report, THR_NOTE, casting->place,
            _("\"%s\" uses built-in steps at speeds and in directions far from those of its own"),
            name);
}

static void add_built_in_clips(const ThrCasting *casting, const GArray *styles)
{
    g_auto(ThrSkeleton) mannequin = thr_mannequin_skeleton();
    g_autoptr(GPtrArray) built_in = thr_mannequin_clips(&mannequin);
    g_autoptr(GPtrArray) states = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    g_autoptr(GPtrArray) retargeted = thr_clips_new();
    g_ptr_array_set_size(retargeted, (int)built_in->len);
    g_autofree gboolean *wanted = g_new0(gboolean, built_in->len);
    Borrowing job = {.casting = casting,
                     .from = &mannequin,
                     .to = &casting->character->model->skeleton,
                     .built_in = built_in,
                     .retargeted = (ThrClip **)retargeted->pdata,
                     .wanted = wanted,
                     .own = casting->character->clips->len,
                     .states = states};
    job.speed_ratio = thr_retarget_speed_ratio(job.from, job.to);
    for (guint i = 0; i < built_in->len; i++) {
        for (guint style = 0; style <= (takes_style(built_in->pdata[i]) ? styles->len : 0); style++)
            wanted[i] |= is_wanted(&job, style, built_in->pdata[i]);
    }
    thr_parallel_for(built_in->len, retarget_clip, &job);
    for (guint i = 0; i < styles->len; i++)
        borrow_in_style(&job, &g_array_index(styles, ThrStyle, i), i + 1);
    for (guint i = 0; i < built_in->len; i++) {
        if (wanted[i] && (styles->len == 0 || !takes_style(built_in->pdata[i])))
            add_borrowed(&job, i, 0);
    }
    report_borrowed(casting, job.own, states, job.gaps);
}

static ThrClip *add_rest_pose(const ThrCasting *casting, const char *state, float rate,
                              guint frames)
{
    const ThrSkeleton *skeleton = &casting->character->model->skeleton;
    ThrClip *clip = thr_clip_new("rest pose", state, rate, frames, skeleton->joint_count);
    clip->loops = TRUE;
    for (guint i = 0; i < frames * skeleton->joint_count; i++)
        clip->poses[i] = skeleton->joints[i % skeleton->joint_count].rest;
    g_ptr_array_add(casting->character->clips, clip);
    return clip;
}

/* Where no built-in clip fits or is allowed, a state that is lacking keeps the rest pose. */
static void add_held_pose(const ThrCasting *casting, const char *state, float speed)
{
    const ThrCharacter *character = casting->character;
    add_rest_pose(casting, state, 1, 2)->frames[1].travel.y = speed;
    if (speed > 0 && character->model->skeleton.creature.leg_count > 0) {
        thr_report_add(
            casting->report, THR_WARNING, casting->place,
            _("\"%s\" has no walk or run of its own, so only its legs move, with standard "
              "steps; list its takes under clips"),
            character->name);
        return;
    }
    thr_report_add(casting->report, speed > 0 ? THR_WARNING : THR_NOTE, casting->place,
                   character->model->skeleton.is_humanoid
                       ? _("\"%s\" may not borrow and has no %s clip, so it holds its rest pose; "
                           "list one under clips")
                       : _("\"%s\" is no humanoid and has no %s clip, so it holds its rest pose; "
                           "list one under clips"),
                   character->name, state);
}

/* An idle made of nothing but the character's own: its legs at rest, and the rest as it walks. */
static void add_stand(const ThrCasting *casting, const ThrStyle *style, guint number)
{
    ThrClip *clip = add_rest_pose(casting, "idle", STAND_RATE, STAND_SECONDS * STAND_RATE + 1);
    for (guint i = 0; i < clip->frame_count; i++)
        clip->frames[i].planted[THR_LEFT] = clip->frames[i].planted[THR_RIGHT] = TRUE;
    g_auto(ThrStyle) at_rest = thr_style_read(clip, style->skeleton);
    thr_style_apply(style, &at_rest, clip);
    clip->style = number;
    g_free(clip->name);
    clip->name = g_strconcat(style->walk->name, " standing", NULL);
    thr_report_add(casting->report, THR_NOTE, casting->place,
                   _("\"%s\" may not borrow and has no idle clip, so it stands as it walks in %s"),
                   casting->character->name, style->walk->name);
}

void thr_casting_borrow_clips(const ThrCasting *casting)
{
    const GPtrArray *clips = casting->character->clips;
    gboolean is_humanoid = casting->character->model->skeleton.is_humanoid;
    g_autoptr(GArray) styles = is_humanoid ? thr_casting_find_styles(casting) : NULL;
    if (is_humanoid && casting->source->borrow == THR_BORROW_AUTO) {
        add_built_in_clips(casting, styles);
        return;
    }
    for (guint i = 0; styles && i < styles->len; i++) {
        OwnClips own = {clips, clips->len, i + 1};
        restyle_own_transitions(&own, &g_array_index(styles, ThrStyle, i));
        if (!has_state(&own, "idle"))
            add_stand(casting, &g_array_index(styles, ThrStyle, i), i + 1);
    }
    OwnClips own = {clips, clips->len, 0};
    if (!has_state(&own, "idle"))
        add_held_pose(casting, "idle", 0);
    if (!has_state(&own, "walk_forward") && !has_state(&own, "run_forward") &&
        !(styles && styles->len > 0))
        add_held_pose(casting, "walk_forward", GLIDING_SPEED);
}
