#include "motion/cast/body-choice.h"

#include "base/error.h"
#include "base/random.h"
#include "motion/mannequin/mannequin.h"

/* The standard deviation of adults' heights, women and men together, over the mean. */
#define ADULT_SPREAD 0.04f
/* Heights are drawn in steps of this many deviations, so that sizes repeat. */
#define SIZE_STEP 0.6f
#define SIZE_STEPS 3
#define FASTEST_PUBLIC 1.6f /* m/s, of a group's mean speed */

/* Whether children and old people belong in it unasked: not among runners, in ranks or on an
 * obstacle course, nor where the artist has set the heights. */
static gboolean is_public(const ThrScene *scene, const ThrGroup *group,
                          const ThrSceneCharacter *source)
{
    if (!group || (source && (source->height > 0 || !isnan(source->height_spread))))
        return FALSE;
    gboolean has_marks = group->path.name && scene->paths.items[group->path.index].marks.count > 0;
    return !has_marks && group->formation.files == 0 && group->speed.mean <= FASTEST_PUBLIC;
}

static int compare_draws(gconstpointer a, gconstpointer b, gpointer key)
{
    guint32 first = thr_hash(*(const guint32 *)key, *(const guint *)a);
    guint32 second = thr_hash(*(const guint32 *)key, *(const guint *)b);
    return (first > second) - (first < second);
}

static void list_meshes(ThrBodyChoice *bodies, const ThrModel *model)
{
    guint only = thr_traits_named(&bodies->people.only);
    guint without = thr_traits_named(&bodies->people.without);
    for (int age = 0; age < THR_AGE_COUNT; age++)
        bodies->meshes[age] = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint mesh = 0; mesh < thr_model_body_count(model); mesh++) {
        if (!bodies->is_mannequin)
            g_array_append_val(bodies->meshes[THR_AGE_ADULT], mesh);
        else if (thr_traits_suit(thr_mannequin_body(mesh).traits, only, without))
            g_array_append_val(bodies->meshes[thr_mannequin_body(mesh).age], mesh);
    }
    guint32 key = thr_hash_text(bodies->key, "mesh");
    for (int age = 0; age < THR_AGE_COUNT; age++)
        g_array_sort_with_data(bodies->meshes[age], compare_draws, &key);
}

static gboolean check_people(const ThrBodyChoice *bodies, const ThrScene *scene,
                             const ThrSceneCharacter *source, ThrReport *report, GError **error)
{
    const ThrPeople *people = &bodies->people;
    g_autofree char *place =
        g_strdup_printf("groups[%td].people", bodies->group - scene->groups.items);
    if (!bodies->is_mannequin) {
        if (thr_people_ask_for_ages(people) || people->only.count > 0 || people->without.count > 0)
            thr_report_add(report, THR_WARNING, place,
                           _("chooses among the mannequin's bodies, so \"%s\" looks as it is"),
                           source->name);
        return TRUE;
    }
    float children = fmaxf(people->children, 0), elderly = fmaxf(people->elderly, 0);
    const float shares[] = {[THR_AGE_ADULT] = 0.999f - children - elderly,
                            [THR_AGE_CHILD] = children,
                            [THR_AGE_ELDERLY] = elderly};
    const char *const names[] = {[THR_AGE_ADULT] = _("adult"),
                                 [THR_AGE_CHILD] = _("child"),
                                 [THR_AGE_ELDERLY] = _("old person")};
    for (int age = 0; age < THR_AGE_COUNT; age++) {
        if (shares[age] > 0 && bodies->meshes[age]->len == 0)
            return thr_fail(error, THR_ERROR_INPUT,
                            _("%s: %s: the mannequin has no %s of those builds and clothes; allow "
                              "more under only or without"),
                            scene->file, place, names[age]);
    }
    return TRUE;
}

ThrBodyChoice *thr_body_choice_new(const ThrScene *scene, const ThrGroup *group,
                                   const ThrSceneCharacter *source, const ThrModel *model,
                                   ThrReport *report, GError **error)
{
    ThrBodyChoice *bodies = g_new(ThrBodyChoice, 1);
    *bodies = (ThrBodyChoice){.group = group,
                              .people = group ? group->people : (ThrPeople){0},
                              .key = thr_agent_key(scene->seed, group ? group->name : "", 0),
                              .is_mannequin = !source || !source->model,
                              .is_public = is_public(scene, group, source),
                              .palette_count = MAX(model->palette_count, 1)};
    bodies->spread = bodies->is_mannequin ? ADULT_SPREAD : 0;
    if (source && !isnan(source->height_spread))
        bodies->spread = MIN(source->height_spread / model->height, 0.4f);
    list_meshes(bodies, model);
    if (group && !check_people(bodies, scene, source, report, error))
        g_clear_pointer(&bodies, thr_body_choice_free);
    return bodies;
}

void thr_body_choice_free(ThrBodyChoice *bodies)
{
    for (int age = 0; bodies && age < THR_AGE_COUNT; age++)
        g_array_unref(bodies->meshes[age]);
    g_free(bodies);
}

/* A mannequin's body accounts for most of its height, and comes in three sizes: an export holds a
 * mesh for each. Children are small whatever the spread. */
void thr_body_choice_give(const ThrBodyChoice *bodies, guint mesh, ThrActor *actor)
{
    float steps = roundf(thr_random_normal(thr_hash_text(actor->key, "height")) / SIZE_STEP);
    float spread = actor->age == THR_AGE_CHILD ? ADULT_SPREAD : bodies->spread;
    if (bodies->is_mannequin)
        steps = roundf(thr_mannequin_body(mesh).stature / SIZE_STEP) + CLAMP(steps, -1, 1);
    if (actor->age != THR_AGE_CHILD)
        steps = CLAMP(steps, -SIZE_STEPS, SIZE_STEPS);
    actor->mesh = mesh;
    actor->size = 1 + spread * SIZE_STEP * steps;
}

static ThrAge choose_age(const ThrBodyChoice *bodies, guint index, guint32 key)
{
    const ThrGroup *group = bodies->group;
    if (!group || !bodies->is_mannequin)
        return THR_AGE_ADULT;
    /* One who is placed by hand has a part to play, and is an adult unless asked. */
    gboolean is_extra = bodies->is_public && index >= group->agents.count;
    ThrAge age = thr_people_age(&bodies->people, is_extra, key);
    for (int other = 0; bodies->meshes[age]->len == 0; other++)
        age = other;
    return age;
}

/* Independent draws would often give a small group look-alikes. So palettes and meshes cycle, and
 * the meshes slip by one at each lap of the palettes: no pair comes again until all have come. */
void thr_body_choice_pick(const ThrBodyChoice *bodies, guint index, ThrActor *actor)
{
    actor->age = choose_age(bodies, index, actor->key);
    const GArray *meshes = bodies->meshes[actor->age];
    guint lap = index / bodies->palette_count, place = index % bodies->palette_count;
    actor->palette = (thr_hash_text(bodies->key, "palette") % bodies->palette_count + place) %
                     bodies->palette_count;
    thr_body_choice_give(bodies, g_array_index(meshes, guint, (place + lap) % meshes->len), actor);
}
