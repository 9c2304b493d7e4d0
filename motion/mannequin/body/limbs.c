/* Arms with their hands and legs with their shoes, in sleeves and trouser legs. */
#include "motion/mannequin/body/person.h"
#include "motion/rig/fingers.h"

/* A cross-section, placed from the limb's top joint. */
typedef struct {
    float along;
    float out, forward; /* its centre */
    float wide, deep;   /* its radii */
    float slant;        /* how much higher it is outside than in the middle */
} Section;

typedef struct {
    const Section *sections;
    int count;
    vec3s origin, axis;
    int sides;
    float start; /* degrees round from the front, of the socket's first point */
    float bulk;
    float flesh; /* a share that is added to that at the top, and fades out down the limb */
    ThrPaint cloth, cuff;
} Limb;

/* clang-format off */
/* along, out, forward, wide, deep, slant */
static const Section arm_sections[] = {
    {0.034f, -0.01f, -0.002f, 0.054f, 0.054f, 0.05f},
    {0.07f,  -0.002f, -0.003f, 0.053f, 0.056f, 0.036f},
    {0.125f, -0.002f, -0.004f, 0.046f, 0.051f, 0.012f},
    {0.19f,  0, -0.005f, 0.041f, 0.047f},
    {0.255f, 0, -0.009f, 0.037f, 0.04f},
    {0.29f,  0, -0.012f, 0.037f, 0.04f},
    {0.335f, 0, -0.008f, 0.037f, 0.042f},
    {0.43f,  0, -0.004f, 0.027f, 0.033f},
    {0.535f, 0, 0, 0.019f, 0.027f},
    {0.575f, -0.003f, 0.002f, 0.021f, 0.042f},
    {0.628f, -0.001f, 0.001f, 0.015f, 0.046f},
};

static const Section leg_sections[] = {
    {0.135f, 0.003f, -0.006f, 0.08f, 0.088f, 0.006f},
    {0.25f,  0.001f, 0.002f, 0.069f, 0.075f},
    {0.36f,  0, 0.005f, 0.054f, 0.058f},
    {0.415f, 0, 0.008f, 0.05f, 0.054f},
    {0.47f,  0, -0.004f, 0.048f, 0.051f},
    {0.56f,  0.002f, -0.019f, 0.052f, 0.057f},
    {0.68f,  0.001f, -0.019f, 0.038f, 0.042f},
    {0.785f, 0, -0.02f, 0.028f, 0.033f},
    {0.855f, 0, -0.018f, 0.03f, 0.04f},
};
/* clang-format on */

static vec3s outwards(const Limb *limb)
{
    return glms_vec3_cross(GLMS_ZUP, limb->axis);
}

static vec3s limb_point(const Limb *limb, float along, float out, float forward)
{
    vec3s at = glms_vec3_muladds(limb->axis, along, limb->origin);
    at.z += forward;
    return glms_vec3_muladds(outwards(limb), out, at);
}

static Section section_at(const Limb *limb, float along)
{
    const Section *a = limb->sections;
    while (a + 2 < limb->sections + limb->count && a[1].along < along)
        a++;
    float share = glm_percent(a[0].along, a[1].along, along);
    /* A slighter limb is set further in at its top, where the trunk is narrower. */
    float inset = 0.05f * (1 - limb->bulk) * glm_smoothstep(0.3f, 0, along);
    float bulk = limb->bulk + limb->flesh * glm_smoothstep(0.55f, 0.1f, along);
    return (Section){.along = along,
                     .out = glm_lerp(a[0].out, a[1].out, share) - inset,
                     .forward = glm_lerp(a[0].forward, a[1].forward, share),
                     .wide = bulk * glm_lerp(a[0].wide, a[1].wide, share),
                     .deep = bulk * glm_lerp(a[0].deep, a[1].deep, share),
                     .slant = glm_lerp(a[0].slant, a[1].slant, share)};
}

static Section clothed(Section section, const ThrSleeve *sleeve)
{
    section.wide = fmaxf(section.wide + sleeve->ease, sleeve->min_radius);
    section.deep = fmaxf(section.deep + sleeve->ease, 1.15f * sleeve->min_radius);
    return section;
}

/* Continues down from `ring`, if that has points, and makes it the new section's. */
static void extend(ThrLoft *loft, const Limb *limb, ThrLoftRing *ring, Section section)
{
    vec3s side = glms_vec3_muladds(limb->axis, -section.slant,
                                   glms_vec3_scale(outwards(limb), section.wide));
    ThrOval oval = {.centre = limb_point(limb, section.along, section.out, section.forward),
                    .front = {{0, 0, section.deep}},
                    .side = side,
                    .sides = limb->sides,
                    .start = limb->start};
    ThrLoftRing next = thr_loft_oval(loft, oval);
    if (ring->count > 0)
        thr_loft_bridge(loft, &next, ring);
    *ring = next;
}

