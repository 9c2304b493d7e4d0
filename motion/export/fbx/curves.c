#include "motion/export/fbx/curves.h"

#include "motion/export/keys.h"

/* The error up to which Euler angles count as linear: 0.01 mm a metre. */
#define LINEAR_DEGREES 0.0005f

/* FBX's flags for the interpolation after a key. */
enum {
    STEPPED = 0x2,
    LINEAR = 0x104,
};

/* The keys of one channel of one node. */
typedef struct {
    const char *name, *property;
    gint32 interpolation;
    guint count;
    const gint64 *times;
    const vec3s *values;
} Curves;

typedef struct {
    ThrFbxBuffer *out;
    const ThrExportTake *take;
    const ThrAgentMotion *motion;
    gint64 next_id;
    /* Room for a key at every frame. */
    guint *frames;
    gint64 *times;
    vec3s *values;
    /* Deflating is costly, and most curves have the times of the one before. */
    GArray *last_times;
    ThrFbxBuffer *last_times_record;
} Skeleton;

void thr_fbx_begin_model(ThrFbxBuffer *out, gint64 id, const char *name, const char *subclass)
{
    enum {
        SCALE_WITH_PARENT = 1
    };
    thr_fbx_begin_object(out, THR_FBX_MODEL, id, name, subclass);
    thr_fbx_leaf(out, "Version", "I", 232);
    thr_fbx_begin(out, "Properties70", "");
    thr_fbx_property(out, "InheritType", THR_FBX_ENUM, SCALE_WITH_PARENT);
    thr_fbx_property(out, "DefaultAttributeIndex", THR_FBX_INTEGER, 0);
}

void thr_fbx_end_model(ThrFbxBuffer *out)
{
    thr_fbx_end(out);
    thr_fbx_leaf(out, "Shading", "C", 1);
    thr_fbx_leaf(out, "Culling", "S", "CullingOff");
    thr_fbx_end(out);
}

static void put_times(Skeleton *skeleton, const gint64 *times, guint count)
{
    GArray *last = skeleton->last_times;
    if (count == 1) {
        thr_fbx_leaf(skeleton->out, "KeyTime", "l", times, count);
        return;
    }
    if (last->len != count || memcmp(last->data, times, count * sizeof *times) != 0) {
        g_array_append_vals(g_array_set_size(last, 0), times, count);
        thr_fbx_buffer_clear(skeleton->last_times_record);
        thr_fbx_leaf(skeleton->last_times_record, "KeyTime", "l", times, count);
    }
    thr_fbx_buffer_append(skeleton->out, skeleton->last_times_record);
}

static gint64 put_curve(Skeleton *skeleton, const Curves *curves, int axis)
{
    g_autofree float *values = g_new(float, curves->count);
    gboolean varies = curves->interpolation == STEPPED;
    for (guint i = 0; i < curves->count; i++) {
        values[i] = curves->values[i].raw[axis];
        varies |= values[i] != values[0];
    }
    guint count = varies ? curves->count : 1;
    /* No slopes, and the default weights of a third each, packed where a float would be. */
    static const guint32 tangents[] = {0, 0, 3333 << 16 | 3333, 0};

    ThrFbxBuffer *out = skeleton->out;
    gint64 id = skeleton->next_id++;
    thr_fbx_begin_object(out, THR_FBX_CURVE, id, "", "");
    thr_fbx_leaf(out, "Default", "D", (double)curves->values[0].raw[axis]);
    thr_fbx_leaf(out, "KeyVer", "I", 4008);
    put_times(skeleton, curves->times, count);
    thr_fbx_leaf(out, "KeyValueFloat", "f", values, count);
    thr_fbx_leaf(out, "KeyAttrFlags", "i", &curves->interpolation, 1u);
    thr_fbx_leaf(out, "KeyAttrDataFloat", "f", tangents, 4u);
    thr_fbx_leaf(out, "KeyAttrRefCount", "i", &count, 1u);
    thr_fbx_end(out);
    return id;
}

