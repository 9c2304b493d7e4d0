#include "app/render/pose-cache.h"

/* Poses a second. An idle moves little, and most of a large crowd idles. */
#define ACTING_RATE 12
#define IDLE_RATE 3
#define SLOT_BITS 16
#define SLOTS (1 << SLOT_BITS)
#define MAX_BYTES (48 << 20)

typedef struct {
    const ThrMotionDatabase *database;
    guint64 key;
    guint frame;
    ThrTransform joints[];
} Pose;

/* Open addressing. A slot is filled once, so readers need no lock. */
struct ThrPoseCache {
    Pose *slots[SLOTS];
    gint count, bytes;
};

ThrPoseCache *thr_pose_cache_new(void)
{
    return g_new0(ThrPoseCache, 1);
}

void thr_pose_cache_free(ThrPoseCache *cache)
{
    thr_pose_cache_empty(cache, FALSE);
    g_free(cache);
}

static gboolean is_full(ThrPoseCache *cache)
{
    return g_atomic_int_get(&cache->count) > SLOTS / 2 ||
           g_atomic_int_get(&cache->bytes) > MAX_BYTES;
}

void thr_pose_cache_empty(ThrPoseCache *cache, gboolean only_if_full)
{
    if (cache->count == 0 || (only_if_full && !is_full(cache)))
        return;
    for (guint i = 0; i < SLOTS; i++)
        g_clear_pointer(&cache->slots[i], g_free);
    cache->count = cache->bytes = 0;
}

static void offer(ThrPoseCache *cache, Pose **slot, Pose head, const ThrTransform *joints)
{
    gsize bytes = head.database->skeleton->joint_count * sizeof *joints;
    Pose *pose = g_malloc(sizeof *pose + bytes);
    *pose = head;
    memcpy(pose->joints, joints, bytes);
    if (g_atomic_pointer_compare_and_exchange(slot, NULL, pose)) {
        g_atomic_int_inc(&cache->count);
        g_atomic_int_add(&cache->bytes, (gint)bytes);
    } else {
        g_free(pose);
    }
}

static gboolean is_idle(ThrSharedClip clip)
{
    const char *state = clip.database->clips[clip.base].clip->state;
    return !clip.gesture && (g_str_equal(state, "sit") || g_str_equal(state, "idle"));
}

const ThrTransform *thr_pose_cache_get(ThrPoseCache *cache, ThrSharedPlay play,
                                       ThrTransform *joints)
{
    float rate = is_idle(play.clip) ? IDLE_RATE : ACTING_RATE;
    guint frame = (guint)(play.seconds * rate + 0.5f);
    const ThrMotionDatabase *database = play.clip.database;
    guint64 key = thr_shared_clip_key(play.clip);
    /* Fibonacci hashing. */
    const guint64 golden = 0x9e3779b97f4a7c15u;
    guint64 mixed = (key + GPOINTER_TO_SIZE(database)) * golden;
    guint slot = ((mixed ^ mixed >> 32) + frame) * golden >> (64 - SLOT_BITS);
    for (const Pose *pose; (pose = g_atomic_pointer_get(&cache->slots[slot]));
         slot = (slot + 1) % SLOTS) {
        if (pose->key == key && pose->frame == frame && pose->database == database)
            return pose->joints;
    }
    play.seconds = (float)frame / rate;
    thr_shared_pose(play, joints);
    thr_skeleton_to_global(database->skeleton, joints, joints);
    if (!is_full(cache))
        offer(cache, &cache->slots[slot], (Pose){database, key, frame}, joints);
    return joints;
}
