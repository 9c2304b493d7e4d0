/* Times the matching and posing of 1,000 tracks of 60 s, and the scoring beside plain serial C.
 * An argument gives a character in place of the mannequin, by its keys: '"model": "rig.glb"'. */
#include "base/parallel.h"
#include "base/random.h"
#include "motion/match/query-batch.h"
#include "motion/match/scorer.h"
#include "tests/bench/measure.h"
#include "tests/motion/match/plain-score.h"
#include "tests/motion/pose/performers.h"

#define AGENTS 1000
#define FPS 24
#define FRAMES (60 * FPS)
#define REPEATS 5
#define TURNS 11
#define DEVICE_REPEATS 21 /* about as long as one serial run */
#define MIN_RATIO 20
#define MIN_POSES 1e6

typedef struct {
    ThrScene *scene;
    ThrDevice *device;
    TestPerformers *performers;
    ThrMatcher *matcher;
    const ThrMotionDatabase *database;
    ThrScorer *scorer;
    GPtrArray *batches; /* of every interval of every track, in the matcher's batches */
    guint interval_count;
    float *plain_scores;
} Bench;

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

static void line_up(Bench *bench, guint first, guint count)
{
    g_autoptr(GError) error = NULL;
    g_autofree ThrTrack *tracks = g_new(ThrTrack, count);
    g_autofree ThrPlan *plans = g_new(ThrPlan, count);
    g_autofree ThrPlan **agents = g_new(ThrPlan *, count);
    ThrSurroundings *surroundings =
        thr_matcher_new_surroundings(bench->matcher, bench->performers->tracks);
    thr_tracks_read_agents(bench->performers->tracks, first, count, tracks, &error);
    exit_on_error(error);
    for (guint i = 0; i < count; i++) {
        plans[i] = (ThrPlan){.actor = &bench->performers->cast->actors[first + i],
                             .track = &tracks[i],
                             .surroundings = surroundings};
        agents[i] = &plans[i];
    }
    thr_matcher_plan(bench->matcher, plans, count, FPS,
                     thr_tracks_actions(bench->performers->tracks), &error);
    exit_on_error(error);
    g_autoptr(GArray) queries = thr_query_batch_new(agents, count);
    /* No more are scored at once than the matcher would. */
    guint max_rows =
        THR_SCORES_AT_ONCE / thr_scorer_columns(bench->scorer) / THR_QUERY_GROUP * THR_QUERY_GROUP;
    for (guint row = 0; row < queries->len; row += max_rows) {
        GArray *batch = g_array_new(FALSE, FALSE, sizeof(ThrMatchFeatures));
        g_ptr_array_add(bench->batches,
                        g_array_append_vals(batch, &g_array_index(queries, ThrMatchFeatures, row),
                                            MIN(max_rows, queries->len - row)));
    }
    for (guint i = 0; i < count; i++) {
        bench->interval_count += plans[i].intervals->len;
        thr_plan_clear(&plans[i]);
        thr_track_clear(&tracks[i]);
    }
    thr_surroundings_free(surroundings);
}

static void score_plainly(Bench *bench)
{
    gsize columns = thr_scorer_columns(bench->scorer);
    for (guint batch = 0; batch < bench->batches->len; batch++) {
        const GArray *queries = bench->batches->pdata[batch];
        for (guint i = 0; i < queries->len; i++)
            test_plain_scores(&g_array_index(queries, ThrMatchFeatures, i), bench->database,
                              bench->plain_scores + i * columns);
    }
}

static void score_on_device(Bench *bench)
{
    for (guint batch = 0; batch < bench->batches->len; batch++) {
        const GArray *queries = bench->batches->pdata[batch];
        g_autoptr(GError) error = NULL;
        thr_scorer_run(bench->scorer, (const ThrMatchFeatures *)queries->data, queries->len,
                       &error);
        exit_on_error(error);
    }
}

static void match(Bench *bench)
{
    g_autoptr(GError) error = NULL;
    ThrPerformance *performances[AGENTS];
    thr_matcher_run(bench->matcher, bench->performers->tracks, 0, AGENTS, performances, &error);
    exit_on_error(error);
    for (guint i = 0; i < AGENTS; i++)
        thr_performance_free(performances[i]);
}

