// A draft's land has one colour, so all that lies under the horizon is one flat rectangle.

flat out vec4 land_colour;

void main()
{
    float horizon = eye.w == 1.0 ? -forward.y / (max(up.y, 1e-4) * up.w) : forward.y < 0.0 ? 1.0 : -1.0;
    vec2 corner = mix(vec2(-1.0), vec2(1.0, clamp(horizon, -1.0, 1.0)), square_corner(gl_VertexID));
    // Just before the sky, which is then not shaded there.
    gl_Position = vec4(corner, 0.999999, 1.0);
    land_colour = tone_map(LAND * daylight(vec3(0.0, 1.0, 0.0), 1.0));
}
