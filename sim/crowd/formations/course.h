/* Where a formation will march: its group's path and goals, or its script's steps, as one line. */
#pragma once

#include "sim/crowd/decide/places.h"
#include "sim/crowd/formations/lanes.h"

typedef struct {
    const ThrGroup *group;
    guint number, first_id;
    ThrFormation formation; /* the group's, with no more files than members, and gaps that fit */
    guint ranks;
    ThrFormationLanes lanes;
    GArray *legs; /* FormationLeg */
    float head;   /* the progress at which the front rank starts */
    gboolean starts_moving;
} ThrCourse;

/* A ThrCourse for each group with a formation. One that has no ground for it is reported. */
GPtrArray *thr_courses_new(ThrPlaces *places, ThrReport *report);
/* NULL if that group has none. */
const ThrCourse *thr_course_of(const GPtrArray *courses, guint group);

/* Where a member starts, if the ground reaches there, and its heading. */
gboolean thr_course_start(const ThrCourse *course, ThrWorld *world, guint index,
                          ThrLayerPoint *point);
float thr_course_heading(const ThrCourse *course, guint index);

/* The fastest that a member will want to go. */
float thr_course_top_speed(const ThrCourse *course);
