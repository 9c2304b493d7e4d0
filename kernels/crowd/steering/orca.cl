/* Reciprocal velocity obstacles, from the ten nearest agents and the two nearest walls. */
#include "kernels/crowd/half-planes.cl"
#include "kernels/crowd/steering/nearest-agents.cl"

/* Throng's own values. The paper has no bias, and can freeze in an exact tie or a crush. */
#define ORCA_HORIZON 5.0f         /* s: the time horizon for agents */
#define ORCA_WALL_HORIZON 0.3f    /* s: and for walls */
#define ORCA_ESCAPE 0.25f         /* s in which overlapping agents separate */
#define ORCA_BIAS 0.01f           /* share of the speed, to the right */
#define ORCA_IMPATIENT_BIAS 0.14f /* added at full impatience */

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = load_walkers(CROWD, block);
    Nearest nearest;
    find_nearest_agents(CROWD, GRID, block, self, &nearest);
    Faces faces;
    find_faces(WALLS, self.at, self.z, self.radius, self.near_wall, &faces);

    LinearProgram program;
    program.hard_count = FACE_COUNT;
    program.count = FACE_COUNT + NEAREST_COUNT;
    program.preferred =
        mul_add2(self.preferred, left_perp(self.preferred),
                 -ORCA_BIAS - ORCA_IMPATIENT_BIAS * BLOCK_FLOATS(COLUMN_IMPATIENCE));
    program.top_speed = self.speed * MAX_HURRY;
    for (int i = 0; i < FACE_COUNT; i++) {
        program.planes[i].normal = faces.normals[i];
        program.planes[i].bound = -maxn(faces.gaps[i], 0.0f) / ORCA_WALL_HORIZON;
    }
    for (int i = 0; i < NEAREST_COUNT; i++) {
        intn slots = place_of_nearest(&nearest, i);
        vec2n direction = GATHER_VEC2(COLUMN_DIRECTION_X, slots);
        Obstacle other;
        other.offset = sub2(GATHER_VEC2(COLUMN_X, slots), self.at);
        other.velocity = GATHER_VEC2(COLUMN_VELOCITY_X, slots);
        other.radii = self.radius + gather_floats(FLOATS(COLUMN_RADIUS), slots);
        other.share = dotn(direction, direction) > 0.0f ? (floatn)0.5f : (floatn)1.0f;
        HalfPlane plane = orca_half_plane(other, self.velocity, ORCA_HORIZON, ORCA_ESCAPE);
        program.planes[FACE_COUNT + i] = only_where(has_nearest(&nearest, i), plane);
    }
    set_target(CROWD, block, self, choose_velocity(&program));
}
