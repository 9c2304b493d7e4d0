#include "motion/mannequin/moves/record.h"

#define FRAME_RATE 60
/* Over which the hips sink towards a long reach, and rise again. */
#define GIVE_FRAMES 12

/* How far the hips sink at the frame that `overreach` points to: a smooth cover of those around. */
static float give(const float *overreach)
{
    float most = 0;
    for (int i = -GIVE_FRAMES; i <= GIVE_FRAMES; i++)
        most = fmaxf(most, overreach[i] * glm_smooth(1 - fabsf((float)i / GIVE_FRAMES)));
    return most;
}

ThrClip *thr_record(const ThrSkeleton *skeleton, const ThrRecording *recording)
{
    /* An even number of frames puts both landings of a stride on a frame. */
    int last = 2 * (int)rintf(recording->seconds * FRAME_RATE / 2);
    ThrClip *clip = thr_clip_new(recording->name, recording->state, last / recording->seconds,
                                 last + 1, skeleton->joint_count);
    clip->loops = recording->loops;

    int padded = last + 1 + 2 * GIVE_FRAMES;
    g_autofree ThrPuppet *puppets = g_new(ThrPuppet, padded);
    g_autofree float *overreach = g_new(float, padded);
    for (int i = 0; i < padded; i++) {
        int index = i - GIVE_FRAMES;
        ThrClipFrame frame;
        puppets[i] = recording->play(recording->data, index / clip->rate, &frame);
        overreach[i] = thr_puppet_overreach(&puppets[i], THR_MIN_KNEE);
        if (index >= 0 && index <= last)
            clip->frames[index] = frame;
    }
    for (int i = 0; i <= last; i++) {
        ThrPuppet *puppet = &puppets[i + GIVE_FRAMES];
        puppet->shift.y -= give(&overreach[i + GIVE_FRAMES]);
        thr_puppet_pose(puppet, skeleton, thr_clip_pose(clip, i));
    }
    /* Every clip ends as a foot lands. */
    clip->frames[last].phase = rintf(2 * clip->frames[last].phase) / 2;
    return clip;
}
