#include "app/shot/choice.h"

#include "app/shot/ranges.h"
#include "app/shot/shards.h"
#include "base/error.h"
#include "base/text.h"
#include "motion/export/set.h"

/* The radius of a bounding sphere that holds a body and its run between two probes. */
#define BODY_METRES 1.5f
#define PROBES_A_SECOND 4

static const ThrSceneCamera *find_camera(const ThrScene *scene, const char *name)
{
    for (guint i = 0; i < scene->cameras.count; i++) {
        if (g_strcmp0(scene->cameras.items[i].name, name) == 0)
            return &scene->cameras.items[i];
    }
    return NULL;
}

static gboolean check_camera(const ThrScene *scene, const char *name, GError **error)
{
    if (!name || find_camera(scene, name))
        return TRUE;
    g_autofree const char **names = g_new(const char *, scene->cameras.count);
    for (guint i = 0; i < scene->cameras.count; i++)
        names[i] = scene->cameras.items[i].name;
    const char *nearest = thr_text_nearest(name, names, scene->cameras.count);
    if (!nearest)
        return thr_fail(error, THR_ERROR_INPUT, _("--near %s: %s has no cameras; add one"), name,
                        scene->file);
    return thr_fail(error, THR_ERROR_INPUT,
                    _("--near %s: there is no such camera; the nearest name is \"%s\""), name,
                    nearest);
}

static GPtrArray *group_names(const ThrShot *shot)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; !shot->tracks && i < shot->scene->groups.count; i++)
        g_ptr_array_add(names, shot->scene->groups.items[i].name);
    for (guint i = 0; shot->tracks && i < thr_tracks_agent_count(shot->tracks); i++) {
        while (names->len <= thr_tracks_agent(shot->tracks, i)->group)
            g_ptr_array_add(names, (gpointer)thr_tracks_group_name(shot->tracks, names->len));
    }
    return names;
}

gboolean thr_bake_check_names(const ThrShot *shot, const ThrBake *bake, GError **error)
{
    g_autoptr(GPtrArray) names = group_names(shot);
    for (const char *const *group = bake->groups; group && *group; group++) {
        const char *nearest = thr_text_nearest(*group, (const char **)names->pdata, names->len);
        if (nearest && !g_ptr_array_find_with_equal_func(names, *group, g_str_equal, NULL))
            return thr_fail(error, THR_ERROR_INPUT,
                            _("--group %s: there is no such group; the nearest name is \"%s\""),
                            *group, nearest);
    }
    return check_camera(shot->scene, bake->near_camera, error);
}

/* The view is taken to be the cone round the corners of the picture. */
static gboolean is_near(const ThrSceneCamera *camera, float metres, ThrTrackSample sample)
{
    vec3s direction =
        glms_vec3_sub((vec3s){{sample.x, sample.y, sample.z + BODY_METRES / 2}}, camera->at);
    float distance = glms_vec3_norm(direction);
    if (sample.action == THR_ACTION_ABSENT || distance > metres)
        return FALSE;
    float half_view =
        atanf(hypotf(THR_EXPORT_FILM_WIDTH, THR_EXPORT_FILM_HEIGHT) / 2 / camera->lens);
    return distance <= BODY_METRES ||
           glms_vec3_angle(direction, glms_vec3_sub(camera->look_at, camera->at)) <=
               half_view + asinf(BODY_METRES / distance);
}

/* A flag for each agent of the tracks. The whole shot counts, not only the bake's frames, so that
 * an agent is of one kind in all the frame ranges of a shot. */
static guint8 *find_near(const ThrShot *shot, const ThrBake *bake, GError **error)
{
    const ThrSceneCamera *camera = find_camera(shot->scene, bake->near_camera);
    guint count = thr_tracks_agent_count(shot->tracks);
    guint step = MAX((guint)(thr_tracks_fps(shot->tracks) / PROBES_A_SECOND), 1);
    g_autofree guint8 *near = g_new0(guint8, count + 1);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    for (guint frame = 0; frame < thr_tracks_frame_count(shot->tracks); frame += step) {
        if (!thr_tracks_read_frame(shot->tracks, frame, samples, error))
            return NULL;
        for (guint i = 0; i < count; i++)
            near[i] = near[i] || is_near(camera, bake->near_metres, samples[i]);
    }
    if (!memchr(near, TRUE, count))
        thr_report_add(shot->report, THR_WARNING, NULL,
                       _("the camera \"%s\" sees nobody within %g m; raise --within"), camera->name,
                       (double)bake->near_metres);
    return g_steal_pointer(&near);
}

static gboolean is_asked_for(const ThrTracks *tracks, const ThrBake *bake, guint agent)
{
    const ThrTrackAgent *who = thr_tracks_agent(tracks, agent);
    return thr_ranges_contain(bake->agents, who->id) &&
           (!bake->groups ||
            g_strv_contains(bake->groups, thr_tracks_group_name(tracks, who->group)));
}

gboolean thr_bake_choose(const ThrShot *shot, const ThrBake *bake, GArray *skeletons,
                         GArray *instances, GError **error)
{
    g_autofree guint8 *near = bake->near_camera ? find_near(shot, bake, error) : NULL;
    if (bake->near_camera && !near)
        return FALSE;
    guint count = thr_tracks_agent_count(shot->tracks);
    guint asked_for = 0;
    g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint agent = 0; agent < count; agent++) {
        if (!is_asked_for(shot->tracks, bake, agent))
            continue;
        asked_for++;
        if (instances || !near || near[agent])
            g_array_append_val(chosen, agent);
    }
    if (asked_for == 0 && count > 0 && bake->agents)
        return thr_fail(
            error, THR_ERROR_INPUT, _("--agents: chooses nobody; ids run from %u to %u"),
            thr_tracks_agent(shot->tracks, 0)->id, thr_tracks_agent(shot->tracks, count - 1)->id);

    guint end = thr_shard_start(chosen->len, bake->shard + 1, bake->shard_count);
    for (guint i = thr_shard_start(chosen->len, bake->shard, bake->shard_count); i < end; i++) {
        guint agent = g_array_index(chosen, guint, i);
        g_array_append_val(!instances || (near && near[agent]) ? skeletons : instances, agent);
    }
    return TRUE;
}
