#include "motion/cast/colours.h"

#include "base/error.h"
#include "base/random.h"
#include "base/text.h"
#include "motion/cast/regions.h"

#define MIN_BLOCK 192 /* palettes; enough that the choices of several rules seem independent */
/* How many colours a range gives. An export holds a copy of a texture for each. */
#define PLAIN_STEPS 32
#define TEXTURED_STEPS 8
/* A texture that takes a colour is made grey with this mean, which leaves room for highlights. */
#define GREY_LEVEL 0.75f

typedef struct {
    const ThrVariation *variation;
    int group;       /* in the colouring's, or -1 for all */
    guint32 key;     /* for the colours of its steps */
    guint32 draw;    /* for which palette has which step */
    guint *regions;  /* for each of the model's own materials, the bits that it changes */
    GArray *targets; /* of guint: materials, once they are split */
} Rule;

struct ThrColouring {
    const ThrScene *scene;
    ThrCharacter *character;
    ThrReport *report;
    guint own_count; /* materials before any was added */
    GArray *rules;
    ThrSwatches *swatches;
    ThrRegions *regions; /* found when first needed */
    GArray *origins;     /* for each material but those of props, the model's own that it was */
};

static const ThrRegions *regions_of(ThrColouring *colouring)
{
    const ThrModel *model = colouring->character->model;
    if (!colouring->regions && model->skeleton.is_humanoid)
        colouring->regions = thr_regions_find(model, colouring->swatches);
    return colouring->regions;
}

static const char *name_of(const ThrMaterial *material)
{
    return material->name ? material->name : "";
}

static gboolean match_materials(ThrColouring *colouring, Rule *rule, const char *pattern,
                                const char *place)
{
    const ThrCharacter *character = colouring->character;
    gboolean matches = FALSE;
    for (guint i = 0; i < colouring->own_count; i++) {
        const ThrMaterial *material = &character->model->materials[i];
        if (!thr_name_matches(pattern, name_of(material)))
            continue;
        matches = TRUE;
        gboolean spares_skin = material->texture && regions_of(colouring) &&
                               thr_regions_is_atlas(colouring->regions, i);
        rule->regions[i] |= spares_skin ? THR_REGIONS_CLOTHES : THR_REGIONS_ALL;
        if (spares_skin) {
            thr_report_add(colouring->report, THR_NOTE, place,
                           _("\"%s\" holds skin as well as clothes, and the skin keeps its colour; "
                             "add \"skin\" to change it too"),
                           name_of(material));
        }
    }
    return matches;
}

static void add_pattern(ThrColouring *colouring, Rule *rule, const char *pattern, const char *place)
{
    if (match_materials(colouring, rule, pattern, place))
        return;
    guint wanted = thr_regions_named(pattern);
    gboolean matches = FALSE;
    for (guint i = 0; wanted && regions_of(colouring) && i < colouring->own_count; i++) {
        guint own = thr_regions_of(colouring->regions, i);
        if (own & wanted) {
            rule->regions[i] |= own & ~wanted ? wanted : THR_REGIONS_ALL;
            matches = TRUE;
        }
    }
    if (matches)
        return;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < colouring->own_count; i++)
        g_string_append_printf(names, "%s\"%s\"", i ? ", " : "",
                               name_of(&colouring->character->model->materials[i]));
    thr_report_add(colouring->report, THR_WARNING, place,
                   colouring->character->model->skeleton.is_humanoid
                       ? _("\"%s\" has no material called \"%s\"; it has %s, and top, trousers, "
                           "shoes, clothes and skin serve any humanoid")
                       : _("\"%s\" has no material called \"%s\"; it has %s"),
                   colouring->character->name, pattern, names->str);
}

