#include "sim/scene/groups.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"

#define SLOWEST 0.05
#define FASTEST 15

static const ThrField speed_fields[] = {
    {THR_KEY("mean", N_("Mean"), NUMBER, ThrSpeed, mean), .unit = "m/s", .min = SLOWEST,
     .max = FASTEST, .fallback = "1.34", .help = N_("The usual speed.")},
    {THR_KEY("spread", N_("Spread"), NUMBER, ThrSpeed, spread), .unit = "m/s", .max = 5,
     .fallback = "0", .help = N_("How much agents differ, as a standard deviation.")},
};
const ThrRecord thr_speed_record = THR_RECORD(N_("Speed"), ThrSpeed, speed_fields);

static const ThrField agent_fields[] = {
    {THR_KEY("at", N_("Position"), POINT, ThrPlacedAgent, at), .flags = THR_FIELD_REQUIRED,
     .unit = "m",
     .help = N_("Where it enters. It waits while the spot is taken, and a spot too near a wall "
                "moves to the nearest free one.")},
    {THR_KEY("to", N_("To"), TARGETS, ThrPlacedAgent, to),
     .help = N_("Its own goal, in place of the group's.")},
    {THR_KEY("start", N_("Start"), NUMBER, ThrPlacedAgent, start), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "s", .max = THR_MAX_SECONDS,
     .help = N_("Its own time of entry, in place of the group's.")},
    {THR_KEY("speed", N_("Speed"), AMOUNT, ThrPlacedAgent, speed), .unit = "m/s", .min = SLOWEST,
     .max = FASTEST, .record = &thr_speed_record,
     .help = N_("Its own speed, in place of the group's.")},
    {THR_KEY("script", N_("Script"), LIST, ThrPlacedAgent, script), .record = &thr_step_record,
     .help = N_("Its own steps, in place of the group's script, path and goal.")},
};
static const ThrRecord agent_record = THR_RECORD(N_("Agent"), ThrPlacedAgent, agent_fields);

