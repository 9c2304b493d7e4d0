/* A shot on a farm: one task simulates, and then each of many bakes or renders a shard. The work
 * is a shell script of plain `throng` commands, which can be read, kept and run by itself. */
#pragma once

#include "base/progress.h"
#include "sim/scene/scene.h"

/* The most tasks that Slurm takes in one array, unless it is set up otherwise. */
#define THR_FARM_MAX_SHARDS 1000

typedef enum {
    THR_SCHEDULER_PARALLEL, /* GNU parallel, on this machine */
    THR_SCHEDULER_SLURM,
} ThrScheduler;

/* Paths are absolute, and argument lists end in NULL. */
typedef struct {
    ThrScheduler scheduler;
    const char *const *scheduler_words; /* for sbatch or parallel; may be NULL */
    const char *folder;                 /* for logs, and for the stamps of finished tasks */

    const char *const *simulate; /* the command, or NULL when the tracks are given */
    const char *tracks;
    /* Digests of a task's inputs. A finished task is run again if its stamp has changed. */
    const char *simulate_stamp, *shard_stamp;

    const char *const *shard; /* the command, without --shard and -o */
    guint shard_count;
    /* An output's name is `prefix`, a number of `digits` digits, and `suffix`. */
    const char *prefix, *suffix;
    guint digits;
    const char *last_ending; /* is added to that name for the file that a bake writes last */
    /* For pictures, the frames, which are the results' numbers. NULL for a bake, of which each
     * shard has one result with its own number. */
    const GArray *frames;
} ThrFarm;

/* Slurm where it is set up, else GNU parallel. */
ThrScheduler thr_farm_default_scheduler(void);

char *thr_farm_script(const ThrFarm *farm);

/* A digest of the arguments `words`, the scene's text, and the sizes and times of the files that it
 * names and of the tracks, which may be NULL. */
char *thr_farm_stamp(const ThrScene *scene, const char *tracks, const char *const *words);

typedef struct {
    gboolean simulates;
    guint shards;    /* the others were finished already */
    guint64 jobs[2]; /* Slurm's numbers for the simulation and the shards; 0 for none */
} ThrFarmStarted;

/* Runs the script. With Slurm it returns once the jobs are submitted. The tasks' output goes to
 * standard error. */
gboolean thr_farm_launch(const ThrFarm *farm, const ThrProgress *progress, ThrFarmStarted *started,
                         GError **error);
