/* The HDF5 of the Juelich pedestrian data archive, as PedPy reads it: a dataset "trajectory" of
 * records with id, frame, x and y in metres, and its attribute "fps".
 *
 * libhdf5 brings some thirty other libraries with it, so it is loaded only when such a file is met,
 * and the few calls are declared here so that any release from 1.10 on will do. It trusts its
 * files, so it runs in a child process, which replies with a Reply and then the rows as doubles. */
#include "base/error.h"
#include "base/os/process.h"
#include "sim/tracks/table.h"

#include <errno.h>
#include <gmodule.h>

#define MAX_CELLS (1ULL << 29) /* 4 GiB as doubles */
#define CHILD_SECONDS 120
#define CHILD_BYTES (3 * MAX_CELLS * sizeof(double))

typedef gint64 Handle; /* hid_t; negative for a failure, which each call passes on */

enum {
    DEFAULT = 0,  /* H5P_DEFAULT, H5S_ALL and H5F_ACC_RDONLY */
    INTEGER = 0,  /* H5T_INTEGER */
    FLOAT = 1,    /* H5T_FLOAT */
    COMPOUND = 6, /* H5T_COMPOUND */
    MAX_NAME = 64
};

typedef struct {
    int (*H5open)(void);
    Handle (*H5Fopen)(const char *path, unsigned flags, Handle access);
    Handle (*H5Dopen2)(Handle file, const char *name, Handle access);
    Handle (*H5Dget_type)(Handle dataset);
    Handle (*H5Dget_space)(Handle dataset);
    int (*H5Dread)(Handle dataset, Handle type, Handle memory, Handle file, Handle transfer,
                   void *out);
    Handle (*H5Aopen)(Handle object, const char *name, Handle access);
    Handle (*H5Aget_space)(Handle attribute);
    int (*H5Aread)(Handle attribute, Handle type, void *out);
    gint64 (*H5Sget_simple_extent_npoints)(Handle space);
    int (*H5Tget_class)(Handle type);
    int (*H5Tget_nmembers)(Handle type);
    int (*H5Tget_member_class)(Handle type, unsigned member);
    char *(*H5Tget_member_name)(Handle type, unsigned member);
    Handle (*H5Tcreate)(int type_class, size_t size);
    int (*H5Tinsert)(Handle type, const char *name, size_t offset, Handle member);
    const Handle *H5T_NATIVE_DOUBLE_g;
} Library;

typedef struct {
    Library library;
    const char *path;
} Request;

typedef enum {
    OUTCOME_DAMAGED,
    OUTCOME_NO_TRAJECTORY,
    OUTCOME_TOO_LARGE,
    OUTCOME_READ,
} Outcome;

typedef struct {
    Outcome outcome;
    guint row_count, column_count;
    double fps;
    char names[THR_MAX_COLUMNS][MAX_NAME];
} Reply;

/* Debian's names and then everybody else's, for releases 2.0, 1.14, 1.12 and 1.10. */
static GModule *open_module(void)
{
    static const char *const stems[] = {"libhdf5_serial", "libhdf5"};
    static const int versions[] = {320, 310, 200, 103};
    for (guint stem = 0; stem < G_N_ELEMENTS(stems); stem++) {
        for (guint i = 0; i < G_N_ELEMENTS(versions); i++) {
            g_autofree char *name = g_strdup_printf("%s.so.%d", stems[stem], versions[i]);
            GModule *module = g_module_open(name, G_MODULE_BIND_LOCAL);
            if (module)
                return module;
        }
    }
    return NULL;
}

/* The library stays loaded. */
static gboolean load_library(Library *library)
{
    GModule *module = open_module();
#define FIND(name) g_module_symbol(module, #name, (gpointer *)&library->name)
    return module && FIND(H5open) && FIND(H5Fopen) && FIND(H5Dopen2) && FIND(H5Dget_type) &&
           FIND(H5Dget_space) && FIND(H5Dread) && FIND(H5Aopen) && FIND(H5Aget_space) &&
           FIND(H5Aread) && FIND(H5Sget_simple_extent_npoints) && FIND(H5Tget_class) &&
           FIND(H5Tget_nmembers) && FIND(H5Tget_member_class) && FIND(H5Tget_member_name) &&
           FIND(H5Tcreate) && FIND(H5Tinsert) && FIND(H5T_NATIVE_DOUBLE_g);
#undef FIND
}

/* 0 if `object` has none. */
static double read_rate(const Library *h5, Handle object)
{
    Handle attribute = h5->H5Aopen(object, "fps", DEFAULT);
    double fps = 0;
    if (h5->H5Sget_simple_extent_npoints(h5->H5Aget_space(attribute)) != 1 ||
        h5->H5Aread(attribute, *h5->H5T_NATIVE_DOUBLE_g, &fps) < 0)
        return 0;
    return fps;
}

/* A record of one double for each member of `stored`. Those that are no numbers get no name. */
static Handle row_type(const Library *h5, Handle stored, Reply *reply)
{
    Handle type = h5->H5Tcreate(COMPOUND, reply->column_count * sizeof(double));
    for (guint i = 0; i < reply->column_count; i++) {
        int type_class = h5->H5Tget_member_class(stored, i);
        const char *name = h5->H5Tget_member_name(stored, i);
        if (name && (type_class == INTEGER || type_class == FLOAT) &&
            h5->H5Tinsert(type, name, i * sizeof(double), *h5->H5T_NATIVE_DOUBLE_g) >= 0)
            g_strlcpy(reply->names[i], name, MAX_NAME);
    }
    return type;
}

