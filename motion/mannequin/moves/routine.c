#include "motion/mannequin/moves/routine.h"

#include "motion/mannequin/moves/footwork.h"
#include "motion/mannequin/moves/record.h"

#define GRAVITY 9.81f
/* Steps added at each end; even, so that the left foot's stay even. */
#define MARGIN 4

typedef struct {
    vec2s at;
    float yaw; /* degrees */
} Root;

typedef struct {
    ThrPace step;
    float time;
    Root root;
    ThrFootfall footfall;
    gboolean stays; /* the foot is there already */
} Beat;

typedef struct {
    Beat *beats;
    int count;
} Routine;

static vec2s turned(vec2s vector, float yaw)
{
    return glms_vec2_rotate(vector, -glm_rad(yaw));
}

/* The last beat at or before `time` that has another after it. */
static const Beat *beat_at(const Routine *routine, float time)
{
    int index = 0;
    while (index + 2 < routine->count && routine->beats[index + 1].time <= time)
        index++;
    return &routine->beats[index];
}

static float share_of(const Beat *beat, float time)
{
    return glm_percent(beat[0].time, beat[1].time, time);
}

static ThrPace step_at(const Beat *beat, float time)
{
    const ThrPace *from = &beat[0].step, *to = &beat[1].step;
    float share = glm_smoothstep(0, 1, share_of(beat, time));
    return (ThrPace){thr_gait_mix(&from->gait, &to->gait, share),
                     glms_vec2_lerp(from->velocity, to->velocity, share),
                     glm_lerp(from->turn, to->turn, share)};
}

/* Integrates the root's way from a beat on, by the midpoint rule. */
static Root advance(const Beat *beat, float time)
{
    enum {
        PIECES = 6
    };
    Root root = beat->root;
    float span = (time - beat->time) / PIECES;
    for (int i = 0; i < PIECES; i++) {
        float share = glm_smoothstep(0, 1, share_of(beat, beat->time + span * (i + 0.5f)));
        float turn = span * glm_lerp(beat[0].step.turn, beat[1].step.turn, share);
        vec2s velocity = glms_vec2_lerp(beat[0].step.velocity, beat[1].step.velocity, share);
        root.at = glms_vec2_muladds(turned(velocity, root.yaw + turn / 2), span, root.at);
        root.yaw += turn;
    }
    return root;
}

static Root root_at(const Routine *routine, float time)
{
    return advance(beat_at(routine, time), time);
}

/* The tangent of the lean into a turn. People lean less than a bicycle would. */
static float bank(const ThrPace *step)
{
    return 0.7f * step->velocity.y * glm_rad(step->turn) / GRAVITY;
}

/* The hips keep to the root's way, so it is the feet that go wide in a turn. */
static float middle_line(const ThrPace *step)
{
    return -thr_mannequin_joint_at(THR_JOINT_THIGH, THR_LEFT).y * bank(step);
}

static gboolean stands(const Beat *beat)
{
    return beat->step.gait.speed == 0;
}

static ThrFootfall plan_footfall(const Routine *routine, int index)
{
    const Beat *beat = &routine->beats[index];
    const ThrStance *stance = &beat->step.gait.stance;
    float sign = thr_side_sign(index % 2);
    float seconds = stance->share * (beat[2].time - beat[0].time);
    Root root = root_at(routine, beat->time + seconds / 2);
    /* The last two steps before a stand bring the feet to where they will stay. */
    const Beat *placing = !stands(beat) && stands(beat + 1) ? beat + 1 : beat;
    const ThrStance *place = &placing->step.gait.stance;
    if (stands(placing))
        root = placing->root;
    vec2s offset = {{middle_line(&placing->step) + sign * place->width, place->ahead}};
    return (ThrFootfall){
        .at = glms_vec2_add(root.at, turned(offset, root.yaw)),
        .yaw = root.yaw + sign * place->toe_out,
        .lands = beat->time,
        .flat = beat->time + stance->flat * seconds,
        .rises = beat->time + stance->rise * seconds,
        .leaves = beat->time + seconds,
        .strike = stance->strike,
        .push = beat[1].step.gait.stance.push,
    };
}

/* Time and the root's way are counted from the first of `steps`. */
static Routine plan(const ThrPace *steps, int count)
{
    Routine routine = {g_new0(Beat, count + 2 * MARGIN), count + 2 * MARGIN};
    Beat *beats = routine.beats;
    for (int i = 0; i < routine.count; i++)
        beats[i].step = steps[CLAMP(i - MARGIN, 0, count - 1)];
    for (int i = 1; i < routine.count; i++) {
        beats[i].time =
            beats[i - 1].time + (beats[i - 1].step.gait.cycle + beats[i].step.gait.cycle) / 4;
        beats[i].root = advance(&beats[i - 1], beats[i].time);
    }
    Beat first = beats[MARGIN];
    for (int i = 0; i < routine.count; i++) {
        beats[i].time -= first.time;
        beats[i].root.at = turned(glms_vec2_sub(beats[i].root.at, first.root.at), -first.root.yaw);
        beats[i].root.yaw -= first.root.yaw;
    }
    for (int i = 0; i + 2 < routine.count; i++)
        beats[i].footfall = plan_footfall(&routine, i);
    for (int i = 2; i + 2 < routine.count; i++) {
        beats[i].stays = stands(&beats[i - 1]) && stands(&beats[i]);
        if (beats[i].stays)
            beats[i - 2].footfall.push = 0;
    }
    return routine;
}

