/* Clapping, cheering and booing. In CMU take 14_17 the arms go up in half a second, to wrists 0.35
 * to 0.4 m over the shoulders, and stay about a second. Elbows keep within a seat's width. */
#include "motion/mannequin/acting/act.h"

/* clang-format off */
/* Hands are anchor, palm, its normal, curl, flare, tilt. */
static const ThrHandPose
    met = {THR_WITH_CHEST, {{0.002f, 1.29f, 0.33f}}, {{-1, 0, 0}}, {0.03f, 0.05f}, 8},
    parted = {THR_WITH_CHEST, {{0.125f, 1.28f, 0.32f}}, {{-1, 0, 0.35f}}, {0.08f, 0.12f}, 2},
    met_high = {THR_WITH_CHEST, {{0.002f, 1.47f, 0.31f}}, {{-1, 0, 0}}, {0.02f, 0.03f}, 10},
    parted_high = {THR_WITH_CHEST, {{0.115f, 1.45f, 0.31f}}, {{-1, 0.1f, 0.3f}}, {0, 0.05f}, 4},
    under = {THR_WITH_CHEST, {{0, 1.19f, 0.3f}}, {{-0.6f, 0.8f, 0}}, {0.1f, 0.15f}, 6},
    under_parted = {THR_WITH_CHEST, {{0.025f, 1.17f, 0.3f}}, {{-0.55f, 0.85f, 0}}, {0.1f, 0.18f},
        5},
    over = {THR_WITH_CHEST, {{0.003f, 1.194f, 0.3f}}, {{-0.6f, -0.8f, 0}}, {0.05f, 0.1f}, 12},
    over_parted = {THR_WITH_CHEST, {{0.085f, 1.29f, 0.3f}}, {{-0.7f, -0.6f, 0.3f}}, {0.1f, 0.15f},
        8},
    met_aloft = {THR_WITH_CHEST, {{0.002f, 1.9f, 0.17f}}, {{-1, 0, 0}}, {0.02f, 0.03f}, 30},
    parted_aloft = {THR_WITH_CHEST, {{0.19f, 1.91f, 0.15f}}, {{-1, 0.25f, 0.2f}}, {0, 0.03f}, 15},
    fist_up = {THR_WITH_CHEST, {{0.25f, 2, 0.1f}}, {{-0.6f, 0, 0.8f}}, {1, 1}, 10},
    fist_bent = {THR_WITH_CHEST, {{0.21f, 1.79f, 0.2f}}, {{-0.8f, 0, 0.6f}}, {1, 1}, 5},
    fist_cocked = {THR_WITH_CHEST, {{0.19f, 1.58f, 0.25f}}, {{-1, 0, 0.1f}}, {1, 1}, 8},
    fist_chest = {THR_WITH_CHEST, {{0.13f, 1.33f, 0.27f}}, {{-0.7f, 0.3f, -0.6f}}, {1, 1}, 5},
    fist_low = {THR_WITH_CHEST, {{0.15f, 1.21f, 0.3f}}, {{-0.7f, 0.6f, -0.3f}}, {1, 1}, 5},
    open_in = {THR_WITH_CHEST, {{0.13f, 2, 0.12f}}, {{-0.3f, 0, 1}}, {0, 0}, 16, 12},
    open_out = {THR_WITH_CHEST, {{0.33f, 1.97f, 0.1f}}, {{0, 0, 1}}, {0, 0}, 4, -12},
    cupped = {THR_WITH_HEAD, {{0.062f, 1.525f, 0.15f}}, {{-1, -0.1f, -0.1f}}, {0.22f, 0.25f}, 20},
    fist_ahead = {THR_WITH_CHEST, {{0.17f, 1.68f, 0.38f}}, {{-0.9f, 0, -0.3f}}, {1, 1}, 6},
    fist_drawn = {THR_WITH_CHEST, {{0.18f, 1.69f, 0.26f}}, {{-0.9f, 0, -0.1f}}, {1, 1}, 6},
    wound_up = {THR_WITH_CHEST, {{0.19f, 1.6f, 0.27f}}, {{-0.3f, -0.2f, 1}}, {0.15f, 0.2f}, 8},
    flung = {THR_WITH_CHEST, {{0.19f, 1.3f, 0.52f}}, {{-0.1f, -1, -0.3f}}, {0.05f, 0.05f}, 12},
    pleading = {THR_WITH_CHEST, {{0.22f, 1.27f, 0.38f}}, {{-0.3f, 1, 0}}, {0.05f, 0.08f}, 0},
    slack = {THR_WITH_CHEST, {{0.16f, 1.13f, 0.27f}}, {{-1, -0.2f, -0.1f}}, {0.35f, 0.4f}, 6};

