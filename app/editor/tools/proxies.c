#include "app/editor/tools/proxies.h"

#include "app/editor/model/items.h"
#include "app/editor/tools/floors.h"
#include "app/editor/tools/strokes.h"
#include "sim/world/movers.h"
#include "sim/world/spline.h"

/* These constants are chosen by eye. */
#define PICK_PIXELS 6
#define PICK_HEIGHTS 12 /* samples up a solid, when picking in perspective */

const ThrProxyStyle thr_proxy_styles[THR_PROXY_KINDS] = {
    [THR_PROXY_GROUND] = {"outline", 0x5e5c64ff, TRUE},
    [THR_PROXY_SURFACE] = {"outline", 0x5e5c64ff, TRUE},
    [THR_PROXY_STRIP] = {"points", 0x5e5c64ff},
    [THR_PROXY_HOLE] = {"outline", 0x5e5c64ff, TRUE},
    [THR_PROXY_SET] = {NULL, 0x5e5c64ff},
    [THR_PROXY_AREA] = {"outline", 0x1f9460ff, TRUE},
    [THR_PROXY_GUIDE] = {"points", 0x9141acff},
    [THR_PROXY_PATH] = {"points", 0x1c71d8ff},
    [THR_PROXY_MARK] = {NULL, 0xc01c28ff},
    [THR_PROXY_BUILDING] = {"outline", 0x63452cff, TRUE},
    [THR_PROXY_COURTYARD] = {"outline", 0x63452cff, TRUE},
    [THR_PROXY_WALL] = {"points", 0x63452cff},
    [THR_PROXY_SEATING] = {"front", 0x1a5fb4ff},
    [THR_PROXY_SEAT] = {NULL, 0x1a5fb4ff},
    [THR_PROXY_ESCALATOR] = {NULL, 0x00838fff},
    [THR_PROXY_MOVER] = {NULL, 0xc64600ff},
    [THR_PROXY_QUEUE] = {"points", 0xa0328cff},
    [THR_PROXY_GATE] = {"points", 0x3d3846ff},
    [THR_PROXY_AGENT] = {NULL, 0x1c71d8ff},
    [THR_PROXY_CAMERA] = {NULL, 0x3d3846ff},
};

typedef struct {
    ThrProject *project;
    GArray *proxies;
    const ThrTerrain *terrain;
} Listing;

static void proxy_clear(gpointer data)
{
    ThrProxy *proxy = data;
    g_free(proxy->place);
    g_free(proxy->name);
    g_free(proxy->detail);
    g_free(proxy->levels);
    g_array_unref(proxy->line);
    g_clear_pointer(&proxy->fill, g_array_unref);
}

/* Takes `place`, `detail` and any `levels`, and copies `name`. Returns false if the item is hidden
 * or empty. */
static gboolean add_on(Listing *listing, ThrProxy proxy, ThrPoints points, float z)
{
    proxy.floor = thr_floor_of_item(listing->terrain, points, z);
    if (!proxy.levels)
        proxy.levels = thr_floor_levels(listing->terrain, points, proxy.floor);
    proxy.name = g_strdup(proxy.name);
    proxy.line = g_array_sized_new(FALSE, FALSE, sizeof(vec2s), points.count);
    g_array_append_vals(proxy.line, points.items, points.count);
    proxy.closed |= thr_proxy_styles[proxy.kind].encloses;
    proxy.locked = thr_items_flag(listing->project, proxy.place, THR_ITEM_LOCKED);
    if (points.count == 0 || thr_items_flag(listing->project, proxy.place, THR_ITEM_HIDDEN)) {
        proxy_clear(&proxy);
        return FALSE;
    }
    g_array_append_val(listing->proxies, proxy);
    return TRUE;
}

static gboolean add(Listing *listing, ThrProxy proxy, ThrPoints points)
{
    return add_on(listing, proxy, points, NAN);
}

static char *list_tags(const ThrNames *tags)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < tags->count; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", tags->items[i]);
    return g_string_free(text, tags->count == 0);
}

