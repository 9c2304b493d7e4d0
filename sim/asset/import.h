/* The steps of an import. Those that call Assimp run in a forked child, where another thread may
 * have been holding any of GLib's locks: they use g_malloc() and nothing more of GLib. */
#pragma once

#include "sim/asset/asset.h"

#include <assimp/scene.h>
#include <stdio.h>

/* A texture as the file refers to it. */
typedef struct {
    char *name;  /* empty for none */
    char *bytes; /* if it is embedded */
    guint size;
} ThrTextureSource;

typedef enum {
    THR_PARSED,
    THR_PARSE_REFUSED, /* by Assimp, which gives a cause */
    THR_PARSE_DAMAGED, /* a number was not finite, or an index was out of range */
    THR_PARSE_TOO_MANY_NODES,
    THR_PARSE_TOO_MANY_BONES,
} ThrParseOutcome;

/* What the child sends to the parent. Names are not yet valid UTF-8, and materials lack their
 * textures. */
typedef struct {
    ThrParseOutcome outcome;
    char *cause;
    ThrAsset *asset;
    ThrTextureSource *pictures; /* for each material, its colour and its normals */
    guint picture_count;
} ThrParsed;

typedef struct {
    const struct aiScene *scene;
    ThrParsed *parsed;
    ThrAsset *asset;
    const struct aiNode **nodes; /* of each of the asset's nodes */
    gboolean is_gltf;
} ThrImport;

/* In the child. `bvh` is the tidied text of a BVH file, or NULL. */
void thr_import_parse(const char *path, const GString *bvh, ThrParsed *parsed);
void thr_import_meshes(ThrImport *import);
void thr_import_materials(ThrImport *import);
/* The node of that name, or -1. */
int thr_import_find_node(const ThrImport *import, const struct aiString *name);
/* These mark the import as damaged if a number is not finite. */
vec3s thr_import_vector(ThrImport *import, struct aiVector3D vector);
mat4s thr_import_matrix(ThrImport *import, const struct aiMatrix4x4 *matrix);

/* Writes all of `parsed`, or reads it into one that has an empty asset. */
gboolean thr_parsed_transfer(ThrParsed *parsed, FILE *file, gboolean writes);

/* In the parent. */
void thr_parsed_find_textures(ThrParsed *parsed, const char *place, ThrReport *report);
/* The base name of a path with either kind of slash. */
const char *thr_last_path_part(const char *path);
