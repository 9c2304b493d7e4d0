#include "sim/crowd/decide/director.h"

#include "sim/crowd/decide/seat-tables.h"
#include "sim/crowd/decide/site-grid.h"
#include "sim/crowd/plan/upload.h"
#include "sim/crowd/populate/seat-plan.h"
#include "sim/world/movers.h"

#define PROGRAM "world/behaviour.cl"
#define SEAT_PROGRAM "crowd/seats.cl"
#define FALLEN_PROGRAM "world/fallen.cl"
#define GATE_PROGRAM "world/gates.cl"

/* OpenCL aligns a vec2s to its size, and C does not. */
#define IS_PADDED(Type) (sizeof(Type) % sizeof(vec2s) == 0)
G_STATIC_ASSERT(IS_PADDED(BehaviourState) && IS_PADDED(GroupParameters) && IS_PADDED(Row) &&
                IS_PADDED(Listener) && IS_PADDED(Census) && IS_PADDED(Sighting) &&
                IS_PADDED(Seat) && IS_PADDED(Sitter) && IS_PADDED(GateBar) &&
                IS_PADDED(QueuePoint));
G_STATIC_ASSERT(offsetof(BehaviourShape, site_grid) % sizeof(vec2s) == 0);

/* Up to GATES, in the order of BEHAVIOUR_PARAMETERS. */
enum {
    BEHAVIOURS,
    ALARMS,
    GROUP_PARAMETERS,
    SITES,
    SPOTS,
    WEIGHTS,
    SITE_GRID,
    COMPANION_STATES,
    OWNERS,
    BIDS,
    ROWS,
    LEGS,
    LISTS,
    SIGNALS,
    LISTENERS,
    HEARINGS,
    ALERT,
    CENSUSES,
    CENSUS_CELLS,
    SIGHTINGS,
    QUEUES,
    QUEUE_POINTS,
    QUEUERS,
    SEATS,
    SITTERS,
    SEAT_OWNERS,
    SEAT_BIDS,
    MOVERS,
    MOVER_KNOTS,
    GATES,
    BARS,
    SPANS,
    SEAT_ENTRIES,
    ROLL,
    BUFFER_COUNT,
};

enum {
    SCHEDULE,
    TAKE_CENSUS,
    CALL_ROLL,
    BEHAVE,
    PUBLISH,
    ACCOMPANY,
    GO_ROUND_FALLEN,
    HEED_GATES,
    HOLD,
    CLAIM_SEATS,
    KEEP_SEATS,
    WATCH_ROW,
    MOVE_IN_ROWS,
    KERNEL_COUNT,
};

#define TABLE(name) THR_BUFFER(director->buffers[name])
#define SEAT_TABLES TABLE(SEATS), TABLE(SEAT_ENTRIES), TABLE(SITTERS)
#define GATE_TABLES TABLE(GATES), TABLE(BARS), THR_UINT(director->bar_count)

struct ThrDirector {
    ThrDevice *device;
    BehaviourShape shape;
    guint id_count, bar_count;
    ThrKernel *kernels[KERNEL_COUNT]; /* NULL where the scene has no need */
    ThrBuffer *buffers[BUFFER_COUNT]; /* likewise */
    GArray *labels;
    float round_time, step_time; /* of the last round, and at which the last step ended */
};

static BehaviourState no_behaviour(guint id)
{
    return (BehaviourState){.own_key = id, .parameters = -1, .entered_at = FOR_EVER};
}

static void send(ThrDirector *director, int table, const GArray *items)
{
    director->buffers[table] = thr_buffer_from_array(director->device, items);
}

static void send_zeros(ThrDirector *director, int table, gsize size)
{
    director->buffers[table] = thr_buffer_new(director->device, NULL, size);
}

static void send_copies(ThrDirector *director, int table, const void *item, gsize size, gsize count)
{
    g_autofree char *items = g_malloc_n(count, size);
    for (gsize i = 0; i < count; i++)
        memcpy(items + i * size, item, size);
    director->buffers[table] = thr_buffer_new(director->device, items, size * count);
}

