/* Prints the footwork of a scene's characters on scripted or recorded tracks, for tuning by hand.
 * Run it with --help. */
#include "base/error.h"
#include "motion/match/blend.h"
#include "sim/tracks/files.h"
#include "tests/motion/pose/footwork.h"
#include "tests/motion/pose/soles.h"

#include <stdio.h>

typedef struct {
    char *tracks, *script, *output;
    ThrTracksHints hints;
    int agent;
    gboolean live;
} Options;

static void print_footwork(const TestPerformers *performers, const char *name)
{
    TestFootwork work = test_footwork(performers, 24);
    const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, work.worst_agent)->skeleton;
    printf("%-13s support %.3f slide %5.2f skate %.4f pop %5.1f low %5.3f stray %.3f knee %4.1f "
           "gap %.3f; %.0f at agent %u, %.2f s, %s\n",
           name, work.support, work.slide, work.skate_share, work.pop, work.lowest, work.stray,
           work.knee, work.ankle_gap, work.worst_pop, work.worst_agent, work.worst_time,
           skeleton->joints[work.worst_joint].name);
}

static void print_soles(const TestPerformers *performers, const ThrScene *scene)
{
    g_autoptr(ThrTerrain) terrain = NULL;
    if (!thr_terrain_open(scene, &terrain, NULL, NULL) || !terrain)
        return;
    TestSoles soles = test_soles(performers, terrain);
    printf("  planted soles off the set by %.3f at agent %u, %.2f s; sunken %.4f, at most %.3f\n",
           soles.worst_gap, soles.worst_agent, soles.worst_time, soles.sunken_share, soles.deepest);
}

static void print_point(vec3s point)
{
    printf(" %.5f %.5f %.5f", point.x, point.y, point.z);
}

/* Time, clip, amplitude, hips, and then hip, knee, ankle and toe of each leg. */
static void print_legs(const TestPerformers *performers, guint agent)
{
    const ThrPerformance *performance = performers->performances[agent];
    const ThrHumanoid *body = &thr_cast_model(performers->cast, agent)->skeleton.humanoid;
    for (int frame = 0; performance && frame / 96.0 < performance->trajectory.seconds; frame++) {
        double time = performance->first + frame / 96.0;
        g_autofree ThrTransform *placed = test_performers_place(performers, agent, time);
        const ThrClipInstance *instance = thr_instance_at(performance, frame / 96.0f);
        g_autofree char *clip =
            g_strdelimit(g_strdup(instance->segment->runtime->clip->name), " ", '_');
        printf("%.4f %s %.2f", time, clip, instance->amplitude);
        print_point(placed[body->hips].translation);
        for (const ThrLeg *leg = body->legs; leg < body->legs + 2; leg++) {
            print_point(placed[leg->thigh].translation);
            print_point(placed[leg->shin].translation);
            print_point(placed[leg->foot].translation);
            print_point(placed[leg->toe >= 0 ? leg->toe : leg->foot].translation);
        }
        printf("\n");
    }
}

static gboolean save_tracks(ThrTracks *tracks, const ThrScene *scene, const char *path,
                            GError **error)
{
    g_autoptr(ThrTracksWriter) writer = thr_tracks_writer_open(path, scene, test_actions, error);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, thr_tracks_agent_count(tracks));
    for (guint frame = 0; writer && frame < thr_tracks_frame_count(tracks); frame++) {
        if (!thr_tracks_read_frame(tracks, frame, samples, error) ||
            !thr_tracks_writer_append(writer, samples, error))
            return FALSE;
    }
    guint64 bytes;
    return writer && thr_tracks_writer_commit(writer, &bytes, error);
}

static gboolean measure(const Options *options, ThrScene *scene, GError **error)
{
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, error);
    g_autoptr(ThrCast) cast = NULL;
    for (const TestScript *script = test_scripts; device && script->name; script++) {
        if (options->tracks ? script > test_scripts
                            : options->script && !g_str_equal(script->name, options->script))
            continue;
        g_autoptr(ThrTracks) tracks =
            options->tracks ? thr_tracks_load(options->tracks, scene, &options->hints, NULL, error)
                            : test_script_tracks(scene, script);
        if (!tracks || !(cast || (cast = thr_cast_new(scene, tracks, NULL, error))))
            return FALSE;
        if (options->output && !options->tracks)
            return save_tracks(tracks, scene, options->output, error);
        g_autoptr(TestPerformers) performers =
            test_performers_new(scene, thr_tracks_ref(tracks), thr_cast_ref(cast), device, error);
        if (!performers ||
            (options->live && !test_performers_go_live(performers, scene, device, error)))
            return FALSE;
        if (options->agent >= 0) {
            print_legs(performers, MIN((guint)options->agent, performers->count - 1));
            continue;
        }
        print_footwork(performers, options->tracks ? "tracks" : script->name);
        print_soles(performers, scene);
    }
    return device != NULL;
}

int main(int argc, char **argv)
{
    Options options = {.agent = -1};
    const GOptionEntry entries[] = {
        {"tracks", 0, 0, G_OPTION_ARG_FILENAME, &options.tracks, "In place of scripts", "FILE"},
        {"tracks-fps", 0, 0, G_OPTION_ARG_DOUBLE, &options.hints.fps, "Their frame rate", "N"},
        {"tracks-metres", 0, 0, G_OPTION_ARG_DOUBLE, &options.hints.metres_per_unit, "Their unit",
         "N"},
        {"script", 0, 0, G_OPTION_ARG_STRING, &options.script, "Only this script", "NAME"},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output,
         "Save the script's tracks, to render", "FILE"},
        {"live", 0, 0, G_OPTION_ARG_NONE, &options.live, "Pose without knowing the future"},
        {"agent", 0, 0, G_OPTION_ARG_INT, &options.agent, "Print its legs, for a plot", "N"},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("SCENE");
    g_option_context_add_main_entries(context, entries, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrScene) scene = NULL;
    if (g_option_context_parse(context, &argc, &argv, &error) &&
        (argc == 2 || thr_fail(&error, THR_ERROR_INPUT, "Name one scene; see --help.")) &&
        (scene = thr_scene_load(argv[1], NULL, &error)) && measure(&options, scene, &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    return 1;
}
