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

// The corner, from 0 to 1, of a square of two triangles for a vertex index.
vec2 square_corner(int vertex)
{
    int bit = vertex % 6;
    return vec2(ivec2(0x16, 0x34) >> bit & 1);
}
