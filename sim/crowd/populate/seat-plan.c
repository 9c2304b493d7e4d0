#include "sim/crowd/populate/seat-plan.h"

#include "base/error.h"
#include "base/random.h"
#include "kernels/world/furniture.h"

#define MAX_PARTY 3
#define MIN_CLUMP 2 /* seats that are taken, or left empty, together. Chosen by eye */
#define MAX_CLUMP 5

/* How many will want a seat of a seating for good, and whether anyone walks to it or from it. */
typedef struct {
    guint seating;
    guint stayers;
    gboolean is_walked;
} Demand;

static void note_sit(ThrStep *step, const char *place G_GNUC_UNUSED, gpointer data)
{
    Demand *demand = data;
    demand->is_walked |= step->verb == THR_VERB_SIT && step->sit.index == (int)demand->seating;
}

static void add_demand(Demand *demand, const ThrScene *scene, guint number)
{
    const ThrGroup *group = &scene->groups.items[number];
    gboolean moves = thr_script_moves(&group->script) || group->to.count > 0 || group->path.name;
    thr_script_walk(&group->script, "", note_sit, demand);
    for (guint i = 0; i < group->agents.count; i++)
        thr_script_walk(&group->agents.items[i].script, "", note_sit, demand);
    if (group->seating == (int)demand->seating) {
        demand->stayers += moves ? 0 : group->count;
        for (guint i = 0; i < scene->cues.count; i++)
            moves |= thr_cue_reaches(&scene->cues.items[i], number) &&
                     thr_script_moves(&scene->cues.items[i].steps);
        demand->is_walked |= moves || group->wander || scene->events.count > 0;
        return;
    }
    for (guint i = 0; i < group->script.count; i++) {
        const ThrStep *step = &group->script.items[i];
        if (step->verb == THR_VERB_SIT && step->sit.index == (int)demand->seating &&
            isnan(step->duration.mean)) {
            demand->stayers += thr_group_size(group);
            return;
        }
    }
}

static const ThrSeatAccess *main_access(const ThrSeatPlan *plan, guint seating)
{
    const ThrSeatAccess *best = NULL;
    for (guint i = 0; i < plan->ways.accesses->len; i++) {
        const ThrSeatAccess *access = &g_array_index(plan->ways.accesses, ThrSeatAccess, i);
        if (access->seating == seating && (!best || access->seat_count > best->seat_count))
            best = access;
    }
    return best;
}

static void report_cut_off(const ThrSeatPlan *plan, const ThrScene *scene, guint seating,
                           const char *place, ThrReport *report)
{
    const ThrSeatAccess *access = main_access(plan, seating);
    guint count = thr_seats_count(plan->seats, seating);
    guint cut_off = count - (access ? access->seat_count : 0);
    if (cut_off == 0)
        return;
    const Seat *seat = thr_seat_at(plan->seats, plan->seats->firsts[seating]);
    for (guint i = 0; i < count; i++) {
        if (seat[i].entry == NO_ENTRY) {
            seat += i;
            break;
        }
    }
    g_autofree char *message = g_strdup_printf(
        _("%u of the %u seats of \"%s\" cannot be reached from where the rest are, so nobody walks "
          "to them, and who starts on them may not get out; clear the ground in front of them, or "
          "at an end of their rows"),
        cut_off, count, scene->seating.items[seating].name);
    if (!access) {
        g_free(message);
        message = g_strdup_printf(_("no seat of \"%s\" can be reached, so nobody walks to one or "
                                    "leaves one; clear the ground in front of them, or at an end "
                                    "of their rows"),
                                  scene->seating.items[seating].name);
    }
    thr_report_add_at(
        report, THR_WARNING, place,
        seat->entry == NO_ENTRY ? (float[]){seat->at.x, seat->at.y, seat->floor} : NULL, message);
}

