#include "tests/support/crowds.h"

#include "base/random.h"

#include <string.h>

#define AT_GOAL 0.75f
#define DEEP_OVERLAP 0.05f
#define BINS 4096
#define SHAKE_BIN 0.01
#define TURN_BIN 0.25

typedef struct {
    const ThrGroup *group;
    const ThrTargets *goals;
    float unchecked_until; /* the distance walked before which it cannot be in a wall */
    gboolean overlaps;
} Member;

typedef struct {
    float x, y, radius;
    guint id;
} Body;

typedef struct {
    const ThrScene *scene;
    const TestCrowdOptions *options;
    TestCrowd *crowd;
    Member *members;
    Body *bodies; /* in order of x, with the absent last */
    float largest_radius;
    guint64 samples, overlapping;
    guint64 shakes[BINS], turns[BINS];
} Judge;

static vec2s place_of(ThrTrackSample sample)
{
    return (vec2s){{sample.x, sample.y}};
}

/* Negative inside. */
static float outline_distance(const ThrPoints *outline, vec2s point)
{
    float least = INFINITY;
    gboolean inside = FALSE;
    for (guint i = 0; i < outline->count; i++) {
        vec2s from = glms_vec2_sub(outline->items[i], point);
        vec2s to = glms_vec2_sub(outline->items[(i + 1) % outline->count], point);
        vec2s span = glms_vec2_sub(to, from);
        float share = glm_clamp_zo(-glms_vec2_dot(from, span) / glms_vec2_norm2(span));
        least = fminf(least, glms_vec2_norm(glms_vec2_muladds(span, share, from)));
        if ((from.y > 0) != (to.y > 0) && from.x - from.y * span.x / span.y > 0)
            inside = !inside;
    }
    return inside ? -least : least;
}

static float wall_distance(const ThrWall *wall, vec2s point)
{
    float least = INFINITY;
    for (guint i = 0; i + !wall->closed < wall->points.count; i++) {
        vec2s from = wall->points.items[i];
        vec2s to = wall->points.items[(i + 1) % wall->points.count];
        vec2s half = glms_vec2_scale_as(glms_vec2_sub(to, from), wall->thickness / 2);
        vec2s side = {{-half.y, half.x}};
        vec2s corners[] = {glms_vec2_add(from, side), glms_vec2_add(to, side),
                           glms_vec2_sub(to, side), glms_vec2_sub(from, side)};
        least = fminf(least, outline_distance(&(ThrPoints){corners, 4}, point));
    }
    return least;
}

static float clearance(const ThrScene *scene, vec2s point)
{
    const ThrPoints *ground = &scene->ground.outline;
    float least = ground->count ? -outline_distance(ground, point) : INFINITY;
    for (guint i = 0; i < scene->buildings.count; i++)
        least = fminf(least, outline_distance(&scene->buildings.items[i].outline, point));
    for (guint i = 0; i < scene->walls.count; i++)
        least = fminf(least, wall_distance(&scene->walls.items[i], point));
    return least;
}

static gboolean is_at_goal(const ThrScene *scene, const Member *member, vec2s point)
{
    if (member->goals->count == 0)
        return FALSE;
    const ThrTarget *goal = &member->goals->items[member->goals->count - 1];
    if (goal->kind == THR_TARGET_POINT)
        return glms_vec2_distance(glms_vec2(goal->point), point) <= AT_GOAL;
    const ThrPoints *outline = goal->kind == THR_TARGET_AREA
                                   ? &scene->areas.items[goal->index].outline
                                   : &scene->buildings.items[goal->index].outline;
    return outline_distance(outline, point) <= AT_GOAL;
}

static gboolean crosses(const vec2s *line, vec2s from, vec2s to)
{
    vec2s span = glms_vec2_sub(line[1], line[0]);
    from = glms_vec2_sub(from, line[0]);
    to = glms_vec2_sub(to, line[0]);
    float along = glms_vec2_dot(to, span);
    return (glms_vec2_cross(span, from) > 0) != (glms_vec2_cross(span, to) > 0) && along >= 0 &&
           along <= glms_vec2_norm2(span);
}

static void count_in(guint64 *bins, double place)
{
    bins[place < BINS ? (guint)place : BINS - 1]++;
}

