#include "sim/scene/records.h"
#include "sim/scene/settings.h"

static const ThrField simulation_fields[] = {
    {"steering", N_("Steering"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, steering),
     .fallback = "\"anticipate\"", .choices = THR_CHOICES("anticipate"),
     .help = N_("How agents avoid one another.")},
    {"planner", N_("Planner"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, planner),
     .fallback = "\"auto\"", .choices = THR_CHOICES("auto", "roadmap"),
     .help = N_("How agents find their way. Auto picks what the scene needs.")},
    {"contact", N_("Contact"), THR_FIELD_CHOICE, offsetof(ThrSimulationSettings, contact),
     .fallback = "\"push\"", .choices = THR_CHOICES("push", "off"),
     .help = N_("How bodies that touch are kept apart.")},
};
const ThrRecord thr_simulation_record =
    THR_RECORD(N_("Simulation"), ThrSimulationSettings, simulation_fields);
