#include "sim/scene/groups.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"

#define SLOWEST 0.05
#define FASTEST 15

static const ThrField speed_fields[] = {
    {"mean", N_("Mean"), THR_FIELD_NUMBER, offsetof(ThrSpeed, mean), .unit = "m/s",
     .least = SLOWEST, .most = FASTEST, .fallback = "1.34", .help = N_("The usual speed.")},
    {"spread", N_("Spread"), THR_FIELD_NUMBER, offsetof(ThrSpeed, spread), .unit = "m/s", .most = 5,
     .fallback = "0", .help = N_("How much agents differ, as a standard deviation.")},
};
const ThrRecord thr_speed_record = THR_RECORD(N_("Speed"), ThrSpeed, speed_fields);

static const ThrField agent_fields[] = {
    {"at", N_("Position"), THR_FIELD_POINT, offsetof(ThrPlacedAgent, at), THR_FIELD_REQUIRED, "m",
     .help = N_("Where it enters. It waits while the spot is taken, and a spot too near a wall "
                "moves to the nearest free one.")},
    {"to", N_("To"), THR_FIELD_TARGETS, offsetof(ThrPlacedAgent, to),
     .help = N_("Its own goal, in place of the group's.")},
    {"start", N_("Start"), THR_FIELD_NUMBER, offsetof(ThrPlacedAgent, start),
     THR_FIELD_NAN_IF_ABSENT, "s", .most = THR_MAX_SECONDS,
     .help = N_("Its own time of entry, in place of the group's.")},
    {"speed", N_("Speed"), THR_FIELD_SPEED, offsetof(ThrPlacedAgent, speed), .unit = "m/s",
     .least = SLOWEST, .most = FASTEST, .record = &thr_speed_record,
     .help = N_("Its own speed, in place of the group's.")},
};
static const ThrRecord agent_record = THR_RECORD(N_("Agent"), ThrPlacedAgent, agent_fields);

static const ThrField group_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrGroup, name), THR_FIELD_UNIQUE,
     .help = N_("Exported agents are named after it.")},
    {"count", N_("Count"), THR_FIELD_INTEGER, offsetof(ThrGroup, count), .most = THR_MAX_AGENTS,
     .fallback = "0",
     .help = N_("So many agents, spread without overlap over the area that they come from, or at "
                "the start of their path.")},
    {"from", N_("From"), THR_FIELD_REFERENCE, offsetof(ThrGroup, from), .refers = "areas",
     .help = N_("The area in which they enter.")},
    {"to", N_("To"), THR_FIELD_TARGETS, offsetof(ThrGroup, to),
     .help = N_("An area, a building or a point, or a list of these to visit in order. A point is "
                "reached within 0.5 m.")},
    {"path", N_("Path"), THR_FIELD_REFERENCE, offsetof(ThrGroup, path), .refers = "paths",
     .help = N_("A path to follow, within its width.")},
    {"aim", N_("Aim"), THR_FIELD_CHOICE, offsetof(ThrGroup, aim), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "nearest", "scatter"),
     .help = N_("With nearest, they have arrived on entering the area; with scatter, each has a "
                "point of its own in it. Auto scatters those who stay.")},
    {"on_arrival", N_("On arrival"), THR_FIELD_CHOICE, offsetof(ThrGroup, on_arrival),
     .fallback = "\"leave\"", .choices = THR_CHOICES("leave", "stay"),
     .help = N_("Whether they vanish at their last goal or stand there.")},
    {"start", N_("Start"), THR_FIELD_NUMBER, offsetof(ThrGroup, start), .unit = "s",
     .most = THR_MAX_SECONDS, .fallback = "0", .help = N_("When they begin to enter.")},
    {"rate", N_("Rate"), THR_FIELD_NUMBER, offsetof(ThrGroup, rate), .unit = "1/s", .most = 1e6,
     .fallback = "0", .help = N_("How many enter a second; 0 lets them all in at once.")},
    /* The default is the free walking speed of adults in Weidmann's survey of measurements. */
    {"speed", N_("Speed"), THR_FIELD_SPEED, offsetof(ThrGroup, speed), .unit = "m/s",
     .least = SLOWEST, .most = FASTEST, .fallback = "{\"mean\": 1.34, \"spread\": 0.26}",
     .record = &thr_speed_record,
     .help = N_("The speed that they choose when nothing is in the way.")},
    {"radius", N_("Radius"), THR_FIELD_NUMBER, offsetof(ThrGroup, radius), .unit = "m",
     .least = 0.02, .most = 5, .fallback = "0.2", .help = N_("Half the width of the body.")},
    {"character", N_("Character"), THR_FIELD_REFERENCES, offsetof(ThrGroup, characters),
     THR_FIELD_NOT_SIMULATED, .refers = "characters",
     .help = N_("Who plays them: a character, or a list to choose from by chance. The mannequin "
                "when not given; \"mannequin\" names it in a list.")},
    {"wander", N_("Wander"), THR_FIELD_BOOLEAN, offsetof(ThrGroup, wander), .fallback = "false",
     .help = N_("They have no goal, and visit tagged places by their interests.")},
    {"interests", N_("Interests"), THR_FIELD_WEIGHTS, offsetof(ThrGroup, interests), .most = 1,
     .help = N_("How much each tag draws them.")},
    {"linger", N_("Linger"), THR_FIELD_NUMBER, offsetof(ThrGroup, linger), .unit = "s",
     .least = 0.5, .most = THR_MAX_SECONDS, .fallback = "30",
     .help = N_(
         "About how long they stay at a place that has drawn them, moving along it now and then.")},
    {"companions", N_("Companions"), THR_FIELD_NUMBER, offsetof(ThrGroup, companions), .most = 1,
     .fallback = "0", .help = N_("The share of them who walk together in twos and threes.")},
    {"layout", N_("Layout"), THR_FIELD_CHOICE, offsetof(ThrGroup, layout),
     .fallback = "\"scatter\"", .choices = THR_CHOICES("scatter", "rows"),
     .help = N_("How the count is arranged in its area.")},
    {"face", N_("Face"), THR_FIELD_TARGETS, offsetof(ThrGroup, face),
     .help = N_("A point, an area or a building that they face while they stand.")},
    {"agents", N_("Placed agents"), THR_FIELD_LIST, offsetof(ThrGroup, agents),
     .record = &agent_record,
     .help = N_("Agents placed one by one. They are numbered before those of the count.")},
};
const ThrRecord thr_group_record = THR_RECORD(N_("Group"), ThrGroup, group_fields);
