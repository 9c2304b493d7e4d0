// A vertex of a draw list, which app/render/painter.c has already projected.

layout(location = 0) in vec4 clip;
// A decal's place in its picture. Else, in pixels: the place along and across a line, the line's
// length, and half its width.
layout(location = 1) in vec4 corner_shape;
layout(location = 2) in vec4 corner_colour;

out vec4 shape;
flat out vec4 ink;

void main()
{
    gl_Position = clip;
    shape = corner_shape;
    ink = corner_colour;
}
