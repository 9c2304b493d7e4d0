/* One rule at a time: avoid a wall, else the agent who would be met first, else follow the way.
 *
 * The ground is cut into bins of four colours, and a pass steers the agents of one colour. They see
 * what those of earlier colours have just chosen, so of two who meet, often only one need swerve.
 * In the source paper the agents of a bin take turns; here they choose at once.
 */
#include "kernels/crowd/steering/model.cl"

/* Throng's own values: the paper's formulas were not available. */
#define PRIORITY_BIN 4.0f       /* m */
#define PRIORITY_FORESIGHT 1.0f /* s: the time horizon */
#define PRIORITY_MARGIN 0.1f    /* m: a smaller gap counts as a collision */
#define PRIORITY_SWERVE 0.8f    /* sideways, as a share of the speed */
#define PRIORITY_HEADWAY 0.5f   /* s: it slows below this time to collision */
#define PRIORITY_SLOWEST 0.15f  /* as a share of the speed */
#define PRIORITY_BIAS 0.01f     /* m: within this offset from head-on, it goes right */

#define NO_THREAT INT_MAX

INLINE intn colour_at(vec2n at)
{
    return (floorn(at.x / PRIORITY_BIN) & 1) + 2 * (floorn(at.y / PRIORITY_BIN) & 1);
}

/* The time to the first collision, with its last bit set if that is on the right. */
INLINE intn first_threat(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, Walker self, int pass,
                         maskn wanted)
{
    intn first = NO_THREAT;
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = OFFSET_TO(other, self.at, self.z);
        floatn radii = self.radius + FLOATS(COLUMN_RADIUS)[other];
        maskn seen = wanted & is_in_sight(dotn(offset, offset), radii, grid.sight) &
                     (dotn(offset, self.direction) > 0.0f);
        if (!any_lane(seen))
            continue;
        intn colour = colour_at(SLOT_VEC2(COLUMN_X, other));
        int chosen = LANE(int, colour, 0) < pass ? COLUMN_TARGET_X : COLUMN_VELOCITY_X;
        vec2n closing = sub2(self.preferred, SLOT_VEC2(chosen, other));
        floatn inv_speed = rsqrtn(dotn(closing, closing) + 1e-4f);
        floatn ahead = dotn(closing, offset) * inv_speed;
        floatn aside = crossn(closing, offset) * inv_speed;
        floatn chord = (radii + PRIORITY_MARGIN) * (radii + PRIORITY_MARGIN) - aside * aside;
        floatn time = absn(maxn(ahead - sqrtn(maxn(chord, 0.0f)), 0.0f) * inv_speed);
        maskn threatens = seen & (ahead > 0.0f) & (chord > 0.0f) & (time < PRIORITY_FORESIGHT);
        intn threat = (as_intn(time) & ~1) | (aside < -PRIORITY_BIAS ? (intn)1 : (intn)0);
        first = threatens ? MIN_OF(first, threat) : first;
    }
    return first;
}

KERNEL void steer(MODEL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Walker self = load_walkers(CROWD, block);
    maskn in_turn = colour_at(self.at) == pass;
    if (!any_lane(in_turn))
        return;

    Faces faces;
    find_faces(WALLS, self.at, self.z, self.radius, self.near_wall & in_turn, &faces);
    floatn excess =
        -dotn(self.velocity, faces.normals[0]) - maxn(faces.gaps[0], 0.0f) / PRIORITY_FORESIGHT;
    maskn meets_wall = excess > PRIORITY_SLOWEST * self.speed;
    vec2n off_wall = mul_add2(self.preferred, faces.normals[0], excess);

    intn threat = first_threat(CROWD, GRID, block, self, pass, in_turn & !meets_wall);
    floatn time = threat == NO_THREAT ? (floatn)PRIORITY_FORESIGHT : as_floatn(threat & ~1);
    floatn side = (threat & 1) != 0 ? (floatn)PRIORITY_SWERVE : (floatn)-PRIORITY_SWERVE;
    vec2n swerving = scale2(normalizen(mul_add2(self.direction, left_perp(self.direction), side)),
                            self.speed * clampn(time / PRIORITY_HEADWAY, PRIORITY_SLOWEST, 1.0f));

    vec2n velocity =
        select2(meets_wall, off_wall, select2(threat != NO_THREAT, swerving, self.preferred));
    vec2n target = target_of(CROWD, block, self, velocity);
    /* Only its own lanes are written, as others may be reading the rest. */
    for (int lane = 0; lane < THR_LANES; lane++) {
        if (LANE(int, in_turn, lane)) {
            FLOATS(COLUMN_TARGET_X)[block + lane] = LANE(float, target.x, lane);
            FLOATS(COLUMN_TARGET_Y)[block + lane] = LANE(float, target.y, lane);
        }
    }
}
