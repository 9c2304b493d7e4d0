/* An FBX take (an animation stack) declares a range of time, which is often only where the time
 * slider stood. Assimp drops the keys outside it, and aborts if a node has none left. So it is
 * given the file with the ranges widened, and they are applied afterwards where they make sense. */
#pragma once

#include "sim/asset/asset.h"

typedef struct {
    char *name;
    double length; /* of the declared range, in seconds */
    double offset; /* from Assimp's times to seconds since that range's start */
} ThrFbxStack;

/* The file, binary or text, with its ranges widened. `stacks` gets those that had one. */
GBytes *thr_fbx_read(const char *path, GArray **stacks, GError **error);

/* NULL if there is none, or if `stacks` is NULL. */
const ThrFbxStack *thr_fbx_find_stack(const GArray *stacks, const char *name);

/* Cuts each take to its declared range, unless much of its motion lies outside that. */
void thr_fbx_choose_ranges(const GArray *stacks, ThrAsset *asset, const char *place,
                           ThrReport *report);
