#include "motion/match/runtime-clip.h"

#include "base/random.h"
#include "sim/scene/actions.h"

/* Chosen by eye. */
#define SLOWEST_TRAVEL 0.12f /* metres a second */
#define COAST_SECONDS 0.4f
#define COAST_DECAY_SECONDS 0.08f

static versors same_hemisphere(versors rotation, versors reference)
{
    if (glms_quat_dot(rotation, reference) < 0)
        glm_vec4_negate(rotation.raw);
    return rotation;
}

/* Extrapolates each joint with decay, since a sudden halt would show through a blend. */
static void coast(ThrRuntimeClip *runtime)
{
    guint joints = runtime->clip->joint_count;
    float kept = expf(-1 / (runtime->clip->rate * COAST_DECAY_SECONDS));
    ThrTransform *end = runtime->poses + (gsize)runtime->frame_count * joints;
    for (ThrTransform *joint = runtime->poses + (gsize)runtime->clip->frame_count * joints;
         joint < end; joint++)
        *joint = thr_transform_mix(*(joint - 2 * joints), *(joint - joints), 1 + kept);
}

static gboolean travels(const ThrClip *clip)
{
    /* Swaying covers ground too, but comes back. A loop round a circle turns as well. */
    const ThrClipFrame *last = &clip->frames[clip->frame_count - 1];
    float speed = fabsf(last->yaw) > 1 ? thr_clip_speed(clip)
                                       : glms_vec2_norm(last->travel) / thr_clip_seconds(clip);
    return speed > SLOWEST_TRAVEL;
}

static guint32 family_of(const char *name)
{
    const char *word = strrchr(name, '_');
    return word && g_ascii_isalpha(name[strlen(name) - 1]) ? thr_hash_text(0, word) : 0;
}

void thr_runtime_clip_init(ThrRuntimeClip *runtime, const ThrClip *clip, ThrStates *states,
                           const ThrSkeleton *skeleton, const ThrTransform *reference)
{
    guint joints = clip->joint_count;
    guint last = clip->frame_count - 1;
    *runtime = (ThrRuntimeClip){.clip = clip, .state = thr_states_add(states, clip->state)};
    runtime->traits = thr_states_traits(states, runtime->state);
    runtime->family = family_of(clip->name);
    runtime->speed = travels(clip) ? thr_clip_speed(clip) : 0;
    gboolean returns = !clip->loops && runtime->speed == 0 && clip->frames[last].phase == 0 &&
                       !g_str_has_suffix(clip->state, "_enter") &&
                       !g_str_has_suffix(clip->state, "_leave") &&
                       thr_action_type(clip->state)->seconds == 0;
    runtime->loops = clip->loops || returns;
    guint given = clip->frame_count + (returns ? last : 0);
    runtime->frame_count = given + (runtime->loops ? 0 : (guint)ceilf(COAST_SECONDS * clip->rate));
    runtime->poses = g_new(ThrTransform, (gsize)runtime->frame_count * joints);

    for (guint frame = 0; frame < given; frame++) {
        const ThrTransform *from = thr_clip_pose(clip, frame <= last ? frame : 2 * last - frame);
        ThrTransform *to = runtime->poses + (gsize)frame * joints;
        for (guint i = 0; i < joints; i++) {
            to[i] = (ThrTransform){same_hemisphere(from[i].rotation, reference[i].rotation),
                                   from[i].translation};
        }
        reference = to;
    }
    if (!runtime->loops)
        coast(runtime);

    runtime->hips = g_new(ThrHips, runtime->frame_count);
    for (guint frame = 0; frame < runtime->frame_count; frame++)
        runtime->hips[frame] = thr_hips_read(skeleton, runtime->poses + (gsize)frame * joints);
}

void thr_runtime_clip_clear(ThrRuntimeClip *runtime)
{
    g_clear_pointer(&runtime->poses, g_free);
    g_clear_pointer(&runtime->hips, g_free);
    g_clear_pointer(&runtime->neutral, g_free);
}

