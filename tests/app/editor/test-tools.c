#include "app/editor/tools/strokes.h"
#include "tests/app/editor/fixture.h"

#define HOUSE "'buildings': [{'name': 'house', 'outline': [[0, 0], [4, 0], [4, 2], [0, 2]]}]"
#define LANE "'paths': [{'name': 'lane', 'points': [[-10, -5], [0, -5], [10, -5]]}]"
#define YARD "'areas': [{'name': 'yard', 'outline': [[-8, -8], [8, -8], [8, 8], [-8, 8]]}]"

static void use(const Editor *editor, const char *tool)
{
    thr_toolbox_set_tool(editor->toolbox, tool);
    CU_ASSERT_STRING_EQUAL(editor->toolbox->tool->name, tool);
}

static void zooming_and_panning_hold_the_ground_under_the_pointer(void)
{
    for (int plan = 0; plan < 2; plan++) {
        ThrViewpoint viewpoint = thr_viewpoint_new();
        viewpoint.plan = plan;
        thr_viewpoint_orbit(&viewpoint, (vec2s){{70, 30}});
        const vec2s pixel = {{600, 420}}, other = {{560, 440}};
        vec2s ground = thr_viewpoint_hit_ground(&viewpoint, pixel);
        float scale = thr_viewpoint_scale(&viewpoint, thr_at_height(ground, 0));
        thr_viewpoint_zoom(&viewpoint, pixel, 0.5f);
        CHECK_NEAR(thr_viewpoint_scale(&viewpoint, thr_at_height(ground, 0)), scale / 2, 1e-4);
        CHECK_AT_MOST(
            glms_vec2_distance(thr_viewpoint_to_pixel(&viewpoint, thr_at_height(ground, 0)), pixel),
            0.1);
        thr_viewpoint_pan(&viewpoint, pixel, other);
        CHECK_AT_MOST(glms_vec2_distance(thr_viewpoint_hit_ground(&viewpoint, other), ground),
                      0.01);
    }
}

static void a_saved_camera_gives_back_the_view(void)
{
    g_auto(Editor) editor = editor_open(HOUSE);
    ThrViewpoint *viewpoint = &editor.toolbox->viewpoint;
    viewpoint->plan = FALSE;
    thr_project_select(editor.project, "buildings[0]", THR_SELECT_ONLY);
    thr_toolbox_frame(editor.toolbox, TRUE);
    vec2s roof = thr_viewpoint_to_pixel(viewpoint, (vec3s){{4, 2, 6}});
    CHECK_BETWEEN(roof.y, 0, 150);
    thr_toolbox_save_camera(editor.toolbox);
    thr_viewpoint_orbit(viewpoint, (vec2s){{200, 50}});
    thr_viewpoint_look_through(viewpoint, &thr_project_scene(editor.project)->cameras.items[0]);
    CHECK_AT_MOST(glms_vec2_distance(thr_viewpoint_to_pixel(viewpoint, (vec3s){{4, 2, 6}}), roof),
                  0.5);
}

static void a_straight_drag_is_a_snapped_rectangle_and_one_step(void)
{
    g_auto(Editor) editor = editor_open("");
    use(&editor, "building");
    editor_drag(&editor, 1.1f, 0.9f, 6.4f, 4.1f);
    CHECK_HOLDS(&editor, "buildings[0].outline", "[[1,1],[6.5,1],[6.5,4],[1,4]]");
    CHECK_SELECTED(&editor, "buildings[0]");
    thr_project_undo(editor.project);
    CHECK_HOLDS(&editor, "buildings", NULL);

    use(&editor, "ground");
    editor.control = TRUE;
    editor_drag(&editor, -3.1f, -3.1f, 3.2f, 3.2f);
    CHECK_HOLDS(&editor, "ground.outline[2]", "[3.2,3.2]");
}

