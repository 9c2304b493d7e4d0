/* Claiming the way and standing aside, for `anticipate`. See kernels/crowd/right-of-way.h. */
#include "kernels/common/plane.cl"
#include "kernels/crowd/right-of-way.h"
#include "kernels/crowd/state.h"
#include "kernels/crowd/steering/anticipate.h"

/* What a walker has seen of those who contend for its way, or share it. */
typedef struct {
    intn shared;      /* the latest claim of those who go its way */
    intn rival;       /* the highest rank of those who oppose it */
    intn rival_claim; /* and their latest claim */
    maskn near_gap;   /* someone is passing through one */
    maskn blocked;
    maskn must_back;
    floatn yielding; /* from 0 to 1 */
    sumn aside;
} Contest;

/* `way` is where the walker wants to go, and `other_way` where the other is going. */
INLINE void contend(private Contest *contest, vec2n way, intn rank, vec2n offset, floatn radii,
                    floatn gap, vec2n other_way, int other_rank, maskn near)
{
    floatn along = dotn(way, other_way);
    maskn shares = near & (along > SHARING_COSINE) & (gap < CLAIM_SHARING);
    intn claim = other_rank > RANK_CLAIM ? 0 : other_rank;
    contest->near_gap |= near & ((intn)other_rank >= RANK_CONFINED);
    contest->shared = shares ? MAX_OF(contest->shared, claim) : contest->shared;

    maskn opposes = near & (along < YIELD_COSINE) & (dotn(way, offset) > 0.0f);
    contest->rival = opposes ? MAX_OF(contest->rival, (intn)other_rank) : contest->rival;
    contest->rival_claim = opposes ? MAX_OF(contest->rival_claim, claim) : contest->rival_claim;
    floatn ahead = -dotn(other_way, offset);
    floatn aside = -crossn(other_way, offset);
    floatn in_line = clampn((radii + YIELD_MARGIN - absn(aside)) * MAKE_WAY_GAIN, 0.0f, 1.0f);
    contest->blocked |= opposes & (gap < CLAIM_GAP) & (absn(crossn(way, offset)) < radii);

    maskn yields = opposes & (ahead > 0.0f) & (other_rank > (rank & ~RANK_BACKING));
    floatn close = clampn(1.0f - gap * (1 / YIELD_REACH), 0.0f, 1.0f);
    floatn asked = yields ? in_line * minn(2 * close, 1.0f) : (floatn)0.0f;
    vec2n away = mul_add2(scale2(other_way, YIELD_BACK * close), left_perp(other_way),
                          aside < -DODGE_RIGHT ? (floatn)-1.0f : (floatn)1.0f);
    contest->aside = sum_with(contest->aside, away, asked);
    contest->yielding = maxn(contest->yielding, asked);
    contest->must_back |= (asked > 0.5f) & (gap < BACKING_GAP) & ((rank & RANK_CONFINED) != 0);
}

/* The seconds since a claim was made. */
INLINE floatn age_of(intn claim, CrowdShape shape)
{
    intn now = (int)(shape.round + 1) << CLAIM_CHANCE_BITS;
    return to_floatn(((now - claim + (1 << CLAIM_CHANCE_BITS)) & RANK_CLAIM) >> CLAIM_CHANCE_BITS) *
           shape.interval;
}

/* Near a gap for one, the side that has not the right of way stops pressing towards it. */
INLINE maskn waits_for_turn(Contest contest, intn rank)
{
    return contest.near_gap & (rank <= RANK_CLAIM) & (contest.rival > rank);
}

INLINE vec2n giving_way(Contest contest, intn rank, vec2n walking)
{
    vec2n aside = scale2(limit_lengthn(total_of(contest.aside), 1.0f), YIELD_SPEED);
    return mul_add2(aside, walking,
                    waits_for_turn(contest, rank) ? (floatn)0.0f : 1.0f - contest.yielding);
}

INLINE intn next_claim(Contest contest, intn claim, intn rank, floatn impatience, intn id,
                       CrowdShape shape)
{
    claim = MAX_OF(claim, contest.shared);
    intn latest = MAX_OF(claim, contest.rival_claim);
    maskn is_due = (latest == 0) | (age_of(latest, shape) > TURN_LENGTH);
    maskn is_held = contest.blocked | (contest.yielding > 0.0f) | waits_for_turn(contest, rank);
    maskn claims = is_held & (impatience > CLAIM_IMPATIENCE) & is_due & (contest.rival >= claim);
    intn fresh = claim_of((int)shape.round + 1, id + (int)shape.round);
    return claims ? fresh : age_of(claim, shape) > CLAIM_LIFE ? (intn)0 : claim;
}
