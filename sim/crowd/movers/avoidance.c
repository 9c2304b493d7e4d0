#include "sim/crowd/movers/avoidance.h"

#include "base/error.h"
#include "base/random.h"
#include "kernels/crowd/movers/forecast.h"
#include "sim/crowd/plan/upload.h"
#include "sim/world/movers.h"

#define PROGRAM "crowd/movers/avoid.cl"
#define PLAYER_HEIGHT 1.8f /* metres */
#define PLAYER_KNOTS 2
#define PLAYER_HORIZON 16.0f /* seconds: longer than any forecast of one */

struct ThrAvoidance {
    const ThrScene *scene;
    guint id_count, forecast_count;
    guint mover_count; /* the scene's, and then the players */
    guint first_player_knot;
    ThrKernel *forecast, *foresee, *make_room, *keep_off;
    ThrBuffer *movers, *knots, *forecasts, *keys, *dodgers, *touched;
};

static ThrBuffer *send_keys(ThrDevice *device, const ThrScene *scene, guint id_count)
{
    g_autofree guint32 *keys = g_new(guint32, id_count);
    guint id = 0;
    for (guint number = 0; number < scene->groups.count; number++) {
        const ThrGroup *group = &scene->groups.items[number];
        for (guint i = 0; i < thr_group_size(group); i++)
            keys[id++] = thr_hash_text(thr_agent_key(scene->seed, group->name, i), "caution");
    }
    for (; id < id_count; id++)
        keys[id] = thr_hash_text(id, "caution");
    return thr_buffer_new(device, keys, id_count * sizeof *keys);
}

ThrAvoidance *thr_avoidance_new(ThrDevice *device, const ThrWorld *world, guint id_count,
                                guint players, guint more)
{
    const ThrScene *scene = thr_world_scene(world);
    g_autoptr(ThrMovers) movers = thr_movers_new(scene, thr_world_terrain(world));
    const char *defines = thr_world_is_stacked(world) ? THR_STACKED_DEFINES : NULL;
    guint first_player_knot = movers->knots->len;
    g_array_set_size(movers->knots, first_player_knot + players * PLAYER_KNOTS);
    movers->items = g_renew(Mover, movers->items, movers->count + players);
    for (guint i = 0; i < players; i++)
        movers->items[movers->count++] = (Mover){0};
    ThrAvoidance *avoidance = g_new(ThrAvoidance, 1);
    *avoidance = (ThrAvoidance){
        .scene = scene,
        .id_count = id_count,
        .forecast_count = movers->count + more,
        .mover_count = movers->count,
        .first_player_knot = first_player_knot,
        .forecast = thr_kernel_new(device, PROGRAM, "forecast_movers", defines),
        .foresee = thr_kernel_new(device, PROGRAM, "foresee", defines),
        .make_room = thr_kernel_new(device, PROGRAM, "make_room", defines),
        .keep_off = thr_kernel_new(device, PROGRAM, "keep_off", defines),
        .movers = thr_buffer_new(device, movers->items, movers->count * sizeof(Mover)),
        .knots = thr_buffer_from_array(device, movers->knots),
        .forecasts = thr_buffer_new(device, NULL, (movers->count + more) * sizeof(Forecast)),
        .keys = send_keys(device, scene, id_count),
        .dodgers = thr_buffer_new(device, NULL, id_count * sizeof(Dodger)),
        .touched = thr_buffer_new_words(device, 1),
    };
    return avoidance;
}

void thr_avoidance_free(ThrAvoidance *avoidance)
{
    if (!avoidance)
        return;
    ThrKernel *kernels[] = {avoidance->forecast, avoidance->foresee, avoidance->make_room,
                            avoidance->keep_off};
    for (guint i = 0; i < G_N_ELEMENTS(kernels); i++)
        thr_kernel_free(kernels[i]);
    ThrBuffer *buffers[] = {avoidance->movers, avoidance->knots,   avoidance->forecasts,
                            avoidance->keys,   avoidance->dodgers, avoidance->touched};
    for (guint i = 0; i < G_N_ELEMENTS(buffers); i++)
        thr_buffer_free(buffers[i]);
    g_free(avoidance);
}

ThrBuffer *thr_avoidance_forecasts(const ThrAvoidance *avoidance)
{
    return avoidance->forecasts;
}

