#include "motion/export/fbx/document.h"

#define TICKS_PER_SECOND 46186158000.0
#define CREATOR "Throng " THR_VERSION
#define DOCUMENT_ID ((gint64)1001)
#define STACK_ID ((gint64)1002)
#define LINKS_AT_ONCE 4096

/* Autodesk's reader checks the file's id and the code in its footer against its creation time.
 * These three belong together, and a fixed time also lets the bytes repeat. */
#define CREATION_TIME "1970-01-01 10:00:00:000"
static const guint64 file_id[] = {0xc2cc24b6eb2ab328, 0xf1fc2ba92ab0c8bf};
static const guint64 footer_code[] = {0x66d4c8d009abbcfa, 0x7e26f71c83fb76b1};
static const guint64 last_bytes[] = {0x7ed9f5de6a8c5af8, 0x0b298f75e30ce9ec};

struct ThrFbx {
    const ThrExportTake *take;
    ThrOutput *output;
    ThrOutput *links; /* of ThrFbxLink */
    ThrFbxBuffer *out;
    guint objects[THR_FBX_KIND_COUNT];
    /* Places in the file that are filled in at the end. */
    guint64 total_place;
    guint64 count_places[THR_FBX_KIND_COUNT];
    guint64 objects_place;
};

gint64 thr_fbx_time(const ThrExportTake *take, double frame)
{
    return llround(frame * (TICKS_PER_SECOND / take->fps));
}

static int time_mode(double fps)
{
    enum {
        CUSTOM = 14
    };
    static const double rates[] = {
        [1] = 120, [2] = 100,         [3] = 60,  [4] = 50,           [5] = 48,
        [6] = 30,  [9] = 30 / 1.001,  [10] = 25, [11] = 24,          [13] = 24 / 1.001,
        [15] = 96, [17] = 60 / 1.001, [16] = 72, [18] = 120 / 1.001,
    };
    for (guint mode = 0; mode < G_N_ELEMENTS(rates); mode++) {
        if (fabs(rates[mode] - fps) < 1e-6)
            return (int)mode;
    }
    return CUSTOM;
}

static void put_credit(ThrFbxBuffer *out, const ThrExportTake *take)
{
    thr_fbx_begin(out, "SceneInfo", "NS", "GlobalInfo", "SceneInfo", "UserData");
    thr_fbx_leaf(out, "Type", "S", "UserData");
    thr_fbx_leaf(out, "Version", "I", 100);
    thr_fbx_begin(out, "MetaData", "");
    thr_fbx_leaf(out, "Version", "I", 100);
    thr_fbx_leaf(out, "Title", "S", take->name);
    thr_fbx_leaf(out, "Comment", "S", take->credit);
    thr_fbx_end(out);
    thr_fbx_end(out);
}

static void put_identity(ThrFbxBuffer *out, const ThrExportTake *take)
{
    static const struct {
        const char *name;
        int value;
    } stamp[] = {{"Version", 1000}, {"Year", 1970}, {"Month", 1},  {"Day", 1},
                 {"Hour", 10},      {"Minute", 0},  {"Second", 0}, {"Millisecond", 0}};
    thr_fbx_begin(out, "FBXHeaderExtension", "");
    thr_fbx_leaf(out, "FBXHeaderVersion", "I", 1003);
    thr_fbx_leaf(out, "FBXVersion", "I", THR_FBX_VERSION);
    thr_fbx_leaf(out, "EncryptionType", "I", 0);
    thr_fbx_begin(out, "CreationTimeStamp", "");
    for (guint i = 0; i < G_N_ELEMENTS(stamp); i++)
        thr_fbx_leaf(out, stamp[i].name, "I", stamp[i].value);
    thr_fbx_end(out);
    thr_fbx_leaf(out, "Creator", "S", CREATOR);
    if (take->credit)
        put_credit(out, take);
    thr_fbx_end(out);
    thr_fbx_leaf(out, "FileId", "R", file_id, sizeof file_id);
    thr_fbx_leaf(out, "CreationTime", "S", CREATION_TIME);
    thr_fbx_leaf(out, "Creator", "S", CREATOR);
}

static void put_span(ThrFbxBuffer *out, const ThrExportTake *take, const char *start,
                     const char *stop)
{
    thr_fbx_property(out, start, THR_FBX_TIME, thr_fbx_time(take, take->first_frame));
    thr_fbx_property(out, stop, THR_FBX_TIME, thr_fbx_time(take, take->last_frame));
}

