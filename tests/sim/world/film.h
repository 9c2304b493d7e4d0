/* A whole simulation, kept frame by frame. */
#pragma once

#include "kernels/world/plane.h"
#include "tests/support/crowds.h"

typedef struct {
    TestCrowd *crowd;
    GArray *samples; /* ThrTrackSample */
    guint count, frames;
    double fps;
    GPtrArray *actions;
} Film;

/* As test_scene(), with box(left,bottom,right,top) for an outline. */
ThrScene *film_scene(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Takes the scene. */
Film *film_shoot(ThrScene *scene);
#define FILM(...) film_shoot(film_scene(__VA_ARGS__))
void film_free(Film *film);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Film, film_free)

static inline const ThrTrackSample *film_sample(const Film *film, guint frame, guint id)
{
    return &g_array_index(film->samples, ThrTrackSample, (gsize)frame * film->count + id);
}

static inline vec2s film_place(const Film *film, guint frame, guint id)
{
    return VEC2(film_sample(film, frame, id)->x, film_sample(film, frame, id)->y);
}

static inline gboolean film_shows(const Film *film, guint frame, guint id)
{
    return frame < film->frames && film_sample(film, frame, id)->action != THR_ACTION_ABSENT;
}

/* Up to the next frame; zero unless the agent is in both. */
vec2s film_velocity(const Film *film, guint frame, guint id);
gboolean film_does(const Film *film, guint frame, guint id, const char *action);
/* The cosine between its heading and the way to a point. */
float film_facing(const Film *film, guint frame, guint id, vec2s point);
