/* Talking and listening. In CMU take 29_04 a speaker's wrists rest 0.25 m below the shoulders and
 * as far ahead, and make about one stroke a second, each of 0.3 s. The head marks the strokes. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    ready = {THR_WITH_CHEST, {{0.09f, 1.12f, 0.26f}}, {{-1, 0.1f, -0.4f}}, {0.3f, 0.38f}, 10},
    lifted = {THR_WITH_CHEST, {{0.13f, 1.27f, 0.3f}}, {{-1, 0.1f, -0.2f}}, {0.18f, 0.28f}, 6, 12},
    offered = {THR_WITH_CHEST, {{0.21f, 1.15f, 0.35f}}, {{-0.45f, 1, 0.1f}}, {0.03f, 0.12f}, 0, -8},
    spread = {THR_WITH_CHEST, {{0.28f, 1.2f, 0.32f}}, {{-0.2f, 1, 0.2f}}, {0, 0.05f}, -4},
    chopped = {THR_WITH_CHEST, {{0.12f, 1.14f, 0.36f}}, {{-1, 0.15f, 0}}, {0.02f, 0.06f}, 6, -14},
    own_chest = {THR_WITH_CHEST, {{0.03f, 1.31f, 0.165f}}, {{-0.1f, 0, -1}}, {0.08f, 0.12f}, 2},
    finger_up = {THR_WITH_CHEST, {{0.14f, 1.39f, 0.29f}}, {{-1, 0, 0.3f}}, {0, 0.9f}, 4, 10},
    finger_on = {THR_WITH_CHEST, {{0.13f, 1.3f, 0.38f}}, {{-1, -0.2f, 0.1f}}, {0, 0.9f}, 4, -8},
    framing = {THR_WITH_CHEST, {{0.16f, 1.3f, 0.35f}}, {{-1, 0, 0}}, {0.15f, 0.2f}, 4},
    narrow = {THR_WITH_CHEST, {{0.06f, 1.24f, 0.33f}}, {{-1, 0, 0}}, {0.25f, 0.3f}, 8},
    calming = {THR_WITH_CHEST, {{0.17f, 1.16f, 0.35f}}, {{-0.2f, -1, 0.2f}}, {0.02f, 0.04f}, 10},
    held_under = {THR_WITH_CHEST, {{0.01f, 1.06f, 0.195f}}, {{-0.1f, 0.25f, -1}}, {0.4f, 0.45f}, 8},
    held_over = {THR_WITH_CHEST, {{0, 1.065f, 0.238f}}, {{-0.1f, 0.25f, -1}}, {0.3f, 0.35f}, 8},
    folded_over = {THR_WITH_CHEST, {{-0.12f, 1.215f, 0.16f}}, {{0.25f, -0.1f, -1}}, {0.3f, 0.35f}, 28},
    folded_under = {THR_WITH_CHEST, {{-0.09f, 1.13f, 0.17f}}, {{0.1f, 0.3f, -1}}, {0.35f, 0.4f}, 26},
    chin = {THR_WITH_HEAD, {{0.01f, 1.465f, 0.148f}}, {{-0.5f, 0, -1}}, {0.45f, 0.85f}, 0},
    elbow_rest = {THR_WITH_CHEST, {{-0.05f, 1.12f, 0.2f}}, {{0, 0.6f, -1}}, {0.5f, 0.55f}, 8};

const ThrAct thr_conversation_acts[] = {
    {"talk_explaining", "talk", 7, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.6f,  3, 0.5f,  4.2f, -0.4f,  6, -0.3f)},
        {THR_ACT_NOD, THR_KEYS(0.4f, -3,  0.85f, 6,  1.3f, -2,  1.7f, 5,  2.5f, 0,  3.2f, -5,
            3.7f, 5,  4.6f, 1,  5.1f, -3,  5.5f, 6,  6.2f, 0)},
        {THR_ACT_LOOK, THR_KEYS(0.5f, 2,  2.2f, 4,  2.7f, -16,  3.2f, -14,  3.7f, 3)},
            {THR_ACT_TILT, THR_KEYS(1, 3,  3, -2,  4, -6,  5.5f, 2)},
        {THR_ACT_LEAN, THR_KEYS(0.3f, 0,  0.9f, 3,  2.6f, -1,  3.8f, 1,  5.5f, 4)},
            {THR_ACT_SHRUG, THR_KEYS(3.2f, 0,  3.75f, 6,  4.5f, 0)}},
     .left = {{2.9f, &ready}, {3.35f, &lifted}, {3.75f, &spread}, {4.3f, &offered}, {5, &ready}},
     .right = {{0, &ready}, {0.5f, &lifted}, {0.8f, &offered}, {1.35f, &lifted},
         {1.65f, &offered}, {2.1f, &offered}, {2.7f, &ready}, {3.3f, &lifted}, {3.68f, &spread},
         {4.4f, &offered}, {5.15f, &lifted}, {5.45f, &chopped}, {6.1f, &chopped}}},
    {"talk_insisting", "talk", 6, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.6f,  3.4f, -0.2f)},
            {THR_ACT_LEAN, THR_KEYS(0, 1,  0.9f, 6,  2.2f, 5,  3.1f, -3,  4, -2,  4.8f, 4)},
        {THR_ACT_NOD, THR_KEYS(0.45f, -4,  0.8f, 6,  1.1f, -1,  1.4f, 6,  1.7f, 0,  2, 8,  3, -4,
            4.3f, -2,  4.75f, 6,  5.5f, 1)},
        {THR_ACT_LOOK, THR_KEYS(2.8f, 0,  3.1f, 8,  3.4f, -8,  3.7f, 7,  4.1f, 0)},
            {THR_ACT_CHEST_YAW, THR_KEYS(0, 2,  1, 7,  2.3f, 6,  3.2f, -2)}},
     .left = {{3.9f, &ready}, {4.4f, &lifted}, {4.75f, &chopped}, {5.2f, &chopped}, {5.8f, &ready}},
     .right = {{0, &ready}, {0.5f, &finger_up}, {0.78f, &finger_on}, {1.1f, &finger_up},
         {1.36f, &finger_on}, {1.68f, &finger_up}, {1.95f, &finger_on}, {2.4f, &finger_on},
         {3.05f, &own_chest}, {3.8f, &own_chest}, {4.35f, &lifted}, {4.7f, &chopped},
         {5.3f, &chopped}}},
    {"talk_story", "talk", 8, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.3f,  2, 0.7f,  5, 0.5f,  6.5f, -0.5f)},
            {THR_ACT_LEAN, THR_KEYS(0.4f, 0,  1.4f, 4,  2.5f, -4,  3.6f, -2,  4.6f, 5,  6, 1)},
        {THR_ACT_NOD, THR_KEYS(0.3f, 0,  1.1f, 12,  1.7f, 9,  2.4f, -8,  3.4f, -3,  4.3f, -4,
            4.7f, 7,  5.1f, 1,  5.5f, 6,  6.5f, -2)},
        {THR_ACT_LOOK, THR_KEYS(2.9f, 0,  3.4f, 18,  4, 15,  4.5f, -4,  6.4f, -8,  7.2f, 0)},
            {THR_ACT_TILT, THR_KEYS(1, -2,  2.6f, 5,  5, -4)},
        {THR_ACT_SHRUG, THR_KEYS(1.8f, 0,  2.4f, 5,  3.4f, 0)}},
     .left = {{0.3f, &ready}, {1, &narrow}, {1.6f, &narrow}, {2, &framing}, {2.4f, &spread},
         {3, &spread}, {3.5f, &lifted}, {4.3f, &framing}, {4.7f, &calming}, {5.5f, &calming},
         {6.4f, &ready}},
     .right = {{0.2f, &ready}, {0.9f, &narrow}, {1.55f, &narrow}, {1.95f, &framing},
         {2.35f, &spread}, {2.9f, &offered}, {3.7f, &ready}, {4.25f, &framing}, {4.62f, &calming},
         {5.1f, &lifted}, {5.45f, &offered}, {6.3f, &offered}, {7.1f, &ready}}},

    {"listen_nodding", "listen", 7, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.7f,  4, 0.4f)},
            {THR_ACT_TILT, THR_KEYS(0, 4,  3, 6,  4, -2,  6, 0)},
            {THR_ACT_LEAN, THR_KEYS(0, 1,  2, 3,  5, 0)},
        {THR_ACT_NOD, THR_KEYS(1, 0,  1.3f, 9,  1.6f, 1,  1.9f, 7,  2.3f, 1,  4.5f, 0,  4.8f, -5,
            5.25f, 11,  5.8f, 1)}},
     .left = {{0, &held_under}}, .right = {{0, &held_over}}},
    {"listen_arms_folded", "listen", 8, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.9f,  3.5f, -0.8f,  5, 0.3f,  6.6f, 0.2f)},
            {THR_ACT_LEAN, THR_KEYS(0, -2,  4, -3,  5.2f, 0)},
        {THR_ACT_NOD, THR_KEYS(0, 3,  2, 4,  2.4f, 11,  2.9f, 3,  4.2f, 4,  4.8f, 15,  5.6f, 14,
            6.2f, 2)},
        {THR_ACT_LOOK, THR_KEYS(4.1f, 0,  4.8f, -17,  5.6f, -15,  6.2f, 1)},
            {THR_ACT_TILT, THR_KEYS(0, -5,  4, -6,  6, 1)}},
     .left = {{0, &folded_under}}, .right = {{0, &folded_over}}},
    {"listen_pondering", "listen", 7.5f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.3f,  3, -0.6f,  5.5f, -0.5f)},
            {THR_ACT_TILT, THR_KEYS(0, 6,  4, 3)}, {THR_ACT_CHEST_PITCH, THR_KEYS(0, 3)},
        {THR_ACT_NOD, THR_KEYS(0, 5,  1.6f, 5,  2, 10,  2.4f, 5,  4.2f, 4,  4.7f, -7,  5.3f, 6,
            5.7f, 1,  6.1f, 7)}},
     .left = {{0, &elbow_rest}},
     .right = {{4.1f, &chin}, {4.8f, &finger_up}, {5.7f, &finger_up}, {6.6f, &chin}}},
    {NULL},
};
/* clang-format on */