/* Through the limb's own sections between two places, leaving out those too near either. */
static void extend_between(ThrLoft *loft, const Limb *limb, ThrLoftRing *ring, float from, float to,
                           const ThrSleeve *sleeve)
{
    for (int i = 0; i < limb->count; i++) {
        float along = limb->sections[i].along;
        if (along > from + 0.02f && along < to - 0.02f)
            extend(loft, limb, ring, clothed(section_at(limb, along), sleeve));
    }
    extend(loft, limb, ring, clothed(section_at(limb, to), sleeve));
}

static void add_sleeve(ThrLoft *loft, const Limb *limb, ThrLoftRing *ring, float from,
                       const ThrSleeve *sleeve)
{
    loft->material = limb->cloth;
    extend_between(loft, limb, ring, from, sleeve->length - sleeve->cuff, sleeve);
    if (sleeve->cuff > 0) {
        loft->material = limb->cuff;
        ThrSleeve band = {.ease = 0.005f, .min_radius = sleeve->min_radius - 0.005f};
        extend(loft, limb, ring, clothed(section_at(limb, sleeve->length), &band));
    }
    *ring = thr_loft_copy(loft, ring, glms_vec3_zero());
    extend(loft, limb, ring, section_at(limb, sleeve->length - 0.004f));
}

static void add_skin(ThrLoft *loft, const Limb *limb, ThrLoftRing *ring, float from)
{
    loft->material = THR_PAINT_SKIN;
    extend_between(loft, limb, ring, from, limb->sections[limb->count - 1].along, &(ThrSleeve){0});
}

/* Relaxed. All bend on the lines of the two joints, and differ in length beyond them. */
static void add_fingers(ThrLoft *loft, const Limb *arm)
{
    static const float tips[] = {0.043f, 0.05f, 0.045f, 0.03f};
    float bend = glm_rad(THR_RELAXED_CURL * (THR_MANNEQUIN_KNUCKLE + THR_MANNEQUIN_MID_FINGER));
    vec3s onwards =
        glms_vec3_muladds(outwards(arm), -sinf(bend), glms_vec3_scale(arm->axis, cosf(bend)));
    vec3s middle = thr_mannequin_joint_at(THR_JOINT_FINGERTIPS, THR_LEFT);
    for (int finger = 0; finger < 4; finger++) {
        float forward = arm->bulk * (0.032f - 0.0205f * finger);
        float tip = tips[finger] * (1 + arm->bulk) / 2;
        middle.z = arm->origin.z + forward;
        ThrTubeSection sections[] = {
            {limb_point(arm, 0.621f, -0.001f, forward), 0.0148f * arm->bulk},
            {middle, 0.0135f * arm->bulk},
            {glms_vec3_muladds(onwards, tip - 0.006f, middle), 0.0108f * arm->bulk},
            {glms_vec3_muladds(onwards, tip, middle)}};
        loft->region = finger == 0 ? THR_REGION_INDEX : THR_REGION_FINGERS;
        thr_loft_tube(loft, sections, G_N_ELEMENTS(sections), 4, GLMS_ZUP);
    }
    loft->region = THR_REGION_ARM;
    ThrTubeSection thumb[] = {
        {limb_point(arm, 0.552f, -0.006f, 0.012f * arm->bulk), 0.018f * arm->bulk},
        {limb_point(arm, 0.594f, -0.014f, 0.045f * arm->bulk), 0.015f * arm->bulk},
        {limb_point(arm, 0.634f, -0.02f, 0.056f * arm->bulk), 0.011f * arm->bulk},
        {limb_point(arm, 0.644f, -0.021f, 0.056f * arm->bulk)}};
    thr_loft_tube(loft, thumb, G_N_ELEMENTS(thumb), 4, outwards(arm));
}

void thr_person_arm(ThrLoft *loft, const ThrPerson *person, const ThrLoftRing *socket)
{
    Limb arm = {
        .sections = arm_sections,
        .count = G_N_ELEMENTS(arm_sections),
        .origin = thr_mannequin_joint_at(THR_JOINT_ARM, THR_LEFT),
        .axis = thr_mannequin_arm_axis(),
        .sides = socket->count - 1,
        .start = 18,
        .bulk = (person->woman ? 0.86f : 1) + 0.08f * person->stout,
        .flesh = 0.2f * person->brawn + 0.12f * glm_pow2(person->stout),
        .cloth = THR_PAINT_TOP,
        .cuff = THR_PAINT_SHIRT,
    };
    ThrLoftRing ring = *socket;
    loft->region = THR_REGION_ARM;
    if (person->sleeves.length > 0)
        add_sleeve(loft, &arm, &ring, 0, &person->sleeves);
    add_skin(loft, &arm, &ring, person->sleeves.length);
    thr_loft_cap_bottom(loft, &ring, limb_point(&arm, 0.638f, -0.004f, 0));
    add_fingers(loft, &arm);
}