static void send_agents(ThrDirector *director, const ThrPopulation *population)
{
    const ThrBehaviourTables *tables = population->behaviours;
    GArray *all = tables->behaviours;
    g_autofree Alarm *alarms = g_new(Alarm, population->capacity);
    for (guint id = 0; id < population->capacity; id++) {
        BehaviourState spare = no_behaviour(id);
        if (id == all->len)
            g_array_append_val(all, spare);
        const BehaviourState *state = &g_array_index(all, BehaviourState, id);
        alarms[id] = (Alarm){.group = state->parameters, .key = state->key};
    }
    send(director, BEHAVIOURS, all);
    director->buffers[ALARMS] =
        thr_buffer_new(director->device, alarms, population->capacity * sizeof *alarms);
    send(director, GROUP_PARAMETERS, tables->group_parameters);
    send_zeros(director, COMPANION_STATES,
               tables->has_companions ? population->capacity * sizeof(CompanionState) : 0);
}

static void send_sites(ThrDirector *director, const ThrSites *sites)
{
    g_autoptr(GArray) site_grid = thr_site_grid_new(
        (const Site *)sites->sites->data, director->shape.place_count, &director->shape.site_grid);
    send(director, SITES, sites->sites);
    send(director, SPOTS, sites->spots);
    send(director, WEIGHTS, sites->weights);
    send(director, SITE_GRID, site_grid);
    send_zeros(director, OWNERS, sites->spots->len * sizeof(gint32));
    send_zeros(director, BIDS, sites->spots->len * sizeof(gint32));
}

static void send_program(ThrDirector *director, const ThrPopulation *population)
{
    const ThrProgram *program = population->itineraries->program;
    const ThrCueTables *cues = &population->behaviours->cues;
    ThrWorld *world = population->itineraries->places->world;
    send_zeros(director, ROLL, population->capacity * sizeof(gint32));
    send(director, ROWS, program->rows);
    send(director, LEGS, population->itineraries->legs);
    send(director, LISTS, program->lists);
    send_copies(director, HEARINGS, &(Hearing){.due = FOR_EVER}, sizeof(Hearing),
                (gsize)population->capacity * program->listener_count);
    send(director, CENSUSES, cues->censuses);
    send_zeros(director, CENSUS_CELLS, cues->census_cells * sizeof(gint32));
    send_zeros(director, SIGHTINGS,
               cues->census_cells ? population->capacity * sizeof(Sighting) : 0);
    if (!program->watches_movers)
        return;
    g_autoptr(ThrMovers) movers = thr_movers_new(thr_world_scene(world), thr_world_terrain(world));
    director->buffers[MOVERS] =
        thr_buffer_new(director->device, movers->items, movers->count * sizeof(Mover));
    send(director, MOVER_KNOTS, movers->knots);
}

static void send_schedule(ThrDirector *director, const ThrPopulation *population)
{
    const ThrBehaviourTables *tables = population->behaviours;
    const ThrFurnitureTables *furniture = &tables->furniture;
    send(director, SIGNALS, tables->cues.signals);
    send(director, LISTENERS, tables->cues.listeners);
    send_zeros(director, ALERT, sizeof(gint32));
    send(director, GATES, furniture->gates);
    send(director, BARS, furniture->bars);
    send(director, SPANS, furniture->spans);
    send(director, QUEUES, furniture->queues);
    send(director, QUEUE_POINTS, furniture->queue_points);
    send_copies(director, QUEUERS, &(Queuer){.queue = -1}, sizeof(Queuer),
                furniture->queues->len > 0 ? population->capacity : 0);
    director->bar_count = furniture->bars->len;
}

