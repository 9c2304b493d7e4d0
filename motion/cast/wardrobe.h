/* A character as the groups that it plays need it: with their props and colours. */
#pragma once

#include "motion/cast/cast.h"

typedef struct ThrWardrobe ThrWardrobe;

/* Who is to be dressed. */
typedef struct {
    const ThrScene *scene;
    const ThrTracks *tracks;
    ThrCharacter *character;
    const ThrSceneCharacter *source; /* NULL for the mannequin */
    GPtrArray *groups;               /* of ThrGroup; NULL stands for agents of no group */
} ThrWardrobeOrder;

/* Keeps the wardrobes of the latest cast, so that an edit which changes no looks gives the same
 * characters again. For one thread at a time. */
typedef struct ThrWardrobeCache ThrWardrobeCache;

ThrWardrobeCache *thr_wardrobe_cache_new(void);
void thr_wardrobe_cache_free(ThrWardrobeCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrWardrobeCache, thr_wardrobe_cache_free)
/* Forgets those that were not asked for since the last call. */
void thr_wardrobe_cache_sweep(ThrWardrobeCache *cache);

/* The cache owns it. Errors begin with the place in the scene. */
const ThrWardrobe *thr_wardrobe_get(ThrWardrobeCache *cache, const ThrWardrobeOrder *order,
                                    ThrReport *report, GError **error);

/* The order's own character, if nothing had to be added. */
ThrCharacter *thr_wardrobe_character(const ThrWardrobe *wardrobe);

/* In these, `group` counts in the order's. The first takes the actor's palette among the model's
 * own to one of its group's. The second fills an empty outfit, and returns how many props found no
 * place. */
guint thr_wardrobe_palette(const ThrWardrobe *wardrobe, guint group, const ThrActor *actor);
guint thr_wardrobe_outfit(const ThrWardrobe *wardrobe, guint group, const ThrActor *actor,
                          ThrOutfit *outfit);
