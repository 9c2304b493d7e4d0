#include "motion/props/shapes.h"

#include "motion/rig/rotation.h"

#define PANELS 8 /* of an umbrella */

static void make_bag(ThrModeller *modeller, ThrHandRoom reach)
{
    float size = fminf(1, reach.above_floor / 0.6f);
    float mouth = -0.11f * size;
    const vec2s sides[] = {{{0, -1}},    {{0.86f, -1}}, {{1, -0.92f}}, {{1, -0.45f}},
                           {{0.93f, 0}}, {{0.93f, 0}},  {{0, -0.03f}}};
    thr_modeller_lathe(modeller, THR_FINISH_MAIN,
                       (ThrLathe){THR_PROFILE(sides), .sides = 12, .at = {{0, mouth, 0}},
                                  .boxy = 0.7f,
                                  .scale = glms_vec3_scale(THR_XYZ(0.052f, 0.28f, 0.18f), size)});
    for (int side = -1; side <= 1; side += 2) {
        const vec3s half[] = {{{0.052f, -0.2f, 0.08f}},
                              {{0.05f, -0.11f, 0.08f}},
                              {{0.016f, -0.02f, 0.058f}},
                              {{0.004f, 0, 0.03f}}};
        vec3s handle[2 * G_N_ELEMENTS(half)];
        for (guint i = 0; i < G_N_ELEMENTS(half); i++) {
            handle[i] = glms_vec3_mul(half[i], THR_XYZ(side * size, size, size));
            handle[G_N_ELEMENTS(handle) - 1 - i] = glms_vec3_mul(handle[i], THR_XYZ(1, 1, -1));
        }
        thr_modeller_tube(modeller, THR_FINISH_DARK, handle, G_N_ELEMENTS(handle), THR_X_AXIS,
                          (vec2s){{0.004f, 0.009f}});
    }
}

/* The wheels' rims are straight under the grip, and the case lies behind its poles. */
static void make_trolley_case(ThrModeller *modeller, ThrHandRoom reach)
{
    static const vec2s tyre[] = {{{0, -1}}, {{1, -1}}, {{1, -1}}, {{1, 1}}, {{1, 1}}, {{0, 1}}};
    float length = 1.24f * reach.above_floor;
    float size = fminf(1, length / 0.9f);
    float wheel = 0.036f * size;
    vec3s half = glms_vec3_scale(THR_XYZ(0.185f, 0.27f, 0.11f), size);
    vec3s middle = {{0, half.y + 0.9f * wheel - length, -half.z + 0.02f * size}};
    thr_modeller_box(modeller, THR_FINISH_MAIN, middle, half, 0.8f);
    thr_modeller_box(modeller, THR_FINISH_DARK, middle,
                     glms_vec3_mul(half, THR_XYZ(1.012f, 1.01f, 0.1f)), 0.8f);
    thr_modeller_box(modeller, THR_FINISH_MAIN,
                     glms_vec3_add(middle, THR_XYZ(0, -0.15f * half.y, -half.z)),
                     glms_vec3_mul(half, THR_XYZ(0.75f, 0.6f, 0.16f)), 0.75f);
    float pole = 0.07f * size;
    thr_modeller_rod(modeller, THR_FINISH_DARK, THR_XYZ(-pole - 0.01f, 0, 0),
                     THR_XYZ(pole + 0.01f, 0, 0), 0.013f);
    for (int side = -1; side <= 1; side += 2) {
        thr_modeller_rod(modeller, THR_FINISH_METAL, THR_XYZ(side * pole, middle.y, 0),
                         THR_XYZ(side * pole, 0, 0), 0.008f);
        thr_modeller_lathe(modeller, THR_FINISH_DARK,
                           (ThrLathe){THR_PROFILE(tyre), .sides = 12,
                                      .at = {{side * 0.9f * half.x, wheel - length, 0}},
                                      .turn = {{0, 0, THR_TAU / 4}},
                                      .scale = {{wheel, 0.016f, wheel}}});
        vec3s foot = {{side * 0.7f * half.x, -length, middle.z - 0.6f * half.z}};
        thr_modeller_rod(modeller, THR_FINISH_DARK, foot,
                         glms_vec3_muladds(THR_Y_AXIS, 1.5f * wheel, foot), 0.012f);
    }
}

