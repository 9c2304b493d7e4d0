in vec2 place;
flat in float rise;

// From the body's axis between two heights to this point, in radii.
vec2 offset(float low, float high, float radius)
{
    return (place - vec2(0.0, clamp(place.y, low * rise, high * rise))) / radius;
}

#if !DEPTH_ONLY
in vec3 position;
flat in vec3 colours;
out vec4 colour;
#endif

void main()
{
    vec2 head = offset(0.93, 0.93, 0.065);
    vec2 torso = offset(0.58, 0.74, 0.115);
    vec2 legs = offset(0.07, 0.5, 0.075);
    bool in_head = dot(head, head) < 1.0;
    bool in_torso = dot(torso, torso) < 1.0;
    if (!in_head && !in_torso && dot(legs, legs) > 1.0)
        discard;
#if !DEPTH_ONLY
    int bits = int(in_head ? colours.z : in_torso ? colours.y : colours.x);
    vec3 root = vec3(ivec3(bits, bits >> 8, bits >> 16) & 255) / 255.0;
    vec2 aside = in_head ? head : in_torso ? torso : legs;
    vec3 facing = normalize(aside.x * right.xyz + aside.y * up.xyz - 0.8 * forward.xyz);
    float lit = sunlight(position, sun.xyz, 0.6);
    vec3 light = root * root * daylight(facing, lit);
    colour = expose(through_haze(light, length(sight_line(position))));
#endif
}
