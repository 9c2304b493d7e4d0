/* Prints as JSON where every agent's joints and skinned vertices are, in the scene's axes, at each
 * of the comma-separated FRAMES at which it is present.
 *
 *   export-truth FRAMES acrobats FPS FIRST LAST PICTURE OUT...    also writes each OUT
 *   export-truth FRAMES scene SCENE TRACKS                        asks thr_pose() */
#include "base/json.h"
#include "base/text.h"
#include "motion/pose/pose.h"
#include "sim/tracks/files.h"
#include "tests/motion/export/acrobats.h"

#include <stdio.h>

static cJSON *point_json(vec3s point)
{
    return cJSON_CreateFloatArray((float[]){point.x, -point.z, point.y}, 3);
}

static void add_vertices(cJSON *vertices, const ThrMesh *mesh, float size, const ThrTransform *rest,
                         const ThrTransform *placed)
{
    for (const ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
        vec3s sum = GLMS_VEC3_ZERO;
        for (int i = 0; i < 4; i++) {
            guint joint = at->joints[i];
            vec3s local = thr_transform_point(thr_transform_invert(rest[joint]), at->position);
            vec3s moved = thr_transform_point(placed[joint], glms_vec3_scale(local, size));
            sum = glms_vec3_muladds(moved, at->weights[i], sum);
        }
        cJSON_AddItemToArray(vertices, point_json(sum));
    }
}

static cJSON *pose_json(const ThrModel *model, ThrActor actor, const ThrTransform *nodes)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree ThrTransform *placed = g_new(ThrTransform, skeleton->joint_count);
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_to_global(skeleton, nodes + 1, placed);
    thr_skeleton_global_rest(skeleton, rest);

    cJSON *json = cJSON_CreateObject();
    cJSON *joints = cJSON_AddObjectToObject(json, "joints");
    for (guint i = 0; i < skeleton->joint_count; i++) {
        placed[i] = thr_transform_mul(nodes[THR_ROOT_NODE], placed[i]);
        cJSON_AddItemToObject(joints, skeleton->joints[i].name, point_json(placed[i].translation));
    }
    cJSON *vertices = cJSON_AddArrayToObject(json, "vertices");
    for (guint i = 0; i < thr_actor_mesh_count(&actor); i++)
        add_vertices(vertices, &model->meshes[thr_actor_mesh(&actor, i)], actor.size, rest, placed);
    return json;
}

static guint whole_number(const char *text)
{
    return (guint)g_ascii_strtoull(text, NULL, 10);
}

static gboolean add_acrobats(cJSON *truth, char **frames, char **words, GError **error)
{
    ThrExportTake take = {"The \"show\"", g_ascii_strtod(words[0], NULL), whole_number(words[1]),
                          whole_number(words[2])};
    g_autoptr(GBytes) picture = thr_file_read(words[3], 1 << 20, error);
    if (!picture)
        return FALSE;
    g_autoptr(TestAcrobats) acrobats = test_acrobats_new(&take, picture);
    for (char **path = words + 4; *path; path++) {
        if (!test_acrobats_write(acrobats, TEST_ACROBAT_COUNT, &take, *path, error))
            return FALSE;
    }
    const ThrModel *model = acrobats->character.model;
    for (guint i = 0; i < TEST_ACROBAT_COUNT; i++) {
        const ThrAgentMotion *motion = &acrobats->motions[i];
        cJSON *agent = cJSON_AddObjectToObject(truth, motion->name);
        for (char **frame = frames; *frame; frame++) {
            guint since = whole_number(*frame) - motion->first_frame;
            if (since >= motion->frame_count)
                continue;
            const ThrTransform *nodes = motion->transforms + since * thr_node_count(model);
            cJSON_AddItemToObject(agent, *frame, pose_json(model, motion->actor, nodes));
        }
    }
    return TRUE;
}

static gboolean add_scene(cJSON *truth, char **frames, char **words, GError **error)
{
    g_autoptr(ThrScene) scene = thr_scene_load(words[0], NULL, error);
    g_autoptr(ThrTracks) tracks =
        scene ? thr_tracks_load(words[1], scene, NULL, NULL, error) : NULL;
    g_autoptr(ThrCast) cast = tracks ? thr_cast_new(scene, tracks, NULL, error) : NULL;
    g_autoptr(ThrDevice) device = cast ? thr_device_open(NULL, NULL, error) : NULL;
    g_autoptr(ThrMatcher) matcher = device ? thr_matcher_new(scene, cast, device, error) : NULL;
    for (guint i = 0; matcher && i < cast->actor_count; i++) {
        g_autoptr(ThrPerformance) performance = NULL;
        if (!thr_matcher_run(matcher, tracks, i, 1, &performance, error))
            return FALSE;
        const ThrTrackAgent *who = thr_tracks_agent(tracks, i);
        g_autofree char *name =
            g_strdup_printf("%s_%u", thr_tracks_group_name(tracks, who->group), who->index);
        cJSON *agent = cJSON_AddObjectToObject(truth, name);
        const ThrModel *model = thr_cast_model(cast, i);
        g_autofree ThrTransform *nodes = g_new(ThrTransform, thr_node_count(model));
        for (char **frame = frames; performance && *frame; frame++) {
            if (thr_pose(performance, whole_number(*frame) / scene->fps, nodes, nodes + 1))
                cJSON_AddItemToObject(agent, *frame, pose_json(model, cast->actors[i], nodes));
        }
    }
    return matcher != NULL;
}

int main(int count, char **words)
{
    g_assert(count > 4);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) frames = g_strsplit(words[1], ",", -1);
    g_autoptr(cJSON) truth = cJSON_CreateObject();
    gboolean ok = strcmp(words[2], "scene") == 0 ? add_scene(truth, frames, words + 3, &error)
                                                 : add_acrobats(truth, frames, words + 3, &error);
    char *text = cJSON_PrintUnformatted(truth);
    fputs(ok ? text : error->message, ok ? stdout : stderr);
    cJSON_free(text);
    return ok ? 0 : 1;
}
