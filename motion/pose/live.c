#include "motion/pose/live.h"

#include "motion/match/planner.h"
#include "motion/pose/mixed.h"

/* Tuned by hand. Seconds. */
#define HISTORY 1.5
#define FORECAST 1.0
#define TREND 0.12       /* over which a velocity is read */
#define TREND_LIFE 0.25f /* for which a change of speed or a turn is expected to go on */
#define HANDOVER 0.16    /* from one plan to the next */
#define LONGEST_PLAN 0.5

#define KEPT_TICKS 4 /* of the surroundings: they cover a plan's history and its forecast */

#define MAX_STRAY 0.025f /* metres, or a third as many radians, from the forecast */
#define MIN_JUMP 1.0f    /* metres in a frame, beyond what a sprint covers */
#define SPRINT 15.0f     /* m/s */

typedef struct {
    ThrTrackSample *history; /* a ring; NULL while absent */
    guint64 age;             /* frames since it appeared, and so its own clock */
    guint64 planned_at;
    guint32 planned_action;
    ThrPerformance *performance, *fading;
    GArray *intervals;
    ThrSpot anchors[2];
} Actor;

struct ThrLiveCrowd {
    ThrCast *cast;
    ThrMatcher *matcher;
    ThrActionTable actions;
    ThrSurroundings *surroundings;
    guint64 ticks; /* that have been added to those */
    double fps;
    guint64 frames; /* appended so far, the first being frame 0 of the shot */
    guint history;
    Actor *actors;
};

ThrLiveCrowd *thr_live_crowd_new(ThrScene *scene, ThrCast *cast, ThrDevice *device,
                                 const char *const *actions, GError **error)
{
    ThrMatcher *matcher = thr_matcher_new(scene, cast, device, error);
    if (!matcher)
        return NULL;
    g_autoptr(ThrTracks) roster = thr_tracks_new(scene, actions);
    ThrLiveCrowd *live = g_new(ThrLiveCrowd, 1);
    *live = (ThrLiveCrowd){.cast = thr_cast_ref(cast),
                           .matcher = matcher,
                           .actions = thr_action_table_copy(thr_tracks_actions(roster)),
                           .surroundings = thr_matcher_new_surroundings(matcher, roster),
                           .fps = scene->fps,
                           .history = (guint)ceil(HISTORY * scene->fps) + 2,
                           .actors = g_new0(Actor, cast->actor_count)};
    return live;
}

static void forget(Actor *actor)
{
    g_free(actor->history);
    thr_performance_free(actor->performance);
    thr_performance_free(actor->fading);
    g_clear_pointer(&actor->intervals, g_array_unref);
    *actor = (Actor){0};
}

void thr_live_crowd_forget(ThrLiveCrowd *live, guint actor)
{
    forget(&live->actors[actor]);
}

void thr_live_crowd_free(ThrLiveCrowd *live)
{
    if (!live)
        return;
    for (guint i = 0; i < live->cast->actor_count; i++)
        forget(&live->actors[i]);
    g_free(live->actors);
    thr_action_table_clear(&live->actions);
    thr_surroundings_free(live->surroundings);
    thr_matcher_free(live->matcher);
    thr_cast_unref(live->cast);
    g_free(live);
}

static ThrTrackSample sample_ago(const ThrLiveCrowd *live, const Actor *actor, guint frames)
{
    return actor->history[(actor->age - frames) % live->history];
}

static void remember(const ThrLiveCrowd *live, Actor *actor, ThrTrackSample sample)
{
    if (actor->history) {
        ThrTrackSample last = sample_ago(live, actor, 0);
        if (!(hypotf(sample.x - last.x, sample.y - last.y) < MIN_JUMP + SPRINT / live->fps))
            forget(actor);
    }
    if (actor->history)
        actor->age++;
    else
        actor->history = g_new(ThrTrackSample, live->history);
    if (!thr_action_table_holds(&live->actions, sample.action))
        sample.action = THR_ACTION_MOVE;
    actor->history[actor->age % live->history] = sample;
}

