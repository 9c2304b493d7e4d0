#include "motion/match/seat.h"

#include "base/random.h"
#include "kernels/world/seat.h"
#include "motion/match/blend.h"
#include "motion/match/feet.h"

#define FOR_EVER 1e9f
#define USUAL_HEIGHT 0.45f   /* metres, of a seat whose track does not say */
#define QUICKEST_CHANGE 1.3f /* seconds, to sit down or to rise */
/* Metres, chosen by eye. */
#define USUAL_STAND 0.38f /* ahead of the seat, where the track gives no such place */
#define NEAREST_STAND 0.28f
#define FURTHEST_STAND 0.55f
#define MAX_STAND_ASIDE 0.15f
#define AT_THE_SEAT 0.7f      /* a track that is further off is still coming, or has gone */
#define WORTH_A_SHUFFLE 0.09f /* of a foot, from where it stood to where it would rest */
#define FOOT_SPREAD 0.05f     /* by which people differ in that */
/* Shares of a change in which the hips go down or up, however its clip was timed. */
#define LOWERS_AFTER 0.05f
#define LIFTS_AFTER 0.08f
#define MOVES_FOR 0.92f
/* Seconds, chosen by eye. */
#define RELEASE 1.0f /* in which a held track rejoins the true one */
#define CHANGE_FADE 0.4f
#define ACT_FADE 0.25f

typedef struct {
    const ThrPerformance *performance;
    const ThrTrack *track;
    float fps;
    float known; /* the time up to which the track is no forecast */
    GArray *spells;
} Finder;

static ThrSpot spot_at(const Finder *finder, float time)
{
    float frame = glm_clamp(roundf(time * finder->fps), 0, finder->track->count - 1);
    const ThrTrackSample *sample = &finder->track->samples[(guint)frame];
    return (ThrSpot){thr_from_scene(sample->x, sample->y, sample->z),
                     thr_yaw_from_heading(sample->heading)};
}

static float distance_from(const Finder *finder, ThrSpot seat, float time)
{
    return thr_ground_length(glms_vec3_sub(spot_at(finder, time).at, seat.at));
}

static vec3s ahead_of(ThrSpot spot, float metres)
{
    return thr_spot_world(spot, (ThrSpot){{{0, 0, metres}}}).at;
}

static ThrSeatSpell *last_spell(const Finder *finder)
{
    guint count = finder->spells->len;
    return count ? &g_array_index(finder->spells, ThrSeatSpell, count - 1) : NULL;
}

/* A track that ends before its glide does has not shown where the seat is. */
static ThrSpot find_seat(const Finder *finder, const ThrSeatSpell *spell)
{
    if (spell->down + SIT_SECONDS <= finder->known || spell->down == -FOR_EVER)
        return spot_at(finder, MIN(spell->last - 0.5f / finder->fps, finder->known));
    ThrSpot stand = spot_at(finder, spell->down);
    return (ThrSpot){ahead_of(stand, -USUAL_STAND), stand.yaw};
}

static vec3s find_stand(const Finder *finder, const ThrSeatSpell *spell)
{
    const ThrSeatSpell *before = last_spell(finder);
    if (before && glms_vec3_distance(before->seat.at, spell->seat.at) < MAX_STAND_ASIDE)
        return before->stand;
    ThrSpot stand = spot_at(finder, spell->down > -FOR_EVER ? spell->down : spell->risen);
    vec3s seen = thr_spot_local(spell->seat, stand).at;
    gboolean suits =
        seen.z > NEAREST_STAND && seen.z < FURTHEST_STAND && fabsf(seen.x) < MAX_STAND_ASIDE;
    return suits ? stand.at : ahead_of(spell->seat, USUAL_STAND);
}

/* Tracks from elsewhere, and marks on a path, may say "sit" while the agent still walks up, and
 * leave no time to rise. Returns FALSE for one that never stays. */
static gboolean fit_to_track(const Finder *finder, ThrSeatSpell *spell)
{
    float tick = 1 / finder->fps;
    float end = MIN(spell->last, finder->known);
    float from = MAX(spell->down, 0);
    while (from < end && distance_from(finder, spell->seat, from) > AT_THE_SEAT)
        spell->down = from += tick;
    if (from > MAX(spell->first, 0) && end - from < 2 * QUICKEST_CHANGE)
        return FALSE;
    if (spell->last < FOR_EVER && !finder->performance->live &&
        distance_from(finder, spell->seat, spell->last + SIT_SECONDS) > AT_THE_SEAT)
        spell->up -= SIT_SECONDS;
    return TRUE;
}

