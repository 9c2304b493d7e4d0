#include "motion/export/usd/package.h"

#include "base/error.h"

#include <libdeflate.h>

#define ALIGNMENT 64
#define PADDING_FIELD 0x1986 /* the id of an extra field that readers pass over */
#define ZIP_VERSION 10
#define FIRST_DAY 0x21 /* of 1980, in place of a date, so that a bake's bytes repeat */

/* What a member's header and its entry in the directory both say. */
typedef struct __attribute__((packed)) {
    guint16 version, flags, method, time, date;
    guint32 crc, stored_size, size;
    guint16 name_size, extra_size;
} Member;

typedef struct __attribute__((packed)) {
    char signature[4];
    guint16 maker;
    Member member;
    guint16 comment_size, disk, internal_attributes;
    guint32 attributes, offset;
} Entry;

typedef struct __attribute__((packed)) {
    char signature[4];
    guint16 disk, directory_disk, entries_here, entries;
    guint32 directory_size, directory_offset;
    guint16 comment_size;
} Ending;

struct ThrUsdPackage {
    char *path;
    ThrOutput *output;
    GByteArray *directory;
    guint count;
};

ThrUsdPackage *thr_usd_package_open(const char *path, GError **error)
{
    ThrOutput *output = thr_output_open(path, error);
    if (!output)
        return NULL;
    ThrUsdPackage package = {
        .path = g_strdup(path), .output = output, .directory = g_byte_array_new()};
    return g_memdup2(&package, sizeof package);
}

void thr_usd_package_free(ThrUsdPackage *package)
{
    thr_output_free(package->output);
    g_byte_array_unref(package->directory);
    g_free(package->path);
    g_free(package);
}

static void begin_member(ThrUsdPackage *package, const char *name, guint64 size, guint32 crc)
{
    Entry entry = {
        .signature = "PK\1\2",
        .maker = ZIP_VERSION,
        .member = {.version = ZIP_VERSION,
                   .date = FIRST_DAY,
                   .crc = crc,
                   .stored_size = size,
                   .size = size,
                   .name_size = strlen(name)},
        .offset = thr_output_size(package->output),
    };
    g_byte_array_append(package->directory, (const guint8 *)&entry, sizeof entry);
    g_byte_array_append(package->directory, (const guint8 *)name, strlen(name));
    package->count++;

    guint16 padding[2 + ALIGNMENT / 2] = {PADDING_FIELD};
    const gsize field_header = 2 * sizeof *padding;
    padding[1] =
        -(entry.offset + sizeof entry.signature + sizeof(Member) + strlen(name) + field_header) %
        ALIGNMENT;
    Member member = entry.member;
    member.extra_size = field_header + padding[1];
    thr_output_write(package->output, "PK\3\4", sizeof entry.signature);
    thr_output_write(package->output, &member, sizeof member);
    thr_output_write(package->output, name, strlen(name));
    thr_output_write(package->output, padding, member.extra_size);
}

void thr_usd_package_add_output(ThrUsdPackage *package, const char *name, ThrOutput *scratch)
{
    char block[1 << 16];
    guint32 crc = 0;
    guint64 size = thr_output_size(scratch);
    for (guint64 at = 0; at < size; at += sizeof block) {
        gsize count = MIN(sizeof block, size - at);
        thr_output_read(scratch, at, block, count);
        crc = libdeflate_crc32(crc, block, count);
    }
    begin_member(package, name, size, crc);
    thr_output_append(package->output, scratch);
}

void thr_usd_package_add_bytes(ThrUsdPackage *package, const char *name, GBytes *bytes)
{
    gsize size;
    const void *data = g_bytes_get_data(bytes, &size);
    begin_member(package, name, size, libdeflate_crc32(0, data, size));
    thr_output_write(package->output, data, size);
}

gboolean thr_usd_package_finish(ThrUsdPackage *package, guint64 *bytes, GError **error)
{
    Ending ending = {
        .signature = "PK\5\6",
        .entries_here = package->count,
        .entries = package->count,
        .directory_size = package->directory->len,
        .directory_offset = thr_output_size(package->output),
    };
    thr_output_write(package->output, package->directory->data, package->directory->len);
    thr_output_write(package->output, &ending, sizeof ending);
    *bytes = thr_output_size(package->output);
    if (*bytes > THR_USDZ_MAX_BYTES || package->count > G_MAXUINT16) {
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s: is too large for a .usdz, which holds 4 GiB; bake it as a .usdc"),
                        package->path);
    }
    return thr_output_commit(package->output, error);
}
