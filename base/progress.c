#include "base/progress.h"

#include "base/error.h"

gboolean thr_progress_update(const ThrProgress *progress, const char *task, double fraction,
                             GError **error)
{
    if (!progress)
        return TRUE;
    if (g_cancellable_is_cancelled(progress->cancellable))
        return thr_fail(error, THR_ERROR_CANCELLED, _("cancelled"));
    if (progress->notify)
        progress->notify(task, CLAMP(fraction, 0, 1), progress->data);
    return TRUE;
}
