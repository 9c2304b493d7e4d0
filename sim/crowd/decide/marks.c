#include "sim/crowd/decide/marks.h"

#include "base/error.h"
#include "sim/scene/actions.h"

/* Chosen by eye. */
#define IDLE_SECONDS 4.0f    /* of a stop on a mark */
#define RUN_SPEED 3.0f       /* m/s on a mark that names a running pace */
#define MARK_MEMORY 2.0f     /* metres past its end for which a mark is still looked at */
#define NARROW_PATH 1.1f     /* metres, on which nobody passes one who has stopped */
#define LONGEST_FILE 40.0f   /* metres before such a stop in which people keep in file */
#define MIN_CROSSING 0.5f    /* the sine below which paths merge rather than cross */
#define CROSSING_MARGIN 0.3f /* metres between those who wait and the other path */
#define CROSSING_STRIDE 4    /* samples to a chord, in looking for crossings */

int thr_action_number(GPtrArray *actions, const char *name)
{
    guint index = actions->len;
    if (!g_ptr_array_find_with_equal_func(actions, name, g_str_equal, &index))
        g_ptr_array_add(actions, g_strdup(name));
    return (int)index + 1;
}

float thr_action_seconds(const ThrScene *scene, const char *name)
{
    for (guint i = 0; i < scene->states.count; i++) {
        if (g_strcmp0(scene->states.items[i].name, name) == 0)
            return scene->states.items[i].duration;
    }
    float seconds = thr_action_type(name)->seconds;
    return seconds > 0 ? seconds : IDLE_SECONDS;
}

static Mark mark_of(const ThrScene *scene, const ThrMark *written, GPtrArray *actions)
{
    float speed = thr_action_type_by_prefix(written->action)->speed;
    Mark mark = {.from = written->from,
                 .to = written->to,
                 .speed = speed == THR_OWN_SPEED ? OWN_SPEED : speed,
                 .duration = thr_action_seconds(scene, written->action),
                 .action = thr_action_number(actions, written->action),
                 .crossing = -1,
                 .first_file = -1};
    /* A mark may also name a pace, which is no action. */
    if (thr_action_is_kind_of(written->action, "run"))
        mark.speed = RUN_SPEED;
    else if (thr_action_is_kind_of(written->action, "idle"))
        mark.speed = 0;
    for (guint i = 0; i < scene->states.count; i++) {
        if (g_strcmp0(scene->states.items[i].name, written->action) == 0)
            mark.speed = scene->states.items[i].speed;
    }
    return mark;
}

static void keep_in_file(Mark *mark, guint *words)
{
    mark->first_file = (int)*words;
    /* An even number, as a crossing's two words differ in their last bit. */
    *words += 2 * (FILE_LOOKS +
                   (guint)((mark->to - mark->from) / 2 / FILE_STEP + FILE_MARGIN / FILE_STEP));
}

/* A mark without an action, on which people only keep behind the next. */
static void add_queue_before(Mark stop, GArray *marks, guint *words)
{
    Mark file = {.from = MAX(stop.from - LONGEST_FILE, 0),
                 .to = stop.to,
                 .speed = OWN_SPEED,
                 .crossing = -1};
    keep_in_file(&file, words);
    g_array_append_val(marks, file);
}

static void add_written(ThrWorld *world, guint path, GArray *marks, GPtrArray *actions,
                        guint *words, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(world);
    const ThrPath *written = &scene->paths.items[path];
    for (guint i = 0; i < written->marks.count; i++) {
        Mark mark = mark_of(scene, &written->marks.items[i], actions);
        float length = thr_world_path(world, path)->length;
        if (mark.from < length) {
            mark.to = MIN(mark.to, length + (written->closed ? 0 : MARK_MEMORY));
            if (thr_action_type_by_prefix(written->marks.items[i].action)->single_file)
                keep_in_file(&mark, words);
            g_array_append_val(marks, mark);
            if (mark.speed == 0 && written->width < NARROW_PATH)
                add_queue_before(mark, marks, words);
            continue;
        }
        g_autofree char *place = g_strdup_printf("paths[%u].marks[%u].from", path, i);
        thr_report_add(report, THR_WARNING, place,
                       _("is past the end of \"%s\", which is %.1f m long; lower it"),
                       written->name, length);
    }
}

static ThrSegment chord_at(const ThrSpline *spline, guint index)
{
    return (ThrSegment){spline->points[index],
                        spline->points[MIN(index + CROSSING_STRIDE, spline->count - 1)]};
}

