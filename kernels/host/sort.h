/* Prefix sums and counting sorts of 32-bit unsigned numbers. All of it is queued on the device,
 * with no allocation and no wait. */
#pragma once

#include "kernels/host/buffer.h"

/* An item with this key is left out of a sort. */
#define THR_NO_KEY G_MAXUINT32

typedef struct ThrSorter ThrSorter;

/* For up to `item_limit` items with keys below `key_limit`, and scans of up to `key_limit` + 1. */
ThrSorter *thr_sorter_new(ThrDevice *device, guint item_limit, guint key_limit);
void thr_sorter_free(ThrSorter *sorter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSorter, thr_sorter_free)

/* Replaces each value by the sum of those before it. */
void thr_sorter_scan(ThrSorter *sorter, ThrBuffer *values, guint count);

/* Lists the items of key k in `order`, from starts[k] up to starts[k + 1]; so `starts` holds
 * `key_count` + 1 numbers, and the last is the number of items sorted. Items of one key come in no
 * fixed order: combine them only in ways that do not depend on it (min, max, integer sums). */
void thr_sorter_sort(ThrSorter *sorter, const ThrBuffer *keys, guint item_count, guint key_count,
                     ThrBuffer *starts, ThrBuffer *order);
