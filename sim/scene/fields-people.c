#include "base/text.h"
#include "sim/scene/people.h"
#include "sim/scene/reader.h"
#include "sim/scene/records.h"

static gboolean check_traits(ThrReader *reader, const char *key, const ThrNames *names)
{
    for (guint i = 0; i < names->count; i++) {
        if (g_strv_contains(thr_trait_names, names->items[i]))
            continue;
        g_autofree char *list = g_strjoinv(", ", (char **)thr_trait_names);
        thr_reader_enter(reader, key);
        return thr_reader_fail(
            reader, _("no body is or wears \"%s\"; did you mean \"%s\"? Choose from %s"),
            names->items[i], thr_text_nearest(names->items[i], thr_trait_names, THR_TRAIT_COUNT),
            list);
    }
    return TRUE;
}

static gboolean check_people(ThrReader *reader, G_GNUC_UNUSED const cJSON *json, void *value)
{
    const ThrPeople *people = value;
    if (people->children + people->elderly > 1.001f)
        thr_reader_warn(reader, "children",
                        _("and elderly come to more than the whole group, so only %g are children"),
                        1 - people->elderly);
    return check_traits(reader, "only", &people->only) &&
           check_traits(reader, "without", &people->without);
}

static const ThrField people_fields[] = {
    {THR_KEY("children", N_("Children"), NUMBER, ThrPeople, children),
     .flags = THR_FIELD_NAN_IF_ABSENT, .max = 1,
     .help =
         N_("The share who are children. When neither share is above 0, one that is not given is "
            "that of a usual crowd.")},
    {THR_KEY("elderly", N_("Elderly"), NUMBER, ThrPeople, elderly),
     .flags = THR_FIELD_NAN_IF_ABSENT, .max = 1, .help = N_("The share who are old.")},
    {THR_KEY("only", N_("Only"), NAMES, ThrPeople, only), .flags = THR_FIELD_NOT_SIMULATED,
     .choices = thr_trait_names,
     .help =
         N_("Sexes, builds or clothes to keep to: male, female; slim, average, athletic, stout; "
            "t_shirt, vest, jersey, shirt, sweater, hoodie, jacket, blazer, coat, dress, skirt, "
            "shorts, trousers, headscarf.")},
    {THR_KEY("without", N_("Without"), NAMES, ThrPeople, without), .flags = THR_FIELD_NOT_SIMULATED,
     .choices = thr_trait_names, .help = N_("Any of those to leave out.")},
};
const ThrRecord thr_people_record =
    THR_CHECKED_RECORD(N_("People"), ThrPeople, people_fields, check_people);
