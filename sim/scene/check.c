/* The checks that span several fields. */
#include "sim/scene/reader.h"
#include "sim/scene/scene-limits.h"

static gboolean count_agents(ThrReader *reader, ThrScene *scene)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        gsize length = thr_reader_enter(reader, "groups");
        thr_reader_enter_item(reader, i);
        if (group->count > 0 && !group->from.name && !group->path.name) {
            thr_reader_enter(reader, "from");
            return thr_reader_fail(reader, _("is missing, so the count has nowhere to start; name "
                                             "an area here, or give the group a path"));
        }
        if (thr_group_size(group) == 0)
            thr_report_add(reader->report, THR_WARNING, reader->place->str,
                           _("\"%s\" has no agents; give it a count, or place some"), group->name);
        scene->agent_count += thr_group_size(group);
        if (scene->agent_count > THR_MAX_AGENTS) {
            thr_reader_enter(reader, "count");
            return thr_reader_fail(
                reader, _("takes the scene past its limit of %u agents; lower it"), THR_MAX_AGENTS);
        }
        thr_reader_leave(reader, length);
    }
    return TRUE;
}

static gboolean count_frames(ThrReader *reader, ThrScene *scene)
{
    scene->fps = thr_exact_fps(scene->fps);
    scene->frame_count = (guint)round(scene->duration * scene->fps) + 1;
    if (scene->frame_count <= THR_MAX_FRAMES)
        return TRUE;
    thr_reader_enter(reader, "duration");
    return thr_reader_fail(reader, _("makes %u frames, and the limit is %u; shorten the shot"),
                           scene->frame_count, THR_MAX_FRAMES);
}

/* Only `closed` tells whether a last point on the first is a repeat. */
static void drop_closing_point(ThrPoints *points, gboolean *closed)
{
    if (*closed && points->count > 2 &&
        glms_vec2_distance(points->items[0], points->items[points->count - 1]) < 1e-4f)
        points->count--;
    *closed = *closed && points->count > 2;
}

static gboolean check_events(ThrReader *reader, const ThrScene *scene)
{
    for (guint i = 0; i < scene->events.count; i++) {
        if (scene->events.items[i].end < scene->events.items[i].start) {
            g_string_printf(reader->place, "events[%u].end", i);
            return thr_reader_fail(reader, _("is before the start; give a later time"));
        }
    }
    return TRUE;
}

static gboolean check_escalators(ThrReader *reader, const ThrScene *scene)
{
    for (guint i = 0; i < scene->escalators.count; i++) {
        const ThrEscalator *escalator = &scene->escalators.items[i];
        float length = glms_vec2_distance(glms_vec2(escalator->from), glms_vec2(escalator->to));
        if (length >= 1 && !(fabsf(escalator->to.z - escalator->from.z) > length))
            continue;
        g_string_printf(reader->place, "escalators[%u].to", i);
        return thr_reader_fail(reader, _("makes it shorter than 1 m or steeper than 45 degrees; "
                                         "move it further from the start"));
    }
    return TRUE;
}

static void check_surfaces(ThrReader *reader, const ThrScene *scene)
{
    for (guint i = 0; i < scene->surfaces.count; i++) {
        const ThrSceneSurface *surface = &scene->surfaces.items[i];
        if ((surface->outline.count > 0) != (surface->points.count > 0))
            continue;
        g_string_printf(reader->place, "surfaces[%u]", i);
        thr_report_add(reader->report, THR_WARNING, reader->place->str,
                       surface->points.count > 0
                           ? _("has both an outline and points, and the points count; remove one")
                           : _("covers nothing; give it an outline or points"));
    }
}

static void check_buildings(ThrReader *reader, ThrScene *scene)
{
    for (guint i = 0; i < scene->buildings.count; i++) {
        if (scene->buildings.items[i].min_height < scene->buildings.items[i].height)
            continue;
        scene->buildings.items[i].min_height = 0;
        g_string_printf(reader->place, "buildings[%u].min_height", i);
        thr_report_add(
            reader->report, THR_WARNING, reader->place->str,
            _("is not below the height, so the building stands on the ground; lower it"));
    }
}

static void order_marks(ThrPath *path)
{
    for (guint i = 0; i < path->marks.count; i++) {
        ThrMark *mark = &path->marks.items[i];
        *mark = (ThrMark){MIN(mark->from, mark->to), MAX(mark->from, mark->to), mark->action};
    }
}

static void find_seating(ThrReader *reader, ThrScene *scene)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        ThrGroup *group = &scene->groups.items[i];
        group->seating = -1;
        for (guint j = 0; j < scene->seating.count; j++) {
            if (g_strcmp0(scene->seating.items[j].name, group->from.name) == 0)
                group->seating = (int)j;
        }
        if (group->seating < 0 || group->formation.files == 0)
            continue;
        group->formation.files = 0;
        g_string_printf(reader->place, "groups[%u]", i);
        thr_reader_warn(reader, "formation",
                        _("has no effect on those who start seated; start them from an area"));
    }
}

gboolean thr_check_scene(ThrReader *reader, ThrScene *scene)
{
    for (guint i = 0; i < scene->walls.count; i++)
        drop_closing_point(&scene->walls.items[i].points, &scene->walls.items[i].closed);
    for (guint i = 0; i < scene->paths.count; i++)
        drop_closing_point(&scene->paths.items[i].points, &scene->paths.items[i].closed);
    for (guint i = 0; i < scene->paths.count; i++)
        order_marks(&scene->paths.items[i]);
    check_surfaces(reader, scene);
    check_buildings(reader, scene);
    find_seating(reader, scene);
    thr_check_scripts(reader, scene);
    return count_agents(reader, scene) && count_frames(reader, scene) &&
           check_events(reader, scene) && check_escalators(reader, scene);
}
