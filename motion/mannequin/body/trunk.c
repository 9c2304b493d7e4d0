/* The trunk from the crotch to the neck, in its clothes. */
#include "motion/mannequin/body/person.h"

enum {
    COLUMNS = 9,
    SIDE = COLUMNS / 2
};

enum {
    SEAT,
    HIP,
    BELT,
    WAIST,
    RIBS,
    BREAST,
    ARMPIT,
    CHEST,
    BLADE,
    SHOULDER,
    SLOPE,
    NECKLINE,
    ROWS
};

/* clang-format off */
/* front_y, side_y, back_y, wide, front, back */
static const ThrContour men[ROWS] = {
    {0.865f, 0.885f, 0.865f, 0.176f, 0.088f, -0.118f},
    {0.95f,  0.955f, 0.94f,  0.17f,  0.098f, -0.125f},
    {1.005f, 1.02f,  1.02f,  0.158f, 0.101f, -0.101f},
    {1.09f,  1.09f,  1.09f,  0.15f,  0.104f, -0.09f},
    {1.17f,  1.17f,  1.17f,  0.151f, 0.106f, -0.099f},
    {1.25f,  1.24f,  1.24f,  0.156f, 0.112f, -0.115f},
    {1.31f,  1.3f,   1.3f,   0.16f,  0.116f, -0.126f},
    {1.36f,  1.35f,  1.36f,  0.168f, 0.106f, -0.131f},
    {1.405f, 1.405f, 1.41f,  0.175f, 0.086f, -0.126f},
    {1.437f, 1.461f, 1.458f, 0.172f, 0.068f, -0.113f},
    {1.457f, 1.484f, 1.488f, 0.112f, 0.053f, -0.097f},
    {1.472f, 1.506f, 1.513f, 0.063f, 0.043f, -0.08f},
};

static const ThrContour women[ROWS] = {
    {0.865f, 0.885f, 0.865f, 0.183f, 0.08f,  -0.122f},
    {0.95f,  0.96f,  0.945f, 0.174f, 0.088f, -0.13f},
    {1.025f, 1.04f,  1.04f,  0.146f, 0.086f, -0.092f},
    {1.11f,  1.11f,  1.11f,  0.122f, 0.08f,  -0.07f},
    {1.2f,   1.18f,  1.18f,  0.126f, 0.086f, -0.08f},
    {1.255f, 1.245f, 1.245f, 0.136f, 0.12f,  -0.094f},
    {1.305f, 1.31f,  1.305f, 0.143f, 0.124f, -0.104f},
    {1.355f, 1.35f,  1.355f, 0.15f,  0.104f, -0.11f},
    {1.4f,   1.395f, 1.405f, 0.156f, 0.07f,  -0.107f},
    {1.429f, 1.449f, 1.45f,  0.152f, 0.054f, -0.097f},
    {1.45f,  1.474f, 1.481f, 0.097f, 0.042f, -0.084f},
    {1.468f, 1.499f, 1.507f, 0.055f, 0.034f, -0.07f},
};

/* How much a portly build adds. */
static const float girth[ROWS] = {0.3f, 0.55f, 0.9f, 1, 0.95f, 0.6f, 0.4f, 0.25f, 0.15f, 0.1f, 0.1f, 0.1f};
/* Likewise an athletic one, and the rounded back of age. */
static const float muscle[ROWS] = {0, 0, 0, 0, 0.3f, 0.7f, 1, 1, 0.9f, 0.7f, 0.7f, 0.4f};
static const float hump[ROWS] = {0, 0, 0, 0.1f, 0.3f, 0.55f, 0.8f, 1, 1, 0.9f, 0.6f, 0.1f};

/* Half the width of a jacket's opening, and a blazer's with the width of its lapels. */
static const float open_front[ROWS] = {0.052f, 0.048f, 0.044f, 0.04f, 0.038f, 0.038f, 0.038f, 0.04f, 0.042f, 0.044f, 0.044f, 0.04f};
static const float blazer_front[ROWS] = {0.04f, 0.02f, 0.005f, 0, 0.011f, 0.024f, 0.034f, 0.042f, 0.047f, 0.049f, 0.049f, 0.044f};
static const float lapels[ROWS] = {0, 0, 0, 0, 0.018f, 0.032f, 0.043f, 0.052f, 0.056f, 0.032f, 0.03f, 0.012f};
/* clang-format on */

static gboolean is_jacket(const ThrPerson *person)
{
    return person->top == THR_TOP_OPEN_JACKET || person->top == THR_TOP_BLAZER;
}

