#include "tests/motion/pose/contact.h"

#include "app/render/camera.h"
#include "app/render/occluders.h"
#include "motion/match/feet.h"
#include "motion/set/set.h"

#include "tests/motion/pose/soles.h"

#define ABOVE 0.3f /* metres from which a surface is sought */

typedef struct {
    ThrModel *model;
    ThrOccluders *still;
    ThrBox *boxes; /* of each mesh; a moving part counts as the top of its box */
} Set;

typedef struct {
    float height;
    const ThrMovingPart *part;
} Surface;

static Surface surface_under(const Set *set, vec3s point, double time)
{
    vec3s from = glms_vec3_muladds(GLMS_YUP, ABOVE, point);
    Surface surface = {from.y -
                       thr_occluders_cast(set->still, from, glms_vec3_sub(from, GLMS_YUP))};
    for (guint i = 0; set->model->moving_parts && i < set->model->moving_parts->len; i++) {
        const ThrMovingPart *part = &g_array_index(set->model->moving_parts, ThrMovingPart, i);
        ThrTransform place;
        if (!part->place(part->data, time, &place))
            continue;
        vec3s local = thr_transform_point(thr_transform_invert(place), point);
        ThrBox box = set->boxes[part->mesh];
        float top = place.translation.y + box.high.y;
        if (fabsf(local.x) < box.high.x + 0.003f && fabsf(local.z) < box.high.z && top < from.y &&
            top > surface.height)
            surface = (Surface){top, part};
    }
    return surface;
}

static vec3s travel_of(const ThrMovingPart *part, double from, double to)
{
    ThrTransform places[2] = {0};
    for (int i = 0; i < 2 && part; i++)
        part->place(part->data, i ? to : from, &places[i]);
    return glms_vec3_sub(places[1].translation, places[0].translation);
}

/* `soles` are at `time` and a frame later. */
static void add_foot(TestContact *contact, const Set *set, vec3s soles[2][TEST_SOLE_POINTS],
                     double time, double fps)
{
    float gap = INFINITY, depth = 0, slide = INFINITY;
    gboolean is_carried = FALSE;
    for (int i = 0; i < TEST_SOLE_POINTS; i++) {
        Surface surface = surface_under(set, soles[0][i], time);
        vec3s moved = glms_vec3_sub(glms_vec3_sub(soles[1][i], soles[0][i]),
                                    travel_of(surface.part, time, time + 1 / fps));
        gap = MIN(gap, fabsf(soles[0][i].y - surface.height));
        depth = MAX(depth, surface.height - soles[0][i].y);
        slide = MIN(slide, thr_ground_length(moved) * (float)fps);
        is_carried |= i == TEST_BALL && surface.part;
    }
    contact->samples++;
    contact->carried += is_carried;
    contact->off_share += gap > 0.02f;
    contact->sunken_share += depth > 0.02f;
    contact->skate_share += slide > 0.1f;
    *(is_carried ? &contact->carried_slide : &contact->slide) += slide;
    contact->highest = MAX(contact->highest, soles[0][TEST_BALL].y);
    if (gap > contact->worst_gap) {
        contact->worst_gap = gap;
        contact->worst_time = time;
    }
}

static void add_agent(TestContact *contact, const Set *set, const TestPerformers *performers,
                      guint agent, double fps)
{
    const ThrPerformance *performance = performers->performances[agent];
    for (int frame = 0; performance && frame + 1 < fps * performance->trajectory.seconds; frame++) {
        float own = (float)(frame / fps);
        double time = performance->first + frame / fps;
        g_autofree ThrTransform *now = test_performers_place(performers, agent, time);
        g_autofree ThrTransform *next = test_performers_place(performers, agent, time + 1 / fps);
        for (int side = 0; side < 2; side++) {
            const ThrFootprint *print = thr_footprint_at(performance, side, own + (float)(1 / fps));
            if (own < print->land)
                continue;
            vec3s soles[2][TEST_SOLE_POINTS];
            test_sole_place(performers, agent, side, now, soles[0]);
            test_sole_place(performers, agent, side, next, soles[1]);
            float worst = contact->worst_gap;
            add_foot(contact, set, soles, time, fps);
            contact->worst_agent = contact->worst_gap > worst ? agent : contact->worst_agent;
        }
    }
}

TestContact test_contact(const TestPerformers *performers, const ThrScene *scene)
{
    g_autoptr(ThrModel) model = thr_set_model(scene, NULL, 0);
    g_autoptr(ThrOccluders) still = thr_occluders_new(model);
    g_autofree ThrBox *boxes = g_new(ThrBox, model->mesh_count);
    for (guint i = 0; i < model->mesh_count; i++) {
        boxes[i] = THR_BOX_EMPTY;
        for (guint k = 0; k < model->meshes[i].vertex_count; k++)
            thr_box_add(&boxes[i], model->meshes[i].vertices[k].position);
    }
    TestContact contact = {0};
    for (guint agent = 0; agent < performers->count; agent++)
        add_agent(&contact, &(Set){model, still, boxes}, performers, agent, scene->fps);
    contact.off_share /= contact.samples;
    contact.sunken_share /= contact.samples;
    contact.skate_share /= contact.samples;
    contact.slide /= MAX(contact.samples - contact.carried, 1);
    contact.carried_slide /= MAX(contact.carried, 1);
    return contact;
}
