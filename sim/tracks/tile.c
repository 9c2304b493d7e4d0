#include "sim/tracks/tile.h"

#include <string.h>

/* Typical of a walker's sample. Reserved up front, so that tiles are seldom reallocated. */
#define USUAL_SAMPLE_BYTES 4

static guint32 zigzag(guint32 difference)
{
    return (difference << 1) ^ (0U - (difference >> 31));
}

static guint32 unzigzag(guint32 encoded)
{
    return (encoded >> 1) ^ (0U - (encoded & 1));
}

static inline guint8 *put_varint(guint8 *at, guint32 number)
{
    /* One or two bytes are about equally likely, so a branch would be mispredicted. */
    if (number < 0x4000) {
        guint32 is_long = number >= 0x80;
        at[0] = (guint8)(number | is_long << 7);
        at[1] = (guint8)(number >> 7);
        return at + 1 + is_long;
    }
    for (; number >= 0x80; number >>= 7)
        *at++ = (guint8)(number | 0x80);
    *at++ = (guint8)number;
    return at;
}

/* Updates the predictor. The jump to where an agent enters does not count as velocity. */
static inline void advance(ThrPredictor *agent, const guint32 *residual, guint32 action)
{
    gboolean continues = agent->action != THR_ACTION_ABSENT && action != THR_ACTION_ABSENT;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        guint32 step = agent->step[axis] + residual[axis];
        agent->position[axis] += step;
        agent->step[axis] = continues ? step : 0;
    }
    agent->action = action;
}

static guint8 *encode_sample(guint8 *at, ThrPredictor *agent, const ThrTrackSample *sample)
{
    gboolean present = sample->action != THR_ACTION_ABSENT;
    guint32 residual[3] = {0};
    gint32 turn = 0;
    if (present) {
        ThrStoredSample stored = thr_sample_store(sample);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++)
            residual[axis] =
                (guint32)stored.position[axis] - agent->position[axis] - agent->step[axis];
        turn = stored.heading - (gint32)agent->heading;
        turn -= THR_STEPS_PER_TURN *
                ((turn >= THR_STEPS_PER_TURN / 2) - (turn <= -THR_STEPS_PER_TURN / 2));
        agent->heading = stored.heading;
    }
    gboolean rare = sample->action != agent->action || residual[2] != 0;
    advance(agent, residual, sample->action);
    at = put_varint(at, zigzag(turn) << 1 | rare);
    if (rare)
        at = put_varint(put_varint(at, sample->action), zigzag(residual[2]));
    if (present)
        at = put_varint(put_varint(at, zigzag(residual[0])), zigzag(residual[1]));
    return at;
}

void thr_tile_encode_frame(ThrTileEncoder *encoder, const ThrTrackSample *samples, guint count,
                           guint frames)
{
    guint8 bytes[THR_TRACKS_BLOCK * THR_TILE_SAMPLE_BYTES + 1];
    guint8 *at = bytes;
    gboolean anyone = encoder->anyone;
    for (guint i = 0; i < count; i++) {
        anyone |= samples[i].action != THR_ACTION_ABSENT;
        at = encode_sample(at, &encoder->agents[i], &samples[i]);
    }
    encoder->anyone = anyone;
    if (!encoder->bytes)
        encoder->bytes = g_byte_array_sized_new(count * frames * USUAL_SAMPLE_BYTES - 1);
    g_byte_array_append(encoder->bytes, bytes, at - bytes);
}

void thr_tile_encoder_reset(ThrTileEncoder *encoder)
{
    if (encoder->bytes)
        *encoder = (ThrTileEncoder){.bytes = g_byte_array_set_size(encoder->bytes, 0)};
}

void thr_tile_encoder_clear(ThrTileEncoder *encoder)
{
    g_clear_pointer(&encoder->bytes, g_byte_array_unref);
    memset(encoder, 0, sizeof *encoder);
}

/* Past the end it gives 0, and sets `at` to NULL. */
static inline guint32 read_varint(const guint8 **at, const guint8 *end)
{
    guint32 number = 0;
    for (int shift = 0; *at && *at < end && shift < 35; shift += 7) {
        guint8 byte = *(*at)++;
        number |= (guint32)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
    *at = NULL;
    return 0;
}

gboolean thr_tile_decode_frame(ThrTileDecoder *decoder, guint count)
{
    const guint8 *at = decoder->at;
    const guint8 *end = decoder->end;
    for (guint i = 0; i < count; i++) {
        ThrPredictor *agent = &decoder->agents[i];
        guint32 residual[3] = {0};
        guint32 action = agent->action;
        /* All of a crowd that sits or stands goes on as it was. */
        if (at && end - at >= 3 && (at[0] | at[1] | at[2]) == 0 && action != THR_ACTION_ABSENT) {
            at += 3;
            advance(agent, residual, action);
            continue;
        }
        guint32 first = read_varint(&at, end);
        if (first & 1) {
            action = read_varint(&at, end);
            residual[2] = unzigzag(read_varint(&at, end));
        }
        if (action != THR_ACTION_ABSENT) {
            residual[0] = unzigzag(read_varint(&at, end));
            residual[1] = unzigzag(read_varint(&at, end));
        }
        agent->heading =
            (agent->heading + THR_STEPS_PER_TURN + unzigzag(first >> 1)) % THR_STEPS_PER_TURN;
        advance(agent, residual, action);
    }
    decoder->at = at;
    return at != NULL;
}

ThrTrackSample thr_tile_sample(const ThrTileDecoder *decoder, guint agent)
{
    const ThrPredictor *known = &decoder->agents[agent];
    gint32 heading = (gint32)known->heading;
    heading -= heading > THR_STEPS_PER_TURN / 2 ? THR_STEPS_PER_TURN : 0;
    return (ThrTrackSample){
        .x = (float)((gint32)known->position[0] * (1.0 / THR_STEPS_PER_METRE)),
        .y = (float)((gint32)known->position[1] * (1.0 / THR_STEPS_PER_METRE)),
        .z = (float)((gint32)known->position[2] * (1.0 / THR_STEPS_PER_METRE)),
        .heading = (float)heading * (THR_TAU / THR_STEPS_PER_TURN),
        .action = known->action,
    };
}
