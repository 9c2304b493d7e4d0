/* The ages, builds and clothes of mannequins, and that neighbours differ. */
#include "base/random.h"
#include "motion/cast/lookalikes.h"
#include "motion/mannequin/body/person.h"
#include "motion/mannequin/mannequin.h"
#include "sim/scene/own-speeds.h"
#include "tests/support/harness.h"

static ThrScene *scene_of(guint count, const char *keys)
{
    return test_scene("{'paths': [{'name': 'p', 'points': [[0, 0], [9, 0]]}],"
                      " 'groups': [{'name': 'g', 'count': %u, 'path': 'p'%s}]}",
                      count, keys);
}

static ThrCast *cast_of(const ThrScene *scene, const ThrTracks *tracks)
{
    g_autoptr(ThrTracks) roster = thr_tracks_new(scene, NULL);
    g_autoptr(GError) error = NULL;
    ThrCast *cast = thr_cast_new(scene, tracks ? tracks : roster, NULL, &error);
    REQUIRE_NO_ERROR(error);
    return cast;
}

typedef struct {
    float share, height, speed; /* the last two are means */
} Census;

static Census census(const char *keys, ThrAge age)
{
    g_autoptr(ThrScene) scene = scene_of(2000, keys);
    g_autoptr(ThrCast) cast = cast_of(scene, NULL);
    Census sum = {0};
    for (const ThrActor *actor = cast->actors; actor < cast->actors + cast->actor_count; actor++) {
        if (thr_mannequin_body(actor->mesh).age != age)
            continue;
        CU_ASSERT_EQUAL(actor->age, age);
        ThrSpeed speed = thr_group_speed(scene->groups.items, actor->key);
        sum.share++;
        sum.height += actor->size * THR_MANNEQUIN_HEIGHT;
        sum.speed +=
            speed.mean + speed.spread * thr_random_normal(thr_hash_text(actor->key, "speed"));
    }
    return (Census){sum.share / 2000, sum.height / sum.share, sum.speed / sum.share};
}

static void a_usual_crowd_has_some_young_and_old_among_its_slowest(void)
{
    Census children = census("", THR_AGE_CHILD), elderly = census("", THR_AGE_ELDERLY);
    CHECK_NEAR(children.share, 0.08, 0.02);
    CHECK_NEAR(elderly.share, 0.12, 0.02);
    CHECK_BETWEEN(children.height, 1.2, 1.4);
    CHECK_BETWEEN(children.speed, 1, 1.2);
    CHECK_BETWEEN(elderly.speed, 0.85, 1.05);
    g_autoptr(ThrScene) scene = scene_of(1, "");
    for (guint32 key = 0; key < 100; key++)
        CHECK_NEAR(thr_group_speed(scene->groups.items, key).mean, 1.34, 1e-6);
    CHECK_NEAR(census(", 'speed': 3", THR_AGE_ADULT).share, 1, 0);
    CHECK_NEAR(census(", 'formation': {'files': 4}", THR_AGE_ADULT).share, 1, 0);
}

static void ages_are_asked_for_or_left_out(void)
{
    CHECK_NEAR(census(", 'people': {'children': 0}", THR_AGE_CHILD).share, 0, 0);
    CHECK_NEAR(census(", 'people': {'children': 0}", THR_AGE_ELDERLY).share, 0.12, 0.02);
    CHECK_NEAR(census(", 'people': {'children': 1}", THR_AGE_CHILD).share, 1, 0);
    Census outing = census(", 'people': {'elderly': 0.7}", THR_AGE_ELDERLY);
    CHECK_NEAR(outing.share, 0.7, 0.03);
    CHECK_NEAR(outing.speed, 0.95, 0.02);
    CHECK_NEAR(census(", 'people': {'elderly': 0.7}, 'speed': 1.5", THR_AGE_ELDERLY).speed, 1.5,
               1e-3);
}

static void builds_and_clothes_are_too(void)
{
    g_autoptr(ThrScene) scene =
        scene_of(200, ", 'people': {'only': ['female', 'dress', 'jacket'], 'without': 'stout'}");
    g_autoptr(ThrCast) cast = cast_of(scene, NULL);
    guint seen = 0;
    for (guint i = 0; i < cast->actor_count; i++) {
        guint traits = thr_mannequin_body(cast->actors[i].mesh).traits;
        CU_ASSERT(traits & (THR_TRAIT(DRESS) | THR_TRAIT(JACKET)));
        seen |= traits;
    }
    CU_ASSERT((seen & THR_TRAIT(DRESS)) && (seen & THR_TRAIT(JACKET)));
    CU_ASSERT_FALSE(seen & (THR_TRAIT(MALE) | THR_TRAIT(STOUT)));

    g_autoptr(ThrScene) impossible = scene_of(5, ", 'people': {'children': 1, 'only': 'blazer'}");
    g_autoptr(ThrTracks) roster = thr_tracks_new(impossible, NULL);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_PTR_NULL_FATAL(thr_cast_new(impossible, roster, NULL, &error));
    CHECK_CONTAINS(error->message, "groups[0].people: the mannequin has no child");
}

static gboolean look_alike(const ThrCast *cast, guint a, guint b)
{
    const ThrActor *first = &cast->actors[a], *second = &cast->actors[b];
    return first->mesh == second->mesh &&
           glms_vec4_eqv(thr_model_colour(thr_cast_model(cast, a), first->palette, THR_PAINT_TOP),
                         thr_model_colour(thr_cast_model(cast, b), second->palette, THR_PAINT_TOP));
}

