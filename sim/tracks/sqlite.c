/* JuPedSim's SQLite database. The versions of its schema differ in the geometry and the
 * orientations, which are not read: the orientations are often all zero. */
#include "base/error.h"
#include "sim/tracks/table.h"

#include <sqlite3.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3, sqlite3_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)

static gboolean fail(const ThrTable *table, sqlite3 *database, GError **error)
{
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s: cannot be read as JuPedSim's trajectories (%s); give the whole file "
                      "that a finished run wrote"),
                    table->source->path, sqlite3_errmsg(database));
}

/* A database without a log is opened as immutable, which takes no locks and leaves no files beside
 * it, so that a farm can share it from a read-only folder. */
static char *uri_of(const char *path)
{
    g_autofree char *log = g_strconcat(path, "-wal", NULL);
    g_autofree char *journal = g_strconcat(path, "-journal", NULL);
    gboolean in_use =
        g_file_test(log, G_FILE_TEST_EXISTS) || g_file_test(journal, G_FILE_TEST_EXISTS);
    g_autofree char *escaped = g_uri_escape_string(path, NULL, FALSE);
    return g_strconcat("file:", escaped, in_use ? "" : "?immutable=1", NULL);
}

static sqlite3_stmt *prepare(sqlite3 *database, const char *query)
{
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(database, query, -1, &statement, NULL);
    return statement;
}

static double read_rate(sqlite3 *database)
{
    g_autoptr(sqlite3_stmt) rate =
        prepare(database, "SELECT value FROM metadata WHERE key = 'fps'");
    return rate && sqlite3_step(rate) == SQLITE_ROW ? sqlite3_column_double(rate, 0) : 0;
}

/* SQLite stores NaN as NULL. */
static double number_at(sqlite3_stmt *row, int column)
{
    int type = sqlite3_value_numeric_type(sqlite3_column_value(row, column));
    return type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_column_double(row, column)
                                                          : NAN;
}

static gboolean read_rows(ThrTable *table, sqlite3 *database, GError **error)
{
    g_autoptr(sqlite3_stmt) rows = prepare(database, "SELECT * FROM trajectory_data");
    if (!rows)
        return fail(table, database, error);
    int count = MIN(sqlite3_column_count(rows), THR_MAX_COLUMNS);
    const char *names[THR_MAX_COLUMNS];
    for (int i = 0; i < count; i++)
        names[i] = sqlite3_column_name(rows, i);
    ThrColumns named = thr_columns_from_names(names, count);
    if (!thr_table_set_columns(table, &named, 0, error))
        return FALSE;
    int status;
    for (guint row = 1; (status = sqlite3_step(rows)) == SQLITE_ROW; row++) {
        double cells[THR_MAX_COLUMNS];
        for (int i = 0; i < count; i++)
            cells[i] = number_at(rows, i);
        if (!thr_table_add_cells(table, cells, count, row, error))
            return FALSE;
    }
    return status == SQLITE_DONE || fail(table, database, error);
}

static ThrTracks *read_tracks(const ThrTracksSource *source, GError **error)
{
    g_auto(ThrTable) table = thr_table_new(source);
    table.is_binary = TRUE;
    table.metres_per_unit = 1;
    g_autofree char *uri = uri_of(source->path);
    g_autoptr(sqlite3) database = NULL;
    if (sqlite3_open_v2(uri, &database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL) !=
        SQLITE_OK) {
        fail(&table, database, error);
        return NULL;
    }
    /* A view is a program, which need not end. */
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    table.fps = read_rate(database);
    return read_rows(&table, database, error) ? thr_tracks_from_table(&table, error) : NULL;
}

const ThrTracksFormat thr_tracks_sqlite_format = {
    .extension = ".sqlite",
    .signature = "SQLite format 3",
    .read = read_tracks,
};
