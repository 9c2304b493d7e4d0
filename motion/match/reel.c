#include "motion/match/reel.h"

#include "base/random.h"

#define SLOWEST_TRAVEL 0.12f /* metres a second */
#define COAST_SECONDS 0.4f
#define COAST_DECAY_SECONDS 0.08f

static versors on_side_of(versors rotation, versors reference)
{
    if (glms_quat_dot(rotation, reference) < 0)
        glm_vec4_negate(rotation.raw);
    return rotation;
}

/* Lets each joint run on and slow down, since a sudden halt would show through a blend. */
static void coast(ThrReel *reel)
{
    guint joints = reel->clip->joint_count;
    float kept = expf(-1 / (reel->clip->rate * COAST_DECAY_SECONDS));
    ThrTransform *end = reel->poses + (gsize)reel->frame_count * joints;
    for (ThrTransform *joint = reel->poses + (gsize)reel->clip->frame_count * joints; joint < end;
         joint++)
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

void thr_reel_init(ThrReel *reel, const ThrClip *clip, ThrStates *states,
                   const ThrSkeleton *skeleton, const ThrTransform *reference)
{
    guint joints = clip->joint_count;
    guint last = clip->frame_count - 1;
    *reel = (ThrReel){.clip = clip, .state = thr_states_add(states, clip->state)};
    reel->traits = thr_states_traits(states, reel->state);
    reel->family = family_of(clip->name);
    reel->speed = travels(clip) ? thr_clip_speed(clip) : 0;
    gboolean returns = !clip->loops && reel->speed == 0 && clip->frames[last].phase == 0 &&
                       !g_str_has_suffix(clip->state, "_enter") &&
                       !g_str_has_suffix(clip->state, "_leave");
    reel->loops = clip->loops || returns;
    guint given = clip->frame_count + (returns ? last : 0);
    reel->frame_count = given + (reel->loops ? 0 : (guint)ceilf(COAST_SECONDS * clip->rate));
    reel->poses = g_new(ThrTransform, (gsize)reel->frame_count * joints);

    for (guint frame = 0; frame < given; frame++) {
        const ThrTransform *from = thr_clip_pose(clip, frame <= last ? frame : 2 * last - frame);
        ThrTransform *to = reel->poses + (gsize)frame * joints;
        for (guint i = 0; i < joints; i++) {
            to[i] = (ThrTransform){on_side_of(from[i].rotation, reference[i].rotation),
                                   from[i].translation};
        }
        reference = to;
    }
    if (!reel->loops)
        coast(reel);

    reel->hips = g_new(ThrHips, reel->frame_count);
    for (guint frame = 0; frame < reel->frame_count; frame++)
        reel->hips[frame] = thr_hips_read(skeleton, reel->poses + (gsize)frame * joints);
}

void thr_reel_clear(ThrReel *reel)
{
    g_clear_pointer(&reel->poses, g_free);
    g_clear_pointer(&reel->hips, g_free);
}

ThrTransform *thr_reel_mean_pose(const ThrReel *reel)
{
    guint joints = reel->clip->joint_count;
    ThrTransform *mean = g_memdup2(reel->poses, joints * sizeof *mean);
    for (guint frame = 1; frame < reel->clip->frame_count; frame++) {
        const ThrTransform *pose = reel->poses + (gsize)frame * joints;
        for (guint i = 0; i < joints; i++)
            mean[i] = thr_transform_mix(mean[i], pose[i], 1.0f / (frame + 1));
    }
    return mean;
}

static void place_frame(const ThrReel *reel, const ThrSkeleton *skeleton, int frame,
                        ThrTransform *placed)
{
    gsize index = lroundf(thr_reel_time(reel, frame / reel->clip->rate) * reel->clip->rate);
    thr_skeleton_place(skeleton, reel->poses + index * skeleton->joint_count, placed);
    vec3s hips = placed[skeleton->humanoid.hips].translation;
    for (guint i = 0; i < skeleton->joint_count; i++)
        placed[i].translation = glms_vec3_sub(placed[i].translation, hips);
}

float thr_reel_sharpness(const ThrReel *reel, const ThrSkeleton *skeleton, float from, float to)
{
    guint count = skeleton->joint_count;
    g_autofree gboolean *upper = g_new0(gboolean, count);
    for (guint i = 0; i < count; i++) {
        int parent = skeleton->joints[i].parent;
        upper[i] = (int)i == skeleton->humanoid.spine || (parent >= 0 && upper[parent]);
    }
    g_autofree ThrTransform *placed = g_new(ThrTransform, (gsize)3 * count);
    int gap = MAX((int)lroundf(reel->clip->rate / 24), 1);
    int first = (int)(from * reel->clip->rate) - gap;
    first = reel->loops ? first : MAX(first, 0);
    float sharpest = 0;
    for (int n = 0; first + (n - 1) * gap <= to * reel->clip->rate; n++) {
        place_frame(reel, skeleton, first + n * gap, placed + n % 3 * count);
        for (guint i = 0; i < count && n >= 2; i++) {
            vec3s ends = glms_vec3_add(placed[n % 3 * count + i].translation,
                                       placed[(n + 1) % 3 * count + i].translation);
            vec3s bend = glms_vec3_muladds(placed[(n + 2) % 3 * count + i].translation, -2, ends);
            sharpest = MAX(sharpest, upper[i] ? glms_vec3_norm(bend) : 0);
        }
    }
    return sharpest * glm_pow2(reel->clip->rate / gap);
}

float thr_reel_time_for(const ThrReel *reel, float metres)
{
    const ThrClip *clip = reel->clip;
    for (guint i = 1; i < clip->frame_count; i++) {
        float way = glms_vec2_distance(clip->frames[i].travel, clip->frames[i - 1].travel);
        if (way > metres)
            return (i - 1 + metres / way) / clip->rate;
        metres -= way;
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
        root = thr_spot_place(lap, root);
    for (; laps < 0; laps++)
        root = thr_spot_seen(lap, root);
    return root;
}
