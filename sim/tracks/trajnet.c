/* TrajNet++'s JSON lines: {"track": {"f": frame, "p": id, "x": metres, "y": metres}}, and
 * {"scene": {"fps": ...}}, whose rate is that of a person's rows and not of the frame numbers. */
#include "base/error.h"
#include "base/json.h"
#include "sim/tracks/text-readers.h"

#include <string.h>

gboolean thr_is_trajnet(const char *text)
{
    text += strspn(text, " \t\n");
    return g_str_has_prefix(text, "{\"track\"") || g_str_has_prefix(text, "{\"scene\"");
}

/* NAN if there is none. */
static double number_at(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static gboolean read_line(ThrTable *table, const char *text, guint line, GError **error)
{
    g_autoptr(cJSON) object = cJSON_ParseWithOpts(text, NULL, TRUE);
    const cJSON *scene = cJSON_GetObjectItemCaseSensitive(object, "scene");
    const cJSON *track = cJSON_GetObjectItemCaseSensitive(object, "track");
    if (number_at(scene, "fps") > 0)
        table->rows_per_second = number_at(scene, "fps");
    if (!track)
        return scene || thr_fail(error, THR_ERROR_INPUT,
                                 _("%s: line %u: is neither a track nor a scene of TrajNet++; mend "
                                   "it, or remove it"),
                                 table->source->path, line);
    const double cells[] = {number_at(track, "p"), number_at(track, "f"), number_at(track, "x"),
                            number_at(track, "y")};
    return thr_table_add_cells(table, cells, G_N_ELEMENTS(cells), line, error);
}

gboolean thr_read_trajnet(ThrTable *table, char *text, GError **error)
{
    table->columns = thr_columns_from_list("id,frame,x,y");
    table->metres_per_unit = 1;
    for (guint line = 1; text; line++) {
        const char *object = g_strstrip(strsep(&text, "\n"));
        if (*object && !read_line(table, object, line, error))
            return FALSE;
    }
    return TRUE;
}
