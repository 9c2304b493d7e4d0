/* The trials whose answers plain C works out. */
#include "app/check/trial.h"
#include "base/error.h"
#include "base/random.h"
#include "kernels/host/kernel.h"
#include "kernels/host/sort.h"
#include "motion/match/scorer.h"

#include <math.h>

enum {
    /* No counts are round, and there are enough keys for a scan in several passes. */
    SORT_ITEMS = 50021,
    SORT_KEYS = 40009,
    PROBE_ITEMS = 1008, /* whole blocks of 16 */
    PROBE_REACH = 8,
    SEGMENTS = 37,
    INTERVALS = 5 * THR_QUERY_GROUP,
};

#define RELATIVE_TOLERANCE 1e-3

static gboolean expect_near(const char *what, guint index, double got, double wanted,
                            GError **error)
{
    return fabs(got - wanted) <= RELATIVE_TOLERANCE * (1 + fabs(wanted)) ||
           thr_fail(error, THR_ERROR_DEVICE, _("%s[%u] is %g and should be %g"), what, index, got,
                    wanted);
}

static gboolean is_sorted(const guint32 *keys, const guint32 *starts, const guint32 *order)
{
    g_autofree guint32 *counts = g_new0(guint32, SORT_KEYS);
    g_autofree gboolean *is_listed = g_new0(gboolean, SORT_ITEMS);
    for (guint item = 0; item < SORT_ITEMS; item++) {
        if (keys[item] != THR_NO_KEY)
            counts[keys[item]]++;
    }
    for (guint key = 0, place = 0; key < SORT_KEYS; key++) {
        if (starts[key] != place || starts[key + 1] != place + counts[key])
            return FALSE;
        for (; place < starts[key + 1]; place++) {
            guint item = order[place];
            if (item >= SORT_ITEMS || keys[item] != key || is_listed[item])
                return FALSE;
            is_listed[item] = TRUE;
        }
    }
    return TRUE;
}

static gboolean try_sorting(G_GNUC_UNUSED ThrTrial *trial, ThrDevice *device,
                            G_GNUC_UNUSED ThrTrialPass pass, GByteArray *results, GError **error)
{
    /* A third of the items share a few keys, so that atomics meet. */
    g_autofree guint32 *keys = g_new(guint32, SORT_ITEMS);
    for (guint item = 0; item < SORT_ITEMS; item++)
        keys[item] = item % 11 == 0 ? THR_NO_KEY : thr_hash(1, item) % (item % 3 ? SORT_KEYS : 5);
    gsize starts_size = (SORT_KEYS + 1) * sizeof(guint32);
    gsize order_size = SORT_ITEMS * sizeof(guint32);
    g_autoptr(ThrSorter) sorter = thr_sorter_new(device, SORT_ITEMS, SORT_KEYS);
    g_autoptr(ThrBuffer) keys_buffer = thr_buffer_new(device, keys, order_size);
    /* It starts full of rubbish, which the sort must clear. */
    g_autoptr(ThrBuffer) starts_buffer = thr_buffer_new(device, keys, starts_size);
    g_autoptr(ThrBuffer) order_buffer = thr_buffer_new(device, NULL, order_size);
    thr_sorter_sort(sorter, keys_buffer, SORT_ITEMS, SORT_KEYS, starts_buffer, order_buffer);

    g_autofree guint32 *starts = g_malloc(starts_size);
    g_autofree guint32 *order = g_malloc(order_size);
    if (!thr_buffer_read(starts_buffer, 0, starts_size, starts, error) ||
        !thr_buffer_read(order_buffer, 0, order_size, order, error))
        return FALSE;
    g_byte_array_append(results, (const guint8 *)starts, starts_size);
    return is_sorted(keys, starts, order) ||
           thr_fail(error, THR_ERROR_DEVICE, _("numbers came out unsorted"));
}

static double probe_sum(const float *places, guint item, guint lane_width)
{
    guint lane = item % lane_width;
    double x = 0;
    double y = 0;
    for (guint other = item - lane; other < item - lane + PROBE_REACH; other++) {
        double dx = places[other] - places[item];
        double dy = places[other] - (lane + 1.0);
        double length = hypot(dx, dy);
        double weight = CLAMP(2 - length, 0, 1) / MAX(length, 1e-9);
        x += dx * weight;
        y += dy * weight;
    }
    return hypot(x, y);
}

