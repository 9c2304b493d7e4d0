in vec2 place;
flat in float rise;

// From the body's axis between two heights to this point, in radii.
vec2 offset(float low, float high, float radius)
{
    return (place - vec2(0.0, clamp(place.y, low * rise, high * rise))) / radius;
}

#if !DEPTH_ONLY
flat in vec3 legs_colour, torso_colour, head_colour;
out vec4 colour;
#endif

#if !CUT_OUT
void main()
{
#if !DEPTH_ONLY
    // From above, only the torso shows.
    vec3 upper = place.y < 0.84 * rise || rise < 0.5 ? torso_colour : head_colour;
    colour = vec4(place.y < 0.4 * rise && rise > 0.5 ? legs_colour : upper, 1.0);
#endif
}
#else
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
    vec2 aside = in_head ? head : in_torso ? torso : legs;
    float roundness = 1.0 + 0.2 * dot(aside, vec2(dot(right.xyz, sun.xyz), dot(up.xyz, sun.xyz)));
    colour = vec4(roundness * (in_head ? head_colour : in_torso ? torso_colour : legs_colour), 1.0);
#endif
}
#endif
