/* Fields on a device: see kernels/world/field.h and kernels/world/eikonal.cl. */
#pragma once

#include "kernels/world/field.h"
#include "sim/crowd/crowd.h"

typedef enum {
    THR_RENEW_NEVER,
    THR_RENEW_IN_JAMS, /* while walkers see dense crowds ahead; in between, the fields are bare */
    THR_RENEW_ALWAYS,
} ThrRenewal;

/* Fewer walkers than this are no jam. */
#define THR_MIN_JAM 10

typedef struct {
    Raster raster;
    const GArray *fields; /* Field, in whole packs, whose potentials follow each other */
    const float *seeds;   /* their potentials: 0 at the goals and UNREACHED elsewhere */
    const float *costs;
    guint cost_sets;     /* rasters of them */
    const gint16 *links; /* see field_step() */
    ThrRenewal renewal;
    guint renewal_rounds; /* from one renewal to the next */
} ThrEikonalProblem;

typedef struct ThrEikonal ThrEikonal;

/* Solves the fields for the bare costs, and waits for that. */
ThrEikonal *thr_eikonal_new(ThrDevice *device, const ThrEikonalProblem *problem, GError **error);
void thr_eikonal_free(ThrEikonal *eikonal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrEikonal, thr_eikonal_free)

/* Call it in each round. When that is due, queues a new solution, with the costs raised where the
 * crowd is in the way. */
void thr_eikonal_renew(ThrEikonal *eikonal, const ThrCrowd *crowd);

const ThrBuffer *thr_eikonal_fields(const ThrEikonal *eikonal);
const ThrBuffer *thr_eikonal_potentials(const ThrEikonal *eikonal);
const ThrBuffer *thr_eikonal_costs(const ThrEikonal *eikonal);
const ThrBuffer *thr_eikonal_links(const ThrEikonal *eikonal);