static void send_seats(ThrDirector *director, const ThrPopulation *population)
{
    const ThrSeatPlan *plan = population->itineraries->places->seat_plan;
    gsize count = plan->seats->seats->len;
    g_autofree Sitter *sitters = thr_sitters_new(population->itineraries, population->capacity);
    send(director, SEATS, plan->seats->seats);
    send(director, SEAT_ENTRIES, plan->ways.entries);
    director->buffers[SITTERS] =
        thr_buffer_new(director->device, sitters, population->capacity * sizeof *sitters);
    director->buffers[SEAT_OWNERS] =
        thr_buffer_new(director->device, plan->owners, count * sizeof *plan->owners);
    send_zeros(director, SEAT_BIDS, (count + population->capacity) * sizeof(gint32));
}

static void clear_label(gpointer label)
{
    g_free(((ThrRowLabel *)label)->place);
}

static GArray *label_rows(const ThrProgram *program)
{
    GArray *labels = g_array_new(FALSE, FALSE, sizeof(ThrRowLabel));
    g_array_set_clear_func(labels, clear_label);
    for (int i = 0; i < (int)program->rows->len; i++) {
        const ThrRowSource *source = thr_program_source(program, i);
        ThrRowLabel label = {thr_program_row(program, i)->op,
                             source->step ? thr_step_awaited_cue(source->step) : -1,
                             g_strdup(source->place)};
        g_array_append_val(labels, label);
    }
    return labels;
}

static void add_kernels(ThrDirector *director, const ThrPopulation *population, gboolean schedules)
{
    const ThrBehaviourTables *tables = population->behaviours;
    const char *defines =
        thr_world_is_stacked(population->itineraries->places->world) ? THR_STACKED_DEFINES : NULL;
    gboolean has_falls = thr_program_uses(population->itineraries->program, OP_FALL);
    gboolean has_seats = tables->shape.sit > 0;
    const struct {
        gboolean is_needed;
        const char *file, *name, *defines;
    } all[KERNEL_COUNT] = {
        [SCHEDULE] = {schedules, "world/schedule.cl", "schedule"},
        [TAKE_CENSUS] = {tables->cues.census_cells > 0, PROGRAM, "take_census"},
        [CALL_ROLL] = {tables->interprets, PROGRAM, "call_roll"},
        [BEHAVE] = {tables->interprets, PROGRAM, "behave"},
        [PUBLISH] = {tables->has_companions, PROGRAM, "publish"},
        [ACCOMPANY] = {tables->has_companions, PROGRAM, "accompany"},
        [GO_ROUND_FALLEN] = {has_falls, FALLEN_PROGRAM, "go_round_fallen", defines},
        [HEED_GATES] = {director->bar_count > 0, GATE_PROGRAM, "heed_gates", defines},
        [HOLD] = {director->bar_count > 0 || has_falls, GATE_PROGRAM, "hold", defines},
        [CLAIM_SEATS] = {thr_program_uses(population->itineraries->program, OP_SIT), SEAT_PROGRAM,
                         "claim_seats", defines},
        [KEEP_SEATS] = {has_seats, SEAT_PROGRAM, "keep_seats", defines},
        [WATCH_ROW] = {has_seats, SEAT_PROGRAM, "watch_row", defines},
        [MOVE_IN_ROWS] = {has_seats, SEAT_PROGRAM, "move_in_rows", defines},
    };
    for (int i = 0; i < KERNEL_COUNT; i++) {
        if (all[i].is_needed)
            director->kernels[i] =
                thr_kernel_new(director->device, all[i].file, all[i].name, all[i].defines);
    }
}

ThrDirector *thr_director_new(const ThrPopulation *population, ThrDevice *device)
{
    const ThrBehaviourTables *tables = population->behaviours;
    ThrDirector *director = g_new0(ThrDirector, 1);
    director->device = device;
    director->shape = tables->shape;
    director->id_count = population->capacity;
    director->labels = label_rows(population->itineraries->program);
    gboolean schedules =
        tables->shape.signal_count + tables->shape.gate_count + tables->shape.queue_count > 0;
    if (schedules || tables->interprets)
        send_schedule(director, population);
    if (tables->interprets || tables->has_companions || tables->shape.gate_count > 0)
        send_agents(director, population);
    if (tables->interprets) {
        send_sites(director, tables->sites);
        send_program(director, population);
    }
    if (tables->shape.sit > 0)
        send_seats(director, population);
    add_kernels(director, population, schedules);
    return director;
}

