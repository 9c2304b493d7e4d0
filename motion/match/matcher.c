#include "motion/match/matcher.h"

#include "base/parallel.h"
#include "motion/match/beats.h"
#include "motion/match/carriage.h"
#include "motion/match/footprints.h"
#include "motion/match/pelvis.h"
#include "motion/match/planner.h"
#include "motion/match/scorer.h"
#include "motion/match/sequence.h"

struct ThrMatcher {
    ThrCast *cast;
    ThrDevice *device;
    ThrTerrain *terrain;
    ThrRepertoire **repertoires; /* for each character of the cast */
    ThrScorer **scorers;
};

/* Agents that go through one phase together. */
typedef struct {
    const ThrMatcher *matcher;
    double fps;
    const char *const *actions; /* the names of those in the tracks */
    ThrPlan *agents[THR_TRACKS_BLOCK];
    guint count;
    gsize rows;
    guint columns;
    ThrShape *shapes;
    const float *scores;
} Batch;

void thr_performance_free(ThrPerformance *performance)
{
    if (!performance)
        return;
    thr_repertoire_unref(performance->repertoire);
    thr_course_clear(&performance->course);
    g_free(performance->beats);
    g_free(performance->prints[THR_LEFT]);
    g_free(performance->prints[THR_RIGHT]);
    g_free(performance->dips);
    g_free(performance);
}

ThrMatcher *thr_matcher_new(ThrScene *scene, ThrCast *cast, ThrDevice *device, GError **error)
{
    g_autoptr(ThrMatcher) matcher = g_new0(ThrMatcher, 1);
    matcher->cast = thr_cast_ref(cast);
    matcher->device = thr_device_ref(device);
    matcher->repertoires = g_new0(ThrRepertoire *, cast->character_count);
    matcher->scorers = g_new0(ThrScorer *, cast->character_count);
    if (!thr_terrain_open(scene, &matcher->terrain, NULL, error))
        return NULL;
    for (guint i = 0; i < cast->character_count; i++) {
        ThrStates *states = thr_states_new(scene, error);
        if (!states)
            return NULL;
        matcher->repertoires[i] = thr_repertoire_new(cast->characters[i], states);
        matcher->scorers[i] = thr_scorer_new(device, matcher->repertoires[i]);
    }
    return thr_device_finish(device, error) ? g_steal_pointer(&matcher) : NULL;
}

void thr_matcher_free(ThrMatcher *matcher)
{
    if (!matcher)
        return;
    for (guint i = 0; i < matcher->cast->character_count; i++) {
        thr_scorer_free(matcher->scorers[i]);
        thr_repertoire_unref(matcher->repertoires[i]);
    }
    g_free(matcher->scorers);
    g_free(matcher->repertoires);
    g_clear_pointer(&matcher->terrain, thr_terrain_unref);
    thr_device_unref(matcher->device);
    thr_cast_unref(matcher->cast);
    g_free(matcher);
}

/* The names of the actions, up to the last that these tracks have. */
static GPtrArray *name_actions(const ThrTracks *tracks, const ThrTrack *read, guint count)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < count; i++) {
        for (guint frame = 0; frame < read[i].count; frame++) {
            while (names->len <= read[i].samples[frame].action)
                g_ptr_array_add(names, (gpointer)thr_tracks_action_name(tracks, names->len));
        }
    }
    return names;
}

static void cut_agent(guint index, gpointer data)
{
    const Batch *batch = data;
    ThrPlan *agent = batch->agents[index];
    double fps = batch->fps;
    ThrPerformance *performance = g_new0(ThrPerformance, 1);
    performance->repertoire =
        thr_repertoire_ref(batch->matcher->repertoires[agent->actor->character]);
    performance->terrain = batch->matcher->terrain;
    performance->live = agent->live;
    performance->size = agent->actor->size;
    performance->key = agent->actor->key;
    performance->first = agent->first;
    performance->last = agent->first + (agent->track->count - 1) / fps;
    thr_course_init(&performance->course, agent->track, fps, performance->terrain);
    thr_past_align(&agent->past, performance);
    thr_cues_init(&agent->cues, performance, agent->track, fps, batch->actions);
    agent->stretches = thr_stretches_cut(performance, &agent->cues, &agent->past);
    agent->performance = performance;
}

