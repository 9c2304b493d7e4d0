#include "motion/mannequin/moves/obstacles.h"

#include "motion/mannequin/moves/keyframes.h"
#include "motion/mannequin/moves/steps.h"

/* Metres a second, of the walk that each action comes out of and goes back into. */
#define APPROACH 0.8f
#define SQUAT_SPEED 0.7f

/* One take: two steps down to the hands and knees, a stride of crawling, a lunge and up. */
#define CRAWL_BEGINS 2.3f
#define CRAWL_REPEATS 3.4f
#define CRAWL_ENDS 6.1f

/* clang-format off */
/* Columns. Body: time, z, phase, drop, pelvis, chest, head, swing, spread.
 * Foot: time, z, lift, pitch. Hand: time, z, lift, ik_weight. */
static const ThrBodyKey crawl_body[] = {
    {0, 0, 0},
    {0.63f, 0.47f, 0.5f, 0.04f, 6, 10, 10},
    {1.15f, 0.75f, 1, 0.2f, 30, 42, 28, 15, 6},
    {1.55f, 0.95f, 1.4f, 0.39f, 54, 70, 42, 28, 8},
    {1.85f, 1.12f, 1.65f, 0.462f, 66, 82, 47, 28, 8},
    {CRAWL_BEGINS, 1.345f, 2, 0.486f, 71, 84, 48, 20, 8},
    {2.62f, 1.505f, 2.29f, 0.478f, 71, 86, 49, 20, 8},
    {2.85f, 1.62f, 2.5f, 0.486f, 71, 84, 48, 20, 8},
    {3.17f, 1.78f, 2.79f, 0.478f, 71, 86, 49, 20, 8},
    {CRAWL_REPEATS, 1.895f, 3, 0.486f, 71, 84, 48, 20, 8},
    {3.72f, 2.02f, 3.25f, 0.44f, 64, 84, 46, 20, 8},
    {4.1f, 2.13f, 3.5f, 0.37f, 44, 58, 28, 16, 14},
    {4.45f, 2.25f, 3.75f, 0.21f, 30, 40, 16, 8, 8},
    {4.85f, 2.44f, 4, 0.05f, 14, 18, 6, 2, 2},
    {5.47f, 2.9f, 4.5f, 0, 2, 3},
    {CRAWL_ENDS, 3.4f, 5},
};

static const ThrFootKey crawl_left_foot[] = {
    {0, 0.274f, 0, -16}, {0.14f, 0.274f}, {0.5f, 0.274f}, {0.76f, 0.274f, 0, 36},
    {0.93f, 0.56f, 0.045f, 24}, {1.15f, 0.895f, 0, -4}, {1.25f, 0.895f}, {1.6f, 0.895f, 0, 14},
    {2.2f, 0.895f, 0, 75}, {2.98f, 0.895f, 0, 75}, {3.19f, 1.17f, 0.035f, 82},
    {CRAWL_REPEATS, 1.445f, 0, 75}, {4.3f, 1.445f, 0, 75}, {4.56f, 2, 0.08f, 50},
    {4.85f, 2.674f, 0, -12}, {4.99f, 2.674f}, {5.35f, 2.674f}, {5.64f, 2.674f, 0, 39},
    {5.85f, 3.14f, 0.045f, 24}, {CRAWL_ENDS, 3.674f, 0, -16},
};

static const ThrFootKey crawl_right_foot[] = {
    {0, -0.226f, 0, 3}, {0.17f, -0.226f, 0, 39}, {0.38f, 0.17f, 0.045f, 24}, {0.63f, 0.62f, 0, -12},
    {0.77f, 0.62f}, {1.05f, 0.62f}, {1.85f, 0.62f, 0, 75}, {2.43f, 0.62f, 0, 75},
    {2.64f, 0.895f, 0.035f, 82}, {2.85f, 1.17f, 0, 75}, {3.5f, 1.17f, 0, 75},
    {3.8f, 1.66f, 0.06f, 62}, {4.12f, 2.2f}, {4.75f, 2.2f}, {5.02f, 2.2f, 0, 39},
    {5.23f, 2.66f, 0.045f, 24}, {5.47f, 3.174f, 0, -16}, {5.61f, 3.174f}, {5.97f, 3.174f},
    {CRAWL_ENDS, 3.174f, 0, 3},
};

static const ThrHandKey crawl_left_hand[] = {
    {1.2f, 1.3f, 0.4f}, {1.6f, 1.6f, 0.13f, 0.8f}, {1.9f, 1.67f, 0, 1}, {2.43f, 1.67f, 0, 1},
    {2.64f, 1.945f, 0.06f, 1}, {2.85f, 2.22f, 0, 1}, {3.55f, 2.22f, 0, 1},
    {3.85f, 2.4f, 0.14f, 0.7f}, {4.2f, 2.5f, 0.4f}, {4.3f, 2.5f, 0.4f},
};

static const ThrHandKey crawl_right_hand[] = {
    {1.3f, 1.35f, 0.4f}, {1.9f, 1.76f, 0.12f, 0.85f}, {CRAWL_BEGINS, 1.945f, 0, 1},
    {2.98f, 1.945f, 0, 1}, {3.19f, 2.22f, 0.06f, 1}, {CRAWL_REPEATS, 2.495f, 0, 1},
    {3.72f, 2.495f, 0, 1}, {4, 2.55f, 0.2f, 0.6f}, {4.3f, 2.6f, 0.4f}, {4.4f, 2.6f, 0.4f},
};

