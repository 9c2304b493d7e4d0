/* What every C test shares. A test program lists its cases in `test_cases`, ended by {NULL}; the
 * harness runs them under CUnit and reports in TAP. An argument picks cases by part of a name. */
#pragma once

#include "sim/scene/scene.h"

#include <CUnit/CUnit.h>

typedef struct {
    const char *name;
    void (*run)(void);
} TestCase;

#define TEST_CASE(function) \
    { \
#function, function \
    }

extern const TestCase test_cases[];

/* Checks that print the values that failed them. A NaN fails all of them. */
#define CHECK_BETWEEN(value, least, most) \
    test_check_between(value, least, most, #value, __FILE__, __LINE__)
#define CHECK_AT_MOST(value, most) CHECK_BETWEEN(value, -INFINITY, most)
#define CHECK_AT_LEAST(value, least) CHECK_BETWEEN(value, least, INFINITY)
#define CHECK_NEAR(value, expected, error) \
    CHECK_BETWEEN(value, (double)(expected) - (error), (double)(expected) + (error))
#define CHECK_CONTAINS(text, part) test_check_contains(text, part, __FILE__, __LINE__)
/* Ends the case if the GError pointer is set. */
#define REQUIRE_NO_ERROR(error) test_require_no_error(error, __FILE__, __LINE__)

void test_check_between(double value, double least, double most, const char *what, const char *file,
                        int line);
void test_check_contains(const char *text, const char *part, const char *file, int line);
void test_require_no_error(const GError *error, const char *file, int line);

/* Marks the running case as skipped; the caller then returns. */
void test_skip(const char *reason);

/* A path in a folder that is removed when the program ends. test_write() also fills the file. */
char *test_scratch(const char *name);
char *test_write(const char *name, const char *text);
/* A path in the source tree. */
char *test_source(const char *name);
/* A path under ../shared (or $THRONG_SHARED). Without it: NULL, and the case is marked skipped. */
char *test_shared(const char *name);

/* The scene of a printf-style JSON text with ' for ". Ends the case if it is not valid. */
ThrScene *test_scene(const char *format, ...) G_GNUC_PRINTF(1, 2);
