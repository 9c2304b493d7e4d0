#include "sim/scene/own-speeds.h"

#include "base/error.h"
#include "base/random.h"

#define OWN_SPREAD \
    0.08f /* share of the speed; a styled walk bears less change than a plain one \
           */

float thr_scene_clip_seconds(const ThrScene *scene, const char *state)
{
    for (guint i = 0; i < scene->clip_seconds.count; i++) {
        if (g_str_equal(scene->clip_seconds.items[i].name, state))
            return scene->clip_seconds.items[i].weight;
    }
    return 0;
}

float thr_group_own_speed(const ThrGroup *group, guint entry)
{
    if (!group->own_speeds || entry >= group->characters.count)
        return 0;
    int character = group->characters.items[entry].index;
    return character < 0 ? 0 : group->own_speeds[character];
}

guint thr_group_cast_entry(const ThrGroup *group, guint32 key)
{
    return thr_hash_text(key, "character") % MAX(group->characters.count, 1);
}

ThrSpeed thr_group_speed(const ThrGroup *group, guint32 key)
{
    float own =
        group->own_speeds ? thr_group_own_speed(group, thr_group_cast_entry(group, key)) : 0;
    if (own > 0)
        return (ThrSpeed){own, OWN_SPREAD * own};
    return group->names_speed ? group->speed : thr_people_speed(&group->people, key, group->speed);
}

void thr_group_take_radius(ThrGroup *group, const float *radii)
{
    float usual = group->radius;
    for (guint i = 0; !group->names_radius && i < group->characters.count; i++) {
        const ThrReference *character = &group->characters.items[i];
        float own = character->index < 0 ? 0 : radii[character->index];
        float radius = own > 0 ? own : usual;
        if (i == 0 || radius > group->radius) {
            group->radius = radius;
            group->sized_by = own > 0 ? character->name : NULL;
        }
    }
}

static void report_radius(const ThrGroup *group, guint number, ThrReport *report)
{
    g_autofree char *place = g_strdup_printf("groups[%u].radius", number);
    if (group->sized_by)
        thr_report_add(report, THR_NOTE, place,
                       _("is not given, so it is %.2f m, by the size of \"%s\""), group->radius,
                       group->sized_by);
}

void thr_scene_report_own_speeds(const ThrScene *scene, ThrReport *report)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        report_radius(group, i, report);
        for (guint j = 0; j < group->characters.count; j++) {
            float speed = thr_group_own_speed(group, j);
            if (speed == 0)
                continue;
            g_autofree char *place = g_strdup_printf("groups[%u].speed", i);
            thr_report_add(report, THR_NOTE, place,
                           _("is not given, so \"%s\" goes at the %.2f m/s of its own walks"),
                           group->characters.items[j].name, speed);
        }
    }
}