static void shape_agent(guint index, gpointer data)
{
    const Batch *batch = data;
    const ThrPlan *agent = batch->agents[index];
    for (guint i = 0; i < agent->stretches->len; i++) {
        batch->shapes[agent->first_row + i] =
            thr_stretch_shape(agent->performance, &g_array_index(agent->stretches, ThrStretch, i));
    }
}

static void plan_agent(guint index, gpointer data)
{
    const Batch *batch = data;
    const ThrPlan *agent = batch->agents[index];
    thr_sequence_choose(agent->performance, agent->stretches,
                        batch->scores + agent->first_row * batch->columns, batch->columns);
    thr_beats_plan(agent->performance, agent->stretches);
    thr_past_keep_beat(&agent->past, agent->performance);
    thr_footprints_plan(agent->performance, agent->stretches, &agent->cues, &agent->past);
    thr_pelvis_plan(agent->performance, agent->stretches);
    thr_carriage_plan(agent->performance, agent->stretches);
    agent->performance->terrain = NULL;
}

/* Leaves the batch empty. */
static gboolean match_batch(Batch *batch, ThrScorer *scorer, GError **error)
{
    g_autofree ThrShape *shapes = batch->shapes = g_new(ThrShape, batch->rows);

    thr_parallel_for(batch->count, shape_agent, batch);
    batch->scores = thr_scorer_run(scorer, shapes, batch->rows, error);
    if (!batch->scores)
        return FALSE;
    thr_parallel_for(batch->count, plan_agent, batch);
    *batch = (Batch){.columns = batch->columns};
    return TRUE;
}

static gboolean match_character(const Batch *present, guint character, GError **error)
{
    ThrScorer *scorer = present->matcher->scorers[character];
    Batch batch = {.columns = thr_scorer_columns(scorer)};
    for (guint i = 0; i < present->count; i++) {
        ThrPlan *agent = present->agents[i];
        if (agent->actor->character != character)
            continue;
        agent->first_row = batch.rows;
        batch.rows += agent->stretches->len;
        batch.agents[batch.count++] = agent;
        if (batch.rows * batch.columns > THR_SCORES_AT_ONCE && !match_batch(&batch, scorer, error))
            return FALSE;
    }
    return batch.count == 0 || match_batch(&batch, scorer, error);
}

gboolean thr_matcher_plan(const ThrMatcher *matcher, ThrPlan *plans, guint count, double fps,
                          const char *const *actions, GError **error)
{
    Batch all = {matcher, fps, actions, .count = count};
    for (guint i = 0; i < count; i++)
        all.agents[i] = &plans[i];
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
    g_clear_pointer(&plan->stretches, g_array_unref);
    thr_cues_clear(&plan->cues);
}

static gboolean match_block(const ThrMatcher *matcher, ThrTracks *tracks, guint first, guint count,
                            ThrPerformance **performances, GError **error)
{
    ThrTrack read[THR_TRACKS_BLOCK];
    if (!thr_tracks_read_agents(tracks, first, count, read, error))
        return FALSE;
    double fps = thr_tracks_fps(tracks);
    ThrPlan plans[THR_TRACKS_BLOCK];
    guint present = 0;
    for (guint i = 0; i < count; i++) {
        if (read[i].count > 0)
            plans[present++] =
                (ThrPlan){&matcher->cast->actors[first + i], &read[i], read[i].first_frame / fps};
    }
    g_autoptr(GPtrArray) actions = name_actions(tracks, read, count);
    gboolean matched =
        thr_matcher_plan(matcher, plans, present, fps, (const char *const *)actions->pdata, error);
    for (guint i = 0; i < present; i++) {
        performances[plans[i].track - read] = g_steal_pointer(&plans[i].performance);
        thr_plan_clear(&plans[i]);
    }
    for (guint i = 0; i < count; i++)
        thr_track_clear(&read[i]);
    return matched;
}

gboolean thr_matcher_run(ThrMatcher *matcher, ThrTracks *tracks, guint first, guint count,
                         ThrPerformance **performances, GError **error)
{
    for (guint i = 0; i < count; i++)
        performances[i] = NULL;
    for (guint done = 0; done < count;) {
        guint block = MIN(count - done, THR_TRACKS_BLOCK - (first + done) % THR_TRACKS_BLOCK);
        if (!match_block(matcher, tracks, first + done, block, performances + done, error)) {
            for (guint i = 0; i < count; i++)
                g_clear_pointer(&performances[i], thr_performance_free);
            return FALSE;
        }
        done += block;
    }
    return TRUE;
}
