#include "motion/match/beats.h"

#include "base/random.h"

#define STEP_FADE 0.4f /* seconds */
#define WAY_FADE 0.2f
#define STILL_FADE 0.7f
#define SHARPEST_GESTURE 60.0f /* m/s2 */
#define MAX_SLIP 0.1f
#define MIN_VIGOUR 0.12f /* the smallest step still shifts the weight */
#define TURN_RADIUS 0.3f /* metres of travel that are worth a radian */

float thr_stretch_vigour(const ThrPerformance *performance, const ThrStretch *stretch,
                         const ThrStep *step)
{
    if (performance->repertoire->actions[stretch->action].hurdles)
        return 1;
    ThrSpot move = thr_course_move(&performance->course, stretch->start, stretch->end);
    vec3s wanted = {
        {move.at.x / performance->size, move.yaw * TURN_RADIUS, move.at.z / performance->size}};
    vec3s given = {{step->move.at.x, step->move.yaw * TURN_RADIUS, step->move.at.z}};
    return glm_clamp_zo(glms_vec3_dot(wanted, given) / (glms_vec3_norm2(given) + 1e-6f));
}

static float distance_of(const ThrPerformance *performance, const ThrStretch *stretch)
{
    ThrSpot move = thr_course_move(&performance->course, stretch->start, stretch->end);
    return thr_ground_length(move.at) / performance->size;
}

/* The stretches in a row that play one travelling clip. Lengths are at the character's own size. */
typedef struct {
    float stretch; /* metres of the clip for each of the course */
    float covered; /* of the clip so far */
} Journey;

/* A clip that is no loop is spread over its stretches. A loop that is entered at its first frame
 * is left at it too, where the way up begins, if that takes only a little slip. */
static Journey plan_journey(const ThrPerformance *performance, const ThrStretch *first,
                            const ThrStretch *end)
{
    const ThrReel *reel = first->piece->reel;
    float distance = 0.01f;
    for (const ThrStretch *next = first; next < end && next->piece == first->piece; next++)
        distance += distance_of(performance, next);
    float lap = reel->speed * thr_clip_seconds(reel->clip);
    float stretch = (reel->loops ? roundf(distance / lap) : 1) * lap / distance;
    gboolean fits = !reel->loops || (first->piece->action > 0 && fabsf(stretch - 1) < MAX_SLIP);
    return (Journey){fits ? stretch : 1};
}

static void travel(const ThrPerformance *performance, const ThrStretch *stretch, Journey *journey,
                   ThrBeat *beat)
{
    const ThrReel *reel = beat->piece->reel;
    float way = distance_of(performance, stretch) * journey->stretch;
    float seconds = way / reel->speed;
    if (!reel->loops) {
        beat->clip_time = thr_reel_time_for(reel, journey->covered);
        seconds = thr_reel_time_for(reel, journey->covered + way) - beat->clip_time;
    }
    beat->clip_rate = seconds / (stretch->end - stretch->start);
    journey->covered += way;
    /* One who waits in an action that has steps settles into its middle, not in mid-stride. */
    if (beat->piece->grips)
        beat->vigour = MIN_VIGOUR;
}

static float time_reached(const ThrBeat *beat, float time)
{
    return thr_reel_time(beat->piece->reel, thr_beat_time(beat, time));
}

/* Where a whole clip is taken up. */
static float entry_time(const ThrPerformance *performance, const ThrBeat *beat, const ThrBeat *last)
{
    const ThrReel *reel = beat->piece->reel;
    if (last && last->piece->reel == reel)
        return time_reached(last, beat->start);
    gboolean entered =
        last && performance->repertoire->actions[last->piece->action].part == THR_PART_ENTER;
    if (beat->piece->action > 0 && (!reel->clip->loops || entered))
        return 0;
    float share = thr_random_unit(thr_hash(performance->key, performance->beat_count));
    if (last && last->piece->manner == THR_MANNER_TRAVEL &&
        beat->piece->manner == THR_MANNER_TRAVEL)
        share = time_reached(last, beat->start) / thr_clip_seconds(last->piece->reel->clip);
    return reel->loops ? share * thr_clip_seconds(reel->clip) : 0;
}

