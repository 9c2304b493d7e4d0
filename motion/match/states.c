#include "motion/match/states.h"

#include "motion/match/states-resources.h"

#include <cJSON.h>

typedef struct {
    char *name;
    int parent;
    guint64 edges; /* a bit for each state of the file that it leads to */
    gboolean marked;
    gboolean runs;
} State;

struct ThrStates {
    GArray *list;
    int others_in;
};

static State *state_at(const ThrStates *states, guint index)
{
    return &g_array_index(states->list, State, index);
}

static guint append_state(ThrStates *states, const char *name, int parent)
{
    State state = parent < 0 ? (State){0} : *state_at(states, parent);
    state.name = g_strdup(name);
    state.parent = parent;
    g_array_append_val(states->list, state);
    return states->list->len - 1;
}

static const char *text_of(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

/* The file is our own, so a name that it does not define is our mistake. */
static int known_state(const ThrStates *states, const char *name)
{
    int state = thr_states_find(states, name);
    g_assert(state >= 0 && state < 64);
    return state;
}

static void read_states(ThrStates *states, const cJSON *list)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, list) {
        const char *parent = text_of(item, "in");
        guint index =
            append_state(states, text_of(item, "name"), parent ? known_state(states, parent) : -1);
        state_at(states, index)->marked |= cJSON_IsTrue(cJSON_GetObjectItem(item, "marked"));
        state_at(states, index)->runs |= cJSON_IsTrue(cJSON_GetObjectItem(item, "runs"));
    }
}

static void read_edges(ThrStates *states, const cJSON *list)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, list) {
        State *state = state_at(states, known_state(states, text_of(item, "name")));
        if (state->parent >= 0)
            state->edges = state_at(states, state->parent)->edges;
        const cJSON *targets = cJSON_GetObjectItem(item, "to");
        for (const cJSON *target = targets ? targets->child : NULL; target; target = target->next)
            state->edges |= G_GUINT64_CONSTANT(1) << known_state(states, target->valuestring);
    }
}

ThrStates *thr_states_new(void)
{
    g_autoptr(GBytes) file =
        g_resource_lookup_data(thr_states_get_resource(), "/throng/states/states.json", 0, NULL);
    cJSON *json = cJSON_ParseWithLength(g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    g_assert(json);

    ThrStates *states = g_new0(ThrStates, 1);
    states->list = g_array_new(FALSE, FALSE, sizeof(State));
    read_states(states, cJSON_GetObjectItem(json, "states"));
    read_edges(states, cJSON_GetObjectItem(json, "states"));
    states->others_in = known_state(states, text_of(json, "others_in"));
    cJSON_Delete(json);
    return states;
}

void thr_states_free(ThrStates *states)
{
    if (!states)
        return;
    for (guint i = 0; i < states->list->len; i++)
        g_free(state_at(states, i)->name);
    g_array_unref(states->list);
    g_free(states);
}

guint thr_states_count(const ThrStates *states)
{
    return states->list->len;
}

int thr_states_find(const ThrStates *states, const char *name)
{
    for (guint i = 0; i < states->list->len; i++) {
        if (g_str_equal(state_at(states, i)->name, name))
            return (int)i;
    }
    return -1;
}

guint thr_states_add(ThrStates *states, const char *name)
{
    int found = thr_states_find(states, name);
    return found >= 0 ? (guint)found : append_state(states, name, states->others_in);
}

gboolean thr_states_allow(const ThrStates *states, guint from, guint to)
{
    guint64 edges = state_at(states, from)->edges;
    for (int target = (int)to; target >= 0; target = state_at(states, target)->parent) {
        if (target < 64 && (edges >> target & 1))
            return TRUE;
    }
    return FALSE;
}

gboolean thr_states_is_marked(const ThrStates *states, guint state)
{
    return state_at(states, state)->marked;
}

gboolean thr_states_runs(const ThrStates *states, guint state)
{
    return state_at(states, state)->runs;
}
