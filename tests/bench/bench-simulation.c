/* Times whole steps of the simulation, beside DetourCrowd. Every figure is the median of several
 * runs, and every target is a ratio within this one process. Arguments pick parts by name. */
#include "base/random.h"
#include "sim/crowd/simulation.h"
#include "sim/tracks/files.h"
#include "tests/bench/bench-scenes.h"
#include "tests/bench/detour-crowd.h"
#include "tests/bench/measure.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

#define AGENTS 100000
#define FEW_AGENTS 10000 /* also DetourCrowd's, whose proximity grid has 16-bit indexes */
#define MANY_AGENTS 1000000
#define FPS 24
#define STEPS 48
#define REPEATS 5

typedef struct {
    ThrDevice *device;
    ThrScene *open_field;
    double detour, field; /* agent-steps a second */
    gboolean missed;
} Bench;

typedef struct {
    double rate;  /* agent-steps a second */
    double ready; /* seconds from the scene to the first step */
    double bytes; /* of tracks, for each agent and frame */
    double error; /* of their last frame as it is read back: the most, in millimetres */
    double cost;  /* of an agent-step, in those of the open field */
} Timing;

/* Returns the size of the file, and leaves its last frame in `samples`. */
static guint64 step_and_write(ThrSimulation *simulation, const ThrScene *scene, const char *path,
                              ThrTrackSample *samples)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTracksWriter) writer = thr_tracks_writer_open(path, scene, NULL, &error);
    for (int step = 0; step < STEPS && !error; step++) {
        if (thr_simulation_read_and_advance(simulation, samples, &error))
            thr_tracks_writer_append(writer, samples, &error);
    }
    guint64 bytes = 0;
    if (!error)
        thr_tracks_writer_commit(writer, &bytes, &error);
    exit_on_error(error);
    return bytes;
}

static double stored_error(const ThrScene *scene, const char *path, const ThrTrackSample *last)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, NULL, &error);
    exit_on_error(error);
    g_autofree ThrTrackSample *read = g_new(ThrTrackSample, scene->agent_count);
    thr_tracks_read_frame(tracks, STEPS - 1, read, &error);
    exit_on_error(error);
    double max = 0;
    for (guint id = 0; id < scene->agent_count; id++)
        max = MAX(max, hypotf(read[id].x - last[id].x, read[id].y - last[id].y));
    return 1000 * max;
}

static Timing time_once(ThrDevice *device, ThrScene *scene, const char *tracks)
{
    g_autoptr(GError) error = NULL;
    gint64 start = g_get_monotonic_time();
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, device, NULL, &error);
    exit_on_error(error);
    Timing timing = {.ready = seconds_since(start)};

    start = g_get_monotonic_time();
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, tracks ? scene->agent_count : 0);
    if (tracks)
        timing.bytes =
            (double)step_and_write(simulation, scene, tracks, samples) / STEPS / scene->agent_count;
    for (int step = 0; step < STEPS && !tracks && !error; step++)
        thr_simulation_advance(simulation, &error);
    exit_on_error(error);
    ThrSimulationStats stats;
    thr_simulation_stats(simulation, &stats, &error);
    exit_on_error(error);
    timing.rate = stats.agent_steps / seconds_since(start);
    if (tracks) {
        /* It goes first, so that reading back adds nothing to the peak of memory. */
        g_clear_pointer(&simulation, thr_simulation_free);
        timing.error = stored_error(scene, tracks, samples);
        g_remove(tracks);
    }
    return timing;
}

/* Takes `text`. */
static ThrScene *parse(char *text)
{
    g_autoptr(GError) error = NULL;
    ThrScene *scene = thr_scene_parse(g_strdelimit(text, "'", '"'), "bench", NULL, &error);
    g_free(text);
    exit_on_error(error);
    return scene;
}

/* Takes `text`. The median leaves out the one run that builds the kernels. With `compares` it takes
 * turns with the open field, so that the machine's drift falls on both. */
