/* The random numbers of base/random.h, bit for bit. */

INLINE uint mix_bits(uint bits)
{
    bits = (bits ^ (bits >> 16)) * 0x85ebca6bU;
    bits = (bits ^ (bits >> 13)) * 0xc2b2ae35U;
    return bits ^ (bits >> 16);
}

INLINE uint thr_hash(uint key, uint value)
{
    return mix_bits(key ^ mix_bits(value + 0x9e3779b9U));
}

/* Uniform in [0, 1). */
INLINE float thr_random_unit(uint key)
{
    return (float)(mix_bits(key) >> 8) * 0x1p-24f;
}
