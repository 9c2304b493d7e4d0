/* Proxies: one polyline form of every scene item that has a position, for drawing and picking.
 * Lengths are in metres, from the scene's origin. */
#pragma once

#include "app/editor/model/project.h"
#include "app/editor/tools/viewpoint.h"
#include "app/render/sketch.h"

/* In rising order of picking priority. */
typedef enum {
    THR_PIECE_GROUND,
    THR_PIECE_AREA,
    THR_PIECE_GUIDE,
    THR_PIECE_PATH,
    THR_PIECE_MARK,
    THR_PIECE_BUILDING,
    THR_PIECE_COURTYARD,
    THR_PIECE_WALL,
    THR_PIECE_AGENT,
    THR_PIECE_CAMERA,
    THR_PIECE_KINDS,
} ThrPieceKind;

#define THR_ANY_PIECE (~0u)

typedef struct {
    const char *points_key; /* of its line or outline in the document, or NULL */
    guint32 colour;
    gboolean encloses;
} ThrPieceStyle;

extern const ThrPieceStyle thr_piece_styles[THR_PIECE_KINDS];

typedef struct {
    ThrPieceKind kind;
    char *place;
    char *name;   /* may be NULL */
    char *detail; /* its tags or its action, or NULL */
    GArray *line; /* of vec2s; a path's is its curve, and a camera's runs to what it looks at */
    gboolean closed;
    float width, height;
    gboolean locked;
    GArray *fill; /* an area's triangles, made when first drawn */
} ThrPiece;

/* An array of ThrPiece, without those that are hidden. */
GArray *thr_pieces_new(ThrProject *project);

/* The piece at a pixel that is not locked, or NULL. `kinds` has a bit for each that counts. */
const ThrPiece *thr_pieces_pick(const GArray *pieces, const ThrViewpoint *viewpoint, vec2s pixel,
                                guint kinds);
const ThrPiece *thr_pieces_find(const GArray *pieces, const char *place);
void thr_piece_bound(const ThrPiece *piece, ThrBox *box);

/* The part of an open line between two distances along it, as vec2s. */
GArray *thr_piece_stretch(const ThrPiece *piece, float from, float to);
