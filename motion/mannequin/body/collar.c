/* What goes round the neck: ribbing, collars and hoods. */
#include "motion/mannequin/body/person.h"

enum {
    COLUMNS = 9,
    RINGS = 4
};

/* From the neckline. */
typedef struct {
    float out, up;
} Offset;

/* A cross-section from the outer edge, over the top, to the neck. It changes from its shape at
 * the front to that at the back. */
typedef struct {
    ThrPaint paint;
    float gap; /* degrees from the front at which it begins */
    int rings;
    Offset front[RINGS], back[RINGS];
} Collar;

/* clang-format off */
/* paint, gap, rings, then the front and the back offsets */
static const Collar collars[] = {
    [THR_TOP_CREW] = {THR_PAINT_SHIRT, 0, 3,
        {{0.012f, -0.006f}, {0.004f, 0.008f}, {-0.012f, 0.003f}},
        {{0.013f, -0.003f}, {0.003f, 0.01f}, {-0.014f, 0.005f}}},
    [THR_TOP_ROLL_NECK] = {THR_PAINT_TOP, 0, 4,
        {{0.008f, -0.008f}, {0.012f, 0.012f}, {0.009f, 0.042f}, {-0.012f, 0.04f}},
        {{0.006f, -0.008f}, {0.006f, 0.012f}, {-0.002f, 0.042f}, {-0.02f, 0.04f}}},
    [THR_TOP_COLLARED] = {THR_PAINT_TOP, 9, 3,
        {{0.036f, -0.026f}, {0.003f, 0.012f}, {-0.012f, 0}},
        {{0.013f, -0.009f}, {-0.001f, 0.026f}, {-0.016f, 0.01f}}},
    [THR_TOP_HOODED] = {THR_PAINT_TOP, 0, 4,
        {{0.018f, -0.022f}, {0.02f, -0.004f}, {0.008f, 0.008f}, {-0.012f, 0}},
        {{0.05f, -0.115f}, {0.078f, -0.04f}, {0.035f, 0.028f}, {-0.014f, 0.012f}}},
    [THR_TOP_OPEN_JACKET] = {THR_PAINT_TOP, 32, 3,
        {{0.03f, -0.026f}, {0.007f, 0.022f}, {-0.008f, 0}},
        {{0.016f, -0.012f}, {0.002f, 0.03f}, {-0.018f, 0.01f}}},
    [THR_TOP_BLAZER] = {THR_PAINT_SHIRT, 7, 3,
        {{0.021f, -0.022f}, {0.002f, 0.014f}, {-0.014f, 0}},
        {{0.006f, -0.003f}, {-0.005f, 0.02f}, {-0.02f, 0.01f}}},
};
/* clang-format on */

static ThrLoftRing add_ring(ThrLoft *loft, const Collar *collar, int index, ThrContour neckline)
{
    /* An open collar's points spread apart as they fall. */
    float gap = collar->gap + (collar->gap > 0 && index == 0 ? 12 : 0);
    ThrLoftRing ring = {0};
    for (int i = 0; i < COLUMNS; i++) {
        float round = (float)i / (COLUMNS - 1);
        float share = collar->gap > 0 ? glm_smoothstep(0, 0.4f, round) : glm_smooth(round * round);
        ThrContour contour = thr_contour_grown(
            neckline, glm_lerp(collar->front[index].out, collar->back[index].out, share),
            glm_lerp(collar->front[index].up, collar->back[index].up, share));
        thr_ring_add(&ring,
                     thr_loft_point(loft, thr_contour_point(contour, glm_lerp(gap, 180, round))));
    }
    return ring;
}

void thr_person_collar(ThrLoft *loft, ThrTop top, ThrContour neckline)
{
    const Collar *collar = &collars[top];
    loft->material = collar->paint;
    ThrLoftRing last = {0}, edge = {0}, end = {0};
    for (int i = 0; i < collar->rings; i++) {
        ThrLoftRing ring = add_ring(loft, collar, i, neckline);
        if (i > 0)
            thr_loft_bridge(loft, &last, &ring);
        else
            edge = thr_loft_copy(loft, &ring, glms_vec3_zero());
        thr_ring_add(&end, ring.points[0]);
        last = i == collar->rings - 2 ? thr_loft_copy(loft, &ring, glms_vec3_zero()) : ring;
    }
    ThrLoftRing inside = thr_loft_copy(loft, &last, glms_vec3_zero());
    thr_loft_bridge(loft, &inside, &edge);
    if (collar->gap > 0) {
        end = thr_loft_copy(loft, &end, glms_vec3_zero());
        thr_loft_close(loft, &end, TRUE);
    }
}
