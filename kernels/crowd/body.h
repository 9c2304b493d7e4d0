/* What a body can do, whatever steers it. Metres, seconds and radians. C and OpenCL C. */
#pragma once

#define REACTION_TIME 0.28f /* in which the velocity nears the one that steering asks for */
#define MAX_ACCELERATION 2.7f
#define BRISK_SPEED \
    1.34f /* those who prefer more react harder, in proportion \
           */

#define TURN_TIME 0.15f
#define MAX_TURN_RATE 3.5f
#define FACING_TIME 0.3f /* the same for one who stands and turns to look at something */
#define FACING_RATE 2.0f
#define SHUFFLE_SPEED 0.6f /* below this one steps sideways or back, more than one turns */

/* Contact is a spring and a damper. With six neighbours and the longest step it is just stable. */
#define CONTACT_STIFFNESS 110.0f
#define CONTACT_FORESIGHT 0.1f
#define CONTACT_SKIN 0.01f
#define CONTACT_CORE 0.02f      /* the overlap beyond which it is twice as stiff */
#define CONTACT_COURTESY 0.051f /* how much more than half of a push the one behind takes */

#define CONTACT_LEVELLING 20.0f /* the least share, for each metre beyond the core */

#define IMPATIENT_SPEED 0.25f /* as a share of the preferred */
#define IMPATIENCE_RISE 0.25f /* a second */
#define IMPATIENCE_FALL 0.25f
#define SPOT_MEMORY 15.0f /* seconds in which one who is kept from a spot settles for another */
