/* One of the mannequin's bodies, described by build, clothes and hair, and the parts that model
 * it. Lengths are in metres, at rest. All parts but the hair model the left half alone. */
#pragma once

#include "motion/mannequin/body/contour.h"
#include "motion/mannequin/body/loft.h"
#include "motion/mannequin/joints.h"
#include "sim/scene/people.h"

typedef enum {
    THR_PAINT_SKIN,
    THR_PAINT_LIPS,
    THR_PAINT_EYES,
    THR_PAINT_HAIR,
    THR_PAINT_TOP,
    THR_PAINT_SHIRT, /* under a jacket, and trim */
    THR_PAINT_TROUSERS,
    THR_PAINT_SHOES,
    THR_PAINT_SOLES,
    THR_PAINT_GREY_HAIR,
    THR_PAINT_COUNT,
} ThrPaint;

typedef enum {
    THR_TOP_CREW,
    THR_TOP_SCOOP,
    THR_TOP_ROLL_NECK,
    THR_TOP_COLLARED,
    THR_TOP_HOODED,
    THR_TOP_OPEN_JACKET,
    THR_TOP_BLAZER,
} ThrTop;

typedef enum {
    THR_HAIR_CROPPED,
    THR_HAIR_PARTED,
    THR_HAIR_CURLY,
    THR_HAIR_BOB,
    THR_HAIR_LONG,
    THR_HAIR_PONYTAIL,
    THR_HAIR_BUN,
    THR_HAIR_BALDING,
    THR_HAIR_SCARF,
} ThrHair;

/* A sleeve or a trouser leg. */
typedef struct {
    float length;     /* from the shoulder or the hip joint */
    float ease;       /* between the skin and the cloth's outside */
    float min_radius; /* the radius below which it hangs loose instead of following the limb */
    float cuff;       /* the length of a band at its end; may be 0 */
} ThrSleeve;

typedef struct {
    gboolean woman;
    ThrAge age;
    float stature; /* see ThrMannequinBody */
    float stout;   /* 0 is slim and 1 portly */
    float brawn;   /* 1 has the shoulders and arms of an athlete */
    ThrHair hair;
    gboolean beard;
    ThrTop top;
    gboolean tie;
    float hem; /* the height at which the top ends; 0 tucks it into a belt */
    ThrSleeve sleeves, trousers;
    gboolean skirt; /* in place of the trousers, and of their length */
    /* A dress is a skirt of the top's cloth, a coat such a skirt over trousers, and a jersey has
     * hoops. Any other only names the top. */
    ThrTrait garment;
} ThrPerson;

/* From the hip joint to its hem. */
#define THR_COAT_LENGTH 0.3f

/* A child's head is so many times as big as an adult's on the same skeleton. */
#define THR_CHILD_HEAD 1.2f

static inline ThrPaint thr_person_hair_paint(const ThrPerson *person)
{
    return person->age == THR_AGE_ELDERLY ? THR_PAINT_GREY_HAIR : THR_PAINT_HAIR;
}

static inline gboolean thr_person_is_man(const ThrPerson *person)
{
    return !person->woman && person->age != THR_AGE_CHILD;
}

/* Where the limbs join the trunk: closed rings of 10 and 12 points. */
typedef struct {
    ThrLoftRing arm, leg;
} ThrSockets;

/* Under a skirt or a coat, the leg's socket has no points. */
ThrSockets thr_person_trunk(ThrLoft *loft, const ThrPerson *person);
void thr_person_collar(ThrLoft *loft, ThrTop top, ThrContour neckline);
void thr_person_arm(ThrLoft *loft, const ThrPerson *person, const ThrLoftRing *socket);
void thr_person_leg(ThrLoft *loft, const ThrPerson *person, const ThrLoftRing *socket);
void thr_person_head(ThrLoft *loft, const ThrPerson *person);
void thr_person_hair(ThrLoft *loft, const ThrPerson *person);

/* Rows of the head, for the hair to lie on: 0 is under the jaw. */
enum {
    THR_HEAD_BROW = 7,
    THR_HEAD_CROWN = 11
};
vec3s thr_head_point(const ThrPerson *person, float row, float degrees);
