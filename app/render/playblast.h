/* Draws frames of a shot into files, for the command line and the editor alike. It makes an OpenGL
 * context of its own, so the calling thread must have none. */
#pragma once

#include "app/render/camera.h"
#include "app/shot/shot.h"

#define THR_AUTOMATIC_CAMERA "auto"
/* Pixels. */
#define THR_SHORTEST_SIDE 16
#define THR_LONGEST_SIDE 8192

/* The scene's camera of that name, or its first if `name` is NULL. `*found` is NULL for the
 * automatic one. */
gboolean thr_playblast_find_camera(const ThrScene *scene, const char *name,
                                   const ThrSceneCamera **found, GError **error);

typedef struct {
    const char *path;     /* see movie.h */
    const GArray *frames; /* of guint, ascending; NULL is a still of the busiest moment */
    int width, height;
    ThrCamera camera; /* with a lens of 0, one that frames the crowd */
} ThrPlayblast;

typedef struct {
    guint pictures, first_frame, last_frame;
    guint64 bytes;
    ThrCamera camera;
    char *opengl; /* the GL_RENDERER string; the caller frees it */
} ThrPlayblastSummary;

gboolean thr_playblast(ThrShot *shot, const ThrPlayblast *request, const ThrProgress *progress,
                       ThrPlayblastSummary *summary, GError **error);