static void clicks_snap_to_corners_and_angles_and_can_be_taken_back(void)
{
    g_auto(Editor) editor =
        editor_open("'buildings': [{'outline': [[0.13, 0.21], [4, 0], [4, 2]]}]");
    use(&editor, "wall");
    editor_click(&editor, 0, 0);
    editor_click(&editor, -9, 9);
    CU_ASSERT(thr_toolbox_erase(editor.toolbox));
    editor.shift = TRUE;
    editor_click(&editor, -4.9f, 0.6f);
    CU_ASSERT(thr_toolbox_finish(editor.toolbox));
    CHECK_HOLDS(&editor, "walls[0].points", "[[0.13,0.21],[-4.87,0.21]]");

    editor_click(&editor, 5, 5);
    CU_ASSERT(thr_toolbox_escape(editor.toolbox));
    CU_ASSERT(!thr_toolbox_finish(editor.toolbox));
    CHECK_HOLDS(&editor, "walls[1]", NULL);
}

static void the_first_point_closes_a_line_and_the_last_ends_it(void)
{
    g_auto(Editor) editor = editor_open("");
    use(&editor, "wall");
    const vec2s clicks[] = {{{0, 0}},  {{5, 0}},  {{5, 5}}, {{0.1f, 0}},
                            {{-3, 0}}, {{-3, 4}}, {{-3, 4}}};
    for (guint i = 0; i < G_N_ELEMENTS(clicks); i++)
        editor_click(&editor, clicks[i].x, clicks[i].y);
    CHECK_HOLDS(&editor, "walls[0].points", "[[0,0],[5,0],[5,5]]");
    CHECK_HOLDS(&editor, "walls[0].closed", "true");
    CHECK_HOLDS(&editor, "walls[1].points", "[[-3,0],[-3,4]]");
    CHECK_HOLDS(&editor, "walls[1].closed", NULL);
}

static void an_outline_that_encloses_nothing_is_not_made(void)
{
    g_auto(Editor) editor = editor_open("");
    use(&editor, "area");
    editor_drag(&editor, 0, 0, 5, 0);
    editor_click(&editor, 0, 3);
    editor_click(&editor, 4, 3);
    thr_toolbox_finish(editor.toolbox);
    CHECK_HOLDS(&editor, "areas", NULL);
    CU_ASSERT(thr_project_undo_label(editor.project) == NULL);
}

static void a_freehand_path_keeps_its_shape_and_offers_a_crowd(void)
{
    g_auto(Editor) editor = editor_open("");
    vec2s wave[60];
    for (int i = 0; i < 60; i++)
        wave[i] = (vec2s){{0.4f * i - 12, 4 * sinf(0.15f * i)}};
    use(&editor, "path");
    editor_stroke(&editor, wave, G_N_ELEMENTS(wave));
    CHECK_BETWEEN(thr_project_scene(editor.project)->paths.items[0].points.count, 6, 20);
    const ThrProxy *curve = thr_proxies_find(thr_toolbox_proxies(editor.toolbox), "paths[0]");
    for (int i = 0; i < 60; i++)
        CHECK_AT_MOST(thr_stroke_nearest(thr_points_of(curve->line), FALSE, wave[i]).distance, 0.3);
    thr_toolbox_accept_offer(editor.toolbox);
    CHECK_HOLDS(&editor, "groups[0].path", "'Path 1'");
    CU_ASSERT(editor.toolbox->offer == NULL && !editor.toolbox->viewpoint.plan);
}

static void a_crowd_in_an_area_is_then_given_goals(void)
{
    g_auto(Editor) editor = editor_open(HOUSE);
    use(&editor, "area");
    editor_drag(&editor, -9, -9, -5, -5);
    thr_toolbox_accept_offer(editor.toolbox);
    editor_click(&editor, 7, 7);
    CHECK_HOLDS(&editor, "groups[0].to", "[7,7]");
    editor.shift = TRUE;
    editor_click(&editor, 2, 1);
    CHECK_HOLDS(&editor, "groups[0].to", "[[7,7],'house']");
    CU_ASSERT(thr_project_is_valid(editor.project));
}

