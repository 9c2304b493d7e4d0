#include "motion/match/matcher.h"

#include "base/parallel.h"
#include "motion/match/cadence.h"
#include "motion/match/creature-plan.h"
#include "motion/match/footprints.h"
#include "motion/match/gaze.h"
#include "motion/match/gestures.h"
#include "motion/match/instances.h"
#include "motion/match/layers.h"
#include "motion/match/neighbours.h"
#include "motion/match/pelvis.h"
#include "motion/match/posture.h"
#include "motion/match/query-batch.h"
#include "motion/match/scorer.h"
#include "motion/match/seat.h"
#include "motion/match/sequence.h"

#define MAX_BATCH_BLOCKS 8
#define BATCH_AGENT_SECONDS 32768
#define USUAL_FPS 24 /* above it, a batch is bounded by its samples */

/* The old take shorter and quicker steps, and swing their arms less. Chosen by eye. */
static const ThrGaitManner manners[] = {
    [THR_AGE_ADULT] = {0, 1, 1},
    [THR_AGE_CHILD] = {-0.02f, 1, 1},
    [THR_AGE_ELDERLY] = {0.2f, 1.08f, 0.6f},
};

struct ThrMatcher {
    ThrScene *scene;
    ThrCast *cast;
    ThrNeighbours *neighbours;
    ThrDevice *device;
    ThrWalkable walkable;
    ThrMotionDatabase **databases; /* for each character of the cast */
    ThrScorer **scorers;
    /* Of the tracks that it last matched, which then had so many frames. */
    ThrSurroundings *surroundings;
    ThrTracks *surveyed;
    guint surveyed_frames;
};

/* Agents that go through one phase together. */
typedef struct {
    const ThrMatcher *matcher;
    double fps;
    const ThrActionTable *actions;
    ThrPlan **agents;
    guint count;
    guint columns;
    const float *scores;
} Batch;

void thr_performance_free(ThrPerformance *performance)
{
    if (!performance)
        return;
    g_free(performance->room);
    thr_database_unref(performance->database);
    thr_trajectory_clear(&performance->trajectory);
    thr_rides_free(performance->rides);
    g_free(performance->outfit);
    g_free(performance->instances);
    g_free(performance->prints[THR_LEFT]);
    g_free(performance->prints[THR_RIGHT]);
    g_free(performance->pelvis_keys);
    g_free(performance->seats);
    g_free(performance->gestures);
    g_free(performance->gaze_keys);
    thr_creature_plan_free(performance->creature);
    g_free(performance);
}

ThrMatcher *thr_matcher_new(ThrScene *scene, ThrCast *cast, ThrDevice *device, GError **error)
{
    g_autoptr(ThrMatcher) matcher = g_new0(ThrMatcher, 1);
    matcher->scene = thr_scene_ref(scene);
    matcher->cast = thr_cast_ref(cast);
    matcher->device = thr_device_ref(device);
    matcher->databases = g_new0(ThrMotionDatabase *, cast->character_count);
    matcher->scorers = g_new0(ThrScorer *, cast->character_count);
    if (!thr_terrain_open(scene, &matcher->walkable.terrain, NULL, error))
        return NULL;
    matcher->neighbours = thr_neighbours_new(scene, matcher->walkable.terrain, cast);
    g_autofree Escalator *escalators = thr_escalators_fit(scene, matcher->walkable.terrain);
    matcher->walkable.escalators = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Escalator)),
                                                       escalators, scene->escalators.count);
    for (guint i = 0; i < cast->character_count; i++) {
        ThrStates *states = thr_states_new(scene, error);
        if (!states)
            return NULL;
        matcher->databases[i] = thr_database_new(cast->characters[i], states);
        matcher->scorers[i] = thr_scorer_new(device, matcher->databases[i]);
    }
    return thr_device_finish(device, error) ? g_steal_pointer(&matcher) : NULL;
}

void thr_matcher_free(ThrMatcher *matcher)
{
    if (!matcher)
        return;
    for (guint i = 0; i < matcher->cast->character_count; i++) {
        thr_scorer_free(matcher->scorers[i]);
        thr_database_unref(matcher->databases[i]);
    }
    g_clear_pointer(&matcher->neighbours, thr_neighbours_free);
    g_free(matcher->scorers);
    g_free(matcher->databases);
    g_clear_pointer(&matcher->walkable.terrain, thr_terrain_unref);
    g_clear_pointer(&matcher->walkable.escalators, g_array_unref);
    thr_device_unref(matcher->device);
    thr_surroundings_free(matcher->surroundings);
    thr_tracks_unref(matcher->surveyed);
    thr_cast_unref(matcher->cast);
    thr_scene_unref(matcher->scene);
    g_free(matcher);
}

