#include "motion/cast/own-speeds.h"

#include "base/error.h"
#include "motion/clips/series.h"
#include "motion/clips/style.h"
#include "motion/rig/anatomy.h"
#include "sim/scene/own-speeds.h"

/* A walk still looks itself so many times faster or slower. Chosen by eye. */
#define MAX_SPEED_RATIO 1.3f
#define MAX_STEP_LENGTH 0.9f /* leg lengths */

/* Hand-keyed walks often have overlong steps, which are shortened when they are played. */
static float playable_speed(const ThrClip *walk, const ThrSkeleton *skeleton, float usual)
{
    float speed = thr_clip_speed(walk);
    if (!skeleton->is_humanoid || speed < usual)
        return speed;
    float cadence = 2 * walk->frames[walk->frame_count - 1].phase / thr_clip_seconds(walk);
    return glm_clamp(cadence * MAX_STEP_LENGTH * thr_skeleton_leg_length(skeleton), usual, speed);
}

float thr_character_own_speed(const ThrCharacter *character, float usual)
{
    g_autofree float *speeds = g_new(float, character->clips->len);
    guint count = 0;
    for (guint i = 0; i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        if (thr_style_is_better_walk(clip, NULL) && thr_clip_speed(clip) > 0)
            speeds[count++] = playable_speed(clip, &character->model->skeleton, usual);
    }
    float median = thr_series_quantile(speeds, count, 0.5f);
    gboolean is_far = count > 0 && (speeds[count - 1] < usual / MAX_SPEED_RATIO ||
                                    speeds[0] > usual * MAX_SPEED_RATIO);
    /* Rounded, so that the tracks do not turn on the last bits of an import. */
    return is_far ? roundf(100 * median) / 100 : 0;
}

static float load_speed(const ThrScene *scene, int index, float usual, ThrCharacterLoader loader,
                        ThrReport *report)
{
    const ThrSceneCharacter *source = &scene->characters.items[index];
    if (!source->model && source->clips.count == 0)
        return 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrReport) unheard = thr_report_new();
    g_autoptr(ThrCharacter) character =
        thr_character_loader_load(loader, scene, index, unheard, &error);
    if (character)
        return thr_character_own_speed(character, usual);
    g_autofree char *place = g_strdup_printf("characters[%d]", index);
    thr_report_add(report, THR_WARNING, place,
                   _("\"%s\" cannot be loaded, so its groups walk at the default speed: %s"),
                   source->name, error->message);
    return 0;
}

static void note_untimed_play(ThrStep *step, G_GNUC_UNUSED const char *place, gpointer data)
{
    GArray *lengths = data;
    if (step->verb != THR_VERB_PLAY || !isnan(step->duration.mean) || step->until.index >= 0)
        return;
    for (guint i = 0; i < lengths->len; i++) {
        if (g_str_equal(g_array_index(lengths, ThrWeight, i).name, step->play))
            return;
    }
    g_array_append_vals(lengths, &(ThrWeight){step->play, 0}, 1);
}

/* One that cannot be loaded is left for casting to report. */
static void measure_clips(const ThrScene *scene, int index, ThrCharacterLoader loader,
                          GArray *lengths)
{
    g_autoptr(ThrReport) unheard = thr_report_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrCharacter) character =
        thr_character_loader_load(loader, scene, index, unheard, &error);
    for (guint i = 0; character && i < character->clips->len; i++) {
        const ThrClip *clip = character->clips->pdata[i];
        for (guint k = 0; k < lengths->len; k++) {
            ThrWeight *length = &g_array_index(lengths, ThrWeight, k);
            if (g_str_equal(length->name, clip->state))
                length->weight = fmaxf(length->weight, roundf(100 * thr_clip_seconds(clip)) / 100);
        }
    }
}

/* For each state that is played with no time, the longest clip that anyone has of it. */
static GArray *find_clip_seconds(const ThrScene *scene, ThrCharacterLoader loader)
{
    GArray *lengths = g_array_new(FALSE, FALSE, sizeof(ThrWeight));
    thr_scene_walk_steps(scene, note_untimed_play, lengths);
    g_autofree gboolean *is_known = g_new0(gboolean, scene->characters.count + 1);
    for (guint i = 0; lengths->len > 0 && i < scene->groups.count; i++) {
        const ThrReferences *cast = &scene->groups.items[i].characters;
        for (guint j = 0; j < MAX(cast->count, 1); j++) {
            int index = cast->count > 0 ? cast->items[j].index : -1;
            if (!is_known[index + 1])
                measure_clips(scene, index, loader, lengths);
            is_known[index + 1] = TRUE;
        }
    }
    return lengths;
}

ThrScene *thr_scene_take_own_speeds(ThrScene *scene, ThrCharacterLoader loader, ThrReport *report)
{
    g_autofree float *speeds = g_new0(float, scene->characters.count);
    g_autofree gboolean *is_known = g_new0(gboolean, scene->characters.count);
    gboolean has_any = FALSE;
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        for (guint j = 0; !group->names_speed && j < group->characters.count; j++) {
            int index = group->characters.items[j].index;
            if (index < 0 || is_known[index])
                continue;
            is_known[index] = TRUE;
            speeds[index] = load_speed(scene, index, group->speed.mean, loader, report);
            has_any |= speeds[index] > 0;
        }
    }
    g_autoptr(GArray) lengths = find_clip_seconds(scene, loader);
    if (!has_any && lengths->len == 0)
        return thr_scene_ref(scene);
    return thr_scene_with_own_speeds(
        scene, speeds, (ThrWeights){.items = (ThrWeight *)lengths->data, .count = lengths->len});
}
