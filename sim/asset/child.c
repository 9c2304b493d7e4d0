/* Assimp trusts its files, and a damaged one can make it crash, loop or ask for terabytes. So it
 * runs in a child with limits on time and memory. The child is forked and runs no other program:
 * there is then no helper to install and find, and no library to load again for each file. */
#include "sim/asset/import.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/asset/bvh.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* A glTF's buffers lie in other files, so much is allowed even to a file that is small. */
#define BASE_SECONDS 60
#define BYTES_A_SECOND (1 << 20)
#define BASE_MEMORY (G_GUINT64_CONSTANT(4) << 30)
#define MEMORY_A_BYTE 40

typedef struct {
    const char *path;
    const GString *bvh;
    rlim_t seconds, memory;
    int reply; /* a file in memory */
} Errand;

static void lower_limit(int resource, rlim_t most)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > most) {
        limit.rlim_cur = most;
        setrlimit(resource, &limit);
    }
}

G_NORETURN static void run_child(const Errand *errand)
{
    /* The handlers are the parent's, and would clean up or report on its behalf. */
    for (int number = 1; number < SIGRTMIN; number++)
        (void)signal(number, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    lower_limit(RLIMIT_CORE, 0);
    lower_limit(RLIMIT_CPU, errand->seconds);
    lower_limit(RLIMIT_AS, errand->memory);
    /* For a child that waits rather than works, as on a pipe that a file names as its buffer. */
    alarm(10 * errand->seconds);

    ThrAsset asset = {0};
    ThrParsed parsed = {.asset = &asset};
    thr_import_parse(errand->path, errand->bvh, &parsed);
    FILE *reply = fdopen(errand->reply, "w");
    _exit(reply && thr_parsed_transfer(&parsed, reply, TRUE) && fflush(reply) == 0 ? 0 : 1);
}

static guint64 address_space_in_use(void)
{
    g_autofree char *sizes = NULL;
    if (!g_file_get_contents("/proc/self/statm", &sizes, NULL, NULL))
        return G_MAXUINT64 / 2;
    return g_ascii_strtoull(sizes, NULL, 10) * sysconf(_SC_PAGESIZE);
}

/* A reply that is whole is the proof of success: a host program may reap our children itself. */
static gboolean run_errand(Errand *errand, ThrParsed *parsed, GError **error)
{
    errand->reply = memfd_create("throng-asset", MFD_CLOEXEC);
    FILE *reply = errand->reply < 0 ? NULL : fdopen(errand->reply, "r");
    pid_t child = reply ? fork() : -1;
    if (child == 0)
        run_child(errand);
    int cause = errno;
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    gboolean is_whole =
        child > 0 && fseek(reply, 0, SEEK_SET) == 0 && thr_parsed_transfer(parsed, reply, FALSE);
    if (reply)
        (void)fclose(reply);
    if (child < 0) {
        return thr_fail(
            error, THR_ERROR_LIMIT,
            _("%s cannot be read, as no process can be started (%s); close some programs"),
            errand->path, g_strerror(cause));
    }
    return is_whole ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s is damaged or too large: the importer gave up on it; export it again"),
                    errand->path);
}

static gboolean check_outcome(const ThrParsed *parsed, const char *path, GError **error)
{
    if (parsed->outcome == THR_PARSED)
        return TRUE;
    if (parsed->outcome == THR_PARSE_TOO_MANY_NODES)
        return thr_fail(error, THR_ERROR_LIMIT, _("%s has more than %d objects; merge some"), path,
                        THR_MAX_NODES);
    if (parsed->outcome == THR_PARSE_TOO_MANY_BONES)
        return thr_fail(error, THR_ERROR_LIMIT, _("%s has more than %d joints; export fewer"), path,
                        THR_MAX_BONES);
    if (parsed->outcome != THR_PARSE_REFUSED)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s is damaged: it holds numbers that are out of range; export it again"),
                        path);
    g_autofree char *cause = g_utf8_make_valid(parsed->cause, -1);
    for (char *at = cause; *at; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    /* Assimp has a name of its own for text that it was handed in memory. */
    const char *plain = strstr(cause, "magic") ? strstr(cause, " - ") : NULL;
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s cannot be read (%s); export it again as glTF, FBX or BVH"), path,
                    plain ? plain + 3 : g_strchomp(cause));
}

static void mend_name(char **name)
{
    g_autofree char *raw = *name;
    *name = g_utf8_validate(raw, -1, NULL)
                ? g_strdup(raw)
                : g_convert(raw, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    if (!*name)
        *name = g_utf8_make_valid(raw, -1);
    g_strdelimit(*name, (char[]){THR_BVH_SPACE, 0}, ' ');
}

static void mend_names(ThrAsset *asset)
{
    for (guint i = 0; i < asset->node_count; i++)
        mend_name(&asset->nodes[i].name);
    for (guint i = 0; i < asset->mesh_count; i++)
        mend_name(&asset->meshes[i].name);
    for (guint i = 0; i < asset->material_count; i++)
        mend_name(&asset->materials[i].name);
    for (guint i = 0; i < asset->take_count; i++)
        mend_name(&asset->takes[i].name);
}

static gboolean measure_file(const char *path, guint64 *size, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return thr_fail(error, THR_ERROR_FILE, _("there is no file %s; check its name and folder"),
                        path);
    *size = status.st_size;
    if (*size <= THR_MAX_ASSET_BYTES)
        return TRUE;
    g_autofree char *limit = g_format_size_full(THR_MAX_ASSET_BYTES, G_FORMAT_SIZE_IEC_UNITS);
    return thr_fail(error, THR_ERROR_LIMIT, _("%s is larger than the limit of %s; export less"),
                    path, limit);
}

ThrAsset *thr_asset_import(const char *path, const char *place, ThrReport *report, GError **error)
{
    guint64 size = 0;
    if (!measure_file(path, &size, error))
        return NULL;
    g_autoptr(GString) bvh = NULL;
    if (thr_path_has_extension(path, ".bvh")) {
        bvh = thr_bvh_read(path, report, error);
        if (!bvh)
            return NULL;
    }
    g_autoptr(ThrAsset) asset = g_new0(ThrAsset, 1);
    asset->path = g_strdup(path);
    ThrParsed parsed = {.asset = asset};
    Errand errand = {path, bvh, BASE_SECONDS + size / BYTES_A_SECOND,
                     address_space_in_use() + BASE_MEMORY + MEMORY_A_BYTE * size};
    gboolean done = run_errand(&errand, &parsed, error) && check_outcome(&parsed, path, error);
    if (done) {
        mend_names(asset);
        thr_parsed_find_textures(&parsed, place, report);
    }
    for (guint i = 0; i < parsed.picture_count; i++) {
        g_free(parsed.pictures[i].name);
        g_free(parsed.pictures[i].bytes);
    }
    g_free(parsed.pictures);
    g_free(parsed.cause);
    return done ? g_steal_pointer(&asset) : NULL;
}
