#include "motion/mannequin/moves/steps.h"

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
    ThrGaitStep step;
    float time;
    Root root;
    ThrAuthoredFootfall footfall;
    gboolean stays; /* the foot is there already */
} Landing;

typedef struct {
    Landing *landings;
    int count;
} StepPlan;

static vec2s turned(vec2s vector, float yaw)
{
    return glms_vec2_rotate(vector, -glm_rad(yaw));
}

/* The last landing at or before `time` that has another after it. */
static const Landing *landing_at(const StepPlan *plan, float time)
{
    int index = 0;
    while (index + 2 < plan->count && plan->landings[index + 1].time <= time)
        index++;
    return &plan->landings[index];
}

static float share_of(const Landing *landing, float time)
{
    return glm_percent(landing[0].time, landing[1].time, time);
}

static ThrGaitStep step_at(const Landing *landing, float time)
{
    const ThrGaitStep *from = &landing[0].step, *to = &landing[1].step;
    float share = glm_smoothstep(0, 1, share_of(landing, time));
    return (ThrGaitStep){thr_gait_mix(&from->gait, &to->gait, share),
                         glms_vec2_lerp(from->velocity, to->velocity, share),
                         glm_lerp(from->turn, to->turn, share)};
}

/* Integrates the root's path from a landing on, by the midpoint rule. */
static Root advance(const Landing *landing, float time)
{
    enum {
        SUBSTEPS = 6
    };
    Root root = landing->root;
    float span = (time - landing->time) / SUBSTEPS;
    for (int i = 0; i < SUBSTEPS; i++) {
        float share = glm_smoothstep(0, 1, share_of(landing, landing->time + span * (i + 0.5f)));
        float turn = span * glm_lerp(landing[0].step.turn, landing[1].step.turn, share);
        vec2s velocity = glms_vec2_lerp(landing[0].step.velocity, landing[1].step.velocity, share);
        root.at = glms_vec2_muladds(turned(velocity, root.yaw + turn / 2), span, root.at);
        root.yaw += turn;
    }
    return root;
}

static Root root_at(const StepPlan *plan, float time)
{
    return advance(landing_at(plan, time), time);
}

/* The tangent of the lean into a turn. People lean less than a bicycle would. */
static float bank(const ThrGaitStep *step)
{
    return 0.7f * step->velocity.y * glm_rad(step->turn) / GRAVITY;
}

/* The hips keep to the root's path, so it is the feet that go wide in a turn. */
static float middle_line(const ThrGaitStep *step)
{
    return -thr_mannequin_joint_at(THR_JOINT_THIGH, THR_LEFT).y * bank(step);
}

static gboolean stands(const Landing *landing)
{
    return landing->step.gait.speed == 0;
}

static ThrAuthoredFootfall plan_footfall(const StepPlan *plan, int index)
{
    const Landing *landing = &plan->landings[index];
    const ThrGaitStance *stance = &landing->step.gait.stance;
    float sign = thr_side_sign(index % 2);
    float seconds = stance->share * (landing[2].time - landing[0].time);
    Root root = root_at(plan, landing->time + seconds / 2);
    /* The last two steps before a stand bring the feet to where they will stay. */
    const Landing *placing = !stands(landing) && stands(landing + 1) ? landing + 1 : landing;
    const ThrGaitStance *place = &placing->step.gait.stance;
    if (stands(placing))
        root = placing->root;
    vec2s offset = {{middle_line(&placing->step) + sign * place->width, place->ahead}};
    return (ThrAuthoredFootfall){
        .at = glms_vec2_add(root.at, turned(offset, root.yaw)),
        .yaw = root.yaw + sign * place->toe_out,
        .lands = landing->time,
        .flat = landing->time + stance->flat * seconds,
        .rises = landing->time + stance->rise * seconds,
        .leaves = landing->time + seconds,
        .strike = stance->strike,
        .push = landing[1].step.gait.stance.push,
    };
}

/* Time and the root's path are counted from the first of `steps`. */
static StepPlan plan_steps(const ThrGaitStep *steps, int count)
{
    StepPlan plan = {g_new0(Landing, count + 2 * MARGIN), count + 2 * MARGIN};
    Landing *landings = plan.landings;
    for (int i = 0; i < plan.count; i++)
        landings[i].step = steps[CLAMP(i - MARGIN, 0, count - 1)];
    for (int i = 1; i < plan.count; i++) {
        landings[i].time = landings[i - 1].time +
                           (landings[i - 1].step.gait.cycle + landings[i].step.gait.cycle) / 4;
        landings[i].root = advance(&landings[i - 1], landings[i].time);
    }
    Landing first = landings[MARGIN];
    for (int i = 0; i < plan.count; i++) {
        landings[i].time -= first.time;
        landings[i].root.at =
            turned(glms_vec2_sub(landings[i].root.at, first.root.at), -first.root.yaw);
        landings[i].root.yaw -= first.root.yaw;
    }
    for (int i = 0; i + 2 < plan.count; i++)
        landings[i].footfall = plan_footfall(&plan, i);
    for (int i = 2; i + 2 < plan.count; i++) {
        landings[i].stays = stands(&landings[i - 1]) && stands(&landings[i]);
        if (landings[i].stays)
            landings[i - 2].footfall.push = 0;
    }
    return plan;
}

