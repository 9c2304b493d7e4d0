#include "sim/scene/reader.h"
#include "sim/scene/records.h"

#define NO_OPTIONS ((const char *const[]){NULL})

const ThrVerbKeys thr_verbs[THR_VERB_COUNT] = {
    [THR_VERB_GO] = {"go", THR_CHOICES("speed", "aim")},
    [THR_VERB_FOLLOW] = {"follow", THR_CHOICES("speed", "for", "until")},
    [THR_VERB_WAIT] = {"wait", NO_OPTIONS},
    [THR_VERB_PLAY] = {"play", THR_CHOICES("for", "until", "standing", "walking")},
    [THR_VERB_SIT] = {"sit", THR_CHOICES("for", "until")},
    [THR_VERB_QUEUE] = {"queue", NO_OPTIONS},
    [THR_VERB_FACE] = {"face", THR_CHOICES("for", "until")},
    [THR_VERB_LOOK] = {"look", THR_CHOICES("for", "until", "walking")},
    [THR_VERB_CHASE] = {"chase", THR_CHOICES("within", "speed", "for", "until")},
    [THR_VERB_AVOID] = {"avoid", THR_CHOICES("within", "speed", "for", "until")},
    [THR_VERB_FALL] = {"fall", NO_OPTIONS},
    [THR_VERB_FIRE] = {"fire", NO_OPTIONS},
    [THR_VERB_CHOOSE] = {"choose", NO_OPTIONS},
    [THR_VERB_REPEAT] = {"repeat", NO_OPTIONS},
    [THR_VERB_LEAVE] = {"leave", NO_OPTIONS},
};

static const char *const anything[] = {"areas", "buildings", "groups", "movers", "cameras", NULL};
static const char *const moving_things[] = {"groups", "movers", NULL};

static const ThrField time_fields[] = {
    {THR_KEY("mean", N_("Mean"), NUMBER, ThrAmount, mean), .flags = THR_FIELD_REQUIRED, .unit = "s",
     .max = THR_MAX_SECONDS, .help = N_("The usual time.")},
    {THR_KEY("spread", N_("Spread"), NUMBER, ThrAmount, spread), .unit = "s",
     .max = THR_MAX_SECONDS, .fallback = "0",
     .help = N_("How much it varies, as a standard deviation.")},
};
const ThrRecord thr_time_record = THR_RECORD(N_("Time"), ThrAmount, time_fields);

static const ThrField branch_fields[] = {
    {THR_KEY("weight", N_("Weight"), NUMBER, ThrBranch, weight), .max = 1e6, .fallback = "1",
     .help = N_("How likely it is, beside the others.")},
    {THR_KEY("do", N_("Steps"), LIST, ThrBranch, steps), .record = &thr_step_record,
     .help = N_("What those who choose it do, before they go on with the script.")},
};
static const ThrRecord branch_record = THR_RECORD(N_("Choice"), ThrBranch, branch_fields);

static const ThrField step_fields[] = {
    {THR_KEY("go", N_("Go to"), TARGETS, ThrStep, go),
     .help = N_("Walks to an area, a building or a point, or to a list of these in order.")},
    {THR_KEY("follow", N_("Follow"), REFERENCE, ThrStep, follow), .refers = "paths",
     .help = N_("Follows a path to its end.")},
    {THR_KEY("wait", N_("Wait"), WAIT, ThrStep, wait), THR_TIME, .refers = "cues",
     .help = N_("Stands for a time, or until the cue of that name.")},
    {THR_KEY("play", N_("Play"), TEXT, ThrStep, play), .refers = "states",
     .help = N_("Plays a built-in action such as cheer, or any other state.")},
    {THR_KEY("sit", N_("Sit on"), REFERENCE, ThrStep, sit), .refers = "seating",
     .help = N_("Walks to a free seat of that seating and sits on it, for good unless a time or a "
                "cue ends it.")},
    {THR_KEY("queue", N_("Queue at"), REFERENCES, ThrStep, queue), .refers = "queues",
     .help = N_("Joins a queue, or the shortest of a list, and is served.")},
    {THR_KEY("face", N_("Face"), SUBJECT, ThrStep, face), .flags = THR_FIELD_MAY_BE_POINT,
     .choices = anything,
     .help = N_("Turns to a point, an area, a building, a group, a mover or a camera.")},
    {THR_KEY("look", N_("Look at"), SUBJECT, ThrStep, look), .flags = THR_FIELD_MAY_BE_POINT,
     .choices = anything,
     .help = N_("Follows it with head and chest. Without a time or a cue, that lasts through the "
                "next steps.")},
    {THR_KEY("chase", N_("Chase"), SUBJECT, ThrStep, chase), .choices = moving_things,
     .help = N_("Goes after the nearest of a group, or a mover, until it is within reach.")},
    {THR_KEY("avoid", N_("Avoid"), SUBJECT, ThrStep, avoid), .choices = moving_things,
     .help = N_("Gets away from the nearest of a group, or a mover, until it is out of reach.")},
    {THR_KEY("fall", N_("Fall"), BOOLEAN, ThrStep, fall),
     .help = N_("Goes down and stays down. Others go round.")},
    {THR_KEY("fire", N_("Fire"), REFERENCE, ThrStep, fire), .refers = "cues",
     .help = N_("Fires a cue.")},
    {THR_KEY("choose", N_("Choose"), LIST, ThrStep, choose), .record = &branch_record,
     .help = N_("Does one of several lists of steps, by chance.")},
    {THR_KEY("repeat", N_("Repeat"), BOOLEAN, ThrStep, repeat),
     .help = N_("Starts the script, or the cue's steps, again.")},
    {THR_KEY("leave", N_("Leave"), BOOLEAN, ThrStep, leave), .help = N_("Leaves the shot.")},
    {THR_KEY("speed", N_("Speed"), AMOUNT, ThrStep, speed), .unit = "m/s", .min = 0.05, .max = 15,
     .record = &thr_speed_record,
     .help = N_("Of go, follow, chase and avoid, in place of the agent's own.")},
    {THR_KEY("aim", N_("Aim"), CHOICE, ThrStep, aim), .fallback = "\"auto\"",
     .choices = THR_CHOICES("auto", "nearest", "scatter"),
     .help = N_("Of go, as a group's. Auto scatters those who stand there next.")},
    {THR_KEY("for", N_("For"), AMOUNT, ThrStep, duration), THR_TIME,
     .flags = THR_FIELD_NAN_IF_ABSENT, .help = N_("How long the step lasts at most.")},
    {THR_KEY("until", N_("Until"), REFERENCE, ThrStep, until), .refers = "cues",
     .help = N_("The cue that ends the step.")},
    {THR_KEY("standing", N_("Standing"), BOOLEAN, ThrStep, standing), .fallback = "false",
     .help = N_("Of play: the seated stand up for it.")},
    {THR_KEY("walking", N_("Walking"), BOOLEAN, ThrStep, walking), .fallback = "false",
     .help = N_("Of play and look: it is laid over the next steps.")},
    {THR_KEY("within", N_("Within"), NUMBER, ThrStep, within), .unit = "m", .min = 0.1, .max = 1000,
     .fallback = "1", .help = N_("The reach of chase and avoid.")},
};
const ThrRecord thr_step_record =
    THR_CHECKED_RECORD(N_("Step"), ThrStep, step_fields, thr_check_step);

