/* The direction in which an agent follows its route. Each end of each portal ahead carries a disc
 * that the agent keeps out of, and these narrow the choice of directions, as in the funnel
 * algorithm for shortest paths. The discs differ from agent to agent, which is what gives a crowd
 * its lanes. */

#include "kernels/world/wayfinding.cl"

/* Tuned on the reference scenes. */
#define COMFORT 0.3f             /* metres between body and corner where there is room */
#define COMFORT_SHARE 0.2f       /* of the spare width of a gap, at most */
#define MIN_MARGIN 0.05f         /* metres, where there is that much spare width */
#define OFFSET_PER_SIZE 0.5f     /* a lane's offset is at most this times the obstacle's size */
#define OFFSET_PER_DISTANCE 0.7f /* and this times the corner's distance from the goal */
#define DRIFT 0.3f               /* metres sideways for each metre forward, in changing lanes */
#define WIDEST_PASSAGE 12.0f     /* metres; up to it, any crowd's lanes span the whole width */
#define WIDEST_HALL 26.0f        /* metres; anything wider is open ground */
#define HALL_SPREAD 2.6f         /* between the two: the span of lanes, over that in the open */
#define MEASURE_STRIDE 2.0f      /* metres between measurements of the passage's width */
#define MAX_LEGS 3
#define MAX_PORTALS 40

/* The next stretch of a route. */
typedef struct {
    float2 points[MAX_LEGS];
    int count;
    bool ends; /* at its last point */
} Legs;

typedef struct {
    float2 way;
    float angle; /* see angle_from() */
    float reach; /* metres to where it touches its disc */
    float disc;  /* that disc's radius; 0 if the way is straight to its end */
    float room;  /* as in RoadVertex */
} Tangent;

/* A pseudo-angle, which grows as the angle does: from -2 through 0 at `ahead` to 2. */
INLINE float angle_from(float2 ahead, float2 way)
{
    float x = plane_dot(ahead, way);
    float y = plane_cross(ahead, way);
    float turn = 1 - x / (MAX_OF(x, -x) + MAX_OF(y, -y) + 1e-20f);
    return y < 0 ? -turn : turn;
}

/* An agent keeps the same share of the way across every passage: that at which it starts, or to
 * which it has been pushed since. In the open its lanes span `spread` metres, which is more for a
 * large crowd and nothing for one who is alone. */
static void choose_corner_offsets(global Journey *journey, Map map, Walker walker, float spread,
                                  float walked)
{
    float2 across = plane_left_perp(journey->way) * WIDEST_HALL;
    float2 room =
        WIDEST_HALL *
        (float2)(road_cast(map.triangles, walker.triangle, walker.at, walker.at + across),
                 road_cast(map.triangles, walker.triangle, walker.at, walker.at - across));
    float2 spare = MAX_OF(room - (walker.radius + COMFORT), (float2)0.0f);
    float2 attainable = (float2)(journey->offset_left, journey->offset_right) + DRIFT * walked;
    float width = spare.x + spare.y;
    float2 offsets;
    journey->flags &= ~JOURNEY_IN_PASSAGE;
    if (room.x + room.y < WIDEST_HALL && width > 0) {
        journey->flags |= JOURNEY_IN_PASSAGE;
        float place = journey->flags & JOURNEY_HAS_PLACE ? journey->place : spare.x / width;
        journey->place = place;
        float span = room.x + room.y < WIDEST_PASSAGE ? MIN_OF(spread, 1.0f) * width
                                                      : MIN_OF(HALL_SPREAD * spread, width);
        offsets = span * (float2)(place, 1 - place);
        attainable = MAX_OF(attainable, spare);
    } else {
        offsets = spread * (float2)(journey->place, 1 - journey->place);
        attainable = MIN_OF(attainable, spare);
    }
    journey->flags |= JOURNEY_HAS_PLACE;
    journey->offset_left = MIN_OF(offsets.x, attainable.x);
    journey->offset_right = MIN_OF(offsets.y, attainable.y);
}

static void keep_lane(global Journey *journey, Map map, Walker walker, float spread, float time)
{
    if (journey->flags & JOURNEY_ROUNDING)
        return;
    if (journey->flags & JOURNEY_IN_PASSAGE) {
        float pushed = plane_cross(journey->way, walker.at) - journey->line;
        float width = MAX_OF(journey->offset_left + journey->offset_right, 1.0f);
        journey->place = MIN_OF(MAX_OF(journey->place - pushed / width, 0.0f), 1.0f);
    }
    float walked = walker.speed * (time - journey->measured_at);
    if (walked < MEASURE_STRIDE && (journey->flags & JOURNEY_HAS_PLACE))
        return;
    choose_corner_offsets(journey, map, walker, spread, MIN_OF(walked, 2 * MEASURE_STRIDE));
    journey->measured_at = time;
}

/* `offsets` are that on the corner's side and that on the other. `offset` leads from the walker to
 * the corner, which is `remain` metres from the end of the route. */
INLINE float disc_radius(global const RoadVertex *corner, Walker walker, float2 offsets,
                         float2 offset, float apart, float remain)
{
    if (corner->obstacle_size == 0)
        return 0.9f * walker.radius;
    float play = corner->room - 2 * walker.radius;
    float margin = MIN_OF(COMFORT, COMFORT_SHARE * play);
    float slack = MIN_OF(play - 2 * margin, OFFSET_PER_SIZE * corner->obstacle_size);
    float wanted = offsets.x + offsets.y;
    float squeeze = slack < wanted ? slack / wanted : 1;
    /* Where lanes are squeezed, some of the slack is left for people to sort themselves out. */
    float radius = walker.radius + margin + offsets.x * squeeze * (0.5f + 0.5f * squeeze);
    radius = MIN_OF(radius, OFFSET_PER_DISTANCE * remain);

    /* One who is beside the corner's wall eases away from it. */
    for (int i = 0; i < 2; i++) {
        float aside = plane_cross(corner->faces[i], offset);
        aside = plane_dot(corner->faces[i], offset) < 0 ? MAX_OF(aside, -aside) : apart;
        radius = MIN_OF(radius, aside + DRIFT * (apart - aside));
    }
    return MAX_OF(radius, walker.radius + MIN_OF(MIN_MARGIN, play / 2));
}

