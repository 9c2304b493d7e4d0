#include "app/editor/panels/export.h"

ThrExportOrder *thr_export_order_new(ThrProject *project, ThrLive *live)
{
    ThrTracks *tracks = thr_live_finished_tracks(live);
    ThrExportOrder *order = g_new(ThrExportOrder, 1);
    *order = (ThrExportOrder){
        .scene = thr_scene_ref(thr_project_scene(project)),
        .tracks = tracks ? thr_tracks_ref(tracks) : NULL,
        .device = g_strdup(thr_live_device(live)),
        .report = thr_report_new(),
    };
    g_autoptr(ThrShot) shot = thr_shot_new(order->scene, NULL, NULL);
    order->bake = thr_bake_default(shot);
    return order;
}

void thr_export_order_free(gpointer data)
{
    ThrExportOrder *order = data;
    thr_scene_unref(order->scene);
    thr_tracks_unref(order->tracks);
    g_free(order->device);
    g_free(order->path);
    g_strfreev(order->groups);
    g_free(order->near_camera);
    thr_report_free(order->report);
    g_free(order);
}

static ThrShot *open_shot(ThrExportOrder *order)
{
    order->bake.groups = (const char *const *)order->groups;
    order->bake.near_camera = order->near_camera;
    ThrShot *shot = thr_shot_new(order->scene, order->device, order->report);
    if (order->tracks)
        thr_shot_set_tracks(shot, order->tracks);
    return shot;
}

gboolean thr_export_order_run(gpointer data, const ThrProgress *progress, GError **error)
{
    ThrExportOrder *order = data;
    g_autoptr(ThrShot) shot = open_shot(order);
    return thr_shot_export(shot, &order->bake, order->path, progress, &order->summary, error);
}

gboolean thr_export_order_estimate(gpointer data, const ThrProgress *progress, GError **error)
{
    ThrExportOrder *order = data;
    g_autoptr(ThrShot) shot = open_shot(order);
    return thr_shot_estimate(shot, &order->bake, order->path, progress, &order->estimate, error);
}
