#include "motion/mannequin/moves/gait.h"

/* Cycle times, the hips' motion and the legs' angles follow measurements of an adult of the
 * mannequin's size in the CMU motion capture database, at 1.1 to 1.7 and 2.7 to 4 m/s. The knees
 * are straighter in stance than there, where the fitted skeleton makes them look crouched. */
/* clang-format off */
/* Columns:
 *   stance  share, width, toe_out, ahead, strike, flat, rise, push
 *   swing   height, lead, pitch, spring
 *   posture drop, bob, crest, surge, sway, twist, list, counter, lean
 *   arms    swing, swing_range, elbow, elbow_range, spread, inward */
static const ThrGaitSpec walks[] = {
    {.speed = 0, .cycle = 1.4f,
     .stance = {0.72f, 0.105f, 9, -0.035f, 0, 0.15f, 0.75f, 6},
     .swing = {{0.1f, 0.095f}, {0, 0}, {4, 0}},
     .posture = {0.003f, 0, 0.33f, 0, 0, 0, 0, 0, 0},
     .arms = {-3, 0, 15, 0, 8.3f, 8}},
    {.speed = 0.2f, .cycle = 1.4f,
     .stance = {0.711f, 0.092f, 8, -0.013f, 5, 0.14f, 0.73f, 12},
     .swing = {{0.111f, 0.09f}, {-0.004f, 0.011f}, {8, 0}},
     .posture = {0.006f, 0.001f, 0.34f, 0.003f, 0.032f, 1.5f, 2, 1.5f, 1},
     .arms = {-3, 2.5f, 16, 2, 8.5f, 8}},
    {.speed = 0.6f, .cycle = 1.36f,
     .stance = {0.656f, 0.078f, 7, -0.039f, 13, 0.16f, 0.62f, 34},
     .swing = {{0.179f, 0.112f}, {-0.002f, 0}, {34, 4}},
     .posture = {0.014f, 0.006f, 0.319f, 0.008f, 0.028f, 3, 2.8f, 3, 1.5f},
     .arms = {-4, 7, 18, 5, 8.5f, 8}},
    {.speed = 1.1f, .cycle = 1.17f,
     .stance = {0.603f, 0.066f, 6, -0.063f, 22, 0.17f, 0.62f, 48},
     .swing = {{0.229f, 0.126f}, {-0.037f, -0.047f}, {45, 4}},
     .posture = {0.027f, 0.015f, 0.283f, 0.011f, 0.023f, 5, 3.5f, 4, 2},
     .arms = {-6, 13, 22, 8, 8.5f, 7}},
    {.speed = 1.35f, .cycle = 1.085f,
     .stance = {0.585f, 0.062f, 6, -0.071f, 24, 0.16f, 0.62f, 52},
     .swing = {{0.239f, 0.13f}, {-0.051f, -0.058f}, {55, 5}},
     .posture = {0.036f, 0.018f, 0.279f, 0.012f, 0.021f, 6, 4, 4.5f, 2.5f},
     .arms = {-7, 16, 24, 9, 8.5f, 7}},
    {.speed = 1.7f, .cycle = 0.955f,
     .stance = {0.565f, 0.058f, 5, -0.081f, 25, 0.17f, 0.59f, 55},
     .swing = {{0.25f, 0.134f}, {-0.059f, -0.045f}, {65, -2}},
     .posture = {0.043f, 0.019f, 0.274f, 0.012f, 0.018f, 7.5f, 4.5f, 5, 3.5f},
     .arms = {-8, 19, 29, 12, 8.5f, 7}},
    {.speed = 2, .cycle = 0.865f,
     .stance = {0.543f, 0.056f, 5, -0.076f, 28, 0.17f, 0.59f, 49},
     .swing = {{0.244f, 0.152f}, {-0.042f, -0.027f}, {68, 0}},
     .posture = {0.047f, 0.021f, 0.276f, 0.012f, 0.016f, 9, 4.5f, 6, 5},
     .arms = {-9, 22, 38, 15, 8.5f, 9}},
};

static const ThrGaitSpec runs[] = {
    {.speed = 2, .cycle = 0.81f,
     .stance = {0.365f, 0.05f, 5, -0.162f, 2, 0.16f, 0.09f, 55},
     .swing = {{0.25f, 0.16f}, {-0.139f, -0.077f}, {58, 13}, 0.036f},
     .posture = {0.029f, 0.035f, 0.38f, -0.008f, 0.013f, 3.5f, 3.5f, 8, 5},
     .arms = {-18, 16, 96, 5, 14, 17}},
    {.speed = 2.75f, .cycle = 0.79f,
     .stance = {0.304f, 0.045f, 4, -0.159f, 2, 0.15f, 0.12f, 45},
     .swing = {{0.313f, 0.213f}, {-0.138f, -0.179f}, {80, 26}, 0.036f},
     .posture = {0.045f, 0.041f, 0.389f, -0.01f, 0.012f, 4, 4, 10, 6.5f},
     .arms = {-19, 22, 102, 6, 15, 17}},
    {.speed = 4, .cycle = 0.7f,
     .stance = {0.237f, 0.04f, 4, -0.188f, 2, 0.14f, 0.13f, 41},
     .swing = {{0.401f, 0.187f}, {-0.148f, -0.083f}, {99, 19}, 0.036f},
     .posture = {0.063f, 0.035f, 0.377f, -0.011f, 0.01f, 5, 4.5f, 11, 8.5f},
     .arms = {-17, 30, 103, 9, 15, 16}},
    {.speed = 5, .cycle = 0.64f,
     .stance = {0.216f, 0.038f, 3, -0.182f, 2, 0.14f, 0.12f, 37},
     .swing = {{0.436f, 0.212f}, {-0.143f, -0.08f}, {106, 23}, 0.036f},
     .posture = {0.081f, 0.031f, 0.379f, -0.011f, 0.009f, 6, 4.5f, 12, 10.5f},
     .arms = {-14, 37, 100, 11, 15, 14}},
};

