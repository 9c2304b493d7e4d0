/* The head and its face. */
#include "motion/mannequin/body/person.h"

enum {
    MOUTH = 3,
    CHEEK = 5,
    JAW_COLUMN = 4
};

/* clang-format off */
/* front_y, side_y, back_y, wide, front, back */
static const ThrContour contours[THR_HEAD_CROWN + 1] = {
    {1.524f, 1.555f, 1.585f, 0.046f, 0.072f,  -0.04f},
    {1.533f, 1.567f, 1.593f, 0.06f,  0.089f,  -0.056f},
    {1.553f, 1.583f, 1.6f,   0.066f, 0.093f,  -0.066f},
    {1.576f, 1.598f, 1.608f, 0.07f,  0.098f,  -0.074f},
    {1.6f,   1.613f, 1.62f,  0.073f, 0.097f,  -0.083f},
    {1.621f, 1.628f, 1.632f, 0.075f, 0.094f,  -0.09f},
    {1.641f, 1.643f, 1.645f, 0.075f, 0.089f,  -0.095f},
    {1.659f, 1.66f,  1.66f,  0.076f, 0.095f,  -0.098f},
    {1.688f, 1.688f, 1.688f, 0.073f, 0.09f,   -0.095f},
    {1.714f, 1.714f, 1.714f, 0.061f, 0.074f,  -0.081f},
    {1.733f, 1.733f, 1.733f, 0.037f, 0.042f,  -0.054f},
    {1.742f, 1.742f, 1.742f, 0,      -0.006f, -0.006f},
};
/* clang-format on */

vec3s thr_head_point(const ThrPerson *person, float row, float degrees)
{
    int below = MIN((int)row, THR_HEAD_CROWN - 1);
    vec3s at = thr_contour_point(thr_contour_mix(contours[below], contours[below + 1], row - below),
                                 degrees);
    /* The jaw narrows to the chin, a woman's more. */
    float jaw = glm_smoothstep(CHEEK + 1, 0, row), forward = fmaxf(cosf(glm_rad(degrees)), 0);
    at.x *= 1 - jaw * forward * (person->woman ? 0.3f : 0.16f);
    if (person->age == THR_AGE_CHILD)
        at.y += 0.012f * jaw;
    if (person->woman) {
        at.x *= 0.96f;
        at.y += 0.005f * jaw;
    }
    return at;
}

/* It is open at the crown, where hair hides that. */
static void add_skull(ThrLoft *loft, const ThrPerson *person)
{
    static const float columns[] = {0, 15, 34, 56, 82, 112, 146, 180};
    int last_column = G_N_ELEMENTS(columns) - 1;
    ThrLoftRing last = {0};
    for (int row = 0; row < THR_HEAD_CROWN; row++) {
        ThrLoftRing ring = {0};
        for (int i = 0; i <= last_column; i++)
            thr_ring_add(&ring, thr_loft_point(loft, thr_head_point(person, row, columns[i])));
        for (int i = 0; i < last_column && row > 0; i++) {
            gboolean bearded =
                person->beard && i < JAW_COLUMN && row <= MOUTH + (i == JAW_COLUMN - 1);
            ThrLoftRing lower = thr_ring_slice(&last, i, i + 1),
                        upper = thr_ring_slice(&ring, i, i + 1);
            loft->material = bearded ? thr_person_hair_paint(person) : THR_PAINT_SKIN;
            thr_loft_bridge(loft, &lower, &upper);
        }
        loft->material = THR_PAINT_SKIN;
        if (row == 0)
            thr_loft_cap_bottom(loft, &ring, (vec3s){{0, 1.54f, 0.01f}});
        last = ring;
    }
    if (person->hair == THR_HAIR_BALDING)
        thr_loft_cap_top(loft, &last, thr_head_point(person, THR_HEAD_CROWN, 0));
}

/* A mark on the face, in upright slices from the middle outwards. */
typedef struct {
    float x, bottom, top;
} Slice;

static void add_mark(ThrLoft *loft, ThrPaint paint, const Slice *slices, int count, float height)
{
    ThrLoftRing edges[2] = {0};
    for (int i = 0; i < 2 * count; i++) {
        const Slice *slice = &slices[i / 2];
        float y =
            glm_lerp((slice->bottom + slice->top) / 2, i % 2 ? slice->top : slice->bottom, height);
        vec3s at = thr_loft_front(loft, slice->x, y);
        at.z += 0.002f;
        thr_ring_add(&edges[i % 2], thr_loft_point(loft, at));
    }
    loft->material = paint;
    thr_loft_bridge(loft, &edges[0], &edges[1]);
}