static ThrBeat beat_of(const ThrPerformance *performance, const ThrStretch *stretch,
                       Journey *journey)
{
    guint count = performance->beat_count;
    const ThrBeat *last = count ? &performance->beats[count - 1] : NULL;
    const ThrPiece *piece = stretch->piece;
    float seconds = stretch->end - stretch->start;
    gboolean slow = piece->manner == THR_MANNER_STILL ||
                    (last && last->piece->action != piece->action && piece->grips);
    ThrBeat beat = {
        .piece = piece,
        .start = stretch->start,
        .fade = slow ? STILL_FADE : STEP_FADE,
        .vigour = 1,
        .grip = piece->grips,
    };
    /* A way down or up is made to join a walk, and a long blend would only drag its feet. */
    const ThrAction *actions = performance->repertoire->actions;
    if (last && last->grip != beat.grip &&
        (actions[piece->action].part == THR_PART_ENTER ||
         actions[last->piece->action].part == THR_PART_LEAVE))
        beat.fade = WAY_FADE;
    if (piece->step) {
        beat.clip_time = piece->step->start;
        beat.clip_rate = (piece->step->land - piece->step->start) / seconds;
        /* Arms that are hurried swing less, rather than flail. */
        float sharpness = piece->sharpness * glm_pow2(beat.clip_rate) * performance->size;
        float calm = piece->action > 0 ? 1 : SHARPEST_GESTURE / (sharpness + 1e-3f);
        beat.vigour =
            MAX(fminf(thr_stretch_vigour(performance, stretch, piece->step), calm), MIN_VIGOUR);
        return beat;
    }
    beat.clip_time = entry_time(performance, &beat, last);
    if (piece->manner == THR_MANNER_TRAVEL)
        travel(performance, stretch, journey, &beat);
    else if (!piece->reel->clip->loops)
        beat.clip_rate = 1;
    else
        beat.clip_rate = 0.9f + 0.2f * thr_random_unit(thr_hash_text(performance->key, "idling"));

    return beat;
}

/* The last step of a way up is made on footprints, so that a walk takes over from planted feet. */
static gboolean ends_way_up(const ThrPerformance *performance, const ThrStretch *stretch)
{
    return performance->repertoire->actions[stretch->piece->action].part == THR_PART_LEAVE &&
           stretch->manner == THR_MANNER_LEFT_STEP && stretch[1].piece->grips;
}

void thr_beats_plan(ThrPerformance *performance, const GArray *stretches)
{
    const ThrStretch *first = (const ThrStretch *)stretches->data;
    const ThrStretch *end = first + stretches->len;
    performance->beats = g_new(ThrBeat, stretches->len);
    Journey journey = {0};
    for (const ThrStretch *stretch = first; stretch < end; stretch++) {
        gboolean goes_on = stretch > first && stretch[-1].piece == stretch->piece;
        if (goes_on && stretch->piece->manner == THR_MANNER_STILL)
            continue;
        if (!goes_on && stretch->piece->manner == THR_MANNER_TRAVEL)
            journey = plan_journey(performance, stretch, end);
        ThrBeat beat = beat_of(performance, stretch, &journey);
        if (stretch + 1 < end && ends_way_up(performance, stretch))
            beat.grip = 1;
        performance->beats[performance->beat_count++] = beat;
    }
    for (ThrBeat *beat = performance->beats;
         beat + 1 < performance->beats + performance->beat_count; beat++)
        beat->fade = MIN(beat->fade, beat[1].start - beat->start);
    performance->beats = g_renew(ThrBeat, performance->beats, performance->beat_count);
}