static void put_curves(Skeleton *skeleton, guint node, const Curves *curves)
{
    static const char *const axes[] = {"d|X", "d|Y", "d|Z"};
    ThrFbxBuffer *out = skeleton->out;
    gint64 id = skeleton->next_id++;
    thr_fbx_begin_object(out, THR_FBX_CURVE_NODE, id, curves->name, "");
    thr_fbx_begin(out, "Properties70", "");
    for (int axis = 0; axis < 3; axis++)
        thr_fbx_property(out, axes[axis], THR_FBX_NUMBER, (double)curves->values[0].raw[axis]);
    thr_fbx_end(out);
    thr_fbx_end(out);
    thr_fbx_link(out, id, THR_FBX_LAYER_ID, NULL);
    thr_fbx_link(out, id, thr_fbx_node_id(skeleton->motion, node), curves->property);
    for (int axis = 0; axis < 3; axis++)
        thr_fbx_link(out, put_curve(skeleton, curves, axis), id, axes[axis]);
}

/* Some readers, Blender among them, join all keys by straight lines. A key that holds the old
 * scale until just before each step makes it a step for them too. */
static void put_presence(Skeleton *skeleton)
{
    g_autoptr(GArray) presence = thr_keys_presence(skeleton->take, skeleton->motion);
    const ThrPresenceKey *keys = &g_array_index(presence, ThrPresenceKey, 0);
    guint count = presence->len;
    g_autofree gint64 *times = g_new(gint64, 2 * count);
    g_autofree vec3s *scales = g_new(vec3s, 2 * count);
    Curves curves = {"S", "Lcl Scaling", STEPPED, 0, times, scales};
    for (guint i = 0; i < count; i++) {
        if (i > 0 && keys[i].scale != keys[i - 1].scale) {
            times[curves.count] = thr_fbx_time(skeleton->take, keys[i].frame - 0.05);
            scales[curves.count++] = glms_vec3_broadcast(keys[i - 1].scale);
        }
        times[curves.count] = thr_fbx_time(skeleton->take, keys[i].frame);
        scales[curves.count++] = glms_vec3_broadcast(keys[i].scale);
    }
    put_curves(skeleton, THR_ROOT_NODE, &curves);
}

/* Whether the values of the frames between two keys are linear. */
static gboolean is_linear(const vec3s *values, guint from, guint to)
{
    for (guint frame = from + 1; frame < to; frame++) {
        float share = (float)(frame - from) / (float)(to - from);
        vec3s straight = glms_vec3_lerp(values[from], values[to], share);
        if (glms_vec3_distance(straight, values[frame]) > LINEAR_DEGREES)
            return FALSE;
    }
    return TRUE;
}

/* A uniform rotation need not be linear in Euler angles. Where it is not, its frames are kept. */
static void put_channel(Skeleton *skeleton, guint node, ThrNodeChannel channel, ThrEulerOrder order)
{
    const ThrAgentMotion *motion = skeleton->motion;
    const guint *frames = skeleton->frames;
    guint count = thr_keys_choose(motion, node, channel, skeleton->frames);
    if (count == 0)
        return;
    gboolean turns = channel == THR_NODE_ROTATION;
    vec3s *values = skeleton->values;
    for (guint frame = 0; frame <= frames[count - 1]; frame++) {
        ThrTransform key = thr_motion_at(motion, frame, node);
        values[frame] =
            turns
                ? thr_euler_angles(key.rotation, order, frame ? values[frame - 1] : GLMS_VEC3_ZERO)
                : glms_vec3_scale(key.translation, thr_fbx_units_per_metre(skeleton->take));
    }
    Curves curves = {turns ? "R" : "T",
                     turns ? "Lcl Rotation" : "Lcl Translation",
                     LINEAR,
                     0,
                     skeleton->times,
                     values};
    for (guint i = 0; i < count; i++) {
        gboolean bends = turns && i + 1 < count && !is_linear(values, frames[i], frames[i + 1]);
        for (guint frame = frames[i]; frame < (bends ? frames[i + 1] : frames[i] + 1); frame++) {
            skeleton->times[curves.count] =
                thr_fbx_time(skeleton->take, motion->first_frame + frame);
            values[curves.count++] = values[frame];
        }
    }
    put_curves(skeleton, node, &curves);
}

