#include "motion/export/looks.h"

#include "motion/export/take.h"

ThrLook thr_look(const ThrModel *model, guint palette, guint material)
{
    vec4s colour = thr_model_colour(model, palette, material);
    guint first = 0;
    while (first < palette && !glms_vec4_eqv(thr_model_colour(model, first, material), colour))
        first++;
    return (ThrLook){
        .material = &model->materials[material],
        .colour = glms_vec4_clamp(colour, 0, 1),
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

gboolean thr_mesh_has_colours(const ThrMesh *mesh, guint first_index, guint index_count)
{
    for (guint i = first_index; i < first_index + index_count; i++) {
        if (!thr_vertex_is_white(&mesh->vertices[mesh->indices[i]]))
            return TRUE;
    }
    return FALSE;
}

struct ThrImageCache {
    GMutex lock;
    GHashTable *files; /* from the bytes of four ThrImageChannels, which have no padding */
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
    return cache;
}

void thr_id_cache_free(ThrIdCache *cache)
{
    if (!cache)
        return;
    g_hash_table_unref(cache->entries);
    g_hash_table_unref(cache->pictures);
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
