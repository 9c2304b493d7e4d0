#include "sim/scene/steering-models.h"

#include "base/error.h"
#include "kernels/crowd/steering/anticipate.h"

/* A row is the name in scenes and of the kernel file, the editor's label, and the members, whose
 * values are Throng's own. Add rows at the end: stored tracks' fingerprints hold the index. */
#define MODELS(ROW) \
    ROW("anticipate", N_("Anticipate"), .sight = AGENT_SIGHT, .response_gain = 1, .passes = 1, \
        .veers_from_flow = TRUE) \
    ROW("orca", "ORCA", .sight = 3.5f, .response_gain = 2.5f, .passes = 1) \
    ROW("pedsim", "PedSim", .sight = 3.5f, .response_gain = 1, .passes = 1) \
    ROW("helbing", "Helbing", .sight = 3.5f, .response_gain = 1, .passes = 1) \
    ROW("priority", N_("Priority"), .sight = 3.5f, .response_gain = 1.5f, .passes = 4) \
    ROW("markers", N_("Markers"), .sight = 2.5f, .response_gain = 1.5f, .passes = 1)

#define MODEL(name, label, ...) {.file = "crowd/steering/" name ".cl", __VA_ARGS__},
#define NAME(name, ...) name,
#define LABEL(name, label, ...) label,

const ThrSteeringModel thr_steering_models[] = {MODELS(MODEL)};
const char *const thr_steering_names[] = {MODELS(NAME) NULL};
const char *const thr_steering_labels[] = {MODELS(LABEL)};
