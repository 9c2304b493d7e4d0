/* What making room costs: 2,000 people shuffle along for 20 s, packed at 4 to a square metre, and
 * then the same far apart. */
#include "base/random.h"
#include "motion/match/neighbours.h"
#include "motion/pose/pose.h"
#include "tests/bench/measure.h"

#include <time.h>

#define AGENTS 2000
#define FILES 40
#define FPS 24
#define FRAMES (20 * FPS)
#define TURNS 5
#define MAX_RATIO 3

typedef struct {
    double searching[TURNS], matching[TURNS], posing[TURNS];
} Times;

static ThrTracks *shuffle(const ThrScene *scene, float spacing)
{
    ThrTracks *tracks = thr_tracks_new(scene, NULL);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, AGENTS);
    for (guint frame = 0; frame < FRAMES; frame++) {
        float time = (float)frame / FPS;
        for (guint i = 0; i < AGENTS; i++) {
            guint rank = i / FILES;
            float sway = 0.05f * sinf(time + THR_TAU * thr_random_unit(thr_hash(i, 0)));
            samples[i] = (ThrTrackSample){.x = rank * spacing + 0.5f * time,
                                          .y = i % FILES * spacing + sway,
                                          .action = THR_ACTION_MOVE};
        }
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    return tracks;
}

/* Processor time, of all threads, since the last call. */
static double lap(clock_t *since)
{
    clock_t before = *since;
    *since = clock();
    return (double)(*since - before) / CLOCKS_PER_SEC;
}

static void take_turn(ThrScene *scene, ThrCast *cast, ThrDevice *device, ThrTracks *tracks,
                      Times *times, int turn)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrMatcher) matcher = thr_matcher_new(scene, cast, device, &error);
    exit_on_error(error);
    ThrNeighbours *neighbours = thr_neighbours_new(scene, NULL, cast);
    clock_t since = clock();
    thr_neighbours_find(neighbours, tracks, 0, AGENTS, &error);
    exit_on_error(error);
    times->searching[turn] = lap(&since);
    ThrPerformance *performances[AGENTS];
    thr_matcher_run(matcher, tracks, 0, AGENTS, performances, &error);
    exit_on_error(error);
    times->matching[turn] = lap(&since);
    g_autofree ThrTransform *joints =
        g_new(ThrTransform, thr_cast_model(cast, 0)->skeleton.joint_count);
    for (guint agent = 0; agent < AGENTS; agent += 10) {
        ThrTransform root;
        for (int frame = 0; frame < FRAMES; frame++)
            thr_pose(performances[agent], (double)frame / FPS, &root, joints);
    }
    times->posing[turn] = 10 * lap(&since);
    for (guint agent = 0; agent < AGENTS; agent++)
        thr_performance_free(performances[agent]);
    thr_neighbours_free(neighbours);
}

static double compare(const char *what, double *apart, double *packed)
{
    double ratio = median(packed, TURNS) / median(apart, TURNS);
    printf("%-22s %6.1f ms apart, %6.1f ms packed: %.2f times\n", what, median(apart, TURNS) * 1000,
           median(packed, TURNS) * 1000, ratio);
    return ratio;
}

int main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = thr_scene_parse(
        "{\"throng\": 1, \"areas\": [{\"name\": \"a\", \"outline\": [[0, 0], [99, 0], [0, 99]]}],"
        " \"groups\": [{\"name\": \"g\", \"from\": \"a\", \"count\": " G_STRINGIFY(AGENTS) "}]}",
        "shufflers.throng", NULL, &error);
    exit_on_error(error);
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    g_autoptr(ThrTracks) apart = shuffle(scene, 4);
    g_autoptr(ThrTracks) packed = shuffle(scene, 0.5f);
    g_autoptr(ThrCast) cast = thr_cast_new(scene, apart, NULL, &error);
    exit_on_error(error);
    Times times[2];
    for (int turn = 0; turn < TURNS; turn++) {
        take_turn(scene, cast, device, apart, &times[0], turn);
        take_turn(scene, cast, device, packed, &times[1], turn);
    }
    printf("Processor time for %d agents over %d s (each at most %d times)\n", AGENTS, FRAMES / FPS,
           MAX_RATIO);
    double matching = compare("Matching", times[0].matching, times[1].matching);
    compare("Of that, finding rooms", times[0].searching, times[1].searching);
    double posing = compare("Posing", times[0].posing, times[1].posing);
    return MAX(matching, posing) <= MAX_RATIO ? EXIT_SUCCESS : EXIT_FAILURE;
}
