uniform sampler2D picture;

in vec4 shape;
flat in vec4 ink;
out vec4 colour;

void main()
{
#if TEXTURED
    colour = ink * texture(picture, shape.xy);
#else
    float away = length(vec2(shape.x - clamp(shape.x, 0.0, shape.z), shape.y));
    colour = vec4(ink.rgb, ink.a * clamp(shape.w + 0.5 - away, 0.0, 1.0));
#endif
}
