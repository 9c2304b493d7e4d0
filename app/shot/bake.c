#include "app/shot/bake.h"

#include "app/shot/ranges.h"
#include "base/error.h"
#include "base/output.h"

static gboolean can_write(const char *path, GError **error)
{
    g_autoptr(ThrOutput) trial = thr_output_open(path, error);
    return trial != NULL;
}

gboolean thr_shot_export(ThrShot *shot, const ThrShotPart *part, const char *path,
                         const ThrProgress *progress, ThrExportSummary *summary, GError **error)
{
    if (!thr_export_check_path(path, error) || !can_write(path, error) ||
        !thr_shot_prepare(shot, progress, error))
        return FALSE;
    guint count = thr_tracks_agent_count(shot->tracks);
    g_autoptr(GArray) agents = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < count; i++) {
        if (thr_ranges_contain(part->agents, thr_tracks_agent(shot->tracks, i)->id))
            g_array_append_val(agents, i);
    }
    if (agents->len == 0 && count > 0)
        return thr_fail(
            error, THR_ERROR_INPUT, _("--agents: chooses nobody; ids run from %u to %u"),
            thr_tracks_agent(shot->tracks, 0)->id, thr_tracks_agent(shot->tracks, count - 1)->id);

    const double *origin = shot->scene->origin;
    if (origin[0] != 0 || origin[1] != 0)
        thr_report_add(shot->report, THR_NOTE, NULL,
                       _("the scene is too far from zero for the format's precision, so its point "
                         "(%.0f, %.0f) is the export's origin"),
                       origin[0], origin[1]);
    ThrExportJob job = {
        .scene = shot->scene,
        .tracks = shot->tracks,
        .cast = shot->cast,
        .matcher = shot->matcher,
        .first_frame = part->first_frame,
        .last_frame = part->last_frame,
        .agents = (const guint *)agents->data,
        .agent_count = agents->len,
    };
    return thr_export(&job, path, progress, summary, error);
}
