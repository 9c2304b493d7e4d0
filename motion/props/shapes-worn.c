#include "motion/props/shapes.h"

#include "motion/rig/rotation.h"

#define HAT_SIDES 16
#define HAT_EASE 1.05f /* times the skull */
#define HAT_TILT 0.13f /* radians, backwards */

/* A profile in which the skull is a quarter of the unit circle. */
static void add_round(ThrModeller *modeller, ThrFinish finish, const vec2s *profile, guint count,
                      ThrSkull skull)
{
    thr_modeller_lathe(modeller, finish,
                       (ThrLathe){.profile = profile,
                                  .count = count,
                                  .sides = HAT_SIDES,
                                  .at = skull.middle,
                                  .turn = {{-HAT_TILT, 0, 0}},
                                  .boxy = 0.06f,
                                  .scale = glms_vec3_scale(skull.radii, HAT_EASE)});
}

#define ADD_ROUND(finish, profile) \
    add_round(modeller, finish, profile, G_N_ELEMENTS(profile), skull)

/* A peak that reaches `length` skull radii beyond the brow. */
static void add_peak(ThrModeller *modeller, ThrSkull skull, float length)
{
    enum {
        COLUMNS = 9
    };
    versors tilt = thr_rotation_from_vector(THR_XYZ(-HAT_TILT, 0, 0));
    vec3s points[2 * COLUMNS];
    for (int i = 0; i < 2 * COLUMNS; i++) {
        float angle = glm_lerp(-1.15f, 1.15f, (float)(i % COLUMNS) / (COLUMNS - 1));
        float out = i < COLUMNS ? sqrtf(1.001f - glm_pow2(angle / 1.15f)) : 0;
        vec3s unit = {{sinf(angle) * (1 - 0.1f * out), 0.03f - out * (0.2f + 0.3f * angle * angle),
                       cosf(angle) + length * out}};
        vec3s point = glms_vec3_scale(glms_vec3_mul(unit, skull.radii), HAT_EASE);
        points[i] = glms_vec3_add(skull.middle, thr_rotate(tilt, point));
    }
    thr_modeller_sheet(modeller, THR_FINISH_MAIN, points, 2, COLUMNS, FALSE);
}

static void make_hat(ThrModeller *modeller, ThrPropKind kind, ThrSkull skull)
{
    static const vec2s dome[] = {
        {{1, -0.05f}}, {{0.99f, 0.3f}}, {{0.85f, 0.68f}}, {{0.52f, 0.96f}}, {{0, 1.06f}}};
    static const vec2s wool[] = {{{1.02f, -0.22f}}, {{1.09f, -0.2f}}, {{1.09f, 0.2f}},
                                 {{1.09f, 0.2f}},   {{1.02f, 0.22f}}, {{1.02f, 0.22f}},
                                 {{0.92f, 0.66f}},  {{0.58f, 1.04f}}, {{0, 1.2f}}};
    static const vec2s bobble[] = {
        {{0, 1.15f}}, {{0.22f, 1.25f}}, {{0.26f, 1.45f}}, {{0.16f, 1.62f}}, {{0, 1.66f}}};
    static const vec2s straw[] = {{{1.95f, -0.26f}}, {{1.55f, -0.06f}}, {{1.02f, 0.02f}},
                                  {{1.02f, 0.02f}},  {{0.97f, 0.55f}},  {{0.75f, 0.95f}},
                                  {{0, 1.08f}}};
    static const vec2s felt[] = {{{1.58f, 0.12f}}, {{1.4f, 0.01f}}, {{1.02f, 0}},    {{1.02f, 0}},
                                 {{0.9f, 1.05f}},  {{0.7f, 1.24f}}, {{0.4f, 1.16f}}, {{0, 1.06f}}};
    static const vec2s band[] = {{{1.04f, 0.01f}}, {{1.005f, 0.32f}}};
    static const vec2s shell[] = {{{1.22f, -0.04f}}, {{1.1f, 0.06f}},  {{1.1f, 0.06f}},
                                  {{1.06f, 0.5f}},   {{0.86f, 0.94f}}, {{0.48f, 1.2f}},
                                  {{0, 1.28f}}};
    switch (kind) {
    case THR_PROP_CAP:
        ADD_ROUND(THR_FINISH_MAIN, dome);
        add_peak(modeller, skull, 0.68f);
        break;
    case THR_PROP_BEANIE:
        ADD_ROUND(THR_FINISH_MAIN, wool);
        ADD_ROUND(THR_FINISH_PALE, bobble);
        break;
    case THR_PROP_SUN_HAT:
        ADD_ROUND(THR_FINISH_MAIN, straw);
        ADD_ROUND(THR_FINISH_DARK, band);
        break;
    case THR_PROP_FEDORA:
        ADD_ROUND(THR_FINISH_MAIN, felt);
        ADD_ROUND(THR_FINISH_DARK, band);
        break;
    case THR_PROP_HARD_HAT:
        ADD_ROUND(THR_FINISH_MAIN, shell);
        add_peak(modeller, skull, 0.48f);
        break;
    default:
        g_assert_not_reached();
    }
}