/* The axes are glTF's, which are also Maya's: y is up and characters face +z. */
static void put_settings(ThrFbxBuffer *out, const ThrExportTake *take)
{
    static const struct {
        const char *name, *sign;
        int axis;
    } axes[] = {{"UpAxis", "UpAxisSign", 1},
                {"FrontAxis", "FrontAxisSign", 2},
                {"CoordAxis", "CoordAxisSign", 0},
                {"OriginalUpAxis", "OriginalUpAxisSign", 1}};
    double centimetres = 100.0 / thr_fbx_units_per_metre(take);
    thr_fbx_begin(out, "GlobalSettings", "");
    thr_fbx_leaf(out, "Version", "I", 1000);
    thr_fbx_begin(out, "Properties70", "");
    for (guint i = 0; i < G_N_ELEMENTS(axes); i++) {
        thr_fbx_property(out, axes[i].name, THR_FBX_INTEGER, axes[i].axis);
        thr_fbx_property(out, axes[i].sign, THR_FBX_INTEGER, 1);
    }
    thr_fbx_property(out, "UnitScaleFactor", THR_FBX_DOUBLE, centimetres);
    thr_fbx_property(out, "OriginalUnitScaleFactor", THR_FBX_DOUBLE, centimetres);
    thr_fbx_property(out, "TimeMode", THR_FBX_ENUM, time_mode(take->fps));
    thr_fbx_property(out, "CustomFrameRate", THR_FBX_DOUBLE, take->fps);
    put_span(out, take, "TimeSpanStart", "TimeSpanStop");
    thr_fbx_end(out);
    thr_fbx_end(out);
}

static void put_documents(ThrFbxBuffer *out, const char *take_name)
{
    thr_fbx_begin(out, "Documents", "");
    thr_fbx_leaf(out, "Count", "I", 1);
    thr_fbx_begin(out, "Document", "LSS", DOCUMENT_ID, "Scene", "Scene");
    thr_fbx_begin(out, "Properties70", "");
    thr_fbx_property(out, "ActiveAnimStackName", THR_FBX_TEXT, take_name);
    thr_fbx_end(out);
    thr_fbx_leaf(out, "RootNode", "L", THR_FBX_SCENE_ID);
    thr_fbx_end(out);
    thr_fbx_end(out);
    thr_fbx_begin(out, "References", "");
    thr_fbx_end(out);
}

/* Returns where in the file the number will be. */
static guint64 put_count(ThrFbx *fbx, int count)
{
    thr_fbx_leaf(fbx->out, "Count", "I", count);
    return thr_output_size(fbx->output) + fbx->out->bytes->len - sizeof(gint32);
}

static void put_definitions(ThrFbx *fbx)
{
    thr_fbx_begin(fbx->out, "Definitions", "");
    thr_fbx_leaf(fbx->out, "Version", "I", 100);
    fbx->total_place = put_count(fbx, 0);
    thr_fbx_begin(fbx->out, "ObjectType", "S", "GlobalSettings");
    put_count(fbx, 1);
    thr_fbx_end(fbx->out);
    for (ThrFbxKind kind = 0; kind < THR_FBX_KIND_COUNT; kind++) {
        thr_fbx_begin(fbx->out, "ObjectType", "S", thr_fbx_kind_name(kind));
        fbx->count_places[kind] = put_count(fbx, 0);
        thr_fbx_end(fbx->out);
    }
    thr_fbx_end(fbx->out);
}

static void put_stack(ThrFbxBuffer *out, const ThrExportTake *take)
{
    thr_fbx_begin_object(out, THR_FBX_STACK, STACK_ID, take->name, "");
    thr_fbx_begin(out, "Properties70", "");
    put_span(out, take, "LocalStart", "LocalStop");
    put_span(out, take, "ReferenceStart", "ReferenceStop");
    thr_fbx_property(out, "ThrongOrigin", THR_FBX_USER_VECTOR, take->origin[0], take->origin[1],
                     0.0);
    thr_fbx_end(out);
    thr_fbx_end(out);
    thr_fbx_begin_object(out, THR_FBX_LAYER, THR_FBX_LAYER_ID, take->name, "");
    thr_fbx_end(out);
    thr_fbx_link(out, THR_FBX_LAYER_ID, STACK_ID, NULL);
}

/* Begins a record that is too big for memory, and returns its place for close_section(). */
static guint64 open_section(ThrFbx *fbx, const char *name)
{
    guint64 place = thr_output_size(fbx->output);
    thr_fbx_leaf(fbx->out, name, "");
    thr_fbx_buffer_drain(fbx->out, fbx->output);
    return place;
}

static void write_zeros(ThrOutput *output, gsize count)
{
    static const char zeros[128];
    thr_output_write(output, zeros, count);
}

static void close_section(ThrFbx *fbx, guint64 place)
{
    write_zeros(fbx->output, THR_FBX_RECORD_HEAD);
    guint64 end = thr_output_size(fbx->output);
    thr_output_patch(fbx->output, place, &end, sizeof end);
}

