/* The tools on a set with one floor over another. */
#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"
#include "app/editor/tools/section.h"
#include "app/editor/viewport/overlays.h"
#include "tests/app/editor/fixture.h"

#define GROUND "v -10 0 8\nv 10 0 8\nv 10 0 -8\nv -10 0 -8\nf 1 2 3 4\n"
/* From x = 0 to 6 and y = -3 to 3, at a height of 3. No stair leads to it. */
#define DECK "v 0 3 3\nv 6 3 3\nv 6 3 -3\nv 0 3 -3\nf 5 6 7 8\n"
#define ROOF "v -10 4 8\nv 10 4 8\nv 10 6 -8\nv -10 6 -8\nf 5 6 7 8\n"
#define SQUARE "'outline': [[1, -2], [5, -2], [5, 2], [1, 2]]"
#define STACKED "'areas': [{'name': 'low', " SQUARE "}, {'name': 'high', " SQUARE ", 'z': 3}]"

/* The scene's cache keeps the terrain, as the viewport's scenery would. */
static Editor open_set(const char *mesh, const char *keys)
{
    g_free(test_write("set.obj", mesh));
    g_autofree char *all =
        g_strconcat("'ground': {'mesh': 'set.obj'}", *keys ? "," : "", keys, NULL);
    Editor editor = editor_open(all);
    ThrTerrain *terrain = NULL;
    CU_ASSERT_FATAL(thr_terrain_open(thr_project_scene(editor.project), &terrain, NULL, NULL));
    g_object_set_data_full(G_OBJECT(editor.project), "terrain", terrain,
                           (GDestroyNotify)thr_terrain_unref);
    thr_toolbox_set_terrain(editor.toolbox, terrain);
    return editor;
}

static void click_on(const Editor *editor, float x, float y, float floor)
{
    ThrPointer pointer = {
        thr_viewpoint_to_pixel_on(&editor->toolbox->viewpoint, (vec3s){{x, y, 0}}, floor)};
    thr_toolbox_press(editor->toolbox, pointer);
    thr_toolbox_release(editor->toolbox, pointer);
}

static void what_is_drawn_stays_on_the_floor_where_it_began(void)
{
    g_auto(Editor) editor = open_set(GROUND DECK, "");
    thr_toolbox_set_tool(editor.toolbox, "area");
    editor_drag(&editor, 1, -2, 7, 2);
    CHECK_HOLDS(&editor, "areas[0].outline", "[[1,-2],[7,-2],[7,2],[1,2]]");
    CHECK_HOLDS(&editor, "areas[0].z", "3");
    editor_drag(&editor, -3, -1, 3, 1);
    CHECK_HOLDS(&editor, "areas[1].outline", "[[-3,-1],[3,-1],[3,1],[-3,1]]");
    CHECK_HOLDS(&editor, "areas[1].z", NULL);

    thr_toolbox_set_tool(editor.toolbox, "path");
    editor_drag(&editor, -5, 0, 4, 0);
    CHECK_HOLDS(&editor, "paths[0].points", "[[-5,0],[4,0]]");
    editor_click(&editor, -5, 5);
    editor_click(&editor, 2, 1);
    thr_toolbox_finish(editor.toolbox);
    CHECK_HOLDS(&editor, "paths[1].points", "[[-5,5,0],[2,1,3]]");

    thr_toolbox_set_tool(editor.toolbox, "points");
    editor_drag(&editor, 2, 1, 4, -1);
    CHECK_HOLDS(&editor, "paths[1].points[1]", "[4,-1,3]");
    thr_toolbox_set_tool(editor.toolbox, "move");
    editor_drag(&editor, -5, 5, -4, 5);
    CHECK_HOLDS(&editor, "paths[1].points", "[[-4,5,0],[5,-1,3]]");
}

static void a_click_lands_on_the_floor_that_is_seen(void)
{
    for (int plan = 0; plan < 2; plan++) {
        g_auto(Editor) editor = open_set(GROUND DECK, STACKED);
        ThrViewpoint *viewpoint = &editor.toolbox->viewpoint;
        viewpoint->plan = plan;
        viewpoint->pitch = glm_rad(70);
        thr_viewpoint_update(viewpoint);
        click_on(&editor, 3, 0, 3);
        CHECK_SELECTED(&editor, "areas[1]");
        thr_toolbox_set_tool(editor.toolbox, "agents");
        click_on(&editor, 2, 1, 3);
        CHECK_HOLDS(&editor, "groups[0].agents[0].at", "[2,1,3]");
        thr_toolbox_set_tool(editor.toolbox, "goal");
        click_on(&editor, 5.5f, 2.5f, 3);
        CHECK_HOLDS(&editor, "groups[0].to", "[5.5,2.5,3]");

        viewpoint->cut = thr_section_step(viewpoint->terrain, viewpoint->cut, FALSE);
        CHECK_NEAR(viewpoint->cut, 2, 0.01);
        click_on(&editor, 3, 0, NAN);
        CHECK_HOLDS(&editor, "groups[0].to", "'low'");
        thr_toolbox_set_tool(editor.toolbox, "agents");
        click_on(&editor, 2, 1, NAN);
        CHECK_HOLDS(&editor, "groups[0].agents[1].at", "[2,1]");
    }
}