/* The sole's outline, made narrower, shorter and higher by values for its toe and its heel. */
typedef struct {
    float toe_width, heel_width;
    float tip, heel;
    float toe_y, heel_y;
} ShoeLevel;

static ThrLoftRing add_shoe_level(ThrLoft *loft, ShoeLevel level, float bulk)
{
    static const vec2s outline[] = {
        {{-0.006f, 0.2f}},   {{0.028f, 0.17f}},   {{0.047f, 0.115f}},  {{0.044f, 0.05f}},
        {{0.037f, -0.02f}},  {{0.028f, -0.066f}}, {{0, -0.09f}},       {{-0.028f, -0.066f}},
        {{-0.036f, -0.02f}}, {{-0.039f, 0.05f}},  {{-0.046f, 0.115f}}, {{-0.035f, 0.17f}},
    };
    float middle = thr_mannequin_joint_at(THR_JOINT_FOOT, THR_LEFT).x;
    ThrLoftRing ring = {0};
    for (guint i = 0; i < G_N_ELEMENTS(outline); i++) {
        float forward = glm_smoothstep(-0.02f, 0.17f, outline[i].y);
        float width = bulk * glm_lerp(level.heel_width, level.toe_width, forward);
        vec3s at = {{middle + width * outline[i].x, glm_lerp(level.heel_y, level.toe_y, forward),
                     glm_clamp(outline[i].y, level.heel, level.tip)}};
        thr_ring_add(&ring, thr_loft_point(loft, at));
    }
    thr_ring_add(&ring, ring.points[0]);
    return ring;
}

static void add_shoe(ThrLoft *loft, float bulk)
{
    static const ShoeLevel levels[] = {
        /* toe_width, heel_width, tip, heel, toe_y, heel_y */
        {1, 1, THR_MANNEQUIN_TIP, THR_MANNEQUIN_HEEL, 0, 0},
        {1.02f, 1.02f, 0.189f, -0.08f, 0.014f, 0.02f},
        {0.92f, 1, 0.183f, -0.079f, 0.033f, 0.052f},
        {0.5f, 0.85f, 0.171f, -0.068f, 0.044f, 0.088f},
    };
    ThrLoftRing ring = add_shoe_level(loft, levels[0], bulk);
    ThrLoftRing tread = thr_loft_copy(loft, &ring, glms_vec3_zero());
    loft->material = THR_PAINT_SOLES;
    thr_loft_close(loft, &tread, FALSE);
    for (guint i = 1; i < G_N_ELEMENTS(levels); i++) {
        ThrLoftRing next = add_shoe_level(loft, levels[i], bulk);
        thr_loft_bridge(loft, &ring, &next);
        loft->material = THR_PAINT_SHOES;
        ring = next;
    }
    thr_loft_close(loft, &ring, TRUE);
}

void thr_person_leg(ThrLoft *loft, const ThrPerson *person, const ThrLoftRing *socket)
{
    Limb leg = {
        .sections = leg_sections,
        .count = G_N_ELEMENTS(leg_sections),
        .origin = thr_mannequin_joint_at(THR_JOINT_THIGH, THR_LEFT),
        .axis = {{0, -1, 0}},
        .sides = 12,
        .start = -30,
        .bulk = person->woman ? 0.98f : 1,
        .flesh = 0.05f * person->brawn + 0.07f * glm_pow2(person->stout),
        .cloth = THR_PAINT_TROUSERS,
        .cuff = THR_PAINT_TROUSERS,
    };
    ThrLoftRing ring = *socket;
    float covered = person->trousers.length;
    loft->region = THR_REGION_BODY;
    if (person->skirt) {
        covered -= 0.05f;
        extend(loft, &leg, &ring, section_at(&leg, covered));
    } else if (person->garment == THR_TRAIT_COAT) {
        extend(loft, &leg, &ring, section_at(&leg, THR_COAT_LENGTH - 0.05f));
        add_sleeve(loft, &leg, &ring, THR_COAT_LENGTH - 0.05f, &person->trousers);
    } else {
        add_sleeve(loft, &leg, &ring, 0, &person->trousers);
    }
    add_skin(loft, &leg, &ring, covered);
    add_shoe(loft, person->woman ? 0.9f : 1);
}