/* They get no labels, as a town has thousands. */
static void add_surfaces(Listing *listing, const ThrSurfaces *surfaces)
{
    for (guint i = 0; i < surfaces->count; i++) {
        const ThrSceneSurface *it = &surfaces->items[i];
        gboolean is_strip = it->points.count > 0;
        add(listing,
            (ThrProxy){.kind = is_strip ? THR_PROXY_STRIP : THR_PROXY_SURFACE,
                       .place = thr_place_item("surfaces", i),
                       .width = is_strip ? it->width : 0},
            is_strip ? it->points : it->outline);
        for (guint k = 0; k < it->holes.count; k++) {
            char *place = g_strdup_printf("surfaces[%u].holes[%u]", i, k);
            add(listing, (ThrProxy){.kind = THR_PROXY_HOLE, .place = place},
                it->holes.items[k].outline);
        }
    }
}

static void add_solids(Listing *listing, const ThrScene *scene)
{
    for (guint i = 0; i < scene->buildings.count; i++) {
        const ThrBuilding *it = &scene->buildings.items[i];
        add_on(listing,
               (ThrProxy){.kind = THR_PROXY_BUILDING,
                          .place = thr_place_item("buildings", i),
                          .name = it->name,
                          .detail = list_tags(&it->tags),
                          .height = it->height},
               it->outline, it->z);
        for (guint k = 0; k < it->courtyards.count; k++) {
            char *place = g_strdup_printf("buildings[%u].courtyards[%u]", i, k);
            add_on(listing, (ThrProxy){.kind = THR_PROXY_COURTYARD, .place = place},
                   it->courtyards.items[k].outline, it->z);
        }
    }
    for (guint i = 0; i < scene->walls.count; i++) {
        const ThrWall *it = &scene->walls.items[i];
        add_on(listing,
               (ThrProxy){.kind = THR_PROXY_WALL,
                          .place = thr_place_item("walls", i),
                          .closed = it->closed,
                          .width = it->thickness,
                          .height = it->height},
               it->points, it->z);
    }
}

static void add_path(Listing *listing, const ThrPath *path, guint index)
{
    g_autoptr(ThrSpline) spline = thr_spline_new(path);
    ThrPoints curve = {spline->points, spline->count};
    if (!add(listing,
             (ThrProxy){.kind = THR_PROXY_PATH,
                        .place = thr_place_item("paths", index),
                        .name = path->name,
                        .levels = thr_floor_drape(listing->terrain, curve, path),
                        .width = path->width},
             curve))
        return;
    ThrProxy whole = g_array_index(listing->proxies, ThrProxy, listing->proxies->len - 1);
    for (guint i = 0; i < path->marks.count; i++) {
        const ThrMark *mark = &path->marks.items[i];
        g_autoptr(GArray) stretch = thr_proxy_stretch(&whole, mark->from, mark->to);
        float *levels = whole.levels ? g_new(float, stretch->len) : NULL;
        for (guint k = 0; levels && k < stretch->len; k++)
            levels[k] = thr_proxy_level(&whole, g_array_index(stretch, vec2s, k));
        add(listing,
            (ThrProxy){.kind = THR_PROXY_MARK,
                       .place = g_strdup_printf("paths[%u].marks[%u]", index, i),
                       .detail = g_strdup(mark->action),
                       .levels = levels,
                       .width = path->width},
            thr_points_of(stretch));
    }
}

static void add_spots(Listing *listing, const ThrScene *scene)
{
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        for (guint k = 0; k < group->agents.count; k++) {
            char *place = g_strdup_printf("groups[%u].agents[%u]", i, k);
            add_on(listing,
                   (ThrProxy){.kind = THR_PROXY_AGENT, .place = place, .width = 2 * group->radius},
                   (ThrPoints){(vec2s *)&group->agents.items[k].at, 1},
                   group->agents.items[k].at.z);
        }
    }
    for (guint i = 0; i < scene->cameras.count; i++) {
        const ThrSceneCamera *it = &scene->cameras.items[i];
        vec2s line[] = {glms_vec2(it->at), glms_vec2(it->look_at)};
        add(listing,
            (ThrProxy){.kind = THR_PROXY_CAMERA,
                       .place = thr_place_item("cameras", i),
                       .name = it->name,
                       .height = it->at.z},
            (ThrPoints){line, 2});
    }
}

