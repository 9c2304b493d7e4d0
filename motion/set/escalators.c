#include "motion/set/escalators.h"

#include "sim/ground/escalator.h"

/* Metres, chosen by eye. Steps and comb plates lie a little above the floors, or they would
 * flicker where they are level. */
#define STEP_LIFT 0.004f
#define COMB_LIFT 0.009f
#define STEP_GAP 0.004f
#define STEP_EDGE 0.035f
#define STEP_THICKNESS 0.03f
#define CLEAT_PITCH 0.025f
#define COMB_TEETH 0.07f
#define COMB_PLATE (ESCALATOR_TREAD + 0.1f) /* it hides a whole step as that appears */
#define SKIRT_HEIGHT 0.12f                  /* above the steps' noses */
#define RAIL_HEIGHT 0.8f                    /* above the skirt */
#define RAIL_WIDTH 0.08f
#define RAIL_THICKNESS 0.04f
#define CURVE_PIECES 6
#define NEWEL_PIECES 10

/* An outline in the escalator's side view: x along it, and y up. */
#define MAX_PROFILE (2 * (CURVE_PIECES + NEWEL_PIECES + 3))
typedef struct {
    vec2s points[MAX_PROFILE];
    guint count;
} Profile;

typedef struct {
    float right, left;
} Across;

static vec3s side_point(const Escalator *escalator, vec2s point, float y)
{
    return thr_set_raised(escalator_point(escalator, point.x, y), point.y);
}

/* A face across the escalator. Going from `from` to `to`, it faces up while x grows. */
static void add_band(ThrSetBuilder *builder, const Escalator *escalator, guint surface, vec2s from,
                     vec2s to, Across across)
{
    const vec3s corners[] = {
        side_point(escalator, from, across.left), side_point(escalator, from, across.right),
        side_point(escalator, to, across.right), side_point(escalator, to, across.left)};
    thr_set_quad(builder, surface, corners,
                 (ThrMapping){.to = (across.left - across.right) / CLEAT_PITCH, .top = 1});
}

/* The wall between two profiles of as many points. It faces right if `outer` is the upper. */
static void add_panel(ThrSetBuilder *builder, const Escalator *escalator, guint surface,
                      const Profile *inner, const Profile *outer, float y)
{
    for (guint i = 0; i + 1 < inner->count; i++) {
        const vec3s corners[] = {side_point(escalator, inner->points[i], y),
                                 side_point(escalator, inner->points[i + 1], y),
                                 side_point(escalator, outer->points[i + 1], y),
                                 side_point(escalator, outer->points[i], y)};
        thr_set_quad(builder, surface, corners, (ThrMapping){0});
    }
}

/* The closed solid between two profiles. */
static void add_solid(ThrSetBuilder *builder, const Escalator *escalator, guint surface,
                      const Profile *inner, const Profile *outer, Across across)
{
    guint last = inner->count - 1;
    add_panel(builder, escalator, surface, inner, outer, across.right);
    add_panel(builder, escalator, surface, outer, inner, across.left);
    for (guint i = 0; i < last; i++) {
        add_band(builder, escalator, surface, outer->points[i], outer->points[i + 1], across);
        add_band(builder, escalator, surface, inner->points[i + 1], inner->points[i], across);
    }
    add_band(builder, escalator, surface, inner->points[0], outer->points[0], across);
    add_band(builder, escalator, surface, outer->points[last], inner->points[last], across);
}

static float step_rise(const Escalator *escalator)
{
    return fabsf(escalator_slope(escalator)) * ESCALATOR_TREAD;
}

/* The line of the steps, raised by `height`, up to `margin` metres beyond each end of the incline.
 */
static void trace_steps(Profile *profile, const Escalator *escalator, float margin, float height)
{
    float xs[2 * CURVE_PIECES + 4] = {-margin};
    for (int i = 0; i <= CURVE_PIECES; i++)
        xs[1 + i] = fmaxf((float)i / CURVE_PIECES * escalator_curve(escalator), -margin);
    for (guint i = 0; i < G_N_ELEMENTS(xs) / 2; i++)
        xs[G_N_ELEMENTS(xs) - 1 - i] = escalator->length - xs[i];
    for (guint i = 0; i < G_N_ELEMENTS(xs); i++)
        profile->points[profile->count++] =
            (vec2s){{xs[i], escalator_height(escalator, xs[i]) + height}};
}

/* A half circle, clockwise from `angle`, without its end if `first` is 0, or its start if 1. */
static void trace_newel(Profile *profile, vec2s centre, float radius, float angle, int first)
{
    for (int i = first; i < first + NEWEL_PIECES; i++) {
        float turned = angle - THR_TAU / 2 * (float)i / NEWEL_PIECES;
        profile->points[profile->count++] =
            glms_vec2_muladds((vec2s){{cosf(turned), sinf(turned)}}, radius, centre);
    }
}