/* The direction that just clears a vertex which is to be kept on the left (1) or right (-1). */
RETURNS_STRUCT Tangent tangent_past(global const RoadVertex *vertex, float2 point, float side,
                                    Walker walker, float2 offsets, float remain)
{
    float2 offset = point - walker.at;
    float apart = sqrt(plane_dot(offset, offset)) + 1e-9f;
    float disc =
        disc_radius(vertex, walker, side > 0 ? offsets : offsets.yx, offset, apart, remain);
    float aside = MIN_OF(disc, apart);
    float reach = sqrt((apart - aside) * (apart + aside));
    float2 way = (offset * reach - plane_left_perp(offset) * (side * aside)) / (apart * apart);
    return (Tangent){.way = way, .reach = reach, .disc = disc, .room = vertex->room};
}

RETURNS_STRUCT Legs legs_from(Map map, Walker walker, int waypoint, float2 point)
{
    Legs legs = {{point, point, point}, 1, waypoint < 0};
    if (waypoint >= 0 && !is_taut(map, walker.at, waypoint))
        return legs;
    for (; legs.count < MAX_LEGS && !legs.ends; legs.count++) {
        legs.points[legs.count] = point_after(map, waypoint);
        waypoint = map.steps[waypoint].next;
        legs.ends = waypoint < 0;
    }
    return legs;
}

/* The directions that are still open: bounds[0] on the left and bounds[1] on the right. */
typedef struct {
    Tangent bounds[2];
    int vertices[2]; /* the last that were looked at */
    float2 ahead;
    float2 end; /* of the route, if it `ends` within the legs */
    bool ends;
    float horizon; /* discs further off than this are past the end */
    int closed_on; /* the bound to follow, or -1 while there is a choice */
} Funnel;

INLINE void narrow(private Funnel *funnel, int hand, Tangent tangent, bool in_sight)
{
    float side = hand == 0 ? 1 : -1;
    tangent.angle = angle_from(funnel->ahead, tangent.way);
    if (side * tangent.angle >= side * funnel->bounds[hand].angle)
        return;
    /* No straight line clears both sides: round the nearer disc first. */
    if (side * tangent.angle < side * funnel->bounds[1 - hand].angle)
        funnel->closed_on =
            in_sight && tangent.reach < funnel->bounds[1 - hand].reach ? hand : 1 - hand;
    funnel->bounds[hand] = tangent;
}

INLINE void pass_portal(private Funnel *funnel, Map map, Walker walker, float2 offsets,
                        global const RoadTriangle *triangle, int side, bool in_sight)
{
    for (int hand = 0; hand < 2 && funnel->closed_on < 0; hand++) {
        int end = hand == 0 ? road_next_side(side) : side;
        if (triangle->vertices[end] == funnel->vertices[hand])
            continue;
        funnel->vertices[hand] = triangle->vertices[end];
        float2 point = triangle->points[end];
        float remain = funnel->ends ? plane_distance(point, funnel->end) : FLT_MAX;
        Tangent tangent = tangent_past(&map.vertices[triangle->vertices[end]], point,
                                       hand == 0 ? 1 : -1, walker, offsets, remain);
        if (tangent.reach < funnel->horizon)
            narrow(funnel, hand, tangent, in_sight);
    }
}

RETURNS_STRUCT Tangent follow_legs(Map map, Walker walker, float2 offsets, Legs legs)
{
    float2 from = walker.at;
    float2 to = legs.points[0];
    /* Written in place, as {{.angle = 3}, {.angle = -3}}, they crash the compiler of Mesa 22.3. */
    Tangent leftmost = {.angle = 3};
    Tangent rightmost = {.angle = -3};
    Funnel funnel = {
        .bounds = {leftmost, rightmost},
        .vertices = {-1, -1},
        .ahead = plane_direction(from, to),
        .end = legs.points[legs.count - 1],
        .ends = legs.ends,
        .horizon = legs.ends && legs.count == 1 ? plane_distance(from, to) : FLT_MAX,
        .closed_on = -1,
    };
    int triangle = walker.triangle;
    for (int leg = 0, steps = 0; steps < MAX_PORTALS && funnel.closed_on < 0; steps++) {
        global const RoadTriangle *here = &map.triangles[triangle];
        int side = road_exit(here, from, to);
        if (side == ROAD_ARRIVED && leg + 1 < legs.count) {
            from = to;
            to = legs.points[++leg];
            continue;
        }
        if (side == ROAD_ARRIVED || here->neighbours[side] < 0)
            break;
        pass_portal(&funnel, map, walker, offsets, here, side, leg == 0);
        triangle = here->neighbours[side] >> 2;
    }
    if (funnel.closed_on >= 0)
        return funnel.bounds[funnel.closed_on];
    Tangent straight = {.way = plane_direction(walker.at, to),
                        .angle = angle_from(funnel.ahead, to - walker.at),
                        .reach = plane_distance(walker.at, to)};
    if (straight.angle > funnel.bounds[0].angle)
        return funnel.bounds[0];
    return straight.angle < funnel.bounds[1].angle ? funnel.bounds[1] : straight;
}