static void add_rule(ThrColouring *colouring, const ThrVariation *variation, int group, guint32 key,
                     const char *place)
{
    Rule rule = {.variation = variation,
                 .group = group,
                 .key = key,
                 .draw = key,
                 .regions = g_new0(guint, colouring->own_count),
                 .targets = g_array_new(FALSE, FALSE, sizeof(guint))};
    for (guint i = 0; i < MAX(variation->materials.count, 1); i++)
        add_pattern(colouring, &rule,
                    variation->materials.count ? variation->materials.items[i] : "*", place);
    g_array_append_val(colouring->rules, rule);
}

static void clear_rule(gpointer data)
{
    Rule *rule = data;
    g_free(rule->regions);
    g_array_unref(rule->targets);
}

/* Splits a material if some rule changes only a region of it. */
static void find_targets(ThrColouring *colouring, guint material)
{
    ThrModel *model = colouring->character->model;
    Rule *rules = &g_array_index(colouring->rules, Rule, 0);
    gboolean is_partial = FALSE;
    for (guint i = 0; i < colouring->rules->len; i++)
        is_partial |= rules[i].regions[material] % THR_REGIONS_ALL != 0;
    int made[THR_REGION_COUNT] = {(int)material, -1, -1, -1};
    if (is_partial)
        thr_regions_split(colouring->regions, model, material, made);
    while (colouring->origins->len < model->material_count)
        g_array_append_val(colouring->origins, material);
    for (guint i = 0; i < colouring->rules->len; i++) {
        for (guint region = 0; region < THR_REGION_COUNT; region++) {
            if (made[region] >= 0 && (rules[i].regions[material] & 1u << region))
                g_array_append_val(rules[i].targets, made[region]);
        }
    }
}

ThrColouring *thr_colouring_new(const ThrScene *scene, const ThrSceneCharacter *source,
                                const GPtrArray *groups, ThrCharacter *character, ThrReport *report)
{
    ThrColouring *colouring = g_new(ThrColouring, 1);
    *colouring = (ThrColouring){.scene = scene,
                                .character = character,
                                .report = report,
                                .own_count = character->model->material_count,
                                .rules = g_array_new(FALSE, FALSE, sizeof(Rule)),
                                .swatches = thr_swatches_new(),
                                .origins = g_array_new(FALSE, FALSE, sizeof(guint))};
    g_array_set_clear_func(colouring->rules, clear_rule);
    for (guint i = 0; source && i < source->vary.count; i++) {
        g_autofree char *place = g_strdup_printf("characters[%u].vary[%u]",
                                                 (guint)(source - scene->characters.items), i);
        add_rule(colouring, &source->vary.items[i], -1,
                 thr_hash(thr_hash_text(scene->seed, "vary"), i), place);
    }
    for (guint i = 0; i < groups->len; i++) {
        const ThrGroup *group = groups->pdata[i];
        for (guint j = 0; group && j < group->colours.count; j++) {
            const ThrVariation *variation = &group->colours.items[j];
            const char *name = variation->materials.items[0];
            g_autofree char *place = g_strdup_printf("groups[%u].colours.%s",
                                                     (guint)(group - scene->groups.items), name);
            add_rule(colouring, variation, (int)i, thr_hash_text(scene->seed, name), place);
        }
    }
    for (guint i = 0; i < colouring->own_count; i++)
        g_array_append_val(colouring->origins, i);
    for (guint i = 0; i < colouring->own_count; i++)
        find_targets(colouring, i);
    return colouring;
}

void thr_colouring_free(ThrColouring *colouring)
{
    g_array_unref(colouring->rules);
    g_array_unref(colouring->origins);
    thr_swatches_free(colouring->swatches);
    thr_regions_free(colouring->regions);
    g_free(colouring);
}

