#include "motion/match/sequence.h"

#include "base/random.h"

/* In the unit of scores. */
#define CHANGE_COST 0.03f
#define MISSING_EDGE_COST 1000.0f
#define BORROWED_COST 0.2f /* a character keeps its own style through all but tight turns */
#define MAX_DISLIKE 0.012f /* of a clip by an agent, so that like agents differ */
#define ONE_OFF_COST 0.02f /* a steady pace is for cycles, not the tail of a start */
#define MAX_STYLE_DISLIKE 0.04f
#define DISOBEYING_COST 20.0f
#define MAX_IDLE_DISLIKE 0.05f
#define MOOD_SECONDS 14.0f /* for which those tastes last */

typedef struct {
    float cost;
    guint piece;
} Way;

/* Viterbi's search. A change of clip costs the same from any piece of a state, so only the best
 * way into each state is looked at, and a stretch takes time in proportion to the pieces. */
typedef struct {
    const ThrRepertoire *repertoire;
    guint state_count;
    guint8 *edges;       /* by the state entered, then the state left */
    float *dislikes;     /* by reel */
    int asked;           /* the state that the stretch should be in, or -1 */
    float *costs, *next; /* of the best way that ends in each piece */
    guint first, end;    /* the pieces that `costs` holds */
    Way *leaving, *entering;
} Search;

/* An agent keeps its way of walking, but not of waiting. */
static void choose_tastes(Search *search, guint32 key, guint mood)
{
    for (guint i = 0; i < search->repertoire->reel_count; i++) {
        const ThrReel *reel = &search->repertoire->reels[i];
        float dislike = reel->clip->borrowed ? BORROWED_COST : 0;
        if (reel->traits.idles || (reel->traits.marked && reel->speed == 0)) {
            dislike += MAX_IDLE_DISLIKE * thr_random_unit(thr_hash(thr_hash(key, mood), i));
        } else {
            dislike += reel->loops ? 0 : ONE_OFF_COST;
            dislike += MAX_DISLIKE * thr_random_unit(thr_hash(~key, i)) +
                       MAX_STYLE_DISLIKE * thr_random_unit(thr_hash(~key, ~reel->family));
        }
        if (search->asked >= 0 &&
            !thr_states_is_in(search->repertoire->states, reel->state, search->asked))
            dislike += DISOBEYING_COST;
        search->dislikes[i] = dislike;
    }
}

static void find_changes(Search *search)
{
    for (guint to = 0; to < search->state_count; to++)
        search->entering[to].cost = INFINITY;
    for (guint from = 0; from < search->state_count; from++) {
        Way way = search->leaving[from];
        if (way.cost == INFINITY)
            continue;
        for (guint to = 0; to < search->state_count; to++) {
            gboolean allowed = search->edges[to * search->state_count + from];
            float cost = way.cost + (allowed ? CHANGE_COST : MISSING_EDGE_COST);
            if (cost < search->entering[to].cost)
                search->entering[to] = (Way){cost, way.piece};
        }
    }
}

/* Returns the best way through this stretch. Costs are kept relative to the last one's. */
static Way advance(Search *search, const float *scores, const ThrStretch *stretch, float floor,
                   guint32 *came_from)
{
    const ThrRepertoire *repertoire = search->repertoire;
    Way best = {INFINITY, 0};
    for (guint state = 0; state < search->state_count; state++)
        search->leaving[state].cost = INFINITY;
    guint kind = thr_stretch_kind(repertoire, stretch);
    guint first = repertoire->kind_starts[kind];
    guint end = repertoire->kind_starts[kind + 1];
    for (guint i = first; i < end; i++) {
        search->next[i] = INFINITY;
        const ThrPiece *piece = &repertoire->pieces[i];
        if (stretch->piece && piece != stretch->piece)
            continue;
        Way way = search->entering[piece->reel->state];
        if (piece->previous >= (int)search->first && piece->previous < (int)search->end &&
            search->costs[piece->previous] <= way.cost)
            way = (Way){search->costs[piece->previous], piece->previous};
        came_from[i - first] = way.piece;
        float cost = way.cost - floor + scores[i - first] +
                     search->dislikes[piece->reel - repertoire->reels];
        search->next[i] = cost;
        if (cost < search->leaving[piece->reel->state].cost)
            search->leaving[piece->reel->state] = (Way){cost, i};
        if (cost < best.cost)
            best = (Way){cost, i};
    }
    memcpy(search->costs + first, search->next + first, sizeof(float) * (end - first));
    search->first = first;
    search->end = end;
    find_changes(search);
    return best;
}

static Search start_search(const ThrRepertoire *repertoire)
{
    guint states = thr_states_count(repertoire->states);
    Search search = {
        .repertoire = repertoire,
        .state_count = states,
        .edges = g_new(guint8, (gsize)states * states),
        .dislikes = g_new(float, repertoire->reel_count),
        .costs = g_new0(float, repertoire->piece_count),
        .next = g_new(float, repertoire->piece_count),
        .leaving = g_new0(Way, states),
        .entering = g_new0(Way, states),
    };
    for (guint i = 0; i < states * states; i++)
        search.edges[i] = thr_states_allow(repertoire->states, i % states, i / states);
    return search;
}

static void end_search(Search *search)
{
    g_free(search->edges);
    g_free(search->dislikes);
    g_free(search->costs);
    g_free(search->next);
    g_free(search->leaving);
    g_free(search->entering);
}

void thr_sequence_choose(const ThrPerformance *performance, GArray *stretches, const float *scores,
                         guint columns)
{
    const ThrRepertoire *repertoire = performance->repertoire;
    Search search = start_search(repertoire);
    g_autofree guint32 *came_from = g_new0(guint32, (gsize)stretches->len * columns);
    guint32 key = thr_hash_text(performance->key, "tastes");
    double zero = performance->first + THR_COURSE_MARGIN;
    guint mood = G_MAXUINT;
    Way best = {0};
    for (gsize i = 0; i < stretches->len; i++) {
        const ThrStretch *stretch = &g_array_index(stretches, ThrStretch, i);
        guint now = (guint)((zero + stretch->start) / MOOD_SECONDS + thr_random_unit(key));
        if (now != mood || stretch->state != search.asked) {
            search.asked = stretch->state;
            choose_tastes(&search, key, now);
        }
        mood = now;
        best = advance(&search, scores + (gsize)stretch->row * columns, stretch, best.cost,
                       came_from + i * columns);
    }
    for (gsize i = stretches->len; i-- > 0;) {
        g_array_index(stretches, ThrStretch, i).piece = &repertoire->pieces[best.piece];
        guint first = repertoire->kind_starts[repertoire->pieces[best.piece].shape.kind];
        best.piece = came_from[i * columns + best.piece - first];
    }
    end_search(&search);
}
