#include "motion/cast/own-speeds.h"

#include "base/error.h"
#include "motion/clips/series.h"
#include "motion/clips/style.h"
#include "motion/rig/anatomy.h"
#include "sim/scene/own-speeds.h"

/* A walk still looks itself so many times faster or slower. Chosen by eye. */
#define MAX_SPEED_RATIO 1.3f
#define MAX_STEP_LENGTH 0.9f /* leg lengths */

/* The share of vertices that are left out on each side, such as a plume or the tip of a tail. */
#define STRAY_SHARE 0.01f
/* Adults of any build keep the usual radius, to which the steering is fitted. */
#define MAX_SIZE_RATIO 1.3f
#define ARM_ALLOWANCE 1.1f /* an adult's radius over half its width without the arms */
#define MIN_RADIUS 0.02f   /* metres, as for `groups[].radius` */
#define MAX_RADIUS 5.0f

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

/* Arms are spread in the rest pose, and tuck in where it is crowded. */
static gboolean is_on_arm(const ThrSkeleton *skeleton, int joint)
{
    return skeleton->is_humanoid &&
           (thr_skeleton_is_under(skeleton, joint, skeleton->humanoid.arms[0].upper) ||
            thr_skeleton_is_under(skeleton, joint, skeleton->humanoid.arms[1].upper));
}

static float half_extent(const ThrMesh *mesh, const gboolean *is_arm, int axis)
{
    g_autofree float *values = g_new(float, mesh->vertex_count);
    guint count = 0;
    for (guint i = 0; i < mesh->vertex_count; i++) {
        if (!is_arm[mesh->vertices[i].joints[0]])
            values[count++] = mesh->vertices[i].position.raw[axis];
    }
    if (count == 0)
        return 0;
    return (thr_series_quantile(values, count, 1 - STRAY_SHARE) -
            thr_series_quantile(values, count, STRAY_SHARE)) /
           2;
}

float thr_model_own_radius(const ThrModel *model, float usual)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree gboolean *is_arm = g_new0(gboolean, skeleton->joint_count + 1);
    for (guint i = 0; i < skeleton->joint_count; i++)
        is_arm[i] = is_on_arm(skeleton, (int)i);
    guint bodies = thr_model_body_count(model);
    float radius = 0;
    for (guint i = 0; i < bodies; i++) {
        float width = half_extent(&model->meshes[i], is_arm, 0);
        float length = half_extent(&model->meshes[i], is_arm, 2);
        /* A long body gets the disc of the same area as its outline. */
        radius += (skeleton->is_humanoid ? ARM_ALLOWANCE * width : sqrtf(width * length)) / bodies;
    }
    if (!(radius > 0) || (radius > usual / MAX_SIZE_RATIO && radius < usual * MAX_SIZE_RATIO))
        return 0;
    /* Rounded, so that the tracks do not turn on the last bits of an import. */
    return glm_clamp(roundf(100 * radius) / 100, MIN_RADIUS, MAX_RADIUS);
}

enum {
    SPEED = 1,
    RADIUS = 2,
};

/* By character. */
typedef struct {
    float *speeds, *radii;
    guint8 *known; /* which of the two */
    gboolean has_any;
} Measures;

/* A group's characters are all loaded if it names no speed or no radius. */
static void measure_character(const ThrScene *scene, const ThrGroup *group, int index,
                              ThrCharacterLoader loader, ThrReport *report, Measures *measures)
{
    const ThrSceneCharacter *source = &scene->characters.items[index];
    guint8 wanted = (group->names_speed ? 0 : SPEED) | (group->names_radius ? 0 : RADIUS);
    wanted &= ~measures->known[index];
    measures->known[index] |= wanted;
    if (wanted == 0 || (!source->model && source->clips.count == 0 && source->height == 0))
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrReport) unheard = thr_report_new();
    g_autoptr(ThrCharacter) character =
        thr_character_loader_load(loader, scene, index, unheard, &error);
    if (!character) {
        g_autofree char *place = g_strdup_printf("characters[%d]", index);
        thr_report_add(
            report, THR_WARNING, place,
            _("\"%s\" cannot be loaded, so its groups walk at the default speed and radius, "
              "unless they name them: %s"),
            source->name, error->message);
        return;
    }
    if ((wanted & SPEED) && (source->model || source->clips.count > 0))
        measures->speeds[index] = thr_character_own_speed(character, group->speed.mean);
    if (wanted & RADIUS)
        measures->radii[index] = thr_model_own_radius(character->model, group->radius);
    measures->has_any |= measures->speeds[index] > 0 || measures->radii[index] > 0;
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
    g_autofree float *radii = g_new0(float, scene->characters.count);
    g_autofree guint8 *known = g_new0(guint8, scene->characters.count);
    Measures measures = {.speeds = speeds, .radii = radii, .known = known};
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        for (guint j = 0; j < group->characters.count; j++) {
            if (group->characters.items[j].index >= 0)
                measure_character(scene, group, group->characters.items[j].index, loader, report,
                                  &measures);
        }
    }
    g_autoptr(GArray) lengths = find_clip_seconds(scene, loader);
    if (!measures.has_any && lengths->len == 0)
        return thr_scene_ref(scene);
    return thr_scene_with_own_speeds(
        scene, speeds, radii,
        (ThrWeights){.items = (ThrWeight *)lengths->data, .count = lengths->len});
}
