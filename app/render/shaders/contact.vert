// A triangle on the ground round the unit circle under a figure.

uniform samplerBuffer records; // as for marker.vert

out vec2 place;

void main()
{
    int figure = gl_VertexID / 3;
    int corner = gl_VertexID - 3 * figure;
    vec4 feet = texelFetch(records, 2 * figure);
    place = corner == 2 ? vec2(0.0, -2.0) : vec2(corner == 0 ? 1.7321 : -1.7321, 1.0);
    gl_Position = to_clip * vec4(feet.xyz + feet.w * vec3(0.36 * place.x, 0.004, 0.36 * place.y), 1.0);
}