static void clicks_and_boxes_select_what_is_neither_hidden_nor_locked(void)
{
    g_auto(Editor) editor = editor_open(
        HOUSE ", " LANE ", " YARD ", 'walls': [{'name': 'w', 'points': [[-6, 5], [-2, 5]]}],"
              "'editor': {'locked': ['walls/w']}");
    editor_click(&editor, 2, 1);
    CHECK_SELECTED(&editor, "buildings[0]");
    editor_click(&editor, -4, 5);
    CHECK_SELECTED(&editor, "areas[0]");
    editor.shift = TRUE;
    editor_click(&editor, 3, -5.5f);
    CHECK_SELECTED(&editor, "areas[0] paths[0]");
    editor_click(&editor, -4, 5);
    CHECK_SELECTED(&editor, "paths[0]");
    editor.shift = FALSE;
    editor_drag(&editor, -7, 7, 5, -1);
    CHECK_SELECTED(&editor, "buildings[0]");
    thr_project_set(editor.project, "editor.hidden", cJSON_Parse("[\"areas/yard\"]"));
    editor_click(&editor, -4, 3);
    CHECK_SELECTED(&editor, "");
}

static void a_building_is_picked_by_its_roof_in_perspective(void)
{
    g_auto(Editor) editor = editor_open(HOUSE);
    ThrViewpoint *viewpoint = &editor.toolbox->viewpoint;
    viewpoint->plan = FALSE;
    thr_viewpoint_update(viewpoint);
    vec2s behind =
        thr_viewpoint_hit_ground(viewpoint, thr_viewpoint_to_pixel(viewpoint, (vec3s){{2, 1, 6}}));
    CHECK_AT_LEAST(behind.y, 5);
    editor_click(&editor, behind.x, behind.y);
    CHECK_SELECTED(&editor, "buildings[0]");
}

static void a_drag_moves_or_turns_in_one_step_and_escape_cancels_it(void)
{
    g_auto(Editor) editor = editor_open(HOUSE);
    use(&editor, "move");
    editor_drag(&editor, 2, 1, 5.1f, 2);
    CHECK_HOLDS(&editor, "buildings[0].outline", "[[3,1],[7,1],[7,3],[3,3]]");
    use(&editor, "rotate");
    editor_drag(&editor, 10, 2, 5.2f, 7);
    CHECK_HOLDS(&editor, "buildings[0].outline", "[[6,0],[6,4],[4,4],[4,0]]");

    thr_toolbox_press(editor.toolbox, editor_pointer(&editor, 10, 2));
    thr_toolbox_motion(editor.toolbox, editor_pointer(&editor, 5, -7));
    CHECK_HOLDS(&editor, "buildings[0].outline[0]", "[3,1]");
    thr_toolbox_escape(editor.toolbox);
    thr_toolbox_release(editor.toolbox, editor_pointer(&editor, 5, -7));
    CHECK_HOLDS(&editor, "buildings[0].outline[0]", "[6,0]");
    thr_project_undo(editor.project);
    thr_project_undo(editor.project);
    CU_ASSERT(!thr_project_is_modified(editor.project));
}

static void survey_coordinates_keep_their_millimetres(void)
{
    g_auto(Editor) editor =
        editor_open("'walls': [{'points': [[500001.234, 5600000], [500005, 5600000]]}]");
    use(&editor, "move");
    editor_drag(&editor, 3, 0, 4, 2);
    CHECK_HOLDS(&editor, "walls[0].points[0]", "[500002.234,5600002]");
    use(&editor, "building");
    editor_drag(&editor, -5, -5, -1, -1);
    CHECK_HOLDS(&editor, "buildings[0].outline[0]", "[499995,5599995]");
}

