/* The table of fields as documents. Both are in English, whatever the locale. */
#pragma once

char *thr_describe_schema(void);    /* JSON Schema */
char *thr_describe_reference(void); /* Markdown: docs/scene-reference.md */
