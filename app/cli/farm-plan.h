/* From the command line of `throng farm` to the commands of its tasks. */
#pragma once

#include "app/cli/bake-options.h"
#include "app/farm/farm.h"

/* The command line as it was written. */
typedef struct {
    char *output, *shards, *scheduler, **scheduler_words, **variations;
    gboolean print, status, cancel;
    char *camera, *size, *cut;
    ThrBakeArguments bake;
    GArray *options;    /* of GOptionEntry */
    guint first_passed; /* the options from here on are for the shards */
} ThrFarmArguments;

/* The farm, and all that it points to. */
typedef struct {
    ThrFarm farm;
    GArray *versions;
    GPtrArray *texts, *commands, *frame_lists;
    ThrShot *shot; /* of the first version */
} ThrFarmPlan;

/* The working folder of the farm that makes `output`. It depends on nothing else. */
char *thr_farm_folder_of(const char *output);

gboolean thr_farm_plan_make(ThrFarmPlan *plan, ThrCli *cli, ThrFarmArguments *words,
                            GError **error);
void thr_farm_plan_clear(ThrFarmPlan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrFarmPlan, thr_farm_plan_clear)
