#include "motion/pose/body.h"

/* A transform as two vectors; the last float is padding. */
typedef float Lanes __attribute__((vector_size(16), may_alias));
G_STATIC_ASSERT(sizeof(ThrTransform) == 2 * sizeof(Lanes));

void thr_body_mix(const ThrBlend *blend, guint joint_count, float size, ThrTransform *joints)
{
    for (guint joint = 0; joint < joint_count; joint++) {
        const Lanes *first = (const Lanes *)&blend->poses[0][joint];
        Lanes rotation = first[0] * blend->weights[0];
        /* Offsets are summed as differences, so that a bone that no clip moves stays exact. */
        Lanes offset = first[1];
        for (int i = 1; i < blend->count; i++) {
            const Lanes *source = (const Lanes *)&blend->poses[i][joint];
            rotation += source[0] * blend->weights[i];
            offset += (source[1] - first[1]) * blend->weights[i];
        }
        Lanes squares = rotation * rotation;
        Lanes *out = (Lanes *)&joints[joint];
        out[0] = rotation / sqrtf(squares[0] + squares[1] + squares[2] + squares[3] + 1e-20f);
        out[1] = offset * size;
    }
}
