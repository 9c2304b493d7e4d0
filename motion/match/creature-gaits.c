#include "motion/match/creature-body.h"

#define GRAVITY 9.81f
#define WALK_BELOW 0.6f /* a Froude number, as below */
#define MIN_WALK_DUTY 0.55f

/* For a creature without gaits of its own. Lengths are shares of the legs' height, and speeds of
 * sqrt(g * that). Chosen by eye. */
static const struct {
    float speed, stride;
    float duty;     /* the share of a stride for which a foot is down */
    float fore_lag; /* by which a fore foot follows the hind foot of its side */
    float height;
} standard_gaits[] = {
    {.speed = 0.35f, .stride = 1.15f, .duty = 0.64f, .fore_lag = 0.25f, .height = 0.13f},
    {.speed = 0.9f, .stride = 1.8f, .duty = 0.42f, .fore_lag = 0.5f, .height = 0.2f},
};

static void add_standard_gait(ThrCreatureBody *body, guint index)
{
    ThrCreatureGait *gait = &body->gaits.items[body->gaits.count++];
    float stride = standard_gaits[index].stride * body->leg_height;
    float speed = standard_gaits[index].speed * sqrtf(GRAVITY * body->leg_height);
    float duty = standard_gaits[index].duty;
    *gait = (ThrCreatureGait){
        .speed = speed, .cadence = speed / stride, .footfalls = {.strides = 1, .stride = stride}};
    for (guint i = 0; i < body->leg_count; i++) {
        vec3s stance = body->legs[i].stance;
        float land = stance.x > 0 ? 0 : 0.5f;
        for (guint j = 0; j < body->leg_count; j++) {
            vec3s other = body->legs[j].stance;
            if (other.x * stance.x > 0 && other.z < stance.z)
                land += standard_gaits[index].fore_lag;
        }
        gait->footfalls.feet[i] =
            (ThrFootfall){.lift = land - (1 - duty),
                          .land = land,
                          .home = stance,
                          .sweep = duty * stride,
                          .height = standard_gaits[index].height * body->leg_height};
    }
}

/* Hand-keyed feet ease in and out, so their stances measure short. A walk never leaves the ground.
 */
static void lengthen_stances(const ThrCreatureBody *body, ThrCreatureGait *gait)
{
    if (gait->speed > WALK_BELOW * sqrtf(GRAVITY * body->leg_height))
        return;
    for (guint i = 0; i < body->leg_count; i++) {
        ThrFootfall *foot = &gait->footfalls.feet[i];
        float lack = fmaxf(foot->land - foot->lift - (1 - MIN_WALK_DUTY), 0);
        foot->lift += lack / 2;
        foot->land -= lack / 2;
        foot->sweep = (1 - foot->land + foot->lift) * gait->speed / gait->cadence;
    }
}

static float mid_swing(const ThrCreatureGait *gait, guint leg)
{
    return (gait->footfalls.feet[leg].lift + gait->footfalls.feet[leg].land) / 2;
}

/* Shifts a gait's phase so that its legs swing as nearly as they can with those of another. */
static void align(const ThrCreatureBody *body, const ThrCreatureGait *to, ThrCreatureGait *gait)
{
    vec2s sum = {0};
    for (guint i = 0; i < body->leg_count; i++) {
        float angle = THR_TAU * (mid_swing(gait, i) - mid_swing(to, i));
        sum = glms_vec2_add(sum, (vec2s){{cosf(angle), sinf(angle)}});
    }
    gait->offset = atan2f(sum.y, sum.x) / THR_TAU;
    for (guint i = 0; i < body->leg_count; i++) {
        float shift = gait->offset + roundf(mid_swing(gait, i) - gait->offset - mid_swing(to, i));
        gait->footfalls.feet[i].lift -= shift;
        gait->footfalls.feet[i].land -= shift;
    }
}

static int compare_gaits(const void *first, const void *second)
{
    const ThrCreatureGait *a = first;
    const ThrCreatureGait *b = second;
    int marked = (a->segment && a->segment->action > 0) - (b->segment && b->segment->action > 0);
    return marked ? marked : (a->speed > b->speed) - (a->speed < b->speed);
}

void thr_creature_body_learn_gaits(ThrCreatureBody *body, const ThrMotionDatabase *database)
{
    body->gaits.items =
        g_new(ThrCreatureGait, database->segment_count + G_N_ELEMENTS(standard_gaits));
    gboolean has_own = FALSE;
    for (guint i = 0; i < database->segment_count; i++) {
        const ThrClipSegment *segment = &database->segments[i];
        const ThrClip *clip = segment->runtime->clip;
        if (segment->mode != THR_PLAY_TRAVEL || !clip->loops)
            continue;
        ThrCreatureGait gait = {.segment = segment,
                                .speed = segment->runtime->speed,
                                .footfalls = thr_footfalls_find(clip, database->skeleton)};
        if (gait.footfalls.strides == 0)
            continue;
        gait.cadence = gait.footfalls.strides / thr_clip_seconds(clip);
        lengthen_stances(body, &gait);
        body->gaits.items[body->gaits.count++] = gait;
        has_own |= segment->action == 0;
    }
    for (guint i = 0; !has_own && i < G_N_ELEMENTS(standard_gaits); i++)
        add_standard_gait(body, i);
    qsort(body->gaits.items, body->gaits.count, sizeof *body->gaits.items, compare_gaits);
    for (guint i = 1; i < body->gaits.count; i++)
        align(body, &body->gaits.items[i - 1], &body->gaits.items[i]);
}