static ThrContour body_contour(const ThrPerson *person, int row)
{
    float extra = person->stout * girth[row];
    ThrContour contour = (person->woman ? women : men)[row];
    if (person->age == THR_AGE_CHILD) {
        contour = thr_contour_mix(men[row], women[row], row > WAIST ? 0.7f : 0.2f);
        contour.front = men[row].front - 0.01f * muscle[row];
    }
    contour = thr_contour_grown(contour, 0.014f * extra + 0.013f * person->brawn * muscle[row], 0);
    contour.front += 0.038f * extra;
    contour.back -= person->age == THR_AGE_ELDERLY ? 0.018f * hump[row] : 0;
    return contour;
}

/* A loose top hangs from the chest, past the waist. */
static ThrContour top_contour(const ThrPerson *person, int row)
{
    ThrContour contour = body_contour(person, row);
    float ease = person->sleeves.ease * (row < SHOULDER ? 1 : 0.6f);
    if (person->hem > 0 && row <= BELT)
        ease = fmaxf(ease, 0.009f);
    if (row == WAIST || row == RIBS) {
        ThrContour straight = thr_contour_mix(body_contour(person, BELT),
                                              body_contour(person, BREAST), (row - BELT) / 3.0f);
        contour = thr_contour_mix(contour, straight, fminf(60 * ease, 0.8f));
    }
    return thr_contour_grown(contour, ease, row >= SHOULDER ? ease / 2 : 0);
}

/* Degrees round from the front. A skirt's columns keep each leg covered, and leave a narrow panel
 * to stretch between them. */
static const float even_columns[COLUMNS] = {0, 21, 42, 67.5f, 90, 112.5f, 135, 157.5f, 180};
static const float skirt_columns[COLUMNS] = {0, 7, 35, 64, 90, 116, 145, 173, 180};

static ThrLoftRing add_columns(ThrLoft *loft, ThrContour contour, const float *columns)
{
    ThrLoftRing ring = {0};
    for (int i = 0; i < COLUMNS; i++)
        thr_ring_add(&ring, thr_loft_point(loft, thr_contour_point(contour, columns[i])));
    return ring;
}

static ThrLoftRing add_contour(ThrLoft *loft, ThrContour contour)
{
    return add_columns(loft, contour, even_columns);
}

/* Continues upwards or downwards from `ring`, which becomes the new contour's. */
static void go_up(ThrLoft *loft, ThrLoftRing *ring, ThrContour contour)
{
    ThrLoftRing next = add_contour(loft, contour);
    thr_loft_bridge(loft, ring, &next);
    *ring = next;
}

static void go_down(ThrLoft *loft, ThrLoftRing *ring, ThrContour contour)
{
    ThrLoftRing next = add_contour(loft, contour);
    thr_loft_bridge(loft, &next, ring);
    *ring = next;
}

static void bridge_columns(ThrLoft *loft, const ThrLoftRing *rings, int first, int last)
{
    ThrLoftRing lower = thr_ring_slice(&rings[0], first, last);
    ThrLoftRing upper = thr_ring_slice(&rings[1], first, last);
    thr_loft_bridge(loft, &lower, &upper);
}

typedef struct {
    int first; /* the row that is the hem */
    ThrContour contours[ROWS];
    ThrLoftRing rings[ROWS];
} Top;

static void cut_top(const ThrPerson *person, Top *top)
{
    for (int row = 0; row < ROWS; row++)
        top->contours[row] = top_contour(person, row);
    top->first = BELT;
    if (person->hem == 0)
        return;
    while (top->first > SEAT && top->contours[top->first].side_y > person->hem)
        top->first--;
    ThrContour *hem = &top->contours[top->first];
    *hem = thr_contour_mix(hem[0], hem[1], glm_percentc(hem[0].side_y, hem[1].side_y, person->hem));
    hem->back = fminf(hem->back, hem[1].back);
    hem->front = fmaxf(hem->front, hem[1].front);
    hem->side_y = hem->back_y = hem->front_y + 0.005f;
}

static float opening(const ThrPerson *person, int row)
{
    return (person->top == THR_TOP_BLAZER ? blazer_front : open_front)[row];
}

static vec3s on_front(ThrContour contour, float x, float out)
{
    vec3s at = thr_contour_point(contour, thr_contour_angle(contour, x));
    at.z += out;
    return at;
}

static void add_lapel(ThrLoft *loft, const ThrPerson *person, const Top *top)
{
    ThrLoftRing inner = {0}, outer = {0};
    for (int row = WAIST; row < ROWS; row++) {
        float edge = opening(person, row);
        thr_ring_add(&inner, thr_loft_point(loft, on_front(top->contours[row], edge, 0.001f)));
        thr_ring_add(
            &outer, thr_loft_point(loft, on_front(top->contours[row], edge + lapels[row], 0.009f)));
    }
    thr_loft_bridge(loft, &outer, &inner);
    ThrLoftRing rim = thr_loft_copy(loft, &outer, glms_vec3_zero());
    ThrLoftRing root = thr_loft_copy(loft, &outer, (vec3s){{0.003f, -0.003f, -0.016f}});
    thr_loft_bridge(loft, &root, &rim);
}

