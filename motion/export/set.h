/* The set and the cameras, as the writers take them. */
#pragma once

#include "motion/export/export.h"
#include "motion/export/take.h"

/* The film of every camera, in millimetres: its width is the scene's, and its shape 16:9. */
#define THR_EXPORT_FILM_WIDTH 36.0f
#define THR_EXPORT_FILM_HEIGHT 20.25f
/* Its clipping planes, in metres. */
#define THR_EXPORT_NEAR 0.1f
#define THR_EXPORT_FAR 10000.0f

typedef struct {
    const char *name;
    ThrTransform place; /* it looks along its -z, with y up */
    float lens;         /* millimetres */
} ThrExportCamera;

typedef struct {
    const ThrExportJob *job;
    ThrModel *model; /* without joints */
    ThrExportCamera *cameras;
    guint camera_count;
} ThrExportSet;

/* What stands still is the same for any agents and frames of the shot. The job must outlive it. */
ThrExportSet *thr_export_set_new(const ThrExportJob *job, GError **error);
void thr_export_set_free(ThrExportSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrExportSet, thr_export_set_free)

/* Gives `add` the motion of each moving part that is seen in the job's frames, until it fails. */
typedef gboolean (*ThrPartFunc)(gpointer writer, const ThrAgentMotion *motion, GError **error);
gboolean thr_export_moving_parts(const ThrExportSet *set, ThrPartFunc add, gpointer writer,
                                 GError **error);
