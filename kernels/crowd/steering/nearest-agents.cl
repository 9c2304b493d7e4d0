/* For models that consider only an agent's nearest neighbours. */
#include "kernels/crowd/nearest.cl"
#include "kernels/crowd/steering/model.cl"

INLINE void find_nearest_agents(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, Walker self,
                                private Nearest *nearest)
{
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    clear_nearest(nearest);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = OFFSET_TO(other, self.at, self.z);
        floatn length_sq = dotn(offset, offset);
        maskn seen = is_in_sight(length_sq, self.radius + FLOATS(COLUMN_RADIUS)[other], grid.sight);
        offer_nearest(nearest, seen, length_sq, INTS(COLUMN_ID)[other], other);
    }
}
