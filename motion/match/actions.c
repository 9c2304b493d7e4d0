#include "motion/match/actions.h"

#include "motion/match/seat-fit.h"
#include "motion/match/stance.h"

/* Tuned by hand on scripted tracks. */
#define MAX_SPEED_UP 1.2f      /* speed-up of a step that keeps its own foot curves */
#define STANDING_HIPS 0.9f     /* of the leg's length, above the ground */
#define LOOP_PACE_WEIGHT 0.05f /* see ThrMatchFeatures */
#define ONE_SHOT_PACE_WEIGHT 0.6f
#define MAX_RUN_CLEARANCE 0.42f /* leg lengths */
#define MAX_RUN_STRIDE 4.5f     /* leg lengths */
#define MAX_FLAT_PITCH 15       /* degrees */

int thr_actions_find(const ThrMotionDatabase *database, int state, ThrActionPart part)
{
    for (guint i = 0; i < database->action_count; i++) {
        if (database->actions[i].state == state && database->actions[i].part == part)
            return (int)i;
    }
    return -1;
}

static guint action_for(ThrMotionDatabase *database, int state, ThrActionPart part)
{
    int found = thr_actions_find(database, state, part);
    if (found >= 0)
        return found;
    database->actions[database->action_count] = (ThrActionClips){.state = state, .part = part};
    return database->action_count++;
}

/* The states "crawl_enter" and "crawl_leave" are the ways into and out of "crawl". */
static guint action_of(ThrMotionDatabase *database, const ThrRuntimeClip *runtime)
{
    if (!runtime->traits.marked)
        return action_for(database, -1, THR_ACTION_PART_MAIN);
    const char *name = runtime->clip->state;
    if (runtime->seat.sits && thr_seat_part(name) != THR_ACTION_PART_MAIN)
        return action_for(database, thr_states_find(database->states, "sit"), thr_seat_part(name));
    gboolean enters = g_str_has_suffix(name, "_enter");
    if (!enters && !g_str_has_suffix(name, "_leave"))
        return action_for(database, (int)runtime->state, THR_ACTION_PART_MAIN);
    g_autofree char *stem = g_strndup(name, strlen(name) - strlen("_enter"));
    return action_for(database, (int)thr_states_add(database->states, stem),
                      enters ? THR_ACTION_PART_ENTER : THR_ACTION_PART_LEAVE);
}

static void add_segment(ThrMotionDatabase *database, GArray *segments, ThrClipSegment segment)
{
    segment.features.kind = thr_features_kind(segment.action, segment.mode);
    database->actions[segment.action].has[segment.mode] = TRUE;
    g_array_append_val(segments, segment);
}

static ThrClipSegment step_segment(const ThrRuntimeClip *runtime, const ThrClipStep *step,
                                   guint action)
{
    const ThrClip *clip = runtime->clip;
    ThrClipSegment segment = {.runtime = runtime,
                              .step = step,
                              .action = action,
                              .mode = (ThrPlayMode)step->side,
                              .previous = -1,
                              .uses_ik = TRUE};
    float middle = (step->start + step->land) / 2;
    ThrSpot frame = thr_clip_root(clip, middle * clip->rate);
    for (int point = 0; point < THR_FEATURE_POINTS; point++) {
        ThrSpot root = thr_clip_root(clip, (middle + thr_features_moment(point)) * clip->rate);
        thr_features_set(&segment.features, point, thr_spot_local(frame, root));
    }
    segment.features.pace = logf(step->land - step->start);
    /* A cycle tolerates retiming better than a start or a turn does. */
    segment.features.pace_weight = clip->loops ? LOOP_PACE_WEIGHT : ONE_SHOT_PACE_WEIGHT;
    /* Starts, stops and actions have no fixed gait, so a flight phase marks a step as running. */
    segment.features.running =
        runtime->traits.runs || (step->flies && (!clip->loops || action > 0));
    return segment;
}

/* Hand-keyed runs may kick the heels up to the hips, or hang in the air, which cannot be stretched
 * to another stride without a snap. */
static gboolean is_exaggerated(const ThrLimbMetrics *limb, const ThrClipStep *step)
{
    float highest = 0;
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        highest = MAX(highest, step->clearance.values[i]);
    return !thr_limb_rolls(limb) || (step->flies && (highest > MAX_RUN_CLEARANCE * limb->length ||
                                                     step->length > MAX_RUN_STRIDE * limb->length));
}