ThrMesh thr_shape_hat(ThrPropKind kind, ThrSkull skull)
{
    ThrModeller modeller = thr_modeller_begin();
    make_hat(&modeller, kind, skull);
    return thr_modeller_finish(&modeller);
}

ThrMesh thr_shape_backpack(const ThrBack *back)
{
    ThrModeller modeller = thr_modeller_begin();
    float girth = 1.8f * (back->flank.x - back->middle.x);
    float unit = (fmaxf(back->width, girth) + back->height) / 2;
    vec3s half = {{0.4f * fminf(fmaxf(back->width, girth), 1.7f * back->height),
                   0.44f * back->height, 0.18f * unit}};
    vec3s middle = glms_vec3_add(back->middle, THR_XYZ(0, 0, -0.8f * half.z));
    thr_modeller_box(&modeller, THR_FINISH_MAIN, middle, half, 0.5f);
    vec3s pocket = glms_vec3_add(middle, THR_XYZ(0, -0.35f * half.y, -0.9f * half.z));
    thr_modeller_box(&modeller, THR_FINISH_MAIN, pocket,
                     glms_vec3_mul(half, THR_XYZ(0.75f, 0.45f, 0.5f)), 0.6f);
    thr_modeller_box(&modeller, THR_FINISH_DARK,
                     glms_vec3_muladds(THR_Y_AXIS, 0.18f * half.y, pocket),
                     glms_vec3_mul(half, THR_XYZ(0.76f, 0.02f, 0.52f)), 0.6f);
    for (int side = -1; side <= 1; side += 2) {
        vec3s path[THR_STRAP_POINTS + 3];
        path[0] = glms_vec3_add(middle, THR_XYZ(0.4f * half.x, 0.75f * half.y, 0));
        memcpy(path + 1, back->strap, sizeof back->strap);
        path[THR_STRAP_POINTS + 1] = back->flank;
        path[THR_STRAP_POINTS + 2] =
            glms_vec3_add(middle, THR_XYZ(0.8f * half.x, -0.75f * half.y, 0));
        for (guint i = 0; i < G_N_ELEMENTS(path); i++)
            path[i].x = middle.x + (float)side * (path[i].x - middle.x);
        thr_modeller_tube(&modeller, THR_FINISH_DARK, path, THR_STRAP_POINTS + 1, THR_X_AXIS,
                          (vec2s){{0.06f * unit, 0.03f * unit}});
        thr_modeller_tube(&modeller, THR_FINISH_DARK, path + THR_STRAP_POINTS, 3, THR_Y_AXIS,
                          (vec2s){{0.03f * unit, 0.02f * unit}});
    }
    return thr_modeller_finish(&modeller);
}
