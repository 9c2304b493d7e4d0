// A vertex of the set, or of one instance of a character.

layout(location = 0) in vec3 rest_position;
layout(location = 1) in vec3 rest_normal;
layout(location = 2) in vec2 rest_uv;
layout(location = 3) in uvec4 joints;
layout(location = 4) in vec4 weights;
layout(location = 5) in vec4 shade;
layout(location = 6) in int material;
layout(location = 7) in ivec2 figure; // where its joints start in `records`, and its palette
layout(location = 8) in vec4 tint;
layout(location = 9) in mat3x4 place; // three rows of the matrix of a piece of the set

uniform samplerBuffer records; // three rows of a matrix for each joint of each figure
uniform samplerBuffer palettes;

#if DRAFT_BODY
out vec3 lit_colour;
#elif DRAFT_SET
out vec3 shaded_colour, sunny_colour, on_shadow_map;
#elif !DEPTH_ONLY
out vec3 position; // not centroid, at which llvmpipe puts it off the surface
centroid out vec3 normal;
centroid out vec4 paint; // colour and roughness
#endif
#if TEXTURED
out vec2 uv;
#endif
#if TEXTURED && RECOLOURED
flat out vec3 texel_change;
#endif
#if CUT_OUT
out float opacity;
#endif
#if SECTIONED
out float above_cut; // OpenGL ES has no clip distances
#endif

mat3x4 joint_rows(uint joint)
{
    int first = figure.x + 3 * int(joint);
    return mat3x4(texelFetch(records, first), texelFetch(records, first + 1),
                  texelFetch(records, first + 2));
}

mat3x4 skin_rows()
{
#if !SKINNED
    return place;
#elif TWO_JOINTS
    float first = weights.x / (weights.x + weights.y);
    return joint_rows(joints.x) * first + joint_rows(joints.y) * (1.0 - first);
#else
    return joint_rows(joints.x) * weights.x + joint_rows(joints.y) * weights.y +
           joint_rows(joints.z) * weights.z + joint_rows(joints.w) * weights.w;
#endif
}

vec3 own_change()
{
    return texelFetch(palettes, textureSize(palettes) / 2 + figure.y + material).xyz;
}

vec4 own_paint()
{
#if SKINNED
    vec4 own = texelFetch(palettes, figure.y + material);
#if RECOLOURED && !TEXTURED
    own.rgb *= recolour(own_change(), shade.rgb); // a simplified body has its texture in that
#else
    own.rgb *= shade.rgb;
#endif
    return vec4(mix(own.rgb, from_srgb(tint.rgb), tint.a), own.a);
#else
    return texelFetch(palettes, material) * vec4(shade.rgb, 1.0);
#endif
}

void main()
{
    mat3x4 rows = skin_rows();
    vec3 placed = vec4(rest_position, 1.0) * rows;
    gl_Position = to_clip * vec4(placed, 1.0);
#if TEXTURED
    uv = rest_uv;
#endif
#if TEXTURED && RECOLOURED
    texel_change = own_change();
#endif
#if SECTIONED
    above_cut = placed.y - air.z;
#endif
#if CUT_OUT
    opacity = shade.a;
#endif
#if DRAFT_BODY
    // A draft's bodies cast the shadows of coarser ones, which stick out of them.
    vec3 facing = normalize(vec4(rest_normal, 0.0) * rows);
    vec3 light = own_paint().rgb * daylight(facing, sunlight(placed, sun.xyz, 0.35));
    lit_colour = tone_map(through_haze(light, length(sight_line(placed)))).rgb;
#elif DRAFT_SET
    // Encoded as if on a mid-grey, to be multiplied by the texture as it is stored.
    const float grey = TEXTURED == 1 ? 0.4 : 1.0;
    vec3 own = grey * own_paint().rgb;
    vec3 facing = vec4(rest_normal, 0.0) * rows;
    facing = faceforward(facing, sight_line(placed), facing);
    shaded_colour = tone_map(own * daylight(facing, 0.0)).rgb / pow(grey, 1.0 / 2.2);
    sunny_colour = tone_map(own * daylight(facing, 1.0)).rgb / pow(grey, 1.0 / 2.2);
    on_shadow_map = shadow_place(cascades[0], placed, facing, 0.005);
#elif !DEPTH_ONLY
    position = placed;
    normal = vec4(rest_normal, 0.0) * rows;
    paint = own_paint();
#endif
}
