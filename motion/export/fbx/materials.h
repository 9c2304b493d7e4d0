/* Materials and embedded pictures in FBX. Each is written once, for the first agent to need it. */
#pragma once

#include "motion/export/fbx/document.h"
#include "motion/export/looks.h"

typedef struct {
    ThrIdCache *cache;
    gint64 next_id;
    guint64 bytes; /* written so far */
    ThrImageCache *images;
} ThrFbxMaterials;

/* The id of the material, whose objects are added to `out` if they are new. */
gint64 thr_fbx_material(ThrFbxMaterials *materials, ThrFbxBuffer *out, ThrLook look);
