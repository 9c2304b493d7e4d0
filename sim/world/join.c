/* Joins the triangulations of a world's layers along their seams. */
#include "sim/world/triangulation.h"

/* Where a layer's points and triangles go. */
typedef struct {
    int layer;
    int first_point, second_triangle;
} Offsets;

static int moved_side(Offsets offsets, int side)
{
    return side < 0   ? side
           : side < 3 ? 3 * offsets.layer + side
                      : 3 * offsets.second_triangle + side - 3;
}

static void copy_layer(ThrTriangulation *joined, const ThrTriangulation *mesh, Offsets offsets)
{
    memcpy(joined->points + offsets.first_point, mesh->points,
           mesh->point_count * sizeof *mesh->points);
    for (int i = 0; i < mesh->side_count; i++) {
        int place = moved_side(offsets, i);
        joined->sides[place] = mesh->sides[i];
        joined->sides[place].from += offsets.first_point;
        joined->sides[place].twin = moved_side(offsets, mesh->sides[i].twin);
        joined->layers[place / 3] = offsets.layer;
        joined->besides[place / 3] = -1;
    }
}

static int root_of(const int *parents, int point)
{
    while (parents[point] != point)
        point = parents[point];
    return point;
}

static void join_sides(ThrTriangulation *joined, const int sides[2], int *parents)
{
    for (int i = 0; i < 2; i++) {
        ThrMeshSide *side = &joined->sides[sides[i]];
        joined->besides[sides[i] / 3] = side->twin / 3;
        side->twin = sides[1 - i];
        side->wall = FALSE;
        parents[root_of(parents, side->from)] =
            root_of(parents, joined->sides[thr_side_next(side->twin)].from);
    }
}

ThrTriangulation *thr_triangulation_join(ThrTriangulation **layers, guint count,
                                         const GArray *seams)
{
    ThrTriangulation *joined = g_new0(ThrTriangulation, 1);
    g_autofree Offsets *offsets = g_new(Offsets, count);
    for (int i = 0; i < (int)count; i++) {
        offsets[i] = (Offsets){i, joined->point_count, (int)count + joined->side_count / 3 - i};
        joined->point_count += layers[i]->point_count;
        joined->side_count += layers[i]->side_count;
    }
    joined->layer_count = (int)count;
    joined->points = g_new(ThrMeshPoint, joined->point_count);
    joined->sides = g_new0(ThrMeshSide, joined->side_count);
    joined->layers = g_new(int, joined->side_count / 3);
    joined->besides = g_new(int, joined->side_count / 3);
    for (guint i = 0; i < count; i++)
        copy_layer(joined, layers[i], offsets[i]);

    g_autofree int *parents = g_new(int, joined->point_count);
    for (int i = 0; i < joined->point_count; i++)
        parents[i] = i;
    for (guint i = 0; i < seams->len; i++) {
        const ThrSeam *seam = &g_array_index(seams, ThrSeam, i);
        const ThrSegment edges[] = {{seam->line.to, seam->line.from}, seam->line};
        int sides[2];
        for (int j = 0; j < 2; j++)
            sides[j] = moved_side(offsets[seam->layers[j]],
                                  thr_triangulation_find_edge(layers[seam->layers[j]], edges[j]));
        if (sides[0] >= 0 && sides[1] >= 0)
            join_sides(joined, sides, parents);
    }
    for (int i = 0; i < joined->side_count; i++)
        joined->sides[i].from = root_of(parents, joined->sides[i].from);
    for (guint i = 0; i < count; i++)
        thr_triangulation_free(layers[i]);
    return joined;
}
