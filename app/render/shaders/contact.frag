in vec2 place;
out vec4 colour; // multiplies the ground's

void main()
{
    float near = max(1.0 - dot(place, place), 0.0);
    colour = vec4(vec3(1.0 - 0.2 * near * near * near), 1.0);
}