static void add_escalators(Listing *listing, const ThrScene *scene)
{
    for (guint i = 0; i < scene->escalators.count; i++) {
        const ThrEscalator *it = &scene->escalators.items[i];
        vec2s ends[] = {glms_vec2(it->from), glms_vec2(it->to)};
        float levels[] = {it->from.z, it->to.z};
        for (int k = 0; k < 2; k++)
            levels[k] = thr_terrain_level(listing->terrain, ends[k], levels[k]);
        add(listing,
            (ThrProxy){.kind = THR_PROXY_ESCALATOR,
                       .place = thr_place_item("escalators", i),
                       .name = it->name,
                       .levels = g_memdup2(levels, sizeof levels),
                       .width = it->width},
            (ThrPoints){ends, 2});
    }
}

static void add_mover(Listing *listing, const ThrMover *mover, const ThrMovers *movers, guint index)
{
    const guint per_key = 8; /* samples of the curve */
    guint count = mover->keys.count > 0 ? (mover->keys.count - 1) * per_key + 1 : 1;
    g_autofree vec2s *route = g_new(vec2s, count);
    g_autofree float *levels = g_new(float, count);
    for (guint i = 0; i < count; i++) {
        float time = mover->keys.count > 0 ? mover->keys.items[i / per_key].time : mover->start;
        if (i % per_key > 0)
            time = glm_lerp(time, mover->keys.items[i / per_key + 1].time,
                            (float)(i % per_key) / (float)per_key);
        MoverPose pose;
        if (!thr_movers_pose(movers, index, time, &pose))
            return;
        route[i] = pose.at;
        levels[i] = pose.z;
    }
    add(listing,
        (ThrProxy){.kind = THR_PROXY_MOVER,
                   .place = thr_place_item("movers", index),
                   .name = mover->name,
                   .levels = listing->terrain ? g_steal_pointer(&levels) : NULL},
        (ThrPoints){route, count});
}

static void add_furniture(Listing *listing, const ThrScene *scene)
{
    for (guint i = 0; i < scene->gates.count; i++) {
        const ThrGate *it = &scene->gates.items[i];
        ThrProxy proxy = {
            .kind = THR_PROXY_GATE, .place = thr_place_item("gates", i), .name = it->name};
        add_on(listing, proxy, it->points, it->z);
    }
    for (guint i = 0; i < scene->queues.count; i++) {
        const ThrQueue *it = &scene->queues.items[i];
        ThrProxy proxy = {
            .kind = THR_PROXY_QUEUE, .place = thr_place_item("queues", i), .name = it->name};
        add_on(listing, proxy, it->points, it->z);
    }
    g_autoptr(ThrMovers) movers = thr_movers_new(scene, listing->terrain);
    for (guint i = 0; i < scene->movers.count; i++)
        add_mover(listing, &scene->movers.items[i], movers, i);
}

static void add_seating(Listing *listing, const ThrScene *scene)
{
    for (guint i = 0; i < scene->seating.count; i++) {
        const ThrSeating *it = &scene->seating.items[i];
        add_on(listing,
               (ThrProxy){.kind = THR_PROXY_SEATING,
                          .place = thr_place_item("seating", i),
                          .name = it->name,
                          .closed = it->closed},
               it->front, it->z);
        for (guint k = 0; k < it->seats.count; k++) {
            char *place = g_strdup_printf("seating[%u].seats[%u]", i, k);
            add_on(listing,
                   (ThrProxy){.kind = THR_PROXY_SEAT, .place = place, .width = it->spacing},
                   (ThrPoints){(vec2s *)&it->seats.items[k].at, 1},
                   it->seats.items[k].at.z - it->height);
        }
    }
}

static void add_set(Listing *listing)
{
    vec3s low = listing->terrain->low;
    vec3s high = listing->terrain->high;
    vec2s corners[] = {glms_vec2(low), {{high.x, low.y}}, glms_vec2(high), {{low.x, high.y}}};
    add(listing, (ThrProxy){.kind = THR_PROXY_SET, .place = g_strdup("ground"), .closed = TRUE},
        (ThrPoints){corners, G_N_ELEMENTS(corners)});
}