ThrTransform *thr_runtime_clip_mean_pose(const ThrRuntimeClip *runtime)
{
    guint joints = runtime->clip->joint_count;
    ThrTransform *mean = g_memdup2(runtime->poses, joints * sizeof *mean);
    for (guint frame = 1; frame < runtime->clip->frame_count; frame++) {
        const ThrTransform *pose = runtime->poses + (gsize)frame * joints;
        for (guint i = 0; i < joints; i++)
            mean[i] = thr_transform_mix(mean[i], pose[i], 1.0f / (frame + 1));
    }
    return mean;
}

static void place_frame(const ThrRuntimeClip *runtime, const ThrSkeleton *skeleton, int frame,
                        ThrTransform *placed)
{
    gsize index =
        lroundf(thr_runtime_clip_time(runtime, frame / runtime->clip->rate) * runtime->clip->rate);
    thr_skeleton_to_global(skeleton, runtime->poses + index * skeleton->joint_count, placed);
    vec3s hips = placed[skeleton->humanoid.hips].translation;
    for (guint i = 0; i < skeleton->joint_count; i++)
        placed[i].translation = glms_vec3_sub(placed[i].translation, hips);
}

float thr_runtime_clip_sharpness(const ThrRuntimeClip *runtime, const ThrSkeleton *skeleton,
                                 float from, float to)
{
    guint count = skeleton->joint_count;
    g_autofree gboolean *upper = g_new0(gboolean, count);
    for (guint i = 0; i < count; i++) {
        int parent = skeleton->joints[i].parent;
        upper[i] = (int)i == skeleton->humanoid.spine || (parent >= 0 && upper[parent]);
    }
    g_autofree ThrTransform *placed = g_new(ThrTransform, (gsize)3 * count);
    int gap = MAX((int)lroundf(runtime->clip->rate / 24), 1);
    int first = (int)(from * runtime->clip->rate) - gap;
    first = runtime->loops ? first : MAX(first, 0);
    float sharpest = 0;
    for (int n = 0; first + (n - 1) * gap <= to * runtime->clip->rate; n++) {
        place_frame(runtime, skeleton, first + n * gap, placed + n % 3 * count);
        for (guint i = 0; i < count && n >= 2; i++) {
            vec3s ends = glms_vec3_add(placed[n % 3 * count + i].translation,
                                       placed[(n + 1) % 3 * count + i].translation);
            vec3s bend = glms_vec3_muladds(placed[(n + 2) % 3 * count + i].translation, -2, ends);
            sharpest = MAX(sharpest, upper[i] ? glms_vec3_norm(bend) : 0);
        }
    }
    return sharpest * glm_pow2(runtime->clip->rate / gap);
}

float thr_runtime_clip_time_for(const ThrRuntimeClip *runtime, float metres)
{
    const ThrClip *clip = runtime->clip;
    for (guint i = 1; i < clip->frame_count; i++) {
        float step = glms_vec2_distance(clip->frames[i].travel, clip->frames[i - 1].travel);
        if (step > metres)
            return (i - 1 + metres / step) / clip->rate;
        metres -= step;
    }
    return thr_clip_seconds(clip);
}

static ThrSpot root_of(const ThrClipFrame *frame)
{
    return (ThrSpot){{{frame->travel.x, 0, frame->travel.y}}, frame->yaw};
}

ThrSpot thr_clip_root(const ThrClip *clip, float frame)
{
    guint last = clip->frame_count - 1;
    int laps = clip->loops ? (int)floorf(frame / last) : 0;
    float within = frame - (float)laps * last;
    guint index = (guint)glm_clamp(within, 0, last - 1);
    ThrSpot root = thr_spot_mix(root_of(&clip->frames[index]), root_of(&clip->frames[index + 1]),
                                within - index);
    ThrSpot lap = root_of(&clip->frames[last]);
    for (; laps > 0; laps--)
        root = thr_spot_world(lap, root);
    for (; laps < 0; laps++)
        root = thr_spot_local(lap, root);
    return root;
}