static void a_roof_is_cut_away_and_so_is_a_floor_over_a_problem(void)
{
    g_auto(Editor) hall = open_set(GROUND ROOF, "");
    CHECK_BETWEEN(hall.toolbox->viewpoint.cut, 3.8, 4.4);
    g_auto(Editor) editor = open_set(GROUND DECK, "");
    ThrViewpoint *viewpoint = &editor.toolbox->viewpoint;
    thr_toolbox_visit(editor.toolbox, (vec3s){{-5, 0, 0}});
    CU_ASSERT(isinf(viewpoint->cut));
    thr_toolbox_visit(editor.toolbox, (vec3s){{3, 1, 0}});
    CHECK_BETWEEN(viewpoint->cut, 1.5, 2.9);
    CHECK_NEAR(viewpoint->target.x, 3, 1e-3);
}

/* The colour in which the overlay paints the deck. */
static guint32 deck_colour(const Editor *editor)
{
    g_autoptr(ThrDrawList) list = thr_draw_list_new();
    thr_compute_walkable_overlay(&(ThrOverlayInput){thr_project_scene(editor->project)}, list);
    for (guint i = 0; i < list->fills->len; i++) {
        if (g_array_index(list->fills, ThrFill, i).corners[0].z > 2)
            return g_array_index(list->fills, ThrFill, i).colour;
    }
    return 0;
}

static gboolean is_red(guint32 colour)
{
    return colour >> 24 > (colour >> 16 & 0xff);
}

static void an_escalator_is_drawn_reversed_and_joins_its_floors(void)
{
    g_auto(Editor) editor = open_set(GROUND DECK, "");
    CU_ASSERT(is_red(deck_colour(&editor)));
    thr_toolbox_set_tool(editor.toolbox, "escalator");
    editor_drag(&editor, -1, 0, 0.5f, 0);
    CHECK_HOLDS(&editor, "escalators", NULL);
    thr_toolbox_escape(editor.toolbox);
    editor_click(&editor, -5, 0);
    editor_click(&editor, 0.5f, 0);
    CHECK_HOLDS(&editor, "escalators[0].from", "[-5,0,0]");
    CHECK_HOLDS(&editor, "escalators[0].to", "[0.5,0,3]");
    CU_ASSERT(deck_colour(&editor) && !is_red(deck_colour(&editor)));

    thr_toolbox_set_tool(editor.toolbox, "move");
    thr_project_select(editor.project, NULL, THR_SELECT_ONLY);
    editor_drag(&editor, -3, 0, -3, 1);
    thr_items_reverse(editor.project, thr_project_selection(editor.project));
    CHECK_HOLDS(&editor, "escalators[0].from", "[0.5,1,3]");
    CU_ASSERT(is_red(deck_colour(&editor)));
    thr_toolbox_set_tool(editor.toolbox, "points");
    editor_drag(&editor, -5, 1, -6, 1);
    CHECK_HOLDS(&editor, "escalators[0].to", "[-6,1,0]");

    g_free(
        thr_items_add(editor.project, "escalators", thr_offers_item(editor.project, "escalators")));
    CU_ASSERT(thr_project_is_valid(editor.project));
}

static void the_set_is_moved_and_turned(void)
{
    g_auto(Editor) editor = open_set(GROUND DECK, "");
    editor_click(&editor, -10, 0);
    CHECK_SELECTED(&editor, "ground");
    thr_toolbox_set_tool(editor.toolbox, "rotate");
    editor_drag(&editor, -5, 0, 0, -5);
    CHECK_HOLDS(&editor, "ground.turn", "90");
    thr_toolbox_set_tool(editor.toolbox, "move");
    editor_drag(&editor, -5, 0, -3, 1);
    CHECK_HOLDS(&editor, "ground.at", "[2,1]");
}

const TestCase test_cases[] = {
    TEST_CASE(what_is_drawn_stays_on_the_floor_where_it_began),
    TEST_CASE(a_click_lands_on_the_floor_that_is_seen),
    TEST_CASE(a_roof_is_cut_away_and_so_is_a_floor_over_a_problem),
    TEST_CASE(an_escalator_is_drawn_reversed_and_joins_its_floors),
    TEST_CASE(the_set_is_moved_and_turned),
    {NULL},
};
