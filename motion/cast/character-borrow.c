#include "motion/cast/casting.h"

#include "base/error.h"
#include "base/parallel.h"
#include "motion/clips/hint.h"
#include "motion/clips/retarget.h"
#include "motion/mannequin/mannequin.h"

#include <string.h>

#define GLIDING_SPEED 1.3f /* m/s */
/* A stride can be made so many times faster or slower before it looks wrong. */
#define MAX_SPEED_RATIO 1.6f

/* A state that lasts needs a loop. Starts, ends and turns are over by themselves. */
static gboolean has_state(const GPtrArray *clips, guint count, const char *state)
{
    ThrMove move = thr_move_of_state(state);
    gboolean lasts = move != THR_MOVE_UNKNOWN && move != THR_MOVE_START && move != THR_MOVE_END &&
                     move != THR_MOVE_STRIDE_OVER && g_strcmp0(state, thr_move_state(move, 0)) == 0;
    for (guint i = 0; i < count; i++) {
        const ThrClip *clip = clips->pdata[i];
        if (g_str_equal(clip->state, state) && (clip->loops || !lasts))
            return TRUE;
    }
    return FALSE;
}

/* An action's enter and leave clips fit only the loop that they were made with. */
static gboolean lacks_state(const GPtrArray *clips, guint count, const char *state)
{
    gboolean is_transition = g_str_has_suffix(state, "_enter") || g_str_has_suffix(state, "_leave");
    g_autofree char *action =
        g_strndup(state, strlen(state) - (is_transition ? strlen("_enter") : 0));
    return !has_state(clips, count, action) && !has_state(clips, count, state);
}

/* Whether no walk or run of the character's own comes near a loop in speed and direction, as with
 * a shuffle, a side-step, or a jog for one who can only sprint. */
static gboolean fills_gap(const GPtrArray *clips, guint count, const ThrClip *loop, float speed)
{
    ThrMove move = thr_move_of_state(loop->state);
    if (!loop->loops || (move != THR_MOVE_WALK && move != THR_MOVE_RUN))
        return FALSE;
    vec2s step = loop->frames[1].travel;
    for (guint i = 0; step.y > fabsf(step.x) && i < count; i++) {
        const ThrClip *own = clips->pdata[i];
        float ratio = thr_clip_speed(own) / speed;
        if (thr_move_of_state(own->state) == move && own->loops && ratio < MAX_SPEED_RATIO &&
            ratio > 1 / MAX_SPEED_RATIO)
            return FALSE;
    }
    return TRUE;
}

typedef struct {
    const ThrSkeleton *from, *to;
    ThrClip **clips; /* the mannequin's, each replaced by its retargeted copy */
} Retargeting;

static void retarget_clip(guint index, gpointer data)
{
    const Retargeting *job = data;
    job->clips[index] = thr_retarget(job->clips[index], job->from, job->to, 0);
    job->clips[index]->borrowed = TRUE;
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

static void add_built_in_clips(const ThrCasting *casting)
{
    GPtrArray *clips = casting->character->clips;
    guint own = clips->len;
    g_autoptr(ThrModel) mannequin = thr_mannequin_model();
    g_autoptr(GPtrArray) built_in = thr_mannequin_clips(&mannequin->skeleton);
    g_autoptr(GPtrArray) states = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    Retargeting job = {&mannequin->skeleton, &casting->character->model->skeleton};
    float speed_ratio = thr_retarget_speed_ratio(job.from, job.to);
    guint gaps = 0;
    for (guint i = 0; i < built_in->len; i++) {
        ThrClip *clip = built_in->pdata[i];
        gboolean is_lacking = lacks_state(clips, own, clip->state);
        if (!is_lacking && !fills_gap(clips, own, clip, speed_ratio * thr_clip_speed(clip)))
            continue;
        g_ptr_array_add(clips, clip);
        gaps += !is_lacking;
        if (is_lacking && !g_ptr_array_find_with_equal_func(states, clip->state, g_str_equal, NULL))
            g_ptr_array_add(states, clip->state);
    }
    job.clips = (ThrClip **)clips->pdata + own;
    thr_parallel_for(clips->len - own, retarget_clip, &job);
    report_borrowed(casting, own, states, gaps);
}

/* No built-in clip fits a creature, so in a state that it lacks it keeps its rest pose. */
static void add_held_pose(const ThrCasting *casting, const char *state, float speed)
{
    ThrCharacter *character = casting->character;
    const ThrSkeleton *skeleton = &character->model->skeleton;
    ThrClip *clip = thr_clip_new("rest pose", state, 1, 2, skeleton->joint_count);
    clip->loops = TRUE;
    clip->frames[1].travel.y = speed;
    for (guint i = 0; i < 2 * skeleton->joint_count; i++)
        clip->poses[i] = skeleton->joints[i % skeleton->joint_count].rest;
    g_ptr_array_add(character->clips, clip);
    thr_report_add(casting->report, speed > 0 ? THR_WARNING : THR_NOTE, casting->place,
                   _("\"%s\" is no humanoid and has no %s clip, so it holds its rest pose; list "
                     "one under clips"),
                   character->name, state);
}

void thr_casting_borrow_clips(const ThrCasting *casting)
{
    const GPtrArray *clips = casting->character->clips;
    if (casting->character->model->skeleton.is_humanoid) {
        add_built_in_clips(casting);
        return;
    }
    if (!has_state(clips, clips->len, "idle"))
        add_held_pose(casting, "idle", 0);
    if (!has_state(clips, clips->len, "walk_forward") &&
        !has_state(clips, clips->len, "run_forward"))
        add_held_pose(casting, "walk_forward", GLIDING_SPEED);
}
