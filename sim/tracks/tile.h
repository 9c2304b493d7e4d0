/* A tile: one block of agents over one chunk of frames, as bytes. Each sample is stored as the
 * residual of a linear prediction from the two before, which for a walker is a byte a coordinate.
 * The format is described in docs/tracks.md. Private to sim/tracks/. */
#pragma once

#include "sim/tracks/tracks.h"

#define THR_STEPS_PER_METRE 5000
#define THR_STEPS_PER_TURN 7200

/* A sample as it is stored. The heading is from 0 to THR_STEPS_PER_TURN. */
typedef struct {
    gint32 position[3];
    gint32 heading;
    guint32 action;
} ThrStoredSample;

static inline ThrStoredSample thr_sample_store(const ThrTrackSample *sample)
{
    gint32 heading = lrintf(sample->heading * (THR_STEPS_PER_TURN / THR_TAU)) % THR_STEPS_PER_TURN;
    return (ThrStoredSample){
        .position = {lrint((double)sample->x * THR_STEPS_PER_METRE),
                     lrint((double)sample->y * THR_STEPS_PER_METRE),
                     lrint((double)sample->z * THR_STEPS_PER_METRE)},
        .heading = heading < 0 ? heading + THR_STEPS_PER_TURN : heading,
        .action = sample->action,
    };
}

/* The state that encoder and decoder share. Sums wrap round, so that damaged bytes cannot overflow.
 */
typedef struct {
    guint32 position[3];
    guint32 step[3];
    guint32 heading;
    guint32 action;
} ThrPredictor;

/* Starts zeroed. */
typedef struct {
    ThrPredictor agents[THR_TRACKS_BLOCK];
    GByteArray *bytes;
    gboolean anyone; /* true once any agent has been present */
} ThrTileEncoder;

/* `frames` is how many the tile will have. */
void thr_tile_encode_frame(ThrTileEncoder *encoder, const ThrTrackSample *samples, guint count,
                           guint frames);
/* Forgets the frames, to begin the next tile in the same memory. */
void thr_tile_encoder_reset(ThrTileEncoder *encoder);
void thr_tile_encoder_clear(ThrTileEncoder *encoder);

/* Starts zeroed but for `at` and `end`. */
typedef struct {
    ThrPredictor agents[THR_TRACKS_BLOCK];
    const guint8 *at, *end;
} ThrTileDecoder;

/* The most bytes that a sample takes. */
#define THR_TILE_SAMPLE_BYTES 25

/* Moves on one frame. Fails when the bytes run out. */
gboolean thr_tile_decode_frame(ThrTileDecoder *decoder, guint count);
ThrTrackSample thr_tile_sample(const ThrTileDecoder *decoder, guint agent);
