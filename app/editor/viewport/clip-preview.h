/* Plays one clip of a character over and over. A drag turns the view. */
#pragma once

#include "motion/cast/character.h"

#include <adwaita.h>

#define THR_TYPE_CLIP_PREVIEW (thr_clip_preview_get_type())
G_DECLARE_FINAL_TYPE(ThrClipPreview, thr_clip_preview, THR, CLIP_PREVIEW, AdwBin)

GtkWidget *thr_clip_preview_new(void);

/* `character` may be NULL. With a `clip` of -1 it stands at rest. */
void thr_clip_preview_show(ThrClipPreview *preview, ThrCharacter *character, int clip);
