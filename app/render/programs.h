/* The renderer's shader programs, built on first use from shaders/, and the data that they read. */
#pragma once

#include "base/maths.h"

#include <epoxy/gl.h>
#include <gdk-pixbuf/gdk-pixbuf.h>

typedef enum {
    THR_PROGRAM_SURFACE,
    THR_PROGRAM_SPLATS,
    THR_PROGRAM_CONTACT,
    THR_PROGRAM_LAND,
    THR_PROGRAM_SKY,
    THR_PROGRAM_OVERLAY,
    THR_PROGRAM_DEPTHS,
    THR_PROGRAM_COUNT,
} ThrProgramKind;

/* Each is a macro of the same name in the shaders, 0 or 1. Software OpenGL pays for both sides
 * of a branch, so features are chosen when a program is built. */
enum {
    THR_SHADER_FINE = 1 << 0,
    THR_SHADER_DEPTH_ONLY = 1 << 1,
    THR_SHADER_SKINNED = 1 << 2,
    THR_SHADER_TWO_JOINTS = 1 << 3,
    THR_SHADER_TEXTURED = 1 << 4,
    THR_SHADER_CUT_OUT = 1 << 5,
    THR_SHADER_BLENDED = 1 << 6,    /* with CUT_OUT */
    THR_SHADER_SECTIONED = 1 << 7,  /* a set that is cut away above a height */
    THR_SHADER_RECOLOURED = 1 << 8, /* the palettes are followed by as many ThrRecolours */
    THR_SHADER_VARIANTS = 1 << 9,
};

/* Texture units. */
enum {
    THR_UNIT_PICTURE,
    THR_UNIT_PALETTES,
    THR_UNIT_RECORDS,
    THR_UNIT_SHADOWS,
};

/* The locations of vertex attributes in shaders/surface.vert. */
enum {
    THR_ATTRIBUTE_POSITION,
    THR_ATTRIBUTE_NORMAL,
    THR_ATTRIBUTE_UV,
    THR_ATTRIBUTE_JOINTS,
    THR_ATTRIBUTE_WEIGHTS,
    THR_ATTRIBUTE_SHADE,
    THR_ATTRIBUTE_MATERIAL,
    THR_ATTRIBUTE_FIGURE,
    THR_ATTRIBUTE_TINT,
    THR_ATTRIBUTE_PLACE, /* and the next two */
};

#define THR_MAX_CASCADES 3

/* The block Pass of shaders/common.glsl, which describes each member. */
typedef struct {
    mat4s to_clip;
    mat4s to_sun;
    vec4s eye, right, up, forward;
    vec4s sun;
    vec4s cascades[THR_MAX_CASCADES];
    vec4s shadow;
    vec4s air;
} ThrPassBlock;

typedef struct {
    GLuint programs[THR_PROGRAM_COUNT][THR_SHADER_VARIANTS];
    GError *error; /* why a program could not be built */
} ThrPrograms;

void thr_programs_clear(ThrPrograms *programs);

/* Makes a program current. When it cannot be built, sets `programs->error` and returns FALSE. */
gboolean thr_programs_use(ThrPrograms *programs, ThrProgramKind kind, guint features);

/* A texture with mipmaps, left bound. `picture` has alpha. */
GLuint thr_texture_new(const GdkPixbuf *picture);

/* An array of vec4 that shaders read by index. Starts zeroed. */
typedef struct {
    GLuint buffer, texture;
} ThrTexels;

void thr_texels_fill(ThrTexels *texels, const void *values, gsize count);
void thr_texels_bind(const ThrTexels *texels, int unit);
void thr_texels_clear(ThrTexels *texels);
