/* The application: its windows, and the choices that they share. */
#pragma once

#include <adwaita.h>

#define THR_APPLICATION_ID "org.throng.Editor"

GApplication *thr_application_new(void);

/* The chosen device, as for thr_device_open(). */
char *thr_application_device(void);
/* A menu of the devices, which is filled once they have been found. */
GMenuModel *thr_application_devices(void);
