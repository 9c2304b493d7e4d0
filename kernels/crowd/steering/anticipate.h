/* The constants of `anticipate`, the default steering. C and OpenCL C.
 *
 * The model is Throng's own. Its terms follow the ideas of these papers, not their constants:
 * - Dodging at the predicted closest approach: Reynolds, "Steering behaviors for autonomous
 *   characters", 1999. Urgency grows as the time to collision falls, as in Karamouzas, Skinner and
 *   Guy, "Universal power law governing pedestrian interactions", 2014, but by another curve.
 * - Personal space, stronger ahead: Helbing and Molnar, "Social force model", 1995.
 * - Speed as free space over a time gap: Tordeux, Chraibi and Seyfried, "Collision-free speed
 *   model for pedestrian dynamics", 2016.
 * - A longer time gap after a stop: the slow-to-start rule of traffic models.
 * kernels/crowd/density.cl limits its speed in a crowd, and right-of-way.h settles who goes first.
 *
 * All were tuned together on the reference scenes and measured crowds of docs/models.md. Those
 * without a unit are ratios. A gap is measured between the edges of bodies. */
#pragma once

#define AGENT_SIGHT 2.6f       /* m: the gap beyond which a neighbour is ignored */
#define OPPOSED_COSINE (-0.7f) /* directions over 134 degrees apart are opposed */
#define BEHIND_MARGIN 0.1f     /* m: a neighbour this far behind still counts as ahead */

/* Dodging a predicted collision. */
#define DODGE_HORIZON 3.5f  /* s: the time to collision at which it starts */
#define DODGE_FADE 0.25f    /* 1/m^2: fades it in at the edge of sight */
#define DODGE_GAIN 2.0f     /* 1/m: share of speed sideways, by how much too close the pass is */
#define DODGE_COMFORT 0.19f /* m: the preferred gap when passing */
#define DODGE_RIGHT 0.087f  /* m: within this offset from head-on, both go right */
#define DODGE_BLEND 0.1f    /* m: the offset over which the choice of side changes */
#define DODGE_INERTIA 0.58f /* weight of the current velocity, against the preferred one */
#define DODGE_BRAKING 0.88f /* the share of a backward dodge that is applied */
#define DODGE_FATIGUE 0.7f  /* reduction at full impatience, or dodges could cancel all progress */
#define DODGE_SHARING 0.11f /* 1/m: how much simultaneous dodges weaken each other */
#define SIDESTEP_GAIN 1.0f  /* share of speed to the right, when stopped by oncoming agents */

/* Personal space. */
#define ROOM_GAP 0.25f   /* m: its range */
#define ROOM_AHEAD 0.87f /* extra weight of those ahead, and less of those behind */
#define ROOM_GAIN 0.1f   /* share of the preferred speed, at contact */

/* Slowing with the free space ahead. */
#define HEADWAY_SIGHT 1.6f        /* m: its range */
#define HEADWAY_TIME 0.45f        /* s: the time gap */
#define HEADWAY_STANDSTILL 0.074f /* m: the gap left in a queue */
#define HEADWAY_FORESIGHT 0.23f   /* s: how far ahead a neighbour's distance is predicted */
#define HEADWAY_TRUSTED 1.4f      /* m/s of its speed at most, as a runner may have to brake */
#define HEADWAY_WALL_TIME 1.15f   /* s more past a jamb, at full impatience */
#define HEADWAY_WALL_GAP 0.8f     /* m from the wall at which that has faded out */
#define HEADWAY_WALL_SHARE 0.8f   /* of that at most, however near the wall is */
#define HEADWAY_WALL_DENSITY 2.0f /* 1/m^2 ahead at which it has too, as that is no way out */
#define HEADWAY_CROSSING 0.75f    /* s: the same for its sideways offset */
#define HEADWAY_BESIDE 1.6f       /* m of extra space if the neighbour is a body's width aside */
#define HEADWAY_ABREAST 0.4f      /* m, if it is abreast */
#define HEADWAY_PRIORITY 1.4f     /* m, if it is behind where two streams merge */
#define HEADWAY_BOLDNESS 0.23f    /* m, if it goes another way, so that they do not both wait */
#define HEADWAY_IMPATIENCE 10.0f  /* how much impatience magnifies that difference of direction */
#define PRESSING_OVERLAP 0.05f    /* m of overlap with anyone ahead at which an agent stops */
#define PINNED_GAP 0.06f          /* m: nearer a wall, it cannot slip past oncoming agents */

/* Going round standing agents. A detour is the tangent of half its angle. */
#define DETOUR_SIGHT 1.2f  /* m */
#define DETOUR_GROWTH 1.2f /* 1/s */
#define DETOUR_DECAY 0.5f  /* 1/s */
#define DETOUR_WIDEST 1.2f /* 100 degrees */

/* Waiting in a crowd. One counts as waiting by its impatience. */
#define WAITING_FROM 0.1f      /* the impatience below which it does not */
#define WAITING_ONSET 7.0f     /* how fast that grows with impatience, up to 1 */
#define WAITING_GAP 0.33f      /* m to those ahead, within which the relaxed do not close up */
#define WAITING_TIME 0.38f     /* s in which they close the rest */
#define WAITING_FOLLOWING 1.6f /* times the other's speed, that they may add */
#define WAITING_BESIDE 0.3f    /* m of extra space if the other is abreast */
#define WAITING_CROSSING 1.6f  /* m, if it goes across */
#define WAITING_SLACK 0.4f     /* m, if it has only begun to wait */
#define EASING_SPEED 0.7f      /* m/s at which the relaxed ease away from one whom they touch */
#define EASING_GAP 0.45f       /* m: the range of that */
#define EASING_ALIKE 3.0f      /* fades it out between those whose ways differ by 48 degrees */
#define EASING_FORWARD 0.4f    /* the share of it that is taken forwards */
#define BACKSTEP_SPEED 0.02f   /* m/s at which a walker gives ground of its own accord */
#define BRACING 1.2f /* times the speed at which it is pushed back, that it leans forwards */
#define PUSHING_DENSITY 0.6f /* the share of the density that one who pushes heeds */
#define PUSHING_CLOSER 0.05f /* m by which it follows more closely */

/* A standing agent making way for a walker. */
#define MAKE_WAY_IMPATIENCE 0.5f /* the walker's, from which it asks */
#define MAKE_WAY_SPEED 0.8f      /* m/s */
#define MAKE_WAY_REACH 0.3f      /* m: the gap ahead of the walker */
#define MAKE_WAY_MARGIN 0.1f     /* m: the gap beside it */
#define MAKE_WAY_GAIN 5.0f       /* 1/m */
#define MAKE_WAY_FORWARD 0.5f    /* the step along the walker's direction, to 1 sideways */
