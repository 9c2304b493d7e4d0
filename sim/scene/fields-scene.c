#include "sim/scene/records.h"
#include "sim/scene/scene-limits.h"
#include "sim/scene/scene.h"

static const ThrField scene_fields[] = {
    {"throng", N_("Format"), THR_FIELD_INTEGER, offsetof(ThrScene, format), .least = 1,
     .most = THR_SCENE_FORMAT, .fallback = "1", .help = N_("The version of the scene format.")},
    {"name", N_("Name"), THR_FIELD_TEXT, offsetof(ThrScene, name),
     .help = N_("The name of the shot; the file's name when not given.")},
    {"seed", N_("Seed"), THR_FIELD_INTEGER, offsetof(ThrScene, seed), .most = G_MAXUINT32,
     .fallback = "1", .help = N_("Another seed gives another take of the same scene.")},
    {"fps", N_("Frame rate"), THR_FIELD_DOUBLE, offsetof(ThrScene, fps), .unit = "fps", .least = 1,
     .most = 240, .fallback = "24",
     .help = N_("Frames a second. 23.976, 29.97 and 59.94 stand for the exact video rates.")},
    {"duration", N_("Duration"), THR_FIELD_DOUBLE, offsetof(ThrScene, duration), .unit = "s",
     .least = 0.01, .most = THR_MOST_SECONDS, .fallback = "10",
     .help = N_("The length of the shot. Frame 0 is time 0.")},
    {"ground", N_("Ground"), THR_FIELD_RECORD, offsetof(ThrScene, ground),
     .record = &thr_ground_record, .help = N_("Where agents can walk.")},
    {"walls", N_("Walls"), THR_FIELD_LIST, offsetof(ThrScene, walls), .record = &thr_wall_record,
     .help = N_("Thin obstacles along lines, with flat ends.")},
    {"buildings", N_("Buildings"), THR_FIELD_LIST, offsetof(ThrScene, buildings),
     .record = &thr_building_record, .help = N_("Solid obstacles, which may also be goals.")},
    {"areas", N_("Areas"), THR_FIELD_LIST, offsetof(ThrScene, areas), .record = &thr_area_record,
     .help = N_("Named parts of the ground, to start from or to go to.")},
    {"paths", N_("Paths"), THR_FIELD_LIST, offsetof(ThrScene, paths), .record = &thr_path_record,
     .help = N_("Curves for groups to follow.")},
    {"characters", N_("Characters"), THR_FIELD_LIST, offsetof(ThrScene, characters),
     .record = &thr_character_record, .help = N_("Models and the clips that they move with.")},
    {"groups", N_("Groups"), THR_FIELD_LIST, offsetof(ThrScene, groups),
     .record = &thr_group_record,
     .help = N_("The crowd. A group that has nowhere to go stands where it is.")},
    {"simulation", N_("Simulation"), THR_FIELD_RECORD, offsetof(ThrScene, simulation),
     .record = &thr_simulation_record, .help = N_("How the crowd finds its way and steers.")},
    {"cameras", N_("Cameras"), THR_FIELD_LIST, offsetof(ThrScene, cameras),
     .record = &thr_camera_record, .help = N_("Views to render from.")},
};
const ThrRecord thr_scene_record = THR_RECORD(N_("Scene"), ThrScene, scene_fields);
