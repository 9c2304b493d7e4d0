/* Finds the clothes of a humanoid whose materials do not tell them apart, as when one texture
 * holds the whole person. */
#pragma once

#include "motion/cast/swatches.h"

typedef enum {
    THR_REGION_SKIN, /* with all that is on the head */
    THR_REGION_TOP,
    THR_REGION_TROUSERS,
    THR_REGION_SHOES,
    THR_REGION_COUNT,
} ThrClothesRegion;

#define THR_REGIONS_ALL ((1u << THR_REGION_COUNT) - 1)
#define THR_REGIONS_CLOTHES (THR_REGIONS_ALL & ~(1u << THR_REGION_SKIN))

/* The bits of the regions that a word such as "top" or "clothes" stands for, or 0. */
guint thr_regions_named(const char *word);

typedef struct ThrRegions ThrRegions;

ThrRegions *thr_regions_find(const ThrModel *model, ThrSwatches *swatches);
void thr_regions_free(ThrRegions *regions);

/* The bits of those in which a material lies. */
guint thr_regions_of(const ThrRegions *regions, guint material);
/* Whether it is a texture with both skin and clothes in it. */
gboolean thr_regions_is_atlas(const ThrRegions *regions, guint material);

/* Gives each region of a material a copy of it, at the end of the model's, and fills in their
 * numbers; -1 for a region that it lacks. The palettes are not touched. */
void thr_regions_split(ThrRegions *regions, ThrModel *model, guint material,
                       int made[THR_REGION_COUNT]);
