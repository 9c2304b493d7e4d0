#include "sim/scene/reader.h"
#include "sim/scene/records.h"

static const ThrField gate_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrGate, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("A name to know it by.")},
    {THR_KEY("points", N_("Points"), LINE, ThrGate, points), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("The line that nobody crosses while it is closed.")},
    THR_FLOOR_KEY(ThrGate),
    {THR_KEY("open", N_("Open"), SPANS, ThrGate, open), .unit = "s", .max = THR_MAX_SECONDS,
     .help = N_("The times at which it is open. With neither these nor a cue that opens it, it "
                "starts open.")},
    {THR_KEY("period", N_("Period"), NUMBER, ThrGate, period), .unit = "s", .max = THR_MAX_SECONDS,
     .fallback = "0", .help = N_("Those times repeat after this long; 0 does not repeat them.")},
    {THR_KEY("opens", N_("Opens on"), REFERENCE, ThrGate, opens), .refers = "cues",
     .help = N_("The cue that opens it.")},
    {THR_KEY("closes", N_("Closes on"), REFERENCE, ThrGate, closes), .refers = "cues",
     .help = N_("The cue that closes it.")},
    {THR_KEY("interval", N_("Interval"), NUMBER, ThrGate, interval), .unit = "s",
     .max = THR_MAX_SECONDS, .fallback = "0",
     .help = N_("Makes it a turnstile, which passes one person each so many seconds.")},
    {THR_KEY("holds", N_("Holds"), CHOICE, ThrGate, holds), .fallback = "\"both\"",
     .choices = THR_CHOICES("both", "left", "right"),
     .choice_labels = THR_CHOICES(N_("Both sides"), N_("Its left side"), N_("Its right side")),
     .help = N_("The side of its line on which it holds people. At a kerb, hold only the "
                "pavement's, so that nobody is caught on the road.")},
};
const ThrRecord thr_gate_record =
    THR_CHECKED_RECORD(N_("Gate"), ThrGate, gate_fields, thr_check_gate);

static const ThrField queue_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrQueue, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which scripts join it.")},
    {THR_KEY("points", N_("Points"), LINE, ThrQueue, points), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("Its line, head first. A longer queue grows past the end.")},
    THR_FLOOR_KEY(ThrQueue),
    {THR_KEY("service", N_("Service"), AMOUNT, ThrQueue, service), THR_TIME,
     .fallback = "{\"mean\": 5}",
     .help = N_("The time from one person's leaving the head to the next one's.")},
    {THR_KEY("spacing", N_("Spacing"), NUMBER, ThrQueue, spacing), .unit = "m", .min = 0.1,
     .max = 20, .fallback = "0.7", .help = N_("The usual distance from one person to the next.")},
};
const ThrRecord thr_queue_record = THR_RECORD(N_("Queue"), ThrQueue, queue_fields);

static const ThrField key_fields[] = {
    {THR_KEY("time", N_("Time"), NUMBER, ThrMoverKey, time), .flags = THR_FIELD_REQUIRED,
     .unit = "s", .min = -THR_MAX_SECONDS, .max = THR_MAX_SECONDS, .help = N_("When it is there.")},
    {THR_KEY("at", N_("Position"), POINT, ThrMoverKey, at), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("Where its middle is.")},
    {THR_KEY("heading", N_("Heading"), NUMBER, ThrMoverKey, heading),
     .flags = THR_FIELD_NAN_IF_ABSENT, .unit = "°", .min = -3600, .max = 3600,
     .help = N_("Anticlockwise from +x; the way that it moves when not given.")},
};
static const ThrRecord key_record = THR_RECORD(N_("Key"), ThrMoverKey, key_fields);

static const ThrField mover_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrMover, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which steps and cues refer to it.")},
    {THR_KEY("size", N_("Size"), SIZE, ThrMover, size), .unit = "m", .min = 0.05, .max = 1000,
     .fallback = "[4.5, 1.8, 1.5]", .help = N_("Its length, width and height.")},
    {THR_KEY("model", N_("Model"), FILE, ThrMover, model), .flags = THR_FIELD_NOT_SIMULATED,
     .help = N_("What is drawn and exported; a box when not given.")},
    {THR_KEY("keys", N_("Keys"), LIST, ThrMover, keys), .record = &key_record,
     .help = N_("Where it is when.")},
    {THR_KEY("path", N_("Path"), REFERENCE, ThrMover, path), .refers = "paths",
     .help = N_("A path to follow, in place of keys.")},
    {THR_KEY("speed", N_("Speed"), NUMBER, ThrMover, speed), .unit = "m/s", .min = 0.01, .max = 100,
     .fallback = "3", .help = N_("Along its path.")},
    {THR_KEY("start", N_("Start"), NUMBER, ThrMover, start), .unit = "s", .min = -THR_MAX_SECONDS,
     .max = THR_MAX_SECONDS, .fallback = "0", .help = N_("When it sets off along its path.")},
};
const ThrRecord thr_mover_record =
    THR_CHECKED_RECORD(N_("Mover"), ThrMover, mover_fields, thr_check_mover);

static const ThrField formation_fields[] = {
    {THR_KEY("files", N_("Files"), INTEGER, ThrFormation, files), .max = 1000, .fallback = "0",
     .help = N_("How many march abreast; 0 for no formation. Ids run along each rank, front rank "
                "first.")},
    {THR_KEY("file_gap", N_("File gap"), NUMBER, ThrFormation, file_gap), .unit = "m", .min = 0.1,
     .max = 50, .fallback = "0.9", .help = N_("From one agent to the next beside it.")},
    {THR_KEY("rank_gap", N_("Rank gap"), NUMBER, ThrFormation, rank_gap), .unit = "m", .min = 0.1,
     .max = 50, .fallback = "1.2", .help = N_("From one agent to the next behind it.")},
    {THR_KEY("in_step", N_("In step"), BOOLEAN, ThrFormation, in_step), .fallback = "true",
     .help = N_("Their left feet land together.")},
};
const ThrRecord thr_formation_record = THR_RECORD(N_("Formation"), ThrFormation, formation_fields);
