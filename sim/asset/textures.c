#include "sim/asset/import.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define MAX_TEXTURE_BYTES (256 << 20)

const char *thr_last_path_part(const char *path)
{
    const char *part = path + strlen(path);
    while (part > path && part[-1] != '/' && part[-1] != '\\')
        part--;
    return part;
}

/* The path in a file is often that of its author's machine, so look in the usual places too. */
static GBytes *external_texture(const char *model, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(model);
    g_autofree char *unescaped = g_uri_unescape_string(name, NULL);
    g_autofree char *below = g_build_filename("textures", thr_last_path_part(name), NULL);
    g_autofree char *beside = g_build_filename("..", below, NULL);
    const char *names[] = {name, unescaped ? unescaped : name, thr_last_path_part(name), below,
                           beside};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = thr_path_resolve(folder, names[i]);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return thr_file_read(path, MAX_TEXTURE_BYTES, NULL);
    }
    return NULL;
}

static gboolean is_png_or_jpeg(GBytes *picture)
{
    gsize size;
    const char *bytes = g_bytes_get_data(picture, &size);
    return size > 8 && (memcmp(bytes, "\x89PNG", 4) == 0 || memcmp(bytes, "\xff\xd8\xff", 3) == 0);
}

static GBytes *find_texture(const char *model, ThrTextureSource *from, const char *place,
                            ThrReport *report)
{
    if (!*from->name)
        return NULL;
    g_autoptr(GBytes) picture = from->size
                                    ? g_bytes_new_take(g_steal_pointer(&from->bytes), from->size)
                                    : external_texture(model, from->name);
    if (picture && is_png_or_jpeg(picture))
        return g_steal_pointer(&picture);
    g_autofree char *shown = g_utf8_make_valid(from->name, -1);
    thr_report_add(report, THR_WARNING, place,
                   picture ? _("%s: the texture %s is left out; save it as PNG or JPEG")
                           : _("%s: the texture %s is missing; put it beside the model"),
                   model, thr_last_path_part(shown));
    return NULL;
}

void thr_parsed_find_textures(ThrParsed *parsed, const char *place, ThrReport *report)
{
    ThrAsset *asset = parsed->asset;
    for (gsize i = 0; i < asset->material_count; i++) {
        ThrMaterial *material = &asset->materials[i];
        material->texture = find_texture(asset->path, &parsed->pictures[2 * i], place, report);
        material->normal_texture =
            find_texture(asset->path, &parsed->pictures[2 * i + 1], place, report);
        material->cut_out &= material->texture != NULL;
    }
}
