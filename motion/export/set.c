#include "motion/export/set.h"

#include "motion/export/reduce.h"
#include "motion/set/set.h"

/* Frames sampled to find the crowd's bounds on open ground. */
#define PROBES 12

static gboolean find_crowd_bounds(ThrTracks *tracks, vec2s corners[2], GError **error)
{
    guint agents = thr_tracks_agent_count(tracks);
    guint64 last = thr_tracks_frame_count(tracks) - 1;
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, agents);
    for (guint probe = 0; probe < PROBES; probe++) {
        if (!thr_tracks_read_frame(tracks, last * probe / (PROBES - 1), samples, error))
            return FALSE;
        for (const ThrTrackSample *at = samples; at < samples + agents; at++) {
            if (at->action == THR_ACTION_ABSENT)
                continue;
            corners[0] = glms_vec2_minv(corners[0], (vec2s){{at->x, at->y}});
            corners[1] = glms_vec2_maxv(corners[1], (vec2s){{at->x, at->y}});
        }
    }
    return TRUE;
}

/* Level, as in a render. Looking straight down, the plan's +y is up in the picture. */
static ThrTransform place_camera(const ThrSceneCamera *camera)
{
    vec3s direction = glms_vec3_sub(camera->look_at, camera->at);
    float level = hypotf(direction.x, direction.y);
    versors turn = thr_yaw_rotation(
        level > 1e-5f * fabsf(direction.z) ? atan2f(-direction.x, direction.y) : 0);
    return (ThrTransform){glms_quat_mul(turn, glms_quatv(atan2f(direction.z, level), GLMS_XUP)),
                          thr_from_scene(camera->at.x, camera->at.y, camera->at.z)};
}

ThrExportSet *thr_export_set_new(const ThrExportJob *job, GError **error)
{
    const ThrScene *scene = job->scene;
    vec2s corners[2] = {{{INFINITY, INFINITY}}, {{-INFINITY, -INFINITY}}};
    if (scene->ground.outline.count == 0 && !find_crowd_bounds(job->tracks, corners, error))
        return NULL;
    ThrExportSet *set = g_new(ThrExportSet, 1);
    set->job = job;
    set->model = thr_set_model(scene, corners, corners[0].x <= corners[1].x ? 2 : 0);
    set->camera_count = scene->cameras.count;
    set->cameras = g_new(ThrExportCamera, set->camera_count);
    for (guint i = 0; i < set->camera_count; i++) {
        const ThrSceneCamera *camera = &scene->cameras.items[i];
        set->cameras[i] = (ThrExportCamera){camera->name ? camera->name : "Camera",
                                            place_camera(camera), camera->lens};
    }
    return set;
}

void thr_export_set_free(ThrExportSet *set)
{
    thr_model_free(set->model);
    g_free(set->cameras);
    g_free(set);
}

gboolean thr_export_moving_parts(const ThrExportSet *set, ThrPartFunc add, gpointer writer,
                                 GError **error)
{
    const ThrExportJob *job = set->job;
    const GArray *parts = set->model->moving_parts;
    if (!parts)
        return TRUE;
    /* Out to whole windows of the key reduction, so that ranges of frames join exactly. */
    guint lead = job->first_frame % THR_REDUCE_WINDOW, from = job->first_frame - lead;
    guint count = ((job->last_frame - from) / THR_REDUCE_WINDOW + 1) * THR_REDUCE_WINDOW + 1;
    g_autofree ThrTransform *places = g_new(ThrTransform, count);
    g_autofree guint8 *hidden = g_new(guint8, count);
    for (guint i = 0; i < parts->len; i++) {
        const ThrMovingPart *part = &g_array_index(parts, ThrMovingPart, i);
        for (guint k = 0; k < count; k++)
            hidden[k] = !part->place(part->data, (from + k) / job->scene->fps, &places[k]);
        ThrAgentMotion motion = {
            .name = part->name,
            .number = G_MAXUINT - i,
            .character = &(ThrCharacter){.model = set->model},
            .actor = {.mesh = part->mesh, .size = 1},
            .first_frame = from,
            .frame_count = count,
        };
        g_autofree guint8 *keys =
            job->options.key_error > 0 ? thr_reduce(&motion, places, job->options.key_error) : NULL;
        motion.first_frame = job->first_frame + job->options.start_frame;
        motion.frame_count = job->last_frame - job->first_frame + 1;
        motion.transforms = places + lead;
        motion.keys = keys ? keys + lead : NULL;
        motion.hidden = hidden + lead;
        if (set->model->meshes[part->mesh].index_count > 0 &&
            memchr(motion.hidden, FALSE, motion.frame_count) && !add(writer, &motion, error))
            return FALSE;
    }
    return TRUE;
}
