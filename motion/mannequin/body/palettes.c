#include "motion/mannequin/body/palettes.h"

#include "motion/mannequin/body/person.h"

enum {
    PALETTES = 48
};

/* Colours here are sRGB. */
typedef struct {
    guint32 skin, hair;
} Complexion;

typedef struct {
    guint32 top, shirt, trousers, shoes, soles;
} Clothes;

/* Their number has no factor in common with that of the clothes, so no pair comes twice. */
static const Complexion complexions[] = {
    {0xd2a184, 0x4a3222}, {0x8a5a3c, 0x191412}, {0xdcb095, 0xb08d57}, {0xbb8862, 0x221a16},
    {0xd3a983, 0x1a1719}, {0x69432e, 0x15110f}, {0xd6a48b, 0x6b4a2e}, {0xb17d56, 0x2a1d16},
    {0xcf9f84, 0x7a5a38}, {0xc6966e, 0x30211a}, {0xe0b59d, 0x8a4524}, {0x9c6a48, 0x1c1613},
    {0xcba078, 0x201b1a}, {0x58392a, 0x14100e}, {0xd5a587, 0x86653f}, {0xbd8a66, 0x3a2a22},
    {0xc99676, 0x38261b},
};

enum {
    WHITE = 0xe6e3dc,
    CREAM = 0xd9cfb8,
    SKY = 0xb4c6d9,
    GREY = 0x8c8e91,
    CHARCOAL = 0x3c3e43,
    BLACK = 0x242427,
    NAVY = 0x29344d,
    DENIM = 0x435a7a,
    FADED = 0x71879f,
    KHAKI = 0xa8987a,
    OLIVE = 0x565b42,
    BROWN = 0x52392a,
    TAN = 0x8a6240,
    RUBBER = 0x1c1a19,
};

/* As on a street, most are muted and a few bright. No two have one top.
 * Columns: top, shirt, trousers, shoes, soles. */
static const Clothes clothes[] = {
    {0x3f6587, WHITE, KHAKI, BROWN, RUBBER},    {0xa8453a, CREAM, NAVY, WHITE, CREAM},
    {CHARCOAL, SKY, FADED, BLACK, RUBBER},      {0xc9a045, WHITE, DENIM, TAN, CREAM},
    {WHITE, NAVY, DENIM, CHARCOAL, WHITE},      {0x5c6b4c, CREAM, BLACK, TAN, RUBBER},
    {NAVY, WHITE, GREY, BROWN, RUBBER},         {0xc4928c, WHITE, CHARCOAL, WHITE, WHITE},
    {0xa9855c, WHITE, NAVY, BROWN, RUBBER},     {BLACK, GREY, FADED, BLACK, WHITE},
    {0x3d7a78, CREAM, CHARCOAL, GREY, WHITE},   {0x6c2f3a, GREY, BLACK, BLACK, RUBBER},
    {0x9db5cf, WHITE, NAVY, TAN, RUBBER},       {GREY, WHITE, NAVY, WHITE, WHITE},
    {0xb8663a, CREAM, CHARCOAL, BROWN, CREAM},  {CREAM, BROWN, OLIVE, BROWN, RUBBER},
    {0x2f4b3f, WHITE, KHAKI, WHITE, CREAM},     {DENIM, WHITE, BLACK, WHITE, WHITE},
    {0x72608a, WHITE, CHARCOAL, BLACK, RUBBER}, {0x5a4536, SKY, DENIM, TAN, RUBBER},
    {0x93a58c, WHITE, BROWN, CREAM, WHITE},     {0x1f6f8f, SKY, KHAKI, BLACK, RUBBER},
    {0xbdbdbb, CHARCOAL, BLACK, BLACK, WHITE},  {0x35589c, WHITE, CREAM, NAVY, WHITE},
    {0xd8b9a0, WHITE, DENIM, BROWN, CREAM},     {0xc22f2f, WHITE, CHARCOAL, BLACK, WHITE},
    {0x4f5358, CREAM, KHAKI, BROWN, RUBBER},    {0x3f8a4f, WHITE, NAVY, WHITE, WHITE},
    {0xe0cf7a, GREY, NAVY, GREY, WHITE},        {0x43305a, CREAM, GREY, BLACK, RUBBER},
    {0x6fa3a8, WHITE, BLACK, WHITE, CREAM},     {0x7d4a2c, CREAM, FADED, BROWN, RUBBER},
    {0xd98a3d, NAVY, CHARCOAL, BLACK, WHITE},   {0x1c2f6e, WHITE, FADED, WHITE, WHITE},
    {0xa85a78, CREAM, BLACK, BLACK, RUBBER},    {0x7d7f4a, WHITE, DENIM, TAN, CREAM},
    {0x5f86c2, WHITE, CHARCOAL, GREY, WHITE},   {0x4a1f26, CREAM, GREY, BROWN, RUBBER},
    {0xb8c9b0, NAVY, DENIM, WHITE, WHITE},      {0x6f6a60, WHITE, BLACK, BLACK, RUBBER},
    {0xdc7a68, WHITE, NAVY, CREAM, WHITE},      {0x17504f, GREY, KHAKI, TAN, RUBBER},
    {0xa79ac4, WHITE, CHARCOAL, WHITE, WHITE},  {0x8c2a24, SKY, DENIM, BROWN, RUBBER},
    {0x8f6f22, CREAM, BLACK, BROWN, RUBBER},    {0xe3b8c4, GREY, FADED, WHITE, CREAM},
    {0x394a22, CREAM, KHAKI, BROWN, RUBBER},    {0x8aa84f, WHITE, CHARCOAL, CHARCOAL, WHITE},
};

