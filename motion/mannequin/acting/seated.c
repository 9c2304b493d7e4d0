/* Sitting, sitting down, rising, and the stadium wave. In CMU take 14_31 the hips go down or up in
 * 1.1 s, the trunk leans 40 to 60 degrees and leads them by 0.4 s, and the hands settle last. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
#define THIGH (&thr_hand_on_thigh)
#define HANGING (&thr_hand_hanging)
/* Metres from the seated hips to the standing ones. */
#define UP 0.375f
#define AHEAD 0.415f

/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    knee = {THR_WITH_THIGH, {{0.095f, 0.57f, 0.089f}}, {{-0.1f, 0.05f, -1}}, {0.15f, 0.2f}, 10},
    tapping = {THR_WITH_THIGH, {{0.1f, 0.665f, 0.11f}}, {{-0.15f, -0.3f, -1}}, {0, 0.05f}, 8},
    lap_under = {THR_WITH_THIGH, {{0.03f, 0.72f, 0.11f}}, {{-0.3f, 0.1f, -1}}, {0.35f, 0.4f}, 12},
    lap_over = {THR_WITH_THIGH, {{0.015f, 0.72f, 0.15f}}, {{-0.3f, 0.1f, -1}}, {0.3f, 0.35f}, 12},
    clasped = {THR_WITH_THIGH, {{0.012f, 0.5f, 0.12f}}, {{-1, 0.2f, 0}}, {0.45f, 0.5f}, 12},
    folded_over = {THR_WITH_CHEST, {{-0.12f, 1.215f, 0.16f}}, {{0.25f, -0.1f, -1}}, {0.3f, 0.35f}, 28},
    folded_under = {THR_WITH_CHEST, {{-0.09f, 1.13f, 0.17f}}, {{0.1f, 0.3f, -1}}, {0.35f, 0.4f}, 26},
    chin = {THR_WITH_HEAD, {{0.005f, 1.462f, 0.125f}}, {{-0.5f, 0, -1}}, {0.75f, 0.85f}, 0},
    elbow_rest = {THR_WITH_CHEST, {{-0.05f, 1.12f, 0.2f}}, {{0, 0.6f, -1}}, {0.5f, 0.55f}, 8},
    seat_edge = {THR_WITH_GROUND, {{0.225f, 0.52f, 0.14f}}, {{-0.6f, -0.7f, -0.4f}}, {0.1f, 0.1f},
        10},
    swung = {THR_WITH_SHOULDERS, {{0.19f, 0.97f, 0.3f}}, {{-1, -0.3f, -0.2f}}, {0.3f, 0.35f}, 10},
    gathered = {THR_WITH_CHEST, {{0.16f, 1.22f, 0.32f}}, {{-0.3f, -1, 0.1f}}, {0.35f, 0.4f}, 8},
    aloft = {THR_WITH_SHOULDERS, {{0.23f, 2.02f, 0.1f}}, {{-0.15f, 0, 1}}, {0, 0}, 8},
    aloft_wide = {THR_WITH_SHOULDERS, {{0.28f, 2, 0.12f}}, {{-0.2f, 0, 1}}, {0, 0}, 2},
    aloft_fist = {THR_WITH_SHOULDERS, {{0.2f, 2, 0.15f}}, {{-0.7f, 0, 0.7f}}, {1, 1}, 8},
    half_up = {THR_WITH_SHOULDERS, {{0.2f, 1.78f, 0.25f}}, {{-0.2f, -0.2f, 1}}, {0.1f, 0.15f}, 4},
    sinking = {THR_WITH_CHEST, {{0.19f, 1.42f, 0.38f}}, {{-0.2f, -0.7f, 0.7f}}, {0.15f, 0.2f}, 8};