/* In the root's space of that time. */
static ThrFootControl planted_foot(const StepPlan *plan, const Landing *landing, float time)
{
    Root root = root_at(plan, time);
    ThrAuthoredFootfall seen = landing->footfall;
    seen.at = turned(glms_vec2_sub(seen.at, root.at), -root.yaw);
    seen.yaw -= root.yaw;
    return thr_footfall_roll(&seen, time);
}

/* The landing at which that foot last landed. */
static const Landing *last_landing(const StepPlan *plan, int side, float time)
{
    const Landing *landing = landing_at(plan, time);
    return (landing - plan->landings) % 2 == side ? landing : landing - 1;
}

static ThrFootControl foot_at(const StepPlan *plan, int side, float time)
{
    const Landing *last = last_landing(plan, side, time), *next = last + 2;
    float leaves = last->footfall.leaves, lands = next->footfall.lands;
    if (time <= leaves || next->stays)
        return planted_foot(plan, last, time);
    float epsilon = THR_SWING_EPSILON * (lands - leaves);
    ThrSwingPlan swing = {
        .shape = thr_gait_mix(&last[1].step.gait, &next->step.gait, 0.5f).swing,
        .side = side,
        .middle = middle_line(&last[1].step),
        .from = {planted_foot(plan, last, leaves), planted_foot(plan, last, leaves - epsilon)},
        .to = {planted_foot(plan, next, lands), planted_foot(plan, next, lands + epsilon)},
    };
    return thr_foot_swing(&swing, glm_percent(leaves, lands, time));
}

static float phase_at(const StepPlan *plan, float time)
{
    const Landing *landing = landing_at(plan, time);
    return ((float)(landing - plan->landings - MARGIN) + share_of(landing, time)) / 2;
}

/* The body leans in, the head leads the chest round, and the arms make room for the hips. */
static void lean_into_turn(ThrPuppet *puppet, const ThrGaitStep *step)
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

static ThrPuppet puppet_at(const StepPlan *plan, float time)
{
    ThrGaitStep step = step_at(landing_at(plan, time), time);
    ThrPuppet puppet = thr_gait_puppet(&step.gait, phase_at(plan, time));
    lean_into_turn(&puppet, &step);
    for (int side = 0; side < 2; side++)
        puppet.feet[side] = foot_at(plan, side, time);
    return puppet;
}

static ThrClipFrame frame_at(const StepPlan *plan, float time)
{
    Root root = root_at(plan, time);
    ThrClipFrame frame = {
        .travel = root.at, .yaw = glm_rad(root.yaw), .phase = phase_at(plan, time)};
    /* A landing that falls on a frame counts, whichever way its time was rounded. */
    float late = time + 1e-4f;
    for (int side = 0; side < 2; side++) {
        const Landing *last = last_landing(plan, side, late);
        frame.planted[side] = time <= last->footfall.leaves || last[2].stays;
    }
    return frame;
}

static ThrPuppet play(const void *plan, float time, ThrClipFrame *frame)
{
    *frame = frame_at(plan, time);
    return puppet_at(plan, time);
}

ThrClip *thr_steps_clip(const ThrSkeleton *skeleton, const char *name, const char *state,
                        const ThrGaitStep *steps, guint count)
{
    g_assert(count >= 2);
    StepPlan plan = plan_steps(steps, (int)count);
    float seconds = plan.landings[MARGIN + count - 1].time;
    ThrClip *clip = thr_record(
        skeleton,
        &(ThrRecording){
            .name = name, .state = state, .seconds = seconds, .play = play, .data = &plan});
    g_free(plan.landings);
    return clip;
}

ThrClip *thr_steps_loop(const ThrSkeleton *skeleton, const char *name, const char *state,
                        ThrGaitStep pace)
{
    ThrClip *clip = thr_steps_clip(skeleton, name, state, (ThrGaitStep[]){pace, pace, pace}, 3);
    clip->loops = TRUE;
    return clip;
}
