#include "motion/export/looks.h"

#include "motion/export/take.h"

#define SMALL_PNG (256 << 10) /* bytes; a recoloured copy of a larger one is a JPEG */
#define LINEAR_STEPS 8192

static gboolean is_same_recolour(ThrRecolour a, ThrRecolour b)
{
    return a.hue == b.hue && a.saturation == b.saturation && a.brightness == b.brightness;
}

ThrLook thr_look(const ThrModel *model, guint palette, guint material)
{
    vec4s colour = thr_model_colour(model, palette, material);
    ThrRecolour recolour = thr_model_recolour(model, palette, material);
    guint first = 0;
    while (first < palette &&
           !(glms_vec4_eqv(thr_model_colour(model, first, material), colour) &&
             is_same_recolour(thr_model_recolour(model, first, material), recolour)))
        first++;
    return (ThrLook){
        .material = &model->materials[material],
        .colour = glms_vec4_clamp(colour, 0, 1),
        .recolour = recolour,
        .palette = model->palette_count > 0 ? (int)first : -1,
    };
}

char *thr_look_name(ThrLook look)
{
    const char *name = look.material->name;
    if (!name || !*name)
        name = "Material";
    return look.palette < 0 ? g_strdup(name) : g_strdup_printf("%s_%d", name, look.palette);
}

gboolean thr_image_is_png(GBytes *picture)
{
    gsize size;
    const void *bytes = g_bytes_get_data(picture, &size);
    return size >= 4 && memcmp(bytes, "\x89PNG", 4) == 0;
}

gboolean thr_image_has_alpha(GBytes *picture)
{
    enum {
        COLOUR_TYPE_OFFSET = 25,
        ALPHA_BIT = 4
    };
    gsize size;
    const guint8 *bytes = g_bytes_get_data(picture, &size);
    return thr_image_is_png(picture) && size > COLOUR_TYPE_OFFSET &&
           (bytes[COLOUR_TYPE_OFFSET] & ALPHA_BIT) != 0;
}

const char *thr_image_extension(GBytes *picture)
{
    return thr_image_is_png(picture) ? ".png" : ".jpg";
}

gboolean thr_mesh_has_uvs(const ThrMesh *mesh)
{
    for (guint i = 0; i < mesh->vertex_count; i++) {
        if (mesh->vertices[i].uv.x != 0 || mesh->vertices[i].uv.y != 0)
            return TRUE;
    }
    return FALSE;
}

struct ThrImageCache {
    GMutex lock;
    GHashTable *files; /* from the bytes of four ThrImageChannels, which have no padding, or of a
                          Recolouring */
};

G_STATIC_ASSERT(sizeof(ThrImageChannel) == sizeof(GBytes *) + 4 * sizeof(int));

ThrImageCache *thr_image_cache_new(void)
{
    ThrImageCache *cache = g_new(ThrImageCache, 1);
    g_mutex_init(&cache->lock);
    cache->files = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                                         (GDestroyNotify)g_bytes_unref);
    return cache;
}

void thr_image_cache_free(ThrImageCache *cache)
{
    g_mutex_clear(&cache->lock);
    g_hash_table_unref(cache->files);
    g_free(cache);
}

GBytes *thr_image_cache_compose(ThrImageCache *cache, const ThrImageChannel channels[4])
{
    g_autoptr(GBytes) key = g_bytes_new(channels, 4 * sizeof *channels);
    gpointer file;
    g_mutex_lock(&cache->lock);
    if (!g_hash_table_lookup_extended(cache->files, key, NULL, &file)) {
        g_autoptr(GdkPixbuf) pixels = thr_image_compose(channels);
        file = thr_image_encode(pixels);
        g_hash_table_insert(cache->files, g_steal_pointer(&key), file);
    }
    g_mutex_unlock(&cache->lock);
    return file;
}

/* It is a key of the cache, so it has no padding. */
typedef struct {
    GBytes *file;
    ThrRecolour recolour;
    float factor[4];
    gboolean keeps_alpha;
} Recolouring;

G_STATIC_ASSERT(sizeof(Recolouring) == sizeof(GBytes *) + 8 * sizeof(float));

