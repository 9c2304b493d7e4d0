#include "sim/scene/reader.h"
#include "sim/scene/records.h"

static const ThrField seat_fields[] = {
    {THR_KEY("at", N_("Position"), POINT, ThrListedSeat, at), .flags = THR_FIELD_REQUIRED,
     .unit = "m", .help = N_("The middle of its surface. Without a z, it is at the usual height.")},
    {THR_KEY("facing", N_("Facing"), NUMBER, ThrListedSeat, facing), .unit = "°", .min = -3600,
     .max = 3600, .fallback = "0", .help = N_("Anticlockwise from +x.")},
};
static const ThrRecord seat_record = THR_RECORD(N_("Seat"), ThrListedSeat, seat_fields);

static const ThrField seating_fields[] = {
    {THR_KEY("name", N_("Name"), TEXT, ThrSeating, name), .flags = THR_FIELD_UNIQUE,
     .help = N_("The name by which groups start on it, and scripts sit on it.")},
    {THR_KEY("height", N_("Seat height"), NUMBER, ThrSeating, height), .unit = "m", .min = 0.15,
     .max = 1.2, .fallback = "0.45", .help = N_("From the floor to the top of a seat.")},
    {THR_KEY("spacing", N_("Spacing"), NUMBER, ThrSeating, spacing), .unit = "m", .min = 0.3,
     .max = 20, .fallback = "0.5", .help = N_("From one seat to the next in a row.")},
    {THR_KEY("front", N_("Front"), LINE, ThrSeating, front), .unit = "m",
     .help = N_("The front edge of a bench or a stand to build. Rows go back to the left of this "
                "line, and people face its right.")},
    THR_FLOOR_KEY(ThrSeating),
    {THR_KEY("closed", N_("Closed"), BOOLEAN, ThrSeating, closed), .fallback = "false",
     .help = N_("The front is a ring, as it also is when it ends on its first point. Draw it "
                "clockwise for people to face inwards.")},
    {THR_KEY("rows", N_("Rows"), INTEGER, ThrSeating, rows), .min = 1, .max = 200, .fallback = "1",
     .help = N_("How many are built, one behind another.")},
    {THR_KEY("row_depth", N_("Row depth"), NUMBER, ThrSeating, row_depth), .unit = "m", .min = 0.6,
     .max = 10, .fallback = "0.8", .help = N_("From one row to the next behind it.")},
    {THR_KEY("rise", N_("Rise"), NUMBER, ThrSeating, rise), .unit = "m", .max = 2, .fallback = "0",
     .help = N_("How much higher each row is than the one before it.")},
    {THR_KEY("aisle_every", N_("Aisle every"), INTEGER, ThrSeating, aisle_every), .max = 10000,
     .fallback = "0",
     .help = N_("So many seats lie between aisles. With 0, rows are entered at their ends.")},
    {THR_KEY("aisle_width", N_("Aisle width"), NUMBER, ThrSeating, aisle_width), .unit = "m",
     .min = 0.8, .max = 20, .fallback = "1.2", .help = N_("The width of each aisle.")},
    {THR_KEY("area", N_("Find in"), REFERENCE, ThrSeating, area), .refers = "areas",
     .help = N_("In place of a front: the seats are found on the tiers, benches and chairs that "
                "the modelled set has in this area.")},
    {THR_KEY("seats", N_("Seats"), LIST, ThrSeating, seats), .record = &seat_record,
     .help = N_("In place of a front or an area: seats that are given one by one.")},
};

static void warn_of_unused_keys(ThrReader *reader, const cJSON *json)
{
    for (const char *const *key =
             THR_CHOICES("z", "closed", "rows", "row_depth", "rise", "aisle_every", "aisle_width");
         *key; key++) {
        const cJSON *value = cJSON_GetObjectItemCaseSensitive(json, *key);
        if (value && !cJSON_IsNull(value))
            thr_reader_warn(reader, *key, _("has no effect without \"front\"; remove it"));
    }
}

/* The scene's bounds, and so its open ground, take in the back row. */
static void widen_bounds(ThrReader *reader, const ThrSeating *seating)
{
    const ThrPoints *front = &seating->front;
    for (guint i = 0; i + !seating->closed < front->count; i++) {
        const vec2s ends[] = {front->items[i], front->items[(i + 1) % front->count]};
        vec2s along = glms_vec2_normalize(glms_vec2_sub(ends[1], ends[0]));
        vec2s back = glms_vec2_scale((vec2s){{-along.y, along.x}},
                                     (float)seating->rows * seating->row_depth);
        /* Round a corner, the rows fan out. */
        vec2s next = glms_vec2_sub(front->items[(i + 2) % front->count], ends[1]);
        gboolean fans =
            (seating->closed || i + 2 < front->count) && glms_vec2_cross(along, next) < 0;
        float turn = fans ? atan2f(glms_vec2_cross(along, next), glms_vec2_dot(along, next)) : 0;
        const vec2s corners[] = {glms_vec2_add(ends[0], back), glms_vec2_add(ends[1], back),
                                 glms_vec2_add(ends[1], glms_vec2_rotate(back, turn / 2))};
        for (guint j = 0; j < 2 * G_N_ELEMENTS(corners); j++) {
            double value = corners[j / 2].raw[j % 2] + reader->origin[j % 2];
            reader->low[j % 2] = MIN(reader->low[j % 2], value);
            reader->high[j % 2] = MAX(reader->high[j % 2], value);
        }
    }
}

static gboolean check_front(ThrReader *reader, ThrSeating *seating)
{
    ThrPoints *front = &seating->front;
    if (front->count > 3 &&
        glms_vec2_distance(front->items[0], front->items[front->count - 1]) < 0.01f) {
        seating->closed = TRUE;
        front->count--;
    }
    seating->closed = seating->closed && front->count > 2;
    if (seating->rise > 0 && seating->rows == 1)
        thr_reader_warn(reader, "rise", _("has no effect on one row; give more \"rows\""));
    double length = seating->closed ? THR_TAU * (double)seating->rows * seating->row_depth / 2 : 0;
    for (guint i = 0; i + !seating->closed < front->count; i++)
        length += glms_vec2_distance(front->items[i], front->items[(i + 1) % front->count]);
    if (length / seating->spacing * seating->rows > THR_MAX_SEATS)
        return thr_reader_fail(reader,
                               _("would have more than %u seats, which is the limit; give fewer "
                                 "rows, or a shorter front"),
                               THR_MAX_SEATS);
    widen_bounds(reader, seating);
    return TRUE;
}

static gboolean check_seating(ThrReader *reader, const cJSON *json, void *value)
{
    ThrSeating *seating = value;
    int given =
        (seating->front.count > 0) + (seating->area.name != NULL) + (seating->seats.count > 0);
    if (given > 1)
        return thr_reader_fail(reader, _("has more than one of \"front\", \"area\" and \"seats\"; "
                                         "keep one, and make another seating of the rest"));
    if (given == 0)
        thr_reader_warn(reader, NULL,
                        _("has no seats; give it a \"front\", an \"area\" or \"seats\""));
    seating->kind = seating->front.count > 0 ? THR_SEATING_BUILT
                    : seating->area.name     ? THR_SEATING_FOUND
                                             : THR_SEATING_LISTED;
    if (seating->kind == THR_SEATING_BUILT)
        return check_front(reader, seating);
    warn_of_unused_keys(reader, json);
    return TRUE;
}

const ThrRecord thr_seating_record =
    THR_CHECKED_RECORD(N_("Seating"), ThrSeating, seating_fields, check_seating);
