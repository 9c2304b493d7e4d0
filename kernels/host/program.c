/* Gathers a program's source from the embedded files, builds it, and caches the build. */
#include "base/error.h"
#include "kernels/host/embedded.h"
#include "kernels/host/opencl.h"

#include <string.h>

#define INCLUDE_PREFIX "#include \"kernels/"

/* Oclgrind's check for uninitialised values dies on instructions that the optimiser makes, which
 * would also fold away the very reads that it looks for. */
#define AS_WRITTEN " -cl-opt-disable -DTHR_AS_WRITTEN"

/* Includes are expanded here: drivers read them only from disk, and the cache's key needs them. */
static void append_source(GString *source, const char *file, GHashTable *seen)
{
    if (!g_hash_table_add(seen, g_strdup(file)))
        return;
    g_autoptr(GBytes) bytes = thr_embedded_file(file);
    g_auto(GStrv) lines = g_strsplit(g_bytes_get_data(bytes, NULL), "\n", -1);
    g_string_append_printf(source, "#line 1 \"%s\"\n", file);
    for (guint i = 0; lines[i]; i++) {
        if (g_str_has_prefix(lines[i], INCLUDE_PREFIX)) {
            const char *name = lines[i] + strlen(INCLUDE_PREFIX);
            g_autofree char *included = g_strndup(name, strcspn(name, "\""));
            append_source(source, included, seen);
            g_string_append_printf(source, "#line %u \"%s\"", i + 2, file);
        } else if (!g_str_equal(lines[i], "#pragma once")) {
            g_string_append(source, lines[i]);
        }
        g_string_append_c(source, '\n');
    }
}

static char *gather_source(const char *file)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GString *source = g_string_new(NULL);
    append_source(source, "common/prelude.cl", seen);
    append_source(source, file, seen);
    return g_string_free(source, FALSE);
}

static cl_program load_cached(ThrDevice *device, const char *path, const char *options)
{
    /* Drivers trust a binary, and might crash on a damaged one; the cache never gives one. */
    g_autoptr(GBytes) bytes = thr_cache_load(path);
    if (!bytes)
        return NULL;
    size_t size = 0;
    const guchar *binary = g_bytes_get_data(bytes, &size);
    cl_program program =
        clCreateProgramWithBinary(device->context, 1, &device->id, &size, &binary, NULL, NULL);
    if (program && clBuildProgram(program, 1, &device->id, options, NULL, NULL) != CL_SUCCESS)
        g_clear_pointer(&program, clReleaseProgram);
    return program;
}

static void save_cached(cl_program program, const char *path)
{
    size_t size = 0;
    if (clGetProgramInfo(program, CL_PROGRAM_BINARY_SIZES, sizeof size, &size, NULL) || size == 0)
        return;
    g_autofree guchar *binary = g_malloc0(size);
    if (clGetProgramInfo(program, CL_PROGRAM_BINARIES, sizeof binary, &binary, NULL) == CL_SUCCESS)
        thr_cache_save(path, binary, size);
}

static char *read_build_log(ThrDevice *device, cl_program program)
{
    size_t size = 0;
    clGetProgramBuildInfo(program, device->id, CL_PROGRAM_BUILD_LOG, 0, NULL, &size);
    g_autofree char *log = g_malloc0(size + 1);
    clGetProgramBuildInfo(program, device->id, CL_PROGRAM_BUILD_LOG, size, log, NULL);
    return g_strstrip(g_strdelimit(g_utf8_make_valid(log, -1), "\r\n", ' '));
}

static cl_program compile(ThrDevice *device, const char *file, const char *source,
                          const char *options, GError **error)
{
    cl_int status = CL_SUCCESS;
    cl_program program = clCreateProgramWithSource(device->context, 1, &source, NULL, &status);
    if (program)
        status = clBuildProgram(program, 1, &device->id, options, NULL, NULL);
    if (status == CL_SUCCESS)
        return program;

    g_autofree char *log = program ? read_build_log(device, program) : g_strdup("");
    g_clear_pointer(&program, clReleaseProgram);
    thr_fail(error, THR_ERROR_DEVICE,
             _("%s could not build %s (OpenCL error %d: %s); try another device"),
             device->info.name, file, status, log);
    return NULL;
}

cl_program thr_device_program(ThrDevice *device, const char *file, const char *defines,
                              GError **error)
{
    const ThrDeviceInfo *info = &device->info;
    g_autofree char *source = gather_source(file);
    g_autofree char *options = g_strdup_printf(
        "-cl-std=CL1.2 -w -DTHR_LANES=%u -DTHR_GROUP_SIZE=%u%s%s %s", info->lane_width,
        device->info.group_size, device->is_checked ? AS_WRITTEN : "",
        g_str_equal(info->platform, "rusticl") ? " -DTHR_MESA" : "", defines ? defines : "");
    g_autofree char *subject = g_strjoin("\n", options, source, NULL);
    g_autofree char *path = thr_cache_path(info, "kernels", subject);
    cl_program program = g_hash_table_lookup(device->programs, path);
    if (program)
        return program;

    program = load_cached(device, path, options);
    if (!program) {
        program = compile(device, file, source, options, error);
        if (!program)
            return NULL;
        if (!device->skips_saving)
            save_cached(program, path);
    }
    g_hash_table_insert(device->programs, g_steal_pointer(&path), program);
    return program;
}
