#include "app/editor/timeline/lanes.h"
#include "app/editor/viewport/overlays.h"
#include "app/shot/shot.h"
#include "tests/app/editor/fixture.h"

#define WALKERS \
    "'groups': [{'name': 'a', 'to': [15, 0], 'agents': [{'at': [-8, 0]}, {'at': [-8, 4]}]}], " \
    "'duration': 4"

/* A seed that no earlier run has kept tracks for. */
static Editor open_fresh(const char *keys)
{
    g_autofree char *seeded = g_strdup_printf("'seed': %u, %s", g_random_int(), keys);
    return editor_open(seeded);
}

static ThrTrackSample sample_of(ThrTracks *tracks, guint frame, guint agent)
{
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, thr_tracks_agent_count(tracks));
    CU_ASSERT_FATAL(thr_tracks_read_frame(tracks, frame, samples, NULL));
    return samples[agent];
}

static gboolean has_problem(const Editor *editor, const char *place)
{
    ThrReport *problems = thr_project_problems(editor->project);
    for (guint i = 0; i < thr_report_count(problems); i++) {
        if (g_str_has_prefix(thr_report_get(problems, i)->place, place))
            return TRUE;
    }
    return FALSE;
}

static void the_result_is_that_of_the_command_line(void)
{
    g_auto(Editor) editor = open_fresh(WALKERS);
    const ThrResult *result = editor_wait(&editor);
    CU_ASSERT_FATAL(result->phase == THR_SIM_RUN_DONE && result->simulated);
    CU_ASSERT(result->frames == 97 && result->performed == 2 && result->performances[1]);
    g_autoptr(ThrShot) shot = thr_shot_new(thr_project_scene(editor.project), NULL, NULL);
    CU_ASSERT_FATAL(thr_shot_prepare(shot, NULL, NULL));
    CHECK_AT_LEAST(sample_of(shot->tracks, 96, 1).x, -6);
    CHECK_NEAR(sample_of(thr_live_finished_tracks(editor.live), 96, 1).x,
               sample_of(shot->tracks, 96, 1).x, 0);
}

static void only_what_an_edit_affects_is_done_again(void)
{
    g_auto(Editor) editor = open_fresh(WALKERS);
    g_autoptr(ThrCharacter) character =
        thr_character_ref(editor_wait(&editor)->cast->characters[0]);
    thr_toolbox_save_camera(editor.toolbox);
    CU_ASSERT(thr_live_progress(editor.live)->phase == THR_SIM_RUN_DONE);

    thr_project_set(editor.project, "edits",
                    cJSON_Parse("[{\"group\": \"a\", \"index\": 0, \"hide\": true}]"));
    CU_ASSERT(thr_live_finished_tracks(editor.live) == NULL);
    CU_ASSERT(thr_live_result(editor.live)->performed == 2);
    const ThrResult *result = editor_wait(&editor);
    CU_ASSERT(!result->simulated && !result->performances[0] && result->performances[1]);
    CU_ASSERT(sample_of(result->finished, 0, 0).action != THR_ACTION_ABSENT);

    thr_project_set(editor.project, "groups[0].to", thr_point_to_json(-20, 0));
    result = editor_wait(&editor);
    CU_ASSERT(result->simulated && result->cast->characters[0] == character);
    CHECK_AT_MOST(sample_of(result->tracks, 96, 1).x, -9);
    /* These tracks are no longer in memory, so they come from those kept on disk. */
    thr_project_undo(editor.project);
    CU_ASSERT(!editor_wait(&editor)->simulated);
    thr_live_restart(editor.live);
    CU_ASSERT(editor_wait(&editor)->simulated);
}

static void frames_can_be_played_as_they_come_and_stopped(void)
{
    g_auto(Editor) editor =
        open_fresh("'duration': 80000, 'groups': [{'agents': [{'at': [0, 0]}]}]");
    while (thr_live_result(editor.live)->frames == 0 &&
           thr_live_progress(editor.live)->phase < THR_SIM_RUN_DONE)
        g_main_context_iteration(NULL, TRUE);
    CU_ASSERT(thr_live_progress(editor.live)->phase == THR_SIM_RUN_SIMULATING);
    thr_live_stop(editor.live);
    const ThrResult *result = editor_wait(&editor);
    CU_ASSERT(result->phase == THR_SIM_RUN_STOPPED && result->finished == NULL);
    thr_playhead_seek(thr_live_playhead(editor.live), 1900000);
    CU_ASSERT(thr_live_shown_frame(editor.live) == result->frames - 1);
}

