/* The options that say what to bake, which `bake` and `farm` both take. */
#pragma once

#include "app/cli/cli.h"
#include "app/shot/bake.h"

/* The arguments as typed. */
typedef struct {
    char *frames, *agents, **groups, *near, *within;
    char *start_frame, *key_error, *fbx_unit, *triangles;
    gboolean with_set, split, instanced;
    GArray *agent_ranges; /* for the ThrBake */
} ThrBakeArguments;

void thr_bake_arguments_clear(ThrBakeArguments *arguments);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrBakeArguments, thr_bake_arguments_clear)

/* Adds the GOptionEntries that fill `arguments` to a zero-terminated array. */
void thr_bake_arguments_add_entries(ThrBakeArguments *arguments, GArray *entries);

/* For a bake to `path`. It points into the arguments. */
gboolean thr_bake_arguments_read(ThrBakeArguments *arguments, ThrCli *cli, const ThrShot *shot,
                                 const char *path, ThrBake *bake, GError **error);
