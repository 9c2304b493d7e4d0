#include "sim/crowd/decide/furniture-tables.h"

#include "base/error.h"
#include "kernels/world/script.h"

#define LONGEST_QUEUE 400    /* people for whom a line is drawn on past its end */
#define ROOM_SHARE 1.5f      /* of their spacing, as gaps open while they close up */
#define GROWTH_SIGHT 0.9f    /* metres that must be free ahead of a growing line */
#define GROWTH_TURN 0.26f    /* radians between the directions that it tries */
#define GROWTH_TRIES 7       /* to each side */
#define WALL_MARGIN 0.15f    /* metres from a body in it to a wall */
#define NOTICEABLE_MOVE 0.5f /* metres by which a line may be moved without a warning */

static void add_gate(ThrFurnitureTables *tables, ThrWorld *world, const ThrGate *written)
{
    gboolean is_open = written->open.count == 0 && !written->opens.name;
    Gate gate = {.first_span = (int)tables->spans->len,
                 .end_span = (int)(tables->spans->len + written->open.count),
                 .period = written->period,
                 .interval = written->interval,
                 .opens = written->opens.index,
                 .closes = written->closes.index,
                 .is_open = is_open,
                 .opened_at = -FOR_EVER,
                 .holder = NOBODY,
                 .bid = NO_BID};
    for (guint i = 0; i < written->open.count; i++)
        g_array_append_vals(tables->spans,
                            &VEC2(written->open.items[i].from, written->open.items[i].to), 1);
    for (guint i = 0; i + 1 < written->points.count; i++) {
        GateBar bar = {.line = {written->points.items[i], written->points.items[i + 1]},
                       .lowest = -FOR_EVER,
                       .highest = FOR_EVER,
                       .gate = (int)tables->gates->len,
                       .side = (written->holds == THR_GATE_HOLDS_LEFT) -
                               (written->holds == THR_GATE_HOLDS_RIGHT)};
        vec2s middle = glms_vec2_lerp(bar.line.from, bar.line.to, 0.5f);
        vec3s wanted = {
            {middle.x, middle.y, thr_floor_hint_height(THR_FLOOR_HINT(written, points), middle)}};
        ThrLayerPoint point;
        if (thr_world_is_stacked(world) && thr_world_fit(world, 0, wanted, &point)) {
            bar.lowest = thr_world_point(world, point).z - FLOOR_GAP;
            bar.highest = bar.lowest + 2 * FLOOR_GAP;
        }
        g_array_append_val(tables->bars, bar);
    }
    g_array_append_val(tables->gates, gate);
}

/* A queue's line, as it is drawn. */
typedef struct {
    ThrWorld *world;
    float radius;
    GArray *points;
    guint first;
} Line;

static QueuePoint last_point(const Line *line)
{
    return g_array_index(line->points, QueuePoint, line->points->len - 1);
}

static void add_point(const Line *line, ThrLayerPoint point)
{
    float z = thr_world_point(line->world, point).z;
    QueuePoint added = {point.at, isnan(z) ? 0 : z, point.layer};
    g_array_append_val(line->points, added);
}

/* Returns how far any point had to be moved to free ground. */
static float trace_written(const Line *line, const ThrQueue *queue)
{
    float moved = 0;
    float along = 0;
    float z = thr_queue_head(queue).z;
    for (guint i = 0; i + 1 < queue->points.count; i++) {
        vec2s from = queue->points.items[i];
        vec2s to = queue->points.items[i + 1];
        while (along <= plane_distance(from, to)) {
            vec2s at = plane_mul_add(from, plane_direction(from, to), along);
            ThrLayerPoint point = {at, 0};
            thr_world_fit(line->world, line->radius, (vec3s){{at.x, at.y, z}}, &point);
            moved = MAX(moved, plane_distance(at, point.at));
            add_point(line, point);
            z = last_point(line).z;
            along += QUEUE_STEP;
        }
        along -= plane_distance(from, to);
    }
    return moved;
}

