#include "sim/crowd/journal.h"
#include "tests/sim/world/film.h"
#include "tests/support/harness.h"

static void check_activity(ThrJournal *journal, double seconds, const char *place,
                           ThrWaiting waiting)
{
    ThrActivity activity;
    CU_ASSERT_FATAL(thr_journal_activity(journal, 0, (guint)(seconds * 24), &activity));
    CU_ASSERT_STRING_EQUAL(activity.place, place);
    CU_ASSERT_EQUAL(activity.waiting, waiting);
}

static void it_tells_each_step_and_why_one_waits(void)
{
    g_autoptr(ThrScene) scene =
        film_scene("{'duration': 20, 'cues': [{'name': 'go', 'at': 2, 'every': 15}],"
                   " 'gates': [{'points': [[3, -9], [3, 9]], 'open': [[8, 20]]}],"
                   " 'queues': [{'name': 'q', 'points': [[6, 0], [5, 0]], 'service': 4}],"
                   " 'groups': [{'speed': 1.3, 'agents': [{'at': [0, 0]}],"
                   "   'script': [{'wait': 1}, {'wait': 'go'}, {'go': [4, 0]}, {'queue': 'q'}]}]}");
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, device, NULL, &error);
    g_autoptr(ThrJournal) journal = thr_journal_new();
    for (guint frame = 0; frame < scene->frame_count && !error; frame++) {
        if (thr_journal_record(journal, simulation, frame, &error))
            thr_simulation_advance(simulation, &error);
    }
    REQUIRE_NO_ERROR(error);
    check_activity(journal, 0.5, "groups[0].script[0]", THR_WAITING_FOR_TIME);
    check_activity(journal, 1.6, "groups[0].script[1]", THR_WAITING_FOR_CUE);
    check_activity(journal, 2.3, "groups[0].script[2]", THR_WAITING_NOT);
    check_activity(journal, 7, "groups[0].script[2]", THR_WAITING_AT_GATE);
    check_activity(journal, 13.5, "groups[0].script[3]", THR_WAITING_FOR_SERVICE);
    check_activity(journal, 20, "", THR_WAITING_FOR_GOOD);
    g_autoptr(GArray) times = thr_journal_cue_times(journal, 0);
    CU_ASSERT_EQUAL_FATAL(times->len, 2);
    CHECK_NEAR(g_array_index(times, float, 1), 17, 1e-4);
}

const TestCase test_cases[] = {
    TEST_CASE(it_tells_each_step_and_why_one_waits),
    {NULL},
};
