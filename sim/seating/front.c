#include "sim/seating/front.h"

#define FAN_STEP 0.2f /* radians that an outer corner may turn without fanning out */
#define MIN_MITRE \
    0.25f /* 1 more than the cosine of an inner corner's turn counts as at least this */

static void add_corner(GArray *corners, vec2s at, vec2s before, vec2s after)
{
    float turn = atan2f(plane_cross(before, after), plane_dot(before, after));
    int bends = turn < 0 ? (int)ceilf(-turn / FAN_STEP) : 1;
    for (int i = 1; i <= bends; i++) {
        vec2s along = i == bends ? after : glms_vec2_rotate(before, turn / (float)bends);
        vec2s back = glms_vec2_divs(plane_left_perp(glms_vec2_add(before, along)),
                                    MAX(1 + plane_dot(before, along), MIN_MITRE));
        g_array_append_vals(corners, &(ThrFrontCorner){at, back, along}, 1);
        before = along;
    }
}

ThrFront thr_front_make(const ThrPoints *points, gboolean closed, float extension)
{
    GArray *corners = g_array_new(FALSE, FALSE, sizeof(ThrFrontCorner));
    for (guint i = 0, count = points->count; i < count; i++) {
        vec2s at = points->items[i];
        vec2s before = plane_direction(points->items[(i + count - 1) % count], at);
        vec2s after = plane_direction(at, points->items[(i + 1) % count]);
        gboolean is_first = !closed && i == 0;
        gboolean is_last = !closed && i + 1 == count;
        if (is_first && extension > 0)
            add_corner(corners, plane_mul_add(at, after, -extension), after, after);
        add_corner(corners, at, is_first ? after : before, is_last ? before : after);
        if (is_last && extension > 0)
            add_corner(corners, plane_mul_add(at, before, extension), before, before);
    }
    int count = (int)corners->len;
    return (ThrFront){(ThrFrontCorner *)g_array_free(corners, FALSE), count, closed};
}

void thr_front_clear(ThrFront *front)
{
    g_clear_pointer(&front->corners, g_free);
}

static const ThrFrontCorner *corner_at(const ThrFront *front, int index)
{
    return &front->corners[front->closed ? (index % front->count + front->count) % front->count
                                         : CLAMP(index, 0, front->count - 1)];
}

static vec2s corner_point(const ThrFront *front, int index, float depth)
{
    const ThrFrontCorner *corner = corner_at(front, index);
    return plane_mul_add(corner->at, corner->back, depth);
}

vec2s thr_front_point(const ThrFront *front, double place, float depth)
{
    int piece = (int)floor(place);
    return glms_vec2_lerp(corner_point(front, piece, depth), corner_point(front, piece + 1, depth),
                          (float)(place - piece));
}

vec2s thr_front_facing(const ThrFront *front, double place)
{
    return glms_vec2_negate(plane_left_perp(corner_at(front, (int)floor(place))->along));
}

static double piece_length(const ThrFront *front, int piece, float depth)
{
    vec2s way =
        plane_offset(corner_point(front, piece, depth), corner_point(front, piece + 1, depth));
    return fmax(plane_dot(way, corner_at(front, piece)->along), 0);
}

float thr_front_length(const ThrFront *front, double from, double to, float depth)
{
    double length = 0;
    for (int piece = (int)floor(from); piece < to; piece++)
        length += piece_length(front, piece, depth) * (fmin(to, piece + 1) - fmax(from, piece));
    return (float)fmax(length, 0);
}

double thr_front_advance(const ThrFront *front, double place, float metres, float depth)
{
    int way = metres < 0 ? -1 : 1;
    double left = fabsf(metres);
    for (int passed = 0; passed <= front->count && left > 0; passed++) {
        int piece = (int)(way > 0 ? floor(place) : ceil(place) - 1);
        double end = way > 0 ? piece + 1 : piece;
        double length = piece_length(front, piece, depth);
        if (left < length * fabs(end - place))
            return place + way * left / length;
        left -= length * fabs(end - place);
        place = end;
    }
    return front->closed ? place : CLAMP(place, 0, thr_front_end(front));
}
