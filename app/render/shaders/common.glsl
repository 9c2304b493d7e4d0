// Prepended to every shader, after the macros of app/render/programs.h. Metres, y up; light is linear.

// A draft lights the vertices of a simplified body, which has about as many of them as pixels, and
// those of the set, whose faces are flat. The set still looks for shadow at each pixel.
#define DRAFT_BODY (TWO_JOINTS && !FINE && !DEPTH_ONLY)
#define DRAFT_SET (!SKINNED && !FINE && !DEPTH_ONLY)

layout(std140) uniform Pass {
    mat4 to_clip;
    mat4 to_sun;      // rigid; z points at the sun
    vec4 eye;         // w is 1 in perspective and 0 without
    vec4 right;       // w is half the picture's width, at a depth of 1 m
    vec4 up;          // w is half its height
    vec4 forward;
    vec4 sun;         // the direction towards it
    vec4 cascades[3]; // scale (xy) and offset (zw) from the sun's space to each shadow map
    vec4 shadow;      // scale and offset from the sun's z to a map's depth; the size of a texel
    vec4 air;         // haze per metre; the height of the ground beyond the set; that of the cut
};

// From the eye to a point. Without perspective, only its direction counts.
vec3 sight_line(vec3 position)
{
    return mix(forward.xyz, position - eye.xyz, eye.w);
}

// Textures and tints are sRGB. This is within 1% of the exact curve.
vec3 from_srgb(vec3 colour)
{
    return colour * colour * (0.76 + 0.24 * colour);
}

#if RECOLOURED
// As thr_recolour(): `change` is the hue, saturation and brightness of a ThrRecolour.
vec3 recolour(vec3 change, vec3 linear)
{
    float high = max(linear.r, max(linear.g, linear.b));
    float chroma = high - min(linear.r, min(linear.g, linear.b));
    vec3 sixths = (linear.gbr - linear.brg) / max(chroma, 1e-9) + vec3(0.0, 2.0, 4.0);
    float hue = high == linear.r ? sixths.x : high == linear.g ? sixths.y : sixths.z;
    vec3 away = abs(mod(hue + 6.0 * change.x - vec3(0.0, 2.0, 4.0) + 3.0, 6.0) - 3.0);
    float saturation = min(chroma / max(high, 1e-9) * (1.0 + change.y), 1.0);
    return min(high * (1.0 + change.z), 1.0) * (1.0 - saturation * clamp(away - 1.0, 0.0, 1.0));
}
#endif

// The corner, from 0 to 1, of a square of two triangles for a vertex index.
vec2 square_corner(int vertex)
{
    int bit = vertex % 6;
    return vec2(ivec2(0x16, 0x34) >> bit & 1);
}
