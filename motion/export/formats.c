#include "motion/export/formats.h"

#include "base/error.h"
#include "base/text.h"
#include "motion/export/crowd/crowd.h"
#include "motion/export/gltf/document.h"
#include "motion/export/skeletons.h"
#include "motion/export/split.h"
#include "motion/export/usd/package.h"

const ThrExportFormat thr_export_formats[] = {
    {.extension = ".glb",
     .name = "glTF",
     .purpose = N_("One file, for Blender, game engines and the web"),
     .writer = &thr_gltf_writer,
     .max_bytes = THR_GLB_MAX_BYTES},
    {.extension = ".fbx",
     .name = "FBX",
     .purpose = N_("For Maya, Houdini, 3ds Max and Unreal"),
     .writer = &thr_fbx_writer,
     .uses_fbx_unit = TRUE,
     .is_phong = TRUE},
    {.extension = ".gltf",
     .name = "glTF",
     .purpose = N_("Several files, with no limit of size"),
     .writer = &thr_gltf_writer},
    {.extension = ".crowd",
     .name = "Throng",
     .purpose = N_("Light instances, for very large crowds in Blender"),
     .write_instanced = thr_export_crowd},
    {.extension = ".usdc",
     .name = "USD",
     .purpose = N_("For Houdini, Katana, Blender 4 and later, and renderers"),
     .writer = &thr_usd_writer,
     .is_usd = TRUE},
    {.extension = ".usdz",
     .name = "USD",
     .purpose = N_("One package, with its textures"),
     .writer = &thr_usd_writer,
     .max_bytes = THR_USDZ_MAX_BYTES,
     .is_usd = TRUE},
    {.extension = ".usda",
     .name = "USD",
     .purpose = N_("As text, to be read and compared"),
     .writer = &thr_usd_writer,
     .is_usd = TRUE},
    {.extension = ".usd",
     .name = "USD",
     .purpose = N_("The same as .usdc"),
     .writer = &thr_usd_writer,
     .is_usd = TRUE},
};

const guint thr_export_format_count = G_N_ELEMENTS(thr_export_formats);

const ThrExportFormat *thr_export_format(const char *path)
{
    for (guint i = 0; i < thr_export_format_count; i++) {
        if (thr_path_has_extension(path, thr_export_formats[i].extension))
            return &thr_export_formats[i];
    }
    return NULL;
}

char *thr_export_extensions(ThrFormatFilter filter)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < thr_export_format_count; i++) {
        const ThrExportFormat *format = &thr_export_formats[i];
        if ((filter == THR_FORMATS_SPLITTABLE && !format->writer) ||
            (filter == THR_FORMATS_UNLIMITED && format->max_bytes > 0))
            continue;
        g_string_append_printf(list, "%s%s", list->len ? ", " : "", format->extension);
    }
    return g_string_free(list, FALSE);
}

gboolean thr_export_check_path(const char *path, const ThrExportOptions *options, GError **error)
{
    const ThrExportFormat *format = thr_export_format(path);
    g_autofree char *choices =
        thr_export_extensions(options->split ? THR_FORMATS_SPLITTABLE : THR_FORMATS_ALL);
    if (!format)
        return thr_fail(
            error, THR_ERROR_INPUT,
            _("%s: is not a kind of file that Throng exports; end the name in one of %s"), path,
            choices);
    if (options->split && !format->writer)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: a %s cannot be split; end the name in one of %s"), path,
                        format->extension, choices);
    g_autofree char *name = g_path_get_basename(path);
    if (options->split && strspn(name, ".") > (gsize)(strrchr(name, '.') - name))
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: names no folder for the files; put a name before the extension"),
                        path);
    return TRUE;
}

gboolean thr_export_write(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                          ThrExportSummary *summary, GError **error)
{
    const ThrExportFormat *format = thr_export_format(path);
    g_assert(job->first_frame <= job->last_frame);
    g_assert(job->instances.count == 0 || format->write_instanced);
    ThrExportJob sampled = *job;
    if (format->writer && format->writer->samples_every_frame)
        sampled.options.key_error = 0;
    g_auto(ThrExportRun) run = thr_export_run_begin(&sampled, progress);
    gboolean ok;
    if (format->write_instanced)
        ok = format->write_instanced(&run, path, error);
    else if (job->options.split)
        ok = thr_export_split(&run, format->writer, path, error);
    else
        ok = thr_export_skeletons(&run, format->writer, path, job->options.with_set, error);
    if (ok && summary)
        *summary = run.summary;
    return ok;
}
