/* Reads names that stand for other parts of the scene. They are looked up in the document, so a
 * list may refer to one that is read after it. */
#include "base/text.h"
#include "sim/scene/reader.h"

enum {
    MISSING = -1,
    AMBIGUOUS = -2
};

static const cJSON *first_item(const ThrReader *reader, const char *list)
{
    const cJSON *items = cJSON_GetObjectItemCaseSensitive(reader->document, list);
    return cJSON_IsArray(items) ? items->child : NULL;
}

static char *name_of(const cJSON *item)
{
    return thr_value_text(cJSON_GetObjectItemCaseSensitive(item, "name"));
}

static void index_names(ThrReader *reader, const char *list)
{
    int index = 0;
    for (const cJSON *item = first_item(reader, list); item; item = item->next, index++) {
        g_autofree char *name = name_of(item);
        if (!name)
            continue;
        char *key = g_strjoin("\n", list, name, NULL);
        int value = g_hash_table_contains(reader->names, key) ? AMBIGUOUS : index;
        g_hash_table_insert(reader->names, key, GINT_TO_POINTER(value));
    }
    g_hash_table_insert(reader->names, g_strdup(list), NULL);
}

static int find(ThrReader *reader, const char *list, const char *name)
{
    if (!g_hash_table_contains(reader->names, list))
        index_names(reader, list);
    g_autofree char *key = g_strjoin("\n", list, name, NULL);
    gpointer value = NULL;
    if (!g_hash_table_lookup_extended(reader->names, key, NULL, &value))
        return MISSING;
    return GPOINTER_TO_INT(value);
}

/* `lists` ends in NULL. */
static gboolean fail_unknown(ThrReader *reader, const char *name, const char *const *lists)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const char *const *list = lists; *list; list++) {
        for (const cJSON *item = first_item(reader, *list); item; item = item->next) {
            char *known = name_of(item);
            if (known)
                g_ptr_array_add(names, known);
        }
    }
    g_autofree char *where = g_strjoinv(", ", (char **)lists);
    const char *nearest = thr_text_nearest(name, (const char *const *)names->pdata, names->len);
    if (!nearest)
        return thr_reader_fail(reader, _("\"%s\" is not among the scene's %s; add it there"), name,
                               where);
    return thr_reader_fail(reader,
                           _("\"%s\" is not among the scene's %s; add it, or use another such as "
                             "\"%s\""),
                           name, where, nearest);
}

static gboolean fail_ambiguous(ThrReader *reader, const char *name)
{
    return thr_reader_fail(reader, _("more than one thing is called \"%s\"; rename all but one"),
                           name);
}

gboolean thr_read_reference(ThrReader *reader, const ThrField *field, const cJSON *json,
                            ThrReference *out)
{
    if (!thr_read_text(reader, json, &out->name))
        return FALSE;
    out->index = -1;
    for (const char *const *list = field->choices; list && !g_str_equal(*list, field->refers);
         list++) {
        if (find(reader, *list, out->name) != MISSING)
            return TRUE;
    }
    out->index = find(reader, field->refers, out->name);
    if (out->index == AMBIGUOUS)
        return fail_ambiguous(reader, out->name);
    gboolean built_in =
        g_str_equal(field->refers, "characters") && g_str_equal(out->name, "mannequin");
    gboolean has_others = field->choices && first_item(reader, field->choices[0]);
    return out->index >= 0 || built_in ||
           fail_unknown(reader, out->name,
                        has_others ? field->choices : THR_CHOICES(field->refers));
}

gboolean thr_read_target(ThrReader *reader, const cJSON *json, ThrTarget *out)
{
    if (cJSON_IsArray(json)) {
        out->kind = THR_TARGET_POINT;
        return thr_read_point(reader, json, &out->point);
    }
    out->name = thr_value_text(json);
    if (!out->name)
        return thr_reader_expected(reader, json,
                                   _("the name of an area or a building, or a point as [x, y]"));
    int area = find(reader, "areas", out->name);
    int building = find(reader, "buildings", out->name);
    if (area == MISSING && building == MISSING)
        return fail_unknown(reader, out->name, THR_CHOICES("areas", "buildings"));
    if (MIN(area, building) != MISSING)
        return fail_ambiguous(reader, out->name);
    out->kind = area >= 0 ? THR_TARGET_AREA : THR_TARGET_BUILDING;
    out->index = MAX(area, building);
    return TRUE;
}

static ThrSubjectKind subject_kind(const char *list)
{
    static const char *const lists[] = {
        [THR_SUBJECT_AREA] = "areas",     [THR_SUBJECT_BUILDING] = "buildings",
        [THR_SUBJECT_GROUP] = "groups",   [THR_SUBJECT_MOVER] = "movers",
        [THR_SUBJECT_CAMERA] = "cameras",
    };
    ThrSubjectKind kind = THR_SUBJECT_AREA;
    while (kind < THR_SUBJECT_CAMERA && !g_str_equal(lists[kind], list))
        kind++;
    return kind;
}

gboolean thr_read_subject(ThrReader *reader, const ThrField *field, const cJSON *json,
                          ThrSubject *out)
{
    if (cJSON_IsArray(json) && (field->flags & THR_FIELD_MAY_BE_POINT)) {
        out->kind = THR_SUBJECT_POINT;
        return thr_read_point(reader, json, &out->point);
    }
    if (!thr_read_text(reader, json, &out->name))
        return FALSE;
    for (const char *const *list = field->choices; *list; list++) {
        int index = find(reader, *list, out->name);
        if (index == MISSING)
            continue;
        if (index == AMBIGUOUS || out->kind != THR_SUBJECT_NONE)
            return fail_ambiguous(reader, out->name);
        out->kind = subject_kind(*list);
        out->index = index;
    }
    return out->kind != THR_SUBJECT_NONE || fail_unknown(reader, out->name, field->choices);
}
