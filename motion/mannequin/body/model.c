/* Which bodies the mannequin has. */
#include "base/parallel.h"
#include "motion/mannequin/body/palettes.h"
#include "motion/mannequin/body/person.h"
#include "motion/mannequin/mannequin.h"

/* clang-format off */
/* Sleeves and trousers are length, ease, min_radius, cuff. */
static const ThrPerson people[] = {
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_OPEN_JACKET, .hem = 0.93f, .stout = 0.1f,
     .sleeves = {0.525f, 0.009f, 0.033f}, .trousers = {0.835f, 0.005f, 0.048f},
     .garment = THR_TRAIT_JACKET, .stature = 0.6f},
    {.woman = TRUE, .hair = THR_HAIR_PONYTAIL, .top = THR_TOP_SCOOP, .hem = 0.985f,
     .sleeves = {0.13f, 0.004f}, .trousers = {0.79f, 0.003f, 0.034f},
     .garment = THR_TRAIT_T_SHIRT, .stature = -0.6f},
    {.hair = THR_HAIR_CROPPED, .top = THR_TOP_CREW, .hem = 0.925f,
     .sleeves = {0.18f, 0.006f, 0.05f}, .trousers = {0.835f, 0.005f, 0.046f},
     .garment = THR_TRAIT_T_SHIRT, .stature = 0},
    {.woman = TRUE, .hair = THR_HAIR_LONG, .top = THR_TOP_OPEN_JACKET, .hem = 0.97f,
     .sleeves = {0.52f, 0.007f, 0.028f}, .trousers = {0.81f, 0.003f, 0.036f},
     .garment = THR_TRAIT_JACKET, .stature = 0},
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_BLAZER, .tie = TRUE, .hem = 0.87f, .stout = 0.3f,
     .sleeves = {0.53f, 0.009f, 0.035f, 0.015f}, .trousers = {0.84f, 0.006f, 0.053f},
     .garment = THR_TRAIT_BLAZER, .stature = 1.2f},
    {.woman = TRUE, .hair = THR_HAIR_BOB, .top = THR_TOP_COLLARED, .skirt = TRUE, .stout = 0.1f,
     .sleeves = {0.4f, 0.005f, 0.034f, 0.03f}, .trousers = {0.38f},
     .garment = THR_TRAIT_SHIRT, .stature = -1.2f},
    {.hair = THR_HAIR_CURLY, .top = THR_TOP_HOODED, .hem = 0.92f, .stout = 0.15f,
     .sleeves = {0.53f, 0.011f, 0.03f}, .trousers = {0.82f, 0.006f, 0.044f, 0.03f},
     .garment = THR_TRAIT_HOODIE, .stature = 0.6f},
    {.woman = TRUE, .hair = THR_HAIR_BUN, .top = THR_TOP_ROLL_NECK, .hem = 0.94f, .stout = 0.55f,
     .sleeves = {0.525f, 0.005f}, .trousers = {0.83f, 0.005f, 0.053f},
     .garment = THR_TRAIT_SWEATER, .stature = -1.2f},
    {.hair = THR_HAIR_CROPPED, .beard = TRUE, .top = THR_TOP_COLLARED, .stout = 0.8f,
     .sleeves = {0.53f, 0.006f, 0.031f, 0.04f}, .trousers = {0.84f, 0.007f, 0.053f},
     .garment = THR_TRAIT_SHIRT, .stature = 0.6f},
    {.woman = TRUE, .hair = THR_HAIR_CURLY, .top = THR_TOP_CREW, .hem = 0.975f, .skirt = TRUE, .stout = 0.3f,
     .sleeves = {0.52f, 0.004f}, .trousers = {0.36f},
     .garment = THR_TRAIT_SWEATER, .stature = -0.6f},
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_COLLARED, .hem = 0.93f, .stout = 0.35f,
     .sleeves = {0.19f, 0.005f, 0.047f, 0.018f}, .trousers = {0.39f, 0.007f, 0.066f},
     .garment = THR_TRAIT_SHIRT, .stature = 0},
    {.woman = TRUE, .hair = THR_HAIR_BOB, .top = THR_TOP_BLAZER, .hem = 0.91f, .stout = 0.1f,
     .sleeves = {0.52f, 0.007f, 0.029f, 0.014f}, .trousers = {0.825f, 0.004f, 0.044f},
     .garment = THR_TRAIT_BLAZER, .stature = -0.6f},
    {.hair = THR_HAIR_CROPPED, .top = THR_TOP_CREW,
     .sleeves = {0, 0.003f}, .trousers = {0.33f, 0.007f, 0.07f},
     .garment = THR_TRAIT_VEST, .stature = 1.2f, .hem = 0.93f, .brawn = 1},
    {.woman = TRUE, .hair = THR_HAIR_PONYTAIL, .top = THR_TOP_SCOOP,
     .sleeves = {0, 0.002f}, .trousers = {0.7f, 0.002f},
     .garment = THR_TRAIT_VEST, .stature = 0, .hem = 0.99f, .brawn = 0.6f},
    {.hair = THR_HAIR_CURLY, .top = THR_TOP_CREW,
     .sleeves = {0.17f, 0.005f, 0.046f, 0.02f}, .trousers = {0.835f, 0.005f, 0.047f},
     .garment = THR_TRAIT_JERSEY, .stature = 0.6f, .hem = 0.92f, .brawn = 0.6f, .stout = 0.15f},
    {.woman = TRUE, .hair = THR_HAIR_LONG, .top = THR_TOP_SCOOP,
     .sleeves = {0.1f, 0.003f}, .trousers = {0.39f},
     .garment = THR_TRAIT_DRESS, .stature = -0.6f, .hem = 1.04f, .skirt = TRUE},
    {.hair = THR_HAIR_BALDING, .top = THR_TOP_CREW,
     .sleeves = {0.19f, 0.006f, 0.054f}, .trousers = {0.835f, 0.005f, 0.047f},
     .garment = THR_TRAIT_T_SHIRT, .stature = 0.6f, .hem = 0.92f, .stout = 0.85f},
    {.woman = TRUE, .hair = THR_HAIR_SCARF, .top = THR_TOP_ROLL_NECK,
     .sleeves = {0.525f, 0.007f, 0.031f}, .trousers = {0.81f, 0.003f, 0.036f},
     .garment = THR_TRAIT_COAT, .stature = -1.2f, .hem = 1.04f, .stout = 0.3f},
    {.hair = THR_HAIR_PARTED, .top = THR_TOP_OPEN_JACKET,
     .sleeves = {0.53f, 0.01f, 0.036f}, .trousers = {0.835f, 0.005f, 0.047f},
     .garment = THR_TRAIT_COAT, .stature = 1.2f, .hem = 1.02f, .stout = 0.25f, .beard = TRUE},
    {.woman = TRUE, .hair = THR_HAIR_CURLY, .top = THR_TOP_CREW,
     .sleeves = {0.16f, 0.005f, 0.044f, 0.02f}, .trousers = {0.81f, 0.003f, 0.036f},
     .garment = THR_TRAIT_JERSEY, .stature = -0.6f, .hem = 0.95f, .stout = 1},
    {.hair = THR_HAIR_CROPPED, .top = THR_TOP_HOODED,
     .sleeves = {0.53f, 0.018f, 0.038f}, .trousers = {0.835f, 0.005f, 0.047f},
     .garment = THR_TRAIT_JACKET, .stature = 0, .hem = 0.94f, .stout = 0.2f, .beard = TRUE},
    {.woman = TRUE, .hair = THR_HAIR_BUN, .top = THR_TOP_HOODED,
     .sleeves = {0.52f, 0.01f, 0.028f}, .trousers = {0.24f, 0.004f, 0.07f},
     .garment = THR_TRAIT_HOODIE, .stature = -0.6f, .hem = 0.96f},
    {.hair = THR_HAIR_BALDING, .top = THR_TOP_ROLL_NECK,
     .sleeves = {0.525f, 0.005f}, .trousers = {0.835f, 0.004f, 0.042f},
     .garment = THR_TRAIT_SWEATER, .stature = 1.2f, .hem = 0.94f, .beard = TRUE},
    {.woman = TRUE, .hair = THR_HAIR_BOB, .top = THR_TOP_SCOOP,
     .sleeves = {0.3f, 0.004f}, .trousers = {0.4f},
     .garment = THR_TRAIT_DRESS, .stature = -1.2f, .hem = 1.04f, .skirt = TRUE, .stout = 0.8f},
    {.age = THR_AGE_ELDERLY, .hair = THR_HAIR_BALDING, .top = THR_TOP_BLAZER,
     .sleeves = {0.53f, 0.009f, 0.035f, 0.015f}, .trousers = {0.84f, 0.007f, 0.054f},
     .garment = THR_TRAIT_BLAZER, .stature = 0, .hem = 0.88f, .stout = 0.45f, .tie = TRUE},
    {.woman = TRUE, .age = THR_AGE_ELDERLY, .hair = THR_HAIR_BUN, .top = THR_TOP_OPEN_JACKET,
     .sleeves = {0.525f, 0.007f, 0.031f}, .trousers = {0.41f},
     .garment = THR_TRAIT_JACKET, .stature = -1.8f, .hem = 0.96f, .skirt = TRUE, .stout = 0.45f},
    {.age = THR_AGE_ELDERLY, .hair = THR_HAIR_PARTED, .top = THR_TOP_OPEN_JACKET,
     .sleeves = {0.53f, 0.009f, 0.035f}, .trousers = {0.84f, 0.006f, 0.052f},
     .garment = THR_TRAIT_COAT, .stature = 0, .hem = 1.02f, .stout = 0.1f},
    {.woman = TRUE, .age = THR_AGE_ELDERLY, .hair = THR_HAIR_CURLY, .top = THR_TOP_CREW,
     .sleeves = {0.525f, 0.007f, 0.031f}, .trousers = {0.83f, 0.005f, 0.05f},
     .garment = THR_TRAIT_SWEATER, .stature = -1.2f, .hem = 0.93f, .stout = 0.7f},
    {.age = THR_AGE_ELDERLY, .hair = THR_HAIR_CROPPED, .top = THR_TOP_COLLARED,
     .sleeves = {0.53f, 0.006f, 0.031f, 0.04f}, .trousers = {0.84f, 0.007f, 0.053f},
     .garment = THR_TRAIT_SHIRT, .stature = -0.6f, .beard = TRUE, .stout = 0.6f},
    {.woman = TRUE, .age = THR_AGE_ELDERLY, .hair = THR_HAIR_BOB, .top = THR_TOP_ROLL_NECK,
     .sleeves = {0.525f, 0.007f, 0.031f}, .trousers = {0.81f, 0.003f, 0.036f},
     .garment = THR_TRAIT_COAT, .stature = -1.8f, .hem = 1.04f, .stout = 0.15f},
    {.age = THR_AGE_CHILD, .hair = THR_HAIR_CROPPED, .top = THR_TOP_CREW,
     .sleeves = {0.17f, 0.005f, 0.046f, 0.02f}, .trousers = {0.33f, 0.007f, 0.07f},
     .garment = THR_TRAIT_JERSEY, .stature = -6.6f, .hem = 0.92f},
    {.woman = TRUE, .age = THR_AGE_CHILD, .hair = THR_HAIR_PONYTAIL, .top = THR_TOP_SCOOP,
     .sleeves = {0.12f, 0.004f}, .trousers = {0.33f},
     .garment = THR_TRAIT_DRESS, .stature = -7.2f, .hem = 1.02f, .skirt = TRUE},
    {.age = THR_AGE_CHILD, .hair = THR_HAIR_CURLY, .top = THR_TOP_HOODED,
     .sleeves = {0.53f, 0.011f, 0.032f}, .trousers = {0.82f, 0.006f, 0.044f, 0.03f},
     .garment = THR_TRAIT_HOODIE, .stature = -5.4f, .hem = 0.92f, .stout = 0.15f},
    {.woman = TRUE, .age = THR_AGE_CHILD, .hair = THR_HAIR_LONG, .top = THR_TOP_CREW,
     .sleeves = {0.17f, 0.005f, 0.046f}, .trousers = {0.81f, 0.003f, 0.036f},
     .garment = THR_TRAIT_T_SHIRT, .stature = -4.8f, .hem = 0.95f},
    {.age = THR_AGE_CHILD, .hair = THR_HAIR_PARTED, .top = THR_TOP_CREW,
     .sleeves = {0.17f, 0.005f, 0.046f}, .trousers = {0.835f, 0.005f, 0.047f},
     .garment = THR_TRAIT_T_SHIRT, .stature = -7.2f, .hem = 0.92f, .stout = 0.35f},
    {.woman = TRUE, .age = THR_AGE_CHILD, .hair = THR_HAIR_BOB, .top = THR_TOP_OPEN_JACKET,
     .sleeves = {0.525f, 0.007f, 0.031f}, .trousers = {0.3f},
     .garment = THR_TRAIT_JACKET, .stature = -6, .hem = 0.96f, .skirt = TRUE, .stout = 0.15f},
};
/* clang-format on */

