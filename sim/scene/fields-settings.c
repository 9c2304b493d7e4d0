#include "sim/scene/records.h"
#include "sim/scene/settings.h"

static const ThrField simulation_fields[] = {
    {"steering", N_("Steering"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, steering),
     .fallback = "\"anticipate\"",
     .choices = THR_CHOICES("anticipate", "orca", "pedsim", "helbing", "priority", "markers"),
     .help = N_("How agents avoid one another.")},
    {"planner", N_("Planner"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, planner),
     .fallback = "\"auto\"", .choices = THR_CHOICES("auto", "roadmap", "field", "continuum"),
     .help = N_("How agents find their way. Auto picks what the scene needs.")},
    {"contact", N_("Contact"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, contact),
     .fallback = "\"push\"", .choices = THR_CHOICES("push", "voronoi", "off"),
     .help = N_("How bodies that touch are kept apart.")},
    {"clusters", N_("Clusters"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, clusters),
     .fallback = "\"off\"", .choices = THR_CHOICES("off", "orca", "reynolds", "social"),
     .help = N_("How agents steer round whole knots of people, from afar.")},
    {"congestion", N_("Congestion"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, congestion),
     .fallback = "\"off\"", .choices = THR_CHOICES("off", "avoid", "disperse"),
     .help = N_("Whether agents keep out of crowded spots, and also leave them.")},
    {"lookahead", N_("Look ahead"), THR_FIELD_BOOLEAN, offsetof(ThrSimulationSettings, lookahead),
     .fallback = "false",
     .help = N_("Agents lean to the side on which fewer people come towards them.")},
    {"sidestep", N_("Sidestep"), THR_FIELD_BOOLEAN, offsetof(ThrSimulationSettings, sidestep),
     .fallback = "false", .help = N_("Agents who would meet head-on step aside early.")},
};
const ThrRecord thr_simulation_record =
    THR_RECORD(N_("Simulation"), ThrSimulationSettings, simulation_fields);
