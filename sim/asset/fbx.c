#include "sim/asset/fbx.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define TICKS_PER_SECOND G_GINT64_CONSTANT(46186158000)
/* Two days, since motion capture may be timed by the time of day. */
#define WIDE_TICKS (TICKS_PER_SECOND * 48 * 3600)
/* Cycles are often saved with a few keys past each end. Motion that goes on for more than this
 * share of the range is not such a margin. */
#define MAX_MARGIN 0.25f
#define SAME_SECONDS 1e-3f

#define BINARY_MAGIC "Kaydara FBX Binary"
#define BINARY_HEADER 27
#define FIRST_WIDE_VERSION 7500 /* from which offsets have 64 bits */

/* A stack as the file has it. An end that it does not state is 0. */
typedef struct {
    const char *name;
    gsize name_length;
    gint64 ticks[2];
    gsize at[2], size[2]; /* where the start and the stop are written; a size is 0 if it is not */
} Range;

static const char *const end_names[] = {"LocalStart", "LocalStop"};

typedef struct {
    const guint8 *bytes;
    gsize word; /* bytes in an offset */
} Binary;

/* Offsets in the file. */
typedef struct {
    gsize name, values, children, end;
} Record;

static guint64 read_number(const guint8 *bytes, gsize size)
{
    guint64 number = 0;
    memcpy(&number, bytes, size);
    return GUINT64_FROM_LE(number);
}

/* Reads the record at `*at`, which must end by `limit`, and steps over it. */
static gboolean next_record(const Binary *file, gsize *at, gsize limit, Record *record)
{
    gsize head = 3 * file->word + 1;
    if (*at + head > limit)
        return FALSE;
    guint64 end = read_number(file->bytes + *at, file->word);
    guint64 values_size = read_number(file->bytes + *at + 2 * file->word, file->word);
    gsize values = *at + head + file->bytes[*at + head - 1];
    if (end > limit || end < values || values_size > end - values)
        return FALSE;
    *record = (Record){
        .name = *at + head, .values = values, .children = values + values_size, .end = end};
    *at = end;
    return TRUE;
}

static gboolean find_record(const Binary *file, gsize *at, gsize limit, const char *name,
                            Record *record)
{
    while (next_record(file, at, limit, record)) {
        if (record->values - record->name == strlen(name) &&
            memcmp(file->bytes + record->name, name, strlen(name)) == 0)
            return TRUE;
    }
    return FALSE;
}

/* The string that is the value at `at`, or NULL. */
static const char *read_string(const Binary *file, const Record *record, gsize at, gsize *length)
{
    if (at + 5 > record->children || file->bytes[at] != 'S')
        return NULL;
    *length = read_number(file->bytes + at + 1, 4);
    return *length <= record->children - at - 5 ? (const char *)file->bytes + at + 5 : NULL;
}

static void read_binary_ends(const Binary *file, const Record *table, Range *range)
{
    Record entry;
    for (gsize at = table->children; next_record(file, &at, table->end, &entry);) {
        gsize length = 0;
        const char *key = read_string(file, &entry, entry.values, &length);
        for (int i = 0; key && i < 2; i++) {
            if (length != strlen(end_names[i]) || memcmp(key, end_names[i], length) != 0 ||
                file->bytes[entry.children - 9] != 'L')
                continue;
            range->at[i] = entry.children - 8;
            range->size[i] = 8;
            range->ticks[i] = (gint64)read_number(file->bytes + range->at[i], 8);
        }
    }
}

static void find_binary_ranges(const GString *text, GArray *ranges)
{
    Binary file = {(const guint8 *)text->str};
    file.word = read_number(file.bytes + BINARY_HEADER - 4, 4) >= FIRST_WIDE_VERSION ? 8 : 4;
    Record objects, stack, table;
    gsize at = BINARY_HEADER;
    if (!find_record(&file, &at, text->len, "Objects", &objects))
        return;
    for (at = objects.children; find_record(&file, &at, objects.end, "AnimationStack", &stack);) {
        Range range = {0};
        /* After a 64-bit id comes the name, and after a zero byte in that its class. */
        range.name = read_string(&file, &stack, stack.values + 9, &range.name_length);
        if (!range.name || !find_record(&file, &stack.children, stack.end, "Properties70", &table))
            continue;
        read_binary_ends(&file, &table, &range);
        g_array_append_val(ranges, range);
    }
}

