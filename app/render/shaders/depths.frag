// Draws the depths that a texture of the picture's size holds.

uniform sampler2D picture;

void main()
{
    gl_FragDepth = texelFetch(picture, ivec2(gl_FragCoord.xy), 0).x;
}
