/* Reciprocal velocity obstacles, from the ten nearest agents and the two nearest walls. */
#include "kernels/crowd/half-planes.cl"
#include "kernels/crowd/steering/nearest-agents.cl"

#define ORCA_HORIZON 5.0f /* seconds */
#define ORCA_WALL_HORIZON 0.3f
#define ORCA_ESCAPE 0.25f
#define ORCA_LEANING 0.01f /* to the right: in an exact tie it would otherwise only slow down */

#define ORCA_RESTLESSNESS 0.14f /* and more when held up, or a crush would freeze for ever */

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = take_walkers(CROWD, block);
    Nearest nearest;
    find_nearest_agents(CROWD, GRID, block, self, &nearest);
    Faces faces;
    find_faces(WALLS, self.at, self.radius, self.near_wall, &faces);

    Choice choice;
    choice.firm_count = FACE_COUNT;
    choice.count = FACE_COUNT + NEAREST_COUNT;
    choice.wish = mul_add2(self.preferred, left_perp(self.preferred),
                           -ORCA_LEANING - ORCA_RESTLESSNESS * BLOCK_FLOATS(COLUMN_IMPATIENCE));
    choice.top_speed = self.speed * MAX_HURRY;
    for (int i = 0; i < FACE_COUNT; i++) {
        choice.planes[i].normal = faces.normals[i];
        choice.planes[i].least = -maxn(faces.gaps[i], 0.0f) / ORCA_WALL_HORIZON;
    }
    for (int i = 0; i < NEAREST_COUNT; i++) {
        intn slots = place_of_nearest(&nearest, i);
        vec2n way = SLOTS_PAIRS(COLUMN_WAY_X, slots);
        Obstacle other;
        other.offset = sub2(SLOTS_PAIRS(COLUMN_X, slots), self.at);
        other.velocity = SLOTS_PAIRS(COLUMN_VELOCITY_X, slots);
        other.touch = self.radius + gather_floats(FLOATS(COLUMN_RADIUS), slots);
        other.share = dotn(way, way) > 0.0f ? (floatn)0.5f : (floatn)1.0f;
        HalfPlane plane = avoiding(other, self.velocity, ORCA_HORIZON, ORCA_ESCAPE);
        choice.planes[FACE_COUNT + i] = only_where(has_nearest(&nearest, i), plane);
    }
    ask_for(CROWD, block, self, choose_velocity(&choice));
}