/* The mean change of x, y, z and heading in a frame. */
static vec4s trend(const ThrLiveCrowd *live, const Actor *actor, guint ago, guint frames)
{
    ThrTrackSample to = sample_ago(live, actor, ago);
    ThrTrackSample from = sample_ago(live, actor, ago + frames);
    vec4s change = {
        {to.x - from.x, to.y - from.y, to.z - from.z, thr_wrap_angle(to.heading - from.heading)}};
    return glms_vec4_divs(change, MAX(frames, 1));
}

static void forecast(const ThrLiveCrowd *live, const Actor *actor, ThrTrackSample *samples,
                     guint count)
{
    guint frames = (guint)MIN((guint64)ceil(TREND * live->fps), actor->age);
    vec4s pace = trend(live, actor, 0, frames);
    vec2s gain = GLMS_VEC2_ZERO;
    if (frames > 0 && actor->age >= 2 * (guint64)frames) {
        vec4s before = trend(live, actor, frames, frames);
        gain = (vec2s){{(pace.x - before.x) / frames, (pace.y - before.y) / frames}};
    }
    float kept = expf(-1 / (TREND_LIFE * (float)live->fps));
    vec2s velocity = {{pace.x, pace.y}};
    ThrTrackSample sample = sample_ago(live, actor, 0);
    for (guint i = 0; i < count; i++) {
        /* The trend lags by half its span. A slowing agent stops, and does not reverse. */
        velocity = glms_vec2_muladds(gain, i ? 1 : (frames + 1) / 2.0f, velocity);
        if (velocity.x * pace.x + velocity.y * pace.y < 0)
            velocity = gain = GLMS_VEC2_ZERO;
        gain = glms_vec2_scale(gain, kept);
        pace.w *= kept;
        sample.x += velocity.x;
        sample.y += velocity.y;
        sample.z += pace.z;
        sample.heading += pace.w;
        samples[i] = sample;
    }
}

static ThrTrack make_track(const ThrLiveCrowd *live, const Actor *actor)
{
    guint known = (guint)MIN(actor->age + 1, live->history);
    guint guessed = (guint)ceil(FORECAST * live->fps);
    ThrTrack track = {0, known + guessed, g_new(ThrTrackSample, known + guessed)};
    for (guint i = 0; i < known; i++)
        track.samples[i] = sample_ago(live, actor, known - 1 - i);
    forecast(live, actor, track.samples + known, guessed);
    return track;
}

static gboolean needs_plan(const ThrLiveCrowd *live, const Actor *actor)
{
    /* Its second frame is the first to show its speed. */
    if (actor->age < 2 || !actor->performance)
        return TRUE;
    double since = (double)(actor->age - actor->planned_at) / live->fps;
    if (since < HANDOVER)
        return FALSE;
    ThrTrackSample now = sample_ago(live, actor, 0);
    if (now.action != actor->planned_action)
        return TRUE;
    float time = (float)((double)actor->age / live->fps - actor->performance->first);
    ThrSpot spot = thr_root_at(actor->performance, time);
    spot.at = glms_vec3_add(spot.at, thr_rides_carry(actor->performance->rides, time));
    return since >= LONGEST_PLAN || hypotf(now.x - spot.at.x, now.y + spot.at.z) > MAX_STRAY ||
           fabsf(thr_wrap_angle(thr_yaw_from_heading(now.heading) - spot.yaw)) > 3 * MAX_STRAY;
}

static void take_plan(Actor *actor, ThrPlan *plan)
{
    actor->planned_action = plan->track->samples[plan->track->count - 1].action;
    thr_performance_free(actor->fading);
    actor->fading = actor->performance;
    if (!plan->past.performance)
        g_clear_pointer(&actor->fading, thr_performance_free);
    g_clear_pointer(&actor->intervals, g_array_unref);
    actor->performance = g_steal_pointer(&plan->performance);
    actor->intervals = g_steal_pointer(&plan->intervals);
    memcpy(actor->anchors, plan->past.anchors, sizeof actor->anchors);
    actor->planned_at = actor->age;
}

