/* The last stage of a shot: all of it, or a part, to a file. Every setting has an option of
 * `throng bake`, which is given beside it. */
#pragma once

#include "app/shot/shot.h"
#include "motion/export/export.h"

typedef struct {
    guint first_frame, last_frame; /* --frames: inclusive, and within the shot */
    const GArray *agents;          /* --agents: ranges of ids (app/shot/ranges.h); NULL for all */
    const char *const *groups;     /* --group: names, ending in NULL; NULL for all */
    /* --near, --within: only agents that this camera sees from within that distance get
     * skeletons. A .crowd has the others as instances; other formats leave them out. */
    const char *near_camera;
    float near_metres;
    guint shard, shard_count; /* --shard: one of so many equal runs of the chosen agents */
    /* --start-frame, --key-error, --fbx-unit, --instanced, --triangles, --with-set, --split */
    ThrExportOptions options;
} ThrBake;

#define THR_DEFAULT_NEAR_METRES 20.0f

/* Further on, the float seconds of glTF could not tell one frame from the next. */
#define THR_MAX_START_FRAME 1000000
/* Sanity limits. */
#define THR_MAX_KEY_ERROR_MILLIMETRES 100
#define THR_MAX_NEAR_METRES 100000

/* The whole shot, as `throng bake` writes it without options. */
ThrBake thr_bake_default(const ThrShot *shot);

/* Finds what is wrong with a bake without simulating. An export begins with this. */
gboolean thr_bake_check(const ThrShot *shot, const ThrBake *bake, const char *path, GError **error);

gboolean thr_shot_export(ThrShot *shot, const ThrBake *bake, const char *path,
                         const ThrProgress *progress, ThrExportSummary *summary, GError **error);

/* See thr_export_estimate(). Like an export, it first simulates a shot that has no tracks. */
gboolean thr_shot_estimate(ThrShot *shot, const ThrBake *bake, const char *path,
                           const ThrProgress *progress, ThrExportEstimate *estimate,
                           GError **error);
