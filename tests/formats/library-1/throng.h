/* libthrong: Throng's crowd inside a game or a plug-in. Link with `pkg-config --libs throng`.
 *
 * A ThrSetup describes a scene. A ThrSim runs one, a frame at a time, while agents are added,
 * removed and sent elsewhere. Places are in metres on the ground plan, with z up.
 *
 * The library keeps no state outside its handles, and never prints. A handle is for one thread at
 * a time, and different handles are independent. A function that fails returns false, NULL or -1,
 * and says why in `problem`, which may be NULL. Later versions only add to this header. */
#ifndef THRONG_H
#define THRONG_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char message[512]; /* one line of UTF-8 */
} ThrProblem;

/* Such as "0.1.0". */
const char *thr_version(void);

typedef struct ThrSetup ThrSetup;

/* An empty scene. The files that it comes to name are found from the working folder. */
ThrSetup *thr_setup_new(void);
/* The scene of a .throng file. */
ThrSetup *thr_setup_load(const char *path, ThrProblem *problem);
void thr_setup_free(ThrSetup *setup);

/* Sets any key of the scene format, such as "fps", "ground.outline" or "groups.guards.count", to a
 * value in JSON. Values are checked when a ThrSim is made. */
bool thr_setup_set(ThrSetup *setup, const char *key, const char *json, ThrProblem *problem);
/* Adds a JSON object to one of the scene's lists, such as "buildings" or "groups". */
bool thr_setup_add(ThrSetup *setup, const char *list, const char *json, ThrProblem *problem);

typedef struct ThrSim ThrSim;

enum {
    THR_SIM_POSES = 1 << 0, /* load the characters and animate them, for thr_sim_pose() */
};

/* The scene at time 0, with `room` for so many added agents at once. `device` is "gpu", "cpu", or
 * NULL for the best. The setup is not needed afterwards, and its duration sets no end. */
ThrSim *thr_sim_new(const ThrSetup *setup, const char *device, int room, unsigned flags,
                    ThrProblem *problem);
void thr_sim_free(ThrSim *sim);

/* What the scene was warned of, such as an overfull area; NULL past the last. */
const char *thr_sim_warning(const ThrSim *sim, int index);

/* Moves on by one frame of the scene's fps. */
bool thr_sim_step(ThrSim *sim, ThrProblem *problem);
double thr_sim_seconds(const ThrSim *sim);

/* Ids are below this: first those of the scene's agents, then the room. */
int thr_sim_id_limit(const ThrSim *sim);

/* Returns the id of an agent that appears once its spot is free, and stands until it is sent
 * somewhere. An adult walks at 1.34 m/s and has a radius of 0.2 m. The id of an added agent that
 * was removed may be given again. */
int thr_sim_add_agent(ThrSim *sim, double x, double y, float speed, float radius,
                      ThrProblem *problem);
bool thr_sim_remove_agent(ThrSim *sim, int id, ThrProblem *problem);

/* Each replaces the agent's goal. It stands there when it has arrived. `name` is that of an area
 * or a building. A goal that cannot be reached is refused. */
bool thr_sim_send_to_point(ThrSim *sim, int id, double x, double y, ThrProblem *problem);
bool thr_sim_send_to_place(ThrSim *sim, int id, const char *name, ThrProblem *problem);
bool thr_sim_halt(ThrSim *sim, int id, ThrProblem *problem);

typedef struct {
    double x, y, z;
    float heading;      /* degrees, anticlockwise from +x */
    const char *action; /* "move", or a state such as "browse"; it lives as long as the sim */
} ThrAgentState;

/* Whether the agent is present; if so, fills `state`. */
bool thr_sim_agent(const ThrSim *sim, int id, ThrAgentState *state);

/* A joint as in glTF and in Throng's exports: y is up, and the character faces +z. */
typedef struct {
    const char *name; /* lives as long as the sim */
    int parent;       /* an earlier joint, or -1 for the agent's root */
    float translation[3];
    float rotation[4]; /* x, y, z, w */
} ThrJointPose;

/* Fills up to `room` joints and returns how many there are: 0 for an absent agent, and without
 * THR_SIM_POSES. The first is the root, on the ground, where the scene's (x, y, z) is (x, z, -y);
 * in a scene more than 10 km from zero it is relative to the origin that exports use too. Every
 * other joint is in its parent's space. */
int thr_sim_pose(const ThrSim *sim, int id, ThrJointPose *joints, int room);

#ifdef __cplusplus
}
#endif

#endif
