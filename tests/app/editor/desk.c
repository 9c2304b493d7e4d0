#include "tests/app/editor/desk.h"

#define STEPS_PER_LEG 8

Desk desk_open(const char *keys)
{
    g_autofree char *text = g_strdelimit(g_strdup_printf("{%s}", keys), "'", '"');
    g_autofree char *file = test_scratch("desk.throng");
    cJSON *document = cJSON_Parse(text);
    CU_ASSERT_FATAL(document != NULL);
    Desk desk = {thr_project_new(document, file)};
    desk.live = thr_live_new(desk.project);
    desk.toolbox = thr_toolbox_new(desk.project, desk.live);
    ThrViewpoint *viewpoint = &desk.toolbox->viewpoint;
    viewpoint->plan = TRUE;
    viewpoint->distance = viewpoint->size.x / 20 * viewpoint->lens / THR_FILM_WIDTH;
    thr_viewpoint_update(viewpoint);
    return desk;
}

void desk_close(Desk *desk)
{
    thr_toolbox_free(desk->toolbox);
    g_object_unref(desk->live);
    g_object_unref(desk->project);
    thr_live_shutdown();
}

const ThrResult *desk_wait(const Desk *desk)
{
    while (thr_live_progress(desk->live)->phase < THR_TAKE_DONE)
        g_main_context_iteration(NULL, TRUE);
    return thr_live_result(desk->live);
}

ThrPointer desk_pointer(const Desk *desk, float x, float y)
{
    return (ThrPointer){thr_viewpoint_pixel(&desk->toolbox->viewpoint, (vec3s){{x, y, 0}}),
                        desk->shift, desk->control};
}

void desk_stroke(const Desk *desk, const vec2s *points, guint count)
{
    thr_toolbox_press(desk->toolbox, desk_pointer(desk, points[0].x, points[0].y));
    for (guint i = 1; i < count; i++) {
        for (int step = 1; step <= STEPS_PER_LEG; step++) {
            vec2s at = glms_vec2_lerp(points[i - 1], points[i], (float)step / STEPS_PER_LEG);
            thr_toolbox_motion(desk->toolbox, desk_pointer(desk, at.x, at.y));
        }
    }
    thr_toolbox_release(desk->toolbox,
                        desk_pointer(desk, points[count - 1].x, points[count - 1].y));
}

void desk_click(const Desk *desk, float x, float y)
{
    desk_stroke(desk, &(vec2s){{x, y}}, 1);
}

void desk_drag(const Desk *desk, float x, float y, float to_x, float to_y)
{
    desk_stroke(desk, (vec2s[]){{{x, y}}, {{to_x, to_y}}}, 2);
}

/* The marks at both ends make "contains" mean "equals". */
static void check_same(const char *found, const char *expected, const char *file, int line)
{
    g_autofree char *one = g_strdup_printf("<%s>", found);
    g_autofree char *other = g_strdup_printf("<%s>", expected);
    test_check_contains(one, other, file, line);
}

void desk_check_holds(const Desk *desk, const char *place, const char *json, const char *file,
                      int line)
{
    const cJSON *value = thr_project_get(desk->project, place);
    g_autofree char *found = value ? cJSON_PrintUnformatted(value) : g_strdup("nothing");
    g_autoptr(GString) plain = g_string_new(g_strdelimit(found, "\"", '\''));
    g_string_replace(plain, "-0,", "0,", 0);
    g_string_replace(plain, "-0]", "0]", 0);
    check_same(plain->str, json ? json : "nothing", file, line);
}

void desk_check_selected(const Desk *desk, const char *places, const char *file, int line)
{
    g_autofree char *found = g_strjoinv(" ", (char **)thr_project_selection(desk->project));
    check_same(found, places, file, line);
}
