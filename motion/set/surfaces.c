#include "motion/set/surfaces.h"

#include "base/random.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

/* Pixels to a bay's width and to a floor's height. */
#define BAY 128

/* Colours in this file are sRGB, as 0xRRGGBB. */
typedef struct {
    const char *name;
    guint32 wall, base, frame, joinery;
    int window_width, window_height, panes;
    gboolean shutters;
} Style;

static const Style styles[THR_FACADE_STYLES] = {
    /* name, wall, base, frame, joinery, window width and height, panes, shutters */
    {"Sand", 0xd2bf9f, 0xb5a488, 0xeae4d8, 0x3f5a54, 46, 70, 2, TRUE},
    {"Brick", 0xa56a54, 0x8c8378, 0xe2dacb, 0x2f3b45, 54, 70, 2, FALSE},
    {"Chalk", 0xd6d3cb, 0xa6a59f, 0x596067, 0x3a4046, 88, 62, 3, FALSE},
    {"Ochre", 0xcfa46e, 0xb08d62, 0xece3d0, 0x6a4634, 44, 72, 2, TRUE},
    {"Slate", 0x9aa6ab, 0x7b868c, 0xe4e5e1, 0x4a3b38, 64, 68, 2, FALSE},
};

static const struct {
    const char *tag;
    guint32 colour;
} awnings[THR_AWNING_COLOURS] = {
    {"other", 0xc99a3c},
    {"dining", 0xb0403a},
    {"shopping", 0x2f7f86},
    {"entertainment", 0x74508f},
};

typedef struct {
    int x, y, width, height;
} Patch;

static Patch grown(Patch patch, int by)
{
    return (Patch){patch.x - by, patch.y - by, patch.width + 2 * by, patch.height + 2 * by};
}

/* With the colour's brightness running from `top` to `bottom`. It wraps round the edges. */
static void paint_shaded(GdkPixbuf *picture, Patch patch, guint32 colour, float top, float bottom)
{
    int width = gdk_pixbuf_get_width(picture);
    int height = gdk_pixbuf_get_height(picture);
    for (int row = 0; row < patch.height; row++) {
        guint8 *pixels =
            gdk_pixbuf_get_pixels(picture) +
            (gsize)((patch.y + row + height) % height) * gdk_pixbuf_get_rowstride(picture);
        float brightness = glm_lerp(top, bottom, (float)row / (float)patch.height);
        guint8 pixel[3];
        for (int i = 0; i < 3; i++)
            pixel[i] = (guint8)MIN((float)(colour >> (16 - 8 * i) & 0xff) * brightness, 255);
        for (int column = 0; column < patch.width; column++)
            memcpy(pixels + (patch.x + column + width) % width * 3, pixel, 3);
    }
}

static void paint(GdkPixbuf *picture, Patch patch, guint32 colour, float brightness)
{
    paint_shaded(picture, patch, colour, brightness, brightness);
}

static GdkPixbuf *picture_new(int width, int height, guint32 colour, float brightness)
{
    GdkPixbuf *picture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width, height);
    paint(picture, (Patch){0, 0, width, height}, colour, brightness);
    return picture;
}

/* Courses of stones twice as long as they are high, each row shifted by half a stone. */
static GdkPixbuf *paint_stones(int size, int course, guint32 colour, float variety)
{
    GdkPixbuf *picture = picture_new(size, size, colour, 0.84f);
    for (int y = 0; y < size; y += course) {
        for (int x = 0; x < size; x += 2 * course) {
            float brightness = 1 + variety * thr_random_normal(thr_hash(x, y));
            Patch stone = {x + y % (2 * course), y, 2 * course - 1, course - 1};
            paint(picture, stone, colour, brightness);
        }
    }
    return picture;
}

/* Specks of `grain` pixels, each a little lighter or darker. */
static GdkPixbuf *paint_specks(int grain, guint32 colour, float variety)
{
    const int size = 128;
    GdkPixbuf *picture = picture_new(size, size, colour, 1);
    for (int y = 0; y < size; y += grain) {
        for (int x = 0; x < size; x += grain)
            paint(picture, (Patch){x, y, grain, grain}, colour,
                  1 + variety * thr_random_normal(thr_hash(x, y)));
    }
    return picture;
}

