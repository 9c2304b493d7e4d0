/* Times an edit of a scene of 500 agents: from moving a building until frames of the new run can
 * be played, and until all of it is animated. */
#include "app/editor/live/live.h"
#include "app/editor/model/items.h"
#include "tests/bench/measure.h"

#define EDITS 7

#define SCENE \
    "{'duration': 20, 'ground': {'outline': [[-30, -20], [30, -20], [30, 20], [-30, 20]]}," \
    " 'buildings': [{'outline': [[-4, -4], [4, -4], [4, 4], [-4, 4]]}]," \
    " 'areas': [{'name': 'west', 'outline': [[-29, -18], [-12, -18], [-12, 18], [-29, 18]]}," \
    "           {'name': 'east', 'outline': [[12, -18], [29, -18], [29, 18], [12, 18]]}]," \
    " 'groups': [{'count': 250, 'from': 'west', 'to': 'east', 'on_arrival': 'stay'}," \
    "            {'count': 250, 'from': 'east', 'to': 'west', 'on_arrival': 'stay'}]}"

/* Gives the seconds until the first frames are shown, and until the run is over. */
static void time_run(ThrLive *live, GTimer *timer, double *first, double *whole)
{
    const ThrScene *scene = thr_live_progress(live)->scene;
    *first = NAN;
    while (thr_live_progress(live)->phase < THR_SIM_RUN_DONE) {
        g_main_context_iteration(NULL, TRUE);
        if (isnan(*first) && thr_live_result(live)->scene == scene &&
            thr_live_result(live)->frames > 0)
            *first = g_timer_elapsed(timer, NULL);
    }
    *whole = g_timer_elapsed(timer, NULL);
}

int main(void)
{
    g_autofree char *text = g_strdelimit(g_strdup(SCENE), "'", '"');
    g_autoptr(ThrProject) project = thr_project_new(cJSON_Parse(text), NULL);
    /* No tracks kept from an earlier run may fit. */
    thr_project_set(project, "seed", cJSON_CreateNumber(g_random_int()));
    g_autoptr(ThrLive) live = thr_live_new(project);
    g_autoptr(GTimer) timer = g_timer_new();
    double first[EDITS], whole[EDITS];
    time_run(live, timer, first, whole);
    for (int i = 0; i < EDITS; i++) {
        g_timer_start(timer);
        thr_items_shift(project, "buildings[0]", 0, 1);
        time_run(live, timer, &first[i], &whole[i]);
    }
    const char *failure = thr_live_progress(live)->failure;
    thr_live_shutdown();
    if (failure) {
        fprintf(stderr, "%s\n", failure);
        return 1;
    }
    printf("After an edit of 500 agents over 20 s, median of %d: frames play in %.2f s (the aim is "
           "0.5 s), and all are animated in %.2f s\n",
           EDITS, median(first, EDITS), median(whole, EDITS));
    return 0;
}
