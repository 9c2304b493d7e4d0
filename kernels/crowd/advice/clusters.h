/* Clusters of agents who are close and move alike. C and OpenCL C. */
#pragma once

#define CLUSTER_SIGHT 50.0f /* metres */
#define CLUSTER_UNIT 64.0f  /* of the sums, to the metre and the metre a second */

enum {
    CLUSTERS_ORCA = 1,
    CLUSTERS_REYNOLDS,
    CLUSTERS_SOCIAL,
};

/* One for each id. The sums are those of the cluster that it leads, if it leads one. */
typedef struct {
    int link; /* the lowest id among those like it, itself included */
    float x, y;
    int size;
    int offsets_x, offsets_y; /* from the leader */
    int velocities_x, velocities_y;
} ClusterMember;

/* The floats of a cluster that others steer round. */
enum {
    CLUSTER_CENTRE_X,
    CLUSTER_CENTRE_Y,
    CLUSTER_VELOCITY_X,
    CLUSTER_VELOCITY_Y,
    CLUSTER_SIZE,
    CLUSTER_LEADER,
    CLUSTER_WORDS
};
