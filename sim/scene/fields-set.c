#include "sim/scene/records.h"
#include "sim/scene/set.h"
#include "sim/scene/surfaces.h"

static const ThrField ground_fields[] = {
    {THR_KEY("outline", N_("Outline"), OUTLINE, ThrGround, outline), .unit = "m",
     .help = N_("The edge of the ground. With neither it nor a mesh, the ground is open all round "
                "the scene.")},
    {THR_KEY("mesh", N_("Mesh"), FILE, ThrGround, mesh),
     .help = N_("A modelled set, as OBJ, glTF, FBX or the like. What is not walkable in it is an "
                "obstacle.")},
    {THR_KEY("scale", N_("Scale"), NUMBER, ThrGround, scale), .min = 1e-5, .max = 1e4,
     .fallback = "1", .help = N_("Metres for each unit of the mesh.")},
    {THR_KEY("up", N_("Up axis"), CHOICE, ThrGround, up), .fallback = "\"y\"",
     .choices = THR_CHOICES("y", "z"), .help = N_("Which axis of the mesh points up.")},
    {THR_KEY("at", N_("Position"), POINT, ThrGround, at), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "m", .help = N_("Where the mesh's origin lies; at zero when not given.")},
    {THR_KEY("turn", N_("Turn"), NUMBER, ThrGround, turn), .unit = "°", .min = -360, .max = 360,
     .fallback = "0", .help = N_("Turns the mesh anticlockwise about its origin.")},
    {THR_KEY("slope", N_("Steepest slope"), NUMBER, ThrGround, slope), .unit = "°", .max = 60,
     .fallback = "40", .help = N_("Steeper parts of the mesh are not walkable.")},
    {THR_KEY("step", N_("Highest step"), NUMBER, ThrGround, step), .unit = "m", .max = 2,
     .fallback = "0.3", .help = N_("Higher edges in the mesh are obstacles.")},
    {THR_KEY("headroom", N_("Headroom"), NUMBER, ThrGround, headroom), .unit = "m", .min = 0.1,
     .max = 20, .fallback = "1.9",
     .help = N_("Parts of the mesh with less room above them are not walkable.")},
};
const ThrRecord thr_ground_record = THR_RECORD(N_("Ground"), ThrGround, ground_fields);

static const ThrField wall_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrWall, name), .flags = THR_FIELD_NOT_SIMULATED,
     .help = N_("A name to know it by.")},
    {THR_KEY("points", N_("Points"), LINE, ThrWall, points),
     .flags = THR_FIELD_REQUIRED | THR_FIELD_MAY_BE_EMPTY, .unit = "m",
     .help = N_("The wall's centre line.")},
    THR_FLOOR_KEY(ThrWall),
    {THR_KEY("thickness", N_("Thickness"), NUMBER, ThrWall, thickness), .unit = "m", .min = 0.005,
     .max = 100, .fallback = "0.2", .help = N_("From one face to the other.")},
    {THR_KEY("height", N_("Height"), NUMBER, ThrWall, height), .flags = THR_FIELD_NOT_SIMULATED,
     .unit = "m", .min = 0.01, .max = 1000, .fallback = "2.5",
     .help = N_("How tall it is drawn. Agents go round it however low it is.")},
    {THR_KEY("closed", N_("Closed"), BOOLEAN, ThrWall, closed), .fallback = "false",
     .help = N_("Joins the last point to the first.")},
};
const ThrRecord thr_wall_record = THR_RECORD(N_("Wall"), ThrWall, wall_fields);

static const ThrField courtyard_fields[] = {
    {THR_KEY("outline", N_("Outline"), OUTLINE, ThrCourtyard, outline), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("The edge of the opening.")},
};
static const ThrRecord courtyard_record =
    THR_RECORD(N_("Courtyard"), ThrCourtyard, courtyard_fields);

static const ThrField building_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrBuilding, name),
     .help = N_("The name by which a group can be sent to it.")},
    {THR_KEY("outline", N_("Outline"), OUTLINE, ThrBuilding, outline), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("Its plan. It may be concave and overlap others.")},
    THR_FLOOR_KEY(ThrBuilding),
    {THR_KEY("height", N_("Height"), NUMBER, ThrBuilding, height), .flags = THR_FIELD_NOT_SIMULATED,
     .unit = "m", .min = 0.01, .max = 1000, .fallback = "6", .help = N_("How tall it is drawn.")},
    {THR_KEY("min_height", N_("Underside"), NUMBER, ThrBuilding, min_height), .unit = "m",
     .max = 1000, .fallback = "0",
     .help = N_("The height at which it starts. From 2.2 m, people walk under it.")},
    {THR_KEY("facade", N_("Facade"), CHOICE, ThrBuilding, facade), .flags = THR_FIELD_NOT_SIMULATED,
     .fallback = "\"auto\"", .choices = thr_facades,
     .choice_labels = THR_CHOICES(N_("Automatic"), N_("Sand"), N_("Brick"), N_("Chalk"),
                                  N_("Ochre"), N_("Slate")),
     .help = N_("The style of its walls and windows.")},
    {THR_KEY("tags", N_("Tags"), NAMES, ThrBuilding, tags),
     .help = N_("What kind of place it is, such as dining, shopping or entertainment.")},
    {THR_KEY("appeal", N_("Appeal"), NUMBER, ThrBuilding, appeal), .max = 100, .fallback = "1",
     .help = N_("How strongly its tags draw people, beside other places.")},
    {THR_KEY("reach", N_("Reach"), NUMBER, ThrBuilding, reach), .unit = "m", .min = 0.1, .max = 200,
     .fallback = "4", .help = N_("From how far its tags draw passers-by.")},
    {THR_KEY("door", N_("Door"), POINT, ThrBuilding, door), .flags = THR_FIELD_NAN_IF_ABSENT,
     .unit = "m", .help = N_("Where those who go to it arrive; its nearest wall when not given.")},
    {THR_KEY("courtyards", N_("Courtyards"), LIST, ThrBuilding, courtyards),
     .record = &courtyard_record, .help = N_("Open ground within it.")},
};
const ThrRecord thr_building_record = THR_RECORD(N_("Building"), ThrBuilding, building_fields);

