#include "base/text.h"
#include "sim/scene/reader.h"
#include "sim/scene/records.h"
#include "sim/scene/variety.h"

const char *const thr_prop_names[] = {
    [THR_PROP_BAG] = "bag",
    [THR_PROP_BACKPACK] = "backpack",
    [THR_PROP_TROLLEY_CASE] = "trolley_case",
    [THR_PROP_PHONE] = "phone",
    [THR_PROP_CUP] = "cup",
    [THR_PROP_UMBRELLA] = "umbrella",
    [THR_PROP_FLAG] = "flag",
    [THR_PROP_PLACARD] = "placard",
    [THR_PROP_CAP] = "cap",
    [THR_PROP_BEANIE] = "beanie",
    [THR_PROP_SUN_HAT] = "sun_hat",
    [THR_PROP_FEDORA] = "fedora",
    [THR_PROP_HARD_HAT] = "hard_hat",
    [THR_PROP_HAT] = "hat",
    [THR_PROP_COUNT] = NULL,
};

ThrPropKind thr_prop_kind(const char *name)
{
    g_autofree char *plain = g_strdelimit(g_ascii_strdown(name, -1), " -", '_');
    for (ThrPropKind kind = 0; kind < THR_PROP_COUNT; kind++) {
        if (g_str_equal(plain, thr_prop_names[kind]))
            return kind;
    }
    return g_str_equal(plain, "trolley") ? THR_PROP_TROLLEY_CASE : THR_PROP_MODEL;
}

gboolean thr_colour_parse(const char *text, vec3s *colour)
{
    if (text[0] != '#' || strlen(text) != 7 || strspn(text + 1, "0123456789abcdefABCDEF") != 6)
        return FALSE;
    guint64 bits = g_ascii_strtoull(text + 1, NULL, 16);
    for (int i = 0; i < 3; i++)
        colour->raw[i] = (float)((bits >> (16 - 8 * i)) & 0xff) / 255;
    return TRUE;
}

static gboolean check_variation(ThrReader *reader, G_GNUC_UNUSED const cJSON *json, void *value)
{
    const ThrVariation *variation = value;
    if (variation->colours.count == 0 && isnan(variation->hue.x) &&
        isnan(variation->saturation.x) && isnan(variation->brightness.x))
        thr_reader_warn(reader, NULL,
                        _("changes nothing; give colours, hue, saturation or brightness"));
    return TRUE;
}

static const ThrField variation_fields[] = {
    {THR_KEY("materials", N_("Materials"), NAMES, ThrVariation, materials),
     .suggestions = THR_CHOICES("top", "trousers", "shoes", "clothes", "skin"),
     .help =
         N_("Names of materials, patterns such as Shirt*, or on any humanoid top, trousers, shoes, "
            "clothes or skin. All of them when not given.")},
    {THR_KEY("colours", N_("Colours"), NAMES, ThrVariation, colours), .flags = THR_FIELD_COLOURS,
     .help = N_("Each agent gets one of these, as #rrggbb. A texture keeps its light and shade.")},
    {THR_KEY("hue", N_("Hue"), RANGE, ThrVariation, hue), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "°", .min = -360, .max = 360,
     .help = N_("How far the colour turns round the colour wheel. One number is so much either "
                "way.")},
    {THR_KEY("saturation", N_("Saturation"), RANGE, ThrVariation, saturation),
     .flags = THR_FIELD_NAN_IF_ABSENT, .max = 10,
     .help = N_("Multiplies the saturation. One number is so much either side of 1.")},
    {THR_KEY("brightness", N_("Brightness"), RANGE, ThrVariation, brightness),
     .flags = THR_FIELD_NAN_IF_ABSENT, .max = 10,
     .help = N_("Multiplies the brightness. One number is so much either side of 1.")},
};
const ThrRecord thr_variation_record =
    THR_CHECKED_RECORD(N_("Variation"), ThrVariation, variation_fields, check_variation);