static void add_marks(ThrLoft *loft, const ThrPerson *person)
{
    static const Slice eye[] = {{0.02f, 1.639f, 1.639f},
                                {0.027f, 1.636f, 1.6445f},
                                {0.036f, 1.636f, 1.6445f},
                                {0.044f, 1.6395f, 1.6395f}};
    static const Slice brow[] = {{0.013f, 1.653f, 1.659f},
                                 {0.026f, 1.6555f, 1.662f},
                                 {0.046f, 1.6555f, 1.661f},
                                 {0.054f, 1.654f, 1.656f}};
    static const Slice lips[] = {{0, 1.568f, 1.578f},
                                 {0.008f, 1.5688f, 1.5795f},
                                 {0.017f, 1.572f, 1.578f},
                                 {0.024f, 1.577f, 1.577f}};
    static const Slice moustache[] = {
        {0, 1.579f, 1.592f}, {0.023f, 1.578f, 1.591f}, {0.036f, 1.572f, 1.58f}};
    if (person->beard)
        add_mark(loft, thr_person_hair_paint(person), moustache, G_N_ELEMENTS(moustache), 1);
    add_mark(loft, THR_PAINT_EYES, eye, G_N_ELEMENTS(eye), person->age == THR_AGE_CHILD ? 1.3f : 1);
    add_mark(loft, thr_person_hair_paint(person), brow, G_N_ELEMENTS(brow),
             thr_person_is_man(person) ? 1 : 0.6f);
    add_mark(loft, THR_PAINT_LIPS, lips, G_N_ELEMENTS(lips), person->woman ? 1.2f : 0.85f);
}

static void add_nose(ThrLoft *loft, float size)
{
    /* The height, the half width, and how far the ridge stands out. */
    static const vec3s rows[] = {{{1.594f, 0.011f, 0}},
                                 {{1.601f, 0.019f, 0.019f}},
                                 {{1.61f, 0.016f, 0.02f}},
                                 {{1.641f, 0.009f, 0.008f}},
                                 {{1.657f, 0.011f, 0}}};
    ThrLoftRing rings[G_N_ELEMENTS(rows)] = {0};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        for (int column = 0; column < 3; column++) {
            float x = size * rows[i].y * (const float[]){0, 0.45f, 1}[column];
            vec3s at = thr_loft_front(loft, x, rows[i].x);
            at.z += size * rows[i].z * (const float[]){1, 0.8f, 0}[column] - 0.0005f;
            thr_ring_add(&rings[i], thr_loft_point(loft, at));
        }
    }
    loft->material = THR_PAINT_SKIN;
    for (guint i = 1; i < G_N_ELEMENTS(rows); i++)
        thr_loft_bridge(loft, &rings[i - 1], &rings[i]);
}

static void add_ear(ThrLoft *loft, const ThrPerson *person)
{
    vec3s root = thr_head_point(person, CHEEK, 94);
    ThrOval oval = {.centre = glms_vec3_add(root, (vec3s){{0.005f, 0, 0}}),
                    .front = {{0.003f, 0.027f, -0.005f}},
                    .side = {{-0.007f, 0, 0.014f}},
                    .sides = 6};
    ThrLoftRing rim = thr_loft_oval(loft, oval);
    ThrLoftRing behind = thr_loft_copy(loft, &rim, glms_vec3_zero());
    thr_loft_cap_top(loft, &rim, glms_vec3_add(root, (vec3s){{0.005f, -0.002f, 0.002f}}));
    thr_loft_cap_bottom(loft, &behind, glms_vec3_add(root, (vec3s){{-0.02f, 0, 0}}));
}

void thr_person_head(ThrLoft *loft, const ThrPerson *person)
{
    loft->region = THR_REGION_HEAD;
    add_skull(loft, person);
    add_marks(loft, person);
    add_nose(loft, person->age == THR_AGE_CHILD ? 0.65f : person->woman ? 0.82f : 1);
    if (person->hair != THR_HAIR_BOB && person->hair != THR_HAIR_LONG &&
        person->hair != THR_HAIR_SCARF)
        add_ear(loft, person);
}
