/* Holds the soles of posed humanoids against the set as it is drawn, with its moving parts. */
#pragma once

#include "tests/motion/pose/performers.h"

/* Of planted feet, over all agents and frames. Metres and seconds. */
typedef struct {
    guint samples, carried;     /* the second on a moving part */
    float worst_gap;            /* from the nearest point of a sole to the surface */
    float off_share;            /* at which that passes 2 cm */
    float sunken_share;         /* at which any point is more than 2 cm under the surface */
    float slide, carried_slide; /* the mean speed of the stillest point over what it stands on */
    float skate_share;          /* at which that passes 10 cm/s */
    float highest;
    guint worst_agent;
    double worst_time;
} TestContact;

TestContact test_contact(const TestPerformers *performers, const ThrScene *scene);
