/* The interface of a writer of skeletal animation. Encoding an agent is kept apart from adding it
 * to the file, so that the first runs on every core and the second in a fixed order. */
#pragma once

#include "motion/export/set.h"
#include "motion/export/take.h"

G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN); /* as numbers are in every format here */

typedef struct {
    guint64 bytes;
    guint64 shared_bytes; /* of those, what any number of agents would have in common */
} ThrWritten;

typedef struct {
    gboolean samples_every_frame; /* so it has no use for a motion's keys */
    /* A new writer. The take, the set and the characters of its agents outlive it. */
    gpointer (*open)(const char *path, const ThrExportTake *take, GError **error);
    gboolean (*add_set)(gpointer writer, const ThrExportSet *set, GError **error);
    /* The agent's animation as the format has it. Any thread may call this. */
    gpointer (*encode)(const ThrExportTake *take, const ThrAgentMotion *motion);
    gboolean (*add)(gpointer writer, const ThrAgentMotion *motion, gconstpointer encoded,
                    GError **error);
    /* Nothing is seen on the disk before this succeeds. */
    gboolean (*finish)(gpointer writer, ThrWritten *written, GError **error);
    GDestroyNotify free_encoded;
    GDestroyNotify free;
} ThrWriterClass;

/* One .glb, or by the path's extension a .gltf with its buffer and pictures beside it. */
extern const ThrWriterClass thr_gltf_writer;
extern const ThrWriterClass thr_fbx_writer;
/* In the form that the path's extension names: see usd/layer.h. */
extern const ThrWriterClass thr_usd_writer;
