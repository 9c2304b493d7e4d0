/* What a task of a farm asks Slurm for. */
#pragma once

#include "sim/scene/scene.h"

typedef struct {
    guint processors;
    guint megabytes;
    gboolean uses_gpu;
} ThrTaskNeeds;

/* The size of a shot. */
typedef struct {
    guint agents, frames;
    guint64 asset_bytes;
    gboolean has_modelled_set;
} ThrShotSize;

/* Each raises `needs` to what such a task takes. */
void thr_needs_allow_simulating(ThrTaskNeeds *needs, ThrShotSize size);
void thr_needs_allow_baking(ThrTaskNeeds *needs, ThrShotSize size, guint shards);
void thr_needs_allow_drawing(ThrTaskNeeds *needs, ThrShotSize size, guint64 pixels);

/* How many of sbatch's `words`, from the first, are an option that asks for GPUs: 0, 1 or 2. */
guint thr_sbatch_gpu_option(const char *const *words);
/* `words` may be NULL for these two. */
gboolean thr_sbatch_asks_for_gpu(const char *const *words);
/* Slurm refuses two ways of asking for memory in one job. */
gboolean thr_sbatch_asks_for_memory(const char *const *words, gboolean with_gpu);