static const ThrGaitSpec squats[] = {
    {.speed = 0, .cycle = 1.2f,
     .stance = {0.7f, 0.12f, 12, 0.03f, 0, 0.15f, 0.7f, 6},
     .swing = {{0.11f, 0.1f}, {0, 0}, {6, 0}},
     .posture = {0.28f, 0, 0.33f, 0, 0, 0, 0, 0, 52},
     .arms = {14, 0, 48, 0, 17, 12}},
    {.speed = 0.7f, .cycle = 1.05f,
     .stance = {0.64f, 0.11f, 10, 0.02f, 10, 0.16f, 0.4f, 42},
     .swing = {{0.18f, 0.125f}, {0, 0}, {42, 10}},
     .posture = {0.28f, 0.008f, 0.31f, 0.008f, 0.024f, 4, 2, 4, 52},
     .arms = {10, 11, 52, 6, 17, 10}},
};
/* clang-format on */

ThrGaitSpec thr_gait_mix(const ThrGaitSpec *from, const ThrGaitSpec *to, float share)
{
    union {
        ThrGaitSpec gait;
        float values[sizeof(ThrGaitSpec) / sizeof(float)];
    } mixed = {*from}, other = {*to};
    for (guint i = 0; i < G_N_ELEMENTS(mixed.values); i++)
        mixed.values[i] = glm_lerp(mixed.values[i], other.values[i], share);
    return mixed.gait;
}

static ThrGaitSpec look_up(const ThrGaitSpec *table, guint count, float speed)
{
    g_assert(speed >= table[0].speed && speed <= table[count - 1].speed);
    const ThrGaitSpec *above = table + 1;
    while (above->speed < speed)
        above++;
    return thr_gait_mix(above - 1, above, glm_percent(above[-1].speed, above->speed, speed));
}

ThrGaitSpec thr_gait_walk(float speed)
{
    return look_up(walks, G_N_ELEMENTS(walks), speed);
}

ThrGaitSpec thr_gait_run(float speed)
{
    return look_up(runs, G_N_ELEMENTS(runs), speed);
}

ThrGaitSpec thr_gait_squat(float speed)
{
    return look_up(squats, G_N_ELEMENTS(squats), speed);
}

/* 1 at `peak`, and again a stride later. */
static float wave(float phase, float peak)
{
    return cosf(THR_TAU * (phase - peak));
}

/* `phase` is that of the foot on the same side. Each part trails the one that it hangs from. */
static ThrArmControl swing_arm(const ThrArmSwing *arms, float phase, float peak)
{
    float forward = wave(phase, peak);
    return (ThrArmControl){
        .swing = arms->swing + arms->swing_range * forward,
        .spread = arms->spread - 0.04f * arms->swing_range * forward,
        .inward = arms->inward + 0.2f * arms->swing_range * forward,
        .elbow = arms->elbow + arms->elbow_range * wave(phase, peak + 0.05f),
        .pronate = 16,
        .wrist = 0.3f * arms->swing_range * wave(phase, peak + 0.17f),
    };
}

ThrPuppet thr_gait_puppet(const ThrGaitSpec *gait, float phase)
{
    const ThrPosture *body = &gait->posture;
    float mid_stance = gait->stance.share / 2;
    /* The limbs are furthest apart as a walker's heel lands, and while a runner is in the air. */
    float apart = mid_stance - 0.28f;
    float bounce = wave(2 * phase, 2 * body->crest);
    float surge = wave(2 * phase, 2 * body->crest - 0.25f);
    float over_left = wave(phase, mid_stance);
    float counter = body->counter * wave(phase, apart + 0.02f);
    float list = body->list * wave(phase, mid_stance - 0.04f);
    float nod = 25 * body->bob * wave(2 * phase, 2 * body->crest + 0.6f);
    return (ThrPuppet){
        .shift = {{body->sway * over_left, body->bob * bounce - body->drop, body->surge * surge}},
        .pelvis = {-body->twist * wave(phase, apart), 0.8f * body->lean, list},
        .chest = {counter, body->lean + 1.5f * nod, -0.25f * list},
        .head = {0.12f * counter, 2 + 0.25f * body->lean + nod, 0},
        .arms = {swing_arm(&gait->arms, phase, apart + 0.5f),
                 swing_arm(&gait->arms, phase + 0.5f, apart + 0.5f)},
    };
}
