#include "app/render/shadows.h"

/* Each cascade's far end is at least this many times its near end, or fewer are used. */
#define MIN_DEPTH_RATIO 1.8f
/* Metres. Anything nearer is in the first cascade. This and the margins are chosen by eye. */
#define FIRST_SPLIT_FROM 3.0f
#define MARGIN_METRES 0.15f
#define MARGIN_TEXELS 8

void thr_shadows_clear(ThrShadows *shadows)
{
    glDeleteFramebuffers(1, &shadows->framebuffer);
    glDeleteTextures(1, &shadows->texture);
    *shadows = (ThrShadows){0};
}

void thr_shadows_reserve(ThrShadows *shadows, int size, int layer_count)
{
    if (shadows->size == size && shadows->layer_count == layer_count)
        return;
    thr_shadows_clear(shadows);
    shadows->size = size;
    shadows->layer_count = layer_count;
    glGenFramebuffers(1, &shadows->framebuffer);
    glGenTextures(1, &shadows->texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, shadows->texture);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, size, size, layer_count, 0,
                 GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glBindTexture(GL_TEXTURE_2D_ARRAY, 0);
}

static vec3s in_sun_space(const ThrShadows *shadows, vec3s point)
{
    return glms_mat4_mulv3(shadows->to_sun, point, 1);
}

/* The maps are aligned with the camera, which wastes the fewest texels. */
static mat4s sun_space(const ThrFrustum *frustum, vec3s sun)
{
    vec3s up = glms_vec3_cross(sun, frustum->right);
    return glms_look(GLMS_VEC3_ZERO, glms_vec3_negate(sun), glms_vec3_normalize(up));
}

/* The content, and the ground on which its shadows may fall. */
static ThrBox shaded_box(ThrBox content, vec3s sun)
{
    ThrBox box = content;
    vec3s fall = glms_vec3_scale(sun, -(content.high.y - content.low.y) / sun.y);
    for (int i = 0; i < 8; i++) {
        if (i & 2)
            thr_box_add(&box, glms_vec3_add(thr_box_corner(content, i), fall));
    }
    return box;
}

static void add_cascade(ThrShadows *shadows, const vec3s *corners, guint count, ThrBox whole)
{
    ThrBox box = THR_BOX_EMPTY;
    for (guint i = 0; i < count; i++)
        thr_box_add(&box, in_sun_space(shadows, corners[i]));
    for (int axis = 0; axis < 2; axis++) {
        float texel = (box.high.raw[axis] - box.low.raw[axis]) / (float)shadows->size;
        box.low.raw[axis] -= MARGIN_METRES + MARGIN_TEXELS * texel;
        box.high.raw[axis] += MARGIN_METRES + MARGIN_TEXELS * texel;
    }
    box.low.z = whole.low.z - 1;
    box.high.z = whole.high.z + 1;
    shadows->cascades[shadows->cascade_count++] = box;
}

void thr_shadows_fit(ThrShadows *shadows, const ThrFrustum *frustum, vec3s sun, ThrBox content)
{
    shadows->to_sun = sun_space(frustum, sun);
    shadows->cascade_count = 0;
    ThrBox shaded = shaded_box(content, sun);
    ThrBox whole = THR_BOX_EMPTY;
    float near = INFINITY;
    float far = -INFINITY;
    for (int i = 0; i < 8; i++) {
        thr_box_add(&whole, in_sun_space(shadows, thr_box_corner(shaded, i)));
        near = MIN(near, thr_frustum_depth(frustum, thr_box_corner(shaded, i)));
        far = MAX(far, thr_frustum_depth(frustum, thr_box_corner(shaded, i)));
    }
    vec3s corners[THR_MAX_OVERLAP_CORNERS];
    near = frustum->orthographic ? near : MAX(near, 0);
    guint count = far > near ? thr_frustum_overlap(frustum, near, far, shaded, corners) : 0;
    if (count == 0)
        return;
    if (frustum->orthographic) {
        add_cascade(shadows, corners, count, whole);
        return;
    }

    near = INFINITY;
    far = FIRST_SPLIT_FROM;
    for (guint i = 0; i < count; i++) {
        near = MIN(near, thr_frustum_depth(frustum, corners[i]));
        far = MAX(far, thr_frustum_depth(frustum, corners[i]));
    }
    float from = MAX(near, FIRST_SPLIT_FROM);
    int wanted = (int)ceilf(logf(far / from) / logf(MIN_DEPTH_RATIO));
    wanted = CLAMP(wanted, 1, shadows->layer_count);
    for (int i = 1; i <= wanted; i++) {
        float split = from * powf(far / from, (float)i / (float)wanted);
        count = thr_frustum_overlap(frustum, near, split, shaded, corners);
        if (count > 0)
            add_cascade(shadows, corners, count, whole);
        near = split;
    }
}

