#include "sim/crowd/formations/drill.h"

#include "sim/crowd/formations/course.h"
#include "sim/crowd/plan/upload.h"

#define PROGRAM "crowd/formation.cl"
#define TABLES(drill) \
    THR_BUFFER((drill)->formations), THR_BUFFER((drill)->legs), THR_BUFFER((drill)->samples)

struct ThrDrill {
    guint count, box_count;

    ThrKernel *lead, *march, *dress;
    ThrBuffer *formations, *legs, *samples, *lanes, *marchers;
};

typedef struct {
    GArray *legs, *samples, *lanes;
} Tables;

static Formation add_course(const ThrCourse *course, guint first_box, const Tables *tables)
{
    Formation formation = {
        .first_id = (int)course->first_id,
        .end_id = (int)(course->first_id + thr_group_size(course->group)),
        .files = (int)course->formation.files,
        .ranks = (int)course->ranks,
        .rank_gap = course->formation.rank_gap,
        .radius = course->group->radius,
        .first_sample = (int)tables->samples->len,
        .sample_count = (int)course->lanes.samples->len,
        .first_lane = (int)tables->lanes->len,
        .leg = (int)tables->legs->len,
        .end_leg = (int)(tables->legs->len + course->legs->len),
        .first_box = (int)first_box,
        .head = course->head,
        .is_under_way = course->starts_moving,
    };
    if (course->starts_moving) {
        float pace = 1;
        for (guint i = 0; i < course->lanes.samples->len && i * LANE_STEP <= course->head; i++)
            pace = MIN(pace, g_array_index(course->lanes.samples, CourseSample, i).pace);
        formation.speed = formation.coming_speed =
            pace * g_array_index(course->legs, FormationLeg, 0).speed;
    }
    g_array_append_vals(tables->legs, course->legs->data, course->legs->len);
    g_array_append_vals(tables->samples, course->lanes.samples->data, course->lanes.samples->len);
    g_array_append_vals(tables->lanes, course->lanes.lanes->data, course->lanes.lanes->len);
    return formation;
}

ThrDrill *thr_drill_new(ThrDevice *device, const GPtrArray *courses, guint id_count,
                        guint first_box)
{
    ThrDrill *drill = g_new0(ThrDrill, 1);
    g_autoptr(GArray) legs = g_array_new(FALSE, FALSE, sizeof(FormationLeg));
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(CourseSample));
    g_autoptr(GArray) lanes = g_array_new(FALSE, FALSE, sizeof(vec2s));
    g_autofree Formation *formations = g_new(Formation, courses->len);
    g_autofree Marcher *marchers = g_new0(Marcher, id_count);
    for (; drill->count < courses->len; drill->count++) {
        Formation *formation = &formations[drill->count];
        *formation = add_course(courses->pdata[drill->count], first_box + drill->box_count,
                                &(Tables){legs, samples, lanes});
        drill->box_count += (formation->ranks + RANKS_PER_BOX - 1) / RANKS_PER_BOX;
        for (int id = formation->first_id; id < formation->end_id; id++)
            marchers[id] = (Marcher){
                .formation = (int)drill->count + 1, .leg = formation->leg, .done_stop = -1};
    }
    drill->lead = thr_kernel_new(device, PROGRAM, "lead_formations", NULL);
    drill->march = thr_kernel_new(device, PROGRAM, "march", NULL);
    drill->dress = thr_kernel_new(device, PROGRAM, "dress", NULL);
    drill->formations = thr_buffer_new(device, formations, drill->count * sizeof *formations);
    drill->legs = thr_buffer_from_array(device, legs);
    drill->samples = thr_buffer_from_array(device, samples);
    drill->lanes = thr_buffer_from_array(device, lanes);
    drill->marchers = thr_buffer_new(device, marchers, id_count * sizeof *marchers);
    return drill;
}

void thr_drill_free(ThrDrill *drill)
{
    if (!drill)
        return;
    ThrKernel *kernels[] = {drill->lead, drill->march, drill->dress};
    for (guint i = 0; i < G_N_ELEMENTS(kernels); i++)
        thr_kernel_free(kernels[i]);
    ThrBuffer *buffers[] = {drill->formations, drill->legs, drill->samples, drill->lanes,
                            drill->marchers};
    for (guint i = 0; i < G_N_ELEMENTS(buffers); i++)
        thr_buffer_free(buffers[i]);
    g_free(drill);
}

guint thr_drill_box_count(const ThrDrill *drill)
{
    return drill->box_count;
}

void thr_drill_march(ThrDrill *drill, const ThrCrowd *crowd, ThrBuffer *journeys,
                     ThrBuffer *forecasts)
{
    THR_RUN(drill->lead, drill->count, TABLES(drill), THR_UINT(drill->count),
            THR_VALUE(crowd->shape), THR_BUFFER(forecasts));
    THR_RUN(drill->march, crowd->shape.slots, THR_CROWD(crowd), TABLES(drill),
            THR_BUFFER(drill->lanes), THR_BUFFER(drill->marchers), THR_BUFFER(journeys),
            THR_BUFFER(crowd->counters));
}

void thr_drill_dress(ThrDrill *drill, const ThrCrowd *crowd)
{
    THR_RUN(drill->dress, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(drill->marchers));
}

void thr_drill_dismiss(ThrDrill *drill, guint id)
{
    thr_buffer_write(drill->marchers, id * sizeof(Marcher), sizeof(Marcher), &(Marcher){0});
}
