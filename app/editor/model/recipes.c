#include "app/editor/model/recipes.h"

#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"

#define RECIPE_SECONDS 30

/* Each fits in 24 by 16 metres, but for a road. They go to areas and never to points, which would
 * not be moved. */
const ThrRecipe thr_recipes[] = {
    {"commute", N_("Commute"),
     "{'areas': [{'name': 'Street', 'outline': [[-12, -3], [-9, -3], [-9, 3], [-12, 3]]},"
     "  {'name': 'Platform', 'outline': [[0, -5], [6, -5], [6, 5], [0, 5]]},"
     "  {'name': 'Doors', 'outline': [[10, -4], [12, -4], [12, 4], [10, 4]]}],"
     " 'cues': [{'name': 'Train', 'at': 15, 'every': 30, 'delay': {'mean': 0.8, 'spread': 0.4}}],"
     " 'groups': [{'name': 'Commuters', 'count': 30, 'from': 'Street', 'rate': 3, 'script': ["
     "  {'go': 'Platform'}, {'wait': 'Train'}, {'go': 'Doors'}, {'leave': true}]}]}"},
    {"queue", N_("Queue"),
     "{'areas': [{'name': 'Entrance', 'outline': [[-8, -7], [-4, -7], [-4, -4], [-8, -4]]},"
     "  {'name': 'Exit', 'outline': [[7, 4], [10, 4], [10, 7], [7, 7]]}],"
     " 'queues': [{'name': 'Counter', 'points': [[4, 0], [-4, 0]],"
     "  'service': {'mean': 3, 'spread': 0.8}}],"
     " 'groups': [{'name': 'Customers', 'count': 15, 'from': 'Entrance', 'rate': 1, 'script': ["
     "  {'queue': 'Counter'}, {'go': 'Exit'}, {'leave': true}]}]}"},
    {"crossing", N_("Cross at Lights"),
     "{'surfaces': [{'kind': 'road', 'points': [[0, -15], [0, 15]], 'width': 7},"
     "  {'kind': 'crossing', 'points': [[-4, 0], [4, 0]], 'width': 5}],"
     " 'areas': [{'name': 'West', 'outline': [[-12, -3], [-9, -3], [-9, 3], [-12, 3]]},"
     "  {'name': 'East', 'outline': [[9, -3], [12, -3], [12, 3], [9, 3]]}],"
     " 'cues': [{'name': 'Green', 'at': 10, 'every': 20}, {'name': 'Red', 'at': 18, 'every': 20}],"
     " 'gates': [{'name': 'West kerb', 'points': [[-3.6, -3], [-3.6, 3]], 'holds': 'left',"
     "  'opens': 'Green', 'closes': 'Red'},"
     "  {'name': 'East kerb', 'points': [[3.6, -3], [3.6, 3]], 'holds': 'right',"
     "  'opens': 'Green', 'closes': 'Red'}],"
     " 'groups': [{'name': 'Eastbound', 'count': 20, 'from': 'West', 'rate': 1.5,"
     "  'script': [{'go': 'East'}, {'leave': true}]},"
     "  {'name': 'Westbound', 'count': 20, 'from': 'East', 'rate': 1.5,"
     "  'script': [{'go': 'West'}, {'leave': true}]}]}"},
    {"spectators", N_("Spectators"),
     "{'seating': [{'name': 'Stand', 'front': [[-9, 0], [9, 0]], 'rows': 7, 'rise': 0.4,"
     "  'aisle_every': 10}],"
     " 'cues': [{'name': 'Goal', 'at': 4, 'every': 20, 'groups': 'Spectators', 'chance': 0.85,"
     "  'delay': {'mean': 0.4, 'spread': 0.2}, 'do': ["
     "  {'play': 'cheer', 'standing': true, 'for': {'mean': 6, 'spread': 1}}]}],"
     " 'groups': [{'name': 'Spectators', 'count': 170, 'from': 'Stand', 'companions': 0.7}]}"},
    {"march", N_("March"),
     "{'paths': [{'name': 'Route', 'points': [[-5, -4], [2, -4], [8, -1], [9, 7]], 'width': 4}],"
     " 'groups': [{'name': 'Column', 'count': 24, 'path': 'Route', 'on_arrival': 'stay',"
     "  'speed': {'mean': 1.52, 'spread': 0}, 'formation': {'files': 4}}]}"},
    {"chase", N_("Chase"),
     "{'areas': [{'name': 'Lair', 'outline': [[-12, -3], [-9, -3], [-9, 3], [-12, 3]]},"
     "  {'name': 'Square', 'outline': [[-3, -5], [4, -5], [4, 5], [-3, 5]]},"
     "  {'name': 'Refuge', 'outline': [[10, -4], [12, -4], [12, 4], [10, 4]]}],"
     " 'cues': [{'name': 'Alarm', 'near': 'Hunters', 'within': 6, 'groups': 'Quarry',"
     "  'delay': {'mean': 0.4, 'spread': 0.2}, 'resume': false, 'do': ["
     "  {'go': 'Refuge', 'speed': {'mean': 3.2, 'spread': 0.5}}, {'leave': true}]}],"
     " 'groups': [{'name': 'Hunters', 'count': 5, 'from': 'Lair', 'script': [{'wait': 1},"
     "  {'chase': 'Quarry', 'speed': {'mean': 3, 'spread': 0.3}}, {'repeat': true}]},"
     "  {'name': 'Quarry', 'count': 20, 'from': 'Square'}]}"},
    {NULL},
};

static void add_items(ThrProject *project, const ThrRecipe *recipe, double x, double y, double z)
{
    g_autofree char *text = g_strdelimit(g_strdup(recipe->scene), "'", '"');
    thr_project_begin(project, _("Add Crowd"));
    if (!thr_project_get(project, "duration"))
        thr_project_set(project, "duration", cJSON_CreateNumber(RECIPE_SECONDS));
    thr_items_paste(project, text);
    g_auto(GStrv) added = g_strdupv((char **)thr_project_selection(project));
    const char *group = NULL;
    for (char **place = added; *place; place++) {
        thr_items_shift(project, *place, x, y);
        g_autofree char *floor = thr_place_member(*place, "z");
        if (!isnan(z) && thr_place_field(floor))
            thr_project_set(project, floor, cJSON_CreateNumber(z));
        if (!thr_place_within(*place, "groups"))
            continue;
        g_autofree char *character = thr_place_member(*place, "character");
        thr_project_set(project, character, thr_offers_cast(project, 0));
        group = group ? group : *place;
    }
    thr_project_select(project, group, THR_SELECT_ONLY);
    thr_project_end(project);
}

void thr_recipe_add(ThrProject *project, const char *name, double x, double y, double z)
{
    for (const ThrRecipe *recipe = thr_recipes; recipe->name; recipe++) {
        if (g_str_equal(recipe->name, name))
            add_items(project, recipe, x, y, z);
    }
}