/* The mean brightness of a material's texture where it is seen, after a gain. */
static float mean_level(const ThrColouring *colouring, guint material, float gain)
{
    const ThrModel *model = colouring->character->model;
    double sum = 0;
    double area = 0;
    for (const ThrMesh *mesh = model->meshes; mesh < model->meshes + model->mesh_count; mesh++) {
        for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
            for (guint i = 0; part->material == material && i < part->index_count; i += 3) {
                ThrSwatch swatch = thr_swatch(colouring->swatches, &model->materials[material],
                                              mesh, part->first_index + i);
                sum += swatch.area * fminf(gain * glms_vec3_max(swatch.colour), 1);
                area += swatch.area;
            }
        }
    }
    return area > 0 ? fmaxf((float)(sum / area), 1e-3f) : 1;
}

static void warn_of_vertex_colours(const ThrColouring *colouring, guint material)
{
    const ThrModel *model = colouring->character->model;
    for (const ThrMesh *mesh = model->meshes; mesh < model->meshes + model->mesh_count; mesh++) {
        for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
            if (part->material != material ||
                !thr_mesh_has_colours(mesh, part->first_index, part->index_count))
                continue;
            thr_report_add(colouring->report, THR_WARNING, NULL,
                           _("\"%s\" of \"%s\" has vertex colours, which stay as they are and tint "
                             "the colours that it is given"),
                           name_of(&model->materials[material]), colouring->character->name);
        }
    }
}

