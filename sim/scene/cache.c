#include "sim/scene/cache.h"

ThrSceneCache *thr_scene_cache_new(void)
{
    ThrSceneCache *cache = g_atomic_rc_box_new0(ThrSceneCache);
    g_mutex_init(&cache->lock);
    return cache;
}

static void clear_cache(gpointer data)
{
    ThrSceneCache *cache = data;
    if (cache->data)
        cache->free_data(cache->data);
    g_mutex_clear(&cache->lock);
}

void thr_scene_cache_unref(ThrSceneCache *cache)
{
    if (cache)
        g_atomic_rc_box_release_full(cache, clear_cache);
}

void thr_scene_use_cache(ThrScene *scene, ThrSceneCache *cache)
{
    ThrSceneCache *own = scene->cache;
    scene->cache = g_atomic_rc_box_acquire(cache);
    thr_scene_cache_unref(own);
}
