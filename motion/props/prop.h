/* The models of props, built in or the artist's. */
#pragma once

#include "base/report.h"
#include "motion/props/grips.h"

typedef struct {
    const char *label; /* names its mesh and its main material */
    ThrHold hold;      /* THR_HOLD_NONE for what is worn */
    float roughness;
    const char *colours[9]; /* of its main material; ended by NULL */
} ThrPropType;

const ThrPropType *thr_prop_type(ThrPropKind kind);

static inline gboolean thr_prop_is_hat(ThrPropKind kind)
{
    return kind >= THR_PROP_CAP;
}

/* A mesh whose parts count in `materials`, of which the first is the main one. */
typedef struct {
    ThrMesh mesh;
    ThrMaterial *materials;
    guint material_count;
} ThrPropModel;

void thr_prop_model_clear(ThrPropModel *prop);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrPropModel, thr_prop_model_clear)

/* A built-in for one body of a humanoid. What is worn is in the character's space, and what is
 * held has its grip at the origin. */
ThrPropModel thr_prop_model_make(ThrPropKind kind, const ThrModel *wearer, guint body,
                                 const ThrGrips *grips);

/* In metres, with y up. */
gboolean thr_prop_model_load(ThrPropModel *prop, const char *path, const char *place,
                             ThrReport *report, GError **error);

void thr_prop_model_measure(const ThrPropModel *prop, vec3s box[2]);

/* The hold that suits a box round a grip at the origin. */
ThrHold thr_prop_guess_hold(const vec3s box[2], float wearer_height);
