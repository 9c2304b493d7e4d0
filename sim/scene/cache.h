/* Holds what is costly to make from a scene's files: its terrain. Whoever fills it also checks
 * that it still fits, so scenes that follow from each other by edits may share one. */
#pragma once

#include "sim/scene/scene.h"

struct ThrSceneCache {
    GMutex lock; /* guards the rest */
    gpointer data;
    GDestroyNotify free_data;
};

ThrSceneCache *thr_scene_cache_new(void);
void thr_scene_cache_unref(ThrSceneCache *cache);

/* Makes a new scene, which no other thread has yet, use `cache` in place of its own. */
void thr_scene_use_cache(ThrScene *scene, ThrSceneCache *cache);
