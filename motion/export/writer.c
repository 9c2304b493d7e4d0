#include "motion/export/writer.h"

#include "base/error.h"
#include "base/text.h"

const ThrWriterFormat *thr_writer_format(const char *path, GError **error)
{
    if (thr_path_has_extension(path, ".glb") || thr_path_has_extension(path, ".gltf"))
        return &thr_gltf_format;
    if (thr_path_has_extension(path, ".fbx"))
        return &thr_fbx_format;
    thr_fail(error, THR_ERROR_INPUT,
             _("%s: is not a kind of file that Throng exports; end the name in .glb, .gltf or "
               ".fbx"),
             path);
    return NULL;
}
