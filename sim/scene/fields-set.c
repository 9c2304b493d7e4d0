#include "sim/scene/records.h"
#include "sim/scene/set.h"

static const ThrField ground_fields[] = {
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrGround, outline), .unit = "m",
     .help = N_("The edge of the ground. Without it, the ground is open all round the scene.")},
};
const ThrRecord thr_ground_record = THR_RECORD(N_("Ground"), ThrGround, ground_fields);

static const ThrField wall_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrWall, name),
     .help = N_("A name to know it by.")},
    {"points", N_("Points"), THR_FIELD_LINE, offsetof(ThrWall, points),
     THR_FIELD_REQUIRED | THR_FIELD_MAY_BE_EMPTY, "m", .help = N_("The wall's centre line.")},
    {"thickness", N_("Thickness"), THR_FIELD_NUMBER, offsetof(ThrWall, thickness), .unit = "m",
     .least = 0.005, .most = 100, .fallback = "0.2", .help = N_("From one face to the other.")},
    {"height", N_("Height"), THR_FIELD_NUMBER, offsetof(ThrWall, height), .unit = "m",
     .least = 0.01, .most = 1000, .fallback = "2.5",
     .help = N_("How tall it is drawn. Agents go round it however low it is.")},
    {"closed", N_("Closed"), THR_FIELD_BOOLEAN, offsetof(ThrWall, closed), .fallback = "false",
     .help = N_("Joins the last point to the first.")},
};
const ThrRecord thr_wall_record = THR_RECORD(N_("Wall"), ThrWall, wall_fields);

static const ThrField building_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrBuilding, name),
     .help = N_("The name by which a group can be sent to it.")},
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrBuilding, outline),
     THR_FIELD_REQUIRED, "m", .help = N_("Its plan. It may be concave and overlap others.")},
    {"height", N_("Height"), THR_FIELD_NUMBER, offsetof(ThrBuilding, height), .unit = "m",
     .least = 0.01, .most = 1000, .fallback = "6", .help = N_("How tall it is drawn.")},
    {"tags", N_("Tags"), THR_FIELD_NAMES, offsetof(ThrBuilding, tags),
     .help = N_("What kind of place it is, such as dining, shopping or entertainment.")},
};
const ThrRecord thr_building_record = THR_RECORD(N_("Building"), ThrBuilding, building_fields);

static const ThrField area_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrArea, name), THR_FIELD_UNIQUE,
     .help = N_("The name by which groups start from it or go to it.")},
    {"outline", N_("Outline"), THR_FIELD_OUTLINE, offsetof(ThrArea, outline), THR_FIELD_REQUIRED,
     "m", .help = N_("Its edge. It may be concave and overlap others.")},
    {"tags", N_("Tags"), THR_FIELD_NAMES, offsetof(ThrArea, tags),
     .help = N_("What kind of place it is, such as dining, shopping or entertainment.")},
};
const ThrRecord thr_area_record = THR_RECORD(N_("Area"), ThrArea, area_fields);

static const ThrField path_fields[] = {
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrPath, name), THR_FIELD_UNIQUE,
     .help = N_("The name by which groups follow it.")},
    {"points", N_("Points"), THR_FIELD_LINE, offsetof(ThrPath, points), THR_FIELD_REQUIRED, "m",
     .help = N_("A smooth curve runs through these.")},
    {"width", N_("Width"), THR_FIELD_NUMBER, offsetof(ThrPath, width), .unit = "m", .least = 0.05,
     .most = 500, .fallback = "2", .help = N_("Those who follow it keep within this.")},
    {"closed", N_("Closed"), THR_FIELD_BOOLEAN, offsetof(ThrPath, closed), .fallback = "false",
     .help = N_("Makes it a loop, which agents go round until the shot ends.")},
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