/* The line that keeps `radius` from the middle of the balustrade, round both its newels. */
static Profile trace_rail(const Escalator *escalator, float middle, float radius)
{
    const float margin = ESCALATOR_LANDING - RAIL_HEIGHT / 2;
    Profile profile = {0};
    vec2s start = {{-margin, escalator_height(escalator, -margin) + middle}};
    vec2s end = {{escalator->length + margin,
                  escalator_height(escalator, escalator->length + margin) + middle}};
    trace_newel(&profile, start, radius, -THR_TAU / 4, 0);
    trace_steps(&profile, escalator, margin, middle + radius);
    trace_newel(&profile, end, radius, THR_TAU / 4, 1);
    return profile;
}

static void add_balustrade(ThrSetBuilder *builder, const Escalator *escalator, float skirt, float y)
{
    const float radius = RAIL_HEIGHT / 2;
    Profile outer = trace_rail(escalator, skirt + radius, radius);
    Profile inner = trace_rail(escalator, skirt + radius, radius - RAIL_THICKNESS);
    add_solid(builder, escalator, THR_SURFACE_RUBBER, &inner, &outer,
              (Across){y - RAIL_WIDTH / 2, y + RAIL_WIDTH / 2});
    /* The glass hangs from the rail to the skirt, and fans out from that at each newel. */
    Profile foot = inner;
    for (guint i = 0; i < foot.count; i++) {
        float x = inner.points[CLAMP(i, NEWEL_PIECES, foot.count - 1 - NEWEL_PIECES)].x;
        foot.points[i] = (vec2s){{x, escalator_height(escalator, x) + skirt}};
    }
    add_panel(builder, escalator, THR_SURFACE_GLASS, &foot, &inner, y);
}

/* The underside of the truss. It ends in the ground, where there is nothing beneath that. */
static Profile trace_soffit(const ThrSetBuilder *builder, const Escalator *escalator)
{
    float ground = (builder->terrain ? builder->terrain->low.z : -THR_KERB_HEIGHT);
    ground = fminf(ground, escalator->base + fminf(escalator->rise, 0) - 2 * STEP_THICKNESS);
    Profile straight = {0}, soffit = {0};
    trace_steps(&straight, escalator, ESCALATOR_LANDING, -ESCALATOR_TRUSS);
    for (guint i = 0; i < straight.count; i++) {
        vec2s point = straight.points[i];
        if (i == straight.count / 2) {
            /* Where the straight part of the incline meets the ground, if it does. */
            vec2s before = straight.points[i - 1];
            float share = point.y == before.y ? 0 : (ground - before.y) / (point.y - before.y);
            vec2s meeting = glms_vec2_lerp(before, point, glm_clamp_zo(share));
            soffit.points[soffit.count++] = (vec2s){{meeting.x, fmaxf(meeting.y, ground)}};
        }
        soffit.points[soffit.count++] = (vec2s){{point.x, fmaxf(point.y, ground)}};
    }
    return soffit;
}

static void add_frame(ThrSetBuilder *builder, const Escalator *escalator)
{
    float skirt = step_rise(escalator) / 2 + SKIRT_HEIGHT, half = escalator->width / 2;
    Profile soffit = trace_soffit(builder, escalator), deck = soffit, pan = soffit;
    for (guint i = 0; i < soffit.count; i++) {
        float steps = escalator_height(escalator, soffit.points[i].x);
        deck.points[i].y = steps + skirt;
        pan.points[i].y = fmaxf(steps - step_rise(escalator) - STEP_THICKNESS,
                                soffit.points[i].y + STEP_THICKNESS / 2);
    }
    add_solid(builder, escalator, THR_SURFACE_STEEL, &soffit, &pan, (Across){-half, half});
    for (int side = 0; side < 2; side++) {
        float right = side ? half : -half - ESCALATOR_BALUSTRADE;
        add_solid(builder, escalator, THR_SURFACE_STEEL, &soffit, &deck,
                  (Across){right, right + ESCALATOR_BALUSTRADE});
        add_balustrade(builder, escalator, skirt, right + ESCALATOR_BALUSTRADE / 2);
    }
}

static void add_plate(ThrSetBuilder *builder, const Escalator *escalator, guint surface, float from,
                      float to)
{
    float floor = escalator_height(escalator, from);
    float half = escalator->width / 2 + ESCALATOR_BALUSTRADE;
    Profile under = {{{{from, floor - STEP_THICKNESS}}, {{to, floor - STEP_THICKNESS}}}, 2};
    Profile over = {{{{from, floor + COMB_LIFT}}, {{to, floor + COMB_LIFT}}}, 2};
    add_solid(builder, escalator, surface, &under, &over, (Across){-half, half});
}

