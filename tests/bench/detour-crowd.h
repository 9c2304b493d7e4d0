/* DetourCrowd, the peer against which the simulation is timed: on a mesh of one polygon, at its
 * lowest adaptive quality of avoidance. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

typedef struct DetourField DetourField;

/* `trips` holds x and y of the start and of the goal for each agent, between 0 and `side`. Returns
 * NULL if Detour refuses. */
DetourField *detour_field_new(const float *trips, int count, float side, float radius, float speed);
void detour_field_free(DetourField *field);

void detour_field_step(DetourField *field, float seconds);
/* Shows that the time was spent on agents that walk. */
float detour_field_mean_speed(DetourField *field);

#ifdef __cplusplus
}
#endif
