#include "motion/mannequin/moves/record.h"

#define FRAME_RATE 60
/* Over which the hips sink towards a long reach, and rise again. */
#define SINK_FRAMES 12

/* How far the hips sink at the frame that `overreach` points to: a smooth envelope. */
static float pelvis_offset(const float *overreach)
{
    float offset = 0;
    for (int i = -SINK_FRAMES; i <= SINK_FRAMES; i++)
        offset = fmaxf(offset, overreach[i] * glm_smooth(1 - fabsf((float)i / SINK_FRAMES)));
    return offset;
}

ThrClip *thr_record(const ThrSkeleton *skeleton, const ThrRecording *recording)
{
    /* An even number of frames puts both landings of a stride on a frame. */
    int last = 2 * (int)rintf(recording->seconds * FRAME_RATE / 2);
    ThrClip *clip = thr_clip_new(recording->name, recording->state, last / recording->seconds,
                                 last + 1, skeleton->joint_count);
    clip->loops = recording->loops;

    int padded = last + 1 + 2 * SINK_FRAMES;
    g_autofree ThrPuppet *puppets = g_new(ThrPuppet, padded);
    g_autofree float *overreach = g_new(float, padded);
    for (int i = 0; i < padded; i++) {
        int index = i - SINK_FRAMES;
        ThrClipFrame frame;
        puppets[i] = recording->play(recording->data, index / clip->rate, &frame);
        overreach[i] = thr_puppet_overreach(&puppets[i], THR_MIN_KNEE);
        if (index >= 0 && index <= last)
            clip->frames[index] = frame;
    }
    for (int i = 0; i <= last; i++) {
        ThrPuppet *puppet = &puppets[i + SINK_FRAMES];
        puppet->shift.y -= pelvis_offset(&overreach[i + SINK_FRAMES]);
        thr_puppet_pose(puppet, skeleton, thr_clip_pose(clip, i));
    }
    /* Every clip ends as a foot lands. */
    clip->frames[last].phase = rintf(2 * clip->frames[last].phase) / 2;
    return clip;
}
