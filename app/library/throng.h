/* libthrong: Throng's crowd inside a game or a plug-in. Link with `pkg-config --libs throng`.
 *
 * A ThrSetup describes a scene. A ThrSim runs one, a frame at a time, while agents are added,
 * removed and sent elsewhere. A job simulates, bakes or draws the whole of one. Places are in
 * metres on the ground plan, with z up.
 *
 * The library keeps no state outside its handles, and never prints. A handle is for one thread at
 * a time, and different handles are independent. A function that fails returns false, NULL or -1,
 * and says why in `problem`, which may be NULL. Later versions only add to this header.
 *
 * Start each ...Def from its thr_default_...() function, and change what you need. Its texts and
 * lists need last only through the call that it is given to. */
#ifndef THRONG_H
#define THRONG_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char message[512]; /* one line of UTF-8 */
} ThrProblem;

typedef enum {
    THR_PROBLEM_NONE,
    THR_PROBLEM_INPUT,  /* an argument, a scene or a file that it names is wrong */
    THR_PROBLEM_FILE,   /* reading or writing failed */
    THR_PROBLEM_DEVICE, /* OpenCL or OpenGL is missing or failed */
    THR_PROBLEM_LIMIT,  /* there is no room, or it is more than a format can hold */
    THR_PROBLEM_CANCELLED,
    THR_PROBLEM_STALE,       /* the agent has been removed, has left, or never was */
    THR_PROBLEM_UNREACHABLE, /* no way leads there, or no ground is wide enough */
} ThrProblemKind;

/* The kind of a problem that a call has filled in; THR_PROBLEM_NONE for one that is all zeros. It
 * is kept in the last byte of `message`, after the text, so copy a problem whole. */
ThrProblemKind thr_problem_kind(const ThrProblem *problem);

/* The end of each ...Def, which lets later versions add members. Leave it as it is. */
typedef struct {
    uint64_t words[8];
} ThrReserved;

/* z says which floor is meant, by the nearest to that height. NAN is the lowest. */
typedef struct {
    double x, y, z;
} ThrPosition;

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

/* A scene from JSON text, as if read from the file `path`. That may be NULL, as for
 * thr_setup_new(). A key that the format lacks is refused, where in a file it is only warned of. */
ThrSetup *thr_setup_parse(const char *json, const char *path, ThrProblem *problem);
ThrSetup *thr_setup_copy(const ThrSetup *setup);
/* Writes a .throng file. The names of the files that the scene uses are left as they are. */
bool thr_setup_save(const ThrSetup *setup, const char *path, ThrProblem *problem);

/* The value of a key in JSON: its default where none is set, and else "null". The key "" is the
 * whole scene. The text lasts until this is next called on the setup. */
const char *thr_setup_get(ThrSetup *setup, const char *key, ThrProblem *problem);
/* As thr_setup_set(), but refuses a key that the format lacks, in `key` or within the value. */
bool thr_setup_put(ThrSetup *setup, const char *key, const char *json, ThrProblem *problem);

typedef struct ThrSim ThrSim;

enum {
    THR_SIM_POSES = 1 << 0, /* load the characters and animate them, for thr_sim_pose() */
};

/* The scene at time 0, with `room` for so many added agents at once. `device` is "gpu", "cpu", or
 * NULL for the best. The setup is not needed afterwards, and its duration sets no end. */
ThrSim *thr_sim_new(const ThrSetup *setup, const char *device, int room, unsigned flags,
                    ThrProblem *problem);
void thr_sim_free(ThrSim *sim);

typedef struct {
    const char *device; /* [NULL] */
    int room;           /* [0] */
    bool poses;         /* [false] as THR_SIM_POSES */
    ThrReserved reserved;
} ThrSimDef;

ThrSimDef thr_default_sim_def(void);
/* As thr_sim_new(). Both fall back from a GPU that fails to start the scene, with a warning. */
ThrSim *thr_sim_create(const ThrSetup *setup, const ThrSimDef *def, ThrProblem *problem);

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

/* Fires a cue of the scene, or opens or closes one of its gates, within 0.1 s. The gate stays so
 * until its own times or cues change it. Cues reach only the agents of groups, and not those who
 * have been sent or halted; gates hold everyone. */
bool thr_sim_fire_cue(ThrSim *sim, const char *name, ThrProblem *problem);
bool thr_sim_set_gate(ThrSim *sim, const char *name, bool open, ThrProblem *problem);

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