/* As in: AnimationStack: 7, "AnimStack::Walk", "" { Properties70: { P: "LocalStop", ..., "",46 */
static void find_text_ranges(const GString *text, GArray *ranges)
{
    static const char lead[] = "\"AnimStack::";
    for (const char *at = text->str; (at = strstr(at, lead));) {
        at += strlen(lead);
        Range range = {.name = at, .name_length = strcspn(at, "\"")};
        gsize length = strcspn(at, "}");
        for (int i = 0; i < 2; i++) {
            const char *key =
                g_strstr_len(at + range.name_length,
                             (gssize)(length - MIN(length, range.name_length)), end_names[i]);
            const char *comma = key ? memrchr(key, ',', strcspn(key, "\n}")) : NULL;
            if (!comma)
                continue;
            char *end;
            range.ticks[i] = g_ascii_strtoll(comma + 1, &end, 10);
            range.at[i] = comma + 1 - text->str;
            range.size[i] = end - (comma + 1);
        }
        g_array_append_val(ranges, range);
        at += length;
    }
}

static void write_ticks(GString *text, const Range *range, int end, gboolean is_binary)
{
    gint64 ticks = end ? WIDE_TICKS : -WIDE_TICKS;
    if (range->size[end] == 0)
        return;
    if (is_binary) {
        ticks = GINT64_TO_LE(ticks);
        memcpy(text->str + range->at[end], &ticks, sizeof ticks);
        return;
    }
    g_autofree char *digits = g_strdup_printf("%" G_GINT64_FORMAT, ticks);
    g_string_erase(text, (gssize)range->at[end], (gssize)range->size[end]);
    g_string_insert(text, (gssize)range->at[end], digits);
}

static void clear_stack(gpointer stack)
{
    g_free(((ThrFbxStack *)stack)->name);
}

/* Lists the stacks that can be widened, and removes the others from `ranges`. Takes are known only
 * by name, so of several with one name none is. */
static GArray *list_stacks(GArray *ranges)
{
    GArray *stacks = g_array_new(FALSE, FALSE, sizeof(ThrFbxStack));
    g_array_set_clear_func(stacks, clear_stack);
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < ranges->len; i++) {
        const Range *range = &g_array_index(ranges, Range, i);
        char *name = g_strndup(range->name, range->name_length);
        g_hash_table_insert(counts, name,
                            GUINT_TO_POINTER(1 + g_hash_table_contains(counts, name)));
    }
    for (guint i = 0; i < ranges->len; i++) {
        Range range = g_array_index(ranges, Range, i);
        g_autofree char *name = g_strndup(range.name, range.name_length);
        if (range.size[1] == 0 || GPOINTER_TO_UINT(g_hash_table_lookup(counts, name)) > 1)
            continue;
        double start = (double)range.ticks[0] / TICKS_PER_SECOND;
        ThrFbxStack stack = {g_steal_pointer(&name),
                             (double)range.ticks[1] / TICKS_PER_SECOND - start,
                             range.size[0] ? -(double)WIDE_TICKS / TICKS_PER_SECOND - start : 0};
        g_array_index(ranges, Range, stacks->len) = range;
        g_array_append_val(stacks, stack);
    }
    g_array_set_size(ranges, stacks->len);
    return stacks;
}