static void problems_come_and_go_with_their_causes(void)
{
    g_auto(Editor) editor =
        open_fresh(WALKERS ", 'characters': [{'name': 'lost', 'model': 'lost.glb'}]");
    CU_ASSERT(editor_wait(&editor)->phase == THR_SIM_RUN_DONE);
    CU_ASSERT(has_problem(&editor, "characters[0]"));
    thr_project_set(editor.project, "groups[0].character", cJSON_CreateString("lost"));
    CU_ASSERT_FATAL(editor_wait(&editor)->phase == THR_SIM_RUN_FAILED);
    CHECK_CONTAINS(thr_live_progress(editor.live)->failure, "lost.glb");
    CU_ASSERT(thr_report_count(thr_project_problems(editor.project)) == 1);
    thr_project_set(editor.project, "characters[0].model", NULL);
    CU_ASSERT(editor_wait(&editor)->phase == THR_SIM_RUN_DONE);
    CU_ASSERT(!has_problem(&editor, "characters[0]"));
}

static void an_agent_is_moved_and_turned_where_it_stands(void)
{
    g_auto(Editor) editor = open_fresh(WALKERS);
    ThrTrackSample before = sample_of(editor_wait(&editor)->tracks, 72, 1);
    thr_playhead_seek(thr_live_playhead(editor.live), 72);
    thr_toolbox_set_tool(editor.toolbox, "move");
    editor_drag(&editor, before.x, before.y, before.x, before.y + 3);
    CHECK_SELECTED(&editor, "groups[0]#1");
    CHECK_HOLDS(&editor, "edits", "[{'group':'a','index':1,'move':[0,3]}]");
    editor_wait(&editor);

    thr_toolbox_set_tool(editor.toolbox, "rotate");
    editor_drag(&editor, before.x + 4, before.y + 3, before.x, before.y + 7);
    ThrTrackSample after = sample_of(editor_wait(&editor)->tracks, 72, 1);
    CU_ASSERT(!thr_live_result(editor.live)->simulated);
    CHECK_AT_MOST(hypotf(after.x - before.x, after.y - before.y - 3), 0.01);
    CHECK_NEAR(thr_wrap_angle(after.heading - before.heading), THR_TAU / 4, 0.01);

    thr_toolbox_set_tool(editor.toolbox, "select");
    editor.control = TRUE;
    editor_drag(&editor, -15, -10, 15, 12);
    CHECK_SELECTED(&editor, "groups[0]#0 groups[0]#1");
}

static void note_computed(gpointer computed)
{
    *(gboolean *)computed = TRUE;
}

static ThrDrawList *draw_overlay(const Editor *editor, const ThrOverlayKind *kind, GArray *figures)
{
    gboolean computed = FALSE;
    ThrOverlays *overlays = thr_overlays_new(note_computed, &computed);
    thr_overlays_switch(overlays, "grid", FALSE);
    thr_overlays_switch(overlays, kind->name, TRUE);
    ThrOverlayFrame frame = {editor->toolbox, figures, thr_draw_list_new()};
    thr_overlays_draw(overlays, &frame);
    while (kind->compute && !computed)
        g_main_context_iteration(NULL, TRUE);
    if (kind->compute)
        thr_overlays_draw(overlays, &frame);
    thr_overlays_free(overlays);
    return frame.draw_list;
}

