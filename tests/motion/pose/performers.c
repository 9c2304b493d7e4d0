#include "tests/motion/pose/performers.h"

#include "motion/pose/live.h"

#define ACCELERATION 2.5f
#define TURN_ACCELERATION 900.0f

const char *const test_actions[] = {"crawl",       "squat",  "stride_over", "cheer", "flee",
                                    "run_forward", "juggle", "sit",         NULL};

const TestScript test_scripts[] = {
    {"stand", {{8}}},
    {"stroll", {{8, 0.7f}}},
    {"walk", {{8, 1.35f}}},
    {"hurry", {{8, 1.8f}}},
    {"run", {{8, 3}}},
    {"sprint", {{8, 5}}},
    {"stop-and-go", {{2}, {3, 1.4f}, {2.5f}, {1, 1.2f}, {1}, {2, 1.4f}, {3}}},
    {"speed-up", {{1}, {2, 1.3f}, {3, 3.2f}, {2, 1.3f}, {2, 3}, {3}}},
    {"creep", {{4, 0.04f}, {4, 0.12f}, {0.6f, 0.5f}, {1}, {3, 0.25f}, {2}}},
    {"nudged", {{2}, {0.5f, 0, 0.6f}, {2}, {0.7f, -0.5f}, {2}, {3, 0.1f, -0.3f}, {2}}},
    {"turn-on-spot", {{2}, {1, 0, 0, 180}, {2}, {3, 0, 0, -45}, {2}}},
    {"corners", {{2, 1.3f}, {1, 1.1f, 0, 90}, {2, 1.3f}, {1, 0.8f, 0, -180}, {2, 1.3f, 0.4f}}},
    {"crawl", {{1.5f, 1.3f}, {2, 0.5f}, {6, 0.5f, .action = "crawl"}, {2.5f, 0.5f}, {2, 1.3f}}},
    {"squat", {{1.5f, 1.3f}, {1, 0.7f}, {4, 0.7f, .action = "squat"}, {1, 0.7f}, {2, 1.3f}}},
    {"hurdle", {{2, 1.3f}, {1, 0.8f}, {2.5f, 0.8f, .action = "stride_over"}, {1, 0.8f}, {2, 1.3f}}},
    {NULL},
};

const TestScript *test_script(const char *name)
{
    const TestScript *script = test_scripts;
    while (script->name && !g_str_equal(script->name, name))
        script++;
    return script->name ? script : NULL;
}

static void obey(TestOrder *now, const TestOrder *order, float tick)
{
    vec2s change = {{order->ahead - now->ahead, order->left - now->left}};
    float share = MIN(ACCELERATION * tick / (glms_vec2_norm(change) + 1e-9f), 1);
    now->ahead += change.x * share;
    now->left += change.y * share;
    now->turn +=
        glm_clamp(order->turn - now->turn, -TURN_ACCELERATION * tick, TURN_ACCELERATION * tick);
}

ThrTracks *test_script_tracks(const ThrScene *scene, const TestScript *script)
{
    ThrTracks *tracks = thr_tracks_new(scene, test_actions);
    guint count = thr_tracks_agent_count(tracks);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    float tick = (float)(1 / thr_tracks_fps(tracks));
    ThrTrackSample sample = {0};
    TestOrder now = script->orders[0];
    for (const TestOrder *order = script->orders; order->seconds > 0; order++) {
        sample.action = order->action ? THR_ACTION_NAMED : THR_ACTION_MOVE;
        while (order->action &&
               !g_str_equal(order->action, test_actions[sample.action - THR_ACTION_NAMED]))
            sample.action++;
        for (long left = lroundf(order->seconds / tick); left > 0; left--) {
            for (guint i = 0; i < count; i++) {
                samples[i] = sample;
                samples[i].y += i;
            }
            thr_tracks_append(tracks, samples);
            obey(&now, order, tick);
            vec2s velocity = glms_vec2_rotate((vec2s){{now.ahead, now.left}}, sample.heading);
            sample.x += velocity.x * tick;
            sample.y += velocity.y * tick;
            sample.heading = thr_wrap_angle(sample.heading + glm_rad(now.turn) * tick);
        }
    }
    thr_tracks_finish(tracks);
    return tracks;
}

