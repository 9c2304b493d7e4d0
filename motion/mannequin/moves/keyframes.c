#include "motion/mannequin/moves/keyframes.h"

#include "motion/mannequin/moves/record.h"

/* Metres from the middle line. */
#define HAND_WIDTH 0.19f
#define KNEELING_WIDTH 0.1f
/* Degrees. A steeper foot only trails. */
#define STEEPEST_BEARING 60

static float value(const ThrKeyList *list, int key, int column)
{
    return list->keys[key * list->width + column];
}

static float rate(const ThrKeyList *list, int key, int column)
{
    key = CLAMP(key, 0, list->count - 2);
    return (value(list, key + 1, column) - value(list, key, column)) /
           (value(list, key + 1, 0) - value(list, key, 0));
}

static float slope(const ThrKeyList *list, int key, int column)
{
    return thr_key_slope(rate(list, key - 1, column), rate(list, key, column));
}

/* Fills a key of the list's kind. */
static void sample(const ThrKeyList *list, float time, void *result)
{
    int key = 0;
    while (key + 2 < list->count && value(list, key + 1, 0) <= time)
        key++;
    float span = value(list, key + 1, 0) - value(list, key, 0);
    float share = glm_clamp_zo((time - value(list, key, 0)) / span);
    for (int i = 0; i < list->width; i++) {
        ((float *)result)[i] = glm_hermite(share, value(list, key, i), span * slope(list, key, i),
                                           span * slope(list, key + 1, i), value(list, key + 1, i));
    }
}

typedef struct {
    const ThrKeyframes *keyframes;
    ThrGaitSpec gait;
    ThrBodyKey first;
} Cut;

static ThrFootControl place_foot(const Cut *cut, int side, const ThrFootKey *key,
                                 const ThrBodyKey *body)
{
    float low = glm_smoothstep(0, 70, body->pelvis), sign = thr_side_sign(side);
    /* Only a foot in the air may change its track, so keyframes with hands are wide throughout. */
    float width = cut->keyframes->hands[side].count ? KNEELING_WIDTH : cut->gait.stance.width;
    width += 0.03f * (1 - low) * glm_smoothstep(0, 0.1f, key->lift);
    ThrFootControl foot = thr_foot_rolled((vec2s){{sign * width, key->z - body->z}},
                                          sign * cut->gait.stance.toe_out, key->pitch);
    foot.ankle.y += key->lift;
    foot.toe_pitch = glm_lerp(foot.toe_pitch, foot.pitch, glm_smoothstep(0, 0.15f, key->lift));
    return foot;
}

static ThrPuppet play(const void *data, float time, ThrClipFrame *frame)
{
    const Cut *cut = data;
    ThrBodyKey body;
    time += cut->first.time;
    sample(&cut->keyframes->body, time, &body);
    body.phase += cut->keyframes->phase;
    *frame = (ThrClipFrame){.travel = {{0, body.z - cut->first.z}},
                            .phase = body.phase - cut->first.phase};

    ThrPuppet puppet = thr_gait_puppet(&cut->gait, body.phase);
    puppet.shift.y -= body.drop;
    puppet.pelvis.pitch += body.pelvis;
    puppet.chest.pitch += body.chest;
    puppet.head.pitch += body.head;
    for (int side = 0; side < 2; side++) {
        ThrFootKey foot;
        sample(&cut->keyframes->feet[side], time, &foot);
        puppet.feet[side] = place_foot(cut, side, &foot, &body);
        frame->planted[side] = foot.lift < 1e-5f && foot.pitch < STEEPEST_BEARING;
        puppet.arms[side].swing += body.swing;
        puppet.arms[side].spread += body.spread;
        if (cut->keyframes->hands[side].count > 0) {
            ThrHandKey hand;
            sample(&cut->keyframes->hands[side], time, &hand);
            vec3s palm = {{thr_side_sign(side) * HAND_WIDTH, hand.lift, hand.z - body.z}};
            puppet.hands[side] = (ThrHandControl){palm, hand.ik_weight};
        }
    }
    return puppet;
}

ThrClip *thr_keyframes_clip(const ThrSkeleton *skeleton, const ThrKeyframes *keyframes,
                            const char *state, float from, float to, gboolean loops)
{
    Cut cut = {keyframes, thr_gait_walk(keyframes->walk)};
    sample(&keyframes->body, from, &cut.first);
    ThrRecording recording = {.name = state,
                              .state = state,
                              .loops = loops,
                              .seconds = to - from,
                              .play = play,
                              .data = &cut};
    return thr_record(skeleton, &recording);
}
