/* What the renderer is asked to draw: a set and a crowd, through a camera. */
#pragma once

#include "app/render/drawable.h"

/* One agent, before it is posed. */
typedef struct {
    const ThrDrawable *character;
    guint id; /* the caller's, for the pose function */
    guint mesh, palette;
    float size;     /* see ThrActor */
    vec3s position; /* on the ground, within a step of where the pose will put it */
    guint8 tint[4]; /* an sRGB colour, and how much of it covers the figure's own */
} ThrFigure;

/* Poses a figure as thr_pose() does, or returns FALSE to have a marker (a billboard) drawn instead.
 * It is asked only about figures that are large in the picture, from several threads at once. */
typedef gboolean (*ThrPoseFunc)(const ThrFigure *figure, ThrTransform *root, ThrTransform *joints,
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
    ThrPoseFunc pose; /* NULL draws markers alone */
    gpointer pose_data;
    double seconds; /* of the shot, for the set's moving parts */
} ThrView;

/* What was drawn of the crowd, leaving shadows aside. */
typedef struct {
    guint skinned, markers;
    guint64 triangles;
} ThrDrawStats;