static gboolean try_arithmetic(G_GNUC_UNUSED ThrTrial *trial, ThrDevice *device,
                               G_GNUC_UNUSED ThrTrialPass pass, GByteArray *results, GError **error)
{
    float places[PROBE_ITEMS + PROBE_REACH];
    float sums[PROBE_ITEMS];
    for (guint i = 0; i < G_N_ELEMENTS(places); i++)
        places[i] = 4 * thr_random_unit(thr_hash(2, i));
    g_autoptr(ThrKernel) probe = thr_kernel_new(device, "common/probe.cl", "probe", NULL);
    g_autoptr(ThrBuffer) places_buffer = thr_buffer_new(device, places, sizeof places);
    g_autoptr(ThrBuffer) sums_buffer = thr_buffer_new(device, NULL, sizeof sums);
    THR_RUN(probe, thr_kernel_blocks(probe, PROBE_ITEMS), THR_BUFFER(places_buffer),
            THR_UINT(PROBE_ITEMS), THR_UINT(PROBE_REACH), THR_BUFFER(sums_buffer));
    if (!thr_buffer_read(sums_buffer, 0, sizeof sums, sums, error))
        return FALSE;
    g_byte_array_append(results, (const guint8 *)sums, sizeof sums);
    for (guint i = 0; i < PROBE_ITEMS; i++) {
        double wanted = probe_sum(places, i, thr_device_info(device)->lane_width);
        if (!expect_near("sums", i, sums[i], wanted, error))
            return FALSE;
    }
    return TRUE;
}

static ThrMatchFeatures random_features(guint32 key)
{
    ThrMatchFeatures features = {
        .running = thr_random_unit(thr_hash(key, 100)),
        .pace = thr_random_unit(thr_hash(key, 101)),
        .pace_weight = thr_random_unit(thr_hash(key, 102)),
        .place_weight = thr_random_unit(thr_hash(key, 103)),
        .yaw_weight = thr_random_unit(thr_hash(key, 104)),
    };
    for (guint point = 0; point < THR_FEATURE_POINTS; point++) {
        features.x[point] = thr_random_unit(thr_hash(key, 3 * point));
        features.z[point] = thr_random_unit(thr_hash(key, 3 * point + 1));
        features.yaw[point] = thr_random_unit(thr_hash(key, 3 * point + 2));
    }
    return features;
}

static double match_cost(const ThrMatchFeatures *interval, const ThrMatchFeatures *segment)
{
    double cost = pow(segment->running - interval->running, 2) * THR_WRONG_GAIT +
                  pow(segment->pace - interval->pace, 2) * segment->pace_weight;
    for (guint point = 0; point < THR_FEATURE_POINTS; point++) {
        cost += pow(segment->x[point] - interval->x[point], 2) * interval->place_weight;
        cost += pow(segment->z[point] - interval->z[point], 2) * interval->place_weight;
        cost += pow(segment->yaw[point] - interval->yaw[point], 2) * interval->yaw_weight;
    }
    return cost;
}

static gboolean try_matching(G_GNUC_UNUSED ThrTrial *trial, ThrDevice *device,
                             G_GNUC_UNUSED ThrTrialPass pass, GByteArray *results, GError **error)
{
    ThrClipSegment segments[SEGMENTS];
    ThrMatchFeatures intervals[INTERVALS];
    for (guint i = 0; i < SEGMENTS; i++)
        segments[i] = (ThrClipSegment){.features = random_features(thr_hash(3, i))};
    for (guint i = 0; i < INTERVALS; i++)
        intervals[i] = random_features(thr_hash(4, i));
    ThrMotionDatabase database = {
        .segments = segments,
        .segment_count = SEGMENTS,
        .kind_count = 1,
        .kind_starts = (guint[]){0, SEGMENTS},
    };
    g_autoptr(ThrScorer) scorer = thr_scorer_new(device, &database);
    const float *row = thr_scorer_run(scorer, intervals, INTERVALS, error);
    for (guint i = 0; row && i < INTERVALS; i++, row += thr_scorer_columns(scorer)) {
        g_byte_array_append(results, (const guint8 *)row, SEGMENTS * sizeof *row);
        for (guint j = 0; j < SEGMENTS; j++) {
            double wanted = match_cost(&intervals[i], &segments[j].features);
            if (!expect_near("scores", i * SEGMENTS + j, row[j], wanted, error))
                return FALSE;
        }
    }
    return row != NULL;
}

void thr_trials_add_primitives(GArray *trials)
{
    static const ThrTrial primitives[] = {
        {"sorting", try_sorting},
        {"arithmetic", try_arithmetic},
        {"matching", try_matching},
    };
    g_array_append_vals(trials, primitives, G_N_ELEMENTS(primitives));
}