static void points_are_dragged_inserted_and_deleted(void)
{
    g_auto(Editor) editor = editor_open(HOUSE ", " LANE);
    use(&editor, "points");
    editor_click(&editor, 2, 1);
    editor_drag(&editor, 4, 2, 6, 3);
    editor_drag(&editor, 0, 1, -2, 1);
    CHECK_HOLDS(&editor, "buildings[0].outline", "[[0,0],[4,0],[6,3],[0,2],[-2,1]]");
    for (int i = 0; i < 4; i++)
        CU_ASSERT(thr_toolbox_erase(editor.toolbox));
    CHECK_HOLDS(&editor, "buildings[0].outline", "[[0,0],[4,0],[6,3]]");

    editor_click(&editor, 5, -5);
    CHECK_SELECTED(&editor, "paths[0]");
    editor_drag(&editor, 5, -5, 5, -8);
    CHECK_HOLDS(&editor, "paths[0].points", "[[-10,-5],[0,-5],[5,-8],[10,-5]]");
    thr_project_undo(editor.project);
    editor_click(&editor, -4, -5);
    CHECK_HOLDS(&editor, "paths[0].points", "[[-10,-5],[-4,-5],[0,-5],[10,-5]]");
}

static void tags_toggle_and_marks_measure_along_the_path(void)
{
    g_auto(Editor) editor = editor_open(HOUSE ", " LANE);
    use(&editor, "tag");
    editor_click(&editor, 2, 1);
    thr_toolbox_choose(editor.toolbox, "books");
    editor_click(&editor, 2, 1);
    CHECK_HOLDS(&editor, "buildings[0].tags", "['dining','books']");
    editor_click(&editor, 2, 1);
    CHECK_HOLDS(&editor, "buildings[0].tags", "['dining']");
    use(&editor, "mark");
    editor_drag(&editor, 2, -5.4f, -3, -7);
    CHECK_HOLDS(&editor, "paths[0].marks", "[{'from':7,'to':12,'action':'crawl'}]");
}

static void painted_agents_keep_apart_and_out_of_buildings(void)
{
    g_auto(Editor) editor = editor_open(HOUSE);
    use(&editor, "agents");
    editor_click(&editor, -6, 1);
    editor_drag(&editor, -8, 1, 9, 1);
    const ThrScene *scene = thr_project_scene(editor.project);
    CU_ASSERT_FATAL(scene->groups.count == 1);
    const ThrGroup *group = scene->groups.items;
    CHECK_BETWEEN(group->agents.count, 15, 50);
    for (guint i = 0; i < group->agents.count; i++) {
        CU_ASSERT(!thr_stroke_encloses(scene->buildings.items[0].outline,
                                       glms_vec2(group->agents.items[i].at)));
        for (guint k = 0; k < i; k++)
            CHECK_AT_LEAST(glms_vec2_distance(glms_vec2(group->agents.items[i].at),
                                              glms_vec2(group->agents.items[k].at)),
                           0.89);
    }
}

static gboolean in_any_area(const ThrScene *scene, vec2s point)
{
    for (guint i = 0; i < scene->areas.count; i++) {
        if (thr_stroke_encloses(scene->areas.items[i].outline, point))
            return TRUE;
    }
    return FALSE;
}

static void a_painted_letter_keeps_its_hole(void)
{
    g_auto(Editor) editor = editor_open("");
    vec2s letter[40];
    for (int i = 0; i < 40; i++)
        letter[i] = glms_vec2_rotate((vec2s){{5, 0}}, 0.18f * i);
    use(&editor, "paint");
    editor_stroke(&editor, letter, G_N_ELEMENTS(letter));
    const ThrScene *scene = thr_project_scene(editor.project);
    CU_ASSERT(!in_any_area(scene, GLMS_VEC2_ZERO));
    for (int i = 1; i < 39; i++)
        CU_ASSERT(in_any_area(scene, letter[i]));
    CHECK_HOLDS(&editor, "areas[0].tags", "['dining']");
    thr_project_undo(editor.project);
    CHECK_HOLDS(&editor, "areas", NULL);
}