/* Runs in the child, whose end closes the handles. */
static Outcome read_dataset(const Request *request, Reply *reply, double **cells)
{
    const Library *h5 = &request->library;
    Handle file = h5->H5open() < 0 ? -1 : h5->H5Fopen(request->path, DEFAULT, DEFAULT);
    if (file < 0)
        return OUTCOME_DAMAGED;
    Handle dataset = h5->H5Dopen2(file, "trajectory", DEFAULT);
    Handle stored = h5->H5Dget_type(dataset);
    if (h5->H5Tget_class(stored) != COMPOUND)
        return OUTCOME_NO_TRAJECTORY;
    int members = h5->H5Tget_nmembers(stored);
    gint64 rows = h5->H5Sget_simple_extent_npoints(h5->H5Dget_space(dataset));
    if (members < 1 || rows < 0)
        return OUTCOME_DAMAGED;
    reply->column_count = MIN(members, THR_MAX_COLUMNS);
    if ((guint64)rows > MAX_CELLS / reply->column_count)
        return OUTCOME_TOO_LARGE;
    reply->row_count = (guint)rows;
    reply->fps = read_rate(h5, dataset);
    if (reply->fps == 0)
        reply->fps = read_rate(h5, file);
    *cells = g_new0(double, rows * reply->column_count + 1);
    int status =
        h5->H5Dread(dataset, row_type(h5, stored, reply), DEFAULT, DEFAULT, DEFAULT, *cells);
    return status < 0 ? OUTCOME_DAMAGED : OUTCOME_READ;
}

static void answer(FILE *stream, gpointer request)
{
    Reply reply = {0};
    g_autofree double *cells = NULL;
    reply.outcome = read_dataset(request, &reply, &cells);
    if (fwrite(&reply, sizeof reply, 1, stream) == 1 && reply.outcome == OUTCOME_READ)
        (void)fwrite(cells, reply.column_count * sizeof(double), reply.row_count, stream);
}

static gboolean fail(const char *path, Outcome outcome, GError **error)
{
    if (outcome == OUTCOME_NO_TRAJECTORY)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: has no dataset \"trajectory\" of records with id, frame, x and y, "
                          "as the Juelich archive's files have; save the tracks as CSV"),
                        path);
    if (outcome == OUTCOME_TOO_LARGE)
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s: holds more than 4 GiB of numbers; split the file"), path);
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s: cannot be read as HDF5: it is damaged, open for writing, or packed by "
                      "a filter that libhdf5 lacks; copy it again, or save it with gzip"),
                    path);
}

static gboolean read_reply(ThrTable *table, FILE *stream, GError **error)
{
    const char *path = table->source->path;
    Reply reply;
    if (fread(&reply, sizeof reply, 1, stream) != 1 || reply.column_count > THR_MAX_COLUMNS)
        return fail(path, OUTCOME_DAMAGED, error);
    if (reply.outcome != OUTCOME_READ)
        return fail(path, reply.outcome, error);
    const char *names[THR_MAX_COLUMNS];
    for (guint i = 0; i < reply.column_count; i++) {
        reply.names[i][MAX_NAME - 1] = '\0';
        names[i] = reply.names[i];
    }
    ThrColumns named = thr_columns_from_names(names, reply.column_count);
    table->fps = reply.fps;
    if (!thr_table_set_columns(table, &named, 0, error))
        return FALSE;
    for (guint row = 0; row < reply.row_count; row++) {
        double cells[THR_MAX_COLUMNS];
        if (fread(cells, sizeof(double), reply.column_count, stream) != reply.column_count)
            return fail(path, OUTCOME_DAMAGED, error);
        if (!thr_table_add_cells(table, cells, reply.column_count, row + 1, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_table(ThrTable *table, GError **error)
{
    Request request = {.path = table->source->path};
    if (!load_library(&request.library))
        return thr_fail(error, THR_ERROR_FILE,
                        _("%s: is HDF5, whose library is not installed; install libhdf5 1.10 or "
                          "later, or give the tracks as text"),
                        request.path);
    FILE *stream = thr_os_run_sandboxed(answer, &request, CHILD_SECONDS, CHILD_BYTES);
    if (!stream)
        return thr_fail(error, THR_ERROR_FILE, _("%s: no process could be started to read it: %s"),
                        request.path, g_strerror(errno));
    gboolean read = read_reply(table, stream, error);
    (void)fclose(stream);
    return read;
}

static ThrTracks *read_tracks(const ThrTracksSource *source, GError **error)
{
    g_auto(ThrTable) table = thr_table_new(source);
    table.is_binary = TRUE;
    table.metres_per_unit = 1;
    return read_table(&table, error) ? thr_tracks_from_table(&table, error) : NULL;
}

const ThrTracksFormat thr_tracks_hdf5_format = {
    .extension = ".h5",
    .signature = "\211HDF\r\n\032\n",
    .read = read_tracks,
};