static const struct {
    const char *name;
    float roughness;
} materials[THR_PAINT_COUNT] = {
    [THR_PAINT_SKIN] = {"Skin", 0.6f},         [THR_PAINT_LIPS] = {"Lips", 0.5f},
    [THR_PAINT_EYES] = {"Eyes", 0.4f},         [THR_PAINT_HAIR] = {"Hair", 0.65f},
    [THR_PAINT_TOP] = {"Top", 0.9f},           [THR_PAINT_SHIRT] = {"Shirt", 0.9f},
    [THR_PAINT_TROUSERS] = {"Trousers", 0.9f}, [THR_PAINT_SHOES] = {"Shoes", 0.55f},
    [THR_PAINT_SOLES] = {"Soles", 0.85f},      [THR_PAINT_GREY_HAIR] = {"GreyHair", 0.65f},
};

static vec4s linear(guint32 colour)
{
    vec4s result = {{0, 0, 0, 1}};
    for (int i = 0; i < 3; i++) {
        float value = (float)(colour >> (16 - 8 * i) & 0xff) / 255;
        result.raw[i] = value <= 0.04045f ? value / 12.92f : powf((value + 0.055f) / 1.055f, 2.4f);
    }
    return result;
}

static void fill_palette(vec4s *palette, const Complexion *complexion, const Clothes *worn)
{
    vec4s skin = linear(complexion->skin);
    palette[THR_PAINT_SKIN] = skin;
    palette[THR_PAINT_LIPS] = glms_vec4_mul(skin, (vec4s){{0.66f, 0.42f, 0.48f, 1}});
    palette[THR_PAINT_EYES] = glms_vec4_mul(skin, (vec4s){{0.06f, 0.07f, 0.09f, 1}});
    palette[THR_PAINT_HAIR] = linear(complexion->hair);
    palette[THR_PAINT_GREY_HAIR] = glms_vec4_lerp(palette[THR_PAINT_HAIR], linear(0xcfcdc9), 0.7f);
    palette[THR_PAINT_TOP] = linear(worn->top);
    palette[THR_PAINT_SHIRT] = linear(worn->shirt);
    palette[THR_PAINT_TROUSERS] = linear(worn->trousers);
    palette[THR_PAINT_SHOES] = linear(worn->shoes);
    palette[THR_PAINT_SOLES] = linear(worn->soles);
}

void thr_mannequin_paint(ThrModel *model)
{
    model->palette_count = PALETTES;
    model->palettes = g_new(vec4s, PALETTES * THR_PAINT_COUNT);
    for (guint i = 0; i < PALETTES; i++) {
        fill_palette(model->palettes + i * THR_PAINT_COUNT,
                     &complexions[i % G_N_ELEMENTS(complexions)],
                     &clothes[i % G_N_ELEMENTS(clothes)]);
    }
    model->material_count = THR_PAINT_COUNT;
    model->materials = g_new(ThrMaterial, THR_PAINT_COUNT);
    for (guint i = 0; i < THR_PAINT_COUNT; i++) {
        model->materials[i] =
            (ThrMaterial){g_strdup(materials[i].name), model->palettes[i], materials[i].roughness};
    }
}
