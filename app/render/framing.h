/* Where to look when nobody has said: a camera that shows the action, and a moment worth a still.
 * Both follow from the whole of the tracks, so every piece of a render farm's job agrees. */
#pragma once

#include "app/render/camera.h"
#include "sim/tracks/tracks.h"

typedef struct {
    GArray *places;  /* of vec3s, y up: a fair sample of where agents are over the shot */
    vec2s low, high; /* the bounds on the plan of the frames sampled, or else of the scene */
    double busiest_seconds;
} ThrAction;

/* `tracks` may be NULL, which leaves `places` empty. */
gboolean thr_action_survey(ThrAction *action, const ThrScene *scene, ThrTracks *tracks,
                           GError **error);
/* Keeps only the places of the busiest moment, for a camera that is to show no other. */
gboolean thr_action_narrow(ThrAction *action, ThrTracks *tracks, GError **error);
void thr_action_clear(ThrAction *action);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrAction, thr_action_clear)

/* Shows the action as large as it can, from where the set hides least of it. Of a very wide crowd
 * it shows the thickest part, and without a crowd the set. `aspect` is width over height. */
ThrCamera thr_action_camera(const ThrAction *action, const ThrScene *scene, float aspect);