static void every_overlay_shows_something(void)
{
    g_auto(Editor) editor = open_fresh(
        WALKERS ", 'simulation': {'clusters': 'orca'},"
                "'buildings': [{'outline': [[0, 6], [4, 6], [4, 9]], 'tags': ['dining']}],"
                "'areas': [{'outline': [[0, -3], [12, -3], [12, 3], [0, 3]], 'keep': 'right'}]");
    const ThrResult *result = editor_wait(&editor);
    thr_playhead_seek(thr_live_playhead(editor.live), 48);
    for (const ThrOverlayKind *kind = thr_overlays; kind->name; kind++) {
        ThrTrackSample at = sample_of(result->tracks, 48, 0);
        g_autoptr(GArray) figures = g_array_new(FALSE, FALSE, sizeof(ThrFigure));
        g_array_append_vals(figures, &(ThrFigure){.position = {{at.x, 0, -at.y}}}, 1);
        g_autoptr(ThrDrawList) draw_list = draw_overlay(&editor, kind, figures);
        guint shown = draw_list->strokes->len + draw_list->decals->len +
                      g_array_index(figures, ThrFigure, 0).tint[3];
        if (kind->draw || kind->compute)
            CHECK_CONTAINS(shown > 0 ? kind->name : "nothing", kind->name);
    }
}

static void the_playhead_keeps_pace_loops_and_waits(void)
{
    g_autoptr(ThrPlayhead) playhead = thr_playhead_new();
    const ThrPlayState *state = thr_playhead_state(playhead);
    thr_playhead_set_shot(playhead, 241, 24);
    thr_playhead_set_range(playhead, 100, 50);
    thr_playhead_set_playing(playhead, TRUE);
    for (int i = 0; i < 60; i++)
        thr_playhead_advance(playhead, 1.001 / 60, 241);
    CU_ASSERT(state->frame == 74);
    thr_playhead_advance(playhead, 5, 90);
    CU_ASSERT(state->frame == 89 && state->playing);
    thr_playhead_advance(playhead, 0.5, 241);
    CU_ASSERT(state->frame == 50);
    thr_playhead_set_loops(playhead, FALSE);
    thr_playhead_advance(playhead, 9, 241);
    CU_ASSERT(state->frame == 100 && !state->playing);
    thr_playhead_set_shot(playhead, 481, 48);
    CU_ASSERT(state->frame == 200 && state->first == 100 && state->last == 200);
}

static void drag_lanes(ThrLanes *lanes, double frame, float y, double to_frame)
{
    thr_lanes_press(lanes, thr_lanes_x(lanes, frame), y);
    thr_lanes_drag(lanes, thr_lanes_x(lanes, (frame + to_frame) / 2));
    thr_lanes_drag(lanes, thr_lanes_x(lanes, to_frame));
    thr_lanes_release(lanes);
}

static void the_timeline_scrubs_and_drags_its_range_and_events(void)
{
    g_auto(Editor) editor =
        editor_open("'areas': [{'name': 'a', 'outline': [[0, 0], [1, 0], [1, 1]]}],"
                    "'events': [{'area': 'a', 'start': 2, 'end': 4}]");
    ThrLanes lanes = {
        .project = editor.project, .playhead = thr_live_playhead(editor.live), .width = 700};
    const ThrPlayState *state = thr_playhead_state(lanes.playhead);
    drag_lanes(&lanes, 200, 5, 30);
    drag_lanes(&lanes, 240, THR_LANE_PROGRESS + 2, 180);
    CU_ASSERT(state->frame == 30 && state->last == 180);

    drag_lanes(&lanes, 72, THR_LANE_EVENTS + 5, 96);
    CHECK_HOLDS(&editor, "events[0]", "{'area':'a','start':3,'end':5}");
    drag_lanes(&lanes, 120, THR_LANE_EVENTS + 5, 156);
    drag_lanes(&lanes, 72, THR_LANE_EVENTS + 5, -50);
    CHECK_HOLDS(&editor, "events[0]", "{'area':'a','start':0,'end':6.5}");
    CHECK_SELECTED(&editor, "events[0]");
    thr_project_undo(editor.project);
    CHECK_HOLDS(&editor, "events[0].start", "3");
}

const TestCase test_cases[] = {
    TEST_CASE(the_result_is_that_of_the_command_line),
    TEST_CASE(only_what_an_edit_affects_is_done_again),
    TEST_CASE(frames_can_be_played_as_they_come_and_stopped),
    TEST_CASE(problems_come_and_go_with_their_causes),
    TEST_CASE(an_agent_is_moved_and_turned_where_it_stands),
    TEST_CASE(every_overlay_shows_something),
    TEST_CASE(the_playhead_keeps_pace_loops_and_waits),
    TEST_CASE(the_timeline_scrubs_and_drags_its_range_and_events),
    {NULL},
};