/* Its screen faces -z, which is towards one who holds it upright. */
static void make_phone(ThrModeller *modeller)
{
    const vec3s screen[] = {{{0.032f, -0.046f, -0.0052f}},
                            {{-0.032f, -0.046f, -0.0052f}},
                            {{0.032f, 0.086f, -0.0052f}},
                            {{-0.032f, 0.086f, -0.0052f}}};
    thr_modeller_box(modeller, THR_FINISH_MAIN, THR_XYZ(0, 0.02f, 0),
                     THR_XYZ(0.037f, 0.075f, 0.0045f), 0.9f);
    thr_modeller_sheet(modeller, THR_FINISH_METAL, screen, 2, 2, FALSE);
}

static void make_cup(ThrModeller *modeller)
{
    static const vec2s cup[] = {
        {{0, -0.055f}}, {{0.029f, -0.055f}}, {{0.029f, -0.055f}}, {{0.042f, 0.075f}}};
    static const vec2s sleeve[] = {{{0.034f, -0.018f}}, {{0.0405f, 0.045f}}};
    static const vec2s lid[] = {{{0.045f, 0.072f}}, {{0.045f, 0.08f}},  {{0.038f, 0.082f}},
                                {{0.036f, 0.092f}}, {{0.036f, 0.092f}}, {{0, 0.09f}}};
    const vec3s whole = GLMS_VEC3_ONE_INIT;
    thr_modeller_lathe(modeller, THR_FINISH_PALE,
                       (ThrLathe){THR_PROFILE(cup), .sides = 12, .scale = whole});
    thr_modeller_lathe(modeller, THR_FINISH_MAIN,
                       (ThrLathe){THR_PROFILE(sleeve), .sides = 12, .scale = whole});
    thr_modeller_lathe(modeller, THR_FINISH_DARK,
                       (ThrLathe){THR_PROFILE(lid), .sides = 12, .scale = whole});
}

/* Each panel sags between its ribs, and is a sheet of its own so that the ribs show. */
static void make_umbrella(ThrModeller *modeller, ThrHandRoom reach)
{
    enum {
        RINGS = 5
    };
    float radius = fmaxf(0.5f, 1.15f * reach.head_width);
    float dome = 0.4f * radius;
    float top = reach.below_crown + 0.13f + dome;
    for (int panel = 0; panel < PANELS; panel++) {
        vec3s points[RINGS * 3];
        for (int i = 0; i < RINGS * 3; i++) {
            int ring = i / 3;
            float out = 1 - (float)ring / (RINGS - 1);
            float angle = THR_TAU * ((float)panel + (float)(i % 3) / 2) / PANELS;
            float span = radius * sinf(1.1f * out) / sinf(1.1f) *
                         (i % 3 == 1 ? 0.91f - 0.04f * (ring == 0) : 1);
            float drop = dome * (1 - cosf(1.1f * out)) / (1 - cosf(1.1f));
            drop *= i == 1 ? 0.9f : 1;
            points[i] = THR_XYZ(span * sinf(angle), top - drop, span * cosf(angle));
        }
        thr_modeller_sheet(modeller, THR_FINISH_MAIN, points, RINGS, 3, FALSE);
    }
    const vec3s crook[] = {{{0, 0.06f, 0}},       {{0, -0.08f, 0}},      {{0, -0.11f, 0.012f}},
                           {{0, -0.12f, 0.035f}}, {{0, -0.11f, 0.058f}}, {{0, -0.08f, 0.068f}}};
    thr_modeller_tube(modeller, THR_FINISH_DARK, crook, G_N_ELEMENTS(crook), THR_X_AXIS,
                      (vec2s){{0.012f, 0.012f}});
    thr_modeller_rod(modeller, THR_FINISH_METAL, glms_vec3_zero(), THR_XYZ(0, top + 0.06f, 0),
                     0.006f);
}

