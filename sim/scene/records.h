/* The records below the top level, shared between the files of the table. */
#pragma once

#include "sim/scene/fields.h"
#include "sim/scene/scene-limits.h"

/* The row `z` of a thing that lies on a floor. */
#define THR_FLOOR_KEY(Type) \
    { \
        THR_KEY("z", N_("Floor height"), NUMBER, Type, z), \
            .flags = THR_FIELD_NAN_IF_ABSENT, .unit = "m", .min = -THR_MAX_EXTENT, \
            .max = THR_MAX_EXTENT, \
            .help = N_("Puts it on the floor nearest to this height; without it, on the lowest.") \
    }

/* The members of a row that holds an amount of time. */
#define THR_TIME .unit = "s", .max = THR_MAX_SECONDS, .record = &thr_time_record

extern const ThrRecord thr_time_record;
extern const ThrRecord thr_step_record;
extern const ThrRecord thr_cue_record;
extern const ThrRecord thr_gate_record;
extern const ThrRecord thr_queue_record;
extern const ThrRecord thr_seating_record;
extern const ThrRecord thr_mover_record;
extern const ThrRecord thr_formation_record;
extern const ThrRecord thr_ground_record;
extern const ThrRecord thr_wall_record;
extern const ThrRecord thr_building_record;
extern const ThrRecord thr_area_record;
extern const ThrRecord thr_path_record;
extern const ThrRecord thr_escalator_record;
extern const ThrRecord thr_camera_record;
extern const ThrRecord thr_character_record;
extern const ThrRecord thr_variation_record;
extern const ThrRecord thr_part_record;
extern const ThrRecord thr_prop_record;
extern const ThrRecord thr_group_record;
extern const ThrRecord thr_speed_record;
extern const ThrRecord thr_simulation_record;
extern const ThrRecord thr_state_record;
extern const ThrRecord thr_guide_record;
extern const ThrRecord thr_event_record;
extern const ThrRecord thr_edit_record;
extern const ThrRecord thr_editor_record;
extern const ThrRecord thr_people_record;
