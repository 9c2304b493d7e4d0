#include "sim/scene/records.h"
#include "sim/scene/settings.h"

static const ThrField simulation_fields[] = {
    {THR_KEY("steering", N_("Steering"), CHOICE, ThrSimulationSettings, steering),
     .fallback = "\"anticipate\"", .choices = thr_steering_names,
     .choice_labels = thr_steering_labels, .help = N_("How agents avoid one another.")},
    {THR_KEY("planner", N_("Planner"), CHOICE, ThrSimulationSettings, planner),
     .fallback = "\"auto\"", .choices = THR_CHOICES("auto", "roadmap", "field", "continuum"),
     .help = N_("How agents find their way. Auto picks what the scene needs.")},
    {THR_KEY("contact", N_("Contact"), CHOICE, ThrSimulationSettings, contact),
     .fallback = "\"push\"", .choices = THR_CHOICES("push", "voronoi", "off"),
     .help = N_("How bodies that touch are kept apart.")},
    {THR_KEY("clusters", N_("Clusters"), CHOICE, ThrSimulationSettings, clusters),
     .fallback = "\"off\"", .choices = THR_CHOICES("off", "orca", "reynolds", "social"),
     .help = N_("How agents steer round whole knots of people, from afar.")},
    {THR_KEY("congestion", N_("Congestion"), CHOICE, ThrSimulationSettings, congestion),
     .fallback = "\"off\"", .choices = THR_CHOICES("off", "avoid", "disperse"),
     .help = N_("Whether agents keep out of crowded spots, and also leave them.")},
    {THR_KEY("lookahead", N_("Look ahead"), BOOLEAN, ThrSimulationSettings, lookahead),
     .fallback = "false",
     .help = N_("Agents lean to the side on which fewer people come towards them.")},
    {THR_KEY("sidestep", N_("Sidestep"), BOOLEAN, ThrSimulationSettings, sidestep),
     .fallback = "false", .help = N_("Agents who would meet head-on step aside early.")},
};
const ThrRecord thr_simulation_record =
    THR_RECORD(N_("Simulation"), ThrSimulationSettings, simulation_fields);
