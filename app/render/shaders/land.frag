flat in vec4 land_colour;
out vec4 colour;

void main()
{
    colour = land_colour;
}
