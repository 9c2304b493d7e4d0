/* Shared by the three files that call Assimp. */
#pragma once

#include "motion/rig/asset.h"

#include <assimp/scene.h>

typedef struct {
    const struct aiScene *scene;
    ThrAsset *asset;
    GPtrArray *nodes;    /* the aiNode of each of the asset's nodes */
    GHashTable *numbers; /* from Assimp's name of a node to its number plus 1 */
    gboolean is_gltf;
    gboolean damaged; /* a number was not finite, or an index was out of range */
    const char *place;
    ThrReport *report;
} ThrImport;

/* The node of that name, or -1. */
int thr_import_find_node(const ThrImport *import, const struct aiString *name);
char *thr_import_name(const struct aiString *name);
/* These mark the import as damaged if a number is not finite. */
vec3s thr_import_vector(ThrImport *import, struct aiVector3D vector);
mat4s thr_import_matrix(ThrImport *import, const struct aiMatrix4x4 *matrix);

void thr_import_meshes(ThrImport *import);
void thr_import_materials(ThrImport *import);
