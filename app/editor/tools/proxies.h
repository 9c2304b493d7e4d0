/* Proxies: one polyline form of every scene item that has a position, for drawing and picking.
 * Lengths are in metres, from the scene's origin. */
#pragma once

#include "app/editor/model/project.h"
#include "app/editor/tools/viewpoint.h"
#include "app/render/draw-list.h"

/* In rising order of picking priority. */
typedef enum {
    THR_PROXY_GROUND,
    THR_PROXY_SET, /* the bounds of `ground.mesh` */
    THR_PROXY_SURFACE,
    THR_PROXY_STRIP, /* a surface along a line */
    THR_PROXY_HOLE,
    THR_PROXY_AREA,
    THR_PROXY_GUIDE,
    THR_PROXY_PATH,
    THR_PROXY_MARK,
    THR_PROXY_BUILDING,
    THR_PROXY_COURTYARD,
    THR_PROXY_WALL,
    THR_PROXY_SEATING, /* its front */
    THR_PROXY_SEAT,    /* one that is listed */
    THR_PROXY_ESCALATOR,
    THR_PROXY_MOVER, /* the route of its keys, or where its path starts */
    THR_PROXY_QUEUE,
    THR_PROXY_GATE,
    THR_PROXY_AGENT,
    THR_PROXY_CAMERA,
    THR_PROXY_KINDS,
} ThrProxyKind;

#define THR_ANY_PROXY (~0u)

typedef struct {
    const char *points_key; /* of its line or outline in the document, or NULL */
    guint32 colour;
    gboolean encloses;
} ThrProxyStyle;

extern const ThrProxyStyle thr_proxy_styles[THR_PROXY_KINDS];

typedef struct {
    ThrProxyKind kind;
    char *place;
    char *name;    /* may be NULL */
    char *detail;  /* its tags or its action, or NULL */
    GArray *line;  /* of vec2s; a path's is its curve, and a camera's runs to what it looks at */
    float floor;   /* see floors.h */
    float *levels; /* of the points of `line`; NULL without a terrain */
    gboolean closed;
    float width, height;
    gboolean locked;
    GArray *fill; /* an area's triangles, made when first drawn */
} ThrProxy;

/* An array of ThrProxy, without those that are hidden. `terrain` may be NULL. */
GArray *thr_proxies_new(ThrProject *project, const ThrTerrain *terrain);

static inline ThrPoints thr_proxy_line(const ThrProxy *proxy)
{
    return (ThrPoints){(vec2s *)proxy->line->data, proxy->line->len, proxy->levels};
}

/* A point of its line, with its level as z. */
static inline vec3s thr_proxy_spot(const ThrProxy *proxy, guint index)
{
    return thr_at_height(g_array_index(proxy->line, vec2s, index),
                         proxy->levels ? proxy->levels[index] : 0);
}

/* The level of its line where that is nearest to a point. */
float thr_proxy_level(const ThrProxy *proxy, vec2s point);
/* The spot of its line that is nearest to a pixel in the picture. */
vec3s thr_proxy_spot_at(const ThrProxy *proxy, const ThrViewpoint *viewpoint, vec2s pixel);

/* The proxy at a pixel that is not locked, or NULL. `kinds` has a bit for each that counts. */
const ThrProxy *thr_proxies_pick(const GArray *proxies, const ThrViewpoint *viewpoint, vec2s pixel,
                                 guint kinds);
const ThrProxy *thr_proxies_find(const GArray *proxies, const char *place);
void thr_proxy_bound(const ThrProxy *proxy, ThrBox *box);

/* The part of an open line between two distances along it, as vec2s. */
GArray *thr_proxy_stretch(const ThrProxy *proxy, float from, float to);
