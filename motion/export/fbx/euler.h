/* Rotations as the Euler angles that FBX animates: degrees about x, y and z. */
#pragma once

#include "motion/export/take.h"

/* By FBX's numbers. The turn about the first axis is applied first. */
typedef enum {
    THR_EULER_XYZ,
    THR_EULER_XZY,
    THR_EULER_YZX,
    THR_EULER_YXZ,
    THR_EULER_ZXY,
    THR_EULER_ZYX,
    THR_EULER_ORDER_COUNT,
} ThrEulerOrder;

/* An order in which this node's motion keeps clear of gimbal lock; the usual XYZ if that does. */
ThrEulerOrder thr_euler_order(const ThrAgentMotion *motion, guint node);

/* Of all the angles that give `rotation`, those nearest to `near`. */
vec3s thr_euler_angles(versors rotation, ThrEulerOrder order, vec3s near);