static void surfaces_are_drawn_by_kind_and_the_topmost_is_picked(void)
{
    g_auto(Editor) editor =
        editor_open("'areas': [{'name': 'all', 'outline': [[-9, -9], [9, -9], [9, 9], [-9, 9]]}]");
    use(&editor, "surface");
    thr_toolbox_choose(editor.toolbox, "water");
    editor_stroke(&editor, (vec2s[]){{{-2, -5}}, {{2, 5}}}, 2);
    thr_toolbox_choose(editor.toolbox, "bridge");
    editor_stroke(&editor, (vec2s[]){{{-4, 0}}, {{4, 0}}}, 2);
    CHECK_HOLDS(&editor, "surfaces[0].outline", "[[-2,-5],[2,-5],[2,5],[-2,5]]");
    CHECK_HOLDS(&editor, "surfaces[1].points", "[[-4,0],[4,0]]");
    CHECK_HOLDS(&editor, "surfaces[1].kind", "'bridge'");
    use(&editor, "select");
    editor_click(&editor, 0, 4);
    CU_ASSERT(thr_project_is_selected(editor.project, "surfaces[0]"));
    editor_click(&editor, 0, 1);
    CU_ASSERT(thr_project_is_selected(editor.project, "surfaces[1]"));
}

static void an_event_starts_at_the_playhead(void)
{
    g_auto(Editor) editor = editor_open("");
    thr_playhead_seek(thr_live_playhead(editor.live), 36);
    use(&editor, "event");
    thr_toolbox_choose(editor.toolbox, "flee");
    editor_drag(&editor, 0, 0, 3, 3);
    CHECK_HOLDS(&editor, "events[0]",
                "{'area':'Area 1','kind':'flee','start':1.5,'end':21.5,'name':'Event 1'}");
    use(&editor, "guide");
    editor_drag(&editor, -8, 0, -8, 6);
    CHECK_HOLDS(&editor, "guides[0].points", "[[-8,0],[-8,6]]");
    CU_ASSERT(thr_project_is_valid(editor.project));
}

static void no_two_tools_share_a_key(void)
{
    for (const ThrTool *const *tool = thr_tools; *tool; tool++) {
        g_autofree char *name =
            g_strdup_printf("app/editor/viewport/icons/tool-%s-symbolic.svg", (*tool)->name);
        g_autofree char *icon = test_source(name);
        CU_ASSERT(g_file_test(icon, G_FILE_TEST_EXISTS));
        for (const ThrTool *const *other = thr_tools; other < tool; other++)
            CU_ASSERT_STRING_NOT_EQUAL((*tool)->key, (*other)->key);
    }
}

const TestCase test_cases[] = {
    TEST_CASE(zooming_and_panning_hold_the_ground_under_the_pointer),
    TEST_CASE(a_saved_camera_gives_back_the_view),
    TEST_CASE(a_straight_drag_is_a_snapped_rectangle_and_one_step),
    TEST_CASE(clicks_snap_to_corners_and_angles_and_can_be_taken_back),
    TEST_CASE(the_first_point_closes_a_line_and_the_last_ends_it),
    TEST_CASE(an_outline_that_encloses_nothing_is_not_made),
    TEST_CASE(a_freehand_path_keeps_its_shape_and_offers_a_crowd),
    TEST_CASE(a_crowd_in_an_area_is_then_given_goals),
    TEST_CASE(clicks_and_boxes_select_what_is_neither_hidden_nor_locked),
    TEST_CASE(a_building_is_picked_by_its_roof_in_perspective),
    TEST_CASE(a_drag_moves_or_turns_in_one_step_and_escape_cancels_it),
    TEST_CASE(survey_coordinates_keep_their_millimetres),
    TEST_CASE(points_are_dragged_inserted_and_deleted),
    TEST_CASE(tags_toggle_and_marks_measure_along_the_path),
    TEST_CASE(painted_agents_keep_apart_and_out_of_buildings),
    TEST_CASE(a_painted_letter_keeps_its_hole),
    TEST_CASE(surfaces_are_drawn_by_kind_and_the_topmost_is_picked),
    TEST_CASE(an_event_starts_at_the_playhead),
    TEST_CASE(no_two_tools_share_a_key),
    {NULL},
};