static void cut_agent(guint index, gpointer data)
{
    const Batch *batch = data;
    ThrPlan *agent = batch->agents[index];
    double fps = batch->fps;
    ThrPerformance *performance = g_new0(ThrPerformance, 1);
    performance->database = thr_database_ref(batch->matcher->databases[agent->actor->character]);
    const ThrWalkable *walkable = &batch->matcher->walkable;
    performance->terrain = walkable->terrain;
    performance->live = agent->live;
    performance->size = agent->actor->size;
    performance->manner = manners[agent->actor->age];
    performance->key = agent->actor->key;
    performance->outfit = g_memdup2(agent->actor->outfit, sizeof *performance->outfit);
    performance->first = agent->first;
    performance->last = agent->first + (agent->track->count - 1) / fps;
    const ThrRuntimeClip *strafe = thr_cadence_walk_aside(performance->database, FALSE);
    ThrTrack track = *agent->track;
    agent->spells = g_array_new(FALSE, FALSE, sizeof(ThrLayerSpell));
    agent->attention =
        thr_attention_of(performance, agent->surroundings,
                         agent->actor - batch->matcher->cast->actors, agent->entered);
    g_autofree ThrTrackSample *bases =
        thr_layers_split(performance, &track, fps, batch->actions, agent->spells);
    track.samples = bases ? bases : track.samples;
    g_autofree ThrTrackSample *held =
        thr_seat_spells_find(performance, &track, fps, batch->actions, &agent->past);
    track.samples = held ? held : track.samples;
    thr_trajectory_init(&performance->trajectory, &track, fps, walkable,
                        strafe ? strafe->speed * performance->size : 0);
    const ThrPerformance *old = agent->past.performance;
    performance->rides =
        thr_rides_new(walkable->escalators, &performance->trajectory, agent->entered + agent->first,
                      old ? old->rides : NULL, thr_performance_time(performance, agent->past.now));
    thr_past_align(&agent->past, performance);
    if (performance->database->has_footprints) {
        float width = thr_neighbours_width(batch->matcher->neighbours, agent->actor);
        performance->room = thr_room_new(agent->room, performance->first, width);
        thr_room_plan_twists(performance->room, &performance->trajectory);
    }
    thr_schedule_init(&agent->schedule, performance, &track, fps,
                      (const char *const *)batch->actions->names->pdata);
    agent->intervals = thr_intervals_cut(performance, agent->actor, &agent->schedule, &agent->past);
    agent->performance = performance;
}

static void plan_agent(guint index, gpointer data)
{
    const Batch *batch = data;
    const ThrPlan *agent = batch->agents[index];
    thr_sequence_choose(agent->performance, agent->intervals, batch->scores, batch->columns);
    thr_instances_plan(agent->performance, agent->intervals);
    thr_past_keep_instance(&agent->past, agent->performance);
    thr_footprints_plan(agent->performance, agent->intervals, &agent->schedule, &agent->past);
    thr_pelvis_plan(agent->performance, agent->intervals);
    thr_posture_plan(agent->performance, agent->intervals);
    thr_creature_plan(agent->performance, agent->intervals, &agent->past);
    thr_seat_spells_finish(agent->performance);
    thr_gestures_plan(agent->performance, agent->spells, &agent->attention, &agent->past);
    thr_gaze_plan(agent->performance, agent->spells, &agent->attention);
    agent->performance->terrain = NULL;
}

static gboolean match_batch(ThrScorer *scorer, ThrPlan **agents, guint count, GError **error)
{
    g_autoptr(GArray) queries = thr_query_batch_new(agents, count);
    Batch batch = {
        .agents = agents,
        .columns = thr_scorer_columns(scorer),
        .scores =
            thr_scorer_run(scorer, (const ThrMatchFeatures *)queries->data, queries->len, error),
    };
    if (batch.scores)
        thr_parallel_for(count, plan_agent, &batch);
    return batch.scores != NULL;
}

static gboolean match_character(const Batch *present, guint character, GError **error)
{
    ThrScorer *scorer = present->matcher->scorers[character];
    g_autofree ThrPlan **agents = g_new(ThrPlan *, present->count);
    guint count = 0;
    gsize scores = 0;
    for (guint i = 0; i < present->count; i++) {
        if (present->agents[i]->actor->character != character)
            continue;
        agents[count++] = present->agents[i];
        scores += (gsize)present->agents[i]->intervals->len * thr_scorer_columns(scorer);
        if (scores < THR_SCORES_AT_ONCE)
            continue;
        if (!match_batch(scorer, agents, count, error))
            return FALSE;
        scores = count = 0;
    }
    return count == 0 || match_batch(scorer, agents, count, error);
}

