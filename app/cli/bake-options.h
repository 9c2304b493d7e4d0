/* The options that say what to bake, which `bake` and `farm` both take. */
#pragma once

#include "app/cli/cli.h"
#include "app/shot/bake.h"

/* As they were written. */
typedef struct {
    char *frames, *agents, **groups, *near, *within;
    char *start_frame, *key_error, *fbx_unit;
    gboolean with_set, split;
    GArray *agent_ranges; /* for the ThrBake */
} ThrBakeWords;

void thr_bake_words_clear(ThrBakeWords *words);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrBakeWords, thr_bake_words_clear)

/* Adds the GOptionEntries that fill `words` to a zero-terminated array. */
void thr_bake_words_add_entries(ThrBakeWords *words, GArray *entries);

/* The bake points into the words. */
gboolean thr_bake_words_read(ThrBakeWords *words, ThrCli *cli, const ThrShot *shot, ThrBake *bake,
                             GError **error);