/* One agent, for as long as it is present or still to enter. Unlike its id, a handle is never taken
 * for a later agent: calls then fail with THR_PROBLEM_STALE. It is good only in its own sim. */
typedef struct {
    int32_t id;          /* for the calls above, and its row in the arrays below */
    uint32_t generation; /* 0 in the handle of nobody */
} ThrAgentHandle;

/* The handle of whoever has that id now. */
ThrAgentHandle thr_sim_handle(const ThrSim *sim, int id);

typedef struct {
    ThrPosition at; /* [0, 0, NAN] or the nearest spot at which it fits */
    float heading;  /* [0] degrees */
    float speed;    /* [0] m/s; 0 is drawn as for its group, or else is 1.34 */
    float radius;   /* [0] metres; 0 is its group's, or else 0.2 */
    /* [NULL] A group of the scene, whose count may be 0. It then does and looks as the members do,
     * and cues reach it. Without one it stands until it is sent somewhere. */
    const char *group;
    /* [NULL] A cue, whose steps it does first, alone and without firing it. It needs a group. */
    const char *script;
    const char *character; /* [NULL] one of the scene's, in place of its group's looks */
    ThrReserved reserved;
} ThrAgentDef;

ThrAgentDef thr_default_agent_def(void);
/* Adds an agent, who appears once its spot is free. On failure, the handle is that of nobody. */
ThrAgentHandle thr_sim_spawn(ThrSim *sim, const ThrAgentDef *def, ThrProblem *problem);
/* Removes one, with no event. */
bool thr_sim_despawn(ThrSim *sim, ThrAgentHandle agent, ThrProblem *problem);

typedef struct {
    ThrPosition at;    /* [0, 0, NAN] */
    const char *place; /* [NULL] an area or a building, in place of `at` */
    bool leaves;       /* [false] on arriving; else it stands there */
    ThrReserved reserved;
} ThrGoalDef;

ThrGoalDef thr_default_goal_def(void);
/* Replaces the agent's goal and its script. With a NULL `goal` it stands. */
bool thr_sim_send(ThrSim *sim, ThrAgentHandle agent, const ThrGoalDef *goal, ThrProblem *problem);

/* Its texts live as long as the sim. */
typedef struct {
    bool is_present; /* else it is still to enter, and `state` is zeros */
    ThrAgentState state;
    const char *group; /* or NULL */
    /* These are NULL and 0 without poses. */
    const char *character;
    int mesh;   /* which of its character's bodies it has */
    float size; /* times that of its character */
    int joint_count;
} ThrAgentInfo;

bool thr_sim_describe(const ThrSim *sim, ThrAgentHandle agent, ThrAgentInfo *info,
                      ThrProblem *problem);

typedef enum {
    THR_SIM_ENTERED,
    /* Once for each goal that it is sent to and reaches before it is given another, and once at the
     * last goal of its script. It comes before every THR_SIM_LEFT that has not had one. */
    THR_SIM_ARRIVED,
    THR_SIM_LEFT,  /* its handle is stale from then on */
    THR_SIM_STUCK, /* it is on its way, and has not got half a metre in 8 s */
    THR_SIM_CUE,
} ThrSimEventKind;

typedef struct {
    ThrSimEventKind kind;
    ThrAgentHandle agent; /* nobody, for a cue */
    const char *cue;      /* its name, or NULL */
} ThrSimEvent;

/* What happened in the last step, in an order that repeats. The first step's include those of time
 * 0. The array lasts until the next step. */
const ThrSimEvent *thr_sim_events(const ThrSim *sim, int *count);

/* Fills a row for each id, with NAN for those who are absent: x, y and z of its position; the same
 * of its velocity over the last step; and its heading in degrees. Any array may be NULL. `rows` is
 * what they have room for, which must be at least thr_sim_id_limit(). */
bool thr_sim_read(const ThrSim *sim, int rows, double *positions, float *velocities,
                  float *headings, ThrProblem *problem);

/* The most joints that any agent has, without its root; 0 without poses. */
int thr_sim_joint_limit(const ThrSim *sim);
/* Fills a row for each id with thr_sim_joint_limit() matrices of 16 floats, column by column. They
 * are in the order of thr_sim_pose() without the root, and are zeros where there is no agent or no
 * joint. Each takes a vertex of the character's mesh, as bound at size 1, to its place in the space
 * of that root. */
bool thr_sim_read_skinning(const ThrSim *sim, int rows, float *matrices, ThrProblem *problem);

/* Moves `position` to the nearest spot at which a body of that radius can stand. */
bool thr_sim_nearest_walkable(ThrSim *sim, ThrPosition *position, float radius,
                              ThrProblem *problem);
