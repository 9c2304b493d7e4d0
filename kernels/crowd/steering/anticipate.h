/* The constants of the `anticipate` steering. Metres and seconds. C and OpenCL C. */
#pragma once

#define AGENT_SIGHT 2.6f /* the gap between bodies beyond which nobody matters */

/* Dodging those with whom one is on course to collide. */
#define DODGE_HORIZON 4.2f  /* the time to collision at which it starts */
#define DODGE_GAIN 2.0f     /* speed sideways for each metre by which the pass is too close */
#define DODGE_COMFORT 0.11f /* the gap at which people like to pass */
#define DODGE_RIGHT 0.087f  /* in a pass as close to head-on as this, both go right */
#define DODGE_DOUBT 0.1f    /* the offset over which the choice of side changes */
#define DODGE_HABIT 0.58f   /* how far one foresees by one's present velocity, and not the wanted */
#define DODGE_BRAKING 0.88f /* how much of a dodge backwards is taken */
#define DODGE_FATIGUE \
    0.7f                    /* how much less the impatient dodge: dodges alone can cancel the way \
                             */
#define DODGE_SHARING 0.19f /* how much several dodges at once weaken each other */

#define SIDESTEP_GAIN 1.0f /* to the right, when the oncoming have brought one to a halt */

/* Keeping some room. */
#define ROOM_GAP 0.27f
#define ROOM_AHEAD 0.87f /* how much more those ahead count, and those behind less */
#define ROOM_GAIN 0.11f  /* at a touch, as a share of the preferred speed */

/* Slowing with the free space ahead. */
#define HEADWAY_SIGHT 1.6f
#define HEADWAY_TIME 0.43f        /* in which one would cover that space */
#define HEADWAY_STANDSTILL 0.093f /* the gap that one leaves in a queue */
#define HEADWAY_FORESIGHT 0.062f  /* the other is taken to be where it will be after this long */
#define HEADWAY_CROSSING 0.75f    /* the same, in judging whether it will be on the line */
#define HEADWAY_BESIDE 0.93f      /* the space gained when it is a whole body off one's line */
#define HEADWAY_ABREAST 0.54f     /* and when it is abreast */
#define HEADWAY_PRIORITY 0.81f    /* and when one is ahead of it, where two ways merge */
#define HEADWAY_BOLDNESS 0.18f    /* and when it goes another way, lest each wait for the other */
#define HEADWAY_NERVE 10.0f
#define PRESSING_OVERLAP 0.05f /* with anyone ahead, at which one stops altogether */
#define PINNED_GAP 0.06f       /* to a wall, within which one cannot slip past the oncoming */

/* Getting round people who stand. Detours are tangents of half an angle. */
#define DETOUR_SIGHT 1.2f
#define DETOUR_GROWTH 1.2f
#define DETOUR_DECAY 0.5f
#define DETOUR_WIDEST 1.2f

/* Backing out of a deadlock. */
#define RETREAT_IMPATIENCE 0.8f
#define RETREAT_GAP 0.2f
#define RETREAT_TIME 1.0f
#define RETREAT_SPEED 0.5f

/* Standing. */
#define MAKE_WAY_SPEED 0.8f
