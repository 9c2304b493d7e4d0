// The part of the picture in which a layer of splats has anything.

uniform vec4 region; // its lower left and upper right corners, from 0 to 1

out vec2 place; // from -1 to 1

void main()
{
    place = 2.0 * mix(region.xy, region.zw, square_corner(gl_VertexID)) - 1.0;
    gl_Position = vec4(place, 0.0, 1.0);
}
