/* Draws frames of a shot into files, for the command line and the editor alike. It makes an OpenGL
 * context of its own, so the calling thread must have none. */
#pragma once

#include "app/render/camera.h"
#include "app/shot/shot.h"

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