/* The hurdle is half-way, at z = 1.138. */
#define STRIDE_ENDS 3.3f

static const ThrBodyKey stride_body[] = {
    {0, 0, 0},
    {0.63f, 0.5f, 0.5f, 0, 0, 2, 14},
    {1.25f, 0.87f, 0.8f, 0, -4, 6, 24, 4, 14},
    {1.7f, 1.17f, 1, 0.015f, 4, 8, 18, 4, 16},
    {2.15f, 1.45f, 1.27f, 0, 14, 15, 10, 2, 16},
    {2.67f, 1.78f, 1.5f, 0, 2, 4, 2, 0, 3},
    {STRIDE_ENDS, 2.276f, 2},
};

static const ThrFootKey stride_leading_foot[] = {
    {0, 0.274f, 0, -16}, {0.14f, 0.274f}, {0.5f, 0.274f}, {0.79f, 0.274f, 0, 42},
    {1.04f, 0.6f, 0.27f, 42}, {1.24f, 0.98f, 0.42f, 8}, {1.42f, 1.35f, 0.33f, -4},
    {1.7f, 1.5f, 0, -5}, {1.8f, 1.5f}, {2.55f, 1.5f}, {2.84f, 1.5f, 0, 39},
    {3.05f, 1.99f, 0.045f, 24}, {STRIDE_ENDS, 2.55f, 0, -16},
};

static const ThrFootKey stride_trailing_foot[] = {
    {0, -0.226f, 0, 3}, {0.17f, -0.226f, 0, 39}, {0.38f, 0.23f, 0.045f, 24},
    {0.63f, 0.74f, 0, -16}, {0.77f, 0.74f}, {1.45f, 0.74f}, {1.8f, 0.74f, 0, 45},
    {2.06f, 0.9f, 0.4f, 85}, {2.24f, 1.27f, 0.42f, 55}, {2.45f, 1.8f, 0.15f, 8},
    {2.67f, 2.05f, 0, -14}, {2.81f, 2.05f}, {3.17f, 2.05f}, {STRIDE_ENDS, 2.05f, 0, 3},
};
/* clang-format on */

static const ThrKeyframes crawl = {
    .walk = APPROACH,
    .body = THR_KEY_LIST(crawl_body),
    .feet = {THR_KEY_LIST(crawl_left_foot), THR_KEY_LIST(crawl_right_foot)},
    .hands = {THR_KEY_LIST(crawl_left_hand), THR_KEY_LIST(crawl_right_hand)},
};

static void add_strides_over(GPtrArray *clips, const ThrSkeleton *skeleton)
{
    for (int leader = 0; leader < 2; leader++) {
        ThrKeyframes keyframes = {
            .walk = APPROACH, .body = THR_KEY_LIST(stride_body), .phase = 0.5f * leader};
        keyframes.feet[leader] = (ThrKeyList)THR_KEY_LIST(stride_leading_foot);
        keyframes.feet[1 - leader] = (ThrKeyList)THR_KEY_LIST(stride_trailing_foot);
        ThrClip *clip =
            thr_keyframes_clip(skeleton, &keyframes, "stride_over", 0, STRIDE_ENDS, FALSE);
        g_free(clip->name);
        clip->name = g_strdup(leader == THR_LEFT ? "stride_over_left" : "stride_over_right");
        g_ptr_array_add(clips, clip);
    }
}

/* A clip's first pose, held. */
static ThrClip *hold(const ThrClip *moving, const char *name)
{
    ThrClip *still = thr_clip_new(name, moving->state, 1, 2, moving->joint_count);
    still->loops = TRUE;
    for (guint i = 0; i < 2 * moving->joint_count; i++)
        still->poses[i] = moving->poses[i % moving->joint_count];
    return still;
}

static void add_crawl(GPtrArray *clips, const ThrSkeleton *skeleton)
{
    ThrClip *loop =
        thr_keyframes_clip(skeleton, &crawl, "crawl", CRAWL_BEGINS, CRAWL_REPEATS, TRUE);
    g_ptr_array_add(clips, loop);
    g_ptr_array_add(clips, hold(loop, "crawl_wait"));
    g_ptr_array_add(clips,
                    thr_keyframes_clip(skeleton, &crawl, "crawl_enter", 0, CRAWL_BEGINS, FALSE));
    g_ptr_array_add(clips, thr_keyframes_clip(skeleton, &crawl, "crawl_leave", CRAWL_REPEATS,
                                              CRAWL_ENDS, FALSE));
}

void thr_mannequin_add_obstacle_clips(GPtrArray *clips, const ThrSkeleton *skeleton)
{
    add_crawl(clips, skeleton);
    ThrGaitStep squat = thr_gait_step_ahead(thr_gait_squat(SQUAT_SPEED));
    g_ptr_array_add(clips, thr_steps_loop(skeleton, "squat", "squat", squat));
    add_strides_over(clips, skeleton);
}
