#include "app/editor/panels/export.h"

ThrExportRequest *thr_export_request_new(ThrProject *project, ThrLive *live)
{
    ThrTracks *tracks = thr_live_finished_tracks(live);
    ThrExportRequest *request = g_new(ThrExportRequest, 1);
    *request = (ThrExportRequest){
        .scene = thr_scene_ref(thr_project_scene(project)),
        .tracks = tracks ? thr_tracks_ref(tracks) : NULL,
        .device = g_strdup(thr_live_device(live)),
        .report = thr_report_new(),
    };
    g_autoptr(ThrShot) shot = thr_shot_new(request->scene, NULL, NULL);
    request->bake = thr_bake_default(shot);
    return request;
}

void thr_export_request_free(gpointer data)
{
    ThrExportRequest *request = data;
    thr_scene_unref(request->scene);
    thr_tracks_unref(request->tracks);
    g_free(request->device);
    g_free(request->path);
    g_strfreev(request->groups);
    g_free(request->near_camera);
    thr_report_free(request->report);
    g_free(request);
}

static ThrShot *open_shot(ThrExportRequest *request)
{
    request->bake.groups = (const char *const *)request->groups;
    request->bake.near_camera = request->near_camera;
    ThrShot *shot = thr_shot_new(request->scene, request->device, request->report);
    if (request->tracks)
        thr_shot_set_tracks(shot, request->tracks);
    return shot;
}

gboolean thr_export_request_run(gpointer data, const ThrProgress *progress, GError **error)
{
    ThrExportRequest *request = data;
    g_autoptr(ThrShot) shot = open_shot(request);
    return thr_shot_export(shot, &request->bake, request->path, progress, &request->summary, error);
}

gboolean thr_export_request_estimate(gpointer data, const ThrProgress *progress, GError **error)
{
    ThrExportRequest *request = data;
    g_autoptr(ThrShot) shot = open_shot(request);
    return thr_shot_estimate(shot, &request->bake, request->path, progress, &request->estimate,
                             error);
}