static const ThrField group_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrGroup, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("Exported agents are named after it.")},
    {THR_KEY("count", N_("Count"), INTEGER, ThrGroup, count), .max = THR_MAX_AGENTS,
     .fallback = "0",
     .help = N_("So many agents, spread without overlap over the area that they come from, or at "
                "the start of their path.")},
    {THR_KEY("from", N_("From"), REFERENCE, ThrGroup, from), .refers = "areas",
     .choices = THR_CHOICES("seating", "areas"),
     .help = N_("The area in which they enter, or the seating on which they start.")},
    {THR_KEY("to", N_("To"), TARGETS, ThrGroup, to),
     .help = N_("An area, a building or a point, or a list of these to visit in order. A point is "
                "reached within 0.5 m.")},
    {THR_KEY("path", N_("Path"), REFERENCE, ThrGroup, path), .refers = "paths",
     .help = N_("A path to follow, within its width.")},
    {THR_KEY("aim", N_("Aim"), CHOICE, ThrGroup, aim), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "nearest", "scatter"),
     .help = N_("With nearest, they have arrived on entering the area; with scatter, each has a "
                "point of its own in it. Auto scatters those who stay.")},
    {THR_KEY("on_arrival", N_("On arrival"), CHOICE, ThrGroup, on_arrival), .fallback = "\"leave\"",
     .choices = THR_CHOICES("leave", "stay"),
     .help = N_("Whether they vanish at their last goal or stand there.")},
    {THR_KEY("script", N_("Script"), LIST, ThrGroup, script), .record = &thr_step_record,
     .help = N_(
         "Steps that they do in turn, after any path and goal. Whoever has done the last stands.")},
    {THR_KEY("start", N_("Start"), NUMBER, ThrGroup, start), .unit = "s", .max = THR_MAX_SECONDS,
     .fallback = "0", .help = N_("When they begin to enter.")},
    {THR_KEY("rate", N_("Rate"), NUMBER, ThrGroup, rate), .unit = "1/s", .max = 1e6,
     .fallback = "0", .help = N_("How many enter a second; 0 lets them all in at once.")},
    /* The default is the free walking speed of adults in Weidmann's survey of measurements. */
    {THR_KEY("speed", N_("Speed"), AMOUNT, ThrGroup, speed), .unit = "m/s", .min = SLOWEST,
     .max = FASTEST, .fallback = "{\"mean\": 1.34, \"spread\": 0.26}", .record = &thr_speed_record,
     .help = N_("The speed that they choose when nothing is in the way. When not given, that of "
                "their character's own walks, if those are far from the default.")},
    {THR_KEY("radius", N_("Radius"), NUMBER, ThrGroup, radius), .unit = "m", .min = 0.02, .max = 5,
     .fallback = "0.2",
     .help = N_("Half the width of the body. When not given, that of their largest character, if "
                "it is far from an adult's.")},
    {THR_KEY("space", N_("Space"), CHOICE, ThrGroup, space), .fallback = "\"relaxed\"",
     .choices = THR_CHOICES("relaxed", "pushing"),
     .help = N_("The relaxed keep their distance while they wait in a crowd. The pushing close up "
                "until they touch.")},
    {THR_KEY("character", N_("Character"), REFERENCES, ThrGroup, characters),
     .flags = THR_FIELD_NOT_SIMULATED, .refers = "characters",
     .help = N_("Who plays them: a character, or a list to choose from by chance. The mannequin "
                "when not given; \"mannequin\" names it in a list.")},
    {THR_KEY("people", N_("People"), RECORD, ThrGroup, people), .record = &thr_people_record,
     .help = N_("The ages, builds and clothes of its mannequins.")},
    {THR_KEY("colours", N_("Colours"), PALETTE, ThrGroup, colours),
     .flags = THR_FIELD_NOT_SIMULATED, .record = &thr_variation_record,
     .help = N_("For a material, or a pattern, the colours of which each agent gets one: a team's "
                "shirts.")},
    {THR_KEY("props", N_("Props"), LIST, ThrGroup, props), .flags = THR_FIELD_NOT_SIMULATED,
     .record = &thr_prop_record,
     .help = N_("What they carry or wear: names, files, or objects that say more.")},
    {THR_KEY("wander", N_("Wander"), BOOLEAN, ThrGroup, wander), .fallback = "false",
     .help = N_("They have no goal, and visit tagged places by their interests.")},
    {THR_KEY("interests", N_("Interests"), WEIGHTS, ThrGroup, interests), .max = 1,
     .help = N_("How much each tag draws them.")},
    {THR_KEY("linger", N_("Linger"), NUMBER, ThrGroup, linger), .unit = "s", .min = 0.5,
     .max = THR_MAX_SECONDS, .fallback = "30",
     .help = N_(
         "About how long they stay at a place that has drawn them, moving along it now and then.")},
    {THR_KEY("companions", N_("Companions"), NUMBER, ThrGroup, companions), .max = 1,
     .fallback = "0", .help = N_("The share of them who walk together in twos and threes.")},
    {THR_KEY("glances", N_("Glance and talk"), BOOLEAN, ThrGroup, glances), .fallback = "true",
     .flags = THR_FIELD_NOT_SIMULATED,
     .help = N_("Unasked, walkers glance at what passes near, and companions talk.")},
    {THR_KEY("layout", N_("Layout"), CHOICE, ThrGroup, layout), .fallback = "\"scatter\"",
     .choices = THR_CHOICES("scatter", "rows"),
     .help = N_("How the count is arranged in its area.")},
    {THR_KEY("formation", N_("Formation"), RECORD, ThrGroup, formation),
     .record = &thr_formation_record, .help = N_("Makes them march in ranks and files.")},
    {THR_KEY("face", N_("Face"), TARGETS, ThrGroup, face),
     .help = N_("A point, an area or a building that they face while they stand.")},
    {THR_KEY("agents", N_("Placed agents"), LIST, ThrGroup, agents), .record = &agent_record,
     .help = N_("Agents placed one by one. They are numbered before those of the count.")},
};
const ThrRecord thr_group_record = THR_RECORD(N_("Group"), ThrGroup, group_fields);