TestPerformers *test_performers_new(ThrScene *scene, ThrTracks *tracks, ThrCast *cast,
                                    ThrDevice *device, GError **error)
{
    g_autoptr(TestPerformers) performers = g_new0(TestPerformers, 1);
    *performers = (TestPerformers){tracks, cast, g_new0(ThrPerformance *, cast->actor_count),
                                   cast->actor_count};
    g_autoptr(ThrMatcher) matcher = thr_matcher_new(scene, cast, device, error);
    if (!matcher ||
        !thr_matcher_run(matcher, tracks, 0, performers->count, performers->performances, error))
        return NULL;
    return g_steal_pointer(&performers);
}

void test_performers_free(TestPerformers *performers)
{
    for (guint i = 0; i < performers->count; i++)
        thr_performance_free(performers->performances[i]);
    g_free(performers->performances);
    g_clear_pointer(&performers->recording, g_ptr_array_unref);
    thr_cast_unref(performers->cast);
    thr_tracks_unref(performers->tracks);
    g_free(performers);
}

static ThrTransform *place_in_world(const ThrSkeleton *skeleton, ThrTransform root,
                                    ThrTransform *joints)
{
    thr_skeleton_to_global(skeleton, joints, joints);
    for (guint i = 0; i < skeleton->joint_count; i++)
        joints[i] = thr_transform_mul(root, joints[i]);
    return joints;
}

gboolean test_performers_go_live(TestPerformers *performers, ThrScene *scene, ThrDevice *device,
                                 GError **error)
{
    const GPtrArray *names = thr_tracks_actions(performers->tracks)->names;
    g_autofree const char **actions = g_new0(const char *, names->len);
    for (guint i = THR_ACTION_NAMED; i < names->len; i++)
        actions[i - THR_ACTION_NAMED] = names->pdata[i];
    g_autoptr(ThrLiveCrowd) live =
        thr_live_crowd_new(scene, performers->cast, device, actions, error);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, performers->count);
    performers->recording = g_ptr_array_new_with_free_func(g_free);
    for (guint frame = 0; live && frame < thr_tracks_frame_count(performers->tracks); frame++) {
        if (!thr_tracks_read_frame(performers->tracks, frame, samples, error) ||
            !thr_live_crowd_append(live, samples, error))
            return FALSE;
        for (guint agent = 0; agent < performers->count; agent++) {
            const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, agent)->skeleton;
            g_autofree ThrTransform *joints = g_new(ThrTransform, skeleton->joint_count);
            ThrTransform root;
            gboolean present = thr_live_crowd_pose(live, agent, &root, joints);
            g_ptr_array_add(performers->recording,
                            present ? place_in_world(skeleton, root, g_steal_pointer(&joints))
                                    : NULL);
        }
    }
    return live != NULL;
}

ThrTransform *test_performers_place(const TestPerformers *performers, guint agent, double seconds)
{
    const ThrSkeleton *skeleton = &thr_cast_model(performers->cast, agent)->skeleton;
    if (performers->recording) {
        long frame = lround(seconds * thr_tracks_fps(performers->tracks));
        return g_memdup2(performers->recording->pdata[frame * performers->count + agent],
                         skeleton->joint_count * sizeof(ThrTransform));
    }
    g_autofree ThrTransform *joints = g_new(ThrTransform, skeleton->joint_count);
    ThrTransform root;
    if (!performers->performances[agent] ||
        !thr_pose(performers->performances[agent], seconds, &root, joints))
        return NULL;
    return place_in_world(skeleton, root, g_steal_pointer(&joints));
}
