#include "base/random.h"
#include "kernels/host/sort.h"
#include "tests/support/devices.h"

static void scans_equal_running_sums(void)
{
    const guint counts[] = {1, 17, 32768, 32769, 300001};
    g_autoptr(ThrSorter) sorter = thr_sorter_new(test_device(), 0, 300000);
    for (guint c = 0; c < G_N_ELEMENTS(counts); c++) {
        guint count = counts[c];
        g_autofree guint32 *values = g_new(guint32, count);
        for (guint i = 0; i < count; i++)
            values[i] = thr_hash(count, i) % 9;
        g_autoptr(ThrBuffer) buffer = thr_buffer_new(test_device(), values, count * sizeof *values);
        thr_sorter_scan(sorter, buffer, count);
        g_autofree guint32 *sums = test_read_buffer(buffer);

        guint wrong = 0;
        for (guint i = 0, sum = 0; i < count; sum += values[i++])
            wrong += sums[i] != sum;
        CU_ASSERT_EQUAL(wrong, 0);
    }
}

static void sorts_list_each_kept_item_once_under_its_key(void)
{
    const guint count = 5000;
    const guint key_count = 700;
    g_autofree guint32 *keys = g_new(guint32, count);
    for (guint i = 0; i < count; i++)
        keys[i] = i % 10 == 3 ? THR_NO_KEY : thr_hash(1, i) % key_count;
    ThrDevice *device = test_device();
    g_autoptr(ThrSorter) sorter = thr_sorter_new(device, count, key_count);
    g_autoptr(ThrBuffer) key_buffer = thr_buffer_new(device, keys, count * sizeof *keys);
    g_autoptr(ThrBuffer) start_buffer = thr_buffer_new(device, NULL, (key_count + 1) * 4);
    g_autoptr(ThrBuffer) order_buffer = thr_buffer_new(device, NULL, count * 4);
    for (int repeat = 0; repeat < 2; repeat++)
        thr_sorter_sort(sorter, key_buffer, count, key_count, start_buffer, order_buffer);
    g_autofree guint32 *starts = test_read_buffer(start_buffer);
    g_autofree guint32 *order = test_read_buffer(order_buffer);

    CU_ASSERT_EQUAL(starts[0], 0);
    CU_ASSERT_EQUAL_FATAL(starts[key_count], count - count / 10);
    for (guint key = 0; key < key_count; key++) {
        for (guint i = starts[key]; i < starts[key + 1]; i++) {
            CU_ASSERT_EQUAL(keys[order[i]], key);
            keys[order[i]] = THR_NO_KEY;
        }
    }
}

const TestCase test_cases[] = {
    TEST_CASE(scans_equal_running_sums),
    TEST_CASE(sorts_list_each_kept_item_once_under_its_key),
    {NULL},
};
