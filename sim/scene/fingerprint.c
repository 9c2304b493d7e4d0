/* A digest of the values that a simulation depends on. A value at its default adds nothing, so the
 * digest of a scene stays the same when a later version adds a field. */
#include "base/text.h"
#include "sim/scene/own-speeds.h"
#include "sim/scene/reader.h"

static void add_record(GString *text, const ThrRecord *record, const char *value);

static void add_bytes(GString *text, const void *bytes, gsize size)
{
    g_string_append_len(text, bytes, (gssize)size);
}

static void add_name(GString *text, const char *name)
{
    if (name)
        add_bytes(text, name, strlen(name) + 1);
}

static void add_point(GString *text, const vec3s *point)
{
    add_bytes(text, point, isnan(point->z) ? sizeof(vec2s) : sizeof(vec3s));
}

/* A camera counts only through those who face it. */
static void add_subject(GString *text, const ThrSubject *subject)
{
    add_name(text, subject->name);
    if (subject->kind == THR_SUBJECT_POINT || subject->kind == THR_SUBJECT_CAMERA)
        add_point(text, &subject->point);
}

static void add_item(GString *text, const ThrField *field, const char *items, guint index)
{
    if (field->type == THR_FIELD_NAMES) {
        add_name(text, ((char *const *)items)[index]);
    } else if (field->type == THR_FIELD_REFERENCES) {
        add_name(text, ((const ThrReference *)items)[index].name);
    } else if (field->type == THR_FIELD_TARGETS) {
        const ThrTarget *target = &((const ThrTarget *)items)[index];
        add_name(text, target->name);
        add_point(text, target->name ? &(vec3s){{0, 0, NAN}} : &target->point);
    } else if (field->type == THR_FIELD_WEIGHTS) {
        const ThrWeight *weight = &((const ThrWeight *)items)[index];
        add_name(text, weight->name);
        add_bytes(text, &weight->weight, sizeof weight->weight);
    } else if (field->type == THR_FIELD_LIST || field->type == THR_FIELD_PALETTE) {
        add_record(text, field->record, items + index * field->record->size);
    } else {
        G_STATIC_ASSERT(sizeof(ThrTimeSpan) == sizeof(vec2s));
        add_bytes(text, items + index * sizeof(vec2s), sizeof(vec2s));
    }
    g_string_append_c(text, ',');
}

static gboolean is_default_number(const ThrField *field, double value)
{
    if (field->type == THR_FIELD_CHOICE) {
        g_autofree char *quoted = g_strdup_printf("\"%s\"", field->choices[(int)value]);
        return g_strcmp0(quoted, field->fallback) == 0;
    }
    if (!field->fallback)
        return field->flags & THR_FIELD_NAN_IF_ABSENT ? isnan(value) : value == 0;
    double fallback =
        g_str_equal(field->fallback, "true") ? 1 : g_ascii_strtod(field->fallback, NULL);
    return value == (field->type == THR_FIELD_NUMBER ? (float)fallback : fallback);
}

static void add_number(GString *text, const ThrField *field, double value)
{
    if (!is_default_number(field, value))
        add_bytes(text, &value, sizeof value);
}

static void add_value(GString *text, const ThrField *field, const void *member)
{
    switch (field->type) {
    case THR_FIELD_BOOLEAN:
    case THR_FIELD_INTEGER:
    case THR_FIELD_CHOICE:
        add_number(text, field, *(const guint *)member);
        break;
    case THR_FIELD_NUMBER:
        add_number(text, field, *(const float *)member);
        break;
    case THR_FIELD_DOUBLE:
        add_number(text, field, *(const double *)member);
        break;
    case THR_FIELD_TEXT:
    case THR_FIELD_FILE:
    case THR_FIELD_REFERENCE:
        add_name(text, *(char *const *)member);
        break;
    case THR_FIELD_POINT:
        if (!isnan(*(const float *)member))
            add_point(text, member);
        break;
    case THR_FIELD_OFFSET:
    case THR_FIELD_RANGE:
    case THR_FIELD_AMOUNT:
        if (!isnan(*(const float *)member))
            add_bytes(text, member, 2 * sizeof(float));
        break;
    case THR_FIELD_WAIT:
        add_name(text, ((const ThrWait *)member)->cue.name);
        add_bytes(text, member, sizeof(ThrAmount));
        break;
    case THR_FIELD_SUBJECT:
        add_subject(text, member);
        break;
    case THR_FIELD_POINT_3D:
    case THR_FIELD_SIZE:
        add_bytes(text, member, sizeof(vec3s));
        break;
    case THR_FIELD_RECORD:
        add_record(text, field->record, member);
        break;
    default:
        for (guint i = 0; i < ((const ThrAnyList *)member)->count; i++)
            add_item(text, field, ((const ThrAnyList *)member)->items, i);
    }
    const ThrPoints *points = member;
    if ((field->type == THR_FIELD_LINE || field->type == THR_FIELD_OUTLINE) && points->heights)
        add_bytes(text, points->heights, points->count * sizeof(float));
}

static void add_record(GString *text, const ThrRecord *record, const char *value)
{
    for (guint i = 0; i < record->field_count; i++) {
        const ThrField *field = &record->fields[i];
        gsize before = text->len;
        if (!(field->flags & THR_FIELD_NOT_SIMULATED))
            add_value(text, field, value + field->offset);
        if (text->len > before)
            add_name(text, field->key);
    }
}

/* Who plays a group counts only where that sets its speed. */
static void add_own_speeds(GString *text, const ThrGroup *group)
{
    for (guint i = 0; i < group->characters.count; i++) {
        float facts[] = {thr_group_own_speed(group, i), i, group->characters.count};
        if (facts[0] > 0) {
            add_name(text, group->name);
            add_bytes(text, facts, sizeof facts);
        }
    }
}

char *thr_scene_fingerprint(const ThrScene *scene)
{
    g_autoptr(GString) text = g_string_new(NULL);
    add_bytes(text, scene->origin, sizeof scene->origin);
    add_record(text, &thr_scene_record, (const char *)scene);
    for (guint i = 0; i < scene->groups.count; i++)
        add_own_speeds(text, &scene->groups.items[i]);
    for (guint i = 0; i < scene->clip_seconds.count; i++) {
        add_name(text, scene->clip_seconds.items[i].name);
        add_bytes(text, &scene->clip_seconds.items[i].weight, sizeof(float));
    }
    if (scene->ground.mesh) {
        g_autofree char *path = thr_path_resolve(scene->folder, scene->ground.mesh);
        g_autoptr(GBytes) mesh = thr_file_read(path, G_MAXUINT32, NULL);
        g_autofree char *digest = mesh ? g_compute_checksum_for_bytes(G_CHECKSUM_MD5, mesh) : NULL;
        add_name(text, digest);
    }
    return g_compute_checksum_for_data(G_CHECKSUM_MD5, (const guchar *)text->str, text->len);
}