GBytes *thr_fbx_read(const char *path, GArray **stacks, GError **error)
{
    g_autoptr(GBytes) file = thr_file_read(path, THR_MAX_ASSET_BYTES, error);
    if (!file)
        return NULL;
    GString *text = g_string_new_len(g_bytes_get_data(file, NULL), (gssize)g_bytes_get_size(file));
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(Range));
    gboolean is_binary = text->len > BINARY_HEADER && g_str_has_prefix(text->str, BINARY_MAGIC);
    (is_binary ? find_binary_ranges : find_text_ranges)(text, ranges);
    *stacks = list_stacks(ranges);
    /* From the end, since text moves what follows it. */
    for (guint i = ranges->len; i-- > 0;) {
        const Range *range = &g_array_index(ranges, Range, i);
        int later = range->at[1] >= range->at[0];
        write_ticks(text, range, later, is_binary);
        write_ticks(text, range, !later, is_binary);
    }
    return g_string_free_to_bytes(text);
}

const ThrFbxStack *thr_fbx_find_stack(const GArray *stacks, const char *name)
{
    for (guint i = 0; stacks && i < stacks->len; i++) {
        const ThrFbxStack *stack = &g_array_index(stacks, ThrFbxStack, i);
        if (g_str_equal(stack->name, name))
            return stack;
    }
    return NULL;
}

typedef struct {
    float start, end;
} Span;

static Span curve_span(const ThrAssetCurve *curve)
{
    return (Span){curve->keys[0].time, curve->keys[curve->count - 1].time};
}

/* The longest span that the curves with half of the keys cover. A camera or a few fingers often
 * have keys that go on after the body's. */
static Span body_span(const ThrAssetTake *take)
{
    Span best = {0};
    for (guint i = 0; i < take->channel_count; i++) {
        Span span = curve_span(&take->channels[i].rotation);
        if (span.end - span.start <= best.end - best.start)
            continue;
        gint64 balance = 0;
        for (guint j = 0; j < take->channel_count; j++) {
            const ThrAssetCurve *curve = &take->channels[j].rotation;
            Span other = curve_span(curve);
            gboolean covers =
                other.start < span.start + SAME_SECONDS && other.end > span.end - SAME_SECONDS;
            balance += (covers ? 1 : -1) * (gint64)(curve->count - 1);
        }
        if (balance >= 0)
            best = span;
    }
    return best;
}

/* Several stacks may each hold one long timeline, of which their ranges are the clips. */
static gboolean shares_timeline(const Span *spans, guint count, guint index)
{
    Span own = spans[index];
    for (guint i = 0; i < count; i++) {
        if (i != index &&
            fabsf(spans[i].end - spans[i].start - (own.end - own.start)) < SAME_SECONDS &&
            fabsf(spans[i].start - own.start) > SAME_SECONDS)
            return TRUE;
    }
    return FALSE;
}

void thr_fbx_choose_ranges(const GArray *stacks, ThrAsset *asset, const char *place,
                           ThrReport *report)
{
    g_autofree Span *spans = g_new(Span, asset->take_count);
    for (guint i = 0; i < asset->take_count; i++)
        spans[i] = body_span(&asset->takes[i]);
    for (guint i = 0; i < asset->take_count; i++) {
        ThrAssetTake *take = &asset->takes[i];
        const ThrFbxStack *stack = thr_fbx_find_stack(stacks, take->name);
        if (!stack || stack->length <= 0)
            continue;
        Span chosen = {0, (float)stack->length};
        float length = spans[i].end - spans[i].start;
        float inside = fmaxf(fminf(spans[i].end, chosen.end) - fmaxf(spans[i].start, 0), 0);
        if (length - inside > MAX_MARGIN * chosen.end &&
            (inside == 0 || !shares_timeline(spans, asset->take_count, i))) {
            chosen = spans[i];
            g_autofree char *name = g_utf8_make_valid(take->name, -1);
            thr_report_add(report, THR_NOTE, place,
                           _("%s: the take \"%s\" declares %.3g s, but has keys for %.3g s, which "
                             "are all read; set from and to for a part"),
                           asset->path, name, stack->length, length);
        }
        float start = glm_clamp(chosen.start, take->start, take->end);
        take->end = glm_clamp(chosen.end, start, take->end);
        take->start = start;
    }
}
