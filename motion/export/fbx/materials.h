/* Materials and embedded pictures in FBX. Each is written once, for the first agent to need it. */
#pragma once

#include "motion/export/fbx/document.h"
#include "motion/export/looks.h"

typedef struct {
    ThrMemo *memo;
    gint64 next_id;
    guint64 bytes; /* written so far */
} ThrFbxMaterials;

/* The id of the material, whose objects are added to `piece` if they are new. */
gint64 thr_fbx_material(ThrFbxMaterials *materials, ThrFbxPiece *piece, ThrLook look);