static void pose_agent(guint agent, gpointer data)
{
    const Bench *bench = data;
    g_autofree ThrTransform *joints = g_new(ThrTransform, bench->database->skeleton->joint_count);
    ThrTransform root;
    for (int frame = 0; frame < FRAMES; frame++)
        thr_pose(bench->performers->performances[agent], (double)frame / FPS, &root, joints);
}

static void pose(Bench *bench)
{
    thr_parallel_for(AGENTS, pose_agent, bench);
}

static double median_seconds(void (*work)(Bench *), Bench *bench, int repeats)
{
    g_autofree double *times = g_new(double, repeats);
    for (int i = 0; i < repeats; i++) {
        gint64 start = g_get_monotonic_time();
        work(bench);
        times[i] = seconds_since(start);
    }
    return median(times, repeats);
}

/* The two take turns, so that the machine's drift falls on both. Returns how many times as fast
 * the device is. */
static double compare_scoring(Bench *bench)
{
    double plain[TURNS];
    double first[TURNS];
    double device[TURNS];
    double ratios[TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
        plain[turn] = median_seconds(score_plainly, bench, 1);
        first[turn] = median_seconds(score_on_device, bench, 1);
        device[turn] = median_seconds(score_on_device, bench, DEVICE_REPEATS);
        ratios[turn] = plain[turn] / device[turn];
    }
    double ratio = median(ratios, TURNS);
    printf("Scoring in plain serial C   %7.1f ms\n", median(plain, TURNS) * 1000);
    printf("Scoring, with transfers     %7.1f ms, %.1f times as fast (at least %d)\n",
           median(device, TURNS) * 1000, ratio, MIN_RATIO);
    printf("The same after a pause      %7.1f ms\n", median(first, TURNS) * 1000);
    return ratio;
}

static void prepare(Bench *bench, const char *character)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strdup_printf(
        "{\"throng\": 1, \"areas\": [{\"name\": \"a\", \"outline\": [[0, 0], [99, 0], [0, 99]]}],"
        " \"characters\": [{\"name\": \"c\"%s%s}],"
        " \"groups\": [{\"name\": \"g\", \"from\": \"a\", \"count\": %d, \"character\": \"c\"}]}",
        character ? ", " : "", character ? character : "", AGENTS);
    bench->scene = thr_scene_parse(text, "wanderers.throng", NULL, &error);
    exit_on_error(error);
    bench->device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    ThrTracks *tracks = wander(bench->scene);
    ThrCast *cast = thr_cast_new(bench->scene, tracks, NULL, &error);
    exit_on_error(error);
    bench->performers = test_performers_new(bench->scene, tracks, cast, bench->device, &error);
    exit_on_error(error);
    bench->matcher = thr_matcher_new(bench->scene, bench->performers->cast, bench->device, &error);
    exit_on_error(error);

    bench->database = bench->performers->performances[0]->database;
    bench->scorer = thr_scorer_new(bench->device, bench->database);
    bench->batches = g_ptr_array_new();
    guint batch = thr_matcher_batch_size(tracks);
    for (guint first = 0; first < AGENTS; first += batch)
        line_up(bench, first, MIN(batch, AGENTS - first));
    bench->plain_scores = g_new(float, THR_SCORES_AT_ONCE);
}

int main(int argc, char **argv)
{
    static Bench bench;
    prepare(&bench, argc > 1 ? argv[1] : NULL);
    printf("%d tracks of %d s, %u joints: %u intervals against %u segments, on %s\n", AGENTS,
           FRAMES / FPS, bench.database->skeleton->joint_count, bench.interval_count,
           bench.database->segment_count, thr_device_info(bench.device)->name);
    double ratio = compare_scoring(&bench);
    double matching = median_seconds(match, &bench, REPEATS);
    double poses = AGENTS * FRAMES / median_seconds(pose, &bench, REPEATS);
    printf("Tracks to performances      %7.1f ms\n", matching * 1000);
    printf("Posing, with foot IK        %7.2f million agent-frames a second (at least %g)\n",
           poses / 1e6, MIN_POSES / 1e6);
    return ratio >= MIN_RATIO && poses >= MIN_POSES ? EXIT_SUCCESS : EXIT_FAILURE;
}
