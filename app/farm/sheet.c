#include "app/farm/sheet.h"

#include "app/render/canvas.h"
#include "base/error.h"
#include "base/output.h"
#include "base/text.h"

/* Pixels. */
#define GAP 6
#define DOT 3 /* of a letter */
#define GLYPH_COLUMNS 3
#define GLYPH_ROWS 5
#define LABEL_HEIGHT (GLYPH_ROWS * DOT + 3 * GAP)
#define MAX_SIDE 32000

#define BACKGROUND 0x202020ff
#define INK 0xf0f0f0ff

/* A farm's nodes need have no fonts. Each octal digit is a row of three dots, from the top. */
static guint glyph_of(char letter)
{
    static const char letters[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ =.,-_:/\"[]{}#+";
    static const guint glyphs[] = {
        075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717, 025755,
        065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227, 011152, 055655, 044447,
        057755, 065555, 025552, 065644, 025563, 065655, 034216, 072222, 055557, 055552, 055775,
        055255, 055222, 071247, 000000, 007070, 000002, 000024, 000700, 000007, 002020, 011244,
        055000, 064446, 031113, 032623, 062326, 057575, 002720,
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(glyphs) == sizeof letters - 1);
    const char *found = strchr(letters, g_ascii_toupper(letter));
    return found ? glyphs[found - letters] : 061202; /* a question mark */
}

/* As much of the text as fits. */
static void draw_label(GdkPixbuf *sheet, const char *text, int top)
{
    g_autofree char *plain = g_str_to_ascii(text, "C");
    int advance = (GLYPH_COLUMNS + 1) * DOT;
    int left = GAP;
    for (const char *at = plain; *at && left + advance <= gdk_pixbuf_get_width(sheet); at++) {
        guint glyph = glyph_of(*at);
        for (int dot = 0; dot < GLYPH_ROWS * GLYPH_COLUMNS; dot++) {
            if (!(glyph >> (GLYPH_ROWS * GLYPH_COLUMNS - 1 - dot) & 1))
                continue;
            g_autoptr(GdkPixbuf) square = gdk_pixbuf_new_subpixbuf(
                sheet, left + dot % GLYPH_COLUMNS * DOT, top + dot / GLYPH_COLUMNS * DOT, DOT, DOT);
            gdk_pixbuf_fill(square, INK);
        }
        left += advance;
    }
}

static int compare_paths(gconstpointer left, gconstpointer right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static GPtrArray *list_pictures(const char *folder, GError **error)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (thr_path_has_extension(name, ".png") && *name != '.')
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    if (paths->len > 0)
        return g_steal_pointer(&paths);
    thr_fail(error, THR_ERROR_INPUT, _("%s: is no folder with .png pictures in it"), folder);
    return NULL;
}

/* The decoder takes a PNG that is cut short, and leaves the rest blank. */
static gboolean is_whole(const char *path)
{
    static const char ending[] = "IEND\xae\x42\x60\x82";
    gsize length = sizeof ending - 1;
    g_autofree char *bytes = NULL;
    gsize size = 0;
    return g_file_get_contents(path, &bytes, &size, NULL) && size >= length &&
           memcmp(bytes + size - length, ending, length) == 0;
}

static GdkPixbuf *load_picture(const char *path, int width, int height, GError **error)
{
    GdkPixbuf *picture =
        is_whole(path) ? gdk_pixbuf_new_from_file_at_scale(path, width, height, TRUE, NULL) : NULL;
    if (!picture)
        thr_fail(error, THR_ERROR_INPUT, _("%s: cannot be read as a picture; draw it again"), path);
    return picture;
}

static gboolean draw_row(GdkPixbuf *sheet, const GPtrArray *paths, int top, int width, int height,
                         GError **error)
{
    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(GdkPixbuf) picture = load_picture(paths->pdata[i], width, height, error);
        if (!picture)
            return FALSE;
        gdk_pixbuf_copy_area(picture, 0, 0, MIN(gdk_pixbuf_get_width(picture), width),
                             MIN(gdk_pixbuf_get_height(picture), height), sheet,
                             GAP + (int)i * (width + GAP), top);
    }
    return TRUE;
}

static GdkPixbuf *draw_sheet(const ThrSheetRow *rows, const GPtrArray *lists, const char *path,
                             GError **error)
{
    const GPtrArray *first_row = lists->pdata[0];
    g_autoptr(GdkPixbuf) first = load_picture(first_row->pdata[0], -1, -1, error);
    if (!first)
        return NULL;
    int width = gdk_pixbuf_get_width(first);
    int height = gdk_pixbuf_get_height(first);
    gint64 columns = 0;
    for (guint i = 0; i < lists->len; i++)
        columns = MAX(columns, ((const GPtrArray *)lists->pdata[i])->len);
    gint64 across = GAP + columns * (width + GAP);
    gint64 down = GAP + (gint64)lists->len * (height + LABEL_HEIGHT);
    g_autoptr(GdkPixbuf) sheet =
        MAX(across, down) <= MAX_SIDE
            ? gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, (int)across, (int)down)
            : NULL;
    if (!sheet) {
        thr_fail(error, THR_ERROR_LIMIT,
                 _("%s: would be too large a picture; use fewer pictures, or smaller ones"), path);
        return NULL;
    }
    gdk_pixbuf_fill(sheet, BACKGROUND);
    for (guint i = 0; i < lists->len; i++) {
        int top = (int)i * (height + LABEL_HEIGHT);
        draw_label(sheet, rows[i].label, top + 2 * GAP);
        if (!draw_row(sheet, lists->pdata[i], top + LABEL_HEIGHT, width, height, error))
            return NULL;
    }
    return g_steal_pointer(&sheet);
}

gboolean thr_sheet_save(const ThrSheetRow *rows, guint count, const char *path, guint64 *bytes,
                        GError **error)
{
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < count; i++) {
        GPtrArray *paths = list_pictures(rows[i].folder, error);
        if (!paths)
            return FALSE;
        g_ptr_array_add(lists, paths);
    }
    g_autoptr(GdkPixbuf) sheet = draw_sheet(rows, lists, path, error);
    g_autoptr(GBytes) png = sheet ? thr_picture_encode(sheet, error) : NULL;
    if (!png)
        return FALSE;
    *bytes = g_bytes_get_size(png);
    return thr_output_save(path, g_bytes_get_data(png, NULL), *bytes, error);
}