/* The shortest step time at which the clip's own foot curves are used. It is one value per clip, so
 * that both feet agree. Only forward locomotion has standard curves to fall back on. */
static float min_seconds(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime,
                         const GArray *steps)
{
    if (runtime->traits.marked)
        return 0;
    float seconds = 0;
    for (guint i = 0; i < steps->len; i++) {
        const ThrClipStep *step = &g_array_index(steps, ThrClipStep, i);
        if (runtime->loops &&
            step->move.at.z < 0.25f * database->leg_length + fabsf(step->move.at.x))
            return 0;
        seconds += is_exaggerated(&database->limbs[step->side], step) ? INFINITY
                                                                      : step->land - step->start;
    }
    return seconds / steps->len / MAX_SPEED_UP;
}

static void add_steps(ThrMotionDatabase *database, GArray *segments, const ThrRuntimeClip *runtime,
                      GArray *steps)
{
    const ThrClip *clip = runtime->clip;
    guint first = segments->len;
    for (guint i = 0; i < steps->len; i++) {
        const ThrClipStep *step = &g_array_index(steps, ThrClipStep, i);
        ThrClipSegment segment = step_segment(runtime, step, action_of(database, runtime));
        segment.min_seconds =
            min_seconds(database, runtime, steps) * thr_clip_limp(clip, step->side);
        segment.sharpness =
            thr_runtime_clip_sharpness(runtime, database->skeleton, step->start, step->land);
        guint before = (i + steps->len - 1) % steps->len;
        float gap = step->start - g_array_index(steps, ThrClipStep, before).land;
        if (fabsf(clip->loops ? remainderf(gap, thr_clip_seconds(clip)) : gap) < 0.5f / clip->rate)
            segment.previous = (int)(first + before);
        database->actions[segment.action].walks |= segment.features.running == 0;
        add_segment(database, segments, segment);
    }
}

/* Of a clip that crosses a hurdle on foot, the two highest steps in a row. A jump gives none. */
static void add_hurdle_steps(ThrMotionDatabase *database, GArray *segments,
                             const ThrRuntimeClip *runtime, GArray *steps)
{
    const ThrClipStep *lead = NULL;
    float highest = 0;
    for (guint i = 0; i + 1 < steps->len; i++) {
        const ThrClipStep *step = &g_array_index(steps, ThrClipStep, i);
        float height =
            fminf(thr_curve_at(&step[0].clearance, 0.5f), thr_curve_at(&step[1].clearance, 0.5f));
        if (height > highest && !step[0].flies && !step[1].flies) {
            highest = height;
            lead = step;
        }
    }
    for (int i = 0; lead && i < 2 && highest > runtime->traits.hurdle / 3; i++) {
        guint action = action_for(database, (int)runtime->state,
                                  i ? THR_ACTION_PART_LEAVE : THR_ACTION_PART_ENTER);
        ThrClipSegment segment = step_segment(runtime, lead + i, action);
        segment.previous = i ? (int)segments->len - 1 : -1;
        database->actions[action].hurdles = TRUE;
        add_segment(database, segments, segment);
    }
}

/* True for a gesture made standing on both feet, whose legs can be left to IK. */
static gboolean stands(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime)
{
    for (guint i = 0; i < runtime->clip->frame_count; i++) {
        const gboolean *planted = runtime->clip->frames[i].planted;
        if (!planted[THR_LEFT] || !planted[THR_RIGHT] ||
            runtime->hips[i].sides[THR_LEFT].y < STANDING_HIPS * database->leg_length)
            return FALSE;
    }
    return TRUE;
}