static double top_percentile(const guint64 *bins)
{
    guint64 total = 0;
    for (guint i = 0; i < BINS; i++)
        total += bins[i];
    guint bin = 0;
    for (guint64 below = 0; below * 100 < total * 99; bin++)
        below += bins[bin];
    return bin;
}

static void follow(Judge *judge, guint id, guint frame, ThrTrackSample sample)
{
    TestWalk *walk = &judge->crowd->walks[id];
    double fps = judge->scene->fps;
    if (walk->frames++ == 0) {
        walk->first = walk->last = sample;
        walk->first_frame = frame;
        return;
    }
    vec2s at = place_of(sample);
    vec2s step = glms_vec2_sub(at, place_of(walk->last));
    vec2s step_before = glms_vec2_sub(place_of(walk->last), place_of(walk->before_last));
    float turn = fabsf(thr_wrap_angle(sample.heading - walk->last.heading));
    count_in(judge->turns, glm_deg(turn) * fps / TURN_BIN);
    if (walk->frames == 2)
        walk->second = sample;
    else
        count_in(judge->shakes, glms_vec2_distance(step, step_before) * fps * fps / SHAKE_BIN);
    if (crosses(judge->options->line, place_of(walk->last), at))
        walk->crossing = frame;
    walk->walked += glms_vec2_norm(step);
    walk->strayed = MAX(walk->strayed, glms_vec2_distance(at, place_of(walk->first)));
    walk->turned += turn;
    walk->before_last = walk->last;
    walk->last = sample;
}

static void check_walls(Judge *judge, guint id)
{
    Member *member = &judge->members[id];
    const TestWalk *walk = &judge->crowd->walks[id];
    if (walk->walked < member->unchecked_until)
        return;
    float gap = clearance(judge->scene, place_of(walk->last)) - member->group->radius;
    judge->crowd->wall_max = MAX(judge->crowd->wall_max, -gap);
    member->unchecked_until = walk->walked + gap;
}

/* An insertion sort, as the order hardly changes from frame to frame. */
static void sort_bodies(Judge *judge, const ThrTrackSample *samples)
{
    for (guint i = 0; i < judge->crowd->count; i++) {
        Body body = judge->bodies[i];
        body.x = samples[body.id].action == THR_ACTION_ABSENT ? INFINITY : samples[body.id].x;
        body.y = samples[body.id].y;
        guint place = i;
        for (; place > 0 && judge->bodies[place - 1].x > body.x; place--)
            judge->bodies[place] = judge->bodies[place - 1];
        judge->bodies[place] = body;
    }
}

static void check_overlaps(Judge *judge)
{
    const Body *end = judge->bodies + judge->crowd->count;
    for (const Body *a = judge->bodies; a < end && a->x < INFINITY; a++) {
        for (const Body *b = a + 1; b < end && b->x - a->x < 2 * judge->largest_radius; b++) {
            float square = glm_pow2(b->x - a->x) + glm_pow2(b->y - a->y);
            if (square >= glm_pow2(a->radius + b->radius))
                continue;
            float depth = a->radius + b->radius - sqrtf(square);
            judge->crowd->overlap_max = MAX(judge->crowd->overlap_max, depth);
            if (depth > DEEP_OVERLAP)
                judge->members[a->id].overlaps = judge->members[b->id].overlaps = TRUE;
        }
        judge->overlapping += judge->members[a->id].overlaps;
        judge->members[a->id].overlaps = FALSE;
    }
}

/* Returns whether anyone is present. */
static gboolean judge_frame(Judge *judge, guint frame, const ThrTrackSample *samples)
{
    TestCrowd *crowd = judge->crowd;
    guint64 samples_before = judge->samples;
    for (guint id = 0; id < crowd->count; id++) {
        if (samples[id].action == THR_ACTION_ABSENT)
            continue;
        guint32 words[5];
        memcpy(words, &samples[id], sizeof words);
        crowd->hash = thr_hash(crowd->hash + id, words[0] + 3 * words[1] + 5 * words[3]);
        crowd->not_finite += !isfinite(samples[id].x + samples[id].y + samples[id].heading);
        judge->samples++;
        follow(judge, id, frame, samples[id]);
        check_walls(judge, id);
    }
    sort_bodies(judge, samples);
    check_overlaps(judge);
    if (judge->options->watch)
        judge->options->watch(frame, samples, crowd->count, judge->options->data);
    return judge->samples > samples_before;
}