static Timing time_scene(const Bench *bench, char *text, const char *tracks, gboolean compares)
{
    g_autofree char *own_text = text;
    Timing timing = {0};
    double rates[REPEATS];
    double readies[REPEATS];
    double costs[REPEATS] = {0};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        /* A scene keeps its set's floors, and finding those is part of getting ready. */
        g_autoptr(ThrScene) scene = parse(g_strdup(own_text));
        timing = time_once(bench->device, scene, tracks);
        rates[repeat] = timing.rate;
        readies[repeat] = timing.ready;
        if (compares)
            costs[repeat] = time_once(bench->device, bench->open_field, NULL).rate / timing.rate;
    }
    return (Timing){median(rates, REPEATS), median(readies, REPEATS), timing.bytes, timing.error,
                    median(costs, REPEATS)};
}

static double rate_of(const Bench *bench, char *text)
{
    return time_scene(bench, text, NULL, FALSE).rate;
}

static double time_detour(void)
{
    int side = lround(sqrt(FEW_AGENTS));
    g_autofree vec4s *trips = g_new(vec4s, FEW_AGENTS);
    for (int i = 0; i < FEW_AGENTS; i++) {
        int row = i / side;
        trips[i].x = i % side + 0.5f * thr_random_unit(thr_hash(i, 0));
        trips[i].y = row + 0.5f * thr_random_unit(thr_hash(i, 1));
        trips[i].z = side * thr_random_unit(thr_hash(i, 2));
        trips[i].w = side * thr_random_unit(thr_hash(i, 3));
    }
    DetourField *field = detour_field_new(trips->raw, FEW_AGENTS, side, BENCH_RADIUS, 1.34f);
    if (!field)
        g_error("DetourCrowd refused the field");
    detour_field_step(field, 1.0f / FPS); /* plans the paths */
    gint64 start = g_get_monotonic_time();
    for (int step = 0; step < STEPS; step++)
        detour_field_step(field, 1.0f / FPS);
    double rate = FEW_AGENTS * STEPS / seconds_since(start);
    if (detour_field_mean_speed(field) < 0.3f)
        g_error("DetourCrowd's agents are not walking");
    detour_field_free(field);
    return rate;
}

static void show_rate(const char *work, double rate)
{
    printf("%-34s %7.2f million agent-steps a second\n", work, rate / 1e6);
    fflush(stdout);
}

/* One of `min` and `max` is 0. */
static void judge(Bench *bench, double value, const char *unit, double min, double max)
{
    gboolean met = min > 0 ? value >= min : value <= max;
    printf("%34s %7.2f %s (at %s %g)%s\n", "", value, unit, min > 0 ? "least" : "most",
           MAX(min, max), met ? "" : "  MISSED");
    bench->missed |= !met;
}

static void compare_with_detour(Bench *bench)
{
    bench->open_field = parse(bench_field(AGENTS, ""));
    double detours[REPEATS];
    double fields[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        detours[repeat] = time_detour();
        fields[repeat] = time_once(bench->device, bench->open_field, NULL).rate;
    }
    bench->detour = median(detours, REPEATS);
    bench->field = median(fields, REPEATS);
    show_rate("DetourCrowd, field of 10,000", bench->detour);
    show_rate("field of 100,000", bench->field);
    judge(bench, bench->field / bench->detour, "times DetourCrowd", 48, 0);
}

static void time_models(Bench *bench)
{
    /* From 1: the default has been timed already. */
    for (guint i = 1; thr_steering_names[i]; i++) {
        const char *name = thr_steering_names[i];
        g_autofree char *setting = g_strdup_printf("'steering': '%s'", name);
        double rate = rate_of(bench, bench_field(AGENTS, setting));
        show_rate(setting, rate);
        judge(bench, rate / bench->detour, "times DetourCrowd", g_str_equal(name, "orca") ? 15 : 10,
              0);
    }
}

static void time_clusters(Bench *bench)
{
    const char *const methods[] = {"orca", "reynolds", "social"};
    for (guint i = 0; i < G_N_ELEMENTS(methods); i++) {
        g_autofree char *setting = g_strdup_printf("'clusters': '%s'", methods[i]);
        Timing timing = time_scene(bench, bench_field(AGENTS, setting), NULL, TRUE);
        show_rate(setting, timing.rate);
        judge(bench, timing.cost, "times the time without", 0, 1.25);
    }
}

static void time_scripts(Bench *bench)
{
    Timing timing = time_scene(bench, bench_scripted_field(AGENTS), NULL, TRUE);
    show_rate("a script and two cues", timing.rate);
    judge(bench, timing.cost, "times the field's cost", 0, 1.3);
}

