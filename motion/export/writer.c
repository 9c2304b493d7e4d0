#include "motion/export/writer.h"

#include "base/text.h"

const ThrWriterFormat *thr_writer_format(const char *path)
{
    if (thr_path_has_extension(path, ".glb") || thr_path_has_extension(path, ".gltf"))
        return &thr_gltf_format;
    return thr_path_has_extension(path, ".fbx") ? &thr_fbx_format : NULL;
}