/* A change that is cut short by the next is hurried, and then the next one waits. */
static void time_spell(const Finder *finder, ThrSeatSpell *spell)
{
    ThrSeatSpell *before = last_spell(finder);
    if (before && before->risen > spell->down) {
        before->risen = MAX(spell->down, before->up + QUICKEST_CHANGE);
        spell->down = before->risen;
    }
    spell->seated = spell->down + glm_clamp(spell->up - spell->down, QUICKEST_CHANGE, SIT_SECONDS);
    spell->up = MAX(spell->up, spell->seated);
    spell->risen = spell->up + SIT_SECONDS;
}

static void add_spell(const Finder *finder, float first, float last, float height)
{
    ThrSeatSpell *kept = last_spell(finder);
    if (kept && kept->last == FOR_EVER) {
        kept->last = last;
        kept->up = MAX(last, kept->seated);
        kept->risen = kept->up + SIT_SECONDS;
        if (kept->seated <= finder->known && kept->seated > 0)
            kept->seat = find_seat(finder, kept);
        return;
    }
    ThrSeatSpell spell = {
        .down = first, .up = last, .first = first, .last = last, .height = height};
    spell.seat = find_seat(finder, &spell);
    if (!fit_to_track(finder, &spell))
        return;
    time_spell(finder, &spell);
    spell.stand = find_stand(finder, &spell);
    g_array_append_val(finder->spells, spell);
}

/* A live track's history is shorter than sitting down, so spells come from the previous plan. */
static void keep_past(const Finder *finder, const ThrPast *past, gboolean starts_seated)
{
    const ThrPerformance *old = past->performance;
    for (guint i = 0; old && i < old->seat_count; i++) {
        ThrSeatSpell spell = old->seats[i];
        float *times[] = {&spell.down,  &spell.seated, &spell.up,
                          &spell.risen, &spell.first,  &spell.last};
        for (gsize k = 0; k < G_N_ELEMENTS(times); k++)
            *times[k] += (float)(old->first - finder->performance->first);
        if (spell.first >= 0 || spell.risen < -RELEASE)
            continue;
        spell.last = starts_seated && spell.last > 0 ? FOR_EVER : MIN(spell.last, 0);
        g_array_append_val(finder->spells, spell);
    }
}

/* Moves a sample by so much of the way from where the track is at `edge` to where it stands. */
static void hold_sample(const Finder *finder, const ThrSeatSpell *spell, float edge, float share,
                        ThrTrackSample *sample)
{
    ThrSpot spot = spot_at(finder, edge);
    sample->x += share * (spell->stand.x - spot.at.x);
    sample->y -= share * (spell->stand.z - spot.at.z);
    sample->heading += share * thr_wrap_angle(spell->seat.yaw - spot.yaw);
}

static ThrTrackSample *hold_track(const Finder *finder)
{
    const ThrTrack *track = finder->track;
    ThrTrackSample *samples = g_memdup2(track->samples, track->count * sizeof *samples);
    const ThrSeatSpell *first = (const ThrSeatSpell *)finder->spells->data;
    const ThrSeatSpell *end = first + finder->spells->len;
    const ThrSeatSpell *next = first;
    for (guint i = 0; i < track->count; i++) {
        float time = i / finder->fps;
        while (next < end && next->risen < time)
            next++;
        if (next < end && time >= next->down) {
            samples[i].x = next->stand.x;
            samples[i].y = -next->stand.z;
            samples[i].heading = next->seat.yaw - thr_yaw_from_heading(0);
            continue;
        }
        float since = next > first ? time - next[-1].risen : INFINITY;
        float until = next < end ? next->down - time : INFINITY;
        float release = fminf(RELEASE, since + until);
        if (since < release)
            hold_sample(finder, next - 1, next[-1].risen, 1 - thr_ease(since / release),
                        &samples[i]);
        if (until < release)
            hold_sample(finder, next, next->down, 1 - thr_ease(until / release), &samples[i]);
    }
    return samples;
}

/* The height of the seat that an action is on, or 0. One who cannot sit keeps out of a seat that is
 * known to be there, and otherwise plays "sit" where the track says. */