/* The shortest route of such a body between the spots nearest to two positions: its ends, its
 * corners and the ends of its escalators. Fills up to `room` points and returns how many there are.
 * It takes no notice of gates, guides or people. */
int thr_sim_route(ThrSim *sim, ThrPosition from, ThrPosition to, float radius, ThrPosition *points,
                  int room, ThrProblem *problem);

#define THR_MAX_PLAYERS 8

/* Where a player, numbered from 0, will be after the next step. The crowd foresees its motion and
 * keeps clear of it. It stays there until it is set again, or removed. */
bool thr_sim_set_player(ThrSim *sim, int player, ThrPosition at, float radius, ThrProblem *problem);
bool thr_sim_remove_player(ThrSim *sim, int player, ThrProblem *problem);

/* Jobs do what the commands of `throng` do, with the same code and the same bytes, and return when
 * they are done. A file appears whole or not at all. Wherever a ...Def is asked for, NULL stands
 * for its defaults. */
typedef struct {
    const char *device; /* [NULL] */
    /* [NULL] Called now and then on the calling thread. Returning false cancels the job. */
    bool (*progress)(const char *task, double fraction, void *data);
    void (*warning)(const char *message, void *data); /* [NULL] likewise */
    void *data;
    ThrReserved reserved;
} ThrJobDef;

ThrJobDef thr_default_job_def(void);

/* Every agent's place at every frame. It never changes, so threads may share one. */
typedef struct ThrTrackSet ThrTrackSet;

ThrTrackSet *thr_setup_simulate(const ThrSetup *setup, const ThrJobDef *job, ThrProblem *problem);
/* From any file that `--tracks` takes. */
ThrTrackSet *thr_setup_load_tracks(const ThrSetup *setup, const char *path, const ThrJobDef *job,
                                   ThrProblem *problem);
void thr_track_set_free(ThrTrackSet *tracks);

/* Writes simulated tracks as .tracks or .csv, without the scene's edits. */
bool thr_track_set_save(const ThrTrackSet *tracks, const char *path, ThrProblem *problem);

int thr_track_set_frame_count(const ThrTrackSet *tracks);
int thr_track_set_agent_count(const ThrTrackSet *tracks);
double thr_track_set_fps(const ThrTrackSet *tracks);
/* The name of an agent's group; NULL past the last agent. */
const char *thr_track_set_group(const ThrTrackSet *tracks, int agent);
/* As thr_sim_read(), for one frame, with the scene's edits. */
bool thr_track_set_read(const ThrTrackSet *tracks, int frame, int rows, double *positions,
                        float *headings, ThrProblem *problem);

/* Each member is the option of `throng bake` with its name. */
typedef struct {
    int first_frame, last_frame;                 /* [0, -1] inclusive; -1 is the end of the shot */
    const char *agents;                          /* [NULL] ranges of ids, such as "0-9,20" */
    const char *const *groups;                   /* [NULL] names, ended by NULL */
    const char *near_camera;                     /* [NULL] */
    float within;                                /* [20] metres */
    int shard, shard_count;                      /* [0, 1] */
    int start_frame;                             /* [0] */
    float key_error;                             /* [1] millimetres */
    int triangles;                               /* [0] 0 keeps them all */
    bool with_set, split, fbx_metres, instanced; /* [false] */
    ThrReserved reserved;
} ThrBakeDef;

ThrBakeDef thr_default_bake_def(void);
/* The extension of `path` names the format. With NULL `tracks` it simulates first. */
bool thr_setup_bake(const ThrSetup *setup, const ThrTrackSet *tracks, const char *path,
                    const ThrBakeDef *bake, const ThrJobDef *job, ThrProblem *problem);

/* Likewise for `throng render`. */
typedef struct {
    /* [-1, -1] inclusive. With both -1: all of a sequence, or the busiest moment of a still. */
    int first_frame, last_frame;
    int width, height;  /* [1920, 1080] */
    const char *camera; /* [NULL] */
    float cut;          /* [NAN] */
    ThrReserved reserved;
} ThrRenderDef;

ThrRenderDef thr_default_render_def(void);
/* It makes an OpenGL context of its own, so the calling thread must have none. */
bool thr_setup_render(const ThrSetup *setup, const ThrTrackSet *tracks, const char *path,
                      const ThrRenderDef *render, const ThrJobDef *job, ThrProblem *problem);

#ifdef __cplusplus
}
#endif

#endif
