/* A scene's tagged places and events, with their spots: see kernels/world/behaviour.h. */
#pragma once

#include "kernels/world/behaviour.h"
#include "sim/crowd/decide/places.h"

typedef struct {
    GArray *sites, *spots;
    GArray *weights; /* float: for each group, one for each place */
    guint place_count;
} ThrSites;

/* Only places that interest someone become sites. Their outlines go to `places`, and their spots
 * keep off those in `taken`. */
ThrSites *thr_sites_new(ThrPlaces *places, ThrSpots *taken, ThrReport *report);
void thr_sites_free(ThrSites *sites);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSites, thr_sites_free)

/* A tagged building, or from the number of buildings on an area. */
typedef struct {
    const ThrNames *tags;
    const ThrPoints *outline;
    float z, appeal, reach;
} ThrTagged;

ThrTagged thr_tagged_place(const ThrScene *scene, guint index);

/* A site with that outline, which is appended to `edges` (LayerSegment) on layer 0, and a box that
 * allows for `range`. */
Site thr_site_outline(const ThrShape *shape, float reach, float range, GArray *edges);

/* Tags are the same whatever their case. */
gboolean thr_tags_include(const ThrNames *tags, const char *tag);

/* That of the most numerous group, for which spots and queues are sized. */
float thr_usual_radius(const ThrScene *scene);
