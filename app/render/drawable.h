/* A model, of a character or of a set, loaded into the current OpenGL context. It may outlive
 * the ThrModel that it was made from. */
#pragma once

#include "app/render/camera.h"
#include "app/render/programs.h"
#include "base/report.h"
#include "motion/rig/model.h"

#define THR_MAX_LEVELS 8

/* One mesh at one level of detail. */
typedef struct {
    GLuint vertex_array;
    GLuint buffers[2];
    GArray *batches; /* of ThrBatch */
    guint triangle_count;
    gboolean is_coarse; /* it has no textures, and two joints a vertex are enough */
} ThrLodLevel;

typedef struct {
    ThrLodLevel levels[THR_MAX_LEVELS]; /* the first is the whole mesh; a set has no others */
    guint level_count;
    GArray *capsules[2]; /* of ThrCapsule: many, and few. NULL in a set */
    ThrBox bounds;
} ThrDrawableMesh;

typedef struct {
    guint serial; /* no other drawable has had it */
    ThrDrawableMesh *meshes;
    guint mesh_count;
    guint material_count;
    GLuint *textures; /* for each material, or 0 */
    ThrTexels palettes;
    vec4s *colours;         /* the same on the host */
    const vec4s *recolours; /* NULL, or the second half of those: a ThrRecolour for each */
    guint joint_count;
    int *parents;
    ThrTransform *from_rest; /* from the model's space to each joint's */
    ThrBox bounds;           /* at rest, and without moving parts or attachments */
    float reach;             /* the size of its largest attachment */
    GArray *moving_parts;    /* shared with the model; may be NULL */
} ThrDrawable;

/* A texture that cannot be decoded is left out, with a warning. */
ThrDrawable *thr_drawable_new(const ThrModel *model, ThrReport *report);
void thr_drawable_free(ThrDrawable *drawable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrDrawable, thr_drawable_free)

/* Draws `count` instances of a level, whose vertex array the caller has bound, with the surface
 * program. Batches that lie wholly under `above` are left out. */
void thr_drawable_draw(const ThrDrawable *drawable, const ThrLodLevel *level, ThrPrograms *programs,
                       guint features, guint count, float above);
