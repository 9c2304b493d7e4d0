/* A shot on a farm: one task simulates, and then each of many bakes or renders a shard. A sweep
 * does so for several versions of the shot, and draws a contact sheet of them. The work is a shell
 * script of plain `throng` commands, which can be read, kept and run by itself. */
#pragma once

#include "app/farm/needs.h"
#include "base/progress.h"

/* The most tasks that Slurm takes in one array, unless it is set up otherwise. */
#define THR_FARM_MAX_SHARDS 1000

typedef enum {
    THR_SCHEDULER_PARALLEL, /* GNU parallel, on this machine */
    THR_SCHEDULER_SLURM,
} ThrScheduler;

typedef enum {
    THR_FARM_SIMULATE,
    THR_FARM_SHARD,
    THR_FARM_SHEET,
    THR_FARM_STAGE_COUNT,
} ThrFarmStage;

/* As the scripts and the summary have it. */
const char *thr_farm_stage_name(ThrFarmStage stage);

/* Paths are absolute, and argument lists end in NULL. */
typedef struct {
    const char *label;           /* its settings, in a sweep */
    const char *const *simulate; /* the command, or NULL when the tracks are given */
    const char *tracks;
    /* Digests of a task's inputs. A finished task is run again if its stamp has changed. */
    const char *simulate_stamp, *shard_stamp;

    const char *const *shard; /* the command, without --shard and -o */
    guint shard_count;        /* 0 in a sweep that makes only its sheet */
    /* An output's name is `prefix`, a number of `digits` digits if that is not 0, and `suffix`. */
    const char *prefix, *suffix;
    guint digits;
    const char *last_ending; /* is added to that name for the file that a bake writes last */
    /* For pictures, the frames, which are the results' numbers. NULL for a bake, of which each
     * shard has one result with its own number. */
    const GArray *frames;

    const char *const *preview; /* draws its row of the sheet into the folder preview-NUMBER */
} ThrFarmVersion;

typedef struct {
    ThrScheduler scheduler;
    const char *const *scheduler_words; /* for sbatch or parallel; may be NULL */
    const char *folder;                 /* for logs, and for the stamps of finished tasks */
    const ThrFarmVersion *versions;
    guint version_count;
    ThrTaskNeeds needs[THR_FARM_STAGE_COUNT];

    const char *sheet; /* NULL but in a sweep */
    const char *sheet_stamp;
    const char *const *join_previews;
} ThrFarm;

/* Slurm where it is set up, else GNU parallel. */
ThrScheduler thr_farm_default_scheduler(void);

guint thr_farm_shard_count(const ThrFarm *farm);
char *thr_farm_script(const ThrFarm *farm);

/* A digest of the arguments `words`, the scene's text, and the sizes and times of the files that it
 * names and of the tracks, which may be NULL. */
char *thr_farm_stamp(const ThrScene *scene, const char *tracks, const char *const *words);
/* The paths of the files that it names, and their bytes together. */
GPtrArray *thr_farm_list_assets(const ThrScene *scene);
guint64 thr_farm_asset_bytes(const ThrScene *scene);

typedef enum {
    THR_TASK_FINISHED,
    THR_TASK_RUNNING,
    THR_TASK_QUEUED,
    THR_TASK_FAILED, /* or killed */
    THR_TASK_CANCELLED,
    THR_TASK_UNDONE, /* and nothing is about to do it */
    THR_TASK_STATE_COUNT,
} ThrTaskState;

const char *thr_farm_state_name(ThrTaskState state);

typedef struct {
    ThrFarmStage stage;
    guint number;
    ThrTaskState state;
} ThrFarmTask;

typedef struct {
    GArray *tasks; /* ThrFarmTask; for a launch, as they were before it */
    guint counts[THR_FARM_STAGE_COUNT][THR_TASK_STATE_COUNT];
    guint started[THR_FARM_STAGE_COUNT];
    guint64 jobs[THR_FARM_STAGE_COUNT]; /* that were submitted to Slurm; 0 for none */
    guint set_aside;                    /* files, by cancelling */
} ThrFarmState;

void thr_farm_state_clear(ThrFarmState *state);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrFarmState, thr_farm_state_clear)

/* Runs the script. With Slurm it returns once the jobs are submitted. The tasks' output goes to
 * standard error. */
gboolean thr_farm_launch(const ThrFarm *farm, const ThrProgress *progress, ThrFarmState *state,
                         GError **error);

/* These are for the last run in a farm's folder, whatever its options were. The second returns when
 * its tasks have ended, and moves the files of unfinished ones to unfinished/ in that folder. */
gboolean thr_farm_status(const char *folder, ThrFarmState *state, GError **error);
gboolean thr_farm_cancel(const char *folder, ThrFarmState *state, GError **error);