static void add_whole_clip(ThrMotionDatabase *database, GArray *segments,
                           const ThrRuntimeClip *runtime)
{
    ThrClipSegment segment = {.runtime = runtime,
                              .action = action_of(database, runtime),
                              .mode = runtime->speed > 0 ? THR_PLAY_TRAVEL : THR_PLAY_STILL,
                              .previous = (int)segments->len};
    const ThrClip *clip = runtime->clip;
    float turning = clip->frames[clip->frame_count - 1].yaw / thr_clip_seconds(clip);
    for (int point = 0; point < THR_FEATURE_POINTS && runtime->speed > 0; point++) {
        float moment = thr_features_moment(point);
        vec3s at = thr_turn((vec3s){{0, 0, runtime->speed * moment}}, turning * moment / 2);
        thr_features_set(&segment.features, point, (ThrSpot){at, turning * moment});
    }
    segment.uses_ik = runtime->seat.sits || stands(database, runtime);
    g_autofree ThrTransform *mean = thr_runtime_clip_mean_pose(runtime);
    ThrActionPart part = database->actions[segment.action].part;
    const ThrTransform *upright =
        thr_clip_pose(clip, part == THR_ACTION_PART_LEAVE ? clip->frame_count - 1 : 0);
    thr_stance_read(database, part == THR_ACTION_PART_MAIN ? mean : upright, segment.stance);
    add_segment(database, segments, segment);
}

/* An action that is done on tiptoe would be spoilt by flat footprints, and is played whole. */
static gboolean takes_footprints(ThrMotionDatabase *database, const ThrRuntimeClip *runtime,
                                 const GArray *steps)
{
    if (!runtime->traits.marked)
        return TRUE;
    for (guint i = 0; i < steps->len; i++) {
        const ThrClipStep *step = &g_array_index(steps, ThrClipStep, i);
        if (!step->flies && fabsf(step->flat_pitch) > glm_rad(MAX_FLAT_PITCH))
            return FALSE;
    }
    guint action = action_of(database, runtime);
    return database->actions[action].part == THR_ACTION_PART_MAIN;
}

static void cut_clip(ThrMotionDatabase *database, GArray *segments, const ThrRuntimeClip *runtime)
{
    const ThrStateTraits *traits = &runtime->traits;
    gboolean stepped = FALSE;
    if (database->skeleton->is_humanoid && !traits->idles &&
        (!traits->marked || runtime->speed > 0)) {
        GArray *steps = thr_steps_find(runtime->clip, database->skeleton, database->limbs);
        g_ptr_array_add(database->steps, steps);
        if (traits->hurdle > 0)
            add_hurdle_steps(database, segments, runtime, steps);
        else if (takes_footprints(database, runtime, steps))
            add_steps(database, segments, runtime, steps);
        stepped = steps->len > 0;
    }
    if (runtime == database->clips || traits->marked || traits->idles ||
        (!stepped && runtime->speed > 0 && runtime->loops))
        add_whole_clip(database, segments, runtime);
}

static void sort_by_kind(ThrMotionDatabase *database, const GArray *segments)
{
    g_autofree int *places = g_new(int, segments->len);
    database->segments = g_new(ThrClipSegment, segments->len);
    database->kind_count = database->action_count * THR_PLAY_COUNT;
    database->kind_starts = g_new(guint, database->kind_count + 1);
    for (guint kind = 0; kind <= database->kind_count; kind++) {
        database->kind_starts[kind] = database->segment_count;
        for (guint i = 0; i < segments->len; i++) {
            const ThrClipSegment *segment = &g_array_index(segments, ThrClipSegment, i);
            if (segment->features.kind != kind)
                continue;
            places[i] = (int)database->segment_count;
            database->segments[database->segment_count++] = *segment;
        }
    }
    for (guint i = 0; i < segments->len; i++) {
        int *previous = &database->segments[i].previous;
        *previous = *previous < 0 ? -1 : places[*previous];
    }
}

void thr_actions_cut(ThrMotionDatabase *database)
{
    database->actions = g_new0(ThrActionClips, (gsize)database->clip_count * THR_ACTION_PART_COUNT);
    database->steps = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(GArray) segments = g_array_new(FALSE, FALSE, sizeof(ThrClipSegment));
    for (guint i = 0; i < database->clip_count; i++)
        cut_clip(database, segments, &database->clips[i]);
    sort_by_kind(database, segments);
    database->has_footprints = thr_action_has_steps(&database->actions[0]);
    database->sits &= database->has_footprints;
    for (guint i = 0; i < database->segment_count; i++) {
        ThrClipSegment *segment = &database->segments[i];
        segment->uses_ik =
            database->has_footprints &&
            (segment->uses_ik || thr_action_has_steps(&database->actions[segment->action]));
    }
}
