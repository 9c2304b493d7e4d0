// Sun, sky, shadow, haze and exposure, for every fragment shader.

uniform sampler2DArrayShadow shadows;

const vec3 SUN_LIGHT = vec3(1.34, 1.18, 0.96);
const vec3 SKY_LIGHT = vec3(0.46, 0.54, 0.68);
const vec3 GROUND_LIGHT = vec3(0.40, 0.36, 0.31);
const vec3 HORIZON = vec3(0.80, 0.86, 0.95);
const vec3 ZENITH = vec3(0.16, 0.35, 0.80);

const float PENUMBRA = 0.028;
const int SHADOW_TAPS = 8;

bool covers(vec4 cascade, vec2 place)
{
    vec2 from_middle = abs(place * cascade.xy + cascade.zw - 0.5);
    return max(from_middle.x, from_middle.y) < 0.5 - 4.0 * shadow.z;
}

// The share of the sun that a point sees. What is within `clearance` of it casts no shadow on it.
float sunlight(vec3 position, vec3 normal, float clearance)
{
#if FINE
    vec2 place = (to_sun * vec4(position, 1.0)).xy;
    float layer = covers(cascades[0], place) ? 0.0 : covers(cascades[1], place) ? 1.0 : 2.0;
    vec4 cascade = layer == 0.0 ? cascades[0] : layer == 1.0 ? cascades[1] : cascades[2];
#else
    float layer = 0.0;
    vec4 cascade = cascades[0];
#endif
    float texel = shadow.z / min(cascade.x, cascade.y);
    vec3 lifted = (to_sun * vec4(position + normal * (1.2 * texel), 1.0)).xyz;
    vec3 scale = vec3(cascade.xy, shadow.x);
    vec3 middle = (lifted + vec3(0.0, 0.0, clearance)) * scale + vec3(cascade.zw, shadow.y);
#if FINE
    // A spiral of taps in the plane of the surface, which so never shadows itself.
    vec3 facing = mat3(to_sun) * normal;
    vec2 slope = -facing.xy / max(facing.z, 0.3);
    float radius = max(PENUMBRA, 1.3 * texel);
    float lit = 0.0;
    for (int i = 0; i < SHADOW_TAPS; i++) {
        float angle = 2.39996 * float(i);
        vec2 aside = radius * sqrt((float(i) + 0.5) / float(SHADOW_TAPS)) *
                     vec2(cos(angle), sin(angle));
        vec3 tap = middle + vec3(aside, dot(aside, slope)) * scale;
        lit += texture(shadows, vec4(tap.xy, layer, tap.z)) / float(SHADOW_TAPS);
    }
#else
    float lit = texture(shadows, vec4(middle.xy, layer, middle.z));
#endif
    return covers(cascade, lifted.xy) ? lit : 1.0;
}

// The light on a matt surface that sees the share `lit` of the sun.
vec3 daylight(vec3 normal, float lit)
{
    float facing = dot(normal, sun.xyz);
    // The sky is brighter round the sun, which keeps shapes readable in shadow.
    vec3 around = mix(GROUND_LIGHT, SKY_LIGHT, 0.5 + 0.5 * normal.y) * (0.9 + 0.2 * facing);
    return around + SUN_LIGHT * (lit * max(facing, 0.0));
}

vec3 through_haze(vec3 light, float metres)
{
    float depth = metres * air.x;
    return mix(HORIZON, light, 1.0 / (1.0 + depth * (0.35 + 2.0 * depth)));
}

// Rolls highlights off as film does, and encodes as sRGB.
vec4 expose(vec3 light)
{
    vec3 over = max(light - 0.6, 0.0);
    vec3 root = sqrt(light - over + over / (1.0 + 2.5 * over));
    return vec4(root * (1.17 - 0.17 * root), 1.0);
}