static gboolean plan_actors(ThrLiveCrowd *live, const guint *numbers, guint count, GError **error)
{
    ThrTrack tracks[THR_TRACKS_BLOCK];
    ThrPlan plans[THR_TRACKS_BLOCK];
    for (guint i = 0; i < count; i++) {
        const Actor *actor = &live->actors[numbers[i]];
        tracks[i] = make_track(live, actor);
        guint64 first = actor->age + 1 - MIN(actor->age + 1, live->history);
        plans[i] = (ThrPlan){.actor = &live->cast->actors[numbers[i]],
                             .track = &tracks[i],
                             .first = (double)first / live->fps,
                             .entered = (double)(live->frames - 1 - actor->age) / live->fps,
                             .live = TRUE,
                             .surroundings = live->surroundings};
        if (actor->age >= 2 && actor->performance) {
            plans[i].past =
                (ThrPast){.performance = actor->performance,
                          .intervals = actor->intervals,
                          .now = (double)actor->age / live->fps,
                          .anchors = {actor->anchors[THR_LEFT], actor->anchors[THR_RIGHT]}};
        }
    }
    gboolean planned =
        thr_matcher_plan(live->matcher, plans, count, live->fps, &live->actions, error);
    for (guint i = 0; i < count; i++) {
        if (planned)
            take_plan(&live->actors[numbers[i]], &plans[i]);
        thr_plan_clear(&plans[i]);
        thr_track_clear(&tracks[i]);
    }
    return planned;
}

/* A tick is foreseen before it begins, so that everyone has planned for it by then. */
static void foresee_tick(ThrLiveCrowd *live)
{
    guint frames = thr_surroundings_tick_frames(live->surroundings);
    double until = (double)(live->ticks * frames) - (double)(live->frames - 1);
    if (until > (LONGEST_PLAN + HANDOVER) * live->fps)
        return;
    gsize count = live->cast->actor_count;
    g_autofree ThrTrackSample *samples = g_new0(ThrTrackSample, 2 * count);
    for (gsize i = 0; i < 2 * count; i++) {
        const Actor *actor = &live->actors[i % count];
        if (!actor->history)
            continue;
        vec4s pace =
            trend(live, actor, 0, (guint)MIN((guint64)(LONGEST_PLAN * live->fps), actor->age));
        float ahead = (float)until + (i < count ? 0 : (float)frames);
        samples[i] = sample_ago(live, actor, 0);
        samples[i].x += ahead * pace.x;
        samples[i].y += ahead * pace.y;
    }
    thr_surroundings_add(live->surroundings, samples, samples + count, frames);
    thr_surroundings_forget(live->surroundings, KEPT_TICKS);
    live->ticks++;
}

gboolean thr_live_crowd_append(ThrLiveCrowd *live, const ThrTrackSample *samples, GError **error)
{
    live->frames++;
    for (guint i = 0; i < live->cast->actor_count; i++) {
        if (samples[i].action == THR_ACTION_ABSENT)
            forget(&live->actors[i]);
        else
            remember(live, &live->actors[i], samples[i]);
    }
    foresee_tick(live);
    guint due[THR_TRACKS_BLOCK];
    guint count = 0;
    for (guint i = 0; i < live->cast->actor_count; i++) {
        if (live->actors[i].history && needs_plan(live, &live->actors[i]))
            due[count++] = i;
        if (count == THR_TRACKS_BLOCK || (count > 0 && i + 1 == live->cast->actor_count)) {
            if (!plan_actors(live, due, count, error))
                return FALSE;
            count = 0;
        }
    }
    return TRUE;
}

gboolean thr_live_crowd_pose(const ThrLiveCrowd *live, guint actor, ThrTransform *root,
                             ThrTransform *joints)
{
    const Actor *state = &live->actors[actor];
    if (!state->performance)
        return FALSE;
    double since = (double)(state->age - state->planned_at + 1) / live->fps;
    float share = state->fading ? thr_ease((float)(since / (HANDOVER + 1 / live->fps))) : 1;
    thr_pose_mixed(state->fading, state->performance, share, (double)state->age / live->fps, root,
                   joints);
    return TRUE;
}
