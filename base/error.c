#include "base/error.h"

G_DEFINE_QUARK(thr_error, thr_error)

gboolean thr_fail(GError **error, ThrErrorKind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(THR_ERROR, kind, format, arguments));
    va_end(arguments);
    return FALSE;
}