static void add_crossings(ThrWorld *world, const guint paths[2], GArray **lists, guint *words)
{
    const ThrSpline *splines[] = {thr_world_path(world, paths[0]), thr_world_path(world, paths[1])};
    for (guint i = 0; i + 1 < splines[0]->count; i += CROSSING_STRIDE) {
        ThrSegment a = chord_at(splines[0], i);
        vec2s first = plane_offset(a.from, a.to);
        for (guint j = 0; j + 1 < splines[1]->count; j += CROSSING_STRIDE) {
            ThrSegment b = chord_at(splines[1], j);
            /* The second path cannot come back here sooner than it has gone away. */
            float apart = plane_distance(a.from, b.from) / (CROSSING_STRIDE * THR_SPLINE_SPACING);
            if (apart > 3) {
                j += (guint)(apart - 3) * CROSSING_STRIDE;
                continue;
            }
            vec2s second = plane_offset(b.from, b.to);
            float lengths[] = {glms_vec2_norm(first), glms_vec2_norm(second)};
            float cross = plane_cross(first, second);
            float sine = fabsf(cross) / (lengths[0] * lengths[1]);
            float shares[] = {plane_cross(plane_offset(a.from, b.from), second) / cross,
                              plane_cross(plane_offset(a.from, b.from), first) / cross};
            if (!(sine >= MIN_CROSSING) || MIN(shares[0], shares[1]) < -1e-3f ||
                MAX(shares[0], shares[1]) >= 1 - 1e-3f)
                continue;
            if (fabsf(thr_world_path_levels(world, paths[0])[i] -
                      thr_world_path_levels(world, paths[1])[j]) >= FLOOR_GAP)
                continue;
            for (guint side = 0; side < 2; side++) {
                float middle =
                    (side ? j : i) * splines[side]->spacing + shares[side] * lengths[side];
                float width = thr_world_scene(world)->paths.items[paths[1 - side]].width;
                Mark mark = {.from = middle - width / (2 * sine) - CROSSING_MARGIN,
                             .to = middle,
                             .crossing = (int)(*words + side),
                             .first_file = -1};
                g_array_append_val(lists[paths[side]], mark);
            }
            *words += 2;
        }
    }
}

static int compare_marks(gconstpointer a, gconstpointer b)
{
    float first = ((const Mark *)a)->from;
    float second = ((const Mark *)b)->from;
    return (first > second) - (first < second);
}

ThrMarks *thr_marks_new(ThrWorld *world, const gboolean *walked, GPtrArray *actions,
                        ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(world);
    ThrMarks *marks = g_new0(ThrMarks, 1);
    marks->marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    marks->firsts = g_new0(guint, scene->paths.count + 1);
    g_autofree GArray **lists = g_new0(GArray *, scene->paths.count);
    for (guint path = 0; path < scene->paths.count; path++) {
        if (!walked[path])
            continue;
        lists[path] = g_array_new(FALSE, FALSE, sizeof(Mark));
        add_written(world, path, lists[path], actions, &marks->words, report);
        for (guint other = 0; other < path; other++) {
            if (lists[other])
                add_crossings(world, (guint[]){other, path}, lists, &marks->words);
        }
    }
    for (guint path = 0; path < scene->paths.count; path++) {
        g_autoptr(GArray) list = lists[path];
        if (list)
            g_array_sort(list, compare_marks);
        guint laps = scene->paths.items[path].closed ? 2 : 1;
        for (guint i = 0; list && i < laps * list->len; i++) {
            Mark mark = g_array_index(list, Mark, i % list->len);
            float lap = i < list->len ? 0 : thr_world_path(world, path)->length;
            mark.from += lap;
            mark.to += lap;
            marks->top_speed = MAX(marks->top_speed, mark.speed);
            g_array_append_val(marks->marks, mark);
        }
        marks->firsts[path + 1] = marks->marks->len;
    }
    return marks;
}

void thr_marks_free(ThrMarks *marks)
{
    if (!marks)
        return;
    g_array_unref(marks->marks);
    g_free(marks->firsts);
    g_free(marks);
}

void thr_marks_attach(const ThrMarks *marks, guint path, PathSample *point)
{
    point->first_mark = marks->firsts[path];
    point->end_mark = marks->firsts[path + 1];
    while (point->first_mark < point->end_mark &&
           g_array_index(marks->marks, Mark, point->first_mark).to + MARK_MEMORY < point->along)
        point->first_mark++;
}
