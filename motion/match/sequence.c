#include "motion/match/sequence.h"

#include "base/random.h"

/* In the unit of scores; tuned by hand. A bias is a random cost per agent and clip. */
#define CHANGE_COST 0.03f
#define MISSING_EDGE_COST 1000.0f
#define BORROWED_COST 0.2f /* a character keeps its own style through all but tight turns */
#define MAX_BIAS 0.012f    /* so that similar agents differ */
#define ONE_OFF_COST 0.02f /* a steady pace is for cycles, not the tail of a start */
#define MAX_STYLE_BIAS 0.04f
#define WRONG_STYLE_COST 8.0f
#define WRONG_STATE_COST 20.0f
#define MAX_IDLE_BIAS 0.05f
#define BIAS_SECONDS 14.0f /* after which idle biases are redrawn */

typedef struct {
    float cost;
    guint segment;
} Path;

/* Viterbi search. A change of clip costs the same from any segment of a state, so only the best
 * path into each state is kept, and an interval takes time linear in the segments. */
typedef struct {
    const ThrMotionDatabase *database;
    guint state_count;
    float *biases;                    /* by runtime clip */
    const ThrRuntimeClip *style_walk; /* the agent's */
    int asked;                        /* the state that the interval should be in, or -1 */
    float *costs, *next;              /* of the best path that ends in each segment */
    guint first, end;                 /* the segments that `costs` holds */
    Path *leaving, *entering;
} Search;

/* An agent's locomotion biases are fixed; its idle biases change with each period. */
static void draw_biases(Search *search, guint32 key, guint period)
{
    for (guint i = 0; i < search->database->clip_count; i++) {
        const ThrRuntimeClip *runtime = &search->database->clips[i];
        float bias = runtime->clip->borrowed ? BORROWED_COST : 0;
        if (runtime->traits.idles || (runtime->traits.marked && runtime->speed == 0)) {
            /* One who has fallen is not to fall again in another way. */
            guint when = runtime->loops ? period : 0;
            bias += MAX_IDLE_BIAS * thr_random_unit(thr_hash(thr_hash(key, when), i));
        } else {
            bias += runtime->loops ? 0 : ONE_OFF_COST;
            bias += MAX_BIAS * thr_random_unit(thr_hash(~key, i)) +
                    MAX_STYLE_BIAS * thr_random_unit(thr_hash(~key, ~runtime->family));
        }
        if (runtime->style_walk && runtime->style_walk != search->style_walk)
            bias += WRONG_STYLE_COST;
        if (search->asked >= 0 &&
            !thr_states_is_in(search->database->states, runtime->state, search->asked))
            bias += WRONG_STATE_COST;
        search->biases[i] = bias;
    }
}

static void find_changes(Search *search)
{
    for (guint to = 0; to < search->state_count; to++)
        search->entering[to].cost = INFINITY;
    for (guint from = 0; from < search->state_count; from++) {
        Path path = search->leaving[from];
        if (path.cost == INFINITY)
            continue;
        for (guint to = 0; to < search->state_count; to++) {
            gboolean allowed = search->database->edges[to * search->state_count + from];
            float cost = path.cost + (allowed ? CHANGE_COST : MISSING_EDGE_COST);
            if (cost < search->entering[to].cost)
                search->entering[to] = (Path){cost, path.segment};
        }
    }
}

/* Returns the best path through this interval. Costs are relative to the previous best. */
static Path advance(Search *search, const float *scores, const ThrTrackInterval *interval,
                    float floor, guint32 *came_from)
{
    const ThrMotionDatabase *database = search->database;
    Path best = {INFINITY, 0};
    for (guint state = 0; state < search->state_count; state++)
        search->leaving[state].cost = INFINITY;
    guint kind = thr_interval_kind(database, interval);
    guint first = database->kind_starts[kind];
    guint end = database->kind_starts[kind + 1];
    for (guint i = first; i < end; i++) {
        search->next[i] = INFINITY;
        const ThrClipSegment *segment = &database->segments[i];
        if (interval->segment && segment != interval->segment)
            continue;
        Path path = search->entering[segment->runtime->state];
        if (segment->previous >= (int)search->first && segment->previous < (int)search->end &&
            search->costs[segment->previous] <= path.cost)
            path = (Path){search->costs[segment->previous], segment->previous};
        came_from[i - first] = path.segment;
        float cost = path.cost - floor + scores[i - first] +
                     search->biases[segment->runtime - database->clips];
        search->next[i] = cost;
        if (cost < search->leaving[segment->runtime->state].cost)
            search->leaving[segment->runtime->state] = (Path){cost, i};
        if (cost < best.cost)
            best = (Path){cost, i};
    }
    memcpy(search->costs + first, search->next + first, sizeof(float) * (end - first));
    search->first = first;
    search->end = end;
    find_changes(search);
    return best;
}

static Search start_search(const ThrMotionDatabase *database)
{
    guint states = thr_states_count(database->states);
    Search search = {
        .database = database,
        .state_count = states,
        .biases = g_new(float, database->clip_count),
        .costs = g_new0(float, database->segment_count),
        .next = g_new(float, database->segment_count),
        .leaving = g_new0(Path, states),
        .entering = g_new0(Path, states),
    };
    return search;
}

static void end_search(Search *search)
{
    g_free(search->biases);
    g_free(search->costs);
    g_free(search->next);
    g_free(search->leaving);
    g_free(search->entering);
}

const ThrRuntimeClip *thr_sequence_style_walk(const ThrPerformance *performance)
{
    const ThrMotionDatabase *database = performance->database;
    guint32 key = thr_hash_text(performance->key, "style");
    const ThrRuntimeClip *chosen = NULL;
    for (guint i = 0; i < database->clip_count; i++) {
        const ThrRuntimeClip *walk = &database->clips[i];
        if (walk->style_walk == walk &&
            (!chosen || thr_hash(key, walk->clip->style) > thr_hash(key, chosen->clip->style)))
            chosen = walk;
    }
    return chosen;
}

void thr_sequence_choose(const ThrPerformance *performance, GArray *intervals, const float *scores,
                         guint columns)
{
    const ThrMotionDatabase *database = performance->database;
    Search search = start_search(database);
    search.style_walk = thr_sequence_style_walk(performance);
    g_autofree guint32 *came_from = g_new0(guint32, (gsize)intervals->len * columns);
    guint32 key = thr_hash_text(performance->key, "tastes");
    double zero = performance->first + THR_TRAJECTORY_MARGIN;
    guint period = G_MAXUINT;
    Path best = {0};
    for (gsize i = 0; i < intervals->len; i++) {
        const ThrTrackInterval *interval = &g_array_index(intervals, ThrTrackInterval, i);
        guint now = (guint)((zero + interval->start) / BIAS_SECONDS + thr_random_unit(key));
        if (now != period || interval->state != search.asked) {
            search.asked = interval->state;
            draw_biases(&search, key, now);
        }
        period = now;
        best = advance(&search, scores + (gsize)interval->row * columns, interval, best.cost,
                       came_from + i * columns);
    }
    for (gsize i = intervals->len; i-- > 0;) {
        g_array_index(intervals, ThrTrackInterval, i).segment = &database->segments[best.segment];
        guint first = database->kind_starts[database->segments[best.segment].features.kind];
        best.segment = came_from[i * columns + best.segment - first];
    }
    end_search(&search);
}
