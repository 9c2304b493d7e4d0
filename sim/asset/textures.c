#include "sim/asset/textures.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/asset/image.h"

#include <string.h>

#define MAX_TEXTURE_BYTES (256 << 20)
#define UV_TOLERANCE 1e-5f

struct ThrTextures {
    const char *model;
    const char *place;
    ThrReport *report;
    GHashTable *loaded; /* name to GBytes, or to NULL if it is left out */
};

vec2s thr_uv_map(const ThrUvMapping *mapping, vec2s uv)
{
    vec2s mapped;
    for (int i = 0; i < 2; i++)
        mapped.raw[i] =
            mapping->rows[i][0] * uv.x + mapping->rows[i][1] * uv.y + mapping->rows[i][2];
    return mapped;
}

gboolean thr_uv_mappings_agree(const ThrUvMapping *a, const ThrUvMapping *b)
{
    for (int i = 0; i < 6; i++) {
        if (fabsf(a->rows[i / 3][i % 3] - b->rows[i / 3][i % 3]) > UV_TOLERANCE)
            return FALSE;
    }
    return a->set == b->set;
}

const char *thr_last_path_part(const char *path)
{
    const char *part = path + strlen(path);
    while (part > path && part[-1] != '/' && part[-1] != '\\')
        part--;
    return part;
}

ThrTextures *thr_textures_new(const char *model, const char *place, ThrReport *report)
{
    ThrTextures *textures = g_new(ThrTextures, 1);
    *textures = (ThrTextures){
        .model = model,
        .place = place,
        .report = report,
        .loaded =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref),
    };
    return textures;
}

void thr_textures_free(ThrTextures *textures)
{
    g_hash_table_unref(textures->loaded);
    g_free(textures);
}

void thr_textures_warn(const ThrTextures *textures, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = g_utf8_make_valid(raw, -1);
    thr_report_add(textures->report, THR_WARNING, textures->place, "%s: %s", textures->model,
                   message);
}

/* NULL keeps the extension that the path has. */
static char *with_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(thr_last_path_part(path), '.');
    if (!extension || !dot)
        return g_strconcat(path, extension, NULL);
    return g_strdup_printf("%.*s%s", (int)(dot - path), path, extension);
}

/* The path in a file is often that of its author's machine, so look in the usual places too.
 * Autodesk's programs unpack the textures of NAME.fbx to NAME.fbm. */
static char *find_file(const char *model, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(model);
    g_autofree char *unpacked = with_extension(thr_last_path_part(model), ".fbm");
    const char *const usual[] = {".", "textures", "../textures", unpacked};
    g_autofree char *path = thr_path_resolve(folder, name);
    for (guint i = 0; !g_file_test(path, G_FILE_TEST_IS_REGULAR); i++) {
        if (i == G_N_ELEMENTS(usual))
            return NULL;
        g_autofree char *other = g_build_filename(usual[i], thr_last_path_part(name), NULL);
        g_free(path);
        path = thr_path_resolve(folder, other);
    }
    return g_steal_pointer(&path);
}

/* Textures are often converted for a game or the web while the model keeps their old names. */
static GBytes *load_external(const ThrTextures *textures, const char *name, gboolean *exists)
{
    static const char *const extensions[] = {NULL,   ".png",  ".jpg", ".jpeg", ".tga",
                                             ".tif", ".tiff", ".bmp", ".webp"};
    g_autofree char *unescaped = g_uri_unescape_string(name, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(extensions); i++) {
        g_autofree char *as_named = with_extension(name, extensions[i]);
        g_autofree char *path = find_file(textures->model, as_named);
        if (!path && unescaped && !g_str_equal(unescaped, name)) {
            g_autofree char *as_uri = with_extension(unescaped, extensions[i]);
            path = find_file(textures->model, as_uri);
        }
        *exists |= path != NULL;
        g_autoptr(GBytes) file = path ? thr_file_read(path, MAX_TEXTURE_BYTES, NULL) : NULL;
        GBytes *picture = file ? thr_image_portable(file) : NULL;
        if (picture && extensions[i]) {
            thr_report_add(textures->report, THR_NOTE, textures->place,
                           _("%s: %s files of the same names stand in for textures that it names"),
                           textures->model, extensions[i]);
        }
        if (picture)
            return picture;
    }
    return NULL;
}

GBytes *thr_textures_load(ThrTextures *textures, const char *name, GBytes *embedded)
{
    gpointer picture;
    if (!g_hash_table_lookup_extended(textures->loaded, name, NULL, &picture)) {
        gboolean exists = embedded != NULL;
        picture = embedded ? thr_image_portable(embedded) : load_external(textures, name, &exists);
        g_hash_table_insert(textures->loaded, g_strdup(name), picture);
        if (!picture) {
            thr_textures_warn(textures,
                              exists ? _("the texture %s cannot be read, and is left out; save it "
                                         "as PNG, JPEG, WebP, TGA, TIFF or BMP")
                                     : _("the texture %s is missing; put it beside the model"),
                              thr_last_path_part(name));
        }
    }
    return picture ? g_bytes_ref(picture) : NULL;
}
