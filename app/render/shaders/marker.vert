// A figure without a pose: one triangle that faces the camera, on which a pawn is drawn.

uniform samplerBuffer records; // for each: its place and height, then its three colours

out vec2 place;        // in heights, rightwards and upwards in the picture from its feet
flat out float rise;   // how much of its height shows, which is 0 from straight above
#if !DEPTH_ONLY
out vec3 position;
flat out vec3 colours;
#endif

const float HALF_WIDTH = 0.125;

void main()
{
    int marker = gl_VertexID / 3;
    int corner = gl_VertexID - 3 * marker;
    vec4 feet = texelFetch(records, 2 * marker);
    vec3 sight = normalize(sight_line(feet.xyz));
    vec3 upright = vec3(0.0, 1.0, 0.0) - sight * sight.y;
    rise = length(upright);
    vec3 upwards = normalize(upright + 0.02 * up.xyz);
    vec3 rightwards = cross(sight, upwards);

    float bottom = -HALF_WIDTH;
    float span = rise + 2.0 * HALF_WIDTH;
    place = corner == 2 ? vec2(0.0, bottom - 0.5 * span)
                        : vec2((corner == 0 ? 2.0 : -2.0) * HALF_WIDTH, bottom + span);
    // Leaning with the body, and a little nearer than it, so that the ground does not cut it.
    float along = sight.y * (0.6 + 0.4 * rise) * (place.y - bottom) / span - HALF_WIDTH;
    vec3 placed = feet.xyz + feet.w * (place.x * rightwards + place.y * upwards + along * sight);
    gl_Position = to_clip * vec4(placed, 1.0);
#if !DEPTH_ONLY
    position = feet.xyz + vec3(0.0, 0.8 * feet.w, 0.0);
    colours = texelFetch(records, 2 * marker + 1).xyz;
#endif
}
