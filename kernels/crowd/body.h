/* The limits of a body's motion, under any steering model. C and OpenCL C. Tuned on the reference
 * scenes unless another source is given; those without a unit are ratios. */
#pragma once

#define REACTION_TIME 0.28f     /* s: relaxation time towards the target velocity */
#define MAX_ACCELERATION 2.7f   /* m/s^2 */
#define REFERENCE_SPEED 1.34f   /* m/s, Weidmann's mean: faster agents accelerate in proportion */
#define STOPPING_SHARE 0.6f     /* stopping distance, as a share of speed^2 / MAX_ACCELERATION */
#define BACKWARD_COSINE (-0.7f) /* beyond 134 degrees from the preferred direction, it backs up */

#define TURN_TIME 0.15f    /* s: relaxation time of the heading */
#define MAX_TURN_RATE 3.5f /* rad/s */
#define FACING_TIME 0.3f   /* s: the same for a standing agent that turns to face something */
#define FACING_RATE 2.0f   /* rad/s */
#define SHUFFLE_SPEED 0.6f /* m/s: below it an agent steps sideways or back more than it turns */
#define SHUFFLE_FADE 0.6f  /* how fast speed removes the wanted direction from the heading */
#define TURN_GAIN_AT_REST 0.15f /* a walker's share of the turn rate */
#define TURN_GAIN_WALKING 1.5f  /* s^2/m^2: its growth with speed */
#define TURN_GAIN_PUSHED 2.0f   /* s/m: a standing agent's, above SHUFFLE_SPEED */
#define ENTRY_FACING 0.1f       /* m/s: the wanted direction's weight in an entrant's heading */

/* Contact is a spring and a damper. With six neighbours and the longest step it is just stable. */
#define CONTACT_STIFFNESS 110.0f  /* 1/s^2 */
#define CONTACT_DAMPING 0.1f      /* s: damping over stiffness */
#define CONTACT_SKIN 0.01f        /* m: the gap at which it starts */
#define CONTACT_CORE 0.02f        /* m: the overlap beyond which it is twice as stiff */
#define CONTACT_REAR_SHARE 0.051f /* how much more than half of a push the agent behind takes */
#define CONTACT_MIN_SHARE 20.0f   /* 1/m: its minimum share, by the overlap beyond the core */

/* Impatience runs from 0 to 1, and rises while an agent is held up. */
#define IMPATIENT_SPEED 0.25f   /* share of the preferred speed below which it is */
#define IMPATIENT_IN_CROWD 0.7f /* and of the speed of a crowd that dense */
#define IMPATIENCE_RISE 0.25f   /* 1/s */
#define IMPATIENCE_FALL 0.25f   /* 1/s */
#define SPOT_MEMORY 15.0f       /* s in which a displaced agent's spot drifts to where it is */
