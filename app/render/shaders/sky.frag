// The sky, and level ground out to the horizon, on which a draft casts no shadows.

in vec2 place;
out vec4 colour;

const vec3 UPWARDS = vec3(0.0, 1.0, 0.0);

void main()
{
    vec3 aside = place.x * right.w * right.xyz + place.y * up.w * up.xyz;
    vec3 start = eye.xyz + (1.0 - eye.w) * aside;
    vec3 sight = normalize(forward.xyz + eye.w * aside);

    vec3 light;
    if (sight.y < -1e-4) {
        float metres = (air.y - start.y) / sight.y;
        float lit = FINE == 1 ? sunlight(start + sight * metres, UPWARDS, 0.005) : 1.0;
        light = through_haze(LAND * daylight(UPWARDS, lit), abs(metres));
    } else if (start.y < air.y && sight.y < 1e-4) {
        light = LAND;
    } else {
        float low = 1.0 - sight.y;
        float glow = max(dot(sight, sun.xyz), 0.0);
        glow *= glow * glow;
        light = mix(ZENITH, HORIZON, low * low * low * low) + SUN_LIGHT * (0.25 * glow * glow);
    }
    colour = tone_map(light);
}
