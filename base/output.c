#include "base/output.h"

#include "base/error.h"
#include "base/os/files.h"

#include <errno.h>

enum {
    BLOCK_SIZE = 1 << 18
};

struct ThrOutput {
    char *path;   /* as the user gave it */
    char *target; /* with symbolic links followed, so that a link stays a link */
    char *hidden; /* the file's name before the commit; NULL while it has none */
    FILE *stream;
    char *buffer;
    guint64 size;
    int failure; /* the first errno */
};

static gboolean fail_to_write(const char *path, int code, GError **error)
{
    const char *cure = _("choose another place");
    if (code == ENOSPC || code == EDQUOT)
        cure = _("free some space or choose another disk");
    else if (code == ENOENT)
        cure = _("create the folder first");
    return thr_fail(error, THR_ERROR_FILE, _("%s: cannot be written (%s); %s"), path,
                    g_strerror(code), cure);
}

static char *new_hidden_name(const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target);
    return g_strdup_printf("%s/.throng-%08x%08x.part", folder, g_random_int(), g_random_int());
}

static FILE *open_temporary(ThrOutput *output)
{
    g_autofree char *folder = g_path_get_dirname(output->target);
    FILE *unnamed = thr_os_create_unnamed(folder);
    if (unnamed)
        return unnamed;
    output->hidden = new_hidden_name(output->target);
    return thr_os_create(output->hidden);
}

ThrOutput *thr_output_open(const char *path, GError **error)
{
    g_autoptr(ThrOutput) output = g_new0(ThrOutput, 1);
    g_autofree char *resolved = thr_os_real_path(path);
    output->path = g_strdup(path);
    output->target = g_strdup(resolved ? resolved : path);

    GStatBuf earlier;
    gboolean replaces = g_stat(output->target, &earlier) == 0;
    if (replaces && !S_ISREG(earlier.st_mode)) {
        thr_fail(error, THR_ERROR_FILE, _("%s: is not an ordinary file; choose another name"),
                 path);
        return NULL;
    }
    output->stream = open_temporary(output);
    if (!output->stream) {
        fail_to_write(path, errno, error);
        return NULL;
    }
    if (replaces)
        thr_os_copy_permissions(output->stream, &earlier);
    output->buffer = g_malloc(BLOCK_SIZE);
    setvbuf(output->stream, output->buffer, _IOFBF, BLOCK_SIZE);
    return g_steal_pointer(&output);
}

void thr_output_free(ThrOutput *output)
{
    if (!output)
        return;
    if (output->stream)
        fclose(output->stream);
    if (output->hidden)
        g_unlink(output->hidden);
    g_free(output->buffer);
    g_free(output->hidden);
    g_free(output->target);
    g_free(output->path);
    g_free(output);
}

static void note_failure(ThrOutput *output, gboolean succeeded)
{
    if (!succeeded && !output->failure)
        output->failure = errno ? errno : EIO;
}

void thr_output_write(ThrOutput *output, const void *bytes, gsize size)
{
    if (!output->failure && size > 0)
        note_failure(output, fwrite(bytes, 1, size, output->stream) == size);
    output->size += size;
}

void thr_output_patch(ThrOutput *output, guint64 offset, const void *bytes, gsize size)
{
    g_assert(offset + size <= output->size);
    note_failure(output, fflush(output->stream) == 0);
    if (!output->failure)
        note_failure(output, thr_os_write_at(output->stream, offset, bytes, size));
}

void thr_output_read(ThrOutput *output, guint64 offset, void *bytes, gsize size)
{
    g_assert(offset + size <= output->size);
    note_failure(output, fflush(output->stream) == 0);
    if (!output->failure)
        note_failure(output, thr_os_read_at(output->stream, offset, bytes, size));
    if (output->failure)
        memset(bytes, 0, size);
}

void thr_output_append(ThrOutput *output, ThrOutput *scratch)
{
    g_autofree char *block = g_malloc(BLOCK_SIZE);
    for (guint64 offset = 0; offset < scratch->size; offset += BLOCK_SIZE) {
        gsize size = MIN(BLOCK_SIZE, scratch->size - offset);
        thr_output_read(scratch, offset, block, size);
        if (!output->failure)
            output->failure = scratch->failure;
        thr_output_write(output, block, size);
    }
}

guint64 thr_output_size(const ThrOutput *output)
{
    return output->size;
}

gboolean thr_output_check(const ThrOutput *output, GError **error)
{
    return !output->failure || fail_to_write(output->path, output->failure, error);
}

/* Does all that may fail for want of space, and leaves the file under its hidden name. */
static gboolean prepare_commit(ThrOutput *output, GError **error)
{
    note_failure(output, fflush(output->stream) == 0);
    note_failure(output, thr_os_sync(output->stream));
    if (!output->failure && !output->hidden) {
        output->hidden = new_hidden_name(output->target);
        note_failure(output, thr_os_link(output->stream, output->hidden));
    }
    return thr_output_check(output, error);
}

gboolean thr_output_commit_all(ThrOutput *const *outputs, guint count, GError **error)
{
    for (guint i = 0; i < count; i++) {
        if (!prepare_commit(outputs[i], error))
            return FALSE;
    }
    for (guint i = 0; i < count; i++) {
        note_failure(outputs[i], g_rename(outputs[i]->hidden, outputs[i]->target) == 0);
        if (!thr_output_check(outputs[i], error))
            return FALSE;
        g_clear_pointer(&outputs[i]->hidden, g_free);
    }
    return TRUE;
}

gboolean thr_output_commit(ThrOutput *output, GError **error)
{
    return thr_output_commit_all(&output, 1, error);
}

gboolean thr_output_save(const char *path, const void *bytes, gsize size, GError **error)
{
    g_autoptr(ThrOutput) output = thr_output_open(path, error);
    if (!output)
        return FALSE;
    thr_output_write(output, bytes, size);
    return thr_output_commit(output, error);
}
