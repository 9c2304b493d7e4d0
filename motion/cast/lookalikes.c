#include "motion/cast/lookalikes.h"

#include "base/parallel.h"
#include "base/random.h"
#include "motion/mannequin/mannequin.h"

#define MIN_SECONDS_APART 0.5 /* of the frames that are looked at */
#define MAX_SEARCHES 100000   /* agents times those frames: about half a second of one core */

enum {
    CIRCLE = THR_NEIGHBOURS + 1, /* one and its neighbours */
    LEAF = 8,
};

typedef struct {
    vec3s at;
    guint agent;
    int axis; /* along which it splits its range */
} Node;

/* A k-d tree: the middle node of each range splits it. */
typedef struct {
    Node *nodes;
    guint count;
    guint *circles; /* for each node, CIRCLE agents from the nearest on */
} Tree;

static int compare_nodes(gconstpointer a, gconstpointer b, gpointer axis)
{
    float first = ((const Node *)a)->at.raw[GPOINTER_TO_INT(axis)];
    float second = ((const Node *)b)->at.raw[GPOINTER_TO_INT(axis)];
    return (first > second) - (first < second);
}

/* `sorted` is the axis along which the range is in order already, or -1. */
static void split(Node *nodes, guint count, int sorted)
{
    if (count <= LEAF)
        return;
    vec3s low = nodes->at, high = nodes->at;
    for (guint i = 1; i < count; i++) {
        low = glms_vec3_minv(low, nodes[i].at);
        high = glms_vec3_maxv(high, nodes[i].at);
    }
    vec3s size = glms_vec3_sub(high, low);
    int axis = size.z > fmaxf(size.x, size.y) ? 2 : size.y > size.x;
    if (axis != sorted)
        g_qsort_with_data(nodes, (int)count, sizeof *nodes, compare_nodes, GINT_TO_POINTER(axis));
    nodes[count / 2].axis = axis;
    split(nodes, count / 2, axis);
    split(nodes + count / 2 + 1, count - count / 2 - 1, axis);
}

typedef struct {
    vec3s at;
    float squares[CIRCLE];
    guint *agents;
} Search;

static void offer(Search *search, const Node *node)
{
    float square = glms_vec3_distance2(node->at, search->at);
    int place = CIRCLE - 1;
    if (square >= search->squares[place])
        return;
    for (; place > 0 && square < search->squares[place - 1]; place--) {
        search->squares[place] = search->squares[place - 1];
        search->agents[place] = search->agents[place - 1];
    }
    search->squares[place] = square;
    search->agents[place] = node->agent;
}

static void search_range(Search *search, const Node *nodes, guint count)
{
    if (count <= LEAF) {
        for (guint i = 0; i < count; i++)
            offer(search, &nodes[i]);
        return;
    }
    const Node *middle = &nodes[count / 2];
    const Node *firsts[] = {nodes, middle + 1};
    const guint counts[] = {count / 2, count - count / 2 - 1};
    float beyond = search->at.raw[middle->axis] - middle->at.raw[middle->axis];
    int near = beyond > 0;
    search_range(search, firsts[near], counts[near]);
    offer(search, middle);
    if (beyond * beyond < search->squares[CIRCLE - 1])
        search_range(search, firsts[!near], counts[!near]);
}

static void find_circle(guint index, gpointer data)
{
    const Tree *tree = data;
    const Node *node = &tree->nodes[index];
    Search search = {.at = node->at, .agents = tree->circles + (gsize)CIRCLE * index};
    for (int i = 0; i < CIRCLE; i++) {
        search.squares[i] = INFINITY;
        search.agents[i] = node->agent; /* which fills the circle in a smaller crowd */
    }
    search_range(&search, tree->nodes, tree->count);
}

/* Adds the circle of each mannequin who is present. */
static void add_circles(GArray *circles, const ThrTrackSample *samples, const ThrLookalike *looks,
                        guint count)
{
    g_autofree Node *nodes = g_new(Node, count);
    guint present = 0;
    for (guint i = 0; i < count; i++) {
        if (looks[i].bodies && samples[i].action != THR_ACTION_ABSENT)
            nodes[present++] = (Node){{{samples[i].x, samples[i].y, samples[i].z}}, i};
    }
    if (present < 2)
        return;
    split(nodes, present, -1);
    guint first = circles->len;
    g_array_set_size(circles, first + present * CIRCLE);
    thr_parallel_for(present, find_circle,
                     &(Tree){nodes, present, &g_array_index(circles, guint, first)});
}

/* The mesh that is least taken, and the actor's own if that is free. */
static guint rarest_mesh(const ThrBodyChoice *bodies, const ThrActor *actor, const guint *taken)
{
    const GArray *meshes = bodies->meshes[actor->age];
    guint best = actor->mesh;
    guint first = thr_hash_text(actor->key, "lookalike") % meshes->len;
    for (guint i = 0; i < meshes->len && taken[best] > 0; i++) {
        guint mesh = g_array_index(meshes, guint, (first + i) % meshes->len);
        best = taken[mesh] < taken[best] ? mesh : best;
    }
    return best;
}

static void change_bodies(const GArray *circles, const ThrLookalike *looks, ThrActor *actors,
                          guint count)
{
    const guint *members = (const guint *)circles->data;
    /* The places in the circles at which each agent stands, as linked lists from 1. */
    g_autofree guint *heads = g_new0(guint, count);
    g_autofree guint *links = g_new(guint, circles->len);
    for (guint place = 0; place < circles->len; place++) {
        links[place] = heads[members[place]];
        heads[members[place]] = place + 1;
    }
    for (guint i = 0; i < count; i++) {
        guint taken[THR_MANNEQUIN_BODIES] = {0};
        for (guint place = heads[i]; place > 0; place = links[place - 1]) {
            const guint *circle = members + (gsize)(place - 1) / CIRCLE * CIRCLE;
            for (int j = 0; j < CIRCLE; j++) {
                if (circle[j] < i && glms_vec4_eqv(looks[circle[j]].top, looks[i].top))
                    taken[actors[circle[j]].mesh]++;
            }
        }
        if (heads[i] > 0)
            thr_body_choice_give(looks[i].bodies, rarest_mesh(looks[i].bodies, &actors[i], taken),
                                 &actors[i]);
    }
}

gboolean thr_lookalikes_part(ThrTracks *tracks, const ThrLookalike *looks, ThrActor *actors,
                             GError **error)
{
    guint count = thr_tracks_agent_count(tracks), frames = thr_tracks_frame_count(tracks);
    guint step = (guint)ceil(MIN_SECONDS_APART * thr_tracks_fps(tracks));
    while (step < frames && (guint64)count * ((frames - 1) / step + 1) > MAX_SEARCHES)
        step *= 2;
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    g_autoptr(GArray) circles = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint frame = 0; frame < frames; frame += step) {
        if (!thr_tracks_read_frame(tracks, frame, samples, error))
            return FALSE;
        add_circles(circles, samples, looks, count);
    }
    change_bodies(circles, looks, actors, count);
    return TRUE;
}