/* In the root's space of that time. */
static ThrFootControl planted_foot(const Routine *routine, const Beat *beat, float time)
{
    Root root = root_at(routine, time);
    ThrFootfall seen = beat->footfall;
    seen.at = turned(glms_vec2_sub(seen.at, root.at), -root.yaw);
    seen.yaw -= root.yaw;
    return thr_footfall_roll(&seen, time);
}

/* The beat at which that foot last landed. */
static const Beat *landing(const Routine *routine, int side, float time)
{
    const Beat *beat = beat_at(routine, time);
    return (beat - routine->beats) % 2 == side ? beat : beat - 1;
}

static ThrFootControl foot_at(const Routine *routine, int side, float time)
{
    const Beat *last = landing(routine, side, time), *next = last + 2;
    float leaves = last->footfall.leaves, lands = next->footfall.lands;
    if (time <= leaves || next->stays)
        return planted_foot(routine, last, time);
    float moment = THR_SWING_MOMENT * (lands - leaves);
    ThrSwingPlan swing = {
        .shape = thr_gait_mix(&last[1].step.gait, &next->step.gait, 0.5f).swing,
        .side = side,
        .middle = middle_line(&last[1].step),
        .from = {planted_foot(routine, last, leaves), planted_foot(routine, last, leaves - moment)},
        .to = {planted_foot(routine, next, lands), planted_foot(routine, next, lands + moment)},
    };
    return thr_foot_swing(&swing, glm_percent(leaves, lands, time));
}

static float phase_at(const Routine *routine, float time)
{
    const Beat *beat = beat_at(routine, time);
    return ((float)(beat - routine->beats - MARGIN) + share_of(beat, time)) / 2;
}

/* The body leans in, the head leads the chest round, and the arms make room for the hips. */
static void lean_into_turn(ThrPuppet *puppet, const ThrPace *step)
{
    float lean = atanf(bank(step));
    float look = 30 * tanhf(step->turn / 90);
    puppet->shift.y -= thr_mannequin_joint_at(THR_JOINT_THIGH, THR_LEFT).y * (1 - cosf(lean));
    puppet->pelvis.roll -= 0.8f * glm_deg(lean);
    puppet->chest.roll -= 0.9f * glm_deg(lean);
    puppet->head.roll -= 0.4f * glm_deg(lean);
    puppet->chest.yaw += 0.3f * look;
    for (int side = 0; side < 2; side++)
        puppet->arms[side].spread += 0.06f * fabsf(look);
    puppet->head.yaw += look;
}

static ThrPuppet puppet_at(const Routine *routine, float time)
{
    ThrPace step = step_at(beat_at(routine, time), time);
    ThrPuppet puppet = thr_gait_puppet(&step.gait, phase_at(routine, time));
    lean_into_turn(&puppet, &step);
    for (int side = 0; side < 2; side++)
        puppet.feet[side] = foot_at(routine, side, time);
    return puppet;
}

static ThrClipFrame frame_at(const Routine *routine, float time)
{
    Root root = root_at(routine, time);
    ThrClipFrame frame = {root.at, glm_rad(root.yaw), phase_at(routine, time)};
    /* A landing that falls on a frame counts, whichever way its time was rounded. */
    float late = time + 1e-4f;
    for (int side = 0; side < 2; side++) {
        const Beat *last = landing(routine, side, late);
        frame.planted[side] = time <= last->footfall.leaves || last[2].stays;
    }
    return frame;
}

static ThrPuppet play(const void *routine, float time, ThrClipFrame *frame)
{
    *frame = frame_at(routine, time);
    return puppet_at(routine, time);
}

ThrClip *thr_routine_clip(const ThrSkeleton *skeleton, const char *name, const char *state,
                          const ThrPace *steps, guint count)
{
    g_assert(count >= 2);
    Routine routine = plan(steps, (int)count);
    float seconds = routine.beats[MARGIN + count - 1].time;
    ThrClip *clip =
        thr_record(skeleton, &(ThrRecording){name, state, FALSE, seconds, play, &routine});
    g_free(routine.beats);
    return clip;
}

ThrClip *thr_routine_loop(const ThrSkeleton *skeleton, const char *name, const char *state,
                          ThrPace pace)
{
    ThrClip *clip = thr_routine_clip(skeleton, name, state, (ThrPace[]){pace, pace, pace}, 3);
    clip->loops = TRUE;
    return clip;
}
