/* Who goes first where opposed walkers block each other. C and OpenCL C.
 *
 * One who is held up claims the way, and those around it who go the same way share the claim. The
 * later of two claims wins, and the other side stands aside until it has waited for a turn's length
 * and claims in its turn. A claim is the round in which it was made, and then a few bits of chance
 * to settle a tie; 0 is none.
 *
 * What others see is a rank, and the higher goes first. It is the claim, except that one in a gap
 * for one, or just out of it, outranks all claims. Of two who meet in such a gap, the one who
 * entered it later backs out. */
#pragma once

#define CLAIM_CHANCE_BITS 7
#define RANK_LEAVING (1 << 28)  /* has just come through a gap for one */
#define RANK_CONFINED (1 << 29) /* in a gap for one, where it cannot stand aside */
#define RANK_BACKING (1 << 30)  /* backing out of one */
#define RANK_CLAIM (RANK_LEAVING - 1)

#define PASSING_ROOM 0.05f   /* m beyond the width of two bodies, that they need to pass */
#define FACING_WALLS (-0.5f) /* the cosine between the normals of a gap's two sides, at most */

#define LEAVING_TIME 2.5f  /* s at most for which one who is through keeps its rank */
#define LEAVING_RATE 0.25f /* s in the gap for each; a power of two, exact at any width */

#define CONTEST_IMPATIENCE 0.1f /* from which another with no claim can block one */
#define SHARING_COSINE 0.65f    /* directions within 49 degrees share a claim */
#define CLAIM_IMPATIENCE 0.6f   /* from which one claims the way */
#define CLAIM_GAP 0.4f          /* m to the one who blocks it, at most */
#define CLAIM_SHARING 0.8f      /* m: the gap across which a claim is shared */
#define TURN_LENGTH 5.0f        /* s for which a claim is respected */
#define CLAIM_LIFE 12.0f        /* s after which it is forgotten */

#define YIELD_COSINE (-0.65f) /* directions over 130 degrees apart contend for the way */
#define YIELD_REACH 1.2f      /* m: the gap ahead of the other within which one leaves its line */
#define YIELD_MARGIN 0.15f    /* m: the gap beside it */
#define YIELD_SPEED 0.6f      /* m/s */
#define YIELD_BACK 0.1f       /* the step back when it is close, to 1 sideways */
#define YIELD_CREEP 0.35f     /* m/s at which one edges aside where there is no room */
#define BACKING_GAP 0.5f      /* m from the other at which one starts to back out of a gap */
#define BACKING_TIME 0.5f     /* s for which it then does so */
#define BACKING_SPEED 0.6f    /* m/s */

#ifdef __OPENCL_VERSION__
/* A count of rounds, over a tie-breaker that is drawn from `key`. The mask comes first, or the two
 * shifts would become one that Oclgrind lacks. */
INLINE intn claim_of(intn rounds, intn key)
{
    intn tie_breaker = as_intn(as_uintn(key) * 0x9e3779b9U >> (32 - CLAIM_CHANCE_BITS));
    return (rounds << CLAIM_CHANCE_BITS & RANK_CLAIM) | tie_breaker;
}
#endif