static void a_group_of_hundreds_has_no_look_alikes_wherever_it_goes(void)
{
    g_autoptr(ThrScene) scene = scene_of(288, "");
    g_autoptr(ThrCast) cast = cast_of(scene, NULL);
    guint pairs = 0;
    for (guint i = 0; i < cast->actor_count; i++) {
        for (guint j = 0; j < i; j++)
            pairs += look_alike(cast, i, j);
    }
    CU_ASSERT_EQUAL(pairs, 0);
}

/* By brute force: how many have look-alikes among themselves and their nearest. */
static guint count_spoilt(const ThrCast *cast, const ThrTrackSample *samples)
{
    guint spoilt = 0;
    g_autofree float *distances = g_new(float, cast->actor_count);
    for (guint i = 0; i < cast->actor_count; i++) {
        for (guint j = 0; j < cast->actor_count; j++)
            distances[j] = hypotf(samples[j].x - samples[i].x, samples[j].y - samples[i].y);
        guint nearest[THR_NEIGHBOURS] = {0};
        gboolean has_pair = FALSE;
        for (guint k = 0; k < THR_NEIGHBOURS; k++) {
            for (guint j = 0; j < cast->actor_count; j++)
                nearest[k] = distances[j] < distances[nearest[k]] ? j : nearest[k];
            distances[nearest[k]] = INFINITY;
            for (guint j = 0; j < k; j++)
                has_pair |= look_alike(cast, nearest[j], nearest[k]);
        }
        spoilt += has_pair;
    }
    return spoilt;
}

/* Two groups stand among each other, one of them in a team's two colours. */
static void neighbours_at_the_start_differ(void)
{
    enum {
        COUNT = 1500
    };
    g_autoptr(ThrScene) scene =
        test_scene("{'paths': [{'name': 'p', 'points': [[0, 0], [9, 0]]}], 'groups': ["
                   "{'name': 'public', 'count': 700, 'path': 'p'},"
                   "{'name': 'fans', 'count': 800, 'path': 'p', 'colours': {'Top': ['#cc0000', "
                   "'#ffffff']}}]}");
    g_autofree ThrTrackSample *samples = g_new0(ThrTrackSample, COUNT);
    for (guint i = 0; i < COUNT; i++)
        samples[i] = (ThrTrackSample){.x = 60 * thr_random_unit(thr_hash(1, i)),
                                      .y = 20 * thr_random_unit(thr_hash(2, i)),
                                      .action = THR_ACTION_MOVE};
    g_autoptr(ThrTracks) tracks = thr_tracks_new(scene, NULL);
    thr_tracks_append(tracks, samples);
    thr_tracks_finish(tracks);
    g_autoptr(ThrCast) blind = cast_of(scene, NULL);
    g_autoptr(ThrCast) parted = cast_of(scene, tracks);
    CHECK_AT_LEAST(count_spoilt(blind, samples), 100);
    CHECK_NEAR(count_spoilt(parted, samples), 0, 0);
    guint changed = 0;
    for (guint i = 0; i < 700; i++)
        changed += blind->actors[i].mesh != parted->actors[i].mesh;
    CHECK_AT_MOST(changed, 7);
}

/* Two files of walkers start far apart and pass each other. */
static void so_do_those_who_meet_later(void)
{
    enum {
        COUNT = 400,
        FRAMES = 49
    };
    g_autoptr(ThrScene) scene =
        test_scene("{'paths': [{'name': 'p', 'points': [[0, 0], [9, 0]]}], 'groups': ["
                   "{'name': 'a', 'count': 200, 'path': 'p', 'colours': {'Top': '#cc0000'}},"
                   "{'name': 'b', 'count': 200, 'path': 'p', 'colours': {'Top': '#cc0000'}}]}");
    g_autoptr(ThrTracks) tracks = thr_tracks_new(scene, NULL);
    ThrTrackSample samples[COUNT];
    for (int frame = 0; frame < FRAMES; frame++) {
        for (guint i = 0; i < COUNT; i++)
            samples[i] = (ThrTrackSample){.x = i % 200 + 0.3f * thr_random_unit(i),
                                          .y = i < 200 ? 0 : 1 + 20.0f * (FRAMES - 1 - frame),
                                          .action = THR_ACTION_MOVE};
        thr_tracks_append(tracks, samples);
    }
    thr_tracks_finish(tracks);
    g_autoptr(ThrCast) blind = cast_of(scene, NULL);
    g_autoptr(ThrCast) parted = cast_of(scene, tracks);
    CHECK_AT_LEAST(count_spoilt(blind, samples), 50);
    CHECK_NEAR(count_spoilt(parted, samples), 0, 0);
}

const TestCase test_cases[] = {
    TEST_CASE(a_usual_crowd_has_some_young_and_old_among_its_slowest),
    TEST_CASE(ages_are_asked_for_or_left_out),
    TEST_CASE(builds_and_clothes_are_too),
    TEST_CASE(a_group_of_hundreds_has_no_look_alikes_wherever_it_goes),
    TEST_CASE(neighbours_at_the_start_differ),
    TEST_CASE(so_do_those_who_meet_later),
    {NULL},
};
