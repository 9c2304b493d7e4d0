#include "motion/match/states.h"

#include "base/error.h"
#include "base/text.h"
#include "motion/match/states-resources.h"
#include "sim/scene/actions.h"

typedef struct {
    char *name;
    int parent;
    GArray *edges; /* of int: the states that it leads to */
    gboolean marked, runs;
    float hurdle;
} State;

struct ThrStates {
    GArray *list;
    int actions_in;
};

static State *state_at(const ThrStates *states, guint index)
{
    return &g_array_index(states->list, State, index);
}

static State *append_state(ThrStates *states, const char *name, int parent)
{
    State state = {
        .name = g_strdup(name), .parent = parent, .edges = g_array_new(FALSE, FALSE, sizeof(int))};
    g_array_append_val(states->list, state);
    return state_at(states, states->list->len - 1);
}

static const char *text_of(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

/* The file is our own, so a name that it does not define is our mistake. */
static int known_state(const ThrStates *states, const char *name)
{
    int state = thr_states_find(states, name);
    g_assert(state >= 0);
    return state;
}

static void read_built_in(ThrStates *states)
{
    g_autoptr(GBytes) file =
        g_resource_lookup_data(thr_states_get_resource(), "/throng/states/states.json", 0, NULL);
    cJSON *json = cJSON_ParseWithLength(g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    g_assert(json);
    const cJSON *first = cJSON_GetObjectItem(json, "states")->child;
    for (const cJSON *item = first; item; item = item->next) {
        const char *parent = text_of(item, "in");
        State *state =
            append_state(states, text_of(item, "name"), parent ? known_state(states, parent) : -1);
        state->marked = cJSON_IsTrue(cJSON_GetObjectItem(item, "marked"));
        state->runs = cJSON_IsTrue(cJSON_GetObjectItem(item, "runs"));
    }
    guint index = 0;
    for (const cJSON *item = first; item; item = item->next, index++) {
        const cJSON *targets = cJSON_GetObjectItem(item, "to");
        for (const cJSON *target = targets ? targets->child : NULL; target; target = target->next) {
            int to = known_state(states, target->valuestring);
            g_array_append_val(state_at(states, index)->edges, to);
        }
    }
    states->actions_in = known_state(states, text_of(json, "actions_in"));
    cJSON_Delete(json);
    for (const ThrActionType *type = thr_action_types; type->name; type++) {
        State *state = append_state(states, type->name, states->actions_in);
        state->runs = type->runs;
        state->hurdle = type->hurdle;
    }
}

/* The state that a key of the scene's states[index] names, or -1 with an error. */
static int named_state(const ThrStates *states, const ThrScene *scene, guint index, const char *key,
                       const char *name, GError **error)
{
    int found = thr_states_find(states, name);
    if (found >= 0)
        return found;
    thr_fail(error, THR_ERROR_INPUT,
             _("%s: states[%u].%s: there is no state \"%s\"; did you mean \"%s\"?"), scene->file,
             index, key, name, thr_states_nearest(states, name));
    return -1;
}

static gboolean link_scene_state(ThrStates *states, const ThrScene *scene, guint index,
                                 guint built_in, GError **error)
{
    const ThrSceneState *given = &scene->states.items[index];
    guint state = known_state(states, given->name);
    if (given->parent && state >= built_in) {
        int parent = named_state(states, scene, index, "in", given->parent, error);
        if (parent < 0)
            return FALSE;
        if (thr_states_is_in(states, parent, state)) {
            return thr_fail(error, THR_ERROR_INPUT,
                            _("%s: states[%u].in: \"%s\" would lie within itself; name another "
                              "state, or leave the key out"),
                            scene->file, index, given->name);
        }
        state_at(states, state)->parent = parent;
    }
    for (guint i = 0; i < given->to.count; i++) {
        int to = named_state(states, scene, index, "to", given->to.items[i], error);
        if (to < 0)
            return FALSE;
        g_array_append_val(state_at(states, state)->edges, to);
    }
    return TRUE;
}

ThrStates *thr_states_new(const ThrScene *scene, GError **error)
{
    g_autoptr(ThrStates) states = g_new0(ThrStates, 1);
    states->list = g_array_new(FALSE, FALSE, sizeof(State));
    read_built_in(states);
    /* The built-in actions come last, and a scene may put one elsewhere, as it may its own. */
    guint built_in = known_state(states, thr_action_types->name);
    guint count = scene ? scene->states.count : 0;
    for (guint i = 0; i < count; i++)
        thr_states_add(states, scene->states.items[i].name);
    for (guint i = 0; i < count; i++) {
        if (!link_scene_state(states, scene, i, built_in, error))
            return NULL;
    }
    return g_steal_pointer(&states);
}

void thr_states_free(ThrStates *states)
{
    if (!states)
        return;
    for (guint i = 0; i < states->list->len; i++) {
        g_free(state_at(states, i)->name);
        g_array_unref(state_at(states, i)->edges);
    }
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

const char *thr_states_nearest(const ThrStates *states, const char *name)
{
    g_autofree const char **names = g_new(const char *, states->list->len);
    for (guint i = 0; i < states->list->len; i++)
        names[i] = state_at(states, i)->name;
    return thr_text_nearest(name, names, states->list->len);
}

guint thr_states_add(ThrStates *states, const char *name)
{
    if (thr_states_find(states, name) < 0)
        append_state(states, name, states->actions_in);
    return thr_states_find(states, name);
}

gboolean thr_states_is_in(const ThrStates *states, guint state, guint group)
{
    int above = (int)state;
    while (above >= 0 && above != (int)group)
        above = state_at(states, above)->parent;
    return above >= 0;
}

gboolean thr_states_allow(const ThrStates *states, guint from, guint to)
{
    for (int above = (int)from; above >= 0; above = state_at(states, above)->parent) {
        const GArray *edges = state_at(states, above)->edges;
        for (guint i = 0; i < edges->len; i++) {
            if (thr_states_is_in(states, to, g_array_index(edges, int, i)))
                return TRUE;
        }
    }
    return FALSE;
}

ThrStateTraits thr_states_traits(const ThrStates *states, guint state)
{
    ThrStateTraits traits = {.idles = thr_states_is_in(states, state, known_state(states, "idle"))};
    for (int above = (int)state; above >= 0; above = state_at(states, above)->parent) {
        traits.marked |= state_at(states, above)->marked;
        traits.runs |= state_at(states, above)->runs;
        traits.hurdle = MAX(traits.hurdle, state_at(states, above)->hurdle);
    }
    return traits;
}
