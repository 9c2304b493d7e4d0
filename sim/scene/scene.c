#include "sim/scene/scene.h"

#include "sim/scene/cache.h"
#include "sim/scene/document.h"
#include "sim/scene/own-speeds.h"
#include "sim/scene/reader.h"
#include "sim/scene/scene-limits.h"

/* What a scene is allocated as. One with own speeds owns only those, its clips' lengths and its
 * list of groups. */
typedef struct {
    ThrScene scene;
    ThrScene *as_read; /* which owns the rest; NULL if this is it */
    float *own_speeds;
} SceneBox;

double thr_exact_fps(double written)
{
    double whole = round(written * 1.001);
    gboolean video = fmod(whole, 6) == 0 && fabs(whole / 1.001 - written) < 0.005;
    return video ? whole * 1000 / 1001 : written;
}

static gboolean check_format(ThrReader *reader)
{
    double format = 0;
    if (!cJSON_IsObject(reader->document))
        return thr_reader_expected(reader, reader->document, _("a scene as {\"throng\": 1, ...}"));
    if (!thr_json_number(cJSON_GetObjectItemCaseSensitive(reader->document, "throng"), &format) ||
        format <= THR_SCENE_FORMAT)
        return TRUE;
    thr_reader_enter(reader, "throng");
    return thr_reader_fail(reader,
                           _("format %g is from a newer version, and this one reads up to format "
                             "%d; update Throng"),
                           format, THR_SCENE_FORMAT);
}

static void derive(const ThrReader *reader, ThrScene *scene)
{
    for (int axis = 0; axis < 2 && reader->low[0] <= reader->high[0]; axis++) {
        scene->origin[axis] = reader->origin[axis];
        scene->low.raw[axis] = (float)(reader->low[axis] - reader->origin[axis]);
        scene->high.raw[axis] = (float)(reader->high[axis] - reader->origin[axis]);
    }
    const cJSON *groups = cJSON_GetObjectItemCaseSensitive(reader->document, "groups");
    const cJSON *group = groups ? groups->child : NULL;
    for (guint i = 0; group && i < scene->groups.count; i++, group = group->next) {
        const cJSON *speed = cJSON_GetObjectItemCaseSensitive(group, "speed");
        scene->groups.items[i].names_speed = speed && !cJSON_IsNull(speed);
        const cJSON *radius = cJSON_GetObjectItemCaseSensitive(group, "radius");
        scene->groups.items[i].names_radius = radius && !cJSON_IsNull(radius);
    }
    scene->file = g_strdup(reader->file);
    scene->folder = g_path_get_dirname(reader->file);
    if (!scene->name) {
        scene->name = g_filename_display_basename(reader->file);
        char *dot = strrchr(scene->name, '.');
        if (dot && dot != scene->name)
            *dot = '\0';
    }
}

/* The first place on the ground in the value of `field`, or NULL. */
static const cJSON *first_point(const ThrField *field, const cJSON *json)
{
    double number;
    const cJSON *point = NULL;
    if (cJSON_IsArray(json) && thr_json_number(json->child, &number)) {
        gboolean is_place = field->type == THR_FIELD_POINT || field->type == THR_FIELD_LINE ||
                            field->type == THR_FIELD_OUTLINE || field->type == THR_FIELD_TARGETS;
        return is_place ? json : NULL;
    }
    for (const cJSON *item = cJSON_IsArray(json) ? json->child : NULL; item && !point;
         item = item->next)
        point = first_point(field, item);
    for (guint i = 0;
         cJSON_IsObject(json) && field->record && !point && i < field->record->field_count; i++) {
        const ThrField *inner = &field->record->fields[i];
        point = first_point(inner, cJSON_GetObjectItemCaseSensitive(json, inner->key));
    }
    return point;
}

/* The origin has to be known before any point becomes a float. It comes from the first point, as
 * the ground's usually, so that it stays put while the rest of the scene is edited. */
static void choose_origin(ThrReader *reader)
{
    const ThrField top = {.type = THR_FIELD_RECORD, .record = &thr_scene_record};
    const cJSON *point = first_point(&top, reader->document);
    double x = 0;
    double y = 0;
    if (point && thr_json_number(point->child, &x) && thr_json_number(point->child->next, &y) &&
        MAX(fabs(x), fabs(y)) > THR_FAR_FROM_ZERO) {
        reader->origin[0] = 100 * round(x / 100);
        reader->origin[1] = 100 * round(y / 100);
    }
}

ThrScene *thr_scene_new(const cJSON *document, const char *file, ThrReport *report, GError **error)
{
    g_autoptr(GString) place = g_string_new(NULL);
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    ThrReader reader = {
        .document = document,
        .file = file,
        .report = report,
        .error = error,
        .place = place,
        .names = names,
        .low = {INFINITY, INFINITY},
        .high = {-INFINITY, -INFINITY},
    };
    if (!check_format(&reader))
        return NULL;
    choose_origin(&reader);
    g_autoptr(ThrScene) scene = (ThrScene *)g_atomic_rc_box_new0(SceneBox);
    if (!thr_read_record(&reader, &thr_scene_record, document, scene) ||
        !thr_check_scene(&reader, scene))
        return NULL;
    derive(&reader, scene);
    scene->cache = thr_scene_cache_new();
    return g_steal_pointer(&scene);
}

ThrScene *thr_scene_parse(const char *text, const char *file, ThrReport *report, GError **error)
{
    g_autoptr(cJSON) document = thr_json_parse(text, file, error);
    return document ? thr_scene_new(document, file, report, error) : NULL;
}

ThrScene *thr_scene_load(const char *file, ThrReport *report, GError **error)
{
    g_autoptr(cJSON) document = thr_document_load(file, report, error);
    return document ? thr_scene_new(document, file, report, error) : NULL;
}

ThrScene *thr_scene_with_own_speeds(ThrScene *scene, const float *speeds, const float *radii,
                                    ThrWeights clip_seconds)
{
    SceneBox *box = g_atomic_rc_box_new(SceneBox);
    *box = (SceneBox){.scene = *scene,
                      .as_read = thr_scene_ref(scene),
                      .own_speeds = g_memdup2(speeds, scene->characters.count * sizeof *speeds)};
    ThrGroup *groups = g_memdup2(scene->groups.items, scene->groups.count * sizeof *groups);
    for (guint i = 0; i < scene->groups.count; i++) {
        groups[i].own_speeds = groups[i].names_speed ? NULL : box->own_speeds;
        thr_group_take_radius(&groups[i], radii);
    }
    box->scene.groups.items = groups;
    box->scene.clip_seconds.count = clip_seconds.count;
    box->scene.clip_seconds.items =
        g_memdup2(clip_seconds.items, clip_seconds.count * sizeof(ThrWeight));
    return &box->scene;
}

ThrScene *thr_scene_ref(ThrScene *scene)
{
    return g_atomic_rc_box_acquire(scene);
}

static void scene_clear(gpointer data)
{
    ThrScene *scene = data;
    const SceneBox *box = data;
    if (box->as_read) {
        g_free(scene->groups.items);
        g_free(box->own_speeds);
        g_free(scene->clip_seconds.items);
        thr_scene_unref(box->as_read);
        return;
    }
    thr_record_clear(&thr_scene_record, scene);
    g_free(scene->file);
    g_free(scene->folder);
    thr_scene_cache_unref(scene->cache);
}

void thr_scene_unref(ThrScene *scene)
{
    if (scene)
        g_atomic_rc_box_release_full(scene, scene_clear);
}