void thr_avoidance_place_player(ThrAvoidance *avoidance, guint player, float time,
                                const ThrPlayerMotion *motion)
{
    Mover mover = {.first_knot = (int)(avoidance->first_player_knot + player * PLAYER_KNOTS)};
    if (motion) {
        MoverPose now = {.at = glms_vec2(motion->at),
                         .velocity = motion->velocity,
                         .time = time,
                         .z = motion->at.z,
                         .heading = atan2f(motion->velocity.y, motion->velocity.x)};
        MoverPose knots[PLAYER_KNOTS] = {now, now};
        knots[1].at = plane_mul_add(now.at, now.velocity, PLAYER_HORIZON);
        knots[1].time += PLAYER_HORIZON;
        thr_buffer_write(avoidance->knots, mover.first_knot * sizeof now, sizeof knots, knots);
        mover.half_size = VEC2(motion->radius, motion->radius);
        mover.height = PLAYER_HEIGHT;
        mover.knot_count = PLAYER_KNOTS;
    }
    thr_buffer_write(avoidance->movers, (avoidance->scene->movers.count + player) * sizeof mover,
                     sizeof mover, &mover);
}

static void forecast_movers(ThrAvoidance *avoidance, float time)
{
    guint count = avoidance->mover_count;
    if (count > 0)
        THR_RUN(avoidance->forecast, count, THR_BUFFER(avoidance->movers),
                THR_BUFFER(avoidance->knots), THR_UINT(count), THR_FLOAT(time),
                THR_BUFFER(avoidance->forecasts));
}

void thr_avoidance_foresee(ThrAvoidance *avoidance, const ThrCrowd *crowd, const ThrWallGrid *walls)
{
    /* Later rounds follow a step, which has made the forecast. */
    if (crowd->shape.round == 0)
        forecast_movers(avoidance, crowd->shape.time);
    THR_RUN(avoidance->foresee, crowd->shape.slots, THR_CROWD(crowd), THR_WALLS(walls),
            THR_BUFFER(avoidance->forecasts), THR_UINT(avoidance->forecast_count),
            THR_BUFFER(avoidance->keys), THR_BUFFER(avoidance->dodgers));
}

void thr_avoidance_make_room(ThrAvoidance *avoidance, const ThrCrowd *crowd,
                             const ThrCrowdGrid *grid)
{
    THR_RUN(avoidance->make_room, crowd->shape.slots, THR_CROWD(crowd), THR_GRID(grid),
            THR_BUFFER(avoidance->dodgers));
}

void thr_avoidance_step(ThrAvoidance *avoidance, const ThrCrowd *crowd, const ThrWallGrid *walls,
                        float step)
{
    if (avoidance->mover_count == 0)
        return;
    forecast_movers(avoidance, crowd->shape.time);
    THR_RUN(avoidance->keep_off, crowd->shape.slots, THR_CROWD(crowd), THR_WALLS(walls),
            THR_BUFFER(avoidance->forecasts), THR_UINT(avoidance->mover_count), THR_FLOAT(step),
            THR_BUFFER(avoidance->dodgers), THR_BUFFER(avoidance->touched));
}

gboolean thr_avoidance_count_touched(const ThrAvoidance *avoidance, guint *count, GError **error)
{
    return thr_buffer_read(avoidance->touched, 0, sizeof *count, count, error);
}

static void report_mover(const ThrAvoidance *avoidance, guint mover, const Dodger *dodgers,
                         ThrReport *report)
{
    guint count = 0;
    const Dodger *first = NULL;
    for (const Dodger *dodger = dodgers; dodger < dodgers + avoidance->id_count; dodger++) {
        if (dodger->touched_by != (int)mover + 1)
            continue;
        count++;
        first = !first || dodger->touch_time < first->touch_time ? dodger : first;
    }
    if (!first)
        return;
    g_autofree char *place = g_strdup_printf("movers[%u]", mover);
    g_autofree char *message = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE,
                    "\"%s\" touches %u agent who cannot get clear of it, at %.1f s; leave more "
                    "room beside it, or slow it down",
                    "\"%s\" touches %u agents who cannot get clear of it, the first at %.1f s; "
                    "leave more room beside it, or slow it down",
                    count),
        avoidance->scene->movers.items[mover].name, count, first->touch_time);
    thr_report_add_at(report, THR_WARNING, place,
                      (float[]){first->touched_at.x, first->touched_at.y, first->touch_z}, message);
}

gboolean thr_avoidance_report(const ThrAvoidance *avoidance, ThrReport *report, GError **error)
{
    guint touched = 0;
    if (!thr_avoidance_count_touched(avoidance, &touched, error))
        return FALSE;
    if (touched == 0)
        return TRUE;
    g_autofree Dodger *dodgers = g_new(Dodger, avoidance->id_count);
    if (!thr_buffer_read(avoidance->dodgers, 0, avoidance->id_count * sizeof *dodgers, dodgers,
                         error))
        return FALSE;
    for (guint i = 0; i < avoidance->scene->movers.count; i++)
        report_mover(avoidance, i, dodgers, report);
    return TRUE;
}
