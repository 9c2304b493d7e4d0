#include "sim/scene/direction.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"

static const ThrField guide_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrGuide, name), .help = N_("A name to know it by.")},
    {THR_KEY("points", N_("Points"), LINE, ThrGuide, points), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("The stroke, in the direction of the flow.")},
    THR_FLOOR_KEY(ThrGuide),
    {THR_KEY("width", N_("Width"), NUMBER, ThrGuide, width), .unit = "m", .min = 0.2, .max = 500,
     .fallback = "4", .help = N_("How wide a band it steers.")},
    {THR_KEY("strength", N_("Strength"), NUMBER, ThrGuide, strength), .max = 1, .fallback = "1",
     .help = N_("How far out of their way it takes people.")},
    {THR_KEY("groups", N_("Groups"), REFERENCES, ThrGuide, groups), .refers = "groups",
     .help = N_("Who follows it; everyone when not given.")},
};
const ThrRecord thr_guide_record = THR_RECORD(N_("Guide"), ThrGuide, guide_fields);

static const ThrField event_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrEvent, name), .help = N_("A name to know it by.")},
    {THR_KEY("area", N_("Area"), REFERENCE, ThrEvent, area), .flags = THR_FIELD_REQUIRED,
     .refers = "areas", .help = N_("Where it happens.")},
    {THR_KEY("kind", N_("Kind"), CHOICE, ThrEvent, kind), .fallback = "\"gather\"",
     .choices = THR_CHOICES("gather", "flee"),
     .help = N_("Whether people gather round it and watch, or run from it.")},
    {THR_KEY("start", N_("Start"), NUMBER, ThrEvent, start), .unit = "s", .max = THR_MAX_SECONDS,
     .fallback = "0", .help = N_("When it begins.")},
    {THR_KEY("end", N_("End"), NUMBER, ThrEvent, end), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "s", .max = THR_MAX_SECONDS,
     .help = N_("When it is over. Without it a flight never ends, and each watcher of a gathering "
                "goes on after its linger.")},
    {THR_KEY("reach", N_("Reach"), NUMBER, ThrEvent, reach), .unit = "m", .max = THR_MAX_EXTENT,
     .fallback = "15", .help = N_("How far from the area people notice it.")},
    {THR_KEY("chance", N_("Chance"), NUMBER, ThrEvent, chance), .max = 1, .fallback = "1",
     .help = N_("The share of those in reach who react.")},
};
const ThrRecord thr_event_record = THR_RECORD(N_("Event"), ThrEvent, event_fields);

static const ThrField edit_fields[] = {
    {THR_KEY("group", N_("Group"), TEXT, ThrEdit, group), .flags = THR_FIELD_REQUIRED,
     .refers = "groups", .help = N_("The agent's group.")},
    {THR_KEY("index", N_("Index"), INTEGER, ThrEdit, index), .flags = THR_FIELD_REQUIRED,
     .max = G_MAXINT32, .help = N_("Its number in the group, from 0, as in its exported name.")},
    {THR_KEY("hide", N_("Hide"), BOOLEAN, ThrEdit, hide), .fallback = "false",
     .help = N_("Takes it out of the shot.")},
    {THR_KEY("move", N_("Move"), OFFSET, ThrEdit, move), .unit = "m",
     .help = N_("Shifts its whole track.")},
    {THR_KEY("turn", N_("Turn"), NUMBER, ThrEdit, turn), .unit = "°", .min = -360, .max = 360,
     .fallback = "0", .help = N_("Turns its whole track anticlockwise, about where it enters.")},
    {THR_KEY("delay", N_("Delay"), NUMBER, ThrEdit, delay), .unit = "s", .min = -THR_MAX_SECONDS,
     .max = THR_MAX_SECONDS, .fallback = "0",
     .help = N_("Plays its track later, or when negative earlier.")},
    {THR_KEY("character", N_("Character"), REFERENCE, ThrEdit, character), .refers = "characters",
     .help = N_("Recasts it.")},
};
const ThrRecord thr_edit_record = THR_RECORD(N_("Edit"), ThrEdit, edit_fields);

static const ThrField backdrop_fields[] = {
    {THR_KEY("file", N_("Picture"), FILE, ThrBackdrop, file), .help = N_("A PNG or JPEG picture.")},
    {THR_KEY("at", N_("Position"), POINT, ThrBackdrop, at), .unit = "m",
     .help = N_("Where its middle lies.")},
    {THR_KEY("width", N_("Width"), NUMBER, ThrBackdrop, width), .unit = "m", .min = 0.1,
     .max = THR_MAX_EXTENT, .fallback = "40", .help = N_("The real width of what it shows.")},
    {THR_KEY("turn", N_("Turn"), NUMBER, ThrBackdrop, turn), .unit = "°", .min = -360, .max = 360,
     .fallback = "0", .help = N_("Turns it anticlockwise.")},
    {THR_KEY("opacity", N_("Opacity"), NUMBER, ThrBackdrop, opacity), .max = 1, .fallback = "0.7",
     .help = N_("How strongly it shows.")},
};
static const ThrRecord backdrop_record = THR_RECORD(N_("Floor plan"), ThrBackdrop, backdrop_fields);

static const ThrField editor_fields[] = {
    {THR_KEY("hidden", N_("Hidden"), NAMES, ThrEditorState, hidden),
     .help = N_("What the viewport does not show, each as list/name.")},
    {THR_KEY("locked", N_("Locked"), NAMES, ThrEditorState, locked),
     .help = N_("What cannot be selected in the viewport, likewise.")},
    {THR_KEY("backdrop", N_("Floor plan"), RECORD, ThrEditorState, backdrop),
     .record = &backdrop_record, .help = N_("A picture under the ground, to trace over.")},
};
const ThrRecord thr_editor_record = THR_RECORD(N_("Editor"), ThrEditorState, editor_fields);
