/* Finds the textures that a model names, and says how they lie on its meshes. */
#pragma once

#include "base/maths.h"
#include "base/report.h"

/* From one of a mesh's sets of UVs to the texture's. In both, v runs down the picture. */
typedef struct {
    guint set;
    float rows[2][3];
} ThrUvMapping;

#define THR_UV_IDENTITY ((ThrUvMapping){0, {{1, 0, 0}, {0, 1, 0}}})

vec2s thr_uv_map(const ThrUvMapping *mapping, vec2s uv);
gboolean thr_uv_mappings_agree(const ThrUvMapping *a, const ThrUvMapping *b);

/* The textures of one model. Each is read and converted once, however many materials use it. */
typedef struct ThrTextures ThrTextures;

/* The arguments outlive the result. */
ThrTextures *thr_textures_new(const char *model, const char *place, ThrReport *report);
void thr_textures_free(ThrTextures *textures);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTextures, thr_textures_free)

/* A new reference to the texture as a PNG or JPEG file; or NULL, with a warning. It is `embedded`,
 * or if that is NULL the file `name`, which is also sought in other folders and formats. */
GBytes *thr_textures_load(ThrTextures *textures, const char *name, GBytes *embedded);

/* Adds a warning that begins with the model's path. */
void thr_textures_warn(const ThrTextures *textures, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The base name of a path with either kind of slash. */
const char *thr_last_path_part(const char *path);
