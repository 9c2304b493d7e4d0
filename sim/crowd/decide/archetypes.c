#include "sim/crowd/decide/archetypes.h"

#include "base/error.h"
#include "base/random.h"
#include "sim/crowd/control.h"

/* Each has its own spots in the areas over which its group scatters. */
#define MAX_PER_GROUP 32

struct ThrArchetypes {
    ThrWorld *world;
    guint per_group, count;
    ThrArchetype *items; /* group by group */
    BehaviourState *behaviours;
    int *cue_rows;
};

/* Where a group without members is taken to start: in its area, or else on the widest ground. */
static ThrPatch *home_patch(ThrWorld *world, const ThrGroup *group)
{
    const ThrArea *area =
        group->from.index < 0 ? NULL : &thr_world_scene(world)->areas.items[group->from.index];
    g_autoptr(ThrShape) shape = area ? thr_shape_from_outline(&area->outline) : NULL;
    g_autoptr(ThrPatch) whole =
        area ? thr_patch_new(world, shape, THR_FLOOR_HINT(area, outline), group->radius)
             : thr_patch_new(world, thr_world_ground(world), THR_FLOOR_NEAR(NAN), group->radius);
    return whole->area > 0 ? thr_patch_largest_part(whole) : g_steal_pointer(&whole);
}

static void place_group(const ThrArchetypes *archetypes, guint number, const ThrSpawn *members)
{
    const ThrScene *scene = thr_world_scene(archetypes->world);
    const ThrGroup *group = &scene->groups.items[number];
    guint size = thr_group_size(group);
    g_autoptr(ThrPatch) patch = NULL;
    for (guint i = 0; i < archetypes->per_group; i++) {
        ThrSpawn *spawn = &archetypes->items[number * archetypes->per_group + i].spawn;
        *spawn = (ThrSpawn){.key = thr_agent_key(scene->seed, group->name, size + i),
                            .speed = group->speed.mean,
                            .companions = 1};
        const ThrSpawn *member = size ? &members[(guint64)i * size / archetypes->per_group] : NULL;
        if (member && isfinite(member->start)) {
            spawn->point = member->point;
            continue;
        }
        patch = patch ? patch : home_patch(archetypes->world, group);
        if (patch->area > 0)
            spawn->point = thr_patch_draw(patch, spawn->key);
        else
            spawn->start = INFINITY;
    }
}

ThrArchetypes *thr_archetypes_new(ThrItineraries *itineraries, const ThrSpawn *spawns, guint room)
{
    const ThrScene *scene = thr_world_scene(itineraries->places->world);
    ThrArchetypes *archetypes = g_rc_box_new0(ThrArchetypes);
    guint per_group = archetypes->per_group = MIN(room, MAX_PER_GROUP);
    archetypes->world = itineraries->places->world;
    archetypes->count = per_group * scene->groups.count;
    archetypes->items = g_new0(ThrArchetype, archetypes->count);
    archetypes->behaviours = g_new0(BehaviourState, archetypes->count);
    archetypes->cue_rows =
        g_memdup2(itineraries->program->cue_rows, scene->cues.count * sizeof(int));
    for (guint group = 0; group < scene->groups.count; group++) {
        ThrArchetype *own = archetypes->items + (gsize)group * per_group;
        place_group(archetypes, group, spawns);
        spawns += thr_group_size(&scene->groups.items[group]);
        thr_itineraries_add_archetypes(itineraries, group, own, per_group);
        for (guint i = 0; i < per_group; i++) {
            BehaviourState *behaviour = &archetypes->behaviours[group * per_group + i];
            *behaviour =
                thr_behaviour_begin(itineraries, group, G_MAXUINT, &own[i].spawn, &own[i].journey);
            behaviour->first_leg = own[i].first_leg;
        }
    }
    return archetypes;
}

ThrArchetypes *thr_archetypes_ref(ThrArchetypes *archetypes)
{
    return archetypes ? g_rc_box_acquire(archetypes) : NULL;
}