/* The numbers below `count` in an order that the key decides. */
static guint *shuffle(guint32 key, guint count)
{
    guint *order = g_new0(guint, count);
    for (guint i = 0; i < count; i++) {
        guint other = thr_hash(key, i) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

/* The steps cover each range evenly, in an order of its own. */
static float pick_within(vec2s range, float unchanged, guint32 key, guint step, guint steps)
{
    if (isnan(range.x))
        return 0;
    g_autofree guint *order = shuffle(key, steps);
    return glm_lerp(range.x, range.y, ((float)order[step] + 0.5f) / (float)steps) - unchanged;
}

/* One block of the palettes. */
typedef struct {
    vec4s *colours;
    ThrRecolour *recolours;
    guint size;
} Block;

/* Changes one material throughout a block. Colours replace what an earlier rule did, and ranges add
 * to it. */
static void vary(const ThrColouring *colouring, Block block, const Rule *rule, guint material,
                 guint steps)
{
    const ThrModel *model = colouring->character->model;
    const ThrVariation *variation = rule->variation;
    gboolean is_textured = model->materials[material].texture != NULL;
    gboolean is_dyed = is_textured && variation->colours.count > 0;
    float gain = is_dyed ? GREY_LEVEL / mean_level(colouring, material, 1) : 1;
    float level = is_dyed ? mean_level(colouring, material, gain) : 1;
    g_autofree guint *order = shuffle(rule->draw, block.size);
    warn_of_vertex_colours(colouring, material);
    for (guint i = 0; i < block.size; i++) {
        guint step = order[i] % steps;
        vec4s *colour = &block.colours[i * model->material_count + material];
        ThrRecolour *recolour = &block.recolours[i * model->material_count + material];
        ThrRecolour change = {
            .hue = pick_within(variation->hue, 0, thr_hash(rule->key, 1), step, steps) / 360,
            .saturation =
                pick_within(variation->saturation, 1, thr_hash(rule->key, 2), step, steps),
            .brightness =
                pick_within(variation->brightness, 1, thr_hash(rule->key, 3), step, steps)};
        vec3s own = glms_vec3(*colour);
        if (variation->colours.count > 0) {
            thr_colour_parse(variation->colours.items[step % variation->colours.count], &own);
            for (int k = 0; k < 3; k++)
                own.raw[k] = thr_srgb_to_linear(own.raw[k]);
            own = glms_vec3_divs(own, fmaxf(level, glms_vec3_max(own)));
            *recolour = is_dyed ? (ThrRecolour){.saturation = -1, .brightness = gain - 1}
                                : (ThrRecolour){0};
        }
        if (is_textured && recolour->saturation > -1) {
            *recolour = (ThrRecolour){recolour->hue + change.hue,
                                      (1 + recolour->saturation) * (1 + change.saturation) - 1,
                                      (1 + recolour->brightness) * (1 + change.brightness) - 1};
            /* A factor may be what colours a grey texture. */
            change.brightness = 0;
        }
        *colour =
            glms_vec4(thr_recolour_is_none(change) ? own : thr_recolour(change, own), colour->w);
    }
}

static guint32 first_draw(const ThrColouring *colouring, guint material)
{
    for (const Rule *rule = &g_array_index(colouring->rules, Rule, 0);; rule++) {
        for (guint i = 0; i < rule->targets->len; i++) {
            if (g_array_index(rule->targets, guint, i) == material)
                return rule->draw;
        }
    }
}

static void apply_rule(const ThrColouring *colouring, Block block, Rule rule)
{
    const ThrVariation *variation = rule.variation;
    const ThrModel *model = colouring->character->model;
    gboolean has_ranges = !isnan(variation->hue.x) || !isnan(variation->saturation.x) ||
                          !isnan(variation->brightness.x);
    guint steps = has_ranges ? PLAIN_STEPS : 1;
    for (guint i = 0; has_ranges && i < rule.targets->len; i++) {
        guint material = g_array_index(rule.targets, guint, i);
        if (!model->materials[material].texture)
            continue;
        steps = TEXTURED_STEPS;
        /* Rules on one texture share their draw, or two would make 64 copies of it. */
        rule.draw = first_draw(colouring, material);
    }
    guint colours = MAX(variation->colours.count, 1);
    steps = (steps + colours - 1) / colours * colours;
    for (guint i = 0; i < rule.targets->len; i++)
        vary(colouring, block, &rule, g_array_index(rule.targets, guint, i), steps);
}

static void fill_block(const ThrColouring *colouring, Block block, int group, const GArray *props)
{
    const ThrModel *model = colouring->character->model;
    for (guint i = 0; i < block.size * model->material_count; i++) {
        guint material = i % model->material_count;
        block.colours[i] = model->materials[material].colour;
        if (model->palette_count > 0 && material < colouring->origins->len) {
            guint palette = i / model->material_count % model->palette_count;
            block.colours[i] = model->palettes[palette * colouring->own_count +
                                               g_array_index(colouring->origins, guint, material)];
        }
    }
    for (guint i = 0; i < colouring->rules->len; i++) {
        const Rule *rule = &g_array_index(colouring->rules, Rule, i);
        if (rule->group < 0 || rule->group == group)
            apply_rule(colouring, block, *rule);
    }
    for (guint i = 0; i < props->len; i++) {
        const ThrPropColours *prop = &g_array_index(props, ThrPropColours, i);
        const vec2s absent = {{NAN, NAN}};
        ThrVariation variation = {
            .colours = prop->colours, .hue = absent, .saturation = absent, .brightness = absent};
        Rule rule = {.variation = &variation,
                     .draw = thr_hash(thr_hash_text(colouring->scene->seed, "prop"), i)};
        vary(colouring, block, &rule, prop->material, prop->colours.count);
    }
}

guint thr_colouring_apply(ThrColouring *colouring, const GPtrArray *props)
{
    ThrModel *model = colouring->character->model;
    guint own = MAX(model->palette_count, 1);
    guint size = (MIN_BLOCK + own - 1) / own * own;
    gsize cells = (gsize)size * model->material_count;
    vec4s *colours = g_new(vec4s, cells * props->len);
    g_autofree ThrRecolour *recolours = g_new0(ThrRecolour, cells * props->len);
    for (guint i = 0; i < props->len; i++)
        fill_block(colouring, (Block){colours + i * cells, recolours + i * cells, size}, (int)i,
                   props->pdata[i]);
    g_free(model->palettes);
    model->palettes = colours;
    model->palette_count = size * props->len;
    for (gsize i = 0; recolours && i < cells * props->len; i++) {
        if (!thr_recolour_is_none(recolours[i]))
            model->recolours = g_steal_pointer(&recolours);
    }
    return size;
}
