/* The characters that a scene names. Files are as written: see thr_path_resolve(). */
#pragma once

#include "sim/scene/variety.h"

/* What a clip of an action moves. */
typedef enum {
    THR_LAYER_AUTO,    /* told from its state and its motion */
    THR_LAYER_BODY,    /* all of one who stands */
    THR_LAYER_GESTURE, /* the upper body alone */
    THR_LAYER_SEATED,  /* all of one who sits */
} ThrClipLayer;

typedef struct {
    char *file;     /* may hold wildcards */
    char *name;     /* one take of the file, or NULL for all */
    char *state;    /* NULL: told from the motion */
    float from, to; /* seconds within the take; `to` is NAN for its end */
    ThrClipLayer layer;
    gboolean skip;
} ThrClipSource;

/* Names of joints; NULL leaves one to be found. Pairs are left, then right. */
typedef struct {
    char *hips, *spine, *chest, *neck, *head;
    char *thigh[2], *shin[2], *foot[2], *toe[2];
    char *shoulder[2], *upper_arm[2], *lower_arm[2], *hand[2];
} ThrBoneMap;

typedef enum {
    THR_KIND_AUTO, /* told from the rig */
    THR_KIND_HUMANOID,
    THR_KIND_CREATURE,
} ThrCharacterKind;

/* Whether built-in clips may stand in for those that a character lacks. */
typedef enum {
    THR_BORROW_AUTO,
    THR_BORROW_NEVER,
} ThrBorrow;

typedef struct {
    char *name;
    char *model;         /* NULL: the mannequin; may be a folder or hold wildcards */
    float height;        /* metres; 0 keeps the model's own */
    float height_spread; /* metres between agents, as a deviation; NAN when not given */
    ThrCharacterKind kind;
    THR_LIST(ThrClipSource) clips;
    ThrBorrow borrow;
    ThrBoneMap bones;
    ThrNames hide; /* meshes of the model */
    ThrVariations vary;
    THR_LIST(ThrOptionalPart) parts;
} ThrSceneCharacter;

/* A state that the scene adds to the motion state machine. */
typedef struct {
    char *name;
    char *parent; /* NULL: an action */
    ThrNames to;
    float speed;    /* metres a second; 0 stands */
    float duration; /* seconds for which one who stands does so */
} ThrSceneState;
