/* Using a phone and taking pictures. The right hand holds it,
    with the screen on the palm's side. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    ear = {THR_WITH_HEAD, {{0.108f, 1.55f, 0.06f}}, {{-1, 0.15f, -0.15f}}, {0.2f, 0.3f}, -4, 22},
    other_ear = {THR_WITH_HEAD, {{0.135f, 1.53f, 0.06f}}, {{-1, 0.1f, -0.2f}}, {0.4f, 0.95f},
        -2, 18},
    reading = {THR_WITH_CHEST, {{0.04f, 1.25f, 0.31f}}, {{-0.25f, 0.8f, -0.6f}}, {0.22f, 0.36f}, 6},
    reading_near = {THR_WITH_CHEST, {{0.035f, 1.31f, 0.29f}}, {{-0.25f, 0.7f, -0.7f}},
        {0.22f, 0.36f}, 6},
    touching = {THR_WITH_CHEST, {{0.065f, 1.3f, 0.25f}}, {{-0.4f, -0.8f, 0.1f}}, {0.2f, 0.85f}, 0},
    hovering = {THR_WITH_CHEST, {{0.07f, 1.315f, 0.24f}}, {{-0.4f, -0.8f, 0.25f}}, {0.02f, 0.85f},
        0},
    ready = {THR_WITH_CHEST, {{0.1f, 1.12f, 0.26f}}, {{-1, 0.1f, -0.4f}}, {0.3f, 0.38f}, 10},
    lifted = {THR_WITH_CHEST, {{0.15f, 1.26f, 0.3f}}, {{-1, 0.1f, -0.2f}}, {0.18f, 0.28f}, 6, 12},
    offered = {THR_WITH_CHEST, {{0.22f, 1.16f, 0.34f}}, {{-0.45f, 1, 0.1f}}, {0.03f, 0.12f}, 0, -8},
    elbow_rest = {THR_WITH_CHEST, {{-0.04f, 1.13f, 0.19f}}, {{0, 0.5f, -1}}, {0.5f, 0.55f}, 8},
    aiming = {THR_WITH_HEAD, {{0.05f, 1.58f, 0.36f}}, {{-0.5f, 0.1f, -0.85f}}, {0.22f, 0.36f}, 8},
    steadying = {THR_WITH_HEAD, {{0.075f, 1.57f, 0.35f}}, {{-0.9f, 0.1f, -0.45f}}, {0.15f, 0.55f},
        8},
    pressing = {THR_WITH_HEAD, {{0.07f, 1.575f, 0.345f}}, {{-0.9f, 0.1f, -0.45f}}, {0.55f, 0.55f},
        8},
    checking = {THR_WITH_CHEST, {{0.075f, 1.29f, 0.3f}}, {{-0.9f, 0.4f, -0.2f}}, {0.25f, 0.55f}, 8},
    overhead = {THR_WITH_CHEST, {{0.13f, 1.86f, 0.3f}}, {{-0.5f, -0.1f, -0.85f}}, {0.22f, 0.36f},
        6},
    overhead_aside = {THR_WITH_CHEST, {{0.19f, 1.84f, 0.31f}}, {{-0.6f, -0.1f, -0.8f}},
        {0.22f, 0.36f}, 6},
    selfie = {THR_WITH_CHEST, {{0.24f, 1.66f, 0.46f}}, {{-0.8f, 0, -0.6f}}, {0.22f, 0.36f}, 6, 10},
    selfie_high = {THR_WITH_CHEST, {{0.2f, 1.76f, 0.42f}}, {{-0.75f, -0.1f, -0.65f}},
        {0.22f, 0.36f}, 6, 10},
    posing = {THR_WITH_CHEST, {{0.17f, 1.5f, 0.2f}}, {{-0.3f, 0, 1}}, {0, 0.9f}, 4};

const ThrAct thr_phone_acts[] = {
    {"phone_call", "phone", 8, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.8f,  3, -0.6f,  4.5f, 0.6f,  6.8f, 0.5f)},
            {THR_ACT_TILT, THR_KEYS(0, 7,  4, 4)},
        {THR_ACT_NOD, THR_KEYS(0, 8,  1.2f, 9,  1.5f, 15,  1.8f, 8,  2.1f, 13,  2.8f, 6,  4, -5,
            5.5f, -3,  6.6f, 10)},
        {THR_ACT_LOOK, THR_KEYS(0, 6,  3, 10,  3.9f, -16,  5.6f, -12,  6.6f, 4)}},
     .right = {{0, &ear}}},
    {"phone_arguing", "phone", 6.5f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.5f,  3.5f, -0.4f)}, {THR_ACT_TILT, THR_KEYS(0, 5)},
            {THR_ACT_LEAN, THR_KEYS(0.4f, 0,  1, 4,  2.6f, -2,  4, 5,  5.5f, 4)},
        {THR_ACT_NOD, THR_KEYS(0.5f, -2,  0.95f, 8,  1.4f, 0,  1.8f, 8,  2.7f, -8,  3.9f, 14,
            5.4f, 16,  6.1f, 2)},
        {THR_ACT_LOOK, THR_KEYS(2.2f, 0,  2.6f, 12,  3, -8,  3.5f, 4)}},
     .left = {{0, &ready}, {0.6f, &lifted}, {0.9f, &offered}, {1.45f, &lifted}, {1.75f, &offered},
         {2.7f, &offered}, {3.3f, &lifted}, {4, &other_ear}, {5.4f, &other_ear}, {5.9f, &lifted}},
     .right = {{0, &ear}}},
    {"phone_texting", "phone", 6, THR_ACT_STANDS, 14, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.7f,  3, 0.5f)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, 6,  3.8f, 6,  4.4f, 3,  5.2f, 3)},
        {THR_ACT_NOD, THR_KEYS(0, 33,  3.8f, 35,  4.25f, 4,  5, 3,  5.5f, 32)},
            {THR_ACT_LOOK, THR_KEYS(3.8f, 0,  4.3f, 15,  5, 11,  5.5f, 0)}},
     .left = {{0, &touching, &hovering}, {1.7f, &touching, &hovering}, {2, &hovering},
         {2.4f, &hovering}, {2.7f, &touching, &hovering}, {3.6f, &touching, &hovering},
         {3.9f, &hovering}, {5.6f, &hovering}},
     .right = {{0, &reading}}},
    {"phone_reading", "phone", 7, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.7f,  4, -0.9f)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, 5,  3, 5,  4, 8,  5.6f, 7)},
        {THR_ACT_NOD, THR_KEYS(0, 28,  2.8f, 31,  3.8f, 26,  5.6f, 28)},
            {THR_ACT_TILT, THR_KEYS(0, -3,  3, -2,  4, 4,  6, 3)}},
     .left = {{0, &elbow_rest}}, .right = {{2.8f, &reading}, {3.7f, &reading_near},
         {5.6f, &reading_near}, {6.6f, &reading}}},

    {"photograph_aiming", "photograph", 7, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.3f,  3.5f, -0.3f)},
            {THR_ACT_LEAN, THR_KEYS(0, -2,  3.6f, -3,  4.5f, 2,  5.8f, 2)},
        {THR_ACT_LOOK, THR_KEYS(0, -8,  1.4f, -7,  2.3f, 9,  3.6f, 10,  4.4f, 0,  6, 0)},
            {THR_ACT_CHEST_YAW, THR_KEYS(0, -4,  1.5f, -4,  2.4f, 5,  3.6f, 5,  4.4f, 0)},
        {THR_ACT_NOD, THR_KEYS(0, -2,  3.6f, -3,  4.4f, 28,  5.7f, 30,  6.5f, 0)}},
     .left = {{0.8f, &steadying}, {1, &pressing}, {1.25f, &steadying}, {2.9f, &steadying},
         {3.1f, &pressing}, {3.35f, &steadying}, {3.7f, &steadying}, {4.5f, &checking},
         {5.8f, &checking}, {6.7f, &steadying}},
     .right = {{3.65f, &aiming}, {4.45f, &reading_near}, {5.75f, &reading_near}, {6.6f, &aiming}}},
    {"photograph_overhead", "photograph", 6, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.6f,  3, 0.2f)}, {THR_ACT_CHEST_PITCH, THR_KEYS(0, -5)},
            {THR_ACT_CHEST_ROLL, THR_KEYS(0, -4)}, {THR_ACT_NOD, THR_KEYS(0, -22,  3, -19)},
        {THR_ACT_CHEST_YAW, THR_KEYS(0.3f, 12,  2.8f, -9,  3.6f, -9,  5.6f, 12)},
            {THR_ACT_LOOK, THR_KEYS(0.2f, 2,  2.7f, -24,  3.6f, -23,  5.5f, 1)}},
     .right = {{0.3f, &overhead}, {2.8f, &overhead_aside}, {3.6f, &overhead_aside},
         {5.6f, &overhead}}},
    {"photograph_selfie", "photograph", 6.5f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.8f,  3, 0.7f,  4, -0.3f,  5.8f, -0.2f)},
            {THR_ACT_LEAN, THR_KEYS(0, -3)}, {THR_ACT_CHEST_YAW, THR_KEYS(0, 7)},
        {THR_ACT_LOOK, THR_KEYS(0, -20,  2.8f, -21,  3.5f, -12,  5.6f, -13)},
            {THR_ACT_NOD, THR_KEYS(0, -3,  2.8f, -4,  3.5f, -12,  5.6f, -11)},
        {THR_ACT_TILT, THR_KEYS(0.2f, 0,  0.8f, -10,  2.6f, -11,  3.5f, 9,  5.4f, 10)}},
     .left = {{2.9f, &ready}, {3.7f, &posing}, {5.3f, &posing}, {6.2f, &ready}},
     .right = {{0, &selfie}, {2.7f, &selfie}, {3.4f, &selfie_high}, {5.6f, &selfie_high}}},
    {NULL},
};
/* clang-format on */
