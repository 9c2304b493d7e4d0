/* The set and the cameras, as the writers take them. */
#pragma once

#include "motion/export/export.h"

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
    ThrModel *model; /* one mesh and no joints */
    ThrExportCamera *cameras;
    guint camera_count;
} ThrExportSet;

/* It is the same for any agents and frames of the job's shot, whose scene must outlive it. */
ThrExportSet *thr_export_set_new(const ThrExportJob *job, GError **error);
void thr_export_set_free(ThrExportSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrExportSet, thr_export_set_free)
