#include "sim/scene/direction.h"
#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"

static const ThrField guide_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrGuide, name),
     .help = N_("A name to know it by.")},
    {"points", N_("Points"), THR_FIELD_LINE, offsetof(ThrGuide, points), THR_FIELD_REQUIRED, "m",
     .help = N_("The stroke, in the direction of the flow.")},
    {"width", N_("Width"), THR_FIELD_NUMBER, offsetof(ThrGuide, width), .unit = "m", .least = 0.2,
     .most = 500, .fallback = "4", .help = N_("How wide a band it steers.")},
    {"strength", N_("Strength"), THR_FIELD_NUMBER, offsetof(ThrGuide, strength), .most = 1,
     .fallback = "1", .help = N_("How far out of their way it takes people.")},
    {"groups", N_("Groups"), THR_FIELD_REFERENCES, offsetof(ThrGuide, groups), .refers = "groups",
     .help = N_("Who follows it; everyone when not given.")},
};
const ThrRecord thr_guide_record = THR_RECORD(N_("Guide"), ThrGuide, guide_fields);

static const ThrField event_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrEvent, name),
     .help = N_("A name to know it by.")},
    {"area", N_("Area"), THR_FIELD_REFERENCE, offsetof(ThrEvent, area), THR_FIELD_REQUIRED,
     .refers = "areas", .help = N_("Where it happens.")},
    {"kind", N_("Kind"), THR_FIELD_CHOICE, offsetof(ThrEvent, kind), .fallback = "\"gather\"",
     .choices = THR_CHOICES("gather", "flee"),
     .help = N_("Whether people gather round it and watch, or run from it.")},
    {"start", N_("Start"), THR_FIELD_NUMBER, offsetof(ThrEvent, start), .unit = "s",
     .most = THR_MAX_SECONDS, .fallback = "0", .help = N_("When it begins.")},
    {"end", N_("End"), THR_FIELD_NUMBER, offsetof(ThrEvent, end), THR_FIELD_NAN_IF_ABSENT, "s",
     .most = THR_MAX_SECONDS,
     .help = N_("When it is over. Without it a flight never ends, and each watcher of a gathering "
                "goes on after its linger.")},
    {"reach", N_("Reach"), THR_FIELD_NUMBER, offsetof(ThrEvent, reach), .unit = "m",
     .most = THR_MAX_EXTENT, .fallback = "15",
     .help = N_("How far from the area people notice it.")},
    {"chance", N_("Chance"), THR_FIELD_NUMBER, offsetof(ThrEvent, chance), .most = 1,
     .fallback = "1", .help = N_("The share of those in reach who react.")},
};
const ThrRecord thr_event_record = THR_RECORD(N_("Event"), ThrEvent, event_fields);

static const ThrField edit_fields[] = {
    {"group", N_("Group"), THR_FIELD_TEXT, offsetof(ThrEdit, group), THR_FIELD_REQUIRED,
     .refers = "groups", .help = N_("The agent's group.")},
    {"index", N_("Index"), THR_FIELD_INTEGER, offsetof(ThrEdit, index), THR_FIELD_REQUIRED,
     .most = G_MAXINT32, .help = N_("Its number in the group, from 0, as in its exported name.")},
    {"hide", N_("Hide"), THR_FIELD_BOOLEAN, offsetof(ThrEdit, hide), .fallback = "false",
     .help = N_("Takes it out of the shot.")},
    {"move", N_("Move"), THR_FIELD_OFFSET, offsetof(ThrEdit, move), .unit = "m",
     .help = N_("Shifts its whole track.")},
    {"turn", N_("Turn"), THR_FIELD_NUMBER, offsetof(ThrEdit, turn), .unit = "°", .least = -360,
     .most = 360, .fallback = "0",
     .help = N_("Turns its whole track anticlockwise, about where it enters.")},
    {"delay", N_("Delay"), THR_FIELD_NUMBER, offsetof(ThrEdit, delay), .unit = "s",
     .least = -THR_MAX_SECONDS, .most = THR_MAX_SECONDS, .fallback = "0",
     .help = N_("Plays its track later, or when negative earlier.")},
    {"character", N_("Character"), THR_FIELD_REFERENCE, offsetof(ThrEdit, character),
     .refers = "characters", .help = N_("Recasts it.")},
};
const ThrRecord thr_edit_record = THR_RECORD(N_("Edit"), ThrEdit, edit_fields);

static const ThrField backdrop_fields[] = {
    {"file", N_("Picture"), THR_FIELD_FILE, offsetof(ThrBackdrop, file),
     .help = N_("A PNG or JPEG picture.")},
    {"at", N_("Position"), THR_FIELD_POINT, offsetof(ThrBackdrop, at), .unit = "m",
     .help = N_("Where its middle lies.")},
    {"width", N_("Width"), THR_FIELD_NUMBER, offsetof(ThrBackdrop, width), .unit = "m",
     .least = 0.1, .most = THR_MAX_EXTENT, .fallback = "40",
     .help = N_("The real width of what it shows.")},
    {"turn", N_("Turn"), THR_FIELD_NUMBER, offsetof(ThrBackdrop, turn), .unit = "°", .least = -360,
     .most = 360, .fallback = "0", .help = N_("Turns it anticlockwise.")},
    {"opacity", N_("Opacity"), THR_FIELD_NUMBER, offsetof(ThrBackdrop, opacity), .most = 1,
     .fallback = "0.7", .help = N_("How strongly it shows.")},
};
static const ThrRecord backdrop_record = THR_RECORD(N_("Floor plan"), ThrBackdrop, backdrop_fields);

static const ThrField editor_fields[] = {
    {"hidden", N_("Hidden"), THR_FIELD_NAMES, offsetof(ThrEditorState, hidden),
     .help = N_("What the viewport does not show, each as list/name.")},
    {"locked", N_("Locked"), THR_FIELD_NAMES, offsetof(ThrEditorState, locked),
     .help = N_("What cannot be selected in the viewport, likewise.")},
    {"backdrop", N_("Floor plan"), THR_FIELD_RECORD, offsetof(ThrEditorState, backdrop),
     .record = &backdrop_record, .help = N_("A picture under the ground, to trace over.")},
};
const ThrRecord thr_editor_record = THR_RECORD(N_("Editor"), ThrEditorState, editor_fields);