void thr_director_free(ThrDirector *director)
{
    if (!director)
        return;
    for (int i = 0; i < BUFFER_COUNT; i++)
        thr_buffer_free(director->buffers[i]);
    for (int i = 0; i < KERNEL_COUNT; i++)
        thr_kernel_free(director->kernels[i]);
    g_array_unref(director->labels);
    g_free(director);
}

static void fill(ThrDirector *director, int table, guint32 word)
{
    thr_buffer_fill(director->buffers[table], 0, thr_buffer_size(director->buffers[table]), word);
}

static void behave(ThrDirector *director, const ThrCrowd *crowd, ThrDirectedTables tables,
                   gboolean polls, gboolean settles)
{
    ThrArgument first[] = {THR_CROWD(crowd),          THR_BUFFER(tables.journeys),
                           THR_BUFFER(tables.stops),  THR_BUFFER(tables.edges),
                           THR_BUFFER(tables.routes), THR_BUFFER(tables.triangles),
                           THR_BUFFER(tables.nodes),  THR_BUFFER(crowd->counters)};
    ThrArgument last[] = {THR_VALUE(director->shape), TABLE(ROLL), THR_UINT(director->id_count),
                          THR_VALUE(polls), THR_VALUE(settles)};
    ThrArgument all[G_N_ELEMENTS(first) + GATES + G_N_ELEMENTS(last)];
    memcpy(all, first, sizeof first);
    for (int i = 0; i < GATES; i++)
        all[G_N_ELEMENTS(first) + i] = TABLE(i);
    memcpy(all + G_N_ELEMENTS(first) + GATES, last, sizeof last);
    THR_RUN(director->kernels[CALL_ROLL], crowd->shape.slots, THR_CROWD(crowd), TABLE(ROLL),
            TABLE(ALARMS), THR_VALUE(settles));
    thr_kernel_run(director->kernels[BEHAVE],
                   thr_kernel_blocks(director->kernels[BEHAVE], director->id_count), all,
                   G_N_ELEMENTS(all));
}

void thr_director_update(ThrDirector *director, const ThrCrowd *crowd, ThrDirectedTables tables)
{
    ThrKernel *const *kernels = director->kernels;
    director->round_time = crowd->shape.time;
    if (kernels[SCHEDULE])
        THR_RUN(kernels[SCHEDULE], 1 + director->shape.queue_count, THR_VALUE(crowd->shape),
                TABLE(SIGNALS), TABLE(LISTENERS), TABLE(ALERT), TABLE(GATES), TABLE(SPANS),
                TABLE(QUEUES), TABLE(QUEUERS), THR_VALUE(director->shape));
    /* In the first round nobody has entered. */
    if (!kernels[BEHAVE] || crowd->shape.round == 0)
        return;
    gboolean polls = crowd->shape.round % POLL_ROUNDS == 1;
    gboolean bids = polls && director->shape.site_count > 0;
    if (polls && kernels[TAKE_CENSUS]) {
        fill(director, CENSUS_CELLS, (guint32)NOBODY);
        THR_RUN(kernels[TAKE_CENSUS], crowd->shape.slots, THR_CROWD(crowd), TABLE(ALARMS),
                TABLE(GROUP_PARAMETERS), TABLE(CENSUSES), TABLE(CENSUS_CELLS), TABLE(SIGHTINGS));
    }
    if (bids)
        fill(director, BIDS, G_MAXINT32);
    if (kernels[CLAIM_SEATS])
        fill(director, SEAT_BIDS, NO_BID);
    behave(director, crowd, tables, polls, FALSE);
    if (bids)
        behave(director, crowd, tables, polls, TRUE);
    if (kernels[CLAIM_SEATS])
        THR_RUN(kernels[CLAIM_SEATS], director->id_count, THR_VALUE(crowd->shape), TABLE(SITTERS),
                TABLE(BEHAVIOURS), TABLE(SEAT_OWNERS), TABLE(SEAT_BIDS),
                THR_VALUE(director->shape.seat_count), THR_UINT(director->id_count));
    if (kernels[KEEP_SEATS])
        THR_RUN(kernels[KEEP_SEATS], crowd->shape.slots, THR_CROWD(crowd), SEAT_TABLES,
                THR_BUFFER(tables.journeys), TABLE(ALARMS));
}