gboolean thr_matcher_plan(const ThrMatcher *matcher, ThrPlan *plans, guint count, double fps,
                          const ThrActionTable *actions, GError **error)
{
    g_autofree ThrPlan **agents = g_new(ThrPlan *, count);
    for (guint i = 0; i < count; i++)
        agents[i] = &plans[i];
    Batch all = {
        .matcher = matcher, .fps = fps, .actions = actions, .agents = agents, .count = count};
    thr_parallel_for(count, cut_agent, &all);
    for (guint character = 0; character < matcher->cast->character_count; character++) {
        if (!match_character(&all, character, error))
            return FALSE;
    }
    return TRUE;
}

void thr_plan_clear(ThrPlan *plan)
{
    g_clear_pointer(&plan->performance, thr_performance_free);
    g_clear_pointer(&plan->intervals, g_array_unref);
    g_clear_pointer(&plan->spells, g_array_unref);
    thr_schedule_clear(&plan->schedule);
}

guint thr_matcher_batch_size(ThrTracks *tracks)
{
    double seconds =
        MAX(thr_tracks_frame_count(tracks), 1) / MIN(thr_tracks_fps(tracks), USUAL_FPS);
    double blocks = BATCH_AGENT_SECONDS / seconds / THR_TRACKS_BLOCK;
    return (guint)CLAMP(blocks, 1, MAX_BATCH_BLOCKS) * THR_TRACKS_BLOCK;
}

static gboolean match_tracks(const ThrMatcher *matcher, ThrTracks *tracks, guint first, guint count,
                             ThrPerformance **performances, GError **error)
{
    g_autofree ThrTrack *read = g_new(ThrTrack, count);
    if (!thr_neighbours_find(matcher->neighbours, tracks, first, count, error) ||
        !thr_tracks_read_agents(tracks, first, count, read, error))
        return FALSE;
    double fps = thr_tracks_fps(tracks);
    g_autofree ThrPlan *plans = g_new(ThrPlan, count);
    guint present = 0;
    for (guint i = 0; i < count; i++) {
        if (read[i].count > 0)
            plans[present++] =
                (ThrPlan){.actor = &matcher->cast->actors[first + i],
                          .track = &read[i],
                          .surroundings = matcher->surroundings,
                          .room = thr_neighbours_room(matcher->neighbours, first + i),
                          .first = read[i].first_frame / fps};
    }
    gboolean matched =
        thr_matcher_plan(matcher, plans, present, fps, thr_tracks_actions(tracks), error);
    for (guint i = 0; i < present; i++) {
        performances[plans[i].track - read] = g_steal_pointer(&plans[i].performance);
        thr_plan_clear(&plans[i]);
    }
    for (guint i = 0; i < count; i++)
        thr_track_clear(&read[i]);
    return matched;
}

ThrSurroundings *thr_matcher_new_surroundings(const ThrMatcher *matcher, const ThrTracks *roster)
{
    return thr_surroundings_new(matcher->scene, matcher->walkable.terrain, roster, matcher->cast);
}

static gboolean survey(ThrMatcher *matcher, ThrTracks *tracks, GError **error)
{
    guint frames = thr_tracks_frame_count(tracks);
    if (matcher->surveyed == tracks && matcher->surveyed_frames == frames)
        return TRUE;
    g_clear_pointer(&matcher->surveyed, thr_tracks_unref);
    thr_surroundings_free(matcher->surroundings);
    matcher->surroundings = thr_matcher_new_surroundings(matcher, tracks);
    if (!thr_surroundings_read(matcher->surroundings, tracks, error))
        return FALSE;
    matcher->surveyed = thr_tracks_ref(tracks);
    matcher->surveyed_frames = frames;
    return TRUE;
}

gboolean thr_matcher_run(ThrMatcher *matcher, ThrTracks *tracks, guint first, guint count,
                         ThrPerformance **performances, GError **error)
{
    for (guint i = 0; i < count; i++)
        performances[i] = NULL;
    if (!survey(matcher, tracks, error))
        return FALSE;
    guint max_batch = thr_matcher_batch_size(tracks);
    for (guint done = 0; done < count;) {
        guint batch = MIN(count - done, max_batch - (first + done) % THR_TRACKS_BLOCK);
        if (!match_tracks(matcher, tracks, first + done, batch, performances + done, error)) {
            for (guint i = 0; i < count; i++)
                g_clear_pointer(&performances[i], thr_performance_free);
            return FALSE;
        }
        done += batch;
    }
    return TRUE;
}
