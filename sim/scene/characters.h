/* The characters that a scene names. Files are as written: see thr_path_resolve(). */
#pragma once

#include "sim/scene/values.h"

typedef struct {
    char *file;  /* may hold wildcards */
    char *name;  /* one take of the file, or NULL for all */
    char *state; /* NULL: told from the motion */
} ThrClipSource;

typedef struct {
    char *name;
    char *model;         /* NULL: the mannequin */
    float height;        /* metres; 0 keeps the model's own */
    float height_spread; /* metres between agents, as a deviation; NAN when not given */
    THR_LIST(ThrClipSource) clips;
} ThrSceneCharacter;
