/* PROJ holds the register of systems. With curl, TIFF and its data it is some 40 libraries and
 * files, so it is loaded only for a map that needs it, and Throng runs without it. */
#include "sim/streets/read/crs.h"

#include <gmodule.h>

/* Values of PROJ's enumerations, which are part of its binary interface. */
enum {
    PROJ_CATEGORY_CRS = 3,
    PROJ_TYPE_GEOGRAPHIC_2D = 12,
    PROJ_TYPE_GEOGRAPHIC_3D = 13,
    PROJ_TYPE_PROJECTED = 15,
    PROJ_TYPE_COMPOUND = 16,
    PROJ_LOG_NONE = 0,
};

/* The functions of proj.h with "proj_" before these names. */
typedef struct {
    void *(*context_create)(void);
    void *(*context_destroy)(void *context);
    int (*log_level)(void *context, int level);
    void *(*create_from_database)(void *context, const char *authority, const char *code,
                                  int category, int use_grid_names, const char *const *options);
    void *(*destroy)(void *object);
    int (*get_type)(const void *object);
    void *(*crs_get_sub_crs)(void *context, const void *crs, int index);
    void *(*crs_get_coordinate_system)(void *context, const void *crs);
    int (*cs_get_axis_info)(void *context, const void *system, int axis, const char **name,
                            const char **abbreviation, const char **direction, double *unit,
                            const char **unit_name, const char **authority, const char **code);
} Proj;

static gboolean load_proj(Proj *proj)
{
    static const char *const names[] = {"libproj.so.25", "libproj.so.22", "libproj.so"};
    GModule *module = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(names) && !module; i++)
        module = g_module_open(names[i], G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);
    if (!module)
        return FALSE;
    g_module_make_resident(module);
#define LOAD(name) g_module_symbol(module, "proj_" #name, (gpointer *)&proj->name)
    return LOAD(context_create) && LOAD(context_destroy) && LOAD(log_level) &&
           LOAD(create_from_database) && LOAD(destroy) && LOAD(get_type) && LOAD(crs_get_sub_crs) &&
           LOAD(crs_get_coordinate_system) && LOAD(cs_get_axis_info);
#undef LOAD
}

/* Takes `crs`, which may be NULL. */
static ThrCrs describe(const Proj *proj, void *context, void *crs)
{
    ThrCrs result = {THR_CRS_UNKNOWN, 1};
    int type = crs ? proj->get_type(crs) : 0;
    if (type == PROJ_TYPE_COMPOUND)
        result = describe(proj, context, proj->crs_get_sub_crs(context, crs, 0));
    if (type == PROJ_TYPE_GEOGRAPHIC_2D || type == PROJ_TYPE_GEOGRAPHIC_3D)
        result.kind = THR_CRS_DEGREES;
    void *axes = type == PROJ_TYPE_PROJECTED ? proj->crs_get_coordinate_system(context, crs) : NULL;
    if (axes &&
        proj->cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &result.unit, NULL, NULL, NULL))
        result.kind = THR_CRS_PROJECTED;
    proj->destroy(axes);
    proj->destroy(crs);
    return result;
}

ThrCrs thr_crs_find(const char *name)
{
    static const char *const degrees[] = {"CRS84", "4326", NULL};
    static const char *const mercator[] = {"3857", "900913", "102100", NULL};
    g_autofree char *upper = g_strstrip(g_ascii_strup(name, -1));
    const char *code = strrchr(g_strdelimit(upper, "/#", ':'), ':');
    code = code ? code + 1 : upper;
    if (g_strv_contains(degrees, code))
        return (ThrCrs){THR_CRS_DEGREES, 1};
    if (g_strv_contains(mercator, code))
        return (ThrCrs){THR_CRS_WEB_MERCATOR, 1};
    Proj proj;
    if (!load_proj(&proj))
        return (ThrCrs){THR_CRS_UNKNOWN, 1};
    void *context = proj.context_create();
    proj.log_level(context, PROJ_LOG_NONE);
    /* ESRI's codes are often written as EPSG's, and the two do not overlap. */
    void *crs = proj.create_from_database(context, "EPSG", code, PROJ_CATEGORY_CRS, 0, NULL);
    if (!crs)
        crs = proj.create_from_database(context, "ESRI", code, PROJ_CATEGORY_CRS, 0, NULL);
    ThrCrs result = describe(&proj, context, crs);
    proj.context_destroy(context);
    return result;
}