void thr_director_accompany(ThrDirector *director, const ThrCrowd *crowd)
{
    for (int i = PUBLISH; i <= ACCOMPANY && director->kernels[i]; i++)
        THR_RUN(director->kernels[i], crowd->shape.slots, THR_CROWD(crowd), TABLE(BEHAVIOURS),
                TABLE(COMPANION_STATES));
}

void thr_director_heed_gates(ThrDirector *director, const ThrCrowd *crowd, const ThrCrowdGrid *grid)
{
    if (director->kernels[GO_ROUND_FALLEN])
        THR_RUN(director->kernels[GO_ROUND_FALLEN], crowd->shape.slots, THR_CROWD(crowd),
                THR_GRID(grid));
    if (director->kernels[HEED_GATES])
        THR_RUN(director->kernels[HEED_GATES], crowd->shape.slots, THR_CROWD(crowd), THR_GRID(grid),
                GATE_TABLES, TABLE(BEHAVIOURS));
    if (director->kernels[WATCH_ROW])
        THR_RUN(director->kernels[WATCH_ROW], crowd->shape.slots, THR_CROWD(crowd), THR_GRID(grid),
                SEAT_TABLES);
}

void thr_director_hold(ThrDirector *director, const ThrCrowd *crowd)
{
    if (director->kernels[HOLD])
        THR_RUN(director->kernels[HOLD], crowd->shape.slots, THR_CROWD(crowd), GATE_TABLES,
                THR_VALUE(crowd->shape.time));
    if (director->kernels[MOVE_IN_ROWS])
        THR_RUN_ON_CROWD(
            director->kernels[MOVE_IN_ROWS], crowd, SEAT_TABLES,
            THR_FLOAT(crowd->shape.time - director->step_time),
            THR_FLOAT(director->round_time + crowd->shape.interval - director->step_time));
    director->step_time = crowd->shape.time;
}

void thr_director_release(ThrDirector *director, guint id)
{
    if (!director->buffers[BEHAVIOURS])
        return;
    BehaviourState state = no_behaviour(id);
    Alarm alarm = {.time = FOR_EVER, .group = -1};
    thr_buffer_write(director->buffers[BEHAVIOURS], id * sizeof state, sizeof state, &state);
    thr_buffer_write(director->buffers[ALARMS], id * sizeof alarm, sizeof alarm, &alarm);
    if (director->buffers[SITTERS])
        thr_buffer_fill(director->buffers[SITTERS], id * sizeof(Sitter) + offsetof(Sitter, flags),
                        sizeof(gint32), 0);
}

static gboolean read_item(const ThrDirector *director, int table, gsize index, gsize size,
                          void *item, GError **error)
{
    return thr_buffer_read(director->buffers[table], index * size, size, item, error);
}

gboolean thr_director_find_way_out(ThrDirector *director, guint id, vec3s *at, GError **error)
{
    Sitter sitter = {.phase = SITTER_AWAY};
    if (director->buffers[SITTERS] &&
        !read_item(director, SITTERS, id, sizeof sitter, &sitter, error))
        return FALSE;
    Seat seat = {.entry = NO_ENTRY};
    if (sitter.phase != SITTER_AWAY && sitter.seat != NO_SEAT &&
        !read_item(director, SEATS, sitter.seat, sizeof seat, &seat, error))
        return FALSE;
    if (seat.entry == NO_ENTRY)
        return TRUE;
    SeatEntry entry;
    if (!read_item(director, SEAT_ENTRIES, seat.entry, sizeof entry, &entry, error))
        return FALSE;
    *at = (vec3s){{entry.at.x, entry.at.y, entry.z}};
    return TRUE;
}

