/* Which bodies the mannequin has. */
#include "motion/mannequin/body/palettes.h"
#include "motion/mannequin/body/person.h"
#include "motion/mannequin/mannequin.h"

/* clang-format off */
/* Sleeves and trousers are length, ease, min_radius, cuff. */
static const ThrPerson people[] = {
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_OPEN_JACKET, .hem = 0.93f, .stout = 0.1f,
     .sleeves = {0.525f, 0.009f, 0.033f}, .trousers = {0.835f, 0.005f, 0.048f}},
    {.woman = TRUE, .hair = THR_HAIR_PONYTAIL, .top = THR_TOP_SCOOP, .hem = 0.985f,
     .sleeves = {0.13f, 0.004f}, .trousers = {0.79f, 0.003f, 0.034f}},
    {.hair = THR_HAIR_CROPPED, .top = THR_TOP_CREW, .hem = 0.925f,
     .sleeves = {0.18f, 0.006f, 0.05f}, .trousers = {0.835f, 0.005f, 0.046f}},
    {.woman = TRUE, .hair = THR_HAIR_LONG, .top = THR_TOP_OPEN_JACKET, .hem = 0.97f,
     .sleeves = {0.52f, 0.007f, 0.028f}, .trousers = {0.81f, 0.003f, 0.036f}},
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_BLAZER, .tie = TRUE, .hem = 0.87f, .stout = 0.3f,
     .sleeves = {0.53f, 0.009f, 0.035f, 0.015f}, .trousers = {0.84f, 0.006f, 0.053f}},
    {.woman = TRUE, .hair = THR_HAIR_BOB, .top = THR_TOP_COLLARED, .skirt = TRUE, .stout = 0.1f,
     .sleeves = {0.4f, 0.005f, 0.034f, 0.03f}, .trousers = {0.38f}},
    {.hair = THR_HAIR_CURLY, .top = THR_TOP_HOODED, .hem = 0.92f, .stout = 0.15f,
     .sleeves = {0.53f, 0.011f, 0.03f}, .trousers = {0.82f, 0.006f, 0.044f, 0.03f}},
    {.woman = TRUE, .hair = THR_HAIR_BUN, .top = THR_TOP_ROLL_NECK, .hem = 0.94f, .stout = 0.55f,
     .sleeves = {0.525f, 0.005f}, .trousers = {0.83f, 0.005f, 0.053f}},
    {.hair = THR_HAIR_CROPPED, .beard = TRUE, .top = THR_TOP_COLLARED, .stout = 0.8f,
     .sleeves = {0.53f, 0.006f, 0.031f, 0.04f}, .trousers = {0.84f, 0.007f, 0.053f}},
    {.woman = TRUE, .hair = THR_HAIR_CURLY, .top = THR_TOP_CREW, .hem = 0.975f, .skirt = TRUE, .stout = 0.3f,
     .sleeves = {0.52f, 0.004f}, .trousers = {0.36f}},
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_COLLARED, .hem = 0.93f, .stout = 0.35f,
     .sleeves = {0.19f, 0.005f, 0.047f, 0.018f}, .trousers = {0.39f, 0.007f, 0.066f}},
    {.woman = TRUE, .hair = THR_HAIR_BOB, .top = THR_TOP_BLAZER, .hem = 0.91f, .stout = 0.1f,
     .sleeves = {0.52f, 0.007f, 0.029f, 0.014f}, .trousers = {0.825f, 0.004f, 0.044f}},
};
/* clang-format on */

static ThrMesh make_body(const ThrPerson *person)
{
    ThrLoft loft = thr_loft_begin();
    thr_person_head(&loft, person);
    ThrSockets sockets = thr_person_trunk(&loft, person);
    thr_person_arm(&loft, person, &sockets.arm);
    thr_person_leg(&loft, person, &sockets.leg);
    thr_loft_mirror(&loft);
    thr_person_hair(&loft, person);
    return thr_loft_finish(&loft);
}

float thr_mannequin_stature(guint mesh)
{
    g_assert(mesh < G_N_ELEMENTS(people));
    return people[mesh].woman ? -0.6f : 0.6f;
}

ThrModel *thr_mannequin_model(void)
{
    ThrModel *model = g_new0(ThrModel, 1);
    model->skeleton = thr_mannequin_skeleton();
    model->height = THR_MANNEQUIN_HEIGHT;
    model->mesh_count = G_N_ELEMENTS(people);
    model->meshes = g_new(ThrMesh, model->mesh_count);
    for (guint i = 0; i < model->mesh_count; i++)
        model->meshes[i] = make_body(&people[i]);
    thr_mannequin_paint(model);
    return model;
}