ThrFbx *thr_fbx_open(const char *path, const ThrExportTake *take, GError **error)
{
    g_autoptr(ThrFbx) fbx = g_new0(ThrFbx, 1);
    fbx->take = take;
    fbx->out = thr_fbx_buffer_new();
    fbx->output = thr_output_open(path, error);
    fbx->links = fbx->output ? thr_output_open(path, error) : NULL;
    if (!fbx->links)
        return NULL;

    static const char magic[] = "Kaydara FBX Binary  \0\x1a";
    thr_output_write(fbx->output, magic, sizeof magic);
    thr_output_write(fbx->output, &(guint32){THR_FBX_VERSION}, sizeof(guint32));
    put_identity(fbx->out, take);
    put_settings(fbx->out, take);
    put_documents(fbx->out, take->name);
    put_definitions(fbx);
    thr_fbx_buffer_drain(fbx->out, fbx->output);
    fbx->objects_place = open_section(fbx, "Objects");
    put_stack(fbx->out, take);
    return thr_fbx_add(fbx, fbx->out, error) ? g_steal_pointer(&fbx) : NULL;
}

void thr_fbx_free(ThrFbx *fbx)
{
    if (!fbx)
        return;
    thr_output_free(fbx->output);
    thr_output_free(fbx->links);
    thr_fbx_buffer_free(fbx->out);
    g_free(fbx);
}

gboolean thr_fbx_add(ThrFbx *fbx, ThrFbxBuffer *out, GError **error)
{
    for (int kind = 0; kind < THR_FBX_KIND_COUNT; kind++)
        fbx->objects[kind] += out->objects[kind];
    thr_output_write(fbx->links, out->links->data, out->links->len * sizeof(ThrFbxLink));
    thr_fbx_buffer_drain(out, fbx->output);
    return thr_output_check(fbx->output, error) && thr_output_check(fbx->links, error);
}

static void write_counts(ThrFbx *fbx)
{
    guint32 total = 1;
    for (int kind = 0; kind < THR_FBX_KIND_COUNT; kind++) {
        thr_output_patch(fbx->output, fbx->count_places[kind], &fbx->objects[kind], sizeof total);
        total += fbx->objects[kind];
    }
    thr_output_patch(fbx->output, fbx->total_place, &total, sizeof total);
}

static void write_links(ThrFbx *fbx)
{
    guint64 place = open_section(fbx, "Connections");
    g_autofree ThrFbxLink *links = g_new(ThrFbxLink, LINKS_AT_ONCE);
    guint64 total = thr_output_size(fbx->links) / sizeof *links;
    for (guint64 first = 0; first < total; first += LINKS_AT_ONCE) {
        gsize count = MIN(LINKS_AT_ONCE, total - first);
        thr_output_read(fbx->links, first * sizeof *links, links, count * sizeof *links);
        for (const ThrFbxLink *link = links; link < links + count; link++) {
            if (link->property)
                thr_fbx_leaf(fbx->out, "C", "SLLS", "OP", link->child, link->parent,
                             link->property);
            else
                thr_fbx_leaf(fbx->out, "C", "SLL", "OO", link->child, link->parent);
        }
        thr_fbx_buffer_drain(fbx->out, fbx->output);
    }
    close_section(fbx, place);
}

static void write_takes(ThrFbx *fbx)
{
    gint64 start = thr_fbx_time(fbx->take, fbx->take->first_frame);
    gint64 stop = thr_fbx_time(fbx->take, fbx->take->last_frame);
    thr_fbx_begin(fbx->out, "Takes", "");
    thr_fbx_leaf(fbx->out, "Current", "S", fbx->take->name);
    thr_fbx_begin(fbx->out, "Take", "S", fbx->take->name);
    thr_fbx_leaf(fbx->out, "FileName", "S", "Crowd.tak");
    thr_fbx_leaf(fbx->out, "LocalTime", "LL", start, stop);
    thr_fbx_leaf(fbx->out, "ReferenceTime", "LL", start, stop);
    thr_fbx_end(fbx->out);
    thr_fbx_end(fbx->out);
    thr_fbx_buffer_drain(fbx->out, fbx->output);
}

static void write_footer(ThrOutput *output)
{
    write_zeros(output, THR_FBX_RECORD_HEAD);
    thr_output_write(output, footer_code, sizeof footer_code);
    write_zeros(output, 16 - thr_output_size(output) % 16);
    thr_output_write(output, (guint32[]){0, THR_FBX_VERSION}, 2 * sizeof(guint32));
    write_zeros(output, 120);
    thr_output_write(output, last_bytes, sizeof last_bytes);
}

gboolean thr_fbx_finish(ThrFbx *fbx, guint64 *bytes, GError **error)
{
    close_section(fbx, fbx->objects_place);
    write_counts(fbx);
    write_links(fbx);
    write_takes(fbx);
    write_footer(fbx->output);
    *bytes = thr_output_size(fbx->output);
    return thr_output_check(fbx->links, error) && thr_output_commit(fbx->output, error);
}
