#include "motion/match/reel.h"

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

void thr_reel_init(ThrReel *reel, const ThrClip *clip, guint state, const ThrSkeleton *skeleton,
                   const ThrTransform *reference)
{
    guint joints = clip->joint_count;
    guint last = clip->frame_count - 1;
    *reel = (ThrReel){.clip = clip, .state = state};
    reel->speed = travels(clip) ? thr_clip_speed(clip) : 0;
    gboolean returns = !clip->loops && reel->speed == 0 && clip->frames[last].phase == 0;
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