static float seat_height(const ThrMotionDatabase *database, const ThrActionTable *actions,
                         guint32 number)
{
    ThrAction action = thr_action_unpack(number);
    if (action.seat_height > 0 || action.state < THR_ACTION_NAMED)
        return action.seat_height;
    int state = thr_states_find(database->states, actions->names->pdata[action.state]);
    return thr_seat_action(database, state) >= 0 ? USUAL_HEIGHT : 0;
}

ThrTrackSample *thr_seat_spells_find(ThrPerformance *performance, const ThrTrack *track, double fps,
                                     const ThrActionTable *actions, const ThrPast *past)
{
    Finder finder = {.performance = performance,
                     .track = track,
                     .fps = (float)fps,
                     .known = past->performance ? thr_performance_time(performance, past->now)
                                                : (float)((track->count - 1) / fps),
                     .spells = g_array_new(FALSE, FALSE, sizeof(ThrSeatSpell))};
    const ThrTrackSample *samples = track->samples;
    const ThrMotionDatabase *database = performance->database;
    keep_past(&finder, past, seat_height(database, actions, samples->action) > 0);
    for (guint first = 0, end = 1; first < track->count; first = end++) {
        float height = seat_height(database, actions, samples[first].action);
        while (end < track->count &&
               (samples[end].action == samples[end - 1].action ||
                (seat_height(database, actions, samples[end].action) > 0) == (height > 0)))
            end++;
        if (height > 0)
            add_spell(&finder, first > 0 ? (float)((first - 0.5) / fps) : -FOR_EVER,
                      end < track->count ? (float)((end - 0.5) / fps) : FOR_EVER, height);
    }
    performance->seat_count = finder.spells->len;
    ThrTrackSample *held = performance->seat_count > 0 ? hold_track(&finder) : NULL;
    performance->seats = (ThrSeatSpell *)g_array_free(finder.spells, held == NULL);
    return held;
}

void thr_seats_time_instance(const ThrPerformance *performance, ThrClipInstance *instance)
{
    guint count = performance->instance_count;
    const ThrClipInstance *last = count ? &performance->instances[count - 1] : NULL;
    const ThrActionClips *actions = performance->database->actions;
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    const ThrSeatSpell *spell = thr_seat_spell_near(performance, instance->start + CHANGE_FADE);
    ThrActionPart part = actions[instance->segment->action].part;
    if (!spell || !(runtime->seat.sits || (last && last->segment->runtime->seat.sits)))
        return;
    if (runtime->seat.sits && part != THR_ACTION_PART_MAIN) {
        gboolean enters = part == THR_ACTION_PART_ENTER;
        float from = enters ? spell->down : spell->up;
        float seconds = (enters ? spell->seated : spell->risen) - from;
        from += (enters ? LOWERS_AFTER : LIFTS_AFTER) * seconds;
        const float *moves = runtime->seat.moves;
        instance->clip_rate = (moves[1] - moves[0]) / (MOVES_FOR * seconds);
        instance->clip_time = moves[0] + (instance->start - from) * instance->clip_rate;
        instance->fade = CHANGE_FADE;
    } else if (last && last->segment->runtime->seat.sits != runtime->seat.sits) {
        /* Without a clip for it, sitting down or rising is one long blend. */
        gboolean has_clip = actions[last->segment->action].part != THR_ACTION_PART_MAIN;
        instance->fade = has_clip ? MIN(instance->fade, CHANGE_FADE) : SIT_SECONDS;
    } else if (!g_str_equal(runtime->clip->state, "sit")) {
        instance->fade = ACT_FADE;
    }
}

const ThrSeatSpell *thr_seat_spell_during(const ThrPerformance *performance, float from, float to)
{
    for (guint i = 0; i < performance->seat_count; i++) {
        const ThrSeatSpell *spell = &performance->seats[i];
        if (from < spell->up && to > spell->seated)
            return spell;
    }
    return NULL;
}

static void add_to_mix(ThrSeatMix *mix, const ThrClipInstance *instance, float time, float weight)
{
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    if (!runtime->seat.sits || weight <= 0)
        return;
    float share = weight * thr_seat_lowness(runtime, thr_instance_time(instance, time));
    mix->weight += weight;
    mix->share += share;
    mix->waist =
        glms_vec3_lerp(mix->waist, runtime->seat.waist, (share + 1e-6f) / (mix->share + 1e-6f));
}