static gboolean check_part(ThrReader *reader, G_GNUC_UNUSED const cJSON *json, void *value)
{
    if (((const ThrOptionalPart *)value)->meshes.count == 0)
        thr_reader_warn(reader, NULL, _("changes nothing; name its meshes"));
    return TRUE;
}

static const ThrField part_fields[] = {
    {THR_KEY("meshes", N_("Meshes"), NAMES, ThrOptionalPart, meshes),
     .help = N_("Meshes of the model, or patterns such as Hair*. An agent wears one of them.")},
    {THR_KEY("chance", N_("Chance"), NUMBER, ThrOptionalPart, chance), .max = 1, .fallback = "1",
     .help = N_("The share of agents who wear one at all.")},
};
const ThrRecord thr_part_record =
    THR_CHECKED_RECORD(N_("Part"), ThrOptionalPart, part_fields, check_part);

/* A name without an extension can only be a misspelt built-in. */
static gboolean check_prop(ThrReader *reader, G_GNUC_UNUSED const cJSON *json, void *value)
{
    const ThrSceneProp *prop = value;
    if (thr_prop_kind(prop->prop) != THR_PROP_MODEL || strchr(prop->prop, '.'))
        return TRUE;
    thr_reader_enter(reader, "prop");
    return thr_reader_fail(
        reader, _("\"%s\" is neither a model's file nor a built-in prop; the nearest is \"%s\""),
        prop->prop, thr_text_nearest(prop->prop, thr_prop_names, THR_PROP_COUNT));
}

static const ThrField prop_fields[] = {
    {THR_KEY("prop", N_("Prop"), FILE, ThrSceneProp, prop),
     .flags = THR_FIELD_REQUIRED | THR_FIELD_SHORTHAND, .suggestions = thr_prop_names,
     .help = N_("A model's file, or a built-in: bag, backpack, trolley_case, phone, cup, umbrella, "
                "flag, placard, cap, beanie, sun_hat, fedora, hard_hat, or hat for a mixture.")},
    {THR_KEY("chance", N_("Chance"), NUMBER, ThrSceneProp, chance), .max = 1, .fallback = "1",
     .help = N_("The share of the group who have it.")},
    {THR_KEY("joint", N_("Joint"), TEXT, ThrSceneProp, joint),
     .suggestions = THR_CHOICES("left_hand", "right_hand", "head", "chest", "hips"),
     .help = N_("A key of bones, such as left_hand or head, or the name of a joint of the rig. "
                "When not given, the built-in's usual place, or a free hand.")},
    {THR_KEY("colours", N_("Colours"), NAMES, ThrSceneProp, colours), .flags = THR_FIELD_COLOURS,
     .help = N_("Each gets one of these for its main material, as #rrggbb.")},
    {THR_KEY("hold", N_("Hold"), CHOICE, ThrSceneProp, hold), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "hang", "carry", "shelter", "raise", "wave", "pull", "read"),
     .choice_labels =
         THR_CHOICES(N_("Automatic"), N_("As a bag"), N_("As a cup"), N_("As an umbrella"),
                     N_("As a placard"), N_("As a flag"), N_("As a trolley"), N_("As a phone")),
     .help = N_("How the arm holds a model that is in a hand: as a bag, a cup, an umbrella, a "
                "placard, a flag, a trolley or a phone. Auto goes by its shape.")},
    {THR_KEY("scale", N_("Scale"), NUMBER, ThrSceneProp, scale), .min = 0.0001, .max = 1000,
     .fallback = "1", .help = N_("Multiplies its size.")},
    {THR_KEY("offset", N_("Offset"), SIZE, ThrSceneProp, offset), .unit = "m", .min = -100,
     .max = 100, .fallback = "[0, 0, 0]",
     .help = N_("Moves it from its joint: to the wearer's left, ahead and up.")},
    {THR_KEY("turn", N_("Turn"), SIZE, ThrSceneProp, turn), .unit = "°", .min = -360, .max = 360,
     .fallback = "[0, 0, 0]", .help = N_("Turns it about those three axes, in that order.")},
};
const ThrRecord thr_prop_record =
    THR_CHECKED_RECORD(N_("Prop"), ThrSceneProp, prop_fields, check_prop);
