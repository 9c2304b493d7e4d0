#include "tests/motion/match/plain-score.h"

static float score_segment(const ThrMatchFeatures *interval, const ThrMatchFeatures *segment)
{
    float apart = 0;
    float turned = 0;
    for (int i = 0; i < THR_FEATURE_POINTS; i++) {
        float x = segment->x[i] - interval->x[i];
        float z = segment->z[i] - interval->z[i];
        float yaw = segment->yaw[i] - interval->yaw[i];
        apart += x * x + z * z;
        turned += yaw * yaw;
    }
    float gait = segment->running - interval->running;
    float score = apart * interval->place_weight + turned * interval->yaw_weight +
                  gait * gait * THR_WRONG_GAIT;
    float pace = segment->pace - interval->pace;
    score += pace * pace * segment->pace_weight;
    return score;
}

void test_plain_scores(const ThrMatchFeatures *interval, const ThrMotionDatabase *database,
                       float *scores)
{
    const guint *starts = database->kind_starts + interval->kind;
    for (guint i = starts[0]; i < starts[1]; i++)
        *scores++ = score_segment(interval, &database->segments[i].features);
}