static const ThrField ripple_fields[] = {
    {THR_KEY("from", N_("From"), POINT, ThrRipple, from), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "m", .help = N_("Where it starts.")},
    /* The default is that of stadium waves in Farkas, Helbing and Vicsek, 2002. */
    {THR_KEY("speed", N_("Speed"), NUMBER, ThrRipple, speed), .unit = "m/s", .min = 0.05,
     .max = 1000, .fallback = "12", .help = N_("How fast it spreads.")},
    {THR_KEY("around", N_("Around"), POINT, ThrRipple, around), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "m", .help = N_("It runs clockwise round this point, as a stadium wave.")},
};
static const ThrRecord ripple_record =
    THR_CHECKED_RECORD(N_("Ripple"), ThrRipple, ripple_fields, thr_check_ripple);

static const ThrField cue_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrCue, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which steps and gates wait for it, or fire it.")},
    {THR_KEY("at", N_("At"), NUMBER, ThrCue, at), .flags = THR_FIELD_NAN_IF_ABSENT, .unit = "s",
     .max = THR_MAX_SECONDS, .help = N_("When it fires.")},
    {THR_KEY("every", N_("Every"), NUMBER, ThrCue, every), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "s", .min = 0.1, .max = THR_MAX_SECONDS,
     .help = N_("It fires again after this long, and first then if it has no time.")},
    {THR_KEY("enter", N_("On entering"), REFERENCE, ThrCue, enter), .refers = "areas",
     .help = N_("It fires for each agent who enters this area.")},
    {THR_KEY("near", N_("On nearing"), SUBJECT, ThrCue, near), .choices = moving_things,
     .help = N_("It fires for each agent whom one of this group, or this mover, comes near.")},
    {THR_KEY("within", N_("Within"), NUMBER, ThrCue, within), .unit = "m", .min = 0.1, .max = 1000,
     .fallback = "1", .help = N_("How near that is.")},
    {THR_KEY("groups", N_("Groups"), REFERENCES, ThrCue, groups), .refers = "groups",
     .help = N_("Whom it reaches; everyone when not given.")},
    {THR_KEY("area", N_("Area"), REFERENCE, ThrCue, area), .refers = "areas",
     .help = N_("It reaches only those in this area.")},
    {THR_KEY("chance", N_("Chance"), NUMBER, ThrCue, chance), .max = 1, .fallback = "1",
     .help = N_("The share of them whom it reaches.")},
    {THR_KEY("delay", N_("Delay"), AMOUNT, ThrCue, delay), THR_TIME, .fallback = "{\"mean\": 0}",
     .help = N_("How long each takes to react.")},
    {THR_KEY("ripple", N_("Ripple"), RECORD, ThrCue, ripple), .record = &ripple_record,
     .help = N_("It spreads from a point, and does not reach all at once.")},
    {THR_KEY("do", N_("Steps"), LIST, ThrCue, steps), .record = &thr_step_record,
     .help = N_("What those whom it reaches do. Without steps it is only a signal.")},
    {THR_KEY("resume", N_("Resume"), BOOLEAN, ThrCue, resume), .fallback = "true",
     .help = N_("Afterwards they take up what they were doing; otherwise they stand.")},
};
const ThrRecord thr_cue_record = THR_RECORD(N_("Cue"), ThrCue, cue_fields);
