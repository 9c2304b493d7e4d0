/* The tables that follow the values in a crate of version 0.8.0: tokens, strings, fields, field
 * sets, paths and specs. They alone stay in memory, at a few hundred bytes for an agent. */
#pragma once

#include "base/output.h"

/* A field's value: its type and flags, and the value itself or its offset in the file. */
typedef guint64 ThrCrateValue;

typedef struct {
    const char *name;
    ThrCrateValue value;
} ThrCrateField;

typedef enum {
    THR_SPEC_ATTRIBUTE = 1,
    THR_SPEC_PRIM = 6,
    THR_SPEC_ROOT = 7,
    THR_SPEC_RELATIONSHIP = 8,
} ThrCrateSpecType;

#define THR_CRATE_ROOT 0 /* the index of the path "/" */

typedef struct ThrCrateTables ThrCrateTables;

/* Writes the file's header. `output` must outlive the tables. */
ThrCrateTables *thr_crate_tables_new(ThrOutput *output);
void thr_crate_tables_free(ThrCrateTables *tables);

/* These give an index, and add what is new. */
guint32 thr_crate_token(ThrCrateTables *tables, const char *text);
guint32 thr_crate_string(ThrCrateTables *tables, const char *text);
guint32 thr_crate_child(ThrCrateTables *tables, guint32 parent, const char *name,
                        gboolean is_property);
/* Of an absolute path, such as "/Crowd/Set.visibility". */
guint32 thr_crate_path(ThrCrateTables *tables, const char *path);

void thr_crate_add_spec(ThrCrateTables *tables, guint32 path, ThrCrateSpecType type,
                        const ThrCrateField *fields, guint count);

/* Ends the file. */
void thr_crate_tables_write(ThrCrateTables *tables);
