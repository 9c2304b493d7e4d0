/* Writes an animated crowd, a few agents at a time, so that memory does not grow with it. */
#pragma once

#include "base/progress.h"
#include "motion/match/matcher.h"

typedef struct {
    guint start_frame; /* the number that the shot's frame 0 has in the file */
    float key_error;   /* metres that dropping keys may move a joint or vertex; 0 keeps them all */
    gboolean fbx_metres; /* in place of centimetres */
    gboolean instanced;  /* USD agents are instanceable */
    gboolean with_set;   /* adds the ground, the buildings and the cameras */
    gboolean split;      /* a file for each agent, and a manifest */
    guint triangles;     /* the most that a body may have; 0 keeps meshes and skeletons whole */
} ThrExportOptions;

#define THR_MIN_TRIANGLES 100 /* fewer make no body */
#define THR_MAX_TRIANGLES 10000000

#define THR_DEFAULT_KEY_ERROR 0.001f

/* Indices of agents in the tracks, ascending. */
typedef struct {
    const guint *items;
    guint count;
} ThrAgentList;

typedef struct {
    ThrScene *scene; /* its fps is the export's; the tracks may have another */
    ThrTracks *tracks;
    ThrCast *cast;
    ThrMatcher *matcher;
    guint first_frame, last_frame; /* inclusive, at the scene's fps */
    ThrAgentList skeletons;        /* these get a skeleton each */
    ThrAgentList instances;        /* these get a row of a table; only instanced formats have any */
    ThrExportOptions options;
} ThrExportJob;

#define THR_WORST_SLIDES 5

typedef struct {
    guint agent; /* of the tracks */
    float speed; /* at its worst, in metres a second */
    guint frame; /* of the shot, at which that is */
} ThrAgentSlide;

/* How fast the planted feet of the skeletons move, before keys are dropped. */
typedef struct {
    guint64 samples; /* a planted foot from one frame to the next; there may be none */
    double speed;    /* the mean, in metres a second */
    ThrAgentSlide worst[THR_WORST_SLIDES];
    guint worst_count;
} ThrExportSlide;

typedef struct {
    guint agents;    /* written: those present at some frame of the range */
    guint instances; /* of those */
    guint64 agent_frames;
    guint64 bytes;
    guint64 shared_bytes; /* of those, what more agents would not add to: meshes, pictures, set */
    ThrExportSlide slide;
} ThrExportSummary;

/* Whether the extension of `path` names a format that we write with these options; if not, says
 * which do. */
gboolean thr_export_check_path(const char *path, const ThrExportOptions *options, GError **error);

/* "GROUP_INDEX". */
char *thr_export_agent_name(const ThrTracks *tracks, guint agent);

/* The file that an export to `path` writes last: `path` itself, or the manifest when split. */
char *thr_export_last_file(const char *path, const ThrExportOptions *options);

gboolean thr_export(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                    ThrExportSummary *summary, GError **error);

/* Reports what the format of `path` cannot hold of the cast's looks, and what is heavy in it. */
void thr_export_advise(const ThrExportJob *job, const char *path, ThrReport *report);

typedef struct {
    guint agents;
    guint64 bytes;
    gboolean too_big; /* for the format: thr_export() would refuse */
} ThrExportEstimate;

/* Estimates the size from a trial with a few agents and frames in a temporary folder.
 * Only the extension of `path` matters. */
gboolean thr_export_estimate(const ThrExportJob *job, const char *path, ThrExportEstimate *estimate,
                             GError **error);
