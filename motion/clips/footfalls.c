#include "motion/clips/footfalls.h"

#define SAMPLES 48 /* of a stride */

/* Chosen on public rigs. Lengths are shares of a leg's height. */
#define MAX_CADENCE 6 /* strides a second */
#define MIN_SWEEP 0.08f
#define MAX_CLEARANCE 0.3f  /* of a foot in its stance; higher, the creature flies */
#define STANCE_HEIGHT 0.11f /* above its lowest */
#define STANCE_SPEED 0.5f   /* of the mean speed at which it goes back */
#define MIN_STANCE 7        /* samples */
#define MAX_STANCE 38

/* Each leg's sole at each frame but the last, one leg after another. */
static vec3s *trace_soles(const ThrClip *clip, const ThrSkeleton *skeleton,
                          const ThrTransform *rest)
{
    const ThrCreature *creature = &skeleton->creature;
    gsize count = clip->frame_count - 1;
    vec3s *soles = g_new(vec3s, count * creature->leg_count);
    g_autofree ThrTransform *global = g_new(ThrTransform, skeleton->joint_count);
    for (guint frame = 0; frame < count; frame++) {
        thr_skeleton_to_global(skeleton, thr_clip_pose(clip, frame), global);
        for (guint i = 0; i < creature->leg_count; i++) {
            const ThrCreatureLeg *leg = &creature->legs[i];
            vec3s local = thr_transform_point(thr_transform_invert(rest[leg->end]), leg->sole);
            soles[i * count + frame] = thr_transform_point(global[leg->end], local);
        }
    }
    return soles;
}

/* The strongest harmonic of the feet's motion ahead and back. */
static guint count_strides(const ThrClip *clip, const vec3s *soles, guint leg_count)
{
    gsize count = clip->frame_count - 1;
    guint best = 1;
    float max_power = 0;
    for (guint strides = 1; strides <= MAX_CADENCE * thr_clip_seconds(clip); strides++) {
        vec2s sums[THR_MAX_LEGS] = {0};
        for (gsize frame = 0; frame < count; frame++) {
            float angle = THR_TAU * (float)(strides * frame % count) / count;
            vec2s turn = {{cosf(angle), sinf(angle)}};
            for (guint i = 0; i < leg_count; i++)
                sums[i] = glms_vec2_muladds(turn, soles[i * count + frame].z, sums[i]);
        }
        float power = 0;
        for (guint i = 0; i < leg_count; i++)
            power += glms_vec2_norm2(sums[i]);
        best = power > max_power ? strides : best;
        max_power = fmaxf(max_power, power);
    }
    return best;
}

/* The mean stride of one sole, twice over so that a stance need not wrap. */
static void fold(const vec3s *sole, guint count, guint strides, vec3s path[2 * SAMPLES])
{
    for (int i = 0; i < SAMPLES; i++) {
        path[i] = glms_vec3_zero();
        for (guint stride = 0; stride < strides; stride++) {
            float place = (stride + (float)i / SAMPLES) / strides * count;
            guint frame = (guint)place;
            vec3s at =
                glms_vec3_lerp(sole[frame % count], sole[(frame + 1) % count], place - frame);
            path[i] = glms_vec3_muladds(at, 1.0f / strides, path[i]);
        }
        path[i + SAMPLES] = path[i];
    }
}

/* A stance is the part of the way from front to back that is low and brisk. Returns its share of
 * the stride as measured; the footfall's own is kept within what can be stepped. */
static float find_stance(const vec3s path[2 * SAMPLES], float leg_height, ThrFootfall *foot)
{
    int land = 0;
    for (int i = 1; i < SAMPLES; i++)
        land = path[i].z > path[land].z ? i : land;
    int lift = land + 1;
    float highest = -INFINITY;
    for (int i = land + 1; i < land + SAMPLES; i++) {
        lift = path[i].z < path[lift].z ? i : lift;
        highest = fmaxf(highest, path[i].y);
    }
    float lowest = INFINITY;
    for (int i = land; i <= lift; i++)
        lowest = fminf(lowest, path[i].y);
    float limit = lowest + STANCE_HEIGHT * leg_height;
    float brisk = STANCE_SPEED * (path[land].z - path[lift].z) / (lift - land);
    while (land + 1 < lift && (path[land].y > limit || path[land].z - path[land + 1].z < brisk))
        land++;
    while (lift - 1 > land && (path[lift].y > limit || path[lift - 1].z - path[lift].z < brisk))
        lift--;
    float middle = (land + lift) / 2.0f;
    float half = CLAMP(lift - land, MIN_STANCE, MAX_STANCE) / 2.0f;
    *foot = (ThrFootfall){.lift = (middle + half) / SAMPLES,
                          .land = (middle - half) / SAMPLES + 1,
                          .home = glms_vec3_center(path[land], path[lift]),
                          .sweep = path[land].z - path[lift].z,
                          .height = highest - lowest};
    return (float)(lift - land) / SAMPLES;
}

ThrFootfalls thr_footfalls_find(const ThrClip *clip, const ThrSkeleton *skeleton)
{
    const ThrCreature *creature = &skeleton->creature;
    if (creature->leg_count == 0)
        return (ThrFootfalls){0};
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    g_autofree vec3s *soles = trace_soles(clip, skeleton, rest);
    ThrFootfalls found = {.strides = count_strides(clip, soles, creature->leg_count)};
    gsize count = clip->frame_count - 1;
    float stances = 0;
    for (guint i = 0; i < creature->leg_count; i++) {
        vec3s path[2 * SAMPLES];
        fold(soles + i * count, count, found.strides, path);
        float height = rest[creature->legs[i].top].translation.y;
        stances += find_stance(path, height, &found.feet[i]);
        found.stride += found.feet[i].sweep;
        if (found.feet[i].sweep < MIN_SWEEP * height ||
            found.feet[i].home.y > MAX_CLEARANCE * height)
            return (ThrFootfalls){0};
    }
    found.stride /= stances;
    return found;
}