static void put_transform(ThrFbxBuffer *out, const char *name, vec3s value)
{
    thr_fbx_property(out, name, THR_FBX_TRANSFORM, (double)value.x, (double)value.y,
                     (double)value.z);
}

void thr_fbx_put_place(ThrFbxBuffer *out, const ThrExportTake *take, ThrTransform place,
                       ThrEulerOrder order)
{
    thr_fbx_property(out, "RotationOrder", THR_FBX_ENUM, (int)order);
    thr_fbx_property(out, "RotationActive", THR_FBX_BOOL, 1);
    put_transform(out, "Lcl Translation",
                  glms_vec3_scale(place.translation, thr_fbx_units_per_metre(take)));
    put_transform(out, "Lcl Rotation", thr_euler_angles(place.rotation, order, GLMS_VEC3_ZERO));
    put_transform(out, "Lcl Scaling", GLMS_VEC3_ONE);
}

static void put_node(Skeleton *skeleton, guint node, ThrEulerOrder order)
{
    const ThrAgentMotion *motion = skeleton->motion;
    const ThrJoint *joint =
        node == THR_ROOT_NODE ? NULL : &motion->character->model->skeleton.joints[node - 1];
    const char *name = joint ? joint->name : motion->name;
    const char *subclass = joint ? "LimbNode" : "Null";
    ThrFbxBuffer *out = skeleton->out;
    gint64 id = thr_fbx_node_id(motion, node);
    thr_fbx_begin_model(out, id, name, subclass);
    thr_fbx_put_place(out, skeleton->take, thr_motion_rest(motion, node), order);
    thr_fbx_end_model(out);
    gboolean at_top = !joint || (joint->parent < 0 && skeleton->take->joints_at_top);
    thr_fbx_link(out, id,
                 at_top ? THR_FBX_SCENE_ID : thr_fbx_node_id(motion, thr_joint_node(joint->parent)),
                 NULL);

    gint64 attribute = skeleton->next_id++;
    thr_fbx_begin_object(out, THR_FBX_ATTRIBUTE, attribute, name, subclass);
    thr_fbx_leaf(out, "TypeFlags", "S", joint ? "Skeleton" : "Null");
    thr_fbx_end(out);
    thr_fbx_link(out, attribute, id, NULL);
}

ThrFbxBuffer *thr_fbx_skeleton(const ThrExportTake *take, const ThrAgentMotion *motion)
{
    g_autofree guint *frames = g_new(guint, motion->frame_count);
    g_autofree gint64 *times = g_new(gint64, motion->frame_count);
    g_autofree vec3s *values = g_new(vec3s, motion->frame_count);
    g_autoptr(GArray) last_times = g_array_new(FALSE, FALSE, sizeof(gint64));
    g_autoptr(ThrFbxBuffer) last_times_record = thr_fbx_buffer_new();
    Skeleton skeleton = {
        .out = thr_fbx_buffer_new(),
        .take = take,
        .motion = motion,
        .next_id = thr_fbx_first_animation_id(motion),
        .frames = frames,
        .times = times,
        .values = values,
        .last_times = last_times,
        .last_times_record = last_times_record,
    };
    guint top = take->joints_at_top ? thr_joint_node(0) : THR_ROOT_NODE;
    for (guint node = top; node < thr_node_count(motion->character->model); node++) {
        /* At the top the heading is the last angle, and free to wind. */
        ThrEulerOrder order = node == top ? THR_EULER_ZXY : thr_euler_order(motion, node);
        put_node(&skeleton, node, order);
        for (ThrNodeChannel channel = 0; channel < THR_NODE_CHANNEL_COUNT; channel++)
            put_channel(&skeleton, node, channel, order);
    }
    if (!take->joints_at_top)
        put_presence(&skeleton);
    return skeleton.out;
}
