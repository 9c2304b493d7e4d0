/* Recipes: groups that are ready to play, each with the places that it needs, to be changed. */
#pragma once

#include "app/editor/model/project.h"

typedef struct {
    const char *name;
    const char *label; /* untranslated */
    const char *scene; /* its items round the origin, as JSON with ' for " */
} ThrRecipe;

/* Ended by a row whose name is NULL. */
extern const ThrRecipe thr_recipes[];

/* Adds its items round a point of the document, as one step, and selects its first group. `z` is
 * their floor, or NAN for the default one. A shot that has no duration gets one that
 * suits. An unknown name is ignored. */
void thr_recipe_add(ThrProject *project, const char *name, double x, double y, double z);