const ThrAct thr_spectator_acts[] = {
    {"clap_steady", "clap", 3.8f, THR_ACT_STANDS, 10, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.4f,  2, -0.2f)}, {THR_ACT_NOD, THR_KEYS(0, -4,  2, -1)},
            {THR_ACT_LOOK, THR_KEYS(0.5f, -5,  2.4f, 6)},
        {THR_ACT_CHEST_PITCH, THR_SWING(1, 0.1f, 0.6f, -0.4f)},
            {THR_ACT_SHRUG, THR_SWING(1, 0.05f, 1, 0)}},
     .left = {{0, &met, &parted}}, .right = {{0, &met, &parted}}},
    {"clap_polite", "clap", 3.9f, THR_ACT_STANDS, 12, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.7f,  2, -0.5f)}, {THR_ACT_TILT, THR_KEYS(0, 5,  2, 2)},
            {THR_ACT_NOD, THR_KEYS(0, 0,  1, 5,  1.6f, 0,  2.2f, 4)},
        {THR_ACT_CHEST_YAW, THR_KEYS(0, 4)}},
     .left = {{0, &under, &under_parted}}, .right = {{0, &over, &over_parted}}},
    {"clap_eager", "clap", 3.4f, THR_ACT_STANDS, 12, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.3f,  1.7f, -0.3f)},
            {THR_ACT_LEAN, THR_KEYS(0, 4,  1.6f, -1)}, {THR_ACT_NOD, THR_KEYS(0, -9,  1.6f, -4)},
        {THR_ACT_SHRUG, THR_KEYS(0, 3)}, {THR_ACT_NOD, THR_SWING(2, 0.2f, 1.5f, -1.5f)},
            {THR_ACT_LOOK, THR_KEYS(0.3f, 8,  1.3f, 6,  1.9f, -10,  2.8f, -7)}},
     .left = {{0, &met_high, &parted_high}, {2, &met, &parted}, {2.6f, &met_high, &parted_high}},
     .right = {{0, &met_high, &parted_high}, {2, &met, &parted}, {2.6f, &met_high, &parted_high}}},

    {"cheer_arms_up", "cheer", 4, THR_ACT_STANDS, 7, 0.12f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0.5f, 0.5f,  2.4f, -0.5f)},
            {THR_ACT_CHEST_PITCH, THR_KEYS(0, -7,  1.9f, -6,  2.4f, 7,  3, -9)},
        {THR_ACT_NOD, THR_KEYS(0, -16,  1.9f, -12,  2.45f, 6,  3.05f, -20)},
            {THR_ACT_HIPS_Y, THR_SWING(1, 0.9f, 0, -0.025f)},
        {THR_ACT_CHEST_ROLL, THR_KEYS(0.7f, 3,  2.6f, -3)}},
     .left = {{1.9f, &fist_up, &fist_bent}, {2.42f, &fist_cocked}, {2.95f, &fist_up, &fist_bent}},
     .right = {{1.85f, &fist_up, &fist_bent}, {2.35f, &fist_cocked},
         {2.85f, &fist_up, &fist_bent}}},
    {"cheer_clap", "cheer", 3.6f, THR_ACT_STANDS, 8, .curves = {
        {THR_ACT_WEIGHT, THR_SWING(8, 0, -0.6f, 0.5f)}, {THR_ACT_CHEST_PITCH, THR_KEYS(0, -6)},
            {THR_ACT_NOD, THR_KEYS(0, -10,  2, -5)},
        {THR_ACT_HIPS_Y, THR_SWING(1, 0.05f, -0.015f, 0)},
            {THR_ACT_NOD, THR_SWING(1, 0.15f, 2, -2)},
            {THR_ACT_LOOK, THR_KEYS(0.4f, -12,  2.2f, 14)}},
     .left = {{0, &met_aloft, &parted_aloft}}, .right = {{0, &met_aloft, &parted_aloft}}},
    {"cheer_fist_pump", "cheer", 4, THR_ACT_STANDS, 5, 0.5f, .curves = {
        {THR_ACT_WEIGHT, THR_KEYS(0, -0.5f,  1.8f, 0.1f)},
            {THR_ACT_CHEST_ROLL, THR_SWING(1, 0.95f, -6, 0)},
            {THR_ACT_CHEST_YAW, THR_SWING(1, 0.95f, 7, -3)},
        {THR_ACT_CHEST_PITCH, THR_SWING(1, 0.92f, -6, 4)},
            {THR_ACT_NOD, THR_SWING(1, 0.05f, -14, -4)},
            {THR_ACT_HIPS_Y, THR_SWING(1, 0.88f, 0, -0.04f)}},
     .left = {{0, &fist_low, &fist_chest}}, .right = {{0, &fist_up, &fist_cocked}}},
    {"cheer_swaying", "cheer", 4.4f, THR_ACT_STANDS, 4, 0.45f, .curves = {
        {THR_ACT_WEIGHT, THR_SWING(1, 0.85f, 0.6f, -0.6f)},
            {THR_ACT_CHEST_ROLL, THR_SWING(1, 0.95f, -4, 4)},
            {THR_ACT_TILT, THR_SWING(1, 0.1f, -4, 4)},
        {THR_ACT_CHEST_PITCH, THR_KEYS(0, -6,  2, -3)}, {THR_ACT_NOD, THR_KEYS(0, -14,  2.4f, -7)}},
     .left = {{0, &open_in, &open_out}}, .right = {{0, &open_in, &open_out}}},

    {"boo_cupped", "boo", 4.6f, THR_ACT_STANDS, .curves = {
        {THR_ACT_LEAN, THR_KEYS(0, 1,  0.4f, -3,  0.9f, 11,  2.1f, 9,  2.6f, -3,  3.1f, 13,
            4.1f, 10)},
        {THR_ACT_NOD, THR_KEYS(0, -5,  0.45f, -2,  1, -17,  2.1f, -14,  2.65f, -2,  3.2f, -19,
            4.1f, -15)},
        {THR_ACT_SHRUG, THR_KEYS(0, 1,  0.4f, 6,  2, 0,  2.6f, 6,  4, 0)},
            {THR_ACT_LOOK, THR_KEYS(0.9f, -10,  2.1f, 4,  3.1f, 12,  4.2f, -2)},
        {THR_ACT_WEIGHT, THR_KEYS(0, 0.4f,  2.5f, -0.3f)}},
     .left = {{0, &cupped}}, .right = {{0, &cupped}}},
    {"boo_waving_off", "boo", 4.2f, THR_ACT_STANDS, 4, 0.08f, .curves = {
        {THR_ACT_LEAN, THR_KEYS(0, 5,  2, 1)}, {THR_ACT_CHEST_PITCH, THR_SWING(1, 0, 5, -4)},
            {THR_ACT_LOOK, THR_SWING(2, 0.1f, 20, -14)},
        {THR_ACT_NOD, THR_SWING(1, 0.08f, 5, -10)}, {THR_ACT_WEIGHT, THR_KEYS(0, -0.5f,  2, 0.2f)}},
     .left = {{0.3f, &slack}, {1.1f, &slack}, {1.7f, &flung, &wound_up}, {3.4f, &flung, &wound_up}},
     .right = {{0, &flung, &wound_up}}},
    {"boo_fist", "boo", 5, THR_ACT_STANDS, 15, .curves = {
        {THR_ACT_LEAN, THR_KEYS(0, 6,  1.8f, 9,  2.4f, -4,  2.8f, 9,  3.6f, -2,  4.4f, 0)},
            {THR_ACT_WEIGHT, THR_KEYS(0, -0.6f,  3, 0.4f)},
        {THR_ACT_CHEST_YAW, THR_KEYS(0, 10,  1.9f, 9,  2.4f, -6,  2.8f, 10,  3.6f, 0,  4.4f, 0)},
        {THR_ACT_NOD, THR_KEYS(0, -12,  2.3f, -10,  2.9f, 3,  3.6f, -8)},
            {THR_ACT_SHRUG, THR_KEYS(3, 0,  3.6f, 9,  4.2f, 8,  4.7f, 0)},
        {THR_ACT_LOOK, THR_KEYS(2.4f, 0,  2.9f, 26,  3.3f, 22,  3.8f, 0)}},
     .left = {{2.9f, &slack}, {3.6f, &pleading}, {4.2f, &pleading}, {4.9f, &slack}},
     .right = {{0, &fist_ahead, &fist_drawn}, {1.9f, &fist_ahead, &fist_drawn}, {2.4f, &wound_up},
         {2.8f, &flung}, {3.15f, &slack}, {3.65f, &pleading}, {4.3f, &pleading}}},
    {NULL},
};
/* clang-format on */
