/* Times the matching and posing of 1,000 tracks of 60 s, and the scoring beside plain serial C. */
#include "base/parallel.h"
#include "base/random.h"
#include "motion/match/planner.h"
#include "motion/match/scorer.h"
#include "tests/motion/match/plain-score.h"
#include "tests/motion/pose/troupe.h"

#include <stdio.h>
#include <stdlib.h>

#define AGENTS 1000
#define FPS 24
#define FRAMES (60 * FPS)
#define REPEATS 5
#define LEAST_RATIO 20
#define LEAST_POSES 1e6

typedef struct {
    ThrScene *scene;
    ThrDevice *device;
    TestTroupe *troupe;
    ThrMatcher *matcher;
    const ThrRepertoire *repertoire;
    ThrScorer *scorer;
    GArray *shapes; /* of every stretch of every track */
    guint batch;    /* stretches scored at once */
    float *plain_scores;
} Bench;

static void exit_on_error(const GError *error)
{
    if (!error)
        return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

/* Each wanders, and every few seconds changes to standing, walking or running. */
static ThrTracks *wander(const ThrScene *scene)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    g_autofree ThrTrackSample *samples = g_new0(ThrTrackSample, AGENTS);
    g_autofree float *speeds = g_new0(float, AGENTS);
    for (guint frame = 0; frame < FRAMES; frame++) {
        for (guint i = 0; i < AGENTS; i++) {
            guint32 key = thr_hash(i, (frame + i) / (4 * FPS));
            float mood = thr_random_unit(key);
            float wanted = mood < 0.1f ? 0 : mood > 0.9f ? 3 : 0.6f + mood;
            speeds[i] += glm_clamp(wanted - speeds[i], -2.0f / FPS, 2.0f / FPS);
            samples[i].heading +=
                0.3f * thr_random_normal(thr_hash(key, 1)) * MIN(speeds[i], 1) / FPS;
            samples[i].x += cosf(samples[i].heading) * speeds[i] / FPS;
            samples[i].y += sinf(samples[i].heading) * speeds[i] / FPS;
            samples[i].action = THR_ACTION_MOVE;
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

static void gather_shapes(Bench *bench, guint first, guint count)
{
    g_autoptr(GError) error = NULL;
    ThrTrack tracks[THR_TRACKS_BLOCK];
    ThrPlan plans[THR_TRACKS_BLOCK];
    thr_tracks_read_agents(bench->troupe->tracks, first, count, tracks, &error);
    exit_on_error(error);
    for (guint i = 0; i < count; i++)
        plans[i] = (ThrPlan){&bench->troupe->cast->actors[first + i], &tracks[i]};
    thr_matcher_plan(bench->matcher, plans, count, FPS, NULL, &error);
    exit_on_error(error);
    for (guint i = 0; i < count; i++) {
        for (guint k = 0; k < plans[i].stretches->len; k++) {
            ThrShape shape = thr_stretch_shape(plans[i].performance,
                                               &g_array_index(plans[i].stretches, ThrStretch, k));
            g_array_append_val(bench->shapes, shape);
        }
        thr_plan_clear(&plans[i]);
        thr_track_clear(&tracks[i]);
    }
}

static void score_plainly(Bench *bench)
{
    const ThrRepertoire *repertoire = bench->repertoire;
    for (guint i = 0; i < bench->shapes->len; i++) {
        float *row =
            bench->plain_scores + (gsize)(i % bench->batch) * thr_scorer_columns(bench->scorer);
        test_plain_scores(&g_array_index(bench->shapes, ThrShape, i), repertoire, row);
    }
}

static void score_on_device(Bench *bench)
{
    for (guint first = 0; first < bench->shapes->len; first += bench->batch) {
        g_autoptr(GError) error = NULL;
        thr_scorer_run(bench->scorer, &g_array_index(bench->shapes, ThrShape, first),
                       MIN(bench->batch, bench->shapes->len - first), &error);
        exit_on_error(error);
    }
}

static void match(Bench *bench)
{
    g_autoptr(GError) error = NULL;
    ThrPerformance *performances[AGENTS];
    thr_matcher_run(bench->matcher, bench->troupe->tracks, 0, AGENTS, performances, &error);
    exit_on_error(error);
    for (guint i = 0; i < AGENTS; i++)
        thr_performance_free(performances[i]);
}

static void pose_agent(guint agent, gpointer data)
{
    const Bench *bench = data;
    g_autofree ThrTransform *joints = g_new(ThrTransform, bench->repertoire->skeleton->joint_count);
    ThrTransform root;
    for (int frame = 0; frame < FRAMES; frame++)
        thr_pose(bench->troupe->performances[agent], (double)frame / FPS, &root, joints);
}

static void pose(Bench *bench)
{
    thr_parallel_for(AGENTS, pose_agent, bench);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const gint64 *)a > *(const gint64 *)b) - (*(const gint64 *)a < *(const gint64 *)b);
}

static double median_seconds(void (*work)(Bench *), Bench *bench)
{
    gint64 times[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
        gint64 start = g_get_monotonic_time();
        work(bench);
        times[i] = g_get_monotonic_time() - start;
    }
    qsort(times, REPEATS, sizeof *times, compare_times);
    gint64 median = times[REPEATS / 2];
    return median / 1e6;
}

static void prepare(Bench *bench)
{
    g_autoptr(GError) error = NULL;
    bench->scene = thr_scene_parse(
        "{\"throng\": 1, \"areas\": [{\"name\": \"a\", \"outline\": [[0, 0], [99, 0], [0, 99]]}],"
        " \"groups\": [{\"name\": \"g\", \"from\": \"a\", \"count\": " G_STRINGIFY(AGENTS) "}]}",
        "wanderers.throng", NULL, &error);
    exit_on_error(error);
    bench->device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    ThrTracks *tracks = wander(bench->scene);
    bench->troupe =
        test_troupe_new(bench->scene, tracks, thr_cast_new(bench->scene, tracks, NULL, NULL),
                        bench->device, &error);
    exit_on_error(error);
    bench->matcher = thr_matcher_new(bench->scene, bench->troupe->cast, bench->device, &error);
    exit_on_error(error);

    bench->repertoire = bench->troupe->performances[0]->repertoire;
    bench->scorer = thr_scorer_new(bench->device, bench->repertoire);
    bench->shapes = g_array_new(FALSE, FALSE, sizeof(ThrShape));
    for (guint first = 0; first < AGENTS; first += THR_TRACKS_BLOCK)
        gather_shapes(bench, first, MIN(THR_TRACKS_BLOCK, AGENTS - first));
    bench->batch = MIN(THR_SCORES_AT_ONCE / thr_scorer_columns(bench->scorer),
                       bench->shapes->len / AGENTS * THR_TRACKS_BLOCK);
    bench->plain_scores = g_new(float, (gsize)bench->batch * bench->repertoire->piece_count);
}

int main(void)
{
    static Bench bench;
    prepare(&bench);
    double plain = median_seconds(score_plainly, &bench);
    double device = median_seconds(score_on_device, &bench);
    double matching = median_seconds(match, &bench);
    double poses = AGENTS * FRAMES / median_seconds(pose, &bench);
    printf("%d tracks of %d s: %u stretches against %u pieces, on %s\n", AGENTS, FRAMES / FPS,
           bench.shapes->len, bench.repertoire->piece_count, thr_device_info(bench.device)->name);
    printf("Scoring in plain serial C   %7.1f ms\n", plain * 1000);
    printf("Scoring, with transfers     %7.1f ms, %.1f times as fast (at least %d)\n",
           device * 1000, plain / device, LEAST_RATIO);
    printf("Tracks to performances      %7.1f ms\n", matching * 1000);
    printf("Posing, with foot IK        %7.2f million agent-frames a second (at least %g)\n",
           poses / 1e6, LEAST_POSES / 1e6);
    return plain / device >= LEAST_RATIO && poses >= LEAST_POSES ? EXIT_SUCCESS : EXIT_FAILURE;
}
