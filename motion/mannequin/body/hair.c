/* Hair: a shell over the head from a hairline to the crown, and what is tied at the back. */
#include "base/random.h"
#include "motion/mannequin/body/person.h"

enum {
    HALF = 10,
    COLUMNS = 2 * HALF
};

/* Degrees round from the front: closest at the temple and the ear, where the hairline steps. */
static const float angles[HALF + 1] = {0, 20, 40, 56, 70, 82, 98, 114, 134, 157, 180};

typedef struct {
    float hairline[HALF + 1]; /* in rows of the head; hanging hair may end below row 0 */
    float sides, top;         /* its thickness */
    float sweep;              /* rows by which the fringe is lower on one side */
    float tousle;             /* how much the thickness varies, as a share */
    gboolean hangs;
} Style;

/* clang-format off */
/* hairline, sides, top, sweep, tousle, hangs */
static const Style styles[] = {
    [THR_HAIR_CROPPED] = {{8.4f, 8.45f, 8.5f, 7.7f, 5.2f, 5, 6.9f, 4.8f, 2.4f, 1.5f, 1.3f}, 0.005f, 0.009f},
    [THR_HAIR_PARTED] = {{8.2f, 8.25f, 8.3f, 7.6f, 5.4f, 5.2f, 6.8f, 4.4f, 2, 1.2f, 1}, 0.008f, 0.02f, 0.4f, 0.16f},
    [THR_HAIR_CURLY] = {{8.2f, 8.2f, 8.1f, 7.5f, 5.8f, 5.6f, 6.5f, 4.2f, 2.2f, 1.5f, 1.3f}, 0.022f, 0.028f, 0, 0.16f},
    [THR_HAIR_BOB] = {{7.6f, 7.55f, 7.4f, 6.4f, 1.6f, 1.4f, 1.4f, 1.5f, 1.7f, 1.9f, 2}, 0.014f, 0.013f, 0.3f, 0.08f, TRUE},
    [THR_HAIR_LONG] = {{8.5f, 8.2f, 7.6f, 6.2f, -0.6f, -1.4f, -1.6f, -2.2f, -4.6f, -6, -6.4f}, 0.013f, 0.013f, 0.25f, 0.1f, TRUE},
    [THR_HAIR_PONYTAIL] = {{8.4f, 8.3f, 8, 7.3f, 6.2f, 5.8f, 6.7f, 4.8f, 2.8f, 2, 1.8f}, 0.007f, 0.011f, 0.3f},
    [THR_HAIR_BUN] = {{8.5f, 8.4f, 8.1f, 7.4f, 6.2f, 5.8f, 6.7f, 4.8f, 2.8f, 2, 1.8f}, 0.007f, 0.012f},
    [THR_HAIR_BALDING] = {{8, 8, 8, 7.7f, 5.4f, 5.2f, 6.8f, 4.6f, 2.4f, 1.6f, 1.4f}, 0.007f, 0.007f},
    [THR_HAIR_SCARF] = {{8, 7.9f, 7.5f, 6, -1.6f, -1.8f, -1.6f, -1.8f, -2.6f, -3.4f, -3.8f}, 0.011f, 0.012f, 0, 0, TRUE},
};
/* clang-format on */

static vec3s off_scalp(const ThrPerson *person, float row, float degrees, float thickness)
{
    vec3s at = thr_head_point(person, row, degrees);
    /* What is lost lies under the skin. */
    if (person->hair == THR_HAIR_BALDING && (row > 8.1f || fabsf(degrees) < 60))
        thickness = -0.004f;
    vec3s out = glms_vec3_normalize(glms_vec3_sub(at, (vec3s){{0, 1.65f, 0}}));
    return glms_vec3_muladds(out, thickness, at);
}

static vec3s hair_point(const ThrPerson *person, float row, float degrees, float thickness)
{
    if (!styles[person->hair].hangs || row >= THR_HEAD_BROW)
        return off_scalp(person, row, degrees, thickness);
    /* It falls from the head's widest row, curves in under the jaw, and lies on the back. */
    vec3s at = off_scalp(person, THR_HEAD_BROW, degrees, thickness);
    float fall = 0.02f * (THR_HEAD_BROW - row);
    at.y -= fall;
    at.x *= 1 + 0.06f * sinf(fminf(fall, 0.16f) * 26);
    at.z -= 0.03f * glm_smoothstep(0.1f, 0.27f, fall);
    return at;
}

