// Sun, sky, shadow, haze and exposure. Prepended to every shader, after common.glsl.
// The colours and factors are chosen by eye.

uniform sampler2DArrayShadow shadows;

const vec3 SUN_LIGHT = vec3(1.34, 1.18, 0.96);
const vec3 SKY_LIGHT = vec3(0.46, 0.54, 0.68);
const vec3 GROUND_LIGHT = vec3(0.40, 0.36, 0.31);
const vec3 HORIZON = vec3(0.80, 0.86, 0.95);
const vec3 LAND = vec3(0.20, 0.235, 0.175);
const vec3 ZENITH = vec3(0.16, 0.35, 0.80);

const float PENUMBRA = 0.02; // metres
const float GOLDEN_ANGLE = 2.39996;
const int SHADOW_TAPS = 8;

float texel_metres(vec4 cascade)
{
    return shadow.z / min(cascade.x, cascade.y);
}

// Where a point is in a shadow map. What is within `clearance` of it will cast no shadow on it.
vec3 shadow_place(vec4 cascade, vec3 position, vec3 normal, float clearance)
{
    vec3 lifted = (to_sun * vec4(position + normal * (1.2 * texel_metres(cascade)), 1.0)).xyz;
    return vec3(lifted.xy * cascade.xy + cascade.zw, (lifted.z + clearance) * shadow.x + shadow.y);
}

bool on_map(vec2 place)
{
    return max(abs(place.x - 0.5), abs(place.y - 0.5)) < 0.5 - 4.0 * shadow.z;
}

float shadow_tap(vec3 place, float layer)
{
    return texture(shadows, vec4(place.xy, layer, min(place.z, 1.0)));
}

// The share of the sun that a point sees.
#if FINE
float sunlight(vec3 position, vec3 normal, float clearance)
{
    vec2 sun_xy = (to_sun * vec4(position, 1.0)).xy;
    float layer = on_map(sun_xy * cascades[0].xy + cascades[0].zw)   ? 0.0
                  : on_map(sun_xy * cascades[1].xy + cascades[1].zw) ? 1.0
                                                                     : 2.0;
    vec4 cascade = layer == 0.0 ? cascades[0] : layer == 1.0 ? cascades[1] : cascades[2];
    vec3 middle = shadow_place(cascade, position, normal, clearance);

    // A spiral of taps in the plane of the surface, which avoids shadow acne.
    vec3 facing = mat3(to_sun) * normal;
    vec2 slope = -facing.xy / max(facing.z, 0.3);
    float radius = max(PENUMBRA, 1.3 * texel_metres(cascade));
    float lit = 0.0;
    for (int i = 0; i < SHADOW_TAPS; i++) {
        float angle = GOLDEN_ANGLE * float(i);
        vec2 aside = radius * sqrt((float(i) + 0.5) / float(SHADOW_TAPS)) *
                     vec2(cos(angle), sin(angle));
        lit += shadow_tap(middle + vec3(aside * cascade.xy, dot(aside, slope) * shadow.x), layer);
    }
    return on_map(sun_xy * cascade.xy + cascade.zw) ? lit / float(SHADOW_TAPS) : 1.0;
}
#else
float sunlight(vec3 position, vec3 normal, float clearance)
{
    vec3 place = shadow_place(cascades[0], position, normal, clearance);
    return on_map(place.xy) ? shadow_tap(place, 0.0) : 1.0;
}
#endif

// The light on a matt surface that sees the share `lit` of the sun.
vec3 daylight(vec3 normal, float lit)
{
    float facing = dot(normal, sun.xyz);
    // The sky is brighter round the sun, which keeps shapes readable in shadow.
    vec3 around = mix(GROUND_LIGHT, SKY_LIGHT, 0.5 + 0.5 * normal.y) * (0.9 + 0.2 * facing);
    return around + SUN_LIGHT * (lit * max(facing, 0.0));
}

// A draft has no haze.
vec3 through_haze(vec3 light, float metres)
{
#if FINE
    float depth = metres * air.x;
    return mix(HORIZON, light, 1.0 / (1.0 + depth * (0.35 + 2.0 * depth)));
#else
    return light;
#endif
}

// Tone mapping: rolls highlights off, and encodes as sRGB.
vec4 tone_map(vec3 light)
{
    vec3 over = max(light - 0.6, 0.0);
    vec3 root = sqrt(light - over + over / (1.0 + 2.5 * over));
    return vec4(root * (1.17 - 0.17 * root), 1.0);
}
