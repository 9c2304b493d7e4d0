/* Waving and pointing. In CMU take 141_16 a greeting has the wrist 0.15 m over the shoulder and 0.2
 * ahead, and shakes it by 3 cm each way, four times a second. In 14_24 a whole arm waves at 1.8 a
 * second, and a point is held for most of a second. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    hello_in = {THR_WITH_CHEST, {{0.2f, 1.6f, 0.23f}}, {{-0.15f, 0, 1}}, {0, 0.03f}, 6, 16},
    hello_out = {THR_WITH_CHEST, {{0.29f, 1.61f, 0.21f}}, {{0.05f, 0, 1}}, {0, 0.03f}, -2, -18},
    hello_held = {THR_WITH_CHEST, {{0.23f, 1.54f, 0.24f}}, {{-0.2f, -0.15f, 1}}, {0.1f, 0.18f}, 2},
    high_in = {THR_WITH_CHEST, {{0.08f, 1.97f, 0.15f}}, {{-0.2f, 0, 1}}, {0, 0}, 20, 14},
    high_out = {THR_WITH_CHEST, {{0.38f, 1.94f, 0.14f}}, {{0.1f, 0, 1}}, {0, 0}, 4, -14},
    both_in = {THR_WITH_CHEST, {{0.07f, 1.94f, 0.17f}}, {{-0.2f, 0, 1}}, {0, 0.03f}, 30, 10},
    both_out = {THR_WITH_CHEST, {{0.33f, 1.95f, 0.14f}}, {{0.1f, 0, 1}}, {0, 0.03f}, 15, -12},
    cocked = {THR_WITH_CHEST, {{0.16f, 1.46f, 0.3f}}, {{-1, -0.2f, 0.2f}}, {0.15f, 0.85f}, 6, 10},
    ahead = {THR_WITH_CHEST, {{0.15f, 1.5f, 0.61f}}, {{-0.7f, -0.7f, 0.1f}}, {0, 0.95f}, 20},
    ahead_eased = {THR_WITH_CHEST, {{0.15f, 1.47f, 0.55f}}, {{-0.8f, -0.6f, 0.1f}}, {0.03f, 0.9f},
        16},
    upward = {THR_WITH_CHEST, {{0.2f, 1.84f, 0.45f}}, {{-0.6f, -0.5f, 0.6f}}, {0, 0.95f}, 18},
    upward_on = {THR_WITH_CHEST, {{0.08f, 1.8f, 0.48f}}, {{-0.6f, -0.5f, 0.55f}}, {0, 0.95f}, 18},
    shading = {THR_WITH_HEAD, {{0.06f, 1.69f, 0.165f}}, {{-0.35f, -1, -0.1f}}, {0.08f, 0.1f}, 40},
    jabbed = {THR_WITH_CHEST, {{0.13f, 1.38f, 0.6f}}, {{-0.4f, -1, 0}}, {0, 1}, 22, -6},
    drawn = {THR_WITH_CHEST, {{0.14f, 1.43f, 0.43f}}, {{-0.6f, -0.8f, 0.35f}}, {0.05f, 1}, 12, 8},
    ready = {THR_WITH_CHEST, {{0.11f, 1.13f, 0.26f}}, {{-1, 0.1f, -0.4f}}, {0.4f, 0.5f}, 10};

const ThrAct thr_signal_acts[] = {
    {"wave_hello", "wave", 3.2f, THR_ACT_STANDS, 11, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.5f,  1.6f, 0.3f)},
            {THR_ACT_TILT, THR_KEYS(0, -5,  1.8f, -7,  2.5f, -2)},
            {THR_ACT_CHEST_ROLL, THR_KEYS(0, -2)},
        {THR_ACT_NOD, THR_KEYS(0, -6,  1.8f, -4,  2.3f, 3,  2.8f, -4)}},
     .right = {{0, &hello_in, &hello_out}, {1.8f, &hello_in, &hello_out}, {2.3f, &hello_held},
         {2.7f, &hello_held}}},
    {"wave_high", "wave", 3.6f, THR_ACT_STANDS, 6, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.6f,  1.8f, -0.2f)}, {THR_ACT_CHEST_ROLL, THR_KEYS(0, -6)},
            {THR_ACT_CHEST_ROLL, THR_SWING(1, 0.9f, -1.5f, 1.5f)},
        {THR_ACT_NOD, THR_KEYS(0, -10,  2, -6)}, {THR_ACT_TILT, THR_SWING(1, 0.1f, -4, -1)},
            {THR_ACT_LEAN, THR_KEYS(0, 2,  1.8f, -2)}},
     .right = {{0, &high_in, &high_out}}},
    {"wave_both", "wave", 3.75f, THR_ACT_STANDS, 5, 0.08f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.4f,  1.9f, -0.4f)},
            {THR_ACT_CHEST_PITCH, THR_SWING(1, 0.9f, -6, -3)},
            {THR_ACT_NOD, THR_KEYS(0, -10,  2, -13)},
        {THR_ACT_HIPS_Y, THR_SWING(1, 0.9f, 0, -0.015f)},
            {THR_ACT_LOOK, THR_KEYS(0.5f, 7,  2.4f, -7)}},
     .left = {{0, &both_in, &both_out}}, .right = {{0, &both_in, &both_out}}},

    {"point_ahead", "point", 4.6f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.5f,  2.5f, -0.2f)},
            {THR_ACT_CHEST_YAW, THR_KEYS(0, 9,  2.9f, 10,  3.5f, 2,  3.95f, 12)},
        {THR_ACT_LEAN, THR_KEYS(0, 3,  1.5f, 1,  3.5f, -1,  3.95f, 5)},
            {THR_ACT_NOD, THR_KEYS(0, -3,  3.5f, -5,  4, 1)},
        {THR_ACT_LOOK, THR_KEYS(0, 0,  1.2f, 0,  1.7f, 42,  2.5f, 39,  3, 0)}},
     .right = {{0, &ahead}, {1.1f, &ahead}, {1.9f, &ahead_eased}, {2.9f, &ahead_eased},
         {3.5f, &cocked}, {3.9f, &ahead}}},
    {"point_up", "point", 5.5f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.6f,  3, -0.1f)}, {THR_ACT_LEAN, THR_KEYS(0, -4,  3, -2)},
            {THR_ACT_NOD, THR_KEYS(0, -24,  3, -19)},
        {THR_ACT_LOOK, THR_KEYS(0, -10,  0.8f, -9,  3, 12,  4, 13)},
            {THR_ACT_CHEST_YAW, THR_KEYS(0, 2,  0.9f, 2,  3.1f, 9,  4.1f, 9)}},
     .left = {{0, &shading}}, .right = {{0, &upward}, {0.9f, &upward}, {3.1f, &upward_on},
         {4.1f, &upward_on}}},
    {"point_jabbing", "point", 3.6f, THR_ACT_STANDS, 7, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.7f,  2, -0.4f)},
            {THR_ACT_LEAN, THR_KEYS(0, 7,  1.9f, 8,  2.8f, 2)},
            {THR_ACT_CHEST_YAW, THR_KEYS(0, 10)},
        {THR_ACT_CHEST_YAW, THR_SWING(1, 0.92f, 1.5f, -1.5f)}, {THR_ACT_NOD, THR_KEYS(0, -6)},
            {THR_ACT_NOD, THR_SWING(1, 0.08f, 2, -2)}},
     .left = {{0, &ready}},
     .right = {{0, &jabbed, &drawn}, {1.6f, &jabbed, &drawn}, {2.05f, &jabbed}, {3.1f, &jabbed}}},
    {NULL},
};
/* clang-format on */