void thr_director_enrol(ThrDirector *director, guint id, const BehaviourState *state)
{
    if (!director->buffers[BEHAVIOURS])
        return;
    Alarm alarm = {.group = state->parameters, .key = state->key};
    thr_buffer_write(director->buffers[BEHAVIOURS], id * sizeof *state, sizeof *state, state);
    thr_buffer_write(director->buffers[ALARMS], id * sizeof alarm, sizeof alarm, &alarm);
    gsize listeners = director->shape.listener_count;
    for (gsize i = id * listeners; i < (id + 1) * listeners; i++)
        thr_buffer_write(director->buffers[HEARINGS], i * sizeof(Hearing), sizeof(Hearing),
                         &(Hearing){.due = FOR_EVER});
}

gboolean thr_director_unseat(ThrDirector *director, guint id, GError **error)
{
    Sitter sitter;
    if (!director->buffers[SITTERS])
        return TRUE;
    if (!read_item(director, SITTERS, id, sizeof sitter, &sitter, error))
        return FALSE;
    if (sitter.seat != NO_SEAT)
        thr_buffer_fill(director->buffers[SEAT_OWNERS], sitter.seat * sizeof(gint32),
                        sizeof(gint32), (guint32)NOBODY);
    sitter = (Sitter){.seat = NO_SEAT, .leaves_at = FOR_EVER, .lapses_at = FOR_EVER};
    thr_buffer_write(director->buffers[SITTERS], id * sizeof sitter, sizeof sitter, &sitter);
    return TRUE;
}

void thr_director_fire(ThrDirector *director, guint cue)
{
    thr_buffer_fill(director->buffers[SIGNALS], cue * sizeof(Signal) + offsetof(Signal, is_asked),
                    sizeof(gint32), 1);
}

void thr_director_set_gate(ThrDirector *director, guint gate, gboolean open)
{
    thr_buffer_fill(director->buffers[GATES], gate * sizeof(Gate) + offsetof(Gate, command),
                    sizeof(gint32), open ? GATE_OPEN : GATE_CLOSE);
}

/* NULL for a table that is absent or empty, and once `error` is set. */
static void *read_table(const ThrDirector *director, int table, GError **error)
{
    const ThrBuffer *buffer = director->buffers[table];
    if (*error || !buffer || thr_buffer_size(buffer) == 0)
        return NULL;
    g_autofree void *items = g_malloc(thr_buffer_size(buffer));
    return thr_buffer_read(buffer, 0, thr_buffer_size(buffer), items, error)
               ? g_steal_pointer(&items)
               : NULL;
}

gboolean thr_director_read(ThrDirector *director, ThrDirectorState *state, GError **error)
{
    GError *failure = NULL;
    state->behaviours = read_table(director, BEHAVIOURS, &failure);
    state->queuers = read_table(director, QUEUERS, &failure);
    state->signals = read_table(director, SIGNALS, &failure);
    if (failure)
        g_propagate_error(error, failure);
    return failure == NULL;
}

gboolean thr_director_read_signals(ThrDirector *director, Signal *signals, GError **error)
{
    return thr_buffer_read(director->buffers[SIGNALS], 0,
                           director->shape.signal_count * sizeof *signals, signals, error);
}

void thr_director_state_clear(ThrDirectorState *state)
{
    g_clear_pointer(&state->behaviours, g_free);
    g_clear_pointer(&state->queuers, g_free);
    g_clear_pointer(&state->signals, g_free);
}

GArray *thr_director_labels(const ThrDirector *director)
{
    return director->labels;
}

int thr_director_event_of(const ThrDirector *director, int site)
{
    return site >= director->shape.place_count ? site - director->shape.place_count : -1;
}
