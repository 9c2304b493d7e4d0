/* The constants of the `anticipate` steering. Metres and seconds. C and OpenCL C. */
#pragma once

/* Dodging those with whom one is on course to collide. */
#define DODGE_HORIZON 3.0f  /* the time to collision at which it starts */
#define DODGE_GAIN 1.5f     /* speed sideways for each metre by which the pass is too close */
#define DODGE_COMFORT 0.15f /* the gap at which people like to pass */
#define DODGE_RIGHT 0.05f   /* in a pass as close to head-on as this, both go right */
#define DODGE_HABIT 0.5f    /* how far one foresees by one's present velocity, and not the wanted */
#define DODGE_SHARING 0.3f  /* how much several dodges at once weaken each other */

/* Keeping some room. */
#define ROOM_GAP 0.4f
#define ROOM_GAIN 0.4f /* at a touch, as a share of the preferred speed */

/* Slowing with the free space ahead. */
#define HEADWAY_SIGHT 1.6f
#define HEADWAY_TIME 0.8f      /* in which one would cover that space */
#define HEADWAY_FORESIGHT 0.2f /* the other is taken to be where it will be after this long */
#define HEADWAY_BESIDE 0.3f    /* the space gained when it is a whole body off one's line */
#define HEADWAY_ABREAST 2.0f   /* and when it is abreast */
#define HEADWAY_PRIORITY 0.5f  /* and when one is ahead of it, where two ways merge */
#define CREEP_SPEED 0.1f       /* with no space at all; without it, jams would be for ever */
#define CREEP_OVERLAP 0.03f    /* at which even that stops */
#define HURRY 1.1f             /* the top speed, as a share of the preferred */

/* Getting round people who stand. Detours are tangents of half an angle. */
#define DETOUR_SIGHT 1.2f
#define DETOUR_GROWTH 1.2f
#define DETOUR_DECAY 0.5f
#define DETOUR_WIDEST 1.2f

/* Standing. */
#define SPOT_SLACK 0.05f /* nobody walks back to their spot from so near */
#define SPOT_PULL 1.0f   /* speed for each metre beyond that */
#define SPOT_SPEED 0.5f
#define MAKE_WAY_SPEED 0.8f
