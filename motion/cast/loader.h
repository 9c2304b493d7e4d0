/* Casting with characters that come from elsewhere than their files, such as from a cache. */
#pragma once

#include "motion/cast/cast.h"

typedef struct {
    /* As thr_cast_load_character(), which NULL stands for. */
    ThrCharacter *(*load)(const ThrScene *scene, int index, ThrReport *report, gpointer data,
                          GError **error);
    gpointer data;
} ThrCharacterLoader;

ThrCast *thr_cast_new_with_loader(const ThrScene *scene, const ThrTracks *tracks,
                                  ThrCharacterLoader loader, ThrReport *report, GError **error);
