#include "tests/app/editor/fixture.h"

#define STEPS_PER_LEG 8

Editor editor_open(const char *keys)
{
    g_autofree char *text = g_strdelimit(g_strdup_printf("{%s}", keys), "'", '"');
    g_autofree char *file = test_scratch("editor.throng");
    cJSON *document = cJSON_Parse(text);
    CU_ASSERT_FATAL(document != NULL);
    Editor editor = {.project = thr_project_new(document, file)};
    editor.live = thr_live_new(editor.project);
    editor.toolbox = thr_toolbox_new(editor.project, editor.live);
    ThrViewpoint *viewpoint = &editor.toolbox->viewpoint;
    viewpoint->plan = TRUE;
    viewpoint->distance = viewpoint->size.x / 20 * viewpoint->lens / THR_FILM_WIDTH;
    thr_viewpoint_update(viewpoint);
    return editor;
}

void editor_close(Editor *editor)
{
    thr_toolbox_free(editor->toolbox);
    g_object_unref(editor->live);
    g_object_unref(editor->project);
    thr_live_shutdown();
}

const ThrResult *editor_wait(const Editor *editor)
{
    while (thr_live_progress(editor->live)->phase < THR_SIM_RUN_DONE)
        g_main_context_iteration(NULL, TRUE);
    return thr_live_result(editor->live);
}

ThrPointer editor_pointer(const Editor *editor, float x, float y)
{
    return (ThrPointer){thr_viewpoint_to_pixel(&editor->toolbox->viewpoint, (vec3s){{x, y, 0}}),
                        editor->shift, editor->control};
}

void editor_stroke(const Editor *editor, const vec2s *points, guint count)
{
    thr_toolbox_press(editor->toolbox, editor_pointer(editor, points[0].x, points[0].y));
    for (guint i = 1; i < count; i++) {
        for (int step = 1; step <= STEPS_PER_LEG; step++) {
            vec2s at = glms_vec2_lerp(points[i - 1], points[i], (float)step / STEPS_PER_LEG);
            thr_toolbox_motion(editor->toolbox, editor_pointer(editor, at.x, at.y));
        }
    }
    thr_toolbox_release(editor->toolbox,
                        editor_pointer(editor, points[count - 1].x, points[count - 1].y));
}

void editor_click(const Editor *editor, float x, float y)
{
    editor_stroke(editor, &(vec2s){{x, y}}, 1);
}

void editor_drag(const Editor *editor, float x, float y, float to_x, float to_y)
{
    editor_stroke(editor, (vec2s[]){{{x, y}}, {{to_x, to_y}}}, 2);
}

/* The marks at both ends make "contains" mean "equals". */
static void check_same(const char *found, const char *expected, const char *file, int line)
{
    g_autofree char *one = g_strdup_printf("<%s>", found);
    g_autofree char *other = g_strdup_printf("<%s>", expected);
    test_check_contains(one, other, file, line);
}

void editor_check_holds(const Editor *editor, const char *place, const char *json, const char *file,
                        int line)
{
    const cJSON *value = thr_project_get(editor->project, place);
    g_autofree char *found = value ? cJSON_PrintUnformatted(value) : g_strdup("nothing");
    g_autoptr(GString) plain = g_string_new(g_strdelimit(found, "\"", '\''));
    g_string_replace(plain, "-0,", "0,", 0);
    g_string_replace(plain, "-0]", "0]", 0);
    check_same(plain->str, json ? json : "nothing", file, line);
}

void editor_check_selected(const Editor *editor, const char *places, const char *file, int line)
{
    g_autofree char *found = g_strjoinv(" ", (char **)thr_project_selection(editor->project));
    check_same(found, places, file, line);
}
