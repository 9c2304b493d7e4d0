#include "sim/tracks/columns.h"

#include "base/error.h"
#include "sim/tracks/files.h"

#include <string.h>

/* Each column's usual name, and then what other programs call it: lower case, letters only. */
static const char *const column_names[THR_COLUMN_KINDS][16] = {
    [THR_COLUMN_ID] = {"id", "persid", "personid", "person", "agent", "agentid", "pedid",
                       "pedestrianid", "trackid", "ped", "pedestrian", "pid", "objectid",
                       "trackerid"},
    [THR_COLUMN_FRAME] = {"frame", "fr", "frameid", "frameno", "framenumber", "timestep",
                          "framenum", "frameindex"},
    [THR_COLUMN_TIME] = {"time", "t", "timestamp", "simtime", "seconds", "sec", "unixtime",
                         "datetime", "starttime"},
    [THR_COLUMN_X] = {"x", "posx", "xpos", "positionx", "xposition", "startx", "xcenter", "xest"},
    [THR_COLUMN_Y] = {"y", "posy", "ypos", "positiony", "yposition", "starty", "ycenter", "yest"},
    [THR_COLUMN_END_TIME] = {"endtime"},
    [THR_COLUMN_END_X] = {"endx"},
    [THR_COLUMN_END_Y] = {"endy"},
    [THR_COLUMN_Z] = {"z", "posz", "zpos"},
    [THR_COLUMN_HEADING] = {"heading"},
    [THR_COLUMN_ACTION] = {"action"},
};

typedef struct {
    const char *name;
    double seconds, metres; /* one of them is 0 */
} Unit;

static const Unit units[] = {
    {"s", 1, 0},     {"sec", 1, 0}, {"seconds", 1, 0}, {"ms", 1e-3, 0},  {"us", 1e-6, 0},
    {"ns", 1e-9, 0}, {"m", 0, 1},   {"cm", 0, 0.01},   {"mm", 0, 0.001},
};

const char *thr_column_name(ThrColumn column)
{
    return column_names[column][0];
}

static char *letters_of(const char *text)
{
    GString *letters = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        if (g_ascii_isalpha(*at))
            g_string_append_c(letters, g_ascii_tolower(*at));
    }
    return g_string_free(letters, FALSE);
}

static const Unit *unit_named(const char *text)
{
    g_autofree char *letters = letters_of(text);
    for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_str_equal(letters, units[i].name))
            return &units[i];
    }
    return NULL;
}

/* Cuts off what follows the name, as in x/cm, x (cm) or x_cm, and returns its unit or NULL. */
static const Unit *cut_unit(char *name)
{
    /* Vadere, which works in metres, adds the number of the processor that wrote the column. */
    char *suffix = strstr(name, "-PID");
    const Unit *unit = suffix ? unit_named("m") : NULL;
    if (!suffix && (suffix = strpbrk(name, "/([")))
        unit = unit_named(suffix);
    if (!suffix && (suffix = strrchr(name, '_')) && !(unit = unit_named(suffix)))
        return NULL;
    if (suffix)
        *suffix = '\0';
    return unit;
}

/* THR_COLUMN_KINDS when it is none of ours. */
static ThrColumn column_named(const char *name)
{
    g_autofree char *letters = letters_of(name);
    ThrColumn column = 0;
    while (column < THR_COLUMN_KINDS && !g_strv_contains(column_names[column], letters))
        column++;
    return column;
}

ThrColumns thr_columns_from_names(const char *const *names, guint count)
{
    ThrColumns columns = {0};
    memset(columns.index, -1, sizeof columns.index);
    gboolean usual[THR_COLUMN_KINDS] = {0};
    for (guint i = 0; i < MIN(count, THR_MAX_COLUMNS); i++) {
        g_autofree char *name = g_strdup(names[i]);
        const Unit *unit = cut_unit(name);
        ThrColumn column = column_named(name);
        if (column == THR_COLUMN_KINDS || usual[column])
            continue;
        /* The first of a kind counts, except that x wins over start_x, and so on. */
        usual[column] = g_ascii_strcasecmp(g_strstrip(name), thr_column_name(column)) == 0;
        if (thr_columns_have(&columns, column) && (!usual[column] || column == THR_COLUMN_ID))
            continue;
        columns.index[column] = (int)i;
        if (column == THR_COLUMN_TIME)
            columns.seconds_per_unit = unit ? unit->seconds : 0;
        if (column == THR_COLUMN_X)
            columns.metres_per_unit = unit ? unit->metres : 0;
    }
    return columns;
}

ThrColumns thr_columns_from_list(const char *list)
{
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    return thr_columns_from_names((const char *const *)names, g_strv_length(names));
}

const char *thr_columns_missing(const ThrColumns *columns)
{
    const ThrColumn needed[] = {
        THR_COLUMN_ID,
        thr_columns_have(columns, THR_COLUMN_TIME) ? THR_COLUMN_TIME : THR_COLUMN_FRAME,
        THR_COLUMN_X,
        THR_COLUMN_Y,
    };
    for (guint i = 0; i < G_N_ELEMENTS(needed); i++) {
        if (!thr_columns_have(columns, needed[i]))
            return thr_column_name(needed[i]);
    }
    return NULL;
}

gboolean thr_tracks_check_columns(const char *list, GError **error)
{
    ThrColumns columns = thr_columns_from_list(list);
    const char *missing = thr_columns_missing(&columns);
    return !missing ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("--tracks-columns %s: lacks \"%s\"; name id, frame or time, x and y in the "
                      "file's order, as in frame,id,x,skip,y"),
                    list, missing);
}