static GBytes *recolour_file(const Recolouring *work)
{
    g_autoptr(GdkPixbuf) pixels = thr_image_decode(work->file);
    if (!pixels)
        return g_bytes_ref(work->file);
    float linear[256];
    guint8 encoded[LINEAR_STEPS + 1];
    for (int i = 0; i < 256; i++)
        linear[i] = thr_srgb_to_linear((float)i / 255);
    for (int i = 0; i <= LINEAR_STEPS; i++)
        encoded[i] = (guint8)lroundf(255 * thr_linear_to_srgb((float)i / LINEAR_STEPS));
    guint8 *texel = gdk_pixbuf_get_pixels(pixels);
    for (const guint8 *end = texel + gdk_pixbuf_get_byte_length(pixels); texel < end; texel += 4) {
        vec3s colour = thr_recolour(
            work->recolour, (vec3s){{linear[texel[0]], linear[texel[1]], linear[texel[2]]}});
        for (int i = 0; i < 3; i++)
            texel[i] = encoded[(int)(colour.raw[i] * work->factor[i] * LINEAR_STEPS)];
        texel[3] = work->keeps_alpha ? (guint8)((float)texel[3] * work->factor[3]) : 255;
    }
    gboolean is_exact = thr_image_is_png(work->file) && g_bytes_get_size(work->file) <= SMALL_PNG;
    return is_exact ? thr_image_encode(pixels) : thr_image_encode_lossy(pixels);
}

GBytes *thr_look_texture(ThrImageCache *cache, ThrLook look, vec4s factor)
{
    const ThrMaterial *material = look.material;
    if (!material->texture || thr_recolour_is_none(look.recolour))
        return material->texture;
    Recolouring work = {.file = material->texture,
                        .recolour = look.recolour,
                        .factor = {factor.r, factor.g, factor.b, factor.a},
                        .keeps_alpha = material->cut_out || material->blended};
    g_autoptr(GBytes) key = g_bytes_new(&work, sizeof work);
    g_mutex_lock(&cache->lock);
    GBytes *file = g_hash_table_lookup(cache->files, key);
    if (!file) {
        file = recolour_file(&work);
        g_hash_table_insert(cache->files, g_steal_pointer(&key), file);
    }
    g_mutex_unlock(&cache->lock);
    return file;
}

ThrTransform *thr_bind_pose(const ThrSkeleton *skeleton, float size)
{
    ThrTransform *placed = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, placed);
    for (guint joint = 0; joint < skeleton->joint_count; joint++) {
        placed[joint].rotation = glms_quat_normalize(placed[joint].rotation);
        placed[joint] = thr_transform_resize(placed[joint], size);
    }
    return placed;
}

struct ThrIdCache {
    GHashTable *entries;
    GHashTable *pictures;
    ThrImageCache *images, *own_images;
};

typedef struct {
    guint kind;
    gconstpointer source;
    double variant;
    gint64 number;
} Entry;

static guint hash_entry(gconstpointer data)
{
    const Entry *entry = data;
    return (g_direct_hash(entry->source) * 31 + entry->kind) * 31 +
           (guint)(gint64)(entry->variant * 1000);
}

static gboolean is_same_entry(gconstpointer one, gconstpointer other)
{
    const Entry *a = one;
    const Entry *b = other;
    return a->kind == b->kind && a->source == b->source && a->variant == b->variant;
}

ThrIdCache *thr_id_cache_new(void)
{
    ThrIdCache *cache = g_new(ThrIdCache, 1);
    cache->entries = g_hash_table_new_full(hash_entry, is_same_entry, g_free, NULL);
    cache->pictures = g_hash_table_new(g_bytes_hash, g_bytes_equal);
    cache->images = cache->own_images = thr_image_cache_new();
    return cache;
}

ThrImageCache *thr_id_cache_images(const ThrIdCache *cache)
{
    return cache->images;
}

void thr_id_cache_share_images(ThrIdCache *cache, ThrImageCache *images)
{
    cache->images = images ? images : cache->own_images;
}

void thr_id_cache_free(ThrIdCache *cache)
{
    if (!cache)
        return;
    g_hash_table_unref(cache->entries);
    g_hash_table_unref(cache->pictures);
    thr_image_cache_free(cache->own_images);
    g_free(cache);
}

gint64 *thr_id_cache_slot(ThrIdCache *cache, guint kind, gconstpointer source, double variant)
{
    Entry wanted = {.kind = kind, .source = source, .variant = variant, .number = -1};
    Entry *entry = g_hash_table_lookup(cache->entries, &wanted);
    if (!entry) {
        entry = g_memdup2(&wanted, sizeof wanted);
        g_hash_table_add(cache->entries, entry);
    }
    return &entry->number;
}

GBytes *thr_id_cache_intern(ThrIdCache *cache, GBytes *picture)
{
    GBytes *first = g_hash_table_lookup(cache->pictures, picture);
    if (!first)
        g_hash_table_add(cache->pictures, picture);
    return first ? first : picture;
}
