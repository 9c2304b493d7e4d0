/* A file gives two poses: that of its nodes, which is whatever the scene showed when it was
 * saved, and that of its inverse bind matrices, which is the one that was modelled. The second is
 * our rest pose, but it comes in each mesh's own space and says nothing of other nodes. */
#include "motion/rig/build.h"

#include "motion/rig/rotation.h"

typedef struct {
    const ThrAsset *asset;
    mat4s *bound;
    gboolean *known;
} Binding;

static void place_other_nodes(const Binding *binding)
{
    for (guint i = 0; i < binding->asset->node_count; i++) {
        const ThrAssetNode *node = &binding->asset->nodes[i];
        if (!binding->known[i])
            binding->bound[i] = node->parent < 0
                                    ? node->local
                                    : glms_mat4_mul(binding->bound[node->parent], node->local);
    }
}

/* The nearest turn by right angles, with the same scale and mirroring. */
static mat4s square_up(mat4s matrix)
{
    float scale = cbrtf(glms_mat4_det(matrix));
    vec3s x = thr_nearest_axis(glms_vec3(matrix.col[0]));
    vec3s y = thr_nearest_axis(thr_reject(glms_vec3(matrix.col[1]), x));
    mat4s square = glms_mat4_identity();
    square.col[0] = glms_vec4(glms_vec3_scale(x, fabsf(scale)), 0);
    square.col[1] = glms_vec4(glms_vec3_scale(y, fabsf(scale)), 0);
    square.col[2] = glms_vec4(glms_vec3_scale(glms_vec3_cross(x, y), scale), 0);
    return square;
}

/* From a mesh's space to the file's. A bone that another mesh has bound settles it. Otherwise the
 * top bone stays where its node is, but the tilt that a pose may have given it is left out. */
static mat4s find_mesh_space(const Binding *binding, const ThrAssetMesh *mesh)
{
    const ThrAssetBone *top = &mesh->bones[0];
    for (guint i = 0; i < mesh->bone_count; i++) {
        const ThrAssetBone *bone = &mesh->bones[i];
        if (binding->known[bone->node])
            return glms_mat4_mul(binding->bound[bone->node], bone->inverse_bind);
        if (bone->node < top->node)
            top = bone;
    }
    mat4s posed = glms_mat4_mul(binding->bound[top->node], top->inverse_bind);
    mat4s node = glms_quat_mat4(thr_transform_from_matrix(binding->bound[mesh->node]).rotation);
    mat4s space = glms_mat4_mul(node, square_up(glms_mat4_mul(glms_mat4_transpose(node), posed)));
    vec3s bone = glms_mat4_mulv3(space, glms_vec3(glms_mat4_inv(top->inverse_bind).col[3]), 1);
    space.col[3] = glms_vec4(glms_vec3_sub(glms_vec3(binding->bound[top->node].col[3]), bone), 1);
    return space;
}

/* Meshes that share a bone with one already bound come first, and then those with most bones. */
static int next_mesh(const Binding *binding)
{
    int best = -1;
    guint best_score = 0;
    for (guint i = 0; i < binding->asset->mesh_count; i++) {
        const ThrAssetMesh *mesh = &binding->asset->meshes[i];
        guint known = 0;
        for (guint j = 0; j < mesh->bone_count; j++)
            known += binding->known[mesh->bones[j].node];
        guint score = mesh->bone_count + (known ? THR_MAX_BONES : 0);
        if (known < mesh->bone_count && score > best_score) {
            best = (int)i;
            best_score = score;
        }
    }
    return best;
}

void thr_asset_bind_pose(const ThrAsset *asset, mat4s *bound)
{
    g_autofree gboolean *known = g_new0(gboolean, asset->node_count);
    Binding binding = {asset, bound, known};
    place_other_nodes(&binding);
    for (int next; (next = next_mesh(&binding)) >= 0;) {
        const ThrAssetMesh *mesh = &asset->meshes[next];
        mat4s space = find_mesh_space(&binding, mesh);
        for (guint i = 0; i < mesh->bone_count; i++) {
            const ThrAssetBone *bone = &mesh->bones[i];
            if (!known[bone->node])
                bound[bone->node] = glms_mat4_mul(space, glms_mat4_inv(bone->inverse_bind));
            known[bone->node] = TRUE;
        }
        place_other_nodes(&binding);
    }
}
