#include "motion/mannequin/moves/march.h"

#include "motion/mannequin/moves/steps.h"
#include "motion/rig/fingers.h"

/* A walk of that speed, with these in place of its own. */
typedef struct {
    const char *name, *on_the_spot;
    float speed, cycle;
    float lean;
    float curl;
    ThrSwing swing; /* all 0 keeps the walk's */
    ThrArmSwing arms;
    float marking_height; /* of the ankle, on the spot */
} March;

/* Quick time is 120 steps a minute of 0.762 m. The high step is CMU take 138_01's: a stride in
 * 1.25 s, the knee nearly as high as the hip, and the wrists from 0.25 m behind to 0.4 ahead. */
/* clang-format off */
/* Columns of swing and arms are as in gait.c. */
static const March marches[] = {
    {"march_quick", "march_mark_time", 1.524f, 1, -1, 1,
     .arms = {12, 48, 9, 3, 9.5f, 2}, .marking_height = 0.26f},
    {"march_high", "march_mark_high", 0.8f, 1.25f, -4, 0.85f,
     {{0.33f, 0.4f}, {0.02f, 0.08f}, {45, 20}}, {-2, 36, 48, 16, 11, 6}, 0.38f},
    {"march_swinging", "march_mark_swinging", 1.25f, 1.05f, 1, 1,
     {{0.27f, 0.2f}, {-0.03f, 0}, {48, 4}}, {0, 28, 62, 26, 15, 14}, 0.2f},
};
/* clang-format on */

static ThrGaitSpec drilled(const March *march, float speed)
{
    ThrGaitSpec gait = thr_gait_walk(speed);
    gait.cycle = march->cycle;
    gait.arms = march->arms;
    gait.posture.lean = march->lean;
    gait.posture.sway *= 0.7f;
    gait.posture.list *= 0.6f;
    gait.posture.counter *= 0.6f;
    gait.stance.share = fminf(gait.stance.share, 0.58f);
    return gait;
}

static ThrClip *record(const ThrSkeleton *skeleton, const char *name, ThrGaitStep step, float curl)
{
    ThrClip *clip = thr_steps_loop(skeleton, name, "march", step);
    for (int side = 0; side < 2; side++) {
        ThrFingers fingers = thr_fingers_find(skeleton, side);
        for (guint i = 0; i < clip->frame_count; i++)
            thr_fingers_curl(&fingers, skeleton, (ThrCurl){curl, curl}, thr_clip_pose(clip, i));
    }
    return clip;
}

void thr_mannequin_add_marches(GPtrArray *clips, const ThrSkeleton *skeleton)
{
    for (const March *march = marches; march < marches + G_N_ELEMENTS(marches); march++) {
        ThrGaitSpec gait = drilled(march, march->speed);
        if (march->swing.height[0] > 0)
            gait.swing = march->swing;
        g_ptr_array_add(clips,
                        record(skeleton, march->name, thr_gait_step_ahead(gait), march->curl));

        ThrGaitSpec marking = drilled(march, 0.2f);
        float height = march->marking_height;
        marking.swing = (ThrSwing){{0.9f * height, 0.9f * height}, {0.02f, 0.03f}, {24, 18}};
        marking.stance.strike = 0;
        marking.stance.share = 0.54f;
        marking.arms.swing_range *= 0.6f;
        g_ptr_array_add(clips,
                        record(skeleton, march->on_the_spot, (ThrGaitStep){marking}, march->curl));
    }
}
