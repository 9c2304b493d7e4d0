#include "tests/motion/pose/stage.h"

ThrScene *test_stage_scene(guint count, double fps)
{
    return test_scene("{'throng': 1, 'fps': %g,"
                      " 'ground': {'outline': [[-50, -50], [50, -50], [50, 50], [-50, 50]]},"
                      " 'areas': [{'name': 'a', 'outline': [[0, 0], [40, 0], [40, 40], [0, 40]]}],"
                      " 'groups': [{'name': 'g', 'count': %u, 'from': 'a', "
                      "'people': {'children': 0, 'elderly': 0}}]}",
                      fps, count);
}

TestPerformers *test_stage(const TestScript *script, guint count, double fps,
                           void (*alter)(ThrCharacter *character))
{
    g_autoptr(ThrScene) scene = test_stage_scene(count, fps);
    return test_stage_in(scene, script, alter);
}

TestPerformers *test_stage_in(ThrScene *scene, const TestScript *script,
                              void (*alter)(ThrCharacter *character))
{
    g_autoptr(GError) error = NULL;
    ThrTracks *tracks = test_script_tracks(scene, script);
    ThrCast *cast = thr_cast_new(scene, tracks, NULL, &error);
    REQUIRE_NO_ERROR(error);
    if (alter)
        alter(cast->characters[0]);
    TestPerformers *performers = test_performers_new(scene, tracks, cast, test_device(), &error);
    REQUIRE_NO_ERROR(error);
    return performers;
}
