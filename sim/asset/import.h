/* The steps of an import. Those that call Assimp run in a forked child, where another thread may
 * have been holding any of GLib's locks: they use g_malloc() and nothing more of GLib. */
#pragma once

#include "sim/asset/asset.h"
#include "sim/asset/fbx.h"
#include "sim/asset/gltf.h"

#include <assimp/scene.h>
#include <stdio.h>

/* The textures that a material may name: those of ThrMap, and then those that are merged into
 * them. */
enum {
    THR_SLOT_OPACITY = THR_MAP_COUNT,
    THR_SLOT_ROUGHNESS,
    THR_SLOT_GLOSS,
    THR_SLOT_METALNESS,
    THR_SLOT_COUNT,
};

/* A texture as the file refers to it. */
typedef struct {
    char *name;  /* empty for none */
    char *bytes; /* if it is embedded */
    guint size;
} ThrTextureSource;

/* What Assimp is given. */
typedef struct {
    const char *path;
    GBytes *bytes;      /* the file as we have prepared it, or NULL to read `path` */
    const char *format; /* of `bytes`, as an extension without its dot */
    ThrGltfFile *gltf;  /* or NULL */
    GArray *stacks;     /* of ThrFbxStack, or NULL */
} ThrImportSource;

/* What a file has and an asset has not, one bit each. */
typedef enum {
    THR_LOSS_SPECULAR_MAP,
    THR_LOSS_BUMP_MAP,
    THR_LOSS_DISPLACEMENT_MAP,
    THR_LOSS_REFLECTION_MAP,
    THR_LOSS_AMBIENT_MAP,
    THR_LOSS_TEXTURE_LAYERS,
    THR_LOSS_OTHER_UVS,
    THR_LOSS_VERTEX_COLOURS,
    THR_LOSS_BLEND_SHAPE_KEYS,
    THR_LOSS_COUNT,
} ThrLoss;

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
    ThrTextureSource *pictures; /* THR_SLOT_COUNT for each material; none for glTF */
    guint picture_count;
    guint losses; /* bits by ThrLoss */
} ThrParsed;

typedef struct {
    const struct aiScene *scene;
    ThrParsed *parsed;
    ThrAsset *asset;
    const struct aiNode **nodes; /* of each of the asset's nodes */
    const ThrImportSource *source;
    gboolean is_fbx;
    ThrUvMapping *mappings; /* for each of the asset's materials */
} ThrImport;

/* In the child. */
void thr_import_parse(const ThrImportSource *source, ThrParsed *parsed);
void thr_import_materials(ThrImport *import);
void thr_import_meshes(ThrImport *import); /* after the materials */
/* The asset's material for one of Assimp's. */
guint thr_import_material_index(const ThrImport *import, guint index);
/* The node of that name, or -1. */
int thr_import_find_node(const ThrImport *import, const struct aiString *name);
/* These mark the import as damaged if a number is not finite. */
vec3s thr_import_vector(ThrImport *import, struct aiVector3D vector);
mat4s thr_import_matrix(ThrImport *import, const struct aiMatrix4x4 *matrix);

/* Writes all of `parsed`, or reads it into one that has an empty asset. */
gboolean thr_parsed_transfer(ThrParsed *parsed, FILE *file, gboolean writes);

/* In the parent: gives the materials their textures, and reports the losses. */
void thr_parsed_finish_materials(ThrParsed *parsed, ThrTextures *textures);
void thr_parsed_report_losses(const ThrParsed *parsed, const char *place, ThrReport *report);
