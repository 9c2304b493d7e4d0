#include "motion/match/seat-fit.h"

#include "motion/clips/sitting.h"
#include "motion/match/actions.h"
#include "motion/match/stance.h"
#include "motion/rig/seated.h"

/* Metres, chosen by eye. Those marked * are for an adult, and go with the leg's length. */
#define SEAT_EDGE 0.22f     /* ahead of the seat's middle, at most */
#define LEG_ROOM 0.44f      /* to the ankles, which keeps the toes on a tier of 0.8 m */
#define WIDEST_STANCE 0.15f /* of an ankle from the middle, which suits 0.5 m a seat */
#define HIP_HEIGHT 0.09f    /* * of the hip joints over the seat */
#define MIN_HIP_HEIGHT 0.073f
#define MAX_HIP_HEIGHT 0.16f
#define THIGH_DEPTH 0.035f   /* * of the thigh's bone over the edge, where it presses on it */
#define SHORTEST_PERCH 0.11f /* * from the hips to the edge */
#define CALF_DEPTH 0.07f     /* * from the edge to the shin's bone */
#define SHIN_SWING 0.1f      /* * of an ankle, ahead of its knee or behind it */
#define DANGLING_SLOPE 0.1f  /* radians, of a thigh that lies on the seat */
#define MAX_SPLAY 0.25f      /* radians, of a foot */
/* Shares of the waist's height on straight legs. */
#define LOWEST_SEATED 0.3f
#define HIGHEST_SEATED 0.93f
#define FIDGET 0.02f
#define ROUNDED 0.1f
#define AT_REST 0.04f /* share of the way down or up, at each end */

ThrActionPart thr_seat_part(const char *state)
{
    ThrSitPart part = thr_sit_part(state);
    if (part == THR_SIT_DOWN)
        return THR_ACTION_PART_ENTER;
    return part == THR_SIT_UP ? THR_ACTION_PART_LEAVE : THR_ACTION_PART_MAIN;
}

static vec3s waist_of(const ThrHips *hips)
{
    return glms_vec3(glms_vec4_lerp(hips->sides[THR_LEFT], hips->sides[THR_RIGHT], 0.5f));
}

static gboolean starts_seated(const ThrSkeleton *skeleton, const ThrRuntimeClip *runtime)
{
    g_autofree ThrTransform *global = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_to_global(skeleton, runtime->poses, global);
    return runtime->speed == 0 && thr_body_sits(&skeleton->humanoid, global);
}

static guint seated_frame(const ThrClip *clip)
{
    return thr_seat_part(clip->state) == THR_ACTION_PART_ENTER ? clip->frame_count - 1 : 0;
}

gboolean thr_seat_suits_clip(const ThrSkeleton *skeleton, const ThrClip *clip)
{
    if (!skeleton->is_humanoid)
        return FALSE;
    ThrLimbMetrics limb;
    thr_limb_init(&limb, skeleton, THR_LEFT);
    ThrHips hips = thr_hips_read(skeleton, thr_clip_pose(clip, seated_frame(clip)));
    float height = waist_of(&hips).y / (limb.ankle.x + limb.length);
    return height > LOWEST_SEATED && height < HIGHEST_SEATED;
}

static void time_change(const ThrRuntimeClip *runtime, ThrSeatedClip *seat)
{
    guint first = 0;
    guint last = runtime->clip->frame_count - 1;
    float from = waist_of(&runtime->hips[first]).y;
    float way = waist_of(&runtime->hips[last]).y - from;
    while (first + 1 < last && (waist_of(&runtime->hips[first + 1]).y - from) / way < AT_REST)
        first++;
    while (first + 1 < last && (waist_of(&runtime->hips[last - 1]).y - from) / way > 1 - AT_REST)
        last--;
    seat->moves[0] = first / runtime->clip->rate;
    seat->moves[1] = last / runtime->clip->rate;
}

static ThrSeatedClip read_clip(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime)
{
    const ThrClip *clip = runtime->clip;
    const ThrLimbMetrics *limb = &database->limbs[THR_LEFT];
    ThrActionPart part = thr_seat_part(clip->state);
    guint frame = seated_frame(clip);
    if (!runtime->traits.marked)
        return (ThrSeatedClip){0};
    ThrSeatedClip seat = {.waist = waist_of(&runtime->hips[frame]),
                          .standing = limb->ankle.x + THR_REACH * limb->length};
    if (thr_sit_part(clip->state) != THR_SIT_NOT)
        seat.sits = thr_seat_suits_clip(database->skeleton, clip);
    else
        seat.sits = starts_seated(database->skeleton, runtime);
    if (part != THR_ACTION_PART_MAIN) {
        time_change(runtime, &seat);
        seat.standing = MAX(waist_of(&runtime->hips[clip->frame_count - 1 - frame]).y,
                            seat.waist.y + 2 * FIDGET * seat.standing);
    }
    thr_stance_read(database, thr_clip_pose(clip, frame), seat.feet);
    return seat;
}