static void add_combs(ThrSetBuilder *builder, const Escalator *escalator)
{
    float start = -ESCALATOR_LANDING, end = escalator->length + ESCALATOR_LANDING;
    add_plate(builder, escalator, THR_SURFACE_STEEL, start - COMB_PLATE, start - COMB_TEETH);
    add_plate(builder, escalator, THR_SURFACE_STEP_EDGE, start - COMB_TEETH, start);
    add_plate(builder, escalator, THR_SURFACE_STEP_EDGE, end, end + COMB_TEETH);
    add_plate(builder, escalator, THR_SURFACE_STEEL, end + COMB_TEETH, end + COMB_PLATE);
}

/* The middle of its tread is at the origin. A level one is a pallet, which has no painted edges. */
static guint add_step_mesh(ThrSetBuilder *builder, const Escalator *escalator)
{
    const Escalator upright = {.axis = {{1, 0}}};
    const float half = (ESCALATOR_TREAD - STEP_GAP) / 2;
    float foot = -step_rise(escalator) - STEP_THICKNESS;
    gboolean is_pallet = step_rise(escalator) < STEP_THICKNESS;
    const vec2s outline[] = {{{-half, foot}},         {{-half, 0}}, {{-half + STEP_EDGE, 0}},
                             {{half - STEP_EDGE, 0}}, {{half, 0}},  {{half, foot}}};
    const guint surfaces[] = {
        THR_SURFACE_CLEATS, is_pallet ? THR_SURFACE_RUBBER : THR_SURFACE_STEP_EDGE,
        THR_SURFACE_CLEATS, is_pallet ? THR_SURFACE_STEEL : THR_SURFACE_STEP_EDGE,
        THR_SURFACE_CLEATS};
    ThrSetBuilder faces = {0};
    for (guint i = 0; i < G_N_ELEMENTS(surfaces); i++) {
        add_band(&faces, &upright, surfaces[i], outline[i], outline[i + 1],
                 (Across){-escalator->width / 2, escalator->width / 2});
    }
    return thr_set_take_mesh(builder, &faces);
}

typedef struct {
    Escalator escalator;
    int number, count;
} Step;

/* A step is seen while any of it is between the combs. It goes back to the start in the middle of
 * the time for which it is hidden. */
static gboolean place_step(gconstpointer data, double seconds, ThrTransform *place)
{
    const Step *step = data;
    const Escalator *escalator = &step->escalator;
    double loop = step->count * (double)ESCALATOR_TREAD;
    double travel = step->number * (double)ESCALATOR_TREAD + escalator->speed * seconds;
    float from_middle = (float)remainder(travel - escalator->length / 2, loop);
    float x = escalator->length / 2 + from_middle;
    *place = (ThrTransform){
        thr_yaw_rotation(atan2f(escalator->axis.y, escalator->axis.x)),
        side_point(escalator, (vec2s){{x, escalator_height(escalator, x) + STEP_LIFT}}, 0)};
    return fabsf(from_middle) < escalator->length / 2 + ESCALATOR_LANDING + ESCALATOR_TREAD / 2;
}

static void add_steps(ThrSetBuilder *builder, const Escalator *escalator, const char *name)
{
    const int spare = 3; /* one that is partly under the combs, and two that are hidden */
    guint mesh = add_step_mesh(builder, escalator);
    int count = (int)ceilf((escalator->length + 2 * ESCALATOR_LANDING) / ESCALATOR_TREAD) + spare;
    for (int i = 0; i < count; i++) {
        ThrMovingPart part = {
            .name = g_strdup_printf("%s_step_%d", name, i),
            .mesh = mesh,
            .place = place_step,
            .data = g_memdup2(&(Step){*escalator, i, count}, sizeof(Step)),
            .free_data = g_free,
        };
        thr_set_add_moving_part(builder, part);
    }
}

void thr_set_escalators(ThrSetBuilder *builder, const ThrScene *scene)
{
    g_autofree Escalator *escalators = thr_escalators_fit(scene, builder->terrain);
    builder->floor = 0;
    for (guint i = 0; i < scene->escalators.count; i++) {
        if (!(escalators[i].length > 0))
            continue;
        const char *name = scene->escalators.items[i].name;
        g_autofree char *numbered = g_strdup_printf("escalator_%u", i);
        add_frame(builder, &escalators[i]);
        add_combs(builder, &escalators[i]);
        add_steps(builder, &escalators[i], name ? name : numbered);
    }
}
