/* What the decide and plan phases keep for each agent, from COLUMN_ROUTE on. C and OpenCL C. */
#pragma once

enum {
    ROUTE_COLUMNS = 4
};
