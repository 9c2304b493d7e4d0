/* A lenient JSON parser, and a printer whose output diffs well. Neither depends on the locale. */
#pragma once

#include <cJSON.h>
#include <glib.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cJSON, cJSON_Delete)

#define THR_MAX_NESTING 32

/* Comments and trailing commas are accepted. An error names `file` and the line. */
cJSON *thr_json_parse(const char *text, const char *file, GError **error);

/* Indented text that ends in a newline. What fits on a line stays on one. */
char *thr_json_print(const cJSON *json);
/* The same without line breaks. */
char *thr_json_print_line(const cJSON *json);

/* Reads a finite number, or a string that contains only one. */
gboolean thr_json_number(const cJSON *json, double *value);