/* Glass in a frame, with the shadow of the reveal above it. */
static void paint_window(GdkPixbuf *picture, Patch glass, int panes, guint32 frame, guint32 key)
{
    paint(picture, grown(glass, 3), frame, 1);
    float light = 0.85f + 0.3f * thr_random_unit(thr_hash_text(key, "light"));
    paint_shaded(picture, glass, 0x4c6072, 1.25f * light, 0.75f * light);
    float blind = thr_random_unit(thr_hash_text(key, "blind")) - 0.6f;
    if (blind > 0) {
        Patch drawn = {glass.x, glass.y, glass.width, (int)((0.15f + blind) * (float)glass.height)};
        paint_shaded(picture, drawn, 0xb9b5a8, 0.8f, 1);
    }
    for (int i = 1; i < panes; i++) {
        Patch bar = {glass.x + glass.width * i / panes - 1, glass.y, 2, glass.height};
        paint(picture, bar, frame, 0.95f);
    }
    paint(picture, (Patch){glass.x, glass.y, glass.width, 3}, 0x232b33, 1);
}

static GdkPixbuf *paint_upper_floors(const Style *style)
{
    GdkPixbuf *picture =
        picture_new(THR_FACADE_BAYS * BAY, THR_FACADE_FLOORS * BAY, style->wall, 1);
    for (int i = 0; i < THR_FACADE_BAYS * THR_FACADE_FLOORS; i++) {
        Patch glass = {i % THR_FACADE_BAYS * BAY + (BAY - style->window_width) / 2,
                       i / THR_FACADE_BAYS * BAY + 24, style->window_width, style->window_height};
        if (style->shutters) {
            Patch shutters = {glass.x - 21, glass.y - 2, glass.width + 42, glass.height + 4};
            paint_shaded(picture, shutters, style->joinery, 1.35f, 1.2f);
        }
        paint_window(picture, glass, style->panes, style->frame, thr_hash(style->wall, i));
        Patch sill = {glass.x - 6, glass.y + glass.height + 3, glass.width + 12, 4};
        paint(picture, sill, style->frame, 1.02f);
        sill.y += sill.height;
        paint_shaded(picture, sill, style->wall, 0.68f, 1);
    }
    return picture;
}

static GdkPixbuf *paint_street_floor(const Style *style)
{
    const int width = THR_FACADE_BAYS * BAY;
    GdkPixbuf *picture = picture_new(width, BAY, style->base, 1.06f);
    paint(picture, (Patch){0, 0, width, 6}, style->frame, 0.97f);
    paint_shaded(picture, (Patch){0, 6, width, 5}, style->base, 0.7f, 1.06f);
    paint_shaded(picture, (Patch){0, BAY - 14, width, 14}, style->base, 0.84f, 0.68f);
    for (int bay = 0; bay < THR_FACADE_BAYS; bay++) {
        gboolean door = bay == 1;
        Patch glass =
            door ? (Patch){bay * BAY + 34, 32, 60, 76} : (Patch){bay * BAY + 19, 32, 90, 72};
        if (door)
            paint(picture, (Patch){glass.x - 6, 26, glass.width + 12, BAY - 26}, style->joinery, 1);
        paint_window(picture, glass, 2, style->joinery, thr_hash(style->base, bay));
    }
    return picture;
}

static GdkPixbuf *paint_cleats(void)
{
    GdkPixbuf *picture = picture_new(8, 8, 0x7d8084, 1);
    paint(picture, (Patch){0, 0, 3, 8}, 0x2c2d30, 1);
    return picture;
}

static ThrMaterial plain(char *name, guint32 colour)
{
    ThrMaterial material = {.name = name, .colour = GLMS_VEC4_ONE, .roughness = 0.9f};
    for (int i = 0; i < 3; i++)
        material.colour.raw[i] = powf((float)(colour >> (16 - 8 * i) & 0xff) / 255, 2.2f);
    return material;
}

/* Takes `name` and `picture`. */
static ThrMaterial textured(char *name, GdkPixbuf *picture)
{
    ThrMaterial material = plain(name, 0xffffff);
    char *bytes = NULL;
    gsize size = 0;
    if (gdk_pixbuf_save_to_buffer(picture, &bytes, &size, "png", NULL, "compression", "2", NULL))
        material.texture = g_bytes_new_take(bytes, size);
    g_object_unref(picture);
    return material;
}

