#include "sim/scene/actions.h"

#include "base/error.h"

/* Speeds are chosen by eye. The mannequin's clips are tested against the heights. */
const ThrActionType thr_action_types[] = {
    {.name = "crawl",
     .label = N_("Crawl"),
     .speed = 0.5f,
     .single_file = TRUE,
     .clearance = 1,
     .colour = 0x6b8e00ff},
    {.name = "squat",
     .label = N_("Squat"),
     .speed = 0.7f,
     .clearance = 1.45f,
     .colour = 0xc8a000ff},
    {.name = "stride_over",
     .label = N_("Stride Over"),
     .speed = 0.8f,
     .hurdle = 0.3f,
     .colour = 0x613583ff},
    {.name = "browse", .speed = 0, .colour = 0xe5a50aff},
    {.name = "watch", .speed = 0, .colour = 0x2ec27eff},
    {.name = "cheer", .speed = 0, .gesture = TRUE},
    {.name = "flee", .speed = 3.5f, .runs = TRUE},
    {.name = "fall", .speed = 0, .seconds = 2},
    /* Scenes have used these names for states of their own, so marks leave the speed alone. */
    {.name = "lie", .speed = THR_OWN_SPEED},
    {.name = "sit", .speed = THR_OWN_SPEED},
    {.name = "sit_down", .speed = THR_OWN_SPEED, .seconds = 1.8f},
    {.name = "sit_up", .speed = THR_OWN_SPEED, .seconds = 1.8f},
    {.name = "stadium_wave", .speed = THR_OWN_SPEED, .seconds = 2},
    {.name = "dance", .speed = THR_OWN_SPEED},
    {.name = "march", .speed = THR_OWN_SPEED},
    {.name = "talk", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "listen", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "phone", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "photograph", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "clap", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "wave", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "point", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = "boo", .speed = THR_OWN_SPEED, .gesture = TRUE},
    {.name = NULL, .speed = THR_OWN_SPEED},
};
G_STATIC_ASSERT(G_N_ELEMENTS(thr_action_types) <= THR_MAX_ACTION_TYPES);

const ThrActionType *thr_action_type(const char *name)
{
    const ThrActionType *type = thr_action_types;
    while (type->name && !g_str_equal(type->name, name))
        type++;
    return type;
}

gboolean thr_action_is_kind_of(const char *name, const char *word)
{
    if (!g_str_has_prefix(name, word))
        return FALSE;
    const char *rest = name + strlen(word);
    if (*rest == rest[-1] && g_str_has_prefix(rest + 1, "ing"))
        rest++;
    rest += g_str_has_prefix(rest, "ing") ? strlen("ing") : 0;
    return !g_ascii_islower(*rest);
}

const ThrActionType *thr_action_type_by_prefix(const char *name)
{
    const ThrActionType *type = thr_action_types, *best = NULL;
    for (; type->name; type++) {
        if (thr_action_is_kind_of(name, type->name) &&
            (!best || strlen(type->name) > strlen(best->name)))
            best = type;
    }
    return best ? best : type;
}
