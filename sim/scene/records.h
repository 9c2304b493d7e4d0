/* The records below the top level, shared between the files of the table. */
#pragma once

#include "sim/scene/fields.h"

extern const ThrRecord thr_ground_record;
extern const ThrRecord thr_wall_record;
extern const ThrRecord thr_building_record;
extern const ThrRecord thr_area_record;
extern const ThrRecord thr_path_record;
extern const ThrRecord thr_camera_record;
extern const ThrRecord thr_character_record;
extern const ThrRecord thr_group_record;
extern const ThrRecord thr_speed_record;
extern const ThrRecord thr_simulation_record;
extern const ThrRecord thr_state_record;
extern const ThrRecord thr_guide_record;
extern const ThrRecord thr_event_record;
extern const ThrRecord thr_edit_record;
extern const ThrRecord thr_editor_record;
