motion_sources += files('character-borrow.c', 'character-clips.c', 'character-model.c', 'clip-files.c', 'character.c')
motion_sources += files('cast.c', 'character-styles.c', 'loader.c', 'own-speeds.c')
motion_sources += files('attachments.c', 'colours.c', 'parts.c', 'regions.c', 'swatches.c', 'wardrobe.c')
motion_sources += files('body-choice.c', 'lookalikes.c')
