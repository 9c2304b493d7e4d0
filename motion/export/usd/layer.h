/* A USD layer that is written as a stream of prims and properties: as text (.usda), as a crate
 * (.usdc, .usd), or as a crate in a package with its pictures (.usdz). */
#pragma once

#include "motion/export/looks.h"

typedef enum {
    THR_USD_BOOL, /* a guint8 */
    THR_USD_INT,
    THR_USD_FLOAT,
    THR_USD_FLOAT2,
    THR_USD_FLOAT3,
    THR_USD_FLOAT4,
    THR_USD_HALF3, /* whose parts are all THR_USD_HALF_ONE */
    THR_USD_DOUBLE2,
    THR_USD_POINT,
    THR_USD_NORMAL,
    THR_USD_COLOUR,
    THR_USD_UV,
    THR_USD_QUATERNION, /* a versors */
    THR_USD_MATRIX,     /* 16 doubles, in the order of a mat4s */
    THR_USD_TOKEN,      /* each of these three is a const char * */
    THR_USD_STRING,
    THR_USD_ASSET,
} ThrUsdType;

#define THR_USD_HALF_ONE 0x3c00

typedef struct {
    const char *name;
    ThrUsdType type;
    guint count;        /* of an array's elements; 0 for a single value */
    const void *values; /* one value or array, or one for each time; NULL only declares it */
    const double *times;
    guint time_count;
    const char *interpolation; /* of a primvar */
    guint element_size;
    const char *connection; /* the path of the attribute that drives it */
    gboolean is_uniform, is_custom;
    gboolean recurs; /* many prims have this value, so a crate keeps it once */
} ThrUsdAttribute;

typedef struct {
    const char *name; /* legal: see names.h */
    const char *type; /* or NULL */
    gboolean is_class, is_instance;
    const char *const *schemas;    /* applied; this and the next end in NULL, and may be NULL */
    const char *const *references; /* paths of prims in this layer */
} ThrUsdPrim;

/* The stage is in metres, with y up. */
typedef struct {
    const char *default_prim;
    const char *credit; /* or NULL */
    double fps, first_frame, last_frame;
} ThrUsdStage;

typedef struct ThrUsdLayer ThrUsdLayer;
/* A place at which prims are added. Each branch makes top-level prims of its own, and a layer's
 * branches may be written by turns. */
typedef struct ThrUsdBranch ThrUsdBranch;

/* The extension of `path` picks the form. The stage's texts must outlive the layer. */
ThrUsdLayer *thr_usd_layer_open(const char *path, ThrUsdStage stage, GError **error);
void thr_usd_layer_free(ThrUsdLayer *layer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrUsdLayer, thr_usd_layer_free)

/* The layer owns it. */
ThrUsdBranch *thr_usd_layer_branch(ThrUsdLayer *layer, GError **error);

/* Returns the asset path by which the layer finds that PNG or JPEG file, and owns the text. */
const char *thr_usd_layer_add_picture(ThrUsdLayer *layer, GBytes *picture);

/* Of the values so far, without the tables that a crate ends with. */
guint64 thr_usd_layer_size(const ThrUsdLayer *layer);
gboolean thr_usd_layer_check(const ThrUsdLayer *layer, GError **error);
/* Every prim must have been ended. Nothing is seen on the disk before this succeeds. */
gboolean thr_usd_layer_finish(ThrUsdLayer *layer, guint64 *bytes, GError **error);

void thr_usd_begin(ThrUsdBranch *branch, ThrUsdPrim prim);
void thr_usd_end(ThrUsdBranch *branch);
/* Of the prim that is open. */
const char *thr_usd_path(const ThrUsdBranch *branch);
void thr_usd_attribute(ThrUsdBranch *branch, ThrUsdAttribute attribute);
void thr_usd_relationship(ThrUsdBranch *branch, const char *name, const char *target);

/* One value that never changes. */
void thr_usd_value(ThrUsdBranch *branch, const char *name, ThrUsdType type, const void *value);
void thr_usd_uniform_token(ThrUsdBranch *branch, const char *name, const char *token);

/* Where recoloured pictures are made. */
ThrImageCache *thr_usd_layer_images(const ThrUsdLayer *layer);
