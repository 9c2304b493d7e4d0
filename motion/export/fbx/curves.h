/* An agent's skeleton and animation in FBX. */
#pragma once

#include "motion/export/fbx/document.h"
#include "motion/export/fbx/euler.h"

/* Its nodes, with the ids of thr_fbx_node_id(), and their curves. Any thread may call this. */
ThrFbxBuffer *thr_fbx_skeleton(const ThrExportTake *take, const ThrAgentMotion *motion);

/* Begins a Model and its properties; thr_fbx_end_model() ends both. */
void thr_fbx_begin_model(ThrFbxBuffer *out, gint64 id, const char *name, const char *subclass);
void thr_fbx_put_place(ThrFbxBuffer *out, const ThrExportTake *take, ThrTransform place,
                       ThrEulerOrder order);
void thr_fbx_end_model(ThrFbxBuffer *out);