/* The name of a new, empty file, which time_once() replaces and removes. */
static char *new_tracks_path(void)
{
    g_autoptr(GError) error = NULL;
    char *path = NULL;
    int descriptor = g_file_open_tmp("throng-bench-XXXXXX.tracks", &path, &error);
    exit_on_error(error);
    g_close(descriptor, NULL);
    return path;
}

/* This runs first and once, so that the peak holds nothing that other runs have left behind. */
static void measure_memory(Bench *bench)
{
    g_autofree char *path = new_tracks_path();
    g_autoptr(ThrScene) scene = parse(bench_field(MANY_AGENTS, ""));
    Timing timing = time_once(bench->device, scene, path);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    show_rate("1,000,000, writing .tracks", timing.rate);
    judge(bench, usage.ru_maxrss * 1024 / 1e9, "GB of memory at the peak", 0, 1);
    judge(bench, timing.bytes, "bytes an agent-frame", 0, 4);
    judge(bench, timing.error, "mm from the simulation", 0, 1);
    printf("%34s %7.2f seconds until ready\n", "", timing.ready);
}

static void time_writing(Bench *bench)
{
    g_autofree char *path = new_tracks_path();
    Timing timing = time_scene(bench, bench_field(AGENTS, ""), path, TRUE);
    show_rate("writing .tracks", timing.rate);
    judge(bench, timing.cost, "times the time without", 0, 1.5);
    judge(bench, timing.bytes, "bytes an agent-frame", 0, 4);
    judge(bench, timing.error, "mm from the simulation", 0, 1);
}

static void time_sets(Bench *bench)
{
    const struct {
        const char *name;
        char *(*make)(guint count);
    } sets[] = {
        {"10,000 among 500 buildings", bench_town},
        {"the same, stopping at shops", bench_shoppers},
        {"10,000 on 5 km of ground", bench_plain},
        {"10,000 in a maze", bench_maze},
    };
    for (guint i = 0; i < G_N_ELEMENTS(sets); i++) {
        Timing timing = time_scene(bench, sets[i].make(FEW_AGENTS), NULL, TRUE);
        show_rate(sets[i].name, timing.rate);
        judge(bench, timing.cost, "times the field's cost", 0, 3);
        judge(bench, timing.ready, "seconds until ready", 0, 2);
    }
    g_autofree char *folder = g_dir_make_tmp("throng-bench-XXXXXX", NULL);
    g_autofree char *mesh = g_build_filename(folder, "building.obj", NULL);
    Timing timing = time_scene(bench, bench_building(FEW_AGENTS, mesh), NULL, TRUE);
    show_rate("10,000 on five floors", timing.rate);
    judge(bench, timing.cost, "times the field's cost", 0, 3);
    judge(bench, timing.ready, "seconds until ready", 0, 3);
    remove(mesh);
    remove(folder);
}

static void time_sizes(Bench *bench)
{
    const guint counts[] = {1000, 3000, 10000, 30000, AGENTS, 300000, MANY_AGENTS};
    Timing timing = {0};
    for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autofree char *name = g_strdup_printf("size %u", counts[i]);
        timing = time_scene(bench, bench_field(counts[i], ""), NULL, counts[i] == MANY_AGENTS);
        show_rate(name, timing.rate);
    }
    judge(bench, 1 / timing.cost, "of the rate at 100,000", 0.8, 0);
}

int main(int argc, char **argv)
{
    const struct {
        const char *name;
        void (*run)(Bench *bench);
    } parts[] = {
        {"models", time_models}, {"clusters", time_clusters}, {"writing", time_writing},
        {"sets", time_sets},     {"scripts", time_scripts},   {"sizes", time_sizes},
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    exit_on_error(error);
    printf("Medians of %d runs of %d steps, on %s\n", REPEATS, STEPS,
           thr_device_info(device)->name);

    Bench bench = {device};
    if (argc == 1 || g_strv_contains((const char *const *)argv + 1, "memory"))
        measure_memory(&bench);
    compare_with_detour(&bench);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (argc == 1 || g_strv_contains((const char *const *)argv + 1, parts[i].name))
            parts[i].run(&bench);
    }
    thr_scene_unref(bench.open_field);
    return bench.missed ? EXIT_FAILURE : EXIT_SUCCESS;
}