static void report_seating(const ThrSeatPlan *plan, const ThrScene *scene, guint seating,
                           ThrReport *report)
{
    Demand demand = {.seating = seating};
    guint starters = 0;
    for (guint i = 0; i < scene->groups.count; i++) {
        add_demand(&demand, scene, i);
        starters +=
            scene->groups.items[i].seating == (int)seating ? scene->groups.items[i].count : 0;
    }
    for (guint i = 0; i < scene->cues.count; i++)
        thr_script_walk(&scene->cues.items[i].steps, "", note_sit, &demand);
    g_autofree char *place = g_strdup_printf("seating[%u]", seating);
    guint count = thr_seats_count(plan->seats, seating);
    if (demand.is_walked)
        report_cut_off(plan, scene, seating, place, report);
    /* Too many who start seated are reported when they are placed. */
    if (demand.stayers > count && starters <= count && count > 0)
        thr_report_add(report, THR_WARNING, place,
                       _("\"%s\" has %u seats for the %u who are to sit there, so %u may stand and "
                         "wait for one; add seats, or send fewer"),
                       scene->seating.items[seating].name, count, demand.stayers,
                       demand.stayers - count);
}

static int *new_filled(guint count, int value)
{
    int *values = g_new(int, count + 1);
    for (guint i = 0; i < count; i++)
        values[i] = value;
    return values;
}

ThrSeatPlan *thr_seat_plan_new(ThrWorld *world, float radius, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(world);
    if (scene->seating.count == 0)
        return NULL;
    ThrSeatPlan *plan = g_new(ThrSeatPlan, 1);
    plan->seats = thr_world_seats(world);
    thr_report_add_all(report, plan->seats->notes);
    plan->ways = thr_seat_entries_make(plan->seats, world, radius);
    plan->owners = new_filled(plan->seats->seats->len, NOBODY);
    plan->seat_of = new_filled(scene->agent_count, NO_SEAT);
    for (guint i = 0; i < scene->seating.count; i++)
        report_seating(plan, scene, i, report);
    return plan;
}

void thr_seat_plan_free(ThrSeatPlan *plan)
{
    if (!plan)
        return;
    thr_seat_entries_clear(&plan->ways);
    g_free(plan->owners);
    g_free(plan->seat_of);
    g_free(plan);
}

/* Free seats side by side. */
typedef struct {
    guint first, count;
    guint32 rank;
} Clump;