static float column_angle(int column)
{
    return column <= HALF ? angles[column] : -angles[COLUMNS - column];
}

static float hairline(const Style *style, int column)
{
    float degrees = column_angle(column);
    float fringe = fabsf(degrees) < 60 ? sinf(glm_rad(3 * degrees)) : 0;
    return style->hairline[MIN(column, COLUMNS - column)] + style->sweep * fringe;
}

/* Short hair thins towards its edge. */
static float thickness(const Style *style, int column, float row)
{
    float full = glm_lerp(style->sides, style->top, glm_smoothstep(6, 9, row));
    float above = row - hairline(style, column);
    float taper = style->hangs ? 1 : glm_lerp(0.45f, 1, glm_smoothstep(0, 1, above));
    guint32 key = thr_hash(column, style->hangs ? 0 : (guint32)(10 * row));
    return full * taper * (1 + style->tousle * (2 * thr_random_unit(key) - 1));
}

/* Every column has a point on each row above its hairline; below, its points are one. */
static void add_shell(ThrLoft *loft, const ThrPerson *person)
{
    static const float rows[] = {-3, 0.5f, 3.5f, 5.6f, 7.2f, 8.2f, 9, 10};
    const Style *style = &styles[person->hair];
    ThrLoftRing roots = {0}, ring = {0};
    for (int column = 0; column < COLUMNS; column++) {
        float row = hairline(style, column), degrees = column_angle(column);
        vec3s edge = hair_point(person, row, degrees, thickness(style, column, row));
        vec3s root = off_scalp(person, fmaxf(row - 0.1f, 1), degrees, -0.004f);
        thr_ring_add(&roots, thr_loft_point(loft, root));
        thr_ring_add(&ring, thr_loft_point(loft, edge));
    }
    thr_ring_add(&roots, roots.points[0]);
    thr_ring_add(&ring, ring.points[0]);
    ThrLoftRing rim = thr_loft_copy(loft, &ring, glms_vec3_zero());
    thr_loft_bridge(loft, &roots, &rim);

    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        ThrLoftRing next = ring;
        for (int column = 0; column < COLUMNS; column++) {
            if (rows[i] < hairline(style, column) + 0.25f)
                continue;
            float thick = thickness(style, column, rows[i]);
            next.points[column] =
                thr_loft_point(loft, hair_point(person, rows[i], column_angle(column), thick));
        }
        next.points[COLUMNS] = next.points[0];
        thr_loft_bridge(loft, &ring, &next);
        ring = next;
    }
    thr_loft_cap_top(loft, &ring, off_scalp(person, THR_HEAD_CROWN, 0, style->top));
}

void thr_person_hair(ThrLoft *loft, const ThrPerson *person)
{
    static const ThrTubeSection ponytail[] = {
        {{{0, 1.675f, -0.09f}}, 0.02f},   {{{0, 1.682f, -0.118f}}, 0.015f},
        {{{0, 1.662f, -0.145f}}, 0.026f}, {{{0, 1.6f, -0.148f}}, 0.028f},
        {{{0, 1.54f, -0.135f}}, 0.018f},  {{{0, 1.49f, -0.136f}}},
    };
    static const ThrTubeSection bun[] = {
        {{{0, 1.695f, -0.08f}}, 0.028f},
        {{{0, 1.706f, -0.105f}}, 0.042f},
        {{{0, 1.717f, -0.13f}}, 0.036f},
        {{{0, 1.724f, -0.147f}}},
    };
    loft->region = styles[person->hair].hangs ? THR_REGION_HAIR : THR_REGION_HEAD;
    loft->material =
        person->hair == THR_HAIR_SCARF ? THR_PAINT_SHIRT : thr_person_hair_paint(person);
    add_shell(loft, person);
    loft->region = THR_REGION_HAIR;
    if (person->hair == THR_HAIR_PONYTAIL)
        thr_loft_tube(loft, ponytail, G_N_ELEMENTS(ponytail), 6, GLMS_XUP);
    if (person->hair == THR_HAIR_BUN)
        thr_loft_tube(loft, bun, G_N_ELEMENTS(bun), 8, GLMS_XUP);
}
