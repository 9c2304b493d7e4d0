#include "sim/scene/records.h"
#include "sim/scene/set.h"

static const ThrField ground_fields[] = {
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrGround, outline), .unit = "m",
     .help = N_("The edge of the ground. With neither it nor a mesh, the ground is open all round "
                "the scene.")},
    {"mesh", N_("Mesh"), THR_FIELD_FILE, offsetof(ThrGround, mesh),
     .help = N_("A modelled set, as OBJ, glTF, FBX or the like. What is not walkable in it is an "
                "obstacle.")},
    {"scale", N_("Scale"), THR_FIELD_NUMBER, offsetof(ThrGround, scale), .least = 1e-5, .most = 1e4,
     .fallback = "1", .help = N_("Metres for each unit of the mesh.")},
    {"up", N_("Up axis"), THR_FIELD_CHOICE, offsetof(ThrGround, up), .fallback = "\"y\"",
     .choices = THR_CHOICES("y", "z"), .help = N_("Which axis of the mesh points up.")},
    {"slope", N_("Steepest slope"), THR_FIELD_NUMBER, offsetof(ThrGround, slope), .unit = "°",
     .most = 60, .fallback = "40", .help = N_("Steeper parts of the mesh are not walkable.")},
    {"step", N_("Highest step"), THR_FIELD_NUMBER, offsetof(ThrGround, step), .unit = "m",
     .most = 2, .fallback = "0.3", .help = N_("Higher edges in the mesh are obstacles.")},
    {"headroom", N_("Headroom"), THR_FIELD_NUMBER, offsetof(ThrGround, headroom), .unit = "m",
     .least = 0.1, .most = 20, .fallback = "1.9",
     .help = N_("Parts of the mesh with less room above them are not walkable.")},
};
const ThrRecord thr_ground_record = THR_RECORD(N_("Ground"), ThrGround, ground_fields);

static const ThrField wall_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrWall, name), THR_FIELD_NOT_SIMULATED,
     .help = N_("A name to know it by.")},
    {"points", N_("Points"), THR_FIELD_LINE, offsetof(ThrWall, points),
     THR_FIELD_REQUIRED | THR_FIELD_MAY_BE_EMPTY, "m", .help = N_("The wall's centre line.")},
    {"thickness", N_("Thickness"), THR_FIELD_NUMBER, offsetof(ThrWall, thickness), .unit = "m",
     .least = 0.005, .most = 100, .fallback = "0.2", .help = N_("From one face to the other.")},
    {"height", N_("Height"), THR_FIELD_NUMBER, offsetof(ThrWall, height), THR_FIELD_NOT_SIMULATED,
     .unit = "m", .least = 0.01, .most = 1000, .fallback = "2.5",
     .help = N_("How tall it is drawn. Agents go round it however low it is.")},
    {"closed", N_("Closed"), THR_FIELD_BOOLEAN, offsetof(ThrWall, closed), .fallback = "false",
     .help = N_("Joins the last point to the first.")},
};
const ThrRecord thr_wall_record = THR_RECORD(N_("Wall"), ThrWall, wall_fields);

static const ThrField courtyard_fields[] = {
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrCourtyard, outline),
     THR_FIELD_REQUIRED, "m", .help = N_("The edge of the opening.")},
};
static const ThrRecord courtyard_record =
    THR_RECORD(N_("Courtyard"), ThrCourtyard, courtyard_fields);

static const ThrField building_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrBuilding, name),
     .help = N_("The name by which a group can be sent to it.")},
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrBuilding, outline),
     THR_FIELD_REQUIRED, "m", .help = N_("Its plan. It may be concave and overlap others.")},
    {"height", N_("Height"), THR_FIELD_NUMBER, offsetof(ThrBuilding, height),
     THR_FIELD_NOT_SIMULATED, .unit = "m", .least = 0.01, .most = 1000, .fallback = "6",
     .help = N_("How tall it is drawn.")},
    {"tags", N_("Tags"), THR_FIELD_NAMES, offsetof(ThrBuilding, tags),
     .help = N_("What kind of place it is, such as dining, shopping or entertainment.")},
    {"appeal", N_("Appeal"), THR_FIELD_NUMBER, offsetof(ThrBuilding, appeal), .most = 100,
     .fallback = "1", .help = N_("How strongly its tags draw people, beside other places.")},
    {"reach", N_("Reach"), THR_FIELD_NUMBER, offsetof(ThrBuilding, reach), .unit = "m",
     .least = 0.1, .most = 200, .fallback = "4",
     .help = N_("From how far its tags draw passers-by.")},
    {"door", N_("Door"), THR_FIELD_POINT, offsetof(ThrBuilding, door), THR_FIELD_NAN_IF_ABSENT, "m",
     .help = N_("Where those who go to it arrive; its nearest wall when not given.")},
    {"courtyards", N_("Courtyards"), THR_FIELD_LIST, offsetof(ThrBuilding, courtyards),
     .record = &courtyard_record, .help = N_("Open ground within it.")},
};
const ThrRecord thr_building_record = THR_RECORD(N_("Building"), ThrBuilding, building_fields);

