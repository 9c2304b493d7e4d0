/* Automatic framing: a default camera that shows the crowd, and a default time for a still.
 * Both depend on the whole of the tracks, so all shards of a farm render agree. */
#pragma once

#include "app/render/camera.h"
#include "sim/tracks/tracks.h"

typedef struct {
    GArray *positions; /* of vec3s, y up: a uniform sample of agents' positions over the shot */
    vec2s low, high;   /* the bounds on the plan of the frames sampled, or else of the scene */
    double busiest_seconds;
} ThrCrowdSurvey;

/* `tracks` may be NULL, which leaves `positions` empty. */
gboolean thr_survey_crowd(ThrCrowdSurvey *survey, const ThrScene *scene, ThrTracks *tracks,
                          GError **error);
/* Keeps only the positions of the busiest moment, for a camera that is to show no other. */
gboolean thr_survey_narrow(ThrCrowdSurvey *survey, ThrTracks *tracks, GError **error);
void thr_survey_clear(ThrCrowdSurvey *survey);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrCrowdSurvey, thr_survey_clear)

/* Shows the crowd as large as it can, from where the set hides least of it. Where walls or
 * a roof hide it from every side, the camera goes inside. Of a very wide crowd
 * it shows the densest part, and without a crowd the set. `aspect` is width over height. */
ThrCamera thr_survey_camera(const ThrCrowdSurvey *survey, const ThrScene *scene, float aspect);
