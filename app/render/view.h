/* What the renderer is asked to draw: a set and a crowd, through a camera. */
#pragma once

#include "app/render/drawable.h"
#include "motion/cast/cast.h"

/* One agent, before it is posed. */
typedef struct {
    const ThrDrawable *character;
    guint id; /* the caller's, for the pose function */
    guint mesh, palette;
    float size;              /* see ThrActor */
    vec3s position;          /* on the ground, within a step of where the pose will put it */
    float yaw;               /* likewise, about +y; only a rough pose needs it */
    guint8 tint[4];          /* an sRGB colour, and how much of it covers the figure's own */
    const ThrOutfit *outfit; /* may be NULL */
} ThrFigure;

/* Poses a figure as thr_pose() does. It is asked only about figures that show or cast a shadow into
 * the picture, from several threads at once. */
typedef void (*ThrPoseFunc)(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints,
                            gpointer data);

/* A cheaper pose, for a figure whose details do not show: each joint in the space of its position
 * and yaw, at size 1. It may fill and return `joints`, or return NULL to have the other asked. */
typedef const ThrTransform *(*ThrRoughPoseFunc)(const ThrFigure *figure, ThrTransform *joints,
                                                gpointer data);

typedef enum {
    THR_QUALITY_FINE,  /* for pictures that are kept */
    THR_QUALITY_DRAFT, /* quick enough to scrub without a graphics card */
} ThrQuality;

typedef struct {
    int width, height; /* pixels */
    ThrQuality quality;
    ThrCamera camera;
    const ThrDrawable *set; /* may be NULL; level ground runs on round it to the horizon */
    const ThrFigure *figures;
    guint figure_count;
    ThrPoseFunc pose;
    gpointer pose_data;
    double seconds;              /* of the shot, for the set's moving parts */
    ThrRoughPoseFunc rough_pose; /* may be NULL; it gets `pose_data` too */
} ThrView;

/* What was drawn of the crowd, leaving shadows aside. */
typedef struct {
    guint skinned, splatted;
    guint64 triangles;
} ThrDrawStats;
