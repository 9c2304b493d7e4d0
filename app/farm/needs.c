/* Slurm kills a job that takes more memory than it asked for, so these lie well above what was
 * measured: see docs/farm.md. */
#include "app/farm/needs.h"

#define BASE_MEGABYTES 1024 /* most of it for the drivers' compilers, on a node's first run */
#define OPENGL_MEGABYTES 512
#define SET_MEGABYTES 1024      /* for finding the floors of a modelled set */
#define BYTES_PER_ASSET_BYTE 16 /* pictures are unpacked, and meshes copied */
#define BYTES_PER_AGENT 1500
#define BYTES_PER_AGENT_FRAME 64 /* for drawing, which keeps every performance */
#define BYTES_PER_PIXEL 128

/* Fewer agents than this leave a processor waiting for the next kernel. */
#define AGENTS_PER_PROCESSOR 10000
#define MAX_SIMULATING_PROCESSORS 16
/* Shards run side by side, so each needs few. */
#define AGENTS_PER_BAKING_PROCESSOR 100
#define MAX_BAKING_PROCESSORS 4
#define DRAWING_PROCESSORS 4

static void allow(ThrTaskNeeds *needs, ThrShotSize size, guint processors, guint64 more_bytes)
{
    guint64 bytes = size.asset_bytes * BYTES_PER_ASSET_BYTE +
                    (guint64)size.agents * BYTES_PER_AGENT + more_bytes;
    guint64 megabytes =
        BASE_MEGABYTES + (size.has_modelled_set ? SET_MEGABYTES : 0) + (bytes >> 20);
    needs->processors = MAX(needs->processors, processors);
    needs->megabytes = MAX(needs->megabytes, (guint)MIN(megabytes, G_MAXINT));
}

void thr_needs_allow_simulating(ThrTaskNeeds *needs, ThrShotSize size)
{
    allow(needs, size, MIN(1 + size.agents / AGENTS_PER_PROCESSOR, MAX_SIMULATING_PROCESSORS), 0);
}

void thr_needs_allow_baking(ThrTaskNeeds *needs, ThrShotSize size, guint shards)
{
    allow(needs, size,
          MIN(1 + size.agents / shards / AGENTS_PER_BAKING_PROCESSOR, MAX_BAKING_PROCESSORS), 0);
}

void thr_needs_allow_drawing(ThrTaskNeeds *needs, ThrShotSize size, guint64 pixels)
{
    allow(needs, size, DRAWING_PROCESSORS,
          ((guint64)OPENGL_MEGABYTES << 20) + pixels * BYTES_PER_PIXEL +
              (guint64)size.agents * size.frames * BYTES_PER_AGENT_FRAME);
}

guint thr_sbatch_gpu_option(const char *const *words)
{
    const char *word = words[0];
    const char *equals = strchr(word, '=');
    gboolean is_short = g_str_has_prefix(word, "-G");
    gboolean has_value = is_short ? word[2] != '\0' : equals != NULL;
    guint length = has_value || !words[1] ? 1 : 2;
    g_autofree char *name = g_strndup(word, equals ? (gsize)(equals - word) : strlen(word));
    if (g_str_equal(name, "--gres"))
        return strstr(words[length - 1], "gpu") ? length : 0;
    return is_short || (g_str_has_prefix(name, "--") && strstr(name, "gpu")) ? length : 0;
}

gboolean thr_sbatch_asks_for_gpu(const char *const *words)
{
    for (; words && *words; words++) {
        if (thr_sbatch_gpu_option(words) > 0)
            return TRUE;
    }
    return FALSE;
}

gboolean thr_sbatch_asks_for_memory(const char *const *words, gboolean with_gpu)
{
    for (; words && *words; words++) {
        if (g_str_has_prefix(*words, "--mem-per-cpu") ||
            (with_gpu && g_str_has_prefix(*words, "--mem-per-gpu")))
            return TRUE;
    }
    return FALSE;
}