GArray *thr_proxies_new(ThrProject *project, const ThrTerrain *terrain)
{
    const ThrScene *scene = thr_project_scene(project);
    Listing listing = {project, g_array_new(FALSE, FALSE, sizeof(ThrProxy)), terrain};
    g_array_set_clear_func(listing.proxies, proxy_clear);
    add(&listing, (ThrProxy){.kind = THR_PROXY_GROUND, .place = g_strdup("ground")},
        scene->ground.outline);
    if (terrain && scene->ground.mesh)
        add_set(&listing);
    add_surfaces(&listing, &scene->surfaces);
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *it = &scene->areas.items[i];
        add_on(&listing,
               (ThrProxy){.kind = THR_PROXY_AREA,
                          .place = thr_place_item("areas", i),
                          .name = it->name,
                          .detail = list_tags(&it->tags)},
               it->outline, it->z);
    }
    for (guint i = 0; i < scene->guides.count; i++) {
        const ThrGuide *it = &scene->guides.items[i];
        add_on(&listing,
               (ThrProxy){.kind = THR_PROXY_GUIDE,
                          .place = thr_place_item("guides", i),
                          .name = it->name,
                          .width = it->width},
               it->points, it->z);
    }
    for (guint i = 0; i < scene->paths.count; i++)
        add_path(&listing, &scene->paths.items[i], i);
    add_solids(&listing, scene);
    add_seating(&listing, scene);
    add_escalators(&listing, scene);
    add_furniture(&listing, scene);
    add_spots(&listing, scene);
    return listing.proxies;
}

static float level_at(const ThrProxy *proxy, ThrNearest on)
{
    vec3s from = thr_proxy_spot(proxy, on.segment);
    vec3s to = thr_proxy_spot(proxy, (on.segment + 1) % proxy->line->len);
    float length = MAX(glms_vec2_distance(glms_vec2(from), glms_vec2(to)), 1e-6f);
    return glm_lerp(from.z, to.z, glms_vec2_distance(glms_vec2(from), on.point) / length);
}

float thr_proxy_level(const ThrProxy *proxy, vec2s point)
{
    return level_at(proxy, thr_stroke_nearest(thr_points_of(proxy->line), proxy->closed, point));
}

vec3s thr_proxy_spot_at(const ThrProxy *proxy, const ThrViewpoint *viewpoint, vec2s pixel)
{
    guint count = proxy->line->len;
    g_autofree vec2s *pixels = g_new(vec2s, count);
    for (guint i = 0; i < count; i++) {
        vec3s spot = thr_proxy_spot(proxy, i);
        pixels[i] = thr_viewpoint_to_pixel_on(viewpoint, (vec3s){{spot.x, spot.y, 0}}, spot.z);
    }
    ThrNearest on = thr_stroke_nearest((ThrPoints){pixels, count}, proxy->closed, pixel);
    guint next = (on.segment + 1) % count;
    float share = glms_vec2_distance(pixels[on.segment], on.point) /
                  MAX(glms_vec2_distance(pixels[on.segment], pixels[next]), 1e-6f);
    return glms_vec3_lerp(thr_proxy_spot(proxy, on.segment), thr_proxy_spot(proxy, next), share);
}

/* The level at which the line of sight meets it. `seen` is the floor under the pixel. */
static float level_met(const ThrProxy *proxy, const ThrViewpoint *viewpoint, vec2s pixel,
                       vec3s seen)
{
    if (!proxy->levels || proxy->kind == THR_PROXY_CAMERA)
        return seen.z;
    return thr_proxy_styles[proxy->kind].encloses
               ? thr_terrain_level(viewpoint->terrain, glms_vec2(seen), proxy->floor)
               : thr_proxy_spot_at(proxy, viewpoint, pixel).z;
}