static const ThrField area_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrArea, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which groups start from it or go to it.")},
    {THR_KEY("outline", N_("Outline"), OUTLINE, ThrArea, outline), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("Its edge. It may be concave and overlap others.")},
    THR_FLOOR_KEY(ThrArea),
    {THR_KEY("tags", N_("Tags"), NAMES, ThrArea, tags),
     .help = N_("What kind of place it is, such as dining, shopping or entertainment.")},
    {THR_KEY("appeal", N_("Appeal"), NUMBER, ThrArea, appeal), .max = 100, .fallback = "1",
     .help = N_("How strongly its tags draw people, beside other places.")},
    {THR_KEY("reach", N_("Reach"), NUMBER, ThrArea, reach), .unit = "m", .min = 0.1, .max = 200,
     .fallback = "4", .help = N_("From how far its tags draw passers-by.")},
    {THR_KEY("cost", N_("Cost"), NUMBER, ThrArea, cost), .max = 1000, .fallback = "0",
     .help = N_("Discomfort: a metre in it counts as this many metres more.")},
    {THR_KEY("keep", N_("Keep to"), CHOICE, ThrArea, keep), .fallback = "\"off\"",
     .choices = THR_CHOICES("off", "right", "left"),
     .help = N_("The side of it that people keep to.")},
};
const ThrRecord thr_area_record = THR_RECORD(N_("Area"), ThrArea, area_fields);

static const ThrField mark_fields[] = {
    {THR_KEY("from", N_("Start"), NUMBER, ThrMark, from), .flags = THR_FIELD_REQUIRED, .unit = "m",
     .max = 1e6, .help = N_("Where it begins, measured along the path.")},
    {THR_KEY("to", N_("End"), NUMBER, ThrMark, to), .flags = THR_FIELD_REQUIRED, .unit = "m",
     .max = 1e6, .help = N_("Where it ends.")},
    {THR_KEY("action", N_("Action"), TEXT, ThrMark, action), .flags = THR_FIELD_REQUIRED,
     .refers = "states", .help = N_("A built-in action such as crawl, or any other state.")},
};
static const ThrRecord mark_record = THR_RECORD(N_("Mark"), ThrMark, mark_fields);

static const ThrField path_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrPath, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which groups follow it.")},
    {THR_KEY("points", N_("Points"), LINE, ThrPath, points), .flags = THR_FIELD_REQUIRED,
     .unit = "m",
     .help = N_("A smooth curve runs through these, and follows the floor of the first.")},
    THR_FLOOR_KEY(ThrPath),
    {THR_KEY("width", N_("Width"), NUMBER, ThrPath, width), .unit = "m", .min = 0.05, .max = 500,
     .fallback = "2", .help = N_("Those who follow it keep within this.")},
    {THR_KEY("closed", N_("Closed"), BOOLEAN, ThrPath, closed), .fallback = "false",
     .help = N_("Makes it a loop, which agents go round until the shot ends.")},
    {THR_KEY("marks", N_("Marks"), LIST, ThrPath, marks), .record = &mark_record,
     .help = N_("Stretches on which agents do something other than walk.")},
};
const ThrRecord thr_path_record = THR_RECORD(N_("Path"), ThrPath, path_fields);

static const ThrField escalator_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrEscalator, name),
     .flags = THR_FIELD_UNIQUE | THR_FIELD_NOT_SIMULATED, .help = N_("A name to know it by.")},
    {THR_KEY("from", N_("Start"), POINT, ThrEscalator, from), .flags = THR_FIELD_REQUIRED,
     .unit = "m",
     .help = N_("Where its steps leave the floor. It needs 1.5 m of floor before that.")},
    {THR_KEY("to", N_("End"), POINT, ThrEscalator, to), .flags = THR_FIELD_REQUIRED, .unit = "m",
     .help = N_("Where they reach the other floor, or the same one for a moving walkway.")},
    {THR_KEY("width", N_("Width"), NUMBER, ThrEscalator, width), .unit = "m", .min = 0.5, .max = 5,
     .fallback = "1",
     .help = N_("Of its steps. From 0.9 m, people can walk past those who stand.")},
    {THR_KEY("speed", N_("Speed"), NUMBER, ThrEscalator, speed), .unit = "m/s", .min = 0.1,
     .max = 3, .fallback = "0.5", .help = N_("Of its steps, along the incline.")},
};
const ThrRecord thr_escalator_record = THR_RECORD(N_("Escalator"), ThrEscalator, escalator_fields);

static const ThrField camera_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrSceneCamera, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name that --camera takes.")},
    {THR_KEY("at", N_("Position"), POINT_3D, ThrSceneCamera, at), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("Where it stands.")},
    {THR_KEY("look_at", N_("Look at"), POINT_3D, ThrSceneCamera, look_at),
     .flags = THR_FIELD_REQUIRED, .unit = "m", .help = N_("What is in the middle of the picture.")},
    {THR_KEY("lens", N_("Lens"), NUMBER, ThrSceneCamera, lens), .unit = "mm", .min = 4, .max = 2000,
     .fallback = "35", .help = N_("The focal length, on a film 36 mm wide.")},
};
const ThrRecord thr_camera_record = THR_RECORD(N_("Camera"), ThrSceneCamera, camera_fields);
