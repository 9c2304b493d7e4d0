// Lights a layer of splats, whose texels splats.c describes.

uniform highp usampler2D picture;
uniform float near; // the layer's depths count from here

in vec2 place;
out vec4 colour;

void main()
{
    uvec2 cell = texelFetch(picture, ivec2(gl_FragCoord.xy), 0).xy;
    if (cell.y == 0u)
        discard;
    float depth = near + uintBitsToFloat(~cell.y);
    vec3 aside = place.x * right.w * right.xyz + place.y * up.w * up.xyz;
    vec3 position = eye.xyz + depth * forward.xyz + mix(1.0, depth, eye.w) * aside;
    vec4 clip = to_clip * vec4(position, 1.0);
    gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;

    vec3 root = vec3(uvec3(cell.x, cell.x >> 8, cell.x >> 16) & 255u) / 255.0;
    vec2 slope = vec2(uvec2(cell.x >> 24, cell.x >> 28) & 15u) / 7.5 - 1.0;
    vec3 sight = sight_line(position);
    vec3 facing = normalize(slope.x * right.xyz + slope.y * up.xyz -
                            sqrt(max(1.0 - dot(slope, slope), 0.01)) * normalize(sight));
    vec3 light = root * root * daylight(facing, sunlight(position, sun.xyz, 0.35));
    colour = vec4(tone_map(through_haze(light, length(sight))).rgb, 1.0 - float(cell.y & 3u) / 4.0);
}