/* The shirt lies behind the jacket's edges, and comes forward to meet the neck. */
static void add_shirt_front(ThrLoft *loft, const ThrPerson *person, const Top *top)
{
    ThrLoftRing edge = {0}, middle = {0}, side = {0};
    for (int row = top->first; row < ROWS; row++) {
        thr_ring_add(&edge, top->rings[row].points[1]);
        if (row < BELT)
            continue;
        float out = row == NECKLINE ? 0 : -0.006f;
        thr_ring_add(&middle, thr_loft_point(loft, on_front(top->contours[row], 0, out)));
        thr_ring_add(&side,
                     thr_loft_point(loft, on_front(top->contours[row], opening(person, row), out)));
    }
    ThrLoftRing outer = thr_loft_copy(loft, &edge, glms_vec3_zero());
    ThrLoftRing inner = thr_loft_copy(loft, &edge, (vec3s){{0, 0, -0.03f}});
    thr_loft_bridge(loft, &outer, &inner);
    if (person->top == THR_TOP_BLAZER)
        add_lapel(loft, person, top);
    loft->material = THR_PAINT_SHIRT;
    thr_loft_bridge(loft, &side, &middle);
}

static void add_tie(ThrLoft *loft, const Top *top)
{
    ThrLoftRing middle = {0}, side = {0};
    for (int row = RIBS; row < ROWS; row++) {
        float half =
            row == NECKLINE ? 0.012f : glm_lerp(0.024f, 0.006f, glm_percent(RIBS, SLOPE, row));
        float out = row < ARMPIT ? -0.003f : 0.001f;
        thr_ring_add(&middle, thr_loft_point(loft, on_front(top->contours[row], 0, out + 0.002f)));
        thr_ring_add(&side, thr_loft_point(loft, on_front(top->contours[row], half, out - 0.002f)));
    }
    loft->material = THR_PAINT_TROUSERS;
    thr_loft_bridge(loft, &side, &middle);
}

static ThrPaint paint_of_row(const ThrPerson *person, int row)
{
    if (person->top == THR_TOP_SCOOP && row == SLOPE)
        return THR_PAINT_SKIN;
    gboolean is_hoop = person->garment == THR_TRAIT_JERSEY && (row == WAIST || row == BREAST);
    return is_hoop ? THR_PAINT_SHIRT : THR_PAINT_TOP;
}

static gboolean has_top_skirt(const ThrPerson *person)
{
    return person->garment == THR_TRAIT_DRESS || person->garment == THR_TRAIT_COAT;
}

static void add_top(ThrLoft *loft, const ThrPerson *person, Top *top)
{
    for (int row = top->first; row < ROWS; row++) {
        top->rings[row] = add_contour(loft, top->contours[row]);
        if (is_jacket(person))
            top->rings[row].points[1] =
                thr_loft_point(loft, on_front(top->contours[row], opening(person, row), 0));
    }
    int first = is_jacket(person) ? 1 : 0;
    for (int row = top->first; row < NECKLINE; row++) {
        loft->material = paint_of_row(person, row);
        int armhole = row >= ARMPIT && row < SHOULDER ? 1 : 0;
        bridge_columns(loft, &top->rings[row], first, SIDE - armhole);
        bridge_columns(loft, &top->rings[row], SIDE + armhole, COLUMNS - 1);
    }
    if (is_jacket(person))
        add_shirt_front(loft, person, top);

    if (person->tie)
        add_tie(loft, top);

    loft->material = THR_PAINT_TOP;
    ThrLoftRing hem[] = {
        add_contour(loft, thr_contour_grown(top->contours[top->first], -0.035f, 0.004f)),
        thr_loft_copy(loft, &top->rings[top->first], glms_vec3_zero())};
    bridge_columns(loft, hem, first, COLUMNS - 1);
}

static ThrLoftRing arm_socket(const Top *top)
{
    static const int outline[][2] = {{BLADE, -1},  {SHOULDER, -1}, {SHOULDER, 0}, {SHOULDER, 1},
                                     {BLADE, 1},   {CHEST, 1},     {ARMPIT, 1},   {ARMPIT, 0},
                                     {ARMPIT, -1}, {CHEST, -1},    {BLADE, -1}};
    ThrLoftRing socket = {0};
    for (guint i = 0; i < G_N_ELEMENTS(outline); i++)
        thr_ring_add(&socket, top->rings[outline[i][0]].points[SIDE + outline[i][1]]);
    return socket;
}

