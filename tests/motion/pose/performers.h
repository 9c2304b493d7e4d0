/* Performances for tests: from scripted tracks, or from any others. */
#pragma once

#include "motion/pose/pose.h"

/* The named actions of scripted tracks. */
extern const char *const test_actions[];

/* For so many seconds, tend to these speeds, in metres and degrees a second. */
typedef struct {
    float seconds;
    float ahead, left, turn;
    const char *action; /* one of test_actions, or NULL */
} TestOrder;

/* It begins at the speeds of its first order, and ends at an order of no seconds. */
typedef struct {
    const char *name;
    TestOrder orders[10];
} TestScript;

/* All that a crowd does to a person. The list ends with a NULL name. */
extern const TestScript test_scripts[];
const TestScript *test_script(const char *name);

/* Every agent of the scene follows the script, side by side. */
ThrTracks *test_script_tracks(const ThrScene *scene, const TestScript *script);

typedef struct {
    ThrTracks *tracks;
    ThrCast *cast;
    ThrPerformance **performances;
    guint count;
    GPtrArray
        *recording; /* of live poses, by frame and then agent; it stands in for performances */
} TestPerformers;

/* Takes the tracks and the cast over. */
TestPerformers *test_performers_new(ThrScene *scene, ThrTracks *tracks, ThrCast *cast,
                                    ThrDevice *device, GError **error);
void test_performers_free(TestPerformers *performers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestPerformers, test_performers_free)

/* Plays the tracks through a live crowd, whose poses are given from then on. */
gboolean test_performers_go_live(TestPerformers *performers, ThrScene *scene, ThrDevice *device,
                                 GError **error);

/* Each joint of an agent in the world's space, for g_free(); NULL while it is absent. */
ThrTransform *test_performers_place(const TestPerformers *performers, guint agent, double seconds);
