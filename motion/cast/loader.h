/* Casting with characters that come from elsewhere than their files, such as from a cache. */
#pragma once

#include "motion/cast/wardrobe.h"

typedef struct {
    /* As thr_cast_load_character(), which NULL stands for. */
    ThrCharacter *(*load)(const ThrScene *scene, int index, guint model, ThrReport *report,
                          gpointer data, GError **error);
    gpointer data;
    ThrWardrobeCache *wardrobes; /* may be NULL */
} ThrCharacterLoader;

ThrCharacter *thr_character_loader_load_model(ThrCharacterLoader loader, const ThrScene *scene,
                                              int index, guint model, ThrReport *report,
                                              GError **error);
/* With the first of its models. */
ThrCharacter *thr_character_loader_load(ThrCharacterLoader loader, const ThrScene *scene, int index,
                                        ThrReport *report, GError **error);

/* Keeps the characters of one scene, so that each is read once. For one thread at a time. */
typedef struct ThrCharacterStore ThrCharacterStore;
ThrCharacterStore *thr_character_store_new(void);
void thr_character_store_free(ThrCharacterStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrCharacterStore, thr_character_store_free)
ThrCharacterLoader thr_character_store_loader(ThrCharacterStore *store);

ThrCast *thr_cast_new_with_loader(const ThrScene *scene, const ThrTracks *tracks,
                                  ThrCharacterLoader loader, ThrReport *report, GError **error);
