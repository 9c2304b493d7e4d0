/* Dancing on the spot, at 104 to 128 beats a minute. The hips bounce by 6 to 8 cm, as in CMU take
 * 94_05, and are lowest on the beat. The chest and the head come after them. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    swung_in = {THR_WITH_CHEST, {{0.05f, 1.3f, 0.3f}}, {{-0.7f, -0.1f, -0.7f}}, {0.7f, 0.8f}, 22},
    swung_out = {THR_WITH_CHEST, {{0.29f, 1.17f, 0.22f}}, {{-0.9f, -0.3f, 0.3f}}, {0.55f, 0.7f},
        10},
    aloft = {THR_WITH_CHEST, {{0.24f, 1.97f, 0.2f}}, {{-0.2f, -0.5f, 0.9f}}, {0.1f, 0.2f}, 25},
    aloft_drawn = {THR_WITH_CHEST, {{0.24f, 1.77f, 0.12f}}, {{-0.3f, 0.1f, 1}}, {0.3f, 0.4f}, 30},
    shoulder_high = {THR_WITH_CHEST, {{0.2f, 1.42f, 0.27f}}, {{-1, 0, 0}}, {0.8f, 0.9f}, 15},
    waist_high = {THR_WITH_CHEST, {{0.19f, 1.2f, 0.31f}}, {{-1, -0.2f, 0}}, {0.7f, 0.8f}, 15},
    twist_ahead = {THR_WITH_CHEST, {{0.14f, 1.22f, 0.38f}}, {{-0.5f, -0.9f, 0}}, {0.7f, 0.8f}, 35},
    twist_back = {THR_WITH_CHEST, {{0.28f, 1.17f, 0.16f}}, {{-0.5f, -0.9f, 0}}, {0.7f, 0.8f}, 35},
    disco_up = {THR_WITH_CHEST, {{0.45f, 1.9f, 0.15f}}, {{-0.2f, -0.1f, 1}}, {0, 0.95f}, 20},
    disco_down = {THR_WITH_CHEST, {{-0.03f, 1.1f, 0.3f}}, {{-0.3f, -0.6f, -0.7f}}, {0, 0.95f}, 30},
    on_hip = {THR_WITH_CHEST, {{0.19f, 1.04f, 0.04f}}, {{-1, -0.3f, -0.2f}}, {0.2f, 0.25f}, 70};

const ThrAct thr_dance_acts[] = {
    {"dance_step_touch", "dance", 4.6f, THR_ACT_STANDS, 8, 0, .curves = {
        {THR_ACT_HIPS_X, THR_SWING(4, 0.7f, 0.13f, -0.13f)},
            {THR_ACT_HIPS_Y, THR_SWING(1, 0, -0.065f, -0.01f)},
        {THR_ACT_LEFT_X, THR_KEYS(0, 0.1f,  2.15f, 0.1f,  2.9f, -0.13f,  3.15f, -0.13f,
            3.9f, 0.1f), 4},
        {THR_ACT_LEFT_Y, THR_KEYS(2.1f, 0,  2.5f, 0.04f,  2.95f, 0,  3.1f, 0,  3.5f, 0.04f,
            3.95f, 0), 4},
        {THR_ACT_LEFT_PITCH, THR_KEYS(1.7f, 0,  2.5f, 22,  3.4f, 22,  4.1f, 0), 4},
        {THR_ACT_RIGHT_X, THR_KEYS(0.15f, -0.1f,  0.9f, 0.13f,  1.15f, 0.13f,  1.9f, -0.1f), 4},
        {THR_ACT_RIGHT_Y, THR_KEYS(0.1f, 0,  0.5f, 0.04f,  0.95f, 0,  1.1f, 0,  1.5f, 0.04f,
            1.95f, 0), 4},
        {THR_ACT_RIGHT_PITCH, THR_KEYS(-0.3f, 0,  0.5f, 22,  1.4f, 22,  2.1f, 0), 4},
        {THR_ACT_PELVIS_ROLL, THR_SWING(4, 0.6f, 5, -5)},
            {THR_ACT_CHEST_ROLL, THR_SWING(4, 1, -6, 6)},
            {THR_ACT_CHEST_YAW, THR_SWING(4, 0.9f, 14, -14)},
        {THR_ACT_CHEST_PITCH, THR_SWING(1, 0.1f, 6, 1)}, {THR_ACT_NOD, THR_SWING(1, 0.2f, 7, -2)},
            {THR_ACT_LOOK, THR_SWING(8, 1, 16, -16)}},
     .left = {{0.5f, &swung_out}, {1.07f, &waist_high}, {1.65f, &swung_in}, {2.22f, &waist_high},
         {2.8f, &swung_out}, {3.37f, &waist_high}, {3.95f, &swung_in}, {4.52f, &waist_high}},
     .right = {{0.5f, &swung_in}, {1.07f, &waist_high}, {1.65f, &swung_out}, {2.22f, &waist_high},
         {2.8f, &swung_in}, {3.37f, &shoulder_high}, {3.95f, &swung_out}, {4.52f, &waist_high}}},
    {"dance_hands_up", "dance", 3.75f, THR_ACT_STANDS, 8, 0.1f, .curves = {
        {THR_ACT_HIPS_Y, THR_SWING(1, 0, -0.08f, -0.005f)},
            {THR_ACT_WEIGHT, THR_SWING(4, 0, 1, -1)}, {THR_ACT_LEFT_X, THR_KEYS(0, 0.04f)},
            {THR_ACT_RIGHT_X, THR_KEYS(0, -0.04f)},
        {THR_ACT_CHEST_PITCH, THR_SWING(1, 0.1f, 4, -4)},
            {THR_ACT_NOD, THR_SWING(1, 0.2f, 6, -10)},
            {THR_ACT_CHEST_YAW, THR_SWING(8, 1, 16, -16)},
        {THR_ACT_PELVIS_YAW, THR_SWING(8, 0.6f, 8, -8)},
            {THR_ACT_LOOK, THR_SWING(8, 0.5f, 20, -20)},
            {THR_ACT_CHEST_ROLL, THR_SWING(4, 0.3f, -4, 4)}},
     .left = {{0.2f, &waist_high, &shoulder_high}, {1.3f, &waist_high, &shoulder_high},
         {2, &aloft, &aloft_drawn}, {3.2f, &aloft, &aloft_drawn}},
     .right = {{0, &aloft, &aloft_drawn}}},
    {"dance_twist", "dance", 4.4f, THR_ACT_STANDS, 6, 0.5f, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, -0.05f,  1.2f, -0.07f,  2.4f, -0.19f,  3.6f, -0.06f)},
            {THR_ACT_HIPS_Y, THR_SWING(0.5f, 0, -0.012f, 0.012f)},
        {THR_ACT_HIPS_Z, THR_KEYS(0, 0,  2.4f, -0.03f)},
            {THR_ACT_LEAN, THR_KEYS(0, 6,  1.2f, 8,  2.4f, 20,  3.6f, 3)},
        {THR_ACT_PELVIS_YAW, THR_SWING(1, 0, -24, 24)},
            {THR_ACT_CHEST_YAW, THR_SWING(1, 0.05f, 12, -12)},
            {THR_ACT_HIPS_X, THR_SWING(1, 0, 0.03f, -0.03f)},
        {THR_ACT_LEFT_X, THR_KEYS(0, 0.03f)}, {THR_ACT_RIGHT_X, THR_KEYS(0, -0.03f)},
            {THR_ACT_RIGHT_Z, THR_KEYS(0, 0.1f)}, {THR_ACT_RIGHT_PITCH, THR_KEYS(0, 14)},
        {THR_ACT_TILT, THR_SWING(3, 0, 6, -6)}, {THR_ACT_NOD, THR_KEYS(0, -3,  2.4f, 6)}},
     .left = {{0, &twist_ahead, &twist_back}}, .right = {{0, &twist_ahead, &twist_back}}},
    {"dance_disco", "dance", 4.2f, THR_ACT_STANDS, 4, .curves = {
        {THR_ACT_HIPS_Y, THR_SWING(0.5f, 0, -0.06f, -0.005f)},
            {THR_ACT_WEIGHT, THR_SWING(1, 0.95f, 1.4f, -1.4f)},
            {THR_ACT_LEFT_X, THR_KEYS(0, 0.06f)}, {THR_ACT_RIGHT_X, THR_KEYS(0, -0.06f)},
        {THR_ACT_CHEST_ROLL, THR_SWING(1, 0, -6, 3)},
            {THR_ACT_CHEST_YAW, THR_SWING(1, 0, -8, 14)},
            {THR_ACT_CHEST_PITCH, THR_SWING(1, 0.03f, -5, 9)},
        {THR_ACT_NOD, THR_SWING(1, 0.03f, -14, 14)}, {THR_ACT_LOOK, THR_SWING(1, 0.02f, -20, 10)}},
     .left = {{0, &on_hip}}, .right = {{0, &disco_up, &disco_down}}},
    {NULL},
};
/* clang-format on */
