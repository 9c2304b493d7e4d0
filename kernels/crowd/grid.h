/* The cells by which the crowd is sorted. C and OpenCL C.
 *
 * A cell's key is row * row_keys + column, wrapped to a table whose size follows the crowd's and
 * not the ground's. Rows are as tall as anyone can see and columns are narrow, so all that a run of
 * slots can see lies in three more runs of slots. Far cells may share a key; distance tells their
 * agents apart. Where floors are stacked, each band of height adds band_keys. */
#pragma once

typedef struct {
    float low_x, low_y;
    float columns_per_metre, rows_per_metre;
    float sight; /* the widest gap between bodies across which one may be seen */
    float widest_body;
    int row_keys;      /* less than half of key_count */
    int band_keys;     /* 0, or over twice row_keys and at most a quarter of key_count */
    int key_count;     /* a power of two */
    int sight_columns; /* how many columns away one may be seen, in the round of a sort */
    int touch_columns; /* and touched, at any time before the next sort */
} CrowdGrid;
