#if TEXTURED
uniform sampler2D picture;
in vec2 uv;

vec4 texel()
{
#if FINE && !SKINNED
    // Anisotropic filtering by hand, for floors and walls: software OpenGL's own is slow.
    vec2 uv_dx = dFdx(uv);
    vec2 uv_dy = dFdy(uv);
    bool wide = dot(uv_dx, uv_dx) > dot(uv_dy, uv_dy);
    vec2 major = wide ? uv_dx : uv_dy;
    float size = float(textureSize(picture, 0).x);
    float level = log2(size * max(length(wide ? uv_dy : uv_dx), length(major) / 4.0));
    return (textureLod(picture, uv - 0.375 * major, level) +
            textureLod(picture, uv - 0.125 * major, level) +
            textureLod(picture, uv + 0.125 * major, level) +
            textureLod(picture, uv + 0.375 * major, level)) / 4.0;
#else
    return texture(picture, uv);
#endif
}
#else
vec4 texel()
{
    return vec4(1.0);
}
#endif

#if CUT_OUT
in float opacity;
#endif
#if SECTIONED
in float above_cut;
#endif

vec4 shown_texel()
{
    vec4 picked = texel();
#if SECTIONED
    if (above_cut > 0.0)
        discard;
#endif
#if CUT_OUT
    picked.a *= opacity;
    if (picked.a < (BLENDED == 1 && DEPTH_ONLY == 0 ? 0.1 : 0.5))
        discard;
#endif
    return picked;
}

#if DEPTH_ONLY
void main()
{
    shown_texel();
}
#elif DRAFT_BODY
in vec3 lit_colour;
out vec4 colour;

void main()
{
    shown_texel();
    colour = vec4(lit_colour, 1.0);
}
#elif DRAFT_SET
in vec3 shaded_colour, sunny_colour, on_shadow_map;
out vec4 colour;

void main()
{
    vec3 light = mix(shaded_colour, sunny_colour, shadow_tap(on_shadow_map, 0.0));
    colour = vec4(shown_texel().rgb * light, 1.0);
}
#else
in vec3 position;
centroid in vec3 normal;
centroid in vec4 paint;
out vec4 colour;

#if TEXTURED && RECOLOURED
flat in vec3 texel_change;

// By the exact curve, since a dark texture may be brightened many times.
vec3 texel_colour(vec3 stored)
{
    vec3 curved = pow((stored + 0.055) / 1.055, vec3(2.4));
    return recolour(texel_change, mix(stored / 12.92, curved, step(0.04045, stored)));
}
#else
#define texel_colour from_srgb
#endif

// The sun's highlight and the sky's sheen at a grazing angle.
vec3 gloss(vec3 facing, vec3 to_eye, float lit)
{
    float roughness = clamp(paint.a, 0.3, 1.0);
    float width = roughness * roughness * roughness * roughness;
    float aligned = max(dot(facing, normalize(to_eye + sun.xyz)), 0.0);
    float spread = aligned * aligned * (width - 1.0) + 1.0;
    float highlight = 0.012 * width / (spread * spread) * max(dot(facing, sun.xyz), 0.0);
    float grazing = 1.0 - max(dot(facing, to_eye), 0.0);
    return SUN_LIGHT * (lit * highlight) + SKY_LIGHT * (0.06 * grazing * grazing * grazing);
}

void main()
{
    vec4 picked = shown_texel();
    vec3 sight = sight_line(position);
#if SKINNED
    vec3 facing = normalize(gl_FrontFacing ? normal : -normal);
#else
    // A set's normals need not agree with its winding: the side that is seen is the one that is lit.
    vec3 plane = cross(dFdx(position), dFdy(position));
    vec3 facing = normalize(dot(normal, plane) * dot(sight, plane) > 0.0 ? -normal : normal);
#endif
    const float clearance = SKINNED == 0 ? 0.005 : FINE == 1 ? 0.04 : 0.35;
    float lit = sunlight(position, facing, clearance);
    vec3 light = paint.rgb * texel_colour(picked.rgb) * daylight(facing, lit);
#if FINE && SKINNED
    light += gloss(facing, -normalize(sight), lit);
#endif
    colour = tone_map(through_haze(light, length(sight)));
#if BLENDED && FINE
    colour.a = picked.a;
#endif
}
#endif
