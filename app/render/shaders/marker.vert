// A figure without a pose: a billboard, from which a simple silhouette is CUT_OUT; or, when
// it is too small for its outline to show, a plain triangle.

uniform samplerBuffer records; // for each: its place and height, then its three colours

out vec2 place;        // in heights, rightwards and upwards in the picture from its feet
flat out float rise;   // how much of its height shows, which is 0 from straight above
#if !DEPTH_ONLY
flat out vec3 legs_colour, torso_colour, head_colour;
#endif

const float HALF_WIDTH = 0.115; // the silhouette's measures are those of marker.frag

vec3 unpack_colour(float number)
{
    int bits = int(number);
    return vec3(ivec3(bits, bits >> 8, bits >> 16) & 255) / 255.0;
}

void main()
{
    int marker = gl_VertexID / (CUT_OUT == 1 ? 6 : 3);
#if CUT_OUT
    vec2 corner = square_corner(gl_VertexID);
#else
    int number = gl_VertexID - 3 * marker;
    vec2 corner = number == 2 ? vec2(0.5, 1.3) : vec2(float(number), 0.03);
#endif
    vec4 feet = texelFetch(records, 2 * marker);
    vec3 sight = normalize(sight_line(feet.xyz));
    vec3 upright = vec3(0.0, 1.0, 0.0) - sight * sight.y;
    rise = length(upright);
    vec3 upwards = normalize(upright + 0.02 * up.xyz);
    vec3 rightwards = cross(sight, upwards);

    vec2 low = vec2(-HALF_WIDTH, min(0.07 * rise - 0.075, 0.58 * rise - HALF_WIDTH));
    vec2 high = vec2(HALF_WIDTH, max(0.93 * rise + 0.065, 0.74 * rise + HALF_WIDTH));
    place = mix(low, high, corner);
    // Leaning with the body, and a little nearer than it, so that the ground does not cut it.
    float depth = sight.y * (0.6 + 0.4 * rise) * corner.y - HALF_WIDTH;
    vec3 placed = feet.xyz + feet.w * (place.x * rightwards + place.y * upwards + depth * sight);
    gl_Position = to_clip * vec4(placed, 1.0);
#if !DEPTH_ONLY
    // A marker is too small to be lit in more than one place.
    vec3 chest = feet.xyz + vec3(0.0, 0.75 * feet.w, 0.0);
    vec3 facing = normalize(0.3 * upwards - sight);
    vec3 light = daylight(facing, sunlight(chest, sun.xyz, 0.6));
    float metres = length(sight_line(chest));
    vec3 packed_colours = texelFetch(records, 2 * marker + 1).xyz;
    vec3 legs = unpack_colour(packed_colours.x);
    vec3 torso = unpack_colour(packed_colours.y);
    vec3 head = unpack_colour(packed_colours.z);
    legs_colour = tone_map(through_haze(legs * legs * light, metres)).rgb;
    torso_colour = tone_map(through_haze(torso * torso * light, metres)).rgb;
    head_colour = tone_map(through_haze(head * head * light, metres)).rgb;
#endif
}