const ThrAct thr_seated_acts[] = {
    {"sit_plain", "sit", 9, THR_ACT_SITS, .curves = {
        {THR_ACT_LOOK, THR_KEYS(0, 0,  1.6f, 0,  2.2f, -16,  4, -13,  4.6f, 9,  6.8f, 11,
            7.6f, 0)},
        {THR_ACT_NOD, THR_KEYS(0, 0,  4, 1,  4.3f, 5,  4.8f, -2,  7, -1)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  3, 0,  4.5f, 3,  7, 2)}},
     .left = {{0, THIGH}},
     .right = {{0, THIGH}, {3.6f, THIGH}, {4.5f, &knee}, {7, &knee}, {8, THIGH}}},
    {"sit_hands_in_lap", "sit", 8, THR_ACT_SITS, .curves = {
        {THR_ACT_LEFT_X, THR_KEYS(0, -0.04f)}, {THR_ACT_RIGHT_X, THR_KEYS(0, 0.04f)},
            {THR_ACT_LEFT_YAW, THR_KEYS(0, -6)}, {THR_ACT_RIGHT_YAW, THR_KEYS(0, 6)},
        {THR_ACT_RIGHT_Z, THR_KEYS(0, -0.06f)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, 2,  3, 2,  4, -2,  6, -1)},
        {THR_ACT_LOOK, THR_KEYS(0.5f, 4,  1.2f, 24,  2.8f, 21,  3.5f, -3,  6, -7,  6.7f, 3)},
        {THR_ACT_TILT, THR_KEYS(1, -3,  3.4f, -2,  4.2f, 5,  6.4f, 4)}},
     .left = {{0, &lap_under}}, .right = {{0, &lap_over}}},
    {"sit_forward", "sit", 8, THR_ACT_SITS, .curves = {
        {THR_ACT_LEFT_X, THR_KEYS(0, 0.03f)}, {THR_ACT_RIGHT_X, THR_KEYS(0, -0.03f)},
            {THR_ACT_LEFT_Z, THR_KEYS(0, -0.05f)},
        {THR_ACT_LEAN, THR_KEYS(0, 24,  3, 25,  4, 20,  6, 21)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, 10)}, {THR_ACT_SHRUG, THR_KEYS(0, 4)},
        {THR_ACT_NOD, THR_KEYS(0, -10,  4.8f, -12,  5.4f, 12,  6.4f, 14,  7, -9)},
        {THR_ACT_LOOK, THR_KEYS(0.4f, -5,  1.8f, -12,  2.4f, 12,  4.4f, 16,  5.3f, 0)}},
     .left = {{0, &clasped}}, .right = {{0, &clasped}}},
    {"sit_arms_folded", "sit", 10, THR_ACT_SITS, .curves = {
        {THR_ACT_LEAN, THR_KEYS(0, -5,  4, -6,  5.5f, -3,  8, -4)},
            {THR_ACT_LEFT_Z, THR_KEYS(0, 0.05f)}, {THR_ACT_RIGHT_Z, THR_KEYS(0, -0.04f)},
        {THR_ACT_LOOK, THR_KEYS(1, -3,  1.7f, -28,  3.6f, -24,  4.3f, 2,  7, 5,  7.5f, 17,
            8.8f, 15,  9.5f, -2)},
        {THR_ACT_NOD, THR_KEYS(0, 4,  4, 3,  4.6f, 7,  7, 5)},
            {THR_ACT_TILT, THR_KEYS(0, 2,  4, 3,  5, -4,  8, -3)}},
     .left = {{0, &folded_under}}, .right = {{0, &folded_over}}},
    {"sit_chin_on_hand", "sit", 8, THR_ACT_SITS, .curves = {
        {THR_ACT_LEAN, THR_KEYS(0, 7,  4, 10)}, {THR_ACT_CHEST_PITCH, THR_KEYS(0, 6)},
            {THR_ACT_LEFT_Z, THR_KEYS(0, -0.07f)},
        {THR_ACT_LOOK, THR_KEYS(0.5f, -8,  2.5f, -10,  3.4f, 6,  6, 8,  7, -6)},
            {THR_ACT_TILT, THR_KEYS(0, 5,  3, 6,  4, 2,  6.5f, 3)}},
     .left = {{0, &elbow_rest}}, .right = {{0, &chin}}},
    {"sit_restless", "sit", 6, THR_ACT_SITS, 15, .curves = {
        {THR_ACT_LEAN, THR_KEYS(0, 15,  2.4f, 16,  3.3f, 1,  5, 2)},
            {THR_ACT_RIGHT_Z, THR_KEYS(0, -0.08f)},
        {THR_ACT_RIGHT_PITCH, THR_SWING(1, 0, 3, 13)},
            {THR_ACT_CHEST_ROLL, THR_KEYS(0, 2,  2.5f, 2,  3.4f, -2,  5.2f, -2)},
        {THR_ACT_LOOK, THR_KEYS(0.2f, 0,  0.6f, 30,  1.5f, 27,  2, -6,  3.3f, -4,  3.8f, -34,
            4.7f, -30,  5.3f, 0)}},
     .left = {{0, THIGH}, {2.6f, THIGH}, {3, THIGH, &tapping}, {5, THIGH, &tapping}, {5.4f, THIGH}},
     .right = {{0, &knee}, {2.4f, &knee}, {3.3f, THIGH}, {5, THIGH}}},

    {"sit_down_easy", "sit_down", 1.8f, THR_ACT_SITS, .once = TRUE, .travels = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, UP,  0.25f, 0.36f,  0.7f, 0.19f,  1.2f, 0)},
        {THR_ACT_HIPS_Z, THR_KEYS(0, AHEAD,  0.3f, 0.36f,  0.75f, 0.14f,  1.2f, 0)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 10,  0.9f, 10,  1.6f, 0)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, -5,  0.9f, 0,  1.4f, 4,  1.8f, 0)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.85f, 38,  1.2f, 28,  1.8f, 0)},
            {THR_ACT_NOD, THR_KEYS(0, 0,  0.35f, 12,  1.2f, -4,  1.8f, 0)}},
     .left = {{0, HANGING}, {0.65f, &swung}, {1.3f, &knee}, {1.8f, THIGH}},
     .right = {{0, HANGING}, {0.75f, &swung}, {1.55f, THIGH}}},
    {"sit_down_careful", "sit_down", 1.8f, THR_ACT_SITS, .once = TRUE, .travels = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, UP,  0.3f, 0.355f,  0.8f, 0.18f,  1.3f, 0)},
        {THR_ACT_HIPS_Z, THR_KEYS(0, AHEAD,  0.35f, 0.34f,  0.85f, 0.12f,  1.3f, 0)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 10,  1, 10,  1.7f, 0)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, -5,  0.9f, 2,  1.8f, 0)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.9f, 42,  1.3f, 30,  1.8f, 0)},
        {THR_ACT_LOOK, THR_KEYS(0, 0,  0.4f, -48,  0.75f, -42,  1.4f, 0)},
            {THR_ACT_NOD, THR_KEYS(0, 0,  0.4f, 18,  1.4f, 0)}},
     .left = {{0, HANGING}, {0.6f, THIGH}, {1, &knee}, {1.35f, &knee}, {1.8f, THIGH}},
     .right = {{0, HANGING}, {0.5f, HANGING}, {1.1f, &seat_edge}, {1.3f, &seat_edge},
         {1.55f, &tapping}, {1.8f, THIGH}}},
    {"sit_down_heavy", "sit_down", 1.8f, THR_ACT_SITS, .once = TRUE, .travels = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, UP,  0.3f, 0.36f,  0.7f, 0.2f,  1.05f, 0)},
        {THR_ACT_HIPS_Z, THR_KEYS(0, AHEAD,  0.3f, 0.37f,  0.7f, 0.17f,  1.05f, 0)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 10,  0.8f, 10,  1.3f, 0)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, -5,  0.8f, 0,  1.2f, 7,  1.8f, 0)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.75f, 33,  1.45f, -6,  1.8f, 0)},
            {THR_ACT_NOD, THR_KEYS(0, 0,  1, -3,  1.25f, 9,  1.8f, 0)},
        {THR_ACT_SHRUG, THR_KEYS(0, 0,  0.9f, 5,  1.3f, -3,  1.8f, 0)}},
     .left = {{0, HANGING}, {0.7f, THIGH}}, .right = {{0, HANGING}, {0.6f, THIGH}}},

    {"sit_up_easy", "sit_up", 1.8f, THR_ACT_SITS, .once = TRUE, .travels = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0.5f, 0,  1, 0.19f,  1.45f, 0.355f,  1.8f, UP)},
        {THR_ACT_HIPS_Z, THR_KEYS(0.45f, 0,  0.95f, 0.25f,  1.45f, 0.39f,  1.8f, AHEAD)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 0,  0.6f, 10)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0.6f, 0,  1.6f, -5)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.12f, -1,  0.7f, 42,  1.6f, 0)},
            {THR_ACT_NOD, THR_KEYS(0, 0,  0.4f, 5,  0.9f, -8,  1.7f, 0)}},
     .left = {{0.2f, THIGH}, {0.9f, &swung}, {1.8f, HANGING}},
     .right = {{0.3f, THIGH}, {1, &swung}, {1.7f, HANGING}}},
    {"sit_up_pushing", "sit_up", 1.8f, THR_ACT_SITS, .once = TRUE, .travels = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0.55f, 0,  1.05f, 0.18f,  1.5f, 0.35f,  1.8f, UP)},
        {THR_ACT_HIPS_Z, THR_KEYS(0.5f, 0,  1, 0.23f,  1.5f, 0.38f,  1.8f, AHEAD)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 0,  0.6f, 10)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, 0,  0.9f, 5,  1.8f, -5)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.75f, 47,  1.1f, 38,  1.8f, 0)},
            {THR_ACT_NOD, THR_KEYS(0, 0,  0.6f, 10,  1.3f, 0)},
        {THR_ACT_SHRUG, THR_KEYS(0.2f, 0,  0.8f, 6,  1.6f, 0)}},
     .left = {{0, THIGH}, {0.45f, &knee}, {1, &knee}, {1.35f, THIGH}, {1.8f, HANGING}},
     .right = {{0, THIGH}, {0.5f, &knee}, {0.95f, &knee}, {1.3f, THIGH}, {1.75f, HANGING}}},
    {"sit_up_brisk", "sit_up", 1.8f, THR_ACT_SITS, .once = TRUE, .travels = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0.5f, 0,  0.9f, 0.2f,  1.3f, 0.36f,  1.6f, UP)},
        {THR_ACT_HIPS_Z, THR_KEYS(0.45f, 0,  0.85f, 0.25f,  1.35f, 0.425f,  1.8f, AHEAD)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 0,  0.6f, 10)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0.6f, 0,  1.4f, -7,  1.8f, -5)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.2f, -4,  0.7f, 35,  1.4f, 0)},
            {THR_ACT_LOOK, THR_KEYS(0.5f, 0,  1.1f, 22,  1.75f, 0)}},
     .left = {{0.1f, THIGH}, {0.5f, &knee}, {0.75f, &knee}, {1.5f, HANGING}},
     .right = {{0.3f, THIGH}, {0.85f, &swung}, {1.6f, HANGING}}},

    {"stadium_wave_full", "stadium_wave", 2, THR_ACT_SITS, .once = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0.2f, 0,  0.55f, 0.22f,  0.85f, 0.365f,  1.1f, 0.35f,  1.7f, 0)},
        {THR_ACT_HIPS_Z, THR_KEYS(0.18f, 0,  0.8f, 0.37f,  1.1f, 0.36f,  1.7f, 0)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 0,  0.5f, 10,  1.4f, 10,  2, 0)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0.4f, 0,  0.9f, -12,  1.5f, 0)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.35f, 27,  0.85f, 0,  1.05f, 0,  1.5f, 25,  2, 0)},
            {THR_ACT_NOD, THR_KEYS(0.3f, 0,  0.9f, -16,  1.6f, 0)}},
     .left = {{0, THIGH}, {0.42f, &gathered}, {0.88f, &aloft}, {1.08f, &aloft}, {1.5f, &sinking},
         {2, THIGH}},
     .right = {{0, THIGH}, {0.38f, &gathered}, {0.83f, &aloft}, {1.04f, &aloft_wide},
         {1.46f, &sinking}, {1.95f, THIGH}}},
    {"stadium_wave_fists", "stadium_wave", 2, THR_ACT_SITS, .once = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0.22f, 0,  0.55f, 0.22f,  0.85f, 0.36f,  1.05f, 0.35f,
            1.65f, 0)},
        {THR_ACT_HIPS_Z, THR_KEYS(0.2f, 0,  0.8f, 0.36f,  1.05f, 0.35f,  1.65f, 0)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 0,  0.5f, 10,  1.4f, 10,  2, 0)},
            {THR_ACT_CHEST_ROLL, THR_KEYS(0.4f, 0,  0.9f, -6,  1.6f, 0)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.38f, 30,  0.9f, -4,  1.45f, 22,  2, 0)},
            {THR_ACT_NOD, THR_KEYS(0.3f, 0,  0.9f, -10,  1.6f, 0)},
        {THR_ACT_LOOK, THR_KEYS(0, 0,  0.35f, -25,  0.9f, 0,  1.4f, 25,  1.85f, 0)}},
     .left = {{0, THIGH}, {0.5f, &gathered}, {0.98f, &half_up}, {1.5f, &gathered}, {2, THIGH}},
     .right = {{0, THIGH}, {0.4f, &gathered}, {0.85f, &aloft_fist}, {1.08f, &aloft_fist},
         {1.55f, &gathered}, {2, THIGH}}},
    {"stadium_wave_half", "stadium_wave", 2, THR_ACT_SITS, .once = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0.3f, 0,  0.95f, 0.29f,  1.6f, 0)},
            {THR_ACT_HIPS_Z, THR_KEYS(0.27f, 0,  0.95f, 0.27f,  1.6f, 0)},
        {THR_ACT_PELVIS_PITCH, THR_KEYS(0, 0,  0.5f, 10,  1.4f, 10,  2, 0)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0.4f, 0,  0.95f, -12,  1.5f, 0)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.45f, 25,  0.95f, 14,  1.45f, 22,  2, 0)},
            {THR_ACT_NOD, THR_KEYS(0.3f, 0,  0.9f, -14,  1.6f, 0)}},
     .left = {{0, THIGH}, {0.45f, &gathered}, {0.95f, &aloft_wide}, {1.45f, &sinking},
         {1.95f, THIGH}},
     .right = {{0.05f, THIGH}, {0.5f, &gathered}, {1, &aloft_wide}, {1.5f, &sinking}, {2, THIGH}}},
    {NULL},
};
/* clang-format on */