static int by_rank(gconstpointer first, gconstpointer second)
{
    const Clump *a = first;
    const Clump *b = second;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

static int by_place(const void *first, const void *second)
{
    const Clump *a = first;
    const Clump *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

/* All the free seats, in the order in which this group would choose them. */
static GArray *list_clumps(const ThrSeatPlan *plan, guint seating, guint32 key)
{
    GArray *clumps = g_array_new(FALSE, FALSE, sizeof(Clump));
    guint start = plan->seats->firsts[seating];
    for (guint i = start; i < plan->seats->firsts[seating + 1];) {
        Clump clump = {i, 0, thr_hash(key, i - start)};
        guint size = MIN_CLUMP + thr_hash(clump.rank, 1) % (MAX_CLUMP - MIN_CLUMP + 1);
        guint row_end = (guint)thr_seat_at(plan->seats, i)->row_end;
        size += i + size + 1 == row_end;
        while (clump.count < size && i + clump.count < row_end &&
               plan->owners[i + clump.count] == NOBODY)
            clump.count++;
        if (clump.count > 0)
            g_array_append_val(clumps, clump);
        i += MAX(clump.count, 1);
    }
    g_array_sort(clumps, by_rank);
    return clumps;
}

typedef struct {
    ThrSeatPlan *plan;
    const ThrSpawn *spawns;
    guint first_id, count;
    guint next[MAX_PARTY + 1]; /* for each size: no party of it before this is without seats */
} Usher;

static void give_seat(const Usher *usher, guint index, guint seat)
{
    usher->plan->owners[seat] = (int)(usher->first_id + index);
    usher->plan->seat_of[usher->first_id + index] = (int)seat;
}

static gboolean has_seat(const Usher *usher, guint index)
{
    return usher->plan->seat_of[usher->first_id + index] != NO_SEAT;
}

/* The first party of that size that is still without seats, or the count. */
static guint next_party(Usher *usher, guint size)
{
    guint *next = &usher->next[size];
    while (*next < usher->count &&
           (has_seat(usher, *next) || usher->spawns[*next].rank > 0 ||
            MIN(usher->spawns[*next].companions, usher->count - *next) != size))
        ++*next;
    return *next;
}

/* Parties come in turn, except that one which does not fit, or would leave a single seat that
 * nobody wants, gives way to another. */
static void fill_clump(Usher *usher, Clump clump)
{
    while (clump.count > 0) {
        guint best = 0;
        for (guint size = MIN(clump.count, MAX_PARTY); size > 0; size--) {
            gboolean strands = clump.count == size + 1 && next_party(usher, 1) == usher->count;
            if (next_party(usher, size) < usher->count &&
                (best == 0 || (clump.count == best + 1 && next_party(usher, 1) == usher->count) ||
                 (!strands && next_party(usher, size) < next_party(usher, best))))
                best = size;
        }
        if (best == 0)
            return;
        guint first = next_party(usher, best);
        for (guint i = 0; i < best; i++)
            give_seat(usher, first + i, clump.first + i);
        clump.first += best;
        clump.count -= best;
    }
}

guint thr_seat_plan_fill(ThrSeatPlan *plan, ThrWorld *world, const ThrGroup *group,
                         ThrSpawn *spawns, guint first_id)
{
    g_autoptr(GArray) clumps = list_clumps(
        plan, (guint)group->seating,
        thr_hash_text(thr_agent_key(thr_world_scene(world)->seed, group->name, 0), "seats"));
    guint room = 0;
    guint chosen = 0;
    for (guint i = 0; i < clumps->len; i++) {
        chosen += room < group->count;
        room += g_array_index(clumps, Clump, i).count;
    }
    /* Ids then run along the rows, so that neighbours share cache lines and tiles of tracks. */
    if (chosen > 0)
        qsort(clumps->data, chosen, sizeof(Clump), by_place);
    Usher usher = {
        .plan = plan, .spawns = spawns, .first_id = first_id, .count = MIN(group->count, room)};
    for (guint i = 0; i < clumps->len; i++) {
        Clump clump = g_array_index(clumps, Clump, i);
        while (i + 1 < chosen &&
               g_array_index(clumps, Clump, i + 1).first == clump.first + clump.count &&
               (int)(clump.first + clump.count) < thr_seat_at(plan->seats, clump.first)->row_end)
            clump.count += g_array_index(clumps, Clump, ++i).count;
        fill_clump(&usher, clump);
    }

    ThrLayerPoint fallback = {.layer = NO_LAYER};
    for (guint i = 0, spare = plan->seats->firsts[group->seating]; i < usher.count; i++) {
        /* In a full house, the last parties are split. */
        for (; !has_seat(&usher, i); spare++) {
            if (plan->owners[spare] == NOBODY)
                give_seat(&usher, i, spare);
        }
        const Seat *seat = thr_seat_plan_seat(plan, first_id + i);
        if (seat->entry != NO_ENTRY) {
            SeatEntry entry = g_array_index(plan->ways.entries, SeatEntry, seat->entry);
            spawns[i].point = (ThrLayerPoint){entry.at, entry.layer};
            continue;
        }
        if (fallback.layer == NO_LAYER &&
            !thr_world_fit(world, group->radius, (vec3s){{seat->at.x, seat->at.y, seat->floor}},
                           &fallback))
            fallback = (ThrLayerPoint){seat->at, 0};
        spawns[i].point = fallback;
    }
    return usher.count;
}
