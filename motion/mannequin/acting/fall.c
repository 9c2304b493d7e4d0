/* Falling, and lying where one fell. The legs slide out from under the body, so that it comes to
 * rest over its track. Each drop gathers speed to its landing, and the head lands last. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
#define HANGING (&thr_hand_hanging)

/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    flung = {THR_WITH_CHEST, {{0.33f, 1.32f, 0.36f}}, {{-0.5f, -0.8f, 0.2f}}, {0, 0.05f}, 25},
    behind = {THR_WITH_GROUND, {{0.36f, 0.03f, -0.5f}}, {{-0.2f, -1, -0.3f}}, {0.05f, 0.05f}, 60},
    outflung = {THR_WITH_GROUND, {{0.52f, 0.035f, -0.5f}}, {{-0.3f, -1, 0}}, {0.2f, 0.25f}, 100},
    belly = {THR_WITH_CHEST, {{0.03f, 1.15f, 0.18f}}, {{0, 0, -1}}, {0.15f, 0.2f}, 40},
    bracing = {THR_WITH_CHEST, {{0.25f, 1.25f, 0.42f}}, {{-0.1f, -0.7f, 0.7f}}, {0, 0}, 25},
    braced = {THR_WITH_GROUND, {{0.3f, 0.012f, 0.85f}}, {{0, -1, 0}}, {0, 0}, 45},
    by_head = {THR_WITH_GROUND, {{0.3f, 0.02f, 1.1f}}, {{0, -1, 0}}, {0.1f, 0.12f}, 70},
    by_shoulder = {THR_WITH_GROUND, {{0.42f, 0.02f, 0.92f}}, {{0, -1, 0}}, {0.1f, 0.12f}, 60},
    clutching = {THR_WITH_CHEST, {{0.02f, 1.28f, 0.19f}}, {{0, 0, -1}}, {0.25f, 0.3f}, 5},
    propping = {THR_WITH_CHEST, {{0.24f, 1.25f, 0.42f}}, {{-0.7f, -0.7f, 0.2f}}, {0, 0.05f}, -8},
    under = {THR_WITH_CHEST, {{0.135f, 1.46f, 0.42f}}, {{-1, 0, -0.1f}}, {0.3f, 0.35f}, -16},
    over = {THR_WITH_GROUND, {{-0.6f, 0.035f, 0.33f}}, {{0, -1, 0}}, {0.12f, 0.15f}, 20};

enum { BACK, FRONT, SIDE };

const ThrAct thr_fall_acts[] = {
    [BACK] = {"fall_back", "fall", 2, THR_ACT_FALLS, .once = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, 0,  0.25f, -0.03f,  0.58f, -0.26f,  0.92f, -0.785f,
            1.04f, -0.765f,  1.25f, -0.785f)},
        {THR_ACT_HIPS_Z, THR_KEYS(0, 0,  0.25f, -0.05f,  0.58f, -0.22f,  0.92f, -0.4f,
            1.3f, -0.42f)},
        {THR_ACT_TUMBLE_PITCH, THR_KEYS(0, 0,  0.25f, -5,  0.58f, -9,  0.92f, -42,  1.35f, -90)},
        {THR_ACT_CHEST_PITCH, THR_KEYS(0, 0,  0.2f, -10,  0.58f, 32,  0.95f, 42,  1.35f, 14,
            1.5f, 9)},
        {THR_ACT_NOD, THR_KEYS(0, 0,  0.24f, -18,  0.62f, 30,  1.05f, 55,  1.4f, 24,  1.58f, -12)},
        {THR_ACT_LOOK, THR_KEYS(1.35f, 0,  2, 32)},
        {THR_ACT_LEFT_Z, THR_KEYS(0.8f, 0,  1.2f, 0.34f,  1.75f, 0.5f)},
            {THR_ACT_LEFT_X, THR_KEYS(0.8f, 0,  1.6f, 0.07f)},
        {THR_ACT_LEFT_Y, THR_KEYS(0.78f, 0,  1.15f, 0.14f,  1.55f, -0.015f)},
            {THR_ACT_LEFT_PITCH, THR_KEYS(0.6f, 0,  1.3f, -60)},
        {THR_ACT_LEFT_YAW, THR_KEYS(1.2f, 0,  1.9f, 18)},
        {THR_ACT_RIGHT_Z, THR_KEYS(0.12f, 0,  0.45f, -0.16f,  0.72f, -0.16f,  1.3f, 0.2f)},
        {THR_ACT_RIGHT_Y, THR_KEYS(0.1f, 0,  0.28f, 0.05f,  0.47f, 0,  0.7f, 0,  1.05f, 0.09f,
            1.4f, 0.004f)}},
     .left = {{0, HANGING}, {0.45f, &flung}, {0.98f, &behind}, {1.6f, &outflung}},
     .right = {{0, HANGING}, {0.52f, &flung}, {1.15f, &flung}, {1.85f, &belly}}},
    [FRONT] = {"fall_front", "fall", 2, THR_ACT_FALLS, .once = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, 0,  0.3f, -0.07f,  0.7f, -0.44f,  0.85f, -0.46f,
            1.08f, -0.56f,  1.38f, -0.775f,  1.5f, -0.762f,  1.68f, -0.775f)},
        {THR_ACT_HIPS_Z, THR_KEYS(0, 0,  0.3f, 0.04f,  0.7f, 0.1f,  1.08f, 0.25f,  1.38f, 0.3f)},
        {THR_ACT_TUMBLE_PITCH, THR_KEYS(0, 0,  0.3f, 8,  0.7f, 24,  1, 58,  1.42f, 88)},
        {THR_ACT_CHEST_PITCH, THR_KEYS(0, 0,  0.25f, 12,  0.6f, 4,  0.85f, 12,  1.3f, -12,
            1.6f, 1)},
        {THR_ACT_NOD, THR_KEYS(0, 0,  0.25f, 14,  0.7f, -12,  1.3f, -30,  1.7f, 8)},
            {THR_ACT_LOOK, THR_KEYS(1, 0,  1.65f, 68)},
        {THR_ACT_LEFT_Z, THR_KEYS(0.12f, 0,  0.65f, -0.42f,  0.8f, -0.44f,  1.3f, -0.66f)},
            {THR_ACT_LEFT_X, THR_KEYS(0.9f, 0,  1.6f, 0.06f)},
        {THR_ACT_LEFT_Y, THR_KEYS(0.1f, 0,  0.35f, 0.04f,  0.65f, 0.002f,  1.1f, 0.03f,
            1.6f, -0.07f)},
        {THR_ACT_LEFT_PITCH, THR_KEYS(0, 0,  0.65f, 70,  1.5f, 155)},
        {THR_ACT_RIGHT_Z, THR_KEYS(0.3f, 0,  0.72f, -0.4f,  0.8f, -0.43f,  1.3f, -0.65f)},
        {THR_ACT_RIGHT_Y, THR_KEYS(0.28f, 0,  0.5f, 0.03f,  0.72f, 0.002f,  1.35f, 0.12f,
            1.8f, -0.07f)},
        {THR_ACT_RIGHT_PITCH, THR_KEYS(0.1f, 0,  0.72f, 70,  1.5f, 155)}},
     .left = {{0, HANGING}, {0.65f, &bracing}, {1.1f, &braced}, {1.4f, &braced},
         {1.9f, &by_shoulder}},
     .right = {{0, HANGING}, {0.7f, &bracing}, {1.15f, &braced}, {1.35f, &braced},
         {1.85f, &by_head}}},
    [SIDE] = {"fall_side", "fall", 2, THR_ACT_FALLS, .once = TRUE, .curves = {
        {THR_ACT_HIPS_Y, THR_KEYS(0, 0,  0.35f, -0.05f,  0.75f, -0.36f,  1.12f, -0.725f,
            1.24f, -0.71f,  1.45f, -0.725f)},
        {THR_ACT_HIPS_X, THR_KEYS(0, 0,  0.35f, -0.03f,  0.75f, 0.07f,  1.12f, 0.26f)},
            {THR_ACT_HIPS_Z, THR_KEYS(0, 0,  0.75f, -0.12f,  1.12f, -0.14f)},
        {THR_ACT_TUMBLE_ROLL, THR_KEYS(0.45f, 0,  0.8f, -14,  1.12f, -58,  1.55f, -88)},
        {THR_ACT_LEAN, THR_KEYS(0, 0,  0.4f, 12,  0.8f, 26,  1.6f, 16)},
            {THR_ACT_CHEST_ROLL, THR_KEYS(0.6f, 0,  1.15f, 22,  1.65f, 7)},
        {THR_ACT_NOD, THR_KEYS(0, 0,  0.4f, 24,  1.6f, 12)},
            {THR_ACT_TILT, THR_KEYS(0.7f, 0,  1.3f, 24,  1.8f, -30)},
        {THR_ACT_LEFT_X, THR_KEYS(0.75f, 0,  1.6f, -0.42f)},
            {THR_ACT_LEFT_Z, THR_KEYS(0.75f, 0,  1.6f, -0.06f)},
        {THR_ACT_LEFT_Y, THR_KEYS(0.45f, 0,  0.9f, 0.02f,  1.6f, -0.015f)},
            {THR_ACT_LEFT_PITCH, THR_KEYS(0.35f, 0,  1.1f, 30)},
        {THR_ACT_RIGHT_X, THR_KEYS(0.75f, 0,  1.7f, -0.3f)},
            {THR_ACT_RIGHT_Z, THR_KEYS(0.75f, 0,  1.7f, 0.02f)},
        {THR_ACT_RIGHT_Y, THR_KEYS(0.45f, 0,  1.3f, 0.16f,  1.8f, 0.1f)},
            {THR_ACT_RIGHT_PITCH, THR_KEYS(0.35f, 0,  1.1f, 25)}},
     .left = {{0, HANGING}, {0.65f, &bracing}, {1.2f, &propping}, {1.9f, &under}},
     .right = {{0, HANGING}, {0.45f, &clutching}, {1.2f, &clutching}, {1.97f, &over}}},

    {"lie_back", "lie", 4.5f, THR_ACT_FALLS, .sequel_to = &thr_fall_acts[BACK], .curves = {
        {THR_ACT_LOOK, THR_KEYS(0, 0,  1.5f, 0,  2.5f, -14,  3.4f, -12)},
            {THR_ACT_RIGHT_YAW, THR_KEYS(0, 0,  2, -7)}}},
    {"lie_front", "lie", 4, THR_ACT_FALLS, .sequel_to = &thr_fall_acts[FRONT], .curves = {
        {THR_ACT_SHRUG, THR_KEYS(0, 0,  2, 2)}}},
    {"lie_side", "lie", 5, THR_ACT_FALLS, .sequel_to = &thr_fall_acts[SIDE], .curves = {
        {THR_ACT_NOD, THR_KEYS(0, 0,  1.5f, 0,  2.6f, 7,  3.6f, 6)},
            {THR_ACT_LEAN, THR_KEYS(0, 0,  2.6f, 2)}}},
    {NULL},
};
/* clang-format on */