void thr_seat_read_clips(ThrMotionDatabase *database)
{
    guint loops = 0;
    guint seated = 0;
    for (guint i = 0; i < database->clip_count && database->skeleton->is_humanoid; i++) {
        ThrRuntimeClip *runtime = &database->clips[i];
        runtime->seat = read_clip(database, runtime);
        gboolean is_loop = g_str_equal(runtime->clip->state, "sit");
        loops += is_loop;
        seated += is_loop && runtime->seat.sits;
    }
    /* A character whose "sit" is on the ground plays it as any other action. */
    database->sits = loops > 0 && seated == loops;
    for (guint i = 0; i < database->clip_count; i++) {
        ThrRuntimeClip *runtime = &database->clips[i];
        runtime->seat.sits &= database->sits;
        /* Sitting down covers ground, but is played by the clock. */
        runtime->speed = runtime->seat.sits ? 0 : runtime->speed;
    }
}

int thr_seat_action(const ThrMotionDatabase *database, int state)
{
    int action = database->sits ? thr_actions_find(database, state, THR_ACTION_PART_MAIN) : -1;
    return action > 0 && database->actions[action].runtime->seat.sits ? action : -1;
}

float thr_seat_lowness(const ThrRuntimeClip *runtime, float seconds)
{
    float place = thr_runtime_clip_time(runtime, seconds) * runtime->clip->rate;
    guint frame = MIN((guint)place, runtime->frame_count - 2);
    float height = glm_lerp(waist_of(&runtime->hips[frame]).y,
                            waist_of(&runtime->hips[frame + 1]).y, MIN(place - frame, 1));
    const ThrSeatedClip *seat = &runtime->seat;
    float way =
        glm_clamp_zo((seat->standing - height) / ((1 - FIDGET) * seat->standing - seat->waist.y));
    /* In proportion, so that the clip's timing holds on any seat, but for rounded ends. */
    float near = fminf(way, 1 - way);
    float eased = near < ROUNDED ? near * near / (2 * ROUNDED) : near - ROUNDED / 2;
    return way < 0.5f ? eased / (1 - ROUNDED) : 1 - eased / (1 - ROUNDED);
}

ThrSeatFit thr_seat_fit(const ThrMotionDatabase *database, float size, float height,
                        const ThrSpot feet[2])
{
    const ThrLimbMetrics *limb = &database->limbs[THR_LEFT];
    float scale = size * thr_thigh_scale(limb->length, 2 * limb->hip_aside);
    float thigh = size * limb->thigh;
    float shin = size * (limb->length - limb->thigh);
    float hip = glm_clamp(HIP_HEIGHT * scale, MIN_HIP_HEIGHT, MAX_HIP_HEIGHT);
    float drop = height + hip - size * limb->ankle.x - 0.99f * shin;

    /* A thigh that slopes must pass over the edge, so one with short shins sits further forward. */
    float slope = asinf(glm_clamp(drop / thigh, -0.9f, 0.9f));
    float perch = slope > 0 ? (hip - THIGH_DEPTH * scale) / tanf(slope) : INFINITY;
    ThrSeatFit fit = {.dangles = perch < SHORTEST_PERCH * scale};
    if (fit.dangles) {
        slope = DANGLING_SLOPE;
        perch = INFINITY;
    }
    float reach = thigh * cosf(slope);
    float clear = SEAT_EDGE + CALF_DEPTH * scale;
    fit.waist = (vec3s){{0, height + hip, fmaxf(fmaxf(clear - reach, SEAT_EDGE - perch), 0)}};

    float knee = fit.waist.z + reach;
    fit.spare = knee - clear;
    fit.nearest = fmaxf(clear, SEAT_EDGE - size * limb->heel.y);
    float floor = fit.dangles ? drop - thigh * sinf(slope) : 0;
    for (int side = 0; side < 2; side++) {
        float sign = side == THR_LEFT ? 1 : -1;
        float narrowest = size * limb->hip_aside;
        float aside = fmaxf(fminf(sign * feet[side].at.x, WIDEST_STANCE), narrowest);
        float ahead = fit.dangles ? knee : fminf(feet[side].at.z, LEG_ROOM);
        ahead = glm_clamp(ahead, knee - SHIN_SWING * scale, knee + SHIN_SWING * scale);
        fit.feet[side] = (ThrSpot){{{sign * aside, floor, fmaxf(ahead, fit.nearest)}},
                                   sign * glm_clamp(sign * feet[side].yaw, 0, MAX_SPLAY)};
    }
    return fit;
}
