/* The set as it is at one moment: the mesh that stands still, and an instance of a mesh for each
 * moving part that is seen. */
#pragma once

#include "app/render/drawable.h"

typedef struct ThrSetPieces ThrSetPieces;

typedef enum {
    THR_SET_STILL = 1 << 0,
    THR_SET_MOVING = 1 << 1,
    THR_SET_WHOLE = THR_SET_STILL | THR_SET_MOVING,
} ThrSetParts;

ThrSetPieces *thr_set_pieces_new(void);
void thr_set_pieces_free(ThrSetPieces *pieces);

/* `set` may be NULL, and is kept until the next call. Adds the moving parts to `bounds`. */
void thr_set_pieces_place(ThrSetPieces *pieces, const ThrDrawable *set, double seconds,
                          ThrBox *bounds);

/* Still batches that lie wholly under `above` are left out. */
void thr_set_pieces_draw(const ThrSetPieces *pieces, ThrSetParts parts, ThrPrograms *programs,
                         guint features, float above);