static void make_body(guint index, gpointer meshes)
{
    const ThrPerson *person = &people[index];
    ThrLoft loft = thr_loft_begin();
    thr_person_head(&loft, person);
    ThrSockets sockets = thr_person_trunk(&loft, person);
    thr_person_arm(&loft, person, &sockets.arm);
    thr_person_leg(&loft, person, &sockets.leg);
    thr_loft_mirror(&loft);
    thr_person_hair(&loft, person);
    if (person->age == THR_AGE_CHILD)
        thr_loft_scale_head(&loft, (vec3s){{0, 1.63f, 0.01f}}, THR_CHILD_HEAD);
    ((ThrMesh *)meshes)[index] = thr_loft_finish(&loft);
}

static guint traits_of(const ThrPerson *person)
{
    guint build = person->brawn > 0.5f    ? THR_TRAIT(ATHLETIC)
                  : person->stout > 0.5f  ? THR_TRAIT(STOUT)
                  : person->stout > 0.12f ? THR_TRAIT(AVERAGE)
                                          : THR_TRAIT(SLIM);
    guint legs = person->garment == THR_TRAIT_DRESS ? 0
                 : person->skirt                    ? THR_TRAIT(SKIRT)
                 : person->trousers.length < 0.5f   ? THR_TRAIT(SHORTS)
                                                    : THR_TRAIT(TROUSERS);
    return (person->woman ? THR_TRAIT(FEMALE) : THR_TRAIT(MALE)) | build | legs |
           1U << person->garment | (person->hair == THR_HAIR_SCARF ? THR_TRAIT(HEADSCARF) : 0);
}

ThrMannequinBody thr_mannequin_body(guint mesh)
{
    G_STATIC_ASSERT(G_N_ELEMENTS(people) == THR_MANNEQUIN_BODIES);
    g_assert(mesh < THR_MANNEQUIN_BODIES);
    const ThrPerson *person = &people[mesh];
    return (ThrMannequinBody){person->age, traits_of(person), person->stature};
}

ThrModel *thr_mannequin_model(void)
{
    ThrModel *model = g_new0(ThrModel, 1);
    model->skeleton = thr_mannequin_skeleton();
    model->height = THR_MANNEQUIN_HEIGHT;
    model->mesh_count = G_N_ELEMENTS(people);
    model->meshes = g_new(ThrMesh, model->mesh_count);
    thr_parallel_for(model->mesh_count, make_body, model->meshes);
    thr_mannequin_paint(model);
    return model;
}
