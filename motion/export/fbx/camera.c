#include "motion/export/fbx/camera.h"

#include "motion/export/fbx/curves.h"

#define MILLIMETRES_IN_AN_INCH 25.4

static void put_optics(ThrFbxBuffer *out, const ThrExportCamera *camera, double units)
{
    enum {
        BY_FOCAL_LENGTH = 3
    };
    const struct {
        const char *name;
        double value;
    } numbers[] = {
        {"FilmWidth", THR_EXPORT_FILM_WIDTH / MILLIMETRES_IN_AN_INCH},
        {"FilmHeight", THR_EXPORT_FILM_HEIGHT / MILLIMETRES_IN_AN_INCH},
        {"FilmAspectRatio", THR_EXPORT_FILM_WIDTH / THR_EXPORT_FILM_HEIGHT},
        {"AspectWidth", 1920},
        {"AspectHeight", 1080},
        {"NearPlane", THR_EXPORT_NEAR * units},
        {"FarPlane", THR_EXPORT_FAR * units},
    };
    thr_fbx_begin(out, "Properties70", "");
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
        thr_fbx_property(out, numbers[i].name, THR_FBX_DOUBLE, numbers[i].value);
    thr_fbx_property(out, "ApertureMode", THR_FBX_ENUM, BY_FOCAL_LENGTH);
    thr_fbx_property(out, "FocalLength", THR_FBX_NUMBER, (double)camera->lens);
    thr_fbx_end(out);
}

void thr_fbx_put_camera(ThrFbxBuffer *out, const ThrExportTake *take, const ThrExportCamera *camera,
                        gint64 id)
{
    /* FBX's cameras look along their +x. */
    ThrTransform place = camera->place;
    place.rotation = glms_quat_mul(place.rotation, thr_yaw_rotation(THR_TAU / 4));
    thr_fbx_begin_model(out, id, camera->name, "Camera");
    thr_fbx_put_place(out, take, place, THR_EULER_XYZ);
    thr_fbx_end_model(out);
    thr_fbx_link(out, id, THR_FBX_SCENE_ID, NULL);

    thr_fbx_begin_object(out, THR_FBX_ATTRIBUTE, id + 1, camera->name, "Camera");
    put_optics(out, camera, thr_fbx_units_per_metre(take));
    thr_fbx_leaf(out, "TypeFlags", "S", "Camera");
    thr_fbx_leaf(out, "GeometryVersion", "I", 124);
    thr_fbx_end(out);
    thr_fbx_link(out, id + 1, id, NULL);
}
