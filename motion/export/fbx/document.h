/* An FBX file that grows on the disk. Objects go straight into it; their links wait in a scratch
 * file, because the format wants them after the last object. */
#pragma once

#include "motion/export/fbx/records.h"
#include "motion/export/take.h"

static inline float thr_fbx_units_per_metre(const ThrExportTake *take)
{
    return take->fbx_metres ? 1 : 100;
}

/* The objects that every file has. */
#define THR_FBX_SCENE_ID ((gint64)0)
#define THR_FBX_LAYER_ID ((gint64)1000)

typedef struct ThrFbx ThrFbx;

ThrFbx *thr_fbx_open(const char *path, const ThrExportTake *take, GError **error);
void thr_fbx_free(ThrFbx *fbx);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrFbx, thr_fbx_free)

/* Moves the objects and links of `out` into the file. */
gboolean thr_fbx_add(ThrFbx *fbx, ThrFbxBuffer *out, GError **error);
gboolean thr_fbx_finish(ThrFbx *fbx, guint64 *bytes, GError **error);

/* The time of a frame in FBX's ticks. */
gint64 thr_fbx_time(const ThrExportTake *take, double frame);

/* Each agent has a range of ids, so that threads can number its objects without asking. Objects
 * that agents share have ids from THR_FBX_SHARED_IDS up. */
#define THR_FBX_SHARED_IDS ((gint64)2000)

static inline gint64 thr_fbx_node_id(const ThrAgentMotion *motion, guint node)
{
    return ((motion->number + (gint64)1) << 24) + node;
}

static inline gint64 thr_fbx_first_body_id(const ThrAgentMotion *motion)
{
    return thr_fbx_node_id(motion, 1 << 20);
}

static inline gint64 thr_fbx_first_animation_id(const ThrAgentMotion *motion)
{
    return thr_fbx_node_id(motion, 2 << 20);
}
