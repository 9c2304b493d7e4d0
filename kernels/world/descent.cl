/* Following fields. An agent walks after a point a few metres down its field, so that the roadmap
 * still takes it round corners in its lane, and takes over wherever the field's grid is too coarse.
 */

#include "kernels/world/field.h"
#include "kernels/world/wayfinding.cl"

#define FIELD_LEAD 2.5f /* metres */
#define MIN_LEAD_CELLS 3
#define JAM_DELAY 8.0f     /* metres that a crowd must cost for one to go round it */
#define BARE_SLACK 3.0f    /* metres by which a field's way may be longer than the roadmap's, */
#define BARE_SHARE 1.15f   /* and this many times, before it is taken to have missed a gap */
#define KEEP_TURN 0.6f     /* the tangent of the angle at which one changes sides */
#define KEEP_LOOKS 4       /* samples ahead at which a passage is looked for */
#define KEEP_STEP 2.0f     /* metres between them */
#define KEEP_ALIGNED 0.55f /* sine to the wall's normal above which it walks along a passage */

#define FIELD_PARAMETERS \
    global const Field *fields, global const float *potentials, global const float *costs, \
        global const short *links, Raster raster, global const KeepCell *keep, Raster keep_raster
#define FIELDS fields, potentials, costs, links, raster, keep, keep_raster

enum {
    DESCENT_LOST,
    DESCENT_FOUND,
    DESCENT_OVER, /* the field's goal is within the lead */
};

/* The nearest cell round the walker that it can see and that has a way, or -1. */
INLINE int cell_in_sight(FIELD_PARAMETERS, Field field, Map map, Walker walker)
{
    float2 place = raster_place(raster, walker.at);
    if (!raster_holds(raster, place))
        return -1;
    int near_x = place.x - (int)place.x > 0.5f;
    int near_y = place.y - (int)place.y > 0.5f;
    for (int i = 0; i < 4; i++) {
        int x = (int)place.x + (near_x ^ i % 2);
        int y = (int)place.y + (near_y ^ i / 2);
        int layer = walker_reaches(map, walker, raster_centre(raster, x, y));
        int cell = raster_cell(raster, x, y, layer);
        if (layer != NO_LAYER && potentials[field.first_potential + FIELD_PACK * cell] < UNREACHED)
            return cell;
    }
    return -1;
}

/* The length of the way on empty ground if the crowd makes that way dearer, or else 0. The
 * delay falls as one goes round, so one who has turned keeps to the field, or it would turn back.
 */
INLINE float length_past_jam(FIELD_PARAMETERS, Field field, Map map, Walker walker, bool has_turned)
{
    int cell = cell_in_sight(FIELDS, field, map, walker);
    if (cell < 0)
        return 0;
    global const float *potential = &potentials[field.first_potential + FIELD_PACK * cell];
    return has_turned || potential[0] > potential[field.to_bare] + JAM_DELAY
               ? potential[field.to_bare]
               : 0;
}

/* Follows the gradient from cell to cell, never through a wall, and sets the point to walk at. */
static int descend(FIELD_PARAMETERS, int index, Map map, Walker walker, private float2 *point)
{
    Field field = fields[index];
    int cell = cell_in_sight(FIELDS, field, map, walker);
    int steps = MAX_OF((int)(1.3f * FIELD_LEAD / raster.cell), MIN_LEAD_CELLS);
    int result = DESCENT_LOST;
    float2 travelled = 0.0f;
    float2 owed = 0.0f;
    for (int step = 1; step <= steps && cell >= 0; step++) {
        float2 way = field_direction(potentials, costs, links, field, raster, cell);
        float2 size = MAX_OF(way, -way);
        if (size.x + size.y == 0)
            return potentials[field.first_potential + FIELD_PACK * cell] == 0 ? DESCENT_OVER
                                                                              : result;
        way /= size.x + size.y;
        travelled += way * raster.cell;
        owed += way;
        float2 signs = (float2)(way.x > 0 ? 1 : -1, way.y > 0 ? 1 : -1);
        bool along_x = size.y == 0 || (size.x > 0 && owed.x * signs.x > owed.y * signs.y);
        owed -= along_x ? (float2)(signs.x, 0) : (float2)(0, signs.y);
        cell +=
            along_x ? (int)signs.x : field_step(links, raster, cell, signs.y > 0 ? NORTH : SOUTH);
        if (step != steps && step != steps / 2 && step != 2)
            continue;
        float2 centre =
            raster_centre(raster, cell % raster.columns, cell / raster.columns % raster.rows);
        int layer = cell / (raster.columns * raster.rows);
        bool smooth = walker_reaches(map, walker, walker.at + travelled) == layer;
        if (smooth || walker_reaches(map, walker, centre) == layer) {
            *point = smooth ? walker.at + travelled : centre;
            result = DESCENT_FOUND;
        }
    }
    return result;
}

/* Turns `way` towards the side to keep to, and returns that side, or 0 where there is none. */
static float keep_side(FIELD_PARAMETERS, Map map, Walker walker, private float2 *way)
{
    for (int look = 0; look < KEEP_LOOKS; look++) {
        float2 ahead = walker.at + *way * (look * KEEP_STEP);
        float2 place = raster_place(keep_raster, ahead) + 0.5f;
        if (!raster_holds(keep_raster, place))
            continue;
        global const KeepCell *cell =
            &keep[raster_cell(keep_raster, (int)place.x, (int)place.y, walker.layer)];
        float wrong = cell->side * plane_cross(*way, cell->wallward);
        if (MAX_OF(wrong, -wrong) < KEEP_ALIGNED)
            continue;
        float turn = KEEP_TURN * (wrong > 0 ? 1 : 1 - cell->certainty) / (1 + 0.5f * look);
        float2 turned = plane_direction(0.0f, *way - plane_left_perp(*way) * (cell->side * turn));
        if (walker_sees(map, walker, walker.at + turned * (0.5f + 2 * walker.radius)))
            *way = turned;
        return cell->side;
    }
    return 0;
}