guint thr_shadows_reached(const ThrShadows *shadows, vec3s centre, float radius)
{
    vec3s at = in_sun_space(shadows, centre);
    guint reached = 0;
    for (int i = 0; i < shadows->cascade_count; i++) {
        const ThrBox *box = &shadows->cascades[i];
        if (at.x > box->low.x - radius && at.x < box->high.x + radius &&
            at.y > box->low.y - radius && at.y < box->high.y + radius)
            reached |= 1u << i;
    }
    return reached;
}

void thr_shadows_begin(const ThrShadows *shadows, int cascade)
{
    glBindFramebuffer(GL_FRAMEBUFFER, shadows->framebuffer);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, shadows->texture, 0, cascade);
    glDrawBuffers(1, &(GLenum){GL_NONE});
    glReadBuffer(GL_NONE);
    glViewport(0, 0, shadows->size, shadows->size);
    glClear(GL_DEPTH_BUFFER_BIT);
}

ThrFrustum thr_shadows_frustum(const ThrShadows *shadows, int cascade)
{
    const ThrBox *box = &shadows->cascades[cascade];
    mat4s projection =
        glms_ortho(box->low.x, box->high.x, box->low.y, box->high.y, -box->high.z, -box->low.z);
    mat4s axes = glms_mat4_transpose(shadows->to_sun);
    vec3s middle = glms_vec3_center(box->low, box->high);
    return (ThrFrustum){
        .orthographic = TRUE,
        .eye = glms_mat4_mulv3(axes, (vec3s){{middle.x, middle.y, box->high.z}}, 1),
        .right = glms_vec3(axes.col[0]),
        .up = glms_vec3(axes.col[1]),
        .forward = glms_vec3_negate(glms_vec3(axes.col[2])),
        .half = {{box->high.x - middle.x, box->high.y - middle.y}},
        .far = box->high.z - box->low.z,
        .to_clip = glms_mat4_mul(projection, shadows->to_sun),
    };
}

void thr_shadows_use(const ThrShadows *shadows, ThrPassBlock *block)
{
    glActiveTexture(GL_TEXTURE0 + THR_UNIT_SHADOWS);
    glBindTexture(GL_TEXTURE_2D_ARRAY, shadows->texture);
    glActiveTexture(GL_TEXTURE0);

    block->to_sun = shadows->to_sun;
    block->shadow = (vec4s){{0, 0, 1 / (float)shadows->size, 0}};
    for (int i = 0; i < THR_MAX_CASCADES; i++) {
        /* One that is not used lies off the map. */
        block->cascades[i] = (vec4s){{1e-9f, 1e-9f, -1, -1}};
        if (i >= shadows->cascade_count)
            continue;
        const ThrBox *box = &shadows->cascades[i];
        vec3s size = glms_vec3_sub(box->high, box->low);
        block->cascades[i] =
            (vec4s){{1 / size.x, 1 / size.y, -box->low.x / size.x, -box->low.y / size.y}};
        block->shadow.x = -1 / size.z;
        block->shadow.y = box->high.z / size.z;
    }
}
