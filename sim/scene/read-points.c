/* Reads points, lines and outlines, and removes repeated points. */
#include "sim/scene/reader.h"
#include "sim/scene/scene-limits.h"

/* Points nearer than this, in metres, are one point. */
#define SAME_POINT 1e-4f

static gboolean read_coordinates(ThrReader *reader, const cJSON *json, int count, double *values)
{
    gboolean valid = cJSON_IsArray(json) && cJSON_GetArraySize(json) == count;
    for (int i = 0; valid && i < count; i++)
        valid = thr_json_number(cJSON_GetArrayItem(json, i), &values[i]);
    if (!valid)
        return thr_reader_expected(reader, json,
                                   count == 2 ? _("a point as [x, y]") : _("a point as [x, y, z]"));
    for (int i = 0; i < count; i++) {
        if (fabs(values[i]) > THR_MAX_COORDINATE)
            return thr_reader_expected(reader, json, _("metres, at most 100,000 km from zero"));
    }
    return TRUE;
}

gboolean thr_read_point(ThrReader *reader, const cJSON *json, vec3s *out)
{
    double values[3] = {0, 0, NAN};
    if (!read_coordinates(reader, json, cJSON_GetArraySize(json) >= 3 ? 3 : 2, values))
        return FALSE;
    out->z = (float)values[2];
    for (int i = 0; i < 2; i++) {
        reader->low[i] = MIN(reader->low[i], values[i]);
        reader->high[i] = MAX(reader->high[i], values[i]);
        if (reader->high[i] - reader->low[i] > THR_MAX_EXTENT)
            return thr_reader_fail(reader,
                                   _("lies more than %d km from other points of the scene, which "
                                     "is the limit; check that it is in metres"),
                                   (int)(THR_MAX_EXTENT / 1000));
        out->raw[i] = (float)(values[i] - reader->origin[i]);
    }
    return TRUE;
}

gboolean thr_read_point_3d(ThrReader *reader, const cJSON *json, vec3s *out)
{
    double values[3] = {0};
    if (!read_coordinates(reader, json, 3, values))
        return FALSE;
    *out = (vec3s){{values[0] - reader->origin[0], values[1] - reader->origin[1], values[2]}};
    return TRUE;
}

gboolean thr_read_offset(ThrReader *reader, const cJSON *json, vec2s *out)
{
    double values[2] = {0};
    if (!read_coordinates(reader, json, 2, values))
        return FALSE;
    *out = (vec2s){{values[0], values[1]}};
    return glms_vec2_norm(*out) <= THR_MAX_EXTENT ||
           thr_reader_expected(reader, json, _("a shorter distance, in metres"));
}

static void drop_repeats(ThrPoints *points, gboolean closed)
{
    guint kept = 0;
    for (guint i = 0; i < points->count; i++) {
        if (kept > 0 && glms_vec2_distance(points->items[i], points->items[kept - 1]) <= SAME_POINT)
            continue;
        if (points->heights)
            points->heights[kept] = points->heights[i];
        points->items[kept++] = points->items[i];
    }
    while (closed && kept > 1 &&
           glms_vec2_distance(points->items[kept - 1], points->items[0]) <= SAME_POINT)
        kept--;
    points->count = kept;
}

static gboolean lies_on_one_line(const ThrPoints *points)
{
    vec2s along = glms_vec2_normalize(glms_vec2_sub(points->items[1], points->items[0]));
    for (guint i = 2; i < points->count; i++) {
        vec2s offset = glms_vec2_sub(points->items[i], points->items[0]);
        if (fabsf(glms_vec2_cross(along, offset)) > SAME_POINT)
            return FALSE;
    }
    return TRUE;
}

static gboolean check_shape(ThrReader *reader, const ThrField *field, ThrPoints *points)
{
    gboolean outline = field->type == THR_FIELD_OUTLINE;
    drop_repeats(points, outline);
    if (outline && (points->count < 3 || lies_on_one_line(points)))
        return thr_reader_fail(reader, _("encloses nothing; give three or more points that are "
                                         "not on one line"));
    if (points->count >= 2)
        return TRUE;
    if (!(field->flags & THR_FIELD_MAY_BE_EMPTY))
        return thr_reader_fail(reader, _("has no length; give two or more different points"));
    thr_report_add(reader->report, THR_WARNING, reader->place->str,
                   _("has no length and is left out; give two or more different points"));
    points->count = 0;
    return TRUE;
}

gboolean thr_read_points(ThrReader *reader, const ThrField *field, const cJSON *json,
                         ThrPoints *out)
{
    if (!cJSON_IsArray(json))
        return thr_reader_expected(reader, json, _("a list of points as [[x, y], [x, y], ...]"));
    guint count = cJSON_GetArraySize(json);
    reader->point_count += count;
    if (reader->point_count > THR_MAX_POINTS)
        return thr_reader_fail(reader,
                               _("takes the scene past its limit of %u points; simplify "
                                 "the outlines"),
                               THR_MAX_POINTS);
    out->items = g_new0(vec2s, count);
    for (const cJSON *item = json->child; item; item = item->next) {
        gsize length = thr_reader_enter_item(reader, out->count);
        vec3s point;
        if (!thr_read_point(reader, item, &point))
            return FALSE;
        if (!isnan(point.z) && !out->heights) {
            out->heights = g_new(float, count);
            for (guint i = 0; i < out->count; i++)
                out->heights[i] = NAN;
        }
        if (out->heights)
            out->heights[out->count] = point.z;
        out->items[out->count++] = glms_vec2(point);
        thr_reader_leave(reader, length);
    }
    return check_shape(reader, field, out);
}