ThrSeatMix thr_seat_mix(const ThrPerformance *performance, float time)
{
    const ThrClipInstance *instance = thr_instance_at(performance, time);
    float share =
        instance > performance->instances ? thr_ease((time - instance->start) / instance->fade) : 1;
    ThrSeatMix mix = {0};
    add_to_mix(&mix, instance, time, share);
    if (share < 1)
        add_to_mix(&mix, instance - 1, time, 1 - share);
    return mix;
}

/* Feet rest as the spell's first clip has them, a little differently for each person. */
static void fit_body(const ThrPerformance *performance, ThrSeatSpell *spell)
{
    float settled = MAX(spell->seated, 0);
    const ThrSeatedClip *clip = &thr_instance_at(performance, MIN(settled + CHANGE_FADE, spell->up))
                                     ->segment->runtime->seat;
    ThrSpot wanted[2];
    for (int side = 0; side < 2; side++) {
        guint32 key = thr_hash(thr_hash_text(performance->key, "seated feet"), side);
        wanted[side] = clip->feet[side];
        wanted[side].at =
            glms_vec3_scale(glms_vec3_sub(wanted[side].at, clip->waist), performance->size);
        wanted[side].at.x += FOOT_SPREAD * (thr_random_unit(key) - 0.5f);
        wanted[side].at.z += 2 * FOOT_SPREAD * (thr_random_unit(~key) - 0.5f);
        ThrSpot stood =
            thr_spot_local(spell->seat, thr_footprint_at(performance, side, settled)->spot);
        stood.yaw = thr_wrap_angle(stood.yaw);
        if (spell->down > -FOR_EVER &&
            thr_ground_length(glms_vec3_sub(stood.at, wanted[side].at)) < WORTH_A_SHUFFLE)
            wanted[side] = stood;
    }
    spell->fit = thr_seat_fit(performance->database, performance->size, spell->height, wanted);
}

static float travel_at(const ThrClipInstance *instance, float time)
{
    const ThrClip *clip = instance->segment->runtime->clip;
    float frame =
        glm_clamp(thr_instance_time(instance, time) * clip->rate, 0, clip->frame_count - 1);
    return thr_clip_root(clip, frame).at.z;
}

/* The share of a change that its clip's root has travelled, so that the clip's feet hold still. */
static float glide_share(const ThrPerformance *performance, float from, float to, float time)
{
    float share = glm_clamp_zo((time - from) / (to - from));
    const ThrClipInstance *instance = thr_instance_at(performance, (from + to) / 2);
    float start = travel_at(instance, from);
    float whole = travel_at(instance, to) - start;
    if (instance->segment->runtime->loops || fabsf(whole) < NEAREST_STAND / 4)
        return thr_ease(share);
    return (travel_at(instance, time) - start) / whole;
}

static void add_glide(ThrPerformance *performance, const ThrSeatSpell *spell)
{
    ThrTrajectory *trajectory = &performance->trajectory;
    vec3s glide = glms_vec3_sub(spell->seat.at, spell->stand);
    float first = MAX(ceilf((spell->down + THR_TRAJECTORY_MARGIN) * THR_TRAJECTORY_RATE), 0);
    for (guint i = (guint)first; i < trajectory->count; i++) {
        float time = i / THR_TRAJECTORY_RATE - THR_TRAJECTORY_MARGIN;
        if (time >= spell->risen)
            break;
        float share =
            time < spell->seated ? glide_share(performance, spell->down, spell->seated, time)
            : time > spell->up   ? 1 - glide_share(performance, spell->up, spell->risen, time)
                                 : 1;
        trajectory->keys[i].x += share * glide.x;
        trajectory->keys[i].z += share * glide.z;
    }
}

void thr_seat_spells_finish(ThrPerformance *performance)
{
    for (guint i = 0; i < performance->seat_count && performance->database->sits; i++) {
        ThrSeatSpell *spell = &performance->seats[i];
        ThrSpot root = thr_root_at(
            performance,
            (MAX(spell->seated, 0) + MIN(spell->up, performance->trajectory.seconds)) / 2);
        spell->seat.at.y = root.at.y;
        spell->seat.yaw = root.yaw + thr_wrap_angle(spell->seat.yaw - root.yaw);
        fit_body(performance, spell);
        add_glide(performance, spell);
    }
}
