/* A .usdz: a zip file whose members are not compressed, and start at multiples of 64 bytes. */
#pragma once

#include "base/output.h"

#define THR_USDZ_MAX_BYTES G_MAXUINT32

typedef struct ThrUsdPackage ThrUsdPackage;

ThrUsdPackage *thr_usd_package_open(const char *path, GError **error);
void thr_usd_package_free(ThrUsdPackage *package);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrUsdPackage, thr_usd_package_free)

/* The first member is the layer that is opened. Names are ASCII. */
void thr_usd_package_add_output(ThrUsdPackage *package, const char *name, ThrOutput *scratch);
void thr_usd_package_add_bytes(ThrUsdPackage *package, const char *name, GBytes *bytes);

gboolean thr_usd_package_finish(ThrUsdPackage *package, guint64 *bytes, GError **error);
