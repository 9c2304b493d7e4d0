/* What the editor offers to fill a place with. */
#pragma once

#include "app/editor/model/project.h"

/* The names that would make sense for a field in this scene: of areas, states, tags and so on. */
GStrv thr_offers_names(ThrProject *project, const ThrField *field);

/* A value for a group's `character`: the scene's characters from `first` on, or NULL for none. */
cJSON *thr_offers_cast(ThrProject *project, guint first);

/* A new item for a list such as "events" or "paths[0].marks", with all that it requires. A shape
 * lies in the middle of what holds it. */
cJSON *thr_offers_item(ThrProject *project, const char *list);

/* The middle of the item that holds `place`, or else of the scene, as [x, y]. */
cJSON *thr_offers_point(ThrProject *project, const char *place);