static gboolean is_hit(const ThrProxy *proxy, const ThrViewpoint *viewpoint, vec2s pixel,
                       vec3s seen)
{
    ThrPoints line = thr_points_of(proxy->line);
    if (proxy->kind == THR_PROXY_CAMERA) {
        vec2s body = thr_viewpoint_to_pixel(viewpoint, thr_at_height(line.items[0], proxy->height));
        return glms_vec2_distance(body, pixel) < 2 * PICK_PIXELS;
    }
    float level = level_met(proxy, viewpoint, pixel, seen);
    if (level > viewpoint->cut)
        return FALSE;
    /* A solid is hit if the line of sight is inside it at some height. */
    int steps = proxy->height > 0 && !viewpoint->plan ? PICK_HEIGHTS : 0;
    for (int i = 0; i <= steps; i++) {
        float z = level + proxy->height * (float)i / PICK_HEIGHTS;
        if (z < seen.z - FLOOR_GAP)
            continue; /* the floor that is seen covers it */
        vec2s point = thr_viewpoint_hit_plane(viewpoint, pixel, z);
        float reach = PICK_PIXELS * thr_viewpoint_scale(viewpoint, thr_at_height(point, z));
        if (thr_stroke_nearest(line, proxy->closed, point).distance < MAX(reach, proxy->width / 2))
            return TRUE;
        /* The ground is picked only by its edge, so that a click on empty ground deselects. */
        if (thr_proxy_styles[proxy->kind].encloses && proxy->kind != THR_PROXY_GROUND &&
            thr_stroke_encloses(line, point))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_surface(const ThrProxy *proxy)
{
    return proxy->kind >= THR_PROXY_SURFACE && proxy->kind <= THR_PROXY_HOLE;
}

static float area_of(const ThrProxy *proxy)
{
    ThrPoints line = thr_points_of(proxy->line);
    return proxy->kind == THR_PROXY_STRIP ? proxy->width * thr_stroke_length(line)
                                          : fabsf(thr_stroke_area(line));
}

/* Of two surfaces the later wins, since it lies on top. Within any other kind the smaller does,
 * since it may lie inside the larger; and so between an area and a surface. */
static gboolean wins(const ThrProxy *proxy, const ThrProxy *other)
{
    if (is_surface(proxy) && is_surface(other))
        return TRUE;
    if (proxy->kind != other->kind && !(proxy->kind == THR_PROXY_AREA && is_surface(other)))
        return proxy->kind > other->kind;
    return area_of(proxy) <= area_of(other);
}

const ThrProxy *thr_proxies_pick(const GArray *proxies, const ThrViewpoint *viewpoint, vec2s pixel,
                                 guint kinds)
{
    const ThrProxy *best = NULL;
    vec3s seen = thr_viewpoint_hit_floor(viewpoint, pixel);
    for (guint i = 0; i < proxies->len; i++) {
        const ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        if (!proxy->locked && (kinds >> proxy->kind & 1) && is_hit(proxy, viewpoint, pixel, seen) &&
            (!best || wins(proxy, best)))
            best = proxy;
    }
    return best;
}

const ThrProxy *thr_proxies_find(const GArray *proxies, const char *place)
{
    for (guint i = 0; place && i < proxies->len; i++) {
        if (g_str_equal(g_array_index(proxies, ThrProxy, i).place, place))
            return &g_array_index(proxies, ThrProxy, i);
    }
    return NULL;
}

void thr_proxy_bound(const ThrProxy *proxy, ThrBox *box)
{
    for (guint i = 0; i < proxy->line->len; i++) {
        thr_box_add(box, thr_proxy_spot(proxy, i));
        thr_box_add(box, glms_vec3_muladds(GLMS_ZUP, proxy->height, thr_proxy_spot(proxy, i)));
    }
}

GArray *thr_proxy_stretch(const ThrProxy *proxy, float from, float to)
{
    ThrPoints line = thr_points_of(proxy->line);
    GArray *stretch = g_array_new(FALSE, FALSE, sizeof(vec2s));
    float start = 0;
    for (guint i = 1; i < line.count && start <= to; i++) {
        float length = MAX(glms_vec2_distance(line.items[i - 1], line.items[i]), 1e-6f);
        for (int end = stretch->len > 0; end < 2 && start + length >= from; end++) {
            float share = glm_clamp_zo(((end ? to : from) - start) / length);
            vec2s point = glms_vec2_lerp(line.items[i - 1], line.items[i], share);
            g_array_append_val(stretch, point);
        }
        start += length;
    }
    return stretch;
}