/* Cloth with a diagonal band, which ripples and droops. It flies aslant, to be seen from ahead and
 * aside.
 */
static void make_flag(ThrModeller *modeller, ThrHandRoom reach)
{
    enum {
        COLUMNS = 9
    };
    const float hoist = 0.39f;
    const float fly = 0.58f;
    float top = fmaxf(reach.below_crown, 0.2f) + 0.08f + hoist;
    thr_modeller_rod(modeller, THR_FINISH_PALE, THR_XYZ(0, -0.1f, 0), THR_XYZ(0, top + 0.02f, 0),
                     0.008f);
    for (int stripe = 0; stripe < 3; stripe++) {
        vec3s points[2 * COLUMNS];
        for (int i = 0; i < 2 * COLUMNS; i++) {
            int edge = stripe + i / COLUMNS;
            float out = (float)(i % COLUMNS) / (COLUMNS - 1);
            float down = edge == 0 ? 1 : edge == 3 ? 0 : 0.7f * (1 - out) + (edge == 1 ? 0.3f : 0);
            float ripple = 0.05f * sqrtf(out) * sinf(9 * out - 2.2f * down);
            points[i] =
                THR_XYZ(0.8f * fly * out + 0.6f * ripple, top - hoist * down - 0.09f * out * out,
                        -0.6f * fly * out + 0.8f * ripple);
        }
        thr_modeller_sheet(modeller, stripe == 1 ? THR_FINISH_PALE : THR_FINISH_MAIN, points, 2,
                           COLUMNS, FALSE);
    }
}

/* Rows of bars stand for its words, on both faces. */
static void make_placard(ThrModeller *modeller, ThrHandRoom reach)
{
    static const vec3s words[] = {/* from, to, row */
                                  {{-0.24f, -0.1f, 1}},  {{-0.06f, 0.24f, 1}},
                                  {{-0.2f, 0.04f, 0}},   {{0.08f, 0.2f, 0}},
                                  {{-0.23f, 0.13f, -1}}, {{0.17f, 0.23f, -1}}};
    const vec3s half = {{0.3f, 0.21f, 0.004f}};
    float middle = fmaxf(reach.below_crown, 0.15f) + 0.14f + half.y;
    thr_modeller_rod(modeller, THR_FINISH_METAL, THR_XYZ(0, -0.14f, 0),
                     THR_XYZ(0, middle - half.y + 0.03f, 0), 0.011f);
    thr_modeller_box(modeller, THR_FINISH_MAIN, THR_XYZ(0, middle, 0), half, 0.98f);
    for (guint i = 0; i < 2 * G_N_ELEMENTS(words); i++) {
        float face = i % 2 ? -1 : 1;
        vec3s word = words[i / 2];
        vec3s corners[4];
        for (int k = 0; k < 4; k++) {
            corners[k] =
                THR_XYZ(face * word.raw[k % 2], middle + 0.115f * word.z + (k < 2 ? -0.03f : 0.03f),
                        face * (half.z + 0.002f));
        }
        thr_modeller_sheet(modeller, THR_FINISH_DARK, corners, 2, 2, FALSE);
    }
}

ThrMesh thr_shape_held(ThrPropKind kind, ThrHandRoom reach)
{
    ThrModeller modeller = thr_modeller_begin();
    switch (kind) {
    case THR_PROP_BAG:
        make_bag(&modeller, reach);
        break;
    case THR_PROP_TROLLEY_CASE:
        make_trolley_case(&modeller, reach);
        break;
    case THR_PROP_PHONE:
        make_phone(&modeller);
        break;
    case THR_PROP_CUP:
        make_cup(&modeller);
        break;
    case THR_PROP_UMBRELLA:
        make_umbrella(&modeller, reach);
        break;
    case THR_PROP_FLAG:
        make_flag(&modeller, reach);
        break;
    case THR_PROP_PLACARD:
        make_placard(&modeller, reach);
        break;
    default:
        g_assert_not_reached();
    }
    return thr_modeller_finish(&modeller);
}
