#include "tests/motion/match/plain-score.h"

static float score_piece(const ThrShape *stretch, const ThrShape *piece)
{
    float apart = 0;
    float turned = 0;
    for (int i = 0; i < THR_SHAPE_POINTS; i++) {
        float x = piece->x[i] - stretch->x[i];
        float z = piece->z[i] - stretch->z[i];
        float yaw = piece->yaw[i] - stretch->yaw[i];
        apart += x * x + z * z;
        turned += yaw * yaw;
    }
    float gait = piece->running - stretch->running;
    float score =
        apart * stretch->place_weight + turned * stretch->yaw_weight + gait * gait * THR_WRONG_GAIT;
    float pace = piece->pace - stretch->pace;
    score += pace * pace * piece->pace_weight;
    return score;
}

void test_plain_scores(const ThrShape *stretch, const ThrRepertoire *repertoire, float *scores)
{
    const guint *starts = repertoire->kind_starts + stretch->kind;
    for (guint i = starts[0]; i < starts[1]; i++)
        *scores++ = score_piece(stretch, &repertoire->pieces[i].shape);
}
