#include "motion/set/seating.h"

#include "sim/seating/seats.h"
#include "sim/seating/stand.h"

/* Metres. */
#define STOOL_WIDTH 0.42f
#define STOOL_TOP 0.05f
#define STOOL_POST 0.07f

typedef struct {
    ThrSetBuilder *builder;
    guint bench; /* its surface */
} Painter;

static void add_face(ThrStandPart part, const vec3s corners[4], gpointer data)
{
    const Painter *painter = data;
    const guint surfaces[] = {[THR_STAND_TIER] = THR_SURFACE_KERB,
                              [THR_STAND_STEP] = THR_SURFACE_STEPS,
                              [THR_STAND_BENCH] = painter->bench,
                              [THR_STAND_LEG] = THR_SURFACE_RUBBER};
    vec3s at[4];
    for (int i = 0; i < 4; i++)
        at[i] = thr_set_raised(glms_vec2(corners[i]), corners[i].z);
    thr_set_quad(painter->builder, surfaces[part], at, (ThrMapping){0});
}

static void add_stool(ThrSetBuilder *builder, Seat seat)
{
    float top = seat.floor + seat.height;
    ThrSegment line = {plane_mul_add(seat.at, seat.facing, -SEAT_EDGE),
                       plane_mul_add(seat.at, seat.facing, SEAT_EDGE)};
    thr_set_beam(builder, THR_SURFACE_DOOR, line, STOOL_WIDTH, top - STOOL_TOP, top);
    line = (ThrSegment){plane_mul_add(seat.at, seat.facing, -STOOL_POST / 2),
                        plane_mul_add(seat.at, seat.facing, STOOL_POST / 2)};
    thr_set_beam(builder, THR_SURFACE_RUBBER, line, STOOL_POST, seat.floor, top - STOOL_TOP);
}

void thr_set_seating(ThrSetBuilder *builder, const ThrScene *scene)
{
    builder->floor = 0;
    for (guint i = 0; i < scene->seating.count; i++) {
        const ThrSeating *seating = &scene->seating.items[i];
        if (seating->height == 0)
            continue;
        for (guint j = 0; j < seating->seats.count && !scene->ground.mesh; j++)
            add_stool(builder, thr_seat_from_listed(seating, j, builder->terrain));
        if (seating->kind != THR_SEATING_BUILT)
            continue;
        g_auto(ThrStand) stand =
            thr_stand_make(seating, thr_seating_base(scene, i, builder->terrain));
        Painter painter = {builder,
                           thr_seating_is_raked(seating) ? THR_SURFACE_SEATS : THR_SURFACE_DOOR};
        thr_stand_draw(&stand, add_face, &painter);
    }
}