static const ThrField area_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrArea, name), THR_FIELD_UNIQUE,
     .help = N_("The name by which groups start from it or go to it.")},
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrArea, outline), THR_FIELD_REQUIRED,
     "m", .help = N_("Its edge. It may be concave and overlap others.")},
    {"tags", N_("Tags"), THR_FIELD_NAMES, offsetof(ThrArea, tags),
     .help = N_("What kind of place it is, such as dining, shopping or entertainment.")},
    {"appeal", N_("Appeal"), THR_FIELD_NUMBER, offsetof(ThrArea, appeal), .most = 100,
     .fallback = "1", .help = N_("How strongly its tags draw people, beside other places.")},
    {"reach", N_("Reach"), THR_FIELD_NUMBER, offsetof(ThrArea, reach), .unit = "m", .least = 0.1,
     .most = 200, .fallback = "4", .help = N_("From how far its tags draw passers-by.")},
    {"cost", N_("Cost"), THR_FIELD_NUMBER, offsetof(ThrArea, cost), .most = 1000, .fallback = "0",
     .help = N_("Discomfort: a metre in it counts as this many metres more.")},
    {"keep", N_("Keep to"), THR_FIELD_CHOICE, offsetof(ThrArea, keep), .fallback = "\"off\"",
     .choices = THR_CHOICES("off", "right", "left"),
     .help = N_("The side of it that people keep to.")},
};
const ThrRecord thr_area_record = THR_RECORD(N_("Area"), ThrArea, area_fields);

static const ThrField mark_fields[] = {
    {"from", N_("Start"), THR_FIELD_NUMBER, offsetof(ThrMark, from), THR_FIELD_REQUIRED, "m",
     .most = 1e6, .help = N_("Where it begins, measured along the path.")},
    {"to", N_("End"), THR_FIELD_NUMBER, offsetof(ThrMark, to), THR_FIELD_REQUIRED, "m", .most = 1e6,
     .help = N_("Where it ends.")},
    {"action", N_("Action"), THR_FIELD_TEXT, offsetof(ThrMark, action), THR_FIELD_REQUIRED,
     .refers = "states", .help = N_("crawl, squat, stride_over, or any other state.")},
};
static const ThrRecord mark_record = THR_RECORD(N_("Mark"), ThrMark, mark_fields);

static const ThrField path_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrPath, name), THR_FIELD_UNIQUE,
     .help = N_("The name by which groups follow it.")},
    {"points", N_("Points"), THR_FIELD_LINE, offsetof(ThrPath, points), THR_FIELD_REQUIRED, "m",
     .help = N_("A smooth curve runs through these.")},
    {"width", N_("Width"), THR_FIELD_NUMBER, offsetof(ThrPath, width), .unit = "m", .least = 0.05,
     .most = 500, .fallback = "2", .help = N_("Those who follow it keep within this.")},
    {"closed", N_("Closed"), THR_FIELD_BOOLEAN, offsetof(ThrPath, closed), .fallback = "false",
     .help = N_("Makes it a loop, which agents go round until the shot ends.")},
    {"marks", N_("Marks"), THR_FIELD_LIST, offsetof(ThrPath, marks), .record = &mark_record,
     .help = N_("Stretches on which agents do something other than walk.")},
};
const ThrRecord thr_path_record = THR_RECORD(N_("Path"), ThrPath, path_fields);

static const ThrField camera_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrSceneCamera, name), THR_FIELD_UNIQUE,
     .help = N_("The name that --camera takes.")},
    {"at", N_("Position"), THR_FIELD_POINT_3D, offsetof(ThrSceneCamera, at), THR_FIELD_REQUIRED,
     "m", .help = N_("Where it stands.")},
    {"look_at", N_("Look at"), THR_FIELD_POINT_3D, offsetof(ThrSceneCamera, look_at),
     THR_FIELD_REQUIRED, "m", .help = N_("What is in the middle of the picture.")},
    {"lens", N_("Lens"), THR_FIELD_NUMBER, offsetof(ThrSceneCamera, lens), .unit = "mm", .least = 4,
     .most = 2000, .fallback = "35", .help = N_("The focal length, on a film 36 mm wide.")},
};
const ThrRecord thr_camera_record = THR_RECORD(N_("Camera"), ThrSceneCamera, camera_fields);
