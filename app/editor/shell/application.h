/* The application: its windows, and the choices that they share. */
#pragma once

#include <adwaita.h>

#define THR_APPLICATION_ID "org.throng.Editor"

GApplication *thr_application_new(void);