static int compare_ints(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

static double measure_flow(const TestCrowd *crowd, double fps)
{
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint id = 0; id < crowd->count; id++) {
        if (crowd->walks[id].crossing)
            g_array_append_val(frames, crowd->walks[id].crossing);
    }
    if (frames->len < 10)
        return 0;
    g_array_sort(frames, compare_ints);
    guint first = frames->len / 10;
    guint last = frames->len - 1 - first;
    return (last - first) * fps /
           (g_array_index(frames, int, last) - g_array_index(frames, int, first));
}

static void conclude(Judge *judge)
{
    TestCrowd *crowd = judge->crowd;
    guint seen = 0;
    for (guint id = 0; id < crowd->count; id++) {
        TestWalk *walk = &crowd->walks[id];
        if (walk->frames == 0)
            continue;
        double seconds = MAX(walk->frames - 1, 1) / judge->scene->fps;
        walk->arrived = is_at_goal(judge->scene, &judge->members[id], place_of(walk->last));
        crowd->arrived += walk->arrived;
        crowd->travel += seconds;
        crowd->effective_kmh +=
            3.6 * glms_vec2_distance(place_of(walk->first), place_of(walk->last)) / seconds;
        seen++;
    }
    crowd->arrived /= MAX(crowd->count, 1);
    crowd->travel /= MAX(seen, 1);
    crowd->effective_kmh /= MAX(seen, 1);
    crowd->overlap_share = (double)judge->overlapping / MAX(judge->samples, 1);
    crowd->shake = top_percentile(judge->shakes) * SHAKE_BIN;
    crowd->turn = top_percentile(judge->turns) * TURN_BIN;
    crowd->flow = measure_flow(crowd, judge->scene->fps);
}

static void list_members(Judge *judge)
{
    guint id = 0;
    for (guint g = 0; g < judge->scene->groups.count; g++) {
        const ThrGroup *group = &judge->scene->groups.items[g];
        judge->largest_radius = MAX(judge->largest_radius, group->radius);
        for (guint i = 0; i < thr_group_size(group); i++, id++) {
            gboolean own = i < group->agents.count && group->agents.items[i].to.count > 0;
            judge->members[id] = (Member){group, own ? &group->agents.items[i].to : &group->to};
            judge->bodies[id] = (Body){.radius = group->radius, .id = id};
        }
    }
}

TestCrowd *test_crowd_run(ThrScene *scene, ThrDevice *device, const TestCrowdOptions *options,
                          GError **error)
{
    static const TestCrowdOptions defaults;
    g_autoptr(ThrSimulation) simulation = thr_simulation_new(scene, device, NULL, error);
    if (!simulation)
        return NULL;
    guint count = scene->agent_count;
    g_autofree TestCrowd *crowd = g_malloc0(sizeof *crowd + count * sizeof(TestWalk));
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    g_autofree Member *members = g_new0(Member, count);
    g_autofree Body *bodies = g_new0(Body, count);
    g_autofree Judge *judge = g_new(Judge, 1);
    *judge = (Judge){scene, options ? options : &defaults, crowd, members, bodies};
    crowd->count = count;
    list_members(judge);

    for (guint frame = 0; frame < scene->frame_count && !crowd->stats.over; frame++) {
        if ((frame > 0 && !thr_simulation_advance(simulation, error)) ||
            !thr_simulation_read(simulation, samples, error))
            return NULL;
        gboolean may_end = !judge_frame(judge, frame, samples) || frame + 1 == scene->frame_count;
        if (may_end && !thr_simulation_stats(simulation, &crowd->stats, error))
            return NULL;
    }
    conclude(judge);
    return g_steal_pointer(&crowd);
}

TestCrowd *test_crowd(ThrScene *scene, const TestCrowdOptions *options)
{
    g_autoptr(GError) error = NULL;
    TestCrowd *crowd = test_crowd_run(scene, test_device(), options, &error);
    thr_scene_unref(scene);
    REQUIRE_NO_ERROR(error);
    return crowd;
}

void test_check_manners(const TestCrowd *crowd)
{
    CU_ASSERT_EQUAL(crowd->not_finite, 0);
    CHECK_AT_MOST(crowd->wall_max, 0.02);
    CHECK_AT_MOST(crowd->overlap_max, 0.10);
    CHECK_AT_MOST(crowd->overlap_share, 0.001);
    CHECK_AT_MOST(crowd->shake, 6);
    CHECK_AT_MOST(crowd->turn, 270);
}