static void clear_archetypes(gpointer data)
{
    ThrArchetypes *archetypes = data;
    for (guint i = 0; i < archetypes->count; i++)
        g_free(archetypes->items[i].cue_legs);
    g_free(archetypes->items);
    g_free(archetypes->behaviours);
    g_free(archetypes->cue_rows);
}

void thr_archetypes_unref(ThrArchetypes *archetypes)
{
    if (archetypes)
        g_rc_box_release_full(archetypes, clear_archetypes);
}

/* A cue whose goal cannot be reached passes an agent over, as it does the scene's own. */
static gboolean suits(const ThrArchetypes *archetypes, const ThrArchetype *archetype,
                      const ThrNewcomer *newcomer, const ThrRoadmap *roadmap, int region)
{
    const ThrScene *scene = thr_world_scene(archetypes->world);
    if (isinf(archetype->spawn.start))
        return FALSE;
    ThrLegs legs = archetype->own_legs;
    if (newcomer->script >= 0)
        legs = MAX(legs, archetype->cue_legs[newcomer->script]);
    for (guint cue = 0; legs == THR_LEGS_NONE && cue < scene->cues.count; cue++) {
        if (thr_cue_reaches(&scene->cues.items[cue], newcomer->group))
            legs = MIN(archetype->cue_legs[cue], THR_LEGS_OPEN);
    }
    return legs == THR_LEGS_NONE ||
           (legs == THR_LEGS_OPEN &&
            thr_roadmap_leads_to(roadmap, region,
                                 thr_roadmap_region(roadmap, archetype->spawn.point)));
}

/* It begins as if the cue had interrupted it before its first step. */
static void begin_with_cue(const ThrArchetypes *archetypes, int cue, ThrRole *role)
{
    BehaviourState *behaviour = &role->behaviour;
    if (thr_world_scene(archetypes->world)->cues.items[cue].resume)
        behaviour->suspended = (Step){behaviour->step.row, FALSE, FOR_EVER};
    behaviour->watched_before = NO_ROW;
    behaviour->step = (Step){archetypes->cue_rows[cue], FALSE, FOR_EVER};
    role->journey.stop = role->journey.end_stop;
    role->journey.flags &= JOURNEY_HAS_GAZE;
    role->needs_home = FALSE;
}

gboolean thr_archetypes_cast(const ThrArchetypes *archetypes, const ThrNewcomer *newcomer, guint id,
                             ThrLayerPoint point, ThrRole *role, GError **error)
{
    const ThrScene *scene = thr_world_scene(archetypes->world);
    const ThrGroup *group = &scene->groups.items[newcomer->group];
    const ThrRoadmap *roadmap = thr_world_roadmap(archetypes->world, group->radius);
    if (roadmap != thr_world_roadmap(archetypes->world, newcomer->radius))
        return thr_fail(error, THR_ERROR_INPUT,
                        _("radius: a body of %g m passes other gaps than those of \"%s\"; give it "
                          "that group's radius"),
                        newcomer->radius, group->name);
    int triangle = thr_roadmap_locate(roadmap, point);
    int region = roadmap->triangles.items[triangle].region;
    guint first = thr_hash_text(newcomer->key, "archetype") % archetypes->per_group;
    for (guint i = 0; i < archetypes->per_group; i++) {
        guint index = newcomer->group * archetypes->per_group + (first + i) % archetypes->per_group;
        const ThrArchetype *archetype = &archetypes->items[index];
        if (!suits(archetypes, archetype, newcomer, roadmap, region))
            continue;
        *role = (ThrRole){archetype->journey, archetypes->behaviours[index], archetype->needs_home};
        role->journey.triangle = triangle;
        role->journey.speed = role->behaviour.speed = newcomer->speed;
        role->behaviour.key = role->behaviour.own_key = newcomer->key;
        role->behaviour.district = thr_roadmap_district(roadmap, region);
        role->behaviour.leader = (int)id;
        if (newcomer->script >= 0)
            begin_with_cue(archetypes, newcomer->script, role);
        return TRUE;
    }
    return thr_control_fail(error, THR_CONTROL_UNREACHABLE,
                            _("%s: an agent of \"%s\" cannot reach its goals from there; add it "
                              "where the group starts, or give the group a \"from\""),
                            scene->file, group->name);
}