static gboolean can_grow(const Line *line, vec2s way)
{
    const ThrRoadmap *walls = thr_world_roadmap(line->world, 0);
    QueuePoint end = last_point(line);
    ThrLayerPoint ahead = thr_roadmap_walk(walls, (ThrLayerPoint){end.at, end.layer},
                                           plane_mul_add(end.at, way, GROWTH_SIGHT));
    if (ahead.layer == NO_LAYER || !thr_roadmap_is_clear(walls, ahead, line->radius + WALL_MARGIN))
        return FALSE;
    for (guint i = line->first; i < line->points->len; i++) {
        if (plane_distance(g_array_index(line->points, QueuePoint, i).at, ahead.at) <
            0.9f * GROWTH_SIGHT)
            return FALSE;
    }
    return TRUE;
}

/* Goes straight on, and turns along any wall that it meets. False where it is shut in. */
static gboolean grow(const Line *line, vec2s *way)
{
    for (int try = 0; try <= 2 * GROWTH_TRIES; try++) {
        int turns = try % 2 ? (try + 1) / 2 : -try / 2;
        vec2s turned = glms_vec2_rotate(*way, GROWTH_TURN * (float)turns);
        if (!can_grow(line, turned))
            continue;
        QueuePoint end = last_point(line);
        *way = turned;
        add_point(line, thr_roadmap_walk(thr_world_roadmap(line->world, 0),
                                         (ThrLayerPoint){end.at, end.layer},
                                         plane_mul_add(end.at, turned, QUEUE_STEP)));
        return TRUE;
    }
    return FALSE;
}

static void add_queue(ThrFurnitureTables *tables, ThrWorld *world, float radius, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(world);
    const ThrQueue *written = &scene->queues.items[tables->queues->len];
    Line line = {world, radius, tables->queue_points, tables->queue_points->len};
    g_autofree char *place = g_strdup_printf("queues[%u].points", tables->queues->len);
    if (trace_written(&line, written) > NOTICEABLE_MOVE)
        thr_report_add(report, THR_WARNING, place,
                       _("\"%s\" leaves the free ground, so people stand beside it there; move it"),
                       written->name);
    const vec2s *end = &written->points.items[written->points.count - 1];
    vec2s way = plane_direction(end[-1], end[0]);
    float gap = MAX(written->spacing, 2 * radius);
    float length = (float)MIN(scene->agent_count + 1, LONGEST_QUEUE) * gap * ROOM_SHARE;
    while ((float)(line.points->len - line.first) * QUEUE_STEP < length && grow(&line, &way))
        continue;
    if (line.points->len - line.first < 2)
        g_array_append_vals(line.points, (QueuePoint[]){last_point(&line)}, 1);
    guint room = 1 + (guint)((float)(line.points->len - line.first - 1) * QUEUE_STEP / gap);
    if (room < scene->agent_count)
        thr_report_add(report, THR_NOTE, place,
                       _("\"%s\" has room for %u in file; any more crowd at its end"),
                       written->name, room);
    Queue queue = {.first_point = (int)line.first,
                   .point_count = (int)(line.points->len - line.first),
                   .service = written->service.mean,
                   .service_spread = written->service.spread,
                   .spacing = written->spacing,
                   .first = NOBODY,
                   .bid = NO_BID,

                   .served_at = FOR_EVER};
    g_array_append_val(tables->queues, queue);
}

ThrFurnitureTables thr_furniture_tables_make(ThrWorld *world, float radius, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(world);
    ThrFurnitureTables tables = {.gates = g_array_new(FALSE, FALSE, sizeof(Gate)),
                                 .bars = g_array_new(FALSE, FALSE, sizeof(GateBar)),
                                 .spans = g_array_new(FALSE, FALSE, sizeof(vec2s)),
                                 .queues = g_array_new(FALSE, FALSE, sizeof(Queue)),
                                 .queue_points = g_array_new(FALSE, FALSE, sizeof(QueuePoint))};
    for (guint i = 0; i < scene->gates.count; i++)
        add_gate(&tables, world, &scene->gates.items[i]);
    for (guint i = 0; i < scene->queues.count; i++)
        add_queue(&tables, world, radius, report);
    return tables;
}

void thr_furniture_tables_clear(ThrFurnitureTables *tables)
{
    g_clear_pointer(&tables->gates, g_array_unref);
    g_clear_pointer(&tables->bars, g_array_unref);
    g_clear_pointer(&tables->spans, g_array_unref);
    g_clear_pointer(&tables->queues, g_array_unref);
    g_clear_pointer(&tables->queue_points, g_array_unref);
}
