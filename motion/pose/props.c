#include "motion/pose/props.h"

#include "motion/match/blend.h"
#include "motion/match/gestures.h"
#include "motion/match/seat.h"
#include "motion/pose/hold.h"

/* A trolley's wheels are about where its owner was so many seconds ago. */
#define TRAIL_SECONDS 0.7f
#define MIN_TRAIL 0.3f /* metres; over less, the slope fades to none */

static float slope_behind(const ThrPerformance *performance, float time)
{
    vec3s way = glms_vec3_sub(thr_root_at(performance, time).at,
                              thr_root_at(performance, fmaxf(time - TRAIL_SECONDS, 0)).at);
    return way.y / fmaxf(hypotf(way.x, way.z), MIN_TRAIL);
}

/* An artist's take of phoning or cheering may be a base, and not a gesture. */
static void note_base(const ThrPerformance *performance, float time, float weight,
                      ThrHoldMoment *moment)
{
    const ThrClipInstance *last = thr_instance_at(performance, time);
    gboolean is_first = last == performance->instances;
    float share = is_first || last->fade <= 0 ? 1 : thr_ease((time - last->start) / last->fade);
    for (int back = 0; back < (share < 1 ? 2 : 1); back++) {
        const ThrRuntimeClip *runtime = (last - back)->segment->runtime;
        if (runtime->index >= 0 && thr_hold_heeds(runtime->clip->state))
            thr_hold_note_clip(moment, performance->database->character, (guint)runtime->index,
                               weight * (back ? 1 - share : share));
    }
}

void thr_props_pose(const ThrPerformance *performance, float time, ThrTransform *joints)
{
    const ThrOutfit *outfit = performance->outfit;
    const ThrCharacter *character = performance->database->character;
    if (!thr_outfit_is_posed(outfit))
        return;
    ThrHoldMoment moment = {.size = performance->size,
                            .seconds = (float)(performance->first + time),
                            .key = performance->key,
                            .seated = thr_seat_share(performance, time)};
    if (outfit->hands[0].hold == THR_HOLD_PULL || outfit->hands[1].hold == THR_HOLD_PULL)
        moment.slope = slope_behind(performance, time);
    ThrGesturePlay plays[THR_GESTURES_AT_ONCE];
    float left = 1;
    for (guint i = thr_gestures_at(performance, time, plays); i-- > 0;) {
        thr_hold_note_clip(&moment, character, (guint)plays[i].runtime->index,
                           left * plays[i].weight);
        left *= 1 - plays[i].weight;
    }
    note_base(performance, time, left, &moment);
    thr_hold_pose(character, outfit, &moment, joints);
}
