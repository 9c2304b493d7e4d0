// A square on the ground under a figure.

uniform samplerBuffer records; // for each figure, its place and height

out vec2 place; // from -1 to 1

void main()
{
    vec4 feet = texelFetch(records, gl_VertexID / 6);
    place = 2.0 * square_corner(gl_VertexID) - 1.0;
    vec3 offset = vec3(0.36 * place.x, 0.004, 0.36 * place.y);
    gl_Position = to_clip * vec4(feet.xyz + feet.w * offset, 1.0);
}
