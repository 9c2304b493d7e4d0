#include "app/render/set-pieces.h"

typedef struct {
    float rows[3][4];
    guint mesh;
} Piece;

struct ThrSetPieces {
    const ThrDrawable *set;
    GArray *placed; /* of Piece, by mesh */
    GLuint buffer;
};

ThrSetPieces *thr_set_pieces_new(void)
{
    ThrSetPieces *pieces = g_new0(ThrSetPieces, 1);
    pieces->placed = g_array_new(FALSE, FALSE, sizeof(Piece));
    glGenBuffers(1, &pieces->buffer);
    return pieces;
}

void thr_set_pieces_free(ThrSetPieces *pieces)
{
    glDeleteBuffers(1, &pieces->buffer);
    g_array_unref(pieces->placed);
    g_free(pieces);
}

static void add_piece(ThrSetPieces *pieces, guint mesh, ThrTransform place)
{
    Piece piece = {.mesh = mesh};
    memcpy(piece.rows, glms_mat4_transpose(thr_transform_matrix(place)).raw, sizeof piece.rows);
    g_array_append_val(pieces->placed, piece);
}

static int compare_meshes(gconstpointer a, gconstpointer b)
{
    return (int)((const Piece *)a)->mesh - (int)((const Piece *)b)->mesh;
}

static void add_corners(ThrBox *bounds, ThrBox box, ThrTransform place)
{
    for (int i = 0; i < 8; i++) {
        vec3s corner = {{i & 1 ? box.high.x : box.low.x, i & 2 ? box.high.y : box.low.y,
                         i & 4 ? box.high.z : box.low.z}};
        thr_box_add(bounds, thr_transform_point(place, corner));
    }
}

void thr_set_pieces_place(ThrSetPieces *pieces, const ThrDrawable *set, double seconds,
                          ThrBox *bounds)
{
    pieces->set = set;
    g_array_set_size(pieces->placed, 0);
    if (!set)
        return;
    add_piece(pieces, 0, THR_TRANSFORM_IDENTITY);
    for (guint i = 0; set->moving_parts && i < set->moving_parts->len; i++) {
        const ThrMovingPart *part = &g_array_index(set->moving_parts, ThrMovingPart, i);
        const ThrDrawableMesh *mesh = &set->meshes[part->mesh];
        ThrTransform place;
        if (mesh->levels[0].triangle_count == 0 || !part->place(part->data, seconds, &place))
            continue;
        add_piece(pieces, part->mesh, place);
        add_corners(bounds, mesh->bounds, place);
    }
    g_array_sort(pieces->placed, compare_meshes);
    glBindBuffer(GL_ARRAY_BUFFER, pieces->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(pieces->placed->len * sizeof(Piece)),
                 pieces->placed->data, GL_STREAM_DRAW);
}

void thr_set_pieces_draw(const ThrSetPieces *pieces, ThrSetParts parts, ThrPrograms *programs,
                         guint features, float above)
{
    const GArray *placed = pieces->placed;
    for (guint first = 0, end = 0; first < placed->len; first = end) {
        guint mesh = g_array_index(placed, Piece, first).mesh;
        while (end < placed->len && g_array_index(placed, Piece, end).mesh == mesh)
            end++;
        if (!(parts & (mesh == 0 ? THR_SET_STILL : THR_SET_MOVING)))
            continue;
        const ThrLodLevel *whole = &pieces->set->meshes[mesh].levels[0];
        glBindVertexArray(whole->vertex_array);
        glBindBuffer(GL_ARRAY_BUFFER, pieces->buffer);
        for (guint row = 0; row < 3; row++) {
            glEnableVertexAttribArray(THR_ATTRIBUTE_PLACE + row);
            glVertexAttribDivisor(THR_ATTRIBUTE_PLACE + row, 1);
            glVertexAttribPointer(THR_ATTRIBUTE_PLACE + row, 4, GL_FLOAT, GL_FALSE, sizeof(Piece),
                                  GSIZE_TO_POINTER(first * sizeof(Piece) + row * sizeof(float[4])));
        }
        thr_drawable_draw(pieces->set, whole, programs, features, end - first,
                          mesh == 0 ? above : -INFINITY);
    }
}
