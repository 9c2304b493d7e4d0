/* Shards: N runs of nearly equal length that together are a whole list, for N machines. */
#pragma once

#include <glib.h>

#define THR_MAX_SHARDS 100000

/* Reads "K/N", with K counted from 0. Anything else is bad usage. */
gboolean thr_shard_parse(const char *text, guint *shard, guint *shard_count, GError **error);

/* Where a shard begins in a list of `count`. It ends where the next begins. */
static inline guint thr_shard_start(guint count, guint shard, guint shard_count)
{
    return (guint)(((guint64)count * shard + shard_count - 1) / shard_count);
}
