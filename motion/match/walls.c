#include "motion/match/walls.h"

#include "base/random.h"

/* Metres. Over the floor: from a hanging hand to a shoulder. */
#define LOWEST_ARM 0.75f
#define HIGHEST_ARM 1.45f
#define SMALLEST_FACE 0.08f /* in height and in length */
#define PIECE_LENGTH 2.0f
#define MAX_PIECES 4096 /* of one wall; a longer one has longer pieces */
#define CELL 2.0f
#define STEEP 0.3f /* the greatest upward component of a wall's normal */

typedef struct {
    vec2s from, along;
    float radius; /* half its thickness */
    float low, high;
} Piece;

/* A piece that is within reach of one cell. */
typedef struct {
    guint32 bin;
    guint piece;
} Entry;

struct ThrWallIndex {
    GArray *pieces;
    guint *starts; /* of each bin in `listed`, and the end of the last */
    guint *listed;
    guint mask;
    float reach;
};

typedef struct {
    ThrWallIndex *index;
    GArray *entries;
    const ThrTerrain *terrain;
} Builder;

static int cell_of(float coordinate)
{
    return (int)floorf(coordinate / CELL);
}

static guint32 bin_of(int column, int row)
{
    return thr_hash(column, row);
}

static void add_piece(const Builder *builder, Piece piece)
{
    vec2s to = glms_vec2_add(piece.from, piece.along);
    float reach = builder->index->reach + piece.radius;
    vec2s low = glms_vec2_subs(glms_vec2_minv(piece.from, to), reach);
    vec2s high = glms_vec2_adds(glms_vec2_maxv(piece.from, to), reach);
    for (int row = cell_of(low.y); row <= cell_of(high.y); row++) {
        for (int column = cell_of(low.x); column <= cell_of(high.x); column++)
            g_array_append_val(builder->entries,
                               ((Entry){bin_of(column, row), builder->index->pieces->len}));
    }
    g_array_append_val(builder->index->pieces, piece);
}

/* With `floor` other than NULL, the heights of `whole` are over the floor nearest to that. */
static void add_line(const Builder *builder, Piece whole, const float *floor)
{
    int count = (int)glm_clamp(ceilf(glms_vec2_norm(whole.along) / PIECE_LENGTH), 1, MAX_PIECES);
    for (int i = 0; i < count; i++) {
        Piece piece = whole;
        piece.along = glms_vec2_divs(whole.along, count);
        piece.from = glms_vec2_muladds(piece.along, i, whole.from);
        float base = floor ? thr_terrain_height(builder->terrain, piece.from, *floor, NULL) : 0;
        piece.low += base;
        piece.high += base;
        add_piece(builder, piece);
    }
}

static void add_outline(const Builder *builder, const ThrPoints *points, gboolean is_closed,
                        Piece kind, float floor)
{
    for (guint i = 0; i + !is_closed < points->count; i++) {
        kind.from = points->items[i];
        kind.along = glms_vec2_sub(points->items[(i + 1) % points->count], kind.from);
        add_line(builder, kind, &floor);
    }
}

/* A steep triangle is the longest of its sides on the plan. */
static void add_face(const Builder *builder, const vec3s corners[3])
{
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    if (fabsf(normal.y) >= STEEP * glms_vec3_norm(normal))
        return;
    Piece piece = {.low = INFINITY, .high = -INFINITY};
    for (int i = 0; i < 3; i++) {
        vec3s side = glms_vec3_sub(corners[(i + 1) % 3], corners[i]);
        if (thr_ground_length(side) > glms_vec2_norm(piece.along)) {
            piece.from = (vec2s){{corners[i].x, -corners[i].z}};
            piece.along = (vec2s){{side.x, -side.z}};
        }
        piece.low = MIN(piece.low, corners[i].y);
        piece.high = MAX(piece.high, corners[i].y);
    }
    if (MIN(piece.high - piece.low, glms_vec2_norm(piece.along)) > SMALLEST_FACE)
        add_line(builder, piece, NULL);
}

static void add_scene(const Builder *builder, const ThrScene *scene)
{
    for (guint i = 0; i < scene->walls.count; i++) {
        const ThrWall *wall = &scene->walls.items[i];
        add_outline(builder, &wall->points, wall->closed,
                    (Piece){.radius = wall->thickness / 2, .high = wall->height}, wall->z);
    }
    for (guint i = 0; i < scene->buildings.count; i++) {
        const ThrBuilding *building = &scene->buildings.items[i];
        Piece kind = {.low = building->min_height, .high = building->height};
        add_outline(builder, &building->outline, TRUE, kind, building->z);
        for (guint k = 0; k < building->courtyards.count; k++)
            add_outline(builder, &building->courtyards.items[k].outline, TRUE, kind, building->z);
    }
    const ThrMesh *mesh = builder->terrain ? &builder->terrain->mesh : NULL;
    for (guint i = 0; mesh && i + 2 < mesh->index_count; i += 3) {
        vec3s corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = mesh->vertices[mesh->indices[i + k]].position;
        add_face(builder, corners);
    }
}

ThrWallIndex *thr_wall_index_new(const ThrScene *scene, const ThrTerrain *terrain, float reach)
{
    ThrWallIndex *index = g_new(ThrWallIndex, 1);
    *index = (ThrWallIndex){.pieces = g_array_new(FALSE, FALSE, sizeof(Piece)), .reach = reach};
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    add_scene(&(Builder){index, entries, terrain}, scene);

    const Entry *first = (const Entry *)entries->data;
    index->mask = (1u << g_bit_storage(entries->len)) - 1;
    index->starts = g_new0(guint, index->mask + 2);
    index->listed = g_new(guint, entries->len);
    for (guint i = 0; i < entries->len; i++)
        index->starts[first[i].bin & index->mask]++;
    for (guint i = 0; i <= index->mask; i++)
        index->starts[i + 1] += index->starts[i];
    for (guint i = 0; i < entries->len; i++)
        index->listed[--index->starts[first[i].bin & index->mask]] = first[i].piece;
    return index;
}

void thr_wall_index_free(ThrWallIndex *index)
{
    g_array_unref(index->pieces);
    g_free(index->starts);
    g_free(index->listed);
    g_free(index);
}

gboolean thr_wall_index_add_edges(const ThrWallIndex *index, vec3s point, float width,
                                  ThrRoomEdges *edges)
{
    guint bin = bin_of(cell_of(point.x), cell_of(point.y)) & index->mask;
    gboolean found = FALSE;
    for (guint i = index->starts[bin]; i < index->starts[bin + 1]; i++) {
        const Piece *piece = &g_array_index(index->pieces, Piece, index->listed[i]);
        if (piece->high < point.z + LOWEST_ARM || piece->low > point.z + HIGHEST_ARM)
            continue;
        vec2s away = glms_vec2_sub(piece->from, glms_vec2(point));
        float share = -glms_vec2_dot(away, piece->along) / (glms_vec2_norm2(piece->along) + 1e-9f);
        away = glms_vec2_muladds(piece->along, glm_clamp_zo(share), away);
        float distance = glms_vec2_norm(away);
        float gap = distance - piece->radius;
        /* A track from elsewhere may pass through a wall. */
        if (gap <= 0 || gap > index->reach)
            continue;
        float scale = width / MAX(gap, width / 2) / distance;
        thr_room_edges_add(edges, away.x * scale, -away.y * scale);
        found = TRUE;
    }
    return found;
}