static void add_neck(ThrLoft *loft, const ThrPerson *person, const Top *top)
{
    /* Columns as in men[]. */
    static const ThrContour rows[] = {{1.494f, 1.519f, 1.527f, 0.055f, 0.037f, -0.072f},
                                      {1.524f, 1.548f, 1.557f, 0.052f, 0.042f, -0.064f},
                                      {1.56f, 1.6f, 1.61f, 0.055f, 0.055f, -0.064f}};
    float extra =
        0.006f * (person->stout + person->brawn) - (thr_person_is_man(person) ? 0 : 0.006f);
    ThrLoftRing ring = top->rings[NECKLINE];
    loft->material = THR_PAINT_SKIN;
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
        go_up(loft, &ring, thr_contour_grown(rows[i], extra, 0));
}

/* Down from `ring`, which becomes `next`. An open coat shows the trousers in front. */
static void hang(ThrLoft *loft, const ThrPerson *person, ThrLoftRing *ring, ThrLoftRing next)
{
    ThrLoftRing rings[] = {next, *ring};
    ThrPaint cloth = has_top_skirt(person) ? THR_PAINT_TOP : THR_PAINT_TROUSERS;
    loft->material = is_jacket(person) ? THR_PAINT_TROUSERS : cloth;
    bridge_columns(loft, rings, 0, 1);
    loft->material = cloth;
    bridge_columns(loft, rings, 1, COLUMNS - 1);
    *ring = next;
}

/* Returns the ring round the seat. */
static ThrLoftRing add_hips(ThrLoft *loft, const ThrPerson *person)
{
    ThrContour belt = body_contour(person, BELT), hip = body_contour(person, HIP);
    ThrLoftRing ring =
        add_contour(loft, thr_contour_grown(belt, person->hem > 0 ? -0.003f : 0, 0.008f));
    if (person->hem == 0) {
        loft->material = THR_PAINT_SHOES;
        go_down(loft, &ring, thr_contour_grown(thr_contour_mix(belt, hip, 0.42f), 0.001f, 0));
    }
    hang(loft, person, &ring, add_contour(loft, hip));
    hang(loft, person, &ring, add_contour(loft, body_contour(person, SEAT)));
    return ring;
}

static void add_skirt(ThrLoft *loft, const ThrPerson *person, ThrLoftRing ring)
{
    ThrContour seat = body_contour(person, SEAT);
    float y = thr_mannequin_joint_at(THR_JOINT_THIGH, THR_LEFT).y -
              (person->skirt ? person->trousers.length : THR_COAT_LENGTH);
    ThrContour hem = {.front_y = y,
                      .side_y = y,
                      .back_y = y,
                      .wide = seat.wide + 0.002f,
                      .front = glm_lerp(0.074f, 0.09f, glm_percentc(0.52f, 0.62f, y)),
                      .back = seat.back + 0.04f};
    for (int i = 1; i <= 3; i++) {
        ThrContour contour =
            thr_contour_grown(thr_contour_mix(seat, hem, i / 3.0f), 0.003f * (3 - i), 0);
        gboolean is_open = !person->skirt && is_jacket(person);
        hang(loft, person, &ring,
             add_columns(loft, contour, is_open ? even_columns : skirt_columns));
    }
    ThrLoftRing underside = thr_loft_copy(loft, &ring, glms_vec3_zero());
    thr_loft_close(loft, &underside, FALSE);
}

static ThrLoftRing leg_socket(ThrLoft *loft, ThrLoftRing seat)
{
    static const vec3s crotch[] = {
        {{0, 0.828f, -0.065f}}, {{0, 0.815f, -0.01f}}, {{0, 0.825f, 0.048f}}};
    for (guint i = 0; i < G_N_ELEMENTS(crotch); i++)
        thr_ring_add(&seat, thr_loft_point(loft, crotch[i]));
    thr_ring_add(&seat, seat.points[0]);
    return seat;
}

ThrSockets thr_person_trunk(ThrLoft *loft, const ThrPerson *person)
{
    Top top = {0};
    gboolean skirted = person->skirt || has_top_skirt(person);
    loft->region = skirted ? THR_REGION_SKIRT : THR_REGION_BODY;
    cut_top(person, &top);
    add_top(loft, person, &top);
    add_neck(loft, person, &top);
    thr_person_collar(loft, person->top, top.contours[NECKLINE]);

    ThrSockets sockets = {.arm = arm_socket(&top)};
    ThrLoftRing seat = add_hips(loft, person);
    if (skirted)
        add_skirt(loft, person, seat);
    else
        sockets.leg = leg_socket(loft, seat);
    return sockets;
}
