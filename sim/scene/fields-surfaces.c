#include "sim/scene/surfaces.h"

const char *const thr_facades[] = {"auto", "sand", "brick", "chalk", "ochre", "slate", NULL};

const char *const thr_surface_kinds[] = {"pavement", "road", "lane",   "crossing", "steps", "green",
                                         "water",    "rail", "bridge", "passage",  NULL};
G_STATIC_ASSERT(G_N_ELEMENTS(thr_surface_kinds) == THR_GROUND_KINDS + 1);

/* The costs are chosen by eye. That of a kind that blocks holds where it has been opened. */
static const struct {
    gboolean blocks;
    float cost;
} defaults[THR_GROUND_KINDS] = {
    [THR_GROUND_ROAD] = {TRUE, 0},   [THR_GROUND_LANE] = {FALSE, 0.5f},
    [THR_GROUND_STEPS] = {FALSE, 1}, [THR_GROUND_GREEN] = {FALSE, 2},
    [THR_GROUND_WATER] = {TRUE, 5},  [THR_GROUND_RAIL] = {TRUE, 5},
};

gboolean thr_surface_blocks(const ThrSceneSurface *surface)
{
    return surface->access == THR_ACCESS_AUTO ? defaults[surface->kind].blocks
                                              : surface->access == THR_ACCESS_CLOSED;
}

float thr_surface_cost(const ThrSceneSurface *surface)
{
    return thr_surface_blocks(surface) ? 0
           : isnan(surface->cost)      ? defaults[surface->kind].cost
                                       : surface->cost;
}

static const ThrField hole_fields[] = {
    {THR_KEY("outline", N_("Outline"), OUTLINE, ThrHole, outline), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("The edge of the hole.")},
};
static const ThrRecord hole_record = THR_RECORD(N_("Hole"), ThrHole, hole_fields);

static const ThrField surface_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrSceneSurface, name), .flags = THR_FIELD_NOT_SIMULATED,
     .help = N_("A name to know it by.")},
    {THR_KEY("kind", N_("Kind"), CHOICE, ThrSceneSurface, kind), .fallback = "\"pavement\"",
     .choices = thr_surface_kinds,
     .choice_labels =
         THR_CHOICES(N_("Pavement"), N_("Road"), N_("Lane"), N_("Crossing"), N_("Steps"),
                     N_("Green"), N_("Water"), N_("Rail"), N_("Bridge"), N_("Passage")),
     .help = N_("How it is drawn and walked. A lane is shared with traffic. A passage also leads "
                "through buildings.")},
    {THR_KEY("outline", N_("Outline"), OUTLINE, ThrSceneSurface, outline), .unit = "m",
     .help = N_("Its edge, unless it has points.")},
    {THR_KEY("points", N_("Points"), LINE, ThrSceneSurface, points), .unit = "m",
     .help = N_("Its centre line, unless it has an outline.")},
    {THR_KEY("width", N_("Width"), NUMBER, ThrSceneSurface, width), .unit = "m", .min = 0.1,
     .max = 500, .fallback = "3", .help = N_("Of one that has points.")},
    {THR_KEY("access", N_("Access"), CHOICE, ThrSceneSurface, access), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "open", "closed"),
     .choice_labels = THR_CHOICES(N_("By its kind"), N_("Open"), N_("Closed")),
     .help = N_("Whether people may step on it. By their kind, road, water and rail are closed.")},
    {THR_KEY("cost", N_("Cost"), NUMBER, ThrSceneSurface, cost), .flags = THR_FIELD_NAN_IF_ABSENT,
     .max = 1000,
     .help = N_("A metre on it counts as this many metres more. When not given: 0.5 for a lane, 1 "
                "for steps, 2 for green, 5 for open water or rail, and else 0.")},
    {THR_KEY("marked", N_("Marked"), BOOLEAN, ThrSceneSurface, marked),
     .flags = THR_FIELD_NOT_SIMULATED, .fallback = "true",
     .help = N_("Paints a crossing's stripes, or a road's centre line.")},
    {THR_KEY("holes", N_("Holes"), LIST, ThrSceneSurface, holes), .record = &hole_record,
     .help = N_("Parts of it where what lies beneath shows, such as islands.")},
};
const ThrRecord thr_surface_record = THR_RECORD(N_("Surface"), ThrSceneSurface, surface_fields);
