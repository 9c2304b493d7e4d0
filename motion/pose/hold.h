/* The layer of a pose in which arms hold props. It changes the arms and the joints of props alone.
 */
#pragma once

#include "motion/cast/cast.h"

/* What else the body is doing. Zeros but for `size` are a plain stand or walk. Shares are 0 to 1.
 */
typedef struct {
    float size;
    float seconds; /* any clock, for a flag's waving */
    guint32 key;
    float seated;
    float slope; /* by which the ground behind it falls away, in metres a metre */
    /* These are summed by thr_hold_note_clip(). */
    float alone[2];   /* a gesture of that arm alone, or led by it */
    float together;   /* one of both arms */
    float phoning[2]; /* with that hand, unless the gesture changes arms */
    float cheering, clapping;
} ThrHoldMoment;

static inline gboolean thr_outfit_is_posed(const ThrOutfit *outfit)
{
    return outfit && (outfit->hands[0].hold || outfit->hands[1].hold || outfit->has_phone);
}

/* Whether a state changes how props are held even where the whole body plays it. */
gboolean thr_hold_heeds(const char *state);

/* Tells the moment of a gesture that is in the pose with that weight. `clip` counts in the
 * character's. Both need an outfit that is posed. */
void thr_hold_note_clip(ThrHoldMoment *moment, const ThrCharacter *character, guint clip,
                        float weight);

/* Of the outfit, only `hands` and `has_phone` count. */
void thr_hold_pose(const ThrCharacter *character, const ThrOutfit *outfit,
                   const ThrHoldMoment *moment, ThrTransform *joints);
