#include "base/report.h"

struct ThrReport {
    GMutex lock;
    GPtrArray *entries;
    GHashTable *seen;
};

static void entry_free(gpointer data)
{
    ThrReportEntry *entry = data;
    g_free(entry->place);
    g_free(entry->message);
    g_free(entry);
}

ThrReport *thr_report_new(void)
{
    ThrReport *report = g_new0(ThrReport, 1);
    g_mutex_init(&report->lock);
    report->entries = g_ptr_array_new_with_free_func(entry_free);
    report->seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return report;
}

void thr_report_free(ThrReport *report)
{
    if (!report)
        return;
    g_ptr_array_unref(report->entries);
    g_hash_table_unref(report->seen);
    g_mutex_clear(&report->lock);
    g_free(report);
}

void thr_report_add(ThrReport *report, ThrSeverity severity, const char *place, const char *format,
                    ...)
{
    if (!report)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    thr_report_add_at(report, severity, place, NULL, message);
}

void thr_report_add_at(ThrReport *report, ThrSeverity severity, const char *place,
                       const float location[3], const char *message)
{
    if (!report)
        return;
    ThrReportEntry *entry = g_new0(ThrReportEntry, 1);
    entry->message = g_strdup(message);
    entry->severity = severity;
    entry->place = g_strdup(place ? place : "");
    entry->has_location = location != NULL;
    for (int i = 0; location && i < 3; i++)
        entry->location[i] = location[i];

    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&report->lock);
    if (g_hash_table_add(report->seen, g_strconcat(entry->place, "\n", entry->message, NULL)))
        g_ptr_array_add(report->entries, entry);
    else
        entry_free(entry);
}

guint thr_report_count(ThrReport *report)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&report->lock);
    return report->entries->len;
}

const ThrReportEntry *thr_report_get(ThrReport *report, guint index)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&report->lock);
    g_assert(index < report->entries->len);
    return g_ptr_array_index(report->entries, index);
}

void thr_report_add_all(ThrReport *report, ThrReport *from)
{
    for (guint i = 0; from && i < thr_report_count(from); i++) {
        const ThrReportEntry *entry = thr_report_get(from, i);
        thr_report_add_at(report, entry->severity, entry->place,
                          entry->has_location ? entry->location : NULL, entry->message);
    }
}
