#include "base/os/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

char *thr_os_real_path(const char *path)
{
    return realpath(path, NULL);
}

long thr_os_mtime_nanoseconds(const GStatBuf *status)
{
    return status->st_mtim.tv_nsec;
}

void thr_os_touch(const char *path)
{
    utimensat(AT_FDCWD, path, NULL, 0);
}

FILE *thr_os_create(const char *path)
{
    return fopen(path, "w+bxe");
}

FILE *thr_os_create_unnamed(const char *folder)
{
    /* Without /proc the file could never be given a name. */
    if (!g_file_test("/proc/self/fd", G_FILE_TEST_IS_DIR))
        return NULL;
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    if (!file && descriptor >= 0)
        close(descriptor);
    return file;
}

gboolean thr_os_link(FILE *file, const char *path)
{
    g_autofree char *self = g_strdup_printf("/proc/self/fd/%d", fileno(file));
    return linkat(AT_FDCWD, self, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

void thr_os_copy_permissions(FILE *file, const GStatBuf *from)
{
    fchmod(fileno(file), from->st_mode & 0777);
}

gboolean thr_os_write_at(FILE *file, guint64 offset, const void *bytes, gsize size)
{
    return pwrite(fileno(file), bytes, size, (off_t)offset) == (ssize_t)size;
}

gboolean thr_os_read_at(FILE *file, guint64 offset, void *bytes, gsize size)
{
    return pread(fileno(file), bytes, size, (off_t)offset) == (ssize_t)size;
}

gboolean thr_os_sync(FILE *file)
{
    return fdatasync(fileno(file)) == 0 || errno == EINVAL;
}

int thr_os_try_lock(const char *path)
{
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0) {
        close(lock);
        return -1;
    }
    return lock;
}