ThrMaterial thr_surface_material(guint surface)
{
    if (surface >= THR_SURFACE_AWNING) {
        guint which = surface - THR_SURFACE_AWNING;
        ThrMaterial cloth =
            plain(g_strconcat("Awning_", awnings[which].tag, NULL), awnings[which].colour);
        cloth.double_sided = TRUE;
        return cloth;
    }
    if (surface >= THR_SURFACE_UPPER_FLOORS) {
        const Style *style = &styles[surface - THR_SURFACE_UPPER_FLOORS];
        return textured(g_strconcat("UpperFloors_", style->name, NULL), paint_upper_floors(style));
    }
    if (surface >= THR_SURFACE_STREET_FLOOR) {
        const Style *style = &styles[surface - THR_SURFACE_STREET_FLOOR];
        return textured(g_strconcat("StreetFloor_", style->name, NULL), paint_street_floor(style));
    }
    switch (surface) {
    case THR_SURFACE_PAVING:
        return textured(g_strdup("Paving"), paint_stones(512, 32, 0xa5a29b, 0.018f));
    case THR_SURFACE_MASONRY:
        return textured(g_strdup("Masonry"), paint_stones(256, 16, 0xb9aa96, 0.025f));
    case THR_SURFACE_ASPHALT:
        return textured(g_strdup("Asphalt"), paint_specks(1, 0x55565a, 0.025f));
    case THR_SURFACE_SETTS:
        return textured(g_strdup("Setts"), paint_stones(256, 8, 0x85837f, 0.03f));
    case THR_SURFACE_DECK:
        return textured(g_strdup("Bridge"), paint_stones(256, 8, 0xb3a692, 0.025f));
    case THR_SURFACE_GRASS:
        return textured(g_strdup("Grass"), paint_specks(1, 0x6c8a4c, 0.05f));
    case THR_SURFACE_PLANTING:
        return textured(g_strdup("Planting"), paint_specks(2, 0x48663a, 0.14f));
    case THR_SURFACE_BALLAST:
        return textured(g_strdup("Ballast"), paint_specks(1, 0x74695f, 0.1f));
    case THR_SURFACE_PAINT:
        return plain(g_strdup("RoadPaint"), 0xe6e5df);
    case THR_SURFACE_STEPS:
        return plain(g_strdup("Steps"), 0xbab5aa);
    case THR_SURFACE_WATER: {
        ThrMaterial water = plain(g_strdup("Water"), 0x4a7488);
        water.roughness = 0.25f;
        return water;
    }
    case THR_SURFACE_STEEL: {
        ThrMaterial steel = plain(g_strdup("Steel"), 0xb4b8bc);
        steel.roughness = 0.4f;
        return steel;
    }
    case THR_SURFACE_GLASS: {
        ThrMaterial glass = plain(g_strdup("Glass"), 0xa9cfd0);
        glass.colour.w = 0.25f;
        glass.roughness = 0.1f;
        glass.double_sided = TRUE;
        return glass;
    }
    case THR_SURFACE_CLEATS:
        return textured(g_strdup("Cleats"), paint_cleats());
    case THR_SURFACE_STEP_EDGE:
        return plain(g_strdup("StepEdge"), 0xe0b62a);
    case THR_SURFACE_RUBBER:
        return plain(g_strdup("Rubber"), 0x232426);
    case THR_SURFACE_SEATS:
        return plain(g_strdup("Seats"), 0x3f6488);
    case THR_SURFACE_KERB:
        return plain(g_strdup("Kerb"), 0x8f8c86);
    case THR_SURFACE_DOOR:
        return plain(g_strdup("Timber"), 0x5b4332);
    case THR_SURFACE_WARNING:
        return plain(g_strdup("Warning"), 0xc2402f);
    case THR_SURFACE_TRIM:
        return plain(g_strdup("Trim"), 0xcdc8bd);
    default:
        return plain(g_strdup("Roof"), 0x77787a);
    }
}

guint thr_surface_for_tag(const char *tag)
{
    for (guint i = 0; i < THR_AWNING_COLOURS; i++) {
        if (g_ascii_strcasecmp(awnings[i].tag, tag) == 0)
            return THR_SURFACE_AWNING + i;
    }
    return THR_SURFACE_AWNING;
}
